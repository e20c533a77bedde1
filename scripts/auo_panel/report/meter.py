# SPDX-License-Identifier: GPL-2.0-only
"""Measures the intervals of a record that the datasheet limits."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Iterable, Iterator, Optional

from . import chain
from .chain import Rule
from ..common.datasheets import Limit
from .edges import NS_PER_MS, RAILS, Edge, Record


@dataclass(frozen=True)
class Interval:
    """One measurement, at its worst. It has no start where its edges came in the wrong order."""
    limit: Limit
    what: str
    start_ns: Optional[int]
    end_ns: int
    margin_ms: Optional[float] = None
    certain: bool = True
    doubt_ms: float = 0
    blindness: str = ""  # what keeps a capture from judging it, other than the doubt

    @property
    def ms(self) -> Optional[float]:
        return None if self.start_ns is None else (self.end_ns - self.start_ns) / NS_PER_MS

    @property
    def holds(self) -> bool:
        return self.margin_ms is not None and self.margin_ms >= self.doubt_ms


def doubt_ns(start: Edge, end: Edge) -> int:
    """Both edges are seen late, so their steps do not add up. A slope that is fitted is not."""
    step, blur = max(start.step_ns, end.step_ns), start.end_blur_ns + end.blur_ns
    are_fitted = all(edge.slope_is_seen and edge.blur_ns for edge in (start, end))
    return max(step, blur) if are_fitted else step + blur


def between(limit: Limit, what: str, start: Edge, end: Edge) -> Interval:
    """Takes the case that is nearest to a limit. A least time of 0 is only a matter of order."""
    # No panel can tell when in a lull the pulses stopped, so that doubt is the board's benefit.
    shortest = start.last_ns, end.first_ns + end.lull_ns
    longest = start.first_ns + start.slope_ns + start.lull_ns, end.ns
    least_ms, most_ms = ((to - since) / NS_PER_MS for since, to in (shortest, longest))
    doubt = doubt_ns(start, end) / NS_PER_MS

    above = least_ms - limit.min_ms
    at_least = Interval(limit, what, *shortest, above, most_ms + doubt < limit.min_ms, doubt)
    if limit.max_ms is None:
        return at_least

    below = limit.max_ms - most_ms
    at_most = Interval(limit, what, *longest, below, least_ms - doubt > limit.max_ms, doubt)

    # HPD is the panel's own answer to VDD, so it cannot be early. Nor can a line pass itself.
    in_order = above >= (0 if start.line == end.line else doubt)
    if end.line == "HPD" or (not limit.min_ms and in_order):
        return at_most
    return at_least if above < below else at_most


class _Meter:
    """Follows a record edge by edge."""

    def __init__(self, record: Record) -> None:
        self.limits, self.pwm_unseen_ms = record.sheet.limits, record.pwm_unseen_ns / NS_PER_MS
        self.rules = chain.stated(record.sheet)
        self.implied = list(chain.implied(record.sheet, record.probed))
        self.is_capture = bool(record.probed)
        self.levels = record.first_levels()
        self.latest: dict[str, Edge] = {}
        self.sampled: dict[str, list[Edge]] = {}
        for edge in record.edges:
            if edge.step_ns:
                self.sampled.setdefault(str(edge), []).append(edge)
        self.times = {name: [edge.ns for edge in edges] for name, edges in self.sampled.items()}

    def _out_of_order(self, rule: Rule, end: Edge) -> Interval:
        """That is not certain if the first edge follows within the doubt."""
        at = bisect_left(self.times.get(str(rule.first), []), end.ns)
        for start in self.sampled.get(str(rule.first), [])[at:at + 1]:
            interval = between(rule.limit, str(rule), start, end)
            if not interval.certain and start.ns - end.ns <= doubt_ns(start, end):
                return interval
        return Interval(rule.limit, str(rule), None, end.ns)

    def _open_start(self, rule: Rule) -> Optional[Edge]:
        """The edge that began the rule's interval, if none has ended it yet."""
        start, end, powered = (self.latest.get(str(edge)) for edge in (*rule[:2], "VDD on"))
        if not start or (end and end.ns > start.ns):
            return None
        if rule.first.line != rule.last.line and powered and start.ns < powered.ns:
            return None
        return start

    def _despite_aliasing(self, rule: Rule, interval: Interval) -> Interval:
        """A PWM may have begun before its first pulse was seen, and gone on after its last."""
        ms, minimum = max(interval.ms or 0, 0), rule.limit.min_ms
        if self.pwm_unseen_ms and (str(rule.first) == "PWM on" or str(rule.last) == "PWM off") and \
                ms < minimum <= ms + interval.doubt_ms + self.pwm_unseen_ms:
            return replace(interval, certain=False, blindness="the samples may have missed pulses "
                           "of the PWM; sample at 500 kHz")
        return interval

    def _spans(self, edge: Edge, rules: Iterable[Rule]) -> Iterator[Interval]:
        for rule in rules:
            if rule.first.line not in self.levels or str(edge) != str(rule.last):
                continue
            if self.levels[rule.first.line] != rule.first.level:
                yield self._despite_aliasing(rule, self._out_of_order(rule, edge))
            elif start := self._open_start(rule):
                interval = between(rule.limit, str(rule), start, edge)
                if (edge.first_ns - start.last_ns) / NS_PER_MS > rule.grace_ms + interval.doubt_ms:
                    yield self._despite_aliasing(rule, interval)

    def _special_cases(self, edge: Edge) -> Iterator[Interval]:
        powered = self.latest.get("VDD on")
        video = self.latest.get("VIDEO on")
        if not powered or "VDD" not in self.levels:
            return

        # Powered for the EDID alone
        if str(edge) == "VDD off" and "VDD_TO_VIDEO" in self.limits and self._sees("VIDEO") and \
                (not video or video.ns < powered.ns):
            # The rail may be let go before it has settled.
            start = replace(powered, slope_ns=min(powered.slope_ns, edge.ns - powered.ns))
            limit = self.limits["VDD_TO_VIDEO"]
            if start.last_ns > edge.first_ns:
                start, edge = replace(start, settle_ns=0), replace(edge, early_ns=0)
            yield between(limit, "VDD on, without video", start, edge)

        # Where HPD is not seen, only its longest time proves that it was high.
        hpd = self.limits.get("VDD_TO_HPD")
        if str(edge) == "VIDEO on" and hpd and self._sees("HPD") and not self.levels.get("HPD"):
            yield between(Limit(hpd.name, hpd.max_ms or 0, None), "VDD on to VIDEO on, no HPD",
                          powered, edge)

    def _sees(self, line: str) -> bool:
        """A trace has every edge that was made, and a capture only those that were probed."""
        return not self.is_capture or line in self.levels

    def overdue(self, now: Edge) -> Iterator[Interval]:
        """The greatest times that ran out unanswered: on now's line, or on all if it has none."""
        for key, rule in self.rules.items():
            (first, last, limit, _), start = rule, self._open_start(rule)
            if not start or now.line not in ("", first.line) or \
                    self.levels[first.line] != first.level or \
                    self.levels.get(last.line, last.level) == last.level:
                continue
            if limit.max_ms is None or (key, now.line) == ("VDD_TO_VIDEO", "VDD"):
                continue
            if (now.ns - start.last_ns - start.lull_ns) / NS_PER_MS > limit.max_ms:
                yield between(limit, f"{first}, no {last}", start, now)

    def feed(self, edge: Edge, level_lasts: bool) -> list[Interval]:
        found = [*self._spans(edge, self.rules.values()), *self._special_cases(edge)]

        # A chain that holds shows none of its links to be kept.
        found += [interval for interval in self._spans(edge, self.implied) if not interval.holds]
        if self.is_capture:
            found += self.overdue(edge)
        self.levels[edge.line] = edge.level
        self.latest[str(edge)] = edge
        if not level_lasts:
            del self.levels[edge.line]
        return found


def _levels_last(edges: list[Edge]) -> list[bool]:
    """Two like edges in a row have one between them that nobody saw, as on a shared rail."""
    following: dict[str, bool] = {}
    lasts = []
    for edge in reversed(edges):
        lasts.append(following.get(edge.line) != edge.level)
        following[edge.line] = edge.level
    return lasts[::-1]


def at_the_panel(record: Record) -> Record:
    """The same record, with VDD as it is behind the load switch."""
    return record.in_series({"VDD", "ENABLE"}, "VDD") if record.enable_is_switch else record


def _slopes(record: Record) -> Iterator[Interval]:
    sheet = record.sheet
    for edge in record.edges:
        if edge.slope_is_seen and edge.line in RAILS:
            limit, what = (Limit("rise", sheet.min_rise_us / 1000, sheet.rise_ms), "10 % to 90 %") \
                if edge.level else (Limit("fall", 0, sheet.fall_ms), "90 % to 10 %")
            yield between(limit, f"{edge.line} {what}",
                          replace(edge, slope_ns=0, end_blur_ns=edge.blur_ns),
                          replace(edge, ns=edge.last_ns, slope_ns=0, blur_ns=edge.end_blur_ns))


def _despite_holes(record: Record, interval: Interval) -> Interval:
    """What was waited for may have come and gone between two segments."""
    if interval.holds or interval.start_ns is None:
        return interval
    start, end = sorted((interval.start_ns, interval.end_ns))
    for since, until in record.holes:
        if since <= end and start <= until:
            maximum = interval.limit.max_ms or math.inf
            is_unseen = (since - start) / NS_PER_MS - interval.doubt_ms <= maximum < (interval.ms or 0)
            if is_unseen or not interval.certain:
                return replace(interval, certain=False,
                               blindness="it reaches between two segments; record it in one")
    return interval


def measure(record: Record) -> list[Interval]:
    found = list(_slopes(record))
    record = at_the_panel(record)
    meter = _Meter(record)
    for edge, lasts in zip(record.edges, _levels_last(record.edges)):
        found += meter.feed(edge, lasts)
    if record.end_ns is None:
        return found
    found += meter.overdue(Edge(record.end_ns, "", False))
    return sorted((_despite_holes(record, interval) for interval in found),
                  key=lambda interval: interval.end_ns)
