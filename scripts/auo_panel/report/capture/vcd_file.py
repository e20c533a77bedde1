# SPDX-License-Identifier: GPL-2.0-only
"""Reads a value change dump (IEEE 1364), a piece at a time."""

import math
import re
from itertools import chain
from typing import Iterable, Iterator

from . import sigrok, units
from ...common.errors import InputError
from .channels import Probes
from .samples import Channel
from .spacing import Spacing, gaps

MAX_HEADER = 16 << 20
END_OF_HEADER = re.compile(r"\$enddefinitions\s+\$end")
OUR_WIRES = re.compile(r"\$timescale 1 us \$end\s+\$scope module panel \$end")
LEVELS = {"0": 0.0, "1": 1.0, "z": 0.0, "Z": 0.0}


def is_vcd(head: str) -> bool:
    return bool(re.search(r"\$(timescale|var|enddefinitions)\s", head))


def _split_header(pieces: Iterator[str]) -> tuple[str, str]:
    text = ""
    for piece in pieces:
        text += piece
        if found := END_OF_HEADER.search(text):
            return text[:found.start()], text[found.end():]
        if len(text) > MAX_HEADER:
            break
    raise InputError("this VCD has no $enddefinitions; was it cut short?")


def _tick_ns(header: str) -> float:
    found = re.search(r"\$timescale\s(.*?)\$end", header, re.S)
    text = found[1].strip() if found else ""
    try:
        count, unit = units.quantity(text)
        if count > 0:
            return count * units.NS[units.symbol(unit)]
    except (ValueError, KeyError):
        pass
    raise InputError(f"the $timescale is {text[:40]!r}, allowed a number and one of "
                     f"{', '.join(units.NS)}")


class _Wire:
    """The changes of one variable, on their way to its channels"""

    def __init__(self) -> None:
        self.channels: list[Channel] = []
        self.times: list[int] = []
        self.values: list[float] = []

    def flush(self, now: int) -> None:
        if self.values:
            for channel in self.channels:
                channel.spacing.see(set(gaps(self.times)))
                channel.add([*self.times, now], [*self.values, self.values[-1]])
            self.times, self.values = [now], self.values[-1:]

    def add_word(self, now: int, word: str) -> None:
        if word.lower() not in ("x", "bx"):
            value = float(word[1:]) if word[0] in "rR" else LEVELS[word[1:].lstrip("0") or "0"]
            if math.isnan(value):
                raise ValueError(word)
            self.times.append(now)
            self.values.append(value)
        elif self.values:
            raise InputError(f"channel {self.channels[0].name!r} is unknown (x) at "
                             f"{now / 1e6:g} ms; export a part that has no gap")


def _wires(header: str, path: str, probes: Probes, spacing: Spacing) -> dict[str, _Wire]:
    wires: dict[str, _Wire] = {}
    variables = list(dict.fromkeys(
        re.findall(r"\$var\s+(\S+)\s+(\d+)\s+(\S+)\s+(.*?)\s*\$end", header, re.S)))
    for at, channel in probes.open(path, [name for *_, name in variables]).items():
        kind, bits, code, name = variables[at]
        if bits != "1" and kind != "real":
            raise InputError(f"channel {name!r} has {bits} bits, allowed 1")
        channel.spacing = spacing
        wires.setdefault(code, _Wire()).channels.append(channel)
    return wires


def _read_changes(pieces: Iterable[str], wires: dict[str, _Wire], tick_ns: float,
                  number: int) -> None:
    scalars = {digit + code: (wire, level) for code, wire in wires.items()
               for digit, level in LEVELS.items()}
    now, waiting = 0, ""  # a vector's value waits for its code, and a comment for its end
    for piece in pieces:
        try:
            for word in piece.split():
                if waiting:
                    if waiting[0] != "$" and word in wires:
                        wires[word].add_word(now, waiting)
                    if waiting[0] != "$" or word == "$end":
                        waiting = ""
                elif word[0] == "#":
                    then, now = now, round(int(word[1:]) * tick_ns)
                    if not then <= now < 1 << 62:
                        raise ValueError(word)
                elif word in scalars:
                    wire, level = scalars[word]
                    wire.times.append(now)
                    wire.values.append(level)
                elif word[0] in "bBrR" or word == "$comment":
                    waiting = word
                elif word[0] in "xX" and word[1:] in wires:
                    wires[word[1:]].add_word(now, "x")
                elif word[0] not in "01xXzZ$" or len(word) < 2:
                    raise ValueError(word)
        except (ValueError, KeyError, OverflowError) as error:
            word = waiting or word
            found = re.search(rf"(?<!\S){re.escape(word)}(?!\S)", piece)
            number += piece.count("\n", 0, found.start() if found else 0)
            raise InputError(f"line {number}: {word[:40]!r} is neither a later time nor a "
                             "value; is the file damaged?") from error
        for wire in wires.values():
            wire.flush(now)
        number += piece.count("\n")


def read(pieces: Iterator[str], path: str, probes: Probes, hertz: float) -> None:
    pieces = map(sigrok.without_asides, pieces)
    header, rest = _split_header(pieces)
    tick_ns = _tick_ns(header)
    rate = re.search(r"Acquisition with \S+ channels at ([\d.]+ \w+)", header)
    hertz = hertz or (units.hertz(rate[1]) if rate else 0)
    wires = _wires(header, path, probes, Spacing(1e9 / hertz if hertz else 0, tick_ns=tick_ns,
                                                 is_sampled=not OUR_WIRES.match(header)))
    _read_changes(chain([rest], pieces), wires, tick_ns, header.count("\n") + 1)
