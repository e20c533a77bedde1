# SPDX-License-Identifier: GPL-2.0-only
"""Follows a supply through the tree, to find its switch, its voltage and its other consumers."""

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
    """Return the regulator and its parents, up to the first one that is not a fixed regulator."""
    chain: list[Node] = []
    while regulator:
        if regulator in chain or len(chain) > MAX_CHAIN:
            raise InputError(f"{chain[0]}: vin-supply forms a loop, or a chain of more than "
                             f"{MAX_CHAIN} regulators", "regulator-loop")
        chain.append(regulator)
        regulator = regulator.follow("vin-supply") if is_fixed(regulator) else None
    return chain


def _consumers(regulator: Node) -> list[Node]:
    if not regulator.phandle:
        return []
    phandle = regulator.phandle.to_bytes(4, "big")

    def uses_it(node: Node) -> bool:
        # The first test is a fast filter for large trees.
        return phandle in node.properties.values() and any(
            name.endswith("-supply") and value == phandle
            for name, value in node.properties.items())

    return [node for node in regulator.root.walk() if uses_it(node) and node.enabled]


def _regulators_on_same_gpio(switch: Node) -> list[Node]:
    """Fixed regulators may share a GPIO, which is then active while any of them is on."""
    gpio = gpio_of(switch)
    if not gpio:
        return []
    return [node for node in switch.root.walk() for name in ("gpio", "gpios")
            if name in node and is_fixed(node) and node.enabled and
            line_of(gpio) in map(line_of, specifiers(node, name, "gpio"))]


def _is_in_use(node: Node) -> bool:
    """A fixed regulator keeps its parent on only while it is on itself."""
    return (not is_fixed(node) or "regulator-always-on" in node or "regulator-boot-on" in node or
            bool(_consumers(node)))


@dataclass(frozen=True)
class Rail:
    chain: tuple[Node, ...]  # from the panel's regulator up to the switch, if there is one
    switch: Optional[Node]  # the first regulator in the chain that can be turned off
    mv: Optional[tuple[int, int]]  # the minimum and the maximum in the tree
    other_consumers: tuple[Node, ...]  # the other consumers, which can keep the rail on
    feeds: tuple[Node, ...]  # the switch's parents, up to the one that specifies the voltage

    @property
    def kept_on_by(self) -> Optional[Node]:
        return next((node for node in self.chain + self.other_consumers
                     if "regulator-always-on" in node), None)

    @property
    def always_on(self) -> bool:
        return not self.switch or bool(self.kept_on_by)

    @property
    def shared(self) -> bool:
        return not self.always_on and bool(self.other_consumers)

    @property
    def kind(self) -> str:
        """The rail's value in the output of --wiring."""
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
        """The rise time that the switch specifies, or 0."""
        if not self.switch:
            return 0
        if ramp_us := self.switch.number("regulator-enable-ramp-delay"):
            return ramp_us
        return self.switch.number("startup-delay-us") if is_fixed(self.switch) else 0

    @property
    def off_on_us(self) -> int:
        return self.switch.number("off-on-delay-us") if self.switch and is_fixed(self.switch) else 0

    @property
    def volts(self) -> str:
        if not self.mv:
            return "of unspecified voltage"
        return " to ".join(f"{mv / 1000:g}" for mv in sorted(set(self.mv))) + " V"

    def is_within(self, allowed: Range) -> Optional[bool]:
        """Return None if the tree allows voltages both inside and outside the range."""
        if self.mv and all(map(allowed.allows, self.mv)):
            return True
        if self.mv and (self.mv[1] < allowed.minimum or self.is_above(allowed)):
            return False
        return None

    def is_above(self, allowed: Range) -> bool:
        return bool(self.mv and allowed.maximum and self.mv[0] > allowed.maximum)


def read_rail(regulator: Optional[Node], own: Iterable[Optional[Node]]) -> Rail:
    """own lists the consumers that belong to the panel, and so do not share the rail."""
    chain = _chain(regulator)
    switch = next((node for node in chain if not is_fixed(node) or gpio_of(node)), None)
    end = chain.index(switch) + 1 if switch else len(chain)
    mv, feeds = None, []
    for index, node in enumerate(chain):
        if node.number("regulator-max-microvolt"):
            mv = (node.number("regulator-min-microvolt") // 1000,
                  node.number("regulator-max-microvolt") // 1000)
            feeds = chain[end:index + 1]
            break
    chain = chain[:end]

    others = [node for link in chain for node in _consumers(link)]
    if switch:
        others += _regulators_on_same_gpio(switch)
    ours = {*chain, *own}
    neighbours = dict.fromkeys(node for node in others if node not in ours and _is_in_use(node))
    return Rail(tuple(chain), switch, mv, tuple(neighbours), tuple(feeds))
