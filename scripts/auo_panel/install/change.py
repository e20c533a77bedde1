# SPDX-License-Identifier: GPL-2.0-only
"""The edits that add the panel, in a form that can be applied to another kernel's tree.

Phandles change between kernel versions, so every node is named by its path. A path can change its
meaning too. The tree that the edits were made for is therefore kept with them, and each node is
compared with its counterpart in that tree before it is used.
"""

import re
from dataclasses import dataclass
from typing import Optional, Union

from ..board.tree import fdt
from ..board.tree.edits import Cells, Edits, Value, binary
from ..board.tree.fdt import Node
from ..board.tree.specifiers import cells_of, entries
from ..board.wiring.line_users import GPIO_PROPERTY
from ..board.wiring.pin_groups import functions

# A property's value: hexadecimal bytes, or cells in which a path stands for a phandle.
# None deletes the property.
StoredValue = Union[str, list[Union[int, str]], None]

# Properties in which every cell is a phandle
PHANDLE_LISTS = re.compile(r".*-supply|pinctrl-\d+|remote-endpoint|backlight|ddc-i2c-bus|leds")

# Properties that list providers, each followed by as many cells as its #KIND-cells says
SPECIFIER_KINDS = {"pwms": "pwm", "clocks": "clock", "assigned-clocks": "clock",
                   "assigned-clock-parents": "clock", "phys": "phy",
                   "power-domains": "power-domain"}
CLOCK_LISTS = ("assigned-clocks", "assigned-clock-parents", "assigned-clock-rates")
CELL_COUNTS = ("#gpio-cells", "#pwm-cells", "#clock-cells")


class Mismatch(Exception):
    """The change does not fit a tree. The message gives the reason."""


@dataclass(frozen=True)
class Change:
    original: bytes  # the DTB that the edits were made for, with any vendor overlays merged
    panels: dict[str, str]  # the compatible of each panel, by its path after the change
    removed: list[str]
    added: list[str]  # parents come before their children
    properties: dict[str, dict[str, StoredValue]]  # by the node's path


def _with_references(node: Node, name: str) -> Optional[Cells]:
    """Return a property's cells with nodes in place of phandles, or None if it has no phandles."""
    cells = cells_of(node, name)
    resolved: Cells = []
    if PHANDLE_LISTS.fullmatch(name):
        resolved = [node.root.by_phandle.get(cell, cell) for cell in cells]
    elif name in SPECIFIER_KINDS or GPIO_PROPERTY.fullmatch(name):
        for pin in entries(node, name, SPECIFIER_KINDS.get(name, "gpio")):
            resolved += [pin.provider, *pin.cells] if pin else [0]
    return resolved if resolved and len(resolved) == len(cells) else None


def _stored_value(node: Node, name: str, value: Optional[Value]) -> StoredValue:
    if value is None:
        return None
    # An edit that copies a property may hold its phandles as plain numbers.
    cells = _with_references(node, name) or value
    if isinstance(cells, list):
        return [cell.path if isinstance(cell, Node) else cell for cell in cells]
    return binary(cells).hex()


def record(original: bytes, edits: Edits, panels: dict[str, str]) -> Change:
    """Convert edits that have been applied to the tree in original."""
    nodes = list(edits.root.walk())
    before = {node.path for node in fdt.parse(original).walk()}
    return Change(
        original, panels,
        removed=[node.path for node in edits.removed if node.path in before],
        added=[node.path for node in nodes if node in edits.added],
        properties={node.path: {name: _stored_value(node, name, value)
                                for name, (value, _) in edits.properties[node].items()}
                    for node in nodes if edits.properties.get(node)})


def _check_same_device(old: Node, new: Node) -> None:
    # A newer tree often adds a more specific compatible, or a fallback.
    if old.compatibles and not (new.is_a(old.compatibles[0]) or old.is_a(*new.compatibles[:1])):
        raise Mismatch(f"{old} is now another device: its compatible was {old.compatibles[0]}, "
                       f"and is {', '.join(new.compatibles) or 'missing'}")
    address_cells = old.parent.number("#address-cells", 2) if old.parent else 0
    if "reg" in old and "reg" in new:
        if cells_of(old, "reg")[:address_cells] != cells_of(new, "reg")[:address_cells]:
            raise Mismatch(f"{old} is now another device: its address in reg has changed")
    for name in CELL_COUNTS:
        counts = {*cells_of(old, name), new.number(name, -1)}
        if name in old and len(counts) > 1 and (name, counts) != ("#pwm-cells", {2, 3}):
            raise Mismatch(f"{name} of {old} has changed, so the stored cells would be misread")
    if not functions(old).items() <= functions(new).items():
        raise Mismatch(f"the pin group {old} now has other pins or functions")


def _with_pwm_cell_counts(node: Node, cells: Cells) -> Cells:
    """Add or drop each PWM's flags. Many i.MX6 boards went from two cells to three after 6.1."""
    pwms: list[Cells] = []
    for cell in cells:
        if isinstance(cell, Node) or not pwms:
            pwms.append([])
        pwms[-1].append(cell)

    adjusted: Cells = []
    for chip, *specifier in pwms:
        count = chip.number("#pwm-cells") if isinstance(chip, Node) else len(specifier)
        if any(specifier[count:]):
            raise Mismatch(f"{chip} no longer takes the PWM flags that {node} needs")
        adjusted += [chip, *[*specifier, 0][:count]]
    return adjusted


def _moved(old: Node, parent: Node) -> Optional[Node]:
    """Find a port that has moved into "ports", or a device with a new name or on a new bus."""
    if old.name.startswith("port@") and "ports" in parent.children:
        return parent.children["ports"].children.get(old.name)
    address = old.name.partition("@")[2]
    if not address or not old.compatibles:
        return None
    nodes = list(parent.children.values())
    nodes += [child for bus in nodes if "ranges" in bus for child in bus.children.values()]
    matches = [node for node in nodes
               if node.name.partition("@")[2] == address and node.is_a(*old.compatibles)]
    return matches[0] if len(matches) == 1 else None


class Merge:
    """Applies a change to one DTB, or raises Mismatch. The result is in root and blob."""

    def __init__(self, change: Change, blob: bytes):
        self.root = fdt.parse(blob)
        self._original = {node.path: node for node in fdt.parse(change.original).walk()}
        self._nodes = {"/": self.root}
        self._edits = Edits(self.root)

        for path, properties in change.properties.items():
            if path not in change.added:
                self._check_replaced_lists(path, properties)
        for path in change.removed:
            self._edits.remove(self.find(path), "")
        for path in change.added:
            self._add(path, change.properties.get(path, {}))
        for path, properties in change.properties.items():
            for name, value in properties.items():
                self._set(self.find(path), name, value)
        self._apply()
        self.blob = fdt.flatten(self.root, blob)

    def find(self, path: str) -> Node:
        """Return the node that path meant when the change was made."""
        if path not in self._nodes:
            old = self._original.get(path)
            if not old or not old.parent:
                raise Mismatch(f"the stored change is damaged: it has no node {path}")
            parent = self.find(old.parent.path)
            new = parent.children.get(old.name) or _moved(old, parent)
            if not new:
                raise Mismatch(f"the tree no longer has {path}")
            _check_same_device(old, new)
            self._nodes[path] = new
        return self._nodes[path]

    def means_the_same(self, old: Node, new: Node, name: str) -> bool:
        """Compare a property of a node in the original tree with one in the new tree."""
        expected = [self.find(cell.path) if isinstance(cell, Node) else cell
                    for cell in _with_references(old, name) or cells_of(old, name)]
        return (_with_references(new, name) or cells_of(new, name)) == expected

    def _check_replaced_lists(self, path: str, properties: dict[str, StoredValue]) -> None:
        """A list of pin groups or clocks is stored whole, and would undo the new tree's changes."""
        new = self.find(path)
        old = self._original[path]
        names = [name for name, value in properties.items()
                 if value is not None and re.fullmatch(r"pinctrl-\d+|remote-endpoint", name)]
        # These three lists are matched by position, so a change to one depends on the others.
        if properties.keys() & CLOCK_LISTS:
            names += CLOCK_LISTS
        for name in names:
            if not self.means_the_same(old, new, name):
                raise Mismatch(f"{name} of {path} has changed, which conflicts with the change")

    def _add(self, path: str, properties: dict[str, StoredValue]) -> None:
        parent_path, _, name = path.rpartition("/")
        parent = self.find(parent_path or "/")
        existing = parent.children.get(name)
        if not existing or existing in self._edits.removed:
            self._nodes[path] = self._edits.add(parent, name)
        elif any(key in existing or key in properties for key in ("compatible", "gpio-hog")) or (
                "remote-endpoint" in existing):
            raise Mismatch(f"the change adds {path}, but the tree now has its own")
        else:
            # Newer trees often gain empty ports and endpoints for boards to fill in.
            self._nodes[path] = existing

    def _set(self, node: Node, name: str, value: StoredValue) -> None:
        cells: Optional[Value] = None
        if isinstance(value, str):
            cells = bytes.fromhex(value)
        elif value is not None:
            cells = [self.find(cell) if isinstance(cell, str) else cell for cell in value]
            if name == "pwms":
                cells = _with_pwm_cell_counts(node, cells)
        self._edits.properties.setdefault(node, {})[name] = cells, ""

    def _apply(self) -> None:
        gone = {node for top in self._edits.removed for node in top.walk()}
        for node in self.root.walk():
            if node in gone or node.name.startswith("__") or not gone:
                continue
            for name in node.properties.keys() - self._edits.properties.get(node, {}).keys():
                if gone.intersection(_with_references(node, name) or ()) and node.enabled:
                    raise Mismatch(f"{name} of {node} refers to a node that the change removes")
        self._edits.apply()

        symbols = self.root.children.get("__symbols__")
        if symbols:
            paths = {node.path.encode() + b"\0" for node in gone}
            symbols.properties = {label: path for label, path in symbols.properties.items()
                                  if path not in paths}


def check_overlay_phandles(original: bytes, base: bytes, with_overlays: bytes) -> None:
    """Raise Mismatch if an overlay has a raw phandle that means another node in the tree base."""
    merge = Merge(Change(original, {}, [], [], {}), with_overlays)
    before = {node.path: node.properties for node in fdt.parse(base).walk()}
    old_nodes = {node.path: node for node in fdt.parse(original).walk()}
    for new in merge.root.walk():
        old = old_nodes.get(new.path)
        for name, value in new.properties.items():
            # A reference by label gets the new phandle, while a raw one keeps its number.
            if not old or old.properties.get(name) != value:
                continue
            is_from_overlay = before.get(new.path, {}).get(name) != value
            if is_from_overlay and not merge.means_the_same(old, new, name):
                raise Mismatch(f"an overlay sets {name} of {new} with a raw phandle, which now "
                               "means another node")
