# SPDX-License-Identifier: GPL-2.0-only
"""Finds the table of samples in a CSV file, how it is cut, and what its columns are."""

import csv
import re
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Iterator

from . import sigrok, units
from ...common.errors import InputError
from .settings import Settings, kind_of

MAX_TITLE_LINES = 200
MAX_SETTINGS = 40
DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[-+]\d\d:\d\d)?")
TIME = re.compile(r"t|time ?(stamp)?s?", re.I)
SAMPLE = re.compile(r"samples?( ?(number|index))?|index", re.I)
COUNTER = re.compile(r"sequence|counter", re.I)
NO_CAPTION = re.compile(r".*\d:\d\d.*|\w+ data", re.I)  # a time of day, or the table's title
ANY_CHANNEL = re.compile(r"|value|voltage|ampl", re.I)


@dataclass
class Column:
    name: str
    unit: str

    @property
    def counts_samples(self) -> bool:
        return bool(SAMPLE.fullmatch(self.name)) and self.unit not in units.NS

    @property
    def is_clock(self) -> bool:
        return self.unit in units.NS or self.counts_samples or bool(TIME.fullmatch(self.name))


@dataclass
class Head:
    preamble: sigrok.Preamble
    settings: Settings
    separator: str
    columns: list[Column]
    first_row: list[str]
    lines: int


def cut(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(None if separator == " " else separator)]
    cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _loose_cells(line: str) -> list[str]:
    return [cell.strip(' "') for cell in re.split("[,;\t|]", line)]


def _has_clock(line: str) -> bool:
    cells = _loose_cells(line)
    return kind_of(cells[0]) != "time_unit" and \
        any(Column(*units.split_caption(cell)).is_clock for cell in cells)


def _has_number(line: str) -> bool:
    return any(re.fullmatch(units.NUMBER, cell) for cell in _loose_cells(line))


def is_row(line: str) -> bool:
    """Whether it begins with two numbers, or has nothing but numbers and their units"""
    line = units.OVER_RANGE.sub("0", DATE.sub("0", line.strip(" \t\"',;|")))
    if re.match(rf"(?:{units.NUMBER} *[,;\t|] *){{2}}", line):
        return True
    words = [units.symbol(word) for word in re.findall(r"[^\W\d]+", line)]
    return bool(re.match(units.NUMBER, line.replace("\u2212", "-"))) and \
        all(word in units.NS | units.VOLTS or word in ("e", "x") for word in words)


def _begins_table(lines: list[str], at: int) -> bool:
    """Under a time's caption, one number makes a row. A setting that only looks like one has
    the true caption below it.
    """
    if not is_row(lines[at]) and not (at and _has_clock(lines[at - 1]) and _has_number(lines[at])
                                      and not _has_clock(lines[at])):
        return False
    rows = 0
    for line in lines[at:at + MAX_SETTINGS]:
        rows += is_row(line)
        if rows < 3 and _has_clock(line) and not _has_number(line) and not is_row(line):
            return False
    return True


def _separator(caption: str, row: str) -> str:
    """A comma comes late, as it may be a decimal one. A single column has nothing to cut at."""
    for separator in "\t;|, ":
        if separator in row.strip(" ") and (separator in caption or not caption):
            if separator != " " or len(cut(row, " ")) == len(_captions(caption or row, " ")):
                return separator
    return "\x1f"


def _captions(line: str, separator: str) -> list[str]:
    return cut(re.sub(r" +(?=[\[(])", "", line), separator)


def _is_row_of_units(row: list[Column]) -> bool:
    return any(column.unit for column in row[:2]) and \
        all(not column.name or COUNTER.fullmatch(column.name) for column in row[:2])


def _captioned(captions: list[str], separator: str) -> list[Column]:
    """The units may have a row of their own."""
    *above, last = ([Column(*units.split_caption(cell)) for cell in _captions(line, separator)]
                    for line in captions[-2:])
    if not above or len(above[0]) < sum(bool(c.unit) for c in last) or \
            any(re.fullmatch(r"(\w+: ?)?-?\d+\.\d+", column.name) for column in above[0]):
        return last
    if _is_row_of_units(last) or (len(above[0]) == len(last) and _has_clock(captions[-2]) and
                                  not any(c.name and c.is_clock for c in last)):
        return [Column("sample" if COUNTER.fullmatch(below.name) else column.name,
                       below.unit or column.unit)
                for column, below in zip_longest(above[0], last, fillvalue=Column("", ""))]
    return last


def _beside_settings(row: list[str]) -> list[Column]:
    """Each group of filled cells is a time and its values. The settings use the empty ones."""
    return [Column("" if not cell else "value" if before else "time", "")
            for before, cell in zip(["", *row], row)]


def _under_settings(row: list[str], places: dict[int, str]) -> list[Column]:
    """With no captions, each channel lies under its name among the settings, after its times."""
    if not all(any(row[place:place + 1]) for place in places):
        raise InputError(f"it has no values under {', '.join(places.values())}, so its rows may be "
                         "the converter's codes; save it with times and volts, as a detailed CSV")
    return [Column(places.get(at, "time" if cell and at + 1 in places else ""), "")
            for at, cell in enumerate(row)]


def _name(columns: list[Column], head: Head) -> None:
    """Gives the columns what the preamble says of them."""
    # By default, sigrok captions a column with its unit, and names it in a comment.
    names = head.preamble.names
    if names and len(columns) == len(names) + 1 and not any(c.name or c.unit for c in columns):
        columns[0].name = "time"
    unnamed = [c for c in columns if not c.is_clock and c.name in ("", "logic")]
    if len(unnamed) >= len(names):
        for column, name in zip(unnamed, names):
            column.unit = column.unit or column.name
            column.name = name

    if len(columns) > 1 and columns[0].name == "X" and columns[1].unit and not columns[0].unit:
        columns[0].name = "time"
    channels = [c for c in columns if not c.is_clock and (c.name or c.unit)]
    if len(head.settings.sources) == len(channels):
        for column, source in zip(channels, head.settings.sources):
            column.name = source if ANY_CHANNEL.fullmatch(column.name) else column.name
    for column in channels:
        column.name = column.name or column.unit.upper()
        column.unit = column.unit or head.settings.volt_unit


def _head(lines: list[str], at: int, preamble: sigrok.Preamble) -> tuple[Head, int]:
    """From the first line that is plainly a row. Returns the table's true first line too."""
    separator = _separator(lines[at - 1] if at else "", lines[at])
    row = cut(lines[at], separator)
    margin = next(n for n, cell in enumerate(row + ["end"]) if cell)
    while margin > 1 and at and is_row("".join(cut(lines[at - 1], separator)[margin:margin + 1])):
        at -= 1
    rows = [cut(line, separator) for line in lines[:at + MAX_SETTINGS * (margin > 1)]]
    is_beside = any(any(cells[:margin]) for cells in rows[at:]) and \
        not (at and _has_clock(lines[at - 1]))

    settings = Settings.of(rows)
    if is_beside:
        columns = _beside_settings(row)
    elif at:
        captions = [line.lstrip("#%") for line in lines[:at]]
        columns = _captioned(captions, separator)
        if settings.places and any(NO_CAPTION.fullmatch(column.name) for column in columns):
            columns = _under_settings(row, settings.places)
    else:
        columns = []

    # Settings may also follow the captions, over no samples.
    for column in columns:
        if "=" in column.name or (settings.step_ns and kind_of(column.name) in ("start", "step")):
            column.name = column.unit = ""
    while len(columns) > len(row) and not (columns[-1].name or columns[-1].unit):
        columns.pop()
    columns += [Column("", "") for cell in row[len(columns):] if not cell or not at]

    head = Head(preamble, settings, separator, columns, cut(lines[at], separator), 0)
    _name(columns, head)
    return head, at


def read(pieces: Iterator[str]) -> tuple[Head, Iterator[str]]:
    """Also returns the text from the first row of samples on."""
    preamble, enough = sigrok.Preamble(), MAX_TITLE_LINES + MAX_SETTINGS
    text: list[str] = []
    numbers: list[int] = []  # of the lines that are neither empty nor a comment
    for piece in pieces:
        start = len(text)
        text += piece.split("\n")[:-1]
        numbers += islice((n for n in range(start, len(text))
                           if text[n].strip(' \t",;|') and not preamble.take(text[n])), enough)
        if len(numbers) >= enough:
            break

    lines = [text[number] for number in numbers]
    for at, line in enumerate(lines[:MAX_TITLE_LINES + 1]):
        if (at or _loose_cells(line) != preamble.names) and _begins_table(lines, at):
            head, at = _head(lines, at, preamble)
            head.lines = numbers[at]
            return head, chain(["\n".join(text[head.lines:]) + "\n"], pieces)

    found = "it is binary" if "\0" in "".join(lines) else \
        f"it begins {lines[0][:40]!r}" if lines else "it has no text"
    raise InputError(f"it is neither a trace, a VCD, nor a CSV with rows of samples: {found}. "
                     "Have the instrument export the samples as CSV")
