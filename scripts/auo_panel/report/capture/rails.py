# SPDX-License-Identifier: GPL-2.0-only
"""Follows a rail's voltage: where it is off, and its slopes."""

import math
from dataclasses import replace
from itertools import groupby
from typing import Iterator, NamedTuple, Optional

from . import knees, levels, slopes, units
from ...common.datasheets import Range
from ..edges import BREACH, DOUBT, MAX_EDGES, NOTE, UNMEASURED, Edge, Record
from .knees import Knee
from .levels import Level
from .rail import SURE, Rail
from .samples import Channel


def _top(found: Optional[tuple[Level, Level]], looks: list[float],
         allowed: Optional[Range]) -> Level:
    """A rail that is always on has two levels too, if it sags or overshoots."""
    if found and found[0].volts < found[1].volts / 2 and \
            not (allowed and allowed.allows(1000 * found[0].volts)):
        return found[1]
    on = [volts for volts in looks if volts > levels.MOST_LOW] if found else []
    return levels.settled(on or looks, abs(max(looks)))


def _zero(looks: list[float], on: Level, allowed: Optional[Range]) -> Level:
    """A rest below 10 % is the probe's zero, unless it is a tail that still falls. So is one
    below 20 %, if the rail is then in range.
    """
    top = on.volts
    runs = [list(run) for _, run in groupby(looks, lambda volts: volts < top / 2)]
    runs[0].reverse()
    rests = [levels.settled(run, top) for run in runs if run[0] < top / 2 and len(run) >= 16]
    rest = min(rests, key=lambda rest: rest.volts, default=replace(on, volts=0))
    maximum = top / 5 if allowed and allowed.allows(1000 * (top - rest.volts)) else top / 10
    is_offset = rest.volts < 0 or 5 * rest.drift <= rest.volts < maximum
    return rest if is_offset else replace(rest, volts=0)


class _Gap(NamedTuple):
    """The samples from start up to stop, in which the rail is off"""
    start: int
    stop: int
    floor: float


def _is_off(rail: Rail, gap: _Gap) -> bool:
    """And not a sag. A rail that was let go is still draining when it comes back."""
    channel = rail.channel
    since, length = channel.ns(gap.start), channel.ns(gap.stop) - channel.ns(gap.start)
    if gap.floor > min(rail.down, rail.minimum):
        return False
    if length <= rail.longest_ns:
        return gap.floor <= rail.low or gap.start == 0 or gap.stop == channel.count
    if gap.floor < rail.part(0.5):
        return True
    deep = channel.find(gap.start, gap.stop, below=gap.floor + 0.15 * (rail.down - gap.floor))
    return gap.start == 0 or channel.ns(deep) - since > 0.6 * length


def _gaps(rail: Rail) -> Iterator[_Gap]:
    channel, start = rail.channel, 0
    while (start := channel.find(start, channel.count, below=rail.down)) < channel.count:
        stop = channel.find(start, channel.count, above=rail.up)
        if channel.find(start, -1, above=rail.up) < 0:
            start = 0
        gap = _Gap(start, stop, rail.extreme(start, stop, -1))
        if _is_off(rail, gap):
            yield gap
        start = stop


def _edge(rail: Rail, level: bool, knee: Knee, foot: int, floor: float, whole: bool) -> Edge:
    """A slope that is cut short, or too fast for the samples, may still prove a breach."""
    channel, sheet = rail.channel, rail.record.sheet
    low = max(rail.low, floor)
    high = rail.zero + 0.9 * (knee.volts - rail.zero)
    error = rail.error + rail.off_noise * (0.2 if low == rail.low else 2)
    slope = slopes.measure(channel, knee.at, foot, high, low, rail.noise, error)
    ns = slope.end_ns - slope.start_ns
    is_seen = ns > rail.longest_ns + channel.step_ns or whole and (
        slope.is_resolved or level and ns + channel.step_ns < sheet.min_rise_us * 1000)
    if rail.allowed and not is_seen:
        rate = units.rate_for(min(channel.step_ns, sheet.min_rise_us * 1000) / 10)
        cause = f"it is too fast for the samples; sample at {rate}" if whole else \
            "the capture does not show it at 10 %"
        rail.say("slope", UNMEASURED, f"{rail.line}'s {'rise' if level else 'fall'} at "
                 f"{rail.record.at(slope.start_ns)}, as {cause}")
    return Edge(slope.start_ns, rail.line, level, ns, blur_ns=slope.blur_ns,
                end_blur_ns=slope.end_blur_ns, slope_is_seen=is_seen and bool(rail.allowed))


def _follow_gap(rail: Rail, gap: _Gap, on: Knee, found: list[Edge]) -> Knee:
    """Judges the time on before it, and adds its edges. Returns where the next one begins."""
    channel = rail.channel
    falls, rises, drains = gap.start > 0, gap.stop < channel.count, gap.floor <= rail.low
    floor = gap.floor + 2 * rail.off_noise + 0.002 * rail.swing
    bottom = max(floor, rail.low - SURE * rail.off_noise)
    first = channel.find(gap.start, gap.stop - 1, below=bottom)
    last = channel.find(gap.stop - 1, first, below=bottom)
    rests = falls or last > (gap.stop - last) / 10

    off = knees.of_slope(rail, first, gap.floor, -1) if falls else Knee(0, rail.top)
    if falls:
        rail.judge_on(on.at, off.at, on.length, off.length)
        found.append(_edge(rail, False, off, first, floor, drains))
    on = knees.of_slope(rail, last, gap.floor, 1) if rises else Knee(gap.stop, rail.top)
    if rises:
        found.append(_edge(rail, True, on, last, floor, rests or drains))
    if falls and rises and not drains:
        # The off-time counts from 10 %, so there is none.
        fall, rise = found[-2:]
        found[-2] = replace(fall, slope_ns=max(rise.ns - fall.ns, 0), slope_is_seen=False)
    if drains:
        # What the capture's ends cut off is a slope only if it is short enough for one.
        if not falls and channel.ns(first) - channel.first_ns > 2 * rail.longest_ns:
            first = 0
        if not rises and channel.last_ns - channel.ns(last) > 2 * rail.longest_ns:
            last = gap.stop
        bump = rail.part(0.12)
        rail.judge_stray(first, last, 1, rail.low, bump, bump if rail.allowed else math.inf)
    elif rests and (rises or channel.last_ns - channel.ns(off.at) > rail.longest_ns):
        left = channel.find(gap.start, off.at, above=rail.part(0.99))
        rail.say("rest", BREACH if falls else DOUBT,
                 f"{rail.line} is off {rail.span(left, last if rises else gap.stop)}, but "
                 f"goes no lower than {gap.floor - rail.zero:.2f} V and never reaches 10 %")
    return on


def _follow(rail: Rail, segment: Channel) -> tuple[bool, list[Edge]]:
    rail.channel = segment
    found: list[Edge] = []
    first, on = True, knees.at_end(rail, 0)
    for gap in _gaps(rail):
        first &= gap.start > 0
        on = _follow_gap(rail, gap, on, found)
        if len(found) >= MAX_EDGES:
            break
    else:
        rail.judge_on(on.at, knees.at_end(rail, segment.count - 1).at, on.length, 0)
    return first, found


def edges(record: Record, line: str, channel: Channel) -> Iterator[tuple[bool, list[Edge]]]:
    """Each segment's first level, and its edges"""
    allowed = record.sheet.vdd_mv if line == "VDD" else record.sheet.vled_mv
    looks = levels.looks(channel)
    found = levels.two_levels(channel, looks)
    top = _top(found, looks, allowed)
    if top.volts < (levels.LEAST_SWING if found else levels.MOST_LOW):
        record.say(NOTE, f"{line} stays near {units.volts(top.volts)}, which is taken as off")
        return iter([(False, [])])
    if channel.clipped_ns is not None and top.volts > 0.99 * channel.ceiling:
        allowed = None
    near = [abs(volts / top.volts - 1) < 0.05 for volts in looks if volts > top.volts / 2]
    if allowed and not allowed.allows(1000 * top.volts) and sum(near) < max(len(near) / 4, 16):
        record.say(DOUBT, f"{line} settles at no level; record it for longer while it is on")
        allowed = None
    rail = Rail(record, line, channel, top, _zero(looks, top, allowed), allowed)
    return (_follow(rail, segment) for segment in channel.segments())
