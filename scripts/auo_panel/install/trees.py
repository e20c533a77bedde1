# SPDX-License-Identifier: GPL-2.0-only
"""Makes the tree that each kernel boots, and works out which files must change."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Iterable, Iterator, Optional

from ..board.load import source
from ..common.errors import InputError
from . import stock
from .bootloaders import Bootloader
from .change import Mismatch, check_overlay_phandles
from .stored import Installation
from .system import NO_TREE, TREE_NAME, TREES, File, Files, System, no_tree_path, tree_path
from .verify import merge_and_verify

OLD_PINS = ("The stock tree may drive the old panel's pins, with voltages and timing that could "
            "damage this panel.")


@dataclass(frozen=True)
class KernelTree:
    version: Optional[str]  # None on a system whose kernels are not in /boot/vmlinuz-VERSION
    blob: Optional[bytes]  # None if the kernel has no tree for this board
    mismatch: str = ""  # why blob is the stock tree
    violations: list[str] = field(default_factory=list)

    @property
    def has_panel(self) -> bool:
        return bool(self.blob) and not self.mismatch

    def warnings(self) -> Iterator[str]:
        kernel = f"Linux {self.version}" if self.version else "the kernel"
        advice = (f"Disconnect the panel before you boot {kernel}, or run auo-panel install-dtb "
                  "again with that kernel's tree.")
        if not self.blob:
            yield (f"There is no device tree for this board in {kernel}, so none was made for it. "
                   "Disconnect the panel before you boot that kernel, because the tree that the "
                   "bootloader chooses may drive the old panel's pins.")
        elif self.mismatch:
            yield (f"The stored change does not fit the device tree of {kernel}: {self.mismatch}. "
                   f"That kernel boots the stock tree. {OLD_PINS} {advice}")
        for violation in self.violations:
            yield (f"The device tree of {kernel} violates a limit that was met before: "
                   f"{violation}. Run auo-panel check-board on the merged tree for the fix.")


def stock_blob(system: System, installation: Installation,
               version: Optional[str]) -> Optional[bytes]:
    """Return the tree that a kernel would boot without install-dtb."""
    path = stock.find(system, installation.stock, version)
    if not path:
        return None
    blob = path.read_bytes()
    booted = [overlay for overlay in installation.overlays if overlay.was_booted]
    with suppress(InputError):
        return stock.with_overlays(system, blob, booted, version)
    return blob


def make(system: System, installation: Installation, version: Optional[str]) -> KernelTree:
    path = stock.find(system, installation.stock, version)
    if not path:
        return KernelTree(version, None)
    try:
        base = source.load_blob(str(path))
        blob = stock.with_overlays(system, base, installation.overlays, version)
        if installation.overlays:
            check_overlay_phandles(installation.change.original, base, blob)
        merged, violations = merge_and_verify(installation.change, blob)
    except (Mismatch, InputError) as error:
        return KernelTree(version, stock_blob(system, installation, version), str(error))
    return KernelTree(version, merged, violations=violations)


def installed(system: System) -> list[str]:
    """Return the files that are there for each kernel, including kernels that were removed."""
    directory = system.path(TREES)
    paths = [*directory.glob(f"*/{TREE_NAME}"), *directory.glob(f"*{NO_TREE}")]
    return sorted(f"{TREES}/{path.relative_to(directory)}" for path in paths)


def is_installed(system: System, version: str) -> bool:
    return any(system.path(name).exists() for name in (tree_path(version), no_tree_path(version)))


def files(system: System, trees: Iterable[KernelTree],
          bootloaders: Iterable[Bootloader]) -> tuple[Files, Files]:
    """Return the changes to the trees, and those to the bootloaders' files.

    Kernels that are not in trees keep their files, unless they have been removed.
    """
    blobs = {tree.version: tree.blob for tree in trees}
    kernels = system.kernels()
    tree_files: dict[str, Optional[File]] = dict.fromkeys(installed(system))
    newest = blobs.get(None)
    for version in kernels:
        path, marker = tree_path(version), no_tree_path(version)
        if version in blobs:
            blob = blobs[version]
            tree_files[path] = File(blob) if blob else None
            tree_files[marker] = None if blob else File(b"")
        else:
            tree_files[path], tree_files[marker] = system.current(path), system.current(marker)
        tree = tree_files[path]
        if tree:
            newest = tree.data

    return tree_files, {name: file for bootloader in bootloaders
                        for name, file in bootloader.files(newest).items()}
