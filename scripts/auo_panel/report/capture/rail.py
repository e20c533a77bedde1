# SPDX-License-Identifier: GPL-2.0-only
"""A rail's levels, and how far its samples stray from them."""

import math
from operator import itemgetter
from statistics import median
from typing import Optional

from . import levels, units
from ...common.datasheets import Range
from ..edges import BREACH, DOUBT, NOTE, NS_PER_MS, Record
from .levels import Level
from .samples import Channel

SURE = 6  # times the rms: noise goes that far in one sample of a thousand million
MOST_FINDINGS = 5  # of one kind
CODE = 0.025  # of the swing: the most by which a converter's last bit flickers


class Rail:
    def __init__(self, record: Record, line: str, channel: Channel, top: Level, zero: Level,
                 allowed: Optional[Range]) -> None:
        self.record, self.line, self.channel = record, line, channel
        self.top, self.noise, self.zero = top.volts, top.noise, zero.volts
        self.swing, self.off_noise = top.volts - zero.volts, zero.noise
        self.error = max(0.002 * self.swing, top.drift)  # of the levels
        self.low, self.high = self.part(0.1), self.part(0.9)
        self.longest_ns = record.sheet.fall_ms * NS_PER_MS
        self.allowed = levels.in_volts(allowed) if allowed else ""
        self._said: dict[str, int] = {}

        # In the channel's volts: what is surely in range, and what may be
        self.range: list[float] = []
        self.widest: list[float] = []
        if allowed:
            self._judge_level(allowed)
        self.minimum = self.range[0] if self.range else self.high

        # It is on from up until down, and noise cannot go from one to the other. A slope has
        # ended once it is there.
        jitter = max(2 * SURE * self.noise, CODE * self.swing)
        self.up = min(median((self.part(0.6), self.minimum, self.part(0.92))) + 4 * self.noise,
                      self.part(0.99))
        self.down = max(self.up - jitter, self.part(0.4))
        self.there = min(max(self.minimum + jitter, self.part(0.96)), self.part(0.995))

    def part(self, share: float) -> float:
        return self.zero + share * self.swing

    def say(self, topic: str, kind: str, text: str) -> None:
        self._said[topic] = self._said.get(topic, 0) + 1
        if self._said[topic] <= MOST_FINDINGS:
            self.record.say(kind, text)

    def span(self, start: int, stop: int) -> str:
        since, until = self.channel.ns(start), self.channel.ns(stop)
        return f"for {units.duration(until - since)} from {self.record.at(since)}"

    def _judge_level(self, allowed: Range) -> None:
        rest = f"{self.line} rests at {self.zero:.2f} V, which is taken as the probe's 0"
        if self.zero >= self.top / 10:
            self.record.say(DOUBT, f"{rest}; if it is real, the rail never reaches 10 %")
        elif abs(self.zero) > self.swing / 100:
            self.record.say(NOTE, rest)
        if factor := levels.judge(self.record, self.line, self.top, self.zero, allowed):
            # A level is judged to 10 mV. No rail rests below 0.
            minimum, maximum = (mv / 1e3 / factor for mv in (allowed.minimum - 5, (allowed.maximum or 0) + 5))
            self.widest = [minimum + min(self.zero, 0), maximum + max(self.zero, 0)]
            minimum, maximum = minimum + self.zero, maximum + min(self.zero, 0)
            self.range = [minimum, maximum] if minimum < self.top < maximum else self.widest

    def reach(self, count: int) -> float:
        """How far the noise goes in that many samples"""
        return (1 + math.sqrt(2 * math.log(count))) * self.noise

    def extreme(self, start: int, stop: int, sign: int) -> float:
        """The highest level, or with a sign of -1 the lowest. Fewer samples have the say only
        where they stand out of the noise.
        """
        count = stop - start
        sizes = max(32, count // 32), max(4, count // 256), 1
        wide, narrow, peak = (sign * (max if sign > 0 else min)(
            self.channel.means(start, stop, min(size, count))) for size in sizes)
        sure = self.reach(count)
        if narrow <= wide + sure / math.sqrt(sizes[1]):
            return sign * (peak if peak > wide + sure else wide)
        return sign * (peak if sizes[1] == 4 or peak > narrow + sure else narrow)

    def judge_stray(self, start: int, stop: int, sign: int, usual: float, limit: float,
                    widest: float) -> bool:
        """Reports the worst excursion beyond a limit, if it stands out of the noise. Means show
        those that noise would hide.
        """
        channel = self.channel
        beyond = {"above" if sign > 0 else "below": limit}
        if start >= stop or channel.find(start, stop, **beyond) == stop:
            return False
        strays = []
        for size in 256, 16, 1:
            noise = self.noise / math.sqrt(size)
            at, volts = (max if sign > 0 else min)(enumerate(channel.means(start, stop, size)),
                                                   key=itemgetter(1), default=(0, usual))
            if sign * (volts - limit) > 0 and sign * (volts - usual) > SURE * noise:
                is_firm = sign * (volts - widest) > max(3 * noise, levels.GRAIN * self.swing)
                strays.append((is_firm, size, at, volts))
        if not strays:
            return False

        is_firm, size, at, volts = max(strays)
        peak = channel.find(start + at * size, stop, **dict.fromkeys(beyond, volts - sign * 1e-6))
        back = {"below" if sign > 0 else "above": (volts + usual) / 2 - sign * self.noise}
        since, until = channel.find(peak, start - 1, **back) + 1, channel.find(peak, stop, **back)
        level = self.extreme(since, max(until, since + 1), sign)
        text = f"{self.line} is {level - self.zero:.2f} V {self.span(since, until)}"
        self.say("stray", BREACH if is_firm else DOUBT,
                 text + (" while it is off" if usual < self.high else f", allowed {self.allowed}"))
        return True

    def judge_on(self, first: int, last: int, rise: int, fall: int) -> None:
        """Within a slope's length of that slope, the noise may still reach out of the range."""
        start, stop = first + rise, last - fall
        for sign, limit, widest in zip((-1, 1), self.range, self.widest):
            if self.judge_stray(first, last + 1, sign, self.top, limit, widest) or start >= stop:
                continue
            at = self.channel.find(start, stop, **{"above" if sign > 0 else "below": limit})
            if at < stop:
                self.say("ripple", DOUBT, f"{self.line} has {self.noise:.2f} V rms of ripple or "
                         f"noise, which is outside {self.allowed} at "
                         f"{self.record.at(self.channel.ns(at))}; limit the channel's bandwidth")
