# SPDX-License-Identifier: GPL-2.0-only
"""Reads a CSV file of samples, a column of a piece at a time."""

import csv
import math
from dataclasses import dataclass, field
from datetime import datetime
from itertools import compress, islice, repeat, takewhile
from operator import eq, le, lt
from typing import Iterator, Optional, Sequence

from . import csv_head, sigrok, units
from ...common.errors import InputError
from .channels import Probes
from .csv_head import Column, Head
from .samples import Channel
from .spacing import Spacing, gaps, sample_times

NO_SAMPLE = "", "X", "x"
FEW_ROWS = 32


class _BadRow(Exception):
    """Its arguments are the row within the piece, and what is wrong with it."""


def _numbers(cells: list[str], column: Column, scales: dict[str, float],
             scale: float) -> list[float]:
    """Plain numbers go the quick way. A cell may also have a unit, or a decimal comma."""
    try:
        values = list(map(float, cells))
        if math.isfinite(sum(values)) and scale:
            return values if scale == 1 else [value * scale for value in values]
    except ValueError:
        pass

    known: dict[str, float] = {}
    for cell in dict.fromkeys(cells):
        if scales is units.VOLTS and (clipped := units.OVER_RANGE.fullmatch(cell.strip())):
            known[cell] = math.inf if clipped[1] in "+" else -math.inf
            continue
        try:
            value, unit = units.quantity(cell)
            known[cell] = value * (scales[units.symbol(unit)] if unit else scale)
        except (ValueError, KeyError) as error:
            raise _BadRow(cells.index(cell), f"{column.name or 'the time'} is "
                          f"{cell.strip()[:40]!r}, allowed a number") from error
        if not unit and not scale:
            raise _BadRow(cells.index(cell), f"the time {cell.strip()} has no unit; give "
                          f"--time-unit, one of {', '.join(units.NS)}")
    return [known[cell] for cell in cells]


def _dates(cells: list[str]) -> list[int]:
    times, seconds = [], {}
    for row, cell in enumerate(cells):
        found = csv_head.DATE.fullmatch(cell.strip())
        try:
            if not found:
                raise ValueError(cell)
            whole = found[1] + (found[3] or "Z").replace("Z", "+00:00")
            if whole not in seconds:
                seconds[whole] = int(datetime.fromisoformat(whole).timestamp())
        except (ValueError, OverflowError) as error:
            raise _BadRow(row, f"the time is {cell[:40]!r}, allowed an ISO 8601 date") from error
        times.append(seconds[whole] * 10 ** 9 + int((found[2] or "").ljust(9, "0")[:9]))
    return times


@dataclass
class _Clock:
    """A time column, or the count of rows, with the channels that go by it"""
    at: Optional[int]
    column: Column
    tick_ns: float
    spacing: Spacing
    start_ns: int = 0
    channels: dict[int, Channel] = field(default_factory=dict)
    rows: int = 0
    last_ns: int = -1 << 62

    def times(self, cells: list[str]) -> Sequence[int]:
        before, self.rows = self.rows, self.rows + len(cells)
        if self.at is None:
            return sample_times(before, len(cells), self.tick_ns, self.start_ns)

        if csv_head.DATE.match(cells[0].strip()):
            times = _dates(cells)
        else:
            times = [round(ns) for ns in _numbers(cells, self.column, units.NS, self.tick_ns)]
        if self.start_ns:
            times = [self.start_ns + ns for ns in times]
        if times[0] < self.last_ns or not all(map(le, times, islice(times, 1, None))):
            row = list(map(le, [self.last_ns, *times], times)).index(False)
            raise _BadRow(row, f"time runs backwards, to {cells[row].strip()}; "
                               "are these two captures?")
        if times[-1] >= 1 << 62:
            raise _BadRow(len(cells) - 1, f"the time {cells[-1].strip()} is too late to be true")
        self.last_ns = times[-1]
        return times

    def classify(self, times: Sequence[int], columns: list[list[str]]) -> None:
        """Whether the first rows are every sample, or an analyser's list of changes"""
        spacing, rows, steps = self.spacing, list(zip(*columns)), gaps(times) or [0]
        is_logic = any({cell.strip() for cell in column} <= {"0", "1"} for column in columns)
        repeats = any(map(eq, rows, rows[1:-1]))
        spacing.has_every_sample = max(steps) <= 1.5 * min(steps) or \
            (len(rows) >= FEW_ROWS and (repeats or not is_logic))
        for channel in self.channels.values():
            channel.holds = bool(spacing.stated_ns) or is_logic


def _implied_tick_ns(head: Head) -> float:
    """An oscilloscope that gives its time column no unit says so above it, or means seconds."""
    if any(column.name.startswith("Ampl") for column in head.columns):
        return units.NS[head.settings.time_unit or "s"]
    return units.NS.get(head.settings.time_unit, 0)


def _clock(head: Head, at: Optional[int], hertz: float, time_unit: str) -> _Clock:
    column = Column("sample", "") if at is None else head.columns[at]
    preamble, step_ns = head.preamble, 1e9 / hertz if hertz else 0
    first = head.first_row[at] if at is not None and at < len(head.first_row) else ""

    # When it is told the rate too late, libsigrok 0.5 writes a time of 0 in every row.
    if preamble.is_old and first == "0":
        at = None
    if at is None or column.counts_samples:
        if not (step_ns := step_ns or head.settings.step_ns):
            captions = ", ".join(repr(c.name) for c in head.columns[:16] if c.name)
            raise InputError(f"it gives neither times nor a sample rate, only {captions}; give "
                             '--samplerate, or caption its time column as in "Time [s]"')
        return _Clock(at, column, step_ns, Spacing(step_ns), head.settings.start_ns)

    tick_ns = units.NS.get(column.unit or time_unit, 0)
    if preamble.version and preamble.hertz and first.isdecimal():
        tick_ns = preamble.true_ns(tick_ns or preamble.tick_ns, int(first))
    return _Clock(at, column, tick_ns or _implied_tick_ns(head), Spacing(step_ns))


def _number_columns(head: Head, hertz: float, time_unit: str) -> None:
    """In a file without captions, the user's option says whether the first column is the time."""
    if head.preamble.version or not (hertz or time_unit):
        raise InputError("it does not name its channels; export it with its header. Or give "
                         "--time-unit if its first column is the time, and --samplerate if none "
                         "is; the channels are then CH1, CH2 and so on")
    for at, (column, cell) in enumerate(zip(head.columns, head.first_row), not time_unit):
        column.name = "" if not cell else f"CH{at}" if at else "time"


def _clocks(head: Head, path: str, probes: Probes, hertz: float, time_unit: str) -> list[_Clock]:
    """A channel goes by the nearest time column on its left, or else by the first."""
    if not any(c.name for c in head.columns) or any(c.name == "logic" for c in head.columns):
        _number_columns(head, hertz, time_unit)
    timed = [at for at, column in enumerate(head.columns) if column.is_clock]
    timed = [at for at in timed if not head.columns[at].counts_samples] or timed
    named = [at for at, column in enumerate(head.columns) if column.name and not column.is_clock]
    clocks: dict[Optional[int], _Clock] = {}
    for place, channel in probes.open(path, [head.columns[at].name for at in named]).items():
        clock = max((t for t in timed if t < named[place]), default=timed[0] if timed else None)
        if clock not in clocks:
            clocks[clock] = _clock(head, clock, hertz, time_unit)
        channel.spacing = clocks[clock].spacing
        clocks[clock].channels[named[place]] = channel
    return list(clocks.values())


def _cells(rows: list[str], head: Head, ragged: bool) -> list[str]:
    """All cells, row after row"""
    width, separator = len(head.columns), head.separator
    text = separator.join(rows)
    if '"' not in text and separator != " " and \
            set(map(str.count, rows, repeat(separator))) == {width - 1}:
        return (text if separator == "," else text.replace(",", ".")).split(separator)

    cells = []
    needed = max(at for at, column in enumerate(head.columns) if column.name or column.unit) + 1
    for number, row in enumerate(rows):
        more = csv_head.cut(row, separator)
        if any(more[width:]) or (len(more) < needed and not ragged):
            cause = "; with decimal commas, the separator must be ; or a tab" \
                if separator == "," and len(more) > width else ""
            raise _BadRow(number, f"it has {len(more)} cells, and the header {width}{cause}")
        cells += (more + [""] * width)[:width]
    return cells


def _add(channel: Channel, column: Column, times: Sequence[int], cells: list[str]) -> None:
    scale = units.VOLTS.get(column.unit, 1)
    kinds = set(cells)
    absent = {cell for cell in kinds if cell.strip() in NO_SAMPLE} if len(kinds) < 16 or \
        kinds & {*NO_SAMPLE, " "} else set()
    if not absent and len(kinds) == 1:
        channel.add(times, _numbers(cells[:1], column, units.VOLTS, scale) * len(cells))
        return

    values = _numbers(["0" if cell in absent else cell for cell in cells] if absent else cells,
                      column, units.VOLTS, scale)
    if absent:
        present = [cell not in absent for cell in cells]
        begins = (present + [True]).index(True) if not channel.count else 0
        for row in range(begins, len(cells)):
            if cells[row].strip() in ("X", "x"):
                raise _BadRow(row, f"{column.name} has no data (X); export a part without a gap")
        times, values = list(compress(times, present)), list(compress(values, present))
    channel.add(times, values)


def _refuse_times(column: Column, cells: list[str], is_wanted: bool) -> None:
    """Times that were not understood rise from end to end, and no line does. They do no harm in
    a column that is not wanted, as long as the rows are evenly spaced.
    """
    try:
        values = _numbers(cells, column, {}, 1)
    except _BadRow:
        return
    span, last = values[-1] - values[0], len(values) - 1
    if span <= 0 or last < 4:
        return
    is_even = all(abs(value - values[0] - span * row / last) < span / 100
                  for row, value in enumerate(values))
    if is_wanted if is_even else all(map(lt, values, values[1:])):
        raise InputError(f"column {column.name!r} only rises, so it holds times and not volts; "
                         'caption it as in "Time [s]", and each channel with its name')


def _extend(clock: _Clock, samples: float) -> None:
    """A list of changes lasts for as many samples as its header says."""
    step_ns = clock.spacing.stated_ns
    end_ns = round((samples - 1) * step_ns)
    for channel in clock.channels.values():
        skips_rows = channel.last_ns - channel.first_ns > clock.rows * step_ns
        if skips_rows and channel.last_ns < end_ns and step_ns:
            channel.add([end_ns], channel.values(channel.count - 1, channel.count))


def _columns_after(head: Head, clock: int) -> list[int]:
    """Those with samples, as far as the next time column"""
    after = takewhile(lambda at: not head.columns[at].is_clock, range(clock + 1, len(head.columns)))
    return [at for at in after if head.columns[at].name]


def _read_rows(rows: list[str], head: Head, clocks: list[_Clock]) -> None:
    width = len(head.columns)
    ragged = sum(column.unit in units.NS for column in head.columns) > 1
    cells = _cells(rows, head, ragged)
    for clock in clocks:
        stamps = cells[clock.at or 0::width]

        # Where channels have clocks of their own, some columns end before others.
        while ragged and stamps and not stamps[-1].strip():
            stamps.pop()
        if stamps:
            times = clock.times(stamps)
            if clock.rows == len(stamps) and clock.at is not None:
                clock.classify(times, [cells[at:len(stamps) * width:width]
                                       for at in _columns_after(head, clock.at) or clock.channels])
            if clock.at is not None:
                times = clock.spacing.follow(times)
            elif clock.rows == len(stamps):
                for at in {0, *clock.channels}:
                    _refuse_times(head.columns[at], cells[at::width], at in clock.channels)
            for at, channel in clock.channels.items():
                _add(channel, head.columns[at], times, cells[at:len(stamps) * width:width])


def _refuse_garbled(head: Head, clocks: list[_Clock]) -> None:
    """libsigrok 0.5 puts analogue values in the wrong rows if the file has logic ones too."""
    read = {at for clock in clocks for at, channel in clock.channels.items() if channel.is_analogue}
    analogue = {at in read or column.unit in units.VOLTS
                for at, column in enumerate(head.columns) if not column.is_clock}
    if head.preamble.is_old and analogue == {True, False}:
        raise InputError(f"libsigrok {head.preamble.version} garbles a CSV that has both analogue "
                         "and logic channels; save the capture as a session (.sr), and give that")


def read(pieces: Iterator[str], path: str, probes: Probes, hertz: float, time_unit: str,
         volt_unit: str) -> None:
    try:
        head, pieces = csv_head.read(map(sigrok.without_asides, pieces))
        clocks = _clocks(head, path, probes, hertz or head.preamble.hertz, time_unit)
        for column in (head.columns[at] for clock in clocks for at in clock.channels):
            column.unit = column.unit or volt_unit
        number = head.lines + 1
        for piece in pieces:
            lines = piece.split("\n")[:-1]
            filled = list(map(str.strip, lines, repeat(' \t",;|')))
            try:
                if clocks and any(filled):
                    _read_rows(list(compress(lines, filled)), head, clocks)
            except _BadRow as error:
                row, problem = error.args
                number += list(compress(range(len(lines)), filled))[row]
                raise InputError(f"line {number}: {problem}") from error
            _refuse_garbled(head, clocks)
            number += len(lines)
        for clock in clocks:
            _extend(clock, head.preamble.samples)
    except (csv.Error, OverflowError) as error:
        raise InputError(f"it cannot be read as CSV: {error}") from error
