# SPDX-License-Identifier: GPL-2.0-only
"""Changes to the test board, with the limits that each violates. The T-numbers are B173HW02's."""

from tests.support.boards import (EDP, NO_BACKLIGHT, ONE_PORT, PWM_BACKLIGHT, SN65, TOUCH, enable,
                                  transmitter, volts)

ALWAYS_ON = "&vdd { regulator-always-on; };"
NO_SWITCH = "&vdd { /delete-property/ gpio; };"
PARENT = NO_SWITCH + """/ { up: up { compatible = "regulator-fixed"; gpio = <&gpio 7 0>; }; };
&vdd { vin-supply = <&up>; };"""
INPUTS = "input-without-VDD"
LED_PINS = "T10 T11 T8 T9"


def i2c_speed(khz):
    return f"&i2c {{ clock-frequency = <{khz}000>; }};"


def levels(table, more=""):
    return PWM_BACKLIGHT + f"&bl {{ brightness-levels = <{table}>; {more} }};"


# Each row: the change, the limits violated, those unverified, and those still violated after -o
WIRINGS = {
    "ideal": ("", "", "", ""),
    "ideal eDP": (EDP, "", "", ""),
    "3.0 V": (volts("vdd", 3000), "", "", ""),
    "3.6 V": (volts("vdd", 3600), "", "", ""),
    "3.601 V": (volts("vdd", 3601), "VDD", "", "VDD"),
    "2.999 V": (volts("vdd", 2999), "VDD", "", "VDD"),
    "a range of voltages": (volts("vdd", 1800, 3300), "", "VDD", ""),
    "VLED of 5 V": (volts("vled", 5000), "VLED", "", "VLED"),
    "VLED of 5 V on eDP": (EDP + volts("vled", 5000), "", "", ""),
    "always on": (ALWAYS_ON, "T2 T5", "", ""),
    "always on, and possibly shared": (
        """/ { sys: sys { compatible = "regulator-fixed"; gpio = <&gpio 7 0>;
           regulator-always-on; }; }; &panel { power-supply = <&sys>; };""",
        "T2 T5", "VDD", "T2 T5"),
    "always on and shared": (ALWAYS_ON + TOUCH, "T2 T5", "", "T2 T5"),
    "no switch": (NO_SWITCH, "T2 T5", "", "T2 T5"),
    "no supply": ("&panel { /delete-property/ power-supply; };", "T2 T5", "VDD", "T2 T5"),
    "a switch upstream": (PARENT, "", "", ""),
    "a shared switch upstream": (PARENT + "/ { usb { vbus-supply = <&up>; }; };",
                                 "T2 T5 T7", "", "T2 T5"),
    "shared": (TOUCH, "T2 T5 T7", "", "T2 T5"),
    "shared with a disabled device": (TOUCH + '&touch { status = "disabled"; };', "", "", ""),
    "shared, no time for the fall": (TOUCH + "&vdd { off-on-delay-us = <500000>; };",
                                     "T2 T5", "T7", "T2 T5"),
    "a shared GPIO": ("""/ { second: second { compatible = "regulator-fixed"; gpio = <&gpio 0 0>; };
                      usb { vbus-supply = <&second>; }; };""", "T2 T5 T7", "", "T2 T5"),
    "a load switch": (NO_SWITCH + enable("LCD_PWR_EN"), "", "", ""),
    "possibly a load switch": (NO_SWITCH + enable(), "", "T2 T5", ""),
    "boot-on": ("&vdd { regulator-boot-on; };", "", "T2", ""),
    "a slow rail": ("&vdd { startup-delay-us = <200000>; };", "T2", "", ""),
    "a rail that may be too slow": ("&vdd { startup-delay-us = <55000>; };", "", "T2", ""),
    "pwm-backlight": (PWM_BACKLIGHT, LED_PINS, "", ""),
    "pwm-backlight with delays, on an always-on rail": (
        PWM_BACKLIGHT + """&bl { post-pwm-on-delay-ms = <10>; pwm-off-delay-ms = <181>; };
        &vled { regulator-always-on; };""", "T10", "", ""),
    "a level of 4.9 %": (levels("0 49 1000"), f"{LED_PINS} duty", "", ""),
    "an interpolated level of 2.5 %": (levels("0 5 100", "num-interpolated-steps = <2>;"),
                                       f"{LED_PINS} duty", "", ""),
    "no levels": (PWM_BACKLIGHT + "&bl { /delete-property/ brightness-levels; };",
                  f"{LED_PINS} duty", "", ""),
    "falling levels": (levels("100 1 0"), f"{LED_PINS} duty {INPUTS}", "", ""),
    "100 kHz": (PWM_BACKLIGHT + "&bl { pwms = <&pwm 0 10000 0>; };",
                f"{LED_PINS} frequency", "", ""),
    "20 kHz": ("&panel { pwms = <&pwm 0 50000 0>; };", "", "", ""),
    "just over 20 kHz": ("&panel { pwms = <&pwm 0 49999 0>; };", "frequency", "", ""),
    "a PWM of one cell": ("&pwm { #pwm-cells = <1>; }; &panel { pwms = <&pwm 100>; };",
                          "frequency", "", ""),
    "the EC's PWM": ("""&pwm { compatible = "google,cros-ec-pwm"; #pwm-cells = <1>; };
                     &panel { pwms = <&pwm 1>; };""", "", "frequency", ""),
    "enable-gpios is LED_EN": (
        enable("EDP_BKLTEN") + "&panel { /delete-property/ backlight-enable-gpios; };",
        f"T10 T9 {INPUTS}", "", ""),
    "no LED_EN": ("&panel { /delete-property/ backlight-enable-gpios; };", "", "T10 T9", ""),
    "no backlight": (NO_BACKLIGHT, "", "T10 T11 T3 T4 T8 T9 VLED duty frequency", ""),
    "an unknown transmitter": (transmitter("acme,serdes"),
                               "", f"T2 T3 T4 T5 {INPUTS} link", ""),
    "an SN65DSI84": (SN65, "", "", ""),
    "an SN65DSI84 at 10 kHz": (SN65 + i2c_speed(10), "T2", "", "T2"),
    "an SN65DSI84 at 60 kHz": (SN65 + i2c_speed(60), "", "", ""),
    "an SN65DSI84 behind a delay": (
        """/ { rc: rc { compatible = "gpio-delay"; #gpio-cells = <3>; }; };""" +
        transmitter("ti,sn65dsi84", "enable-gpios = <&rc 0 130000 0>;"), "T2", "", "T2"),
    "a TC358775": (transmitter("toshiba,tc358775"), "T2", "", "T2"),
    "a TC358775 that can be fixed": (transmitter("toshiba,tc358775") + i2c_speed(400) +
                                     "&vdd { startup-delay-us = <2000>; };", "T2", "", ""),
    "an encoder without a GPIO": (transmitter("lvds-encoder"),
                                  f"T2 T5 {INPUTS}", "link", f"T2 T5 {INPUTS}"),
    "an encoder": (transmitter("lvds-encoder", "powerdown-gpios = <&gpio 5 0>;"), "", "link", ""),
    "R-Car E3": (transmitter("renesas,r8a77990-lvds"), f"T5 {INPUTS}", "", f"T5 {INPUTS}"),
    "a split by the LDB": (ONE_PORT + transmitter("fsl,imx6q-ldb", "fsl,dual-channel;"),
                           "", "", ""),
    "24-bit SPWG": (
        transmitter("fsl,imx6q-ldb", 'fsl,data-mapping = "spwg"; fsl,data-width = <24>;'),
        "link", "", ""),
    "two lanes": (EDP + "&out0 { data-lanes = <0 1>; };", "link", "", "link"),
    "slow lanes": (EDP + "&out0 { link-frequencies = /bits/ 64 <1620000000 2700000000>; };",
                   "link", "", "link"),
}
