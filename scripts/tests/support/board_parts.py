# SPDX-License-Identifier: GPL-2.0-only
"""Alternative supplies and backlights for the test board in boards.py."""

from tests.support.boards import PWM_BACKLIGHT

# pwm-backlight controls only the PWM. The panel's node has VLED and LED_EN.
PWM_ONLY_BACKLIGHT = PWM_BACKLIGHT + """
&bl { /delete-property/ power-supply; /delete-property/ enable-gpios; };
&panel { backlight-supply = <&vled>; backlight-enable-gpios = <&gpio 2 0>; };"""

# VDD comes from a PMIC's regulator.
PMIC_VDD = """/ { pmic { ldo: ldo { regulator-min-microvolt = <3300000>;
    regulator-max-microvolt = <3300000>; asleep: regulator-state-mem { }; }; }; };
&panel { power-supply = <&ldo>; };"""
