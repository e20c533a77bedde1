# SPDX-License-Identifier: GPL-2.0-only
"""Stores the samples of one channel in temporary files, and searches them."""

import math
from array import array
from bisect import bisect_left
from copy import copy
from itertools import compress, islice
from operator import gt, lt, ne
from typing import IO, Callable, Iterator, Optional, Sequence

from ...common import progress
from ...common.errors import InputError
from .spacing import Spacing

BLOCK = 1 << 16
MAX_SAMPLES = 200_000_000
OVER_RANGE = 1e9  # No voltage is this high. SCPI instruments write 9.9e37 for a clipped sample.
FORWARDS, BACKWARDS = 1, -1


class Channel:
    """Times in ns, and values. All are stored, as the levels are known only at the end."""

    def __init__(self, name: str, spacing: Spacing, times: IO[bytes], values: IO[bytes]) -> None:
        self.name, self.spacing = name, spacing
        self.lines: list[str] = []
        self.is_analogue = False
        self.holds_value = True  # until the next sample; otherwise the value is interpolated
        self.count = self.first_ns = self.last_ns = 0
        self.minimum, self.maximum = math.inf, -math.inf  # without clipped samples
        self.first_clipped_ns: Optional[int] = None
        self.most_missing = 0  # the longest run of NaN cells between two samples

        # In peak-detect mode, a pair of rows is one sample.
        self.is_peak_detect = False
        self.first_pair = 0

        self._times, self._values = times, values
        self._offset = 0  # of this segment in the files
        self._segment_starts: list[int] = []  # except for the first segment

    @property
    def step_ns(self) -> float:
        rows = 2 if self.is_peak_detect else 1
        return self.spacing.step_ns * (rows + self.most_missing)

    def add(self, times: Sequence[int], values: Sequence[float]) -> None:
        if not values:
            return
        if not self.count:
            self.first_ns = times[0]
        self.last_ns = times[-1]
        gaps = self.spacing.segment_gaps
        self._segment_starts += [self.count + bisect_left(times, end) for _, end in
                                 gaps[len(self._segment_starts):] if end <= self.last_ns]

        levels = set(values)
        self.is_analogue |= not levels <= {0, 1}
        if not self.is_analogue and not gaps:
            times, values = _only_changes(times, values, len(levels))

        if max(max(levels), -min(levels)) > OVER_RANGE:
            levels = {volts for volts in levels if abs(volts) <= OVER_RANGE}
            if self.first_clipped_ns is None:
                self.first_clipped_ns = next(ns for ns, volts in zip(times, values)
                                             if volts not in levels)
        self.minimum = min(self.minimum, min(levels, default=math.inf))
        self.maximum = max(self.maximum, max(levels, default=-math.inf))
        self._times.write(array("q", times).tobytes())
        self._values.write(array("f", values).tobytes())
        self.count += len(values)
        if self.count > MAX_SAMPLES:
            raise InputError(f"channel {self.name!r} has more than {MAX_SAMPLES} samples; "
                             "record it at a lower rate", "too-large")

    @property
    def clipped_value(self) -> float:
        """The value used for a clipped sample. It must look high even if all highs are clipped."""
        return max(self.maximum, self.minimum + 1)

    def is_clipped_at(self, volts: float) -> bool:
        return self.first_clipped_ns is not None and volts > 0.99 * self.clipped_value

    @property
    def segment_gaps(self) -> list[tuple[int, int]]:
        return [(before.last_ns, after.first_ns)
                for before, after in zip(self.segments(), islice(self.segments(), 1, None))]

    def segments(self) -> Iterator["Channel"]:
        """Yield each segment as a channel of its own."""
        for start, stop in zip([0, *self._segment_starts], [*self._segment_starts, self.count]):
            if start < stop:
                segment = copy(self)
                segment._offset, segment._segment_starts, segment.count = start, [], stop - start
                segment.first_pair = (self.first_pair - start) % 2
                segment.first_ns = self.times(start, start + 1)[0]
                segment.last_ns = self.times(stop - 1, stop)[0]
                yield segment

    def times(self, start: int, stop: int) -> Sequence[int]:
        self._times.seek(8 * (self._offset + start))
        return array("q", self._times.read(8 * (min(stop, self.count) - start)))

    def values(self, start: int, stop: int) -> Sequence[float]:
        progress.show(f"Measuring {self.name}", start, self.count)
        self._values.seek(4 * (self._offset + start))
        values = array("f", self._values.read(4 * (min(stop, self.count) - start)))
        if self.first_clipped_ns is None:
            return values
        minimum, maximum = self.minimum, self.clipped_value
        return [min(max(volts, minimum), maximum) for volts in values]

    def ns(self, index: int) -> int:
        """Return a sample's time. The second row of a peak-detect pair is the level at its end."""
        if self.is_peak_detect and (index - self.first_pair) % 2:
            index += 1
        return self.times(index, index + 1)[0] if index < self.count else self.last_ns

    def blocks(self) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
        for start in range(0, self.count, BLOCK):
            yield self.times(start, start + BLOCK), self.values(start, start + BLOCK)

    def _read(self, start: int, count: int, direction: int) -> Sequence[float]:
        if direction == FORWARDS:
            return self.values(start, start + count)
        return self.values(start - count + 1, start + 1)[::-1]

    def means(self, start: int, stop: int, size: int, direction: int = FORWARDS) -> Iterator[float]:
        """Yield the mean of each complete group of size samples."""
        count = (stop - start) * direction // size * size
        stride = size * max(1, BLOCK // size)
        for done in range(0, count, stride):
            values = self._read(start + direction * done, min(stride, count - done), direction)
            if size == 1:
                yield from values
            else:
                yield from (sum(values[n:n + size]) / size for n in range(0, len(values), size))

    def find(self, start: int, stop: int, below: float = -math.inf, above: float = math.inf) -> int:
        """Return the first sample beyond either level, or stop. If stop < start, go backwards."""
        direction = FORWARDS if stop > start else BACKWARDS
        size = 64
        while start != stop:
            size = min(2 * size, BLOCK, abs(stop - start))
            values = self._read(start, size, direction)
            if min(values) < below or max(values) > above:
                return start + direction * next(n for n, volts in enumerate(values)
                                                if volts < below or volts > above)
            start += direction * size
        return stop

    def _has_pairs(self, start: int, order: Callable[[float, float], bool]) -> bool:
        """Return whether every pair of rows has this order, even against the signal's slope."""
        zigzags = False
        for index in range(start, self.count, BLOCK):
            values = self.values(index, index + BLOCK)
            firsts, seconds = values[::2], values[1::2]
            if any(map(order, seconds, firsts)):
                return False
            zigzags = zigzags or any(order(b, a) and order(b, c) and order(d, c) for a, b, c, d in
                                     zip(seconds, firsts[1:], seconds[1:], firsts[2:]))
        return zigzags

    def _sort_pairs(self, start: int) -> None:
        """Put each minimum and maximum in the order in which the signal passed through them."""
        before = self.values(0, 1)[0]
        for index in range(start, self.count - 1, BLOCK):
            values = list(self.values(index, index + BLOCK + 2))
            for n in range(0, min(len(values) - 1, BLOCK), 2):
                pair = values[n:n + 2]
                after = values[n + 2:n + 4] or pair
                values[n:n + 2] = sorted(pair, reverse=before > sum(after) / len(after))
                before = sum(pair) / 2
            self._values.seek(4 * index)
            self._values.write(array("f", values[:BLOCK]).tobytes())

    def recognise_peak_detect(self) -> None:
        # A list of changes also goes up and down in turn.
        if self.spacing.longest_ns and not self.spacing.has_every_sample:
            return
        for start in 0, 1:
            if self._has_pairs(start, lt) or self._has_pairs(start, gt):
                self._sort_pairs(start)
                self.is_peak_detect, self.first_pair = True, start
                return


def _only_changes(times: Sequence[int], values: Sequence[float],
                  level_count: int) -> tuple[Sequence[int], Sequence[float]]:
    """Reduce a logic channel's samples to the first, the changes and the last."""
    if level_count == 1 and len(values) > 2:
        return (times[0], times[-1]), (values[0], values[0])
    keep = [True, *map(ne, values, islice(values, 1, None))]
    keep[-1] = True
    return list(compress(times, keep)), list(compress(values, keep))
