# SPDX-License-Identifier: GPL-2.0-only
"""Finds the edges of a line that is either on or off, on a logic or an analogue channel."""

import math
from itertools import chain, islice
from typing import Iterable, Iterator, NamedTuple, Optional

from ...common.findings import Status
from .. import units
from ..record import Edge, Record
from . import levels, photodiode, pin_levels, pulses, pwm
from .channel import Channel
from .levels import NOISE_PEAK, Level
from .pulses import SegmentEdges

CLOCK_WINDOW = 16  # subsamples
MAX_PIN_LOW = 2  # V; two levels above this are a high level and its sag or overshoot


class _Thresholds(NamedTuple):
    """The line goes low below falling and high above rising. Noise moves an edge by error_ns."""

    falling: float = 0.5
    rising: float = 0.5
    error_ns: int = 0


ALWAYS_LOW = _Thresholds(-math.inf, math.inf)
ALWAYS_HIGH = _Thresholds(-math.inf, -math.inf)


def _change_times(channel: Channel, falling: float, rising: float) -> Iterator[int]:
    """Yield the time of each change. If the first sample is high, that counts as a change."""
    is_high = False
    for times, values in channel.blocks():
        for ns, value in zip(times, values):
            if (value < falling) if is_high else (value > rising):
                is_high = not is_high
                yield ns


def _differential_idle_band(subsamples: list[float]) -> Optional[tuple[float, float]]:
    """A differential clock swings to both sides of its idle level. Return a band around that."""
    ordered, outliers = sorted(subsamples), len(subsamples) // 200
    minimum, maximum = ordered[outliers], ordered[-1 - outliers]
    low, high = minimum + (maximum - minimum) / 4, maximum - (maximum - minimum) / 4
    idle_windows = active_windows = 0
    for start in range(0, len(subsamples) - CLOCK_WINDOW + 1, CLOCK_WINDOW):
        window = subsamples[start:start + CLOCK_WINDOW]
        below = sum(1 for volts in window if volts < low)
        above = sum(1 for volts in window if volts > high)
        if not below and not above:
            idle_windows += 1
        elif min(below, above) >= CLOCK_WINDOW / 4:
            active_windows += 1
    if idle_windows and active_windows > 1 and maximum - minimum > levels.MIN_SWING:
        return low, high
    return None


def _differential_edges(segment: Channel, low: float, high: float) -> SegmentEdges:
    """Each sample outside the idle band counts as a pulse, which has two changes."""
    times = (ns for block in segment.blocks() for ns, volts in zip(*block)
             if not low <= volts <= high for _ in range(2))
    return pulses.video_edges(times, False, segment)


def _note_levels(record: Record, line: str, low: float, high: float) -> None:
    record.add("signal-levels", Status.NOTE, line, f"{line} switches between "
               f"{units.volts_text(low)} and {units.volts_text(high)}.",
               values={"low_v": round(low, 3), "high_v": round(high, 3)})


def _photodiode_thresholds(record: Record, channel: Channel,
                           subsamples: list[float]) -> _Thresholds:
    peaks = photodiode.find_peaks(channel, subsamples)
    if not peaks:
        return ALWAYS_LOW
    _note_levels(record, "LIGHT", peaks.off, peaks.on)
    if peaks.error_ns:
        record.add("photodiode-ripple", Status.NOTE, "LIGHT", "LIGHT has strong ripple, so its "
                   f"edges are uncertain by {units.duration_text(peaks.error_ns)}.",
                   "Shield the photodiode from the room's lights.")
    swing = peaks.on - peaks.off
    return _Thresholds(peaks.off + 0.4 * swing, peaks.off + 0.6 * swing, peaks.error_ns)


def _find_levels(line: str, channel: Channel,
                 subsamples: list[float]) -> tuple[Optional[Level], Optional[Level]]:
    """Return the low and the high level. A steady line has only one of them."""
    found = levels.two_levels(channel, subsamples)
    if found and (line == "VIDEO" or found[0].volts <= MAX_PIN_LOW):
        return found
    level = levels.settled(subsamples, 1)
    return (None, level) if level.volts > levels.MAX_LOW else (level, None)


def _thresholds(record: Record, line: str, channel: Channel, low: Optional[Level],
                high: Optional[Level]) -> _Thresholds:
    if low and high:
        if line not in record.sheet.high_mv:
            _note_levels(record, line, low.volts, high.volts)
        swing, noise = high.volts - low.volts, max(low.noise, high.noise)
        distance = max(0.6 * swing, min(NOISE_PEAK * noise, 0.8 * swing))
        error_ns = round(channel.step_ns) if swing < 2 * NOISE_PEAK * noise else 0
        return _Thresholds(high.volts - distance, low.volts + distance, error_ns)

    for level, name in (low, "low"), (high, "high"):
        if level:
            record.add("steady", Status.NOTE, line, f"{line} stays near "
                       f"{units.volts_text(level.volts)}, which counts as {name}.")
    return ALWAYS_HIGH if high else ALWAYS_LOW


def _segment_edges(line: str, segment: Channel, thresholds: _Thresholds, inverted: bool,
                   tracker: pwm.Tracker) -> SegmentEdges:
    times = _change_times(segment, thresholds.falling, thresholds.rising)
    first_change = list(islice(times, 1))
    starts_high = first_change == [segment.first_ns]
    if not starts_high:
        times = chain(first_change, times)
    initial = starts_high != inverted

    found: Iterable[Edge]
    if line == "VIDEO":
        initial, found = pulses.video_edges(times, initial, segment)
    elif line in ("PWM", "LIGHT"):
        initial, found = tracker.edges(times, initial, segment)
    else:
        found = pulses.level_edges(times, line, initial)
    return initial, (edge.with_error(thresholds.error_ns) for edge in found)


def edges(record: Record, line: str, channel: Channel, inverted: bool) -> Iterator[SegmentEdges]:
    """Yield the edges of each segment, and then check the line's levels and pulses."""
    thresholds, low, high = _Thresholds(), None, None
    if channel.is_analogue:
        subsamples = levels.subsample(channel)
        if line == "VIDEO" and (band := _differential_idle_band(subsamples)):
            record.add("differential-clock", Status.NOTE, line, "VIDEO is a differential clock "
                       f"that swings {band[1] - band[0]:.2f} V to each side.")
            yield from (_differential_edges(segment, *band) for segment in channel.segments())
            return
        # Where LED_EN is tied high, the PWM's channel may be mapped to LIGHT too.
        if line == "LIGHT" and "PWM" not in channel.lines:
            thresholds = _photodiode_thresholds(record, channel, subsamples)
        else:
            low, high = _find_levels(line, channel, subsamples)
            thresholds = _thresholds(record, line, channel, low, high)

    tracker = pwm.Tracker(line, record.sheet, channel)
    for segment in channel.segments():
        yield _segment_edges(line, segment, thresholds, inverted, tracker)

    # An inverted line was probed before the inverter, so its levels are not the panel's.
    if line in record.sheet.high_mv and channel.is_analogue and not inverted:
        pin_levels.check(record, line, channel, low, high,
                         may_be_averaged=line == "PWM" and tracker.may_be_averaged(low))
    if line == "PWM":
        pwm.check(record, tracker)
