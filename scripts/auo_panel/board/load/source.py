# SPDX-License-Identifier: GPL-2.0-only
"""Reads a device tree in any supported form, and applies overlays to it."""

import os
from typing import Sequence

from ...common.errors import InputError
from ..tree import fdt
from .compiler import compile_source
from .overlay import is_overlay, merge
from .parameters import mapped_name

EXPECTED = "expected a DTB, a DTS, /sys/firmware/fdt or /proc/device-tree"
COMPRESSORS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ": "xz", b"PK\x03\x04": "zip",
               b"\x28\xb5\x2f\xfd": "zstd"}


def _read_directory(path: str) -> bytes:
    if not any(os.path.isfile(os.path.join(path, name)) for name in ("compatible", "#size-cells")):
        raise InputError(f"this directory contains no device tree; {EXPECTED}", "not-a-tree")
    return fdt.flatten(fdt.read_directory(path))


def _read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(fdt.MAX_BYTES + 1)
    except OSError as error:
        message = f"cannot read it: {error.strerror}"
        if isinstance(error, PermissionError) and path == "/sys/firmware/fdt":
            message += "; use /proc/device-tree, which does not need root"
        raise InputError(message, "cannot-read") from error
    if not data:
        raise InputError(f"the file is empty; {EXPECTED}", "not-a-tree")
    fdt.check_size(len(data))
    return data


def read_blob(path: str, includes: Sequence[str] = ()) -> bytes:
    """Return one tree or overlay in compiled form."""
    data = _read_directory(path) if os.path.isdir(path) else _read_file(path)
    if data.startswith(fdt.MAGIC):
        return data
    for magic, compressor in COMPRESSORS.items():
        if data.startswith(magic):
            raise InputError(f"the file is compressed with {compressor}; unpack it first",
                             "not-a-tree")
    blob = compile_source(data, os.path.dirname(os.path.abspath(path)),
                          [os.path.abspath(name) for name in includes])
    if blob is None:
        raise InputError(f"the file is not a DTB and has no /dts-v1/ line; {EXPECTED}",
                         "not-a-tree")
    return blob


def overlay_file(argument: str) -> str:
    """Return FILE from FILE[,NAME=VALUE...]. The file name may itself contain commas."""
    while "," in argument and not os.path.exists(argument):
        argument = argument.rpartition(",")[0]
    return argument


def _apply_overlay_map(base: fdt.Node, path: str) -> tuple[str, str]:
    """Return the file and default parameters that overlay_map.dtb selects for this board."""
    directory, file_name = os.path.split(path)
    name, suffix = os.path.splitext(file_name)
    table = os.path.join(directory, "overlay_map.dtb")
    if suffix != ".dtbo" or not os.path.isfile(table):
        return path, ""
    other, comma, defaults = mapped_name(fdt.parse(_read_file(table)), base, name).partition(",")
    return os.path.join(directory, os.path.basename(other) + suffix), comma + defaults


def with_overlay(blob: bytes, argument: str, includes: Sequence[str] = ()) -> bytes:
    """Return the tree with an overlay applied. argument is the value of --overlay."""
    root, path = fdt.parse(blob), overlay_file(argument)
    parameters = argument[len(path):]
    try:
        path, defaults = _apply_overlay_map(root, path)
        overlay = fdt.parse(read_blob(path, includes))
        if not is_overlay(overlay):
            raise InputError("this is not an overlay; an overlay's source has a /plugin/ line",
                             "not-an-overlay")
        merge(root, overlay, [word for word in (defaults + parameters).split(",") if word])
        merged = fdt.flatten(root, blob)
        fdt.check_size(len(merged))
    except InputError as error:
        raise InputError(f"overlay {path}: {error}", error.identifier) from error
    return merged


def stages(path: str, overlays: Sequence[str], includes: Sequence[str]) -> list[bytes]:
    """Return the base tree, followed by the merged tree after each overlay."""
    for directory in includes:
        if not os.path.isdir(directory):
            raise InputError(f"-I is {directory!r}, which is not a directory", "bad-option")
    blobs = [read_blob(path, includes)]
    root = fdt.parse(blobs[0])
    if is_overlay(root):
        raise InputError("this is an overlay. Specify the board's tree as FILE, and this file "
                         "with --overlay", "overlay-as-tree")
    if "images" in root.children and "configurations" in root.children:
        raise InputError("this is a FIT image. Extract the board's DTB from it with dumpimage",
                         "not-a-tree")
    for argument in overlays:
        blobs.append(with_overlay(blobs[-1], argument, includes))
    return blobs


def load_blob(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> bytes:
    return stages(path, overlays, includes)[-1]


def load(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> fdt.Node:
    return fdt.parse(load_blob(path, overlays, includes))
