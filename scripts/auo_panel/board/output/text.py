# SPDX-License-Identifier: GPL-2.0-only
"""The printed answer: one verdict and the next step, then what they rest on."""

import textwrap
from typing import Iterable, Iterator, Sequence

from ..checks.assessment import Assessment, Verdict
from ...common.findings import Finding, Status
from ..checks.findings import Check
from ..checks.limits import NOT_UNDERSTOOD
from ..checks.power_limits import MEASURE
from .pin_sources import pins

WIDTH = 100
INDENT = " " * 13
SEVERITY = (Status.FAILED, Status.UNKNOWN, Status.OK)
LIMIT_WORDS = {Status.OK: "kept", Status.FAILED: "NOT KEPT", Status.UNKNOWN: "not known"}
NEED_WORDS = {Status.FAILED: "LACKING", Status.UNKNOWN: "not shown"}


def _and(names: Iterable[str]) -> str:
    *maximum, last = names
    return f"{', '.join(maximum)} and {last}" if maximum else last


def _wrapped(head: str, text: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=head, subsequent_indent=" " * len(head),
                         break_long_words=False, break_on_hyphens=False)


def _section(title: str, lines: Iterable[str]) -> str:
    body = "\n".join(lines)
    return body and f"{title}\n{body}"


def item(text: str) -> str:
    return _wrapped("  - ", text)


def _bullets(texts: Iterable[str]) -> Iterator[str]:
    return map(item, texts)


def _dangers(found: Assessment, told: set[str]) -> Iterator[str]:
    for danger in (check.finding for check in found.dangers):
        yield danger.message if danger.fix in told else f"{danger.message} Cure: {danger.fix}."
        told.add(danger.fix)


def _causes(verdicts: list[Check], told: set[str],
            words: dict[Status, str]) -> Iterator[str]:
    """Limits that have one cure stand together, and no cure is given twice."""
    groups: dict[str, list[Check]] = {}
    for verdict in sorted(verdicts, key=lambda verdict: SEVERITY.index(verdict.finding.status)):
        groups.setdefault(verdict.finding.fix, []).append(verdict)
    for fix, group in groups.items():
        for verdict in group:
            status, reason = verdict.finding.status, verdict.finding.message
            yield _wrapped(f"  {words[status]:<11}",
                           verdict.title + f": {reason}" * bool(reason and not fix))
        if fix:
            yield _wrapped(f"{INDENT}why:  ", "; ".join(dict.fromkeys(
                verdict.finding.message for verdict in group)))
        if fix and fix not in told:
            is_broken = group[0].finding.status is Status.FAILED
            yield _wrapped(INDENT + ("cure: " if is_broken else "next: "), fix)


def _unknowns(found: Assessment) -> Iterator[str]:
    groups: dict[tuple[str, str], list[str]] = {}
    for unknown in found.unknowns:
        groups.setdefault((unknown.node.path, unknown.what), []).append(
            f"the {unknown.kind} {unknown.name}")
    return (f"{path}: {_and(names)}, which {what}." for (path, what), names in groups.items())


def _one(found: Assessment, verbose: bool) -> str:
    board, first = found.board, found.summary
    old = f", in place of {board.node.compatibles[0]}" if board.is_trial and \
        board.node.compatibles else ""
    counts = ", ".join(f"{len(found.having(status))} {word.lower()}"
                       for status, word in LIMIT_WORDS.items())
    told = {first.next_step} | ({MEASURE} if first.verdict is Verdict.MEASURE else set())
    shown = [verdict for verdict in found.verdicts
             if verbose or verdict.finding.status is not Status.OK]
    return "\n\n".join(filter(None, [
        _wrapped("", f"{first.verdict.words}: {first.reason}.") + "\n" +
        _wrapped("Next: ", f"{first.next_step}."),
        f"{board.sheet.model} at {board.node}{old}\nLimits: {counts}.",
        _section("What could damage the panel or the system", _bullets(_dangers(found, told))),
        _section("What the driver would refuse", _bullets(found.refusals)),
        _section("The datasheet's limits", _causes(shown, told, LIMIT_WORDS)),
        _section("What a picture needs", _causes(found.needs, told, NEED_WORDS)),
        _section(NOT_UNDERSTOOD, _bullets(_unknowns(found))),
        _section("Where each pin comes from",
                 (_wrapped(f"  {name:<11}", text) for name, text in pins(found))),
        _section("Hand-over and other notes", _bullets(note.message for note in found.notes))]))


def answer(assessments: Iterable[Assessment], verbose: bool = False) -> str:
    """With several panels, the gravest verdict leads."""
    ordered = sorted(assessments, key=lambda found: found.verdict.rank)
    return "\n\n\n".join(_one(found, verbose) for found in ordered)


def output_list(findings: Sequence[Finding]) -> list[str]:
    """Format the list of outputs for a tree that has no panel."""
    first, *others = findings
    if first.id == "no-outputs":
        return [first.message, *_bullets(finding.message for finding in others)]
    return ["Its outputs, of which the board may not bring every one to a connector:",
            *_bullets(finding.message for finding in findings)]


def output_notes(form: str, findings: Sequence[Finding]) -> list[str]:
    """Format the notes on a generated overlay, tree or fragment as sections."""
    to_do = [finding.message for finding in findings if finding.id == "pinmux-to-do"]
    notes = [finding.message for finding in findings if finding.id != "pinmux-to-do"]
    return list(filter(None, [_section(f"About the {form}", _bullets(notes)),
                              _section("Pin multiplexing that you must still add",
                                       _bullets(to_do))]))


def outlook(form: str, after: Assessment, doubts: Sequence[str]) -> str:
    """Say in one sentence what is left to do once the generated file is in use."""
    left = ", ".join(check.name for check in (*after.verdicts, *after.needs)
                     if check.finding.status is Status.FAILED)
    if after.is_wrong:
        state = ("still has faults" + ", which its first comment lists" * (form == "fragment") +
                 f" ({left})" * bool(left))
    elif doubts:
        state = f"is right only if it does without {', '.join(doubts)}"
    else:
        state = "has no known fault" + "".join(
            f", but a picture is not certain, as {need.finding.message}" for need in after.needs[:1])
    return f"With the {form}, {after.board.node} {state}."


def stale_overlay(findings: Sequence[Finding]) -> str:
    return "\n".join([
        f"{Verdict.DO_NOT_PLUG_IN.words}: references in the tree point to the wrong nodes.",
        _wrapped("Next: ", f"{findings[0].fix}."), "",
        _section("What could damage the panel or the system",
                 _bullets(f"{finding.message}." for finding in findings))])


def overlay_notes(findings: Sequence[Finding]) -> str:
    return _section("Notes on --overlay",
                    _bullets(f"{finding.message}; {finding.fix}." for finding in findings))
