# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the pixel clock, sets the board's PLL for it, and writes the panel-timing node."""

from typing import Optional

from ...common.datasheets import Mode
from ..checks import board_clock
from ..checks.clock import describe
from ..checks.panel_timing import HORIZONTAL, VERTICAL, preferred_mode, timing_fault
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.specifiers import cells_of
from ..units import in_mhz
from ..vendors.clock_source import Rule
from ..wiring.board import Board

EDGE = "pixelclk-active"


def choose_timing(edits: Edits, board: Board, khz: Optional[int]) -> Optional[Mode]:
    """Return the panel-timing to write, or None if none is needed. khz is from --clock."""
    if khz is not None:
        board_clock.timing_for(board, khz)  # rejects a clock that is out of range
    chosen_khz, source_hz = board_clock.plan(board, khz)
    source = board_clock.source_of(board)
    if source and source.set_rate and source_hz:
        source.set_rate(edits, source_hz)
        edits.note("pll-set", f"The rate of {source.name} is set to {in_mhz(source_hz / 1000)} "
                   f"MHz, for a pixel clock of {in_mhz(chosen_khz)} MHz.")
        for display in source.other_displays:
            edits.note("pll-set-for-others", f"{display} also uses {source.name}, so its modes may "
                       "stop working. Disable it if you do not need it.", display)

    preferred = preferred_mode(board)
    if khz is not None or chosen_khz != preferred.khz:
        return board_clock.timing_for(board, chosen_khz)
    # A fixed rate suits this mode only, so the EDID must not select another.
    has_fixed_rate = source and source.rule is not Rule.TUNED and (source_hz or source.hz)
    return preferred if has_fixed_rate and board_clock.edid_may_choose_mode(board) else None


def _clock_edge(panel: Node) -> list[int]:
    """Return the panel's pixelclk-active as a list of one cell, or an empty list."""
    candidates = [panel.children.get("panel-timing")]
    if timings := panel.children.get("display-timings"):
        candidates.append(panel.root.by_phandle.get(timings.number("native-mode")))
        candidates.extend(timings.children.values())
    candidates.append(panel)
    return next((cells_of(node, EDGE)[:1] for node in candidates if node and EDGE in node), [])


def write_timing(board: Board, edits: Edits, mode: Optional[Mode]) -> None:
    """Write mode as the panel-timing. If it is None, only correct the existing node."""
    node, fault = board.node.children.get("panel-timing"), timing_fault(board)
    edge = [] if board.is_edp else _clock_edge(edits.replaced.get(board.node, board.node))
    if node and fault:
        edits.remove(node, f"This timing is not valid for the panel: {fault}.")
    elif node and mode and board.is_replacement:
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
