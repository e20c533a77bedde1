# SPDX-License-Identifier: GPL-2.0-only
"""Turns a record into findings and a verdict, and formats them as text."""

import textwrap
from dataclasses import replace
from typing import Iterator, Union

from ..common.findings import Finding, Status
from . import intervals, rules, units
from .intervals import Cause, Interval
from .record import NS_PER_MS, RAILS, Record

# For each status: the verdict in --json, the mark in the table, and the label of a finding
VERDICTS = {Status.OK: "pass", Status.UNKNOWN: "inconclusive", Status.FAILED: "violation"}
MARKS = {Status.OK: "", Status.UNKNOWN: "  POSSIBLE BREACH", Status.FAILED: "  BREACH"}
LABELS = {Status.NOTE: "note", Status.OK: "ok", Status.SKIPPED: "not measured",
          Status.UNKNOWN: "inconclusive", Status.FAILED: "violation"}

# Why an interval is inconclusive, and how to find out
CAUSES = {
    Cause.DRIVER: ("The driver does not know exactly when these lines switch.",
                   "Capture both lines with an oscilloscope."),
    Cause.RAIL_RAMP: ("A logic input does not show the rail's ramp.",
                      "Capture the rail at the panel, on an analogue channel."),
    Cause.MISSED_PULSES: ("The samples may have missed PWM pulses.", "Sample at 500 kHz."),
    Cause.SEGMENT_GAP: ("It extends into a gap between two segments.",
                        "Record the whole interval in one segment."),
}


def _limit_name(interval: Interval) -> str:
    if interval.limit.name in ("rise", "fall"):
        return f"{interval.description.split()[0]} {interval.limit.name} time"
    return interval.limit.name


def _limits(record: Record) -> dict[str, tuple[str, ...]]:
    """Return the name of each of the panel's limits, with the lines needed to measure it."""
    sheet = record.sheet
    limits: dict[str, tuple[str, ...]] = {}
    for key, limit in sheet.limits.items():
        limits[limit.name] = tuple(dict.fromkeys(edge.line for edge in rules.EDGES[key]))
    for rail in RAILS if sheet.vled_mv else ["VDD"]:
        for quantity in "rise time", "fall time", "level":
            limits[f"{rail} {quantity}"] = (rail,)
    for line in sheet.high_mv:
        limits[f"{line} level"] = (line,)
    if sheet.pwm_hz:
        limits["PWM frequency"] = limits["PWM duty cycle"] = ("PWM",)
    return limits


class Result:
    """The intervals, findings and verdict for one panel."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.intervals = intervals.measure(record)
        self.limits = _limits(record)
        self._meanings = {rule.limit.name: f"{rule.limit.name} ({rule})"
                          for rule in rules.from_datasheet(record.sheet).values()}

        findings = [*record.findings, *map(self._interval_finding, self.intervals)]
        self.measured = {finding.values.get("limit") for finding in findings
                         if finding.status is not Status.SKIPPED} & set(self.limits)
        findings += self._unmeasured_limits(findings)
        if record.probed and not self.intervals and \
                all(finding.status in (Status.NOTE, Status.SKIPPED) for finding in findings):
            findings.append(Finding("nothing-measured", Status.UNKNOWN,
                                    "No limit can be measured in this capture.",
                                    "Probe more lines, and record a whole power cycle."))
        self.findings = sorted(findings, key=lambda finding: finding.status.severity)

    @property
    def status(self) -> Status:
        for status in Status.FAILED, Status.UNKNOWN:
            if any(finding.status is status for finding in self.findings):
                return status
        return Status.OK

    def _explanation(self, interval: Interval) -> tuple[str, str]:
        """Say why an interval is inconclusive, and how to find out."""
        if interval.cause in CAUSES:
            return CAUSES[interval.cause]
        value, _, high = interval.measurement
        step_ns = max(edge.step_ns for edge in self.record.edges)
        return (f"Its uncertainty is {units.duration_text((high - value) * NS_PER_MS)}.",
                units.sample_rate_advice(step_ns, interval.margin_ms or 0, high - value))

    def _interval_finding(self, interval: Interval) -> Finding:
        limit, name = interval.limit, _limit_name(interval)
        message = (f"{limit.name} ({interval.description}) at "
                   f"{self.record.time_text(interval.end_ns)} ")
        if interval.ms is None:
            message += "has its edges in the wrong order."
        else:
            message += f"is {interval.ms:.2f} ms, allowed {limit}."

        fix = ""
        values: dict[str, Union[str, float, None]] = {
            "limit": name, "interval": interval.description,
            "at_ms": self.record.ms(interval.end_ns),
            **interval.measurement.as_values("ms", limit.min_ms, interval.maximum_ms)}
        if interval.status is Status.UNKNOWN:
            reason, fix = self._explanation(interval)
            message += f" {reason}"
            values["cause"] = interval.cause.value
        elif interval.status is Status.FAILED and name != limit.name:
            fix = "Change the rail's soft start, load capacitance or discharge resistor."
        elif interval.status is Status.FAILED:
            fix = "Run auo-panel check-board on the device tree to look for the cause."
        return Finding("interval", interval.status, message, fix, name, values)

    def _why_unmeasured(self, name: str) -> tuple[str, str, str]:
        """Return the finding's identifier, the reason, and what to do."""
        is_capture = bool(self.record.probed)
        if not is_capture and name not in self._meanings:
            return ("not-in-trace", "A trace records only when each line switches.",
                    "Use an oscilloscope to measure these.")
        seen = self.record.after_load_switch().initial_levels()
        missing = [line for line in self.limits[name] if line not in seen]
        if missing and is_capture:
            channels = " or ".join(missing).replace("LIGHT", "the backlight (LED_EN or LIGHT)")
            return "no-channel", f"The capture has no usable channel for {channels}.", ""
        if missing:
            return "no-event", f"The trace has no event for {' or '.join(missing)}.", ""
        if name in self._meanings:
            return "not-seen", "The recording does not have these edges one after the other.", ""
        return "not-seen", "The recording does not show this.", ""

    def _unmeasured_limits(self, findings: list[Finding]) -> list[Finding]:
        explained = {finding.values.get("limit") for finding in findings}
        unmeasured = []
        for name in self.limits:
            if name not in explained:
                identifier, reason, fix = self._why_unmeasured(name)
                unmeasured.append(Finding(identifier, Status.SKIPPED, reason, fix, name,
                                          {"limit": name}))
        return unmeasured

    def verdict_line(self) -> str:
        count, total = len(self.measured), len(self.limits)
        share = f"{count} of the panel's {total} limits {'was' if count == 1 else 'were'} measured"
        if count < total:
            share += "; the others are listed below"
        if self.status is Status.FAILED:
            return f'Breach: a limit is violated (marked BREACH or "violation" below). {share}.'
        if self.status is Status.UNKNOWN:
            return f"In doubt: a limit may be violated. {share}."
        return f"No breach found: {share}."

    def _table(self) -> Iterator[str]:
        yield f"{self.record.sheet.model} ({self.record.panel}), times in ms"
        yield f"{'at':>9}  {'':4} {'interval':28} {'limit':12} {'measured':>9} {'margin':>9}"
        for interval in self.intervals:
            label = f"{interval.limit.name:4} {interval.description}"
            if interval.ms is None:
                figures = f"{'out of order':>19}"
            else:
                figures = f"{interval.ms:9.2f} {interval.margin_ms:9.2f}"
            yield (f"{self.record.ms(interval.end_ns):9.1f}  {label:33} {interval.limit!s:12} "
                   f"{figures}{MARKS[interval.status]}")

    def _findings_to_print(self) -> Iterator[Finding]:
        """Omit the intervals that pass, and list the limits that one reason leaves unmeasured."""
        unmeasured: dict[tuple[str, str], dict[str, None]] = {}
        for finding in self.findings:
            if finding.status is Status.SKIPPED and (name := finding.values.get("limit")):
                names = unmeasured.setdefault((finding.message, finding.fix), {})
                names[self._meanings.get(str(name), str(name))] = None
            elif finding.id != "interval" or finding.status is not Status.OK:
                yield finding
        for (reason, fix), names in unmeasured.items():
            yield Finding("", Status.SKIPPED, f"{', '.join(names)}. {reason}", fix)

    def text(self) -> str:
        lines = [self.verdict_line(), *self._table()]
        for finding in sorted(self._findings_to_print(), key=lambda item: item.status.severity):
            lines += textwrap.wrap(f"{LABELS[finding.status]}: {finding.message} {finding.fix}",
                                   100, subsequent_indent="    ", break_on_hyphens=False)
        return "\n".join(lines)

    def json_findings(self) -> list[Finding]:
        """A trace may cover several panels, so each finding specifies its panel."""
        return [replace(finding, values={**finding.values, "panel": self.record.panel})
                for finding in self.findings]

    def json_summary(self) -> dict[str, object]:
        return {"panel": self.record.panel, "model": self.record.sheet.model,
                "verdict": VERDICTS[self.status], "limits": len(self.limits),
                "limits_measured": len(self.measured)}
