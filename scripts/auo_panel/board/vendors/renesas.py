# SPDX-License-Identifier: GPL-2.0-only
"""Renesas R-Car and RZ/G2 SoCs."""

from dataclasses import replace

from .chips import READ, Controller, Driver, PwmChip, Trait, Transmitter
from .vendor import Vendor

LVDS = Transmitter("R-Car LVDS", "lvds", READ, driver=Driver("rcar_lvds", "DRM_RCAR_LVDS"),
                   max_channels=1, max_khz=(148_500,), properties="renesas,companion")


class Renesas(Vendor):
    name = "R-Car"
    transmitters = {
        r"renesas,r8a7(799[05]|74c0)-lvds": replace(
            LVDS, name="R-Car D3 or E3 LVDS", stops_late=True, max_channels=2, is_paired=True,
            swaps_channels=True, tunes_clock=True),
        r"renesas,r8a7\w+-lvds": LVDS,
    }
    controllers = {
        r"renesas,du-r8a\w+":
            Controller("renesas,(vsps|cmms)", (4095,), Driver("rcar-du-drm", "DRM_RCAR_DU")),
    }
    pwms = {
        r"renesas,pwm-rcar": PwmChip(
            {Trait.PWM_NO_READBACK, Trait.PWM_REFUSES_ZERO, Trait.PWM_CANNOT_INVERT}, "pwm-rcar",
            model="rcar"),
        r"renesas,tpu": PwmChip({Trait.PWM_NO_READBACK}),
    }
