# SPDX-License-Identifier: GPL-2.0-only
"""Texas Instruments' DSI bridges and SoCs."""

import re
from dataclasses import replace
from typing import Iterator, Optional

from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import owner
from ..tree.specifiers import groups_of
from .vendor import Driver, Vendor, Place, Socket, Trait
from .transmitter import IN_PRACTICE, RUN, Start, Transmitter

K3_GPIO_MODE, K3_MODE_MASK, K3_RECEIVER = 7, 0xf, 1 << 18  # in a pad's register

SN65DSI83 = Transmitter("SN65DSI83", "lvds", RUN, "sn65dsi83", Start(34.1, 28.8),
                        refuses_after=True, max_channels=1, most_khz=(154_000,), dsi_lane_mbps=1000,
                        properties="ti,lvds-(vod-swing-(data|clock)-microvolt|termination-ohms)")
OLDI = Transmitter("TI OLDI", "lvds", max_channels=2, is_paired=True)


class Ti(Vendor):
    name = "TI"
    transmitters = {
        r"ti,sn65dsi83": SN65DSI83,
        r"ti,sn65dsi84": replace(SN65DSI83, name="SN65DSI84", model="sn65dsi84", max_channels=2),
        r"ti,sn65dsi86": Transmitter("SN65DSI86", "edp", RUN, "sn65dsi86", too_slow=IN_PRACTICE,
                                     properties="gpio-controller|suspend-gpios"),
        r"ti,(am6\w+|j7\w+)-dss": Transmitter(
            "TI DSS", None, caveat="its driver sends video to an unpowered panel in Linux 6.12, "
            "and keeps the order in 7.3", children="oldi(-transmitters)?",
            properties="ti,((am65x-)?oldi-io-ctrl|(companion|secondary)-oldi)"),
    }
    sockets = {
        r"ti,sn65dsi83": Socket("lvds", 1, (2,)),
        r"ti,sn65dsi84": Socket("lvds", 2, (2, 3)),
    }
    drivers = {
        r"ti,sn65dsi8[34]": Driver("ti-sn65dsi83", "DRM_TI_SN65DSI83"),
        r"ti,sn65dsi86": Driver("ti-sn65dsi86", "DRM_TI_SN65DSI86"),
        r"ti,(am6\w+|j7\w+)-dss": Driver("tidss", "DRM_TIDSS"),
    }
    traits = {
        Trait.RELAY: r"ti,sn65dsi8.",
        Trait.DSI_BRIDGE: r"ti,sn65dsi8[34]",
        Trait.BLIND_PWM: r"ti,(am3352-ehrpwm|am33xx-ehrpwm|omap-dmtimer-pwm|twl\d+-pwm)",
        Trait.IDLE_LOW_PWM: r"ti,am3352-ehrpwm",
    }
    properties = {Place.REGULATOR: ("ti,overcurrent-wait",)}
    bridges = {("DSI", "single-lvds"): "an SN65DSI83 on a bus of 100 kHz or more",
               ("DSI", "dual-lvds"): "an SN65DSI84 on a bus of 100 kHz or more"}

    def inner_outputs(self, device: Node) -> Iterator[tuple[Node, Transmitter]]:
        """Two OLDIs pair up. A tree that has no nodes for them has OLDI on the DSS's first port."""
        if not device.matches(r"ti,am6\w+-dss"):
            return
        if "oldi-transmitters" in device.children:
            yield from ((node, OLDI)
                        for node in device.children["oldi-transmitters"].children.values())
        elif device.is_a("ti,am625-dss", "ti,am65x-dss"):
            yield device, replace(OLDI, max_channels=2 if device.is_a("ti,am625-dss") else 1)

    def drop_channel(self, edits: Edits, kept: Node, spare: Node) -> None:
        """tidss takes an OLDI that has a companion and one channel for a clone, and refuses it."""
        if owner(kept).points_to("ti,companion-oldi", owner(spare)):
            edits.put(owner(kept), "ti,companion-oldi", [0], "The panel takes one channel.")
            edits.disable(owner(spare), "The panel takes one channel.")

    def blind_pad(self, panel: Node) -> Optional[str]:
        if not re.search(r"ti,(am6|j7)", " ".join(panel.root.compatibles)) or not any(
                value & (K3_MODE_MASK | K3_RECEIVER) == K3_GPIO_MODE for group in groups_of(panel)
                for value in group.cells("pinctrl-single,pins")[1::2]):
            return None
        return ("A pad of the panel is set to PIN_OUTPUT, so its GPIO reads as 0 and a "
                "bootloader's picture blinks at hand-over. Set it to PIN_INPUT, which still "
                "drives it.")
