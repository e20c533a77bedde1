# SPDX-License-Identifier: GPL-2.0-only
"""The embedded controller (EC) of Google's Chromebooks."""

from .chips import PwmChip, Trait
from .vendor import Vendor


class Google(Vendor):
    name = "ChromeOS EC"
    pwms = {
        r"google,cros-ec-pwm(-type)?":
            PwmChip({Trait.PWM_CHOOSES_PERIOD, Trait.PWM_CANNOT_INVERT}, "pwm-cros-ec"),
    }
