# SPDX-License-Identifier: GPL-2.0-only
"""Reads a user's text file, in any common encoding and with any line ending."""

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
MAX_BLANK = 1 << 20
MAX_BYTES = 256 << 20
END_PADDING = "\x1a\0"  # what DOS and some instruments append to a file
TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

# Binary formats that users mistake for a text export
BINARY_FORMATS = {
    b"PK\x03\x04": "a zip file that is truncated or comes from a pipe; give the complete file",
    b"<SALEAE>": "in Saleae's binary format; export it as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x17\x08Dtracing": "in trace-cmd's binary format; give the output of trace-cmd report",
}


def _blocks(path: str) -> Iterator[bytes]:
    try:
        with Path(path).open("rb") as file:
            if not (block := file.read(BLOCK)):
                raise InputError("it is empty", "empty-file")
            done, size = 0, os.fstat(file.fileno()).st_size
            while block:
                progress.show(f"Reading {Path(path).name}", done, size)
                yield block
                done += len(block)
                block = file.read(BLOCK)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", "cannot-read") from error


def read_bytes(path: str) -> bytes:
    data = b"".join(islice(_blocks(path), MAX_BYTES // BLOCK + 1))
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES >> 20} MiB", "too-large")
    return data


def _encoding(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding

    # Without a mark, UTF-16 is recognised by the zero in every second byte.
    half = len(data) // 4
    if data[1::2].count(0) > half >= data[0::2].count(0):
        return "utf-16-le"
    if data[0::2].count(0) > half >= data[1::2].count(0):
        return "utf-16-be"
    return "utf-8"


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """Only the micro sign and the no-break space matter, and western code pages agree on them."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start:error.end].decode("latin-1"), error.end


codecs.register_error("as-latin-1", _as_latin_1)


def _normalise(text: str) -> str:
    text = TERMINAL_COLOUR.sub("", text).replace("\ufeff", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def decode(data: bytes) -> list[str]:
    """Return the lines of a text."""
    text = data.decode(_encoding(data), "as-latin-1")
    return _normalise(text.rstrip(END_PADDING)).splitlines()


def pieces(path: str) -> Iterator[str]:
    """Yield a text of any size in pieces. Each piece consists of whole lines."""
    blocks = _blocks(path)
    first = next(blocks)
    for magic, description in BINARY_FORMATS.items():
        if first.startswith(magic):
            raise InputError(f"it is {description}", "unknown-format")

    partial_line = ""
    blank = 0
    for text in codecs.iterdecode(chain([first], blocks), _encoding(first), "as-latin-1"):
        blank = 0 if text.strip(' \t\r\n",;|') else blank + len(text)
        if blank > MAX_BLANK:
            raise InputError(f"it has more than {MAX_BLANK >> 20} MiB of blank lines in a row; "
                             "check that it is the right file", "too-large")

        text = partial_line + text
        # A carriage return at the very end may be the first half of CR LF.
        end = (text.rfind("\n") + 1) or (text.rstrip("\r").rfind("\r") + 1)
        if end:
            yield _normalise(text[:end])
        elif len(text) > MAX_LINE:
            raise InputError(f"it has a line longer than {MAX_LINE >> 20} MiB; "
                             "check that it is a text file", "too-large")
        partial_line = text[end:]
    yield _normalise(partial_line.rstrip(END_PADDING)) + "\n"
