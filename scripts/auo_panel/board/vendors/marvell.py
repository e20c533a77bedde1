# SPDX-License-Identifier: GPL-2.0-only
"""Marvell's SoCs."""

from .vendor import Vendor, Trait


class Marvell(Vendor):
    name = "Marvell"
    traits = {Trait.BLIND_PWM: r"marvell,(pxa\d+|berlin)-pwm"}
