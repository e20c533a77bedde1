# SPDX-License-Identifier: GPL-2.0-only
"""Chooses a result's pixel clock, and sets the board up to make it."""

from typing import Optional

from ...datasheets import Mode
from .. import makers
from ..judge.clock import timing_at
from ..tree.edits import Edits
from ..wiring import video_path
from ..wiring.board import Board


def choose(edits: Edits, board: Board, khz: Optional[int]) -> Optional[Mode]:
    """The timing for khz, or for a clock that the board can make; None for the panel's own"""
    source = board.link.source
    if source and board.node in edits.added:
        end = video_path.endpoints(source)[-1]
        khz = makers.first(maker.own_pll(edits, source.device, end, khz)
                           for maker in makers.ALL) or khz
    return None if khz is None else timing_at(board.sheet, khz)
