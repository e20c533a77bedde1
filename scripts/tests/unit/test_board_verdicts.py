# SPDX-License-Identifier: GPL-2.0-only
"""check-board's verdicts and fragments. The T-numbers are B173HW02's, or B156ZAN03.4's on eDP."""

import re
import subprocess

from tests.support.boards import (BOARD, EDP, ONE_PORT, PWM_BACKLIGHT, SN65, TOUCH,
                                  BoardCase, Result, enable, transmitter, volts)
from tests.support.wirings import ALWAYS_ON, FAST_I2C, WIRINGS

# The change, and words of the message
REFUSED = (
    (volts("vdd", 5000), "power-supply is 5 V, allowed 3 to 3.6 V"),
    ("&panel { pwms = <&pwm 0 10000 0>; };", "100000 Hz, allowed 100 to 20000 Hz"),
    ("&panel { pwms = <&pwm 0 0 0>; };", "must not be 0"),
    ("&panel { pwms = <&pwm 0 1000000>; };", "2 cells after the phandle, but #pwm-cells is 3"),
    ("&panel { rotation = <45>; };", "it is 45, allowed 0, 90, 180 or 270"),
    ("&panel { no-hpd; };", "no-hpd is not allowed"),
    ("&panel { /delete-property/ pwms; };", "backlight-supply is not allowed"),
    ("&panel { enable-gpios = <&gpio 2 1>; };", "the backlight takes too"),
    ("&even { /delete-property/ dual-lvds-even-pixels; };", "port@1 with an endpoint and dual"),
    (ONE_PORT, "needs port@1"),
    ('&panel { compatible = "auo,b154ew01"; };', "port@1 is not allowed"),
    (SN65 + "&panel { auo,prepare-after-transmitter; };", "before VDD"),
    ('&pwm { status = "disabled"; };', "/pwm is disabled"),
)
HAZARDS = (
    (volts("vdd", 5000) + ALWAYS_ON, "VDD is 5 V, allowed 3 to 3.6 V. The rail comes on before"),
    (volts("vdd", 5000), "This driver refuses it"),
    (PWM_BACKLIGHT + volts("vled", 24000), "VLED is 24 V, allowed 7 to 21 V. /backlight switches"),
    (transmitter("lvds-encoder"), "while it has no power"),
    (transmitter("ti,sn65dsi86"), "not the panel's kind"),
    ('&panel { compatible = "auo,b173hw02", "panel-lvds"; };', "also names panel-lvds"),
)
OTHER_PANEL = """&panel {
    compatible = "acme,glass", "panel-lvds";
    data-mapping = "vesa-24";
    panel-timing { clock-frequency = <65000000>; };
};"""


class Verdicts(BoardCase):
    def fix(self, change, *argv):
        fragment = self.directory / "fix.dtsi"
        before = self.check(change, "-o", fragment, *argv)
        source = subprocess.check_output(
            ["cpp", "-undef", "-P", "-x", "assembler-with-cpp", "-"],
            input=BOARD + change + "\n" + fragment.read_text(), text=True)
        return before, Result(self.save(source))

    def test_each_wiring_before_and_after_its_fragment(self):
        for name, (change, broken, unknown, left) in WIRINGS.items():
            with self.subTest(name):
                before, after = self.fix(change)
                self.assertEqual((before.limits("NOT KEPT"), before.limits("not known"),
                                  after.limits("NOT KEPT")), (broken, unknown, left))
                self.assertEqual((before.status, after.status), (bool(broken), bool(left)))
                fixes = re.findall(r"(?:cure|next): (.*)", before.out, re.IGNORECASE)
                self.assertEqual(len(fixes), len(set(fixes)))
                fragment = (self.directory / "fix.dtsi").read_text()
                self.assertEqual("cannot cure" in fragment, bool(left))

    def test_refusals_and_hazards(self):
        for title, rows in (("would refuse", REFUSED), ("could damage", HAZARDS)):
            self.assertNotIn(title, self.check().out)
            for change, words in rows:
                with self.subTest(words):
                    result = self.check(change)
                    self.assertIn(words, result.section(title))
                    self.assertEqual(result.status, 1)

    def test_a_trial_on_two_channels_leaves_one(self):
        before, after = self.fix(OTHER_PANEL + "&vdd { regulator-boot-on; };",
                                  "--panel", "B154EW01")
        self.assertIn("B154EW01 at /panel, in place of acme,glass", before.out)
        self.assertIn("ignores panel-timing", before.out)
        self.assertEqual((before.status, after.status, after.limits("not known")), (1, 0, ""))
        self.assertNotIn("panel-timing", after.out)

    def test_a_lone_port_leaves_its_wrapper(self):
        wrapped = ONE_PORT + """/delete-node/ &odd;
            &panel { ports { port { in: endpoint { remote-endpoint = <&out0>; }; }; }; };
            &out0 { remote-endpoint = <&in>; };"""
        _, after = self.fix(wrapped, "--panel", "b154ew01")
        self.assertIn("/delete-node/ ports;", (self.directory / "fix.dtsi").read_text())
        self.assertEqual((after.status, after.limits("not known")), (0, ""))

    def test_a_fitting_timing_stays(self):
        timing = """&panel { panel-timing { clock-frequency = <%d>; hactive = <1920>;
            hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>; vactive = <1080>;
            vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""
        self.assertNotIn("panel-timing", self.check(timing % 148500000).out)
        self.assertIn("is 74250, allowed 100000 to 170000",
                      self.check(timing % 74250000).section("other notes"))

    def test_no_fragment_fixes_a_missing_channel(self):
        result = self.check(ONE_PORT, "-o", self.directory / "fix.dtsi")
        self.assertIn("no second LVDS channel", result.out)
        self.assertFalse((self.directory / "fix.dtsi").exists())

    def test_a_trees_text_stays_text(self):
        name = r'&tx { compatible = "x */ evil; /* \x1b[2J"; };' + enable(r"*/ /* \x1b")
        before, after = self.fix(name + PWM_BACKLIGHT + ONE_PORT, "--panel", "b150xg02")
        self.assertNotIn("\x1b", before.out)
        self.assertEqual(after.status, 0)

    def test_the_wiring_in_the_simulated_boards_words(self):
        result = self.check(PWM_BACKLIGHT + TOUCH + SN65 + FAST_I2C,
                            "--wiring")
        self.assertEqual((result.status, result.err), (0, ""))
        self.assertEqual(set(result.out.removesuffix("\n").split("+")), set(
            "panel=b173hw02 vdd=shared vdd-mv=3300 light=pwm-backlight vled=switched vled-mv=12000 "
            "led-en=1 pwm=plain period-ns=1000000 least-ppm=50000 ddc=none channels=2 "
            "bridge=sn65dsi84 i2c-khz=400".split()))
        self.assertIn("no model", self.check(transmitter("acme,serdes"), "--wiring").err)
