# SPDX-License-Identifier: GPL-2.0-only
"""Constructors for check-board's findings, and the groups of limits that a fault can affect."""

from dataclasses import dataclass
from typing import Union

from ...common.findings import Finding, Status
from ..tree.fdt import Node

Subject = Union[Node, str, None]  # None stands for the panel's node
Value = Union[str, float, None]

# The rules, grouped by the part of the wiring that they depend on. The timing rules have the same
# names as in datasheets.ini, where LIGHT means backlight on and DARK means backlight off.
INPUTS = frozenset({"input-without-VDD"})
POWER = INPUTS | {"VDD_TO_HPD", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF", "OFF_TIME"}
BACKLIGHT_ORDER = frozenset({"VIDEO_TO_LIGHT", "DARK_TO_VIDEO_OFF"})
VLED_ORDER = frozenset({"VLED_TO_PWM", "PWM_TO_VLED_OFF"})
LED_EN_ORDER = frozenset({"PWM_TO_LED_EN", "LED_EN_TO_PWM_OFF"})
BACKLIGHT = INPUTS | BACKLIGHT_ORDER | VLED_ORDER | LED_EN_ORDER | {"frequency", "duty"}
VIDEO = INPUTS | BACKLIGHT_ORDER | {"link", "clock", "VDD_TO_VIDEO", "VIDEO_TO_VDD_OFF"}


@dataclass(frozen=True)
class Check:
    """A finding, with the limit, the requirement or the hazard that it is about."""

    name: str  # for scripts, such as "T2" or "pixel-clock"
    title: str  # for the user
    finding: Finding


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


def with_fix(finding: Finding) -> str:
    """Return the message, followed by the fix if there is one."""
    message = finding.message.removesuffix(".")
    return f"{message}. Fix: {finding.fix}." if finding.fix else f"{message}."
