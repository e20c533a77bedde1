# SPDX-License-Identifier: GPL-2.0-only
"""Checks report on random benches with known faults, and on random slopes with known times.

CAPTURE_DRAWS sets the number of benches. If it is set, the count of each verdict is printed.
"""

import os
import random
from collections import Counter

from tests.support import scope
from tests.support.bench import Bench
from tests.support.report_case import ReportCase

DRAWS = int(os.environ.get("CAPTURE_DRAWS", 48))


class Properties(ReportCase):
    def check(self, bench, layout=scope.Acquisition.csv):
        """Return the verdict, or None if no limit can be measured on the probed lines."""
        options = [bench.scope.map] if layout in scope.LAYOUTS else []
        report = self.report_and_reload(layout(bench.scope), *options)
        details = f"{bench}\n{report}"
        if report.select("no-edges") or report.select("nothing-measured"):
            self.assertFalse(bench.shows_fault(), details)
            return None
        self.assertNotEqual(report.verdict, "error", details)
        if bench.shows_fault():
            self.assertNotEqual(report.verdict, "pass", details)
        if not bench.fault:
            self.assertNotEqual(report.verdict, "violation", details)
        return report.verdict

    def good_verdicts(self, draws, clean):
        """Check that many benches, and count the verdicts on the good boards."""
        good, faulty = Counter(), Counter()
        for seed in range(draws):
            with self.subTest(seed=seed):
                bench = Bench(seed, clean)
                # Most instruments' layouts cannot hold segments.
                if clean or len(bench.segments) > 1:
                    verdict = self.check(bench)
                else:
                    verdict = self.check(bench, scope.LAYOUTS[seed // 2 % len(scope.LAYOUTS)])
                if verdict and not bench.fault:
                    good[verdict] += 1
                elif bench.shows_fault():
                    faulty[verdict] += 1
        if "CAPTURE_DRAWS" in os.environ:
            print(f"{'clean' if clean else 'any'} bench: good boards {dict(good)}, "
                  f"visible faults {dict(faulty)}")
        return good

    def test_a_visible_fault_never_passes_and_a_good_cycle_is_never_a_violation(self):
        verdicts = self.good_verdicts(DRAWS, clean=False)
        self.assertGreater(verdicts["pass"], verdicts["inconclusive"])

    def test_benches_that_are_rare_in_a_short_run(self):
        """Averaging leaves few of DE's low times in two. In the third, VDD comes back lower."""
        for seed in 408, 498, 1280:
            with self.subTest(seed=seed):
                self.assertIn(self.check(Bench(seed)), ("pass", "inconclusive"))

    def test_every_good_cycle_passes_at_100_khz_with_clean_probes(self):
        self.assertEqual(set(self.good_verdicts(max(DRAWS // 24, 3), clean=True)), {"pass"})

    def test_adding_a_channel_never_hides_a_violation(self):
        violations = 0
        for seed in range(1, DRAWS, 2):
            bench = Bench(seed)
            text, names = bench.scope.csv(), bench.scope.names
            if len(names) < 2:
                continue
            verdict = self.report(text).verdict
            for name in names:
                with self.subTest(seed=seed, without=name):
                    if self.report(text.replace(name, "unused", 1)).verdict == "violation":
                        self.assertEqual(verdict, "violation", str(bench))
                        violations += 1
        self.assertGreater(violations, 0)

    def test_noise_does_not_shorten_a_slope(self):
        """The noise is 50 mV rms on 3.3 V, and the slope has 100 samples or more."""
        for seed in range(DRAWS):
            rng = random.Random(seed)
            samples, rc = rng.choice((100, 100, 150, 600)), seed % 2 == 1
            start, end = (0, 3.3) if seed & 2 else (3.3, 0)
            acquisition = scope.Acquisition({"VDD": scope.rail(start, (0, 5, end), rc=rc)},
                                            5 / samples, -rng.uniform(15, 20), 40, 0.05,
                                            rng.choice((0.001, 0.04)), seed)
            with self.subTest(seed=seed, samples=samples, rc=rc):
                (ms,), = self.report(acquisition.csv()).times().values()
                self.assertAlmostEqual(ms, 5, delta=0.15)
