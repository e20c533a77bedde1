# SPDX-License-Identifier: GPL-2.0-only
"""Reads the settings that an oscilloscope writes above or beside the samples of a CSV file."""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Iterator, Optional

from ...common.errors import InputError
from .. import units

KEYS = {
    "start": r"start( ?time)?|[tx]0|x ?(zero|origin|start)|hoffset",
    "step": r"(x ?)?incr(ement)?|tinc|dt|delta ?[tx]|(sampl(e|ing)|time) ?(interval|period)"
            r"|hresolution",
    "rate": r"sampl(e|ing) ?(rate|frequency)",
    "sources": r"source|channel( data)?|trace ?name",
    "time_unit": r"h(orizontal)? ?units?",
    "volt_unit": r"v(ertical)? ?units?",
}


def kind_of(key: str) -> Optional[str]:
    """Return the entry of KEYS that an instrument's name for a setting matches."""
    key = re.sub(r"\(.*\)", "", key[:units.MAX_CELL_LENGTH]).strip(" \t#=:")
    return next((kind for kind, pattern in KEYS.items() if re.fullmatch(pattern, key, re.I)), None)


def _settings(rows: list[list[str]]) -> Iterator[tuple[str, int, str]]:
    """Yield each setting's kind, column and value.

    The value is in the key's own cell, in the cells to its right, or in the cell below it.
    """
    for row, below in zip(rows, rows[1:] + [[]]):
        for column, cell in enumerate(row):
            key, value = re.split("[=:]|$", cell, maxsplit=1)
            if not (kind := kind_of(key)):
                continue
            beside = list(takewhile(lambda cell: cell and not kind_of(cell), row[column + 1:]))
            if value.strip():
                values = enumerate([value], column)
            elif beside:
                values = enumerate(beside, column + 1)
            else:
                values = enumerate(below[column:column + 1], column)
            unit = units.split_caption(key)[1]
            for value_column, value in values:
                yield kind, value_column, re.sub(r"^\w+:", "", value.strip()) + unit


def _time_ns(values: list[str]) -> float:
    try:
        value, unit = units.parse_quantity(values[0])
        return value * units.NS[units.symbol(unit) or "s"]
    except (IndexError, KeyError, ValueError):
        return 0


def _period_ns(rates: list[str]) -> float:
    try:
        return 1e9 / units.parse_rate(rates[0].strip("()"))
    except (IndexError, InputError):
        return 0


def _common_unit(values: list[str], allowed: dict[str, float]) -> str:
    symbols = set(map(units.symbol, values))
    return symbols.pop() if len(symbols) == 1 and symbols <= set(allowed) else ""


@dataclass
class Settings:
    """A setting that is missing or not understood is empty or 0."""

    start_ns: int = 0
    step_ns: float = 0
    time_unit: str = ""
    volt_unit: str = ""
    sources: list[str] = field(default_factory=list)
    source_by_column: dict[int, str] = field(default_factory=dict)

    @staticmethod
    def parse(rows: list[list[str]]) -> "Settings":
        found: dict[str, list[str]] = {kind: [] for kind in KEYS}
        source_by_column = {}
        for kind, column, value in _settings(rows):
            found[kind].append(value)
            if kind == "sources" and column:
                source_by_column[column] = value
        return Settings(round(_time_ns(found["start"])),
                        max(_time_ns(found["step"]), 0) or _period_ns(found["rate"]),
                        _common_unit(found["time_unit"], units.NS),
                        _common_unit(found["volt_unit"], units.VOLTS),
                        found["sources"], source_by_column)
