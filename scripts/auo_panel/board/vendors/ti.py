# SPDX-License-Identifier: GPL-2.0-only
"""Texas Instruments DSI bridges and SoCs."""

import re
from dataclasses import replace
from typing import Iterator, Optional

from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import owner
from ..tree.specifiers import applied_groups
from .chips import RUN, SLOW_DSI_INPUT, Driver, PwmChip, StartTime, Trait, Transmitter
from .vendor import Place, Vendor

# Fields of a K3 pad configuration register
K3_MODE_MASK = 0xf
K3_GPIO_MODE = 7
K3_INPUT_ENABLE = 1 << 18

SN65DSI83 = Transmitter(
    "SN65DSI83", "lvds", RUN, model="sn65dsi83", driver=Driver("ti-sn65dsi83", "DRM_TI_SN65DSI83"),
    start_ms=StartTime(34.1, 28.8), rejects_prepare_after=True, max_channels=1, output_ports=(2,),
    max_khz=(154_000,), dsi_lane_mbps=1000,
    properties="ti,lvds-(vod-swing-(data|clock)-microvolt|termination-ohms)")
OLDI = Transmitter("TI OLDI", "lvds", max_channels=2, is_paired=True)


class Ti(Vendor):
    name = "TI"
    transmitters = {
        r"ti,sn65dsi83": SN65DSI83,
        r"ti,sn65dsi84": replace(SN65DSI83, name="SN65DSI84", model="sn65dsi84", max_channels=2,
                                 swaps_channels=True, output_ports=(2, 3)),
        r"ti,sn65dsi86": Transmitter(
            "SN65DSI86", "edp", RUN, model="sn65dsi86",
            driver=Driver("ti-sn65dsi86", "DRM_TI_SN65DSI86"), too_slow=SLOW_DSI_INPUT,
            properties="gpio-controller|suspend-gpios"),
        r"ti,(am6\w+|j7\w+|k2g)-dss": Transmitter(
            "TI DSS", None, driver=Driver("tidss", "DRM_TIDSS"),
            caveat="the TI DSS driver sends video to an unpowered panel in Linux 6.12; "
            "Linux 7.3 fixes that",
            stops_boot_video=True, swaps_channels=False, children="oldi(-transmitters)?",
            properties="ti,((am65x-)?oldi-io-ctrl|(companion|secondary)-oldi)"),
    }
    pwms = {
        r"ti,am3352-ecap": PwmChip({Trait.PWM_NO_READBACK}, "pwm-tiecap"),
        r"ti,am3352-ehrpwm": PwmChip({Trait.PWM_NO_READBACK, Trait.PWM_IDLES_LOW}, "pwm-tiehrpwm"),
        r"ti,(am33xx-ehrpwm|omap-dmtimer-pwm|twl\d+-pwm)": PwmChip({Trait.PWM_NO_READBACK}),
    }
    traits = {Trait.INPUT_ON_PORT_0: r"ti,sn65dsi8.", Trait.DSI_BRIDGE: r"ti,sn65dsi8[34]"}
    properties = {Place.REGULATOR: ("ti,overcurrent-wait",)}
    bridges = {
        ("DSI", "single-lvds"): "an SN65DSI83 bridge on an I2C bus of at least 100 kHz",
        ("DSI", "dual-lvds"): "an SN65DSI84 bridge on an I2C bus of at least 100 kHz",
    }

    def inner_outputs(self, device: Node) -> Iterator[tuple[Node, Transmitter]]:
        """In a tree without nodes for the OLDI transmitters, the DSS's first port is OLDI."""
        if not device.matches(r"ti,am6\w+-dss"):
            return
        if "oldi-transmitters" in device.children:
            for node in device.children["oldi-transmitters"].children.values():
                yield node, OLDI
        elif device.is_a("ti,am625-dss"):
            yield device, OLDI
        elif device.is_a("ti,am65x-dss"):
            yield device, replace(OLDI, max_channels=1)

    def is_secondary(self, transmitter: Node) -> bool:
        return "ti,secondary-oldi" in transmitter

    def drop_channel(self, edits: Edits, kept: Node, spare: Node) -> None:
        """With a companion and a single-channel panel, tidss assumes clone mode and rejects it."""
        if owner(kept).points_to("ti,companion-oldi", owner(spare)):
            comment = "The panel has only one LVDS channel."
            edits.put(owner(kept), "ti,companion-oldi", [0], comment)
            edits.disable(owner(spare), comment)

    def unreadable_pad(self, panel: Node) -> Optional[str]:
        if not re.search(r"ti,(am6|j7)", " ".join(panel.root.compatibles)):
            return None
        settings = [value for group in applied_groups(panel)
                    for value in group.cells("pinctrl-single,pins")[1::2]]
        if all(value & (K3_MODE_MASK | K3_INPUT_ENABLE) != K3_GPIO_MODE for value in settings):
            return None
        return ("One of the panel's pads is set to PIN_OUTPUT, so its GPIO always reads as 0 and "
                "a boot splash blinks when the driver loads. Set the pad to PIN_INPUT, which can "
                "still drive the pin.")
