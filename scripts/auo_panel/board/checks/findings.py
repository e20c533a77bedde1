# SPDX-License-Identifier: GPL-2.0-only
"""The result of holding a board to one limit."""

from ...common.findings import Finding, Status

# The rules by what they hang on. The timed ones have the names of datasheets.ini.
INPUTS = frozenset({"input-without-VDD"})
POWER = INPUTS | {"VDD_TO_HPD", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF", "OFF_TIME"}
LIGHT_ORDER = frozenset({"VIDEO_TO_LIGHT", "DARK_TO_VIDEO_OFF"})
VLED_ORDER = frozenset({"VLED_TO_PWM", "PWM_TO_VLED_OFF"})
LED_EN_ORDER = frozenset({"PWM_TO_LED_EN", "LED_EN_TO_PWM_OFF"})
BACKLIGHT = INPUTS | LIGHT_ORDER | VLED_ORDER | LED_EN_ORDER | {"frequency", "duty"}
VIDEO = INPUTS | LIGHT_ORDER | {"link", "clock", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF"}


def passed(message: str = "") -> Finding:
    return Finding("", Status.OK, message)


def failed(identifier: str, message: str, fix: str) -> Finding:
    return Finding(identifier, Status.FAILED, message, fix)


def unverified(identifier: str, message: str, fix: str) -> Finding:
    return Finding(identifier, Status.UNKNOWN, message, fix)
