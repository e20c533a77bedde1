# SPDX-License-Identifier: GPL-2.0-only
"""Converts the cells of a CSV file to numbers. It works on whole columns, which is faster."""

import math
import re
from datetime import datetime
from itertools import repeat
from typing import Optional

from .. import units
from .csv_header import DATE, Column, Header, split_cells

THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
THOUSANDS_FIX = "Export the file without thousands separators"


class RowError(Exception):
    """A bad row. The caller converts its index in the piece to a line number."""

    def __init__(self, row: int, message: str, identifier: str = "bad-cell"):
        super().__init__(message)
        self.row, self.identifier = row, identifier


def split_rows(rows: list[str], header: Header, may_be_short: bool) -> list[str]:
    """Return the cells of all rows in one list, with the same number of cells for each row."""
    width, separator = len(header.columns), header.separator
    text = separator.join(rows)
    if '"' not in text and separator != " " and \
            set(map(str.count, rows, repeat(separator))) == {width - 1}:
        if separator != "," and "." not in text:
            text = text.replace(",", ".")
        return text.split(separator)

    cells = []
    needed = max(n for n, column in enumerate(header.columns) if column.name or column.unit) + 1
    for index, row in enumerate(rows):
        found = split_cells(row, separator)
        if any(found[width:]) or (len(found) < needed and not may_be_short):
            message = f"it has {len(found)} cells, but the header has {width}"
            if separator == "," and len(found) > width:
                message += (". With decimal commas or thousands separators, the cells must be "
                            "separated by semicolons or tabs")
            raise RowError(index, message, "cell-count")
        cells += (found + [""] * width)[:width]
    return cells


def _parse_cell(cell: str, scales: dict[str, float], scale: float) -> Optional[float]:
    """Return None if neither the cell nor its column has a unit."""
    if scales is units.VOLTS and (clipped := units.OVER_RANGE.fullmatch(cell.strip())):
        return math.inf if clipped[1] in ("", "+") else -math.inf
    value, unit = units.parse_quantity(cell)
    if unit:
        return value * scales[units.symbol(unit)]
    return value * scale if scale else None


def numbers(cells: list[str], column: Column, scales: dict[str, float],
            scale: float) -> list[float]:
    """Multiply each cell by scale, or by the entry in scales for the cell's own unit."""
    try:
        values = list(map(float, cells))
        if math.isfinite(sum(values)) and scale:
            return values if scale == 1 else [value * scale for value in values]
    except ValueError:
        pass

    parsed = {}
    for cell in dict.fromkeys(cells):
        try:
            value = _parse_cell(cell, scales, scale)
        except (ValueError, KeyError) as error:
            raise RowError(cells.index(cell), f"{column.name or 'the time'} is "
                           f"{cell.strip()[:40]!r}, allowed a number") from error
        if value is None:
            raise RowError(cells.index(cell), f"the time {cell.strip()} has no unit; give "
                           f"--time-unit, one of {', '.join(units.NS)}", "no-time-unit")
        parsed[cell] = value
    return [parsed[cell] for cell in cells]


def refuse_thousands(cells: list[str], column: Column) -> None:
    """Among whole millivolts such as 660, a cell of 3,300 must not be read as 3.3 mV."""
    distinct = {cell for cell in set(cells) if not re.fullmatch(r"\s*-?\d{1,3}\s*", cell)}
    if distinct and len(distinct) < len(set(cells)) and \
            all(THOUSANDS.fullmatch(cell.strip()) for cell in distinct):
        row = next(row for row, cell in enumerate(cells) if cell in distinct)
        raise RowError(row, f"{column.name} is {cells[row].strip()}, which may have a thousands "
                       f"separator. {THOUSANDS_FIX}", "thousands-separator")


def dates(cells: list[str]) -> list[int]:
    """Return ISO 8601 times as ns since 1970."""
    times, seconds = [], {}
    for row, cell in enumerate(cells):
        found = DATE.fullmatch(cell.strip())
        try:
            if not found:
                raise ValueError(cell)
            whole = found[1] + (found[3] or "Z").replace("Z", "+00:00")
            if whole not in seconds:
                seconds[whole] = int(datetime.fromisoformat(whole).timestamp())
        except (ValueError, OverflowError) as error:
            raise RowError(row, f"the time is {cell[:40]!r}, allowed an ISO 8601 date") from error
        times.append(seconds[whole] * 10 ** 9 + int((found[2] or "").ljust(9, "0")[:9]))
    return times
