# SPDX-License-Identifier: GPL-2.0-only
"""Works out how far apart samples were taken, from times that may be rounded or have gaps."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import islice
from operator import sub
from typing import Sequence

SLOWEST_ANALYSER_NS = 1_000_000
EVEN_ROWS = 16  # that show a segment's step
HOLE_STEPS = 8  # fewer are missing rows
ROWS_FOR_STEP = 1000  # that give it more finely than any time is rounded


def sample_times(first: int, count: int, step_ns: float, start_ns: int = 0) -> Sequence[int]:
    if step_ns.is_integer():
        step = int(step_ns)
        return range(start_ns + first * step, start_ns + (first + count) * step, step)
    return [start_ns + round(sample * step_ns) for sample in range(first, first + count)]


def gaps(times: Sequence[int]) -> list[int]:
    return list(map(sub, islice(times, 1, None), times))


@dataclass
class Spacing:
    """The sample step: what the file or the user states, or else what the times show"""
    stated_ns: float = 0
    has_every_sample: bool = False  # and not only the changes
    tick_ns: float = 1  # the resolution of the times
    is_sampled: bool = True  # and not a list of edges that was worked out
    shortest_ns: float = math.inf
    longest_ns: int = 0
    grid_ns: int = 0
    holes: list[tuple[int, int]] = field(default_factory=list)  # between segments
    _recent: Sequence[int] = ()
    _rounding_ns: int = 0

    def see(self, steps: set[int]) -> None:
        if steps:
            self.shortest_ns = min(self.shortest_ns, *steps)
            self.longest_ns = max(self.longest_ns, *steps)
            self.grid_ns = math.gcd(self.grid_ns, *steps)

    def _unrounded(self, times: Sequence[int]) -> Sequence[int]:
        """An even grid, if rounding explains the times. They are truest where they change."""
        first, last = bisect_right(times, times[0]), bisect_left(times, times[-1])
        if self._rounding_ns and len(times) < ROWS_FOR_STEP:
            step = (self._recent[-1] - self._recent[0]) / (len(self._recent) - 1)
            start, rounding = self._recent[-1] + step, self._rounding_ns
        elif first < last:
            early, late = ((times[at - 1] + times[at]) // 2 for at in (first, last))
            step, steps = (late - early) / (last - first), gaps(times)
            start, rounding = early - (first - 0.5) * step, max(steps)

            # Rows that share a time make up for a long step. Nothing makes up for a missing row.
            if rounding >= (steps.count(0) + 1.9) * step:
                return ()
        else:
            return ()
        even = sample_times(0, len(times), step, max([round(start), *self._recent[-1:]]))
        if any(abs(printed - ns) > rounding for printed, ns in zip(times, even)):
            return ()
        self._rounding_ns = rounding
        return even

    def _find_holes(self, times: Sequence[int]) -> None:
        steps = gaps(times)
        for at in range(EVEN_ROWS, len(steps)):
            if 0 < HOLE_STEPS * steps[at - 1] < steps[at] and \
                    max(steps[at - EVEN_ROWS:at]) <= 2 * min(steps[at - EVEN_ROWS:at]):
                self.holes.append((times[at], times[at + 1]))

    def follow(self, times: Sequence[int]) -> Sequence[int]:
        """Takes the next times of a column, and returns those at which the samples were taken."""
        steps = set(gaps([*self._recent[-1:], *times]))
        if self.has_every_sample and steps and (self._rounding_ns or max(steps) > 1.5 * min(steps)):
            if even := self._unrounded(times):
                times, steps = even, set(gaps(even))
            elif not self.stated_ns:
                self._find_holes([*self._recent, *times])
        self.see(steps - {until - since for since, until in self.holes})
        self._recent = [*self._recent, *times[-EVEN_ROWS - 1:]][-EVEN_ROWS - 1:]
        return times

    @property
    def step_ns(self) -> float:
        is_even = 0 < self.longest_ns <= 1.5 * self.shortest_ns
        if self.has_every_sample and (is_even or not self.stated_ns):
            return max(self.longest_ns, self.tick_ns)

        # Changes lie on the analyser's grid. A coarser one is only round numbers.
        return self.stated_ns or max(min(self.grid_ns, SLOWEST_ANALYSER_NS), self.tick_ns)
