# SPDX-License-Identifier: GPL-2.0-only
"""Finds the steady levels of an analogue channel in spite of noise, and checks them."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from operator import sub
from statistics import fmean, median
from typing import Optional, Sequence

from ...common.datasheets import Range
from ...common.errors import InputError
from ...common.findings import Status
from .. import units
from ..measurement import Measurement
from ..record import Record
from .channel import Channel

SUBSAMPLES = 1 << 13
GOLDEN_RATIO = (5 ** 0.5 - 1) / 2
MIN_SWING = 0.15  # V; a smaller change may be a shift of the ground
MAX_LOW = 0.8  # V; the highest low level in any of the datasheets
PROBE_FACTORS = 10, 0.1, 100, 0.01
ACCURACY = 0.01  # of a level; about half a step of an 8-bit ADC
NOISE_PEAK = 6  # times the rms; noise reaches this in one sample of 10^9


@dataclass(frozen=True)
class Level:
    volts: float
    noise: float  # rms
    drift: float  # how much it was still changing towards the end


def subsample(channel: Channel) -> list[float]:
    """Return a few thousand values. They are unevenly spaced, so that a PWM cannot alias."""
    return [volts for segment in channel.segments()
            for volts in _subsample(segment, SUBSAMPLES * segment.count // channel.count or 1)]


def _subsample(channel: Channel, count: int) -> list[float]:
    span = channel.last_ns - channel.first_ns
    if span < 1.1 * channel.count * channel.step_ns and channel.count <= 4 * count:
        return list(channel.values(0, channel.count))
    due = [channel.first_ns + round((n + n * GOLDEN_RATIO % 1 / 2) * span / count)
           for n in range(count)][::-1]
    found, previous = [], 0.0
    for times, values in channel.blocks():
        while due and due[-1] <= times[-1]:
            after = bisect_right(times, due.pop())
            found.append(values[after - 1] if after else previous)
        previous = values[-1]
    return found


def rms_noise(values: Sequence[float], swing: float) -> float:
    """Estimate the noise from second differences, in which a slope cancels. Skip the edges."""
    bends = [abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:])]
    if len(bends) < 8:
        return 0
    maximum = max(6 * median(bends), 0.06 * swing)
    return math.sqrt(fmean(bend * bend for bend in bends if bend <= maximum) / 6)


def _half_sample_mode(values: Sequence[float]) -> float:
    """Return the most common value: take the narrowest half of the values, again and again."""
    remaining = sorted(values)
    while len(remaining) > 2:
        half = len(remaining) // 2
        widths = list(map(sub, remaining[half:], remaining))
        start = widths.index(min(widths))
        remaining = remaining[start:start + half + 1]
    return remaining[-1]


def settled(values: Sequence[float], swing: float) -> Level:
    """Return the mean of the later half of the values that are near the most common one."""
    noise, volts = rms_noise(values, swing), _half_sample_mode(values)
    tolerance = max(3.5 * noise, 0.015 * swing)
    late = [volts]
    for _ in range(2):
        near = [value for value in values if abs(value - volts) <= tolerance] or late
        late = near[len(near) // 2:]
        volts = fmean(late)
    half = len(late) // 2
    spread = math.sqrt(fmean((value - volts) ** 2 for value in late))
    return Level(volts, max(noise, spread), abs(fmean(late[half:]) - fmean(late[:half] or late)))


def adc_flicker(values: Sequence[float]) -> float:
    """Return the largest change that the last bits of the ADC can explain."""
    distinct = sorted(set(values))
    return min(3 * min(map(sub, distinct[1:], distinct), default=0), 0.25)


def _split(values: list[float], threshold: float) -> Optional[tuple[Level, Level]]:
    for _ in range(2):
        low = [volts for volts in values if volts <= threshold]
        high = [volts for volts in values if volts > threshold]
        if not low or not high:
            return None
        threshold, swing = (median(high) + median(low)) / 2, median(high) - median(low)
    return settled(low, swing), settled(high, swing)


def two_levels(channel: Channel, values: list[float]) -> Optional[tuple[Level, Level]]:
    """Return the low and the high level, if the channel clearly switches between two.

    The mean is tried first as the threshold, because a spike hardly moves it. A level that only
    a few samples have must be far from the other level.
    """
    min_swing = max(MIN_SWING, adc_flicker(values))
    ordered, outliers = sorted(values), min(2, len(values) // 2)
    extremes = channel.minimum, channel.maximum
    for threshold, candidates, required_swing in (
        (fmean(values), values, min_swing),
        ((ordered[outliers] + ordered[-1 - outliers]) / 2, values, min_swing),
        (fmean(extremes), [*values, *extremes], MAX_LOW),
    ):
        if found := _split(candidates, threshold):
            low, high = found
            if high.volts - low.volts > max(required_swing,
                                            NOISE_PEAK * max(low.noise, high.noise)):
                return found
    return None


def measure_volts(volts: float, offset: float, error: float) -> Measurement:
    """The offset is the level when off. It may be real, or it may be the probe's zero error."""
    return Measurement(volts - offset, volts - max(offset, 0) - error,
                       volts - min(offset, 0) + error)


def in_volts(allowed: Range) -> tuple[float, float]:
    return allowed.minimum / 1000, (allowed.maximum or 0) / 1000


def range_text(allowed: Range) -> str:
    return "{:g} to {:g} V".format(*in_volts(allowed))


def check_on_level(record: Record, line: str, level: Measurement, allowed: Range,
                   advice: str = "") -> Optional[float]:
    """Check a line's level when it is on. advice replaces the fix for an inconclusive result.

    Return the probe factor that brings the level into range, or None for a violation.
    """
    if level.value > 100:
        raise InputError(f"{line} reaches {level.value:g} V. If the file is in mV, give "
                         "--volt-unit mV", "no-volt-unit")
    minimum, maximum = in_volts(allowed)
    identifier, status = "level", level.status(minimum, maximum)
    message = f"{line} is {units.volts_text(level.value)} when on, allowed {range_text(allowed)}."
    fix = ""
    factor: Optional[float] = 1
    if status is Status.UNKNOWN:
        fix = advice or "That is too close to the limit. Zero the probe, or use a voltmeter."
    elif status is Status.FAILED:
        factor = next((factor for factor in PROBE_FACTORS if
                       level.status(minimum / factor, maximum / factor) is not Status.FAILED), None)
        if factor:
            identifier, status = "probe-factor", Status.UNKNOWN
            level = level.including(level.value * factor)
            fix = (f"That looks like a probe factor of {max(factor, 1 / factor):g}. "
                   "Check the channel's probe setting.")
        else:
            fix = "Correct the supply voltage, or add a level shifter for a logic input."
    record.add(identifier, status, line, message, fix, f"{line} level",
               level.as_values("v", minimum, maximum))
    return factor
