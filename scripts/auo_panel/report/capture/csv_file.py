# SPDX-License-Identifier: GPL-2.0-only
"""Reads the samples of a CSV file into channels."""

import csv
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import compress, islice, repeat, takewhile
from operator import eq, ge, le, lt
from typing import Iterator, NamedTuple, Optional, Sequence

from ...common.errors import InputError
from ...common.findings import Finding, Status
from .. import units
from ..record import FOREVER_NS
from . import csv_cells, csv_header, sigrok
from .channel import Channel
from .channel_map import ChannelMap
from .csv_cells import RowError
from .csv_header import BLANK, Column, Header
from .spacing import Spacing, differences, sample_times

MAX_LINE_LENGTH = 16_384
MAX_FOOTER_LINES = 200
MIN_ROWS_TO_CLASSIFY = 32

# An empty cell belongs to a channel with fewer samples. X and NaN are samples that are missing.
NO_SAMPLE = re.compile(r"\s*(x|[-+]?nan|#n/a)?\s*", re.I)
STARTS_WITH_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d")


class Options(NamedTuple):
    """--samplerate, --time-unit and --volt-unit"""

    rate: float
    time_unit: str
    volt_unit: str


def _backwards_error(row: int, cells: list[str], times: Sequence[int]) -> RowError:
    cell = cells[row].strip()
    if len(times) > 2 and times[0] > times[-1] and all(map(ge, times, times[1:])):
        return RowError(row, f"the times count down, from {cells[0].strip()} to "
                        f"{cells[-1].strip()}. If the first row was recorded first, negate the "
                        "times; otherwise reverse the rows", "time-counts-down")
    if csv_cells.THOUSANDS.fullmatch(cell) and row and cells[row - 1].strip(" -").isdecimal():
        return RowError(row, f"the time {cell} seems to have a thousands separator. "
                        + csv_cells.THOUSANDS_FIX, "thousands-separator")
    return RowError(row, f"the time runs backwards, to {cell[:40]}. If the file has two "
                    "captures, split it", "time-backwards")


@dataclass
class _Timebase:
    """A time column, or the row number if index is None, and the channels that use it."""

    index: Optional[int]
    column: Column
    unit_ns: float
    spacing: Spacing
    start_ns: int = 0
    channels: dict[int, Channel] = field(default_factory=dict)
    missing: Counter[int] = field(default_factory=Counter)  # each channel's current run of NaN
    rows: int = 0
    last_ns: int = -FOREVER_NS

    def times(self, cells: list[str]) -> Sequence[int]:
        first_row = self.rows
        self.rows += len(cells)
        if self.index is None:
            return sample_times(first_row, len(cells), self.unit_ns, self.start_ns)

        if csv_header.DATE.match(cells[0].strip()):
            times = csv_cells.dates(cells)
        else:
            values = csv_cells.numbers(cells, self.column, units.NS, self.unit_ns)
            times = [round(ns) for ns in values]
        if self.start_ns:
            times = [self.start_ns + ns for ns in times]
        for row in 0, len(times) - 1:
            if abs(times[row]) >= FOREVER_NS:
                raise RowError(row, f"the time is {cells[row].strip()[:40]}, allowed 146 years "
                               "at most; check its unit")
        if times[0] < self.last_ns or not all(map(le, times, islice(times, 1, None))):
            row = list(map(le, [self.last_ns, *times], times)).index(False)
            raise _backwards_error(row, cells, times)
        self.last_ns = times[-1]
        return times

    def classify(self, times: Sequence[int], columns: list[list[str]]) -> None:
        """Decide from the first rows whether the file has every sample or only the changes."""
        rows, steps = list(zip(*columns)), differences(times) or [0]
        is_logic = any({cell.strip() for cell in column} <= {"0", "1"} for column in columns)
        has_repeats = any(map(eq, rows, rows[1:-1]))
        self.spacing.has_every_sample = max(steps) <= 1.5 * min(steps) or \
            (len(rows) >= MIN_ROWS_TO_CLASSIFY and (has_repeats or not is_logic))
        for channel in self.channels.values():
            channel.holds_value = bool(self.spacing.specified_ns) or is_logic

    def _count_missing(self, index: int, cells: list[str], absent: set[str]) -> None:
        """A run of NaN between two samples widens the channel's step."""
        channel = self.channels[index]
        has_started = channel.count > 0
        for row, cell in enumerate(cells):
            if cell not in absent:
                channel.most_missing = max(channel.most_missing, self.missing.pop(index, 0))
                has_started = True
            elif has_started and cell.strip() in ("X", "x"):
                raise RowError(row, f"{channel.name} has no data (X); export a part of the "
                               "capture that has no gap", "gap-in-channel")
            elif has_started and cell.strip():
                self.missing[index] += 1

    def add_samples(self, index: int, column: Column, times: Sequence[int],
                    cells: list[str]) -> None:
        scale = units.VOLTS.get(column.unit, 1)
        distinct = set(cells)
        absent = set(filter(NO_SAMPLE.fullmatch, distinct))
        if absent or self.missing[index]:
            self._count_missing(index, cells, absent)
        if scale < 1:
            csv_cells.refuse_thousands(cells, column)

        if absent:
            values = csv_cells.numbers(["0" if cell in absent else cell for cell in cells],
                                       column, units.VOLTS, scale)
            present = [cell not in absent for cell in cells]
            times, values = list(compress(times, present)), list(compress(values, present))
        elif len(distinct) == 1:
            values = csv_cells.numbers(cells[:1], column, units.VOLTS, scale) * len(cells)
        else:
            values = csv_cells.numbers(cells, column, units.VOLTS, scale)
        self.channels[index].add(times, values)

    def extend_to(self, sample_count: float) -> None:
        """A list of changes lasts for as many samples as its header specifies."""
        step_ns = self.spacing.specified_ns
        end_ns = round((sample_count - 1) * step_ns)
        for channel in self.channels.values():
            skips_rows = channel.last_ns - channel.first_ns > self.rows * step_ns
            if step_ns and skips_rows and channel.last_ns < end_ns:
                channel.add([end_ns], channel.values(channel.count - 1, channel.count))


def _unit_from_settings_ns(header: Header) -> float:
    """Return the unit of a time column whose caption has none. LeCroy's is the second."""
    if any(column.name.startswith("Ampl") for column in header.columns):
        return units.NS[header.settings.time_unit or "s"]
    return units.NS.get(header.settings.time_unit, 0)


def _timebase(header: Header, index: Optional[int], options: Options) -> _Timebase:
    column = Column("sample", "") if index is None else header.columns[index]
    preamble = header.preamble
    step_ns = 1e9 / options.rate if options.rate else 0
    first = "" if index is None else "".join(header.first_row[index:index + 1])

    # If libsigrok 0.5 learns the rate too late, it writes a time of 0 in every row.
    if preamble.is_version_0_5 and first == "0":
        index = None
    if index is None or column.is_sample_number:
        if not (step_ns := step_ns or header.settings.step_ns):
            captions = ", ".join(repr(c.name) for c in header.columns[:16] if c.name)
            raise InputError(f"it has no time column and no sample rate, only {captions}. Give "
                             '--samplerate, or caption the time column as in "Time [s]"',
                             "no-sample-rate")
        return _Timebase(index, column, step_ns, Spacing(step_ns), header.settings.start_ns)

    unit_ns = units.NS.get(column.unit or options.time_unit, 0)
    if preamble.version and preamble.rate and first.isdecimal():
        unit_ns = preamble.corrected_unit_ns(unit_ns or preamble.time_unit_ns, float(first))
    return _Timebase(index, column, unit_ns or _unit_from_settings_ns(header), Spacing(step_ns))


def _number_columns(header: Header, options: Options) -> None:
    """Without captions, --time-unit means that the first column is the time."""
    if header.preamble.version or not (options.rate or options.time_unit):
        raise InputError("it has no captions. Export it with its header, or give --time-unit if "
                         "the first column is the time, or --samplerate if there is no time "
                         "column. The channels are then CH1, CH2 and so on", "no-captions")
    first_number = 0 if options.time_unit else 1
    for number, (column, cell) in enumerate(zip(header.columns, header.first_row), first_number):
        name = f"CH{number}" if number else "time"
        column.name = name if cell else ""


def _timebases(header: Header, path: str, channels: ChannelMap,
               options: Options) -> list[_Timebase]:
    """Each channel uses the nearest time column on its left, or else the first one."""
    columns = header.columns
    if not any(c.name for c in columns) or any(c.name == "logic" for c in columns):
        _number_columns(header, options)
    time_columns = [index for index, column in enumerate(columns) if column.is_time]
    time_columns = [n for n in time_columns if not columns[n].is_sample_number] or time_columns
    named = [index for index, column in enumerate(columns) if column.name and not column.is_time]

    timebases: dict[Optional[int], _Timebase] = {}
    for position, channel in channels.open(path, [columns[n].name for n in named]).items():
        index = named[position]
        time_column = max((n for n in time_columns if n < index),
                          default=next(iter(time_columns), None))
        if time_column not in timebases:
            timebases[time_column] = _timebase(header, time_column, options)
        timebases[time_column].channels[index] = channel
        channel.spacing = timebases[time_column].spacing
        columns[index].unit = columns[index].unit or options.volt_unit
    return list(timebases.values())


def _refuse_unrecognised_times(column: Column, cells: list[str], is_channel: bool) -> None:
    """A column that only rises holds times. Ignoring it is safe only if they are evenly spaced."""
    try:
        values = csv_cells.numbers(cells, column, {}, 1)
    except RowError:
        return
    span, last = values[-1] - values[0], len(values) - 1
    if span <= 0 or last < 4:
        return
    if all(abs(value - values[0] - span * row / last) < span / 100
           for row, value in enumerate(values)):
        is_harmful = is_channel
    else:
        is_harmful = all(map(lt, values, values[1:]))
    if is_harmful:
        raise InputError(f"column {column.name!r} only rises, so it holds times, not volts. "
                         'Caption it as in "Time [s]", and each channel with its name',
                         "unrecognised-times")


def _channel_columns_after(header: Header, time_column: int) -> list[int]:
    indexes = takewhile(lambda index: not header.columns[index].is_time,
                        range(time_column + 1, len(header.columns)))
    return [index for index in indexes if header.columns[index].name]


def _read_rows(rows: list[str], header: Header, timebases: list[_Timebase]) -> None:
    width = len(header.columns)
    # With several time columns, some channels may end before others.
    may_be_short = sum(1 for column in header.columns if column.unit in units.NS) > 1
    cells = csv_cells.split_rows(rows, header, may_be_short)
    for timebase in timebases:
        stamps = cells[timebase.index or 0::width]
        while may_be_short and stamps and not stamps[-1].strip():
            stamps.pop()
        if not stamps:
            continue

        end = len(stamps) * width
        is_first_piece = not timebase.rows
        times = timebase.times(stamps)
        if timebase.index is not None:
            if is_first_piece:
                indexes = _channel_columns_after(header, timebase.index) or timebase.channels
                timebase.classify(times, [cells[index:end:width] for index in indexes])
            times = timebase.spacing.add_times(times)
        elif is_first_piece:
            for index in {0, *timebase.channels}:
                _refuse_unrecognised_times(header.columns[index], cells[index::width],
                                           index in timebase.channels)
        for index in timebase.channels:
            timebase.add_samples(index, header.columns[index], times, cells[index:end:width])


def _refuse_garbled(header: Header, timebases: list[_Timebase]) -> None:
    """libsigrok 0.5 puts analogue values in the wrong rows if the file also has logic channels."""
    analogue = {index for timebase in timebases
                for index, channel in timebase.channels.items() if channel.is_analogue}
    kinds = {index in analogue or column.unit in units.VOLTS
             for index, column in enumerate(header.columns) if not column.is_time}
    if header.preamble.is_version_0_5 and len(kinds) > 1:
        raise InputError(f"libsigrok {header.preamble.version} garbles a CSV that has both "
                         "analogue and logic channels. Save the capture as a session (.sr)",
                         "garbled-csv")


def _cleaned(pieces: Iterator[str]) -> Iterator[str]:
    number = 1
    for piece in pieces:
        lengths = list(map(len, piece.split("\n")))
        if (longest := max(lengths)) > MAX_LINE_LENGTH:
            raise InputError(f"line {number + lengths.index(longest)} has {longest} characters, "
                             f"allowed {MAX_LINE_LENGTH}; check that it is a CSV file", "too-large")
        number += len(lengths) - 1
        if not piece.isascii():
            piece = re.sub("[\xa0\u2009\u202f]", " ", piece)  # no-break and thin spaces
        yield sigrok.blank_console_lines(piece)


def _footer_start(lines: list[str], header: Header, timebases: list[_Timebase]) -> int:
    """Return the index after the last line that has a number in a time column or a channel."""
    indexes = [timebase.index for timebase in timebases if timebase.index is not None] or \
        [index for timebase in timebases for index in timebase.channels]
    for end in range(len(lines), max(len(lines) - MAX_FOOTER_LINES - 1, 0), -1):
        cells = csv_header.split_cells(lines[end - 1], header.separator)
        if any(STARTS_WITH_NUMBER.match(cells[n]) for n in indexes if n < len(cells)):
            return end
    return len(lines) if len(lines) > MAX_FOOTER_LINES else 0


def _read_table(pieces: Iterator[str], header: Header, timebases: list[_Timebase]) -> list[str]:
    """Read the samples, and return the lines of the footer."""
    number = header.line_count + 1
    footer: list[str] = []
    for piece in pieces:
        # What looks like a footer is held back. It is an error if more samples follow.
        lines = footer + piece.split("\n")[:-1]
        end = _footer_start(lines, header, timebases)
        lines, footer = lines[:end], lines[end:]
        filled = list(map(str.strip, lines, repeat(BLANK)))
        try:
            if any(filled):
                _read_rows(list(compress(lines, filled)), header, timebases)
        except RowError as error:
            number += list(compress(range(len(lines)), filled))[error.row]
            raise InputError(f"line {number}: {error}", error.identifier) from error
        _refuse_garbled(header, timebases)
        number += len(lines)
    return [line for line in footer if line.strip(BLANK)]


def read(pieces: Iterator[str], path: str, channels: ChannelMap, options: Options) -> None:
    try:
        header, pieces = csv_header.read(_cleaned(pieces))
        options = options._replace(rate=options.rate or header.preamble.rate)
        if not (timebases := _timebases(header, path, channels, options)):
            return
        footer = _read_table(pieces, header, timebases)
        for timebase in timebases:
            timebase.extend_to(header.preamble.sample_count)
    except (csv.Error, OverflowError) as error:
        raise InputError(f"it cannot be read as CSV: {error}", "bad-cell") from error
    if footer:
        channels.notes.append(Finding("footer-ignored", Status.NOTE, "The text after the last "
                                      f"sample was ignored, from {footer[0][:40]!r} on.",
                                      subject=path))
