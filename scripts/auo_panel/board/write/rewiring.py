# SPDX-License-Identifier: GPL-2.0-only
"""Gives the panel that a tree has the pins of --pins. Its video and its other pins stay."""

from dataclasses import replace
from typing import Optional

from ...common.errors import InputError
from .. import vendors
from ..checks.line_conflicts import backlight_users
from ..tree import names
from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node, Pin
from ..tree.specifiers import groups_of
from ..wiring.board import Board, Role, read_board
from ..wiring.line_users import channel_of, line_of
from ..wiring.rails import gpio_of
from . import pins_option
from .connecting import PROPERTIES, connect
from .disable_option import needed_by
from .multiplexing import Multiplexing
from .pins_option import RAILS, Source

LIGHT = ("VLED", "LED_EN", "PWM")
DIMMERS = ("pwms", "pwm-backlight", "dimmer")  # the kinds of light that leave its pins to us


def _is_same(one: Optional[Pin], other: Optional[Pin]) -> bool:
    return bool(one and other and line_of(one) == line_of(other))


def _refuse_half_a_light(board: Board, roles: set[str]) -> None:
    light = board.light
    if not roles & set(LIGHT):
        return
    if light.boost and light.device and "VLED" not in roles:
        raise InputError(f"--pins leaves VLED to {light.boost}, a boost driver for bare LEDs that "
                         "would destroy the panel's light; give VLED too")
    if "PWM" not in roles and (light.kind not in DIMMERS or not light.pwm):
        raise InputError(pins_option.NEEDS_PWM)


def _as_vendors_rail(board: Board, role: str, source: Source) -> Source:
    """A GPIO that switches one of the old panel's rails stands for that rail."""
    for rail in (board.vdd, board.vled) if role in RAILS else ():
        switch = rail.switch
        if not switch or not switch.enabled or not _is_same(source.pin, gpio_of(switch)):
            continue
        if source.is_inverted == ("enable-active-high" in switch):
            name = names.shortest(switch)
            raise InputError(f"--pins has {role} active {'low' if source.is_inverted else 'high'}, "
                             f"but {switch} has that line the other way. Give {role}={name} if the "
                             f"tree is right, or else add --disable {name}")
        return replace(source, pin=None, regulator=rail.chain[0])
    return source


def _drop_backlight(edits: Edits, board: Board) -> None:
    """The panel dims itself, so it takes over the pins that the backlight's node had."""
    node, light, device = board.node, board.light, board.light.device
    edits.delete(node, "backlight", why="The panel dims itself.")
    if not device or backlight_users(board):
        return
    if light.supply:
        edits.put(node, "backlight-supply", [light.supply])
    if light.boost:
        edits.notes.append(f"{light.boost} is a boost driver for bare LED strings. Make sure that "
                           "its output is not on the panel's connector.")
    elif light.enable:
        edits.put(node, "backlight-enable-gpios", pin_cells(light.enable))
    if groups_of(device):
        edits.put(node, "pinctrl-names", "default")
        edits.put(node, "pinctrl-0", [*dict.fromkeys(groups_of(node) + groups_of(device))])
    edits.disable(device, "The panel dims itself.")
    edits.apply()


def _release(edits: Edits, board: Board, sources: dict[str, Source]) -> None:
    """Takes from the tree what it had for the pins that are named."""
    node, device, why = board.node, board.light.device, "This pin is wired anew."
    if any(_is_same(board.enable, source.pin) for role, source in sources.items()
           if role != "PWM") or "LED_EN" in sources and board.enable_roles == [Role.LED_EN]:
        edits.delete(node, "enable-gpios", "enable-gpio", why=why)
    if "PWM" in sources:
        _drop_backlight(edits, board)
    elif device:
        edits.delete(device, *["power-supply"] * ("VLED" in sources),
                     *["enable-gpios", "enable-gpio"] * ("LED_EN" in sources), why=why)
    for role in sources:
        edits.delete(node, PROPERTIES[role], PROPERTIES[role].removesuffix("s"), why=why)
    if "HPD" in sources:
        edits.delete(node, "no-hpd", why=why)
    edits.apply()


def _compare(edits: Edits, board: Board, sources: dict[str, Source]) -> set[str]:
    """Returns the roles whose pin the old panel used too. The maker has multiplexed those."""
    pwm, known = board.light.pwm, set()
    gpios = [board.enable, board.light.enable, board.node.gpio("hpd")]
    for role, source in sources.items():
        if role == "PWM":
            olds = [pwm.pin] if pwm and source.pin and channel_of(pwm.pin) == channel_of(
                source.pin) else []
        else:
            olds = [pin for pin in gpios if pin and _is_same(pin, source.pin)]
        for old in olds[:1]:
            known.add(role)
            flags = old.cells[2:] if role == "PWM" else old.cells[1:][-1:]
            if any(flag & 1 for flag in flags) != source.is_inverted:
                edits.notes.append(f"The tree had the pin of {role} with the other polarity. Check "
                                   "on the schematic whether the board inverts it; ~ says so.")
    return known


def rewire(edits: Edits, board: Board, pins: dict[str, str], unwanted: list[Node]) -> Board:
    """Returns the board with its new pins. Its node still names the old panel."""
    node, sheet = board.node, board.sheet
    for other in unwanted:
        if other in needed_by(node):
            raise InputError(f"--disable is {names.shortest(other)}, which the panel needs")
        edits.disable(other, "It makes way for the panel.")
    edits.apply()

    _refuse_half_a_light(board, set(pins))
    sources = {role: _as_vendors_rail(board, role, source)
               for role, source in pins_option.resolve(node, pins, sheet).items()}
    multiplexed = _compare(edits, board, sources)
    _release(edits, board, sources)
    pins_option.refuse_used(node, pins, sources)
    connect(edits, node, sources)
    for vendor in vendors.ALL if "HPD" in sources else ():
        vendor.set_hpd(edits, board.link.device or node, node, True)
    edits.apply()
    Multiplexing(edits, node, unwanted).sources(
        {role: source for role, source in sources.items() if role not in multiplexed})

    after = read_board(node, sheet, board.is_vendors_path)
    gone = [*unwanted, *filter(lambda device: device and not device.enabled, [board.light.device])]
    if gone:
        edits.notes.append(f"It disables {', '.join(map(str, dict.fromkeys(gone)))}.")
    for rail in (board.vdd, board.vled):
        if not rail.always_on and rail.switch not in (after.vdd.switch, after.vled.switch, *gone):
            edits.notes.append(f"The panel no longer switches {rail.switch} on. If your wiring "
                               "draws on that rail, name it in --pins.")
    return after
