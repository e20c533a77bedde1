# SPDX-License-Identifier: GPL-2.0-only
"""Finds where a rail's slope ends, and times the slope on a fitted curve."""

import math
from itertools import accumulate
from operator import mul
from typing import NamedTuple, Optional, Sequence

from .channel import BACKWARDS, FORWARDS, Channel
from .levels import rms_noise
from .rail import ADC_FLICKER, Rail

FIT_POINTS = 256
MIN_PROGRESS = 0.01  # of the swing; a rail that changes less than this is not on a slope


class Knee(NamedTuple):
    """The sample at which a slope meets the time on, and the level that is the slope's 100 %."""

    sample: int
    volts: float
    slope_samples: int = 0


class Slope(NamedTuple):
    start_ns: int
    end_ns: int
    start_error_ns: int
    end_error_ns: int
    is_resolved: bool  # whether it lasts for two steps or more


def _find_plateau(rail: Rail, foot: int, half: int, stop: int, size: int,
                  direction: int) -> Optional[Knee]:
    """Follow a slope upwards from its middle, and return where it stops making progress."""
    channel = rail.channel
    best, best_index = -math.inf, half
    for count, volts in enumerate(channel.means(half, stop, size, direction), 1):
        index = half + direction * count * size
        if volts > best + MIN_PROGRESS * rail.swing:
            best, best_index = volts, index
            continue

        # A rise may pause. While it is below its range, it may pause for the maximum rise time.
        if direction == BACKWARDS:
            has_ended = True
        elif best > min(rail.minimum, rail.at_90_percent):
            has_ended = index - best_index > (best_index - foot) / 2
        else:
            has_ended = channel.ns(index) - channel.ns(best_index) > rail.max_slope_ns
        if has_ended:
            return Knee(best_index, best if best < rail.fraction(0.96) else rail.on_volts)
    return None


def _find_peak(rail: Rail, half: int, stop: int, direction: int) -> Optional[Knee]:
    """Follow a slope upwards, and return its peak if it then drops out of range or below 90 %."""
    peak_index, peak = half, -math.inf
    min_drop = max(2 * rail.noise_peak(abs(stop - half) + 1), ADC_FLICKER * rail.swing)
    for count, volts in enumerate(rail.channel.means(half, stop, 1, direction)):
        if volts > peak:
            peak_index, peak = half + direction * count, volts
        elif volts < peak - min_drop and \
                (volts < rail.minimum < peak or volts < rail.at_90_percent < peak):
            return Knee(peak_index, rail.on_volts if peak > rail.at_90_percent else peak)
    return None


def find_knee(rail: Rail, foot: int, floor: float, direction: int) -> Knee:
    """Follow a rise forwards or a fall backwards, so that a sag is not part of either."""
    channel, span = rail.channel, rail.on_volts - floor
    end = channel.count - 1 if direction == FORWARDS else 0
    half = channel.find(foot, end, above=floor + 0.5 * span)
    stop = channel.find(half, end, above=rail.settled_threshold)

    # In a group of this size, a slope changes by much more than MIN_PROGRESS and the noise. That
    # is so even for the slowest allowed slope, and for one that has slowed to a quarter.
    fifth = abs(half - channel.find(half, foot, below=floor + 0.3 * span))
    size = math.ceil(max(2, fifth / 4, (100 * fifth * rail.noise / rail.swing) ** (2 / 3),
                         rail.max_slope_ns / 40 / channel.spacing.step_ns))
    knee = _find_plateau(rail, foot, half, stop, size, direction) or Knee(stop, rail.on_volts)
    knee = _find_peak(rail, half, knee.sample, direction) or knee
    return knee._replace(slope_samples=abs(knee.sample - foot))


def knee_at_end(rail: Rail, end: int) -> Knee:
    """end is the first or the last sample. It may lie on the upper part of a slope."""
    channel = rail.channel
    index = channel.find(end, channel.count - 1 - end, above=rail.settled_threshold)
    is_slope = abs(channel.ns(index) - channel.ns(end)) < rail.max_slope_ns and \
        channel.values(end, end + 1)[0] < rail.minimum
    return Knee(index if is_slope else end, rail.on_volts)


def _remove_component(vector: Sequence[float], axis: Sequence[float]) -> list[float]:
    scale = sum(map(mul, vector, axis)) / (sum(map(mul, axis, axis)) or 1)
    return [a - scale * b for a, b in zip(vector, axis)]


def _fit(values: Sequence[float], noise: float) -> list[float]:
    """Remove the noise, which would otherwise cross each level early.

    Both a ramp and an RC curve obey v = a + b t + c * integral(v), which is fitted by least
    squares with Gram-Schmidt. Any other shape is halved until its parts fit.
    """
    count = len(values)
    if count < 6 or not noise:
        return list(values)
    integral = [total - value / 2 for total, value in zip(accumulate(values), values)]
    residuals: Sequence[float] = values
    axes: list[Sequence[float]] = []
    axis: Sequence[float]
    for axis in [1.0] * count, range(count), integral:
        for earlier in axes:
            axis = _remove_component(axis, earlier)
        axes.append(axis)
        residuals = _remove_component(residuals, axis)
    if sum(map(mul, residuals, residuals)) <= noise ** 2 * (count + 3 * math.sqrt(2 * count)):
        return [value - residual for value, residual in zip(values, residuals)]
    return _fit(values[:count // 2], noise) + _fit(values[count // 2:], noise)


def measure(channel: Channel, top: int, bottom: int, high: float, low: float,
            noise: float, error: float) -> Slope:
    """Time a slope between the voltages high and low, which are each uncertain by error.

    top and bottom are the samples at the slope's ends, in either order.
    """
    first, last = sorted((top, bottom))
    size = (last - first) // FIT_POINTS + 1
    if channel.is_peak_detect:
        # Use whole pairs. Each pair ends at the level at which the next one starts.
        first = max(first - (first - channel.first_pair) % 2, 0)
        size += size % 2
    means = list(channel.means(first + 1, last, size))
    if len(means) >= 16:
        # The slope may be cleaner than the time on, when the load adds ripple.
        noise = min(noise, 1.5 * rms_noise(means, high - low) * math.sqrt(size))
    starts = (first + 1 + n * size for n in range(len(means)))
    times = [channel.ns(first), *((channel.ns(n) + channel.ns(n + size - 1)) // 2 for n in starts),
             channel.ns(last)]
    curve = [*channel.values(first, first + 1), *_fit(means, noise / math.sqrt(size)),
             *channel.values(last, last + 1)]
    if top > bottom:
        times, curve = times[::-1], curve[::-1]
    step = channel.step_ns

    def crossing(volts: float, interpolate: bool = True) -> int:
        n = next((n for n, value in enumerate(curve) if value <= volts), None)
        if not n:
            return times[-1 if n is None else 0]
        (early, before), (late, after) = sorted(zip(times[n - 1:n + 1], curve[n - 1:n + 1]))
        if not interpolate:
            return late
        span = min(late - early, step * size) if channel.holds_value else late - early
        return late - round(span * (after - volts) / (after - before))

    start, end = sorted((crossing(high), crossing(low)))
    steps = (end - start) / step
    if steps < 2:
        start, end = sorted(crossing(volts, interpolate=False) for volts in (high, low))
        return Slope(start, end, 0, 0, False)

    # Each end is uncertain by the noise that the fit leaves, and by the corner between samples.
    error += 3 * noise * min(1, 2.5 / math.sqrt(steps))
    start_error, end_error = (
        max(abs(crossing(volts + shift) - crossing(volts)) for shift in (error, -error))
        + math.ceil(step / steps) for volts in sorted((high, low), key=crossing))
    return Slope(start, end, start_error, end_error, True)
