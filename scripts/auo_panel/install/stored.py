# SPDX-License-Identifier: GPL-2.0-only
"""What install-dtb stores for the kernel hook: the change, and a program to apply it."""

import base64
import io
import json
import struct
import zipfile
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Optional

from .. import __version__
from ..common.errors import InputError
from .change import Change, Merge, Mismatch
from .system import System, template

PATH = "/var/lib/auo-panel/change.json"
PROGRAM_PATH = "/var/lib/auo-panel/auo-panel.pyz"

# Raise this if an earlier release would misread the file, and keep reading every earlier format.
FORMAT = 1


@dataclass(frozen=True)
class StockTree:
    """How to find the board's unchanged tree for any kernel."""

    name: str  # its file name among a kernel's trees
    compatibles: list[str]
    model: str
    shared_path: str = ""  # set if all kernels boot this one file


@dataclass(frozen=True)
class Overlay:
    """A vendor's overlay, which is merged before the change."""

    path: str  # @VERSION@ stands for the kernel's version
    parameters: str  # as in ",name=value"
    copy: str  # the packed overlay, unless the file belongs to the system
    was_booted: bool  # the bootloader loaded it before, so the stock tree needs it too


@dataclass(frozen=True)
class Installation:
    stock: StockTree
    overlays: list[Overlay]
    change: Change


def pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode("ascii")


def unpack(text: str) -> bytes:
    return zlib.decompress(base64.b64decode(text))


def encode(installation: Installation) -> bytes:
    fields = asdict(installation)
    fields["change"]["original"] = pack(installation.change.original)
    text = json.dumps({"format": FORMAT, "written_by": __version__, **fields}, indent=1)
    return f"{text}\n".encode("ascii")


def _decode(fields: Any) -> Installation:
    if fields["format"] != FORMAT:
        raise InputError(f"{PATH} has format {fields['format']!r}, allowed {FORMAT}. Upgrade "
                         "auo-panel, or run install-dtb again", "stored-change")
    change = Change(unpack(fields["change"].pop("original")), **fields["change"])
    # Applying the change to its own tree checks every path and value.
    merge = Merge(change, change.original)
    if not all(merge.find(path).is_a(compatible) for path, compatible in change.panels.items()):
        raise Mismatch("a panel is missing")

    stock = StockTree(**fields["stock"])
    overlays = [Overlay(**overlay) for overlay in fields["overlays"]]
    texts = [stock.name, stock.model, stock.shared_path, *stock.compatibles]
    for overlay in overlays:
        texts += [overlay.path, overlay.parameters, overlay.copy]
        if overlay.copy:
            unpack(overlay.copy)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError("a name is not a string")
    return Installation(stock, overlays, change)


def load(system: System) -> Optional[Installation]:
    file = system.current(PATH)
    if not file:
        return None
    try:
        return _decode(json.loads(file.data))
    except (ValueError, KeyError, TypeError, AttributeError, struct.error, zlib.error,
            Mismatch) as error:
        raise InputError(f"{PATH} is damaged. Run install-dtb again to replace it",
                         "stored-change") from error


def program() -> bytes:
    """Return a copy of auo-panel that Python can run.

    The kernel hook runs as root, perhaps years later. It must not depend on a checkout or a virtual
    environment, which may be gone by then, or be writable by another user.
    """
    package = Path(__file__).resolve().parents[1]
    files = {"__main__.py": template("zip-main").encode()}
    for path in sorted(package.rglob("*")):
        if path.is_file() and path.suffix != ".pyc":
            files[str(path.relative_to(package.parent))] = path.read_bytes()

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
