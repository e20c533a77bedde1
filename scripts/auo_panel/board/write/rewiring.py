# SPDX-License-Identifier: GPL-2.0-only
"""Implements --pins without --on: changes the pins of the tree's panel, but not its video path."""

from dataclasses import replace
from typing import Optional

from ...common.errors import InputError
from .. import vendors
from ..checks.line_conflicts import backlight_users
from ..tree import names
from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node, Pin
from ..tree.specifiers import intended_groups
from ..wiring.board import Board, Role, read_board
from ..wiring.line_users import channel_of, line_of
from ..wiring.rails import gpio_of
from . import pins_option
from .connecting import PROPERTIES, connect
from .disable_option import needed_by, refuse_disabling
from .multiplexing import Multiplexing
from .pins_option import RAILS, Source

BACKLIGHT_PINS = {"VLED", "LED_EN", "PWM"}
# With these kinds of backlight, the panel driver can switch VLED and LED_EN.
PWM_BACKLIGHT_KINDS = ("pwms", "pwm-backlight", "dimmer")
PANEL_HAS_PWM = "The panel driver now controls the PWM itself."


def _is_same(one: Optional[Pin], other: Optional[Pin]) -> bool:
    return bool(one and other and line_of(one) == line_of(other))


def _refuse_incomplete_backlight(board: Board, roles: set[str]) -> None:
    backlight = board.backlight
    if not roles & BACKLIGHT_PINS:
        return
    if backlight.boost and backlight.device and "VLED" not in roles:
        raise InputError(f"VLED would still come from {backlight.boost}, a boost driver for bare "
                         "LEDs that would destroy the backlight. Add VLED to --pins",
                         "missing-pin")
    if "PWM" not in roles and (backlight.kind not in PWM_BACKLIGHT_KINDS or not backlight.pwm):
        raise InputError(pins_option.NEEDS_PWM, "missing-pin")


def _reuse_regulator(board: Board, role: str, source: Source) -> Source:
    """If the GPIO switches one of the old panel's rails, return that regulator as the source."""
    if role not in RAILS:
        return source
    for rail in (board.vdd, board.vled):
        switch = rail.switch
        if not switch or not switch.enabled or not _is_same(source.pin, gpio_of(switch)):
            continue
        if source.is_inverted == ("enable-active-high" in switch):
            name = names.shortest(switch)
            raise InputError(f"--pins has {role} active {'low' if source.is_inverted else 'high'}, "
                             f"but {switch} has the opposite polarity. If the tree is right, use "
                             f"{role}={name}; otherwise add --disable {name}", "bad-pin")
        return replace(source, pin=None, regulator=rail.chain[0])
    return source


def _drop_backlight(edits: Edits, board: Board) -> None:
    """Disable the external backlight, and move its supply, GPIO and pin groups to the panel."""
    node, backlight, device = board.node, board.backlight, board.backlight.device
    edits.delete(node, "backlight", why=PANEL_HAS_PWM)
    if not device or backlight_users(board):
        return
    if backlight.supply:
        edits.put(node, "backlight-supply", [backlight.supply])
    if backlight.boost:
        edits.note("boost-driver", f"{backlight.boost} is a boost driver for bare LED strings. "
                   "Make sure that its output is not on the panel's connector.", backlight.boost)
    elif backlight.enable:
        edits.put(node, "backlight-enable-gpios", pin_cells(backlight.enable))
    if intended_groups(device):
        edits.set_pin_groups(node, intended_groups(node) + intended_groups(device))
    edits.disable(device, PANEL_HAS_PWM)
    edits.apply()


def _release(edits: Edits, board: Board, sources: dict[str, Source]) -> None:
    """Delete the old properties of the pins that --pins specifies."""
    node, device, why = board.node, board.backlight.device, "This pin is now wired differently."
    if any(_is_same(board.enable, source.pin) for role, source in sources.items()
           if role != "PWM") or "LED_EN" in sources and board.enable_roles == [Role.LED_EN]:
        edits.delete(node, "enable-gpios", "enable-gpio", why=why)
    if "PWM" in sources:
        _drop_backlight(edits, board)
    elif device:
        if "VLED" in sources:
            edits.delete(device, "power-supply", why=why)
        if "LED_EN" in sources:
            edits.delete(device, "enable-gpios", "enable-gpio", why=why)
    for role in sources:
        edits.delete(node, PROPERTIES[role], PROPERTIES[role].removesuffix("s"), why=why)
    if "HPD" in sources:
        edits.delete(node, "no-hpd", why=why)
    edits.apply()


def _old_specifier(board: Board, role: str, pin: Pin) -> Optional[Pin]:
    """Return the old panel's specifier for the same PWM channel or GPIO, if it has one."""
    if role == "PWM":
        pwm = board.backlight.pwm
        return pwm.pin if pwm and channel_of(pwm.pin) == channel_of(pin) else None
    gpios = [board.enable, board.backlight.enable, board.node.gpio("hpd")]
    return next((old for old in gpios if _is_same(old, pin)), None)


def _unchanged_roles(edits: Edits, board: Board, sources: dict[str, Source]) -> set[str]:
    """Return the roles whose pin the old panel also used, which the vendor has multiplexed."""
    unchanged = set()
    for role, source in sources.items():
        old = _old_specifier(board, role, source.pin) if source.pin else None
        if not old:
            continue
        unchanged.add(role)
        flags = old.cells[2:] if role == "PWM" else old.cells[1:][-1:]
        if any(flag & 1 for flag in flags) != source.is_inverted:
            edits.note("polarity-changed", f"The tree had the opposite polarity for the {role} "
                       "pin. Check on the schematic whether the board inverts it. In --pins, ~ "
                       "means inverted.", role)
    return unchanged


def _note_side_effects(edits: Edits, before: Board, after: Board, unwanted: list[Node]) -> None:
    disabled, backlight = list(unwanted), before.backlight.device
    if backlight and not backlight.enabled and backlight not in disabled:
        disabled.append(backlight)
    if disabled:
        edits.note("nodes-disabled", f"The change disables {', '.join(map(str, disabled))}.")
    for rail in (before.vdd, before.vled):
        if not rail.always_on and rail.switch not in (after.vdd.switch, after.vled.switch,
                                                      *disabled):
            edits.note("rail-released", f"The panel no longer turns {rail.switch} on. If your "
                       "wiring needs that rail, specify it in --pins.", rail.switch)


def rewire(edits: Edits, board: Board, pins: dict[str, str], unwanted: list[Node]) -> Board:
    """Return the board with its new pins. The node still has the old panel's compatible."""
    node, sheet = board.node, board.sheet
    if unwanted:
        refuse_disabling(sorted(needed_by(node), key=str), unwanted)
    for other in unwanted:
        edits.disable(other, "This device conflicts with the new panel.")
    edits.apply()

    _refuse_incomplete_backlight(board, set(pins))
    sources = {role: _reuse_regulator(board, role, source)
               for role, source in pins_option.resolve(node, pins, sheet).items()}
    multiplexed = _unchanged_roles(edits, board, sources)
    _release(edits, board, sources)
    pins_option.refuse_used(node, pins, sources)
    connect(edits, node, sources)
    if "HPD" in sources:
        for vendor in vendors.ALL:
            vendor.set_hpd(edits, board.link.device or node, node, True)
    edits.apply()
    Multiplexing(edits, node, unwanted).sources(
        {role: source for role, source in sources.items() if role not in multiplexed})

    after = read_board(node, sheet, board.is_known_path)
    _note_side_effects(edits, board, after, unwanted)
    return after
