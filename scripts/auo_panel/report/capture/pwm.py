# SPDX-License-Identifier: GPL-2.0-only
"""Follows a PWM, and holds its frequency and its duty to the datasheet."""

from dataclasses import dataclass
from typing import Iterable, Optional

from . import units
from ...common.datasheets import Range
from ..edges import BREACH, DOUBT, DUTY, FOR_EVER, FREQUENCY, KEPT, UNMEASURED, Edge, Record
from .pulses import MS, is_cut_off
from .samples import Channel

SLOWEST_PWM_NS = 50 * MS
CLOCK_ERROR = 0.001  # allowed between the analyser's crystal and the board's
SAMPLES_FOR_FREQUENCY = 4  # in a period
SAMPLES_FOR_DUTY = 10
COARSE_PERIOD = 8  # samples


@dataclass
class Setting:
    """Cycles in a row that differ by no more than a sample. Their mean is finer than one."""
    first: tuple[int, int]
    cycles: int = 0
    high_ns: int = 0
    total_ns: int = 0

    @property
    def hertz(self) -> float:
        return 1e9 * self.cycles / self.total_ns

    @property
    def percent(self) -> float:
        return 100 * self.high_ns / self.total_ns


class Dimming:
    """Follows a PWM, which is on at 100 % too, and keeps the extremes of its steady cycles."""

    def __init__(self, line: str, longest_period_ns: float, channel: Channel) -> None:
        self.line, self.allowed_ns = line, longest_period_ns
        self.step_ns, self.is_band = channel.step_ns, channel.is_band
        self.cycles = self.longest_lull = 0
        self.shortest_lull = SLOWEST_PWM_NS
        self.is_coarse = False  # so few samples to a pulse that some pulses may have been missed
        self.is_thin = self.was_high = False  # whether a pulse had only one sample, and any had
        self._settings: list[Setting] = []

    def extremes(self) -> list[Setting]:
        """The slowest, the fastest and the dimmest, if it had any steady cycle"""
        seen = self._settings
        return seen and [min(seen, key=lambda s: s.hertz), max(seen, key=lambda s: s.hertz),
                         min(seen, key=lambda s: s.percent)]

    def _note_cycle(self, high: int, period: int) -> None:
        now = self._settings[-1] if self._settings else None
        if not now or max(abs(high - now.first[0]),
                          abs(period - now.first[1])) > 1.5 * self.step_ns:
            now = Setting((high, period))
            self._settings = [*self.extremes(), now]
        now.cycles += 1
        now.high_ns += high
        now.total_ns += period

    def _is_a_stop(self, high: int, low: int, period: int) -> bool:
        """A PWM that is too slow is still one PWM, so a stop is longer than its own periods."""
        if low <= self.allowed_ns:
            return False
        return high + low > SLOWEST_PWM_NS or 0 < 3 * period < low

    def _edges(self, times: Iterable[int], first: bool, part: Channel) -> tuple[bool, list[Edge]]:
        found = []
        level, jitter = first, 2 * self.step_ns
        rise: Optional[int] = part.first_ns if first else None
        fall = period = lull = first_lull = 0
        known = self.longest_lull  # from earlier segments
        for ns in times:
            level = not level
            if not level:
                fall = ns
                continue
            if rise is None:
                found.append(Edge(ns, self.line, True))
            elif self._is_a_stop(fall - rise, ns - fall, period):
                found += [self._stop(rise, fall, lull), Edge(ns, self.line, True)]
                period = lull = 0
            else:
                if 0 < ns - rise <= SLOWEST_PWM_NS and \
                        abs(ns - rise - period) <= period / 10 + jitter:
                    self._note_cycle(fall - rise, ns - rise)
                period, lull = ns - rise, ns - fall
                self.cycles += 1
                self.longest_lull = max(self.longest_lull, lull)
                self.shortest_lull = min(self.shortest_lull, lull)
                if rise > part.first_ns and self.cycles > 1:
                    self.is_thin |= fall - rise < 1.5 * self.step_ns
                    self.is_coarse |= self.is_thin or period < COARSE_PERIOD * self.step_ns
                if not first_lull and len(found) == 1:
                    first_lull = lull
            rise = ns

        self.was_high |= rise is not None
        if rise is not None and not level and not is_cut_off(part.last_ns - fall, lull or known):
            found.append(self._stop(rise, fall, lull))
        if found and not first and is_cut_off(found[0].ns - part.first_ns, first_lull or known):
            return True, found[1:]
        return first, found

    def _stop(self, rise: int, fall: int, lull: int) -> Edge:
        return Edge(fall, self.line, False, lull_ns=lull if fall - rise <= self.allowed_ns else 0)

    def edges(self, times: Iterable[int], first: bool, part: Channel) -> tuple[bool, list[Edge]]:
        """Where pulses are missed, a short stop is none, and each end is as unsure as that."""
        first, edges = self._edges(times, first, part)
        if not self.is_coarse:
            return first, edges
        kept: list[Edge] = []
        for edge in edges:
            if kept and edge.level and edge.ns - kept[-1].ns < SLOWEST_PWM_NS:
                self.longest_lull = max(self.longest_lull, edge.ns - kept.pop().ns)
            else:
                kept.append(edge)
        return first, [edge.blurred(self.longest_lull) for edge in kept]


def _reach(step_ns: float) -> str:
    hertz = 1e9 / step_ns / SAMPLES_FOR_FREQUENCY
    return f"these samples can judge a PWM up to {units.rate(hertz)}"


def _judge_frequency(record: Record, pwm: Dimming, allowed: Range) -> None:
    (slowest, fastest, _), step_ns = pwm.extremes(), pwm.step_ns
    minimum, maximum = allowed.minimum * (1 - CLOCK_ERROR), (allowed.maximum or 0) * (1 + CLOCK_ERROR)
    margin, doubt = min(((slowest.hertz - minimum, slowest.hertz * step_ns / slowest.total_ns),
                         (maximum - fastest.hertz, fastest.hertz * step_ns / fastest.total_ns)),
                        key=lambda pair: pair[0] - pair[1])
    hertz = " to ".join(dict.fromkeys(f"{setting.hertz:.0f}" for setting in (slowest, fastest)))
    text = f"the PWM runs at {hertz} Hz, allowed {allowed}"
    rate, reach = 1e9 / step_ns, _reach(step_ns)

    is_slow = rate < SAMPLES_FOR_FREQUENCY * (allowed.maximum or 0)
    if margin < -doubt and (rate > maximum + minimum or fastest.hertz > maximum) and \
            not (is_slow and pwm.is_band):
        record.say(BREACH, text, FREQUENCY)
    elif is_slow:
        record.say(UNMEASURED if slowest.hertz >= minimum else DOUBT,
                   f"the PWM's frequency reads {hertz} Hz, allowed {allowed}, but may be aliased: "
                   f"{reach}; sample at {units.rate_for(1e9 / SAMPLES_FOR_FREQUENCY / maximum)}")
    elif margin < doubt:
        record.say(DOUBT, f"{text}; {units.settling(step_ns, margin, doubt)}", FREQUENCY)
    else:
        record.say(KEPT, f"{text}; {reach}", FREQUENCY)


def _judge_duty(record: Record, dimmest: Setting, step_ns: float, misses: bool) -> None:
    minimum = record.sheet.min_duty_percent
    margin, doubt = dimmest.percent - minimum, 100 * step_ns * dimmest.hertz / 1e9
    text = f"the PWM's least duty is {dimmest.percent:.1f} %, to within a sample " \
        f"({doubt:.2g} %), allowed {minimum} or more"
    if abs(margin) >= doubt:
        record.say(KEPT if margin > 0 else DOUBT if misses else BREACH, text, DUTY)
    elif misses or doubt > 100 / SAMPLES_FOR_DUTY:
        record.say(UNMEASURED, "the PWM's duty, as its pulses are too short for the samples")
    else:
        record.say(DOUBT, f"{text}; {units.settling(step_ns, margin, doubt)}", DUTY)


def judge(record: Record, pwm: Dimming) -> None:
    allowed = record.sheet.pwm_hz
    if not allowed:
        return
    is_slow = 1e9 / pwm.step_ns < SAMPLES_FOR_FREQUENCY * (allowed.maximum or 0)

    # Samples that keep step with the pulses can all fall between them. A slow beat that shows
    # whole pulses hides them for no longer than its own lulls.
    if pwm.step_ns > 1e7 * record.sheet.min_duty_percent / (allowed.maximum or 1):
        if is_slow:
            record.pwm_unseen_ns = FOR_EVER if pwm.is_coarse or not pwm.extremes() else \
                pwm.longest_lull
        elif pwm.is_thin or not pwm.was_high:
            record.pwm_unseen_ns = FOR_EVER

    if pwm.extremes():
        _judge_frequency(record, pwm, allowed)
        _judge_duty(record, pwm.extremes()[2], pwm.step_ns,
                    misses=pwm.is_coarse and pwm.longest_lull > 1.5 * pwm.shortest_lull)
    elif pwm.cycles or is_slow:
        record.say(UNMEASURED, "the PWM's frequency and duty, as it shows no steady cycles; "
                   + _reach(pwm.step_ns))
