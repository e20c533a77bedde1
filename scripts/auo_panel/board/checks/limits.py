# SPDX-License-Identifier: GPL-2.0-only
"""Holds a board to each limit of its panel's datasheet."""

from dataclasses import replace
from typing import Callable, Iterator, Sequence

from ..units import in_volts
from ..wiring.board import Board, Role
from . import backlight_limits, link_limits, power_limits
from ...common.findings import Finding, Status, worst
from .findings import LIGHT_ORDER, Check, passed, unverified
from .line_conflicts import SHARED, Line, backlight_users, line_finding
from .unknowns import Unknown

Judge = Callable[[Board, Role], Finding]

NOT_UNDERSTOOD = "What is not understood"

TIMED: dict[str, tuple[str, Judge]] = {
    "VDD_TO_HPD": ("VDD to HPD", power_limits.vdd_to_hpd),
    "VDD_TO_VIDEO": ("VDD to video", power_limits.vdd_to_video),
    "VIDEO_TO_VDD_OFF": ("video off to VDD off", power_limits.video_to_vdd_off),
    "OFF_TIME": ("VDD off to VDD on", power_limits.off_time),
    "VIDEO_TO_LIGHT": ("video to light", backlight_limits.light_follows_video),
    "DARK_TO_VIDEO_OFF": ("dark to video off", backlight_limits.light_follows_video),
    "VLED_TO_PWM": ("VLED to PWM", backlight_limits.vled_around_pwm),
    "PWM_TO_LED_EN": ("PWM to LED_EN", backlight_limits.pwm_to_led_en),
    "LED_EN_TO_PWM_OFF": ("LED_EN low to PWM off", backlight_limits.led_en_to_pwm_off),
    "PWM_TO_VLED_OFF": ("PWM off to VLED off", backlight_limits.vled_around_pwm),
}


def _whatever_enable_does(board: Board, judge: Judge) -> Finding:
    """A limit is known only if it comes out alike for each role that enable-gpios may have."""
    findings = {role: judge(board, role) for role in board.enable_roles}
    if len({finding.status for finding in findings.values()}) == 1:
        return next(iter(findings.values()))
    for finding in findings.values():
        if finding.id == SHARED:
            return unverified(SHARED, finding.message, finding.fix)
    role = Role.LED_EN if findings[Role.LOAD_SWITCH] == findings[Role.NOTHING] else Role.LOAD_SWITCH
    if role is Role.LED_EN:
        return unverified("enable-gpio-role-unknown", "nothing else drives LED_EN, so enable-gpios may",
                         "if it does, rename it to backlight-enable-gpios")
    doubt = findings[Role.NOTHING]
    if doubt.status is Status.OK:
        doubt = findings[Role.LOAD_SWITCH]
        return unverified(doubt.id, f"if enable-gpios cuts VDD, {doubt.message}", doubt.fix)
    return unverified(doubt.id, f"{doubt.message}; we do not know whether enable-gpios cuts VDD",
                     "if it does, give that line a name with PWR in gpio-line-names; if not, "
                     f"{doubt.fix}")


def _judges(board: Board) -> Iterator[tuple[str, str, Judge]]:
    """Each rule with its title"""
    sheet, vled = board.sheet, board.sheet.vled_mv
    yield "VDD", f"VDD, {in_volts(sheet.vdd_mv)}", \
        lambda *_: power_limits.voltage("VDD", board.vdd, sheet.vdd_mv)
    if vled:
        allowed = vled
        yield "VLED", f"VLED, {in_volts(vled)}", lambda *_: worst(
            backlight_limits.vled_is_plain(board), power_limits.voltage("VLED", board.vled, allowed))
    yield "link", link_limits.NAMES[sheet.link], link_limits.link_fits
    if board.link.transmitter.forced_khz and not board.link_differs:
        yield "clock", (f"clock, {sheet.khz.minimum / 1000:g} to {(sheet.khz.maximum or 0) / 1000:g} "
                        "MHz on each channel"), link_limits.forced_clock
    for rule, limit in sheet.limits.items():
        title, judge = TIMED[rule]
        times = f"{limit.min_ms} ms or more" if limit.max_ms is None else f"{limit} ms"
        yield rule, f"{limit.name}, {title}, {times}", judge
    yield "input-without-VDD", "no input while VDD is off", power_limits.no_input_without_vdd
    if sheet.pwm_hz:
        yield "frequency", f"PWM, {sheet.pwm_hz} Hz", backlight_limits.frequency
        yield "duty", f"PWM duty, {sheet.min_duty_percent} % or more", backlight_limits.duty


def _evidence(rule: str, unknowns: Sequence[Unknown]) -> Finding:
    """It can only take a "kept" away: a breach that the tree shows stays one."""
    for unknown in unknowns:
        if rule in unknown.touches:
            return unverified(
                "not-understood", f"check-board does not understand the {unknown.kind} "
                f"{unknown.name} in {unknown.node}", f'look up each name under "{NOT_UNDERSTOOD}" '
                "in its binding and on the schematic, and delete those that do not affect this "
                "panel", unknown.node, name=unknown.name)
    return passed()


def verdicts(board: Board, lines: Sequence[Line], unknowns: Sequence[Unknown]) -> list[Check]:
    others = backlight_users(board)
    shared = unverified("backlight-shared", f"{others[0]} can switch the backlight too",
                       "disable that node, or give it a backlight of its own") if others else passed()

    def verdict(rule: str, title: str, judge: Judge) -> Check:
        def with_lines(board: Board, role: Role) -> Finding:
            faults = [line_finding(line, rule, role) for line in lines]
            return worst(*(fault for fault in faults if fault.status is not Status.OK),
                         judge(board, role))

        limit = board.sheet.limits.get(rule)
        finding = worst(_whatever_enable_does(board, with_lines),
                        shared if rule in LIGHT_ORDER else passed(), _evidence(rule, unknowns))
        if limit:
            finding = replace(finding, values={**finding.values, "minimum_ms": limit.min_ms,
                                               "maximum_ms": limit.max_ms})
        return Check(limit.name if limit else rule, title, finding)

    return [verdict(*row) for row in _judges(board)]
