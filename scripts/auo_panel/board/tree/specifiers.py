# SPDX-License-Identifier: GPL-2.0-only
"""Reads phandle lists such as clocks, GPIOs, PHYs and pin groups."""

from typing import Iterator, Optional

from .fdt import Node, Pin


def cells_of(node: Node, name: str) -> list[int]:
    """Return no cells for a malformed property, which may belong to an unrelated device."""
    return [] if len(node.properties.get(name, b"")) % 4 else node.cells(name)


def cell_count(provider: Node, kind: str) -> Optional[int]:
    return next(iter(cells_of(provider, f"#{kind}-cells")), None)


def entries(node: Node, name: str, kind: str) -> Iterator[Optional[Pin]]:
    """Yield each entry of a list such as cs-gpios, using the provider's #<kind>-cells.

    An empty entry is None, and the last entry may have too few cells. As in the kernel, reading
    stops at an unknown provider.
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
    return filter(None, entries(node, name, kind))


def providers(node: Node, name: str, kind: str) -> list[Node]:
    return [pin.provider for pin in specifiers(node, name, kind)]


def _groups(node: Node, name: str) -> list[Node]:
    return [group for group in map(node.root.by_phandle.get, cells_of(node, name)) if group]


def groups_of(node: Node) -> list[Node]:
    """Return the pin groups in pinctrl-0, whether or not the kernel applies them."""
    return _groups(node, "pinctrl-0")


def applied_groups(node: Node) -> list[Node]:
    """Return the groups of the "default" state. Without pinctrl-names the kernel applies none."""
    states = node.strings("pinctrl-names")
    if "default" not in states:
        return []
    return _groups(node, f"pinctrl-{states.index('default')}")


def intended_groups(node: Node) -> list[Node]:
    """Return the groups that the kernel would apply if pinctrl-names were not missing."""
    return applied_groups(node) if "pinctrl-names" in node else groups_of(node)
