# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a channel's samples."""

import math
from array import array
from bisect import bisect_left
from copy import copy
from itertools import compress, islice
from operator import ne
from typing import IO, Iterator, Optional, Sequence

from ...common import progress
from .spacing import Spacing

BLOCK = 1 << 16
OVER_RANGE = 1e30  # SCPI instruments write 9.9e37


class Channel:
    """Times in ns and values. They wait in files, as only the last tells what 90 % is."""

    def __init__(self, name: str, spacing: Spacing, times: IO[bytes], values: IO[bytes]) -> None:
        self.name, self.spacing = name, spacing
        self.lines: list[str] = []
        self.is_analogue = False
        self.holds = True  # a value lasts until the next, as against a straight line to it
        self.count = self.first_ns = self.last_ns = 0
        self.minimum, self.maximum = math.inf, -math.inf  # of those that are in range
        self.clipped_ns: Optional[int] = None  # the first that is not
        self.is_band = False  # as in peak-detect mode, where two rows are one sample
        self.first_pair = 0  # the row at which they begin
        self._times, self._values = times, values
        self._start = 0  # of a segment, within the files
        self._cuts: list[int] = []  # the first sample after each hole

    @property
    def step_ns(self) -> float:
        return self.spacing.step_ns * (2 if self.is_band else 1)

    def add(self, times: Sequence[int], values: Sequence[float]) -> None:
        if not values:
            return
        if not self.count:
            self.first_ns = times[0]
        self.last_ns, holes = times[-1], self.spacing.holes
        self._cuts += [self.count + bisect_left(times, until)
                       for _, until in holes[len(self._cuts):] if until <= self.last_ns]

        levels = set(values)
        self.is_analogue |= not levels <= {0, 1}
        keeps_all = self.is_analogue or holes
        if not keeps_all and len(levels) == 1 and len(values) > 2:
            times, values = (times[0], times[-1]), (values[0], values[0])
        elif not keeps_all:
            moves = [True, *map(ne, values, islice(values, 1, None))]
            moves[-1] = True
            times, values = list(compress(times, moves)), list(compress(values, moves))

        if max(max(levels), -min(levels)) > OVER_RANGE:
            levels = {volts for volts in levels if abs(volts) <= OVER_RANGE}
            if self.clipped_ns is None:
                self.clipped_ns = next(ns for ns, volts in zip(times, values)
                                       if volts not in levels)
        self.minimum = min(self.minimum, min(levels, default=math.inf))
        self.maximum = max(self.maximum, max(levels, default=-math.inf))
        self._times.write(array("q", times).tobytes())
        self._values.write(array("f", values).tobytes())
        self.count += len(values)

    @property
    def ceiling(self) -> float:
        """What a sample that is over range counts as. Every high one may be, so it stands out."""
        return max(self.maximum, self.minimum + 1)

    @property
    def holes(self) -> list[tuple[int, int]]:
        return [(before.last_ns, after.first_ns)
                for before, after in zip(self.segments(), islice(self.segments(), 1, None))]

    def segments(self) -> Iterator["Channel"]:
        """Each is read like a capture of its own."""
        for start, stop in zip([0, *self._cuts], [*self._cuts, self.count]):
            if start < stop:
                part = copy(self)
                part._start, part._cuts, part.count = start, [], stop - start
                part.first_pair = (self.first_pair - start) % 2
                (part.first_ns,), (part.last_ns,) = part.times(0, 1), self.times(stop - 1, stop)
                yield part

    def overwrite(self, start: int, values: Sequence[float]) -> None:
        self._values.seek(4 * (self._start + start))
        self._values.write(array("f", values).tobytes())

    def times(self, start: int, stop: int) -> Sequence[int]:
        self._times.seek(8 * (self._start + start))
        return array("q", self._times.read(8 * (min(stop, self.count) - start)))

    def values(self, start: int, stop: int) -> Sequence[float]:
        progress.show(f"Measuring {self.name}", start, self.count)
        self._values.seek(4 * (self._start + start))
        values = array("f", self._values.read(4 * (min(stop, self.count) - start)))
        if self.clipped_ns is None:
            return values
        minimum, maximum = self.minimum, self.ceiling
        return [minimum if v < -OVER_RANGE else maximum if v > OVER_RANGE else v for v in values]

    def ns(self, index: int) -> int:
        """Of a band's two rows, the second is the level at its end."""
        index += self.is_band and (index - self.first_pair) % 2
        return self.times(index, index + 1)[0] if index < self.count else self.last_ns

    def blocks(self) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
        for at in range(0, self.count, BLOCK):
            yield self.times(at, at + BLOCK), self.values(at, at + BLOCK)

    def _run(self, start: int, size: int, way: int) -> Sequence[float]:
        return self.values(start, start + size) if way > 0 else \
            self.values(start - size + 1, start + 1)[::-1]

    def means(self, start: int, stop: int, size: int, way: int = 1) -> Iterator[float]:
        """Of each whole group of that many samples"""
        count, stride = (stop - start) * way // size * size, size * max(1, BLOCK // size)
        for done in range(0, count, stride):
            values = self._run(start + way * done, min(stride, count - done), way)
            yield from values if size == 1 else \
                (sum(values[n:n + size]) / size for n in range(0, len(values), size))

    def find(self, start: int, stop: int, below: float = -math.inf, above: float = math.inf) -> int:
        """The first sample beyond either level, or else stop. It may search backwards."""
        way, size = 1 if stop > start else -1, 64
        while start != stop:
            size = min(2 * size, BLOCK, abs(stop - start))
            values = self._run(start, size, way)
            if min(values) < below or max(values) > above:
                return start + way * next(n for n, v in enumerate(values) if v < below or v > above)
            start += way * size
        return stop
