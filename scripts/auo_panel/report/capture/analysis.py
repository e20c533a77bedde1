# SPDX-License-Identifier: GPL-2.0-only
"""Makes a record of a capture's channels."""

import math
from dataclasses import replace
from itertools import groupby, islice
from typing import Iterable, Iterator

from . import logic, peaks, rails, units
from .. import meter
from ...common.datasheets import Datasheet
from ...common.errors import InputError
from ..edges import (BREACH, DOUBT, DUTY, FOR_EVER, KEPT, LINES, MAX_EDGES, NOTE, RAILS, UNMEASURED,
                     Edge, Record)
from .channels import Probes
from .samples import Channel


def _joined(record: Record, line: str, holes: list[tuple[int, int]],
            segments: Iterable[tuple[bool, Iterable[Edge]]]) -> Iterator[Edge]:
    """A line that differs across a hole moved somewhere in it. Also notes its first level."""
    level = None
    for (first, edges), (since, until) in zip(segments, [(0, 0), *holes]):
        record.probed.setdefault(line, first)
        if level == (not first):
            yield Edge(until, line, first, early_ns=until - since)
        level = first
        for edge in edges:
            level = edge.level
            yield edge


def _edges(record: Record, line: str, channel: Channel, inverted: bool) -> list[Edge]:
    is_rail = line in RAILS and channel.is_analogue and not inverted
    if line in RAILS and not is_rail:
        record.say(NOTE, f"{line} is a logic channel, so its slopes are not measured")
    found = _joined(record, line, channel.holes, rails.edges(record, line, channel) if is_rail else
                    logic.edges(record, line, channel, inverted))
    step_ns = math.ceil(channel.step_ns) if channel.spacing.is_sampled else 0
    edges = [replace(edge, step_ns=step_ns) for edge in islice(found, MAX_EDGES)]
    if len(edges) == MAX_EDGES:
        raise InputError(f"{line} moves {MAX_EDGES} times or more; is {channel.name!r} "
                         "the right channel?")

    if channel.clipped_ns is not None:
        record.say(DOUBT if line in RAILS or line in record.sheet.high_mv else NOTE,
                   f"{line} is over the instrument's range, first at "
                   f"{record.at(channel.clipped_ns)}, so its level there is not known")
    lull_ns = max((edge.lull_ns for edge in edges if not edge.blur_ns), default=0)
    if lull_ns > step_ns:
        record.say(NOTE, f"{line} stops within {units.duration(lull_ns)} of its last pulse, "
                   "and that time counts for the board")
    return edges


def _judge_inputs_without_vdd(record: Record) -> None:
    """An inverter's pins are no inputs of the panel, and VLED may be always on."""
    panel = meter.at_the_panel(record)
    levels = panel.first_levels()
    inputs = ["OVERDRIVE", "SELFTEST", "VIDEO"] + (["PWM", "LED_EN"] if record.sheet.pwm_hz else [])
    since: dict[str, Edge] = {}
    found: dict[str, tuple[bool, int]] = {}
    for edge in [*panel.edges, Edge(record.end_ns or 0, "", False)]:
        for line in inputs:
            if levels.get(line) and levels.get("VDD") is False and edge.line in (line, "VDD", ""):
                start = max((since[name] for name in (line, "VDD") if name in since),
                            key=lambda edge: edge.ns, default=None)
                if not found.get(line, (False,))[0]:
                    is_sure = not start or edge.ns - start.ns >= meter.doubt_ns(start, edge) or \
                        start.line == edge.line
                    found[line] = is_sure, edge.ns
        levels[edge.line], since[edge.line] = edge.level, edge
    for line, (is_sure, ns) in found.items():
        record.say(BREACH if is_sure else DOUBT,
                   f"{line} is on while VDD is off, just before {record.at(ns)}")


def _in_order(edges: list[Edge]) -> list[Edge]:
    """Edges in one sample are taken in the datasheet's order. A line's own keep theirs."""
    ordered: list[Edge] = []
    for _, sample in groupby(sorted(edges, key=lambda edge: edge.ns), lambda edge: edge.ns):
        together = list(sample)
        if len({edge.line for edge in together}) == len(together):
            together.sort(key=lambda edge: LINES.index(edge.line) * (1 if edge.level else -1))
        ordered += together
    return ordered


def analyse(probes: Probes, sheet: Datasheet, name: str) -> Record:
    channels = probes.by_line()
    begin = min(channel.first_ns for channel in channels.values())
    is_dated = begin > 10 ** 17
    record = Record(name, sheet, [], begin if is_dated else 0,
                    end_ns=min(channel.last_ns for channel in channels.values()))
    if any(channel.first_ns > (record.end_ns or 0) for channel in channels.values()):
        raise InputError("the channels have no time in common; are they from one capture?")

    for channel in dict.fromkeys(channels.values()):
        if channel.is_analogue:
            peaks.unfold(channel)
    if bands := [line for line, channel in channels.items() if channel.is_band]:
        record.say(NOTE, f"the rows of {', '.join(bands)} are a minimum and a maximum in turn, as "
                   "in peak-detect mode, so two of them are one sample")
    record.holes = sorted({hole for channel in channels.values() for hole in channel.holes})
    if record.holes:
        record.say(NOTE, f"the capture has {len(record.holes) + 1} segments, and shows nothing "
                   f"between them; the first ends at {record.at(record.holes[0][0])}")

    steps = " and ".join(map(units.duration, sorted({c.step_ns for c in channels.values()})))
    record.say(NOTE, f"the sample step is {steps}, and that is the doubt of every figure"
               if all(channel.spacing.is_sampled for channel in channels.values()) else
               "this VCD has only the edges of a record, without their slopes and doubts")
    for line, channel in channels.items():
        record.edges += _edges(record, line, channel, line in probes.inverted)
    moving = {edge.line for edge in record.edges}
    is_dimmed = any(finding.limit == DUTY for finding in record.findings)
    if not moving and not is_dimmed and {kind for kind, *_ in record.findings} <= {NOTE, KEPT}:
        raise InputError(f"none of {', '.join(channels)} goes on or off; capture the panel "
                         "while it is switched")

    # A photodiode that sees nothing is no evidence that the panel was dark.
    if "LIGHT" in channels and "LIGHT" not in moving and "LED_EN" in moving:
        record.say(UNMEASURED, "LIGHT, which never switches; LED_EN stands in for it")
        del record.probed["LIGHT"]
    record.edges = _in_order(record.edges)
    if "LIGHT" not in record.probed and "LED_EN" in channels:
        lamp = {"VLED", "PWM", "LED_EN"} if sheet.pwm_hz else {"LED_EN"}
        if record.pwm_unseen_ns == FOR_EVER:
            lamp.remove("PWM")
        record = record.in_series(lamp, "LIGHT")
        record.edges = _in_order(record.edges)
    _judge_inputs_without_vdd(record)
    return record
