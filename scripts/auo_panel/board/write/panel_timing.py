# SPDX-License-Identifier: GPL-2.0-only
"""Writes the panel-timing node, keeping the clock edge of the panel that is replaced."""

from typing import Optional

from ...common.datasheets import Mode
from ..checks.clock import describe
from ..checks.panel_timing import HORIZONTAL, VERTICAL, timing_fault
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.specifiers import cells_of
from ..wiring.board import Board

EDGE = "pixelclk-active"


def _clock_edge(panel: Node) -> list[int]:
    """Return the panel's pixelclk-active as a list of one cell, or an empty list."""
    places = [panel.children.get("panel-timing")]
    if timings := panel.children.get("display-timings"):
        places.append(panel.root.by_phandle.get(timings.number("native-mode")))
        places.extend(timings.children.values())
    places.append(panel)
    return next((cells_of(node, EDGE)[:1] for node in places if node and EDGE in node), [])


def give_timing(board: Board, edits: Edits, mode: Optional[Mode]) -> None:
    """Write mode as the panel-timing. If it is None, only correct the existing node."""
    node, fault = board.node.children.get("panel-timing"), timing_fault(board)
    edge = [] if board.is_edp else _clock_edge(edits.replaced.get(board.node, board.node))
    if node and fault:
        edits.remove(node, f"This timing is not valid for the panel: {fault}.")
    elif node and mode and board.is_trial:
        edits.remove(node, "This was the old panel's timing.")
    if edge and not mode and (fault or not node):
        mode = board.sheet.modes[0]  # the driver reads the edge only from a complete timing
    if mode:
        node = edits.child(board.node, "panel-timing")
        edits.put(node, "clock-frequency", [mode.khz * 1000], describe(mode))
        for name, value in zip(HORIZONTAL + VERTICAL, mode.horizontal + mode.vertical):
            edits.put(node, name, [value])
        edits.note("panel-timing", f"The new panel-timing uses {describe(mode)}.")
    if node and edge:
        edits.put(node, EDGE, [*edge], "The board's transmitter samples the data on this edge.")
