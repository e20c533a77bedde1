# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel report on traces, and the text and the files that it writes."""

import re
import subprocess
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

from tests.support import scope
from tests.support.report_case import ReportCase
from tests.support.report_files import AT_LIMITS, csv, trace, vcd

SCRIPTS = Path(__file__).parents[2]
RELEASED_VCD = SCRIPTS / "tests/data/released.vcd"
EDP = "B156ZAN03.4"


class TraceCase(ReportCase):
    def intervals(self, steps, model="B173HW02"):
        """Return each interval's T-number, time and status, in the order in which they end."""
        found = self.report(trace(steps, model), panel="").select("interval")
        found.sort(key=lambda finding: finding["values"]["at_ms"])
        return [(item["subject"], item["values"]["measured_ms"], item["status"]) for item in found]

    def not_met(self, steps, model="B173HW02"):
        return [name for name, _, status in self.intervals(steps, model) if status != "ok"]


class Intervals(TraceCase):
    def test_a_time_exactly_at_its_limit_passes(self):
        self.assertEqual(self.intervals(AT_LIMITS), [(name, ms, "ok") for name, ms in (
            ("T2", 50), ("T8", 10), ("T9", 10), ("T3", 200), ("T10", 10), ("T11", 10),
            ("T4", 200), ("T5", 50), ("T7", 500))])

    def test_each_violation(self):
        for old, new, names in (
            ("VIDEO+50", "VIDEO+51", ["T2", "T3"]), ("VLED+230", "VLED+231", ["T8"]),
            ("VLED+230", "VLED+245", ["T8"]), ("LED_EN+250", "LED_EN+421", ["T9"]),
            ("PWM-510", "PWM-490", ["T10"]), ("VLED-520", "VLED-519", ["T11"]),
            ("LIGHT-500", "LIGHT-501", ["T4"]), ("VDD-750", "VDD-690", ["T5"]),
            ("VDD+1250", "VDD+1249", ["T7"]),
        ):
            with self.subTest(new):
                self.assertEqual(self.not_met(AT_LIMITS.replace(old, new)), names)

    def test_vdd_may_be_on_briefly_to_read_the_edid(self):
        self.assertEqual(self.not_met(AT_LIMITS + " VDD-1300"), [])
        self.assertEqual(self.not_met(AT_LIMITS + " VDD-1301"), ["T2"])

    def test_video_waits_for_hpd_or_its_maximum_delay(self):
        self.assertEqual(self.not_met("VDD+0 HPD+80 VIDEO+81", EDP), [])
        self.assertEqual(self.not_met("VDD+0 VIDEO+200", EDP), [])
        self.assertEqual(self.not_met("VDD+0 VIDEO+70 HPD+80", EDP), ["T3"])

    def test_a_trace_may_start_with_the_backlight_on(self):
        found = self.intervals(AT_LIMITS[AT_LIMITS.index("LED_EN-"):])
        self.assertEqual([name for name, _, status in found if status == "ok"],
                         ["T10", "T11", "T4", "T5", "T7"])

    def test_an_interval_lies_between_the_slopes(self):
        self.assertEqual(self.intervals("VDD+0/10 VIDEO+60/0 VIDEO-100/0 VDD-150/10 VDD+659/10"),
                         [("T2", 50, "ok"), ("T5", 50, "ok"), ("T7", 499, "failed")])
        self.assertEqual(self.intervals("VDD+0/10 VIDEO+4/0"), [("T2", -6, "failed")])

    def test_the_drivers_uncertainty_is_taken_at_its_worst(self):
        for steps, expected in (
            ("VDD-0/0/10 VDD+512/2/0", ("T7", 500, "ok")),
            ("VDD-0/0/10 VDD+511/2/0", ("T7", 499, "unknown")),
            ("VDD-1/1/10 VDD+500/2/0", ("T7", 487, "unknown")),
            ("VDD-1/1/10 VDD+499/2/0", ("T7", 486, "failed")),
            ("VDD+2/2/10 VIDEO+50/38/0", ("T2", 50, "ok")),
            ("VDD+2/2/10 VIDEO+50/39/0", ("T2", -1, "unknown")),
            ("VDD+2/2/10 VIDEO+70/8/0", ("T2", 70, "unknown")),
            ("VDD+2/2/10 VIDEO+70/7/0", ("T2", 70, "failed")),
            ("VDD+0/0/10 VDD-3/1/10", ("T2", 3, "ok")),
        ):
            with self.subTest(steps):
                self.assertEqual(self.intervals(steps), [expected])

    def test_hpd_cannot_be_early(self):
        self.assertEqual(self.intervals("VDD+0/0/10 HPD+80/80/0", EDP), [("T3", 80, "ok")])

    def test_a_load_switch_is_part_of_the_supply(self):
        self.assertEqual(
            self.intervals("VDD+0/2 ENABLE+100/10 VIDEO+120/0 VIDEO-200/0 ENABLE-210/10 VDD-400/2 "
                           "VDD+700/30 ENABLE+720/1 VIDEO+735/0"),
            [("T2", 10, "ok"), ("T5", 10, "ok"), ("T7", 500, "ok"), ("T2", 5, "ok")])
        self.assertEqual(self.intervals("ENABLE+0/10 VIDEO+61/0"), [("T2", 51, "failed")])

    def test_a_trace_without_timing_fields_ignores_enable(self):
        self.assertEqual(self.intervals("VDD+0 ENABLE+5 VIDEO+20"), [("T2", 20, "ok")])

    def test_a_line_that_never_switches_violates_nothing(self):
        for line, names in ("PWM", "T2 T3 T4 T5 T7"), ("VDD", "T8 T9 T3 T10 T11 T4"):
            found = self.intervals(re.sub(line + r"\S+", "", AT_LIMITS))
            self.assertEqual([(name, status) for name, _, status in found],
                             [(name, "ok") for name in names.split()])

    def test_a_shared_rail_may_switch_without_an_event(self):
        self.assertEqual(self.not_met("VDD+0/0/0 VIDEO+9 VIDEO-20 VDD+900 VIDEO+909"), [])
        self.assertEqual(self.not_met("VDD-0/0/0 VIDEO+900 VIDEO-950 VDD-960"), [])

    def test_a_damaged_trace_is_refused(self):
        good = trace(AT_LIMITS)
        lines = good.splitlines()
        for text, identifier, word in (
            (lines[0], "no-events", "auo_panel_edge"),
            ("\n".join([*lines[:3], lines[3][:-22]]), "bad-event", "line 4"),
            (good + "CPU:0 [LOST 3 EVENTS]", "lost-events", "line 15"),
            (good + good, "time-backwards", "line 16"),
            (trace(AT_LIMITS, "B999"), "bad-input", "'B999'"),
            (good + "_edge: " + "panel=" * 9999, "bad-event", "line 15"),
        ):
            with self.subTest(identifier):
                self.assert_error(self.report(text, panel=""), identifier, word)


class Output(TraceCase):
    def test_json_has_each_value_with_its_uncertainty(self):
        report = self.report(trace("VDD-0/0/10 VDD+505/0/0"))
        self.assert_verdict(report, "inconclusive")
        self.assert_finding(report, "interval", "unknown", "T7", at_ms=505, measured_ms=495,
                            low_ms=495, high_ms=505, minimum_ms=500, maximum_ms=None,
                            cause="driver", panel="panel")
        self.assertEqual(report.panels, [{"panel": "panel", "model": "B173HW02", "limits": 19,
                                          "limits_measured": 1, "verdict": "inconclusive"}])

    def test_each_limit_is_measured_or_has_a_reason(self):
        text = trace("VDD+0 HPD+80 VIDEO+81 LIGHT+200", EDP)
        report = self.report(text, panel="")
        reasons = {finding["subject"]: finding["id"] for finding in report.findings
                   if finding["status"] == "skipped"}
        self.assertEqual((report.panels[0]["limits_measured"], len(reasons)), (2, 18))
        self.assertEqual([reasons[name] for name in ("T12", "T14", "VDD rise time")],
                         ["not-seen", "no-event", "not-in-trace"])
        printed = " ".join(self.run_command(text, panel="")[1].split())
        for name in *reasons, "T12 (VDD off to VDD on)":
            self.assertIn(name, printed)

    def test_the_words_that_scripts_match(self):
        for steps, start, mark in (
            ("VDD-0/0/10 VDD+600/0/0", "No breach found", "590.00     90.00"),
            ("VDD-0/0/10 VDD+505/0/0", "In doubt:", "-5.00  POSSIBLE BREACH"),
            ("VDD-0/0/10 VDD+405/0/0", "Breach:", "-105.00  BREACH"),
        ):
            lines = self.run_command(trace(steps))[1].splitlines()
            self.assertEqual((lines[0][:len(start)], lines[3][-len(mark):]), (start, mark))

    def test_the_worst_panel_comes_first(self):
        text = trace(AT_LIMITS) + trace(AT_LIMITS + " VDD-1400", panel="second")
        run = subprocess.run([SCRIPTS / "auo-panel", "report", "/dev/stdin"], input=text,
                             text=True, capture_output=True)
        self.assertRegex(run.stdout, r"^Breach: .*\n.*second(.*\n)*No breach found")
        self.assertEqual(run.returncode, 1)

    def test_escape_sequences_do_not_reach_the_terminal(self):
        escape = "\x1b]0;title\x07\x1b[2J"
        for data in (trace(AT_LIMITS, panel=escape) + f"breach: {escape}\n",
                     csv().replace("0.020000000,1", "0.02,?").replace("VDD", f"VDD{escape}")):
            _, out, err = self.run_command(data, "--map=VDD=VDD0title2J")
            self.assertIn("title", out + err)
            self.assertNotRegex(out + err, "[\x1b\x07]")

    def test_every_identifier_is_in_the_manual(self):
        manual = (SCRIPTS.parent / "Documentation/reference/report.md").read_text()
        sources = [*SCRIPTS.glob("auo_panel/report/**/*.py"),
                   SCRIPTS / "auo_panel/common/userfile.py"]
        words = {word for path in sources
                 for word in re.findall(r'"([a-z]{2,}(?:-[a-z]{2,})+)"', path.read_text())}
        self.assertIn("time-counts-down", words)
        words.remove("sans-serif")
        self.assertEqual({word for word in words if f"`{word}`" not in manual}, set())


class WrittenFiles(TraceCase):
    def write(self, data, name="out"):
        return self.report(data, f"-o{self.directory}/{name}")

    def test_the_wires_of_the_vcd(self):
        self.write(trace("VDD+0 VIDEO+5 VIDEO-9"))
        text = (self.directory / "out.vcd").read_text()
        self.assertIn("$var wire 1 b VIDEO $end", text)
        self.assertTrue(text.endswith("#0\n0a\n0b\n#10000\n1a\n#15000\n1b\n#19000\n0b\n#29000\n"))

    def test_a_slope_is_drawn_as_a_slope(self):
        self.write(trace("VDD+0/9 VIDEO+13/0"))
        (foot, top), (start, end) = re.findall(r'H([\d.]+)L([\d.]+) \d+H[\d.]+" ',
                                               (self.directory / "out.svg").read_text())
        self.assertLess(float(foot), float(top))
        self.assertEqual(start, end)

    def test_each_panel_has_its_own_files(self):
        text = trace(AT_LIMITS) + trace(AT_LIMITS, panel="<a\x01")
        self.assert_verdict(self.write(text.replace("\n", "\r\n").encode("utf-16"), "w"), "pass")
        self.assertEqual(sorted(path.name for path in self.directory.glob("w*")),
                         ["w--a-.svg", "w--a-.vcd", "w-panel.svg", "w-panel.vcd"])
        for path in self.directory.glob("*.svg"):
            self.assertIn("T7 500.0", ElementTree.parse(path).getroot().itertext())

    def test_the_input_is_never_replaced(self):
        self.assert_verdict(self.write({"out.vcd": vcd()}), "pass")
        self.assertEqual((self.directory / "out.vcd").read_text(), vcd())
        self.assertIn("T7 560.0", (self.directory / "out.svg").read_text())

    def test_a_file_from_another_program_is_never_replaced(self):
        for name, text in (
            ("a.vcd", vcd()), ("b.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>'),
            ("c.vcd", "$timescale 1 us $end\n$scope module panel $end\n$var wire 1 ! D0 $end"),
        ):
            with self.subTest(name):
                (self.directory / name).write_text(text)
                self.assert_error(self.write(csv(), name[0]), "would-overwrite", name)
                self.assertEqual([path.read_text() for path in self.directory.glob(name[0] + "*")],
                                 [text])

    def test_the_files_of_any_release_can_be_replaced(self):
        old_files = [RELEASED_VCD, SCRIPTS.parent / "Documentation/how-to/b173hw02.svg",
                     *SCRIPTS.parent.glob("kunit/released/*/captures/drawn.vcd")]
        for old in old_files:
            with self.subTest(str(old)):
                path = self.directory / f"out{old.suffix}"
                path.write_bytes(old.read_bytes())
                self.assert_verdict(self.write(csv()), "pass")
                self.assertNotEqual(path.read_bytes(), old.read_bytes())

    def test_a_failed_write_leaves_the_old_file(self):
        self.write(csv())
        before = {path: path.read_bytes() for path in self.directory.glob("*out*")}
        with mock.patch("os.fsync", side_effect=OSError(28, "No space left on device")):
            self.assert_error(self.write(trace(AT_LIMITS)), "cannot-write", "No space")
        self.assertEqual({path: path.read_bytes() for path in self.directory.glob("*out*")}, before)

    def test_the_vcd_of_a_trace_gives_the_same_result(self):
        for text, verdict in ((trace(AT_LIMITS), "pass"),
                              (trace("VDD-0/0/10 VDD+505/0/0"), "inconclusive"),
                              (trace(AT_LIMITS) + "breach: $end", "violation")):
            report = self.report_and_reload(text)
            self.assert_verdict(report, verdict)
            saved = (self.directory / "out.vcd").read_text()
            self.assertEqual(self.report(saved.replace("\n", "\r\n")), report)

    def test_a_vcd_that_was_changed_is_refused(self):
        self.write(scope.Acquisition(scope.cycle()).csv())
        text = (self.directory / "out.vcd").read_text()
        for old, new in (("\n1a\n", "\n0a\n"), ('"VDD"', '"VCC"'), ("true", "[["),
                         ("0, 0,", '"",'), ("1.25", "NaN")):
            with self.subTest(new):
                self.assert_error(self.report(text.replace(old, new)), "vcd-changed")
        self.assert_error(self.report(text, panel="b154ew01"), "wrong-panel", "B173HW02")

    def test_a_vcd_of_the_first_releases_still_passes(self):
        """They wrote it from kunit/released/traces/b173hw02.trace, which is at its limits."""
        report = self.report(RELEASED_VCD.read_text())
        self.assert_verdict(report, "pass")
        self.assert_finding(report, "interval", "ok", "T2", measured_ms=(0, 0.005))
        self.assertEqual(len(report.times()), 9)
