# SPDX-License-Identifier: GPL-2.0-only
"""Checks every sample of PWM, LED_EN and HPD against the datasheet's logic levels."""

import math
from enum import Enum
from statistics import median
from typing import Iterator, NamedTuple, Optional

from ...common.findings import Status
from .. import units
from ..measurement import Measurement
from ..record import NS_PER_MS, Record
from . import levels
from .channel import Channel
from .levels import ACCURACY, NOISE_PEAK, Level

MIN_INPUT = -0.3  # V; the datasheets' lowest input voltage
MAX_OFFSET = 0.6  # V; a more negative low level is taken to be real
MAX_TRANSITION_NS = 5 * NS_PER_MS
MIN_FLAT_SAMPLES = 4  # The first and the last may lie on the edges.
MAX_SAMPLES_FOR_MEDIAN = 4096
MAX_PULSES_TO_COMPARE = 5000

# A passive probe that is badly compensated distorts the signal for this long after an edge,
# by up to this fraction of the level. Both figures are estimates.
PROBE_SETTLING_NS = NS_PER_MS
PROBE_ERROR = 0.2

CHECK_PROBE = ("The probe can cause that so soon after an edge. Adjust the probe's compensation, "
               "shorten its ground lead, and capture again.")
SAMPLE_FASTER = ("The signal may be too fast for the samples to show its level. Sample faster, "
                 "with averaging and high-resolution mode off.")


class _State(Enum):
    LOW = "low"
    HIGH = "high"


class _Excursion(NamedTuple):
    """Consecutive samples that are not a valid low or high. A state is None at a capture's end."""

    start: int
    stop: int
    start_ns: int
    stop_ns: int
    lowest: float
    highest: float
    before: Optional[_State]
    after: Optional[_State]
    last_edge_ns: float


class _Verdict(NamedTuple):
    status: Status
    level: Measurement
    fix: str
    start_ns: int
    duration_ns: int


class _Pin:
    def __init__(self, record: Record, line: str, channel: Channel, low: Optional[Level],
                 high: Optional[Level], may_be_averaged: bool) -> None:
        self.record, self.line, self.channel = record, line, channel
        self.low, self.high, self.may_be_averaged = low, high, may_be_averaged
        self.allowed = record.sheet.high_mv[line]
        self.min_high, self.max_high = levels.in_volts(self.allowed)

        # HPD is an output, and has no specified low level.
        low_mv = record.sheet.low_mv.get(line)
        self.is_input = low_mv is not None
        self.max_low = levels.in_volts(low_mv)[1] if low_mv else levels.MAX_LOW

        self.offset = low.volts if low and low.volts > -MAX_OFFSET else 0
        self.min_low = MIN_INPUT + min(self.offset, 0)
        self.noise = max(level.noise for level in (low, high) if level)

    def _longest_pulse(self, threshold: float) -> tuple[int, int]:
        """Return the number of samples and the duration of the longest of the first pulses."""
        channel, stop, longest = self.channel, 0, (0, 0)
        for _ in range(MAX_PULSES_TO_COMPARE):
            start = channel.find(stop, channel.count, above=threshold)
            if start == channel.count:
                break
            stop = channel.find(start + 1, channel.count, below=threshold)
            ns = channel.ns(stop) - channel.ns(start)
            longest = max(longest, (round(ns / channel.step_ns), ns))
        return longest

    def check_high_level(self, high: Level) -> bool:
        """Return whether the level is near enough to its range to check the single samples."""
        if self.channel.is_clipped_at(high.volts):
            return False
        # An output's low level is often a little above 0, so prefer to take it as real.
        offset = 0 if self.allowed.allows(1000 * high.volts) else self.offset
        level = levels.measure_volts(high.volts, offset, ACCURACY * abs(high.volts))
        advice = ""
        if level.status(self.min_high, self.max_high) is Status.FAILED:
            samples, ns = self._longest_pulse((self.offset + high.volts) / 2)
            if level.high < self.min_high and (samples < MIN_FLAT_SAMPLES or self.may_be_averaged):
                level, advice = level.including(math.inf), SAMPLE_FASTER
            elif level.low > self.max_high and ns <= PROBE_SETTLING_NS:
                level, advice = level.including(level.low / (1 + PROBE_ERROR)), CHECK_PROBE
        factor = levels.check_on_level(self.record, self.line, level, self.allowed, advice)
        return factor == 1 and level.status(self.min_high, self.max_high) is Status.OK

    def check_low_level(self, low: Level) -> bool:
        """Return whether the low level is in range."""
        level = Measurement.around(low.volts, ACCURACY * abs(low.volts))
        if not self.is_input or level.status(maximum=self.max_low) is Status.OK:
            return True
        if self.may_be_averaged or \
                (self.high and self.allowed.allows(1000 * (self.high.volts - low.volts))):
            level = level.including(0)
        status = level.status(maximum=self.max_low)
        fix = "Look for a pull-up resistor or a ground offset." if status is Status.FAILED else \
            "Zero the probe, and measure the level with a voltmeter."
        self.record.add("low-level", status, self.line, f"{self.line} is "
                        f"{units.volts_text(low.volts)} when off, allowed {self.max_low:g} V or "
                        "less.", fix, f"{self.line} level",
                        level.as_values("v", maximum=self.max_low))
        return False

    def _excursions(self, segment: Channel) -> Iterator[_Excursion]:
        # An excursion ends only well inside a valid range, so that noise cannot split it.
        hysteresis = NOISE_PEAK * self.noise
        low, high = (self.low.volts if self.low else 0), (self.high.volts if self.high else 3.3)
        end_low = max(self.max_low - hysteresis, (self.max_low + low) / 2)
        end_high = min(self.min_high + hysteresis, (self.min_high + high) / 2)
        ranges = {_State.LOW: (self.min_low, self.max_low),
                  _State.HIGH: (self.min_high, self.max_high)}

        state: Optional[_State] = None
        start: Optional[int] = None
        floor, ceiling = math.inf, -math.inf  # While samples stay in here, nothing changes.
        start_ns, last_edge_ns, lowest, highest = 0, -math.inf, 0.0, 0.0
        samples = (sample for block in segment.blocks() for sample in zip(*block))
        for index, (ns, volts) in enumerate(samples):
            if floor <= volts <= ceiling:
                continue
            if self.min_low <= volts <= (self.max_low if start is None else end_low):
                new_state = _State.LOW
            elif (self.min_high if start is None else end_high) <= volts <= self.max_high:
                new_state = _State.HIGH
            else:
                if start is None:
                    start, start_ns, lowest, highest = index, ns, volts, volts
                    floor, ceiling = math.inf, -math.inf
                lowest, highest = min(lowest, volts), max(highest, volts)
                continue

            if start is not None:
                yield _Excursion(start, index, start_ns, ns, lowest, highest, state, new_state,
                                 last_edge_ns)
            if state and state is not new_state:
                last_edge_ns = ns
            state, start = new_state, None
            floor, ceiling = ranges[state]
        if start is not None:
            yield _Excursion(start, segment.count, start_ns, segment.last_ns, lowest, highest,
                             state, None, last_edge_ns)

    def _is_plain_transition(self, excursion: _Excursion, values: list[float]) -> bool:
        """An edge may pass between the levels, if it neither takes long nor pauses."""
        if excursion.before and excursion.before is excursion.after:
            return not self.is_input and excursion.before is _State.LOW
        if not self.is_input or len(values) < MIN_FLAT_SAMPLES:
            return True
        if excursion.stop_ns - excursion.start_ns - self.channel.step_ns > MAX_TRANSITION_NS:
            return False
        half = len(values) // 2
        progress = abs(median(values[:half]) - median(values[half:]))
        return None in (excursion.before, excursion.after) or \
            progress > 0.15 * (self.min_high - self.max_low)

    def _check_excursion(self, segment: Channel, excursion: _Excursion) -> Optional[_Verdict]:
        values = list(segment.values(excursion.start,
                                     min(excursion.stop, excursion.start + MAX_SAMPLES_FOR_MEDIAN)))
        error = 3 * self.noise + ACCURACY * self.max_high
        is_resolved = True
        if excursion.highest > self.max_high:
            volts = excursion.highest
        elif excursion.lowest < self.min_low:
            volts = excursion.lowest
        elif self._is_plain_transition(excursion, values):
            return None
        else:
            # Of the samples between the levels, the median counts, so most of the noise cancels.
            volts = median([v for v in values if self.max_low < v < self.min_high] or values)
            error = 4 * self.noise / math.sqrt(len(values)) + ACCURACY * self.min_high
            needed = 2 * MIN_FLAT_SAMPLES if segment.is_peak_detect else MIN_FLAT_SAMPLES
            is_resolved = len(values) >= needed and not self.may_be_averaged

        level = levels.measure_volts(volts, self.offset, error)._replace(value=volts)
        is_edge = excursion.before is not excursion.after and excursion.before is not None
        since_edge_ns = excursion.stop_ns - (excursion.start_ns if is_edge else
                                             excursion.last_edge_ns)
        fix = "It is too close to a limit. Limit the channel's bandwidth, and zero the probe."
        if not is_resolved:
            level, fix = level.including(self.min_high), SAMPLE_FASTER
        elif since_edge_ns <= max(PROBE_SETTLING_NS, 2 * segment.step_ns):
            level, fix = level.including(self.max_high if volts > 0 else 0), CHECK_PROBE

        # It is a violation only if it can be neither a valid low nor a valid high.
        status = Status.UNKNOWN
        if level.status(MIN_INPUT, self.max_low) is Status.FAILED and \
                level.status(self.min_high, self.max_high) is Status.FAILED:
            status, fix = Status.FAILED, "Check what drives and loads the pin at that time."
        return _Verdict(status, level, fix, excursion.start_ns,
                        excursion.stop_ns - excursion.start_ns)

    def check_samples(self) -> None:
        """Report the first violation, or else the first inconclusive excursion."""
        first: Optional[_Verdict] = None
        for segment in self.channel.segments():
            for excursion in self._excursions(segment):
                verdict = self._check_excursion(segment, excursion)
                if verdict and verdict.status is Status.FAILED:
                    self._report(verdict)
                    return
                first = first or verdict
        if first:
            self._report(first)

    def _report(self, verdict: _Verdict) -> None:
        allowed = levels.range_text(self.allowed)
        if self.is_input:
            allowed = f"{MIN_INPUT:g} to {self.max_low:g} V or {allowed}"
        self.record.add(
            "probe-compensation" if verdict.fix == CHECK_PROBE else "excursion", verdict.status,
            self.line, f"{self.line} is {units.volts_text(verdict.level.value)} for "
            f"{units.duration_text(verdict.duration_ns)} from "
            f"{self.record.time_text(verdict.start_ns)}, allowed {allowed}.", verdict.fix,
            f"{self.line} level",
            {"at_ms": self.record.ms(verdict.start_ns),
             "duration_ms": verdict.duration_ns / NS_PER_MS,
             **verdict.level.as_values("v", self.min_high, self.max_high)})


def check(record: Record, line: str, channel: Channel, low: Optional[Level],
          high: Optional[Level], may_be_averaged: bool) -> None:
    """Check a pin. low or high is None if the pin never has that level.

    may_be_averaged means that a steady voltage may really be the mean of a fast PWM.
    """
    pin = _Pin(record, line, channel, low, high, may_be_averaged)
    if high and not pin.check_high_level(high):
        return
    if low and not pin.check_low_level(low):
        return
    pin.check_samples()
