# SPDX-License-Identifier: GPL-2.0-only
"""Reads and changes the parents and the rates that nodes assign to clocks."""

from itertools import zip_longest
from typing import Iterable, NamedTuple, Optional

from .edits import Cells, Edits, pin_cells
from .fdt import Node, Pin
from .specifiers import cells_of, places


class Setting(NamedTuple):
    clock: Optional[Pin]  # None for an empty place
    parent: Optional[Pin] = None
    hz: int = 0


def settings(node: Node) -> list[Setting]:
    clocks = list(places(node, "assigned-clocks", "clock"))
    rows = zip_longest(clocks, places(node, "assigned-clock-parents", "clock"),
                       cells_of(node, "assigned-clock-rates"))
    return [Setting(clock, parent, hz or 0) for clock, parent, hz in rows][:len(clocks)]


def all_settings(root: Node, path: Iterable[Node]) -> list[tuple[Node, Setting]]:
    """Those of every node that is enabled, or on this path and so about to be"""
    wanted = set(path)
    return [(node, setting) for node in root.walk()
            if "assigned-clocks" in node and (node in wanted or node.enabled)
            for setting in settings(node)]


def _cells(pins: Iterable[Optional[Pin]]) -> Cells:
    return [cell for pin in pins for cell in (pin_cells(pin) if pin else [0])]


def assign(edits: Edits, node: Node, why: str, *changes: Setting) -> None:
    """Leaves the node's other clocks as they are."""
    rows = settings(node)
    for new in changes:
        if all(old.clock != new.clock for old in rows):
            rows.append(new)
        rows = [Setting(old.clock, new.parent or old.parent, new.hz or old.hz)
                if old.clock == new.clock else old for old in rows]
    edits.put(node, "assigned-clocks", _cells(row.clock for row in rows))
    if any(new.parent for new in changes):
        edits.put(node, "assigned-clock-parents", _cells(row.parent for row in rows))
    if any(new.hz for new in changes):
        edits.put(node, "assigned-clock-rates", [row.hz for row in rows], why)
