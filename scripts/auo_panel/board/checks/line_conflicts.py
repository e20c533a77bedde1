# SPDX-License-Identifier: GPL-2.0-only
"""Checks each GPIO and PWM that the panel depends on: its specifier, and its other consumers."""

from dataclasses import dataclass
from typing import Iterator, Optional

from ...common.findings import Finding
from .. import vendors
from ..tree.fdt import Node
from ..vendors.vendor import Place
from ..wiring.board import Board, Role
from ..wiring.line_users import Use, gpio_uses, line_of, pwm_users
from ..wiring.rails import is_fixed
from .findings import (BACKLIGHT, BACKLIGHT_ORDER, INPUTS, LED_EN_ORDER, POWER, VIDEO, VLED_ORDER,
                       failed, unverified)

DDC_PROPERTIES = ("ddc-i2c-bus", "ddc", *vendors.properties(Place.DDC_POINTER))
EDID_ADDRESS = b"\0\0\0\x50"
PIN_SHARED = "pin-shared"
LED_EN_RULES = BACKLIGHT_ORDER | LED_EN_ORDER
# Another device that drives one of these lines is certain to violate the sequence.
SEQUENCED_LINES = ("VDD", "enable", "LED_EN", "PWM")


@dataclass(frozen=True)
class Line:
    label: str  # its name in the printed list of pins
    use: Use
    affected_rules: frozenset[str]
    others: tuple[Use, ...]  # its other consumers
    is_internal: bool  # every other consumer is part of this panel's wiring

    @property
    def conflicts(self) -> list[Use]:
        """Fixed regulators can share a GPIO, and the HPD input can also be an interrupt."""
        return [other for other in self.others
                if not (is_fixed(self.use.node) and is_fixed(other.node)) and
                not (self.label == "HPD" and other.name.startswith("interrupts"))]

    @property
    def specifier_error(self) -> Optional[str]:
        """Why the kernel cannot parse the specifier, or None if it can."""
        use, provider = self.use, self.use.pin.provider
        count_name = "#pwm-cells" if use.name == "pwms" else "#gpio-cells"
        if count_name not in provider:
            return f"{use.name} refers to {provider}, which has no {count_name}"
        if len(use.pin.cells) < provider.number(count_name):
            return (f"{use.name} has {len(use.pin.cells)} cells after the phandle, but "
                    f"{count_name} is {provider.number(count_name)}")
        return None

    @property
    def extra_cells(self) -> list[int]:
        return self.use.node.cells(self.use.name)[1 + len(self.use.pin.cells):]

    @property
    def description(self) -> str:
        pin = self.use.pin
        return f"the PWM of {pin.provider}" if self.use.name == "pwms" else str(pin)


def _candidates(board: Board) -> Iterator[tuple[str, Optional[Node], str, frozenset[str]]]:
    """For each line that may exist, yield its label, node, singular property name and rules."""
    panel, backlight = board.node, board.backlight
    if board.sheet.pwm_hz:
        enable_rules, pwm_rules = LED_EN_RULES | INPUTS, BACKLIGHT
    else:
        # An inverter's pins are not inputs of the panel.
        enable_rules = pwm_rules = BACKLIGHT_ORDER

    for label, switch, rules in (("VDD", board.vdd.switch, POWER),
                                 ("VLED", board.vled.switch, VLED_ORDER)):
        if switch and is_fixed(switch):
            yield label, switch, "gpio", rules
    if not board.enable_is_taken_twice:
        yield "enable", panel, "enable-gpio", POWER
    yield "LED_EN", panel, "backlight-enable-gpio", enable_rules
    yield "LED_EN", backlight.device, "gpio" if backlight.is_gpio else "enable-gpio", enable_rules
    if backlight.pwm:
        yield "PWM", backlight.pwm.owner, "pwm", pwm_rules
    for led in backlight.leds:
        yield "PWM", led, "pwm", pwm_rules
        yield "LED_EN", led, "gpio", enable_rules
    yield "HPD", panel, "hpd-gpio", frozenset({"VDD_TO_HPD"})
    for name in ("overdrive", "selftest"):
        yield name, panel, f"{name}-gpio", INPUTS
    for name in ("enable", "reset", "powerdown"):
        yield "video", board.link.device, f"{name}-gpio", VIDEO - {"link", "clock"}


def lines_of(board: Board) -> list[Line]:
    all_gpios, lines = list(gpio_uses(board.node.root)), []
    own = {board.node, board.backlight.device, board.link.device,
           *board.vdd.chain, *board.vled.chain}
    for label, node, singular, rules in _candidates(board):
        name = f"{singular}s" if node and f"{singular}s" in node else singular
        pin = node.pin(name) if node else None
        if not node or not pin:
            continue
        if singular == "pwm":
            users = pwm_users(pin)
        else:
            line = line_of(pin)
            users = [use for use in all_gpios if line_of(use.pin) == line and use.node.enabled]
        others = [use for use in users if (use.node, use.name) != (node, name)]
        # That conflict is reported as enable-gpio-used-twice.
        if board.enable_is_taken_twice:
            others = [use for use in others if (use.node, use.pin) != (board.node, board.enable)]
        lines.append(Line(label, Use(node, name, pin), rules, tuple(others),
                          all(use.node in own for use in others)))
    return lines


def _listed(uses: list[Use]) -> str:
    return " and ".join(map(str, uses))


def _specifier_fix(use: Use) -> str:
    return f"give {use} the number of cells that {use.pin.provider} requires"


def _conflict_fix(line: Line) -> str:
    return f"use {line.description} for only one of them, and give the other a pin of its own"


def line_finding(line: Line, rule: str, role: Role) -> Optional[Finding]:
    """Return the effect of this line's faults on one rule, if they have any."""
    use, rules = line.use, line.affected_rules
    is_certain = not line.is_internal and line.label in SEQUENCED_LINES
    if line.label == "enable" and role is Role.LED_EN:
        rules = LED_EN_RULES
    elif line.label == "enable" and role is Role.NOTHING:
        rules, is_certain = INPUTS, False
    if rule not in rules:
        return None

    if line.conflicts:
        report = failed if is_certain else unverified
        return report(PIN_SHARED, f"{use} shares {line.description} with {_listed(line.conflicts)}",
                      _conflict_fix(line), line.conflicts[0].node)
    if line.specifier_error or any(line.extra_cells):
        error = line.specifier_error or (f"the kernel ignores the last {len(line.extra_cells)} "
                                         f"of the cells in {use.name}")
        return unverified("specifier-cells", f"{use.node}: {error}", _specifier_fix(use), use.node,
                          property=use.name)
    return None


def line_probe_errors(board: Board, lines: list[Line]) -> Iterator[Finding]:
    """Yield the faults that stop the panel or one of its suppliers from probing."""
    reported: set[Use] = set()
    for line in lines:
        use = line.use
        # panel_probe_errors() reports the panel's own pwms, in the driver's words.
        if line.specifier_error and (use.node, use.name) != (board.node, "pwms"):
            yield failed("specifier-cells", f"{use.node} cannot probe: {line.specifier_error}.",
                         _specifier_fix(use), use.node, property=use.name)
        if line.conflicts and not is_fixed(use.node) and use not in reported:
            reported.update(line.conflicts)
            yield failed("pin-conflict", f"Both {use} and {_listed(line.conflicts)} request "
                         f"{line.description}, and the kernel gives it to only one.",
                         _conflict_fix(line), line.conflicts[0].node)


def _other_consumers(target: Optional[Node], names: tuple[str, ...], panel: Node) -> list[Node]:
    if not target:
        return []
    return [node for node in target.root.walk() if node is not panel and
            any(name in node and node.points_to(name, target) for name in names) and node.enabled]


def backlight_users(board: Board) -> list[Node]:
    """Return the other displays that use the panel's backlight."""
    return _other_consumers(board.backlight.device, ("backlight",), board.node)


def ddc_users(board: Board) -> list[Node]:
    """Return the other displays on the DDC bus, and any chip at the EDID's address."""
    bus = board.node.follow("ddc-i2c-bus")
    if not bus:
        return []
    transmitter = board.link.source.lineage() if board.link.source else []
    displays = [node for node in _other_consumers(bus, DDC_PROPERTIES, board.node)
                if node not in transmitter]
    return displays + [chip for chip in bus.children.values()
                       if chip.properties.get("reg") == EDID_ADDRESS and chip.enabled]
