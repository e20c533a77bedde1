# SPDX-License-Identifier: GPL-2.0-only
"""Times a slope on a curve that is fitted to it, as noise passes each level early."""

import math
from itertools import accumulate
from operator import mul
from typing import NamedTuple, Sequence

from .levels import noise_of
from .samples import Channel

POINTS = 256


class Slope(NamedTuple):
    start_ns: int
    end_ns: int
    blur_ns: int
    end_blur_ns: int
    is_resolved: bool  # whether two samples or more lie on it


def _fitted(values: Sequence[float], noise: float) -> list[float]:
    """A straight line and an RC curve both obey v = a + b t + c ∫v, which least squares can
    fit. What is neither is halved until its parts are.
    """
    count = len(values)
    if count < 6 or not noise:
        return list(values)
    area = [total - value / 2 for total, value in zip(accumulate(values), values)]
    rest: Sequence[float] = values
    axes: list[Sequence[float]] = []

    def without(vector: Sequence[float], axis: Sequence[float]) -> list[float]:
        share = sum(map(mul, vector, axis)) / (sum(map(mul, axis, axis)) or 1)
        return [a - share * b for a, b in zip(vector, axis)]

    axis: Sequence[float]
    for axis in [1.0] * count, range(count), area:
        for earlier in axes:
            axis = without(axis, earlier)
        axes.append(axis)
        rest = without(rest, axis)
    if sum(map(mul, rest, rest)) <= noise ** 2 * (count + 3 * math.sqrt(2 * count)):
        return [value - error for value, error in zip(values, rest)]
    return _fitted(values[:count // 2], noise) + _fitted(values[count // 2:], noise)


def measure(channel: Channel, top: int, bottom: int, high: float, low: float,
            noise: float, error: float) -> Slope:
    """From high to low volts, between the samples top and bottom, which may come in either
    order. Error is how far those two levels may be out.
    """
    first, last = sorted((top, bottom))
    size = (last - first) // POINTS + 1
    if channel.is_band:
        # One pair ends at the level at which the next begins.
        first = max(first - (first - channel.first_pair) % 2, 0)
        size += size % 2
    means = list(channel.means(first + 1, last, size))
    if len(means) >= 16:
        # Ripple may begin only once the rail is on.
        noise = min(noise, 1.5 * noise_of(means, high - low) * math.sqrt(size))
    middles = (first + 1 + n * size for n in range(len(means)))
    times = [channel.ns(first), *((channel.ns(at) + channel.ns(at + size - 1)) // 2
                                  for at in middles), channel.ns(last)]
    curve = [*channel.values(first, first + 1), *_fitted(means, noise / math.sqrt(size)),
             *channel.values(last, last + 1)]
    if top > bottom:
        times, curve = times[::-1], curve[::-1]
    step = channel.step_ns

    def passes(volts: float, interpolate: bool = True) -> int:
        at = next((n for n, value in enumerate(curve) if value <= volts), None)
        if not at:
            return times[-1 if at is None else 0]
        (early, before), (late, after) = sorted(zip(times[at - 1:at + 1], curve[at - 1:at + 1]))
        span = min(late - early, step * size) if channel.holds else late - early
        return late - round(span * (after - volts) / (after - before)) * interpolate

    start, end = sorted((passes(high), passes(low)))
    steps = (end - start) / step
    if steps < 2:
        start, end = sorted((passes(high, False), passes(low, False)))
        return Slope(start, end, 0, 0, False)

    # Each end is unsure by the noise that the fit leaves, and by the corner that the samples cut.
    error += 3 * noise * min(1, 2.5 / math.sqrt(steps))
    blurs = [max(abs(passes(volts + side) - passes(volts)) for side in (error, -error)) +
             math.ceil(step / steps) for volts in sorted((high, low), key=passes)]
    return Slope(start, end, blurs[0], blurs[1], True)
