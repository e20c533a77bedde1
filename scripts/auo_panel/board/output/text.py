# SPDX-License-Identifier: GPL-2.0-only
"""The printed answer: one verdict and the next step, then what they rest on."""

import textwrap
from enum import Enum
from typing import Iterable, Iterator, NamedTuple

from ..checks.assessment import Assessment
from ...common.findings import Status
from ..checks.limits import NOT_UNDERSTOOD, Verdict
from ..checks.link_limits import OTHER_BOARD
from ..checks.power_limits import MEASURE
from .notes import notes
from .pin_sources import pins

WIDTH = 100
INDENT = " " * 13
SEVERITY = (Status.FAILED, Status.UNKNOWN, Status.OK)
LIMIT_WORDS = {Status.OK: "kept", Status.FAILED: "NOT KEPT", Status.UNKNOWN: "not known"}
NEED_WORDS = {Status.FAILED: "LACKING", Status.UNKNOWN: "not shown"}


class Advice(Enum):
    """The gravest comes first."""
    UNPLUGGED = "Do not plug it in"
    MEASURE = "Measure first"
    MEND = "Mend this"
    TRY = "Safe to try"
    GO = "Go ahead"


class Lead(NamedTuple):
    advice: Advice
    why: str
    step: str


def _and(names: Iterable[str]) -> str:
    *maximum, last = names
    return f"{', '.join(maximum)} and {last}" if maximum else last


def _are(verdicts: list[Verdict]) -> str:
    return f"{len(verdicts)} limits are" if len(verdicts) > 1 else "1 limit is"


def lead(found: Assessment) -> Lead:
    board, broken, open_ = found.board, found.having(Status.FAILED), \
        found.having(Status.UNKNOWN)
    volts = [verdict for verdict in open_ if verdict.rule in ("VDD", "VLED")]
    if found.dangers:
        return Lead(Advice.UNPLUGGED, found.dangers[0].what, found.dangers[0].fix)
    if volts:
        return Lead(Advice.MEASURE,
                    f"the tree does not settle {_and(verdict.rule for verdict in volts)}",
                    "with the panel unplugged, measure at the connector: " +
                    "; ".join(verdict.title for verdict in volts) +
                    ". Then mend what follows" * found.is_wrong)
    # Nothing else is worth mending behind a transmitter that cannot carry the panel.
    if found.refusals and not any(verdict.finding.fix == OTHER_BOARD for verdict in broken):
        return Lead(Advice.MEND, "the panel would not come up",
                    "correct the faults that keep it from probing; -o writes the cures that a tree "
                    "can make")
    if broken:
        fixes = [verdict.finding.fix for verdict in broken]
        return Lead(Advice.MEND, f"{_are(broken)} not kept",
                    OTHER_BOARD if OTHER_BOARD in fixes else fixes[0])
    for fault in found.lacking(Status.FAILED)[:1]:
        return Lead(Advice.MEND, f"no picture would come, as {fault.message}", fault.fix)
    if open_:
        return Lead(Advice.MEASURE, f"no fault is known, but {_are(open_)} not settled by the tree",
                    open_[0].finding.fix)
    plug_in = ("write the tree for this panel with -o, " * board.is_trial +
               "check the connector's pin order and voltages, and plug the panel in")
    for doubt in found.lacking(Status.UNKNOWN)[:1]:
        return Lead(Advice.TRY, "if the tree is true, every limit is kept, but a picture is not "
                    f"certain, as {doubt.message}", f"{plug_in}. To settle it, {doubt.fix}")
    return Lead(Advice.GO, "if the tree is true, every limit is kept. It shows all that a picture "
                "needs", plug_in)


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
    for danger in found.dangers:
        yield danger.reason if danger.fix in told else str(danger)
        told.add(danger.fix)


def _causes(verdicts: list[Verdict], told: set[str],
            words: dict[Status, str]) -> Iterator[str]:
    """Limits that have one cure stand together, and no cure is given twice."""
    groups: dict[str, list[Verdict]] = {}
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
    board, first = found.board, lead(found)
    old = f", in place of {board.node.compatibles[0]}" if board.is_trial and \
        board.node.compatibles else ""
    counts = ", ".join(f"{len(found.having(status))} {word.lower()}"
                       for status, word in LIMIT_WORDS.items())
    told = {first.step} | ({MEASURE} if first.advice is Advice.MEASURE else set())
    shown = [verdict for verdict in found.verdicts
             if verbose or verdict.finding.status is not Status.OK]
    return "\n\n".join(filter(None, [
        _wrapped("", f"{first.advice.value}: {first.why}.") + "\n" +
        _wrapped("Next: ", f"{first.step}."),
        f"{board.sheet.model} at {board.node}{old}\nLimits: {counts}.",
        _section("What could damage the panel or the system", _bullets(_dangers(found, told))),
        _section("What the driver would refuse", _bullets(found.refusals)),
        _section("The datasheet's limits", _causes(shown, told, LIMIT_WORDS)),
        _section("What a picture needs", _causes(found.needs, told, NEED_WORDS)),
        _section(NOT_UNDERSTOOD, _bullets(_unknowns(found))),
        _section("Where each pin comes from",
                 (_wrapped(f"  {name:<11}", text) for name, text in pins(found))),
        _section("Hand-over and other notes", _bullets(notes(board)))]))


def answer(assessments: Iterable[Assessment], verbose: bool = False) -> str:
    """With several panels, the gravest verdict leads."""
    ordered = sorted(assessments, key=lambda found: list(Advice).index(lead(found).advice))
    return "\n\n\n".join(_one(found, verbose) for found in ordered)
