# SPDX-License-Identifier: GPL-2.0-only
"""A rail's levels and thresholds, and the check of every sample against its voltage range."""

import math
from collections import Counter
from operator import itemgetter
from statistics import median
from typing import Optional

from ...common.datasheets import Range
from ...common.findings import Status
from .. import units
from ..measurement import Measurement
from ..record import NS_PER_MS, Record, Values
from . import levels
from .channel import Channel
from .levels import ACCURACY, NOISE_PEAK, Level

MAX_FINDINGS = 5  # of each kind, for each rail
ADC_FLICKER = 0.025  # of the swing
ROUNDING = 0.005  # V; a sample is checked to 10 mV
MAX_OFF_LEVEL = 0.12  # of the swing: 10 %, and a little for the ADC
ABOVE, BELOW = 1, -1


class Rail:
    """All voltages here are as the channel reads them, with any offset and probe factor."""

    def __init__(self, record: Record, line: str, channel: Channel, on: Level, off: Level,
                 allowed: Optional[Range]) -> None:
        self.record, self.line, self.channel, self.allowed = record, line, channel, allowed
        self.on_volts, self.noise = on.volts, on.noise
        self.zero, self.off_noise = off.volts, off.noise
        self.swing = on.volts - off.volts
        self.level_error = max(0.002 * self.swing, on.drift)
        self.at_10_percent, self.at_90_percent = self.fraction(0.1), self.fraction(0.9)
        self.max_slope_ns = record.sheet.fall_ms * NS_PER_MS
        self._reported: Counter[str] = Counter()

        # The datasheet's range, and the part of it that is in range with or without the offset.
        # Both are empty if the samples cannot be checked.
        self.limits: list[float] = []
        self.safe_range: list[float] = []
        if allowed:
            self._check_level(allowed)
        self.minimum = self.safe_range[0] if self.safe_range else self.at_90_percent

        # The rail is on from rising_threshold until falling_threshold, which noise cannot bridge.
        # A slope has ended at settled_threshold.
        hysteresis = max(2 * NOISE_PEAK * self.noise, ADC_FLICKER * self.swing)
        nearly_on = median((self.fraction(0.6), self.minimum, self.fraction(0.92)))
        # Under another load, the rail may come back at a level that is only just in range.
        margin = min(4 * self.noise, 0.04 * self.swing)
        self.rising_threshold = min(nearly_on + margin, self.fraction(0.99))
        self.falling_threshold = max(self.rising_threshold - hysteresis, self.fraction(0.4))
        self.settled_threshold = min(max(self.minimum + hysteresis, self.fraction(0.96)),
                                     self.fraction(0.995))

    def fraction(self, of_swing: float) -> float:
        return self.zero + of_swing * self.swing

    def report(self, identifier: str, status: Status, message: str, fix: str, limit: str = "",
               values: Optional[Values] = None) -> None:
        kind = f"{identifier} {status.value}"
        self._reported[kind] += 1
        if self._reported[kind] <= MAX_FINDINGS:
            self.record.add(identifier, status, self.line, message, fix, limit, values)

    def span(self, start: int, stop: int) -> tuple[str, Values]:
        """Describe the time from one sample to another, as text and as values."""
        start_ns = self.channel.ns(start)
        ns = max(self.channel.ns(stop) - start_ns, self.channel.step_ns)
        return (f"for {units.duration_text(ns)} from {self.record.time_text(start_ns)}",
                {"at_ms": self.record.ms(start_ns), "duration_ms": ns / NS_PER_MS})

    def _check_level(self, allowed: Range) -> None:
        message = f"{self.line} is {self.zero:.2f} V when off. That is taken as the probe's offset."
        values = {"offset_v": round(self.zero, 3)}
        if self.zero >= self.on_volts / 10:
            self.report("offset", Status.UNKNOWN, message, "If it is real, the rail never falls "
                        "to 10 %. Zero the probe, and capture again.", values=values)
        elif abs(self.zero) > self.swing / 100:
            self.report("offset", Status.NOTE, message, "", values=values)

        level = levels.measure_volts(self.on_volts, self.zero, ACCURACY * self.swing)
        if factor := levels.check_on_level(self.record, self.line, level, allowed):
            minimum, maximum = levels.in_volts(allowed)
            minimum, maximum = (minimum - ROUNDING) / factor, (maximum + ROUNDING) / factor
            self.limits = [minimum, maximum]
            # No rail is negative when off, so a negative offset is certainly the probe's.
            self.safe_range = [minimum + self.zero, maximum + min(self.zero, 0)]
            if not self.safe_range[0] < self.on_volts < self.safe_range[1]:
                self.safe_range = [minimum + min(self.zero, 0), maximum + max(self.zero, 0)]

    def noise_peak(self, count: int) -> float:
        """Return the largest noise to expect in this many samples."""
        return (1 + math.sqrt(2 * math.log(count))) * self.noise

    def extreme(self, start: int, stop: int, side: int) -> float:
        """Return the highest or the lowest level. A short peak counts only if it exceeds noise."""
        count = stop - start
        sizes = max(32, count // 32), max(4, count // 256), 1
        wide, narrow, single = (
            max(side * volts for volts in self.channel.means(start, stop, min(size, count)))
            for size in sizes)
        noise = self.noise_peak(count)
        if narrow <= wide + noise / math.sqrt(sizes[1]):
            return side * (single if single > wide + noise else wide)
        return side * (single if sizes[1] == 4 or single > narrow + noise else narrow)

    def _find_beyond(self, start: int, stop: int, side: int, volts: float) -> int:
        if side == ABOVE:
            return self.channel.find(start, stop, above=volts)
        return self.channel.find(start, stop, below=volts)

    def _measure(self, volts: float, noise: float, is_off: bool) -> tuple[Measurement, Status]:
        """Check a voltage that is suspect, so the best result is UNKNOWN."""
        error = max(3 * noise, ACCURACY * self.swing)
        if is_off:
            level = Measurement.around(volts - self.zero, error)
            status = level.status(maximum=MAX_OFF_LEVEL * self.swing if self.allowed else math.inf)
        else:
            level = levels.measure_volts(volts, self.zero, error)
            status = level.status(*self.limits)
        return level, Status.FAILED if status is Status.FAILED else Status.UNKNOWN

    def _check_excursions(self, start: int, stop: int, side: int, limit: float,
                          is_off: bool) -> bool:
        """Report the worst excursion beyond limit, and return whether there is one."""
        if start >= stop or self._find_beyond(start, stop, side, limit) == stop:
            return False
        normal = self.at_10_percent if is_off else self.on_volts

        # Means of many samples show a shallow excursion that the noise hides in single ones.
        candidates = []
        for size in 256, 16, 1:
            noise = self.noise / math.sqrt(size)
            pick = max if side == ABOVE else min
            group, volts = pick(enumerate(self.channel.means(start, stop, size)),
                                key=itemgetter(1), default=(0, normal))
            if side * (volts - limit) > 0 and side * (volts - normal) > NOISE_PEAK * noise:
                level, status = self._measure(volts, noise, is_off)
                candidates.append((status, level, start + group * size, volts))
        if not candidates:
            return False
        status, level, index, volts = max(candidates, key=lambda found: found[0].severity)

        # Its length is measured halfway between the normal level and the peak.
        peak = self._find_beyond(index, stop, side, volts - side * 1e-6 * (1 + abs(volts)))
        halfway = (volts + normal) / 2 - side * self.noise
        first = self._find_beyond(peak, start - 1, -side, halfway) + 1
        end = self._find_beyond(peak, stop, -side, halfway)
        extreme = self.extreme(first, max(end, first + 1), side) - self.zero
        self._report_excursion(status, level.including(extreme)._replace(value=extreme),
                               first, end, is_off)
        return True

    def _report_excursion(self, status: Status, level: Measurement, start: int, stop: int,
                          is_off: bool) -> None:
        text, times = self.span(start, stop)
        message = f"{self.line} is {level.value:.2f} V {text}"
        if is_off or not self.allowed:
            self.report("glitch", status, f"{message}, while it should be off.",
                        "Find what switches or feeds the rail at that time.",
                        values={**times, **level.as_values("v", maximum=self.swing / 10)})
        else:
            self.report("excursion", status,
                        f"{message}, allowed {levels.range_text(self.allowed)}.",
                        "Check the regulator's current limit and the load at that time.",
                        f"{self.line} level",
                        {**times, **level.as_values("v", *levels.in_volts(self.allowed))})

    def check_off_time(self, start: int, stop: int) -> None:
        self._check_excursions(start, stop, ABOVE, self.fraction(MAX_OFF_LEVEL), is_off=True)

    def check_on_time(self, first: int, last: int, rise_samples: int, fall_samples: int) -> None:
        """Check the samples between two slopes."""
        # Near a slope, the rail is still close to its limit, so noise there is no finding.
        start, stop = first + rise_samples, last - fall_samples
        for side, limit in zip((BELOW, ABOVE), self.safe_range):
            if self._check_excursions(first, last + 1, side, limit, is_off=False) or start >= stop:
                continue
            index = self._find_beyond(start, stop, side, limit)
            if index < stop and self.allowed:
                ns = self.channel.ns(index)
                volts = self.channel.values(index, index + 1)[0]
                level = levels.measure_volts(volts, self.zero, abs(volts - self.on_volts))
                self.report("ripple", Status.UNKNOWN, f"{self.line} has {self.noise:.2f} V rms of "
                            f"ripple or noise, which takes it outside "
                            f"{levels.range_text(self.allowed)} at {self.record.time_text(ns)}.",
                            "Limit the channel's bandwidth, and capture again.",
                            f"{self.line} level",
                            {"at_ms": self.record.ms(ns),
                             **level.as_values("v", *levels.in_volts(self.allowed))})
