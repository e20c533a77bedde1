# SPDX-License-Identifier: GPL-2.0-only
"""Each GPIO and PWM that the panel needs: whether it is well described, and who else wants it."""

from dataclasses import dataclass
from typing import Iterator, Optional

from .. import vendors
from ..vendors.vendor import Place
from ..tree.fdt import Node
from ..wiring.board import Board, Role
from ..wiring.line_users import Use, gpio_uses, line_of, pwm_users
from ..wiring.rails import is_fixed
from ...common.findings import Finding
from .findings import (BACKLIGHT, INPUTS, LED_EN_ORDER, LIGHT_ORDER, POWER, VIDEO, VLED_ORDER, passed,
                       failed, unverified)

DDC_PROPERTIES = ("ddc-i2c-bus", "ddc", *vendors.properties(Place.DDC_POINTER))
EDID_ADDRESS = b"\0\0\0\x50"
SHARED = "pin-shared"
LED_EN = LIGHT_ORDER | LED_EN_ORDER


@dataclass(frozen=True)
class Line:
    label: str  # as the answer's list of pins has it
    use: Use
    touches: frozenset[str]  # the rules that depend on it
    others: tuple[Use, ...]
    is_own: bool  # every other user is a part of this panel's wiring

    @property
    def rivals(self) -> list[Use]:
        """Fixed regulators may share a GPIO, and their rails are judged together. An input may
        also be an interrupt."""
        return [other for other in self.others
                if not (is_fixed(self.use.node) and is_fixed(other.node)) and
                not (self.label == "HPD" and other.name.startswith("interrupts"))]

    @property
    def miscount(self) -> Optional[str]:
        """Why the kernel cannot read the specifier"""
        use, name = self.use, "#pwm-cells" if self.use.name == "pwms" else "#gpio-cells"
        if name not in use.pin.provider:
            return f"{use.name} names {use.pin.provider}, which has no {name}"
        wanted = use.pin.provider.number(name)
        if len(use.pin.cells) < wanted:
            return (f"{use.name} has {len(use.pin.cells)} cells after the phandle, but {name} is "
                    f"{wanted}")
        return None

    @property
    def surplus(self) -> list[int]:
        return self.use.node.cells(self.use.name)[1 + len(self.use.pin.cells):]


def _places(board: Board) -> Iterator[tuple[str, Optional[Node], str, frozenset[str]]]:
    """Each pin's label, node, property without a plural, and rules"""
    node, light, is_led = board.node, board.light, bool(board.sheet.pwm_hz)
    enable, rail = ("LED_EN", "VLED") if is_led else ("lamp on", "inverter")
    for label, switch, touches in (("VDD", board.vdd.switch, POWER),
                                   (rail, board.vled.switch, VLED_ORDER)):
        yield label, switch if switch and is_fixed(switch) else None, "gpio", touches
    if not board.enable_is_taken_twice:
        yield "enable", node, "enable-gpio", POWER
    # An inverter's pins are no inputs of the panel.
    enabled, dimmed = (LED_EN | INPUTS, BACKLIGHT) if is_led else (LIGHT_ORDER, LIGHT_ORDER)
    yield enable, node, "backlight-enable-gpio", enabled
    yield enable, light.device, "gpio" if light.is_gpio else "enable-gpio", enabled
    yield "PWM", light.pwm.owner if light.pwm else None, "pwm", dimmed
    for led in light.leds:
        yield "PWM", led, "pwm", dimmed
        yield enable, led, "gpio", enabled
    yield "HPD", node, "hpd-gpio", frozenset({"VDD_TO_HPD"})
    for name in ("overdrive", "selftest"):
        yield name, node, f"{name}-gpio", INPUTS
    for name in ("enable", "reset", "powerdown"):
        yield "video", board.link.device, f"{name}-gpio", VIDEO - {"link", "clock"}


def lines_of(board: Board) -> list[Line]:
    everyones, found = list(gpio_uses(board.node.root)), []
    own = {board.node, board.light.device, board.link.device, *board.vdd.chain, *board.vled.chain}
    for label, node, stem, touches in _places(board):
        name = f"{stem}s" if node and f"{stem}s" in node else stem
        pin = node.pin(name) if node else None
        if not node or not pin:
            continue
        line = line_of(pin)
        users = pwm_users(pin) if stem == "pwm" else [
            use for use in everyones if line_of(use.pin) == line and use.node.enabled]
        others = tuple(use for use in users if (use.node, use.name) != (node, name) and not (
            board.enable_is_taken_twice and use.node is board.node and use.pin == board.enable))
        found.append(Line(label, Use(node, name, pin), touches, others,
                          all(use.node in own for use in others)))
    return found


def _named(uses: list[Use]) -> str:
    return " and ".join(map(str, uses))


def _thing(line: Line) -> str:
    return f"the PWM of {line.use.pin.provider}" if line.use.name == "pwms" else str(line.use.pin)


def line_finding(line: Line, rule: str, role: Role) -> Finding:
    """What a line's faults make of one limit"""
    use, touches = line.use, line.touches
    if line.label == "enable" and role is not Role.LOAD_SWITCH:
        touches = LED_EN if role is Role.LED_EN else INPUTS
    if rule not in touches:
        return passed()
    if line.rivals:
        # With the others, the limit hangs on what the rival does with the line.
        is_sure = not line.is_own and line.label in ("VDD", "enable", "LED_EN", "lamp on", "PWM") \
            and not (line.label == "enable" and role is Role.NOTHING)
        return (failed if is_sure else unverified)(
            SHARED, f"{use} shares {_thing(line)} with {_named(line.rivals)}",
            f"leave {_thing(line)} to one of them, and wire the other to a pin of its own if it "
            "needs one", line.rivals[0].node)
    if line.miscount or any(line.surplus):
        return unverified("specifier-cells", f"{use.node}: " + (
            line.miscount or f"the kernel ignores the last {len(line.surplus)} of the cells of "
            f"{use.name}"), f"give {use} the cells that {use.pin.provider} takes", use.node)
    return passed()


def line_refusals(board: Board, lines: list[Line]) -> Iterator[Finding]:
    """What keeps the panel or one of its suppliers from probing"""
    told: set[Use] = set()
    for line in lines:
        node = line.use.node
        if line.miscount and (node, line.use.name) != (board.node, "pwms"):
            what = "backlight" if node is board.light.device else "panel" if node is board.node \
                else "transmitter" if node is board.link.device else "regulator"
            yield failed("specifier-cells", f"The {what} {node} cannot probe: {line.miscount}.",
                         subject=node, property=line.use.name)
        if line.rivals and not is_fixed(node) and line.use not in told:
            told.update(line.rivals)
            yield failed("pin-conflict", f"Both {line.use} and {_named(line.rivals)} ask for {_thing(line)}, and the "
                   "kernel gives it to only one.", subject=line.rivals[0].node)


def _pointing_to(target: Optional[Node], names: tuple[str, ...], but: Node) -> list[Node]:
    return [node for node in target.root.walk() if node is not but and
            any(name in node and node.points_to(name, target) for name in names) and
            node.enabled] if target else []


def backlight_users(board: Board) -> list[Node]:
    return _pointing_to(board.light.device, ("backlight",), board.node)


def ddc_users(board: Board) -> list[Node]:
    """The other displays on the bus, and any chip at the EDID's address"""
    bus = board.node.follow("ddc-i2c-bus")
    path = board.link.source.lineage() if board.link.source else []
    return [node for node in _pointing_to(bus, DDC_PROPERTIES, board.node) if node not in path] + [
        chip for chip in (bus.children.values() if bus else ())
        if chip.properties.get("reg") == EDID_ADDRESS and chip.enabled]
