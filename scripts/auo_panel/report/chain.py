# SPDX-License-Identifier: GPL-2.0-only
"""The edges that each limit lies between, and what the limits ask across a line that is unseen."""

import math
from typing import Collection, Iterator, NamedTuple

from ..common.datasheets import Datasheet, Limit
from .edges import Edge

# Each rule's first and last edge
SPANS = {
    "OFF_TIME": (Edge(0, "VDD", False), Edge(0, "VDD", True)),
    "VDD_TO_HPD": (Edge(0, "VDD", True), Edge(0, "HPD", True)),
    "VDD_TO_VIDEO": (Edge(0, "VDD", True), Edge(0, "VIDEO", True)),
    "VLED_TO_PWM": (Edge(0, "VLED", True), Edge(0, "PWM", True)),
    "PWM_TO_LED_EN": (Edge(0, "PWM", True), Edge(0, "LED_EN", True)),
    "VIDEO_TO_LIGHT": (Edge(0, "VIDEO", True), Edge(0, "LIGHT", True)),
    "LED_EN_TO_PWM_OFF": (Edge(0, "LED_EN", False), Edge(0, "PWM", False)),
    "PWM_TO_VLED_OFF": (Edge(0, "PWM", False), Edge(0, "VLED", False)),
    "DARK_TO_VIDEO_OFF": (Edge(0, "LIGHT", False), Edge(0, "VIDEO", False)),
    "VIDEO_TO_VDD_OFF": (Edge(0, "VIDEO", False), Edge(0, "VDD", False)),
}


class Rule(NamedTuple):
    first: Edge
    last: Edge
    limit: Limit
    grace_ms: float = -math.inf  # in this time, the unseen line need not have moved at all

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"


def stated(sheet: Datasheet) -> dict[str, Rule]:
    return {key: Rule(*SPANS[key], sheet.limits[key]) for key in SPANS if key in sheet.limits}


def _links(sheet: Datasheet, probed: Collection[str]) -> Iterator[Rule]:
    """A greatest time is a least one, taken backwards. No video comes before VDD."""
    rules = {"VDD_TO_VIDEO": Rule(*SPANS["VDD_TO_VIDEO"], Limit("", 0, None))} | stated(sheet)
    for first, last, limit, _ in rules.values():
        yield Rule(first, last, limit)
        if limit.max_ms is not None:
            yield Rule(last, first, Limit(limit.name, -limit.max_ms, -limit.min_ms))
    if "LIGHT" not in probed:
        for level in False, True:
            pin, light = Edge(0, "LED_EN", level), Edge(0, "LIGHT", level)
            yield from (Rule(*ends, Limit("", 0, 0)) for ends in ((pin, light), (light, pin)))


def _paths(path: list[Rule], links: list[Rule], probed: Collection[str]) -> Iterator[list[Rule]]:
    if path[-1].last.line in probed:
        yield path
        return
    for link in links:
        if link.first == path[-1].last and all(link.last != step.first for step in path):
            yield from _paths([*path, link], links, probed)


def implied(sheet: Datasheet, probed: Collection[str]) -> Iterator[Rule]:
    """Least times between probed lines, from the limits that join them through unprobed ones"""
    links = list(_links(sheet, probed))
    starts = [link for link in links if link.first.line in probed and link.last.line not in probed]
    for path in (path for link in starts for path in _paths([link], links, probed)):
        minimum = sum(step.limit.min_ms for step in path)

        # The power need not go off, unless greatest times make it.
        waits = [math.inf if step.limit.max_ms is None else step.limit.max_ms
                 for step in path if not step.last.level]
        grace = sum(waits) if path[0].first.level != path[-1].last.level else -math.inf
        if minimum > grace and minimum >= 0:
            name = "+".join(step.limit.name for step in path if step.limit.min_ms)
            yield Rule(path[0].first, path[-1].last, Limit(name or path[0].limit.name, minimum, None),
                       grace)
