# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the pixel clock for the generated changes, and sets the board's PLL for it."""

from typing import Optional

from ...common.datasheets import Mode
from ..checks import board_clock
from ..checks.panel_timing import preferred_mode
from ..tree.edits import Edits
from ..units import in_mhz
from ..vendors.clock_source import Rule
from ..wiring.board import Board


def choose(edits: Edits, board: Board, khz: Optional[int]) -> Optional[Mode]:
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
