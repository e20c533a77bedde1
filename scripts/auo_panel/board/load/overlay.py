# SPDX-License-Identifier: GPL-2.0-only
"""Merges an overlay into a tree.

This does not use libfdt, which supports neither parameters nor a label on __overlay__. Before
version 1.7.1, libfdt also breaks the references to a node that an overlay labels again.
"""

import re
import struct
from typing import Iterator, Sequence

from ...common.errors import InputError
from ..tree.fdt import PHANDLES, Node
from .parameters import set_parameter

MAX_FRAGMENTS = 1000

CellRef = tuple[Node, str, int]  # a cell: its node, its property and its offset in bytes


def is_overlay(root: Node) -> bool:
    return any(name in fragment.children for fragment in root.children.values()
               for name in ("__overlay__", "__dormant__"))


def _read(cell_ref: CellRef) -> int:
    node, name, at = cell_ref
    return int.from_bytes(node.properties.get(name, b"")[at:at + 4], "big")


def _write(cell_ref: CellRef, cell: int) -> None:
    node, name, at = cell_ref
    value = node.properties.get(name, b"")
    if at + 4 > len(value) or cell >> 32:
        raise InputError(f"it is damaged: {node} has no reference at byte {at} of {name}",
                         "damaged-overlay")
    node.properties[name] = value[:at] + struct.pack(">I", cell) + value[at + 4:]


def _local_references(overlay: Node) -> Iterator[CellRef]:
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
            message = f"it uses the label {label}, which is not in the board's tree"
            if not symbols:
                message += "; compile that tree with labels (dtc -@)"
            raise InputError(message, "overlay-does-not-apply")
        for text in fixups.strings(label):
            path, _, rest = text.partition(":")
            name, _, at = rest.partition(":")
            node = overlay.find(path)
            if not node or not re.fullmatch("[0-9]{1,9}", at):
                raise InputError(f"it is damaged: the label {label} is used at {text[:200]!r}",
                                 "damaged-overlay")
            _write((node, name, int(at)), target.phandle)


def _add_nodes(source: Node, target: Node, targets: dict[Node, Node]) -> None:
    """Create the missing nodes, without their properties."""
    targets[source] = target
    for name, child in source.children.items():
        _add_nodes(child, target.children.setdefault(name, Node(name, target)), targets)


def _map_to_targets(base: Node, overlay: Node) -> dict[Node, Node]:
    """Map each overlay node to its target. A fragment may target a node that another one adds."""
    targets: dict[Node, Node] = {}
    waiting = [node for node in overlay.children.values() if "__overlay__" in node.children]
    if len(waiting) > MAX_FRAGMENTS:
        raise InputError(f"it exceeds the limit of {MAX_FRAGMENTS} fragments", "too-large")
    for _ in range(len(waiting)):
        for fragment in list(waiting):
            phandle, path = fragment.number("target"), "".join(fragment.strings("target-path"))
            local = overlay.by_phandle.get(phandle)
            if local:
                target = targets.get(local)
            else:
                target = base.by_phandle.get(phandle) or base.find(path)
            if target:
                _add_nodes(fragment.children["__overlay__"], target, targets)
                waiting.remove(fragment)
            elif not local:
                raise InputError(f"it changes {path or f'the target of {fragment.name}'}, which "
                                 "is not in the board's tree. It may be for another kernel, or "
                                 "need another overlay first", "overlay-does-not-apply")
    return targets


def _export_labels(base: Node, overlay: Node, targets: dict[Node, Node]) -> None:
    """Raspberry Pi's loader keeps an overlay's labels private, except those in __exports__."""
    labels = overlay.children.get("__symbols__")
    public = overlay.children.get("__exports__", ()) if "__overrides__" in base.children else None
    if not labels:
        return
    symbols = base.children.setdefault("__symbols__", Node("__symbols__", base))
    paths = {source.path: target.path for source, target in targets.items()}
    for label in labels.properties:
        path = paths.get("".join(labels.strings(label)))
        if path and (public is None or label in public):
            symbols.properties[label] = path.encode() + b"\0"


def merge(base: Node, overlay: Node, parameters: Sequence[str] = ()) -> None:
    """Apply overlay to base. Both are modified; flatten and parse base again before using it."""
    references, shift = list(_local_references(overlay)), max(base.by_phandle, default=0)
    for cell_ref in references + [(node, name, 0) for node in overlay.walk()
                                  for name in PHANDLES if name in node]:
        _write(cell_ref, _read(cell_ref) + shift)
    _resolve_labels(base, overlay)
    for parameter in parameters:
        set_parameter(parameter, overlay, base)

    # A node that already has a phandle keeps it, so redirect the overlay's references to that.
    targets, taken = _map_to_targets(base, overlay), {}
    for source, target in targets.items():
        if source.phandle and target.phandle:
            taken[source.phandle] = target.phandle
        elif source.phandle:
            target.properties["phandle"] = struct.pack(">I", source.phandle)
    for cell_ref in references:
        if _read(cell_ref) in taken:
            _write(cell_ref, taken[_read(cell_ref)])
    for source, target in targets.items():
        target.properties.update({name: value for name, value in source.properties.items()
                                  if name not in PHANDLES})
    _export_labels(base, overlay, targets)
