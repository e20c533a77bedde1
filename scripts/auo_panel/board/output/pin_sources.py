# SPDX-License-Identifier: GPL-2.0-only
"""Describes the source of each of the panel's pins."""

from typing import Iterator

from ..checks.assessment import Assessment
from ..wiring.board import Board, Role
from ..wiring.rails import Rail, gpio_of
from .clock_line import clock_line


def _rail(rail: Rail) -> str:
    if not rail.chain:
        return "not in the tree, so assumed to be always on"
    if rail.always_on or not rail.switch:
        held = f", kept on by {rail.kept_on_by}" if rail.kept_on_by in rail.other_consumers else ""
        return f"{rail.chain[0]}, {rail.volts}, always on{held}"
    through = f" in {rail.switch}" if len(rail.chain) > 1 else ""
    shared = f"; shared with {', '.join(map(str, rail.other_consumers))}" if rail.shared else ""
    return (f"{rail.chain[0]}, {rail.volts}, switched by "
            f"{gpio_of(rail.switch) or rail.switch.device}{through}{shared}")


def _video(board: Board) -> str:
    link = board.link
    if not link.device:
        return "no transmitter is linked to the panel"
    if link.transmitter.evidence:
        evidence = link.transmitter.evidence
    elif link.transmitter.vendor:
        evidence = f"{link.transmitter.vendor}'s downstream driver, which was not run"
    else:
        evidence = "its timing is not known"
    channels = ", two channels" if link.channels == 2 else ""
    return f"{link.device}, {link.transmitter.name} ({evidence}){channels}"


def _enable(board: Board) -> str:
    named = f', named "{board.enable_name}"' if board.enable_name else ""
    roles = board.enable_roles
    if len(roles) == 1:
        return f"{board.enable}{named}; assumed to be {roles[0].value}"
    return f"{board.enable}{named}; the tree does not show what it switches"


def _hpd(board: Board) -> str:
    if gpio := board.node.gpio("hpd"):
        return str(gpio)
    if board.link.aux_bus and "no-hpd" not in board.node:
        return "the AUX host"
    return "not connected to the driver"


def _edid(board: Board) -> str:
    if bus := board.node.follow("ddc-i2c-bus"):
        return str(bus)
    return "the AUX channel" if board.link.aux_bus else "not in the tree"


def _backlight(board: Board) -> Iterator[tuple[str, str]]:
    backlight, pwm, is_led = board.backlight, board.backlight.pwm, bool(board.sheet.pwm_hz)
    if backlight.device:
        yield "backlight", f"{backlight.device}, {(backlight.device.compatibles or ['unknown'])[0]}"
    yield "VLED", f"boosted by {backlight.boost}" if backlight.boost else _rail(board.vled)
    if pwm:
        yield "PWM", f"{pwm.pin.provider}, " + (
            "at the EC's own frequency" if pwm.period_ns is None else f"{pwm.hz:.0f} Hz")
    elif is_led:
        yield "PWM", "not in the tree"
    enable = backlight.enable or (board.enable if board.enable_roles == [Role.LED_EN] else None)
    yield "LED_EN", str(enable or "not in the tree")


def _pins(board: Board) -> Iterator[tuple[str, str]]:
    node = board.node
    yield "VDD", _rail(board.vdd)
    if board.enable:
        yield "enable", _enable(board)
    yield "video", _video(board)
    yield "clock", clock_line(board)
    if board.is_edp:
        yield "HPD", _hpd(board)
    yield "EDID", _edid(board)
    yield from _backlight(board)
    for name in ("overdrive", "selftest"):
        if node.gpio(name):
            yield name, str(node.gpio(name))


def pins(found: Assessment) -> Iterator[tuple[str, str]]:
    """Yield the label and the text of each row."""
    for label, text in _pins(found.board):
        others = [str(use) for line in found.lines if line.label == label
                  for use in line.others]
        if others:
            text += f"; the pin is also used by {', '.join(others)}"
        yield label, text
    if found.drivers.needed:
        yield "drivers", str(found.drivers)
