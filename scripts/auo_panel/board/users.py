# SPDX-License-Identifier: GPL-2.0-only
"""Finds everything in a tree that uses a GPIO line or a PWM channel."""

import re
from dataclasses import dataclass
from typing import Iterator, Optional

from .fdt import Node, Pin

GPIO_PROPERTY = re.compile(r"(?!(.*,)?nr-gpios$)(.*[-,_])?gpios?")
# Older and vendors' bindings also have names such as gpio-reset.
GPIO_PREFIXED = re.compile(r"(.*,)?gpio[-_](?!ranges|map|reserved|line|bank)[\w-]+")
MAX_CONNECTORS = 8


@dataclass(frozen=True)
class Use:
    node: Node
    name: str  # of the property
    pin: Pin

    def __str__(self) -> str:
        return f"{self.node} ({'gpio-hog' if 'gpio-hog' in self.node else self.name})"


def cells_of(node: Node, name: str) -> list[int]:
    """Never fails, for other devices' mistakes are none of ours."""
    return [] if len(node.properties.get(name, b"")) % 4 else node.cells(name)


def _count(provider: Node, kind: str) -> Optional[int]:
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
            count = _count(provider, kind) if provider else None
            if not provider or count is None:
                return
            yield Pin(provider, tuple(cells[at:at + count]))
            at += count


def _mapped(pin: Pin) -> Optional[Pin]:
    """The line to which a connector's gpio-map leads"""
    table, width = cells_of(pin.provider, "gpio-map"), len(pin.cells)
    mask = cells_of(pin.provider, "gpio-map-mask") or [~0] * width
    while len(table) > width:
        provider = pin.provider.root.by_phandle.get(table[width])
        if not provider:
            break
        end = width + 1 + (_count(provider, "gpio") or 0)
        if all(not (ours ^ its) & bits for ours, its, bits in zip(pin.cells, table, mask)):
            return Pin(provider, tuple(table[width + 1:end]))
        del table[:end]
    return None


def line_of(pin: Pin) -> tuple[Node, tuple[int, ...]]:
    """The controller and the line, behind any connectors"""
    for _ in range(MAX_CONNECTORS if "gpio-map" in pin.provider else 0):
        pin = _mapped(pin) or pin
    return pin.line


def _interrupts(node: Node) -> Iterator[Use]:
    """Only with two cells is an interrupt's number sure to be the line's."""
    pins = [("interrupts-extended", pin)
            for pin in specifiers(node, "interrupts-extended", "interrupt")]
    cells = cells_of(node, "interrupts")
    for parent in map(node.root.by_phandle.get, cells_of(node, "interrupt-parent")):
        pins += [("interrupts", Pin(parent, pair))
                 for pair in zip(cells[::2], cells[1::2]) if parent]
    for name, pin in pins:
        if _count(pin.provider, "interrupt") == _count(pin.provider, "gpio") == 2:
            yield Use(node, name, pin)


def _gpio_uses(node: Node) -> Iterator[Use]:
    if "gpio-hog" in node and node.parent:
        cells, count = cells_of(node, "gpios"), _count(node.parent, "gpio") or 2
        for at in range(0, len(cells), count):
            yield Use(node, "gpios", Pin(node.parent, tuple(cells[at:at + count])))
        return
    for name in node.properties:
        if "gpio" in name and (GPIO_PROPERTY.fullmatch(name) or GPIO_PREFIXED.fullmatch(name)):
            yield from (Use(node, name, pin) for pin in specifiers(node, name, "gpio"))
    if "interrupt-parent" in node or "interrupts-extended" in node:
        yield from _interrupts(node)


def gpio_uses(root: Node) -> Iterator[Use]:
    """Those of disabled nodes too, but not the look-alikes in __symbols__ and __overrides__"""
    return (use for node in root.walk() if not node.name.startswith("__")
            for use in _gpio_uses(node))


def gpio_users(pin: Pin) -> list[Use]:
    """Every enabled node that names this line, hogs it or takes it as an interrupt"""
    line = line_of(pin)
    return [use for use in gpio_uses(pin.provider.root)
            if line_of(use.pin) == line and use.node.enabled]


def _channel(pin: Pin) -> tuple[Node, int]:
    """With one cell, a chip has one output and the cell is the period; but not the EC."""
    numbered = (_count(pin.provider, "pwm") or 0) > 1 or pin.provider.is_a(
        "google,cros-ec-pwm", "google,cros-ec-pwm-type")
    return pin.provider, pin.cells[0] if numbered and pin.cells else 0


def pwm_users(pin: Pin) -> list[Use]:
    """Every enabled node that names this channel"""
    return [Use(node, "pwms", its) for node in pin.provider.root.walk() if "pwms" in node
            for its in specifiers(node, "pwms", "pwm")
            if _channel(its) == _channel(pin) and node.enabled]
