# SPDX-License-Identifier: GPL-2.0-only
"""What could damage the panel, or the system."""

import re
from typing import Iterator, NamedTuple

from ...common.datasheets import DATASHEETS
from ..tree.fdt import Node
from ..units import in_volts
from ..wiring.board import Board, Role
from ..wiring.rails import read_rail
from ...common.findings import Status
from .backlight_limits import BOOST_FIX, pwm_stops
from .link_limits import OTHER_BOARD
from .power_limits import no_video_without_vdd, voltage

PANELS_RAIL = re.compile("lcd|lvds|panel|edp", re.IGNORECASE)
LIGHTS_RAIL = re.compile(r"(?<![a-z])(bl|v?led)(?![a-z])|bkl|backl", re.IGNORECASE)


class Danger(NamedTuple):
    what: str  # in a clause, to lead the answer with
    reason: str  # in whole sentences
    fix: str

    def __str__(self) -> str:
        return f"{self.reason} Cure: {self.fix}."


def _voltages(board: Board) -> Iterator[Danger]:
    for name, rail, allowed, checked in (
            ("VDD", board.vdd, board.sheet.vdd_mv, True),
            ("VLED", board.vled, board.sheet.vled_mv, "backlight-supply" in board.node)):
        # Too little VLED only leaves it dark; too little VDD puts the inputs above their supply.
        if not allowed or rail.is_within(allowed) is not False or (
                name == "VLED" and not rail.is_above(allowed)):
            continue
        if rail.always_on or rail.boot_on or rail.shared:
            when = "The rail comes on before any driver can refuse it."
        elif checked:
            when = "This driver refuses it, but a bootloader or another driver would not."
        else:
            when = f"{board.light.device} switches it on without a check."
        yield Danger(f"{name} has the wrong voltage",
                     f"{name} is {rail.volts}, allowed {in_volts(allowed)}. {when}",
                     voltage(name, rail, allowed).fix)


def _boost(board: Board) -> Iterator[Danger]:
    chip, sheet = board.light.boost, board.sheet
    if chip:
        takes = (f"has an LED driver of its own, which takes {in_volts(sheet.vled_mv)}"
                 if sheet.vled_mv else "has a CCFL lamp, which needs an inverter")
        yield Danger("the board has a boost driver for bare LEDs",
                     f"{chip} ({(chip.compatibles or [chip.name])[0]}) is a boost driver for bare "
                     "LED strings. It raises its output until their current flows, often to 40 V. "
                     f"{sheet.model} {takes}.", BOOST_FIX)


def _inputs(board: Board) -> Iterator[Danger]:
    role = board.enable_roles[0] if len(board.enable_roles) == 1 else Role.NOTHING
    video, pwm = no_video_without_vdd(board, role), pwm_stops(board)
    if video.status is Status.FAILED:
        yield Danger("video would reach an unpowered panel",
                     f"Video reaches the panel while it has no power: {video.message}.", video.fix)
    if pwm.status is Status.FAILED and board.sheet.pwm_hz and (
            role is Role.LOAD_SWITCH or not board.vdd.always_on):
        yield Danger("the PWM would run into an unpowered panel",
                     f"The PWM reaches the panel while it has no power: {pwm.message}.", pwm.fix)


def dangers(board: Board) -> list[Danger]:
    found = [*_voltages(board), *_boost(board)]
    if board.link_differs:
        found.append(Danger("the link is of the wrong kind", "The board's link is not the panel's "
                            "kind, so its connector has power and signals on other pins.",
                            OTHER_BOARD))
    found += _inputs(board)
    found += [Danger(trap.what, trap.reason, f'give {trap.node} status = "disabled"')
              for trap in board.link.traps]
    if board.fallbacks:
        found.append(Danger("a stock driver may take the panel",
                            f"compatible also names {board.fallbacks[0]}. A stock driver that "
                            "takes the node keeps none of the limits.",
                            f"name {board.sheet.compatible} alone"))
    return found


def stray_rails(root: Node) -> list[str]:
    """For a tree without a panel: rails that are named for one, and would harm ours"""
    allowed, found = DATASHEETS[0].vdd_mv, []
    for node in root.walk():
        names = " ".join([node.name, *node.strings("regulator-name")])
        if ("regulator-max-microvolt" in node and PANELS_RAIL.search(names) and node.enabled and
                not LIGHTS_RAIL.search(names)):
            rail = read_rail(node, ())
            if rail.is_above(allowed):
                found.append(f"{node} is {rail.volts}{', and always on' * rail.always_on}. If it "
                             f"is the connector's VDD, do not plug the panel in: that allows "
                             f"{in_volts(allowed)}.")
    return found
