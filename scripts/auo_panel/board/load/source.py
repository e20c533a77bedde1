# SPDX-License-Identifier: GPL-2.0-only
"""Turns whatever form of device tree the user has into one DTB, with cpp and dtc."""

import os
import re
import subprocess
from typing import Optional, Sequence

from ...common import userfile
from ...common.errors import InputError
from ..tree import fdt
from .overlay import is_overlay, merge
from .parameters import mapped_name

MAX_BYTES = 16 << 20
TIMEOUT_S = 20
MAGIC = b"\xd0\x0d\xfe\xed"
FORMS = "allowed a DTB, a DTS, /sys/firmware/fdt or /proc/device-tree"
TOO_LARGE = f"it is larger than {MAX_BYTES >> 20} MiB"
PACKED = {b"\x1f\x8b": "gzip", b"\xfd7zXZ": "xz", b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd"}
PACKAGES = {"dtc": "device-tree-compiler", "cpp": "cpp"}
CPP = "cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp".split()  # as the kernel's build does
COMMENT_OR_STRING = re.compile(r'/\*.*?(?:\*/|\Z)|//[^\n]*|"(?:\\.|[^"\\\n])*"?', re.DOTALL)
NEEDS_OTHER_FILES = re.compile(r"^[ \t]*(#[ \t]*(?:include|define|ifn?def)\b)|(/include/|/incbin/)",
                               re.MULTILINE)


def run(command: list[str], stdin: bytes = b"", directory: Optional[str] = None) -> bytes:
    try:
        done = subprocess.run(command, input=stdin, capture_output=True, timeout=TIMEOUT_S,
                              check=False, cwd=directory)
    except FileNotFoundError as error:
        raise InputError(f"{command[0]} is needed to read it; install it (Debian's package is "
                         f"{PACKAGES[command[0]]})") from error
    except subprocess.TimeoutExpired as error:
        raise InputError(f"{command[0]} did not finish in {TIMEOUT_S} s") from error
    if done.returncode:
        lines = done.stderr.decode("ascii", "replace").strip().splitlines() or [""]
        said = next((line for line in lines if "error" in line.lower()), lines[0])
        raise InputError(f"{command[0]} cannot use it: {ascii(said)[1:-1][:200]}"
                         .replace("<stdin>:", "line "))
    return done.stdout


def _read_directory(path: str) -> bytes:
    if not any(os.path.isfile(os.path.join(path, name)) for name in ("compatible", "#size-cells")):
        raise InputError(f"it is a folder that holds no device tree, {FORMS}")
    size = 0
    for directory, _, files in os.walk(path):
        size += sum(os.lstat(os.path.join(directory, name)).st_size for name in files)
        if size > MAX_BYTES:
            raise InputError(TOO_LARGE)
    return run(["dtc", "-qqq", "-f", "-I", "fs", "-O", "dtb", os.path.realpath(path)])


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


def _compile(data: bytes, directory: str, includes: Sequence[str]) -> bytes:
    for mark, packer in PACKED.items():
        if data.startswith(mark):
            raise InputError(f"it is packed with {packer}; unpack it first")

    # A no-break space, as a web page leaves it, is white space too.
    text = "\n".join(userfile.decode(data)).replace("\xa0", " ") + "\n"
    code = COMMENT_OR_STRING.sub(lambda found: "\n" * found[0].count("\n") or " ", text)
    directive, source = NEEDS_OTHER_FILES.search(code), text.encode()
    if directive and not includes:
        line = code.count("\n", 0, directive.start()) + 1
        raise InputError(f"line {line} has {directive[1] or directive[2]}, so it still needs its "
                         "includes or cpp; name their folders with -I, such as the kernel's "
                         "include, or give the DTB that the kernel's build makes of it")
    if directive:
        source = run([*CPP, *(f"-I{name}" for name in includes), "-"], source, directory)
    elif "/dts-v1/" not in code:
        raise InputError(f"it is no DTB, and has no /dts-v1/ line as a DTS does; {FORMS}")
    return run(["dtc", "-q", "-@", "-I", "dts", "-O", "dtb", *(f"-i{name}" for name in includes),
                "-"], source, directory)


def _read(path: str, includes: Sequence[str]) -> tuple[bytes, fdt.Node]:
    data = _read_directory(path) if os.path.isdir(path) else _read_file(path)
    if not data.startswith(MAGIC):
        data = _compile(data, os.path.dirname(os.path.abspath(path)),
                        [os.path.abspath(name) for name in includes])
    return data, fdt.parse(data)


def overlay_file(word: str) -> str:
    """The file in FILE[,NAME=VALUE...]. Its own name may have commas."""
    while "," in word and not os.path.exists(word):
        word = word.rpartition(",")[0]
    return word


def _for_this_board(base: fdt.Node, path: str) -> tuple[str, str]:
    """The file, and the parameters, that overlay_map.dtb beside it puts in an overlay's place"""
    directory, (name, suffix) = os.path.dirname(path), os.path.splitext(os.path.basename(path))
    table = os.path.join(directory, "overlay_map.dtb")
    if suffix != ".dtbo" or not os.path.isfile(table):
        return path, ""
    other, comma, defaults = mapped_name(fdt.parse(_read_file(table)), base, name).partition(",")
    return os.path.join(directory, os.path.basename(other) + suffix), comma + defaults


def _apply(base: fdt.Node, word: str, includes: Sequence[str]) -> None:
    path = overlay_file(word)
    parameters = word[len(path):]
    try:
        path, defaults = _for_this_board(base, path)
        overlay = _read(path, includes)[1]
        if not is_overlay(overlay):
            raise InputError("it is no overlay; its source needs a /plugin/ line")
        merge(base, overlay, list(filter(None, f"{defaults}{parameters}".split(","))))
    except InputError as error:
        raise InputError(f"the overlay {path}: {error}") from error


def with_overlay(blob: bytes, word: str, includes: Sequence[str] = ()) -> bytes:
    root = fdt.parse(blob)
    _apply(root, word, includes)
    return fdt.flatten(root, blob)


def stages(path: str, overlays: Sequence[str], includes: Sequence[str]) -> list[bytes]:
    """The tree, and what each overlay in turn makes of it"""
    for directory in includes:
        if not os.path.isdir(directory):
            raise InputError(f"-I is {directory!r}, allowed a folder")
    blob, root = _read(path, includes)
    if is_overlay(root):
        raise InputError("it is an overlay; give the board's tree, and this one with --overlay")
    if "images" in root.children and "configurations" in root.children:
        raise InputError("it is a FIT image; take the board's DTB out of it with dumpimage")

    blobs = [blob]
    for word in overlays:
        blobs.append(with_overlay(blobs[-1], word, includes))
    return blobs


def load_blob(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> bytes:
    return stages(path, overlays, includes)[-1]


def load(path: str, overlays: Sequence[str] = (), includes: Sequence[str] = ()) -> fdt.Node:
    return fdt.parse(load_blob(path, overlays, includes))
