# SPDX-License-Identifier: GPL-2.0-only
"""Reads a sigrok session (.sr), the only format in which libsigrok 0.5 saves voltages correctly."""

import math
import re
import struct
import zlib
from pathlib import Path
from typing import Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo, is_zipfile

from ...common import progress
from ...common.errors import InputError
from .. import units
from .channel import Channel
from .channel_map import ChannelMap
from .pulses import CLOCK_NS
from .spacing import sample_times

SAMPLES_PER_READ = 1 << 16
MAX_METADATA = 1 << 20
MAX_SAMPLE_BYTES = 64
MAX_EXPANSION = 1100  # Deflate cannot exceed 1032.

# The work is proportional to the number of analogue samples and logic changes. Real signals do
# not compress well, so a small file that has very many of them is not a real capture.
BASE_VALUES = 1_000_000
VALUES_PER_BYTE = 20


def is_session(path: str) -> bool:
    return Path(path).is_file() and is_zipfile(path)


class _Session:
    def __init__(self, archive: ZipFile, path: str) -> None:
        self.archive, self.path = archive, path
        self.size = Path(path).stat().st_size
        self.max_values = BASE_VALUES + VALUES_PER_BYTE * self.size
        self.values = 0

    def _count(self, values: int) -> None:
        self.values += values
        if self.values > self.max_values:
            raise InputError(f"it expands to more than {self.max_values} analogue samples and "
                             f"logic changes, the limit for a session of {self.size} bytes. "
                             "Export it as CSV or VCD", "too-large")

    def _parts(self, stem: str) -> list[ZipInfo]:
        """The samples are in STEM, or in STEM-1, STEM-2 and so on."""
        parts = [part for part in self.archive.infolist()
                 if re.fullmatch(rf"{stem}(-\d+)?", part.filename)]
        return sorted(parts, key=lambda part: (len(part.filename), part.filename))

    def _pieces(self, stem: str, sample_bytes: int) -> Iterator[tuple[int, bytes]]:
        """Yield the number of each piece's first sample, and the piece."""
        parts = self._parts(stem)
        done, total = 0, sum(part.file_size for part in parts)
        for part in parts:
            with self.archive.open(part) as file:
                while piece := file.read(SAMPLES_PER_READ * sample_bytes):
                    progress.show(f"Reading {Path(self.path).name}", done, total)
                    yield done // sample_bytes, piece
                    done += len(piece)

    def _add_bits(self, channel: Channel, first: int, bits: bytes) -> None:
        """Search from change to change. For a pixel clock, one change in CLOCK_NS is enough."""
        step_ns = channel.step_ns
        skip = max(1, int(CLOCK_NS / step_ns)) if channel.lines == ["VIDEO"] else 1
        indexes, index = [0], bits.find(1 - bits[0])
        while index > 0:
            indexes.append(index)
            index = bits.find(1 - bits[index], index + skip)
        indexes.append(len(bits) - 1)
        self._count(len(indexes))
        channel.add([round((first + n) * step_ns) for n in indexes], [bits[n] for n in indexes])

    def _read_logic(self, channels: dict[int, Channel], sample_bytes: int) -> None:
        for bit in channels:
            if not 0 <= bit // 8 < sample_bytes <= MAX_SAMPLE_BYTES:
                raise ValueError(f"a unitsize of {sample_bytes} has no probe {bit + 1}")
        tables = [bytes(byte >> bit & 1 for byte in range(256)) for bit in range(8)]
        for first, piece in self._pieces("logic-1", sample_bytes):
            for bit, channel in channels.items():
                if bits := piece[bit // 8::sample_bytes].translate(tables[bit % 8]):
                    self._add_bits(channel, first, bits)

    def _read_analogue(self, number: int, channel: Channel) -> None:
        stem = f"analog-1-{number}"
        self._count(sum(part.file_size for part in self._parts(stem)) // 4)
        for first, piece in self._pieces(stem, 4):
            values = struct.unpack(f"<{len(piece) // 4}f", piece)
            if any(map(math.isnan, values)):
                raise ValueError(f"analogue channel {number} has a NaN")
            channel.add(sample_times(first, len(values), channel.step_ns), values)

    def _metadata(self) -> dict[str, str]:
        """configparser would join sigrok's indented keys to the line above."""
        if "metadata" not in self.archive.namelist():
            raise InputError("it is a spreadsheet, a Saleae session or another zip file; "
                             "export it as CSV or VCD", "unknown-format")
        parts = self.archive.infolist()
        if sum(part.file_size for part in parts) > MAX_EXPANSION * self.size or \
                any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
            raise InputError("it is not compressed as sigrok does it, and may expand without "
                             "limit. Save it again from PulseView or sigrok-cli", "too-large")
        with self.archive.open("metadata") as file:
            text = file.read(MAX_METADATA).decode(errors="replace")
        section = text.partition("[device 1]")[2].partition("\n[")[0]
        if not section:
            raise ValueError("its metadata has no [device 1]")
        pairs = (line.partition("=") for line in section.splitlines())
        return {key.strip(): value.strip() for key, _, value in pairs}

    def read(self, channels: ChannelMap, rate: float) -> None:
        metadata = self._metadata()
        if not rate and "samplerate" not in metadata:
            raise InputError("it has no sample rate; give --samplerate", "no-sample-rate")
        step_ns = 1e9 / (rate or units.parse_rate(metadata["samplerate"]))

        keys = [found for key in metadata
                if (found := re.fullmatch(r"(probe|analog)(\d{1,9})", key))]
        logic = {}
        for index, channel in channels.open(self.path, [metadata[key[0]] for key in keys]).items():
            kind, number = keys[index].groups()
            channel.spacing.specified_ns = step_ns
            if kind == "analog":
                self._read_analogue(int(number), channel)
            else:
                logic[int(number) - 1] = channel
        if logic:
            self._read_logic(logic, int(metadata.get("unitsize", "0")[:9]))


def read(path: str, channels: ChannelMap, rate: float) -> None:
    try:
        with ZipFile(path) as archive:
            _Session(archive, path).read(channels, rate)
    except (BadZipFile, EOFError, OverflowError, RuntimeError, ValueError, struct.error,
            zlib.error) as error:
        raise InputError(f"this session is damaged: {error}", "damaged-file") from error
