# SPDX-License-Identifier: GPL-2.0-only
"""Draws a record as an SVG timing diagram."""

import re
from html import escape

from ..common.findings import Status
from .intervals import Interval
from .record import NS_PER_MS, Record

# In pixels
LEFT, TOP, ROW_HEIGHT, SIGNAL_HEIGHT, LANE_HEIGHT = 96, 56, 34, 20, 22
CHAR_WIDTH = 6.8

BLACK, GREY = "#1f2933", "#cbd2d9"
COLOURS = {Status.OK: "#0b6e4f", Status.UNKNOWN: "#b45309", Status.FAILED: "#c81e1e"}

# The start of the diagram of each release
SIGNATURE = re.compile(r'<svg xmlns="http://www.w3.org/2000/svg" width="\d+" height="\d+" '
                       r'viewBox="[\d ]+" font-family="sans-serif" font-size="12" '
                       rf'fill="{BLACK}">')


def _x_positions(record: Record, intervals: list[Interval]) -> dict[int, float]:
    """Return x for each time. A square-root scale keeps 10 ms visible beside 500 ms."""
    positions: dict[int, float] = {}
    times = {ns for edge in record.edges for ns in (edge.earliest_start_ns, edge.latest_end_ns)}
    times |= {ns for i in intervals for ns in (i.start_ns, i.end_ns) if ns is not None}
    x, previous = LEFT + 30.0, min(times, default=0)
    for ns in sorted(times) or [0]:
        ms = (ns - previous) / NS_PER_MS
        x += min(5 * ms ** 0.5, 120) if ms > 0.01 else 0
        positions[ns], previous = x, ns
    return positions


def _text(x: float, y: float, words: str, style: str = "") -> str:
    words = "".join(filter(str.isprintable, words))  # XML allows no control characters
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'


def _signals(record: Record, positions: dict[int, float], right: float) -> list[str]:
    parts = []
    for row, (line, level) in enumerate(record.initial_levels().items()):
        low = TOP + row * ROW_HEIGHT + SIGNAL_HEIGHT
        y_of = {False: low, True: low - SIGNAL_HEIGHT}
        x = float(LEFT)
        path = f"M{LEFT} {y_of[level]}"
        for edge in record.edges:
            if edge.line == line:
                path += f"H{max(x, positions[edge.earliest_start_ns]):.1f}"
                x = max(x, positions[edge.latest_end_ns])
                path += f"L{x:.1f} {y_of[edge.level]}"
        path += f"H{right:.1f}"
        fill = "#fde68a" if line == "LIGHT" else "#dbeafe"
        parts += [f'<path d="{path}V{low}H{LEFT}Z" fill="{fill}" fill-opacity=".7"/>',
                  f'<path d="{path}" fill="none" stroke="{BLACK}" stroke-width="1.5"/>',
                  _text(LEFT - 10, low - 5, line, 'text-anchor="end" font-weight="bold"')]
    return parts


def _ends(interval: Interval) -> list[int]:
    start = interval.end_ns if interval.start_ns is None else interval.start_ns
    return sorted((start, interval.end_ns))


def _interval_bars(intervals: list[Interval], positions: dict[int, float],
                   top: float) -> tuple[list[str], float, float]:
    """Draw each bar in the first lane that has room. Also return the right and bottom edges."""
    parts: list[str] = []
    lanes: list[float] = []
    for interval in sorted(intervals, key=_ends):
        left, right = (positions[ns] for ns in _ends(interval))
        label = interval.limit.name + (" out of order" if interval.ms is None else
                                       f" {interval.ms:.1f}")
        lane = next((i for i, used in enumerate(lanes) if used < left), len(lanes))
        lanes[lane:lane + 1] = [right + 14 + CHAR_WIDTH * len(label)]
        y = top + lane * LANE_HEIGHT
        colour = COLOURS[interval.status]
        parts.insert(0, f'<path d="M{left:.1f} {TOP}V{y}M{right:.1f} {TOP}V{y}" '
                        f'stroke="{GREY}" stroke-dasharray="2 3"/>')
        parts += [f'<path d="M{left:.1f} {y - 5}v10m0 -5H{right:.1f}m0 -5v10" fill="none" '
                  f'stroke="{colour}" stroke-width="1.5"/>',
                  _text(right + 4, y + 4, label, f'fill="{colour}"')]
    return parts, max(lanes, default=0), top + len(lanes) * LANE_HEIGHT


def svg(record: Record, intervals: list[Interval]) -> str:
    positions = _x_positions(record, intervals)
    right = max(positions.values()) + 30
    bars, bars_right, bottom = _interval_bars(intervals, positions,
                                              TOP + len(record.initial_levels()) * ROW_HEIGHT + 8)
    width = max(right, bars_right, 660) + 12
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{bottom:.0f}" '
        f'viewBox="0 0 {width:.0f} {bottom:.0f}" font-family="sans-serif" font-size="12" '
        f'fill="{BLACK}">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(12, 22, f"{record.sheet.model} ({record.panel})",
              'font-size="16" font-weight="bold"'),
        _text(12, 40, "Times in ms. Green meets the limit, red violates it, amber is "
                      "inconclusive. Long gaps are shortened."),
        *bars, *_signals(record, positions, right), "</svg>", "",
    ])
