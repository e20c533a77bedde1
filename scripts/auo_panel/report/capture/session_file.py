# SPDX-License-Identifier: GPL-2.0-only
"""Reads a sigrok session (.sr), the only form in which libsigrok 0.5 keeps voltages whole."""

import math
import re
import struct
import zlib
from pathlib import Path
from typing import Iterator
from zipfile import BadZipFile, ZipFile, is_zipfile

from . import units
from ...common import progress
from ...common.errors import InputError
from .channels import Probes
from .pulses import CLOCK_NS
from .samples import Channel
from .spacing import sample_times

SAMPLES = 1 << 16  # at a time
MAX_METADATA = 1 << 20
MAX_SAMPLE_BYTES = 64


def is_session(path: str) -> bool:
    return Path(path).is_file() and is_zipfile(path)


def _pieces(archive: ZipFile, stem: str, sample_bytes: int) -> Iterator[tuple[int, bytes]]:
    """Each with the count of samples before it. They are in STEM, or STEM-1, STEM-2 and so on."""
    parts = [part for part in archive.infolist() if re.fullmatch(rf"{stem}(-\d+)?", part.filename)]
    done, total = 0, sum(part.file_size for part in parts)
    for part in sorted(parts, key=lambda part: (len(part.filename), part.filename)):
        with archive.open(part) as file:
            while piece := file.read(SAMPLES * sample_bytes):
                progress.show(f"Reading {Path(archive.filename or '').name}", done, total)
                yield done // sample_bytes, piece
                done += len(piece)


def _add_bits(channel: Channel, first: int, bits: bytes) -> None:
    """Searches from change to change. Of a pixel clock's, it needs only some."""
    step_ns = channel.step_ns
    skip = max(1, int(CLOCK_NS / step_ns)) if channel.lines == ["VIDEO"] else 1
    places, at = [0], bits.find(1 - bits[0])
    while at > 0:
        places.append(at)
        at = bits.find(1 - bits[at], at + skip)
    places.append(len(bits) - 1)
    channel.add([round((first + at) * step_ns) for at in places], [bits[at] for at in places])


def _read_logic(archive: ZipFile, channels: dict[int, Channel], sample_bytes: int) -> None:
    for bit in channels:
        if not 0 <= bit // 8 < sample_bytes <= MAX_SAMPLE_BYTES:
            raise ValueError(f"no probe {bit + 1} in a unitsize of {sample_bytes}")
    tables = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]
    for first, piece in _pieces(archive, "logic-1", sample_bytes):
        for bit, channel in channels.items():
            if bits := piece[bit // 8::sample_bytes].translate(tables[bit % 8]):
                _add_bits(channel, first, bits)


def _read_volts(archive: ZipFile, number: int, channel: Channel) -> None:
    for first, piece in _pieces(archive, f"analog-1-{number}", 4):
        values = struct.unpack(f"<{len(piece) // 4}f", piece)
        if any(map(math.isnan, values)):
            raise ValueError(f"analogue channel {number} has a value that is no number")
        channel.add(sample_times(first, len(values), channel.step_ns), values)


def _device(archive: ZipFile) -> dict[str, str]:
    """Not by configparser, to which an indented line continues the one above."""
    if "metadata" not in archive.namelist():
        raise InputError("it is a spreadsheet, a Saleae session or another zip file; "
                         "export it as CSV or VCD")
    with archive.open("metadata") as file:
        text = file.read(MAX_METADATA).decode(errors="replace")
    section = text.partition("[device 1]")[2].partition("\n[")[0]
    if not section:
        raise ValueError("its metadata has no [device 1]")
    pairs = (line.partition("=") for line in section.splitlines())
    return {key.strip(): value.strip() for key, _, value in pairs}


def _read(archive: ZipFile, path: str, probes: Probes, hertz: float) -> None:
    device = _device(archive)
    if not hertz and "samplerate" not in device:
        raise InputError("it has no sample rate; give --samplerate")
    step_ns = 1e9 / (hertz or units.hertz(device["samplerate"]))

    keys = [found for key in device if (found := re.fullmatch(r"(probe|analog)(\d+)", key))]
    logic = {}
    for at, channel in probes.open(path, [device[key[0]] for key in keys]).items():
        channel.spacing.stated_ns = step_ns
        if keys[at][1] == "analog":
            _read_volts(archive, int(keys[at][2]), channel)
        else:
            logic[int(keys[at][2]) - 1] = channel
    if logic:
        _read_logic(archive, logic, int(device.get("unitsize", 0)))


def read(path: str, probes: Probes, hertz: float) -> None:
    try:
        with ZipFile(path) as archive:
            _read(archive, path, probes, hertz)
    except (BadZipFile, EOFError, RuntimeError, ValueError, struct.error, zlib.error) as error:
        raise InputError(f"this session is damaged: {error}") from error
