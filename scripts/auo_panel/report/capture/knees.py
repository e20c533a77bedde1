# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a rail's slope ends. A sag that comes back, or that holds, is no part of it."""

import math
from typing import NamedTuple, Optional

from .rail import CODE, Rail

HOLD = 0.01  # of the swing: a rail that gains less than this is on no slope


class Knee(NamedTuple):
    """Where a slope meets the time on, and the level that is its 100 %"""
    at: int
    volts: float
    length: int = 0  # of the slope, in samples


def _holds(rail: Rail, foot: int, half: int, stop: int, size: int, way: int) -> Optional[Knee]:
    """Where a slope, followed up from its foot, gains no more. A rise may pause, and may take
    all its time for that while it is out of range.
    """
    best, since = -math.inf, half
    for count, volts in enumerate(rail.channel.means(half, stop, size, way), 1):
        at = half + way * count * size
        if volts > best + HOLD * rail.swing:
            best, since = volts, at
        elif way < 0 or (at - since > (since - foot) / 2 if best > min(rail.minimum, rail.high)
                         else rail.channel.ns(at) - rail.channel.ns(since) > rail.longest_ns):
            return Knee(since, best if best < rail.part(0.96) else rail.top)
    return None


def _turns(rail: Rail, half: int, stop: int, way: int) -> Optional[Knee]:
    """Where a slope, followed up, was in range or past 90 % before it left that again"""
    at, peak = half, -math.inf
    drop = max(2 * rail.reach(abs(stop - half) + 1), CODE * rail.swing)
    for count, volts in enumerate(rail.channel.means(half, stop, 1, way)):
        if volts > peak:
            at, peak = half + way * count, volts
        elif volts < peak - drop and (volts < rail.minimum < peak or volts < rail.high < peak):
            return Knee(at, rail.top if peak > rail.high else peak)
    return None


def of_slope(rail: Rail, foot: int, floor: float, way: int) -> Knee:
    """A rise is followed forwards and a fall backwards, so a sag is no part of either."""
    channel, span = rail.channel, rail.top - floor
    end = channel.count - 1 if way > 0 else 0
    half = channel.find(foot, end, above=floor + 0.5 * span)
    stop = channel.find(half, end, above=rail.there)

    # In this many samples a slope gains far more than HOLD and the noise, even if it is the
    # slowest that is allowed, or has lost three quarters of its pace.
    fifth = abs(half - channel.find(half, foot, below=floor + 0.3 * span))
    size = math.ceil(max(2, fifth / 4, (100 * fifth * rail.noise / rail.swing) ** (2 / 3),
                         rail.longest_ns / 40 / channel.spacing.step_ns))
    knee = _holds(rail, foot, half, stop, size, way) or Knee(stop, rail.top)
    knee = _turns(rail, half, knee.at, way) or knee
    return knee._replace(length=abs(knee.at - foot))


def at_end(rail: Rail, end: int) -> Knee:
    """A capture may begin or end on the last of a slope."""
    at = rail.channel.find(end, rail.channel.count - 1 - end, above=rail.there)
    is_slope = abs(rail.channel.ns(at) - rail.channel.ns(end)) < rail.longest_ns and \
        rail.channel.values(end, end + 1)[0] < rail.minimum
    return Knee(at if is_slope else end, rail.top)
