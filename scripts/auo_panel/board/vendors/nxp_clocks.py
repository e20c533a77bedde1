# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock of the LVDS bridge (LDB) in NXP's i.MX6, i.MX8MP and i.MX93."""

from fractions import Fraction
from itertools import product
from typing import Callable, Iterator, NamedTuple, Optional

from ..tree.clocks import Setting, all_settings, assign, settings
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin, enabled_matching
from ..tree.graph import devices_on_port, is_channel
from ..tree.specifiers import providers
from .clock_source import ClockSource, Rule

LVDS_BITS = 7  # on each pair, in one clock period
CRYSTAL_HZ = 24_000_000

# Clock numbers in the i.MX6 clock controller's binding
IMX6_LDB_DI0_SEL = 33  # followed by the selector of LDB channel 1
IMX6_IPU1_DI0_PRE_SEL = 35  # followed by those of IPU1's DI1, and of IPU2's DI0 and DI1
IMX6_PLL3 = 172
IMX6_PLL5 = 195

IMX6_PLL3_HZ = 480_000_000
IMX6_DI_PORTS = (2, 3)  # of an IPU's two display interfaces

# The i.MX8MP's video PLL divides by P * 2^S, and multiplies by M plus a 16-bit fraction.
PLL_DIVIDERS = sorted({p << s for p, s in product(range(1, 64), range(7))})
PLL_MULTIPLIERS = range(64, 1024)
PLL_FRACTION = 1 << 16
IMX8MP_TABLE = {1_039_500_000: (173, 4), 519_750_000: (173, 8)}  # multiplier and divider


def _imx8mp_pll_is_exact(hz: int) -> bool:
    """Whether clk-pll14xx generates this rate to the hertz.

    Even 1 Hz less is fatal. The pixel clock is then no integer fraction of the PLL, so the
    LCDIF retunes the PLL, and the LDB loses its bit clock.
    """
    def multiplier(divider: int) -> int:
        return (hz * divider + CRYSTAL_HZ // 2) // CRYSTAL_HZ

    def hits(divider: int) -> bool:
        steps = (hz * divider * PLL_FRACTION + CRYSTAL_HZ // 2) // CRYSTAL_HZ
        return steps * CRYSTAL_HZ // (divider * PLL_FRACTION) == hz

    # Near its present rate, the driver only changes the fraction. The bootloader or another node
    # may have left the PLL at a rate from the table.
    for table_multiplier, divider in IMX8MP_TABLE.values():
        if multiplier(divider) == table_multiplier and not hits(divider):
            return False
    return any(multiplier(divider) in PLL_MULTIPLIERS and hits(divider) for divider in PLL_DIVIDERS)


class VideoPll(NamedTuple):
    """A video PLL. The first three members are clock numbers in the clock controller's binding."""

    pll: int
    output: int
    ldb: int
    rule: Rule
    table: tuple[int, ...]  # rates in Hz, from its driver in Linux 6.12
    newer_table: tuple[int, ...] = ()  # the rates that Linux 7.3 adds
    is_exact: Optional[Callable[[int], bool]] = None  # None if it is limited to the tables


VIDEO_PLLS = {
    # Its pixel clocks have CLK_SET_RATE_PARENT, so any request that is not exact retunes the PLL.
    "imx8mp": VideoPll(20, 40, 174, Rule.EXACT, tuple(IMX8MP_TABLE), is_exact=_imx8mp_pll_is_exact),
    # Its dividers have CLK_DIVIDER_ROUND_CLOSEST, and never retune the PLL.
    "imx93": VideoPll(10, 10, 79, Rule.NEAREST,
                      (1_039_500_000, 650_000_000, 594_000_000, 560_000_000, 519_750_000,
                       498_000_000, 484_000_000, 445_333_333, 400_000_000, 393_216_000,
                       300_000_000), (477_400_000, 333_333_333, 332_600_000, 241_900_000)),
}


def _other_lcdifs(controller: Node, ccm: Node) -> tuple[Node, ...]:
    """This leaves out the i.MX8MP's LCDIF for HDMI, whose pixel clock comes from the HDMI PHY."""
    return tuple(node for node in enabled_matching(ccm.root, r"fsl,imx\w+-lcdif")
                 if node is not controller and
                 providers(node, "clocks", "clock")[:1] in ([], [ccm]))


def _video_pll(ends: list[Node], ccm: Node, video: VideoPll) -> Optional[ClockSource]:
    """The LDB's bit clock and the LCDIF's pixel clock are both divided from the video PLL."""
    ldb, pll = ends[0].device, Pin(ccm, (video.pll,))
    assigned = all_settings(ccm.root, (node for end in ends for node in end.lineage()))
    ldb_parents = {setting.parent for _, setting in assigned
                   if setting.clock == Pin(ccm, (video.ldb,))}
    if ldb_parents - {None, Pin(ccm, (video.output,))}:
        return None

    rates = {node: setting.hz for node, setting in assigned if setting.clock == pll and setting.hz}
    # The LDB's parent node probes first, so any other node overrides its rate. The order among
    # the others is unknown, so they must agree.
    final = {hz for node, hz in rates.items() if node is not ldb.parent} or set(rates.values())
    is_known = len(final) == 1 and (video.is_exact or final <= {*video.table, *video.newer_table})

    def set_rate(edits: Edits, hz: int) -> None:
        for node in rates or [ldb]:
            assign(edits, node, "The video PLL must run at a multiple of 7 times the pixel clock.",
                   Setting(pll, hz=hz))

    return ClockSource("the video PLL", video.rule, min(final) if is_known else None,
                       Fraction(LVDS_BITS), video.table, video.is_exact, set_rate,
                       other_displays=_other_lcdifs(ends[-1].device, ccm),
                       others_can_retune=video.rule is Rule.EXACT)


def _imx6_displays_on_pll5(ldb: Node, own_channels: range,
                           parents: dict[int, int]) -> Iterator[Node]:
    """List the other enabled displays whose clock is, or may be, derived from PLL5."""
    for channel in filter(is_channel, ldb.children.values()):
        number = channel.number("reg")
        if (channel.enabled and number not in own_channels and
                parents.get(IMX6_LDB_DI0_SEL + number, IMX6_PLL5) == IMX6_PLL5):
            yield channel

    # The clock driver puts every display interface on PLL5, unless the tree assigns another parent.
    ipus = sorted((node for node in ldb.root.walk() if node.matches("fsl,imx6qp?-ipu")), key=str)
    for number, (ipu, port) in enumerate(product(ipus, IMX6_DI_PORTS)):
        if ipu.enabled and parents.get(IMX6_IPU1_DI0_PRE_SEL + number, IMX6_PLL5) == IMX6_PLL5:
            yield from (display for display in devices_on_port(ipu, port) if display is not ldb)


def _imx6_clock(output: Node, channels: int) -> Optional[ClockSource]:
    """If the tree assigns no parent, the LDB keeps the bootloader's, which is unknown."""
    ldb = output.device
    first = next((node.number("reg") for node in output.lineage() if is_channel(node)), 0)
    own_channels = range(first, first + channels)
    parents = {setting.clock.cells[0]: setting.parent.cells[0]
               for ccm in providers(ldb, "clocks", "clock")[:1] for setting in settings(ccm)
               if setting.clock and setting.clock.cells and setting.parent and setting.parent.cells}
    used = {parents.get(IMX6_LDB_DI0_SEL + number) for number in own_channels}
    if used == {IMX6_PLL3}:
        return ClockSource("PLL3", Rule.IGNORED, IMX6_PLL3_HZ, Fraction(LVDS_BITS, channels),
                           fix="set the LDB's parent to PLL5 in the clock controller's "
                           "assigned-clock-parents")
    if used == {IMX6_PLL5}:
        others = dict.fromkeys(_imx6_displays_on_pll5(ldb, own_channels, parents))
        return ClockSource("PLL5", Rule.TUNED, other_displays=tuple(others), others_can_retune=True)
    return None


def ldb_clock_source(ends: list[Node], channels: int) -> Optional[ClockSource]:
    """ends lists the path's endpoints, from the LDB's output to the controller's."""
    ldb = ends[0].device
    if ldb.is_a("fsl,imx6q-ldb"):
        return _imx6_clock(ends[0], channels)
    for soc, pll in VIDEO_PLLS.items():
        if ldb.is_a(f"fsl,{soc}-ldb"):
            for ccm in enabled_matching(ldb.root, f"fsl,{soc}-ccm"):
                return _video_pll(ends, ccm, pll)
    return None
