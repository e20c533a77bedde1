# SPDX-License-Identifier: GPL-2.0-only
"""Adds an unknown property to a tree, and checks that check-board becomes more cautious."""

from auo_panel.board.checks.assessment import Assessment, Verdict
from auo_panel.board.wiring import video_path
from auo_panel.board.wiring.board import read_board
from auo_panel.common.findings import Status

STRANGER = "acme,mystery"


def parts(board):
    """The nodes of the panel, its rails, its backlight and the path of its video"""
    ends = video_path.endpoints(board.link.source) if board.link.source else []
    return [[node for node in board.node.walk() if "display-timings" not in node.path],
            [*board.vdd.chain, *board.vled.chain], list(filter(None, [board.light.device])),
            [node for end in ends for node in end.lineage()
             if node.parent and end.device in node.lineage()]]


def _kept(assessment):
    return {verdict.name for verdict in assessment.having(Status.OK)}


def check_unknown_property(board, groups):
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
        assert after.verdict is not Verdict.GO, f"{where}, the answer is to go ahead"
        # On a device that is itself not understood, its compatible is named instead.
        named = {unknown.node for unknown in after.unknowns
                 if unknown.name == STRANGER or unknown.kind == "compatible"}
        assert board.light.boost or all(node in named or node.device in named for node in nodes), \
            f"{where}, it is not named"


check_strangers = check_unknown_property
