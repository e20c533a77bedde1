# SPDX-License-Identifier: GPL-2.0-only
"""Draws a record as an SVG timing diagram, and writes it as a VCD."""

from html import escape

from .edges import NS_PER_MS, Record
from .meter import Interval

LEFT, TOP, ROW, SWING, LANE = 96, 56, 34, 20, 22
CHAR_WIDTH = 6.8
INK, GOOD, DOUBTFUL, BAD, FAINT = "#1f2933", "#0b6e4f", "#b45309", "#c81e1e", "#cbd2d9"


def vcd(record: Record, comment: str = "") -> str:
    """In microseconds, which keeps PulseView's memory small, from 10 ms before the first edge."""
    levels = record.first_levels()
    codes = {line: chr(ord("a") + i) for i, line in enumerate(levels)}
    zero = (record.edges[0].ns if record.edges else 0) - 10_000_000
    text = ["$timescale 1 us $end", *[comment] * bool(comment), "$scope module panel $end"]
    text += [f"$var wire 1 {code} {line} $end" for line, code in codes.items()]
    text += ["$upscope $end", "$enddefinitions $end", "#0"]
    text += [f"{level:d}{codes[line]}" for line, level in levels.items()]

    now = 0
    for edge in record.edges:
        if (edge.ns - zero) // 1000 != now:
            now = (edge.ns - zero) // 1000
            text.append(f"#{now}")
        text.append(f"{edge.level:d}{codes[edge.line]}")
    return "\n".join(text + [f"#{now + 10_000}", ""])


def _positions(record: Record, intervals: list[Interval]) -> dict[int, float]:
    """A gap's width goes with its root, so that 10 ms shows beside 500 ms."""
    places: dict[int, float] = {}
    times = {ns for edge in record.edges for ns in (edge.first_ns, edge.last_ns)}
    times |= {ns for i in intervals for ns in (i.start_ns, i.end_ns) if ns is not None}
    x, then = LEFT + 30.0, min(times, default=0)
    for ns in sorted(times) or [0]:
        ms = (ns - then) / NS_PER_MS
        x += min(5 * ms ** 0.5, 120) if ms > 0.01 else 0
        places[ns], then = x, ns
    return places


def _text(x: float, y: float, words: str, style: str = "") -> str:
    words = "".join(filter(str.isprintable, words))  # XML allows no control characters
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(words)}</text>'


def _traces(record: Record, places: dict[int, float], right: float) -> list[str]:
    parts = []
    for row, (line, level) in enumerate(record.first_levels().items()):
        low = TOP + row * ROW + SWING
        path, x = f"M{LEFT} {low - SWING * level}", float(LEFT)
        for edge in record.edges:
            if edge.line == line:
                path += f"H{max(x, places[edge.first_ns]):.1f}"
                x = max(x, places[edge.last_ns])
                path += f"L{x:.1f} {low - SWING * edge.level}"
        path += f"H{right:.1f}"
        fill = "#fde68a" if line == "LIGHT" else "#dbeafe"
        parts += [f'<path d="{path}V{low}H{LEFT}Z" fill="{fill}" fill-opacity=".7"/>',
                  f'<path d="{path}" fill="none" stroke="{INK}" stroke-width="1.5"/>',
                  _text(LEFT - 10, low - 5, line, 'text-anchor="end" font-weight="bold"')]
    return parts


def _ends(interval: Interval) -> list[int]:
    start = interval.end_ns if interval.start_ns is None else interval.start_ns
    return sorted((start, interval.end_ns))


def _dimensions(intervals: list[Interval], places: dict[int, float],
                top: float) -> tuple[list[str], float, float]:
    """Bars with labels, each in the first lane with room. Also the right and bottom they reach."""
    parts: list[str] = []
    lanes: list[float] = []
    for interval in sorted(intervals, key=_ends):
        left, right = (places[ns] for ns in _ends(interval))
        label = interval.limit.name + (" out of order" if interval.ms is None else
                                       f" {interval.ms:.1f}")
        lane = next((i for i, used in enumerate(lanes) if used < left), len(lanes))
        lanes[lane:lane + 1] = [right + 14 + CHAR_WIDTH * len(label)]
        y = top + lane * LANE
        colour = GOOD if interval.holds else BAD if interval.certain else DOUBTFUL
        parts.insert(0, f'<path d="M{left:.1f} {TOP}V{y}M{right:.1f} {TOP}V{y}" '
                        f'stroke="{FAINT}" stroke-dasharray="2 3"/>')
        parts += [f'<path d="M{left:.1f} {y - 5}v10m0 -5H{right:.1f}m0 -5v10" fill="none" '
                  f'stroke="{colour}" stroke-width="1.5"/>',
                  _text(right + 4, y + 4, label, f'fill="{colour}"')]
    return parts, max(lanes, default=0), top + len(lanes) * LANE


def svg(record: Record, intervals: list[Interval]) -> str:
    places = _positions(record, intervals)
    right = max(places.values()) + 30
    bars, reach, bottom = _dimensions(intervals, places,
                                      TOP + len(record.first_levels()) * ROW + 8)
    width = max(right, reach, 660) + 12
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{bottom:.0f}" '
        f'viewBox="0 0 {width:.0f} {bottom:.0f}" font-family="sans-serif" font-size="12" '
        f'fill="{INK}">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(12, 22, f"{record.sheet.model} ({record.panel})",
              'font-size="16" font-weight="bold"'),
        _text(12, 40, "Times in ms; green is within the limit, red a breach, amber a possible "
                      "one. Long gaps are drawn shorter."),
        *bars, *_traces(record, places, right), "</svg>", "",
    ])
