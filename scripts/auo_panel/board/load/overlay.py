# SPDX-License-Identifier: GPL-2.0-only
"""Merges an overlay into a tree.

fdtoverlay knows neither parameters nor a label on __overlay__, and before
version 1.7.1 it breaks the references to a node that an overlay labels again.
"""

import struct
from typing import Iterator, Sequence

from ...common.errors import InputError
from ..tree.fdt import PHANDLES, Node
from .parameters import set_parameter

Place = tuple[Node, str, int]  # a cell: its node, its property and its offset in bytes


def is_overlay(root: Node) -> bool:
    return any(name in fragment.children for fragment in root.children.values()
               for name in ("__overlay__", "__dormant__"))


def _read(place: Place) -> int:
    node, name, at = place
    return int.from_bytes(node.properties.get(name, b"")[at:at + 4], "big")


def _write(place: Place, cell: int) -> None:
    node, name, at = place
    value = node.properties.get(name, b"")
    if at + 4 > len(value) or cell >> 32:
        raise InputError(f"it is damaged: {node} has no reference at byte {at} of {name}")
    node.properties[name] = value[:at] + struct.pack(">I", cell) + value[at + 4:]


def _inner_references(overlay: Node) -> Iterator[Place]:
    fixups = overlay.children.get("__local_fixups__")
    for entry in fixups.walk() if fixups else ():
        node = overlay.find(entry.path.removeprefix("/__local_fixups__") or "/")
        for name in entry.properties:
            yield from ((node or entry, name, at) for at in entry.cells(name))


def _resolve_labels(base: Node, overlay: Node) -> None:
    fixups, symbols = overlay.children.get("__fixups__"), base.children.get("__symbols__")
    if not fixups:
        return
    for label in fixups.properties:
        target = base.find("".join(symbols.strings(label))) if symbols else None
        if not target or not target.phandle:
            raise InputError(f"it uses the label {label}, which the board's tree lacks" + (
                "" if symbols else "; compile that tree with symbols (dtc -@)"))
        for text in fixups.strings(label):
            path, _, rest = text.partition(":")
            name, _, at = rest.partition(":")
            node = overlay.find(path)
            if not node or not at.isdigit():
                raise InputError(f"it is damaged: the label {label} is used at {text!r}")
            _write((node, name, int(at)), target.phandle)


def _graft(source: Node, target: Node, homes: dict[Node, Node]) -> None:
    """Makes the nodes that the tree lacks, as yet without properties."""
    homes[source] = target
    for name, child in source.children.items():
        _graft(child, target.children.setdefault(name, Node(name, target)), homes)


def _homes(base: Node, overlay: Node) -> dict[Node, Node]:
    """The tree's node for each of the overlay's. A fragment may add to what another one makes."""
    homes: dict[Node, Node] = {}
    waiting = [node for node in overlay.children.values() if "__overlay__" in node.children]
    for _ in range(len(waiting)):
        for fragment in list(waiting):
            phandle, path = fragment.number("target"), "".join(fragment.strings("target-path"))
            own = overlay.by_phandle.get(phandle)
            target = homes.get(own) if own else base.by_phandle.get(phandle) or base.find(path)
            if target:
                _graft(fragment.children["__overlay__"], target, homes)
                waiting.remove(fragment)
            elif not own:
                raise InputError(f"it changes {path or f'the target of {fragment.name}'}, which "
                                 "the board's tree lacks; does another overlay come first?")
    return homes


def _export_labels(base: Node, overlay: Node, homes: dict[Node, Node]) -> None:
    """A loader that has parameters keeps an overlay's labels private, unless it exports them."""
    labels = overlay.children.get("__symbols__")
    public = overlay.children.get("__exports__", ()) if "__overrides__" in base.children else None
    if not labels:
        return
    symbols = base.children.setdefault("__symbols__", Node("__symbols__", base))
    paths = {source.path: home.path for source, home in homes.items()}
    for label in labels.properties:
        path = paths.get("".join(labels.strings(label)))
        if path and (public is None or label in public):
            symbols.properties[label] = path.encode() + b"\0"


def merge(base: Node, overlay: Node, parameters: Sequence[str] = ()) -> None:
    """Changes both trees. Parse base anew before it is used."""
    references, shift = list(_inner_references(overlay)), max(base.by_phandle, default=0)
    for place in references + [(node, name, 0) for node in overlay.walk()
                               for name in PHANDLES if name in node]:
        _write(place, _read(place) + shift)
    _resolve_labels(base, overlay)
    for parameter in parameters:
        set_parameter(parameter, overlay, base)

    homes, taken = _homes(base, overlay), {}
    for source, home in homes.items():
        if source.phandle and home.phandle:
            taken[source.phandle] = home.phandle
        elif source.phandle:
            home.properties["phandle"] = struct.pack(">I", source.phandle)
    for place in references:
        if _read(place) in taken:
            _write(place, taken[_read(place)])
    for source, home in homes.items():
        home.properties.update({name: value for name, value in source.properties.items()
                                if name not in PHANDLES})
    _export_labels(base, overlay, homes)
