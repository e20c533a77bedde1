# SPDX-License-Identifier: GPL-2.0-only
"""Reads the driver's auo_panel_edge trace, and the simulated board's record."""

import re
from typing import Any, Iterable

from ..common import datasheets
from ..common.errors import InputError
from .edges import BREACH, LINES, Edge, Finding, Record

EVENT = re.compile(r"panel=(?P<panel>\S+)\s+model=(?P<model>\S+)\s+line=(?P<line>\w+)\s+"
                   r"level=(?P<level>[01])\s+boottime_ns=(?P<ns>\d{1,19})"
                   r"(?:\s+early_ns=(?P<early_ns>\d{1,19})\s+settle_ns=(?P<settle_ns>\d{1,19})"
                   r"|\s+slope_ns=(?P<slope_ns>\d{1,19}))?\s*$")
LOST = re.compile(r"\[LOST \d* ?EVENTS\]|\[\d* ?EVENTS DROPPED\]")


def is_trace(head: str) -> bool:
    return bool(re.search(r"_edge:\s+panel=|^# tracer:", head, re.M))


def parse(lines: Iterable[str]) -> list[Record]:
    """One record for each panel. They share their findings."""
    records: dict[str, Record] = {}
    findings: list[Finding] = []
    for number, line in enumerate(lines, 1):
        if LOST.search(line):
            raise InputError(f"line {number}: the trace has lost events; record it again")

        # The simulated board also checks what edges cannot show, such as the duty.
        if line.startswith("breach: "):
            findings.append(Finding(BREACH, line.removeprefix("breach: ")))
        if "_edge:" not in line or "panel=" not in line:
            continue
        event = EVENT.search(line)
        if not event or event["line"] not in LINES:
            raise InputError(f"line {number} is not a whole event: {line.strip()[:200]!r}")

        spans: dict[str, Any] = {name: int(event[name]) for name in
                                 ("slope_ns", "early_ns", "settle_ns") if event[name]}
        edge = Edge(int(event["ns"]), event["line"], event["level"] == "1", **spans)

        # A driver that gives no spans did not take ENABLE for a load switch either.
        record = records.setdefault(event["panel"], Record(
            event["panel"], datasheets.find(event["model"]), [], edge.ns, bool(spans),
            findings=findings))
        if record.edges and edge.ns < record.edges[-1].ns:
            raise InputError(f"line {number}: time runs backwards; are these two traces?")
        record.edges.append(edge)

    if not records:
        raise InputError("it has no auo_panel_edge events; were they enabled, "
                         "and is this the trace as text? A capture needs --panel")
    return list(records.values())
