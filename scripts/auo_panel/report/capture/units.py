# SPDX-License-Identifier: GPL-2.0-only
"""Times, rates and voltages as people and analysers write them."""

import math
import re

from ...common.errors import InputError

NS = {"fs": 1e-6, "ps": 1e-3, "ns": 1.0, "us": 1e3, "ms": 1e6, "s": 1e9}
VOLTS = {"uv": 1e-6, "mv": 1e-3, "v": 1.0}
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}  # of a rate or a count
NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
OVER_RANGE = re.compile(r"([-+\u2212]?)(?:∞|inf(?:inity)?|over(?: ?range|load|flow)?)", re.I)
SPELT = {"femto": "f", "pico": "p", "nano": "n", "micro": "u", "milli": "m", "µ": "u", "μ": "u",
         "seconds?|secs?": "s", "volts?|v ?dc": "v"}


def symbol(unit: str) -> str:
    """The key of NS or VOLTS for any spelling of it."""
    unit = unit.strip().lower()
    for spelt, short in SPELT.items():
        unit = re.sub(spelt, short, unit)
    return unit


def split_caption(caption: str) -> tuple[str, str]:
    """Parts "Time [ms]", "VDD (V)", "t/s", "time_us" or "CH1V" into a name and any unit."""
    caption = " ".join(caption.replace("（", "(").replace("）", ")").split())
    found = re.fullmatch(r"(.*?) ?[\[(]([^\[(]*)[\])]", caption) or \
        re.fullmatch(r"(.+?)(?: in | ?[/_ ] ?)(\w+)", caption) or \
        re.fullmatch(r"(CH\d+)(\w+)", caption, re.I)
    if found and symbol(found[2]) in NS | VOLTS:
        return found[1], symbol(found[2])
    return ("", symbol(caption)) if symbol(caption) in NS | VOLTS else (caption, "")


def quantity(text: str) -> tuple[float, str]:
    """A number, whose digits may be in groups, and its unit if it has one."""
    text = re.sub(r"(?<=\d{3}) (?=\d{3})", "", text.strip().replace("\u2212", "-"))
    found = re.fullmatch(rf"({NUMBER})\s*([^\W\d][\w/ ]*)?", text)
    if not found or not math.isfinite(value := float(found[1].replace(",", "."))):
        raise ValueError(text)
    return value, found[2] or ""


def hertz(text: str) -> float:
    try:
        value, unit = quantity(text)
        prefix = re.sub(r"(hz|sa?/s|sps)$", "", unit.lower())
        value *= PREFIXES[prefix]
    except (ValueError, KeyError):
        value = 0
    if not 1 <= value <= 1e11:
        raise InputError(f"the sample rate is {text!r}, allowed 1 Hz to 100 GHz, as in 1MHz")
    return value


def volts(value: float) -> str:
    return f"{round(value, 2) + 0:.2f} V"  # adding 0 drops the sign of -0.00


def duration(ns: float) -> str:
    unit = next((unit for unit in ("s", "ms", "us") if ns >= NS[unit]), "ns")
    return f"{ns / NS[unit]:.3g} {unit}"


def rate(hz: float) -> str:
    scale, prefix = next((pair for pair in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if hz >= pair[0]),
                         (1, ""))
    return f"{hz / scale:.3g} {prefix}Hz"


def rate_for(step_ns: float) -> str:
    """The least of an instrument's usual rates whose step is no longer than this"""
    hz = 1e9 / max(step_ns, 0.01)
    decade = 10 ** math.floor(math.log10(hz))
    return rate(next(decade * n for n in (1, 2, 5, 10) if decade * n >= hz * 0.99))


def settling(step_ns: float, margin: float, doubt: float) -> str:
    """Advice for a figure that lies within its doubt of a limit. It may lie right on it."""
    return f"sampling at {rate_for(step_ns * max(abs(margin) / doubt / 2, 0.01))} should settle it"
