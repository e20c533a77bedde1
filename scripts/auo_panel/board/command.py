# SPDX-License-Identifier: GPL-2.0-only
"""Tells what a board's device tree would do to one of this driver's panels."""

import argparse
import sys
from typing import Optional, Sequence

from ..common import datasheets
from ..common.datasheets import Datasheet
from ..common.errors import InputError
from . import vendors
from .output.next_command import Request, on_an_output, with_an_overlay
from .output.output_list import listing
from .output.simulation import print_wirings
from .output.text import answer
from .checks import board_clock, clock
from .checks.assessment import Assessment
from .load.source import overlay_file, stages
from .tree import fdt
from .tree.edits import Edits
from .tree.fdt import Node
from .wiring import outputs
from .wiring.board import Board, read_board
from .wiring.link import read_link
from .wiring.panels import NoPanel, choose, vendors_outputs
from .write import pins_option
from .write.disable_option import unwanted_nodes
from .write.placing import place
from .write.result import Result, form_of, refuse_inputs, why_no_fragment
from .write.rewiring import rewire

FINE, WRONG, UNUSABLE = range(3)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Exits with 0 if nothing is known to be wrong, 1 if something is, and 2 if it "
        "cannot use the file.")
    parser.add_argument("file", metavar="FILE", help="a DTB, a DTS, "
                        "/sys/firmware/fdt or /proc/device-tree")
    parser.add_argument("--panel", metavar="NAME",
                        help="try this panel in place of the one that is there")
    parser.add_argument("--node", metavar="PATH", help="the panel's node, where there are several")
    parser.add_argument("--overlay", metavar="FILE[,NAME=VALUE...]", action="append", default=[],
                        help="apply this overlay first, with these parameters; may be repeated")
    parser.add_argument("-I", dest="include", metavar="DIR", action="append", default=[],
                        help="look here for a source's includes; may be repeated")
    parser.add_argument("-v", "--verbose", action="store_true",
                        help="also list the limits that are kept")
    parser.add_argument("--on", metavar="OUTPUT",
                        help="put the panel on this output, named by its label or its path")
    parser.add_argument("--pins", metavar="PIN=SOURCE,...", action="append", default=[],
                        help="what drives VDD, VLED, LED_EN, PWM and HPD, as in "
                        "VDD=gpio1:10,PWM=pwm2:0; ~ means active low. Without --on, it rewires the "
                        "panel that the tree has")
    parser.add_argument("--disable", metavar="NODE", action="append", default=[],
                        help="with --on or --pins: switch off a device that is in the way; may be "
                        "repeated")
    parser.add_argument("--clock", metavar="MHZ",
                        help="give the panel a timing that keeps every limit at this pixel clock")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("-o", "--output", metavar="RESULT",
                        help="write the best that the wiring allows: an overlay (.dtso, .dtbo), "
                        "the whole tree (.dtb), or else a fragment of source")
    output.add_argument("--wiring", action="store_true",
                        help="print only the wiring, in the simulated board's words")
    return parser


def _check(args: argparse.Namespace) -> None:
    if not args.file:
        raise InputError("no tree was named; give one as FILE (make's DTB)")
    if args.on is None and args.disable and not args.pins:
        raise InputError("--disable needs --on or --pins")
    if args.on is not None and (args.node or not args.panel):
        raise InputError("--on needs --panel, and takes no --node")
    if args.output:
        refuse_inputs(args.output, [args.file, *map(overlay_file, args.overlay)], args.include)


def _boards(args: argparse.Namespace, blobs: list[bytes], root: Node,
            sheet: Optional[Datasheet]) -> list[Board]:
    """Those of the panels that the tree has"""
    try:
        chosen = choose(root, sheet, args.node)
    except NoPanel as error:
        sheets = [sheet] if sheet else datasheets.DATASHEETS
        request = Request(args.file, args.overlay, args.include, blobs[-1], sheets)
        raise InputError("\n".join([f"{error}.", *with_an_overlay(request), *listing(root, sheets),
                                    *on_an_output(request)])) from error
    shown = {path for blob in blobs[:-1] for path in vendors_outputs(fdt.parse(blob))}
    return [read_board(node, its, shown >= {end.path for end in read_link(node).outputs or [node]})
            for node, its in chosen]


def _wired(args: argparse.Namespace, blobs: list[bytes], edits: Edits,
           sheet: Optional[Datasheet]) -> Board:
    """Puts a panel on the output of --on, or else rewires the one that is there."""
    root, pins = edits.root, pins_option.split(args.pins)
    unwanted = unwanted_nodes(root, args.disable)
    if sheet and args.on is not None:
        foreign = vendors.foreign_kernel(root)
        if foreign:
            raise InputError(foreign)
        return read_board(place(edits, sheet, outputs.find(root, args.on), pins, unwanted), sheet)

    board, *others = _boards(args, blobs, root, sheet)
    if others:
        raise InputError("which panel has these pins? Name one with --node: " +
                         ", ".join(its.node.path for its in (board, *others)))
    if why_no_fragment(board):
        raise InputError(f"{board.sheet.model} cannot take the place of {board.node}: "
                         f"{why_no_fragment(board)}")
    return rewire(edits, board, pins, unwanted)


def _result(args: argparse.Namespace, edits: Edits, boards: list[Board],
            khz: Optional[int]) -> Result:
    result = Result(edits, boards, form_of(args.output or "panel.dtbo"), khz)
    result.follows(args.overlay, args.output)
    return result


def _wire(args: argparse.Namespace, blobs: list[bytes], sheet: Optional[Datasheet],
          khz: Optional[int]) -> list[Assessment]:
    """Judges the tree with the panel in it."""
    edits = Edits(fdt.parse(blobs[-1]))
    result = _result(args, edits, [_wired(args, blobs, edits, sheet)], khz)
    if args.wiring:
        print_wirings([result.after[0].board])
        return []
    if args.output:
        result.save(args.output, blobs[-1])
    end = f"Wrote {args.output}." if args.output else "To write the overlay, add -o panel.dtbo."
    if edits.to_do:
        end += "\nThe panel needs that multiplexing. -o panel.dtso gives a source to add it to."
    print(answer(result.after, args.verbose), *result.remarks(), end, sep="\n\n")
    return result.after


def _judge(args: argparse.Namespace, blobs: list[bytes], sheet: Optional[Datasheet],
           khz: Optional[int]) -> list[Assessment]:
    """Judges the tree as it is."""
    root = fdt.parse(blobs[-1])
    boards = _boards(args, blobs, root, sheet)
    if args.wiring:
        print_wirings(boards)
        return []

    timings = [board_clock.timing_for(board, khz) for board in boards if khz is not None]
    assessments = [Assessment(board) for board in boards]
    print(answer(assessments, args.verbose))
    if not args.output:
        for timing in timings:
            print(f"\nWith -o, the result has a panel-timing of {clock.describe(timing)}.")
        return assessments

    form = form_of(args.output)
    for board in filter(why_no_fragment, boards):
        print(f"\nThere is no {form} for {board.node}: {why_no_fragment(board)}.")
    fixable = [board for board in boards if not why_no_fragment(board)]
    if fixable:
        result = _result(args, Edits(root), fixable, khz)
        result.save(args.output, blobs[-1])
        print("", *result.remarks(), *result.outlook(), sep="\n")
    return assessments


def main(argv: Optional[Sequence[str]] = None) -> int:
    args = _parser().parse_args(argv)
    try:
        _check(args)
        sheet = datasheets.find(args.panel) if args.panel else None
        khz = None if args.clock is None else clock.parse_khz(args.clock)
        blobs = stages(args.file, args.overlay, args.include)
        step = _wire if args.pins or args.on is not None else _judge
        assessments = step(args, blobs, sheet, khz)
    except InputError as error:
        print(f"check-board: {args.file}: {error}" if args.file else f"check-board: {error}",
              file=sys.stderr)
        return UNUSABLE
    return WRONG if any(assessment.is_wrong for assessment in assessments) else FINE
