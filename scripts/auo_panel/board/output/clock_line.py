# SPDX-License-Identifier: GPL-2.0-only
"""The output's "clock" line: the panel's range, and the clocks that the tree sets."""

import re
from typing import Iterator, Optional

from ..checks.board_clock import source_of
from ..checks.clock import usable_khz
from ..tree.clocks import settings
from ..tree.specifiers import specifiers
from ..units import in_mhz, mhz_range
from ..vendors.clock_source import ClockSource, Rule
from ..wiring import video_path
from ..wiring.board import Board

BUS_CLOCK = "axi|apb|ahb|[ahp]clk|bus|iface"


def _describe_source(board: Board, source: ClockSource) -> Iterator[str]:
    if source.rule is Rule.TUNED:
        yield f"The transmitter's driver tunes {source.name} to match."
    elif source.hz:
        clocks = [in_mhz(khz) for khz in source.pixel_khz(source.hz)
                  if usable_khz(board.sheet).allows(khz)]
        result = f"{' or '.join(clocks)} MHz" if clocks else "no clock in that range"
        yield f"At {in_mhz(source.hz / 1000)} MHz, {source.name} can give {result}."


def _describe_assigned_rates(board: Board) -> Iterator[str]:
    """If the source is unknown, the rates that the video path assigns are the best hint."""
    for node in video_path.needed(board.link.source):
        names = dict(zip(specifiers(node, "clocks", "clock"), node.strings("clock-names")))
        rates = [f"{names.get(clock, 'a clock')} to {in_mhz(hz / 1000)} MHz"
                 for clock, _, hz in settings(node)
                 if clock and hz and not re.search(BUS_CLOCK, names.get(clock, ""))]
        if rates:
            yield f"{node} sets {', '.join(rates)}."


def _timing_hz(board: Board) -> Optional[int]:
    """Return the clock of the panel-timing node, or else of the first of the display-timings."""
    timings = [board.node.children.get("panel-timing")]
    if listed := board.node.children.get("display-timings"):
        timings += list(listed.children.values())[:1]
    for timing in filter(None, timings):
        # The property is either one value, or the minimum, typical and maximum values.
        if len(timing.properties.get("clock-frequency", b"")) in (4, 12):
            cells = timing.cells("clock-frequency")
            return cells[len(cells) // 2]
    return None


def clock_line(board: Board) -> str:
    sheet, source, hz = board.sheet, source_of(board), _timing_hz(board)
    sentences = []
    if hz is not None:
        start = "The old panel ran at" if board.is_replacement else "The tree specifies"
        sentences.append(f"{start} {in_mhz(hz / 1000)} MHz.")
    sentences += _describe_source(board, source) if source else _describe_assigned_rates(board)
    allowed = mhz_range(usable_khz(sheet))
    if board.channels_needed == 2:
        allowed += " for both channels together"
    details = " ".join(sentences) or "The tree does not show the board's clock."
    return (f"{sheet.model} accepts {allowed}, and its default mode uses "
            f"{in_mhz(sheet.modes[0].khz)} MHz. {details}")
