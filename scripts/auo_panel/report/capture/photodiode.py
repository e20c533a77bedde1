# SPDX-License-Identifier: GPL-2.0-only
"""Finds the thresholds for a photodiode, whose signal has ripple from the room's lights."""

from bisect import bisect_left
from statistics import median
from typing import Iterator, NamedTuple, Optional

from ..record import NS_PER_MS
from . import levels
from .channel import Channel

MIN_SWING = 0.02  # V
MAINS_PERIOD_NS = 20 * NS_PER_MS
WINDOW_NS = 25 * NS_PER_MS  # longer than a period of the mains, and of the slowest allowed PWM


class Peaks(NamedTuple):
    """The top of the signal with the backlight off and on, and how far ripple can move an edge."""

    off: float
    on: float
    error_ns: int


def _windows(channel: Channel) -> Iterator[tuple[float, float]]:
    """Yield the minimum and the maximum of each complete window."""
    window: list[float] = []
    end_ns = channel.first_ns + WINDOW_NS
    for times, values in channel.blocks():
        start = 0
        while (stop := bisect_left(times, end_ns, start)) < len(times):
            window += values[start:stop]
            yield min(window), max(window)
            # In a list of changes, the last value lasts through the windows that have no row.
            if times[stop] >= end_ns + WINDOW_NS:
                yield window[-1], window[-1]
            window, start, end_ns = [], stop, times[stop] + WINDOW_NS
        window += values[start:]
        window = [min(window), max(window), window[-1]]


def find_peaks(channel: Channel, subsamples: list[float]) -> Optional[Peaks]:
    """Compare the tops of whole windows, which neither ripple nor PWM dimming changes."""
    tops = []
    for segment in channel.segments():
        windows = list(_windows(segment))
        # A spike raises only one window, so take the lower top of each two neighbours.
        tops += [(min(top, next_top), top - bottom)
                 for (bottom, top), (_, next_top) in zip(windows, windows[1:])]
    if not tops:
        return None
    threshold = (min(tops)[0] + max(tops)[0]) / 2
    dark = [window for window in tops if window[0] <= threshold]
    bright = [top for top, _ in tops if top > threshold]
    if not bright:
        return None

    off, on = median(top for top, _ in dark), median(bright)
    noise = levels.rms_noise([volts for volts in subsamples if volts <= threshold], on - off)
    flicker = levels.adc_flicker(subsamples)
    if on - off <= max(MIN_SWING, flicker, 5 * noise):
        return None
    # With strong ripple, the backlight shows only at the ripple's peaks.
    ripple = median(span for _, span in dark) - max(levels.NOISE_PEAK * noise, flicker)
    return Peaks(off, on, MAINS_PERIOD_NS if ripple > 0.4 * (on - off) else 0)
