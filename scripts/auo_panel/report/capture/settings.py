# SPDX-License-Identifier: GPL-2.0-only
"""The settings that an oscilloscope writes above or beside its samples."""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Iterator, Optional

from . import units
from ...common.errors import InputError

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
    key = re.sub(r"\(.*\)", "", key).strip(" \t#=:")
    return next((kind for kind, keys in KEYS.items() if re.fullmatch(keys, key, re.I)), None)


def _values(rows: list[list[str]]) -> Iterator[tuple[str, int, str]]:
    """Each with its kind and its column. A value follows its key in the same cell or in the next
    ones, or stands under it.
    """
    for row, below in zip(rows, rows[1:] + [[]]):
        for at, cell in enumerate(row):
            key, value = re.split("[=:]|$", cell, maxsplit=1)
            if not (kind := kind_of(key)):
                continue
            beside = list(takewhile(lambda cell: cell and not kind_of(cell), row[at + 1:]))
            values = [value] if value.strip() else beside or below[at:at + 1]
            unit = units.split_caption(key)[1]
            for place, value in enumerate(values, at + (values is beside)):
                yield kind, place, re.sub(r"^\w+:", "", value.strip()) + unit


def _ns(values: list[str]) -> float:
    try:
        value, unit = units.quantity(values[0])
        return value * units.NS[units.symbol(unit) or "s"]
    except (IndexError, KeyError, ValueError):
        return 0


def _period_ns(rates: list[str]) -> float:
    try:
        return 1e9 / units.hertz(rates[0].strip("()"))
    except (IndexError, InputError):
        return 0


def _common_unit(values: list[str], known: dict[str, float]) -> str:
    symbols = set(map(units.symbol, values))
    return symbols.pop() if len(symbols) == 1 and symbols <= set(known) else ""


@dataclass
class Settings:
    """What is not given, or not understood, is empty or 0."""
    start_ns: int = 0
    step_ns: float = 0
    time_unit: str = ""
    volt_unit: str = ""
    sources: list[str] = field(default_factory=list)
    places: dict[int, str] = field(default_factory=dict)  # the sources, by their column

    @staticmethod
    def of(rows: list[list[str]]) -> "Settings":
        found: dict[str, list[str]] = {kind: [] for kind in KEYS}
        places = {}
        for kind, place, value in _values(rows):
            found[kind].append(value)
            if kind == "sources" and place:
                places[place] = value
        return Settings(round(_ns(found["start"])),
                        max(_ns(found["step"]), 0) or _period_ns(found["rate"]),
                        _common_unit(found["time_unit"], units.NS),
                        _common_unit(found["volt_unit"], units.VOLTS), found["sources"], places)
