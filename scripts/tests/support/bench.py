# SPDX-License-Identifier: GPL-2.0-only
"""A random board with a B173HW02, on a random test bench. The board has one fault at most."""

import math
import random
from bisect import bisect_right

from tests.support import scope

# The datasheet's limits, and the times of a good board, in ms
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

# The lines that are needed to measure each time
NEEDS = {
    "rise": "VDD", "fall": "VDD", "T2": "VDD VIDEO", "T3": "VIDEO LED_EN", "T4": "VIDEO LED_EN",
    "T5": "VDD VIDEO", "T7": "VDD", "T8": "VLED PWM", "T9": "PWM LED_EN", "T10": "PWM LED_EN",
    "T11": "VLED PWM",
}
RAIL_FAULTS = "inrush", "dip", "overshoot", "low at start", "low at end"
PIN_FAULTS = "LED_EN sags", "LED_EN too high", "PWM too low"
LINES = "VDD", "VIDEO", "VLED", "PWM", "LED_EN"


class Board:
    """One power cycle and the start of the next. A fault lasts for a few samples at least."""

    def __init__(self, rng, fault, step, clear_of_limits):
        self.rng, self.fault, self.rc = rng, fault, rng.random() < 0.5
        times = self.times = {name: rng.uniform(*span) for name, span in GOOD.items()}
        if clear_of_limits and self.rc:
            # A load step on the tail of an RC curve lengthens the real rise by up to 40 %.
            times["rise"] = min(times["rise"], 6.5)
        if fault in LIMITS:
            times[fault] = self._violating_time(*LIMITS[fault])

        self.video_on = times["rise"] + times["T2"]
        self.backlight_on = self.video_on + times["T3"]
        self.backlight_off = self.backlight_on + 30
        self.video_off = self.backlight_off + times["T4"]
        self.power_off = self.video_off + times["T5"]
        self.restart = self.power_off + times["fall"] + times["T7"]
        self.end = self.restart + self.video_on + 30
        self.pwm_on = self.backlight_on - times["T9"]
        self.pwm_off = self.backlight_off + times["T10"]
        self.hz = rng.choice((200, 1000, 1000, 2000, 5000, 10000)) * rng.uniform(0.9999, 1.0001)
        self.duty = rng.choice((0.25, 0.5, 0.8, 1))
        self.excursion = self._excursion(step)

        video = scope.pin(self.video_on, self.video_off, self.restart + self.video_on,
                          high=rng.choice((1.8, 3.3)))
        if rng.random() < 0.5:
            video = scope.data_enable(video, rng.uniform(0.0135, 0.0155))
        self.signals = {"VDD": self._vdd(), "VLED": self._vled(), "PWM": self._pwm(),
                        "VIDEO": video, "LED_EN": self._led_en()}

    def _violating_time(self, minimum, maximum):
        rng = self.rng
        excess = rng.uniform(4, 9) if maximum < math.inf or minimum == 10 else rng.uniform(4, 150)
        if maximum < math.inf and (minimum < 10 or rng.random() < 0.5):
            return maximum + excess
        return minimum - excess

    def _excursion(self, step):
        """Return the start, the end and the voltage of a fault in a level."""
        rng, rise, fall = self.rng, self.times["rise"], self.times["fall"]
        volts, length = rng.uniform(1.9, 2.75), 2 * step + rng.choice((0.2, 2, 30))
        inrush = rise * (1.7 if self.rc else 1.2) + 2 * step
        anywhere = rng.uniform(inrush, self.power_off - length - fall - 2 * step)
        pin_start = self.backlight_on + 2 * step + rng.uniform(2, 8)
        pin_end = pin_start + 2 * step + rng.choice((0.5, 3, 10))
        return {
            "inrush": (inrush, inrush + length, volts),
            "dip": (anywhere, anywhere + length, volts),
            "overshoot": (anywhere, anywhere + length, rng.uniform(3.9, 4.3)),
            "low at start": (-50, 3 * rise + 8 * step + rng.uniform(15, 100), volts),
            "low at end": (self.power_off - fall - 8 * step - rng.choice((1, 5, 150)),
                           self.power_off + 50, volts),
            "LED_EN sags": (pin_start, pin_end, rng.uniform(1.3, 2)),
            "LED_EN too high": (pin_start, pin_end, rng.uniform(6, 7)),
            "PWM too low": (self.pwm_off - rng.uniform(12, 25), self.pwm_off, rng.uniform(1.3, 2)),
        }.get(self.fault, (0, 0, 0))

    def _ramps(self, *moves):
        """Return a rail that goes between 0 and 1. Each move is 10 % complete at its time."""
        return scope.rail(0, *((ms - scope.time_to_10_percent(self.times[slope], self.rc),
                                self.times[slope], 1 if slope == "rise" else 0)
                               for ms, slope in moves), rc=self.rc)

    def _vdd(self):
        """Load steps, an inrush after each rise and ripple all stay within VDD's range."""
        rng = self.rng
        start, end, fault_volts = self.excursion if self.fault in RAIL_FAULTS else (0, 0, 0)
        shape = self._ramps((0, "rise"), (self.power_off, "fall"), (self.restart, "rise"))
        steps = [rng.uniform(0, self.end) for _ in range(rng.randrange(4))]
        if rng.random() < 0.5:
            steps.append(self.power_off - rng.uniform(0, 20))
        inrush = self.times["rise"] * rng.uniform(1.3, 3)
        steps += [rise + inrush + delay for rise in (0, self.restart) for delay in (0, 1.5)]
        steps.sort()
        loaded = [rng.uniform(3.2, 3.4) for _ in range(len(steps) + 1)]
        ripple, radians_per_ms = rng.choice((0, 0, 0.03, 0.08)), 0.6 * 5000 ** rng.random()

        def voltage(ms):
            volts = fault_volts if start <= ms < end else loaded[bisect_right(steps, ms)]
            return shape(ms) * (volts + ripple * math.sin(ms * radians_per_ms))
        return voltage

    def _vled(self):
        shape = self._ramps((self.pwm_on - self.times["T8"] - self.times["rise"], "rise"),
                            (self.pwm_off + self.times["T11"], "fall"))
        loaded = self.rng.uniform(10.5, 12)
        return lambda ms: shape(ms) * (loaded if self.is_enabled(ms) else 12)

    def _pwm(self):
        pwm = scope.pwm(self.hz, 100 * self.duty, self.pwm_on, self.pwm_off)
        if self.fault != "PWM too low":
            return pwm
        start, _, volts = self.excursion
        return lambda ms: min(pwm(ms), volts) if ms >= start else pwm(ms)

    def _led_en(self):
        pin = scope.pin(self.backlight_on, self.backlight_off, high=self.rng.choice((3.3, 5)))
        if self.fault in ("LED_EN sags", "LED_EN too high"):
            return scope.during(*self.excursion, pin)
        return pin

    def is_enabled(self, ms):
        return self.backlight_on <= ms < self.backlight_off


class Bench:
    """Odd seeds have a fault. A clean bench samples a whole cycle at 100 kHz with good probes."""

    def __init__(self, seed, clean=False):
        rng = random.Random(seed)
        self.fault = rng.choice([*LIMITS, *RAIL_FAULTS, *PIN_FAULTS * 2]) if seed % 2 else None
        self.mode = "sample" if clean else rng.choice(("sample", "sample", "peak",
                                                       "high-resolution"))
        is_segmented = not clean and rng.random() < 0.2
        if clean:
            self.step = 0.01
        elif is_segmented:
            self.step = rng.choice((0.05, 0.1, 0.2, 0.5))
        else:
            self.step = rng.choice((0.2, 0.25, 0.4, 0.5, 0.77, 1))

        sample_step = 2 * self.step if self.mode == "peak" else self.step
        self.board = board = Board(rng, self.fault, sample_step, clear_of_limits=clean)
        self.lines = rng.sample(LINES, rng.choice((1, 2, 2, 2, 3, 4, 5)))
        self.logic = [line for line in ("VDD", "VLED") if not clean and rng.random() < 0.2]
        self.segments = [(-rng.uniform(50, 90), board.end)]
        if is_segmented:
            # The oscilloscope triggers on each edge of VDD.
            before, after = rng.uniform(20, 70), rng.uniform(20, 70)
            self.segments = [(ms - before, ms + after)
                             for ms in (0, board.power_off, board.restart)]

        signals = {line: board.signals[line] if clean else self._badly_probed(rng, line)
                   for line in self.lines}
        if rng.random() < 0.3:
            # A photodiode that is badly placed sees only the room.
            signals["LIGHT"] = scope.photodiode(board.is_enabled, rng.choice((0, 0.02, 0.06)),
                                                0.5 if clean else rng.choice((0, 0.5, 0.5)))
        self.scope = scope.Acquisition(
            signals, self.step, noise=0.008 if clean else rng.choice((0, 0.01, 0.02, 0.04)),
            lsb=rng.choice((0.02, 0.04)), seed=seed, segments=self.segments, mode=self.mode,
            logic=self.logic)

    def _badly_probed(self, rng, line):
        signal, offset = self.board.signals[line], rng.choice((0, 0, rng.uniform(-0.3, 0.3)))
        if line == "LED_EN" and rng.random() < 0.3:
            signal = scope.with_overshoot(signal, self.board.backlight_on, rng.uniform(0.1, 0.3))
        return lambda ms: signal(ms) + offset

    def _records(self, start, end):
        return any(first + 10 < start and end < last - 10 for first, last in self.segments)

    def _resolves_pwm(self):
        board = self.board
        shortest_ms = min(board.duty, 1 - board.duty) * 1000 / board.hz
        return board.duty == 1 or 4 * self.step < shortest_ms

    def _shows_timing_fault(self):
        board, lines, times = self.board, set(self.lines), self.board.times
        span = {"rise": (0, 3 * times["rise"]),
                "fall": (board.power_off, board.power_off + 3 * times["fall"]),
                "T2": (0, board.video_on), "T5": (board.video_off, board.power_off),
                "T7": (board.power_off, board.power_off)}.get(self.fault, (0, board.power_off))
        if not self._records(*span) or ("PWM" in NEEDS[self.fault] and not self._resolves_pwm()):
            return False
        if self.fault in ("rise", "fall") and "VDD" in self.logic:
            return False

        # Without VIDEO, the sum of two limits can still be checked.
        total = {"T3": times["T2"] + times["T3"], "T4": times["T4"] + times["T5"]}
        return set(NEEDS[self.fault].split()) <= lines or \
            ({"VDD", "LED_EN"} <= lines and total.get(self.fault, math.inf) < 196)

    def shows_fault(self):
        """Return whether the board has a fault that these probes and samples can show."""
        board = self.board
        start, end, _ = board.excursion
        if self.fault in RAIL_FAULTS:
            return "VDD" in self.lines and "VDD" not in self.logic and \
                self._records(max(start, 0), min(end, board.power_off + board.times["fall"]))
        if self.fault in PIN_FAULTS:
            line = self.fault.split()[0]
            return line in self.lines and self._records(start, end) and \
                (line != "PWM" or self._resolves_pwm())
        return bool(self.fault) and self._shows_timing_fault()

    def __str__(self):
        return (f"{self.fault}: {self.board.times}, excursion {self.board.excursion}, "
                f"{self.mode} mode, step {self.step}, segments {self.segments}")
