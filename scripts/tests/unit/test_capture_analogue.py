# SPDX-License-Identifier: GPL-2.0-only
"""The verdicts on an oscilloscope's captures. The panel is a B173HW02 unless specified."""

import math
import random

from tests.support import power_cycle
from tests.support.power_cycle import ANALOGUE, MIXED
from tests.support.report_case import ReportCase
from tests.support.report_files import csv
from tests.support.scope import (Acquisition, cycle, data_enable, during, photodiode, pin, pwm,
                                 rail, with_overshoot)

VDD, VIDEO, LED_EN = cycle().values()


class ScopeCase(ReportCase):
    def check(self, signals, verdict, panel="b173hw02", **settings):
        report = self.report_and_reload(Acquisition(signals, **settings).csv(), panel=panel)
        self.assert_verdict(report, verdict)
        return report

    def assert_intervals_pass(self, report):
        self.assertEqual({finding["status"] for finding in report.select("interval")}, {"ok"})


class Rails(ScopeCase):
    def test_every_sample_is_checked(self):
        for start, end, volts, identifier, ms in (
            (275, 325, 2.2, "excursion", 50), (500, 501, 2.8, "excursion", 1.25),
            (500, 560, 2.95, "excursion", 60), (5, 7, 3.9, "excursion", 2.5),
            (900, 910, 1.2, "glitch", 10), (900, 901, 3.3, "glitch", 1.25),
            (1300, 1500, 2.5, "excursion", 98.75),
        ):
            with self.subTest(start=start, volts=volts):
                report = self.check(cycle(VDD=during(start, end, volts, VDD)), "violation")
                self.assert_finding(report, identifier, "failed", "VDD", at_ms=start,
                                    duration_ms=ms, measured_v=(volts, 0.05))
                self.assert_intervals_pass(report)

    def test_a_glitch_of_any_length_is_a_violation(self):
        for mode in "sample", "peak":
            for start, ms in (-18.5, 0.5), (-18, 0.5), (-18.5, 1), (-18, 1.5), (-18, 2), (680, 1.5):
                with self.subTest(mode, start=start, ms=ms):
                    self.check(cycle(VDD=during(start, start + ms, 3.3, VDD), LED_EN=None),
                               "violation", step=0.5, start=-20, end=700, mode=mode)

    def test_a_sag_is_not_part_of_a_slope(self):
        def scaled(start, end, volts):
            return lambda ms: VDD(ms) * (volts / 3.3 if start <= ms < end else 1)

        for vdd, volts, at_ms in (
            (during(4.7, 5.2, 2.3, VDD), 2.3, 4.7), (during(5.5, 6, 1.2, VDD), 1.2, 5.5),
            (scaled(0, 150, 2.92), 2.92, 5), (scaled(520, 700, 2.8), 2.8, 520),
            (scaled(667, 700, 2.8), 2.8, 667),
        ):
            with self.subTest(at_ms):
                report = self.check({"VDD": vdd}, "violation", step=0.1, start=-10, end=690,
                                    noise=0.01, lsb=0.02)
                self.assert_finding(report, "excursion", "failed", measured_v=(volts, 0.08),
                                    at_ms=(at_ms, 1))
                self.assertAlmostEqual(report.times()["rise"][0], 4, delta=0.4)
                self.assertAlmostEqual(report.times()["fall"][0], 4, delta=0.2)

    def test_ripple_passes_only_within_the_range(self):
        def with_ripple(fraction):
            return {"VDD": lambda ms: VDD(ms) * (1 + fraction * math.sin(ms * 1.9))}

        self.check(with_ripple(0.08), "pass", noise=0, step=0.2, start=-20, end=300)
        self.assert_finding(self.check(with_ripple(0.12), "inconclusive"), "ripple", "unknown")

    def test_noise_and_overshoot_do_not_move_the_edges(self):
        rng = random.Random(1)
        rows = [[us, *(value * volts + rng.uniform(-0.03, 0.03)
                       for value, volts in zip(values, (1, 1.8, 1, 3.3, 5)))]
                for us, *values in power_cycle.rows(MIXED)]
        rows[260][1], rows[300][1] = 3.55, 3.05
        self.assert_times(self.report(csv(rows)), ANALOGUE)

    def test_violations_in_a_list_of_points(self):
        for points, identifier, subject, values in (
            ([(0, 0), (10, 0), (12, 5), (99, 5)], "level", "VDD", {"measured_v": 5}),
            ([(0, 0), (10, 0), (30, 3.3), (99, 3.3)], "interval", "VDD rise time",
             {"measured_ms": (16, 0.005)}),
            ([(0, 0), (10, 0), (10.25, 3.3), (99, 3.3)], "interval", "VDD rise time", {}),
            ([(0, 3.3), (100, 3.3), (150, 0), (199, 0)], "interval", "VDD fall time",
             {"measured_ms": (40, 0.005)}),
            ([(0, 3.3), (10, 3.3), (12, 1), (700, 1), (702, 3.3), (999, 3.3)], "interval", "T7",
             {"measured_ms": 0}),
        ):
            with self.subTest(points):
                report = self.report(csv([[ms * 1000, volts] for ms, volts in points], ["VDD"]))
                self.assert_finding(report, identifier, "failed", subject, **values)

    def test_peak_detect_mode_shows_a_narrow_dip(self):
        settings = {"step": 0.25, "start": -20, "end": 700, "mode": "peak"}
        report = self.check({"VDD": VDD}, "pass", **settings)
        self.assert_finding(report, "peak-detect", "note")
        self.assert_finding(report, "sample-step", "note", step_ms=0.5)
        self.assertAlmostEqual(report.times()["fall"][0], 4, delta=0.25)
        report = self.check({"VDD": during(300, 300.2, 2.3, VDD)}, "violation", **settings)
        self.assert_finding(report, "excursion", "failed", measured_v=(2.3, 0.1))

    def test_a_level_that_depends_on_the_offset_is_inconclusive(self):
        for off, on in (0.3, 3.25), (0.3, 3.7), (0.45, 3.75), (-0.2, 3.5):
            with self.subTest(off=off, on=on):
                self.check({"VDD": lambda ms: off + VDD(ms) * (on - off) / 3.3}, "inconclusive")
        self.check(cycle(LED_EN=pin(275, 400, high=2.4, low=-0.3)), "inconclusive")

    def test_a_fall_alone_gives_no_level(self):
        report = self.check({"VLED": rail(12, (-4, 5, 0), rc=True)}, "inconclusive", step=0.05,
                            start=0, end=50)
        self.assert_finding(report, "not-settled", "unknown")

    def test_a_rise_that_stalls_is_a_violation(self):
        self.assert_finding(self.check({"VDD": during(1250, 1500, 2, VDD)}, "violation"),
                            "glitch", "failed", at_ms=1250, measured_v=(2, 0.1))

    def test_a_rail_that_is_always_on_is_checked(self):
        for volts in 2.2, 7.5:
            report = self.check({"VDD": during(100, 101, volts, pin(-999))}, "violation")
            self.assert_finding(report, "level", "ok", measured_v=(3.3, 0.005))
            self.assert_finding(report, "excursion", "failed", at_ms=100, measured_v=(volts, 0.1))

    def test_a_shallow_sag_is_found_under_noise(self):
        report = self.check({"VDD": during(300, 400, 2.95, rail(0, (0, 4, 3.1)))}, "violation",
                            noise=0.05, step=0.25, end=500)
        self.assert_finding(report, "excursion", "failed", measured_v=(2.95, 0.05), at_ms=(304, 6))

    def test_a_rail_that_does_not_discharge_has_no_off_time(self):
        for vdd, volts in ((rail(3.3, (670, 440, 0), (770, 4, 3.3), rc=True), 2),
                           (rail(0, (0, 4, 3.3), (670, 4, 0.4), (1250, 4, 3.3)), 0.4)):
            report = self.check({"VDD": vdd}, "violation")
            self.assert_finding(report, "interval", "failed", "T7", measured_ms=0)
            self.assert_finding(report, "not-discharged", "failed", measured_v=(volts, 0.1))
        self.assertAlmostEqual(report.times()["rise"][1], 4.4, delta=0.2)

    def test_a_rise_from_above_10_percent_is_measured(self):
        report = self.check({"VDD": rail(0.4, (0, 32, 3.3))}, "violation", step=0.3, end=99)
        self.assert_finding(report, "interval", "failed", "VDD rise time", measured_ms=(35.4, 1))

    def test_the_off_time_starts_at_10_percent_of_a_slow_fall(self):
        report = self.check({"VDD": rail(3.3, (670, 219.7, 0), (1250, 4, 3.3), rc=True)},
                            "violation")
        self.assertAlmostEqual(report.times()["T7"][0], 349.9, delta=3)

    def test_an_offset_does_not_change_the_times(self):
        for offset in -0.25, 0.2:
            report = self.check(cycle(VDD=lambda ms: VDD(ms) + offset), "pass")
            self.assert_finding(report, "offset", "note", offset_v=(offset, 0.01))
            self.assertAlmostEqual(report.times()["fall"][0], 4, delta=0.1)

    def test_a_wrong_probe_factor_is_recognised(self):
        for factor in 0.1, 10:
            report = self.check(cycle(VDD=lambda ms: VDD(ms) * factor), "inconclusive",
                                noise=0.002, lsb=0.004)
            self.assert_finding(report, "probe-factor", "unknown", "VDD",
                                measured_v=(3.3 * factor, 0.01))
            self.assertAlmostEqual(report.times()["T7"][0], 576, delta=0.2)


class LogicLevels(ScopeCase):
    def test_the_steady_levels(self):
        for signal, panel, verdict, identifier, volts in (
            (pin(275, 400, high=1.8), "b173hw02", "violation", "level", 1.8),
            (pin(275, 400, low=1), "b173hw02", "violation", "low-level", 1),
            (pin(275, 400, low=0.7), "b156zan03", "inconclusive", "low-level", 0.7),
            (pin(275, 400, high=0.33), "b173hw02", "inconclusive", "probe-factor", 0.33),
            (pin(275, 400, high=12), "b150xg02", "violation", "level", 12),
            (pin(275, 400, high=5.4), "b154ew01", "violation", "level", 5.4),
            (pin(275, 400, high=2.2), "b154ew01", "pass", "level", 2.2),
        ):
            with self.subTest(panel, volts=volts):
                report = self.check({"LED_EN": signal}, verdict, panel)
                self.assert_finding(report, identifier, None, "LED_EN", measured_v=(volts, 0.01))

    def test_every_sample_is_checked(self):
        for start, end, volts, mode in (
            (100, 150, 1.6, "sample"), (300, 303, 2.1, "sample"), (300, 325, 2.1, "peak"),
            (300, 300.5, 7.5, "sample"), (500, 503, -1.5, "sample"), (275, 279, 1.8, "sample"),
        ):
            with self.subTest(start=start, volts=volts, mode=mode):
                report = self.check({"LED_EN": during(start, end, volts, LED_EN)}, "violation",
                                    step=0.5, end=600, mode=mode,
                                    noise=0.1 if mode == "peak" else 0.02)
                self.assert_finding(report, "excursion", "failed", "LED_EN", at_ms=(start, 1),
                                    measured_v=(volts, 0.1))

    def test_each_pwm_pulse_is_checked(self):
        full = pwm(1000, 50, 5)
        report = self.check({"PWM": lambda ms: min(full(ms), 2.2 if ms > 25 else 9)}, "violation",
                            step=0.01, start=0, end=40)
        self.assert_finding(report, "excursion", "failed", "PWM", measured_v=(2.2, 0.05))

    def test_a_slow_edge_passes_up_to_5_ms(self):
        for slope_ms, verdict in (4, "pass"), (12, "violation"):
            self.check({"LED_EN": rail(0, (10, slope_ms, 3.3), (60, slope_ms, 0))}, verdict,
                       step=0.02, start=0, end=100, noise=0.04)

    def test_overshoot_is_inconclusive_only_at_an_edge(self):
        settings = {"panel": "b156zan03", "step": 0.02, "start": 0, "end": 30}
        report = self.check({"HPD": with_overshoot(pin(20), 20, 0.15)}, "inconclusive", **settings)
        self.assert_finding(report, "probe-compensation", "unknown", "HPD", at_ms=20)
        self.check({"HPD": during(25, 25.1, 3.8, pin(20))}, "violation", **settings)
        self.check({"HPD": during(22, 25, 1.8, pin(20))}, "violation", **settings)

    def test_an_averaged_pwm_proves_no_wrong_level(self):
        for hz, percent, step in (19600, 10, 0.01), (10000, 50, 0.1):
            report = self.check({"PWM": pwm(hz, percent, 5)}, "inconclusive", step=step, start=0,
                                end=30, mode="high-resolution")
            self.assertIn(("unknown", "PWM level"), [(item["status"], item["values"].get("limit"))
                                                     for item in report.findings])
        self.check({"PWM": pwm(1000, 50, 5, high=1.8)}, "violation", step=0.05, start=0, end=30)

    def test_a_spike_does_not_set_the_threshold(self):
        report = self.check(cycle(LED_EN=during(630, 631, 7.5, pin(75, 640))), "violation")
        self.assert_finding(report, "interval", "failed", "T3", measured_ms=50)


class Photodiode(ScopeCase):
    def test_a_small_signal_is_read(self):
        light = pin(75, 640, high=0.06)
        for signal in light, during(300, 301, 7.5, light):
            times = self.check(cycle(LIGHT=signal), "violation", noise=0.002, lsb=0.004).times()
            self.assertEqual((times["T3"], times["T4"]), ([50], [10]))

    def test_ripple_from_the_room_is_not_the_backlight(self):
        for ripple in 0.06, 0.3:
            report = self.check(cycle(LED_EN=None, LIGHT=photodiode(LED_EN, ripple)), "pass",
                                step=0.5, noise=0, lsb=0.001)
            self.assertAlmostEqual(report.times()["T3"][0], 250, delta=10)
        self.assert_finding(report, "photodiode-ripple", "note")
        report = self.check(cycle(LIGHT=photodiode(pin(), 0.06)), "pass", noise=0, lsb=0.001)
        self.assert_finding(report, "photodiode-unused", "note")

    def test_it_does_not_hide_a_violation_of_led_en(self):
        for led_en, light, name in ((pin(75, 400), pin(), "T5"), (pin(-999), pin(), "T6"),
                                    (pin(175, 400), pin(275, 400), "T5")):
            report = self.check(cycle(LED_EN=led_en, LIGHT=photodiode(light)), "violation",
                                "b154ew01")
            self.assert_finding(report, "interval", "failed", name)

    def test_it_shows_an_inverter_that_is_switched_over_smbus(self):
        self.check(cycle(LED_EN=pin(-999), LIGHT=photodiode(LED_EN)), "pass", "b154ew01")


class Video(ScopeCase):
    def test_a_differential_clock(self):
        rng = random.Random(1)
        for idle, shape in (0, lambda x: math.copysign(1, x)), (1.2, lambda x: x):
            def clock(ms):
                phase = rng.uniform(0, math.tau)
                return idle + (0.35 * shape(math.sin(phase)) if VIDEO(ms) else 0)

            report = self.check(cycle(VIDEO=clock), "pass", noise=0.005, lsb=0.008)
            self.assert_finding(report, "differential-clock", "note")
            self.assertAlmostEqual(report.times()["T3"][0], 250, delta=4)

    def test_slow_samples_may_miss_the_low_times_of_de(self):
        rng = random.Random(3)

        def de(ms):
            return VIDEO(ms) if rng.random() < 0.88 or 100 < ms < 140 else 0

        times = self.check(cycle(VIDEO=de), "pass", step=1).times()
        self.assertAlmostEqual(times["T3"][0], 250, delta=3)
        report = self.check(cycle(VIDEO=de, LED_EN=pin(175, 400)), "violation", step=1)
        self.assert_finding(report, "interval", "failed", "T3", measured_ms=(150, 3))

    def test_a_short_stop_of_de_needs_fast_samples(self):
        signals = {"VIDEO": data_enable(pin(-999, 20, 60)), "LED_EN": pin(-999)}
        self.check(signals, "violation", step=0.01, start=0, end=80)
        self.assert_finding(self.check(signals, "inconclusive", step=0.1, start=0, end=80),
                            "video-undersampled", "unknown")


class UnprobedLines(ScopeCase):
    def test_limits_add_up_across_an_unprobed_line(self):
        vled = rail(0, (100, 4, 12), (500, 4, 0))
        for signals, panel, name, minimum in (
            ({"VDD": VDD, "LED_EN": pin(95, 400)}, "b173hw02", "T3", 200),
            ({"VDD": VDD, "LED_EN": pin(275, 600)}, "b154ew01", "T6", 200),
            ({"VDD": VDD, "LED_EN": pin(35, 400)}, "b156zan03", "T8", 50),
            ({"VLED": vled, "LED_EN": pin(120, 400)}, "b173hw02", "T8+T9", 20),
            ({"VLED": vled, "LED_EN": pin(200, 490)}, "b173hw02", "T10+T11", 20),
            ({"VDD": VDD, "PWM": pin(15, 400)}, "b173hw02", "T3+T9", 20),
            ({"VIDEO": pin(25, 650, 950)}, "b173hw02", "T7", 500),
        ):
            with self.subTest(name):
                self.assert_finding(self.check(signals, "violation", panel), "interval", "failed",
                                    name, minimum_ms=minimum)

    def test_a_sum_that_passes_measures_none_of_its_parts(self):
        report = self.check(cycle(VIDEO=None), "pass")
        self.assertEqual(set(report.times()), {"rise", "fall", "T7"})
        self.assertEqual(report.panels[0]["limits_measured"], 5)
        self.assert_finding(report, "backlight-from-pins", "note", "LIGHT")

    def test_video_may_pause_for_as_long_as_vdd_may_stay_on(self):
        for pause, panel in (40, "b173hw02"), (300, "b156zan03"):
            self.check(cycle(VDD=None, VIDEO=pin(25, 650, 650 + pause)), "pass", panel)

    def test_an_undersampled_pwm_does_not_hide_a_violation(self):
        signals = {"VLED": rail(0, (100, 4, 12)), "LED_EN": pin(120), "PWM": pwm(1005, 20, 116)}
        self.assert_finding(self.check(signals, "violation", step=1, end=400), "interval",
                            "failed", "T8+T9")


class Segments(ScopeCase):
    def test_the_gap_is_not_the_step(self):
        report = self.check({"VDD": VDD, "VIDEO": pwm(2500, 50, 25, 650)}, "pass", step=0.1,
                            segments=[(-10, 40), (640, 690)])
        self.assert_finding(report, "segments", "note", count=2)
        self.assert_finding(report, "sample-step", "note", step_ms=0.1)
        self.assertEqual(set(report.times()), {"rise", "fall", "T2", "T5"})

    def test_nothing_is_known_in_the_gap(self):
        for segments in [(-10, 10), (660, 690)], [(-10, 10), (640, 690)]:
            report = self.check(cycle(LED_EN=None), "inconclusive", step=0.1, segments=segments)
            self.assert_finding(report, "interval", "unknown", "T2", cause="segment-gap")
        self.check(cycle(LED_EN=None, VIDEO=pin()), "violation", step=0.1,
                   segments=[(-10, 70), (660, 690)])


class SampleRate(ScopeCase):
    def test_an_aliased_pwm_proves_no_wrong_order(self):
        for signal in pwm(1000.01, 20, 30.3, 130), pwm(1005, 20, 30.3, 130), pwm(1000, 20, 52):
            report = self.check({"PWM": signal, "LED_EN": pin(50, 110)}, "inconclusive", step=1,
                                start=0.001, end=200)
            self.assert_finding(report, "interval", "unknown", cause="missed-pulses")
        report = self.check({"PWM": pwm(1000, 50, 52), "LED_EN": pin(50)}, "violation", step=0.05,
                            start=0, end=80)
        self.assert_finding(report, "interval", "failed", "T9", measured_ms=None)

    def test_a_time_within_one_step_of_its_limit_is_inconclusive(self):
        report = self.check(cycle(LED_EN=pin(221, 400)), "inconclusive", step=10)
        self.assert_finding(report, "interval", "unknown", "T3", low_ms=190, high_ms=210)
        report = self.check(cycle(LED_EN=pin(226, 400)), "inconclusive", step=3.5)
        self.assertIn("1 kHz", report.select("interval", "unknown", "T3")[0]["fix"])
        self.check(cycle(LED_EN=pin(226, 400)), "pass", step=0.5)

    def test_the_order_within_one_step_is_inconclusive(self):
        self.assert_finding(self.check(cycle(VIDEO=pin(25, 670.2, 1275)), "inconclusive"),
                            "interval", "unknown", "T5")

    def test_a_slope_within_one_step_is_not_measured(self):
        report = self.check(cycle(VDD=rail(0, (-0.01, 0.04, 3.3), (670, 4, 0), (1250, 0.04, 3.3))),
                            "pass")
        self.assert_finding(report, "slope-too-fast", "skipped", limit="VDD rise time")
        self.assertNotIn("rise", report.times())
        report = self.check({"VDD": rail(0, (0, 0.04, 3.3))}, "violation", step=0.1, end=20)
        self.assert_finding(report, "interval", "failed", "VDD rise time")

    def test_a_capture_that_measures_nothing_does_not_pass(self):
        self.assert_finding(self.check({"VIDEO": pin(25)}, "inconclusive"), "nothing-measured",
                            "unknown")

    def test_an_aliased_pwm_does_not_pass_by_being_seen_late(self):
        """T9 is 181 ms, and the first samples all fall between pulses."""
        report = self.check({"PWM": pwm(1000, 45, 0.5), "LED_EN": pin(181.5)}, "inconclusive",
                            step=1.15, start=-11.5, end=300)
        self.assert_finding(report, "interval", "unknown", "T9")

    def test_frequency_and_duty_cycle(self):
        for signal, step, verdict, identifier, status in (
            (pwm(25000, 50), 0.0833, "pass", "pwm-frequency", "skipped"),
            (pwm(1000, 50, -99.2), 1, "pass", "pwm-not-steady", "skipped"),
            (pwm(10050, 50), 0.1, "inconclusive", "pwm-frequency", "unknown"),
            (pwm(200, 5), 0.048, "inconclusive", "pwm-duty-cycle", "unknown"),
            (pwm(1000, 7), 0.13, "pass", "pwm-duty-cycle", "skipped"),
            (pwm(1000, 30, -99), 0.01, "pass", "pwm-frequency", "ok"),
            (pwm(1000, 2, -99.005), 0.01, "violation", "pwm-duty-cycle", "failed"),
        ):
            with self.subTest(identifier, step=step):
                report = self.check({"PWM": signal}, verdict, step=step, start=-10, end=1500 * step)
                self.assert_finding(report, identifier, status)
