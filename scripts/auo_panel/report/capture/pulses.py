# SPDX-License-Identifier: GPL-2.0-only
"""Finds the edges of a logic channel. A line that pulses is on for as long as it does."""

import math
from dataclasses import dataclass
from typing import Iterable, Iterator

from ..edges import Edge
from .samples import Channel

MS = 1_000_000
FRAME_NS = 25 * MS  # longer than any panel's frame
CLOCK_NS = 10_000  # changes this close are a clock, which a reader may thin out
LEAST_VIDEO_CHANGES = 8


@dataclass
class Burst:
    """Changes that follow each other closely"""
    first_ns: int
    last_ns: int
    level: bool  # after the last
    changes: int = 1
    longest_ns: int = 0
    shortest_ns: float = math.inf


def _bursts(times: Iterable[int], level: bool, gap_ns: int) -> Iterator[Burst]:
    burst = None
    for ns in times:
        level = not level
        if burst and ns - burst.last_ns < gap_ns:
            if ns - burst.last_ns > burst.longest_ns:
                burst.longest_ns = ns - burst.last_ns
            if ns - burst.last_ns < burst.shortest_ns:
                burst.shortest_ns = ns - burst.last_ns
            burst.last_ns, burst.level = ns, level
            burst.changes += 1
            continue
        if burst:
            yield burst
        burst = Burst(ns, ns, level)
    if burst:
        yield burst


def _plain(burst: Burst, line: str) -> list[Edge]:
    """Chatter on the way to a new level is one slope. A glitch is two edges."""
    if burst.changes % 2:
        return [Edge(burst.first_ns, line, burst.level, burst.last_ns - burst.first_ns)]
    return [Edge(burst.first_ns, line, not burst.level), Edge(burst.last_ns, line, burst.level)]


def level_edges(times: Iterable[int], line: str, first: bool) -> Iterator[Edge]:
    for burst in _bursts(times, first, MS):
        yield from _plain(burst, line)


def is_cut_off(quiet_ns: int, lull_ns: int) -> bool:
    """Whether the pulses may well go on beyond the capture's end, or before its beginning"""
    return quiet_ns <= 1.5 * lull_ns


def _train_edges(train: Burst, step_ns: float) -> tuple[Edge, Edge]:
    """The samples may miss pulses that are this fast, for as long as they ever did."""
    is_fast = train.shortest_ns <= 1.5 * max(step_ns, CLOCK_NS)
    blur = max(0, round(train.longest_ns - step_ns)) if is_fast else 0
    return (Edge(train.first_ns, "VIDEO", True).blurred(blur),
            Edge(train.last_ns, "VIDEO", False, lull_ns=train.longest_ns).blurred(blur))


def video_edges(times: Iterable[int], first: bool, channel: Channel) -> tuple[bool, list[Edge]]:
    """DE or a clock may rest at either level. A line that never pulses is an enable pin."""
    bursts = list(_bursts(times, first, FRAME_NS))
    trains = [burst for burst in bursts if burst.changes >= LEAST_VIDEO_CHANGES]
    if not trains:
        return first, [edge for burst in bursts for edge in _plain(burst, "VIDEO")]

    edges = [edge for train in trains for edge in _train_edges(train, channel.step_ns)]
    if is_cut_off(channel.last_ns - trains[-1].last_ns, trains[-1].longest_ns):
        edges.pop()
    first = is_cut_off(trains[0].first_ns - channel.first_ns, trains[0].longest_ns)
    return first, edges[first:]
