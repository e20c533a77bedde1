# SPDX-License-Identifier: GPL-2.0-only
"""Holds the display that is running on this board to its panel's datasheet. It changes nothing."""

import argparse
import os
import sys
import textwrap
from typing import Iterator

from .. import __version__
from ..common.errors import InputError
from . import machine, power, video
from .findings import Finding, Verdict
from .machine import Panel

FINE, WRONG, NOT_KNOWN = range(3)

# For all panels together. The light is up to 200 ms behind the video, so it is read after this.
TIMING_S = 1.0
LOG_LINES = 20


def _why_unread(error: OSError) -> str:
    return "needs root" if isinstance(error, PermissionError) else \
        f"cannot be read: {error.filename}: {error.strerror}"


def _without_connector(panel: Panel) -> list[Finding]:
    # Imported only now: it brings much of check-board with it, and boards are slow.
    from . import video_path

    try:
        faults = list(video_path.judge(panel))
    except (OSError, InputError) as error:
        faults = [Finding(video_path.TOPIC, f"it cannot be followed: {error}", Verdict.NOT_KNOWN)]
    fix = "" if faults or not panel.driver else (
        "Each device on the video's path has a driver. The controller may wait for another of its "
        f"outputs; as root, {machine.DEBUGFS}/devices_deferred names what waits.")
    return [*faults,
            Finding("connector", "no DRM card has one for this panel", Verdict.NOT_KNOWN, fix)]


def _video(panel: Panel, seconds: float) -> Iterator[Finding]:
    connectors = machine.connectors(panel) if panel.driver else []
    if not connectors:
        yield from _without_connector(panel)
    for connector in connectors:
        doubt = f"; the panel is behind one of these {len(connectors)}" if connectors[1:] else ""
        yield Finding("connector", f"{connector.path.name}, driven by "
                      f"{machine.driver_of(connector.device)}{doubt}")
        yield from video.judge(panel.sheet, connector, seconds / len(connectors))


def _check(panel: Panel, seconds: float) -> list[Finding]:
    findings = [power.judge_driver(panel), *_video(panel, seconds)]
    status = ""
    if panel.device and panel.driver == machine.DRIVER:
        try:
            status = machine.status(panel.device)
            findings += power.judge_status(panel.sheet, status)
        except OSError as error:
            findings.append(Finding("sequence", f"the status file {_why_unread(error)}",
                                    Verdict.SKIPPED))
    if light := machine.backlight(panel):
        findings += power.judge_light(light)

    print(f"\n{panel.sheet.model} at /{panel.node.relative_to(machine.TREE)}", *findings, sep="\n")
    if status:
        print("\nThe status file", textwrap.indent(status.rstrip(), "  "), sep="\n")
    return findings


def _print_log() -> None:
    try:
        lines = machine.log()[-LOG_LINES:] or ["nothing"]
    except OSError as error:
        lines = [f"skipped: the kernel's log {_why_unread(error)}"]
    print("\nWhat the drivers have logged", *lines, sep="\n  ")


def main() -> int:
    argparse.ArgumentParser(
        description=__doc__, epilog="Exits with 0 if nothing is known to be wrong, 1 if something "
        "is, and 2 if it cannot tell. Its output is what a bug report should carry.").parse_args()

    system = os.uname()
    print(f"auo-panel {__version__} on {machine.read(machine.TREE / 'model') or 'this machine'}, "
          f"Linux {system.release} {system.machine}")
    panels = machine.panels()
    if not panels:
        print("check-display: " + (
            "the running device tree has none of our panels. If you have added an overlay, the "
            "bootloader has not applied it." if machine.TREE.exists() else
            "this machine has no device tree. Run this on the board."), file=sys.stderr)
        return NOT_KNOWN

    verdicts = {finding.verdict for panel in panels
                for finding in _check(panel, TIMING_S / len(panels))}
    _print_log()
    return WRONG if Verdict.WRONG in verdicts else \
        NOT_KNOWN if Verdict.NOT_KNOWN in verdicts else FINE
