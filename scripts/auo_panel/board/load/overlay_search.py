# SPDX-License-Identifier: GPL-2.0-only
"""Finds the compiled overlays that are for one board, beside its tree and on this machine."""

import contextlib
import glob
import os
import re
from typing import Iterator

from ...common.errors import InputError
from ..tree import fdt
from ..tree.fdt import Node
from .board_name import BoardName

RELEASE = glob.escape(os.uname().release)
# Each with the folders below it, two deep
SYSTEM_DIRECTORIES = ("/boot/dtb", "/boot/dtbo", "/boot/overlay*", "/boot/firmware/overlays",
                  f"/boot/dtb-{RELEASE}", f"/boot/dtbs/{RELEASE}",
                  f"/usr/lib/linux-image-{RELEASE}", f"/usr/lib/modules/{RELEASE}/dtb")
FLAT_DIRECTORIES = ("/boot", "/lib/firmware")
FILE = re.compile(r"(.*)\.dtbo(\.disabled)?", re.DOTALL)
MAX_BYTES = 1 << 20
# An overlay that has none of these, not even as a label, gives no board a panel.
OF_A_DISPLAY = re.compile(rb"panel|lvds|edp|lcd|display|oldi|backlight", re.IGNORECASE)


def _files(tree: str) -> Iterator[str]:
    beside = glob.escape(os.path.dirname(tree))
    patterns = [beside, os.path.join(beside, "overlay*"), os.path.join(beside, "..", "overlay*"),
                *FLAT_DIRECTORIES,
                *(directory + "/*" * depth for directory in SYSTEM_DIRECTORIES for depth in range(3))]
    for pattern in patterns:
        yield from sorted(glob.glob(os.path.join(pattern, "*.dtbo*")))


def overlays_for(root: Node, tree: str) -> Iterator[str]:
    """Those that may be for a display. Of files that are alike, the first."""
    board, seen = BoardName(root, tree), set()
    for path in filter(os.path.isfile, _files(tree)):
        name = FILE.fullmatch(os.path.basename(path))
        with contextlib.suppress(OSError, InputError):
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES)
            if name and data not in seen and OF_A_DISPLAY.search(data) and \
                    board.owns(fdt.parse(data), name[1]):
                seen.add(data)
                yield path
