# SPDX-License-Identifier: GPL-2.0-only
"""Reads a file that a user has saved, in whatever encoding."""

import codecs
import os
import re
from itertools import chain, islice
from pathlib import Path
from typing import Iterator

from . import progress
from .errors import InputError

BLOCK = 1 << 19
MAX_LINE = 4 << 20
MAX_BYTES = 256 << 20
TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")

# UTF-32's marks begin like UTF-16's, so they come first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

# What users mistake for an export
CONTAINERS = {
    b"PK\x03\x04": "a session or another zip file that is cut short, or comes through a pipe",
    b"<SALEAE>": "Saleae's binary format; export it as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x17\x08Dtracing": "trace-cmd's binary format; give the output of trace-cmd report",
}


def _blocks(path: str) -> Iterator[bytes]:
    try:
        with Path(path).open("rb") as file:
            if not (block := file.read(BLOCK)):
                raise InputError("it is empty")
            done, size = 0, os.fstat(file.fileno()).st_size
            while block:
                progress.show(f"Reading {Path(path).name}", done, size)
                yield block
                done += len(block)
                block = file.read(BLOCK)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from error


def read_bytes(path: str) -> bytes:
    data = b"".join(islice(_blocks(path), MAX_BYTES // BLOCK + 1))
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES >> 20} MiB")
    return data


def _encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    half = len(data) // 4
    if data[1::2].count(0) > half >= data[0::2].count(0):
        return "utf-16-le"
    if data[0::2].count(0) > half >= data[1::2].count(0):
        return "utf-16-be"
    return "utf-8"


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """Beyond ASCII, only the micro sign matters, and the western code pages agree on it."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start:error.end].decode("latin-1"), error.end


codecs.register_error("as-latin-1", _as_latin_1)


def _tidy(text: str) -> str:
    text = TERMINAL_COLOUR.sub("", text).replace("\ufeff", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes) -> list[str]:
    """The lines of a text"""
    return _tidy(data.decode(_encoding(data), "as-latin-1").rstrip("\x1a\0")).splitlines()


def pieces(path: str) -> Iterator[str]:
    """A text of any size, in pieces of whole lines that each end in a line feed"""
    blocks = _blocks(path)
    head = next(blocks)
    for magic, kind in CONTAINERS.items():
        if head.startswith(magic):
            raise InputError(f"it is {kind}")

    rest = ""
    for text in codecs.iterdecode(chain([head], blocks), _encoding(head), "as-latin-1"):
        text = rest + text
        end = (text.rfind("\n") + 1) or (text.rstrip("\r").rfind("\r") + 1)
        if end:
            yield _tidy(text[:end])
        elif len(text) > MAX_LINE:
            raise InputError(f"it has a line of over {MAX_LINE >> 20} MiB; is it text?")
        rest = text[end:]
    yield _tidy(rest.rstrip("\x1a\0")) + "\n"
