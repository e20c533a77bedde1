# SPDX-License-Identifier: GPL-2.0-only
"""Prints datasheets.ini as rows of struct datasheet, which kunit/sim/datasheets.c includes."""

from dataclasses import astuple, fields
from typing import Iterator

from auo_panel.common.datasheets import DATASHEETS, TABLE, Datasheet


def _initialiser(value: object) -> str:
    if isinstance(value, tuple):
        return "{ " + ", ".join(map(_initialiser, value)) + " }"
    if isinstance(value, str):
        return f'"{value}"'
    return "NO_MAX" if value is None else str(value).lower()


def _members(sheet: Datasheet) -> Iterator[str]:
    for name in (field.name for field in fields(sheet)):
        value = getattr(sheet, name)
        # The simulated board has no voltages on its pins.
        if not value or name in ("high_mv", "low_mv"):
            continue
        if name == "limits":
            yield from (f".limits[{rule}] = {_initialiser(astuple(limit))}"
                        for rule, limit in value.items())
        elif name == "modes":
            yield f".modes = {_initialiser(tuple(map(astuple, value)))}"
        elif name in ("link", "inverter"):
            yield f".{name} = {value.upper().replace('-', '_')}"
        elif name == "edid":
            yield f".edid = edid_{value}"
        else:
            yield f".{name} = {_initialiser(value)}"


def main() -> None:
    print(f"/* Generated from {TABLE.name}. Do not edit. */")
    for sheet in DATASHEETS:
        print("{", *(f"\t{member}," for member in _members(sheet)), "},", sep="\n")


if __name__ == "__main__":
    main()
