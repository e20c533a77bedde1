# SPDX-License-Identifier: GPL-2.0-only
"""Writes a file so that a failure or a power cut leaves the old one intact."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Union

from .errors import InputError


def _replace(target: Path, data: bytes) -> None:
    temporary = target.with_name(f".{target.name[:200]}.{os.urandom(4).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        # The target may not exist yet, and a FAT file system has no permissions.
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def write_file(path: Union[str, Path], data: bytes) -> None:
    """Write data beside path and rename it. A symbolic link is followed."""
    path = Path(path)
    try:
        if path.exists() and not path.is_file():
            # Renaming would replace a pipe or a device such as /dev/stdout.
            path.write_bytes(data)
        elif path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only", "cannot-write")
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}", "cannot-write") from error
