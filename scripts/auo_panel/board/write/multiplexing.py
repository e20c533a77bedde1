# SPDX-License-Identifier: GPL-2.0-only
"""Assigns the tree's pin groups to the panel's pins, and lists those that the user must add."""

import re
from typing import Optional

from ...common.errors import InputError
from ...common.findings import Finding, Status
from .. import vendors
from ..tree import names
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from ..tree.specifiers import intended_groups
from ..vendors.vendor import Pad, Trait
from ..wiring.pin_groups import claims_pads, functions, is_on_a_bus, pad_of
from .connecting import PROPERTIES
from .disable_option import or_disable
from .pins_option import RAILS, Source


def _how_to_add(node: Node) -> str:
    if "default" in node.strings("pinctrl-names"):
        return f"Add it to the default pinctrl state of {node}."
    return f'Put it in pinctrl-0 of {node}, and add pinctrl-names = "default".'


class Multiplexing:
    def __init__(self, edits: Edits, panel: Node, disabled: list[Node]):
        """disabled lists the devices that the panel replaces. Their groups can be reused."""
        self.edits, self.panel = edits, panel
        self.freed = [group for node in disabled for group in intended_groups(node)]
        nodes = list(edits.root.walk())
        self.groups = {node: pads for node in nodes if (pads := functions(node))}
        self.users = {group: node for node in nodes if "pinctrl-0" in node and node.enabled
                      for group in intended_groups(node)}
        self.labels = names.label_of(edits.root)

    def _name(self, group: Node) -> str:
        return self.labels.get(group, group.name)

    def _used_groups_with(self, pad: str) -> list[Node]:
        return [group for group in self.users if pad in self.groups.get(group, ())]

    def _is_free(self, group: Node) -> bool:
        return not any(map(self._used_groups_with, self.groups[group]))

    def _use(self, node: Node, group: Node, signal: str) -> None:
        self.users[group] = node
        self.edits.set_pin_groups(node, [used for used, user in self.users.items() if user is node])
        self._note_group(signal, group)

    def _note_group(self, signal: str, group: Node) -> None:
        self.edits.note("pin-group-used", f"{signal} uses the pin group {self._name(group)}.",
                        signal)

    def _to_do(self, problem: str, signal: str, node: Node, text: str) -> None:
        self.edits.to_do.append(Finding("pinmux-to-do", Status.NOTE, f"{signal}: {text}",
                                        subject=node.path,
                                        values={"signal": signal, "problem": problem}))

    def _check_used_pad(self, role: str, pad: Pad, group: Node, pwm: Optional[Node]) -> None:
        """Check a pad that is needed as a GPIO, but is in a group that some device uses."""
        user, name = self.users[group], self._name(group)
        if self.groups[group][pad.name] in pad.as_gpio:
            return
        if user is not pwm and user not in group.lineage():
            raise InputError(f"--pins has {role} on {pad.name}, which is in use by {user} (pin "
                             f"group {name}). Choose another pin{or_disable(user, self.panel)}",
                             "pin-in-use")
        function = "the PWM" if user is pwm else "another function"
        self._to_do("pad-conflict", role, user,
                    f"{pad.name} is not a GPIO, because the pin group {name} assigns it to "
                    f"{function}. Choose another line, or move that function to another pad and "
                    "add a group for the GPIO.")

    def _gpios(self, lines: dict[str, tuple[Pin, Node]], pwm: Optional[Node]) -> None:
        """lines maps each role to its GPIO and to the node that requests that GPIO."""
        pads = {role: pad_of(pin) for role, (pin, _) in lines.items()}
        ours = {pad.name: pad for pad in pads.values() if pad}

        def is_usable(group: Node) -> bool:
            """A group may include unrelated pads only if it belonged to a replaced device."""
            return not claims_pads(group) and self._is_free(group) and all(
                function in ours[name].as_gpio if name in ours else group in self.freed
                for name, function in self.groups[group].items())

        for role, (pin, node) in lines.items():
            pad = pads[role]
            if not pad:
                if not is_on_a_bus(pin.provider):
                    self._to_do("missing-group", role, node,
                                f"{pin} needs a pin group, unless its pad is a GPIO after reset. "
                                f"{_how_to_add(node)}")
                continue
            used = self._used_groups_with(pad.name)
            for group in used:
                self._check_used_pad(role, pad, group, pwm)
            free = [group for group, group_pads in self.groups.items()
                    if pad.name in group_pads and is_usable(group)]
            if free:
                freed = [group for group in free if group in self.freed]
                self._use(node, (freed or free)[0], role)
            elif not used and not pad.is_automatic:
                self._to_do("missing-group", role, node,
                            f"create a pin group that sets {pad.name} to function "
                            f"{pad.as_gpio[0]}, which is {pin}. {_how_to_add(node)} If you give "
                            "the group with --overlay, this command assigns it for you.")

    def _check_own_groups(self, node: Node, signal: str) -> None:
        for group in intended_groups(node):
            self._note_group(signal, group)
            conflicts = {pad: self.users[other] for pad in self.groups.get(group, ())
                         for other in self._used_groups_with(pad) if self.users[other] is not node}
            if conflicts:
                pad, user = next(iter(conflicts.items()))
                self._to_do("pad-conflict", signal, node,
                            f"{user} also uses {pad}. Put another group in pinctrl-0 of "
                            f"{node}{or_disable(user, self.panel)}.")

    def _pwm(self, pin: Pin) -> None:
        chip, channel = pin.provider, pin.cells[0] if len(pin.cells) > 1 else 0
        by_channel = bool(vendors.having(chip, Trait.PWM_GROUP_BY_CHANNEL))
        number = str(channel) if by_channel else re.sub(r"\D", "", self.labels.get(chip, ""))

        def is_named_after_pwm(group: Node) -> bool:
            words = " ".join([self._name(group), group.name, *group.strings("function")])
            numbers = re.findall(r"pwm[-_]?(\d+)", words)
            if not numbers and by_channel and "pwm" in words:
                numbers = ["0"]
            return number in numbers

        own = intended_groups(chip)
        if own and (not by_channel or any(map(is_named_after_pwm, own))):
            self._check_own_groups(chip, "PWM")
            return
        free = [group for group in self.groups
                if is_named_after_pwm(group) and self._is_free(group)]
        if len(free) == 1:
            self._use(chip, free[0], "PWM")
        elif not is_on_a_bus(chip) and not any(map(is_named_after_pwm, self.users)):
            text = f"output {channel} of {chip} needs a pin group. {_how_to_add(chip)}"
            if free:
                text += f" The tree has {', '.join(map(self._name, free))}."
            self._to_do("missing-group", "PWM", chip, text)

    def sources(self, sources: dict[str, Source]) -> None:
        """Multiplex the pins of --pins. Call this after they are written to the panel node."""
        pins = {role: source.pin for role, source in sources.items() if source.pin}
        pwm = pins.pop("PWM", None)
        if pwm:
            self._pwm(pwm)
        rails = {role: self.panel.follow(PROPERTIES[role]) for role in RAILS}
        self._gpios({role: (pin, rails.get(role) or self.panel) for role, pin in pins.items()},
                    pwm.provider if pwm else None)
        self.edits.apply()

    def video(self, transmitter: Node) -> None:
        """Multiplex the LVDS pads, on the SoCs that need it."""
        pads = vendors.first(vendor.video_pads(transmitter) for vendor in vendors.ALL)
        if not pads:
            return
        free = [group for group in self.groups if pads.is_for_video(group) and self._is_free(group)]
        if any(map(pads.is_for_video, intended_groups(transmitter))):
            self._check_own_groups(transmitter, "LVDS")
        elif free:
            self._use(transmitter, free[0], "LVDS")
        else:
            self._to_do("missing-group", "LVDS", transmitter,
                        f"create {pads.group}. {_how_to_add(transmitter)}")
