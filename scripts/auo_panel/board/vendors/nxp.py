# SPDX-License-Identifier: GPL-2.0-only
"""NXP i.MX SoCs, and the PTN3460 bridge."""

import re
from dataclasses import replace
from typing import Optional

from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.graph import is_channel, nearest_with
from ..tree.specifiers import cells_of
from .chips import RUN, UNKNOWN_LVDS, Controller, Driver, PwmChip, Trait, Transmitter
from .clock_source import ClockSource
from .nxp_clocks import ldb_clock_source
from .vendor import DualChannelProperty, Function, Pad, Place, Vendor, WrongMapping

NAME = "NXP"
PAD_CELLS = 6  # in each entry of fsl,pins
CHANNEL_PROPERTIES = r"fsl,(dual-channel|data-mapping|data-width|panel|auxldb)|ddc-i2c-bus"

IMX_LDB = Transmitter(
    "i.MX6 or i.MX53 LDB", "lvds", RUN, model="imx-ldb", driver=Driver("imx-ldb", "DRM_IMX_LDB"),
    stops_boot_video=True, max_channels=2, swaps_channels=False, compatibles="fsl,imx53-ldb",
    properties=CHANNEL_PROPERTIES, children="display-timings")
FSL_LDB = Transmitter(
    "i.MX8MP or i.MX6SX LDB", "lvds", RUN, model="fsl-ldb",
    driver=Driver("fsl-ldb", "DRM_FSL_LDB"), has_clock_gate=True, max_channels=1,
    swaps_channels=False, output_ports=(1,), max_khz=(80_000, 160_000))
IMX8Q_LDB = Transmitter("i.MX8QM or i.MX8QXP LDB", "lvds", max_channels=2)
DOWNSTREAM_LDB = Transmitter("i.MX8 or i.MX9 LDB", "lvds", vendor=NAME,
                             properties=CHANNEL_PROPERTIES)
DOWNSTREAM_IMX8MP_LDB = replace(DOWNSTREAM_LDB, name="i.MX8MP LDB", max_channels=2,
                                output_ports=(1, 2), forced_khz=74250,
                                compatibles="fsl,imx8mp-ldb(-nxp)?")

# The LCDIF's drivers set no maximum width. 1920, that of the widest LVDS panel here, is inferred.
LCDIF = Controller(r"blk-ctl|fsl,gpr", (1920,))
IMX_LCDIF = Driver("imx-lcdif", "DRM_IMX_LCDIF")
MXSFB = Driver("mxsfb", "DRM_MXSFB")
DSI_HOST = Controller(r"samsung,(burst|esc|pll)-clock-frequency|mux-controls")


def _pad_name(offset: int) -> str:
    return f"the pad with mux register {offset:#x}"


class Nxp(Vendor):
    name = NAME
    transmitters = {
        r"fsl,imx6q-ldb": replace(IMX_LDB, output_ports=(4,)),
        r"fsl,imx53-ldb": replace(IMX_LDB, output_ports=(2,)),
        r"fsl,imx8mp-ldb-nxp": DOWNSTREAM_IMX8MP_LDB,
        r"fsl,imx8mp-ldb": replace(FSL_LDB, max_channels=2, output_ports=(1, 2)),
        r"fsl,imx6sx-ldb": FSL_LDB,
        r"fsl,imx93-ldb": replace(FSL_LDB, name="i.MX93 LDB", has_clock_gate=False),
        r"fsl,imx8qm-ldb": replace(IMX8Q_LDB, swaps_channels=False),
        r"fsl,imx8qxp-ldb": replace(IMX8Q_LDB, swaps_channels=True),
        r"nxp,ptn3460": UNKNOWN_LVDS,
    }
    controllers = {
        r"fsl,imx(6qp?|53)-ipu":
            Controller("fsl,prg", (4096,), Driver("imx-ipu-v3", "IMX_IPUV3_CORE")),
        r"fsl,imx8mp-lcdif":
            replace(LCDIF, driver=IMX_LCDIF, stops_boot_video=True, has_clock_gate=True),
        r"fsl,imx93-lcdif": replace(LCDIF, driver=IMX_LCDIF),
        r"fsl,imx8mn-lcdif":
            replace(LCDIF, driver=MXSFB, stops_boot_video=True, has_clock_gate=True),
        r"fsl,imx7d-lcdif": replace(LCDIF, driver=MXSFB),
        r"fsl,imx6sx-lcdif": replace(LCDIF, driver=MXSFB, has_clock_gate=True),
        r"fsl,imx2.-lcdif": replace(LCDIF, driver=MXSFB),
        r"fsl,imx\w+-lcdif\d?": LCDIF,
        r"fsl,imx8q\w+-dpu": Controller(r"fsl,(dpr-channels|pixel-combiner)"),
        r"fsl,imx8m[mnp]-mipi-dsim":
            replace(DSI_HOST, driver=Driver("samsung-dsim", "DRM_SAMSUNG_DSIM")),
        r"fsl,imx8m[mnpq]-(mipi-dsim|nwl-dsi)": DSI_HOST,
    }
    pwms = {
        r"fsl,imx27-pwm": PwmChip({Trait.PWM_IDLES_LOW, Trait.PWM_QUEUES, Trait.ONE_CHANNEL_PWM},
                                  "pwm-imx27", model="imx27"),
        r"fsl,imx1-pwm": PwmChip({Trait.PWM_NO_READBACK, Trait.ONE_CHANNEL_PWM}),
        r"fsl,(\w+-ftm|imx23)-pwm": PwmChip({Trait.PWM_NO_READBACK}),
    }
    traits = {
        Trait.INPUT_ON_PORT_0: r".*-ldb-nxp",
        Trait.PARALLEL: r"fsl,imx(2.|6..?)-lcdif",
        Trait.OTHER_LINK: r"fsl,imx-parallel-display",
        Trait.GPIO_BANK: r"fsl,imx\w+-gpio",
    }
    properties = {
        Place.PANEL_POINTER: ("fsl,panel",),
        Place.PLUMBING: ("gpr",),
        Place.PHY: ("fsl,gpr", "fsl,syscon"),
    }
    dual_channel_properties = (DualChannelProperty("fsl,dual-channel"),)
    undescribed = {"fsl,imx93": "LVDS"}

    def is_downstream_tree(self, root: Node) -> bool:
        markers = ["fsl,mxc_sdc_fb"]
        # Mainline has a display-subsystem node only for the i.MX5 and i.MX6.
        if re.search("fsl,imx[89]", " ".join(root.compatibles)):
            markers.append("fsl,imx-display-subsystem")
        return any(node.is_a(*markers) for node in root.children.values())

    def competing_driver(self, root: Node) -> Optional[str]:
        for node in root.children.values():
            if node.is_a("fsl,mxc_sdc_fb") and node.enabled:
                return f"{node} selects NXP's frame buffer driver, which cannot use DRM panels"
        return None

    def refine(self, device: Node, record: Transmitter, vendor: Optional[str]) -> Transmitter:
        """NXP's downstream drivers use mainline's compatibles, but have lvds-channel nodes."""
        is_downstream = (device.is_a("fsl,imx8mp-ldb-nxp") or
                         any(map(is_channel, device.children.values())))
        if record.name == IMX_LDB.name or not is_downstream:
            return record
        if device.is_a("fsl,imx8mp-ldb", "fsl,imx8mp-ldb-nxp"):
            return DOWNSTREAM_IMX8MP_LDB
        return replace(DOWNSTREAM_LDB, max_channels=record.max_channels)

    def wrong_mapping(self, source: Node) -> Optional[WrongMapping]:
        """Only 24-bit SPWG is wrong. The first three pairs of JEIDA carry the panel's 18 bits."""
        node = nearest_with(source, "fsl,data-mapping")
        if not node or node.strings("fsl,data-mapping") != ["spwg"]:
            return None
        if node.number("fsl,data-width") != 24:
            return None
        return WrongMapping(node, "sends 24-bit SPWG, so the 18-bit panel shows wrong colours",
                            f"delete fsl,data-mapping and fsl,data-width from {node}",
                            "fsl,data-width")

    def second_channel_works_alone(self, device: Node) -> bool:
        return device.is_a("fsl,imx8mp-ldb")

    def set_channels(self, edits: Edits, device: Node, record: Transmitter, is_split: bool) -> None:
        if is_split and device.matches("fsl,.*"):
            edits.put(device, "fsl,dual-channel", [])

    def feed(self, edits: Edits, device: Node) -> Optional[Node]:
        if not device.is_a("fsl,imx6sx-ldb"):
            return None
        return next((edits.endpoint(node, 0) for node in edits.root.walk()
                     if node.is_a("fsl,imx6sx-lcdif")), None)

    def clock_source(self, ends: list[Node], record: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        return None if record.vendor else ldb_clock_source(ends, channels)

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        controller, line = gpio.provider, gpio.cells[0]
        # A pad that is named after its GPIO is a GPIO in mux mode 0. The others are in mode 5.
        is_named_after_gpio = (
            (controller.name == "gpio@30200000" and line < 16) or
            (controller.is_a("fsl,imx93-gpio") and controller.name.startswith("gpio@4381")))
        mode = 0 if is_named_after_gpio else 5
        cells = cells_of(controller, "gpio-ranges")
        for phandle, first, pad, count in zip(cells[0::4], cells[1::4], cells[2::4], cells[3::4]):
            iomuxc = controller.root.by_phandle.get(phandle)
            if (first <= line < first + count and iomuxc and
                    iomuxc.matches("fsl,imx(6..?|8m.|93)-iomuxc")):
                return Pad(_pad_name(4 * (pad + line - first)), (mode,), is_automatic=False)
        return None

    def pad_functions(self, group: Node) -> dict[str, Function]:
        cells = cells_of(group, "fsl,pins")
        return {_pad_name(offset): mode & 0xf
                for offset, mode in zip(cells[::PAD_CELLS], cells[3::PAD_CELLS])}
