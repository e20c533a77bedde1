# SPDX-License-Identifier: GPL-2.0-only
"""Renesas' R-Car and RZ/G2 SoCs."""

from dataclasses import replace

from .maker import Maker, Trait
from .transmitter import READ, Transmitter

LVDS = Transmitter("R-Car LVDS", "lvds", READ, properties="renesas,companion")


class Renesas(Maker):
    name = "R-Car"
    transmitters = {
        r"renesas,r8a7(799[05]|74c0)-lvds": replace(LVDS, name="R-Car D3 or E3 LVDS",
                                                    stops_late=True),
        r"renesas,r8a7\w+-lvds": LVDS,
    }
    upstream = {r"renesas,du-r8a\w+": r"renesas,(vsps|cmms)"}
    traits = {
        Trait.BLIND_PWM: r"renesas,(pwm-rcar|tpu)",
        Trait.PWM_REFUSES_ZERO: r"renesas,pwm-rcar",
        Trait.PWM_CANNOT_INVERT: r"renesas,pwm-rcar",
    }
