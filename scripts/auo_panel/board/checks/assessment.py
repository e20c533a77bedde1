# SPDX-License-Identifier: GPL-2.0-only
"""Runs every check on one panel, and derives the verdict and the next step."""

from dataclasses import replace
from enum import Enum
from typing import NamedTuple, Optional, Sequence

from ...common.findings import Finding, Status
from ..wiring.board import Board
from .drivers import Drivers
from .findings import Check, failed
from .hazards import dangers
from .image import needs
from .limits import verdicts
from .line_conflicts import line_refusals, lines_of
from .link_limits import OTHER_BOARD, unfixable_sequence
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
        self.dead_end = _dead_end(self)
        self.summary = _summary(self)
        if self.dead_end:
            self.summary = self.summary._replace(
                reason=f"{self.summary.reason}. Before you change any wiring, note that "
                f"{self.dead_end.message}")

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

        dead_end = [labelled(self.dead_end, "transmitter")] if self.dead_end else []
        return [*dead_end,
                *(labelled(check.finding, "hazard") for check in self.dangers),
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


def _dead_end(found: Assessment) -> Optional[Finding]:
    """Return a finding if no change to the tree or the wiring can meet the limits."""
    board, transmitter = found.board, found.board.link.transmitter
    reasons = [check.finding.message for check in found.having(Status.FAILED)
               if check.finding.fix == OTHER_BOARD]
    if sequence := unfixable_sequence(transmitter):
        reasons.append(f"the {transmitter.name} {sequence}")
    if not reasons or not found.having(Status.FAILED):
        return None
    return failed("transmitter-unsuitable", f"this transmitter can never meet the limits of "
                  f"{board.sheet.model}: {reasons[0]}", OTHER_BOARD, board.link.device)


def _next_steps(found: Assessment) -> str:
    """List what is left to do, with every step that must come before plugging in first."""
    fixes = list(dict.fromkeys(finding.fix for finding in found.lacking(Status.UNKNOWN)))
    # Only check-display needs the panel, and it is the last step in any case.
    fixes = [fix for fix in fixes if "check-display" not in fix]
    steps = [f"before you plug the panel in, {fix}" for fix in fixes[:1]]
    if fixes[1:]:
        steps.append('do the other steps under "What a picture needs"')
    steps += [f"make sure that the output of the boost driver {finding.subject} is not on the "
              "panel's connector" for finding in found.notes
              if finding.id == "led-boost-driver-present"]
    if found.board.is_trial:
        steps.append("write a tree for this panel with -o or auo-panel install-dtb")
    steps += ["boot with the panel's tree, and check the connector's pin order and voltages",
              "then turn the board off, plug the panel in, and confirm with auo-panel check-display"]
    return ". ".join([steps[0], *(step[0].upper() + step[1:] for step in steps[1:])])


def _summary(found: Assessment) -> Summary:
    board, broken, open_ = found.board, found.having(Status.FAILED), \
        found.having(Status.UNKNOWN)
    volts = [verdict for verdict in open_ if verdict.name in ("VDD", "VLED")]
    if found.dangers:
        return Summary(Verdict.DO_NOT_PLUG_IN, found.dangers[0].title, found.dangers[0].finding.fix)
    if volts and all(check.finding.id == "not-understood" and
                     check.finding.subject == board.node.path for check in volts):
        return Summary(Verdict.MEASURE, f"{volts[0].finding.message}, so {_are(open_)} unverified",
                       volts[0].finding.fix)
    if volts:
        return Summary(Verdict.MEASURE,
                    f"the tree does not settle {' and '.join(verdict.name for verdict in volts)}",
                    "with the panel unplugged, measure at the connector: " +
                    "; ".join(verdict.title for verdict in volts) +
                    ". Then mend what follows" * found.is_wrong)
    # Nothing else is worth mending behind a transmitter that cannot carry the panel.
    if found.refusals and not found.dead_end:
        return Summary(Verdict.MEND, "the panel would not come up",
                    "correct the faults that keep it from probing; -o writes the cures that a tree "
                    "can make")
    if broken:
        return Summary(Verdict.MEND, f"{_are(broken)} not kept",
                    (found.dead_end or broken[0].finding).fix)
    for fault in found.lacking(Status.FAILED)[:1]:
        return Summary(Verdict.MEND, f"no picture would come, as {fault.message}", fault.fix)
    if open_:
        return Summary(Verdict.MEASURE, f"no fault is known, but {_are(open_)} not settled by the tree: "
                       f"{open_[0].finding.message}",
                    open_[0].finding.fix)
    doubts = found.lacking(Status.UNKNOWN)
    for doubt in doubts:
        if doubt.id == "inverter-supply-high":
            return Summary(Verdict.MEASURE, doubt.message, doubt.fix)
    met = f"the wiring that the tree describes meets the {len(found.verdicts)} limits checked"
    if doubts:
        return Summary(Verdict.TRY, f"{met}, but a picture is not certain, as {doubts[0].message}",
                       _next_steps(found))
    checked = "the video path and the pixel clock" if board.is_vendors_path else \
        "the video path, the pixel clock and the pin multiplexing"
    return Summary(Verdict.GO, f"{met}, and no fault was found in {checked}. A tree cannot prove "
                   "that an image will appear", _next_steps(found))
