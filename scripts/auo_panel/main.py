# SPDX-License-Identifier: GPL-2.0-only
"""Set up and check an AUO B154EW01, B150XG02, B173HW02 or B156ZAN03.4 panel."""

import argparse
import sys
from importlib import import_module
from typing import NamedTuple

from . import __version__


class Command(NamedTuple):
    module: str
    function: str
    summary: str


# Only the selected command is imported, because embedded boards are slow.
COMMANDS = {
    "check-board": Command("board.command", "main",
                           "check a device tree against the panel's datasheet"),
    "install-dtb": Command("install.command", "install_main",
                           "add the panel to the device tree that this system boots"),
    "remove-dtb": Command("install.command", "remove_main",
                          "boot the stock device tree again"),
    "check-display": Command("display.command", "main",
                             "check the running display, and find out why it is dark"),
    "report": Command("report.command", "main",
                      "check a trace or a capture of the panel's pins"),
}

EPILOG = """\
examples:
  List the outputs of this board that can drive the panel:
    auo-panel check-board /sys/firmware/fdt --panel b154ew01
  Check the display after a reboot:
    sudo auo-panel check-display
  Check an oscilloscope's capture:
    auo-panel report capture.csv --panel b154ew01 --map VDD=CH1,VIDEO=CH2

Each command has its own --help. The exit status is 0 if no problem was found,
1 if one was found, and 2 if the input cannot be used or the result is unknown.
"""


def main() -> int:
    parser = argparse.ArgumentParser(prog="auo-panel", description=__doc__, epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--version", action="version", version=f"auo-panel {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in COMMANDS.items():
        subparsers.add_parser(name, help=command.summary, add_help=False)
    name = parser.parse_args(sys.argv[1:2] or ["--help"]).command
    command = COMMANDS[name]

    # Each command prints argv[0] in its usage, and in the commands that it suggests.
    sys.argv[:2] = [f"auo-panel {name}"]
    module = import_module(f".{command.module}", __package__)
    return int(getattr(module, command.function)())
