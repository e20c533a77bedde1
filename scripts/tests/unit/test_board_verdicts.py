# SPDX-License-Identifier: GPL-2.0-only
"""check-board's limits, hazards and probe errors, before and after the fragment that it writes.

The T-numbers are B173HW02's, or B156ZAN03.4's on eDP.
"""

import subprocess

from tests.support.boards import (BOARD, COMPLETE_PATH, ONE_PORT, PWM_BACKLIGHT, SINGLE, SN65,
                                  TOUCH, BoardCase, Result, backlight, enable, transmitter, volts)
from tests.support.wirings import ALWAYS_ON, NO_SWITCH, WIRINGS, i2c_speed

# Each row: the change, the finding's id, and its subject or values
PROBE_ERRORS = (
    (volts("vdd", 5000), "supply-out-of-range", {"property": "power-supply"}),
    ("&panel { pwms = <&pwm 0 10000 0>; };", "pwm-frequency-out-of-range",
     {"frequency_hz": 100000}),
    ("&panel { pwms = <&pwm 0 0 0>; };", "pwm-period-zero", {}),
    ("&panel { pwms = <&pwm 0 1000000>; };", "specifier-cells", {"property": "pwms"}),
    ("&panel { rotation = <45>; };", "property-not-allowed", {"property": "rotation"}),
    ("&panel { no-hpd; };", "property-not-allowed", {"property": "no-hpd"}),
    ("&panel { /delete-property/ pwms; };", "property-not-allowed",
     {"property": "backlight-supply"}),
    ("&panel { enable-gpios = <&gpio 2 1>; };", "enable-gpio-used-twice", {}),
    ("&even { /delete-property/ dual-lvds-even-pixels; };", "dual-link-port-invalid", {"port": 1}),
    (ONE_PORT, "dual-link-port-invalid", {"port": 1}),
    ('&panel { compatible = "auo,b154ew01"; };', "port-not-allowed", {"port": 1}),
    (SN65 + "&panel { auo,prepare-after-transmitter; };", "property-not-allowed",
     {"property": "auo,prepare-after-transmitter"}),
    ('&pwm { status = "disabled"; };', "node-disabled", {"subject": "/pwm"}),
)
# Each row: the change, the finding's id, and its subject
HAZARDS = (
    (volts("vdd", 5000) + ALWAYS_ON, "vdd-out-of-range", "/regulator-lcd"),
    (volts("vdd", 5000), "vdd-out-of-range", "/regulator-lcd"),
    (PWM_BACKLIGHT + volts("vled", 24000), "vled-out-of-range", "/regulator-led"),
    (transmitter("lvds-encoder"), "video-without-vdd", "/i2c/bridge"),
    (transmitter("ti,sn65dsi86"), "link-type-mismatch", "/i2c/bridge"),
    ('&panel { compatible = "auo,b173hw02", "panel-lvds"; };', "fallback-compatible", "/panel"),
)
OTHER_PANEL = """&panel {
    compatible = "acme,glass", "panel-lvds";
    data-mapping = "vesa-24";
    panel-timing { clock-frequency = <65000000>; };
};"""


class Limits(BoardCase):
    def check_and_fix(self, change, *argv):
        """Return the result for the tree, and for the tree with the generated fragment."""
        self.fragment = self.directory / "fix.dtsi"
        before = self.check(change, "-o", self.fragment, *argv)
        source = subprocess.check_output(
            ["cpp", "-undef", "-P", "-x", "assembler-with-cpp", "-"],
            input=BOARD + change + "\n" + self.fragment.read_text(), text=True)
        return before, Result(self.save(source))

    def test_each_wiring_before_and_after_its_fragment(self):
        for name, (change, violated, unverified, still_violated) in WIRINGS.items():
            with self.subTest(name):
                before, after = self.check_and_fix(change)
                self.assertEqual(before.limit_names("failed"), violated)
                self.assertEqual(before.limit_names("unknown"), unverified)
                self.assertEqual(after.limit_names("failed"), still_violated)
                self.assertEqual(before.status, 1 if violated else 0)
                self.assertEqual(after.status, 1 if still_violated else 0)
                self.assertEqual(before.after[0].verdict.value, after.verdict)

    def test_an_ideal_board_has_no_probe_error_or_hazard(self):
        self.assertEqual(self.check().ids("failed"), set())

    def test_probe_errors(self):
        for change, identifier, filters in PROBE_ERRORS:
            with self.subTest(change):
                result = self.check(change)
                result.find(identifier, status="failed", category="probe", **filters)
                self.assertEqual(result.status, 1)

    def test_hazards(self):
        for change, identifier, subject in HAZARDS:
            with self.subTest(change):
                result = self.check(change)
                result.find(identifier, category="hazard", subject=subject)
                self.assertEqual((result.verdict, result.status), ("do-not-plug-it-in", 1))

    def test_an_unsuitable_transmitter_is_reported_before_a_load_switch_is_suggested(self):
        no_voltage = "&vdd { /delete-property/ regulator-max-microvolt; };"
        for change, verdict in ((NO_SWITCH, "mend-this"), (NO_SWITCH + no_voltage, "measure-first"),
                                ("", "do-not-plug-it-in")):
            with self.subTest(verdict):
                result = self.check(transmitter("renesas,r8a77990-lvds") + change)
                finding = result.find("transmitter-unsuitable", subject="/i2c/bridge")
                self.assertEqual(result.verdict, verdict)
                self.assertIn(finding.message, result.headline)
                self.assertEqual(result.find(limit="T5").id, "transmitter-stops-late")

    def test_an_encoder_that_a_gpio_would_fix_is_not_unsuitable(self):
        self.assertNotIn("transmitter-unsuitable", self.check(transmitter("lvds-encoder")).ids())

    def test_the_inverter_supply_must_be_7_5_to_21_volts(self):
        smbus = backlight('compatible = "maxim,max8759"; power-supply = <&vled>;')
        for change, mv, identifier, verdict in (
                ("", 7500, None, "go-ahead"), ("", 21000, None, "go-ahead"),
                ("", 7499, "inverter-supply-low", "safe-to-try"),
                ("", 21001, "inverter-supply-high", "measure-first"),
                (smbus, 12000, None, "go-ahead"),
                (smbus, 3300, "inverter-supply-low", "mend-this"),
                (smbus, 24000, "inverter-supply-high", "do-not-plug-it-in")):
            with self.subTest(mv=mv, smbus=bool(change)):
                result = self.check(SINGLE + COMPLETE_PATH.replace("990500", "482300") + change +
                                    volts("vled", mv))
                self.assertEqual(result.ids(requirement="inverter-supply"), {identifier} - {None})
                self.assertEqual(result.verdict, verdict)

    def test_a_single_link_panel_on_a_dual_link_board_keeps_one_channel(self):
        before, after = self.check_and_fix(OTHER_PANEL + "&vdd { regulator-boot-on; };",
                                           "--panel", "B154EW01")
        self.assertLessEqual({"lvds-extra-channel", "panel-timing-ignored"}, before.ids())
        self.assertEqual((before.status, after.status, after.limit_names("unknown")), (1, 0, ""))
        self.assertNotIn("panel-timing-ignored", after.ids())

    def test_a_single_port_is_moved_out_of_the_ports_node(self):
        wrapped = ONE_PORT + """/delete-node/ &odd;
            &panel { ports { port { in: endpoint { remote-endpoint = <&out0>; }; }; }; };
            &out0 { remote-endpoint = <&in>; };"""
        _, after = self.check_and_fix(wrapped, "--panel", "b154ew01")
        self.assertIn("/delete-node/ ports;", self.fragment.read_text())
        self.assertEqual((after.status, after.limit_names("unknown")), (0, ""))

    def test_only_an_out_of_range_panel_timing_is_ignored(self):
        timing = """&panel { panel-timing { clock-frequency = <%d>; hactive = <1920>;
            hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>; vactive = <1080>;
            vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""
        self.assertNotIn("panel-timing-ignored", self.check(timing % 148500000).ids())
        message = self.check(timing % 74250000).find("panel-timing-ignored").message
        self.assertRegex(message, "74250.*100000.*170000")

    def test_no_fragment_is_written_for_a_missing_channel(self):
        result = self.check(ONE_PORT, "-o", self.directory / "fix.dtsi")
        result.find("link-unsuitable", subject="/panel")
        self.assertFalse((self.directory / "fix.dtsi").exists())

    def test_text_from_the_tree_is_escaped_in_the_output_and_the_fragment(self):
        name = r'&tx { compatible = "x */ evil; /* \x1b[2J"; };' + enable(r"*/ /* \x1b")
        before, after = self.check_and_fix(name + PWM_BACKLIGHT + ONE_PORT, "--panel", "b150xg02")
        self.assertNotIn("\x1b", before.out)
        self.assertEqual(after.status, 0)

    def test_wiring_prints_the_parameters_of_the_simulated_board(self):
        result = self.check(PWM_BACKLIGHT + TOUCH + SN65 + i2c_speed(400), "--wiring")
        self.assertEqual((result.status, result.err), (0, ""))
        self.assertEqual(set(result.out.removesuffix("\n").split("+")), set(
            "panel=b173hw02 vdd=shared vdd-mv=3300 light=pwm-backlight vled=switched vled-mv=12000 "
            "led-en=1 pwm=plain period-ns=1000000 least-ppm=50000 ddc=none channels=2 "
            "bridge=sn65dsi84 i2c-khz=400".split()))
        self.assertIn("/panel", self.check(transmitter("acme,serdes"), "--wiring").err)
