# SPDX-License-Identifier: GPL-2.0-only
"""Formats frequencies and voltages for messages."""

from ..common.datasheets import Range


def in_mhz(khz: float) -> str:
    """Return the number of MHz, without trailing zeros or a unit."""
    return f"{khz / 1000:.3f}".rstrip("0").rstrip(".")


def mhz_range(khz: Range) -> str:
    return f"{in_mhz(khz.minimum)} to {in_mhz(khz.maximum or 0)} MHz"


def in_volts(mv: Range) -> str:
    return f"{mv.minimum / 1000:g} to {(mv.maximum or 0) / 1000:g} V"
