# SPDX-License-Identifier: GPL-2.0-only
"""The output of --wiring: a board described in the syntax of the simulator's sim_parse_wiring()."""

import sys
from typing import Optional

from ...common.datasheets import Range
from ...common.errors import InputError
from ..vendors.chips import Trait
from ..wiring.board import Board, Role
from ..wiring.i2c import STANDARD_HZ
from ..wiring.rails import Rail

# Values that are 0, False or None are not printed, so the simulator uses its default.
Settings = dict[str, object]


def _explicit(flag: bool) -> str:
    """For a setting whose default is 1, so that 0 must be printed."""
    return "1" if flag else "0"


def _nearest_mv(rail: Rail, allowed: Optional[Range]) -> int:
    """Assume that an adjustable regulator is set as near to the allowed range as possible."""
    if not rail.mv or not allowed:
        return 0
    minimum, maximum = rail.mv
    return min(max(minimum, allowed.minimum), maximum)


def _supply(board: Board) -> Settings:
    vdd, role = board.vdd, board.enable_roles[0]
    settings: Settings = {"vdd": vdd.kind, "vdd-mv": _nearest_mv(vdd, board.sheet.vdd_mv),
                          "load-switch": role is Role.LOAD_SWITCH,
                          "enable-is-led-en": role is Role.LED_EN}
    if not vdd.always_on:
        settings.update({"startup-us": vdd.rise_us, "off-on-us": vdd.off_on_us,
                         "boot-on": vdd.boot_on})
    return settings


def _vled(board: Board) -> str:
    if board.vled_on_vdd:
        return "on-vdd"
    return "switched" if board.vled.kind == "pass-through" else board.vled.kind


def _backlight(board: Board) -> Settings:
    backlight, pwm = board.backlight, board.backlight.pwm
    if backlight.kind in ("inverter", "none", "other") or not pwm:
        return {"light": "inverter" if backlight.is_inverter and board.sheet.inverter else "none"}

    settings: Settings = {
        "light": backlight.kind, "vled": _vled(board),
        "vled-mv": _nearest_mv(board.vled, board.sheet.vled_mv),
        "led-en": _explicit(bool(backlight.enable)),
        "pwm": "rcar" if backlight.pwm_only_having(Trait.PWM_REFUSES_ZERO) else pwm.kind,
        "period-ns": pwm.period_ns}
    if backlight.is_pwm_backlight:
        settings.update({"least-ppm": backlight.min_duty_ppm,
                         "on-delay-ms": backlight.delay_ms("post-pwm-on-delay-ms"),
                         "off-delay-ms": backlight.delay_ms("pwm-off-delay-ms")})
    return settings


def _hpd(board: Board) -> str:
    if board.node.gpio("hpd"):
        return "gpio"
    return "none" if "no-hpd" in board.node else "host"


def _link(board: Board) -> Settings:
    link, model = board.link, board.link.transmitter.model
    has_ddc = "ddc-i2c-bus" in board.node or link.aux_bus
    settings: Settings = {"ddc": "always-on" if has_ddc else "none",
                          "after-transmitter": board.after_transmitter}
    if board.is_edp:
        settings.update({"hpd": _hpd(board), "aux-bus": _explicit(link.aux_bus)})
    else:
        # "channels" counts the panel's ports. Only a model can send two channels through one.
        needs_two_ports = board.channels_needed == link.channels == 2 and not model
        settings["channels"] = 2 if 1 in link.ports or needs_two_ports else 1
    # The simulated LDB always gives a panel the channels it needs, so it would hide a missing one.
    if model and link.channels >= board.channels_needed:
        settings.update({"bridge": model, "bridge-delay-us": link.delay_us})
        if link.bus:
            settings["i2c-khz"] = max(1, int((link.bus.hz or STANDARD_HZ) // 1000))
    return settings


def wiring_text(board: Board) -> str:
    settings: Settings = {"panel": board.sheet.compatible.removeprefix("auo,"), **_supply(board),
                          **_backlight(board), **_link(board)}
    return "+".join(f"{key}={1 if value is True else value}" for key, value in settings.items()
                    if value)


def _warn_no_model(board: Board, part: str) -> None:
    print(f"The simulator has no model of the {part} of {board.node}, so its result does not "
          f"cover the {part}.", file=sys.stderr)


def print_wirings(boards: list[Board]) -> None:
    for board in boards:
        if board.link_differs:
            raise InputError(f"{board.node} has the wrong type of link for {board.sheet.model}, so "
                             "there is nothing to simulate", "link-unsuitable")
        if not board.link.transmitter.model:
            _warn_no_model(board, "transmitter")
        if board.backlight.kind == "other":
            _warn_no_model(board, "backlight")
        print(wiring_text(board))
