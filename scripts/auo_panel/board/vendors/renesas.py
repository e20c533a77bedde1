# SPDX-License-Identifier: GPL-2.0-only
"""Renesas' R-Car and RZ/G2 SoCs."""

from dataclasses import replace

from .vendor import Driver, Vendor, Trait
from .transmitter import READ, Transmitter

LVDS = Transmitter("R-Car LVDS", "lvds", READ, max_channels=1, most_khz=(148_500,),
                   properties="renesas,companion")


class Renesas(Vendor):
    name = "R-Car"
    transmitters = {
        r"renesas,r8a7(799[05]|74c0)-lvds": replace(
            LVDS, name="R-Car D3 or E3 LVDS", stops_late=True, max_channels=2, is_paired=True,
            tunes_clock=True),
        r"renesas,r8a7\w+-lvds": LVDS,
    }
    upstream = {r"renesas,du-r8a\w+": r"renesas,(vsps|cmms)"}
    widths = {r"renesas,du-r8a\w+": (4095,)}
    drivers = {r"renesas,r8a7\w+-lvds": Driver("rcar_lvds", "DRM_RCAR_LVDS"),
               r"renesas,du-r8a\w+": Driver("rcar-du-drm", "DRM_RCAR_DU")}
    traits = {
        Trait.BLIND_PWM: r"renesas,(pwm-rcar|tpu)",
        Trait.PWM_REFUSES_ZERO: r"renesas,pwm-rcar",
        Trait.PWM_CANNOT_INVERT: r"renesas,pwm-rcar",
    }
