# SPDX-License-Identifier: GPL-2.0-only
"""Finds the sample step from a file's times, which may be rounded or have gaps."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from itertools import islice
from operator import sub
from typing import Sequence

MAX_ANALYSER_STEP_NS = 1_000_000
MIN_SEGMENT_ROWS = 16  # evenly spaced rows that establish a segment's step
MIN_GAP_STEPS = 8  # A shorter gap is a few missing rows, not the end of a segment.
MIN_ROWS_FOR_STEP = 1000  # This many rows give the step more precisely than rounded times do.


def sample_times(first: int, count: int, step_ns: float, start_ns: int = 0) -> Sequence[int]:
    if step_ns.is_integer():
        step = int(step_ns)
        return range(start_ns + first * step, start_ns + (first + count) * step, step)
    return [start_ns + round(sample * step_ns) for sample in range(first, first + count)]


def differences(times: Sequence[int]) -> list[int]:
    return list(map(sub, islice(times, 1, None), times))


@dataclass
class Spacing:
    """The spacing of the samples that share one time column."""

    specified_ns: float = 0  # by the file's header or by --samplerate
    has_every_sample: bool = False  # False for a list of changes
    resolution_ns: float = 1
    is_sampled: bool = True  # False for the exact edges in a VCD that -o wrote
    shortest_ns: float = math.inf
    longest_ns: int = 0
    grid_ns: int = 0
    segment_gaps: list[tuple[int, int]] = field(default_factory=list)
    _recent: Sequence[int] = ()
    _rounding_ns: int = 0

    def add_steps(self, steps: set[int]) -> None:
        if steps:
            self.shortest_ns = min(self.shortest_ns, *steps)
            self.longest_ns = max(self.longest_ns, *steps)
            self.grid_ns = math.gcd(self.grid_ns, *steps)

    def _undo_rounding(self, times: Sequence[int]) -> Sequence[int]:
        """Return evenly spaced times if rounding explains the printed ones, and otherwise none."""
        first, last = bisect_right(times, times[0]), bisect_left(times, times[-1])
        if self._rounding_ns and len(times) < MIN_ROWS_FOR_STEP:
            step = (self._recent[-1] - self._recent[0]) / (len(self._recent) - 1)
            start, rounding = self._recent[-1] + step, self._rounding_ns
        elif first < last:
            # A rounded time is most accurate where its last digit changes.
            early, late = ((times[row - 1] + times[row]) // 2 for row in (first, last))
            step, steps = (late - early) / (last - first), differences(times)
            start, rounding = early - (first - 0.5) * step, max(steps)

            # Rounding balances a long step with rows that share a time. A missing row does not.
            if rounding >= (steps.count(0) + 1.9) * step:
                return ()
        else:
            return ()
        even = sample_times(0, len(times), step, max([round(start), *self._recent[-1:]]))
        if any(abs(printed - ns) > rounding for printed, ns in zip(times, even)):
            return ()
        self._rounding_ns = rounding
        return even

    def _find_segment_gaps(self, times: Sequence[int]) -> None:
        steps = differences(times)
        for row in range(MIN_SEGMENT_ROWS, len(steps)):
            if 0 < MIN_GAP_STEPS * steps[row - 1] < steps[row]:
                before = steps[row - MIN_SEGMENT_ROWS:row]
                if max(before) <= 2 * min(before):
                    self.segment_gaps.append((times[row], times[row + 1]))

    def add_times(self, times: Sequence[int]) -> Sequence[int]:
        """Take the next printed times, and return the times at which the samples were taken."""
        steps = set(differences([*self._recent[-1:], *times]))
        if self.has_every_sample and steps and (self._rounding_ns or max(steps) > 1.5 * min(steps)):
            if even := self._undo_rounding(times):
                times, steps = even, set(differences(even))
            elif not self.specified_ns:
                self._find_segment_gaps([*self._recent, *times])
        self.add_steps(steps - {end - start for start, end in self.segment_gaps})
        self._recent = [*self._recent, *times[-MIN_SEGMENT_ROWS - 1:]][-MIN_SEGMENT_ROWS - 1:]
        return times

    @property
    def step_ns(self) -> float:
        is_even = 0 < self.longest_ns <= 1.5 * self.shortest_ns
        if self.has_every_sample and (is_even or not self.specified_ns):
            return max(self.longest_ns, self.resolution_ns)

        # Changes lie on the analyser's grid. A very coarse grid only means round numbers.
        return self.specified_ns or max(min(self.grid_ns, MAX_ANALYSER_STEP_NS), self.resolution_ns)
