# SPDX-License-Identifier: GPL-2.0-only
"""NXP's i.MX SoCs, and its PTN3460."""

import re
from dataclasses import replace
from typing import Optional

from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.graph import is_channel, stating
from ..tree.specifiers import assigned_rates, cells_of
from ..units import in_mhz
from .maker import Clocks, Function, Maker, Pad, Place, Socket, Splitter, Trait, WrongMapping
from .transmitter import RUN, UNKNOWN_LVDS, Transmitter

NAME = "NXP"
IMX8MP_VIDEO_PLL = 20  # its number in the clock controller's binding
LVDS_BITS = 7  # on each pair in one clock
PAD_CELLS = 6

_CHANNELS = r"fsl,(dual-channel|data-mapping|data-width|panel|auxldb)|ddc-i2c-bus"
IMX_LDB = Transmitter("i.MX6 or i.MX53 LDB", "lvds", RUN, "imx-ldb", max_channels=2,
                      stops_boot_video=True, properties=_CHANNELS, children="display-timings")
FSL_LDB = Transmitter("i.MX8MP, i.MX93 or i.MX6SX LDB", "lvds", RUN, "fsl-ldb", max_channels=1)
VENDORS_LDB = Transmitter("i.MX8 or i.MX9 LDB", "lvds", vendor=NAME, properties=_CHANNELS)
VENDORS_IMX8MP_LDB = replace(VENDORS_LDB, name="i.MX8MP LDB", max_channels=2, forced_khz=74250)


def _pad_name(offset: int) -> str:
    return f"the pad with mux register {offset:#x}"


class Nxp(Maker):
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

    def clocks(self, path: list[Node], channels: int) -> Optional[Clocks]:
        """The i.MX8MP LDB's bit clock is a whole fraction of the video PLL."""
        plls = [khz for node in path for clock, khz in assigned_rates(node)
                if clock.cells == (IMX8MP_VIDEO_PLL,)]
        if not plls or not path[0].device.is_a("fsl,imx8mp-ldb"):
            return None
        return Clocks(
            f"The tree sets the video PLL to {in_mhz(plls[0])} MHz, from which the LDB makes",
            [round(plls[0] * channels / LVDS_BITS / divider) for divider in range(1, 65)])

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
