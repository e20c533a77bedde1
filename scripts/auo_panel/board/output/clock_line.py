# SPDX-License-Identifier: GPL-2.0-only
"""The answer's line on the pixel clock: the panel's range, and what the tree shows."""

import re
from typing import Iterator

from ..checks.board_clock import source_of
from ..checks.clock import span, usable_khz
from ..vendors.clock_source import Rule
from ..tree.clocks import settings
from ..tree.specifiers import specifiers
from ..units import in_mhz
from ..wiring import video_path
from ..wiring.board import Board

BUS_CLOCK = "axi|apb|ahb|[ahp]clk|bus|iface"


def _of_the_path(board: Board) -> Iterator[str]:
    source = source_of(board)
    if source and source.hz:
        made = [in_mhz(khz) for khz in source.pixel_khz(source.hz)
                if usable_khz(board.sheet).allows(khz)]
        yield (f"At {in_mhz(source.hz / 1000)} MHz, {source.name} makes " +
               (f"{' or '.join(made)} MHz." if made else "no clock in that range."))
    elif source and source.rule is Rule.TUNED:
        yield f"The driver tunes {source.name} to it."
    for node in video_path.needed(board.link.source) if not source else ():
        named = dict(zip(specifiers(node, "clocks", "clock"), node.strings("clock-names")))
        rates = [f"{named.get(clock, 'a clock')} to {in_mhz(hz / 1000)} MHz"
                 for clock, _, hz in settings(node)
                 if clock and hz and not re.search(BUS_CLOCK, named.get(clock, ""))]
        if rates:
            yield f"{node} sets {', '.join(rates)}."


def _of_the_timing(board: Board) -> Iterator[str]:
    timings = board.node.children.get("display-timings")
    for timing in [board.node.children.get("panel-timing"),
                   *(timings.children.values() if timings else ())][:2]:
        data = timing.properties.get("clock-frequency", b"") if timing else b""
        if timing and len(data) in (4, 12):
            hz = timing.cells("clock-frequency")[len(data) // 8]
            yield (f"The {'old panel ran at' if board.is_trial else 'tree asks for'} "
                   f"{in_mhz(hz / 1000)} MHz.")
            return


def clock_line(board: Board) -> str:
    sheet = board.sheet
    shown = " ".join([*_of_the_timing(board), *_of_the_path(board)])
    return (f"{sheet.model} takes {span(usable_khz(sheet))}" +
            " over both channels" * (board.channels_needed == 2) +
            f"; its own mode has {in_mhz(sheet.modes[0].khz)}. " +
            (shown or "The tree shows nothing of the board's clock."))
