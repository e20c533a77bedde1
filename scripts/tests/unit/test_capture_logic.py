# SPDX-License-Identifier: GPL-2.0-only
"""The verdicts on a logic analyser's captures of a B173HW02."""

from tests.support import power_cycle
from tests.support.power_cycle import LINES, LOGIC
from tests.support.report_case import ReportCase
from tests.support.report_files import CHANGES, csv, cycle_csv, only_changes


class Sequence(ReportCase):
    def test_each_violation(self):
        for on_ms, name, ms in (
            ({"VDD": [(20, 740), (1230, 1500)]}, "T7", 490),
            ({"LED_EN": [(235, 480)]}, "T9", 5),
            ({"PWM": [(230, 488)]}, "T10", 8),
            ({"VIDEO": []}, "T3", None),
            ({"VDD": [(0, 1500)]}, "T5", 600),
            ({"VIDEO": [(40, 720)]}, "T2", 99.9),
        ):
            with self.subTest(name):
                self.assert_finding(self.report(cycle_csv(**on_ms)), "interval", "failed", name,
                                    measured_ms=ms and (ms, 0.005))

    def test_an_input_must_not_be_driven_without_vdd(self):
        self.assert_finding(self.report(cycle_csv(LED_EN=[(260, 480), (800, 900)])),
                            "input-without-vdd", "failed", "LED_EN", measured_ms=100)

    def test_the_gap_after_the_last_pulse_counts_for_the_board(self):
        report = self.report(cycle_csv(PWM=[(230, 491)]))
        self.assert_finding(report, "interval", "ok", "T10", measured_ms=11)
        self.assert_finding(report, "pulse-gap", "note", "PWM", duration_ms=0.8)

    def test_limits_of_unprobed_lines_are_not_measured(self):
        report = self.report(cycle_csv(["VDD", "PWM"]))
        self.assert_times(report, {"T7": 560})
        self.assertEqual({finding["subject"] for finding in report.select("no-channel")},
                         {*LOGIC, "LED_EN level", "VLED rise time", "VLED fall time",
                          "VLED level"} - {"T7"})
        self.assert_finding(report, "logic-channel", "skipped", "VDD", limit="VDD rise time")
        self.assert_finding(self.report(cycle_csv(["VDD", "VIDEO"]), panel="b156zan03"),
                            "no-channel", "skipped", "T3")

    def test_a_capture_may_start_and_end_among_pulses(self):
        for first_us, last_us, names in ((300500, 1399000, "T10 T11 T4 T5 T7 T2"),
                                         (0, 399500, "T2 T8 T9 T3")):
            rows = only_changes(row for row in power_cycle.rows(LINES)
                                if first_us <= row[0] <= last_us)
            self.assert_times(self.report(csv(rows)), {name: LOGIC[name] for name in names.split()})

    def test_video_may_idle_high_or_never_pulse(self):
        inverted = [[us, vdd, 1 - video, *others] for us, vdd, video, *others in CHANGES]
        self.assert_times(self.report(csv(inverted)), LOGIC)
        steady = "Time [ms],VDD,VIDEO\n0,0,0\n10,1,0\n30,1,1\n90,1,0\n109,0,0\n200,0,0\n"
        self.assert_times(self.report(steady), {"T2": 20, "T5": 19})

    def test_chatter_is_one_edge(self):
        chatter = "Time [ms],VDD\n0,1\n10,0\n10.1,1\n10.2,0\n600,1\n600.1,0\n600.2,1\n700,1\n"
        self.assert_times(self.report(chatter), {"T7": 589.8})

    def test_a_rail_adds_its_unknown_ramp(self):
        """The ramp takes up to 10 ms, and only ever makes the true interval shorter."""
        for rows, name, status, low_ms in (
            ("0,0,0\n10,1,0\n61.5,1,1\n99,1,1", "T2", "unknown", 41.5),
            ("0,0,0\n10,1,0\n70.5,1,1\n99,1,1", "T2", "failed", 50.5),
            ("0,0,0\n10,1,0\n59.4,1,1\n99,1,1", "T2", "ok", 39.4),
            ("0,0,0\n10,1,0\n15.5,1,1\n99,1,1", "T2", "unknown", -4.5),
            ("0,1,1\n10,1,0\n15.5,0,0\n99,0,0", "T5", "unknown", -4.5),
            ("0,1,0\n10,0,0\n525.5,1,0\n530,1,0", "T7", "unknown", 495.5),
        ):
            with self.subTest(rows):
                self.assert_finding(self.report("Time [ms],VDD,VIDEO\n" + rows), "interval",
                                    status, name, low_ms=(low_ms, 0.1))

    def test_a_shorter_channel_does_not_hide_a_violation(self):
        files = ["Time [ms],VDD,VIDEO\n0,1,1\n10,1,0\n200,1,0", "Time [ms],VLED\n0,1\n5,0\n20,0"]
        self.assert_finding(self.report(files), "interval", "failed", "T5", measured_ms=190)


class Pwm(ReportCase):
    def test_frequency_and_duty_cycle(self):
        for period_us, high_us, frequency, duty_cycle in (
            (1000, 60, "ok", "ok"), (10000, 600, "ok", "ok"), (1000, 50, "ok", "unknown"),
            (1000, 40, "ok", "failed"), (40, 20, "failed", "ok"),
            (20000, 2000, "failed", "ok"),
        ):
            pulses = [[100000 + n * period_us + delay, level] for n in range(9)
                      for delay, level in ((0, 1), (high_us, 0))]
            with self.subTest(period_us=period_us, high_us=high_us):
                report = self.report(csv([[0, 0], *pulses, [999999, 0]], ["PWM"]))
                self.assert_finding(report, "pwm-frequency", frequency, measured_hz=1e6 / period_us)
                self.assert_finding(report, "pwm-duty-cycle", duty_cycle,
                                    measured_percent=100 * high_us / period_us)
