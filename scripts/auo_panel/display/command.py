# SPDX-License-Identifier: GPL-2.0-only
"""Checks the running display against its panel's datasheet. Run it on the board."""

import argparse
import os
import textwrap
from dataclasses import replace
from functools import partial
from typing import Callable, Iterable, Iterator, Optional, TypeVar

from .. import __version__
from ..board.tree import fdt
from ..board.tree.stale import stale_findings
from ..common import cli
from ..common.errors import InputError
from ..common.findings import Finding, Status, print_json
from . import deadline, power, system, video
from .deadline import KERNEL_CALL_S, TREE_WALK_S, StepError, begin_step
from .system import Panel
from .text import format_finding

T = TypeVar("T")

COMMAND = "check-display"

# How long the vblanks are timed, for all panels together
MEASURING_S = 1.0
LOG_LINES = 20

EPILOG = """\
examples:
  sudo auo-panel check-display                 check the display; this changes nothing
  sudo auo-panel check-display >display.txt    save the output for a bug report
  sudo auo-panel check-display --json          print the results for a script

exit status: 0 if no fault was found, 1 if one was, and 2 if it cannot tell"""


class Results:
    """Collects the results. Unless JSON is wanted, it also prints each one as it arrives."""

    def __init__(self, as_json: bool):
        self.as_json = as_json
        self.findings: list[Finding] = []
        # The panel that is being checked
        self.panel: Optional[Panel] = None
        self.overlay_is_stale = False

    def show(self, text: str) -> None:
        if not self.as_json:
            print(text, flush=True)

    def add(self, finding: Finding) -> None:
        if self.panel:
            finding = replace(finding, subject=finding.subject or self.panel.node_path,
                              values={"panel": self.panel.node_path, **finding.values})
        if self.overlay_is_stale and finding.fix:
            # The tree's references lead to the wrong nodes, so the usual advice could do harm.
            finding = replace(finding, fix="Replace the stale overlay first.")
        self.findings.append(finding)
        self.show(format_finding(finding))

    def run(self, action: str, check: Callable[[], Iterable[Finding]],
            seconds: float = KERNEL_CALL_S) -> None:
        """Add the check's findings, and one more if it misses its deadline."""
        try:
            for finding in deadline.iterate(action, check, seconds):
                self.add(finding)
        except StepError as error:
            self.add(error.finding)

    def includes(self, status: Status) -> bool:
        return any(finding.status is status for finding in self.findings)


def _why_unreadable(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "needs root"
    return f"cannot be read: {error.filename}: {error.strerror}"


def _read(what: str, reader: Callable[[], T], unreadable_id: str, results: Results) -> Optional[T]:
    """Call reader with a deadline. If that fails, add a finding and return None."""
    try:
        return deadline.call(f"read {what}", reader)
    except StepError as error:
        results.add(error.finding)
    except OSError as error:
        results.add(Finding(unreadable_id, Status.SKIPPED, f"{what} {_why_unreadable(error)}"))
    return None


def _check_overlay() -> list[Finding]:
    try:
        return stale_findings(fdt.read_directory(system.TREE))
    except (OSError, InputError) as error:
        return [Finding("overlay-unchecked", Status.SKIPPED,
                        f"the running device tree cannot be read: {error}")]


def _explain_missing_connector(panel: Panel) -> Iterator[Finding]:
    begin_step("load the video path check", TREE_WALK_S)
    # Imported only here, because it loads much of check-board and boards are slow.
    from . import video_path

    found_fault = False
    try:
        for finding in video_path.check(panel):
            found_fault = True
            yield finding
    except (OSError, InputError) as error:
        found_fault = True
        yield Finding("video-path-unreadable", Status.UNKNOWN, f"it cannot be followed: {error}")

    fix = ""
    if panel.driver and not found_fault:
        fix = ("No fault was found between the panel and the controller. The controller may be "
               "waiting for another output, such as HDMI. Run this as root, with debugfs mounted, "
               f"and read {system.DEBUGFS}/devices_deferred.")
    yield Finding("connector-missing", Status.UNKNOWN, "no DRM card has one for this panel", fix)


def _check_video(panel: Panel, seconds: float) -> Iterator[Finding]:
    connectors = system.connectors_of(panel) if panel.driver else []
    if not connectors:
        yield from _explain_missing_connector(panel)
    for connector in connectors:
        name = connector.path.name
        begin_step(f"read the state of {name} in sysfs")
        driver = system.driver_of(connector.device)
        message = f"{name}, driven by {driver}"
        if len(connectors) > 1:
            message += f"; this is one of {len(connectors)} connectors that match the panel"
        yield Finding("connector-found", Status.OK, message, subject=name,
                      values={"driver": driver})
        for finding in video.check(panel.sheet, connector, seconds / len(connectors)):
            yield replace(finding, subject=name)


def _check_status_file(panel: Panel, results: Results) -> Optional[str]:
    """Return the file's text, if it can be read."""
    device = panel.device
    if not device or panel.driver != system.DRIVER:
        return None
    text = _read("the status file", partial(system.read_status_file, device),
                 "sequence-unreadable", results)
    if text is None:
        return None

    for finding in power.check_sequence(panel.sheet, text):
        results.add(finding)
    return text


def _check_panel(panel: Panel, seconds: float, results: Results) -> dict[str, Optional[str]]:
    """Return the panel's entry in the JSON object."""
    results.show(f"\n{panel.sheet.model} at {panel.node_path}")
    results.panel = panel
    results.run("find the panel's driver", lambda: [power.check_driver(panel)])
    results.run("list the DRM connectors in sysfs", lambda: _check_video(panel, seconds))
    # The backlight turns on up to 200 ms after the video, so read it after the measurement.
    status_file = _check_status_file(panel, results)
    results.run("read the backlight in sysfs", lambda: power.check_backlight(panel))
    results.panel = None

    if status_file:
        results.show("\nStatus file\n" + textwrap.indent(status_file.rstrip(), "  "))
    return {"model": panel.sheet.model, "node": panel.node_path, "status_file": status_file}


def _read_log(results: Results) -> Optional[list[str]]:
    results.show("\nKernel messages of the panel and inverter drivers")
    log = _read("the kernel log", system.read_log, "log-unreadable", results)
    if log is None:
        return None

    lines = log[-LOG_LINES:]
    results.show(textwrap.indent("\n".join(lines) or "none", "  "))
    return lines


def _search_panels() -> list[Panel]:
    if panels := system.panels_with_devices():
        return panels
    begin_step("search the device tree for panels", TREE_WALK_S)
    return system.panels_in_tree()


def _find_panels(results: Results) -> list[Panel]:
    if not system.TREE.exists():
        raise InputError("this machine has no device tree. Run this command on the board.",
                         "no-device-tree")
    try:
        panels = deadline.call("list the panels in sysfs", _search_panels)
    except StepError as error:
        results.add(error.finding)
        return []
    if not panels:
        raise InputError("the running device tree has no supported AUO panel. If you have added "
                         "one, the bootloader did not load your tree or overlay. See 'auo-panel "
                         "install-dtb --help'.", "no-panel")
    return panels


def check_display(as_json: bool) -> int:
    results = Results(as_json)
    board = system.read(system.TREE / "model")
    uname = os.uname()
    results.show(f"auo-panel {__version__} on {board or 'this machine'}, "
                 f"Linux {uname.release} {uname.machine}")
    panels = _find_panels(results)

    results.run("read the device tree", _check_overlay, TREE_WALK_S)
    results.overlay_is_stale = results.includes(Status.FAILED)

    entries = [_check_panel(panel, MEASURING_S / len(panels), results) for panel in panels]
    log = _read_log(results)

    if results.includes(Status.FAILED):
        verdict, exit_status = "failed", cli.EXIT_FAILED
    elif results.includes(Status.UNKNOWN):
        verdict, exit_status = "unknown", cli.EXIT_UNKNOWN
    else:
        verdict, exit_status = "ok", cli.EXIT_OK
    if as_json:
        print_json(COMMAND, verdict, results.findings, board=board, kernel=uname.release,
                   panels=entries, log=log)
    return exit_status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--json", action="store_true", help="print the results as one JSON object")
    as_json = parser.parse_args().json
    return cli.run(COMMAND, lambda: check_display(as_json), as_json)
