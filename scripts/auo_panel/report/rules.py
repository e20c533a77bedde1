# SPDX-License-Identifier: GPL-2.0-only
"""The two edges of each timing limit, and the limits that follow when a line is not probed."""

import math
from typing import Collection, Iterator, NamedTuple

from ..common.datasheets import Datasheet, Limit
from .record import Edge


def _on(line: str) -> Edge:
    return Edge(0, line, True)


def _off(line: str) -> Edge:
    return Edge(0, line, False)


# The first and the last edge of each limit in datasheets.ini
EDGES = {
    "OFF_TIME": (_off("VDD"), _on("VDD")),
    "VDD_TO_HPD": (_on("VDD"), _on("HPD")),
    "VDD_TO_VIDEO": (_on("VDD"), _on("VIDEO")),
    "VLED_TO_PWM": (_on("VLED"), _on("PWM")),
    "PWM_TO_LED_EN": (_on("PWM"), _on("LED_EN")),
    "VIDEO_TO_LIGHT": (_on("VIDEO"), _on("LIGHT")),
    "LED_EN_TO_PWM_OFF": (_off("LED_EN"), _off("PWM")),
    "PWM_TO_VLED_OFF": (_off("PWM"), _off("VLED")),
    "DARK_TO_VIDEO_OFF": (_off("LIGHT"), _off("VIDEO")),
    "VIDEO_TO_VDD_OFF": (_off("VIDEO"), _off("VDD")),
}


class Rule(NamedTuple):
    first: Edge
    last: Edge
    limit: Limit
    # An interval shorter than this is exempt, because the unprobed line need not have switched.
    exempt_ms: float = -math.inf

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"


def from_datasheet(sheet: Datasheet) -> dict[str, Rule]:
    return {key: Rule(*EDGES[key], sheet.limits[key]) for key in EDGES if key in sheet.limits}


def _minimum_times(sheet: Datasheet, probed: Collection[str]) -> Iterator[Rule]:
    """Yield each limit as a minimum time. A maximum is a negative minimum in reverse."""
    # Video never starts before VDD, even where the datasheet has no T-number for that.
    order = {"VDD_TO_VIDEO": Rule(*EDGES["VDD_TO_VIDEO"], Limit("", 0, None))}
    for first, last, limit, _ in (order | from_datasheet(sheet)).values():
        yield Rule(first, last, limit)
        if limit.max_ms is not None:
            yield Rule(last, first, Limit(limit.name, -limit.max_ms, -limit.min_ms))
    if "LIGHT" not in probed:
        for edge in _off, _on:
            yield Rule(edge("LED_EN"), edge("LIGHT"), Limit("", 0, 0))
            yield Rule(edge("LIGHT"), edge("LED_EN"), Limit("", 0, 0))


def _chains(chain: list[Rule], steps: list[Rule], probed: Collection[str]) -> Iterator[list[Rule]]:
    """Extend the chain in each possible way until it reaches a probed line."""
    if chain[-1].last.line in probed:
        yield chain
        return
    for step in steps:
        if step.first == chain[-1].last and all(step.last != used.first for used in chain):
            yield from _chains([*chain, step], steps, probed)


def _exempt_ms(chain: list[Rule]) -> float:
    """During a short pause the power may stay on. Only maximum times force it off."""
    if chain[0].first.level == chain[-1].last.level:
        return -math.inf
    return sum(math.inf if step.limit.max_ms is None else step.limit.max_ms
               for step in chain if not step.last.level)


def implied(sheet: Datasheet, probed: Collection[str]) -> Iterator[Rule]:
    """Yield minimum times between probed lines, by adding the limits across unprobed lines."""
    steps = list(_minimum_times(sheet, probed))
    for start in steps:
        if start.first.line not in probed or start.last.line in probed:
            continue
        for chain in _chains([start], steps, probed):
            minimum = sum(step.limit.min_ms for step in chain)
            exempt_ms = _exempt_ms(chain)
            if minimum > exempt_ms and minimum >= 0:
                name = "+".join(step.limit.name for step in chain if step.limit.min_ms)
                limit = Limit(name or start.limit.name, minimum, None)
                yield Rule(start.first, chain[-1].last, limit, exempt_ms)
