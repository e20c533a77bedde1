# SPDX-License-Identifier: GPL-2.0-only
"""What a B173HW02's voltages show, and what the samples leave in doubt."""

import math

from tests.support.scope import Shot, cycle, pin, rail
from tests.unit.test_capture import Case, measured

VDD = cycle()["VDD"]
NO_BROKEN_ROW = r"^(?!(.*\n)*.*BREACH)"


def during(start, end, volts, signal=VDD):
    return lambda ms: volts if start <= ms < end else signal(ms)


def pwm(hertz, percent, start=0, end=math.inf):
    return lambda ms: 3.3 * (start <= ms < end and (ms - start) * hertz / 1000 % 1 < percent / 100)


class Verdicts(Case):
    def check(self, signals, status, *patterns, panel="b173hw02", **settings):
        """Returns each T-number's times. The VCD must give the same answer."""
        result = self.run_on(Shot(signals, **settings).plain(), f"-o{self.directory}/o", panel=panel)
        for pattern in patterns or ("limits w",):
            self.assert_says(result, status, pattern)
        self.assertEqual(self.run_on((self.directory / "o.vcd").read_text(), panel=panel),
                         (status, result[1][:result[1].index("Wrote")]))
        return measured(result[1])


class Rails(Verdicts):
    def test_every_sample_counts(self):
        for vdd, pattern in (
            (during(275, 325, 2.2), r"2.(19|2\d) V for 50 ms from 275.0 ms, allowed 3 to 3.6"),
            (during(500, 501, 2.8), r"2.[78]\d V for 1.25 ms from 500.0 ms"),
            (during(500, 560, 2.95), r"2.9\d V for 60 ms from 500.0 ms"),
            (during(5, 7, 3.9), r"3.[89]\d V for 2.5 ms from 5.0 ms"),
            (during(900, 910, 1.2), r"1.[12]\d V for 10 ms from 900.0 ms while it is off"),
            (during(1300, 1500, 2.5), r"2.[45]\d V for 98.8 ms from 1300.0 ms"),
        ):
            with self.subTest(pattern):
                self.check(cycle(VDD=vdd), 1, "breach: VDD is " + pattern, NO_BROKEN_ROW)

    def test_a_sag_is_no_part_of_a_slope(self):
        def held(start, end, volts):
            return lambda ms: VDD(ms) * (volts / 3.3 if start <= ms < end else 1)
        for vdd, pattern in (
            (during(4.7, 5.2, 2.3), r"2.[23]\d V for 500 us from 4.7 ms"),
            (during(5.5, 6, 1.2), r"1.[12]\d V for 500 us from 5.5 ms"),
            (held(0, 150, 2.92), r"2.9\d V for 14\d ms from [45]"),
            (held(520, 700, 2.8), r"2.[78]\d V for 1[45]\d ms from 520"),
            (held(667, 700, 2.8), r"2.[78]\d V for [23].* ms from 667"),
        ):
            with self.subTest(pattern):
                found = self.check({"VDD": vdd}, 1, "breach: VDD is " + pattern, NO_BROKEN_ROW,
                                   step=0.1, start=-10, end=690, noise=0.01, code=0.02)
                self.assertAlmostEqual(found["rise"][0], 4, delta=0.4)
                self.assertAlmostEqual(found["fall"][0], 4, delta=0.2)

    def test_ripple_passes_while_every_sample_is_in_range(self):
        def rippled(ms):
            return VDD(ms) * (1 + 0.08 * math.sin(ms * 1.9))
        self.check({"VDD": rippled}, 0, "^No breach", noise=0, step=0.2, start=-20, end=300)

    def test_peak_detect_is_one_band_that_keeps_a_narrow_dip(self):
        settings = {"step": 0.25, "start": -20, "end": 700, "peak_detect": True}
        found = self.check({"VDD": VDD}, 0, "minimum and a maximum", "step is 500 us", **settings)
        self.assertAlmostEqual(found["fall"][0], 4, delta=0.25)
        self.check({"VDD": during(300, 300.2, 2.3)}, 1, "breach: VDD is 2.[23]", **settings)

    def test_a_rest_that_may_be_an_offset_is_no_breach(self):
        for rest, top in (0.3, 3.25), (0.3, 3.7), (0.45, 3.75), (-0.2, 3.5):
            with self.subTest(rest=rest, top=top):
                self.check({"VDD": lambda ms: rest + VDD(ms) * (top - rest) / 3.3}, 1, "^In doubt")
        self.check(cycle(LED_EN=pin(275, 400, high=2.4, low=-0.3)), 1, "^In doubt")

    def test_a_tail_alone_gives_no_level(self):
        self.check({"VLED": rail(12, (-4, 5, 0), tail=True)}, 1, "^In doubt", "settles at no level",
                   step=0.05, start=0, end=50)

    def test_a_rise_that_stalls_is_reported(self):
        self.check({"VDD": during(1250, 1500, 2)}, 1, "breach: VDD is (1.9|2.0). V .* from 1250.0")

    def test_a_rail_that_is_always_on_is_judged(self):
        for volts in 2.2, 7.5:
            self.check({"VDD": during(100, 101, volts, pin(-999))}, 1,
                       "VDD is 3.30 V when on", f"breach: VDD is {int(volts)}.* from 100.0 ms")

    def test_a_shallow_sag_is_found_under_noise(self):
        vdd = during(300, 400, 2.95, rail(0, (0, 4, 3.1)))
        self.check({"VDD": vdd}, 1, "VDD is 2.9. V for .* from (299|30)",
                   noise=0.05, step=0.25, end=500)

    def test_ripple_is_not_taken_for_noise(self):
        self.check({"VDD": lambda ms: VDD(ms) * (1 + 0.12 * math.sin(ms * 1.9))}, 1, "ripple")

    def test_a_rail_that_never_drains_had_no_off_time(self):
        slow = rail(3.3, (670, 440, 0), (770, 4, 3.3), tail=True)
        self.check({"VDD": slow}, 1, "T7 .* 0.00 .* BREACH",
                   r"off for (9\d|10\d).* ms from 67.* no lower than (1.9|2.0)")
        found = self.check(cycle(VDD=rail(0, (0, 4, 3.3), (670, 4, 0.4), (1250, 4, 3.3))), 1,
                           "T7 .* 0.00 .* BREACH", r"no lower than 0.(39|4\d) V and never reaches")
        self.assertAlmostEqual(found["rise"][1], 4.4, delta=0.2)

    def test_a_rise_from_above_a_tenth_is_measured(self):
        found = self.check({"VDD": rail(0.4, (0, 32, 3.3))}, 1, "rise .* BREACH", step=0.3, end=99)
        self.assertAlmostEqual(found["rise"][0], 35.4, delta=1)

    def test_the_off_time_begins_on_the_tail(self):
        vdd = rail(3.3, (670, 219.7, 0), (1250, 4, 3.3), tail=True)
        self.assertAlmostEqual(self.check({"VDD": vdd}, 1)["T7"][0], 349.9, delta=3)

    def test_an_offset_moves_no_time(self):
        for offset in -0.25, 0.2:
            found = self.check(cycle(VDD=lambda ms: VDD(ms) + offset), 0, "the probe's 0")
            self.assertAlmostEqual(found["fall"][0], 4, delta=0.1)

    def test_a_wrong_probe_factor_is_named(self):
        for factor, seen in (0.1, "0.33"), (10, "3[23]..."):
            found = self.check(cycle(VDD=lambda ms: VDD(ms) * factor), 1, "^In doubt",
                               f"may be broken: VDD is {seen} V .* probe factor of 10,",
                               noise=0.002, code=0.004)
            self.assertAlmostEqual(found["T7"][0], 576, delta=0.2)


class Pins(Verdicts):
    def test_inputs_are_held_to_their_levels(self):
        for led_en, pattern in (
            (pin(275, 400, high=1.8), "breach: LED_EN is 1.80 V when on, allowed 2.5 to 5.5"),
            (pin(275, 400, low=1), "breach: LED_EN is 1.00 V when off, allowed 0.8 or less"),
            (pin(275, 400, high=0.33), "may be broken: LED_EN is 0.33 V .* probe factor"),
            (during(100, 150, 1.6, pin(275, 400)), "1.60 V, neither low nor high, .* from 100.0"),
        ):
            with self.subTest(pattern):
                self.check(cycle(LED_EN=led_en), 1, pattern)
        self.check({"LED_EN": pin(275, 400, low=0.7)}, 1, "allowed 0.5 or less", panel="b156zan03")

    def test_a_spike_sets_no_threshold(self):
        self.check(cycle(LED_EN=during(630, 631, 7.5, pin(75, 640))), 1, "T3 .* 50.00 .* BREACH",
                   "LED_EN reaches 7.[45]. V at 630.0 ms")

    def test_a_photodiode_is_read(self):
        light = pin(75, 640, high=0.06)
        for signal in light, during(300, 301, 7.5, light):
            found = self.check(cycle(LIGHT=signal), 1, noise=0.002, code=0.004)
            self.assertEqual((found["T3"], found["T4"]), ([50], [10]))

    def test_a_blind_photodiode_is_no_evidence(self):
        self.check(cycle(LIGHT=pin(), LED_EN=pin(75, 400)), 1, "T3 .* 50.00 .* BREACH",
                   "not measured: LIGHT, which never switches")

    def test_an_lvds_clock_is_the_video(self):
        video = cycle()["VIDEO"]
        for rest, shape in (0, lambda x: math.copysign(1, x)), (1.2, lambda x: x):
            found = self.check(
                cycle(VIDEO=lambda ms: rest + 0.35 * bool(video(ms)) * shape(math.sin(ms * ms))),
                0, "VIDEO is a clock that swings 0.3", noise=0.005, code=0.008)
            self.assertAlmostEqual(found["T3"][0], 250, delta=3)


class Chain(Verdicts):
    def test_what_two_lines_prove_of_the_one_between_them(self):
        vled = rail(0, (100, 4, 12), (500, 4, 0))
        for signals, panel, pattern in (
            ({"VDD": VDD, "LED_EN": pin(95, 400)}, "b173hw02", "T3 +VDD on to LIGHT on .* 90"),
            ({"VDD": VDD, "LED_EN": pin(275, 600)}, "b154ew01", "T6 +LIGHT off to VDD off .* 70"),
            ({"VDD": VDD, "LED_EN": pin(35, 400)}, "b156zan03", "T8 +VDD on to LIGHT on +50 or"),
            ({"VLED": vled, "LED_EN": pin(120, 400)}, "b173hw02", r"T8\+T9 VLED on to LED.* 20 or"),
            ({"VLED": vled, "LED_EN": pin(200, 490)}, "b173hw02", r"T10\+T11 LED_EN off to VLED"),
            ({"VDD": VDD, "PWM": pin(15, 400)}, "b173hw02", r"T3\+T9 VDD on to PWM on +20 or"),
            ({"VIDEO": pin(25, 650, 950)}, "b173hw02", "T7 +VIDEO off to VIDEO on .* 300"),
        ):
            with self.subTest(pattern):
                self.check(signals, 1, pattern + ".*[0-9]  BREACH", panel=panel)

    def test_a_chain_that_holds_measures_none_of_its_links(self):
        found = self.check(cycle(VIDEO=None), 0, "^No breach found, but only 5 of the panel's 19",
                           "T3 .* not measured")
        self.assertEqual(set(found), {"rise", "fall", "T7"})

    def test_video_may_pause_for_as_long_as_the_power_may_stay_on(self):
        for pause, panel in (40, "b173hw02"), (300, "b156zan03"):
            self.check(cycle(VDD=None, VIDEO=pin(25, 650, 650 + pause)), 0, panel=panel)


class Segments(Verdicts):
    def test_the_gap_is_not_the_step(self):
        signals = {"VDD": VDD, "VIDEO": pwm(2500, 50, 25, 650)}
        found = self.check(signals, 0, "2 segments", "step is 100 us", step=0.1,
                           segments=[(-10, 40), (640, 690)])
        self.assertEqual(set(found), {"rise", "fall", "T2", "T5"})

    def test_what_happens_between_two_is_not_known(self):
        for segments in [(-10, 10), (660, 690)], [(-10, 10), (640, 690)]:
            self.check(cycle(LED_EN=None), 1, "^In doubt", "T2 .* between two segments", step=0.1,
                       segments=segments)
        self.check(cycle(LED_EN=None, VIDEO=pin()), 1, "^Breach", step=0.1,
                   segments=[(-10, 70), (660, 690)])


class Doubt(Verdicts):
    def test_an_aliased_pwm_says_nothing_firm_about_the_order(self):
        for signal in pwm(1000.01, 20, 30.3, 130), pwm(1005, 20, 30.3, 130), pwm(1000, 20, 52):
            self.check({"PWM": signal, "LED_EN": pin(50, 110)}, 1, "^In doubt", "missed pulses",
                       step=1, start=0.001, end=200)
        self.check({"PWM": pwm(1000, 50, 52), "LED_EN": pin(50)}, 1, "T9 .* order  BREACH",
                   step=0.05, start=0, end=80)

    def test_a_figure_within_a_step_of_its_limit_may_be_broken(self):
        self.check(cycle(LED_EN=pin(221, 400)), 1, "sample step is 10 ms", "T3 .* POSSIBLE BREACH",
                   "may be broken: T3 .* sampling at .*Hz", step=10)
        self.check(cycle(LED_EN=pin(226, 400)), 1, "may be broken: T3 .* at 1 kHz", step=3.5)
        self.check(cycle(LED_EN=pin(226, 400)), 0, step=0.5)

    def test_an_order_within_a_step_is_not_certain(self):
        self.check(cycle(VIDEO=pin(25, 670.2, 1275)), 1, "T5 .* POSSIBLE", "^In doubt")

    def test_a_slope_inside_a_sample_is_not_measured(self):
        found = self.check(cycle(VDD=rail(0, (-0.01, 0.04, 3.3), (670, 4, 0), (1250, 0.04, 3.3))),
                           0, "not measured: VDD's rise .* too fast .* sample at 20 kHz")
        self.assertNotIn("rise", found)
        self.check({"VDD": rail(0, (0, 0.04, 3.3))}, 1, "rise .*  BREACH", step=0.1, end=20)

    def test_nothing_measured_is_no_pass(self):
        self.check({"VIDEO": pin(25)}, 1, "nothing in this capture shows")

    def test_an_aliased_pwm_does_not_pass_by_being_seen_late(self):
        """T9 is 181 ms, and the first samples all fall between pulses."""
        self.check({"PWM": pwm(1000, 45, 0.5), "LED_EN": pin(181.5)}, 1, "T9 .* POSSIBLE",
                   step=1.15, start=-11.5, end=300)

    def test_the_pwm(self):
        for signal, step, status, pattern in (
            (pwm(25000, 50), 0.0833, 0, "not measured: .* aliased: .* up to 3 kHz"),
            (pwm(1000, 50, -99.2), 1, 0, "not measured: .* no steady cycles; .* up to 250 Hz"),
            (pwm(10050, 50), 0.1, 1, "may be broken: .* reads 50 Hz.* aliased"),
            (pwm(200, 5), 0.048, 1, r"may be broken: .* duty is (4.9|5.[01]) %, to within a sam"),
            (pwm(1000, 7), 0.13, 0, "not measured: the PWM's (frequency and )?duty"),
            (pwm(1000, 30, -99), 0.01, 0, "note: the PWM runs at 1000 Hz"),
            (pwm(1000, 2, -99.005), 0.01, 1, "breach: the PWM's least duty is 2.0 %"),
        ):
            with self.subTest(pattern):
                self.check({"PWM": signal}, status, pattern, step=step, start=-10, end=1500 * step)
