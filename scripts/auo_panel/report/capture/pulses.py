# SPDX-License-Identifier: GPL-2.0-only
"""Groups the changes of a logic signal into edges. VIDEO is on for as long as it pulses."""

import math
from dataclasses import dataclass, field
from typing import Iterable, Iterator

from ..record import NS_PER_MS, Edge
from .channel import Channel

CHATTER_NS = NS_PER_MS
FRAME_NS = 25 * NS_PER_MS  # longer than a frame of any of the panels
CLOCK_NS = 10_000  # Changes this close together are a clock. A reader may skip some of them.
MIN_VIDEO_CHANGES = 8

# In an undersampled signal, a pause must be this many times the longest other one to be a stop.
STOP_FACTOR = 3
# With longer pauses than this, a stop cannot be told from missed pulses.
MAX_PAUSE_NS = 150 * NS_PER_MS

# A segment's initial level, and its edges
SegmentEdges = tuple[bool, Iterable[Edge]]


class VideoUndersampled(Exception):
    """The samples miss so many of VIDEO's pulses that its edges cannot be found."""


@dataclass
class _Burst:
    """Changes that follow each other closely."""

    first_ns: int
    last_ns: int
    level: bool  # after the last change
    changes: int = 1
    shortest_ns: float = math.inf
    # The longest time between two changes, at each level
    longest_ns: dict[bool, int] = field(default_factory=lambda: {False: 0, True: 0})

    @property
    def level_before(self) -> bool:
        return not self.level if self.changes % 2 else self.level

    def append(self, later: "_Burst") -> None:
        self.longest_ns[self.level] = max(self.longest_ns[self.level],
                                          later.first_ns - self.last_ns)
        for level, ns in later.longest_ns.items():
            self.longest_ns[level] = max(self.longest_ns[level], ns)
        self.shortest_ns = min(self.shortest_ns, later.shortest_ns)
        self.last_ns, self.level = later.last_ns, later.level
        self.changes += later.changes


def _bursts(times: Iterable[int], level: bool, max_gap_ns: int) -> Iterator[_Burst]:
    burst = None
    for ns in times:
        if burst and (gap := ns - burst.last_ns) < max_gap_ns:
            if gap > burst.longest_ns[level]:
                burst.longest_ns[level] = gap
            if gap < burst.shortest_ns:
                burst.shortest_ns = gap
            level = not level
            burst.last_ns, burst.level = ns, level
            burst.changes += 1
            continue
        if burst:
            yield burst
        level = not level
        burst = _Burst(ns, ns, level)
    if burst:
        yield burst


def _burst_edges(burst: _Burst, line: str) -> list[Edge]:
    """Chatter on the way to a new level is one slope. A glitch is two edges."""
    if burst.level != burst.level_before:
        return [Edge(burst.first_ns, line, burst.level, burst.last_ns - burst.first_ns)]
    return [Edge(burst.first_ns, line, not burst.level), Edge(burst.last_ns, line, burst.level)]


def level_edges(times: Iterable[int], line: str, initial: bool) -> Iterator[Edge]:
    for burst in _bursts(times, initial, CHATTER_NS):
        yield from _burst_edges(burst, line)


def _longest_pauses(bursts: list[_Burst]) -> dict[bool, int]:
    return {level: max(burst.longest_ns[level] for burst in bursts) for level in (False, True)}


def _join_across_missed_pulses(bursts: list[_Burst]) -> list[_Burst]:
    """DE is high most of the time, so slow samples can miss its low times for several frames."""
    while True:
        longest = _longest_pauses(bursts)
        joined = bursts[:1]
        for burst in bursts[1:]:
            if burst.first_ns - joined[-1].last_ns <= STOP_FACTOR * longest[joined[-1].level]:
                joined[-1].append(burst)
            else:
                joined.append(burst)
        if max(longest.values()) > MAX_PAUSE_NS:
            raise VideoUndersampled
        if len(joined) == len(bursts):
            return joined
        bursts = joined


def _pulse_edges(bursts: list[_Burst], segment: Channel,
                 is_undersampled: bool) -> tuple[bool, list[Edge]]:
    """A burst is video if it has many changes, or if an end of the capture cuts it short."""
    longest = _longest_pauses([burst for burst in bursts
                               if is_undersampled or burst.changes >= MIN_VIDEO_CHANGES])
    initial, edges = False, []
    for burst in bursts:
        before, after = longest[burst.level_before], longest[burst.level]
        runs_at_start = burst.first_ns - segment.first_ns <= STOP_FACTOR * before
        runs_at_end = segment.last_ns - burst.last_ns <= STOP_FACTOR * after
        if burst.changes < MIN_VIDEO_CHANGES and not runs_at_start and not runs_at_end:
            # One change is a new idle level. A few are pulses, most of which were missed.
            if burst.changes > 1 and segment.step_ns > CLOCK_NS:
                raise VideoUndersampled
            continue

        start = Edge(burst.first_ns, "VIDEO", True)
        stop = Edge(burst.last_ns, "VIDEO", False, pulse_gap_ns=after)
        if is_undersampled:
            # Pulses may have been missed wherever the signal seems to be idle.
            start, stop = start.with_error(before), stop.with_error(after)
        if runs_at_start and burst is bursts[0]:
            initial = True
        else:
            edges.append(start)
        if not (runs_at_end and burst is bursts[-1]):
            edges.append(stop)
    return initial, edges


def video_edges(times: Iterable[int], initial: bool, segment: Channel) -> tuple[bool, list[Edge]]:
    """DE or a clock may idle at either level. A line that never pulses is an enable pin."""
    bursts = list(_bursts(times, initial, FRAME_NS))
    fast = [burst for burst in bursts if burst.shortest_ns <= 1.5 * max(segment.step_ns, CLOCK_NS)]
    trains = [burst for burst in bursts if burst.changes >= MIN_VIDEO_CHANGES]
    if sum(burst.changes for burst in fast) >= MIN_VIDEO_CHANGES:
        initial, edges = _pulse_edges(_join_across_missed_pulses(bursts), segment,
                                      is_undersampled=True)
    elif trains:
        initial, edges = _pulse_edges(bursts, segment, is_undersampled=False)
    else:
        edges = [edge for burst in bursts for edge in _burst_edges(burst, "VIDEO")]

    # Slow samples can beat with DE's lines, which looks like a short stop of the video.
    if (fast or trains) and segment.step_ns > CLOCK_NS:
        if any(start.level and start.ns - stop.ns < MAX_PAUSE_NS
               for stop, start in zip(edges, edges[1:])):
            raise VideoUndersampled
    return initial, edges
