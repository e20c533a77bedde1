# SPDX-License-Identifier: GPL-2.0-only
"""Replaces a node with a modified copy. An overlay cannot delete or move in any other way."""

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
    """Return a property as source would have it, with nodes in place of phandles."""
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


def _copyable_device(node: Node, panels: list[Node]) -> Optional[Node]:
    """Return the device that contains node, if the device still works under another name."""
    return next((above for above in node.lineage() if above in panels or
                 above.is_a("pwm-backlight", "regulator-fixed")), None)


def nodes_needing_copies(edits: Edits, panels: list[Node]) -> list[Node]:
    """Return the nodes to replace by copies, and drop the deletions that a copy cannot make."""
    deletions = [(node, name) for node, changes in edits.properties.items()
                 for name, (value, _) in changes.items() if value is None]
    changed = [*(node for node, _ in deletions), *edits.removed]
    devices = [_copyable_device(node, panels) for node in changed]
    for node, name in deletions:
        if not _copyable_device(node, panels):
            del edits.properties[node][name]
            if not edits.properties[node]:
                del edits.properties[node]
            # A leftover link to a disabled panel does no harm.
            if name != "remote-endpoint":
                edits.note("cannot-delete", f"An overlay cannot delete {name} from {node}. Use "
                           "auo-panel install-dtb, or write a .dtb or a .dtsi.", node)
    return list(dict.fromkeys(filter(None, devices)))


def replace_with_copies(edits: Edits, nodes: list[Node],
                        parents: dict[Node, Node]) -> dict[Node, Node]:
    """Replace nodes by copies, and move each key of parents to its new parent.

    Returns a map from each replaced node, subnodes included, to its copy.
    """
    copies: dict[Node, Node] = {}
    gone: set[Node] = set()
    for old in dict.fromkeys([*nodes, *parents]):
        if old in parents:
            parent, name = parents[old], "panel"
            why = "The transmitter's driver looks for the panel under aux-bus."
        else:
            parent, name = old.parent or old, old.name
            why = "An overlay cannot delete anything, so a modified copy replaces this node."
        gone.update(old.walk())
        _copy(edits, old, edits.add(parent, name, f"Replaces {old}."), copies)
        edits.forget(old)
        edits.disable(old, why)
        edits.note("node-replaced", f"{old} is disabled, and {copies[old]} replaces it. Make any "
                   f"further change to {copies[old]}.", copies[old])
    if copies:
        _repoint(edits, copies, gone)
    return copies
