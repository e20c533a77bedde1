# SPDX-License-Identifier: GPL-2.0-only
"""Reads the lists in which a node names other nodes: its clocks, GPIOs, PHYs and pin groups."""

from typing import Iterator, Optional

from .fdt import Node, Pin


def cells_of(node: Node, name: str) -> list[int]:
    """Never fails, for other devices' mistakes are none of ours."""
    return [] if len(node.properties.get(name, b"")) % 4 else node.cells(name)


def cell_count(provider: Node, kind: str) -> Optional[int]:
    return next(iter(cells_of(provider, f"#{kind}-cells")), None)


def specifiers(node: Node, name: str, kind: str) -> Iterator[Pin]:
    """Each entry of a list such as cs-gpios, as long as its provider's #<kind>-cells says.

    The last may be short. As in the kernel, nothing after an unknown provider can be read.
    """
    cells, at = cells_of(node, name), 0
    while at < len(cells):
        phandle, at = cells[at], at + 1
        if phandle:  # 0 is an empty place
            provider = node.root.by_phandle.get(phandle)
            count = cell_count(provider, kind) if provider else None
            if not provider or count is None:
                return
            yield Pin(provider, tuple(cells[at:at + count]))
            at += count


def providers(node: Node, name: str, kind: str) -> list[Node]:
    return [pin.provider for pin in specifiers(node, name, kind)]


def assigned_rates(node: Node) -> Iterator[tuple[Pin, int]]:
    """Each clock whose rate the node sets, in kHz"""
    rates = node.properties.get("assigned-clock-rates", b"")
    for at, clock in enumerate(specifiers(node, "assigned-clocks", "clock")):
        khz = int.from_bytes(rates[4 * at:4 * at + 4], "big") // 1000
        if khz:
            yield clock, khz


def groups_of(node: Node) -> list[Node]:
    """The pin groups of its first state"""
    return [group for group in map(node.root.by_phandle.get, cells_of(node, "pinctrl-0")) if group]
