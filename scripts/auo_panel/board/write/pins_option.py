# SPDX-License-Identifier: GPL-2.0-only
"""Parses --pins, and rejects a pin that does not exist or is already in use."""

import contextlib
import re
from dataclasses import dataclass
from typing import Iterator, Optional

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..checks.backlight_limits import PERIOD_NS
from ..vendors.vendor import Banks, Trait
from ..tree import names
from ..tree.fdt import Node, Pin
from ..wiring.line_users import gpio_users, pwm_users
from ..wiring.link import read_link
from ..wiring.rails import is_fixed
from .disable_option import or_disable

ROLES = ("VDD", "VLED", "LED_EN", "PWM", "HPD")
RAILS = ROLES[:2]
INVERTER_PERIOD_NS = 5_000_000  # inferred: 200 Hz suits most inverters' burst dimming
LINES_PER_BANK = 32
EXPANDERS = {r".*,[pt]cal?(6416|95[35]5|9539)": 16, r".*,[pt]cal?(6408|95[35]4|9538)": 8}
MAX_LINES = 1024
MAX_ECHO = 200  # characters of a bad value that an error message repeats
NEEDS_PWM = "the driver switches VLED and LED_EN only if it also has a PWM. Add PWM to --pins"
EXPECTED_GPIO = "expected CONTROLLER:LINE or a name from gpio-line-names"
VOLTS = re.compile(r"(?:(.*)@|^)([0-9]{1,2}(?:\.[0-9]{1,3})?) ?V", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """What drives one of the panel's pins. A rail that has only a voltage is always on."""

    pin: Optional[Pin] = None
    regulator: Optional[Node] = None
    is_inverted: bool = False
    mv: Optional[int] = None


def split(texts: list[str]) -> dict[str, str]:
    """Return the text of each role's source, from the values of all --pins options."""
    found: dict[str, str] = {}
    for part in (part for text in texts for part in re.split(r",(?=\s*[\w-]+\s*=)", text)):
        role, _, value = (word.strip() for word in part.strip(" ,").partition("="))
        role = role.upper()
        if role not in ROLES or not value:
            raise InputError(f"--pins has {part!r}, expected PIN=SOURCE, where PIN is one of "
                             f"{', '.join(ROLES)}", "bad-pin")
        if role in found:
            raise InputError(f"--pins has {role} twice", "bad-pin")
        found[role] = value
    return found


def _alias_is_unambiguous(alias: str, node: Node) -> bool:
    """An alias's number may differ from the schematic's: on i.MX, the alias gpio1 is GPIO2."""
    if not alias[-1:].isdigit() or node.name.partition("@")[0] == alias:
        return True
    # Rockchip's GPIO driver uses the alias as the bank number, so the two always agree.
    return node.is_a("rockchip,gpio-bank") and bool(re.fullmatch(r"gpio\d+", alias))


def _controller(root: Node, name: str, kind: str, marker: str) -> Node:
    """Find a GPIO or PWM controller, which is a node with the property marker."""
    controllers = [node for node in root.walk() if marker in node]
    node = names.find(root, name)
    if node and node in controllers:
        return node

    aliased = names.aliased(root, name)
    if not node and aliased and aliased in controllers and aliased not in names.label_of(root):
        if _alias_is_unambiguous(name, aliased):
            return aliased
        raise InputError(
            f"the tree has no label {name}, only an alias for {aliased}. An alias may be numbered "
            f"differently from the schematic (on i.MX, the alias gpio0 is GPIO1). Look up the "
            f"{kind}'s address in the SoC manual, and use one of these paths: " +
            ", ".join(controller.path for controller in controllers), "ambiguous-alias")
    raise InputError(f"the {kind} is {name!r}, allowed " + names.choices(name, controllers) +
                     names.no_labels_hint(root, name), "bad-pin")


def _is_regulator(node: Node) -> bool:
    return (any(name.startswith("regulator-") for name in (*node.properties, *node.compatibles))
            or bool(node.parent and node.parent.name == "regulators" and not node.children))


def _banks(controller: Node) -> Optional[Banks]:
    return vendors.first(vendor.banks(controller) for vendor in vendors.ALL)


def _line_count(controller: Node) -> int:
    if vendors.having(controller, Trait.GPIO_BANK):
        return LINES_PER_BANK
    return next((count for pattern, count in EXPANDERS.items() if controller.matches(pattern)),
                MAX_LINES)


def _line_number(controller: Node, text: str) -> int:
    """Parse a number, or a pin name such as PH7 or RK_PB2."""
    count, banks = controller.number("ngpios") or _line_count(controller), _banks(controller)
    found = re.fullmatch(r"(?:(?:[A-Z]+_)?P([A-Z]))?([0-9]{1,4})", text.upper())
    if found and not found[1] and int(found[2]) < count:
        return int(found[2])
    if found and found[1] and banks and int(found[2]) < banks.size:
        number = (ord(found[1]) - ord(banks.first)) * banks.size + int(found[2])
        if 0 <= number < count:
            return number
    allowed = "a name such as PH7" if controller.number("#gpio-cells") == 3 else f"0 to {count - 1}"
    raise InputError(f"the line is {text[:MAX_ECHO]!r}, allowed {allowed}", "bad-pin")


def _gpio_at(controller: Node, number: int, inverted: bool) -> Pin:
    count, banks = controller.number("#gpio-cells"), _banks(controller)
    if count == 3 and banks:
        return Pin(controller, (*divmod(number, banks.size), int(inverted)))
    if count != 2:
        raise InputError(f"{controller} has #gpio-cells = <{count}>, allowed 2", "bad-pin")
    reserved = controller.cells("gpio-reserved-ranges")
    if any(0 <= number - first < size for first, size in zip(reserved[::2], reserved[1::2])):
        raise InputError(f"the line is in the gpio-reserved-ranges of {controller}", "bad-pin")
    return Pin(controller, (number, int(inverted)))


def _gpio(root: Node, text: str, inverted: bool) -> Optional[Pin]:
    named = [(node, number) for node in root.walk() if "gpio-controller" in node
             for number, name in enumerate(node.strings("gpio-line-names", keep_empty=True))
             if name and name == text]
    if len(named) > 1:
        raise InputError("several lines have that name; use one of " + ", ".join(
            f"{names.shortest(node)}:{number}" for node, number in named), "bad-pin")
    if named:
        return _gpio_at(*named[0], inverted)
    name, colon, line = text.rpartition(":")
    if not colon:
        return None
    controller = _controller(root, name, "GPIO controller", "gpio-controller")
    return _gpio_at(controller, _line_number(controller, line), inverted)


def _pwm(root: Node, text: str, inverted: bool, sheet: Datasheet) -> Pin:
    name, _, channel = text.partition(":")
    chip = _controller(root, name, "PWM", "#pwm-cells")
    count = chip.number("#pwm-cells")
    # A single cell is the period, except on a PWM that chooses its own period.
    has_only_period = count == 1 and not vendors.having(chip, Trait.PWM_CHOOSES_PERIOD)
    last = 0 if has_only_period or vendors.having(chip, Trait.ONE_CHANNEL_PWM) else 255
    if not re.fullmatch("[0-9]{0,3}", channel) or int(channel or 0) > last:
        allowed = f"0 to {last}" if last else "0"
        raise InputError(f"the channel is {channel[:MAX_ECHO]!r}, allowed {allowed}", "bad-pin")
    if count not in ((3,) if inverted else (1, 2, 3)):
        allowed = "3 for an inverted PWM" if inverted else "1 to 3"
        raise InputError(f"{chip} has #pwm-cells = <{count}>, allowed {allowed}", "bad-pin")

    period = PERIOD_NS if sheet.pwm_hz else INVERTER_PERIOD_NS
    if has_only_period:
        return Pin(chip, (period,))
    return Pin(chip, (int(channel or 0), period, int(inverted))[:count])


def _rail(root: Node, text: str, inverted: bool) -> Source:
    """Parse GPIO[@VOLTS], VOLTS, or the name of a regulator."""
    mv = None
    if volts := VOLTS.fullmatch(text):
        text, mv = volts[1] or "", round(float(volts[2]) * 1000)
    if mv and not text and not inverted:
        return Source(mv=mv)

    regulators = [node for node in root.walk() if _is_regulator(node)]
    node = names.find(root, text)
    if node and node in regulators:
        matches = [node]
    elif pin := _gpio(root, text, inverted):
        return Source(pin, is_inverted=inverted, mv=mv)
    else:
        matches = [other for other in regulators if other.strings("regulator-name") == [text]]
    if len(matches) != 1:
        raise InputError(f"{EXPECTED_GPIO}, or a regulator: " +
                         names.choices(text, matches or regulators) +
                         names.no_labels_hint(root, text), "bad-pin")
    if inverted or mv:
        raise InputError("a regulator takes its polarity and voltage from its own node, so omit "
                         "~ and @", "bad-pin")
    return Source(regulator=matches[0])


def _source(root: Node, role: str, text: str, sheet: Datasheet) -> Source:
    inverted, text = "~" in text, text.replace("~", "", 1)
    if role in RAILS:
        return _rail(root, text, inverted)
    pin = _pwm(root, text, inverted, sheet) if role == "PWM" else _gpio(root, text, inverted)
    if not pin:
        raise InputError(EXPECTED_GPIO + names.no_labels_hint(root, text), "bad-pin")
    return Source(pin, is_inverted=inverted)


@contextlib.contextmanager
def _errors_about(role: str, text: str) -> Iterator[None]:
    """Prefix an error with the part of --pins that caused it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"--pins has {role}={ascii(text[:MAX_ECHO])[1:-1]}: {error}",
                         error.identifier) from error


def resolve(panel: Node, words: dict[str, str], sheet: Datasheet) -> dict[str, Source]:
    """Look up the result of split() in the tree."""
    transmitter = read_link(panel).transmitter
    if "HPD" in words and sheet.link != "edp":
        raise InputError(f"--pins has HPD, but {sheet.model} has no such pin", "bad-pin")
    if "HPD" in words and transmitter.needs_own_hpd:
        raise InputError(f"--pins has HPD, but the {transmitter.name} sends no video unless HPD is "
                         "on its own pin. Wire HPD there, and omit it from --pins", "bad-pin")
    sources: dict[str, Source] = {}
    gpio_roles: dict[object, str] = {}
    for role in (role for role in ROLES if role in words):
        with _errors_about(role, words[role]):
            source = sources[role] = _source(panel.root, role, words[role], sheet)
            if source.pin and role != "PWM":
                first = gpio_roles.setdefault(source.pin.line, role)
                if first != role:
                    raise InputError(f"the same GPIO is already used for {first}", "pin-in-use")
    return sources


def refuse_used(panel: Node, words: dict[str, str], sources: dict[str, Source]) -> None:
    """Raise InputError if another enabled device uses one of the pins."""
    for role, source in sources.items():
        if not source.pin:
            continue
        users = pwm_users(source.pin) if role == "PWM" else gpio_users(source.pin)
        if not users:
            continue
        user = users[0].node
        if role in RAILS and is_fixed(user):
            advice = f"If that is the panel's rail, use {role}={names.shortest(user)}"
        else:
            advice = f"Choose another pin{or_disable(user, panel)}"
        with _errors_about(role, words[role]):
            raise InputError(f"the pin is in use by {', '.join(map(str, users))}. {advice}",
                             "pin-in-use")
