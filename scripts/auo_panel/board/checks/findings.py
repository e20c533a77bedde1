# SPDX-License-Identifier: GPL-2.0-only
"""The result of holding a board to one limit."""

from dataclasses import dataclass
from enum import Enum

# The rules by what they hang on. The timed ones have the names of datasheets.ini.
INPUTS = frozenset({"input-without-VDD"})
POWER = INPUTS | {"VDD_TO_HPD", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF", "OFF_TIME"}
LIGHT_ORDER = frozenset({"VIDEO_TO_LIGHT", "DARK_TO_VIDEO_OFF"})
VLED_ORDER = frozenset({"VLED_TO_PWM", "PWM_TO_VLED_OFF"})
LED_EN_ORDER = frozenset({"PWM_TO_LED_EN", "LED_EN_TO_PWM_OFF"})
BACKLIGHT = INPUTS | LIGHT_ORDER | VLED_ORDER | LED_EN_ORDER | {"frequency", "duty"}
VIDEO = INPUTS | LIGHT_ORDER | {"link", "clock", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF"}


class Status(Enum):
    KEPT = "kept"
    NOT_KEPT = "NOT KEPT"
    NOT_KNOWN = "not known"


@dataclass(frozen=True)
class Finding:
    status: Status
    reason: str = ""
    cure: str = ""
    cause: str = ""  # in a word or two, to count boards by


def kept(reason: str = "") -> Finding:
    return Finding(Status.KEPT, reason)


def not_kept(cause: str, reason: str, cure: str) -> Finding:
    return Finding(Status.NOT_KEPT, reason, cure, cause)


def not_known(cause: str, reason: str, cure: str) -> Finding:
    return Finding(Status.NOT_KNOWN, reason, cure, cause)


def worst(*findings: Finding) -> Finding:
    """Of equals, the first"""
    return max(findings, key=lambda found: (found.status is Status.NOT_KEPT,
                                            found.status is Status.NOT_KNOWN))
