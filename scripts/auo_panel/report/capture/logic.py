# SPDX-License-Identifier: GPL-2.0-only
"""Reads a line that is either on or off, from a logic input or from its voltage."""

import math
from itertools import chain, groupby, islice
from statistics import median
from typing import Iterable, Iterator, Optional

from . import levels, pulses, pwm, units
from ..edges import BREACH, DOUBT, NOTE, Edge, Record
from .levels import Level
from .samples import Channel

LEAST_LIGHT_SWING = 0.02  # V
LONGEST_EDGE_NS = 5 * pulses.MS
STRETCH = 16  # looks


def _changes(channel: Channel, low: float, high: float) -> Iterator[int]:
    """When it changes, beginning from low, so at its first sample if that is high."""
    on = False
    for times, values in channel.blocks():
        for ns, value in zip(times, values):
            if value < low if on else value > high:
                on = not on
                yield ns


def _rest_of_clock(looks: list[float]) -> Optional[tuple[float, float]]:
    """A differential clock swings to both sides of its rest. Returns a band around that."""
    ordered, rare = sorted(looks), len(looks) // 200
    minimum, maximum = ordered[rare], ordered[-1 - rare]
    low, high = minimum + (maximum - minimum) / 4, maximum - (maximum - minimum) / 4
    sides = [(volts > high) - (volts < low) for volts in looks]
    stretches = [sides[at:at + STRETCH] for at in range(0, len(sides) - STRETCH + 1, STRETCH)]
    rests = any(not any(stretch) for stretch in stretches)
    runs = sum(min(stretch.count(1), stretch.count(-1)) >= STRETCH / 4 for stretch in stretches)
    return (low, high) if rests and runs > 1 and maximum - minimum > levels.LEAST_SWING else None


def _judge_levels(record: Record, line: str, channel: Channel, low: Optional[Level],
                  high: Level) -> None:
    """A breach is firm only if it is one from the low level too, which may be an offset."""
    allowed, low_mv = record.sheet.high_mv[line], record.sheet.low_mv.get(line)
    rest, maximum = low.volts if low else 0, (allowed.maximum or 0) / 1000
    is_clipped = channel.clipped_ns is not None and high.volts > 0.99 * channel.ceiling
    fits = allowed.allows(1000 * high.volts)
    if is_clipped or levels.judge(record, line, high.volts, 0 if fits else rest, allowed) != 1:
        return
    if channel.maximum > max(maximum, high.volts + 6 * high.noise):
        at = channel.find(0, channel.count, above=channel.maximum * 0.999)
        record.say(BREACH if channel.maximum - rest > maximum else DOUBT,
                   f"{line} reaches {channel.maximum:.2f} V at {record.at(channel.ns(at))}, "
                   f"allowed {levels.in_volts(allowed)}")
    if not low_mv:
        return

    most_low = (low_mv.maximum or 0) / 1000
    if round(rest, 2) > most_low:
        record.say(DOUBT if allowed.allows(1000 * (high.volts - rest)) else BREACH,
                   f"{line} is {rest:.2f} V when off, allowed {most_low:g} or less")
        return
    floor, ceiling = most_low + 2 * high.noise, allowed.minimum / 1000 - 2 * high.noise
    for part in channel.segments():
        looks = levels.looks(part)
        look_ns, at = (part.last_ns - part.first_ns) / max(len(looks) - 1, 1), 0
        for is_between, run in groupby(looks, lambda volts: floor < volts < ceiling):
            stay = list(run)
            if is_between and (len(stay) - 2) * look_ns > LONGEST_EDGE_NS and fits:
                record.say(BREACH, f"{line} is {median(stay):.2f} V, neither low nor high, for "
                           f"{units.duration(len(stay) * look_ns)} from "
                           f"{record.at(part.first_ns + round(at * look_ns))}")
                return
            at += len(stay)


def _thresholds(record: Record, line: str, channel: Channel, looks: list[float],
                is_pin: bool) -> tuple[float, float, int]:
    """Below which it goes low and above which high, and how far noise may move an edge"""
    found = levels.two_levels(channel, looks,
                              LEAST_LIGHT_SWING if line == "LIGHT" else levels.LEAST_SWING)
    if not found or (line not in ("LIGHT", "VIDEO") and found[0].volts > 2):
        level = levels.settled(looks, 1)
        is_on = level.volts > levels.MOST_LOW
        if is_on and is_pin:
            _judge_levels(record, line, channel, None, level)
        record.say(NOTE, f"{line} stays near {units.volts(level.volts)}, which is taken as "
                   f"{'high' if is_on else 'low'}")
        return -math.inf, -math.inf if is_on else math.inf, 0

    low, high = found
    if is_pin:
        _judge_levels(record, line, channel, low, high)
    else:
        record.say(NOTE, f"{line} switches between {units.volts(low.volts)} and "
                   f"{units.volts(high.volts)}")
    swing, noise = high.volts - low.volts, max(low.noise, high.noise)
    reach = max(0.6 * swing, min(6 * noise, 0.8 * swing))
    return (high.volts - reach, low.volts + reach,
            round(channel.step_ns) if swing < 12 * noise else 0)


def edges(record: Record, line: str, channel: Channel,
          inverted: bool) -> Iterator[tuple[bool, Iterable[Edge]]]:
    """Each segment's first level, and its edges. An inverted line was not probed at the panel."""
    low, high, blur = 0.5, 0.5, 0
    if channel.is_analogue:
        looks = levels.looks(channel)
        if line == "VIDEO" and (rest := _rest_of_clock(looks)):
            record.say(NOTE, f"VIDEO is a clock that swings {rest[1] - rest[0]:.2f} V to each side")
            for part in channel.segments():
                away = (ns for block in part.blocks() for ns, volts in zip(*block)
                        if not rest[0] <= volts <= rest[1])
                yield pulses.video_edges(away, False, part)
            return
        low, high, blur = _thresholds(record, line, channel, looks,
                                      line in record.sheet.high_mv and not inverted)

    hertz = record.sheet.pwm_hz
    dimming = pwm.Dimming(line, 1e9 / (hertz.minimum if hertz else 100), channel)
    for part in channel.segments():
        times = _changes(part, low, high)
        head = list(islice(times, 1))
        starts_high = head == [part.first_ns]
        times, first = chain(head[starts_high:], times), starts_high != inverted

        found: Iterable[Edge]
        if line == "VIDEO":
            first, found = pulses.video_edges(times, first, part)
        elif line in ("PWM", "LIGHT"):
            first, found = dimming.edges(times, first, part)
        else:
            found = pulses.level_edges(times, line, first)
        yield first, (edge.blurred(blur) for edge in found)
    if line == "PWM":
        pwm.judge(record, dimming)
