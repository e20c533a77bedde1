# SPDX-License-Identifier: GPL-2.0-only
"""Checks the mode, and the measured frame rate and pixel clock, against the datasheet."""

import errno
from itertools import accumulate
from statistics import fmean, median
from typing import Iterator, NamedTuple, Optional

from ..common.datasheets import Datasheet, Range
from ..common.findings import Finding, Status
from . import drm
from .deadline import KERNEL_CALL_S, begin_step
from .system import Connector

MIN_VBLANKS = 5
# The timestamps are only as accurate as the system's crystal.
CRYSTAL_ERROR = 100e-6
# A PLL seldom makes a mode's clock exactly, so a smaller difference is not reported.
CLOCK_TOLERANCE = 0.005

CHECK_BOARD = "auo-panel check-board /proc/device-tree"
READ_CLOCK_FIX = "As root, read the pixel clock in /sys/kernel/debug/clk/clk_summary."
DISPLAY_OFF = Finding("mode-display-off", Status.UNKNOWN, "the display is off",
                      "Wake the screen, or start a program that sets a mode, and run this again.")


class Rate(NamedTuple):
    """uncertainty is a fraction of hz."""
    hz: float
    uncertainty: float


def frame_rate(vblanks: list[drm.Vblank]) -> Optional[Rate]:
    """Fit a line to the timestamps, some of which may be late or missing.

    The kernel's sequence numbers are used only to find consecutive vblanks. Some controllers
    calculate them from the mode's clock, which is the value that is being checked.
    """
    gaps = [(b.sequence - a.sequence, b.ns - a.ns) for a, b in zip(vblanks, vblanks[1:])]
    if len(vblanks) < MIN_VBLANKS or min(ns for _, ns in gaps) <= 0:
        return None
    smallest_count = min(count for count, _ in gaps)
    rough_period = median(ns for count, ns in gaps if count == smallest_count)

    frames = [0, *accumulate(max(round(ns / rough_period), 1) for _, ns in gaps)]
    times = [vblank.ns - vblanks[0].ns for vblank in vblanks]
    mean_frame, mean_time = fmean(frames), fmean(times)
    points = [(frame - mean_frame, time - mean_time) for frame, time in zip(frames, times)]
    sum_of_squares = sum(x * x for x, _ in points)
    period = sum(x * y for x, y in points) / sum_of_squares
    variance = sum((y - x * period) ** 2 for x, y in points) / (len(points) - 2)
    standard_error = (variance / sum_of_squares) ** 0.5

    return Rate(1e9 / period, 3 * standard_error / period + CRYSTAL_ERROR)


def _for_all_channels(sheet: Datasheet, per_channel: Range) -> Range:
    if sheet.link != "dual-lvds":
        return per_channel
    maximum = None if per_channel.maximum is None else 2 * per_channel.maximum
    return Range(2 * per_channel.minimum, maximum)


def _may_be_within(allowed: Range, value: float, uncertainty: float) -> bool:
    lowest, highest = value * (1 - uncertainty), value * (1 + uncertainty)
    return highest >= allowed.minimum and (allowed.maximum is None or lowest <= allowed.maximum)


def _mode_fault(sheet: Datasheet, mode: drm.Mode) -> Optional[tuple[str, str]]:
    """Return a finding's id, and the requirement that the mode does not meet."""
    htotal = _for_all_channels(sheet, sheet.htotal)
    if (mode.width, mode.height) != sheet.size:
        return "mode-size", "The size must be {}x{}".format(*sheet.size)
    if not htotal.allows(mode.htotal):
        return "mode-htotal", f"The horizontal total must be {htotal}"
    if sheet.fixed_vtotals and mode.vtotal not in sheet.vtotal:
        return "mode-vtotal", "The vertical total must be {} or {}".format(*sheet.vtotal)
    if not sheet.vtotal.allows(mode.vtotal):
        return "mode-vtotal", f"The vertical total must be {sheet.vtotal}"
    return None


def check_mode(sheet: Datasheet, mode: drm.Mode) -> Finding:
    message = (f"{mode.width}x{mode.height} in a total of {mode.htotal}x{mode.vtotal}; it asks for "
               f"{mode.khz / 1000:g} MHz and {mode.khz * 1000 / mode.htotal / mode.vtotal:.2f} Hz")
    values = {"width_px": mode.width, "height_px": mode.height, "htotal_px": mode.htotal,
              "vtotal_px": mode.vtotal, "clock_mhz": mode.khz / 1000}
    fault = _mode_fault(sheet, mode)
    if not fault:
        return Finding("mode-ok", Status.OK, message, values=values)
    identifier, requirement = fault
    return Finding(identifier, Status.FAILED, f"{message}. {requirement}.",
                   "Set one of the modes that panel-auo-notebook offers.", values=values)


def check_rate(sheet: Datasheet, mode: drm.Mode, rate: Rate) -> Iterator[Finding]:
    khz = rate.hz * mode.htotal * mode.vtotal / 1000
    allowed = _for_all_channels(sheet, sheet.khz)
    clock_is_allowed = _may_be_within(allowed, khz, rate.uncertainty)
    new_timing_fix = (f"Run '{CHECK_BOARD} --clock {khz / 1000:.2f} -o clock.dtbo' to write a "
                      "panel-timing for this clock.")

    message = f"{rate.hz:.2f} Hz, allowed {sheet.hz}"
    values = {"measured_hz": rate.hz, "uncertainty_hz": rate.hz * rate.uncertainty,
              "minimum_hz": sheet.hz.minimum, "maximum_hz": sheet.hz.maximum}
    if _may_be_within(sheet.hz, rate.hz, rate.uncertainty):
        yield Finding("frame-rate", Status.OK, message, values=values)
    else:
        # A clock that is out of range must be fixed first; see the next finding.
        fix = new_timing_fix if clock_is_allowed else ""
        yield Finding("frame-rate", Status.FAILED, message, fix, values=values)

    mhz = khz / 1000
    limits = " to ".join(f"{limit / 1000:g}" for limit in allowed if limit)
    message = f"{mhz:.2f} MHz +/- {max(mhz * rate.uncertainty, 0.01):.2f}, allowed {limits} MHz"
    values = {"measured_mhz": mhz, "uncertainty_mhz": mhz * rate.uncertainty,
              "minimum_mhz": allowed.minimum / 1000,
              "maximum_mhz": allowed.maximum / 1000 if allowed.maximum else None}
    if not clock_is_allowed:
        yield Finding("pixel-clock", Status.FAILED, message,
                      "No timing works with this clock. Give the pixel clock a PLL that can make "
                      f"{mode.khz / 1000:g} MHz (assigned-clock-parents and assigned-clock-rates). "
                      "Or find an allowed clock that the board can make, and run "
                      f"'{CHECK_BOARD} --clock MHZ'.", values=values)
    elif abs(khz / mode.khz - 1) > CLOCK_TOLERANCE + rate.uncertainty:
        yield Finding("pixel-clock-differs", Status.NOTE,
                      f"{message}. This differs from the mode's clock, so programs assume the "
                      "wrong frame rate.", new_timing_fix, values=values)
    else:
        yield Finding("pixel-clock", Status.OK, message, values=values)


def _cannot_measure(path: str, error: OSError) -> Finding:
    if isinstance(error, PermissionError):
        return Finding("pixel-clock-needs-root", Status.UNKNOWN,
                       f"only root and the group of {path} may open it", "Run this with sudo.")
    if error.errno == errno.EOPNOTSUPP:
        return Finding("pixel-clock-no-vblank-support", Status.UNKNOWN,
                       "the controller's driver does not support vblank events, so the clock "
                       "cannot be measured", READ_CLOCK_FIX)
    if error.errno:
        return Finding("pixel-clock-drm-error", Status.UNKNOWN, f"{path}: {error.strerror}",
                       READ_CLOCK_FIX)
    # ctypes sets no errno when it cannot load a library.
    return Finding("pixel-clock-no-libdrm", Status.UNKNOWN, str(error),
                   "Install libdrm (Debian's libdrm2).")


def _check_card(sheet: Datasheet, connector: Connector, card: int,
                seconds: float) -> Iterator[Finding]:
    begin_step(f"read the mode of {connector.path.name}")
    crtc = drm.crtc_of(card, connector.kind, connector.number)
    mode = drm.mode_of(card, crtc) if crtc else None
    if not mode or not mode.khz:
        yield DISPLAY_OFF
        return
    yield check_mode(sheet, mode)

    begin_step(f"time the vblanks of {connector.path.name}", seconds + KERNEL_CALL_S)
    rate = frame_rate(drm.collect_vblanks(card, crtc, seconds))
    if rate:
        yield from check_rate(sheet, mode, rate)
    else:
        yield Finding("pixel-clock-no-vblanks", Status.UNKNOWN,
                      "no vblanks arrive, so the controller may have no pixel clock",
                      READ_CLOCK_FIX)


def check(sheet: Datasheet, connector: Connector, seconds: float) -> Iterator[Finding]:
    """Check the connector's mode, and measure its vblanks for the given time."""
    # Do not open the card: on its last close, the kernel's console may turn the display on.
    if not connector.is_on:
        yield DISPLAY_OFF
        return

    path = f"/dev/dri/{connector.card}"
    try:
        with drm.open_card(path) as card:
            yield from _check_card(sheet, connector, card, seconds)
    except OSError as error:
        yield _cannot_measure(path, error)
