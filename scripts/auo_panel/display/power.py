# SPDX-License-Identifier: GPL-2.0-only
"""Judges which driver has the panel, what its status file says, and the lamp."""

import re
from pathlib import Path
from typing import Iterator

from ..common.datasheets import Datasheet
from . import machine
from .findings import Finding, Verdict
from .machine import DRIVER, Panel

OWN_RAIL = "Give the panel a switched rail of its own, or a load switch in enable-gpios."
STALLED = "A call to a GPIO, a PWM or a regulator stalled or failed; see the kernel's log."
BREACH_FIXES = {
    "OFF_TIME": "Give VDD's regulator an off-on-delay-us, which binds every consumer.",
    "VDD_TO_HPD": "Check VDD and the cable.",
    "VDD_TO_VIDEO": "State the rail's real rise in startup-delay-us, and keep other consumers off "
                    "it. If the transmitter is slow, run its I2C bus at 400 kHz.",
    "VIDEO_TO_VDD_OFF": f"{OWN_RAIL} The transmitter must also stop quickly.",
}

RESTRIKE = "Then set the brightness to 0 and back, which strikes it again."
LAMP_FAULTS = {
    "lamp-out": (Verdict.WRONG, f"With the power off, check the lamp's connector. {RESTRIKE}"),
    "overcurrent": (Verdict.WRONG, "With the power off, look for a short in the lamp's wires, "
                    f"which carry over 1000 V. {RESTRIKE}"),
    "unknown": (Verdict.NOT_KNOWN, "Check the inverter's SMBus and its 5 V supply."),
}


def judge_driver(panel: Panel) -> Finding:
    if panel.driver == DRIVER:
        return Finding("driver", DRIVER)
    if panel.driver:
        text = f"{panel.driver} has taken the panel, and does not keep its limits"
        fix = f'Make "{panel.sheet.compatible}" the node\'s only compatible. An Allwinner TCON ' \
            'needs "panel-lvds" after it; there, delete data-mapping instead.'
    elif not panel.device:
        text = "none; the node has not become a device"
        fix = "Enable the node's parent, and load that parent's driver."
    elif not Path("/sys/bus/platform/drivers", DRIVER).exists():
        text = f"none; {DRIVER} is not loaded"
        fix = f"Install it for this kernel, then run 'sudo modprobe {DRIVER}'."
    elif (reason := machine.why_deferred(panel.device)) is not None:
        text = f"none; the probe is deferred ({reason or 'no reason given'})"
        fix = "Enable the supplier that it waits for, and load that supplier's driver."
    else:
        text = "none; the probe has failed or is deferred"
        fix = "The kernel's log gives the reason, and so does 'auo-panel check-board " \
            "/proc/device-tree'."
    return Finding("driver", text, Verdict.WRONG, fix)


def judge_status(sheet: Datasheet, status: str) -> Iterator[Finding]:
    rules = {limit.name: rule for rule, limit in sheet.limits.items()}
    lines = [" ".join(line.split()) for line in status.splitlines()]
    intervals = [line for line in lines if re.match(r"T\d+ ", line)]
    faults = [Finding("sequence", line, Verdict.WRONG,
                      BREACH_FIXES.get(rules.get(line.split()[0], ""), STALLED))
              for line in intervals if line.endswith("BREACH")]

    # With no edge of VDD, the status file has no interval that could show this.
    if {"VDD: on (always)", "ENABLE: not wired"} <= set(lines):
        faults.append(Finding("sequence", "VDD is always on, so it stays without video for longer "
                              "than the datasheet allows", Verdict.WRONG, OWN_RAIL))
    yield from faults or [Finding("sequence", f"no breach in the {len(intervals)} intervals that "
                                  "the driver last measured")]


def judge_light(light: Path) -> Iterator[Finding]:
    level, maximum, power = (machine.read(light / name)
                          for name in ("brightness", "max_brightness", "bl_power"))
    text = f"{light.name}, at level {level} of {maximum}"
    if level == "0":
        yield Finding("backlight", text, fix=f"For light, write {maximum} to {light}/brightness.")
    elif power != "0":
        yield Finding("backlight", f"{text}; bl_power is {power}, so it is dark")
    else:
        yield Finding("backlight", text)

    if lamp := machine.read(light / "device/lamp_status"):
        yield Finding("lamp", lamp, *LAMP_FAULTS.get(lamp, (Verdict.FINE, "")))
