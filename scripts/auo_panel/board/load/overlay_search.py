# SPDX-License-Identifier: GPL-2.0-only
"""Finds a board's display overlays, and the trees that have one of them merged in."""

import glob
import os
import re
from itertools import islice
from typing import Iterable, Iterator

from ...common.errors import InputError
from ..tree import fdt
from ..tree.fdt import Node
from .board_name import BoardName

RELEASE = glob.escape(os.uname().release)
# These are searched with two levels of subdirectories.
SYSTEM_DIRECTORIES = ("/boot/dtb", "/boot/dtbo", "/boot/overlay*", "/boot/firmware/overlays",
                      f"/boot/dtb-{RELEASE}", f"/boot/dtbs/{RELEASE}",
                      f"/usr/lib/linux-image-{RELEASE}", f"/usr/lib/modules/{RELEASE}/dtb")
FLAT_DIRECTORIES = ("/boot", "/lib/firmware")
OVERLAY_NAME = re.compile(r"(.*)\.dtbo(\.disabled)?", re.DOTALL)
MAX_FILES = 4000
MAX_FILE_BYTES = 1 << 20
# A file that contains none of these words, not even in a label, cannot add a panel.
DISPLAY_WORDS = re.compile(rb"panel|lvds|edp|lcd|display|oldi|backlight", re.IGNORECASE)


def _overlay_paths(tree: str) -> Iterator[str]:
    beside = glob.escape(os.path.dirname(tree))
    patterns = [beside, os.path.join(beside, "overlay*"), os.path.join(beside, "..", "overlay*"),
                *FLAT_DIRECTORIES]
    patterns += [directory + "/*" * depth for directory in SYSTEM_DIRECTORIES for depth in range(3)]
    for pattern in patterns:
        yield from sorted(glob.glob(os.path.join(pattern, "*.dtbo*")))


def _display_files(paths: Iterable[str]) -> Iterator[tuple[str, bytes, Node]]:
    """Yield the path, content and root node of each valid file that mentions a display."""
    for path in islice(filter(os.path.isfile, paths), MAX_FILES):
        try:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES)
            if DISPLAY_WORDS.search(data):
                yield path, data, fdt.parse(data)
        except (OSError, InputError):
            continue


def overlays_for(root: Node, tree: str) -> Iterator[str]:
    """Yield the paths of this board's display overlays. Identical copies are skipped."""
    board, seen = BoardName(root, tree), set()
    for path, data, overlay in _display_files(_overlay_paths(tree)):
        name = OVERLAY_NAME.fullmatch(os.path.basename(path))
        if name and data not in seen and board.owns(overlay, name[1]):
            seen.add(data)
            yield path


def merged_trees_for(root: Node, tree: str) -> Iterator[str]:
    """Yield each BOARD-*.dtb beside BOARD.dtb that has the same root compatible.

    The kernel's build merges vendors' overlays into such files, and Debian ships only those.
    """
    pattern = glob.escape(os.path.splitext(tree)[0]) + "[-_+]*.dtb"
    for path, _, other in _display_files(sorted(glob.glob(pattern))):
        if root.compatibles and other.compatibles[:1] == root.compatibles[:1]:
            yield path
