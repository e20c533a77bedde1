# SPDX-License-Identifier: GPL-2.0-only
"""Checks that "kept" needs evidence: python3 -m tests.surveys.board_evidence TREES KERNEL"""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from auo_panel.board.output.text import Advice, lead
from auo_panel.board.checks import known
from auo_panel.board.checks.assessment import Assessment
from auo_panel.common.findings import Status
from auo_panel.board.load import source
from auo_panel.board.wiring import panels, video_path
from auo_panel.board.wiring.board import read_board
from auo_panel.board.wiring.led_drivers import CHIPS, PMICS
from auo_panel.common.datasheets import find

STRANGER = "acme,mystery"


def parts(board):
    """The nodes of the panel, its rails, its backlight and the path of its video"""
    ends = video_path.endpoints(board.link.source) if board.link.source else []
    return [[node for node in board.node.walk() if "display-timings" not in node.path],
            [*board.vdd.chain, *board.vled.chain], list(filter(None, [board.light.device])),
            [node for end in ends for node in end.lineage()
             if node.parent and end.device in node.lineage()]]


def _kept(assessment):
    return {verdict.rule for verdict in assessment.having(Status.OK)}


def check_strangers(board, groups):
    """Adds an unknown property to each group of nodes in turn."""
    before = Assessment(board)
    for nodes in filter(None, groups):
        for node in nodes:
            node.properties[STRANGER] = b""
        after = Assessment(read_board(board.node, board.sheet))
        for node in nodes:
            node.properties.pop(STRANGER, None)

        where = f"with {STRANGER} in {nodes[0]}"
        assert _kept(after) <= _kept(before), f"{where}, {_kept(after) - _kept(before)} are kept"
        assert after.is_wrong == before.is_wrong, f"{where}, the exit status changes"
        assert lead(after).advice is not Advice.GO, f"{where}, the answer is to go ahead"
        # On a device that is itself not understood, its compatible is named instead.
        named = {unknown.node for unknown in after.unknowns
                 if unknown.name == STRANGER or unknown.kind == "compatible"}
        assert board.light.boost or all(node in named or node.device in named for node in nodes), \
            f"{where}, it is not named"


def _check_tree(tree):
    found = [read_board(node, find("b173hw02")) for node in panels.replaceable(source.load(tree))]
    boards = [read_board(board.node, find("b156zan03")) if board.link_differs else board
              for board in found if board.link.kind]
    for board in boards:
        try:
            check_strangers(board, parts(board))
        except AssertionError as error:
            raise AssertionError(f"{tree}: {error}") from None
    return len(boards)


def _check_boost_drivers(kernel):
    """Every chip that has a binding as a backlight is on the list."""
    names = {name for path in Path(kernel, "Documentation/devicetree/bindings/leds/backlight")
             .iterdir() for name in re.findall(r'(?:const: |- |compatible.*")(\w+,[a-z]+\d[\w-]*)',
                                               path.read_text())}
    assert len(names) > 20, f"the bindings name only {names}"
    missing = {name for name in names - set(known.BACKLIGHTS)
               if not CHIPS.fullmatch(name) and not PMICS.fullmatch(name)}
    assert not missing, f"{missing} are not known as boost drivers"


def main(trees, kernel):
    _check_boost_drivers(kernel)
    # The variants of one board share the start of their name, and the shape of their wiring.
    boards = {tuple(tree.stem.split("-")[:2]): str(tree)
              for tree in sorted(Path(trees).glob("*.dtb"))}
    with ProcessPoolExecutor() as pool:
        count = sum(pool.map(_check_tree, boards.values(), chunksize=20))
    assert count > 50, f"only {count} panels"
    print(f"{count} panels")


if __name__ == "__main__":
    main(*sys.argv[1:])
