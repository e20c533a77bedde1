# SPDX-License-Identifier: GPL-2.0-only
"""Runs every check on one panel, and derives the verdict and the next steps."""

from dataclasses import replace
from enum import Enum
from typing import NamedTuple, Optional, Sequence

from ...common.findings import Finding, Status
from ..wiring.board import Board
from .drivers import Drivers
from .findings import Check, failed, with_fix
from .hazards import find_hazards
from .image import check_requirements
from .limits import check_limits
from .line_conflicts import line_probe_errors, lines_of
from .link_limits import USE_ANOTHER_TRANSMITTER
from .notes import find_notes
from .probe_errors import probe_errors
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


def with_status(checks: Sequence[Check], status: Status) -> list[Check]:
    return [check for check in checks if check.finding.status is status]


class Assessment:
    def __init__(self, board: Board, open_points: Sequence[Finding] = ()):
        """open_points are what a generated overlay has assumed, or has left to the user."""
        self.board = board
        self.lines = lines_of(board)
        self.unknowns = unknowns(board)
        self.hazards = find_hazards(board)
        self.probe_errors = [*probe_errors(board), *line_probe_errors(board, self.lines)]
        self.limits = check_limits(board, self.lines, self.unknowns)
        self.drivers = Drivers(board)
        self.requirements = check_requirements(board, self.drivers, open_points)
        self.notes = find_notes(board)
        self.unsuitable_transmitter = _unsuitable_transmitter(board, self.limits)
        self.summary = _summarize(self)

    @property
    def verdict(self) -> Verdict:
        return self.summary.verdict

    @property
    def failed_checks(self) -> list[Check]:
        return with_status([*self.limits, *self.requirements], Status.FAILED)

    @property
    def has_faults(self) -> bool:
        return bool(self.hazards or self.probe_errors or self.failed_checks)

    @property
    def findings(self) -> list[Finding]:
        """Every finding, with its panel and its category added to the values."""
        panel = self.board.node.path

        def labelled(finding: Finding, category: str, **more: str) -> Finding:
            return replace(finding, subject=finding.subject or panel,
                           values={"panel": panel, "category": category, **more, **finding.values})

        found = [labelled(check.finding, "hazard") for check in self.hazards]
        if self.unsuitable_transmitter:
            found.append(labelled(self.unsuitable_transmitter, "transmitter"))
        found += [labelled(finding, "probe") for finding in self.probe_errors]
        found += [labelled(check.finding, "limit", limit=check.name) for check in self.limits]
        found += [labelled(check.finding, "image", requirement=check.name)
                  for check in self.requirements]
        found += [labelled(unknown.finding, "unknown") for unknown in self.unknowns]
        found += [labelled(finding, "note") for finding in self.notes]
        return found

    def faults(self) -> list[str]:
        """Describe each known fault in full sentences, with its fix."""
        return [*(with_fix(check.finding) for check in self.hazards),
                *map(with_fix, self.probe_errors),
                *(f"{check.title}: {with_fix(check.finding)}" for check in self.failed_checks)]


def _unsuitable_transmitter(board: Board, limits: Sequence[Check]) -> Optional[Finding]:
    """Return a finding if no change to the tree or the wiring can meet the limits."""
    transmitter, violated = board.link.transmitter, with_status(limits, Status.FAILED)
    reasons = [check.finding.message for check in violated
               if check.finding.fix == USE_ANOTHER_TRANSMITTER]
    if violated and (violation := transmitter.unavoidable_violation(board.sheet)):
        reasons.append(f"the {transmitter.name} {violation}")
    if not reasons:
        return None
    return failed("transmitter-unsuitable",
                  f"this transmitter can never meet the limits of {board.sheet.model}, because "
                  f"{reasons[0]}", USE_ANOTHER_TRANSMITTER, board.link.device)


def _limits_are(checks: Sequence[Check]) -> str:
    return "1 limit is" if len(checks) == 1 else f"{len(checks)} limits are"


def _unverified_voltage(assessment: Assessment) -> Optional[Summary]:
    unverified = with_status(assessment.limits, Status.UNKNOWN)
    rails = [check for check in unverified if check.name in ("VDD", "VLED")]
    if not rails:
        return None

    first = rails[0].finding
    # An unknown name in the panel's own node affects every limit, so it is the thing to report.
    if all(check.finding.id == "not-understood" and
           check.finding.subject == assessment.board.node.path for check in rails):
        return Summary(Verdict.MEASURE,
                       f"{first.message}, so {_limits_are(unverified)} unverified", first.fix)
    names = " and ".join(check.name for check in rails)
    step = ("with the panel unplugged, measure at the connector: " +
            "; ".join(check.title for check in rails))
    if assessment.has_faults:
        step += ". Then fix the faults below"
    return Summary(Verdict.MEASURE, f"{names} cannot be verified, because {first.message}", step)


def _fault(assessment: Assessment) -> Optional[Summary]:
    violated = with_status(assessment.limits, Status.FAILED)
    unsuitable = assessment.unsuitable_transmitter
    # Probe errors are not worth fixing if the transmitter cannot drive the panel anyway.
    if assessment.probe_errors and not unsuitable:
        return Summary(Verdict.MEND, "the panel or a device that it needs would not probe",
                       "fix the probe errors below; -o writes the fixes that a tree can make")
    if violated:
        return Summary(Verdict.MEND, f"{_limits_are(violated)} violated",
                       (unsuitable or violated[0].finding).fix)
    if assessment.failed_checks:
        first = assessment.failed_checks[0].finding
        return Summary(Verdict.MEND, f"there would be no correct image, because {first.message}",
                       first.fix)
    return None


def _unverified_limit(assessment: Assessment) -> Optional[Summary]:
    if unverified := with_status(assessment.limits, Status.UNKNOWN):
        first = unverified[0].finding
        return Summary(Verdict.MEASURE, f"no fault was found, but {_limits_are(unverified)} "
                       f"unverified: {first.message}", first.fix)
    # This is not one of the panel's limits, but it could damage the inverter.
    for check in assessment.requirements:
        if check.finding.id == "inverter-supply-high":
            return Summary(Verdict.MEASURE, check.finding.message, check.finding.fix)
    return None


def _steps_to_first_image(assessment: Assessment) -> str:
    """List what is left to do. Everything that must precede plugging in comes first."""
    # A fix that uses check-display needs the panel, and check-display is the last step anyway.
    fixes = list(dict.fromkeys(check.finding.fix for check in assessment.requirements
                               if "check-display" not in check.finding.fix))
    steps = fixes[:1]
    if len(fixes) > 1:
        steps.append("resolve the other unverified requirements below")
    steps += [f"make sure that the output of the boost driver {note.subject} does not reach the "
              "panel's connector" for note in assessment.notes
              if note.id == "led-boost-driver-present"]
    if assessment.board.is_replacement:
        steps.append("generate the tree for this panel with -o or auo-panel install-dtb")
    steps += ["with the panel unplugged, boot the final device tree and check the connector's "
              "pinout and voltages",
              "then turn the board off, plug the panel in, and confirm the result with auo-panel "
              "check-display"]
    return ". ".join([steps[0], *(step[0].upper() + step[1:] for step in steps[1:])])


def _no_fault(assessment: Assessment) -> Summary:
    met = f"the wiring in the tree meets all {len(assessment.limits)} limits that were checked"
    steps = _steps_to_first_image(assessment)
    if assessment.requirements:
        return Summary(Verdict.TRY, f"{met}, but there may be no image, because "
                       f"{assessment.requirements[0].finding.message}", steps)
    if assessment.board.is_known_path:
        checked = "the pixel clock; the vendor's video path was assumed to work"
    else:
        checked = "the video path, the pixel clock or the pin multiplexing"
    return Summary(Verdict.GO, f"{met}, and no fault was found in {checked}. A tree cannot prove "
                   "that an image will appear", steps)


def _summarize(assessment: Assessment) -> Summary:
    if assessment.hazards:
        first = assessment.hazards[0]
        summary = Summary(Verdict.DO_NOT_PLUG_IN, first.title, first.finding.fix)
    else:
        summary = (_unverified_voltage(assessment) or _fault(assessment) or
                   _unverified_limit(assessment) or _no_fault(assessment))
    if assessment.unsuitable_transmitter:
        return summary._replace(reason=f"{summary.reason}. Before you change any wiring, note that "
                                f"{assessment.unsuitable_transmitter.message}")
    return summary
