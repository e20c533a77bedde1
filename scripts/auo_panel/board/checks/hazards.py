# SPDX-License-Identifier: GPL-2.0-only
"""Faults that could damage the panel or the system."""

import re
from dataclasses import replace
from typing import Iterator, Optional

from ...common.datasheets import DATASHEETS, Range
from ...common.findings import Finding, Status
from ..tree.fdt import Node
from ..units import in_volts
from ..wiring.board import Board, Role
from ..wiring.rails import Rail, read_rail
from .backlight_limits import BOOST_FIX, inverter_supply, pwm_stops
from .findings import Check, failed, note
from .link_limits import USE_ANOTHER_TRANSMITTER
from .power_limits import no_video_without_vdd, vdd_can_be_off, voltage

PANEL_RAIL = re.compile("lcd|lvds|panel|edp", re.IGNORECASE)
BACKLIGHT_RAIL = re.compile(r"(?<![a-z])(bl|v?led)(?![a-z])|bkl|backl", re.IGNORECASE)


def _hazard(summary: str, finding: Finding) -> Check:
    """summary is the clause that follows "Do not plug it in:"."""
    return Check(finding.id, summary, finding)


def _wrong_voltage(name: str, rail: Rail, allowed: Range, switched_by: Optional[Node]) -> Check:
    """switched_by is the device that enables the rail, unless that is the panel."""
    if rail.always_on or rail.boot_on or rail.shared:
        consequence = "The rail is on before any driver can check it."
    elif switched_by:
        consequence = f"{switched_by} turns it on without a check."
    else:
        consequence = "This driver refuses to turn it on, but a bootloader or another driver may."
    message = f"{name} is {rail.volts}, allowed {in_volts(allowed)}. {consequence}"
    return _hazard(f"{name} has the wrong voltage",
                   replace(voltage(name, rail, allowed), message=message))


def _voltages(board: Board) -> Iterator[Check]:
    sheet = board.sheet
    # A low VDD is a hazard too, because the inputs would then be above their supply.
    if board.vdd.is_within(sheet.vdd_mv) is False:
        yield _wrong_voltage("VDD", board.vdd, sheet.vdd_mv, None)
    if sheet.vled_mv and board.vled.is_above(sheet.vled_mv):
        switched_by = None if "backlight-supply" in board.node else board.backlight.device
        yield _wrong_voltage("VLED", board.vled, sheet.vled_mv, switched_by)
    supply = inverter_supply(board)
    if supply.id == "inverter-supply-high" and supply.status is Status.FAILED:
        yield _hazard("the inverter's supply voltage is too high",
                      replace(supply, message=f"Overvoltage: {supply.message}."))


def _boost_driver(board: Board) -> Iterator[Check]:
    chip, sheet = board.backlight.boost, board.sheet
    if not chip:
        return
    if sheet.vled_mv:
        panel = f"{sheet.model} has its own LED driver, which needs {in_volts(sheet.vled_mv)}."
    else:
        panel = f"{sheet.model} has a CCFL lamp, which needs an inverter."
    compatible = (chip.compatibles or [chip.name])[0]
    yield _hazard("the board has a boost driver for bare LEDs", failed(
        "led-boost-driver", f"{chip} ({compatible}) is a boost driver for bare LED strings. It "
        f"raises its output until the LED current flows, often to 40 V. {panel}", BOOST_FIX, chip))


def _link_type(board: Board) -> Iterator[Check]:
    if not board.link_differs:
        return
    sent, needed = ("LVDS", "eDP") if board.is_edp else ("eDP", "LVDS")
    yield _hazard("the board's link is of the wrong type", failed(
        "link-type-mismatch", f"The board sends {sent} and the panel needs {needed}, so the "
        "connector has power and signals on other pins.", USE_ANOTHER_TRANSMITTER,
        board.link.device))


def _inputs_without_vdd(board: Board) -> Iterator[Check]:
    role = board.enable_roles[0] if len(board.enable_roles) == 1 else Role.NOTHING
    video, pwm = no_video_without_vdd(board, role), pwm_stops(board)
    if video.status is Status.FAILED:
        yield _hazard("video would reach the unpowered panel", failed(
            "video-without-vdd", f"Video reaches the panel while VDD is off: {video.message}.",
            video.fix, video.subject))
    if pwm.status is Status.FAILED and board.sheet.pwm_hz and vdd_can_be_off(board, role):
        yield _hazard("the PWM would drive the unpowered panel", failed(
            "pwm-without-vdd", f"The PWM drives the panel while VDD is off: {pwm.message}.",
            pwm.fix, pwm.subject))


def _other_drivers(board: Board) -> Iterator[Check]:
    for trap in board.link.unsafe_nodes:
        yield _hazard(trap.what, failed("vendor-node-unsafe", trap.reason,
                                        f'set status = "disabled" in {trap.node}', trap.node))
    if board.fallbacks:
        yield _hazard("an in-tree driver may bind to the panel", failed(
            "fallback-compatible", f"compatible also lists {board.fallbacks[0]}. An in-tree driver "
            "that binds to it does not follow this panel's power sequence.",
            f"list only {board.sheet.compatible} in compatible"))


def find_hazards(board: Board) -> list[Check]:
    return [*_voltages(board), *_boost_driver(board), *_link_type(board),
            *_inputs_without_vdd(board), *_other_drivers(board)]


def overvoltage_rails(root: Node) -> list[Finding]:
    """For a tree without a panel, find regulators that are named like VDD and exceed its range."""
    allowed, found = DATASHEETS[0].vdd_mv, []
    for node in root.walk():
        names = " ".join([node.name, *node.strings("regulator-name")])
        if "regulator-max-microvolt" not in node or not node.enabled:
            continue
        if not PANEL_RAIL.search(names) or BACKLIGHT_RAIL.search(names):
            continue
        rail = read_rail(node, ())
        if rail.is_above(allowed):
            state = f"{rail.volts}, and always on" if rail.always_on else rail.volts
            found.append(note("panel-rail-overvoltage",
                              f"{node} is {state}. If it supplies the connector's VDD, do not plug "
                              f"the panel in: VDD must be {in_volts(allowed)}.", node))
    return found
