# SPDX-License-Identifier: GPL-2.0-only
"""Reads the lists in which a node names other nodes: its clocks, GPIOs, PHYs and pin groups."""

from typing import Iterator, Optional

from .fdt import Node, Pin


def cells_of(node: Node, name: str) -> list[int]:
    """Never fails, for other devices' mistakes are none of ours."""
    return [] if len(node.properties.get(name, b"")) % 4 else node.cells(name)


def cell_count(provider: Node, kind: str) -> Optional[int]:
    return next(iter(cells_of(provider, f"#{kind}-cells")), None)


def places(node: Node, name: str, kind: str) -> Iterator[Optional[Pin]]:
    """Each entry of a list such as cs-gpios, as long as its provider's #<kind>-cells says.

    An empty place is None, and the last may be short. As in the kernel, nothing after an unknown
    provider can be read.
    """
    cells, at = cells_of(node, name), 0
    while at < len(cells):
        phandle, at = cells[at], at + 1
        provider = node.root.by_phandle.get(phandle)
        count = cell_count(provider, kind) if provider else None
        if not phandle:
            yield None
        elif not provider or count is None:
            return
        else:
            yield Pin(provider, tuple(cells[at:at + count]))
            at += count


def specifiers(node: Node, name: str, kind: str) -> Iterator[Pin]:
    return filter(None, places(node, name, kind))


def providers(node: Node, name: str, kind: str) -> list[Node]:
    return [pin.provider for pin in specifiers(node, name, kind)]


def groups_of(node: Node) -> list[Node]:
    """The pin groups of its first state"""
    return [group for group in map(node.root.by_phandle.get, cells_of(node, "pinctrl-0")) if group]
