# SPDX-License-Identifier: GPL-2.0-only
"""Microchip (formerly Atmel) SoCs."""

from .chips import Controller, PwmChip, Trait
from .vendor import Vendor


class Microchip(Vendor):
    name = "Microchip"
    controllers = {r"atmel,hlcdc-display-controller": Controller()}
    pwms = {r"atmel,(hlcdc|tcb)-pwm": PwmChip({Trait.PWM_NO_READBACK})}
