# SPDX-License-Identifier: GPL-2.0-only
"""Reads the user's EDID file for make demo. Prints "COMPATIBLE [EDID-IN-HEX]" for each panel."""

import argparse
import re
import sys
from itertools import accumulate, takewhile
from typing import Iterator

from auo_panel.common import datasheets
from auo_panel.common import userfile
from auo_panel.common.errors import InputError

HEADER = bytes.fromhex("00ffffffffffff00")
BLOCK = 128
MAX_BLOCKS = 2  # the size of the simulated EEPROM

OFFSET = re.compile(r"^(?:0x)?[0-9a-f]{2,8}\s*[:|]\s|^[0-9a-f]{7,8}\s+(?=[0-9a-f]{2}\s)", re.I)
COMMENT_MARKER = re.compile(r"/\*|//|#|<-|(?<=\s)--\s|(?<=\w\w)\s+;(?![^;]*;)(?! ?\w\w\s*$)")
HEX = re.compile(r"(?:[0-9a-f]{2})+", re.I)


def _length(edid: bytes) -> int:
    """Return the length that the EDID's extension count implies."""
    return BLOCK * (1 + edid[126]) if len(edid) >= BLOCK else BLOCK


def _without_comments(lines: list[str]) -> Iterator[str]:
    """Remove C comments, and any text after a comment marker such as # or //."""
    inside = False
    for line in lines:
        if inside:
            _, closed, line = line.partition("*/")
            inside = not closed
        line = re.sub(r"/\*.*?\*/", " ", line)
        mark = COMMENT_MARKER.search(line)

        # A dump's text column may hold any characters.
        inside |= bool(mark and mark[0] == "/*" and not OFFSET.match(line.strip()))
        yield line[:mark.start()] if mark else line


def _bytes_in_line(line: str) -> tuple[bytes, bool]:
    """Return the bytes in one line of a dump, and whether an unmarked comment follows them."""
    line, has_offset = OFFSET.subn("", line.strip())
    line = re.sub(r"[,;:]? ?(?:0x|\\x)|[,;:] ?", " ", line, flags=re.I)
    words = line.split()
    data = list(takewhile(HEX.fullmatch, words))
    found = bytes.fromhex("".join(data))
    if has_offset:
        ends = accumulate(len(word) // 2 for word in data)
        return found[:next((end for end in ends if end >= 16), None)], False
    if data == words:
        return found, False

    # One short word between bytes is a typing error, not a comment.
    rest = words[len(data):]
    if len(rest[0]) <= 2 and all(map(HEX.fullmatch, rest[1:])):
        return b"", False

    # After a wide gap, the 10 of "10 nits" belongs to the comment.
    gap = re.match(r"\s*((?:[0-9a-f]{2}\s*)+?)(?:\t|  )\s*(?:(?:[0-9a-f]{2})+ ){1,2}" +
                   re.escape(rest[0]), line, re.I)
    return bytes.fromhex(gap[1]) if gap else found, bool(data)


def _bytes_in_text(lines: list[str]) -> bytes:
    """Return the first run of hex lines that has an EDID header. Text around it is ignored."""
    found, first_commented_line = b"", 0
    for number, line in enumerate(_without_comments(lines), 1):
        more, has_comment = _bytes_in_line(line)
        found += more
        in_base_block = HEADER in found and len(found) - len(more) - found.index(HEADER) < BLOCK
        if has_comment and in_base_block:
            first_commented_line = first_commented_line or number
        if more or not line.strip():
            continue
        if HEADER not in found:
            found = b""
            continue

        edid = found[found.index(HEADER):]
        if line.strip() == "*" and len(edid) < _length(edid):
            raise InputError(f"line {number}: the dump omits repeated lines; make it with -v")
        if len(edid) < BLOCK:
            raise InputError(f"line {number} is not hex, so the EDID ends after {len(edid)} "
                             f"bytes: {line.strip()[:60]!r}")
        break

    if HEADER in found:
        edid = found[found.index(HEADER):]
        if first_commented_line and sum(edid[:BLOCK]) % 256:
            raise InputError(f"the checksum is wrong. From line {first_commented_line} on, "
                             "comments may have been read as bytes; begin each comment with #")
        return edid
    if any("Base EDID" in line or "EDID Structure Version" in line for line in lines):
        raise InputError("this edid-decode output has no hex dump; run it again without -s")
    if found.startswith(bytes.fromhex("ff00ffffffff00ff")) or \
            any("ff00 ffff ffff 00ff" in line for line in lines):
        raise InputError("its bytes are swapped in pairs; dump it with hexdump -C or xxd")
    raise InputError("it has no EDID header (00 ff ff ff ff ff ff 00), in binary or in hex")


def parse(data: bytes) -> bytes:
    """Read a binary dump, hex text or edid-decode's output."""
    edid = data if data.startswith(HEADER) else _bytes_in_text(userfile.decode(data))
    if len(edid) < BLOCK:
        raise InputError(f"the EDID ends after {len(edid)} bytes, and a block has {BLOCK}")

    blocks = _length(edid) // BLOCK
    if blocks > MAX_BLOCKS:
        raise InputError(f"the EDID has {blocks} blocks, allowed 1 to {MAX_BLOCKS}")
    return edid[:blocks * BLOCK]


def panel_of(edid: bytes) -> datasheets.Datasheet:
    """Identify the panel by its resolution, because everything else differs between revisions."""
    for at in range(54, 126, 18):
        if edid[at] or edid[at + 1]:
            size = (edid[at + 2] | edid[at + 4] >> 4 << 8, edid[at + 5] | edid[at + 7] >> 4 << 8)
            break
    else:
        raise InputError("the EDID has no detailed timing; select the panel with PANEL=")

    for sheet in datasheets.DATASHEETS:
        if sheet.size == size:
            return sheet
    known = ", ".join(f"{s.model} {s.size[0]}x{s.size[1]}" for s in datasheets.DATASHEETS)
    raise InputError(f"the EDID is for {size[0]}x{size[1]}, and the panels are {known}; "
                     "to try it anyway, select one with PANEL=")


def _with_edid(path: str, sheets: list[datasheets.Datasheet]) -> str:
    try:
        edid = parse(userfile.read_bytes(path))
        sheet = sheets[0] if sheets else panel_of(edid)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error

    if sum(edid[:BLOCK]) % 256:
        print(f"warning: {path}: the checksum is wrong, so the driver will not use this EDID",
              file=sys.stderr)
    elif len(edid) < _length(edid):
        print(f"warning: {path}: the extension block is missing", file=sys.stderr)
    return f"{sheet.compatible} {edid.hex()}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--panel", default="")
    parser.add_argument("--edid", default="")
    args = parser.parse_args()

    try:
        sheets = [datasheets.find(args.panel)] if args.panel else []
        if args.edid:
            print(_with_edid(args.edid, sheets))
        else:
            print("\n".join(sheet.compatible for sheet in sheets or datasheets.DATASHEETS))
    except InputError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
