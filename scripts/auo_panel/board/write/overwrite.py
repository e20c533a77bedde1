# SPDX-License-Identifier: GPL-2.0-only
"""Keeps -o from replacing an input, or any file that check-board did not write."""

import os
import re
from typing import Sequence

from ...common import userfile
from ...common.datasheets import DATASHEETS
from ...common.errors import InputError
from ..load.overlay import is_overlay
from ..tree import fdt
from ..tree.fdt import Node

# A property of a generated overlay's root node. Loaders do not copy it to the merged tree.
OVERLAY_MARKER = "auo,generated-by"
# Every version starts its source files like this. The comment may be wrapped at any space.
SOURCE_HEADER = re.compile(r"/ B\S+ at /\S*( and B\S+ at /\S*)*, written by check-board\.")
HEADER_CHARACTERS = 4096
# What versions 1.2.0 and 1.3.0 changed in a tree that already had the panel
OLD_OVERLAY_COMPATIBLES = {"regulator-fixed", "pwm-backlight"}
OLD_OVERLAY_PROPERTIES = re.compile(
    r"auo,.*|hactive|off-on-delay-us|backlight-(supply|enable-gpios)|brightness-levels|"
    r"dual-lvds-odd-pixels|fsl,data-width|data-mapping|regulator-name|hpd-gpios")


def _is_generated_source(data: bytes) -> bool:
    text = "\n".join(userfile.decode(data))
    if re.search(r"^/dts-v1/;", text, re.MULTILINE) and "/plugin/" not in text:
        return False  # check-board never writes the source of a whole tree
    words = text[:HEADER_CHARACTERS].replace("*", " ").split()
    return bool(SOURCE_HEADER.match(" ".join(words)))


def _is_old_generated_overlay(root: Node) -> bool:
    """Before version 1.4.0, a compiled overlay had no marker, so look at what it changes."""
    if root.properties or "__symbols__" in root.children:
        return False
    nodes = [node for fragment in root.children.values() if "__overlay__" in fragment.children
             for node in fragment.children["__overlay__"].walk()]
    compatibles = {name for node in nodes for name in node.compatibles}
    properties = [name for node in nodes for name in node.properties]
    return compatibles <= OLD_OVERLAY_COMPATIBLES and (
        not properties or any(map(OLD_OVERLAY_PROPERTIES.fullmatch, properties)))


def _is_generated_blob(data: bytes) -> bool:
    try:
        root = fdt.parse(data)
    except InputError:
        return False
    compatibles = [sheet.compatible for sheet in DATASHEETS]
    if OVERLAY_MARKER in root or any(node.is_a(*compatibles) for node in root.walk()):
        return True
    return is_overlay(root) and _is_old_generated_overlay(root)


def _is_replaceable(path: str) -> bool:
    """A device or a pipe is written to, not replaced. An empty file has nothing to lose."""
    if not os.path.isfile(path):
        return True
    try:
        with open(path, "rb") as file:
            data = file.read(fdt.MAX_BYTES)
    except OSError:
        return False
    if data.startswith(fdt.MAGIC):
        return _is_generated_blob(data)
    return not data or _is_generated_source(data)


def _is_inside(path: str, directory: str) -> bool:
    return os.path.realpath(path).startswith(os.path.join(os.path.realpath(directory), ""))


def check_output_path(path: str, inputs: Sequence[str]) -> None:
    """Raise InputError unless -o may write to path. An input may be a directory."""
    for other in filter(os.path.exists, inputs):
        if os.path.exists(path) and os.path.samefile(path, other) or _is_inside(path, other):
            raise InputError(f"-o is {path}, which is an input. Choose another name",
                             "would-overwrite")
    if not _is_replaceable(path):
        raise InputError(f"-o is {path}, which exists and does not look like a file that "
                         "check-board wrote. Choose another name, or remove the file first",
                         "would-overwrite")
