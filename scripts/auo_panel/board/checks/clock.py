# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock: the panel's range, and a timing for any clock in it."""

import re
from decimal import Decimal

from ...common.datasheets import Datasheet, Mode, Range
from ...common.errors import InputError
from ..units import in_mhz

BEST_HZ = 60


def _channels(sheet: Datasheet) -> int:
    return 2 if sheet.link == "dual-lvds" else 1


def khz_range(sheet: Datasheet) -> Range:
    """For both channels together, as DRM counts"""
    return Range(sheet.khz.minimum * _channels(sheet), (sheet.khz.maximum or 0) * _channels(sheet))


def usable_khz(sheet: Datasheet) -> Range:
    """Below this, even the least totals fall short of the least frame rate."""
    minimum = sheet.hz.minimum * sheet.htotal.minimum * _channels(sheet) * sheet.vtotal.minimum
    return Range(max(khz_range(sheet).minimum, -(-minimum // 1000)), khz_range(sheet).maximum)


def span(khz: Range) -> str:
    return f"{in_mhz(khz.minimum)} to {in_mhz(khz.maximum or 0)} MHz"


def parse_khz(text: str) -> int:
    found = re.fullmatch(r"\s*([0-9]{1,12}(?:[.,][0-9]{0,12})?)\s*(?:mhz)?\s*", text, re.IGNORECASE)
    if not found:
        raise InputError(f"--clock is {text!r}, allowed a number of MHz, such as 74.25")
    return round(Decimal(found[1].replace(",", ".")) * 1000)


def _porches(pattern: tuple[int, ...], total: int, step: int) -> tuple[int, ...]:
    """Shares the blanking out as the datasheet's mode does."""
    active, *blanks = pattern
    spare = (total - active) // step - len(blanks)
    weights = [blank // step - 1 for blank in blanks]
    front, sync = (step * (1 + spare * weight // sum(weights)) for weight in weights[:2])
    return active, front, sync, total - active - front - sync


def timing_at(sheet: Datasheet, khz: int) -> Mode:
    """As near 60 Hz as the limits allow; among equals, nearest to the datasheet's totals"""
    if not usable_khz(sheet).allows(khz):
        raise InputError(
            f"--clock is {in_mhz(khz)} MHz, allowed {span(usable_khz(sheet))}: at any other, no "
            f"timing keeps the limits of {sheet.model}" +
            ". Count both channels together" * (_channels(sheet) == 2))
    step, typical = _channels(sheet), sheet.modes[0]
    heights = sheet.vtotal if sheet.fixed_vtotals else range(sheet.vtotal.minimum,
                                                             (sheet.vtotal.maximum or 0) + 1)
    totals = [(step * min(max(width, sheet.htotal.minimum), sheet.htotal.maximum or width +
                          sheet.htotal.minimum), height)
              for height in filter(None, heights)
              for below in [khz * 1000 // (BEST_HZ * step * height)]
              for width in (below, below + 1)]

    def hz(pair: tuple[int, int]) -> float:
        return khz * 1000 / (pair[0] * pair[1])

    width, height = min((pair for pair in totals if sheet.hz.allows(hz(pair))), key=lambda pair: (
        round(abs(hz(pair) - BEST_HZ), 2),
        abs(pair[0] - sum(typical.horizontal)) + abs(pair[1] - sum(typical.vertical))))
    return Mode(khz, _porches(typical.horizontal, width, step), _porches(typical.vertical, height, 1),
                round(10 * hz((width, height))))


def describe(mode: Mode) -> str:
    width, height = sum(mode.horizontal), sum(mode.vertical)
    return (f"{in_mhz(mode.khz)} MHz with totals of {width} by {height}, which gives "
            f"{mode.khz * 1000 / (width * height):.2f} Hz")
