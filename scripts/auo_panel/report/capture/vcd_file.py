# SPDX-License-Identifier: GPL-2.0-only
"""Reads a value change dump (VCD, IEEE 1364) into channels."""

import math
import re
from itertools import chain
from typing import Iterable, Iterator

from ...common.errors import InputError
from .. import units
from ..record import FOREVER_NS
from . import sigrok
from .channel import Channel
from .channel_map import ChannelMap
from .spacing import Spacing, differences

MAX_HEADER = 16 << 20
MAX_TIME_DIGITS = 40
END_OF_HEADER = re.compile(r"\$enddefinitions\s+\$end")
WRITTEN_BY_REPORT = re.compile(r"\$timescale 1 us \$end\s+\$scope module panel \$end")
LEVELS = {"0": 0.0, "1": 1.0, "z": 0.0, "Z": 0.0}


def is_vcd(start: str) -> bool:
    return bool(re.search(r"\$(timescale|var|enddefinitions)\s", start))


def _split_header(pieces: Iterator[str]) -> tuple[str, str]:
    text = ""
    for piece in pieces:
        text += piece
        if found := END_OF_HEADER.search(text):
            return text[:found.start()], text[found.end():]
        if len(text) > MAX_HEADER:
            break
    raise InputError(f"this VCD has no $enddefinitions in its first {MAX_HEADER >> 20} MiB; "
                     "it may be truncated", "damaged-file")


def _timescale_ns(header: str) -> float:
    text = header.partition("$timescale")[2].partition("$end")[0].strip()
    try:
        count, unit = units.parse_quantity(text)
        if count > 0:
            return count * units.NS[units.symbol(unit)]
    except (ValueError, KeyError):
        pass
    raise InputError(f"the $timescale is {text[:40]!r}, allowed a number and one of "
                     f"{', '.join(units.NS)}", "damaged-file")


class _Wire:
    """Collects the changes of one variable, and passes them to its channels."""

    def __init__(self) -> None:
        self.channels: list[Channel] = []
        self.times: list[int] = []
        self.values: list[float] = []

    def flush(self, now: int) -> None:
        if self.values:
            for channel in self.channels:
                channel.spacing.add_steps(set(differences(self.times)))
                channel.add([*self.times, now], [*self.values, self.values[-1]])
            self.times, self.values = [now], self.values[-1:]

    def add_value(self, now: int, word: str) -> None:
        if word.lower() not in ("x", "bx"):
            value = float(word[1:]) if word[0] in "rR" else LEVELS[word[1:].lstrip("0") or "0"]
            if math.isnan(value):
                raise ValueError(word)
            self.times.append(now)
            self.values.append(value)
        elif self.values:
            raise InputError(f"channel {self.channels[0].name!r} is unknown (x) at "
                             f"{now / 1e6:g} ms; export a part of the capture that has no gap",
                             "gap-in-channel")


def _variables(header: str) -> list[tuple[str, ...]]:
    """Return the type, width, code and name of each variable."""
    declarations = (text.partition("$end")[0].strip().split(None, 3)
                    for text in re.split(r"\$var\s", header)[1:])
    return list(dict.fromkeys(tuple(words) for words in declarations if len(words) == 4))


def _wires(header: str, path: str, channels: ChannelMap, spacing: Spacing) -> dict[str, _Wire]:
    wires: dict[str, _Wire] = {}
    variables = _variables(header)
    for index, channel in channels.open(path, [name for *_, name in variables]).items():
        kind, bits, code, name = variables[index]
        if bits != "1" and kind != "real":
            raise InputError(f"channel {name!r} has {bits} bits, allowed 1", "bad-map")
        channel.spacing = spacing
        wires.setdefault(code, _Wire()).channels.append(channel)
    return wires


def _read_changes(pieces: Iterable[str], wires: dict[str, _Wire], timescale_ns: float,
                  number: int) -> None:
    scalars = {digit + code: (wire, level) for code, wire in wires.items()
               for digit, level in LEVELS.items()}
    now = 0
    pending = ""  # a vector's value until its code follows, or "$comment" until "$end"
    for piece in pieces:
        try:
            for word in piece.split():
                if pending:
                    if pending[0] != "$" and word in wires:
                        wires[word].add_value(now, pending)
                    if pending[0] != "$" or word == "$end":
                        pending = ""
                elif word[0] == "#":
                    before, now = now, round(int(word[1:MAX_TIME_DIGITS]) * timescale_ns)
                    if not before <= now < FOREVER_NS or len(word) > MAX_TIME_DIGITS:
                        raise ValueError(word)
                elif word in scalars:
                    wire, level = scalars[word]
                    wire.times.append(now)
                    wire.values.append(level)
                elif word[0] in "bBrR" or word == "$comment":
                    pending = word
                elif word[0] in "xX" and word[1:] in wires:
                    wires[word[1:]].add_value(now, "x")
                elif word[0] not in "01xXzZ$" or len(word) < 2:
                    raise ValueError(word)
        except (ValueError, KeyError, OverflowError) as error:
            word = pending or word
            found = re.search(rf"(?<!\S){re.escape(word[:40])}(?!\S)", piece)
            number += piece.count("\n", 0, found.start() if found else 0)
            raise InputError(f"line {number}: {word[:40]!r} is neither a later time nor a "
                             "value; the file may be damaged", "damaged-file") from error
        for wire in wires.values():
            wire.flush(now)
        number += piece.count("\n")


def read(pieces: Iterator[str], path: str, channels: ChannelMap, rate: float) -> None:
    pieces = map(sigrok.blank_console_lines, pieces)
    header, body = _split_header(pieces)
    timescale_ns = _timescale_ns(header)
    if not rate and (found := re.search(r"Acquisition with \S+ channels at ([\d.]+ \w+)", header)):
        rate = units.parse_rate(found[1])
    spacing = Spacing(1e9 / rate if rate else 0, resolution_ns=timescale_ns,
                      is_sampled=not WRITTEN_BY_REPORT.match(header))
    _read_changes(chain([body], pieces), _wires(header, path, channels, spacing), timescale_ns,
                  header.count("\n") + 1)
