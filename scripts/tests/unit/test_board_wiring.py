# SPDX-License-Identifier: GPL-2.0-only
"""I2C buses, shared pins, LED drivers and PWM controllers. The T-numbers are B173HW02's."""

from tests.support.board_parts import PMIC_VDD, PWM_ONLY_BACKLIGHT
from tests.support.boards import (EDP, NO_BACKLIGHT, ONE_PORT, PWM_BACKLIGHT, SN65, BoardCase,
                                  backlight, enable, transmitter)

GPIO_BUS = '&i2c { compatible = "i2c-gpio"; %s };'
MUX = """/ { root: i2c@1 { clock-frequency = <%d>; };
    i2c-mux { compatible = "i2c-mux-pinctrl"; i2c-parent = <&root>; i2c@0 { %s }; }; };"""
SWITCH = """/ { i2c@1 { clock-frequency = <%d>;
    switch@70 { compatible = "nxp,pca9546"; reg = <0x70>; %s i2c@0 { reg = <0>; %s }; }; }; };"""
NO_BRIDGE = "/delete-node/ &tx;"
BRIDGE = """bridge { compatible = "ti,sn65dsi84";
    port@2 { reg = <2>; out0: endpoint { remote-endpoint = <&in0>; }; };
    port@3 { reg = <3>; out1: endpoint { remote-endpoint = <&in1>; }; }; };"""
RADIO = """/ { radio { compatible = "regulator-fixed"; gpio = <&gpio %d 0>;
    regulator-always-on; }; };"""
RCAR = '&pwm { compatible = "renesas,pwm-rcar"; };'
EXYNOS = '&pwm { compatible = "samsung,exynos4210-pwm"; };'
INVERTED = "&panel { pwms = <&pwm 0 1000000 1>; };"
INPUTS = "input-without-VDD"


def hz(speed):
    return f"&i2c {{ clock-frequency = <{speed}>; }};"


LATE = ("transmitter-starts-late", "failed")
MET = ("limit-met", "ok")
SPEED_UNKNOWN = ("transmitter-i2c-speed-unknown", "unknown")

# Each row: the change, the result for T2, and a figure or a path that the output must contain
BUSES = (
    (SN65 + hz(10_000), LATE, "98 ms"),
    (SN65 + hz(500), LATE, "0.5 kHz"),
    (SN65 + hz(40_000), ("transmitter-starts-late", "unknown"), "45 ms"),
    (SN65 + hz(60_000), MET, ""),
    (SN65 + hz(0), SPEED_UNKNOWN, "/i2c"),
    (transmitter("toshiba,tc358775") + hz(1_000_000), LATE, "75 ms"),
    (SN65 + GPIO_BUS % "", MET, ""),
    (SN65 + GPIO_BUS % "i2c-gpio,delay-us = <25>;", LATE, "20 kHz"),
    (SN65 + GPIO_BUS % "i2c-gpio,scl-output-only;", LATE, "10 kHz"),
    (NO_BRIDGE + MUX % (10_000, BRIDGE), LATE, "/i2c@1 "),
    (NO_BRIDGE + SWITCH % (10_000, "", BRIDGE), LATE, "/i2c@1 "),
    (NO_BRIDGE + SWITCH % (100_000, "", BRIDGE), MET, ""),
    (NO_BRIDGE + SWITCH % (100_000, "i2c-mux-idle-disconnect;", BRIDGE), SPEED_UNKNOWN, ""),
    (SN65 + """/ { core: core { compatible = "regulator-fixed"; gpio = <&gpio 9 0>;
     startup-delay-us = <30000>; }; }; &tx { vcc-supply = <&core>; };""",
     ("transmitter-supply-slow", "unknown"), "30 ms"),
)

# Each row: the change, the limits that are violated, whether a probe fails, and the identifier
# and the subject of a finding
CONFLICTS = (
    (enable("LCD_PWR") + RADIO % 3, f"T2 T5 T7 {INPUTS}", True, "pin-shared", "/radio"),
    (enable() + RADIO % 3, "", True, "pin-conflict", "/radio"),
    (RADIO % 0, "T2 T5", False, "vdd-always-on", None),
    ("/ { touch { gpio-reset = <&gpio 0 1>; }; };", f"T2 T5 T7 {INPUTS}", False, "pin-shared",
     "/touch"),
    ("&panel { enable-gpios = <&gpio 0 0>; };", "", True, "pin-conflict", "/regulator-lcd"),
    ("&gpio { hog { gpio-hog; gpios = <2 0>; }; };", f"T10 T3 T4 T9 {INPUTS}", True,
     "pin-conflict", "/gpio/hog"),
    ("/ { led { gpios = <&gpio 1 0>; }; };", "", False, "pin-shared", "/led"),
    ("/ { fan { pwms = <&pwm 0 50 0>; }; };", f"T10 T11 T3 T4 T8 T9 duty frequency {INPUTS}", True,
     "pin-conflict", "/fan"),
    (SN65 + "&tx { enable-gpios = <&gpio 9 0>; };" + RADIO % 9, "", True, "pin-conflict", "/radio"),
    (EDP + "&panel { hpd-gpios = <&gpio 9 0>; }; &tx { hpd-gpios = <&gpio 9 0>; };", "", True,
     "pin-conflict", "/i2c/bridge"),
    (PWM_ONLY_BACKLIGHT + "/ { lcd { backlight = <&bl>; }; };", "", False, "backlight-shared",
     None),
    (PWM_ONLY_BACKLIGHT + "&bl { pwms = <&pwm 0 1000000>; };", "", True, "specifier-cells",
     "/backlight"),
    ("&vdd { gpio = <&gpio 0>; };", "", True, "specifier-cells", "/regulator-lcd"),
    ("&panel { backlight-enable-gpios = <&pwm 2 0>; };", "", True, "specifier-cells", None),
    ("&pwm { #pwm-cells = <2>; };" + INVERTED, "", False, "specifier-cells", None),
)

CHIP = '/ { chip: chip { compatible = "%s"; part: backlight { %s }; }; };'
BOOST_DRIVERS = (
    backlight('compatible = "ti,lp8556"; power-supply = <&vled>;'),
    backlight('compatible = "qcom,pm8150l-wled";'),
    backlight('compatible = "acme,glow"; acme,ovp-microvolt = <30000000>;'),
    CHIP % ("ti,lm36922", "") + backlight('compatible = "led-backlight"; leds = <&part>;'),
    CHIP % ("ti,tps65217", "") + NO_BACKLIGHT + "&panel { backlight = <&part>; };",
    CHIP % ("ti,lp8860", "") + "&panel { backlight-supply = <&part>; };",
    CHIP % ("mps,mp3309c", "") + NO_BACKLIGHT,
)
K3_PAD = """/ { compatible = "ti,am625"; pads: pads { pinctrl-single,pins = <0x10 %d>; }; };
&panel { pinctrl-names = "default"; pinctrl-0 = <&pads>; };"""

# Each row: a change that is not a fault, and the note that it causes
NOTES = (
    ("/ { hdmi { ddc-i2c-bus = <&i2c>; }; }; &panel { ddc-i2c-bus = <&i2c>; };", "ddc-bus-shared"),
    ("&i2c { rom { reg = <0x50>; }; }; &panel { ddc-i2c-bus = <&i2c>; };", "ddc-bus-shared"),
    (CHIP % ("ti,lp8556", ""), "led-boost-driver-present"),
    (RCAR, "splash-blinks"),
    ('&pwm { compatible = "ti,am3352-ecap"; };', "splash-blinks"),
    (PWM_ONLY_BACKLIGHT + '&pwm { compatible = "nvidia,tegra20-pwm"; };', "splash-blinks"),
    (backlight('compatible = "zii,rave-sp-backlight";'), "backlight-registers-on"),
    (K3_PAD % 0x10007, "gpio-state-unknown"),
    (PMIC_VDD + '&{/pmic} { compatible = "qcom,pm8150-rpmh-regulators"; };',
     "regulator-state-unknown"),
)


class Wiring(BoardCase):
    def test_start_time_depends_on_the_i2c_speed(self):
        for change, expected, text in BUSES:
            with self.subTest(change):
                result = self.check(change)
                t2 = result.find(category="limit", limit="T2")
                self.assertEqual((t2.id, t2.status.value), expected)
                self.assertIn(text, f"{t2.message} {t2.fix}")
        wiring = self.check(NO_BRIDGE + MUX % (10_000, BRIDGE), "--wiring").out
        self.assertIn("i2c-khz=10\n", wiring)

    def test_shared_pins_and_wrong_cell_counts(self):
        for change, violated, probe_fails, identifier, subject in CONFLICTS:
            with self.subTest(change):
                result = self.check(change)
                self.assertEqual(result.limit_names("failed"), violated)
                self.assertEqual(bool(result.select(category="probe")), probe_fails)
                result.find(identifier, subject=subject)
                self.assertNotIn(result.verdict, ("go-ahead", "safe-to-try"))

    def test_too_many_panels_are_refused(self):
        for node in ('panel%d { compatible = "auo,b154ew01"; };', 'lcd%d { compatible = "a,b"; };'):
            result = self.check(f"/ {{ {''.join(node % number for number in range(64))} }};")
            self.assertEqual((result.status, result.error), (2, "too-large"))

    def test_hpd_may_also_be_an_interrupt(self):
        result = self.check(EDP + """&gpio { #interrupt-cells = <2>; };
            &panel { hpd-gpios = <&gpio 9 0>; }; &tx { interrupts-extended = <&gpio 9 3>; };""")
        self.assertEqual(result.verdict, "safe-to-try")
        self.assertIn("/i2c/bridge (interrupts-extended)", result.text)

    def test_regulator_loop_is_refused(self):
        result = self.check("&vdd { vin-supply = <&vled>; }; &vled { vin-supply = <&vdd>; };")
        self.assertEqual((result.status, result.error), (2, "regulator-loop"))

    def test_boost_driver_is_a_hazard(self):
        for change in BOOST_DRIVERS:
            with self.subTest(change):
                result = self.check(change)
                result.find("led-boost-driver", category="hazard")
                self.assertEqual((result.status, result.verdict), (1, "do-not-plug-it-in"))
                self.assertEqual(result.limit_names("failed"), "VLED")
        ccfl = self.check(ONE_PORT + BOOST_DRIVERS[0], "--panel", "b154ew01")
        ccfl.find("led-boost-driver", category="hazard")

    def test_pwm_leds_are_not_a_boost_driver(self):
        result = self.check(CHIP % ("pwm-leds", "pwms = <&pwm 0 1000000 0>;") +
                            backlight('compatible = "led-backlight"; leds = <&part>;'))
        self.assertEqual(result.status, 0)
        result.find("splash-blinks")

    def test_pwm_backlight_cannot_stop_a_pwm_that_lacks_zero_duty(self):
        result = self.check(PWM_ONLY_BACKLIGHT + RCAR)
        self.assertEqual(result.limit_names("failed"), f"T10 T11 T8 T9 {INPUTS}")
        result.find("pwm-without-vdd", category="hazard")
        self.assertIn("pwm=rcar", self.check(PWM_ONLY_BACKLIGHT + RCAR, "--wiring").out)
        no_other_pins = PWM_ONLY_BACKLIGHT + RCAR + """&panel { /delete-property/ backlight-supply;
            /delete-property/ backlight-enable-gpios; };"""
        self.assertEqual(self.check(no_other_pins).limit_names("failed"), f"T3 T4 {INPUTS}")
        self.assertNotIn(INPUTS, self.check(PWM_BACKLIGHT + RCAR).limit_names("failed"))
        samsung = self.check(PWM_ONLY_BACKLIGHT + EXYNOS)
        self.assertEqual(samsung.limit_names("unknown"), f"T10 T11 T8 T9 {INPUTS}")

    def test_inverted_polarity_fails_on_a_pwm_that_cannot_invert(self):
        for compatible in ("renesas,pwm-rcar", "nvidia,tegra20-pwm", "mediatek,mt8183-disp-pwm"):
            result = self.check(f'&pwm {{ compatible = "{compatible}"; }};' + INVERTED)
            result.find("pwm-polarity-unsupported", category="probe")

    def test_inverted_pwm_that_idles_low_may_drive_an_unpowered_panel(self):
        imx = '&pwm { compatible = "fsl,imx27-pwm"; };'
        self.assertEqual([self.check(change).limit_names("unknown")
                          for change in (imx, INVERTED, imx + INVERTED)], ["", "", INPUTS])

    def test_notes(self):
        without = self.check(K3_PAD % 0x50007).ids()
        for change, identifier in NOTES:
            with self.subTest(change):
                result = self.check(change)
                result.find(identifier, status="note")
                self.assertEqual(result.status, 0)
                self.assertNotIn(identifier, without)
