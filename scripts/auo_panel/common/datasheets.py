# SPDX-License-Identifier: GPL-2.0-only
"""Reads each panel's limits from datasheets.ini, which the KUnit tests also use."""

from configparser import ConfigParser, SectionProxy
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Optional

from .errors import InputError

TABLE = Path(__file__).parents[1] / "datasheets.ini"


def _describe_range(minimum: float, maximum: Optional[float]) -> str:
    return f"{minimum} or more" if maximum is None else f"{minimum} to {maximum}"


class Range(NamedTuple):
    minimum: int
    maximum: Optional[int]

    def allows(self, value: float) -> bool:
        return value >= self.minimum and (self.maximum is None or value <= self.maximum)

    def __str__(self) -> str:
        return _describe_range(self.minimum, self.maximum)


@dataclass(frozen=True)
class Limit:
    name: str
    min_ms: float
    max_ms: Optional[float]

    def __str__(self) -> str:
        return _describe_range(self.min_ms, self.max_ms)


@dataclass(frozen=True)
class Mode:
    khz: int
    horizontal: tuple[int, ...]
    vertical: tuple[int, ...]
    decihertz: int


@dataclass(frozen=True)
class Datasheet:
    """One panel. The comment at the top of datasheets.ini describes the members."""
    compatible: str
    model: str
    link: str
    bpc: int
    width_um: int
    height_um: int
    pitch_nm: int
    hsync_positive: bool
    modes: tuple[Mode, ...]
    khz: Range
    htotal: Range
    vtotal: Range
    hz: Range
    fixed_vtotals: bool
    limits: dict[str, Limit]
    min_rise_us: int
    rise_ms: int
    fall_ms: int
    to_light_ms: int
    off_and_on_ms: int
    insmod_to_light_ms: int
    vdd_mv: Range
    vled_mv: Optional[Range]
    pwm_hz: Optional[Range]
    high_mv: dict[str, Range]
    low_mv: dict[str, Range]
    min_duty_percent: int
    inverter: Optional[str]
    overdrive: bool
    selftest: bool
    edid: Optional[str]

    @property
    def size(self) -> tuple[int, int]:
        return self.modes[0].horizontal[0], self.modes[0].vertical[0]


def _range(text: str) -> Range:
    minimum, _, maximum = text.split()
    return Range(int(minimum), None if maximum == "more" else int(maximum))


def _limit(text: str) -> Limit:
    name, times = text.split(maxsplit=1)
    return Limit(name, *_range(times))


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split()))


def _mode(text: str) -> Mode:
    khz, horizontal, vertical, decihertz = text.split("|")
    return Mode(int(khz), _numbers(horizontal), _numbers(vertical), int(decihertz))


def _levels_by_pin(row: SectionProxy, prefix: str) -> dict[str, Range]:
    return {key.removeprefix(prefix).upper(): _range(value)
            for key, value in row.items() if key.startswith(prefix)}


def _datasheet(row: SectionProxy) -> Datasheet:
    return Datasheet(
        compatible=row.name, model=row["model"], link=row["link"], bpc=int(row["bpc"]),
        width_um=int(row["width_um"]), height_um=int(row["height_um"]),
        pitch_nm=int(row["pitch_nm"]),
        hsync_positive=row.getboolean("hsync_positive", False),
        modes=tuple(map(_mode, row["modes"].splitlines())),
        khz=_range(row["khz"]), htotal=_range(row["htotal"]), vtotal=_range(row["vtotal"]),
        hz=_range(row["hz"]), fixed_vtotals=row.getboolean("fixed_vtotals", False),
        limits={key.removeprefix("limit.").upper(): _limit(value)
                for key, value in row.items() if key.startswith("limit.")},
        min_rise_us=int(row["min_rise_us"]), rise_ms=int(row["rise_ms"]),
        fall_ms=int(row["fall_ms"]),
        to_light_ms=int(row["to_light_ms"]), off_and_on_ms=int(row["off_and_on_ms"]),
        insmod_to_light_ms=int(row["insmod_to_light_ms"]),
        vdd_mv=_range(row["vdd_mv"]),
        vled_mv=_range(row["vled_mv"]) if "vled_mv" in row else None,
        pwm_hz=_range(row["pwm_hz"]) if "pwm_hz" in row else None,
        high_mv=_levels_by_pin(row, "high_mv."), low_mv=_levels_by_pin(row, "low_mv."),
        min_duty_percent=row.getint("min_duty_percent", 0), inverter=row.get("inverter"),
        overdrive=row.getboolean("overdrive", False), selftest=row.getboolean("selftest", False),
        edid=row.get("edid"))


def _load() -> list[Datasheet]:
    table = ConfigParser(interpolation=None)
    table.read_string(TABLE.read_text(encoding="utf-8"))
    return [_datasheet(table[name]) for name in table.sections()]


DATASHEETS = _load()


def find(name: str) -> Datasheet:
    """Look a panel up by its compatible, with or without "auo,", or by its model."""
    for sheet in DATASHEETS:
        if name.lower() in (sheet.compatible, sheet.compatible[4:], sheet.model.lower()):
            return sheet
    known = ", ".join(sheet.compatible[4:] for sheet in DATASHEETS)
    raise InputError(f"the panel is {name!r}, allowed {known}")
