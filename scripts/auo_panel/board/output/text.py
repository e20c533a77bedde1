# SPDX-License-Identifier: GPL-2.0-only
"""Formats check-board's text output: the verdict and the next steps, then the details."""

from typing import Iterable, Iterator, Sequence

from ...common.findings import Finding, Status
from ...common.wrap import item, wrapped
from ..checks.assessment import Assessment, Verdict, with_status
from ..checks.findings import Check, with_fix
from ..checks.limits import NOT_UNDERSTOOD
from ..checks.power_limits import MEASURE_RAIL
from .pin_sources import pins

INDENT = " " * 13
HAZARDS = "What could damage the panel or the system"
# Scripts may match NOT KEPT.
LIMIT_LABELS = {Status.OK: "met", Status.FAILED: "NOT KEPT", Status.UNKNOWN: "unverified"}
REQUIREMENT_LABELS = {Status.FAILED: "NOT MET", Status.UNKNOWN: "unverified"}


def _listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def _section(title: str, lines: Iterable[str]) -> str:
    """Return an empty string if there are no lines."""
    body = "\n".join(lines)
    return f"{title}\n{body}" if body else ""


def _messages(findings: Iterable[Finding]) -> list[str]:
    return [item(finding.message) for finding in findings]


class _Fixes:
    """Remembers which fixes have been printed, so that each appears only once."""

    def __init__(self, assessment: Assessment):
        self._next_step = assessment.summary.next_step
        self._printed = {""}
        # The next step then says the same in other words.
        if assessment.verdict is Verdict.MEASURE:
            self._printed.add(MEASURE_RAIL)

    def is_new(self, fix: str) -> bool:
        is_new = fix not in self._printed and fix not in self._next_step
        self._printed.add(fix)
        return is_new


def _faults(findings: Iterable[Finding], fixes: _Fixes) -> Iterator[str]:
    for finding in findings:
        yield item(with_fix(finding) if fixes.is_new(finding.fix) else finding.message)


def _checks(checks: Sequence[Check], labels: dict[Status, str], fixes: _Fixes) -> Iterator[str]:
    """List the most severe checks first, and group those that have the same fix."""
    groups: dict[str, list[Check]] = {}
    for check in sorted(checks, key=lambda check: -check.finding.status.severity):
        groups.setdefault(check.finding.fix, []).append(check)

    for fix, group in groups.items():
        for check in group:
            title = check.title
            if check.finding.message and not fix:
                title += f": {check.finding.message}"
            yield wrapped(title, f"  {labels[check.finding.status]:<11}")
        if fix:
            causes = dict.fromkeys(check.finding.message for check in group)
            yield wrapped("; ".join(causes), f"{INDENT}why:  ")
        if fixes.is_new(fix):
            label = "fix:  " if group[0].finding.status is Status.FAILED else "next: "
            yield wrapped(fix, INDENT + label)


def _unknowns(assessment: Assessment) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = {}
    for unknown in assessment.unknowns:
        groups.setdefault((unknown.node.path, unknown.effect), []).append(
            f"the {unknown.kind} {unknown.name}")
    for (path, effect), names in groups.items():
        yield item(f"{path}: {_listed(names)}, which {effect}.")


def _headline(verdict: Verdict, reason: str, next_step: str) -> str:
    return wrapped(f"{verdict.words}: {reason}.") + "\n" + wrapped(f"{next_step}.", "Next: ")


def _overview(assessment: Assessment) -> str:
    board = assessment.board
    panel = f"{board.sheet.model} at {board.node}"
    if board.is_replacement and board.node.compatibles:
        panel += f", in place of {board.node.compatibles[0]}"
    met, violated, unverified = (len(with_status(assessment.limits, status))
                                 for status in (Status.OK, Status.FAILED, Status.UNKNOWN))
    return (f"{panel}\n"
            f"Limits: {met} met, {violated} violated (NOT KEPT), {unverified} unverified.\n"
            "A tree does not show rise and fall times or logic levels; auo-panel report checks "
            "those.")


def _assessment(assessment: Assessment, verbose: bool) -> str:
    fixes = _Fixes(assessment)
    limits = [check for check in assessment.limits
              if verbose or check.finding.status is not Status.OK]
    return "\n\n".join(filter(None, [
        _headline(*assessment.summary),
        _overview(assessment),
        _section(HAZARDS, _faults((check.finding for check in assessment.hazards), fixes)),
        _section("Probe errors", _faults(assessment.probe_errors, fixes)),
        _section("The datasheet's limits", _checks(limits, LIMIT_LABELS, fixes)),
        _section("Requirements for an image",
                 _checks(assessment.requirements, REQUIREMENT_LABELS, fixes)),
        _section(NOT_UNDERSTOOD, _unknowns(assessment)),
        _section("Where each pin comes from",
                 (wrapped(source, f"  {name:<11}") for name, source in pins(assessment))),
        _section("Boot splash and other notes", _messages(assessment.notes))]))


def format_assessments(assessments: Iterable[Assessment], verbose: bool = False) -> str:
    """Format each panel, starting with the one whose verdict is the most severe."""
    ordered = sorted(assessments, key=lambda assessment: assessment.verdict.rank)
    return "\n\n\n".join(_assessment(assessment, verbose) for assessment in ordered)


def output_list(findings: Sequence[Finding]) -> list[str]:
    """Format the list of outputs for a tree that has no panel."""
    first, *others = findings
    if first.id == "no-outputs":
        return [first.message, *_messages(others)]
    return ["The tree has these outputs. The board may not route all of them to a connector:",
            *_messages(findings)]


def output_notes(form: str, findings: Sequence[Finding]) -> list[str]:
    """Format the notes on a generated overlay, tree or fragment as sections."""
    to_do = [finding for finding in findings if finding.id == "pinmux-to-do"]
    notes = [finding for finding in findings if finding not in to_do]
    sections = [_section(f"About the {form}", _messages(notes)),
                _section("Pin multiplexing that you must still add", _messages(to_do))]
    return list(filter(None, sections))


def outlook(form: str, after: Assessment, unknown_names: Sequence[str]) -> str:
    """Give the verdict that the panel will have once the generated file is in use."""
    reason = after.summary.reason
    if after.failed_checks:
        names = ", ".join(dict.fromkeys(check.name for check in after.failed_checks))
        reason += f". The {form} cannot fix {names}"
    if unknown_names:
        reason += f". This assumes that the panel does not need {_listed(unknown_names)}"
    return wrapped(f"With the {form}, the verdict for {after.board.node} is "
                   f'"{after.verdict.words}": {reason}.')


def stale_overlay(findings: Sequence[Finding]) -> str:
    headline = _headline(Verdict.DO_NOT_PLUG_IN, "references in the tree point to the wrong nodes",
                         findings[0].fix)
    details = _section(HAZARDS, (item(f"{finding.message}.") for finding in findings))
    return f"{headline}\n\n{details}"


def overlay_notes(findings: Sequence[Finding]) -> str:
    return _section("Notes on --overlay", (item(with_fix(finding)) for finding in findings))
