# SPDX-License-Identifier: GPL-2.0-only
"""Microchip's SoCs, which were Atmel's."""

from .vendor import Vendor, Trait


class Microchip(Vendor):
    name = "Microchip"
    upstream = {r"atmel,hlcdc-display-controller": ""}
    traits = {Trait.BLIND_PWM: r"atmel,(hlcdc|tcb)-pwm"}
