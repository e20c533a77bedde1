# SPDX-License-Identifier: GPL-2.0-only
"""Checks a board against each limit of the panel's datasheet that a device tree determines."""

from dataclasses import replace
from typing import Callable, Iterator, NamedTuple, Sequence

from ...common.findings import Finding, Status, worst
from ..units import in_volts
from ..wiring.board import Board, Role
from . import backlight_limits, link_limits, power_limits
from .findings import BACKLIGHT_ORDER, Check, passed, unverified
from .line_conflicts import PIN_SHARED, Line, backlight_users, line_finding
from .unknowns import Unknown

NOT_UNDERSTOOD = "Names that check-board does not understand"

Checker = Callable[[Board, Role], Finding]
TIMING_RULES: dict[str, tuple[str, Checker]] = {
    "VDD_TO_HPD": ("VDD to HPD", power_limits.vdd_to_hpd),
    "VDD_TO_VIDEO": ("VDD to video", power_limits.vdd_to_video),
    "VIDEO_TO_VDD_OFF": ("video off to VDD off", power_limits.video_to_vdd_off),
    "OFF_TIME": ("VDD off to VDD on", power_limits.off_time),
    "VIDEO_TO_LIGHT": ("video to backlight on", backlight_limits.backlight_follows_video),
    "DARK_TO_VIDEO_OFF": ("backlight off to video off", backlight_limits.backlight_follows_video),
    "VLED_TO_PWM": ("VLED to PWM", backlight_limits.vled_around_pwm),
    "PWM_TO_LED_EN": ("PWM to LED_EN", backlight_limits.pwm_to_led_en),
    "LED_EN_TO_PWM_OFF": ("LED_EN low to PWM off", backlight_limits.led_en_to_pwm_off),
    "PWM_TO_VLED_OFF": ("PWM off to VLED off", backlight_limits.vled_around_pwm),
}


class Rule(NamedTuple):
    key: str
    title: str
    check: Checker


def _rules(board: Board) -> Iterator[Rule]:
    sheet = board.sheet
    yield Rule("VDD", f"VDD, {in_volts(sheet.vdd_mv)}",
               lambda *_: power_limits.voltage("VDD", board.vdd, sheet.vdd_mv))
    if sheet.vled_mv:
        vled = worst(backlight_limits.vled_not_boosted(board),
                     power_limits.voltage("VLED", board.vled, sheet.vled_mv))
        yield Rule("VLED", f"VLED, {in_volts(sheet.vled_mv)}", lambda *_: vled)
    yield Rule("link", link_limits.TITLES[sheet.link], link_limits.link_fits)
    if board.link.transmitter.forced_khz and not board.link_differs:
        mhz = f"{sheet.khz.minimum / 1000:g} to {(sheet.khz.maximum or 0) / 1000:g} MHz"
        yield Rule("clock", f"clock, {mhz} on each channel", link_limits.forced_clock)
    for key, limit in sheet.limits.items():
        meaning, check = TIMING_RULES[key]
        allowed = f"{limit.min_ms} ms or more" if limit.max_ms is None else f"{limit} ms"
        yield Rule(key, f"{limit.name}, {meaning}, {allowed}", check)
    yield Rule("input-without-VDD", "no input while VDD is off", power_limits.no_input_without_vdd)
    if sheet.pwm_hz:
        yield Rule("frequency", f"PWM frequency, {sheet.pwm_hz} Hz", backlight_limits.frequency)
        yield Rule("duty", f"PWM duty cycle, {sheet.min_duty_percent} % or more",
                   backlight_limits.duty)


def _combine_roles(by_role: dict[Role, Finding]) -> Finding:
    """A result is certain only if it is the same for each role that enable-gpios may have."""
    findings = list(by_role.values())
    if len({finding.status for finding in findings}) == 1:
        return findings[0]
    for finding in findings:
        if finding.id == PIN_SHARED:
            return replace(finding, status=Status.UNKNOWN)

    with_switch, without_switch = by_role[Role.LOAD_SWITCH], by_role[Role.NOTHING]
    if with_switch == without_switch:
        return unverified("enable-gpio-role-unknown",
                          "nothing else drives LED_EN, so enable-gpios may drive it",
                          "if enable-gpios drives LED_EN, rename it to backlight-enable-gpios")
    if without_switch.status is Status.OK:
        return replace(with_switch, status=Status.UNKNOWN,
                       message=f"if enable-gpios switches VDD, {with_switch.message}")
    return replace(
        without_switch, status=Status.UNKNOWN,
        message=f"{without_switch.message}, and it is not known whether enable-gpios switches VDD",
        fix="if enable-gpios switches VDD, give that line a name that contains PWR in "
        f"gpio-line-names; otherwise {without_switch.fix}")


def _with_line_faults(board: Board, rule: Rule, role: Role, lines: Sequence[Line]) -> Finding:
    faults = filter(None, (line_finding(line, rule.key, role) for line in lines))
    return worst(*faults, rule.check(board, role))


def _backlight_is_exclusive(board: Board) -> Finding:
    others = backlight_users(board)
    if not others:
        return passed()
    return unverified("backlight-shared", f"{others[0]} can switch the backlight too",
                      "disable that node, or give it a backlight of its own", others[0])


def _all_understood(rule: Rule, unknowns: Sequence[Unknown]) -> Finding:
    """An unknown name can turn a pass into unverified, but never hides a violation."""
    for unknown in unknowns:
        if rule.key in unknown.affected_rules:
            return unverified(
                "not-understood",
                f"check-board does not understand the {unknown.kind} {unknown.name} in "
                f"{unknown.node}", "look up each name that is not understood in its binding and on "
                "the schematic, and delete those that do not affect this panel", unknown.node,
                name=unknown.name)
    return passed()


def check_limits(board: Board, lines: Sequence[Line], unknowns: Sequence[Unknown]) -> list[Check]:
    checks, exclusive = [], _backlight_is_exclusive(board)
    for rule in _rules(board):
        finding = _combine_roles({role: _with_line_faults(board, rule, role, lines)
                                  for role in board.enable_roles})
        if rule.key in BACKLIGHT_ORDER:
            finding = worst(finding, exclusive)
        finding = worst(finding, _all_understood(rule, unknowns))

        name = rule.key
        if limit := board.sheet.limits.get(rule.key):
            name = limit.name
            finding = replace(finding, values={**finding.values, "minimum_ms": limit.min_ms,
                                               "maximum_ms": limit.max_ms})
        checks.append(Check(name, rule.title, finding))
    return checks
