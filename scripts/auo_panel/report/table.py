# SPDX-License-Identifier: GPL-2.0-only
"""Prints a record's intervals, and says how far they can be trusted."""

from typing import Iterator

from . import chain, meter
from .capture import units
from .edges import (BREACH, DOUBT, DUTY, FREQUENCY, KINDS, NOTE, NS_PER_MS, UNMEASURED, Finding,
                    Record)


def _other_limits(record: Record) -> list[str]:
    """Those that are no time between two lines"""
    sheet = record.sheet
    rails = ["VDD", "VLED"] if sheet.vled_mv else ["VDD"]
    return [*(f"{line}'s {what}" for line in rails for what in ("rise", "fall", "level")),
            *(f"{line}'s level" for line in sheet.high_mv), *[FREQUENCY, DUTY] * bool(sheet.pwm_hz)]


def _measured(record: Record, intervals: list[meter.Interval]) -> set[str]:
    return {finding.limit for finding in record.findings} | {
        f"{interval.what.split()[0]}'s {interval.limit.name}"
        if interval.limit.name in ("rise", "fall") else interval.limit.name
        for interval in intervals}


def _not_measured(record: Record, intervals: list[meter.Interval]) -> Iterator[str]:
    probed = meter.at_the_panel(record).probed
    measured = _measured(record, intervals)
    for rule, limit in record.sheet.limits.items():
        if limit.name in measured:
            continue
        first, last = chain.SPANS[rule]
        lacking = [line if line != "LIGHT" else "LIGHT or LED_EN"
                   for line in dict.fromkeys((first.line, last.line)) if line not in probed]
        cause = f"no channel for {', nor '.join(lacking)}" if lacking else "it does not occur"
        yield f"{'':9}  {limit.name:4} {f'{first} to {last}':28} {limit!s:12} not measured: {cause}"


def table(record: Record, intervals: list[meter.Interval]) -> str:
    rows = [f"{record.sheet.model} ({record.panel}), times in ms",
            f"{'at':>9}  {'':4} {'interval':28} {'limit':12} {'measured':>9} {'margin':>9}"]
    for interval in intervals:
        at = (interval.end_ns - record.zero_ns) / NS_PER_MS
        result = f"{'out of order':>19}" if interval.ms is None else \
            f"{interval.ms:9.2f} {interval.margin_ms:9.2f}"
        verdict = "" if interval.holds else "  BREACH" if interval.certain else "  POSSIBLE BREACH"
        what = f"{interval.limit.name:4} {interval.what}"
        rows.append(f"{at:9.1f}  {what:33} {interval.limit!s:12} {result}{verdict}")
    if record.probed:
        rows += _not_measured(record, intervals)
    return "\n".join(rows)


def _doubts(record: Record, intervals: list[meter.Interval]) -> Iterator[Finding]:
    step_ns = max((edge.step_ns for edge in record.edges), default=0)
    wider: dict[str, float] = {}
    for interval in intervals:
        name, doubt_ns = interval.limit.name, interval.doubt_ms * NS_PER_MS
        if doubt_ns > 1.1 * step_ns:
            wider[name] = max(doubt_ns, wider.get(name, 0))
        if interval.blindness:
            yield Finding(DOUBT, f"{name} at {record.at(interval.end_ns)} is not known, as "
                          + interval.blindness)
        elif doubt_ns and not interval.holds and not interval.certain:
            yield Finding(DOUBT, f"{name} at {record.at(interval.end_ns)} is within its doubt, "
                          f"{units.duration(doubt_ns)}, of the limit; "
                          + units.settling(step_ns, interval.margin_ms or 0, interval.doubt_ms))
    if wider:
        yield Finding(NOTE, "slopes, noise or gaps between pulses widen the doubt to " +
                      ", ".join(f"{units.duration(ns)} for {name}" for name, ns in wider.items()))
    if not intervals and {kind for kind, *_ in record.findings} <= {NOTE, UNMEASURED}:
        yield Finding(DOUBT, "nothing in this capture shows that a limit is kept")


def findings(record: Record, intervals: list[meter.Interval]) -> list[Finding]:
    """The record's own and a capture's doubts, with the gravest last"""
    found = record.findings + list(_doubts(record, intervals) if record.probed else ())
    return sorted(found, key=lambda finding: KINDS.index(finding.kind))


def verdict(record: Record, intervals: list[meter.Interval]) -> Finding:
    """The gravest kind, in the line that leads the answer"""
    kinds = {finding.kind for finding in findings(record, intervals)} | \
        {BREACH if interval.certain else DOUBT for interval in intervals if not interval.holds}
    limits = {limit.name for limit in record.sheet.limits.values()} | {*_other_limits(record)}
    count = len(limits & _measured(record, intervals))
    verb = "was" if count == 1 else "were"
    share = f"{count} of the panel's {len(limits)} limits {verb} measured"
    if BREACH in kinds:
        return Finding(BREACH, f"Breach: a limit is broken; {share}.")
    if DOUBT in kinds:
        return Finding(DOUBT, f"In doubt: a limit may be broken; {share}.")
    return Finding(NOTE, f"No breach found{', but only' if count < len(limits) else ':'} {share}.")
