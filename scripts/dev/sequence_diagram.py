# SPDX-License-Identifier: GPL-2.0-only
"""Draws the manual's power-sequence diagrams from datasheets.ini.

Run it in the scripts directory after changing that file: python3 -m dev.sequence_diagram
"""

from pathlib import Path
from typing import Iterator, NamedTuple

from auo_panel.common.datasheets import DATASHEETS, Datasheet

MANUAL = Path(__file__).resolve().parents[2] / "Documentation/reference"

# In pixels
LEFT, TOP, WIDTH = 90, 50, 860
ROW, SWING, INTERVAL_ROW, RAMP = 38, 22, 30, 10


class Edge(NamedTuple):
    signal: str
    x: int


# The edges of one power cycle, in order. On an LED panel, LED_EN turns the backlight on.
EDGES = {
    "VDD on": Edge("VDD", 130),
    "HPD high": Edge("HPD", 180),
    "video on": Edge("video", 230),
    "VLED on": Edge("VLED", 280),
    "PWM on": Edge("PWM", 330),
    "backlight on": Edge("backlight", 380),
    "backlight off": Edge("backlight", 470),
    "PWM off": Edge("PWM", 520),
    "VLED off": Edge("VLED", 570),
    "video off": Edge("video", 620),
    "VDD off": Edge("VDD", 680),
    "HPD low": Edge("HPD", 690),
    "VDD on again": Edge("VDD", 800),
}

INTERVALS = {
    "VDD_TO_HPD": ("VDD on", "HPD high"),
    "VDD_TO_VIDEO": ("VDD on", "video on"),
    "VIDEO_TO_LIGHT": ("video on", "backlight on"),
    "VLED_TO_PWM": ("VLED on", "PWM on"),
    "PWM_TO_LED_EN": ("PWM on", "backlight on"),
    "LED_EN_TO_PWM_OFF": ("backlight off", "PWM off"),
    "PWM_TO_VLED_OFF": ("PWM off", "VLED off"),
    "DARK_TO_VIDEO_OFF": ("backlight off", "video off"),
    "VIDEO_TO_VDD_OFF": ("video off", "VDD off"),
    "OFF_TIME": ("VDD off", "VDD on again"),
}


def _text(x: int, y: int, text: str, anchor: str = "start") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>'


def _waveform(signal: str, label: str, top: int) -> Iterator[str]:
    low = top + SWING
    level = low
    points = [(LEFT, low)]
    ramp = RAMP if signal in ("VDD", "VLED") else 0
    for name, edge in EDGES.items():
        if edge.signal != signal:
            continue
        # An interval touches a supply's ramp at the top; only the off-time's end is at the bottom.
        start = edge.x - ramp if name in ("VDD on", "VLED on") else edge.x
        points.append((start, level))
        level = top if level == low else low
        points.append((start + ramp, level))
    points.append((WIDTH - 20, level))

    yield _text(LEFT - 10, low - 6, label, "end")
    coordinates = " ".join(f"{x},{y}" for x, y in points)
    yield f'<polyline points="{coordinates}" fill="none" stroke="black" stroke-width="2"/>'


def _interval(rule: str, y: int, tops: dict[str, int]) -> Iterator[str]:
    first, last = (EDGES[name] for name in INTERVALS[rule])
    if rule == "OFF_TIME":
        first = first._replace(x=first.x + RAMP)
    for edge in (first, last):
        yield f'<path d="M{edge.x} {tops[edge.signal]}V{y + 5}" stroke="#ccc"/>'
    yield f'<path d="M{first.x} {y - 4}v8m0 -4H{last.x}m0 -4v8" stroke="#05a" stroke-width="2"/>'


def _label(sheet: Datasheet, rule: str, y: int) -> str:
    """Put the label on the side of its interval that has more room."""
    first, last = INTERVALS[rule]
    limit = sheet.limits[rule]
    allowed = f"{limit.min_ms} ms or more" if limit.max_ms is None else f"{limit} ms"
    text = f"{limit.name}: {first} to {last}, {allowed}"
    if EDGES[first].x < WIDTH // 2:
        return _text(EDGES[last].x + 8, y + 4, text)
    return _text(EDGES[first].x - 8, y + 4, text, "end")


def draw(sheet: Datasheet) -> str:
    rules = [rule for rule in INTERVALS if rule in sheet.limits]
    used = {EDGES[name].signal for rule in rules for name in INTERVALS[rule]}
    signals = [name for name in dict.fromkeys(edge.signal for edge in EDGES.values())
               if name in used]
    tops = {signal: TOP + ROW * row for row, signal in enumerate(signals)}
    first_interval = TOP + ROW * len(signals) + 15
    height = first_interval + INTERVAL_ROW * len(rules)

    lines: list[str] = []
    labels = []
    for row, rule in enumerate(rules):
        y = first_interval + INTERVAL_ROW * row
        lines += _interval(rule, y, tops)
        labels.append(_label(sheet, rule, y))
    for signal, top in tops.items():
        is_led_en = signal == "backlight" and sheet.vled_mv is not None
        lines += _waveform(signal, "LED_EN" if is_led_en else signal, top)

    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        'font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        _text(LEFT, 25, f"{sheet.model}: power sequence (not to scale)"),
        *lines, *labels, "</svg>\n"])


def path_of(sheet: Datasheet) -> Path:
    return MANUAL / f"sequence-{sheet.compatible.removeprefix('auo,')}.svg"


def main() -> None:
    for sheet in DATASHEETS:
        path_of(sheet).write_text(draw(sheet), encoding="utf-8")


if __name__ == "__main__":
    main()
