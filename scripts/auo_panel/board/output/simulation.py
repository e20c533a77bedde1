# SPDX-License-Identifier: GPL-2.0-only
"""A board in the words of sim_parse_wiring(), for the simulated board to be built alike."""

import sys
from typing import Optional

from ...common.datasheets import Range
from ...common.errors import InputError
from ..vendors.vendor import Trait
from ..wiring.board import Board, Role
from ..wiring.i2c import STANDARD_HZ
from ..wiring.rails import Rail

Words = dict[str, object]


def _nearest_mv(rail: Rail, allowed: Optional[Range]) -> int:
    """A regulator that can be set is taken to be set as near to the range as it goes."""
    minimum, maximum = rail.mv or (0, 0)
    return min(max(minimum, allowed.minimum), maximum) if allowed else 0


def _supply(board: Board) -> Words:
    vdd, role = board.vdd, board.enable_roles[0]
    words: Words = {"vdd": vdd.kind, "vdd-mv": _nearest_mv(vdd, board.sheet.vdd_mv),
                    "load-switch": role is Role.LOAD_SWITCH,
                    "enable-is-led-en": role is Role.LED_EN}
    if not vdd.always_on:
        words.update({"startup-us": vdd.rise_us, "off-on-us": vdd.off_on_us,
                      "boot-on": vdd.boot_on})
    return words


def _light(board: Board) -> Words:
    light, pwm = board.light, board.light.pwm
    if light.kind in ("inverter", "none", "other") or not pwm:
        return {"light": "inverter" if light.is_inverter and board.sheet.inverter else "none"}

    vled = "switched" if board.vled.kind == "pass-through" else board.vled.kind
    words: Words = {
        "light": light.kind, "vled": "on-vdd" if board.vled_on_vdd else vled,
        "vled-mv": _nearest_mv(board.vled, board.sheet.vled_mv),
        "led-en": str(int(bool(light.enable))),
        "pwm": "rcar" if light.dimmer_having(Trait.PWM_REFUSES_ZERO) else pwm.kind,
        "period-ns": pwm.period_ns}
    if light.is_stock_pwm:
        words.update({"least-ppm": light.least_ppm,
                      "on-delay-ms": light.delay_ms("post-pwm-on-delay-ms"),
                      "off-delay-ms": light.delay_ms("pwm-off-delay-ms")})
    return words


def _link(board: Board) -> Words:
    link, node = board.link, board.node
    words: Words = {"ddc": "always-on" if "ddc-i2c-bus" in node or link.aux_bus else "none",
                    "after-transmitter": board.after_transmitter}
    if board.is_edp:
        words["hpd"] = "gpio" if node.gpio("hpd") else "none" if "no-hpd" in node else "host"
        words["aux-bus"] = str(int(link.aux_bus))
    else:
        words["channels"] = 2 if 1 in link.ports or (
            board.channels_needed == link.channels == 2 and not link.transmitter.model) else 1
    # The simulated LDB would split the link for a panel that needs it, whatever this tree does.
    if link.transmitter.model and link.channels >= board.channels_needed:
        words.update({"bridge": link.transmitter.model, "bridge-delay-us": link.delay_us,
                      "i2c-khz": link.bus and max(1, int((link.bus.hz or STANDARD_HZ) // 1000))})
    return words


def wiring_text(board: Board) -> str:
    """Leaves out what is 0 or not known, which keeps the simulated board's default."""
    words: Words = {"panel": board.sheet.compatible[4:], **_supply(board), **_light(board),
                    **_link(board)}
    return "+".join(f"{key}={1 if value is True else value}" for key, value in words.items()
                    if value)


def print_wirings(boards: list[Board]) -> None:
    for board in boards:
        if board.link_differs:
            raise InputError(f"the link at {board.node} is not of {board.sheet.model}'s kind, so "
                             "there is nothing to simulate")
        for what, unknown in (("transmitter", not board.link.transmitter.model),
                              ("backlight", board.light.kind == "other")):
            if unknown:
                print(f"The simulated board has no model of the {what} of {board.node}, so the "
                      "result says nothing of it.", file=sys.stderr)
        print(wiring_text(board))
