# SPDX-License-Identifier: GPL-2.0-only
"""Finds all users of a GPIO line or a PWM channel."""

import re
from dataclasses import dataclass
from typing import Iterator, Optional

from .. import vendors
from ..tree.fdt import Node, Pin
from ..tree.specifiers import cell_count, cells_of, specifiers
from ..vendors.chips import Trait

GPIO_PROPERTY = re.compile(r"(?!(.*,)?nr-gpios$)(.*[-,_])?gpios?")
# Old and downstream bindings also have names such as gpio-reset.
GPIO_PREFIXED = re.compile(r"(.*,)?gpio[-_](?!ranges|map|reserved|line|bank)[\w-]+")
MAX_CONNECTORS = 8


@dataclass(frozen=True)
class Use:
    node: Node
    name: str  # of the property
    pin: Pin

    def __str__(self) -> str:
        return f"{self.node} ({'gpio-hog' if 'gpio-hog' in self.node else self.name})"


def _mapped(pin: Pin) -> Optional[Pin]:
    """Translate a connector's GPIO through its gpio-map."""
    table, width = cells_of(pin.provider, "gpio-map"), len(pin.cells)
    mask = cells_of(pin.provider, "gpio-map-mask") or [~0] * width
    while len(table) > width:
        provider = pin.provider.root.by_phandle.get(table[width])
        if not provider:
            break
        end = width + 1 + (cell_count(provider, "gpio") or 0)
        if all(cell & bits == entry & bits for cell, entry, bits in zip(pin.cells, table, mask)):
            return Pin(provider, tuple(table[width + 1:end]))
        del table[:end]
    return None


def line_of(pin: Pin) -> tuple[Node, tuple[int, ...]]:
    """Return the GPIO controller and the line, following the gpio-map of any connectors."""
    for _ in range(MAX_CONNECTORS):
        if "gpio-map" not in pin.provider:
            break
        pin = _mapped(pin) or pin
    return pin.line


def _interrupts(node: Node) -> Iterator[Use]:
    """List GPIO interrupts. Only two-cell specifiers are known to hold the GPIO's number."""
    pins = [("interrupts-extended", pin)
            for pin in specifiers(node, "interrupts-extended", "interrupt")]
    cells = cells_of(node, "interrupts")
    for parent in map(node.root.by_phandle.get, cells_of(node, "interrupt-parent")):
        pins += [("interrupts", Pin(parent, pair))
                 for pair in zip(cells[::2], cells[1::2]) if parent]
    for name, pin in pins:
        if cell_count(pin.provider, "interrupt") == cell_count(pin.provider, "gpio") == 2:
            yield Use(node, name, pin)


def _gpio_uses(node: Node) -> Iterator[Use]:
    if "gpio-hog" in node and node.parent:
        cells, count = cells_of(node, "gpios"), cell_count(node.parent, "gpio") or 2
        for at in range(0, len(cells), count):
            yield Use(node, "gpios", Pin(node.parent, tuple(cells[at:at + count])))
        return
    for name in node.properties:
        if "gpio" in name and (GPIO_PROPERTY.fullmatch(name) or GPIO_PREFIXED.fullmatch(name)):
            yield from (Use(node, name, pin) for pin in specifiers(node, name, "gpio"))
    if "interrupt-parent" in node or "interrupts-extended" in node:
        yield from _interrupts(node)


def gpio_uses(root: Node) -> Iterator[Use]:
    """List all uses, including those of disabled nodes. Skip __symbols__ and __overrides__."""
    return (use for node in root.walk() if not node.name.startswith("__")
            for use in _gpio_uses(node))


def gpio_users(pin: Pin) -> list[Use]:
    """Return the enabled nodes that request this line, hog it or use it as an interrupt."""
    line = line_of(pin)
    return [use for use in gpio_uses(pin.provider.root)
            if line_of(use.pin) == line and use.node.enabled]


def channel_of(pin: Pin) -> tuple[Node, int]:
    """Return the controller and the channel. A lone cell is the period, except on an EC."""
    has_channel = ((cell_count(pin.provider, "pwm") or 0) > 1 or
                   vendors.having(pin.provider, Trait.PWM_CHOOSES_PERIOD))
    return pin.provider, pin.cells[0] if has_channel and pin.cells else 0


def pwm_users(pin: Pin) -> list[Use]:
    """Return the enabled nodes that request this PWM channel."""
    return [Use(node, "pwms", other) for node in pin.provider.root.walk() if "pwms" in node
            for other in specifiers(node, "pwms", "pwm")
            if channel_of(other) == channel_of(pin) and node.enabled]
