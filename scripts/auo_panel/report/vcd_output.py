# SPDX-License-Identifier: GPL-2.0-only
"""Writes a record as a VCD, and reads that VCD back.

Wires cannot store slopes, voltages or uncertainties, so a comment holds the whole record as JSON.
"""

import json
import math
import re
from dataclasses import astuple
from typing import Any, Iterable

from ..common import datasheets
from ..common.errors import InputError
from ..common.findings import Finding, Status
from .record import LINES, NS_PER_MS, Edge, Record

MARK = "$comment auo-panel record "
VERSION = 2
MAX_CHARACTERS = 64 << 20
MARGIN_US = 10_000

# The start of the VCD of each release. The earliest ones have no comment.
SIGNATURE = re.compile(
    rf"\$timescale 1 us \$end\s+({re.escape(MARK)}|\$scope module panel \$end\s+"
    rf"(\$var wire 1 [a-j] ({'|'.join(LINES)}) \$end\s+)+\$upscope)")

VERSION_1_STATUSES = {"note": Status.NOTE, "kept": Status.OK, "not measured": Status.SKIPPED,
                      "may be broken": Status.UNKNOWN, "breach": Status.FAILED}
VERSION_1_LIMITS = {"the PWM's frequency": "PWM frequency", "the PWM's duty": "PWM duty cycle"}


def wires(record: Record, comment: str = "") -> str:
    """Return the VCD. Its unit is 1 us, because a finer one makes PulseView use much memory."""
    levels = record.initial_levels()
    codes = {line: chr(ord("a") + index) for index, line in enumerate(levels)}
    zero_ns = (record.edges[0].ns if record.edges else 0) - 10 * NS_PER_MS
    text = ["$timescale 1 us $end"]
    if comment:
        text.append(comment)
    text.append("$scope module panel $end")
    text += [f"$var wire 1 {code} {line} $end" for line, code in codes.items()]
    text += ["$upscope $end", "$enddefinitions $end", "#0"]
    text += [f"{level:d}{codes[line]}" for line, level in levels.items()]

    now_us = 0
    for edge in record.edges:
        if (edge.ns - zero_ns) // 1000 != now_us:
            now_us = (edge.ns - zero_ns) // 1000
            text.append(f"#{now_us}")
        text.append(f"{edge.level:d}{codes[edge.line]}")
    return "\n".join(text + [f"#{now_us + MARGIN_US}", ""])


def vcd(record: Record) -> str:
    findings = [(item.id, item.status.value, item.message, item.fix, item.subject, item.values)
                for item in record.findings]
    header = (record.panel, record.sheet.model, record.zero_ns, record.enable_is_load_switch,
              record.probed, record.end_ns, findings, record.segment_gaps, record.pwm_missed_ns)
    # A "$end" in a name would end the comment.
    rows = (json.dumps(row).replace("$", r"\u0024")
            for row in (header, *map(astuple, record.edges)))
    return wires(record, "\n".join((f"{MARK}{VERSION}", *rows, "$end")))


def _ns(value: Any) -> int:
    if not isinstance(value, int) or abs(value) >= 1 << 64:
        raise ValueError(value)
    return value


def _edge(ns: Any, line: Any, level: Any, *timing: Any) -> Edge:
    if line not in LINES or any(_ns(value) < 0 for value in timing):
        raise ValueError(line)
    return Edge(_ns(ns), line, bool(level), *timing)


def _finding(identifier: Any, status: Any, message: Any, fix: Any, subject: Any,
             values: Any) -> Finding:
    for value in values.values():
        if value is not None and not isinstance(value, str) and not math.isfinite(value):
            raise ValueError(value)
    return Finding(str(identifier), Status(status), str(message), str(fix), str(subject), values)


def _version_1_finding(kind: Any, message: Any, limit: Any = "") -> Finding:
    limit = VERSION_1_LIMITS.get(limit, limit.replace("'s", ""))
    return Finding("saved-finding", VERSION_1_STATUSES[kind], str(message),
                   values={"limit": limit} if limit else {})


def _record(version: int, header: list[Any], *edges: list[Any]) -> Record:
    panel, model, zero_ns, is_load_switch, probed, end_ns, findings, *more = header
    # Release 1.2.0 does not write the last two fields.
    segment_gaps, pwm_missed_ns = more or ([], 0)
    if version not in (1, VERSION) or not set(probed) <= set(LINES):
        raise ValueError(version)
    if version == 1:
        end_ns = dict.fromkeys(probed, end_ns)
        findings = [_version_1_finding(*row) for row in findings]
    else:
        findings = [_finding(*row) for row in findings]
    return Record(str(panel), datasheets.find(str(model)), [_edge(*row) for row in edges],
                  _ns(zero_ns), bool(is_load_switch), findings,
                  {line: bool(level) for line, level in probed.items()},
                  {line: _ns(ns) for line, ns in end_ns.items()},
                  [(_ns(start), _ns(end)) for start, end in segment_gaps], _ns(pwm_missed_ns))


def read(pieces: Iterable[str]) -> Record:
    """Return the record in the comment, provided that the wires still agree with it."""
    text = ""
    for piece in pieces:
        text += piece
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"it is larger than {MAX_CHARACTERS >> 20} MiB, so auo-panel did not "
                             "write it", "too-large")
    try:
        rows = text.partition(MARK)[2].partition("$end")[0]
        record = _record(*map(json.loads, filter(str.strip, rows.split("\n"))))
        if wires(record, f"{MARK}{rows}$end").split() == text.split():
            return record
    except (AttributeError, KeyError, OverflowError, RecursionError, TypeError, ValueError):
        pass
    raise InputError("this VCD was changed after auo-panel wrote it. To check only its wires, "
                     "without slopes or voltages, delete its $comment", "vcd-changed")
