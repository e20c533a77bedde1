# SPDX-License-Identifier: GPL-2.0-only
"""Follows a rail's voltage: where it is off, its slopes, and where it leaves its range."""

import math
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Iterable, Iterator, Optional

from . import levels, slopes, units
from ..datasheets import InputError, Range
from ..edges import BREACH, DOUBT, NOTE, NS_PER_MS, UNMEASURED, Edge, Record
from .levels import Level
from .samples import Channel

SURE = 6  # times the rms: noise goes that far in one sample of a thousand million
MOST_FINDINGS = 5  # of one kind


def _top(channel: Channel, looks: list[float], allowed: Optional[Range]) -> Level:
    """A rail that is always on has two levels too, if it sags or overshoots."""
    found = levels.two_levels(channel, looks)
    if found and found[0].volts < found[1].volts / 2 and \
            not (allowed and allowed.allows(1000 * found[0].volts)):
        return found[1]
    on = [volts for volts in looks if volts > levels.MOST_LOW] if found else []
    return levels.settled(on or looks, abs(max(looks)))


def _offset(looks: list[float], top: float) -> float:
    """A rest below 10 % is the probe's zero, unless it is a tail that still falls."""
    runs = [list(run) for _, run in groupby(looks, lambda volts: volts < top / 2)]
    runs[0].reverse()
    rests = [levels.settled(run, top) for run in runs if run[0] < top / 2 and len(run) >= 16]
    lowest = min(rests, key=lambda rest: rest.volts, default=None)
    if not lowest or lowest.volts >= top / 10:
        return 0
    return lowest.volts if lowest.volts < 0 or lowest.drift <= lowest.volts / 5 else 0


@dataclass
class _Gap:
    """The samples from start up to stop, in which the rail is off"""
    start: int
    stop: int
    floor: float


class _Rail:
    def __init__(self, record: Record, line: str, channel: Channel, top: Level,
                 zero: float) -> None:
        self.record, self.line, self.channel = record, line, channel
        self.top, self.noise, self.zero = top.volts, top.noise, zero
        self.swing = top.volts - zero
        self.error = max(0.002 * self.swing, top.drift)  # of the levels
        self.low, self.high = self.part(0.1), self.part(0.9)
        self.longest_ns = record.sheet.fall_ms * NS_PER_MS
        self.range: Optional[tuple[float, float]] = None  # in the channel's volts
        self.allowed = ""
        self._said: dict[str, int] = {}

        # It is on from up until down, and noise cannot go from one to the other.
        self.up = min(self.part(0.92) + 4 * self.noise, self.part(0.99))
        self.down = max(min(self.high, self.up - 2 * SURE * self.noise), self.part(0.4))

    def part(self, share: float) -> float:
        return self.zero + share * self.swing

    def _say(self, topic: str, kind: str, text: str) -> None:
        self._said[topic] = self._said.get(topic, 0) + 1
        if self._said[topic] <= MOST_FINDINGS:
            self.record.say(kind, text)

    def _span(self, start: int, stop: int) -> str:
        since, until = self.channel.ns(start), self.channel.ns(stop)
        return f"for {units.duration(until - since)} from {self.record.at(since)}"

    def judge_level(self, allowed: Range) -> None:
        record, line, self.allowed = self.record, self.line, levels.in_volts(allowed)
        if abs(self.zero) > self.swing / 100:
            record.say(NOTE, f"{line} rests at {self.zero:.2f} V, which is taken as the probe's 0")
        if not (factor := levels.judge(record, line, self.swing, allowed)):
            return
        least, most = self.range = (self.zero + allowed.least / 1000 / factor,
                                    self.zero + (allowed.most or 0) / 1000 / factor)
        if not allowed.allows(round(self.top * factor * 1000, -1)):
            record.say(DOUBT, f"{line} is {self.top:.2f} V if that rest is real; zero the probe")
        elif 3 * self.noise > max(min(self.top - least, most - self.top), 0.01 * self.swing):
            record.say(DOUBT, f"{line} has {self.noise:.2f} V rms of ripple or noise, which "
                       f"reaches outside {self.allowed}; limit the channel's bandwidth")

    def _extreme(self, start: int, stop: int, sign: int) -> float:
        """The highest level, or with a sign of -1 the lowest. Fewer samples have the say only
        where they stand out of the noise.
        """
        count = stop - start
        sizes = max(32, count // 32), max(4, count // 256), 1
        wide, narrow, peak = (sign * (max if sign > 0 else min)(
            self.channel.means(start, stop, min(size, count))) for size in sizes)
        sure = (1 + math.sqrt(2 * math.log(count))) * self.noise
        if narrow <= wide + sure / math.sqrt(sizes[1]):
            return sign * (peak if peak > wide + sure else wide)
        return sign * (peak if sizes[1] == 4 or peak > narrow + sure else narrow)

    def _is_off(self, gap: _Gap) -> bool:
        """And not a sag. A rail that was let go is still draining when it comes back."""
        channel = self.channel
        since, length = channel.ns(gap.start), channel.ns(gap.stop) - channel.ns(gap.start)
        if gap.floor < self.part(0.5):
            return True
        if gap.floor > self.down or (self.range and gap.floor > self.range[0]):
            return False
        if length <= self.longest_ns:
            return gap.start == 0 or gap.stop == channel.count
        deep = channel.find(gap.start, gap.stop, below=gap.floor + 0.15 * (self.down - gap.floor))
        return gap.start == 0 or channel.ns(deep) - since > 0.6 * length

    def gaps(self) -> Iterator[_Gap]:
        channel, start = self.channel, 0
        while (start := channel.find(start, channel.count, below=self.down)) < channel.count:
            stop = channel.find(start, channel.count, above=self.up)
            if channel.find(start, -1, above=self.up) < 0:
                start = 0
            gap = _Gap(start, stop, self._extreme(start, stop, -1))
            if self._is_off(gap):
                yield gap
            start = stop

    def _judge_stray(self, start: int, stop: int, sign: int, usual: float, limit: float) -> None:
        """Reports the worst excursion beyond a limit. Means show those that noise would hide."""
        channel = self.channel
        beyond = {"above" if sign > 0 else "below": limit}
        if start >= stop or channel.find(start, stop, **beyond) == stop:
            return
        for size in 256, 16, 1:
            noise = self.noise / math.sqrt(size)
            at, volts = (max if sign > 0 else min)(enumerate(channel.means(start, stop, size)),
                                                   key=itemgetter(1), default=(0, usual))
            if sign * (volts - limit) > 0 and sign * (volts - usual) > SURE * noise:
                break
        else:
            return

        peak = channel.find(start + at * size, stop, **dict.fromkeys(beyond, volts - sign * 1e-6))
        back = {"below" if sign > 0 else "above": (volts + usual) / 2 - sign * self.noise}
        since, until = channel.find(peak, start - 1, **back) + 1, channel.find(peak, stop, **back)
        level = self._extreme(since, max(until, since + 1), sign)
        text = f"{self.line} is {level - self.zero:.2f} V {self._span(since, until)}"
        self._say("stray", BREACH if sign * (volts - limit) > 3 * noise else DOUBT,
                  text + (" while it is off" if usual < self.high else f", allowed {self.allowed}"))

    def _judge_on(self, start: int, stop: int) -> None:
        """From where it first is at its level to where it last is, unless the capture cuts it"""
        if not self.range or start >= stop:
            return
        channel, there = self.channel, self.part(0.995)
        if (first := channel.find(start, stop, above=there)) < stop:
            if stop < channel.count:
                stop = channel.find(stop - 1, first, above=there) + 1
            start = start and first
        for sign, limit in zip((-1, 1), self.range):
            self._judge_stray(start, stop, sign, self.top, limit)

    def _edge(self, level: bool, top: int, bottom: int, floor: float, whole: bool) -> Edge:
        """A slope that is cut short, or too fast for the samples, may still prove a breach."""
        channel, sheet = self.channel, self.record.sheet
        low = max(self.low, floor)
        error = self.error + self.noise * (0.2 if low == self.low else 2)
        slope = slopes.measure(channel, top, bottom, self.high, low, self.noise, error)
        ns = slope.end_ns - slope.start_ns
        is_seen = ns > self.longest_ns + channel.step_ns or whole and (
            slope.is_resolved or level and ns + channel.step_ns < sheet.min_rise_us * 1000)
        if self.allowed and not is_seen:
            rate = units.rate_for(min(channel.step_ns, sheet.min_rise_us * 1000) / 10)
            cause = f"it is too fast for the samples; sample at {rate}" if whole else \
                "the capture does not show it at 10 %"
            self._say("slope", UNMEASURED, f"{self.line}'s {'rise' if level else 'fall'} at "
                      f"{self.record.at(slope.start_ns)}, as {cause}")
        return Edge(slope.start_ns, self.line, level, ns, blur_ns=slope.blur_ns,
                    end_blur_ns=slope.end_blur_ns, slope_is_seen=is_seen and bool(self.allowed))

    def _edges(self, gap: _Gap) -> Iterator[Edge]:
        channel = self.channel
        falls, rises, drains = gap.start > 0, gap.stop < channel.count, gap.floor <= self.low
        floor = gap.floor + 2 * self.noise + 0.002 * self.swing
        bottom = max(floor, self.low - SURE * self.noise)
        first = channel.find(gap.start, gap.stop - 1, below=bottom)
        last = channel.find(gap.stop - 1, first, below=bottom)
        top = max(channel.find(gap.start, -1, above=self.up), 0)
        rests = falls or last > (gap.stop - last) / 10

        fall = self._edge(False, top, first, floor, drains) if falls else None
        rise = self._edge(True, gap.stop, last, floor, rests or drains) if rises else None
        if fall and rise and not drains:
            # The off-time counts from 10 %, so there is none.
            fall = replace(fall, slope_ns=max(rise.ns - fall.ns, 0), slope_is_seen=False)
        if drains:
            # What the capture's ends cut off is a slope only if it is short enough for one.
            if not falls and channel.ns(first) - channel.first_ns > 2 * self.longest_ns:
                first = 0
            if not rises and channel.last_ns - channel.ns(last) > 2 * self.longest_ns:
                last = gap.stop
            self._judge_stray(first, last, 1, self.low, self.part(0.12))
        elif rests and (rises or channel.last_ns - channel.ns(top) > self.longest_ns):
            left = max(channel.find(top, -1, above=self.part(0.99)), 0)
            self._say("rest", BREACH if falls else DOUBT,
                      f"{self.line} is off {self._span(left, last if rises else gap.stop)}, but "
                      f"goes no lower than {gap.floor - self.zero:.2f} V and never reaches 10 %")
        yield from filter(None, (fall, rise))

    def follow(self, gaps: Iterable[_Gap]) -> Iterator[Edge]:
        on = 0
        for gap in gaps:
            self._judge_on(on, gap.start)
            yield from self._edges(gap)
            on = gap.stop
        self._judge_on(on, self.channel.count)


def edges(record: Record, line: str, channel: Channel) -> tuple[bool, Iterator[Edge]]:
    """The first level, and the edges"""
    allowed = record.sheet.vdd_mv if line == "VDD" else record.sheet.vled_mv
    looks = levels.looks(channel)
    top = _top(channel, looks, allowed)
    if top.volts < levels.LEAST_SWING or (top.volts < levels.MOST_LOW and
                                          min(looks) > top.volts / 2):
        record.say(NOTE, f"{line} stays near {units.volts(top.volts)}, which is taken as off")
        return False, iter(())
    if top.volts > 100:
        raise InputError(f"{line} reaches {top.volts:g} V; if that is mV, caption its column "
                         f"\"{channel.name} [mV]\"")

    rail = _Rail(record, line, channel, top, _offset(looks, top.volts))
    if allowed and not (channel.clipped_ns is not None and top.volts > 0.99 * channel.ceiling):
        rail.judge_level(allowed)
    gaps = rail.gaps()
    head = list(islice(gaps, 1))
    return not head or head[0].start > 0, rail.follow(chain(head, gaps))
