# SPDX-License-Identifier: GPL-2.0-only
"""Chooses a result's pixel clock, and sets the board up to make it."""

from typing import Optional

from ...common.datasheets import Mode
from ..checks import board_clock
from ..checks.panel_timing import preferred_mode
from ..tree.edits import Edits
from ..units import in_mhz
from ..wiring.board import Board


def choose(edits: Edits, board: Board, khz: Optional[int]) -> Optional[Mode]:
    """The timing for khz, or for a clock that the board can make; None if it needs no new one"""
    if khz is not None:
        board_clock.timing_for(board, khz)
    chosen, hz = board_clock.plan(board, khz)
    source = board_clock.source_of(board)
    if hz and source and source.set_rate:
        source.set_rate(edits, hz)
        others = " and ".join(map(str, source.other_displays))
        edits.notes.append(
            f"It sets {source.name} to {in_mhz(hz / 1000)} MHz, for a pixel clock of "
            f"{in_mhz(chosen)} MHz." + f" That also retunes the display of {others}, whose own "
            "modes may then fail; disable it if you can do without it." * bool(others))
    if khz is None and chosen == preferred_mode(board).khz:
        return None
    return board_clock.timing_for(board, chosen)
