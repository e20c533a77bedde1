# SPDX-License-Identifier: GPL-2.0-only
"""Allwinner SoCs."""

import re
from dataclasses import replace
from typing import Optional

from ..tree.fdt import Node, Pin, enabled_matching
from .chips import READ, Controller, Driver, PwmChip, Trait, Transmitter
from .vendor import Banks, Function, Pad, Vendor, VideoPads

# The first pin in port D that has the function lvds0
FIRST_LVDS_PIN = {"sun7i-a20": 0, "sun20i-d1": 0, "sun50i-a64": 12, "sun8i-a23": 18,
                  "sun8i-a33": 18, "sun8i-a83t": 18}
ANY_TCON = r"allwinner,sun\w+-\w+-tcon([01]|-lcd)?"
TCON_DRIVER = Driver("sun4i-tcon", "DRM_SUN4I")
TCON = Transmitter("Allwinner TCON", None, READ, driver=TCON_DRIVER, starts_early=True,
                   stops_late=True, stops_boot_video=True, needs_panel_lvds=True, max_channels=1,
                   compatibles=ANY_TCON, properties="allwinner,tcon-channel")


class Allwinner(Vendor):
    name = "Allwinner"
    transmitters = {
        # The driver supports LVDS on these.
        r"allwinner,(sun7i-a20-tcon0|sun8i-a[23]3-tcon|(sun8i-a83t|sun20i-d1)-tcon-lcd)":
            replace(TCON, output_ports=(1,)),
        ANY_TCON: TCON,
    }
    controllers = {
        ANY_TCON: Controller("allwinner,sram", driver=TCON_DRIVER, stops_boot_video=True),
        r"allwinner,sun\w+-\w+-(tcon-top|de2-mixer-\d|display-(back|front)end|drc)":
            Controller("allwinner,sram"),
    }
    pwms = {r"allwinner,.*-pwm": PwmChip({Trait.PWM_GROUP_BY_CHANNEL}, "pwm-sun4i")}

    def non_drm_display(self, root: Node) -> Optional[str]:
        if enabled_matching(root, "allwinner,sunxi-drm"):
            return None
        for node in enabled_matching(root, r"allwinner,(sunxi-lcd\d?|sun\w+-disp)"):
            return (f"{node} selects Allwinner's own display driver. Use a mainline kernel and its "
                    "device tree")
        return None

    def banks(self, controller: Node) -> Optional[Banks]:
        if controller.number("#gpio-cells") != 3 or not controller.matches("allwinner,.*"):
            return None
        # The second pin controller's ports start at L.
        return Banks("L" if controller.matches(".*-r-pinctrl") else "A", 32)

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        banks = self.banks(gpio.provider)
        if not banks:
            return None
        port = chr(ord(banks.first) + gpio.cells[0])
        return Pad(f"P{port}{gpio.cells[1]}", ("gpio_in", "gpio_out"), is_automatic=True)

    def pad_functions(self, group: Node) -> dict[str, Function]:
        return {pin: function for pin in group.strings("pins")
                for function in group.strings("function") if re.fullmatch(r"P[A-Z]\d+", pin)}

    def claims_pads(self, group: Node) -> bool:
        return bool(self.pad_functions(group))

    def video_pads(self, transmitter: Node) -> Optional[VideoPads]:
        """LVDS shares its pads with parallel RGB and with GPIOs."""
        if not transmitter.matches(ANY_TCON):
            return None
        soc = transmitter.compatibles[0]
        pin = next((pin for name, pin in FIRST_LVDS_PIN.items() if name in soc), 0)
        return VideoPads(lambda group: group.strings("function") == ["lvds0"],
                         f'a pin group with function = "lvds0" and the pins PD{pin} to PD{pin + 9}')
