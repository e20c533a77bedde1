# SPDX-License-Identifier: GPL-2.0-only
"""Reads --pins, and refuses a pin that the board lacks or uses already."""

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
BANK = 32
EXPANDERS = {r".*,[pt]cal?(6416|95[35]5|9539)": 16, r".*,[pt]cal?(6408|95[35]4|9538)": 8}
MAX_LINES = 1024
NEEDS_PWM = "--pins has VLED or LED_EN, which the driver switches only around a PWM; give PWM too"
VOLTS = re.compile(r"(?:(.*)@|^)([0-9]{1,2}(?:\.[0-9]{1,3})?) ?V", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """What drives one of the panel's pins. A rail with only a voltage is always on."""
    pin: Optional[Pin] = None
    regulator: Optional[Node] = None
    is_inverted: bool = False
    mv: Optional[int] = None


def split(texts: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for part in (part for text in texts for part in re.split(r",(?=\s*[\w-]+\s*=)", text)):
        role, _, value = (word.strip() for word in part.strip(" ,").partition("="))
        role = role.upper()
        if role not in ROLES or not value:
            raise InputError(f"--pins has {part!r}, allowed {', '.join(ROLES)}, each with = and "
                             "its pin")
        if role in found:
            raise InputError(f"--pins has {role} twice")
        found[role] = value
    return found


def _with(root: Node, name: str) -> list[Node]:
    return [node for node in root.walk() if name in node]


def _is_regulator(node: Node) -> bool:
    return (any(name.startswith("regulator-") for name in (*node.properties, *node.compatibles))
            or bool(node.parent and node.parent.name == "regulators" and not node.children))


def _banks(controller: Node) -> Optional[Banks]:
    return vendors.first(vendor.banks(controller) for vendor in vendors.ALL)


def _line_count(controller: Node) -> int:
    if vendors.having(controller, Trait.GPIO_BANK):
        return BANK
    return next((count for pattern, count in EXPANDERS.items() if controller.matches(pattern)),
                MAX_LINES)


def _number(controller: Node, text: str) -> int:
    """Also a name such as PH7 or RK_PB2"""
    count, banks = controller.number("ngpios") or _line_count(controller), _banks(controller)
    found = re.fullmatch(r"(?:(?:[A-Z]+_)?P([A-Z]))?([0-9]{1,4})", text.upper())
    if found and not found[1] and int(found[2]) < count:
        return int(found[2])
    if found and found[1] and banks and int(found[2]) < banks.size:
        number = (ord(found[1]) - ord(banks.first)) * banks.size + int(found[2])
        if 0 <= number < count:
            return number
    is_named = controller.number("#gpio-cells") == 3
    raise InputError(f"the line is {text!r}, allowed " +
                     ("a pin's name, such as PH7" if is_named else f"0 to {count - 1}"))


def _gpio_at(controller: Node, number: int, inverted: bool) -> Pin:
    count, banks = controller.number("#gpio-cells"), _banks(controller)
    if count == 3 and banks:
        return Pin(controller, (*divmod(number, banks.size), int(inverted)))
    if count != 2:
        raise InputError(f"{controller} has #gpio-cells = <{count}>, allowed 2")
    reserved = controller.cells("gpio-reserved-ranges")
    if any(0 <= number - first < size for first, size in zip(reserved[::2], reserved[1::2])):
        raise InputError(f"it is in the gpio-reserved-ranges of {controller}")
    return Pin(controller, (number, int(inverted)))


def _gpio(root: Node, text: str, inverted: bool) -> Optional[Pin]:
    controllers = _with(root, "gpio-controller")
    named = [(node, number) for node in controllers
             for number, name in enumerate(node.strings("gpio-line-names", keep_empty=True))
             if name and name == text]
    if len(named) > 1:
        raise InputError("several lines have that name; give one of " + ", ".join(
            f"{names.shortest(node)}:{number}" for node, number in named))
    if named:
        return _gpio_at(*named[0], inverted)
    name, colon, line = text.rpartition(":")
    if not colon:
        return None
    controller = names.find(root, name)
    if controller not in controllers or not controller:
        raise InputError(f"the GPIO controller is {name!r}, allowed " +
                         names.choices(name, controllers) + names.lacking(root, name))
    return _gpio_at(controller, _number(controller, line), inverted)


def _pwm(root: Node, text: str, inverted: bool, sheet: Datasheet) -> Pin:
    name, _, channel = text.partition(":")
    chip = names.find(root, name)
    if not chip or "#pwm-cells" not in chip:
        raise InputError(f"the PWM is {name!r}, allowed " +
                         names.choices(name, _with(root, "#pwm-cells")) + names.lacking(root, name))
    count, is_ec = chip.number("#pwm-cells"), vendors.having(chip, Trait.PWM_CHOOSES_PERIOD)
    last = 0 if count == 1 and not is_ec or vendors.having(chip, Trait.ONE_CHANNEL_PWM) else 255
    if not re.fullmatch("[0-9]{0,3}", channel) or int(channel or 0) > last:
        raise InputError(f"the channel is {channel!r}, allowed 0" + f" to {last}" * bool(last))
    if not 1 + 2 * inverted <= count <= 3:
        raise InputError(f"{chip} has #pwm-cells = <{count}>, allowed " +
                         ("3 for an inverted PWM" if inverted else "1 to 3"))
    cells = (int(channel or 0), PERIOD_NS if sheet.pwm_hz else INVERTER_PERIOD_NS, int(inverted))
    return Pin(chip, cells[1:2] if count == 1 and not is_ec else cells[:count])


def _source(root: Node, role: str, text: str, sheet: Datasheet) -> Source:
    inverted, text = "~" in text, text.replace("~", "", 1)
    if role == "PWM":
        return Source(_pwm(root, text, inverted, sheet), is_inverted=inverted)

    volts = VOLTS.fullmatch(text) if role in RAILS else None
    text, mv = (volts[1] or "", round(float(volts[2]) * 1000)) if volts else (text, None)
    regulators = [node for node in root.walk() if _is_regulator(node)] if role in RAILS else []
    node = names.find(root, text)
    pin = None if node in regulators else _gpio(root, text, inverted)
    if pin or mv and not text and not inverted:
        return Source(pin, is_inverted=inverted, mv=mv)

    matches = [its for its in regulators if its is node] or \
        [its for its in regulators if its.strings("regulator-name") == [text]]
    if len(matches) != 1:
        raise InputError("allowed CONTROLLER:LINE or a name from gpio-line-names" + (
            f", or a regulator: {names.choices(text, matches or regulators)}"
            if role in RAILS else "") + names.lacking(root, text))
    if inverted or mv:
        raise InputError("a regulator's own node states its polarity and its voltage")
    return Source(regulator=matches[0])


@contextlib.contextmanager
def _blaming(role: str, text: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"--pins has {role}={ascii(text)[1:-1]}: {error}") from error


def resolve(panel: Node, words: dict[str, str], sheet: Datasheet) -> dict[str, Source]:
    transmitter = read_link(panel).transmitter
    if "HPD" in words and sheet.link != "edp":
        raise InputError(f"--pins has HPD, but {sheet.model} has no such pin")
    if "HPD" in words and transmitter.needs_own_hpd:
        raise InputError(f"--pins has HPD, but the {transmitter.name} sends no video unless HPD is "
                         "on its own pin; wire it there, and leave it out")
    sources: dict[str, Source] = {}
    for role in filter(words.__contains__, ROLES):
        with _blaming(role, words[role]):
            source = _source(panel.root, role, words[role], sheet)
            for other, its in sources.items():
                if source.pin and its.pin and its.pin.line == source.pin.line and \
                        "PWM" not in (role, other):
                    raise InputError(f"it is in use as {other}")
        sources[role] = source
    return sources


def refuse_used(panel: Node, words: dict[str, str], sources: dict[str, Source]) -> None:
    for role, source in sources.items():
        users = (pwm_users if role == "PWM" else gpio_users)(source.pin) if source.pin else []
        if not users:
            continue
        user = users[0].node
        with _blaming(role, words[role]):
            raise InputError(f"it is in use by {', '.join(map(str, users))}. " + (
                f"If that is the panel's rail, give {role}={names.shortest(user)}"
                if role in RAILS and is_fixed(user) else
                f"Choose another pin{or_disable(user, panel)}"))
