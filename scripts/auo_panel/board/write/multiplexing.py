# SPDX-License-Identifier: GPL-2.0-only
"""Gives the panel's pins the tree's pin groups, and says which the owner must still add."""

import re
from typing import Optional

from ...common.errors import InputError
from .. import vendors
from ..vendors.vendor import Pad, Trait
from ..tree import names
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.specifiers import groups_of
from ..wiring.pin_groups import claims_pads, functions, is_on_a_bus, pad_of
from .connecting import PROPERTIES
from .disable_option import or_disable
from .pins_option import RAILS, Source


class Multiplexing:
    """gone are the devices that made way for the panel."""

    def __init__(self, edits: Edits, panel: Node, gone: list[Node]):
        self.edits, self.panel = edits, panel
        self.freed = [group for node in gone for group in groups_of(node)]
        nodes = list(edits.root.walk())
        self.groups = {node: pads for node in nodes if (pads := functions(node))}
        self.users = {group: node for node in nodes if "pinctrl-0" in node and node.enabled
                      for group in groups_of(node)}
        self.labels = names.label_of(edits.root)

    def _name(self, group: Node) -> str:
        return self.labels.get(group, group.name)

    def _holders(self, pad: str) -> list[Node]:
        return [group for group in self.users if pad in self.groups.get(group, ())]

    def _is_free(self, group: Node) -> bool:
        return not any(map(self._holders, self.groups[group]))

    def _use(self, node: Node, group: Node, what: str) -> None:
        self.users[group] = node
        self.edits.put(node, "pinctrl-names", "default")
        self.edits.put(node, "pinctrl-0", [its for its, user in self.users.items() if user is node])
        self.edits.notes.append(f"{what} takes the tree's pin group {self._name(group)}.")

    def _to_do(self, text: str) -> None:
        self.edits.to_do.append(text)

    def _held(self, role: str, pad: Pad, group: Node, pwm: Optional[Node]) -> None:
        user, name = self.users[group], self._name(group)
        if self.groups[group][pad.name] in pad.as_gpio:
            return
        if user is not pwm and user not in group.lineage():
            raise InputError(f"--pins has {role} on {pad.name}: it is in use by {user} (pin group "
                             f"{name}). Choose another pin{or_disable(user, self.panel)}")
        self._to_do(f"{role}: {pad.name} is not a GPIO now, since the pin group {name} gives it to "
                    f"{'the PWM' if user is pwm else 'another function'}. Choose another line, or "
                    "move that function to another pad and add a group for the GPIO.")

    def _gpios(self, lines: dict[str, tuple[Pin, Node]], pwm: Optional[Node]) -> None:
        """lines has, for each role, the GPIO and the node that asks for it."""
        pads = {role: pad_of(pin) for role, (pin, _) in lines.items()}
        ours = {pad.name: pad for pad in pads.values() if pad}

        def suits(group: Node) -> bool:
            return all(function in ours[name].as_gpio if name in ours else group in self.freed
                       for name, function in self.groups[group].items()) and self._is_free(group)

        for role, (pin, node) in lines.items():
            pad = pads[role]
            if not pad:
                if not is_on_a_bus(pin.provider):
                    self._to_do(f"{role}: unless the pad of {pin} is a GPIO from reset, add a pin "
                                f"group that makes it one to pinctrl-0 of {node}.")
                continue
            holders = self._holders(pad.name)
            for group in holders:
                self._held(role, pad, group, pwm)
            free = [group for group, its in self.groups.items()
                    if pad.name in its and not claims_pads(group) and suits(group)]
            if free:
                self._use(node, min(free, key=lambda group: group not in self.freed), role)
            elif not holders and not pad.is_automatic:
                self._to_do(f"{role}: add a pin group that sets {pad.name} to function "
                            f"{pad.as_gpio[0]}, which is {pin}, to pinctrl-0 of {node}.")

    def _check_own(self, node: Node, what: str) -> None:
        for group in groups_of(node):
            self.edits.notes.append(f"{what} comes out through the pin group {self._name(group)}.")
            rivals = {pad: self.users[other] for pad in self.groups.get(group, ())
                      for other in self._holders(pad) if self.users[other] is not node}
            for pad, rival in list(rivals.items())[:1]:
                self._to_do(f"{what}: {rival} also claims {pad}. Give {node} another group in "
                            f"pinctrl-0{or_disable(rival, self.panel)}.")

    def _pwm(self, pin: Pin) -> None:
        chip, channel = pin.provider, pin.cells[0] if len(pin.cells) > 1 else 0
        label = self.labels.get(chip, "")
        by_channel = bool(vendors.having(chip, Trait.PWM_GROUP_BY_CHANNEL))
        number = str(channel) if by_channel else re.sub(r"\D", "", label) or "none"

        def is_its(group: Node) -> bool:
            words = " ".join([self._name(group), group.name, *group.strings("function")])
            return number in (re.findall(r"pwm[-_]?(\d+)", words) or
                              ["0"] * (by_channel and "pwm" in words))

        if groups_of(chip) and (not by_channel or any(map(is_its, groups_of(chip)))):
            self._check_own(chip, "The PWM")
            return
        free = [group for group in self.groups if is_its(group) and self._is_free(group)]
        if len(free) == 1:
            self._use(chip, free[0], "The PWM")
        elif not is_on_a_bus(chip) and not any(map(is_its, self.users)):
            self._to_do(f"PWM: add the pin group for output {channel} of {chip} to its pinctrl-0" +
                        (f"; the tree has {', '.join(map(self._name, free))}." if free else "."))

    def sources(self, sources: dict[str, Source]) -> None:
        """For pins that the panel's node names already"""
        pins = {role: source.pin for role, source in sources.items() if source.pin}
        pwm = pins.pop("PWM", None)
        if pwm:
            self._pwm(pwm)
        rails = {role: self.panel.follow(PROPERTIES[role]) for role in RAILS}
        self._gpios({role: (pin, rails.get(role) or self.panel) for role, pin in pins.items()},
                    pwm.provider if pwm else None)
        self.edits.apply()

    def video(self, transmitter: Node) -> None:
        pads = vendors.first(vendor.video_pads(transmitter) for vendor in vendors.ALL)
        if not pads:
            return
        free = [group for group in self.groups if pads.is_its(group) and self._is_free(group)]
        if any(map(pads.is_its, groups_of(transmitter))):
            self._check_own(transmitter, "LVDS")
        elif free:
            self._use(transmitter, free[0], "LVDS")
        else:
            self._to_do(f"LVDS: add {pads.group} as pinctrl-0 of {transmitter}.")
