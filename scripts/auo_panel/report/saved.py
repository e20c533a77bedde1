# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a whole record in a comment of its VCD, as wires have no slopes, levels or doubts."""

import json
from dataclasses import astuple
from typing import Any

from ..common import datasheets
from . import waveform
from ..common.errors import InputError
from .edges import KINDS, LINES, Edge, Finding, Record

MARK = "$comment auo-panel record 1"


def vcd(record: Record) -> str:
    head = (record.panel, record.sheet.model, record.zero_ns, record.enable_is_switch,
            record.probed, record.end_ns, record.findings, record.holes, record.pwm_unseen_ns)
    rows = (json.dumps(row).replace("$", r"\u0024") for row in (head, *map(astuple, record.edges)))
    return waveform.vcd(record, "\n".join((MARK, *rows, "$end")))


def _ns(value: Any) -> int:
    if not isinstance(value, int) or abs(value) >= 1 << 64:
        raise ValueError(value)
    return value


def _record(head: list[Any], *edges: list[Any]) -> Record:
    panel, model, zero_ns, is_switch, probed, end_ns, findings, *blind = head
    holes, unseen_ns = blind or ([], 0)  # which format 3 lacks
    record = Record(str(panel), datasheets.find(str(model)),
                    [Edge(_ns(ns), line, bool(level), *map(_ns, spans))  # type: ignore[arg-type]
                     for ns, line, level, *spans in edges], _ns(zero_ns), bool(is_switch),
                    {line: bool(level) for line, level in probed.items()},
                    None if end_ns is None else _ns(end_ns),
                    [Finding(KINDS[KINDS.index(kind)], *map(str, row)) for kind, *row in findings],
                    [(_ns(since), _ns(until)) for since, until in holes], _ns(unseen_ns))
    if not {*probed, *(edge.line for edge in record.edges)} <= set(LINES):
        raise ValueError(probed)
    return record


def read(text: str) -> Record:
    """The comment counts only while the wires still agree with it."""
    try:
        rows = text.partition(MARK)[2].partition("$end")[0]
        record = _record(*map(json.loads, filter(str.strip, rows.split("\n"))))
        if waveform.vcd(record, f"{MARK}{rows}$end").split() == text.split():
            return record
    except (AttributeError, RecursionError, TypeError, ValueError):
        pass
    raise InputError("this VCD was changed after it was written; delete its $comment to have the "
                     "wires alone read, without slopes or levels")
