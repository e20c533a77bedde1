# SPDX-License-Identifier: GPL-2.0-only
"""Random benches with known faults, and random slopes with known times.

CAPTURE_DRAWS sets how many are drawn, and has the share of good cycles that pass printed.
"""

import os
import random

from tests.support import scope
from tests.support.bench import Bench
from tests.unit.test_capture import Case, measured

DRAWS = int(os.environ.get("CAPTURE_DRAWS", 48))


class Property(Case):
    def check(self, bench, layout=scope.Shot.plain):
        """Returns the exit status, if any limit can be measured on these lines."""
        status, output = self.run_on(layout(bench.shot), *[bench.shot.map] * (
            layout is not scope.Shot.plain), f"-o{self.directory}/out")
        story = f"{bench.fault} {bench.board.times} {bench.board.sag} {bench.segments}\n{output}"
        if status == 2:
            self.assertRegex(output, "goes on or off", story)
            self.assertFalse(bench.shows_its_fault(), story)
            return None
        self.assertEqual(self.run_on((self.directory / "out.vcd").read_text()),
                         (status, output[:output.index("Wrote")]))
        if bench.shows_its_fault():
            self.assertEqual(status, 1, story)
        if not bench.fault:
            self.assertNotRegex(output, "^Breach", story)
        return None if "nothing in this capture" in output else status

    def share_that_passes(self, name, statuses):
        statuses = [status for status in statuses if status is not None]
        if "CAPTURE_DRAWS" in os.environ:
            print(f"{name}: {statuses.count(0)} of {len(statuses)} good cycles pass outright")
        return statuses.count(0) / len(statuses)

    def test_a_fault_that_shows_never_passes_and_a_good_cycle_is_never_a_breach(self):
        good = []
        for seed in range(DRAWS):
            with self.subTest(seed=seed):
                bench = Bench(seed)
                layout = scope.LAYOUTS[seed // 2 % len(scope.LAYOUTS)]
                status = self.check(bench, scope.Shot.plain if bench.segments[1:] else layout)
                good += [status] * (not bench.fault)
        self.assertGreater(self.share_that_passes("any bench", good), 0.5)

    def test_every_good_cycle_passes_at_100_khz_with_a_clean_probe(self):
        good = []
        for seed in range(DRAWS // 24):
            with self.subTest(seed=seed):
                bench = Bench(seed, clean=True)
                status = self.check(bench)
                good += [status] * (not bench.fault)
        self.assertEqual(self.share_that_passes("100 kHz, clean", good), 1)

    def test_noise_does_not_shorten_a_slope(self):
        """50 mV rms on 3.3 V, with 100 samples or more on the slope"""
        for seed in range(DRAWS):
            draw = random.Random(seed)
            samples, tail, rises = draw.choice((100, 100, 150, 600)), seed & 1, seed & 2
            vdd = scope.rail(0 if rises else 3.3, (0, 5, 3.3 if rises else 0), tail=tail)
            shot = scope.Shot({"VDD": vdd}, 5 / samples, -draw.uniform(15, 20), 40, 0.05,
                              draw.choice((0.001, 0.04)), seed)
            with self.subTest(seed=seed, samples=samples, tail=tail):
                (ms,), = measured(self.run_on(shot.plain())[1]).values()
                self.assertAlmostEqual(ms, 5, delta=0.15)
