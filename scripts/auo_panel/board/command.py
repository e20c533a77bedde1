# SPDX-License-Identifier: GPL-2.0-only
"""Tells what a board's device tree would do to one of this driver's panels."""

import argparse
import os
import sys
from typing import Optional, Sequence

from .. import datasheets
from ..datasheets import InputError
from .answer import answer
from .assessment import Assessment
from .board import Board, read_board
from .findings import Status
from .fragment import make_fragment, why_no_fragment
from .panels import choose
from .source import load, overlay_file
from .wiring import print_wirings

FINE, WRONG, UNUSABLE = range(3)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="check-board", description=__doc__,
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
    output = parser.add_mutually_exclusive_group()
    output.add_argument("-o", "--output", metavar="FIX.dtsi",
                        help="write a fragment that makes the best of the wiring")
    output.add_argument("--wiring", action="store_true",
                        help="print only the wiring, in the simulated board's words")
    return parser


def _write_fragments(boards: list[Board], path: str, inputs: list[str]) -> None:
    if os.path.exists(path) and any(os.path.samefile(path, other) for other in inputs):
        raise InputError(f"-o is {path}, which is an input; name another file")
    texts = []
    for board in boards:
        reason = why_no_fragment(board)
        if reason:
            print(f"There is no fragment for {board.node}: {reason}.")
            continue
        text, after = make_fragment(board)
        texts.append(text)
        left = [verdict.rule for verdict in after.having(Status.NOT_KEPT)]
        print(f"With the fragment, {board.node} " + (
            "still has faults, which its first comment lists" + f" ({', '.join(left)})" * bool(left)
            if after.is_wrong else "has no known fault") + ".")
    if texts:
        try:
            with open(path, "w", encoding="ascii") as file:
                file.write("\n".join(texts))
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from error


def main(argv: Optional[Sequence[str]] = None) -> int:
    args = _parser().parse_args(argv)
    try:
        if not args.file:
            raise InputError("no tree was named; give one as FILE (make's DTB)")
        sheet = datasheets.find(args.panel) if args.panel else None
        root = load(args.file, args.overlay, args.include)
        boards = [read_board(*choice) for choice in choose(root, sheet, args.node)]
        if args.wiring:
            print_wirings(boards)
            return FINE

        assessments = [Assessment(board) for board in boards]
        print(answer(assessments, args.verbose))
        if args.output:
            _write_fragments(boards, args.output, [args.file, *map(overlay_file, args.overlay)])
    except InputError as error:
        print(f"check-board: {args.file}: {error}" if args.file else f"check-board: {error}",
              file=sys.stderr)
        return UNUSABLE
    return WRONG if any(assessment.is_wrong for assessment in assessments) else FINE
