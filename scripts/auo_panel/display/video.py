# SPDX-License-Identifier: GPL-2.0-only
"""Holds the mode, and the frame rate and pixel clock that really come out, to the datasheet."""

import errno
from itertools import accumulate
from statistics import fmean, median
from typing import Iterator, NamedTuple, Optional

from ..common.datasheets import Datasheet, Range
from . import drm
from .findings import Finding, Verdict
from .machine import Connector

LEAST_VBLANKS = 5
# The system's clock is no better than its crystal.
CRYSTAL_ERROR = 100e-6
# What a PLL usually misses a clock by is not worth a word.
NEAR_ENOUGH = 0.005

BY_HAND = "As root, read the pixel clock in /sys/kernel/debug/clk/clk_summary."


class Rate(NamedTuple):
    hz: float
    error: float
    """As a fraction of hz"""


def frame_rate(vblanks: list[drm.Vblank]) -> Optional[Rate]:
    """Fits a line to their times, some of which may be late or missing.

    The kernel's count only tells which ones are neighbours. Some controllers work it out from the
    mode's clock, which is the very thing in doubt.
    """
    steps = [(b.sequence - a.sequence, b.ns - a.ns) for a, b in zip(vblanks, vblanks[1:])]
    if len(vblanks) < LEAST_VBLANKS or min(ns for _, ns in steps) <= 0:
        return None
    fewest = min(count for count, _ in steps)
    rough = median(ns for count, ns in steps if count == fewest)

    frames = [0, *accumulate(max(round(ns / rough), 1) for _, ns in steps)]
    times = [vblank.ns - vblanks[0].ns for vblank in vblanks]
    mid_frame, mid_time = fmean(frames), fmean(times)
    points = [(frame - mid_frame, time - mid_time) for frame, time in zip(frames, times)]
    spread = sum(x * x for x, _ in points)
    period = sum(x * y for x, y in points) / spread
    scatter = sum((y - x * period) ** 2 for x, y in points) / (len(points) - 2)

    # Three standard errors of the slope
    return Rate(1e9 / period, 3 * (scatter / spread) ** 0.5 / period + CRYSTAL_ERROR)


def _both_channels(sheet: Datasheet, one: Range) -> Range:
    channels = 2 if sheet.link == "dual-lvds" else 1
    return Range(one.minimum * channels, one.maximum and one.maximum * channels)


def _may_hold(allowed: Range, value: float, error: float) -> bool:
    return allowed.allows(min(max(allowed.minimum, value * (1 - error)), value * (1 + error)))


def judge_mode(sheet: Datasheet, mode: drm.Mode) -> Finding:
    text = (f"{mode.width}x{mode.height} in a total of {mode.htotal}x{mode.vtotal}; it asks for "
            f"{mode.khz / 1000:g} MHz and {mode.khz * 1000 / mode.htotal / mode.vtotal:.2f} Hz")
    htotal = _both_channels(sheet, sheet.htotal)
    if (mode.width, mode.height) != sheet.size:
        fault = "The panel has {}x{}".format(*sheet.size)
    elif not htotal.allows(mode.htotal):
        fault = f"The horizontal total must be {htotal}"
    elif sheet.fixed_vtotals and mode.vtotal not in sheet.vtotal:
        fault = "The vertical total must be {} or {}".format(*sheet.vtotal)
    elif not sheet.vtotal.allows(mode.vtotal):
        fault = f"The vertical total must be {sheet.vtotal}"
    else:
        return Finding("mode", text)
    return Finding("mode", f"{text}. {fault}.", Verdict.WRONG,
                   "Set one of the modes that panel-auo-notebook offers.")


def judge_rate(sheet: Datasheet, mode: drm.Mode, rate: Rate) -> Iterator[Finding]:
    khz = rate.hz * mode.htotal * mode.vtotal / 1000
    allowed = _both_channels(sheet, sheet.khz)
    span = " to ".join(f"{end / 1000:g}" for end in allowed if end) + " MHz"
    clock = f"{khz / 1000:.2f} MHz +/- {max(khz * rate.error / 1000, 0.01):.2f}, allowed {span}"
    check_board = "auo-panel check-board /proc/device-tree --clock"
    retime = f"'{check_board} {khz / 1000:.2f} -o clock.dtbo' writes a timing for this clock."
    clock_holds = _may_hold(allowed, khz, rate.error)

    frames = f"{rate.hz:.2f} Hz, allowed {sheet.hz}"
    if _may_hold(sheet.hz, rate.hz, rate.error):
        yield Finding("frame rate", frames)
    else:
        yield Finding("frame rate", frames, Verdict.WRONG, retime if clock_holds else "")

    if not clock_holds:
        yield Finding("pixel clock", clock, Verdict.WRONG,
                      f"No timing suits this clock. Give the pixel clock a PLL that can make "
                      f"{mode.khz / 1000:g} MHz (assigned-clock-parents and assigned-clock-rates). "
                      f"Or find a clock in the range that the board can make, and give it to "
                      f"'{check_board} MHZ'.")
    elif abs(khz / mode.khz - 1) > NEAR_ENOUGH + rate.error:
        yield Finding("pixel clock", f"{clock}. That is not the mode's, so programs assume the "
                      "wrong frame rate.", fix=retime)
    else:
        yield Finding("pixel clock", clock)


def _not_timed(reason: str, fix: str = BY_HAND) -> Finding:
    return Finding("pixel clock", reason, Verdict.NOT_KNOWN, fix)


def judge(sheet: Datasheet, connector: Connector, seconds: float) -> Iterator[Finding]:
    off = Finding("mode", "the display is off", Verdict.NOT_KNOWN,
                  "Wake the screen, or start a program that sets a mode, and run this again.")

    # When its last user closes a card, the kernel's console takes it and may switch it on.
    if not connector.is_on:
        yield off
        return

    path = f"/dev/dri/{connector.card}"
    try:
        with drm.open_card(path) as card:
            crtc = drm.crtc_of(card, connector.kind, connector.number)
            mode = drm.mode_of(card, crtc) if crtc else None
            if not mode or not mode.khz:
                yield off
                return
            yield judge_mode(sheet, mode)
            rate = frame_rate(drm.vblanks(card, crtc, seconds))
    except PermissionError:
        yield _not_timed(f"{path} needs root, or the group that owns it", "Run this with sudo.")
    except OSError as error:
        if error.errno == errno.EOPNOTSUPP:
            yield _not_timed("the controller's driver has no vblanks to time")
        elif error.errno:
            yield _not_timed(f"{path}: {error.strerror}")
        else:
            yield _not_timed(str(error), "Install libdrm (Debian's libdrm2).")
    else:
        yield from judge_rate(sheet, mode, rate) if rate else \
            [_not_timed("no vblanks come, so the controller may have no clock")]
