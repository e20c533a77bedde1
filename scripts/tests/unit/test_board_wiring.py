# SPDX-License-Identifier: GPL-2.0-only
"""Buses, shared pins, LED drivers and suppliers. The T-numbers are B173HW02's."""

from tests.support.boards import (EDP, NO_LIGHT, ONE_PORT, PWM_BACKLIGHT, SN65, BoardCase, enable,
                                  light, transmitter)
from tests.unit.test_board_evidence import DIMMER, LDO

GPIO_BUS = '&i2c { compatible = "i2c-gpio"; %s };'
MUX = """/ { root: i2c@1 { clock-frequency = <%d>; };
    i2c-mux { compatible = "i2c-mux-pinctrl"; i2c-parent = <&root>; i2c@0 { %s }; }; };"""
SWITCH = """/ { i2c@1 { clock-frequency = <%d>;
    switch@70 { compatible = "nxp,pca9546"; reg = <0x70>; %s i2c@0 { reg = <0>; %s }; }; }; };"""
MOVED = "/delete-node/ &tx;"
BRIDGE = """bridge { compatible = "ti,sn65dsi84";
    port@2 { reg = <2>; out0: endpoint { remote-endpoint = <&in0>; }; };
    port@3 { reg = <3>; out1: endpoint { remote-endpoint = <&in1>; }; }; };"""
RADIO = """/ { radio { compatible = "regulator-fixed"; gpio = <&gpio %d 0>;
    regulator-always-on; }; };"""
RCAR = '&pwm { compatible = "renesas,pwm-rcar"; };'


def hz(speed):
    return f"&i2c {{ clock-frequency = <{speed}>; }};"


# The change; whether T2 is not kept; whether it is not known; words of the answer
BUSES = (
    (SN65 + hz(10_000), "T2", "", "takes 98 ms to start with its I2C at 10 kHz"),
    (SN65 + hz(500), "T2", "", "at 0.5 kHz"),
    (SN65 + hz(40_000), "", "T2", "takes 45 ms"),
    (SN65 + hz(60_000), "", "", "15 kept"),
    (SN65 + hz(0), "", "T2", "does not give the speed of /i2c"),
    (transmitter("toshiba,tc358775") + hz(1_000_000), "T2", "", "takes 75 ms"),
    (SN65 + GPIO_BUS % "", "", "", "15 kept"),
    (SN65 + GPIO_BUS % "i2c-gpio,delay-us = <25>;", "T2", "", "at 20 kHz"),
    (SN65 + GPIO_BUS % "i2c-gpio,scl-output-only;", "T2", "", "at 10 kHz"),
    (MOVED + MUX % (10_000, BRIDGE), "T2", "", "run /i2c@1 at 400 kHz"),
    (MOVED + SWITCH % (10_000, "", BRIDGE), "T2", "", "run /i2c@1 at 400 kHz"),
    (MOVED + SWITCH % (100_000, "", BRIDGE), "", "", "15 kept"),
    (MOVED + SWITCH % (100_000, "i2c-mux-idle-disconnect;", BRIDGE), "", "T2", "the speed"),
    (SN65 + """/ { core: core { compatible = "regulator-fixed"; gpio = <&gpio 9 0>;
     startup-delay-us = <30000>; }; }; &tx { vcc-supply = <&core>; };""", "", "T2", "take 30 ms"),
)

# The change; the limits that are not kept; whether the panel is refused; words of the answer
RIVALS = (
    (enable("LCD_PWR") + RADIO % 3, "T2 T5 T7 no", True,
     "/panel (enable-gpios) shares GPIO 3 of /gpio with /radio (gpio)"),
    (enable() + RADIO % 3, "", True, "Both /panel (enable-gpios) and /radio (gpio)"),
    (RADIO % 0, "T2 T5", False, "/radio is always on, and holds /regulator-lcd on"),
    ("/ { touch { gpio-reset = <&gpio 0 1>; }; };", "T2 T5 T7 no", False, "/touch (gpio-reset)"),
    ("&panel { enable-gpios = <&gpio 0 0>; };", "", True, "and /regulator-lcd (gpio) ask"),
    ("&gpio { hog { gpio-hog; gpios = <2 0>; }; };", "T10 T3 T4 T9 no", True, "/gpio/hog"),
    ("/ { led { gpios = <&gpio 1 0>; }; };", "", False, "with /led (gpios)"),
    ("/ { fan { pwms = <&pwm 0 50 0>; }; };", "PWM PWM T10 T11 T3 T4 T8 T9 no", True,
     "shares the PWM of /pwm with /fan (pwms)"),
    (SN65 + "&tx { enable-gpios = <&gpio 9 0>; };" + RADIO % 9, "", True, "/radio (gpio)"),
    (EDP + "&panel { hpd-gpios = <&gpio 9 0>; }; &tx { hpd-gpios = <&gpio 9 0>; };", "", True,
     "/i2c/bridge (hpd-gpios)"),
    (DIMMER + "/ { lcd { backlight = <&bl>; }; };", "", False, "/lcd can switch the backlight"),
    (DIMMER + "&bl { pwms = <&pwm 0 1000000>; };", "", True,
     "The backlight /backlight cannot probe: pwms has 2 cells after the phandle, but #pwm-cells"),
    ("&vdd { gpio = <&gpio 0>; };", "", True, "The regulator /regulator-lcd cannot probe"),
    ("&panel { backlight-enable-gpios = <&pwm 2 0>; };", "", True, "has no #gpio-cells"),
    ("&pwm { #pwm-cells = <2>; }; &panel { pwms = <&pwm 0 1000000 1>; };", "", False,
     "ignores the last 1 of the cells of pwms"),
)

CHIP = '/ { chip: chip { compatible = "%s"; part: backlight { %s }; }; };'
BOOSTS = (
    light('compatible = "ti,lp8556"; power-supply = <&vled>;'),
    light('compatible = "qcom,pm8150l-wled";'),
    light('compatible = "acme,glow"; acme,ovp-microvolt = <30000000>;'),
    CHIP % ("ti,lm36922", "") + light('compatible = "led-backlight"; leds = <&part>;'),
    CHIP % ("ti,tps65217", "") + NO_LIGHT + "&panel { backlight = <&part>; };",
    CHIP % ("ti,lp8860", "") + "&panel { backlight-supply = <&part>; };",
    CHIP % ("mps,mp3309c", "") + NO_LIGHT,
)
K3_PAD = """/ { compatible = "ti,am625"; pads: pads { pinctrl-single,pins = <0x10 %d>; }; };
&panel { pinctrl-0 = <&pads>; };"""

# The change, and words of a note that it brings without making anything wrong
NOTES = (
    ("/ { hdmi { ddc-i2c-bus = <&i2c>; }; }; &panel { ddc-i2c-bus = <&i2c>; };",
     "The DDC bus also serves /hdmi"),
    ("&i2c { rom { reg = <0x50>; }; }; &panel { ddc-i2c-bus = <&i2c>; };", "serves /i2c/rom"),
    (CHIP % ("ti,lp8556", ""), "/chip is a boost driver"),
    (RCAR, "The PWM cannot be read back"),
    (DIMMER + '&pwm { compatible = "nvidia,tegra20-pwm"; }; &vdd { regulator-boot-on; };',
     "pwm-backlight stops the PWM as it probes"),
    (light('compatible = "zii,rave-sp-backlight";'), "registers as lit"),
    (K3_PAD % 0x10007, "PIN_OUTPUT"),
    (LDO + '&{/pmic} { compatible = "qcom,pm8150-rpmh-regulators"; };',
     "until it has been switched"),
)


class Wiring(BoardCase):
    def test_a_transmitters_time_follows_its_bus(self):
        for change, broken, unknown, words in BUSES:
            with self.subTest(change):
                result = self.check(change)
                self.assertEqual((result.limits("NOT KEPT"), result.limits("not known")),
                                 (broken, unknown))
                self.assertIn(words, result.text)
        self.assertIn("i2c-khz=10\n", self.check(MOVED + MUX % (10_000, BRIDGE), "--wiring").out)

    def test_other_users_and_miscounted_cells(self):
        for change, broken, is_refused, words in RIVALS:
            with self.subTest(words):
                result = self.check(change)
                self.assertEqual((result.limits("NOT KEPT"), "would refuse" in result.out),
                                 (broken, is_refused))
                self.assertIn(words, result.text)
                self.assertNotIn("every limit is kept", result.text)

    def test_hpd_may_be_an_interrupt_too(self):
        result = self.check(EDP + """&gpio { #interrupt-cells = <2>; };
            &panel { hpd-gpios = <&gpio 9 0>; }; &tx { interrupts-extended = <&gpio 9 3>; };""")
        self.assertRegex(result.text, r"^Safe to try.*also used by /i2c/bridge")

    def test_a_boost_driver_is_a_danger(self):
        for change in BOOSTS:
            with self.subTest(change):
                result = self.check(change)
                self.assertRegex(result.out, "^Do not plug it in: the board has a boost driver")
                self.assertEqual((result.status, result.limits("NOT KEPT")), (1, "VLED"))
        lamp = self.check(ONE_PORT + BOOSTS[0], "--panel", "b154ew01")
        self.assertIn("needs an inverter", lamp.section("could damage"))

    def test_leds_on_a_pwm_are_no_boost_driver(self):
        result = self.check(CHIP % ("pwm-leds", "pwms = <&pwm 0 1000000 0>;") +
                            light('compatible = "led-backlight"; leds = <&part>;'))
        self.assertEqual(result.status, 0)
        self.assertIn("led-backlight cannot be read back", result.text)

    def test_a_pwm_that_never_rests_needs_to_be_the_panels_own(self):
        result = self.check(DIMMER + RCAR)
        self.assertEqual(result.limits("NOT KEPT"), "T10 T11 T8 T9 no")
        self.assertIn("The PWM reaches the panel while", result.section("could damage"))
        self.assertIn("pwm=rcar", self.check(DIMMER + RCAR, "--wiring").out)
        alone = DIMMER + RCAR + """&panel { /delete-property/ backlight-supply;
            /delete-property/ backlight-enable-gpios; };"""
        self.assertEqual(self.check(alone).limits("NOT KEPT"), "T3 T4 no")
        self.assertNotIn("no", self.check(PWM_BACKLIGHT + RCAR).limits("NOT KEPT"))
        samsung = self.check(DIMMER + '&pwm { compatible = "samsung,exynos4210-pwm"; };')
        self.assertEqual(samsung.limits("not known"), "T10 T11 T8 T9 no")
        inverted = self.check(RCAR + "&panel { pwms = <&pwm 0 1000000 1>; };")
        self.assertIn("inverted polarity", inverted.section("would refuse"))

    def test_an_inverted_pwm_that_idles_low_may_drive_an_unpowered_panel(self):
        imx = '&pwm { compatible = "fsl,imx27-pwm"; };'
        inverted = "&panel { pwms = <&pwm 0 1000000 1>; };"
        self.assertEqual([self.check(change).limits("not known")
                          for change in (imx, inverted, imx + inverted)], ["", "", "no"])

    def test_notes(self):
        plain = self.check(K3_PAD % 0x50007).text
        for change, words in NOTES:
            with self.subTest(words):
                result = self.check(change)
                self.assertIn(words, result.section("other notes"))
                self.assertEqual(result.status, 0)
                self.assertNotIn(words, plain)
