# SPDX-License-Identifier: GPL-2.0-only
"""Runs every check on one panel, and derives the verdict and the next step."""

from dataclasses import replace
from enum import Enum
from typing import NamedTuple, Sequence

from ...common.findings import Finding, Status
from ..wiring.board import Board
from .drivers import Drivers
from .findings import Check
from .hazards import dangers
from .image import needs
from .limits import verdicts
from .line_conflicts import line_refusals, lines_of
from .link_limits import OTHER_BOARD
from .notes import notes
from .refusals import refusals
from .unknowns import unknowns


class Verdict(Enum):
    """In order of decreasing severity. The values appear in --json output."""

    DO_NOT_PLUG_IN = "do-not-plug-it-in"
    MEASURE = "measure-first"
    MEND = "mend-this"
    TRY = "safe-to-try"
    GO = "go-ahead"

    @property
    def words(self) -> str:
        """The opening words of the text output, which scripts may match."""
        return self.value.replace("-", " ").capitalize()

    @property
    def rank(self) -> int:
        return list(Verdict).index(self)


class Summary(NamedTuple):
    verdict: Verdict
    reason: str
    next_step: str


class Assessment:
    def __init__(self, board: Board, left: Sequence[Finding] = ()):
        """left is what the writer of a result has guessed, or has left to the owner."""
        self.board = board
        self.lines = lines_of(board)
        self.unknowns = unknowns(board)
        self.dangers = dangers(board)
        self.probe_errors = [*refusals(board), *line_refusals(board, self.lines)]
        self.verdicts = verdicts(board, self.lines, self.unknowns)
        self.drivers = Drivers(board)
        self.needs = needs(board, self.drivers, left)
        self.notes = list(notes(board))
        self.summary = _summary(self)

    @property
    def verdict(self) -> Verdict:
        return self.summary.verdict

    @property
    def findings(self) -> list[Finding]:
        """Every finding, with its category and its panel among the values."""
        panel = self.board.node.path

        def labelled(finding: Finding, category: str, **more: str) -> Finding:
            return replace(finding, subject=finding.subject or panel,
                           values={"panel": panel, "category": category, **more, **finding.values})

        return [*(labelled(check.finding, "hazard") for check in self.dangers),
                *(labelled(finding, "probe") for finding in self.probe_errors),
                *(labelled(check.finding, "limit", limit=check.name) for check in self.verdicts),
                *(labelled(check.finding, "image", requirement=check.name) for check in self.needs),
                *(labelled(unknown.finding, "unknown") for unknown in self.unknowns),
                *(labelled(finding, "note") for finding in self.notes)]

    def faults(self) -> list[str]:
        """Describe each known fault in full sentences, with its fix."""
        return self.hazards + self.refusals + [
            f"{check.title}: {check.finding.message}. Cure: {check.finding.fix}."
            for check in (*self.verdicts, *self.needs) if check.finding.status is Status.FAILED]

    @property
    def hazards(self) -> list[str]:
        return [f"{check.finding.message} Cure: {check.finding.fix}." for check in self.dangers]

    @property
    def refusals(self) -> list[str]:
        return [finding.message for finding in self.probe_errors]

    def having(self, status: Status) -> list[Check]:
        return [verdict for verdict in self.verdicts if verdict.finding.status is status]

    def lacking(self, status: Status) -> list[Finding]:
        """What a picture needs, and surely or perhaps does not get"""
        return [need.finding for need in self.needs if need.finding.status is status]

    @property
    def is_wrong(self) -> bool:
        return bool(self.dangers or self.probe_errors or self.having(Status.FAILED) or
                    self.lacking(Status.FAILED))


def _are(verdicts: list[Check]) -> str:
    return f"{len(verdicts)} limits are" if len(verdicts) > 1 else "1 limit is"


def _summary(found: Assessment) -> Summary:
    board, broken, open_ = found.board, found.having(Status.FAILED), \
        found.having(Status.UNKNOWN)
    volts = [verdict for verdict in open_ if verdict.name in ("VDD", "VLED")]
    if found.dangers:
        return Summary(Verdict.DO_NOT_PLUG_IN, found.dangers[0].title, found.dangers[0].finding.fix)
    if volts:
        return Summary(Verdict.MEASURE,
                    f"the tree does not settle {' and '.join(verdict.name for verdict in volts)}",
                    "with the panel unplugged, measure at the connector: " +
                    "; ".join(verdict.title for verdict in volts) +
                    ". Then mend what follows" * found.is_wrong)
    # Nothing else is worth mending behind a transmitter that cannot carry the panel.
    if found.refusals and not any(verdict.finding.fix == OTHER_BOARD for verdict in broken):
        return Summary(Verdict.MEND, "the panel would not come up",
                    "correct the faults that keep it from probing; -o writes the cures that a tree "
                    "can make")
    if broken:
        fixes = [verdict.finding.fix for verdict in broken]
        return Summary(Verdict.MEND, f"{_are(broken)} not kept",
                    OTHER_BOARD if OTHER_BOARD in fixes else fixes[0])
    for fault in found.lacking(Status.FAILED)[:1]:
        return Summary(Verdict.MEND, f"no picture would come, as {fault.message}", fault.fix)
    if open_:
        return Summary(Verdict.MEASURE, f"no fault is known, but {_are(open_)} not settled by the tree",
                    open_[0].finding.fix)
    plug_in = ("write the tree for this panel with -o, " * board.is_trial +
               "check the connector's pin order and voltages, and plug the panel in")
    for doubt in found.lacking(Status.UNKNOWN)[:1]:
        return Summary(Verdict.TRY, "if the tree is true, every limit is kept, but a picture is not "
                    f"certain, as {doubt.message}", f"{plug_in}. To settle it, {doubt.fix}")
    return Summary(Verdict.GO, "if the tree is true, every limit is kept. It shows all that a picture "
                "needs", plug_in)
