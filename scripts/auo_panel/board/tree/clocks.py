# SPDX-License-Identifier: GPL-2.0-only
"""Reads and edits a node's assigned-clocks, assigned-clock-parents and assigned-clock-rates."""

from itertools import zip_longest
from typing import Iterable, NamedTuple, Optional

from .edits import Cells, Edits, pin_cells
from .fdt import Node, Pin
from .specifiers import cells_of, entries


class Setting(NamedTuple):
    """One position in the three lists."""

    clock: Optional[Pin]  # None for an empty entry
    parent: Optional[Pin] = None
    hz: int = 0


def settings(node: Node) -> list[Setting]:
    clocks = list(entries(node, "assigned-clocks", "clock"))
    rows = zip_longest(clocks, entries(node, "assigned-clock-parents", "clock"),
                       cells_of(node, "assigned-clock-rates"))
    return [Setting(clock, parent, hz or 0) for clock, parent, hz in rows][:len(clocks)]


def all_settings(root: Node, path: Iterable[Node]) -> list[tuple[Node, Setting]]:
    """Return the settings of all enabled nodes, and of the path's, which will be enabled."""
    on_path = set(path)
    return [(node, setting) for node in root.walk()
            if "assigned-clocks" in node and (node in on_path or node.enabled)
            for setting in settings(node)]


def _cells(pins: Iterable[Optional[Pin]]) -> Cells:
    return [cell for pin in pins for cell in (pin_cells(pin) if pin else [0])]


def assign(edits: Edits, node: Node, comment: str, *changes: Setting) -> None:
    """Add or update these settings, and keep the node's other ones."""
    entries = settings(node)
    for new in changes:
        if all(old.clock != new.clock for old in entries):
            entries.append(new)
        entries = [Setting(old.clock, new.parent or old.parent, new.hz or old.hz)
                   if old.clock == new.clock else old for old in entries]
    edits.put(node, "assigned-clocks", _cells(entry.clock for entry in entries))
    if any(new.parent for new in changes):
        edits.put(node, "assigned-clock-parents", _cells(entry.parent for entry in entries))
    if any(new.hz for new in changes):
        edits.put(node, "assigned-clock-rates", [entry.hz for entry in entries], comment)
