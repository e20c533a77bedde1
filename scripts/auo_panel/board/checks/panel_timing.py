# SPDX-License-Identifier: GPL-2.0-only
"""Whether the driver would use a node's panel-timing."""

from typing import Optional

from ...common.datasheets import Mode, Range
from ..tree.fdt import Node
from ..wiring.board import Board

HORIZONTAL = ("hactive", "hfront-porch", "hsync-len", "hback-porch")
VERTICAL = ("vactive", "vfront-porch", "vsync-len", "vback-porch")


def _typical(timing: Node, name: str) -> int:
    """A value stands alone, or between its least and its greatest."""
    cells = timing.cells(name)
    return cells[len(cells) // 2]


def timing_fault(board: Board) -> Optional[str]:
    timing, sheet, channels = board.node.children.get("panel-timing"), board.sheet, \
        board.channels_needed
    if not timing:
        return None
    for name in ("clock-frequency", *HORIZONTAL, *VERTICAL):
        if len(timing.cells(name)) not in (1, 3):
            return f"{name} is missing or malformed"
    if timing.number("de-active", 1) != 1 or any(
            flag in timing for flag in ("interlaced", "doublescan", "doubleclk")):
        return "de-active = <0>, interlaced, doublescan and doubleclk are not allowed"

    horizontal, vertical = ([_typical(timing, name) for name in names] for names in (HORIZONTAL, VERTICAL))
    khz, (width, height) = _typical(timing, "clock-frequency") // 1000, sheet.size

    def whole(channel: Range) -> Range:
        return Range(channel.minimum * channels, channel.maximum and channel.maximum * channels)

    for name, value, allowed in (
            ("hactive", horizontal[0], Range(width, width)),
            ("vactive", vertical[0], Range(height, height)),
            ("the clock in kHz", khz, whole(sheet.khz)),
            ("the horizontal total", sum(horizontal), whole(sheet.htotal)),
            ("the vertical total", sum(vertical), sheet.vtotal),
            ("the frame rate", khz * 1000 / (sum(horizontal) * sum(vertical) or 1), sheet.hz)):
        if not allowed.allows(value):
            return (f"{name} is {value:g}, allowed "
                    f"{allowed.minimum if allowed.minimum == allowed.maximum else allowed}")
    if sheet.fixed_vtotals and sum(vertical) not in sheet.vtotal:
        return f"the vertical total is {sum(vertical)}, allowed {' or '.join(map(str, sheet.vtotal))}"
    if any(value % channels for value in horizontal):
        return "two channels need even horizontal values"
    return None


def preferred_mode(board: Board) -> Mode:
    """The panel-timing if the driver takes it, or else the panel's own"""
    timing = board.node.children.get("panel-timing")
    if not timing or timing_fault(board):
        return board.sheet.modes[0]
    horizontal, vertical = (tuple(_typical(timing, name) for name in names) for names in (HORIZONTAL, VERTICAL))
    khz = _typical(timing, "clock-frequency") // 1000
    return Mode(khz, horizontal, vertical, round(10_000 * khz / (sum(horizontal) * sum(vertical))))
