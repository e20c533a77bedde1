# SPDX-License-Identifier: GPL-2.0-only
"""Parses and formats times, rates and voltages."""

import math
import re
from typing import Optional

from ..common.errors import InputError

NS = {"fs": 1e-6, "ps": 1e-3, "ns": 1.0, "us": 1e3, "ms": 1e6, "s": 1e9}
VOLTS = {"uv": 1e-6, "mv": 1e-3, "v": 1.0}
UNITS = NS | VOLTS
PREFIXES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}  # of a rate or a count
MAX_CELL_LENGTH = 256

# Each digit can match in only one way, so a long number cannot make the search slow.
NUMBER = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
OVER_RANGE = re.compile(r"([-+\u2212]?)(?:∞|inf(?:inity)?|over(?: ?range|load|flow)?)", re.I)
SPELLINGS = {"femto-?": "f", "pico-?": "p", "nano-?": "n", "mi[ck]ro-?": "u", "milli-?": "m",
             "[µμ]": "u", "sekunden?|seconde?s?|se[ck]s?": "s", "volts?|v ?dc": "v"}


def symbol(unit: str) -> str:
    """Return the key in UNITS for any spelling of a unit."""
    unit = unit.strip().lower()
    for spelling, short in SPELLINGS.items():
        unit = re.sub(spelling, short, unit)
    return re.sub(r"^([fpnum]) ([sv])$", r"\1\2", unit)


def _unit_in_brackets(caption: str) -> Optional[tuple[str, str]]:
    for brackets in re.finditer(r"[\[({<]([^\[({<]*?)[\])}>]", caption):
        for word in brackets[1], *re.split(r"[,;:]| (?<!\d )", brackets[1]):
            if symbol(word) in UNITS:
                name = caption[:brackets.start()].strip() + caption[brackets.end():]
                return name.strip(), symbol(word)
    return None


def _unit_in_words(caption: str) -> Optional[tuple[str, str]]:
    """A short word may be part of a pin's name, as in V_LED or PS_ON, so its position matters."""
    is_time = re.search(r"time|zeit|^t\b", caption, re.I)
    words = re.finditer(r"(?<![^\W_])(?:(?:milli|micro|nano)[- ])?[^\W\d_]+(?![^\W_])",
                        caption, re.I)
    for word in reversed(list(words)):
        unit = symbol(word[0])
        before, after = caption[:word.start()], caption[word.end():]
        # In "500 mV/div", the unit belongs to a setting.
        if unit not in UNITS or after.startswith("/div"):
            continue
        is_spelt_out = len(word[0]) > 2
        if not after or is_spelt_out or unit == "mv" or (is_time and unit in NS):
            before = re.sub(r"(\b|_)in$", "", before.rstrip(" _/,:;-"))
            return (before.rstrip(" _/,:;-") + after).strip(" _/,:;-"), unit
    return None


def _unit_as_suffix(caption: str) -> Optional[tuple[str, str]]:
    found = re.fullmatch(r"(CH\d+|time(?:stamp)?(?!s$))(\w+)", caption, re.I) or \
        re.fullmatch(r"(.+)([muµμ]V)", caption)
    if found and symbol(found[2]) in UNITS:
        return found[1], symbol(found[2])
    return None


def split_caption(caption: str) -> tuple[str, str]:
    """Split a caption such as "Time [ms]", "t/s", "VDD in mV" or "CH1V" into name and unit."""
    caption = " ".join(caption[:MAX_CELL_LENGTH].replace("（", "(").replace("）", ")").split())
    if symbol(caption) in UNITS:
        return "", symbol(caption)
    for parser in _unit_in_brackets, _unit_in_words, _unit_as_suffix:
        if found := parser(caption):
            return found
    return caption, ""


def _without_digit_groups(text: str) -> str:
    """Remove the thousands separators that cannot be mistaken for a decimal mark."""
    text = re.sub(r"(?<=\d)[ '\u2019](?=\d{3})", "", text)
    found = re.match(r"[-+]?\d{1,3}([.,])\d{3}(?:\1\d{3})*(?:\1\d{3}(?!\d)|(?!\1)[.,]\d)", text)
    return text.replace(found[1], "") if found else text


def parse_quantity(text: str) -> tuple[float, str]:
    """Return the number and its unit, which may be empty. Raise ValueError for anything else."""
    if len(text) > MAX_CELL_LENGTH:
        raise ValueError(text)
    text = _without_digit_groups(text.strip().replace("\u2212", "-"))
    found = re.fullmatch(rf"({NUMBER})\s*([^\W\d][\w/ ]*)?", text)
    if not found or not math.isfinite(value := float(found[1].replace(",", "."))):
        raise ValueError(text)
    return value, found[2] or ""


def parse_rate(text: str) -> float:
    """Return a sample rate in Hz."""
    try:
        value, unit = parse_quantity(text)
        value *= PREFIXES[re.sub(r"(hz|sa?/s|sps)$", "", unit.lower())]
    except (ValueError, KeyError):
        value = 0
    if not 1 <= value <= 1e11:
        raise InputError(f"the sample rate is {text[:40]!r}, allowed 1 Hz to 100 GHz, as in 1MHz",
                         "bad-sample-rate")
    return value


def volts_text(volts: float) -> str:
    return f"{round(volts, 2) + 0:.2f} V"  # Adding 0 removes the sign of -0.00.


def duration_text(ns: float) -> str:
    unit = next((unit for unit in ("s", "ms", "us") if ns >= NS[unit]), "ns")
    return f"{ns / NS[unit]:.3g} {unit}"


def rate_text(hz: float) -> str:
    for scale, prefix in (1e9, "G"), (1e6, "M"), (1e3, "k"):
        if hz >= scale:
            return f"{hz / scale:.3g} {prefix}Hz"
    return f"{hz:.3g} Hz"


def rate_for_step(step_ns: float) -> str:
    """Return the lowest rate of the 1-2-5 series whose step is no longer than this."""
    hz = 1e9 / max(step_ns, 0.01)
    decade = 10 ** math.floor(math.log10(hz))
    return rate_text(next(decade * n for n in (1, 2, 5, 10) if decade * n >= hz * 0.99))


def sample_rate_advice(step_ns: float, margin: float, uncertainty: float) -> str:
    """Suggest a rate that halves the uncertainty at least, and brings it below the margin."""
    factor = min(max(abs(margin) / (uncertainty or 1) / 2, 0.01), 0.5)
    return f"Sample at {rate_for_step(step_ns * factor)} to find out."
