# SPDX-License-Identifier: GPL-2.0-only
"""Finds where the samples of a CSV file start, their separator, and each column's name and unit."""

import csv
import re
from dataclasses import dataclass
from itertools import chain, zip_longest
from typing import Iterator

from ...common.errors import InputError
from .. import units
from .settings import Settings, kind_of
from .sigrok import Preamble

MAX_TITLE_LINES = 200
MAX_SETTINGS = 40
MAX_COMMENTS = 10_000
MAX_HEADER = 16 << 20
BLANK = ' \t",;|'  # A line that has only these characters is empty.
NO_SEPARATOR = "\x1f"

DATE = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d+))?(Z|[-+]\d\d:\d\d)?")
TIME = re.compile(r"t|time ?(stamp)?s?", re.I)
SAMPLE_NUMBER = re.compile(r"samples?( ?(number|index))?|index", re.I)
COUNTER = re.compile(r"sequence|counter", re.I)
NOT_A_CAPTION = re.compile(r".*\d:\d\d.*|\w+ data", re.I)  # a time of day, or the table's title
GENERIC_CAPTION = re.compile(r"|value|voltage|ampl", re.I)


@dataclass
class Column:
    name: str
    unit: str

    @property
    def is_sample_number(self) -> bool:
        return bool(SAMPLE_NUMBER.fullmatch(self.name)) and self.unit not in units.NS

    @property
    def is_time(self) -> bool:
        return self.unit in units.NS or self.is_sample_number or bool(TIME.fullmatch(self.name))


@dataclass
class Header:
    preamble: Preamble
    settings: Settings
    separator: str
    columns: list[Column]
    first_row: list[str]
    line_count: int = 0


def split_cells(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(None if separator == " " else separator)]
    cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _split_at_any_separator(line: str) -> list[str]:
    return [cell.strip(' "') for cell in re.split("[,;\t|]", line)]


def _has_time_caption(line: str) -> bool:
    cells = _split_at_any_separator(line)
    return kind_of(cells[0]) != "time_unit" and \
        any(Column(*units.split_caption(cell)).is_time for cell in cells)


def _has_number(line: str) -> bool:
    return any(re.fullmatch(units.NUMBER, cell) for cell in _split_at_any_separator(line))


def is_sample_row(line: str) -> bool:
    """Return whether the line starts with two numbers, or has only numbers and their units."""
    line = units.OVER_RANGE.sub("0", DATE.sub("0", line.strip(BLANK + "'")))
    if re.match(rf"(?:{units.NUMBER} *[,;\t|] *){{2}}", line):
        return True
    return bool(re.match(units.NUMBER, line.replace("\u2212", "-"))) and \
        all(units.symbol(word) in (*units.UNITS, "e", "x", "nan")
            for word in re.findall(r"[^\W\d]+", line))


def _starts_table(lines: list[str], index: int) -> bool:
    line = lines[index]
    # Directly under the caption of a time column, one number is enough.
    is_under_caption = index > 0 and _has_time_caption(lines[index - 1]) and \
        _has_number(line) and not _has_time_caption(line)
    if not is_sample_row(line) and not is_under_caption:
        return False

    # A setting may look like a row of samples, but then the real captions follow it.
    rows = 0
    for line in lines[index:index + MAX_SETTINGS]:
        if is_sample_row(line):
            rows += 1
        elif rows < 3 and _has_time_caption(line) and not _has_number(line):
            return False
    return True


def _split_captions(line: str, separator: str) -> list[str]:
    return split_cells(re.sub(r"(?<! ) +(?=[\[(])", "", line), separator)


def _separator(captions: str, row: str) -> str:
    """A comma is tried late, because it may be a decimal comma."""
    for separator in "\t;|, ":
        if separator not in row.strip(" ") or (captions and separator not in captions):
            continue
        if separator != " " or \
                len(split_cells(row, " ")) == len(_split_captions(captions or row, " ")):
            return separator
    return NO_SEPARATOR


def _is_row_of_units(row: list[Column]) -> bool:
    return any(column.unit for column in row[:2]) and \
        all(not column.name or COUNTER.fullmatch(column.name) for column in row[:2])


def _columns_from_captions(lines: list[str], separator: str) -> list[Column]:
    """The captions are in the last line, or in the line before it if the last has the units."""
    rows = [[Column(*units.split_caption(cell)) for cell in _split_captions(line, separator)]
            for line in lines[-2:]]
    above, last = rows[0], rows[-1]
    if len(rows) < 2 or len(above) < sum(1 for column in last if column.unit) or \
            any(re.fullmatch(r"(\w+: ?)?-?\d+\.\d+", column.name) for column in above):
        return last
    has_other_units = len(above) == len(last) and _has_time_caption(lines[-2]) and \
        not any(column.name and column.is_time for column in last)
    if _is_row_of_units(last) or has_other_units:
        return [Column("sample" if COUNTER.fullmatch(below.name) else column.name,
                       below.unit or column.unit)
                for column, below in zip_longest(above, last, fillvalue=Column("", ""))]
    return last


def _columns_beside_settings(row: list[str]) -> list[Column]:
    """Each group of filled cells is a time and its values. The settings use the other columns."""
    columns = []
    for left, cell in zip(["", *row], row):
        name = "value" if left else "time"
        columns.append(Column(name if cell else "", ""))
    return columns


def _columns_under_settings(row: list[str], sources: dict[int, str]) -> list[Column]:
    """Each channel is under its name in the settings, and its times are in the column before."""
    if not all(any(row[index:index + 1]) for index in sources):
        raise InputError(f"it has no values under {', '.join(sources.values())}, so its rows may "
                         "be raw ADC codes. Save it as a detailed CSV, with times and volts",
                         "adc-codes")
    return [Column(sources.get(index, "time" if cell and index + 1 in sources else ""), "")
            for index, cell in enumerate(row)]


def _complete_columns(header: Header) -> None:
    """Add the names and units that the comments and the settings specify."""
    columns, names = header.columns, header.preamble.names

    # By default, sigrok captions a column with its unit, and gives its name in a comment.
    if names and len(columns) == len(names) + 1 and not any(c.name or c.unit for c in columns):
        columns[0].name = "time"
    unnamed = [c for c in columns if not c.is_time and c.name in ("", "logic")]
    if len(unnamed) >= len(names):
        for column, name in zip(unnamed, names):
            column.unit = column.unit or column.name
            column.name = name

    if len(columns) > 1 and columns[0].name == "X" and columns[1].unit and not columns[0].unit:
        columns[0].name = "time"
    channels = [c for c in columns if not c.is_time and (c.name or c.unit)]
    if len(header.settings.sources) == len(channels):
        for column, source in zip(channels, header.settings.sources):
            if GENERIC_CAPTION.fullmatch(column.name):
                column.name = source
    for column in channels:
        column.name = column.name or column.unit.upper()
        column.unit = column.unit or header.settings.volt_unit


def _caption_line(lines: list[str], index: int) -> str:
    """Return the line above the samples, unless it has only settings such as "#size=1220"."""
    if not index or all("=" in cell for cell in _split_at_any_separator(lines[index - 1]) if cell):
        return ""
    return lines[index - 1]


def _parse(lines: list[str], index: int, preamble: Preamble) -> tuple[Header, int]:
    """lines[index] is certainly a row of samples. Also return the index of the first such row."""
    separator = _separator(_caption_line(lines, index), lines[index])
    row = split_cells(lines[index], separator)

    # Settings in a margin on the left disguise the first rows of samples.
    margin = next(column for column, cell in enumerate(row + ["end"]) if cell)
    while margin > 1 and index and \
            is_sample_row("".join(split_cells(lines[index - 1], separator)[margin:margin + 1])):
        index -= 1
    settings_end = index + MAX_SETTINGS if margin > 1 else index
    rows = [split_cells(line, separator) for line in lines[:settings_end]]
    settings = Settings.parse(rows)

    captions = _caption_line(lines, index)
    if any(any(cells[:margin]) for cells in rows[index:]) and not _has_time_caption(captions):
        columns = _columns_beside_settings(row)
    elif captions:
        columns = _columns_from_captions([line.lstrip("#%") for line in lines[:index]], separator)
        if settings.source_by_column and any(NOT_A_CAPTION.fullmatch(c.name) for c in columns):
            columns = _columns_under_settings(row, settings.source_by_column)
    else:
        columns = [Column("", "") for _ in row]

    # Settings may also follow the captions in the same line, with no samples under them.
    for column in columns:
        if "=" in column.name or (settings.step_ns and kind_of(column.name) in ("start", "step")):
            column.name = column.unit = ""
    while len(columns) > len(row) and not (columns[-1].name or columns[-1].unit):
        columns.pop()
    columns += [Column("", "") for cell in row[len(columns):] if not cell]

    header = Header(preamble, settings, separator, columns, split_cells(lines[index], separator))
    _complete_columns(header)
    return header, index


def _first_lines(pieces: Iterator[str], preamble: Preamble) -> tuple[str, dict[int, str]]:
    """Return the text that was read, and its first lines other than comments, by their offset."""
    text = ""
    lines: dict[int, str] = {}
    comments = 0
    for piece in pieces:
        for line in re.finditer(".+", piece):
            if not line[0].strip(BLANK):
                continue
            if preamble.parse_comment(line[0]):
                comments += 1
            else:
                lines[len(text) + line.start()] = line[0]
            if len(lines) >= MAX_TITLE_LINES + MAX_SETTINGS or comments > MAX_COMMENTS:
                return text + piece, lines
        text += piece
        if len(text) > MAX_HEADER:
            break
    return text, lines


def read(pieces: Iterator[str]) -> tuple[Header, Iterator[str]]:
    """Return the header, and the text from the first row of samples on."""
    preamble = Preamble()
    text, by_offset = _first_lines(pieces, preamble)
    lines = list(by_offset.values())
    for index, line in enumerate(lines[:MAX_TITLE_LINES + 1]):
        # sigrok's channels may be called 0, 1, 2 and so on, which looks like a row of samples.
        if index == 0 and _split_at_any_separator(line) == preamble.names:
            continue
        if _starts_table(lines, index):
            header, index = _parse(lines, index, preamble)
            offset = list(by_offset)[index]
            header.line_count = text.count("\n", 0, offset)
            return header, chain([text[offset:]], pieces)

    if not lines:
        reason = "it has only blank lines and comments"
    elif "\0" in "".join(lines):
        reason = "it is binary"
    else:
        reason = f"it starts with {lines[0][:40]!r}"
    raise InputError(f"it is not a trace, a VCD, or a CSV with samples in its first "
                     f"{MAX_TITLE_LINES} lines: {reason}. Export the samples as CSV",
                     "unknown-format")
