# SPDX-License-Identifier: GPL-2.0-only
"""A random board with a B173HW02, on a random oscilloscope. At most one thing is wrong with it."""

import math
import random
from bisect import bisect_right

from tests.support import scope

# The datasheet's limits, and the times that a good board takes
LIMITS = {
    "rise": (0.5, 10), "fall": (0, 10), "T2": (0, 50), "T3": (200, math.inf),
    "T4": (200, math.inf), "T5": (0, 50), "T7": (500, math.inf), "T8": (10, math.inf),
    "T9": (10, 180), "T10": (10, 180), "T11": (10, math.inf),
}
GOOD = {
    "rise": (0.8, 8), "fall": (0.5, 8), "T2": (3, 47), "T3": (203, 240), "T4": (203, 240),
    "T5": (3, 47), "T7": (505, 540), "T8": (13, 40), "T9": (13, 170), "T10": (13, 170),
    "T11": (13, 40),
}

# The lines between which each time lies
ENDS = {
    "rise": "VDD", "fall": "VDD", "T2": "VDD VIDEO", "T3": "VIDEO LED_EN", "T4": "VIDEO LED_EN",
    "T5": "VDD VIDEO", "T7": "VDD", "T8": "VLED PWM", "T9": "PWM LED_EN", "T10": "PWM LED_EN",
    "T11": "VLED PWM",
}
SAGS = "inrush", "dip", "overshoot", "late start", "early end"
LINES = "VDD", "VIDEO", "VLED", "PWM", "LED_EN"


class Board:
    def __init__(self, draw, fault, step):
        """A fault is at least a few samples long."""
        self.draw, self.tail = draw, draw.random() < 0.5
        t = self.times = {name: draw.uniform(*span) for name, span in GOOD.items()}
        if fault in LIMITS:
            minimum, maximum = LIMITS[fault]
            excess = draw.uniform(4, 9) if maximum < math.inf or minimum == 10 else draw.uniform(4, 150)
            is_late = maximum < math.inf and (minimum < 10 or draw.random() < 0.5)
            t[fault] = maximum + excess if is_late else minimum - excess

        self.video = t["rise"] + t["T2"]
        self.light = self.video + t["T3"]
        self.dark = self.light + 30
        self.video_off = self.dark + t["T4"]
        self.down = self.video_off + t["T5"]
        self.again = self.down + t["fall"] + t["T7"]
        self.end = self.again + self.video + 30
        self.pwm, self.pwm_off = self.light - t["T9"], self.dark + t["T10"]
        self.hertz = draw.choice((1000, 1000, 2000, 5000, 10000)) * draw.uniform(0.9999, 1.0001)
        self.duty = draw.choice((0.25, 0.5, 0.8, 1))
        self.sag = self._sag(fault, step)
        self.signals = {
            "VDD": self._vdd(), "VLED": self._vled(), "PWM": self._pwm(),
            "VIDEO": scope.pin(self.video, self.video_off, self.again + self.video,
                               high=draw.choice((1.8, 3.3))),
            "LED_EN": scope.pin(self.light, self.dark, high=draw.choice((3.3, 5)))}

    def _rail(self, *moves):
        """From 0 to 1. Each move passes its first tenth at the time given."""
        return scope.rail(0, *((ms - scope.first_passes(self.times[slope], self.tail),
                                self.times[slope], int(slope == "rise")) for ms, slope in moves),
                          tail=self.tail)

    def _sag(self, fault, step):
        """From when to when VDD is out of range, and its level"""
        draw, rise, fall = self.draw, self.times["rise"], self.times["fall"]
        volts, length = draw.uniform(1.9, 2.75), 2 * step + draw.choice((0.2, 2, 30))
        inrush = rise * (1.7 if self.tail else 1.2) + 2 * step
        anywhere = draw.uniform(inrush, self.down - length - fall - 2 * step)
        return {
            "inrush": (inrush, inrush + length, volts),
            "dip": (anywhere, anywhere + length, volts),
            "overshoot": (anywhere, anywhere + length, draw.uniform(3.9, 4.3)),
            "late start": (-50, 3 * rise + 8 * step + draw.uniform(15, 100), volts),
            "early end": (self.down - fall - 8 * step - draw.choice((1, 5, 150)), self.down + 50,
                          volts),
        }.get(fault, (0, 0, 0))

    def _vdd(self):
        """The load steps at any time, and draws an inrush after each rise. Both stay in range."""
        draw, (since, until, sag) = self.draw, self.sag
        shape = self._rail((0, "rise"), (self.down, "fall"), (self.again, "rise"))
        steps = [draw.uniform(0, self.end) for _ in range(draw.randrange(4))]
        steps += [self.down - draw.uniform(0, 20)] * draw.randrange(2)
        inrush = self.times["rise"] * draw.uniform(1.3, 3)
        steps += [start + inrush + late for start in (0, self.again) for late in (0, 1.5)]
        steps.sort()
        loads = [draw.uniform(3.2, 3.4) for _ in range(len(steps) + 1)]
        ripple, per_ms = draw.choice((0, 0, 0.03, 0.08)), 0.6 * 5000 ** draw.random()

        def at(ms):
            volts = sag if since <= ms < until else loads[bisect_right(steps, ms)]
            return shape(ms) * (volts + ripple * math.sin(ms * per_ms))
        return at

    def _vled(self):
        shape = self._rail((self.pwm - self.times["T8"] - self.times["rise"], "rise"),
                           (self.pwm_off + self.times["T11"], "fall"))
        lit = self.draw.uniform(10.5, 12)
        return lambda ms: shape(ms) * (lit if self.light <= ms < self.dark else 12)

    def _pwm(self):
        return lambda ms: 3.3 * (self.pwm <= ms < self.pwm_off and
                                 (ms - self.pwm) * self.hertz / 1000 % 1 < self.duty)


class Bench:
    """A clean one samples the whole cycle at 100 kHz, with no offset and little noise."""

    def __init__(self, seed, clean=False):
        draw = random.Random(seed)
        self.fault = draw.choice([*LIMITS, *SAGS, *SAGS]) if seed % 2 else None
        is_segmented, is_peak = (not clean and draw.random() < 0.25 for _ in range(2))
        self.step = step = 0.01 if clean else \
            draw.choice((0.05, 0.1, 0.2, 0.5) if is_segmented else (0.2, 0.25, 0.4, 0.5, 0.77, 1))
        self.board = board = Board(draw, self.fault, step * (1 + is_peak))
        self.lines = draw.sample(LINES, draw.choice((1, 2, 2, 2, 3, 4, 5)))
        self.segments = self._segments(draw) if is_segmented else \
            [(-draw.uniform(50, 90), board.end)]
        self.is_resolved = board.duty == 1 or 4 * step < min(board.duty, 1 - board.duty) * \
            1000 / board.hertz

        def probed(line):
            signal, offset = board.signals[line], draw.choice((0, 0, draw.uniform(-0.3, 0.3)))
            return signal if clean else lambda ms: signal(ms) + offset
        self.shot = scope.Shot({line: probed(line) for line in self.lines}, step,
                               noise=0.008 if clean else draw.choice((0, 0.01, 0.02, 0.04)),
                               code=draw.choice((0.02, 0.04)), seed=seed, segments=self.segments,
                               peak_detect=is_peak)

    def _segments(self, draw):
        """One at each edge of VDD, as its trigger gives them"""
        before, after = draw.uniform(20, 70), draw.uniform(20, 70)
        return [(ms - before, ms + after) for ms in (0, self.board.down, self.board.again)]

    def _sees(self, since, until):
        return any(start + 10 < since and until < end - 10 for start, end in self.segments)

    def shows_its_fault(self):
        board, lines, t = self.board, set(self.lines), self.board.times
        if self.fault in SAGS:
            since, until, _ = board.sag
            return "VDD" in lines and self._sees(max(since, 0), min(until, board.down + t["fall"]))
        if not self.fault or not self._sees(*{
            "rise": (0, 3 * t["rise"]), "fall": (board.down, board.down + 3 * t["fall"]),
            "T2": (0, board.video), "T5": (board.video_off, board.down),
            "T7": (board.down, board.down),
        }.get(self.fault, (0, board.down))):
            return False
        if "PWM" in ENDS[self.fault] and not self.is_resolved:
            return False

        # What two limits ask together, where the line between them has no probe
        together = {"T3": t["T2"] + t["T3"], "T4": t["T4"] + t["T5"]}.get(self.fault, math.inf)
        return set(ENDS[self.fault].split()) <= lines or \
            ({"VDD", "LED_EN"} <= lines and together < 196)
