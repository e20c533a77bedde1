# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a PWM starts and stops, and checks its frequency and duty cycle."""

import math
from dataclasses import dataclass
from typing import Iterable, Optional

from ...common.datasheets import Datasheet, Range
from ...common.findings import Status
from .. import units
from ..measurement import Measurement
from ..record import FOREVER_NS, NS_PER_MS, Edge, Record
from .channel import Channel
from .levels import MAX_LOW, Level

FREQUENCY, DUTY_CYCLE = "PWM frequency", "PWM duty cycle"
MAX_PERIOD_NS = 50 * NS_PER_MS  # A slower signal is a series of starts and stops.
DEFAULT_MIN_HZ = 100  # for a panel that has no PWM input
CLOCK_TOLERANCE = 0.001  # between the instrument's crystal and the board's

# Samples in each period
SAMPLES_FOR_FREQUENCY = 4
SAMPLES_FOR_EVERY_PULSE = 8
SAMPLES_FOR_DUTY_CYCLE = 10


@dataclass
class _SteadyRun:
    """Consecutive cycles that differ by one sample at most. Their mean is finer than a sample."""

    first_high_ns: int
    first_period_ns: int
    cycles: int = 0
    high_ns: int = 0
    total_ns: int = 0

    @property
    def hz(self) -> float:
        return 1e9 * self.cycles / self.total_ns

    @property
    def percent(self) -> float:
        return 100 * self.high_ns / self.total_ns


def _may_continue(quiet_ns: int, pulse_gap_ns: int) -> bool:
    """Return whether pulses may continue beyond an end of the capture that is quiet_ns away."""
    return quiet_ns <= 1.5 * pulse_gap_ns


class Tracker:
    """Follows a PWM through all segments. The PWM is on while it pulses or stays high."""

    def __init__(self, line: str, sheet: Datasheet, channel: Channel) -> None:
        self.line = line
        allowed = sheet.pwm_hz or Range(DEFAULT_MIN_HZ, None)
        self.allowed_period_ns = 1e9 / allowed.minimum
        self.step_ns, self.is_peak_detect = channel.step_ns, channel.is_peak_detect
        self.may_alias = 1e9 / self.step_ns < SAMPLES_FOR_FREQUENCY * (allowed.maximum or 0)
        self.cycles = self.longest_low_ns = 0
        self.shortest_low_ns = MAX_PERIOD_NS
        self.was_high = self.has_one_sample_pulse = self.may_miss_pulses = False
        self._runs: list[_SteadyRun] = []

    def extremes(self) -> list[_SteadyRun]:
        """Return the slowest, the fastest and the dimmest steady run, if there is any."""
        runs = self._runs
        return runs and [min(runs, key=lambda run: run.hz), max(runs, key=lambda run: run.hz),
                         min(runs, key=lambda run: run.percent)]

    def may_be_averaged(self, low: Optional[Level]) -> bool:
        """Return whether a steady voltage may be the mean of pulses that are too fast to see."""
        shows_pulses = self._runs and not self.may_miss_pulses and low and low.volts <= MAX_LOW
        return self.may_alias and not shows_pulses

    def _add_steady_cycle(self, high_ns: int, period_ns: int) -> None:
        run = self._runs[-1] if self._runs else None
        if not run or max(abs(high_ns - run.first_high_ns),
                          abs(period_ns - run.first_period_ns)) > 1.5 * self.step_ns:
            run = _SteadyRun(high_ns, period_ns)
            self._runs = [*self.extremes(), run]
        run.cycles += 1
        run.high_ns += high_ns
        run.total_ns += period_ns

    def _add_cycle(self, high_ns: int, low_ns: int, previous_period_ns: int,
                   is_complete: bool) -> None:
        period_ns = high_ns + low_ns
        if 0 < period_ns <= MAX_PERIOD_NS and \
                abs(period_ns - previous_period_ns) <= previous_period_ns / 10 + 2 * self.step_ns:
            self._add_steady_cycle(high_ns, period_ns)
        self.cycles += 1
        self.longest_low_ns = max(self.longest_low_ns, low_ns)
        self.shortest_low_ns = min(self.shortest_low_ns, low_ns)
        if is_complete and self.cycles > 1:
            self.has_one_sample_pulse |= high_ns < 1.5 * self.step_ns
            self.may_miss_pulses |= self.has_one_sample_pulse or \
                period_ns < SAMPLES_FOR_EVERY_PULSE * self.step_ns

    def _is_stop(self, high_ns: int, low_ns: int, previous_period_ns: int) -> bool:
        """A PWM that is too slow is still running, so a stop must exceed its own period too."""
        if low_ns <= self.allowed_period_ns:
            return False
        return high_ns + low_ns > MAX_PERIOD_NS or 0 < 3 * previous_period_ns < low_ns

    def _stop_edge(self, rise_ns: int, fall_ns: int, low_ns: int) -> Edge:
        was_pulsing = fall_ns - rise_ns <= self.allowed_period_ns
        return Edge(fall_ns, self.line, False, pulse_gap_ns=low_ns if was_pulsing else 0)

    def _starts_and_stops(self, times: Iterable[int], initial: bool,
                          segment: Channel) -> tuple[bool, list[Edge]]:
        found = []
        level = initial
        rise_ns: Optional[int] = segment.first_ns if initial else None
        fall_ns = period_ns = low_ns = first_low_ns = 0
        earlier_low_ns = self.longest_low_ns  # from the earlier segments
        for ns in times:
            level = not level
            if not level:
                fall_ns = ns
                continue
            if rise_ns is None:
                found.append(Edge(ns, self.line, True))
            elif self._is_stop(fall_ns - rise_ns, ns - fall_ns, period_ns):
                found += [self._stop_edge(rise_ns, fall_ns, low_ns), Edge(ns, self.line, True)]
                period_ns = low_ns = 0
            else:
                self._add_cycle(fall_ns - rise_ns, ns - fall_ns, period_ns,
                                is_complete=rise_ns > segment.first_ns)
                period_ns, low_ns = ns - rise_ns, ns - fall_ns
                if not first_low_ns and len(found) == 1:
                    first_low_ns = low_ns
            rise_ns = ns

        self.was_high |= rise_ns is not None
        if rise_ns is not None and not level and \
                not _may_continue(segment.last_ns - fall_ns, low_ns or earlier_low_ns):
            found.append(self._stop_edge(rise_ns, fall_ns, low_ns))
        if found and not initial and \
                _may_continue(found[0].ns - segment.first_ns, first_low_ns or earlier_low_ns):
            return True, found[1:]
        return initial, found

    def edges(self, times: Iterable[int], initial: bool,
              segment: Channel) -> tuple[bool, list[Edge]]:
        """Return the segment's initial level and its edges."""
        initial, edges = self._starts_and_stops(times, initial, segment)
        if not self.may_miss_pulses:
            return initial, edges

        # A short stop is only missed pulses, and as many may be missed at the start and the end.
        real: list[Edge] = []
        for edge in edges:
            if real and edge.level and edge.ns - real[-1].ns < MAX_PERIOD_NS:
                self.longest_low_ns = max(self.longest_low_ns, edge.ns - real.pop().ns)
            else:
                real.append(edge)
        return initial, [edge.with_error(self.longest_low_ns) for edge in real]


def _check_frequency(record: Record, pwm: Tracker, allowed: Range) -> None:
    minimum = allowed.minimum * (1 - CLOCK_TOLERANCE)
    maximum = (allowed.maximum or 0) * (1 + CLOCK_TOLERANCE)
    slowest, fastest = (Measurement.around(run.hz, run.hz * pwm.step_ns / run.total_ns)
                        for run in pwm.extremes()[:2])
    hz = min(slowest, fastest, key=lambda hz: min(hz.low - minimum, maximum - hz.high))
    status = hz.status(minimum, maximum)
    readings = " to ".join(dict.fromkeys(f"{hz.value:.0f}" for hz in (slowest, fastest)))
    message, fix = f"The PWM runs at {readings} Hz, allowed {allowed} Hz.", ""

    # Aliasing only lowers a frequency. A reading below the minimum can be the alias of an allowed
    # frequency only if the sample rate is below the sum of the two limits.
    is_not_alias = 1e9 / pwm.step_ns > minimum + maximum or fastest.value > maximum
    if status is Status.FAILED and is_not_alias and not (pwm.may_alias and pwm.is_peak_detect):
        fix = "Change the period in the pwms property."
    elif pwm.may_alias:
        hz = hz.including(math.inf).including(allowed.maximum or 0)
        status = Status.SKIPPED if slowest.value >= minimum else Status.UNKNOWN
        message = f"The PWM seems to run at {readings} Hz, but that may be an alias."
        fix = f"Sample at {units.rate_for_step(1e9 / SAMPLES_FOR_FREQUENCY / maximum)}."
    elif status is Status.UNKNOWN:
        margin = min(hz.value - minimum, maximum - hz.value)
        fix = units.sample_rate_advice(pwm.step_ns, margin, hz.high - hz.value)
    record.add("pwm-frequency", status, "PWM", message, fix, FREQUENCY,
               hz.as_values("hz", allowed.minimum, allowed.maximum or 0))


def _check_duty_cycle(record: Record, pwm: Tracker) -> None:
    dimmest, minimum = pwm.extremes()[2], record.sheet.min_duty_percent
    uncertainty = 100 * pwm.step_ns * dimmest.hz / 1e9
    percent = Measurement.around(dimmest.percent, uncertainty)
    message = (f"The PWM's minimum duty cycle is {percent.value:.1f} % +/- {uncertainty:.2g}, "
               f"allowed {minimum} % or more.")

    # Missed pulses make the low times uneven, and the duty cycle seem lower.
    misses_pulses = pwm.may_miss_pulses and pwm.longest_low_ns > 1.5 * pwm.shortest_low_ns
    is_unresolved = percent.status(minimum) is Status.UNKNOWN and \
        (misses_pulses or uncertainty > 100 / SAMPLES_FOR_DUTY_CYCLE)
    if misses_pulses:
        percent = percent.including(100)

    status, fix = percent.status(minimum), ""
    if is_unresolved:
        status, message = Status.SKIPPED, "The pulses are too short for the sample rate."
    elif status is Status.UNKNOWN:
        fix = units.sample_rate_advice(pwm.step_ns, percent.value - minimum, uncertainty)
    elif status is Status.FAILED:
        fix = "Raise the lowest brightness level."
    record.add("pwm-duty-cycle", status, "PWM", message, fix, DUTY_CYCLE,
               percent.as_values("percent", minimum))


def _longest_missed_ns(pwm: Tracker, shortest_pulse_ns: float) -> int:
    """Samples that are in step with the PWM can all fall between its pulses."""
    if pwm.step_ns <= shortest_pulse_ns:
        return 0
    if pwm.may_alias:
        # A slow beat that shows whole pulses hides them for no longer than its own low times.
        return FOREVER_NS if pwm.may_miss_pulses or not pwm.extremes() else pwm.longest_low_ns
    return FOREVER_NS if pwm.has_one_sample_pulse or not pwm.was_high else 0


def check(record: Record, pwm: Tracker) -> None:
    allowed = record.sheet.pwm_hz
    if not allowed:
        return
    shortest_pulse_ns = 1e9 / (allowed.maximum or 1) * record.sheet.min_duty_percent / 100
    record.pwm_missed_ns = _longest_missed_ns(pwm, shortest_pulse_ns)

    if pwm.extremes():
        _check_frequency(record, pwm, allowed)
        _check_duty_cycle(record, pwm)
        return
    max_rate = units.rate_text(1e9 / pwm.step_ns / SAMPLES_FOR_FREQUENCY)
    for limit in FREQUENCY, DUTY_CYCLE:
        record.add("pwm-not-steady", Status.SKIPPED, "PWM", "The PWM has no steady cycles. "
                   f"This sample rate can show a PWM of up to {max_rate}.", limit=limit)
