# SPDX-License-Identifier: GPL-2.0-only
"""The embedded controller of Google's Chromebooks."""

from .vendor import Vendor, Trait


class Google(Vendor):
    name = "ChromeOS EC"
    traits = {Trait.PWM_CHOOSES_PERIOD: r"google,cros-ec-pwm(-type)?"}
