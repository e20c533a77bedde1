# SPDX-License-Identifier: GPL-2.0-only
"""Allwinner's SoCs."""

import re
from typing import Optional

from ..tree.fdt import Node, Pin, enabled_matching
from .vendor import Banks, Driver, Function, Vendor, Pad, Socket, Trait, VideoPads
from .transmitter import READ, Transmitter

# The first pin of the function lvds0 in port D, by the SoC
LVDS_PINS = {"sun7i-a20": 0, "sun20i-d1": 0, "sun50i-a64": 12, "sun8i-a23": 18, "sun8i-a33": 18,
             "sun8i-a83t": 18}
TCON = r"allwinner,sun\w+-\w+-tcon(-lcd)?"


class Allwinner(Vendor):
    name = "Allwinner"
    transmitters = {
        TCON: Transmitter("Allwinner TCON", None, READ, starts_early=True, stops_late=True,
                          asks_panel=True, max_channels=1, properties="allwinner,tcon-channel"),
    }
    sockets = {
        r"allwinner,(sun7i-a20-tcon0|sun8i-a[23]3-tcon|(sun8i-a83t|sun20i-d1)-tcon-lcd)":
            Socket("lvds", 1, (1,)),
    }
    upstream = {
        r"allwinner,sun\w+-\w+-(tcon(-lcd|-top)?|de2-mixer-\d|display-(back|front)end|drc)":
            r"allwinner,sram",
    }
    drivers = {TCON: Driver("sun4i-tcon", "DRM_SUN4I")}
    traits = {Trait.PWM_GROUP_BY_CHANNEL: r"allwinner,.*"}

    def foreign_display(self, root: Node) -> Optional[str]:
        if enabled_matching(root, "allwinner,sunxi-drm"):
            return None
        return next((f"{node} leaves the display to Allwinner's own display driver; use a "
                     "mainline kernel and its tree" for node in
                     enabled_matching(root, r"allwinner,(sunxi-lcd\d?|sun\w+-disp)")), None)

    def banks(self, controller: Node) -> Optional[Banks]:
        """The second controller begins at port L."""
        if controller.number("#gpio-cells") != 3 or not controller.matches("allwinner,.*"):
            return None
        return Banks("L" if controller.matches(".*-r-pinctrl") else "A", 32)

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        banks = self.banks(gpio.provider)
        if not banks:
            return None
        return Pad(f"P{chr(ord(banks.first) + gpio.cells[0])}{gpio.cells[1]}",
                   ("gpio_in", "gpio_out"), True)

    def pad_functions(self, group: Node) -> dict[str, Function]:
        return {pin: function for pin in group.strings("pins")
                for function in group.strings("function") if re.fullmatch(r"P[A-Z]\d+", pin)}

    def claims_pads(self, group: Node) -> bool:
        return bool(self.pad_functions(group))

    def video_pads(self, transmitter: Node) -> Optional[VideoPads]:
        """LVDS shares its pads with parallel RGB and with GPIOs."""
        if not transmitter.matches(TCON):
            return None
        pin = next((pin for soc, pin in LVDS_PINS.items() if soc in transmitter.compatibles[0]), 0)
        return VideoPads(lambda group: group.strings("function") == ["lvds0"],
                         f'a pin group with function = "lvds0" and the pins PD{pin} to PD{pin + 9}')
