# SPDX-License-Identifier: GPL-2.0-only
"""Random power cycles of a B173HW02, with known times, through a random oscilloscope.

CAPTURE_DRAWS sets how many are drawn.
"""

import math
import os
import random

from auo_panel import meter, saved

from . import scope
from .test_capture import Case, measured

DRAWS = int(os.environ.get("CAPTURE_DRAWS", 48))

# The datasheet's limits, and a time that is well inside each
LIMITS = {
    "rise": (0.5, 10, 5), "fall": (0, 10, 5), "T2": (0, 50, 25), "T3": (200, math.inf, 280),
    "T4": (200, math.inf, 240), "T5": (0, 50, 25), "T7": (500, math.inf, 540),
    "T8": (10, math.inf, 30), "T9": (10, 180, 30), "T10": (10, 180, 30), "T11": (10, math.inf, 30),
}


def draw_times(draw, step):
    """One or two of them lie within a few samples of a limit, on either side."""
    times = {name: usual * draw.uniform(0.95, 1.05) for name, (*_, usual) in LIMITS.items()}
    for name in draw.sample(list(LIMITS), draw.choice((1, 2))):
        limit = draw.choice([end for end in LIMITS[name][:2] if end < math.inf])
        times[name] = limit + draw.uniform(-1, 1) * step * draw.choice((1, 2, 6))

    # No slope is negative. A negative T9 or T10 would move the light, and with it T3 or T4.
    for name in "rise", "fall", "T9", "T10":
        times[name] = max(times[name], 0.05)
    return times


def signals(t, draw):
    tail = draw.random() < 0.5
    into_rise, into_fall = (scope.first_passes(t[name], tail) for name in ("rise", "fall"))
    video = t["rise"] + t["T2"]
    light = video + t["T3"]
    dark = light + 60
    video_off = dark + t["T4"]
    down = video_off + t["T5"]
    again = down + t["fall"] + t["T7"]
    pwm, pwm_off = light - t["T9"], dark + t["T10"]
    found = {
        "VDD": scope.rail(0, (-into_rise, t["rise"], 3.3), (down - into_fall, t["fall"], 0),
                          (again - into_rise, t["rise"], 3.3), tail=tail),
        "VIDEO": scope.pin(video, video_off, again + video, high=draw.choice((1.8, 3.3))),
        "VLED": scope.rail(0, (pwm - t["T8"] - t["rise"] - into_rise, t["rise"], 12),
                           (pwm_off + t["T11"] - into_fall, t["fall"], 0), tail=tail),
        "PWM": scope.pin(pwm, pwm_off),
        "LED_EN": scope.pin(light, dark, high=draw.choice((3.3, 5))),
    }

    def shifted(signal, offset):
        return lambda ms: signal(ms) + offset
    return ({line: shifted(signal, draw.uniform(-0.15, 0.15)) for line, signal in found.items()},
            again + video + 60)


class Property(Case):
    def check(self, seed):
        draw = random.Random(seed)
        step = 0.3 * 12 ** draw.random()
        times = draw_times(draw, step)
        lines, end = signals(times, draw)
        shot = scope.Shot(lines, step, -draw.uniform(80, 120), end, draw.choice((0, 0.02, 0.05)),
                          draw.choice((0.001, 0.04)), seed)
        layout = scope.LAYOUTS[seed % len(scope.LAYOUTS)]
        status, output = self.run_on(layout(shot), shot.map, f"-o{self.folder}/out")
        story = f"{times}\n{output}"
        self.assertLess(status, 2, story)

        written = (self.folder / "out.vcd").read_text()
        self.assertEqual(self.run_on(written), (status, output[:output.index("Wrote")]))

        intervals = meter.measure(saved.read(written))
        is_clear = True
        for name, true in times.items():
            least, most, _ = LIMITS[name]
            margin = min(true - least if name != "fall" else math.inf, most - true)
            rows = [interval for interval in intervals if interval.limit.name == name]
            if name in ("rise", "fall") and true < 3 * step and not rows:
                self.assertRegex(output, f"not measured: VDD's {name} .* too fast")
                continue
            self.assertTrue(rows, f"no {name}: {story}")
            for row in rows:
                if row.ms is not None:
                    self.assertLessEqual(abs(row.ms - true), row.doubt_ms, f"{name}: {story}")
                    self.assertLess(row.doubt_ms, 3 * step + 4, f"{name}: {story}")
                if margin < 0:
                    self.assertFalse(row.holds, f"{name} is broken: {story}")
                    self.assertEqual(status, 1, story)
                else:
                    self.assertTrue(row.holds or not row.certain, f"{name} is kept: {story}")

                # The figure may be out by its doubt, and must then be clear of it as well.
                is_clear &= margin > 2 * row.doubt_ms
        if is_clear:
            self.assertEqual(status, 0, story)
        return status

    def test_a_broken_limit_never_passes_and_a_kept_one_never_fails(self):
        statuses = set()
        for seed in range(DRAWS):
            with self.subTest(seed=seed):
                statuses.add(self.check(seed))
        self.assertEqual(statuses, {0, 1})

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
