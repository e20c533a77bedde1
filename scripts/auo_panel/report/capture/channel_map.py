# SPDX-License-Identifier: GPL-2.0-only
"""Assigns a capture's channels to the panel's lines, by their captions or by --map."""

import re
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from tempfile import TemporaryFile
from typing import Iterable, Iterator, Optional, Sequence

from ...common.errors import InputError
from ...common.findings import Finding
from ..record import LINES, RAILS
from .channel import Channel
from .spacing import Spacing

MAX_CHANNELS = 4096
MAX_LISTED = 64

# The datasheets' names for the pins
PIN_NAMES = {
    "VDD": "LCD_VCC LCDVDD", "VIDEO": "DE DSPTMG RXCLKIN", "VLED": "BL_PWR",
    "PWM": "S_PWMIN BL_PWM BL_PWM_DIM", "LED_EN": "VLED_EN BL_EN BL_ENABLE FPVEE",
}


def _normalised(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold() or name


LINE_BY_NAME = {_normalised(name): line for line in LINES
                for name in (line, *PIN_NAMES.get(line, "").split())}


def _input_number(name: str) -> str:
    """Return "1" for CH1, C1, 1, CH1_Voltage, Channel A or A. Other names are unchanged."""
    found = re.fullmatch(r"(?:channel|kanal|ch|c(?=\d))?(\d+|[a-h])", _normalised(name)) or \
        re.fullmatch(r"ch(\d+)\D+", _normalised(name))
    if not found:
        return name
    return found[1] if found[1].isdecimal() else str(ord(found[1]) - ord("a") + 1)


class _Match(IntEnum):
    NONE = 0
    INPUT_NUMBER = 1
    SPELLING = 2
    EXACT = 3


@dataclass
class _Candidate:
    """A channel in a file. Its samples are stored only if some line uses it."""

    names: list[str]  # the caption first, then more and more specific names
    line: Optional[str]  # the line that it is named after
    input_number: str
    channel: Optional[Channel] = None

    def match(self, wanted: str) -> _Match:
        if wanted in self.names:
            return _Match.EXACT
        if _normalised(wanted) in (_normalised(name) for name in self.names if "#" not in name):
            return _Match.SPELLING
        if _input_number(wanted) == self.input_number:
            return _Match.INPUT_NUMBER
        return _Match.NONE


def _candidates_in_file(path: str, captions: Sequence[str]) -> Iterator[_Candidate]:
    file_names = Path(path).stem, Path(path).name, path
    counts, seen = Counter(captions), Counter[str]()
    for caption in captions:
        seen[caption] += 1
        unique = f"{caption}#{seen[caption]}" if counts[caption] > 1 else caption
        candidate = _Candidate([caption, unique, *(f"{name}:{unique}" for name in file_names)],
                               LINE_BY_NAME.get(_normalised(caption)), _input_number(caption))
        # A file with only one channel may give that channel its name or its number.
        if len(captions) == 1:
            candidate.names[2:2] = file_names
            candidate.line = candidate.line or LINE_BY_NAME.get(_normalised(file_names[0]))
            number = re.search(r"(?<![a-z])ch?(\d)", file_names[0], re.I)
            if number and not candidate.input_number.isdecimal():
                candidate.input_number = number[1]
        yield candidate


class ChannelMap:
    """The channels of one capture. Each file's reader passes its captions to open()."""

    def __init__(self, map_options: Iterable[str]) -> None:
        self._files = ExitStack()
        self._candidates: list[_Candidate] = []
        self.mapped: dict[str, str] = {}
        self.inverted: set[str] = set()
        self.notes: list[Finding] = []  # from the readers
        for option in map_options:
            for pair in re.split(r",(?=[^,]*=)", option):
                self._parse_pair(pair)

    def close(self) -> None:
        self._files.close()

    def _parse_pair(self, pair: str) -> None:
        name, _, channel = (part.strip() for part in pair.partition("="))
        line = LINE_BY_NAME.get(_normalised(name))
        if not line or not channel.removeprefix("~"):
            raise InputError(f"--map has {pair!r}, allowed LINE=CHANNEL, where LINE is one of "
                             f"{', '.join(LINES)}", "bad-map")
        if line in self.mapped:
            raise InputError(f"--map specifies {line} twice", "bad-map")
        self.mapped[line] = channel.removeprefix("~")
        if channel.startswith("~"):
            self.inverted.add(line)

    def _candidates_for(self, line: str) -> list[_Candidate]:
        if line not in self.mapped:
            taken = {id(item) for other in self.mapped for item in self._candidates_for(other)}
            return [item for item in self._candidates
                    if item.line == line and id(item) not in taken]
        matches = [item.match(self.mapped[line]) for item in self._candidates]
        best = max([_Match.INPUT_NUMBER, *matches])
        return [item for item, match in zip(self._candidates, matches) if match == best]

    def open(self, path: str, captions: Sequence[str]) -> dict[int, Channel]:
        """Return the channels that must be read, by their index in captions."""
        if len(captions) > MAX_CHANNELS:
            raise InputError(f"it has {len(captions)} channels, allowed {MAX_CHANNELS}; export "
                             "only those of the panel", "too-large")
        new = list(_candidates_in_file(path, captions))
        self._candidates += new
        for line in LINES:
            for item in self._candidates_for(line):
                if not item.channel:
                    files = (self._files.enter_context(TemporaryFile()) for _ in range(2))
                    item.channel = Channel(item.names[0], Spacing(), *files)
                item.channel.lines.append(line)
        return {index: item.channel for index, item in enumerate(new) if item.channel}

    def _list(self, candidates: list[_Candidate]) -> str:
        """List each channel by its first unique name."""
        counts = Counter(name for item in self._candidates for name in set(item.names))
        return ", ".join(repr(min(item.names, key=counts.__getitem__))
                         for item in candidates[:MAX_LISTED])

    def _choose(self, line: str, candidates: list[_Candidate]) -> Channel:
        """Saleae records a pin as both logic and analogue. A rail needs the analogue channel."""
        filled = [item.channel for item in candidates if item.channel and item.channel.count]
        best = [channel for channel in filled if channel.is_analogue == (line in RAILS)] or filled
        if not best:
            raise InputError(f"channel {self._list(candidates)} has no samples", "no-samples")
        if len(best) > 1:
            raise InputError(f"{line} could be channel {self._list(candidates)}; "
                             "select one of these names with --map", "ambiguous-channel")
        if best[0].minimum > best[0].maximum:
            raise InputError(f"every sample of {line} is over range; capture it again with a "
                             "wider range", "no-samples")
        return best[0]

    def by_line(self) -> dict[str, Channel]:
        names = self._list(self._candidates) or "none"
        found = {line: items for line in LINES if (items := self._candidates_for(line))}
        for line, name in self.mapped.items():
            if line not in found:
                raise InputError(f"--map specifies channel {name!r}, but the channels are {names}",
                                 "channel-not-found")
        if not found:
            raise InputError("no channel is named after one of the panel's lines. Assign them, as "
                             f"in --map VDD=D0,VIDEO=D1. The channels are {names}",
                             "channel-not-found")
        return {line: self._choose(line, items) for line, items in found.items()}
