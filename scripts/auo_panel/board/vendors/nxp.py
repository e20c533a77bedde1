# SPDX-License-Identifier: GPL-2.0-only
"""NXP's i.MX SoCs, and its PTN3460."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, Optional

from ..tree.clocks import Setting, all_settings, assign, settings
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin, enabled_matching
from ..tree.graph import is_channel, stating
from ..tree.specifiers import cells_of, providers
from .clock_source import ClockSource, Rule
from .vendor import Driver, Function, Vendor, Pad, Place, Socket, Splitter, Trait, WrongMapping
from .transmitter import RUN, UNKNOWN_LVDS, Transmitter

NAME = "NXP"
LVDS_BITS = 7  # on each pair in one clock
PAD_CELLS = 6


class VideoPll(NamedTuple):
    """Clocks are given by their numbers in the clock controller's binding."""
    pll: int
    output: int
    ldb: int
    rule: Rule
    table: tuple[int, ...]  # in Hz, from its driver in Linux 6.12
    later: tuple[int, ...] = ()  # what 7.3 adds to that


# For any clock but a whole fraction, the i.MX8MP's controller retunes the PLL under the LDB. That
# PLL's driver works out the rates that its table lacks; the i.MX93's has no others.
VIDEO_PLLS = {
    "imx8mp": VideoPll(20, 40, 174, Rule.EXACT, (1_039_500_000, 519_750_000)),
    "imx93": VideoPll(10, 10, 79, Rule.ROUNDED_DOWN,
                      (1_039_500_000, 650_000_000, 594_000_000, 560_000_000, 519_750_000,
                       498_000_000, 484_000_000, 445_333_333, 400_000_000, 393_216_000,
                       300_000_000), (477_400_000, 333_333_333, 332_600_000, 241_900_000)),
}
IMX6_LDB_DI0_SEL, IMX6_PLL3, IMX6_PLL5 = 33, 172, 195
IMX6_PLL3_HZ = 480_000_000

_CHANNELS = r"fsl,(dual-channel|data-mapping|data-width|panel|auxldb)|ddc-i2c-bus"
IMX_LDB = Transmitter("i.MX6 or i.MX53 LDB", "lvds", RUN, "imx-ldb", max_channels=2,
                      stops_boot_video=True, properties=_CHANNELS, children="display-timings")
FSL_LDB = Transmitter("i.MX8MP, i.MX93 or i.MX6SX LDB", "lvds", RUN, "fsl-ldb", max_channels=1,
                      most_khz=(80_000, 160_000))
VENDORS_LDB = Transmitter("i.MX8 or i.MX9 LDB", "lvds", vendor=NAME, properties=_CHANNELS)
VENDORS_IMX8MP_LDB = replace(VENDORS_LDB, name="i.MX8MP LDB", max_channels=2, forced_khz=74250)


def _pad_name(offset: int) -> str:
    return f"the pad with mux register {offset:#x}"


def _other_displays(controller: Node, ccm: Node) -> tuple[Node, ...]:
    """The i.MX8MP's controller for HDMI takes its pixel clock from HDMI's PHY."""
    return tuple(node for node in enabled_matching(ccm.root, r"fsl,imx\w+-lcdif") if
                 node is not controller and providers(node, "clocks", "clock")[:1] in ([], [ccm]))


def _video_pll(ends: list[Node], ccm: Node, video: VideoPll) -> Optional[ClockSource]:
    """The LDB's bit clock and the pixel clock are both whole fractions of it."""
    ldb, pll = ends[0].device, Pin(ccm, (video.pll,))
    found = all_settings(ccm.root, (node for end in ends for node in end.lineage()))
    if any(its.clock == Pin(ccm, (video.ldb,)) and its.parent not in
           (None, Pin(ccm, (video.output,))) for _, its in found):
        return None
    rates = {node: its.hz for node, its in found if its.clock == pll and its.hz}
    # The block that holds the LDB probes before the others, whose order is not known.
    last = {hz for node, hz in rates.items() if node is not ldb.parent} or {*rates.values()}
    takes_any_rate = video.rule is Rule.EXACT
    is_known = len(last) == 1 and (takes_any_rate or last <= {*video.table, *video.later})

    def set_rate(edits: Edits, hz: int) -> None:
        for node in rates or [ldb]:
            assign(edits, node, "The video PLL is a multiple of 7 times the pixel clock.",
                   Setting(pll, hz=hz))

    return ClockSource("the video PLL", video.rule, min(last) if is_known else None,
                       Fraction(LVDS_BITS), video.table, takes_any_rate, set_rate,
                       _other_displays(ends[-1].device, ccm))


def _imx6_clock(output: Node, channels: int) -> Optional[ClockSource]:
    """Unless the tree gives the LDB a parent, it keeps the bootloader's."""
    number = next((node.number("reg") for node in output.lineage() if is_channel(node)), 0)
    parents = {its.clock.cells: its.parent.cells
               for ccm in providers(output.device, "clocks", "clock")[:1]
               for its in settings(ccm) if its.clock and its.parent}
    used = {parents.get((IMX6_LDB_DI0_SEL + number + more,)) for more in range(channels)}
    if used == {(IMX6_PLL3,)}:
        return ClockSource("PLL3", Rule.IGNORED, IMX6_PLL3_HZ, Fraction(LVDS_BITS, channels),
                           fix="make PLL5 the LDB's parent, in the assigned-clock-parents of the "
                           "clock controller")
    return ClockSource("PLL5", Rule.TUNED) if used == {(IMX6_PLL5,)} else None


class Nxp(Vendor):
    name = NAME
    transmitters = {
        r"fsl,imx(6q|53)-ldb": IMX_LDB,
        r"fsl,imx8mp-ldb(-nxp)?": replace(FSL_LDB, max_channels=2),
        r"fsl,imx(93|6sx)-ldb": FSL_LDB,
        r"fsl,imx8q(m|xp)-ldb": Transmitter("i.MX8QM or i.MX8QXP LDB", "lvds", max_channels=2),
        r"nxp,ptn3460": UNKNOWN_LVDS,
    }
    sockets = {
        r"fsl,imx6q-ldb": Socket("lvds", 2, (4,)),
        r"fsl,imx53-ldb": Socket("lvds", 2, (2,)),
        r"fsl,imx8mp-ldb(-nxp)?": Socket("lvds", 2, (1, 2)),
        r"fsl,imx(93|6sx)-ldb": Socket("lvds", 1, (1,)),
    }
    upstream = {
        r"fsl,imx(6qp?|53)-ipu": r"fsl,prg",
        r"fsl,imx\w+-lcdif\d?": r"blk-ctl|fsl,gpr",
        r"fsl,imx8q\w+-dpu": r"fsl,(dpr-channels|pixel-combiner)",
        r"fsl,imx8m[mnpq]-(mipi-dsim|nwl-dsi)":
            r"samsung,(burst|esc|pll)-clock-frequency|mux-controls",
    }
    # An LCDIF's driver sets no limit, so that is inferred from the largest of our LVDS panels.
    widths = {r"fsl,imx(6qp?|53)-ipu": (4096,), r"fsl,imx\w+-lcdif\d?": (1920,)}
    drivers = {
        r"fsl,imx(6q|53)-ldb": Driver("imx-ldb", "DRM_IMX_LDB"),
        r"fsl,imx(8mp|93|6sx)-ldb": Driver("fsl-ldb", "DRM_FSL_LDB"),
        r"fsl,imx(6qp?|53)-ipu": Driver("imx-ipu-v3", "IMX_IPUV3_CORE"),
        r"fsl,imx(8mp|93)-lcdif": Driver("imx-lcdif", "DRM_IMX_LCDIF"),
        r"fsl,imx(2.|6sx)-lcdif": Driver("mxsfb", "DRM_MXSFB"),
        r"fsl,imx8m[mnp]-mipi-dsim": Driver("samsung-dsim", "DRM_SAMSUNG_DSIM"),
    }
    traits = {
        Trait.RELAY: r".*-ldb-nxp",
        Trait.PARALLEL: r"fsl,imx(2.|6..?)-lcdif",
        Trait.OTHER_LINK: r"fsl,imx-parallel-display",
        Trait.BLIND_PWM: r"fsl,(\w+-ftm|imx1|imx23)-pwm",
        Trait.IDLE_LOW_PWM: r"fsl,imx27-pwm",
        Trait.ONE_CHANNEL_PWM: r"fsl,imx(1|27)-pwm",
        Trait.GPIO_BANK: r"fsl,imx\w+-gpio",
    }
    properties = {Place.PANEL_POINTER: ("fsl,panel",), Place.PLUMBING: ("gpr",),
                  Place.PHY: ("fsl,gpr", "fsl,syscon")}
    splitters = (Splitter("fsl,dual-channel"),)
    undescribed = {"fsl,imx93": "LVDS"}

    def is_vendors_tree(self, root: Node) -> bool:
        is_new_soc = re.search("fsl,imx[89]", " ".join(root.compatibles))
        return any(node.is_a("fsl,mxc_sdc_fb") or is_new_soc and
                   node.is_a("fsl,imx-display-subsystem") for node in root.children.values())

    def rival_driver(self, root: Node) -> Optional[str]:
        return next((f"{node} is NXP's frame buffer driver, which has no DRM panels"
                     for node in root.children.values()
                     if node.is_a("fsl,mxc_sdc_fb") and node.enabled), None)

    def refine(self, device: Node, row: Transmitter, vendor: Optional[str]) -> Transmitter:
        """NXP's own drivers share their compatibles with mainline's, and only the nodes differ."""
        if row is IMX_LDB or not (device.is_a("fsl,imx8mp-ldb-nxp") or
                                  any(map(is_channel, device.children.values()))):
            return row
        if device.is_a("fsl,imx8mp-ldb", "fsl,imx8mp-ldb-nxp"):
            return VENDORS_IMX8MP_LDB
        return replace(VENDORS_LDB, max_channels=row.max_channels)

    def wrong_mapping(self, source: Node) -> Optional[WrongMapping]:
        """JEIDA's first three pairs are the 18 bits."""
        node = stating(source, "fsl,data-mapping")
        if not node or node.strings("fsl,data-mapping") != ["spwg"] or \
                node.number("fsl,data-width") != 24:
            return None
        return WrongMapping(node, "sends 24-bit SPWG, which gives false colours on three pairs",
                            "delete its fsl,data-mapping and fsl,data-width", "fsl,data-width")

    def has_lone_second_channel(self, device: Node) -> bool:
        return device.is_a("fsl,imx8mp-ldb")

    def set_channels(self, edits: Edits, device: Node, row: Transmitter, is_split: bool) -> None:
        if is_split and device.matches("fsl,.*"):
            edits.put(device, "fsl,dual-channel", [])

    def feed(self, edits: Edits, device: Node) -> Optional[Node]:
        if not device.is_a("fsl,imx6sx-ldb"):
            return None
        return next((edits.endpoint(node, 0) for node in edits.root.walk()
                     if node.is_a("fsl,imx6sx-lcdif")), None)

    def clock_source(self, ends: list[Node], row: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        ldb = ends[0].device
        if row.vendor:
            return None
        if ldb.is_a("fsl,imx6q-ldb"):
            return _imx6_clock(ends[0], channels)
        return next((_video_pll(ends, ccm, pll) for soc, pll in VIDEO_PLLS.items()
                     if ldb.is_a(f"fsl,{soc}-ldb")
                     for ccm in enabled_matching(ldb.root, f"fsl,{soc}-ccm")), None)

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        controller, line = gpio.provider, gpio.cells[0]
        # A pad that is named after its GPIO has that as function 0; the others have it as 5.
        native = (controller.name == "gpio@30200000" and line < 16 or
                  controller.is_a("fsl,imx93-gpio") and controller.name.startswith("gpio@4381"))
        ranges = cells_of(controller, "gpio-ranges")
        for phandle, first, pad, count in zip(*(ranges[at::4] for at in range(4))):
            iomuxc = controller.root.by_phandle.get(phandle)
            if first <= line < first + count and iomuxc and \
                    iomuxc.matches("fsl,imx(6..?|8m.|93)-iomuxc"):
                return Pad(_pad_name(4 * (pad + line - first)), (0 if native else 5,), False)
        return None

    def pad_functions(self, group: Node) -> dict[str, Function]:
        cells = cells_of(group, "fsl,pins")
        return {_pad_name(offset): mode & 0xf
                for offset, mode in zip(cells[::PAD_CELLS], cells[3::PAD_CELLS])}
