# SPDX-License-Identifier: GPL-2.0-only
"""Reads the driver's auo_panel_edge trace, and the simulated board's record."""

import re
from typing import Any, Iterable

from ..common import datasheets
from ..common.errors import InputError
from ..common.findings import Status
from .record import LINES, Edge, Record

MAX_EVENTS = 200_000
MAX_PANELS = 64
MAX_EVENT_LENGTH = 1024
EVENT = re.compile(r"panel=(?P<panel>\S+)\s+model=(?P<model>\S+)\s+line=(?P<line>\w+)\s+"
                   r"level=(?P<level>[01])\s+boottime_ns=(?P<ns>\d{1,19})"
                   r"(?:\s+early_ns=(?P<early_ns>\d{1,19})\s+settle_ns=(?P<settle_ns>\d{1,19})"
                   r"|\s+slope_ns=(?P<slope_ns>\d{1,19}))?\s*$")
LOST_EVENTS = re.compile(r"\[LOST \d* ?EVENTS\]|\[\d* ?EVENTS DROPPED\]")

# The simulated board also checks what edges cannot show, such as the duty cycle.
SIMULATOR_VIOLATION = "breach: "


def is_trace(start: str) -> bool:
    return bool(re.search(r"_edge:\s+panel=|^# tracer:", start, re.M))


def _add_event(records: dict[str, Record], line: str) -> None:
    event = EVENT.search(line) if len(line) <= MAX_EVENT_LENGTH else None
    if not event or event["line"] not in LINES:
        raise InputError(f"this is not a complete event: {line.strip()[:200]!r}", "bad-event")
    timing: dict[str, Any] = {name: int(event[name])
                              for name in ("slope_ns", "early_ns", "settle_ns") if event[name]}
    edge = Edge(int(event["ns"]), event["line"], event["level"] == "1", **timing)

    panel = event["panel"]
    if panel not in records:
        # Drivers that do not report these fields do not treat ENABLE as a load switch.
        records[panel] = Record(panel, datasheets.find(event["model"]), [], edge.ns,
                                enable_is_load_switch=bool(timing))
    edges = records[panel].edges
    if edges and edge.ns < edges[-1].ns:
        raise InputError("the time runs backwards. If the file has two traces, split it",
                         "time-backwards")
    edges.append(edge)


def parse(lines: Iterable[str]) -> list[Record]:
    """Return one record for each panel in the trace."""
    records: dict[str, Record] = {}
    violations = []
    events = 0
    for number, line in enumerate(lines, 1):
        try:
            if LOST_EVENTS.search(line):
                raise InputError("the trace has lost events; record it again", "lost-events")
            if line.startswith(SIMULATOR_VIOLATION):
                violations.append(line.removeprefix(SIMULATOR_VIOLATION)[:MAX_EVENT_LENGTH])
            if "_edge:" in line and "panel=" in line:
                _add_event(records, line)
                events += 1
            if events + len(violations) > MAX_EVENTS or len(records) > MAX_PANELS:
                raise InputError(f"the trace has more than {MAX_EVENTS} events or {MAX_PANELS} "
                                 "panels; record a shorter one", "too-large")
        except InputError as error:
            raise InputError(f"line {number}: {error}", error.identifier) from error

    if not records:
        raise InputError("it has no auo_panel_edge events. Enable that event, and save the trace "
                         "as text. If this is a capture, give --panel", "no-events")
    # The simulator's lines do not specify a panel's device, so they apply to each one.
    for record in records.values():
        for violation in violations:
            record.add("simulator-violation", Status.FAILED, "", violation)
    return list(records.values())
