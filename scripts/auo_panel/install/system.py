# SPDX-License-Identifier: GPL-2.0-only
"""The system that is being changed: its files, its kernels and its programs."""

import os
import re
import shutil
import signal
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional

from ..common.errors import InputError

TREES = "/boot/auo-panel"
TREE_NAME = "board.dtb"
NO_TREE = ".no-tree"

# Where distributions put a kernel's device trees, in order of preference
STOCK_DIRECTORIES = ("/usr/lib/linux-image-{}", "/usr/lib/modules/{}/dtb", "/boot/dtb-{}",
                     "/boot/dtbs/{}")

# These are the files that Debian's linux-version lists.
KERNEL_IMAGE = re.compile(r"vmlinu[xz]-(\w\S*)(?<!\.sig)")
PROGRAM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"


@dataclass(frozen=True)
class File:
    data: bytes
    mode: int = 0o644


# New contents by absolute path on the system. None deletes the file.
Files = Mapping[str, Optional[File]]


def tree_path(version: str) -> str:
    """Return the path of the tree that a kernel boots."""
    return f"{TREES}/{version}/{TREE_NAME}"


def no_tree_path(version: str) -> str:
    """Return the path of the file that marks a kernel as having no tree for this board."""
    return f"{TREES}/{version}{NO_TREE}"


def template(name: str) -> str:
    return (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")


def _sort_versions(versions: list[str]) -> list[str]:
    # Debian's bootloader scripts use linux-version, and we must agree on which kernel is newest.
    if shutil.which("linux-version") and versions:
        result = subprocess.run(["linux-version", "sort", *versions], capture_output=True,
                                text=True, check=False)
        if sorted(result.stdout.split()) == sorted(versions):
            return result.stdout.split()
    return sorted(versions, key=lambda text: re.sub(r"\d+", lambda run: run[0].zfill(20), text))


def _sync_directory(directory: Path) -> None:
    with suppress(OSError):
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _write_synced(path: Path, file: File) -> None:
    path.unlink(missing_ok=True)
    with path.open("xb") as stream:
        stream.write(file.data)
        stream.flush()
        # A FAT file system has no permissions.
        with suppress(PermissionError):
            os.fchmod(stream.fileno(), file.mode)
        os.fsync(stream.fileno())


class System:
    """The running system, or another one whose files are in the directory root.

    A path of type str is as that system sees it. A Path can be opened here.
    """

    def __init__(self, root: str = "/"):
        self.root = Path(root).resolve()
        if not (self.root / "boot").is_dir():
            raise InputError(f"{self.root / 'boot'} is not a directory, so there is nothing to "
                             "boot from. --root takes the root directory of a system")
        self.is_running = self.root == Path("/")

    def path(self, name: str) -> Path:
        return self.root / name.lstrip("/")

    def name_of(self, path: Path) -> Optional[str]:
        """The opposite of path(). Return None for a file outside the system."""
        if not path.is_relative_to(self.root):
            return None
        return f"/{path.relative_to(self.root)}"

    def text(self, name: str) -> str:
        """Return a file's text, or an empty string if there is no such file."""
        path = self.path(name)
        return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""

    def kernels(self) -> list[str]:
        """Return the versions of the installed kernels, oldest first."""
        matches = map(KERNEL_IMAGE.fullmatch, os.listdir(self.path("/boot")))
        return _sort_versions(list({match[1] for match in matches if match}))

    def stock_directory(self, version: str) -> Optional[Path]:
        directories = (self.path(pattern.format(version)) for pattern in STOCK_DIRECTORIES)
        return next((directory for directory in directories if directory.is_dir()), None)

    def has_separate_boot(self) -> bool:
        return self.root.stat().st_dev != self.path("/boot").stat().st_dev

    def current(self, name: str) -> Optional[File]:
        path = self.path(name)
        return File(path.read_bytes(), path.stat().st_mode & 0o777) if path.is_file() else None

    def differences(self, files: Files) -> Files:
        """Leave out the files that need no change."""
        def contents(file: Optional[File]) -> Optional[bytes]:
            return file.data if file else None

        return {name: file for name, file in files.items()
                if contents(file) != contents(self.current(name))}

    def _remove_empty_directories(self, name: str) -> None:
        for directory in Path(name).parents:
            if "auo-panel" in directory.parts:
                with suppress(OSError):
                    self.path(str(directory)).rmdir()

    def store(self, files: Files) -> None:
        """Write every file beside its target, and only then rename and delete, in the given order.

        A full disk therefore changes nothing. The temporary names start with a dot, so run-parts,
        grub-mkconfig and u-boot-update ignore one that a power cut leaves behind.
        """
        temporary = {name: self.path(name).with_name(f".{Path(name).name}.new") for name in files}
        name = ""
        try:
            for name, file in files.items():
                if file:
                    temporary[name].parent.mkdir(parents=True, exist_ok=True)
                    _write_synced(temporary[name], file)
            for name, file in files.items():
                if file:
                    temporary[name].replace(self.path(name))
                else:
                    self.path(name).unlink(missing_ok=True)
                _sync_directory(temporary[name].parent)
        except OSError as error:
            raise InputError(f"cannot write {self.path(name)}: {error.strerror}",
                             "cannot-write") from error
        finally:
            for name in files:
                with suppress(OSError):
                    temporary[name].unlink()
                self._remove_empty_directories(name)

    def run(self, command: list[str]) -> None:
        """Run one of the running system's programs, and show its output only if it fails."""
        # Stopping flash-kernel or update-grub halfway could leave nothing to boot. The program
        # inherits the ignored signals.
        handlers = {number: signal.signal(number, signal.SIG_IGN)
                    for number in (signal.SIGINT, signal.SIGHUP)}
        try:
            result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                    stderr=subprocess.STDOUT, text=True, errors="replace",
                                    check=False, env={**os.environ, "PATH": PROGRAM_PATH})
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
        if result.returncode:
            output = "\n".join(f"  {line}" for line in result.stdout.splitlines()[-10:])
            raise InputError(f"{' '.join(command)} failed with status {result.returncode}:\n"
                             f"{output}", "command-failed")
