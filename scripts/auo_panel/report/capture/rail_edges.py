# SPDX-License-Identifier: GPL-2.0-only
"""Finds the times at which a rail is off, and the edges between those and the times on."""

from dataclasses import replace
from itertools import groupby
from typing import Iterator, NamedTuple, Optional

from ...common.datasheets import Range
from ...common.findings import Status
from .. import units
from ..measurement import Measurement
from ..record import MAX_EDGES, Edge, Record
from . import levels, slopes
from .channel import BACKWARDS, FORWARDS, Channel
from .levels import NOISE_PEAK, Level
from .pulses import SegmentEdges
from .rail import BELOW, Rail
from .slopes import Knee

MIN_LEVEL_SAMPLES = 16


def _on_level(found: Optional[tuple[Level, Level]], subsamples: list[float],
              allowed: Optional[Range]) -> Level:
    """A rail that is always on also has two levels, if it sags or overshoots."""
    if found and found[0].volts < found[1].volts / 2 and \
            not (allowed and allowed.allows(1000 * found[0].volts)):
        return found[1]
    on = [volts for volts in subsamples if volts > levels.MAX_LOW] if found else []
    return levels.settled(on or subsamples, abs(max(subsamples)))


def _off_level(subsamples: list[float], on: Level, allowed: Optional[Range]) -> Level:
    """Return the probe's offset, or 0 V if the level when off seems to be real.

    A steady level below 10 % counts as an offset. So does one below 20 %, if subtracting it
    brings the rail into range.
    """
    runs = [list(run) for _, run in groupby(subsamples, lambda volts: volts < on.volts / 2)]
    # settled() uses the later values, but the first run is steadiest at its start.
    runs[0].reverse()
    candidates = [levels.settled(run, on.volts) for run in runs
                  if run[0] < on.volts / 2 and len(run) >= MIN_LEVEL_SAMPLES]
    off = min(candidates, key=lambda level: level.volts, default=replace(on, volts=0))
    fraction = 0.2 if allowed and allowed.allows(1000 * (on.volts - off.volts)) else 0.1
    is_offset = off.volts < 0 or 5 * off.drift <= off.volts < fraction * on.volts
    return off if is_offset else replace(off, volts=0)


class _Dip(NamedTuple):
    """The samples from start up to stop, in which the rail is below its thresholds."""

    start: int
    stop: int
    lowest: float


def _is_power_off(rail: Rail, dip: _Dip) -> bool:
    """Tell a power-off from a sag. A rail that was switched off still falls when it comes back."""
    channel = rail.channel
    start_ns = channel.ns(dip.start)
    duration_ns = channel.ns(dip.stop) - start_ns
    if dip.lowest > min(rail.falling_threshold, rail.minimum):
        return False
    if duration_ns <= rail.max_slope_ns:
        return dip.lowest <= rail.at_10_percent or dip.start == 0 or dip.stop == channel.count
    if dip.lowest < rail.fraction(0.5):
        return True
    near_lowest = dip.lowest + 0.15 * (rail.falling_threshold - dip.lowest)
    bottom = channel.find(dip.start, dip.stop, below=near_lowest)
    return dip.start == 0 or channel.ns(bottom) - start_ns > 0.6 * duration_ns


def _is_glitch(rail: Rail, index: int) -> bool:
    """Return whether the rail jumps from off to on and back, too briefly to have slopes."""
    channel, off = rail.channel, rail.fraction(0.2)
    before = channel.find(index, max(index - 3, -1), below=off)
    after = channel.find(index, min(index + 3, channel.count), below=off)
    return before >= 0 and after < channel.count and after - before <= 3


def _next_on(rail: Rail, start: int) -> int:
    channel = rail.channel
    index = channel.find(start, channel.count, above=rail.rising_threshold)
    while index < channel.count and channel.spacing.has_every_sample and _is_glitch(rail, index):
        index = channel.find(index + 1, channel.count, above=rail.rising_threshold)
    return index


def _power_offs(rail: Rail) -> Iterator[_Dip]:
    channel, start = rail.channel, 0
    while (start := channel.find(start, channel.count,
                                 below=rail.falling_threshold)) < channel.count:
        stop = _next_on(rail, start + 1)
        if channel.find(start, -1, above=rail.rising_threshold) < 0:
            start = 0
        dip = _Dip(start, stop, rail.extreme(start, stop, BELOW))
        if _is_power_off(rail, dip):
            yield dip
        start = stop


def _edge(rail: Rail, level: bool, knee: Knee, foot: int, floor: float, is_complete: bool) -> Edge:
    """Time the slope from knee to foot. is_complete means that it reaches 10 %."""
    channel = rail.channel
    min_rise_ns = rail.record.sheet.min_rise_us * 1000
    low = max(rail.at_10_percent, floor)
    high = rail.zero + 0.9 * (knee.volts - rail.zero)
    error = rail.level_error + rail.off_noise * (0.2 if low == rail.at_10_percent else 2)
    slope = slopes.measure(channel, knee.sample, foot, high, low, rail.noise, error)
    ns = slope.end_ns - slope.start_ns

    # A slope that is incomplete, or too fast for the samples, can still prove a violation.
    is_too_slow = ns > rail.max_slope_ns + channel.step_ns
    is_too_fast = level and ns + channel.step_ns < min_rise_ns
    is_measured = is_too_slow or (is_complete and (slope.is_resolved or is_too_fast))
    if rail.allowed and not is_measured:
        name, time = "rise" if level else "fall", rail.record.time_text(slope.start_ns)
        limit = f"{rail.line} {name} time"
        if is_complete:
            rate = units.rate_for_step(min(channel.step_ns, min_rise_ns) / 10)
            rail.report("slope-too-fast", Status.SKIPPED, f"The {name} at {time} is too fast for "
                        "the sample rate.", f"Sample at {rate}.", limit)
        else:
            rail.report("slope-incomplete", Status.SKIPPED, f"The capture does not show the "
                        f"{name} at {time} at its 10 % level.", "", limit)
    return Edge(slope.start_ns, rail.line, level, ns, start_error_ns=slope.start_error_ns,
                end_error_ns=slope.end_error_ns,
                slope_is_measured=is_measured and bool(rail.allowed))


def _report_not_discharged(rail: Rail, dip: _Dip, start: int, stop: int) -> None:
    level = Measurement.around(dip.lowest - rail.zero, 0)
    if dip.start == 0:
        # Without the fall, the level may be the probe's offset.
        level = level.including(0)
    text, times = rail.span(start, stop)
    status = Status.FAILED if level.status(maximum=rail.swing / 10) is Status.FAILED else \
        Status.UNKNOWN
    rail.report("not-discharged", status, f"{rail.line} is off {text}, but it falls only to "
                f"{level.value:.2f} V and never reaches 10 %.",
                "Add a discharge resistor, and look for an input that feeds the rail.",
                values={**times, **level.as_values("v", maximum=rail.swing / 10)})


def _follow_power_off(rail: Rail, dip: _Dip, on: Knee, found: list[Edge]) -> Knee:
    """Check the time on before the dip, and add the dip's edges. Return where its rise ends."""
    channel = rail.channel
    has_fall, has_rise = dip.start > 0, dip.stop < channel.count
    discharges = dip.lowest <= rail.at_10_percent

    # The feet of the two slopes are the first and the last sample at the bottom.
    floor = dip.lowest + 2 * rail.off_noise + 0.002 * rail.swing
    bottom = max(floor, rail.at_10_percent - NOISE_PEAK * rail.off_noise)
    first = channel.find(dip.start, dip.stop - 1, below=bottom)
    last = channel.find(dip.stop - 1, first, below=bottom)
    shows_off_level = has_fall or last > (dip.stop - last) / 10

    off = Knee(0, rail.on_volts)
    if has_fall:
        off = slopes.find_knee(rail, first, dip.lowest, BACKWARDS)
        rail.check_on_time(on.sample, off.sample, on.slope_samples, off.slope_samples)
        found.append(_edge(rail, False, off, first, floor, discharges))
    on = Knee(dip.stop, rail.on_volts)
    if has_rise:
        on = slopes.find_knee(rail, last, dip.lowest, FORWARDS)
        found.append(_edge(rail, True, on, last, floor, shows_off_level or discharges))

    if discharges:
        # The samples at an end of the capture may be part of a slope, if there are few enough.
        if not has_fall and (channel.ns(first) - channel.first_ns > 2 * rail.max_slope_ns):
            first = 0
        if not has_rise and channel.last_ns - channel.ns(last) > 2 * rail.max_slope_ns:
            last = dip.stop
        rail.check_off_time(first, last)
        return on

    if has_fall and has_rise:
        # The off time starts at 10 %, so it is 0.
        fall, rise = found[-2:]
        found[-2] = replace(fall, slope_ns=max(rise.ns - fall.ns, 0), slope_is_measured=False)
    is_long = has_rise or channel.last_ns - channel.ns(off.sample) > rail.max_slope_ns
    if shows_off_level and is_long:
        start = channel.find(dip.start, off.sample, above=rail.fraction(0.99))
        _report_not_discharged(rail, dip, start, last if has_rise else dip.stop)
    return on


def _segment_edges(rail: Rail, segment: Channel) -> SegmentEdges:
    rail.channel = segment
    found: list[Edge] = []
    initial, on = True, slopes.knee_at_end(rail, 0)
    for dip in _power_offs(rail):
        if dip.start == 0:
            initial = False
        on = _follow_power_off(rail, dip, on, found)
        if len(found) >= MAX_EDGES:
            return initial, found
    last = slopes.knee_at_end(rail, segment.count - 1)
    rail.check_on_time(on.sample, last.sample, on.slope_samples, 0)
    return initial, found


def _settles(subsamples: list[float], on: Level) -> bool:
    upper = [volts for volts in subsamples if volts > on.volts / 2]
    near = [volts for volts in upper if abs(volts / on.volts - 1) < 0.05]
    return len(near) >= max(len(upper) / 4, MIN_LEVEL_SAMPLES)


def edges(record: Record, line: str, channel: Channel) -> Iterator[SegmentEdges]:
    """Yield the edges of each segment, and check the rail's voltage."""
    allowed = record.sheet.vdd_mv if line == "VDD" else record.sheet.vled_mv
    subsamples = levels.subsample(channel)
    found = levels.two_levels(channel, subsamples)
    on = _on_level(found, subsamples, allowed)
    if on.volts < (levels.MIN_SWING if found else levels.MAX_LOW):
        record.add("steady", Status.NOTE, line,
                   f"{line} stays near {units.volts_text(on.volts)}, which counts as off.")
        yield False, []
        return

    if channel.is_clipped_at(on.volts):
        allowed = None
    if allowed and not allowed.allows(1000 * on.volts) and not _settles(subsamples, on):
        record.add("not-settled", Status.UNKNOWN, line, f"{line} does not settle at any level.",
                   "Record it for longer while it is on.")
        allowed = None
    rail = Rail(record, line, channel, on, _off_level(subsamples, on, allowed), allowed)
    for segment in channel.segments():
        yield _segment_edges(rail, segment)
