# SPDX-License-Identifier: GPL-2.0-only
"""Reads an oscilloscope's peak-detect mode, which gives each sample's least and greatest level."""

from operator import gt, lt
from typing import Callable

from .samples import BLOCK, Channel


def _is_paired(channel: Channel, start: int, order: Callable[[float, float], bool]) -> bool:
    """Whether every pair has one order, even where the signal goes the other way"""
    zigzags = False
    for at in range(start, channel.count, BLOCK):
        values = channel.values(at, at + BLOCK)
        firsts, seconds = values[::2], values[1::2]
        if any(map(order, seconds, firsts)):
            return False
        zigzags = zigzags or any(order(b, a) and order(b, c) and order(d, c) for a, b, c, d in
                                 zip(seconds, firsts[1:], seconds[1:], firsts[2:]))
    return zigzags


def _sort(channel: Channel, start: int) -> None:
    """Puts each pair in the order in which the signal passed through it."""
    before = channel.values(0, 1)[0]
    for at in range(start, channel.count - 1, BLOCK):
        values = list(channel.values(at, at + BLOCK + 2))
        for n in range(0, min(len(values) - 1, BLOCK), 2):
            pair, after = values[n:n + 2], values[n + 2:n + 4] or values[n:n + 2]
            values[n:n + 2] = sorted(pair, reverse=before > sum(after) / len(after))
            before = sum(pair) / 2
        channel.overwrite(at, values[:BLOCK])


def unfold(channel: Channel) -> None:
    """A list of changes goes up and down in turn too, and is left alone."""
    if channel.spacing.longest_ns and not channel.spacing.has_every_sample:
        return
    for start in 0, 1:
        if _is_paired(channel, start, lt) or _is_paired(channel, start, gt):
            _sort(channel, start)
            channel.is_band, channel.first_pair = True, start
            return
