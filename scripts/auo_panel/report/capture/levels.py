# SPDX-License-Identifier: GPL-2.0-only
"""Finds the levels at which an analogue channel rests, in spite of noise, slopes and spikes."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from operator import sub
from statistics import fmean, median
from typing import Optional, Sequence

from . import units
from ...common.datasheets import Range
from ...common.errors import InputError
from ..edges import BREACH, DOUBT, KEPT, Record
from .samples import Channel

LOOKS = 1 << 13
GOLDEN = (5 ** 0.5 - 1) / 2
LEAST_SWING = 0.15  # V; less may be a shift of the ground
MOST_LOW = 0.8  # V; the highest level that the datasheets call low
PROBE_FACTORS = 10, 0.1, 100, 0.01
GRAIN = 0.01  # of a level: about half a step of an 8-bit converter


@dataclass(frozen=True)
class Level:
    volts: float
    noise: float  # rms
    drift: float  # how far it still moved towards the end


def looks(channel: Channel) -> list[float]:
    """Some thousand values, spread over the time, and unevenly so that no PWM can hide."""
    return [volts for part in channel.segments()
            for volts in _looks(part, LOOKS * part.count // channel.count or 1)]


def _looks(channel: Channel, count: int) -> list[float]:
    span = channel.last_ns - channel.first_ns
    if span < 1.1 * channel.count * channel.step_ns and channel.count <= 4 * count:
        return list(channel.values(0, channel.count))
    due = [channel.first_ns + round((n + n * GOLDEN % 1 / 2) * span / count)
           for n in range(count)][::-1]
    found, held = [], 0.0
    for times, values in channel.blocks():
        while due and due[-1] <= times[-1]:
            after = bisect_right(times, due.pop())
            found.append(values[after - 1] if after else held)
        held = values[-1]
    return found


def noise_of(values: Sequence[float], swing: float) -> float:
    """From second differences, in which a slope cancels. An edge's are left out."""
    bends = [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:])]
    if len(bends) < 8:
        return 0
    maximum = max(6 * median(bends), 0.06 * swing)
    return math.sqrt(fmean(bend * bend for bend in bends if bend <= maximum) / 6)


def _commonest(values: Sequence[float]) -> float:
    """The half-sample mode: the narrowest half of the narrowest half, and so on"""
    rest = sorted(values)
    while len(rest) > 2:
        half = len(rest) // 2
        widths = list(map(sub, rest[half:], rest))
        at = widths.index(min(widths))
        rest = rest[at:at + half + 1]
    return rest[-1]


def settled(values: Sequence[float], swing: float) -> Level:
    """The mean of the later values that lie near the commonest"""
    noise, volts = noise_of(values, swing), _commonest(values)
    reach = max(3.5 * noise, 0.015 * swing)
    late = [volts]
    for _ in range(2):
        near = [value for value in values if abs(value - volts) <= reach] or late
        late = near[len(near) // 2:]
        volts = fmean(late)
    half = len(late) // 2
    spread = math.sqrt(fmean((value - volts) ** 2 for value in late))
    return Level(volts, max(noise, spread), abs(fmean(late[half:]) - fmean(late[:half] or late)))


def _split(values: list[float], middle: float) -> Optional[tuple[Level, Level]]:
    for _ in range(2):
        low, high = [v for v in values if v <= middle], [v for v in values if v > middle]
        if not low or not high:
            return None
        middle, swing = (median(high) + median(low)) / 2, median(high) - median(low)
    return settled(low, swing), settled(high, swing)


def two_levels(channel: Channel, values: list[float],
               least_swing: float = LEAST_SWING) -> Optional[tuple[Level, Level]]:
    """Low and high, if it clearly switches. A spike hardly moves the mean, so that is tried as
    the threshold first. A level that is rare has to stand far from the other.
    """
    kinds = sorted(set(values))
    code = min(map(sub, kinds[1:], kinds), default=0)  # of the converter, whose last bit flickers
    least_swing = max(least_swing, min(3 * code, 0.25))
    ordered, rare = sorted(values), min(2, len(values) // 2)
    for middle, among, minimum in (
        (fmean(values), values, least_swing),
        ((ordered[rare] + ordered[-1 - rare]) / 2, values, least_swing),
        ((channel.minimum + channel.maximum) / 2, [*values, channel.minimum, channel.maximum], MOST_LOW),
    ):
        if found := _split(among, middle):
            low, high = found
            if high.volts - low.volts > max(minimum, 6 * low.noise, 6 * high.noise):
                return found
    return None


def judge(record: Record, line: str, volts: float, rest: float,
          allowed: Range) -> Optional[float]:
    """Holds a level that is on to its range, whether its rest is real or the probe's offset.
    Returns the probe factor that brings it there, if any.
    """
    if volts > 100:
        raise InputError(f"{line} reaches {volts:g} V; if that is mV, give --volt-unit mV")

    def fits(*factors: float) -> list[bool]:
        return [allowed.allows(round(level * factor * 1000, -1))
                for level in (volts, volts - rest) for factor in factors]

    factor = next((factor for factor in PROBE_FACTORS if any(fits(factor))), None)
    text = f"{line} is {volts - rest * all(fits(1)):.2f} V when on, allowed {in_volts(allowed)}"
    if all(fits(1)):
        kind, factor = KEPT, 1
    elif any(fits(1, 1 - GRAIN, 1 + GRAIN)):
        kind, factor = DOUBT, 1
        text = f"{line} is {volts:.2f} V over a rest of {units.volts(rest)}, allowed " \
            f"{in_volts(allowed)}; zero the probe, and measure the level with a meter"
    elif factor:
        kind = DOUBT
        text += f"; that looks like a probe factor of {max(factor, 1 / factor):g}, so check the " \
            "channel's probe setting"
    else:
        kind = BREACH
    record.say(kind, text, f"{line}'s level")
    return factor


def in_volts(allowed: Range) -> str:
    return f"{allowed.minimum / 1000:g} to {(allowed.maximum or 0) / 1000:g}"
