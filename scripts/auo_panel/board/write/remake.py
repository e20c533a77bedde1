# SPDX-License-Identifier: GPL-2.0-only
"""Disables a node and adds a changed copy: to move it, or for an overlay, which cannot delete."""

import re
from typing import Optional

from ..tree.edits import Change, Edits, Value, pin_cells
from ..tree.fdt import Node
from ..tree.specifiers import specifiers
from ..wiring.line_users import GPIO_PROPERTY
from ..wiring.link import PANEL_POINTERS

PHANDLES = re.compile(r".*-supply|pinctrl-\d+|backlight|ddc-i2c-bus|remote-endpoint|"
                      "power-domains|" + "|".join(PANEL_POINTERS))
NOT_COPIED = ("phandle", "linux,phandle", "name")
TEXT = re.compile(rb"([ -~]+\0)+")


def _value(node: Node, name: str) -> Value:
    """A property as its source would state it, with nodes in place of their phandles"""
    data, nodes = node.properties[name], node.root.by_phandle
    if TEXT.fullmatch(data):
        return tuple(node.strings(name))
    if len(data) % 4:
        return data
    cells = node.cells(name)
    if name == "pwms" or GPIO_PROPERTY.fullmatch(name):
        pins = specifiers(node, name, "pwm" if name == "pwms" else "gpio")
        found = [cell for pin in pins for cell in pin_cells(pin)]
        return found if len(found) == len(cells) else [*cells]
    count = len(cells) if name.startswith("pinctrl-") else 1
    return [nodes.get(cell, cell) if at < count and PHANDLES.fullmatch(name) else cell
            for at, cell in enumerate(cells)]


def _copy(edits: Edits, old: Node, new: Node, copies: dict[Node, Node]) -> None:
    copies[old] = new
    changes: dict[str, Change] = {name: (_value(old, name), "") for name in old.properties
                                  if name not in NOT_COPIED}
    changes.update(edits.properties.get(old, {}))
    edits.properties[new] = {name: change for name, change in changes.items()
                             if change[0] is not None}
    for child in old.children.values():
        if child not in edits.removed:
            _copy(edits, child, edits.add(new, child.name, edits.added.get(child, "")), copies)


def _repoint(edits: Edits, copies: dict[Node, Node], gone: set[Node]) -> None:
    for node in edits.root.walk():
        for name in filter(PHANDLES.fullmatch, node.properties) if node not in gone else ():
            value = _value(node, name)
            if name not in edits.properties.get(node, ()) and any(map(copies.__contains__, value)):
                edits.properties.setdefault(node, {})[name] = value, ""
    for changes in edits.properties.values():
        for name, (cells, why) in changes.items():
            if isinstance(cells, list):
                changes[name] = [copies.get(cell, cell) if isinstance(cell, Node) else cell
                                 for cell in cells], why


def _owner(node: Node, panels: list[Node]) -> Optional[Node]:
    """Only a device that is nothing but its node can be made again under another name."""
    return next((above for above in node.lineage() if above in panels or
                 above.is_a("pwm-backlight", "regulator-fixed")), None)


def without_deletions(edits: Edits, panels: list[Node]) -> list[Node]:
    """Drops the deletions that no copy can make, and returns the nodes that need a copy."""
    deletions = [(node, name) for node, changes in edits.properties.items()
                 for name, (value, _) in changes.items() if value is None]
    owners = [_owner(node, panels) for node in (*(node for node, _ in deletions), *edits.removed)]
    for node, name in deletions:
        if not _owner(node, panels):
            del edits.properties[node][name]
            if not edits.properties[node]:
                del edits.properties[node]
            # A link to a disabled panel is no link.
            if name != "remote-endpoint":
                edits.notes.append(f"An overlay cannot delete {name} from {node}. Write the whole "
                                   "tree (.dtb) or a fragment (.dtsi) for that.")
    return list(dict.fromkeys(filter(None, owners)))


def by_copies(edits: Edits, nodes: list[Node], homes: dict[Node, Node]) -> dict[Node, Node]:
    """homes has the new parent of each panel that must move. Returns the copy of each node."""
    copies: dict[Node, Node] = {}
    gone: set[Node] = set()
    for old in dict.fromkeys([*nodes, *homes]):
        parent, name = (homes[old], "panel") if old in homes else (old.parent or old, old.name)
        gone.update(old.walk())
        _copy(edits, old, edits.add(parent, name, f"In place of {old}"), copies)
        edits.forget(old)
        edits.disable(old, "The transmitter's driver looks for its panel under aux-bus."
                      if old in homes else "An overlay cannot delete, so a copy takes over.")
    if copies:
        _repoint(edits, copies, gone)
    return copies
