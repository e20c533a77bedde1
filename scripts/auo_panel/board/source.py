# SPDX-License-Identifier: GPL-2.0-only
"""Turns whatever form of device tree the user has into one DTB, with dtc and fdtoverlay."""

import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Sequence

from .. import userfile
from ..datasheets import InputError
from . import fdt

MAX_BYTES = 16 << 20
TIMEOUT_S = 20
MAGIC = b"\xd0\x0d\xfe\xed"
FORMS = "allowed a DTB, a self-contained DTS, /sys/firmware/fdt or /proc/device-tree"
TOO_LARGE = f"it is larger than {MAX_BYTES >> 20} MiB"
PACKED = {b"\x1f\x8b": "gzip", b"\xfd7zXZ": "xz", b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd"}
COMMENT_OR_STRING = re.compile(r'/\*.*?(?:\*/|\Z)|//[^\n]*|"(?:\\.|[^"\\\n])*"?', re.DOTALL)
NEEDS_OTHER_FILES = re.compile(r"^[ \t]*(#[ \t]*(?:include|define)\b)|(/include/|/incbin/)", re.M)


def _run(command: list[str], stdin: bytes = b"") -> bytes:
    try:
        done = subprocess.run(command, input=stdin, capture_output=True, timeout=TIMEOUT_S,
                              check=False)
    except FileNotFoundError as error:
        raise InputError(f"{command[0]} is needed to read it; install it (Debian's package is "
                         "device-tree-compiler)") from error
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{command[0]} did not finish in {TIMEOUT_S} s") from error
    if done.returncode:
        said = done.stderr.decode("ascii", "replace").strip().partition("\n")[0]
        raise InputError(f"{command[0]} cannot use it: {ascii(said)[1:-1][:200]}"
                         .replace("<stdin>:", "line "))
    return done.stdout


def _read_folder(path: str) -> bytes:
    if not any(os.path.isfile(os.path.join(path, name)) for name in ("compatible", "#size-cells")):
        raise InputError(f"it is a folder that holds no device tree, {FORMS}")
    size = 0
    for folder, _, files in os.walk(path):
        size += sum(os.lstat(os.path.join(folder, name)).st_size for name in files)
        if size > MAX_BYTES:
            raise InputError(TOO_LARGE)
    return _run(["dtc", "-qqq", "-f", "-I", "fs", "-O", "dtb", os.path.realpath(path)])


def _read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        hint = "; /proc/device-tree needs no root" if (
            isinstance(error, PermissionError) and path == "/sys/firmware/fdt") else ""
        raise InputError(f"cannot read it: {error.strerror}{hint}") from error
    if not data:
        raise InputError("it is empty")
    if len(data) > MAX_BYTES:
        raise InputError(TOO_LARGE)
    return data


def _compile(data: bytes) -> bytes:
    for mark, packer in PACKED.items():
        if data.startswith(mark):
            raise InputError(f"it is packed with {packer}; unpack it first")

    text = "\n".join(userfile.decode(data)) + "\n"
    code = COMMENT_OR_STRING.sub(lambda found: "\n" * found[0].count("\n") or " ", text)
    directive = NEEDS_OTHER_FILES.search(code)
    if directive:
        line = code.count("\n", 0, directive.start()) + 1
        raise InputError(f"line {line} has {directive[1] or directive[2]}, so it still needs its "
                         "includes or cpp; give the DTB that the kernel's build makes of it")
    if "/dts-v1/" not in code:
        raise InputError(f"it is no DTB, and has no /dts-v1/ line as a DTS does; {FORMS}")
    # A no-break space, as a web page leaves it, is white space too.
    return _run(["dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-"],
                text.replace("\xa0", " ").encode())


def _read(path: str) -> tuple[bytes, fdt.Node]:
    data = _read_folder(path) if os.path.isdir(path) else _read_file(path)
    blob = data if data.startswith(MAGIC) else _compile(data)
    return blob, fdt.parse(blob)


def _is_overlay(root: fdt.Node) -> bool:
    return any("__overlay__" in child.children for child in root.children.values())


def _apply(base: bytes, path: str) -> bytes:
    overlay, root = _read(path)
    if not _is_overlay(root):
        raise InputError("it is no overlay; its source needs a /plugin/ line")

    symbols = fdt.parse(base).children.get("__symbols__", ())
    fixups = root.children.get("__fixups__")
    for label in fixups.properties if fixups else ():
        if label not in symbols:
            raise InputError(f"it uses the label {label}, which the board's tree lacks" + (
                "" if symbols else "; compile that tree with symbols (dtc -@)"))

    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("base", "overlay", "both")]
        files[0].write_bytes(base)
        files[1].write_bytes(overlay)
        _run(["fdtoverlay", "-i", str(files[0]), "-o", str(files[2]), str(files[1])])
        return files[2].read_bytes()


def overlay_file(word: str) -> str:
    """The file that an argument of --overlay names"""
    return word


def load_blob(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> bytes:
    blob, root = _read(path)
    if _is_overlay(root):
        raise InputError("it is an overlay; give the board's tree, and this one with --overlay")
    if "images" in root.children and "configurations" in root.children:
        raise InputError("it is a FIT image; take the board's DTB out of it with dumpimage")

    for overlay in overlays:
        try:
            blob = _apply(blob, overlay)
        except InputError as error:
            raise InputError(f"the overlay {overlay}: {error}") from error
    return blob


def load(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> fdt.Node:
    return fdt.parse(load_blob(path, overlays, includes))
