# SPDX-License-Identifier: GPL-2.0-only
"""Predicts whether the driver accepts a node's panel-timing, and which mode it then prefers."""

from typing import Optional

from ...common.datasheets import Datasheet, Mode, Range
from ..tree.fdt import Node
from ..wiring.board import Board

HORIZONTAL = ("hactive", "hfront-porch", "hsync-len", "hback-porch")
VERTICAL = ("vactive", "vfront-porch", "vsync-len", "vback-porch")


def _typical(timing: Node, name: str) -> int:
    """A property has either one value, or a minimum, a typical and a maximum value."""
    cells = timing.cells(name)
    return cells[len(cells) // 2]


def _read_mode(timing: Node) -> Mode:
    horizontal = tuple(_typical(timing, name) for name in HORIZONTAL)
    vertical = tuple(_typical(timing, name) for name in VERTICAL)
    khz, pixels = _typical(timing, "clock-frequency") // 1000, sum(horizontal) * sum(vertical)
    return Mode(khz, horizontal, vertical, round(10_000 * khz / (pixels or 1)))


def _out_of_range(mode: Mode, sheet: Datasheet, channels: int) -> Optional[str]:
    def for_all_channels(per_channel: Range) -> Range:
        minimum, maximum = per_channel
        return Range(minimum * channels, maximum and maximum * channels)

    (width, height), htotal, vtotal = sheet.size, sum(mode.horizontal), sum(mode.vertical)
    for name, value, allowed in (
            ("hactive", mode.horizontal[0], Range(width, width)),
            ("vactive", mode.vertical[0], Range(height, height)),
            ("the clock in kHz", mode.khz, for_all_channels(sheet.khz)),
            ("the horizontal total", htotal, for_all_channels(sheet.htotal)),
            ("the vertical total", vtotal, sheet.vtotal),
            ("the frame rate", mode.khz * 1000 / (htotal * vtotal or 1), sheet.hz)):
        if not allowed.allows(value):
            return (f"{name} is {value:g}, allowed "
                    f"{allowed.minimum if allowed.minimum == allowed.maximum else allowed}")
    if sheet.fixed_vtotals and vtotal not in sheet.vtotal:
        return f"the vertical total is {vtotal}, allowed {' or '.join(map(str, sheet.vtotal))}"
    if any(value % channels for value in mode.horizontal):
        return "a dual-link panel needs even horizontal values"
    return None


def timing_fault(board: Board) -> Optional[str]:
    """Return why the driver ignores panel-timing, or None if it is valid or absent."""
    timing = board.node.children.get("panel-timing")
    if not timing:
        return None
    for name in ("clock-frequency", *HORIZONTAL, *VERTICAL):
        if len(timing.cells(name)) not in (1, 3):
            return f"{name} is missing or malformed"
    if timing.number("de-active", 1) != 1 or any(
            flag in timing for flag in ("interlaced", "doublescan", "doubleclk")):
        return "de-active = <0>, interlaced, doublescan and doubleclk are not allowed"
    return _out_of_range(_read_mode(timing), board.sheet, board.channels_needed)


def preferred_mode(board: Board) -> Mode:
    """Return the panel-timing if the driver accepts it, or else the datasheet's mode."""
    timing = board.node.children.get("panel-timing")
    if not timing or timing_fault(board):
        return board.sheet.modes[0]
    return _read_mode(timing)
