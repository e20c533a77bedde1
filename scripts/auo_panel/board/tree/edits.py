# SPDX-License-Identifier: GPL-2.0-only
"""Collects changes to a tree, each with a comment, and then applies them in memory."""

import functools
import struct
from typing import Optional, Sequence, Union

from ...common.findings import Finding, Status
from .fdt import Node, Pin
from .graph import is_channel, is_disabled, ports_of

Cells = list[Union[int, Node]]
Value = Union[tuple[str, ...], Cells, bytes]
Change = tuple[Optional[Value], str]  # the new value (None deletes the property) and a comment


def pin_cells(pin: Pin) -> Cells:
    return [pin.provider, *pin.cells]


def binary(value: Value) -> bytes:
    if isinstance(value, bytes):
        return value
    if isinstance(value, tuple):
        return b"".join(text.encode() + b"\0" for text in value)
    return b"".join(struct.pack(">I", cell.phandle if isinstance(cell, Node) else cell)
                    for cell in value)


def referred_to(value: Optional[Value]) -> list[Node]:
    return [cell for cell in value if isinstance(cell, Node)] if isinstance(value, list) else []


class Edits:
    def __init__(self, root: Node):
        self.root = root
        self.properties: dict[Node, dict[str, Change]] = {}
        self.added: dict[Node, str] = {}
        self.removed: dict[Node, str] = {}
        self.replaced: dict[Node, Node] = {}  # maps a new panel to the panel that it replaces
        self.numbered: list[Node] = []  # nodes that got their phandle from these edits
        self.notes: list[Finding] = []  # for the user, about the changes
        self.unknown_names: list[str] = []  # unknown properties and subnodes of the panel node
        self.to_do: list[Finding] = []  # pin multiplexing that the user must add
        self.assumptions: list[str] = []  # assumptions that were made about the video path

    def __bool__(self) -> bool:
        return bool(self.properties or self.added or self.removed)

    def note(self, identifier: str, message: str, subject: object = "") -> None:
        """Tell the user about a change, in the output and in the generated file."""
        self.notes.append(Finding(identifier, Status.NOTE, message, subject=str(subject)))

    def put(self, node: Node, name: str, value: Union[str, Value], why: str = "") -> None:
        value = (value,) if isinstance(value, str) else value
        if name in self.properties.get(node, ()) or node.properties.get(name) != binary(value):
            self.properties.setdefault(node, {})[name] = value, why

    def delete(self, node: Node, *names: str, why: str = "") -> None:
        for name in names:
            if name in node:
                self.properties.setdefault(node, {})[name] = None, why
                why = ""

    def add(self, parent: Node, name: str, why: str = "") -> Node:
        """Add a node to the tree immediately. If the name is taken, "-auo" is appended."""
        stem, at, address = name.partition("@")
        count = 1
        while name in parent.children and parent.children[name] not in self.removed:
            name = f"{stem}-auo{count if count > 1 else ''}{at}{address}"
            count += 1
        node = parent.children[name] = Node(name, parent)
        self.added[node] = why
        return node

    def child(self, parent: Node, name: str, reg: Optional[int] = None) -> Node:
        """Return the subnode with this name, and add it if it is missing."""
        name = name if reg is None else f"{name}@{reg:x}"
        node = parent.children.get(name)
        if not node or node in self.removed:
            node = self.add(parent, name)
            if reg is not None:
                self.put(parent, "#address-cells", [1])
                self.put(parent, "#size-cells", [0])
                self.put(node, "reg", [reg])
        return node

    def endpoint(self, holder: Node, number: int, reg: int = 0) -> Node:
        """Return an endpoint of a port, and add the port or the endpoint if it is missing."""
        port = ports_of(holder).get(number)
        if not port:
            is_bare = "ports" not in holder.children and (ports_of(holder) or is_channel(holder))
            port = self.child(holder if is_bare else self.child(holder, "ports"), "port", number)
        numbered = reg or port.children or "#address-cells" in port
        ends = [end for end in port.children.values() if end.number("reg") == reg]
        return ends[0] if ends else self.child(port, "endpoint", reg if numbered else None)

    def remove(self, node: Node, why: str) -> None:
        self.removed[node] = why

    def link(self, one: Node, other: Node) -> None:
        self.put(one, "remote-endpoint", [other])
        self.put(other, "remote-endpoint", [one])

    def enable(self, nodes: Sequence[Node], why: str = "Required for the panel.") -> None:
        for node in filter(is_disabled, nodes):
            self.put(node, "status", "okay", why)

    def disable(self, node: Node, why: str) -> None:
        self.put(node, "status", "disabled", why)

    def set_pin_groups(self, node: Node, groups: Sequence[Node]) -> None:
        """Set the groups of the node's default state. Its other states are not changed."""
        states = node.strings("pinctrl-names")
        if "default" not in states:
            states.append("default")
            self.put(node, "pinctrl-names", tuple(states))
        self.put(node, f"pinctrl-{states.index('default')}", [*dict.fromkeys(groups)])

    def forget(self, top: Node) -> None:
        """Discard all changes to this node and its subnodes."""
        for node in {*self.properties, *self.added, *self.removed}:
            if top in node.lineage():
                self.properties.pop(node, None)
                self.removed.pop(node, None)
                if self.added.pop(node, None) is not None and node.parent:
                    del node.parent.children[node.name]

    def _assign_phandles(self) -> None:
        last = max((number for number in self.root.by_phandle if number < 1 << 31), default=0)
        for changes in self.properties.values():
            for node in (node for value, _ in changes.values() for node in referred_to(value)):
                if not node.phandle:
                    last += 1
                    node.properties["phandle"] = binary([last])
                    self.numbered.append(node)

    def apply(self) -> None:
        """Change the tree in memory. This may be called again after further edits."""
        for node in self.removed:
            if node.parent and node.parent.children.get(node.name) is node:
                del node.parent.children[node.name]
            for gone in node.walk():
                self.properties.pop(gone, None)
        self._assign_phandles()
        for node, changes in self.properties.items():
            for name, (value, _) in changes.items():
                if value is None:
                    node.properties.pop(name, None)
                else:
                    node.properties[name] = binary(value)
        # Cached lookups such as by_phandle are now out of date.
        for name, member in vars(Node).items():
            if isinstance(member, functools.cached_property):
                vars(self.root).pop(name, None)
