# SPDX-License-Identifier: GPL-2.0-only
"""What could damage the panel, or the system."""

import re
from dataclasses import replace
from typing import Iterator

from ...common.datasheets import DATASHEETS
from ..tree.fdt import Node
from ..units import in_volts
from ..wiring.board import Board, Role
from ..wiring.rails import read_rail
from ...common.findings import Finding, Status
from .findings import Check, failed, note
from .backlight_limits import BOOST_FIX, inverter_supply, pwm_stops
from .link_limits import OTHER_BOARD
from .power_limits import no_video_without_vdd, voltage

PANELS_RAIL = re.compile("lcd|lvds|panel|edp", re.IGNORECASE)
LIGHTS_RAIL = re.compile(r"(?<![a-z])(bl|v?led)(?![a-z])|bkl|backl", re.IGNORECASE)


def hazard(summary: str, finding: Finding) -> Check:
    """summary is the clause that follows "Do not plug it in:"."""
    return Check(finding.id, summary, finding)


def _voltages(board: Board) -> Iterator[Check]:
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
        yield hazard(f"{name} has the wrong voltage", failed(f"{name.lower()}-out-of-range",
                     f"{name} is {rail.volts}, allowed {in_volts(allowed)}. {when}",
                     voltage(name, rail, allowed).fix, rail.chain[0]))


def _boost(board: Board) -> Iterator[Check]:
    chip, sheet = board.light.boost, board.sheet
    if chip:
        takes = (f"has an LED driver of its own, which takes {in_volts(sheet.vled_mv)}"
                 if sheet.vled_mv else "has a CCFL lamp, which needs an inverter")
        yield hazard("the board has a boost driver for bare LEDs", failed("led-boost-driver",
                     f"{chip} ({(chip.compatibles or [chip.name])[0]}) is a boost driver for bare "
                     "LED strings. It raises its output until their current flows, often to 40 V. "
                     f"{sheet.model} {takes}.", BOOST_FIX, chip))


def _inputs(board: Board) -> Iterator[Check]:
    role = board.enable_roles[0] if len(board.enable_roles) == 1 else Role.NOTHING
    video, pwm = no_video_without_vdd(board, role), pwm_stops(board)
    if video.status is Status.FAILED:
        yield hazard("video would reach an unpowered panel", failed("video-without-vdd",
                     f"Video reaches the panel while it has no power: {video.message}.", video.fix, board.link.device))
    if pwm.status is Status.FAILED and board.sheet.pwm_hz and (
            role is Role.LOAD_SWITCH or not board.vdd.always_on):
        yield hazard("the PWM would run into an unpowered panel", failed("pwm-without-vdd",
                     f"The PWM reaches the panel while it has no power: {pwm.message}.", pwm.fix, board.light.device))


def dangers(board: Board) -> list[Check]:
    found = [*_voltages(board), *_boost(board)]
    supply = inverter_supply(board)
    if supply.id == "inverter-supply-high" and supply.status is Status.FAILED:
        found.append(hazard("the inverter's supply voltage is too high",
                            replace(supply, message=f"{supply.message[0].upper()}{supply.message[1:]}.")))
    if board.link_differs:
        found.append(hazard("the link is of the wrong kind", failed("link-type-mismatch", "The board's link is not the panel's "
                            "kind, so its connector has power and signals on other pins.",
                            OTHER_BOARD, board.link.device)))
    found += _inputs(board)
    found += [hazard(trap.what, failed("vendor-node-unsafe", trap.reason,
                                       f'give {trap.node} status = "disabled"', trap.node))
              for trap in board.link.traps]
    if board.fallbacks:
        found.append(hazard("a stock driver may take the panel", failed("fallback-compatible",
                            f"compatible also names {board.fallbacks[0]}. A stock driver that "
                            "takes the node keeps none of the limits.",
                            f"name {board.sheet.compatible} alone")))
    return found


def stray_rails(root: Node) -> list[str]:
    return [finding.message for finding in overvoltage_rails(root)]


def overvoltage_rails(root: Node) -> list[Finding]:
    """For a tree without a panel: rails that are named for one, and would harm ours"""
    allowed, found = DATASHEETS[0].vdd_mv, []
    for node in root.walk():
        names = " ".join([node.name, *node.strings("regulator-name")])
        if ("regulator-max-microvolt" in node and PANELS_RAIL.search(names) and node.enabled and
                not LIGHTS_RAIL.search(names)):
            rail = read_rail(node, ())
            if rail.is_above(allowed):
                found.append(note("panel-rail-overvoltage", f"{node} is {rail.volts}{', and always on' * rail.always_on}. If it "
                             f"is the connector's VDD, do not plug the panel in: that allows "
                             f"{in_volts(allowed)}.", node))
    return found
