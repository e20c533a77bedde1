# SPDX-License-Identifier: GPL-2.0-only
"""Checks the panel's driver, the power sequence in its status file, and the backlight."""

import re
from typing import Iterator

from ..common.datasheets import Datasheet
from ..common.findings import Finding, Status
from . import system
from .system import DRIVER, Panel

SWITCHED_VDD_FIX = "Give the panel its own switched regulator, or a load switch in enable-gpios."
SLOW_SUPPLIER_FIX = "A call to a GPIO, a PWM or a regulator was slow or failed. See the kernel log."
# By the interval's name in datasheets.ini
VIOLATION_FIXES = {
    "OFF_TIME": "Add off-on-delay-us to VDD's regulator, so that the minimum off time also "
                "applies to its other consumers.",
    "VDD_TO_HPD": "Check VDD and the cable.",
    "VDD_TO_VIDEO": "Set startup-delay-us to the real rise time of VDD, and move other consumers "
                    "off its regulator. If the transmitter is slow, run its I2C bus at 400 kHz.",
    "VIDEO_TO_VDD_OFF": f"{SWITCHED_VDD_FIX} The transmitter must also stop quickly.",
}

RESTART_LAMP = "Then set the brightness to 0 and back, to restart the lamp."
# By the value of lamp_status
LAMP_FAULTS = {
    "lamp-out": (Status.FAILED, f"With the power off, check the lamp's connector. {RESTART_LAMP}"),
    "overcurrent": (Status.FAILED, "With the power off, look for a short circuit in the lamp's "
                    f"wires, which carry over 1000 V. {RESTART_LAMP}"),
    "unknown": (Status.UNKNOWN, "Check the inverter's SMBus and its 5 V supply."),
}


def check_driver(panel: Panel) -> Finding:
    if panel.driver == DRIVER:
        return Finding("driver-bound", Status.OK, DRIVER)
    if panel.driver:
        return Finding(
            "driver-other", Status.FAILED,
            f"{panel.driver} is bound to the panel, and does not meet its timing requirements",
            f'Make "{panel.sheet.compatible}" the node\'s only compatible. An Allwinner TCON needs '
            '"panel-lvds" after it; on such a board, delete data-mapping instead.',
            values={"driver": panel.driver})
    if not panel.device:
        return Finding("driver-no-device", Status.FAILED,
                       "none; the kernel has created no device for the panel's node",
                       "Enable the parent node, and load the parent's driver.")
    if not (system.BUSES / "platform/drivers" / DRIVER).exists():
        return Finding("driver-not-loaded", Status.FAILED, f"none; {DRIVER} is not loaded",
                       f"Install it for this kernel, then run 'sudo modprobe {DRIVER}'.")
    if reason := system.deferred_devices().get(panel.device.name):
        return Finding("driver-deferred", Status.FAILED, f"none; the probe is deferred ({reason})",
                       "Enable the supplier that it waits for, and load that supplier's driver.",
                       values={"reason": reason})
    return Finding("driver-probe-failed", Status.FAILED,
                   "none; the probe has failed or is deferred",
                   "Find the reason in the kernel log, or with 'auo-panel check-board "
                   "/proc/device-tree'.")


def _violation(sheet: Datasheet, line: str) -> Finding:
    t_number = line.split()[0]
    intervals = {limit.name: interval for interval, limit in sheet.limits.items()}
    fix = VIOLATION_FIXES.get(intervals.get(t_number, ""), SLOW_SUPPLIER_FIX)
    is_certain = not line.endswith("POSSIBLE BREACH")
    return Finding("sequence-violation" if is_certain else "sequence-possible-violation",
                   Status.FAILED, line, fix, values={"limit": t_number})


def check_sequence(sheet: Datasheet, status_file: str) -> list[Finding]:
    lines = [" ".join(line.split()) for line in status_file.splitlines()]
    intervals = [line for line in lines if re.match(r"T\d+ ", line)]
    faults = [_violation(sheet, line) for line in intervals if line.endswith("BREACH")]

    # VDD has no edges in this case, so no interval in the status file shows the violation.
    if "VDD: on (always)" in lines and "ENABLE: not wired" in lines:
        faults.append(Finding(
            "sequence-vdd-always-on", Status.FAILED,
            "VDD is always on, so the panel is powered without video for longer than the "
            "datasheet allows", SWITCHED_VDD_FIX))
    if faults:
        return faults
    message = f"no violation in the {len(intervals)} intervals that the driver last measured"
    if not intervals:
        message = "no violation so far; the driver has not measured any interval yet"
    return [Finding("sequence-ok", Status.OK, message, values={"intervals": len(intervals)})]


def check_backlight(panel: Panel) -> Iterator[Finding]:
    backlight = system.backlight_of(panel)
    if not backlight:
        return

    level = system.read(backlight / "brightness")
    maximum = system.read(backlight / "max_brightness")
    power = system.read(backlight / "bl_power")
    message = f"{backlight.name}, at level {level} of {maximum}"
    values = {"brightness": level, "max_brightness": maximum, "bl_power": power}
    if level == "0":
        yield Finding("backlight-level-zero", Status.NOTE, message,
                      f"To turn it on, write {maximum} to {backlight}/brightness.",
                      backlight.name, values)
    elif power != "0":
        yield Finding("backlight-powered-down", Status.NOTE,
                      f"{message}; it is off, because bl_power is {power}",
                      subject=backlight.name, values=values)
    else:
        yield Finding("backlight-level", Status.OK, message, subject=backlight.name, values=values)

    if state := system.read(backlight / "device/lamp_status"):
        status, fix = LAMP_FAULTS.get(state, (Status.OK, ""))
        yield Finding("lamp-status", status, state, fix, backlight.name, {"lamp_status": state})
