# SPDX-License-Identifier: GPL-2.0-only
"""Turns the channels of a capture into a record."""

import math
from dataclasses import replace
from itertools import groupby, islice
from typing import Iterable, Iterator, Optional

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from ...common.findings import Status
from .. import intervals, units
from ..measurement import Measurement
from ..record import LINES, MAX_EDGES, NS_PER_MS, RAILS, Edge, Record
from . import logic, rail_edges
from .channel import Channel
from .channel_map import ChannelMap
from .pulses import SegmentEdges, VideoUndersampled

MIN_DATE_NS = 10 ** 17  # A later time is a date, counted from 1970.


def _join_segments(record: Record, line: str, gaps: list[tuple[int, int]],
                   segments: Iterable[SegmentEdges]) -> Iterator[Edge]:
    """Yield the edges of all segments, and store the line's initial level in the record."""
    level = None
    for (initial, edges), (gap_start, gap_end) in zip(segments, [(0, 0), *gaps]):
        record.probed.setdefault(line, initial)
        # If the level differs across a gap, the line switched at some time in the gap.
        if level is not None and level != initial:
            yield Edge(gap_end, line, initial, early_ns=gap_end - gap_start)
        level = initial
        for edge in edges:
            level = edge.level
            yield edge


def _skip_voltage_limits(record: Record, line: str) -> None:
    quantities = []
    if line == "VDD" or (line == "VLED" and record.sheet.vled_mv):
        quantities = ["rise time", "fall time", "level"]
    elif line in record.sheet.high_mv:
        quantities = ["level"]
    for quantity in quantities:
        record.add("logic-channel", Status.SKIPPED, line,
                   "A logic input or an inverted channel does not show the pin's voltage.",
                   limit=f"{line} {quantity}")


def _note_sample_problems(record: Record, line: str, channel: Channel) -> None:
    if channel.first_clipped_ns is not None:
        has_range = line in RAILS or line in record.sheet.high_mv
        record.add("clipped", Status.UNKNOWN if has_range else Status.NOTE, line,
                   f"{line} exceeds the instrument's range, first at "
                   f"{record.time_text(channel.first_clipped_ns)}, so its level there is unknown.",
                   "Select a wider range." if has_range else "",
                   values={"at_ms": record.ms(channel.first_clipped_ns)})
    if channel.most_missing:
        record.add("missing-samples", Status.NOTE, line, f"{line} has NaN cells, which widen its "
                   f"sample step to {units.duration_text(channel.step_ns)}.")


def _line_edges(record: Record, line: str, channel: Channel, inverted: bool) -> list[Edge]:
    shows_voltage = channel.is_analogue and not inverted
    if line in RAILS and shows_voltage:
        segments = rail_edges.edges(record, line, channel)
    else:
        segments = logic.edges(record, line, channel, inverted)
    if not shows_voltage:
        _skip_voltage_limits(record, line)

    edges: list[Edge] = []
    for edge in islice(_join_segments(record, line, channel.segment_gaps, segments), MAX_EDGES):
        # The slopes of a glitch can overlap, but a line's edges must stay in order.
        edges.append(replace(edge, ns=max(edge.ns, edges[-1].ns)) if edges else edge)
    if len(edges) == MAX_EDGES:
        raise InputError(f"{line} switches {MAX_EDGES} times or more; check that "
                         f"{channel.name!r} is the right channel", "too-large")
    _note_sample_problems(record, line, channel)
    if not channel.spacing.is_sampled:
        return edges

    step_ns = math.ceil(channel.step_ns)
    gap_ns = max((edge.pulse_gap_ns for edge in edges if not edge.start_error_ns), default=0)
    if gap_ns > step_ns:
        record.add("pulse-gap", Status.NOTE, line, f"{line} stops within "
                   f"{units.duration_text(gap_ns)} of its last pulse. That time counts in the "
                   "board's favour.", values={"duration_ms": gap_ns / NS_PER_MS})

    # Assume the slowest ramp that the datasheet allows. ENABLE never shows the ramp of VDD.
    ramp_ns = 0
    if line == "ENABLE" or (line in RAILS and not shows_voltage):
        ramp_ns = max(record.sheet.rise_ms, record.sheet.fall_ms) * NS_PER_MS
    return [replace(edge, step_ns=step_ns, ramp_ns=ramp_ns) for edge in edges]


def _overlap_ms(start: Optional[Edge], end: Edge) -> Measurement:
    """Return how long an input was on without VDD. start is None at the start of the capture."""
    if not start:
        return Measurement(math.inf, 0, math.inf)
    error_ns = 0 if start.line == end.line else intervals.sampling_error_ns(start, end)
    return Measurement.around((end.ns - start.ns) / NS_PER_MS, error_ns / NS_PER_MS)


def _check_inputs_without_vdd(record: Record) -> None:
    """No input may be driven while VDD is off. VLED and an inverter's pin are not such inputs."""
    inputs = ["OVERDRIVE", "SELFTEST", "VIDEO"]
    if record.sheet.pwm_hz:
        inputs += ["PWM", "LED_EN"]
    panel = record.after_load_switch()
    levels = panel.initial_levels()
    latest: dict[str, Edge] = {}
    found: dict[str, tuple[Status, Measurement, int]] = {}
    for edge in [*panel.edges, Edge(min(record.end_ns.values()), "", False)]:
        for line in inputs:
            if not levels.get(line) or levels.get("VDD", True) or \
                    edge.line not in (line, "VDD", ""):
                continue
            start = max((latest[name] for name in (line, "VDD") if name in latest),
                        key=lambda edge: edge.ns, default=None)
            overlap = _overlap_ms(start, edge)
            if line not in found or found[line][0] is not Status.FAILED:
                status = Status.FAILED if overlap.low >= 0 else Status.UNKNOWN
                found[line] = status, overlap, edge.ns
        levels[edge.line], latest[edge.line] = edge.level, edge
    for line, (status, overlap, ns) in found.items():
        record.add("input-without-vdd", status, line, f"{line} is on while VDD is off, just "
                   f"before {record.time_text(ns)}. The datasheet forbids that.",
                   "Keep the input low until VDD is on.",
                   values={"at_ms": record.ms(ns), **overlap.as_values("ms", maximum=0)})


def _sorted_edges(edges: list[Edge]) -> list[Edge]:
    """Sort by time. Within one sample, different lines are put in the datasheet's order."""
    def position(edge: Edge) -> int:
        return LINES.index(edge.line) if edge.level else -LINES.index(edge.line)

    ordered: list[Edge] = []
    for _, group in groupby(sorted(edges, key=lambda edge: edge.ns), lambda edge: edge.ns):
        sample = list(group)
        if len({edge.line for edge in sample}) == len(sample):
            sample.sort(key=position)
        ordered += sample
    return ordered


def _note_sampling(record: Record, channels: dict[str, Channel]) -> None:
    if lines := [line for line, channel in channels.items() if channel.is_peak_detect]:
        record.add("peak-detect", Status.NOTE, "", f"The rows of {', '.join(lines)} alternate "
                   "between a minimum and a maximum, as in peak-detect mode. Two rows count as "
                   "one sample.")
    if gaps := record.segment_gaps:
        record.add("segments", Status.NOTE, "", f"The capture has {len(gaps) + 1} segments, and "
                   f"nothing is known between them. The first ends at "
                   f"{record.time_text(gaps[0][0])}.", values={"count": len(gaps) + 1})
    if all(channel.spacing.is_sampled for channel in channels.values()):
        steps = sorted({channel.step_ns for channel in channels.values()})
        record.add("sample-step", Status.NOTE, "", "The sample step is "
                   f"{' and '.join(map(units.duration_text, steps))}. Each time is uncertain "
                   "by one step, and by more where there are slopes, noise or pulses.",
                   values={"step_ms": steps[-1] / NS_PER_MS})
    else:
        record.add("edges-only", Status.NOTE, "",
                   "This VCD has only edges, without their slopes and uncertainties.")


def _refuse_idle_capture(record: Record) -> None:
    shows_something = any(finding.status in (Status.UNKNOWN, Status.FAILED) or
                          finding.id.startswith(("pwm-", "slope-")) for finding in record.findings
                          if finding.id != "pwm-not-steady")
    # A PWM that looks steady may be pulsing between the samples.
    if not record.edges and not shows_something and not record.pwm_missed_ns:
        raise InputError(f"none of {', '.join(record.probed)} switches on or off; capture the "
                         "panel while it is being switched", "no-edges")


def analyse(channel_map: ChannelMap, sheet: Datasheet) -> Record:
    channels = channel_map.by_line()
    start_ns = min(channel.first_ns for channel in channels.values())
    record = Record("capture", sheet, [], start_ns if start_ns > MIN_DATE_NS else 0,
                    findings=list(channel_map.notes),
                    end_ns={line: channel.last_ns for line, channel in channels.items()})
    if any(channel.first_ns > min(record.end_ns.values()) for channel in channels.values()):
        raise InputError("the channels have no time in common; check that they are from one "
                         "capture", "no-common-time")

    for channel in dict.fromkeys(channels.values()):
        if channel.is_analogue:
            channel.recognise_peak_detect()
    record.segment_gaps = sorted({gap for channel in channels.values()
                                  for gap in channel.segment_gaps})
    _note_sampling(record, channels)
    for line, channel in channels.items():
        try:
            record.edges += _line_edges(record, line, channel, line in channel_map.inverted)
        except VideoUndersampled:
            record.add("video-undersampled", Status.UNKNOWN, line, "VIDEO is too fast for the "
                       "sample rate, so its start and stop cannot be found.", "Sample at 100 kHz.")
            record = record.without([line])
    _refuse_idle_capture(record)

    # A photodiode that never changes may be badly placed, so it proves nothing.
    if "LIGHT" in channels and channels["LIGHT"].lines == ["LIGHT"] and \
            not record.switches("LIGHT"):
        record.add("photodiode-unused", Status.NOTE, "LIGHT", "LIGHT never switches, so it is "
                   "ignored.", "Check that the photodiode faces a bright part of the image.")
        record = record.without(["LIGHT"])
    record.edges = _sorted_edges(record.edges)
    if "LIGHT" not in record.probed and "LED_EN" in record.probed:
        pins = " and ".join(record.backlight_pins())
        record.add("backlight-from-pins", Status.NOTE, "LIGHT", "LIGHT means that the backlight "
                   f"is on. No photodiode shows that, so it is derived from {pins}.")
    record = record.with_backlight_from_pins()
    record.edges = _sorted_edges(record.edges)
    _check_inputs_without_vdd(record)
    return record
