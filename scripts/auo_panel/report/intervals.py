# SPDX-License-Identifier: GPL-2.0-only
"""Measures the intervals between edges, and checks them against the datasheet."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import Enum
from itertools import combinations
from typing import Iterable, Iterator, Optional

from ..common.datasheets import Limit
from ..common.findings import Status
from . import rules
from .measurement import Measurement
from .record import NS_PER_MS, RAILS, Edge, Record
from .rules import Rule

# The edges came in the wrong order, so the interval is negative by an unknown amount.
OUT_OF_ORDER = Measurement(-math.inf, -math.inf, -1 / NS_PER_MS)


class Cause(Enum):
    """The main source of an interval's uncertainty. The values appear in --json output."""

    DRIVER = "driver"
    SAMPLING = "sampling"
    RAIL_RAMP = "rail-ramp"
    MISSED_PULSES = "missed-pulses"
    SEGMENT_GAP = "segment-gap"


@dataclass(frozen=True)
class Interval:
    """One row of the table. start_ns is None if the edges came in the wrong order."""

    limit: Limit
    description: str
    start_ns: Optional[int]
    end_ns: int
    measurement: Measurement  # in ms
    status: Status
    margin_ms: Optional[float] = None
    cause: Cause = Cause.SAMPLING

    @property
    def ms(self) -> Optional[float]:
        return None if self.start_ns is None else self.measurement.value

    @property
    def maximum_ms(self) -> float:
        return math.inf if self.limit.max_ms is None else self.limit.max_ms

    def widened(self, possible_ms: float, cause: Cause) -> "Interval":
        """Return the interval, given that its true length may also be possible_ms."""
        measurement = self.measurement.including(possible_ms)
        return replace(self, measurement=measurement, cause=cause,
                       status=measurement.status(self.limit.min_ms, self.maximum_ms))


def sampling_error_ns(start: Edge, end: Edge) -> int:
    """Both edges are seen late, so their steps do not add. A fitted slope is not seen late."""
    step = max(start.step_ns, end.step_ns)
    error = start.end_error_ns + end.start_error_ns
    if all(edge.slope_is_measured and edge.start_error_ns for edge in (start, end)):
        return max(step, error)
    return step + error


def _main_cause(start: Edge, end: Edge) -> Cause:
    if not start.step_ns and not end.step_ns:
        return Cause.DRIVER
    if start.ramp_ns + end.ramp_ns > sampling_error_ns(start, end):
        return Cause.RAIL_RAMP
    return Cause.SAMPLING


def between(limit: Limit, description: str, start: Edge, end: Edge) -> Interval:
    """Measure from the end of one slope to the start of the next, at the worse end of the limit.

    A panel cannot tell when between two pulses a signal stopped, so that gap counts in the
    board's favour: it is added for a minimum and subtracted for a maximum.
    """
    shortest = end.earliest_start_ns - start.latest_end_ns
    longest = end.ns - start.earliest_start_ns - start.slope_ns
    error = sampling_error_ns(start, end)

    # A logic input switches partway along a rail's ramp, so the true interval is shorter. That is
    # independent of the sampling error, so the two add as a root sum of squares.
    low = shortest - round(math.hypot(error, start.ramp_ns + end.ramp_ns))
    high = longest + error

    def in_ms(value: int, shift: int) -> Measurement:
        return Measurement(*((ns + shift) / NS_PER_MS for ns in (value, low, high)))

    cause = _main_cause(start, end)
    short = in_ms(shortest, end.pulse_gap_ns)
    at_minimum = Interval(limit, description, start.latest_end_ns,
                          end.earliest_start_ns + end.pulse_gap_ns, short,
                          short.status(minimum=limit.min_ms), short.value - limit.min_ms, cause)
    if limit.max_ms is None:
        return at_minimum

    long = in_ms(longest, -start.pulse_gap_ns)
    at_maximum = Interval(limit, description, end.ns - longest + start.pulse_gap_ns, end.ns, long,
                          long.status(maximum=limit.max_ms), limit.max_ms - long.value, cause)

    # The panel itself raises HPD in response to VDD, so HPD cannot be early.
    if end.line == "HPD":
        return at_maximum
    # A minimum of 0 only specifies the order, and the edges of one line are always in order.
    if not limit.min_ms and (at_minimum.status is Status.OK or start.line == end.line):
        return at_maximum
    return max(at_maximum, at_minimum,
               key=lambda interval: (interval.status.severity, -(interval.margin_ms or 0)))


class _SequenceChecker:
    """Follows a record edge by edge, and measures each interval when it ends."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.rules = rules.from_datasheet(record.sheet)
        self.implied_rules = list(rules.implied(record.sheet, record.probed))
        self.levels = record.initial_levels()

        # These are keyed by the edge's name, such as "VDD on".
        self.latest: dict[str, Edge] = {}
        self.sampled: dict[str, list[Edge]] = {}
        for edge in record.edges:
            if edge.step_ns:
                self.sampled.setdefault(str(edge), []).append(edge)
        self.times = {name: [edge.ns for edge in edges] for name, edges in self.sampled.items()}

    def _out_of_order(self, rule: Rule, end: Edge) -> Interval:
        """The order is uncertain if the first edge follows within the sampling error."""
        index = bisect_left(self.times.get(str(rule.first), []), end.ns)
        for start in self.sampled.get(str(rule.first), [])[index:index + 1]:
            interval = between(rule.limit, str(rule), start, end)
            if interval.status is not Status.FAILED and \
                    start.ns - end.ns <= sampling_error_ns(start, end):
                return interval
        return Interval(rule.limit, str(rule), None, end.ns, OUT_OF_ORDER, Status.FAILED)

    def _open_start(self, rule: Rule) -> Optional[Edge]:
        """Return the edge that started the rule's interval, unless the interval has ended."""
        start = self.latest.get(str(rule.first))
        end = self.latest.get(str(rule.last))
        power_on = self.latest.get("VDD on")
        if not start or (end and end.ns > start.ns):
            return None
        if rule.first.line != rule.last.line and power_on and start.ns < power_on.ns:
            return None
        return start

    def _allow_for_missed_pulses(self, rule: Rule, interval: Interval) -> Interval:
        """An undersampled PWM may run before its first visible pulse and after its last."""
        missed_ms = self.record.pwm_missed_ns / NS_PER_MS
        if missed_ms and (str(rule.first) == "PWM on" or str(rule.last) == "PWM off") and \
                interval.measurement.value < rule.limit.min_ms:
            return interval.widened(max(interval.measurement.high, 0) + missed_ms,
                                    Cause.MISSED_PULSES)
        return interval

    def _ending_at(self, edge: Edge, candidates: Iterable[Rule]) -> Iterator[Interval]:
        for rule in candidates:
            if rule.first.line not in self.levels or str(edge) != str(rule.last):
                continue
            if self.levels[rule.first.line] != rule.first.level:
                yield self._allow_for_missed_pulses(rule, self._out_of_order(rule, edge))
            elif start := self._open_start(rule):
                ns = edge.earliest_start_ns - start.latest_end_ns - sampling_error_ns(start, edge)
                if ns / NS_PER_MS > rule.exempt_ms:
                    interval = between(rule.limit, str(rule), start, edge)
                    yield self._allow_for_missed_pulses(rule, interval)

    def _is_observed(self, line: str) -> bool:
        """A trace has all edges. A capture has only those of the probed lines."""
        return not self.record.probed or line in self.levels

    def _power_without_video(self, power_on: Edge, power_off: Edge) -> Iterator[Interval]:
        """VDD may be on just to read the EDID, for as long as the video may be late."""
        limit = self.record.sheet.limits.get("VDD_TO_VIDEO")
        video = self.latest.get("VIDEO on")
        if not limit or not self._is_observed("VIDEO") or (video and video.ns >= power_on.ns):
            return
        # The rail may be switched off before it has settled.
        start = replace(power_on, slope_ns=min(power_on.slope_ns, power_off.ns - power_on.ns))
        if start.latest_end_ns > power_off.earliest_start_ns:
            start, power_off = replace(start, settle_ns=0), replace(power_off, early_ns=0)
        yield between(limit, "VDD on, without video", start, power_off)

    def _video_without_hpd(self, power_on: Edge, video: Edge) -> Iterator[Interval]:
        """Without HPD, the source must wait for the panel's maximum HPD delay."""
        limit = self.record.sheet.limits.get("VDD_TO_HPD")
        if limit and self._is_observed("HPD") and not self.levels.get("HPD"):
            yield between(Limit(limit.name, limit.max_ms or 0, None),
                          "VDD on to VIDEO on, no HPD", power_on, video)

    def _overdue(self, rule: Rule, now: Edge) -> Iterator[Interval]:
        """Yield the rule's interval if its maximum has passed without the last edge."""
        first, last, limit, _ = rule
        start = self._open_start(rule)
        if not start or limit.max_ms is None or self.levels.get(first.line) != first.level or \
                self.levels.get(last.line, last.level) == last.level:
            return
        if (now.ns - start.latest_end_ns - start.pulse_gap_ns) / NS_PER_MS > limit.max_ms:
            yield between(limit, f"{first}, no {last}", start, now)

    def feed(self, edge: Edge, level_is_known: bool) -> list[Interval]:
        """Return the intervals that this edge ends."""
        found = list(self._ending_at(edge, self.rules.values()))
        power_on = self.latest.get("VDD on")
        if power_on and "VDD" in self.levels:
            if str(edge) == "VDD off":
                found += self._power_without_video(power_on, edge)
            elif str(edge) == "VIDEO on":
                found += self._video_without_hpd(power_on, edge)

        # Meeting a sum of limits proves none of them, so a sum is listed only if it is not met.
        found += [interval for interval in self._ending_at(edge, self.implied_rules)
                  if interval.status is not Status.OK]

        for key, rule in self.rules.items():
            # _power_without_video() has covered VDD_TO_VIDEO.
            if self.record.probed and rule.first.line == edge.line and key != "VDD_TO_VIDEO":
                found += self._overdue(rule, edge)

        self.levels[edge.line] = edge.level
        self.latest[str(edge)] = edge
        if not level_is_known:
            del self.levels[edge.line]
        return found

    def finish(self) -> Iterator[Interval]:
        """Yield the intervals that are overdue when a capture ends."""
        ends = self.record.end_ns
        for rule in self.rules.values():
            end_ns = min(ends.get(edge.line, min(ends.values())) for edge in rule[:2])
            yield from self._overdue(rule, Edge(end_ns, "", False))


def _levels_are_known(edges: list[Edge]) -> list[bool]:
    """Return whether the line's level is known after each edge.

    Two equal edges in a row mean that one between them was not recorded, as on a shared rail.
    """
    next_level: dict[str, bool] = {}
    known = []
    for edge in reversed(edges):
        known.append(next_level.get(edge.line) != edge.level)
        next_level[edge.line] = edge.level
    return known[::-1]


def _rise_and_fall_times(record: Record) -> Iterator[Interval]:
    sheet = record.sheet
    for edge in record.edges:
        if not edge.slope_is_measured or edge.line not in RAILS:
            continue
        if edge.level:
            limit, levels = Limit("rise", sheet.min_rise_us / 1000, sheet.rise_ms), "10 % to 90 %"
        else:
            limit, levels = Limit("fall", 0, sheet.fall_ms), "90 % to 10 %"
        start = replace(edge, slope_ns=0, end_error_ns=edge.start_error_ns)
        end = replace(edge, ns=edge.latest_end_ns, slope_ns=0, start_error_ns=edge.end_error_ns)
        yield between(limit, f"{edge.line} {levels}", start, end)


def _allow_for_segment_gaps(record: Record, interval: Interval) -> Interval:
    """The last edge may have come, and gone again, between two segments."""
    if interval.status is Status.OK or interval.start_ns is None:
        return interval
    start, end = sorted((interval.start_ns, interval.end_ns))
    value, _, high = interval.measurement
    for gap_start, gap_end in record.segment_gaps:
        if gap_start <= end and start <= gap_end:
            possible_ms = (gap_start - start) / NS_PER_MS - (high - value)
            return interval.widened(possible_ms, Cause.SEGMENT_GAP)
    return interval


def _sequence(record: Record) -> list[Interval]:
    record = record.after_load_switch()
    checker = _SequenceChecker(record)
    found = []
    for edge, level_is_known in zip(record.edges, _levels_are_known(record.edges)):
        found += checker.feed(edge, level_is_known)
    if record.end_ns:
        found += checker.finish()
    return [_allow_for_segment_gaps(record, interval) for interval in found]


def _violations(intervals: list[Interval]) -> list[Interval]:
    return [interval for interval in intervals if interval.status is Status.FAILED]


def _hidden_violations(record: Record) -> list[Interval]:
    """Measure again with fewer channels, so that adding a channel cannot hide a violation.

    An undersampled VIDEO or PWM adds uncertainty, and a photodiode lags behind LED_EN. If LED_EN
    is tied high, something else switches the backlight, and only the photodiode shows when.
    """
    optional = [line for line in ("VIDEO", "PWM") if line in record.probed]
    if record.switches("LED_EN"):
        optional.insert(0, "LIGHT")
    for count in range(1, len(optional) + 1):
        for lines in combinations(optional, count):
            if found := _violations(_sequence(record.without(lines).with_backlight_from_pins())):
                return found
    return []


def measure(record: Record) -> list[Interval]:
    found = _sequence(record)
    if not record.probed:
        return found
    if not _violations(found):
        found += _hidden_violations(record)
    slopes = [_allow_for_segment_gaps(record, slope) for slope in _rise_and_fall_times(record)]
    return sorted(slopes + found, key=lambda interval: interval.end_ns)
