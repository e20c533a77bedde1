# SPDX-License-Identifier: GPL-2.0-only
"""Loads a tree, checks its panels and generates the changes. Nothing here prints or writes."""

import argparse
from dataclasses import dataclass, field, replace
from typing import Iterable, Optional

from ..common import datasheets
from ..common.datasheets import Datasheet, Mode
from ..common.errors import InputError
from ..common.findings import Finding, Status
from . import vendors
from .checks import board_clock, clock
from .checks.assessment import Assessment, Verdict
from .checks.findings import failed, note
from .load.source import overlay_file, stages
from .output import text
from .output.next_command import Request, on_an_output, with_an_overlay
from .output.output_list import listing
from .tree import fdt, stale
from .tree.edits import Edits
from .tree.fdt import Node
from .wiring import outputs
from .wiring.board import Board, read_board
from .wiring.panels import NoPanel, choose
from .write import pins_option
from .write.disable_option import unwanted_nodes
from .write.overwrite import check_output_path
from .write.placing import place
from .write.result import Result, form_of, why_link_is_unsuitable
from .write.rewiring import rewire


def _in_category(category: str, findings: Iterable[Finding]) -> list[Finding]:
    return [replace(finding, values={"category": category, **finding.values})
            for finding in findings]


class NoPanelError(InputError):
    """The tree is valid but has no panel. The findings say where one could be connected."""

    def __init__(self, reason: str, request: Request, root: Node):
        found = listing(root, request.sheets)
        overlays, commands = with_an_overlay(request), on_an_output(request)
        super().__init__("\n".join([f"{reason}.", *overlays, *text.output_list(found), *commands]),
                         "no-panel")
        self.reason = reason
        if overlays:
            found.append(note("vendor-overlays", "\n".join(overlays), root))
        if commands:
            found.append(note("suggested-command", "\n".join(commands), root))
        self.findings = _in_category("board-output", found)


@dataclass
class Evaluation:
    blob: bytes  # the input tree, after each --overlay
    form: str  # of the generated changes: "overlay", "tree" or "fragment"
    # One for each panel. They describe the input tree, or the changed tree if is_rewired.
    assessments: list[Assessment]
    is_rewired: bool = False  # --on or --pins was given
    result: Optional[Result] = None  # the changes, if they were asked for and are possible
    unfixable: list[Finding] = field(default_factory=list)  # panels that no change can fix
    timings: list[Mode] = field(default_factory=list)  # for --clock
    # Findings on raw phandles. If an overlay is stale, no panel is assessed.
    overlay_findings: list[Finding] = field(default_factory=list)

    @property
    def is_stale(self) -> bool:
        return any(finding.status is Status.FAILED for finding in self.overlay_findings)

    @property
    def verdict(self) -> Verdict:
        """The most severe verdict of any panel."""
        if self.is_stale:
            return Verdict.DO_NOT_PLUG_IN
        return min((panel.verdict for panel in self.assessments), key=lambda verdict: verdict.rank)

    @property
    def has_faults(self) -> bool:
        return self.is_stale or any(panel.has_faults for panel in self.assessments)

    @property
    def output_notes(self) -> list[Finding]:
        return self.result.findings() if self.result else []

    @property
    def findings(self) -> list[Finding]:
        return [*_in_category("overlay", self.overlay_findings),
                *(finding for panel in self.assessments for finding in panel.findings),
                *_in_category("output", [*self.unfixable, *self.output_notes])]


def _check_arguments(args: argparse.Namespace) -> None:
    if not args.file:
        raise InputError("no device tree was given; specify it as FILE, or as DTB= for make",
                         "bad-option")
    if args.on is None and args.disable and not args.pins:
        raise InputError("--disable needs --on or --pins", "bad-option")
    if args.on is not None and (args.node or not args.panel):
        raise InputError("--on needs --panel, and cannot be used with --node", "bad-option")
    if args.output:
        check_output_path(args.output, [args.file, *map(overlay_file, args.overlay)])


def _existing_panels(args: argparse.Namespace, blob: bytes, root: Node,
                     sheet: Optional[Datasheet]) -> list[Board]:
    try:
        chosen = choose(root, sheet, args.node)
    except NoPanel as error:
        sheets = [sheet] if sheet else datasheets.DATASHEETS
        request = Request(args.file, args.overlay, args.include, blob, sheets)
        raise NoPanelError(str(error), request, root) from error
    return [read_board(node, datasheet) for node, datasheet in chosen]


def _rewired_panel(args: argparse.Namespace, blob: bytes, edits: Edits,
                   sheet: Optional[Datasheet]) -> Board:
    """Add a panel to the output that --on specifies, or else rewire the existing panel."""
    root, pins = edits.root, pins_option.split(args.pins)
    unwanted = unwanted_nodes(root, args.disable)
    if sheet and args.on is not None:
        foreign = vendors.unsupported_kernel(root)
        if foreign:
            raise InputError(foreign, "unsupported-kernel")
        return read_board(place(edits, sheet, outputs.find(root, args.on), pins, unwanted), sheet)

    board, *others = _existing_panels(args, blob, root, sheet)
    if others:
        paths = ", ".join(panel.node.path for panel in (board, *others))
        raise InputError("the tree has several panels; use --node to say which one has these "
                         f"pins: {paths}", "several-panels")
    if reason := why_link_is_unsuitable(board):
        raise InputError(f"{board.sheet.model} cannot replace {board.node}: {reason}",
                         "link-unsuitable")
    return rewire(edits, board, pins, unwanted)


def _generate(args: argparse.Namespace, edits: Edits, boards: list[Board], form: str,
              khz: Optional[int]) -> Result:
    result = Result(edits, boards, form, khz)
    result.follows(args.overlay, args.output)
    return result


def _check_panels(args: argparse.Namespace, blob: bytes, root: Node, form: str,
                  wants_changes: bool) -> Evaluation:
    sheet = datasheets.find(args.panel) if args.panel else None
    khz = None if args.clock is None else clock.parse_khz(args.clock)
    if args.pins or args.on is not None:
        edits = Edits(root)
        result = _generate(args, edits, [_rewired_panel(args, blob, edits, sheet)], form, khz)
        return Evaluation(blob, form, result.after, is_rewired=True, result=result)

    boards = _existing_panels(args, blob, root, sheet)
    evaluation = Evaluation(blob, form, [Assessment(board) for board in boards])
    if khz is not None:
        evaluation.timings = [board_clock.timing_for(board, khz) for board in boards]
    if not wants_changes:
        return evaluation

    # Generating changes modifies the tree, so it gets a copy that the assessments do not use.
    root, fixable = fdt.parse(blob), []
    for board in _existing_panels(args, blob, root, sheet):
        if reason := why_link_is_unsuitable(board):
            evaluation.unfixable.append(failed(
                "link-unsuitable", f"No {form} was written for {board.node}, because {reason}.",
                subject=board.node))
        else:
            fixable.append(board)
    if fixable:
        evaluation.result = _generate(args, Edits(root), fixable, form, khz)
    return evaluation


def evaluate(args: argparse.Namespace, form: Optional[str] = None) -> Evaluation:
    """Check the tree that args describes. Raise InputError if it cannot be used.

    Changes are generated if args has --on, --pins or -o, or if the caller asks for a form.
    """
    _check_arguments(args)
    wants_changes = bool(form or args.output)
    form = form or form_of(args.output or "panel.dtbo")
    blobs = stages(args.file, args.overlay, args.include)
    roots = [fdt.parse(blob) for blob in blobs]

    if moved := stale.stale_findings(roots[-1]):
        return Evaluation(blobs[-1], form, [], overlay_findings=moved)
    unrecorded = [finding for before, after, name in zip(roots, roots[1:], args.overlay)
                  for finding in stale.unrecorded_findings(before, after, name)]
    evaluation = _check_panels(args, blobs[-1], roots[-1], form, wants_changes)
    evaluation.overlay_findings = unrecorded
    return evaluation
