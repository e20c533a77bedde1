# SPDX-License-Identifier: GPL-2.0-only
"""A supply, followed through the tree to whatever switches it and whoever shares it."""

from dataclasses import dataclass
from typing import Iterable, Optional

from ...common.datasheets import Range
from ...common.errors import InputError
from ..tree.fdt import Node, Pin
from ..tree.specifiers import specifiers
from .line_users import line_of

MAX_CHAIN = 16


def is_fixed(regulator: Node) -> bool:
    return regulator.is_a("regulator-fixed")


def gpio_of(regulator: Node) -> Optional[Pin]:
    return regulator.pin("gpios", "gpio") if is_fixed(regulator) else None


def _chain(regulator: Optional[Node]) -> list[Node]:
    """A regulator, and those above it for as long as they are fixed ones"""
    chain: list[Node] = []
    while regulator:
        if regulator in chain or len(chain) > MAX_CHAIN:
            raise InputError(f"{chain[0]}: vin-supply leads in a circle, or through more than "
                             f"{MAX_CHAIN} regulators")
        chain.append(regulator)
        regulator = regulator.follow("vin-supply") if is_fixed(regulator) else None
    return chain


def _consumers(regulator: Node) -> list[Node]:
    phandle = regulator.phandle.to_bytes(4, "big")
    return [node for node in regulator.root.walk() if phandle in node.properties.values() and any(
        name.endswith("-supply") and value == phandle for name, value in node.properties.items()
    ) and node.enabled] if regulator.phandle else []


def _is_in_use(node: Node) -> bool:
    """A fixed regulator draws on its parent only while somebody wants it on."""
    return (not is_fixed(node) or "regulator-always-on" in node or "regulator-boot-on" in node or
            bool(_consumers(node)))


@dataclass(frozen=True)
class Rail:
    chain: tuple[Node, ...]  # from the named regulator up to its switch, if it has one
    switch: Optional[Node]
    mv: Optional[tuple[int, int]]  # the least and the greatest that the tree allows
    neighbours: tuple[Node, ...]
    feeds: tuple[Node, ...]  # above the switch, as far as the one that states the voltage

    @property
    def held_on_by(self) -> Optional[Node]:
        return next((node for node in self.chain + self.neighbours
                     if "regulator-always-on" in node), None)

    @property
    def always_on(self) -> bool:
        return not self.switch or bool(self.held_on_by)

    @property
    def shared(self) -> bool:
        return not self.always_on and bool(self.neighbours)

    @property
    def kind(self) -> str:
        if not self.chain:
            return "none"
        if self.always_on:
            return "always-on"
        if self.shared:
            return "shared"
        return "pass-through" if len(self.chain) > 1 else "switched"

    @property
    def boot_on(self) -> bool:
        return not self.always_on and any("regulator-boot-on" in node for node in self.chain)

    @property
    def rise_us(self) -> int:
        """0 where the switch states none"""
        if not self.switch:
            return 0
        return self.switch.number("regulator-enable-ramp-delay") or (
            self.switch.number("startup-delay-us") if is_fixed(self.switch) else 0)

    @property
    def off_on_us(self) -> int:
        return self.switch.number("off-on-delay-us") if self.switch and is_fixed(self.switch) else 0

    @property
    def volts(self) -> str:
        if not self.mv:
            return "of unstated voltage"
        return " to ".join(f"{mv / 1000:g}" for mv in sorted(set(self.mv))) + " V"

    def is_within(self, allowed: Range) -> Optional[bool]:
        """None where the tree leaves it open"""
        if self.mv and all(map(allowed.allows, self.mv)):
            return True
        if self.mv and (self.mv[1] < allowed.minimum or self.is_above(allowed)):
            return False
        return None

    def is_above(self, allowed: Range) -> bool:
        return bool(self.mv and allowed.maximum and self.mv[0] > allowed.maximum)


def read_rail(regulator: Optional[Node], own: Iterable[Optional[Node]]) -> Rail:
    """own lists the consumers that are part of the panel."""
    chain = _chain(regulator)
    stating = next((node for node in chain if node.number("regulator-max-microvolt")), None)
    mv = (stating.number("regulator-min-microvolt") // 1000,
          stating.number("regulator-max-microvolt") // 1000) if stating else None
    switch = next((node for node in chain if not is_fixed(node) or gpio_of(node)), None)
    end = chain.index(switch) + 1 if switch else len(chain)
    chain, feeds = chain[:end], chain[end:chain.index(stating) + 1 if stating else 0]

    others = [node for link in chain for node in _consumers(link)]
    gpio = gpio_of(switch) if switch else None
    if switch and gpio:
        # Fixed regulators may share one GPIO, which is then high while either is on.
        others += [node for node in switch.root.walk() for name in ("gpio", "gpios")
                   if name in node and is_fixed(node) and node.enabled and
                   line_of(gpio) in map(line_of, specifiers(node, name, "gpio"))]
    known = {*chain, *own}
    return Rail(tuple(chain), switch, mv, tuple(dict.fromkeys(
        node for node in others if node not in known and _is_in_use(node))), tuple(feeds))
