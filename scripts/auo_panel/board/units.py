# SPDX-License-Identifier: GPL-2.0-only
"""Figures as the answer prints them."""

from ..common.datasheets import Range


def in_mhz(khz: float) -> str:
    return f"{khz / 1000:.3f}".rstrip("0").rstrip(".")


def in_volts(mv: Range) -> str:
    return f"{mv.minimum / 1000:g} to {(mv.maximum or 0) / 1000:g} V"
