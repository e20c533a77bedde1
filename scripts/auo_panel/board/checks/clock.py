# SPDX-License-Identifier: GPL-2.0-only
"""The range of pixel clocks that a panel accepts, and a timing for any clock in that range."""

import re
from decimal import Decimal
from typing import Iterable, Iterator

from ...common.datasheets import Datasheet, Mode, Range
from ...common.errors import InputError
from ..units import in_mhz, mhz_range

TARGET_HZ = 60
MAX_CLOCK_LENGTH = 32  # characters in the value of --clock


def _channels(sheet: Datasheet) -> int:
    return 2 if sheet.link == "dual-lvds" else 1


def usable_khz(sheet: Datasheet) -> Range:
    """Return the pixel clocks that allow a valid timing. As in DRM, both channels are added up."""
    channels = _channels(sheet)
    # Below this clock, even the smallest totals give less than the minimum frame rate.
    slowest_hz = sheet.hz.minimum * channels * sheet.htotal.minimum * sheet.vtotal.minimum
    return Range(max(channels * sheet.khz.minimum, (slowest_hz + 999) // 1000),
                 channels * (sheet.khz.maximum or 0))


def parse_khz(text: str) -> int:
    """Parse the value of --clock, which is in MHz."""
    if len(text) > MAX_CLOCK_LENGTH:
        raise InputError(f"--clock is {len(text)} characters long, allowed at most "
                         f"{MAX_CLOCK_LENGTH}; give a number of MHz, such as 74.25", "bad-clock")
    found = re.fullmatch(r"\s*([0-9]{1,12}(?:[.,][0-9]{0,12})?)\s*(?:mhz)?\s*", text, re.IGNORECASE)
    if not found:
        raise InputError(f"--clock is {text!r}, allowed a number of MHz, such as 74.25",
                         "bad-clock")
    return round(Decimal(found[1].replace(",", ".")) * 1000)


def _porches(typical: tuple[int, ...], total: int, step: int) -> tuple[int, ...]:
    """Divide the blanking into front porch, sync and back porch, in the typical proportions."""
    active, *blanks = typical
    spare = (total - active) // step - len(blanks)
    weights = [blank // step - 1 for blank in blanks]
    front, sync = (step * (1 + spare * weight // sum(weights)) for weight in weights[:2])
    return active, front, sync, total - active - front - sync


def _vertical_totals(sheet: Datasheet) -> Iterable[int]:
    minimum, maximum = sheet.vtotal.minimum, sheet.vtotal.maximum or sheet.vtotal.minimum
    return (minimum, maximum) if sheet.fixed_vtotals else range(minimum, maximum + 1)


def _candidate_totals(sheet: Datasheet, khz: int) -> Iterator[tuple[int, int]]:
    """For each vertical total, yield the two allowed horizontal totals nearest to 60 Hz."""
    channels = _channels(sheet)
    for vtotal in _vertical_totals(sheet):
        ideal = khz * 1000 // (TARGET_HZ * channels * vtotal)
        for htotal in (ideal, ideal + 1):
            htotal = max(htotal, sheet.htotal.minimum)
            yield channels * min(htotal, sheet.htotal.maximum or htotal), vtotal


def timing_at(sheet: Datasheet, khz: int) -> Mode:
    """Return the timing nearest to 60 Hz. A tie goes to the one nearest to the typical totals."""
    if not usable_khz(sheet).allows(khz):
        message = (f"--clock is {in_mhz(khz)} MHz, allowed {mhz_range(usable_khz(sheet))}; "
                   f"outside that range, no timing meets the limits of {sheet.model}")
        if _channels(sheet) == 2:
            message += ". Give the sum of both LVDS channels' clocks"
        raise InputError(message, "clock-out-of-range")
    typical = sheet.modes[0]

    def frame_rate(totals: tuple[int, int]) -> float:
        return khz * 1000 / (totals[0] * totals[1])

    def distance(totals: tuple[int, int]) -> tuple[float, int]:
        return (round(abs(frame_rate(totals) - TARGET_HZ), 2),
                abs(totals[0] - sum(typical.horizontal)) + abs(totals[1] - sum(typical.vertical)))

    htotal, vtotal = min((totals for totals in _candidate_totals(sheet, khz)
                          if sheet.hz.allows(frame_rate(totals))), key=distance)
    return Mode(khz, _porches(typical.horizontal, htotal, _channels(sheet)),
                _porches(typical.vertical, vtotal, 1), round(10 * frame_rate((htotal, vtotal))))


def describe(mode: Mode) -> str:
    htotal, vtotal = sum(mode.horizontal), sum(mode.vertical)
    return (f"{in_mhz(mode.khz)} MHz with totals of {htotal} x {vtotal}, which gives "
            f"{mode.khz * 1000 / (htotal * vtotal):.2f} Hz")
