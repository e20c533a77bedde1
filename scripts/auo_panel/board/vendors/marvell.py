# SPDX-License-Identifier: GPL-2.0-only
"""Marvell SoCs."""

from .chips import PwmChip, Trait
from .vendor import Vendor


class Marvell(Vendor):
    name = "Marvell"
    pwms = {r"marvell,(pxa\d+|berlin)-pwm": PwmChip({Trait.PWM_NO_READBACK})}
