# SPDX-License-Identifier: GPL-2.0-only
"""Decides which of a capture's channels is which line."""

import re
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Iterable, Optional, Sequence

from ...common.errors import InputError
from ..edges import LINES, RAILS
from .samples import Channel
from .spacing import Spacing

# What the datasheets call the pins
PIN_NAMES = {
    "VDD": "LCD_VCC LCDVDD", "VIDEO": "DE DSPTMG RXCLKIN", "VLED": "BL_PWR",
    "PWM": "S_PWMIN BL_PWM BL_PWM_DIM", "LED_EN": "VLED_EN BL_EN BL_ENABLE FPVEE",
}


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold() or name


LINE_NAMED = {_key(name): line for line in LINES
              for name in (line, *PIN_NAMES.get(line, "").split())}


def _input(name: str) -> str:
    """CH1, C1, 1, CH1_Voltage, Channel A and A are all an oscilloscope's first input."""
    found = re.fullmatch(r"(?:channel|kanal|ch|c(?=\d))?(\d+|[a-h])", _key(name)) or \
        re.fullmatch(r"ch(\d+)\D+", _key(name))
    if not found:
        return name
    return found[1] if found[1].isdecimal() else str(ord(found[1]) - ord("a") + 1)


@dataclass
class _Offer:
    """A channel that a file has"""
    names: list[str]  # the caption first, then ever more exact ones
    line: Optional[str]  # that it is named after
    input: str
    channel: Optional[Channel] = None

    def fit(self, wanted: str) -> int:
        """3 for its very name, less for another spelling, and 0 for none"""
        if wanted in self.names:
            return 3
        if _key(wanted) in (_key(name) for name in self.names if "#" not in name):
            return 2
        return int(_input(wanted) == self.input)


def _offers(path: str, captions: Sequence[str]) -> Iterable[_Offer]:
    files = Path(path).stem, Path(path).name, path
    counts, seen = Counter(captions), Counter[str]()
    for caption in captions:
        seen[caption] += 1
        own = f"{caption}#{seen[caption]}" if counts[caption] > 1 else caption
        offer = _Offer([caption, own, *(f"{file}:{own}" for file in files)],
                       LINE_NAMED.get(_key(caption)), _input(caption))
        if len(captions) == 1:
            offer.names[2:2] = files
            offer.line = offer.line or LINE_NAMED.get(_key(files[0]))
            number = re.search(r"(?<![a-z])ch?(\d)", files[0], re.I)
            if number and not offer.input.isdecimal():
                offer.input = number[1]
        yield offer


class Probes:
    """The channels of one capture, by line. A reader offers it all that a file has."""

    def __init__(self, maps: Iterable[str]) -> None:
        self._spools = ExitStack()
        self._offers: list[_Offer] = []
        self.mapped: dict[str, str] = {}
        self.inverted: set[str] = set()
        for pairs in maps:
            for pair in re.split(r",(?=[^,]*=)", pairs):
                self._map(pair)

    def close(self) -> None:
        self._spools.close()

    def _map(self, pair: str) -> None:
        name, _, channel = (part.strip() for part in pair.partition("="))
        line = LINE_NAMED.get(_key(name))
        if not line or not channel.removeprefix("~"):
            raise InputError(f"--map has {pair!r}, allowed LINE=CHANNEL with a LINE of "
                             f"{', '.join(LINES)}")
        if line in self.mapped:
            raise InputError(f"--map gives {line} twice")
        self.mapped[line] = channel.removeprefix("~")
        if channel.startswith("~"):
            self.inverted.add(line)

    def _candidates(self, line: str) -> list[_Offer]:
        if line not in self.mapped:
            taken = [offer for other in self.mapped for offer in self._candidates(other)]
            return [offer for offer in self._offers if offer.line == line and offer not in taken]
        fits = [offer.fit(self.mapped[line]) for offer in self._offers]
        best = max([1, *fits])
        return [offer for offer, fit in zip(self._offers, fits) if fit == best]

    def open(self, path: str, captions: Sequence[str]) -> dict[int, Channel]:
        """Returns the channels that are wanted, by their place among the captions."""
        offers = list(_offers(path, captions))
        self._offers += offers
        for line in LINES:
            for offer in self._candidates(line):
                if not offer.channel:
                    spools = (self._spools.enter_context(TemporaryFile()) for _ in range(2))
                    offer.channel = Channel(offer.names[0], Spacing(), *spools)
                offer.channel.lines.append(line)
        return {at: offer.channel for at, offer in enumerate(offers) if offer.channel}

    def _listed(self, offers: list[_Offer]) -> str:
        """Each by the first of its names that no other channel has"""
        counts = Counter(name for offer in self._offers for name in set(offer.names))
        return ", ".join(repr(min(offer.names, key=counts.__getitem__)) for offer in offers[:64])

    def _choose(self, line: str, offers: list[_Offer]) -> Channel:
        """Saleae's analysers record a pin both ways. A rail's slope needs the analogue one."""
        filled = [offer.channel for offer in offers if offer.channel and offer.channel.count]
        best = [channel for channel in filled if channel.is_analogue == (line in RAILS)] or filled
        if not best:
            raise InputError(f"channel {self._listed(offers)} has no samples")
        if len(best) > 1:
            raise InputError(f"{line} could be channel {self._listed(offers)}; "
                             "choose one by that name with --map")
        if best[0].minimum > best[0].maximum:
            raise InputError(f"every sample of {line} is over range; choose a wider range")
        return best[0]

    def by_line(self) -> dict[str, Channel]:
        seen = self._listed(self._offers) or "none"
        found = {line: offers for line in LINES if (offers := self._candidates(line))}
        for line, name in self.mapped.items():
            if line not in found:
                raise InputError(f"--map wants channel {name!r}, and the channels are {seen}")
        if not found:
            raise InputError(f"no channel is named after a line; say which is which, as in "
                             f"--map VDD=D0,VIDEO=D1. The channels are {seen}")
        return {line: self._choose(line, offers) for line, offers in found.items()}
