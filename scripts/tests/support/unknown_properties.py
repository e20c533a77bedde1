# SPDX-License-Identifier: GPL-2.0-only
"""Adds an unknown property to a tree, and checks that check-board becomes more cautious."""

from auo_panel.board.checks.assessment import Assessment, Verdict
from auo_panel.board.wiring import video_path
from auo_panel.board.wiring.board import read_board
from auo_panel.common.findings import Status

PROPERTY = "acme,mystery"


def parts(board):
    """Return four lists of nodes: the panel, its rails, its backlight and its video path."""
    endpoints = video_path.endpoints(board.link.source) if board.link.source else []
    return [[node for node in board.node.walk() if "display-timings" not in node.path],
            [*board.vdd.chain, *board.vled.chain],
            [board.backlight.device] if board.backlight.device else [],
            [node for endpoint in endpoints for node in endpoint.lineage()
             if node.parent and endpoint.device in node.lineage()]]


def _limits_met(assessment):
    return {check.name for check in assessment.limits if check.finding.status is Status.OK}


def check_unknown_property(board, groups):
    """Add the property to each group of nodes in turn."""
    before = Assessment(board)
    for nodes in filter(None, groups):
        for node in nodes:
            node.properties[PROPERTY] = b""
        after = Assessment(read_board(board.node, board.sheet))
        for node in nodes:
            node.properties.pop(PROPERTY, None)

        where = f"with {PROPERTY} in {nodes[0]}"
        gained = _limits_met(after) - _limits_met(before)
        assert not gained, f"{where}, {gained} pass"
        assert after.has_faults == before.has_faults, f"{where}, the exit status changes"
        assert after.verdict is not Verdict.GO, f"{where}, the verdict is Go ahead"
        # If the device itself is unknown, its compatible is reported instead of its properties.
        reported = {unknown.node for unknown in after.unknowns
                    if unknown.name == PROPERTY or unknown.kind == "compatible"}
        is_reported = all(node in reported or node.device in reported for node in nodes)
        assert is_reported or board.backlight.boost, f"{where}, it is not reported"
