# SPDX-License-Identifier: GPL-2.0-only
"""The result of holding a board to one limit."""

from dataclasses import dataclass
from typing import Union

from ...common.findings import Finding, Status
from ..tree.fdt import Node

Subject = Union[Node, str, None]  # None stands for the panel's node
Value = Union[str, float, None]

# The rules by what they hang on. The timed ones have the names of datasheets.ini.
INPUTS = frozenset({"input-without-VDD"})
POWER = INPUTS | {"VDD_TO_HPD", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF", "OFF_TIME"}
LIGHT_ORDER = frozenset({"VIDEO_TO_LIGHT", "DARK_TO_VIDEO_OFF"})
VLED_ORDER = frozenset({"VLED_TO_PWM", "PWM_TO_VLED_OFF"})
LED_EN_ORDER = frozenset({"PWM_TO_LED_EN", "LED_EN_TO_PWM_OFF"})
BACKLIGHT = INPUTS | LIGHT_ORDER | VLED_ORDER | LED_EN_ORDER | {"frequency", "duty"}
VIDEO = INPUTS | LIGHT_ORDER | {"link", "clock", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF"}


@dataclass(frozen=True)
class Check:
    """A finding, with the limit, the requirement or the hazard that it is about."""
    name: str  # for scripts, such as "T2" or "pixel-clock"
    title: str  # for the user
    finding: Finding

    @property
    def rule(self) -> str:
        return self.name


def passed(message: str = "") -> Finding:
    return Finding("limit-met", Status.OK, message)


def failed(identifier: str, message: str, fix: str = "", subject: Subject = None,
           **values: Value) -> Finding:
    return Finding(identifier, Status.FAILED, message, fix, str(subject or ""), values)


def unverified(identifier: str, message: str, fix: str = "", subject: Subject = None,
               **values: Value) -> Finding:
    return Finding(identifier, Status.UNKNOWN, message, fix, str(subject or ""), values)


def note(identifier: str, message: str, subject: Subject = None, **values: Value) -> Finding:
    return Finding(identifier, Status.NOTE, message, "", str(subject or ""), values)
