# SPDX-License-Identifier: GPL-2.0-only
"""check-board's verdict, and the layout of its text and JSON. The T-numbers are B173HW02's."""

import json
import re
import subprocess
from pathlib import Path

from auo_panel import board

from tests.support.boards import (BOARD, COMPLETE_PATH, CONTROLLER, EDP, PWM_BACKLIGHT, TOUCH,
                                  BoardCase, Result, transmitter, volts)
from tests.support.wirings import WIRINGS

NO_VOLTAGE = "&vdd { /delete-property/ regulator-max-microvolt; };"
HOGS = """&gpio { to-tv { gpio-hog; gpios = <12 0>; output-high; };
    to-lvds { gpio-hog; gpios = <12 0>; output-low; status = "disabled"; }; };"""
SECOND_PANEL = """/ { five: five { compatible = "regulator-fixed";
    regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; };
    second { compatible = "auo,b154ew01"; power-supply = <&five>; }; };"""

# Each row: the change, the opening words, the finding whose fix comes next, and the exit status
VERDICTS = (
    (COMPLETE_PATH, "Go ahead", None, 0),
    (CONTROLLER, "Safe to try", None, 0),
    (COMPLETE_PATH + HOGS, "Safe to try", {"identifier": "gpio-hog-alternative"}, 0),
    (COMPLETE_PATH.replace("990500", "700000"), "Mend this", {"requirement": "pixel-clock"}, 1),
    (volts("vdd", 5000) + TOUCH, "Do not plug it in", {"identifier": "vdd-out-of-range"}, 1),
    (NO_VOLTAGE + transmitter("lvds-encoder"), "Do not plug it in",
     {"identifier": "video-without-vdd"}, 1),
    (NO_VOLTAGE, "Measure first", None, 0),
    (NO_VOLTAGE + TOUCH, "Measure first", None, 1),
    ("&vdd { regulator-boot-on; };", "Measure first", {"identifier": "vdd-boot-on"}, 0),
    (TOUCH, "Mend this", {"identifier": "vdd-shared"}, 1),
    ('&pwm { status = "disabled"; };', "Mend this", None, 1),
    (EDP + transmitter("rockchip,rk3399-edp", 'status = "disabled";'), "Mend this",
     {"identifier": "transmitter-unsuitable"}, 1),
)


class Text(BoardCase):
    def test_the_verdict_and_the_next_step_come_first(self):
        for change, words, filters, status in VERDICTS:
            with self.subTest(change):
                result = self.check(change)
                self.assertEqual((result.out.partition(":")[0], result.status), (words, status))
                self.assertEqual(result.verdict, words.lower().replace(" ", "-"))
                self.assertEqual(result.headline.count("Next: "), 1)
                if filters:
                    self.assertIn(result.find(**filters).fix, result.headline)

    def test_a_good_verdict_asks_for_confirmation_by_check_display(self):
        for change in (COMPLETE_PATH, CONTROLLER):
            self.assertIn("auo-panel check-display", self.check(change).headline)

    def test_a_fix_is_listed_before_the_steps_for_plugging_in(self):
        plug_in = self.check(COMPLETE_PATH).evaluation.assessments[0].summary.next_step
        result = self.check(COMPLETE_PATH + HOGS)
        self.assertTrue(result.headline.lower().endswith(
            f"{result.find('gpio-hog-alternative').fix}. {plug_in}.".lower()), result.headline)

    def test_an_unknown_property_is_named_instead_of_a_voltage_that_the_tree_specifies(self):
        result = self.check('&panel { splash-file = "logo.bmp"; };')
        self.assertEqual(result.verdict, "measure-first")
        self.assertIn("splash-file", result.headline)
        self.assertNotIn("VDD", result.headline)

    def test_limits_that_are_met_are_listed_only_with_verbose(self):
        self.assertNotIn("T3,", self.check(TOUCH).out)
        verbose = self.check(TOUCH, "--verbose").out
        self.assertIn("T3,", verbose)
        self.assertEqual(re.findall(r"^  NOT KEPT +(\w+)", verbose, re.MULTILINE),
                         ["T2", "T5", "T7"])

    def test_each_fix_is_printed_once(self):
        result = self.check(PWM_BACKLIGHT + TOUCH + volts("vdd", 5000))
        fixes = {finding.fix for finding in result.select(status="failed", category="limit")}
        self.assertEqual(len(fixes), 5)
        for fix in fixes:
            self.assertEqual(result.text.count(fix), 1, fix)


class Json(BoardCase):
    def check_json(self, change, *argv):
        result = self.check(change, "--json", *argv)
        return result.status, json.loads(result.out)

    def test_a_violation_has_its_limit_and_range(self):
        status, output = self.check_json(TOUCH)
        self.assertEqual((status, output["command"], output["verdict"], output["output"]),
                         (1, "check-board", "mend-this", None))
        [t2] = [finding for finding in output["findings"] if finding["values"].get("limit") == "T2"]
        self.assertEqual((t2["id"], t2["status"]), ("vdd-shared", "failed"))
        self.assertEqual(t2["values"], {"panel": "/panel", "category": "limit", "limit": "T2",
                                        "minimum_ms": 0, "maximum_ms": 50})

    def test_every_finding_has_an_id_and_a_subject(self):
        for name, (change, *_) in WIRINGS.items():
            with self.subTest(name):
                for finding in self.check_json(change)[1]["findings"]:
                    self.assertRegex(finding["id"], r"^[a-z0-9]+(-[a-z0-9]+)+$")
                    self.assertRegex(finding["subject"], "^/")

    def test_the_manual_lists_every_id(self):
        package = Path(board.__file__).parent
        source = "".join(path.read_text() for path in package.rglob("*.py"))
        identifiers = set(re.findall(
            r'\b(?:failed|unverified|note|report|Finding)\(\s*"([a-z0-9-]+)",', source))
        manual = "".join((package.parents[2] / "Documentation" / page).read_text()
                         for page in ("reference/check-board.md", "how-to/overlays.md"))
        self.assertGreater(len(identifiers), 100)
        self.assertEqual({name for name in identifiers if f"`{name}`" not in manual}, set())

    def test_the_worst_of_several_panels_gives_the_verdict(self):
        _, output = self.check_json(COMPLETE_PATH + SECOND_PANEL)
        self.assertEqual(output["verdict"], "do-not-plug-it-in")
        self.assertEqual({panel["node"]: panel["verdict"] for panel in output["panels"]},
                         {"/panel": "go-ahead", "/second": "do-not-plug-it-in"})

    def test_the_generated_file_has_a_verdict_of_its_own(self):
        path = self.directory / "fix.dtb"
        status, output = self.check_json(COMPLETE_PATH + PWM_BACKLIGHT, "-o", path)
        self.assertEqual((status, output["verdict"]), (1, "mend-this"))
        self.assertEqual((output["output"]["file"], output["output"]["form"]), (str(path), "tree"))
        self.assertEqual(output["output"]["panels"][0]["verdict"], "go-ahead")
        self.assertEqual(Result(path).verdict, "go-ahead")

    def test_an_error_is_one_object_too(self):
        for change, argv, identifier in (("", ["--disable", "pwm"], "bad-option"),
                                         ("", ["--wiring"], "bad-option"),
                                         ('&panel { status = "disabled"; };', [], "no-panel")):
            with self.subTest(identifier):
                status, output = self.check_json(change, *argv)
                self.assertEqual((status, output["verdict"], output["findings"][0]["id"]),
                                 (2, "error", identifier))


class MergedOverlay(BoardCase):
    """surveys/board_vendors.py checks the same for each vendor overlay in the kernel's tree."""

    def test_findings_are_the_same_whether_an_overlay_is_merged_or_given(self):
        source = BOARD + COMPLETE_PATH + HOGS + '&panel { compatible = "acme,glass"; };'
        base = self.save(self.compiled(source, "-@"), "board.dtb")
        overlay, merged = self.directory / "panel.dtbo", self.directory / "merged.dtb"
        [predicted] = Result(base, "--panel", "b173hw02", "-o", overlay).after
        subprocess.run(["fdtoverlay", "-i", base, "-o", merged, overlay], check=True)

        given = Result(base, "--overlay", overlay)
        self.assertEqual(given.findings, Result(merged).findings)
        self.assertEqual((given.verdict, predicted.verdict.value), ("safe-to-try", "safe-to-try"))
