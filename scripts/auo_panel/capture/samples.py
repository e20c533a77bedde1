# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a channel's samples, and works out how far apart they were taken."""

import math
from array import array
from dataclasses import dataclass
from itertools import compress, islice
from operator import ne, sub
from typing import IO, Iterator, Optional, Sequence

from .. import progress

BLOCK = 1 << 16
OVER_RANGE = 1e30  # SCPI instruments write 9.9e37
SLOWEST_ANALYSER_NS = 1_000_000


def sample_times(first: int, count: int, step_ns: float, start_ns: int = 0) -> Sequence[int]:
    if step_ns.is_integer():
        step = int(step_ns)
        return range(start_ns + first * step, start_ns + (first + count) * step, step)
    return [start_ns + round(sample * step_ns) for sample in range(first, first + count)]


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

    def see(self, times: Sequence[int]) -> None:
        if gaps := set(map(sub, islice(times, 1, None), times)):
            self.shortest_ns = min(self.shortest_ns, *gaps)
            self.longest_ns = max(self.longest_ns, *gaps)
            self.grid_ns = math.gcd(self.grid_ns, *gaps)

    @property
    def step_ns(self) -> float:
        is_even = 0 < self.longest_ns <= 1.5 * self.shortest_ns
        if self.has_every_sample and (is_even or not self.stated_ns):
            return max(self.longest_ns, self.tick_ns)

        # Changes lie on the analyser's grid. A coarser one is only round numbers.
        return self.stated_ns or max(min(self.grid_ns, SLOWEST_ANALYSER_NS), self.tick_ns)


class Channel:
    """Times in ns and values. They wait in files, as only the last tells what 90 % is."""

    def __init__(self, name: str, spacing: Spacing, times: IO[bytes], values: IO[bytes]) -> None:
        self.name, self.spacing = name, spacing
        self.lines: list[str] = []
        self.is_analogue = False
        self.holds = True  # a value lasts until the next, as against a straight line to it
        self.count = self.first_ns = self.last_ns = 0
        self.least, self.most = math.inf, -math.inf  # of those that are in range
        self.clipped_ns: Optional[int] = None  # the first that is not
        self._times, self._values = times, values

    @property
    def step_ns(self) -> float:
        return self.spacing.step_ns

    def add(self, times: Sequence[int], values: Sequence[float]) -> None:
        if not values:
            return
        if not self.count:
            self.first_ns = times[0]
        self.last_ns = times[-1]

        levels = set(values)
        self.is_analogue |= not levels <= {0, 1}
        if not self.is_analogue and len(levels) == 1 and len(values) > 2:
            times, values = (times[0], times[-1]), (values[0], values[0])
        elif not self.is_analogue:
            moves = [True, *map(ne, values, islice(values, 1, None))]
            moves[-1] = True
            times, values = list(compress(times, moves)), list(compress(values, moves))

        if max(max(levels), -min(levels)) > OVER_RANGE:
            levels = {volts for volts in levels if abs(volts) <= OVER_RANGE}
            if self.clipped_ns is None:
                self.clipped_ns = next(ns for ns, volts in zip(times, values)
                                       if volts not in levels)
        self.least = min(self.least, min(levels, default=math.inf))
        self.most = max(self.most, max(levels, default=-math.inf))
        self._times.write(array("q", times).tobytes())
        self._values.write(array("f", values).tobytes())
        self.count += len(values)

    @property
    def ceiling(self) -> float:
        """What a sample that is over range counts as. Every high one may be, so it stands out."""
        return max(self.most, self.least + 1)

    def times(self, start: int, stop: int) -> Sequence[int]:
        self._times.seek(8 * start)
        return array("q", self._times.read(8 * (stop - start)))

    def values(self, start: int, stop: int) -> Sequence[float]:
        progress.show(f"Measuring {self.name}", start, self.count)
        self._values.seek(4 * start)
        values = array("f", self._values.read(4 * (stop - start)))
        if self.clipped_ns is None:
            return values
        least, most = self.least, self.ceiling
        return [least if v < -OVER_RANGE else most if v > OVER_RANGE else v for v in values]

    def ns(self, index: int) -> int:
        return self.times(index, index + 1)[0] if index < self.count else self.last_ns

    def blocks(self) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
        for at in range(0, self.count, BLOCK):
            yield self.times(at, at + BLOCK), self.values(at, at + BLOCK)

    def means(self, start: int, stop: int, size: int) -> Iterator[float]:
        """Of each whole group of that many samples"""
        stop -= (stop - start) % size
        stride = size * max(1, BLOCK // size)
        for at in range(start, stop, stride):
            values = self.values(at, min(at + stride, stop))
            yield from values if size == 1 else \
                (sum(values[n:n + size]) / size for n in range(0, len(values), size))

    def find(self, start: int, stop: int, below: float = -math.inf, above: float = math.inf) -> int:
        """The first sample beyond either level, or else stop. It may search backwards."""
        way, size = 1 if stop > start else -1, 64
        while start != stop:
            size = min(2 * size, BLOCK, abs(stop - start))
            values = self.values(start, start + size) if way > 0 else \
                self.values(start - size + 1, start + 1)[::-1]
            if min(values) < below or max(values) > above:
                return start + way * next(n for n, v in enumerate(values) if v < below or v > above)
            start += way * size
        return stop
