# SPDX-License-Identifier: GPL-2.0-only
"""Changes to a tree, each with its reason. They are gathered first, and then made in memory."""

import functools
import struct
from typing import Optional, Sequence, Union

from .fdt import Node, Pin
from .graph import is_channel, is_off, ports_of

Cells = list[Union[int, Node]]
Value = Union[tuple[str, ...], Cells, bytes]
Change = tuple[Optional[Value], str]  # the new value, or None to delete it, and why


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
        self.replaced: dict[Node, Node] = {}  # for a new panel, the one that made way
        self.numbered: list[Node] = []  # they had no phandle
        self.notes: list[str] = []  # what the owner must know of the changes
        self.doubts: list[str] = []  # the names in the panel's node that are not understood
        self.to_do: list[str] = []  # the pin multiplexing that is left to the owner
        self.guesses: list[str] = []  # what the video's path is taken to be, without evidence

    def __bool__(self) -> bool:
        return bool(self.properties or self.added or self.removed)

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
        """A new node. It is in the tree at once, under another name if this one is taken."""
        stem, at, address = name.partition("@")
        count = 1
        while name in parent.children and parent.children[name] not in self.removed:
            name = f"{stem}-auo{count if count > 1 else ''}{at}{address}"
            count += 1
        node = parent.children[name] = Node(name, parent)
        self.added[node] = why
        return node

    def child(self, parent: Node, name: str, reg: Optional[int] = None) -> Node:
        """The node of this name, which is added if it is missing"""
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
        """An endpoint of a port, where either may still be missing"""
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

    def enable(self, nodes: Sequence[Node], why: str = "The panel needs this.") -> None:
        for node in filter(is_off, nodes):
            self.put(node, "status", "okay", why)

    def disable(self, node: Node, why: str) -> None:
        self.put(node, "status", "disabled", why)

    def forget(self, top: Node) -> None:
        """Drops every change to this node and to those below it."""
        for node in {*self.properties, *self.added, *self.removed}:
            if top in node.lineage():
                self.properties.pop(node, None)
                self.removed.pop(node, None)
                if self.added.pop(node, None) is not None and node.parent:
                    del node.parent.children[node.name]

    def _number(self) -> None:
        last = max((number for number in self.root.by_phandle if number < 1 << 31), default=0)
        for changes in self.properties.values():
            for node in (node for value, _ in changes.values() for node in referred_to(value)):
                if not node.phandle:
                    last += 1
                    node.properties["phandle"] = binary([last])
                    self.numbered.append(node)

    def apply(self) -> None:
        """May be called again after further changes."""
        for node in self.removed:
            if node.parent and node.parent.children.get(node.name) is node:
                del node.parent.children[node.name]
            for gone in node.walk():
                self.properties.pop(gone, None)
        self._number()
        for node, changes in self.properties.items():
            for name, (value, _) in changes.items():
                if value is None:
                    node.properties.pop(name, None)
                else:
                    node.properties[name] = binary(value)
        for name, member in vars(Node).items():
            if isinstance(member, functools.cached_property):
                vars(self.root).pop(name, None)
