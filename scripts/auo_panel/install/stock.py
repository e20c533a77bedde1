# SPDX-License-Identifier: GPL-2.0-only
"""Finds the board's stock device tree, and its vendor overlays, for each kernel."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

from ..board.load import source
from ..board.tree import fdt
from ..common.errors import InputError
from .stored import Overlay, StockTree, pack, unpack
from .system import TREE_NAME, TREES, System

RUNNING_TREES = ("/sys/firmware/fdt", "/sys/firmware/devicetree/base")

# An overlay in one of these may be updated by its package, so it is read again for each kernel.
SYSTEM_DIRECTORIES = ("/boot/", "/usr/", "/lib/")


class Known(NamedTuple):
    """What the system's settings say about the tree that it boots."""

    names: list[str]  # file names, which choose between a board's variants
    shared_path: str  # the one file that all kernels boot, if there is one
    previous: Optional[StockTree]  # what an earlier run of install-dtb started from


def _describe(blob: bytes, name: str, shared_path: str = "") -> StockTree:
    root = fdt.parse(blob)
    return StockTree(name, root.compatibles, "".join(root.strings("model")), shared_path)


def _related_trees(directory: Path, board: StockTree) -> dict[Path, StockTree]:
    """Return the trees of the board, and of any board that it is a variant of."""
    found = {}
    # Parsing is slow, so search the bytes first. The last compatible names only the SoC.
    names = [name.encode() for name in board.compatibles[:-1] or board.compatibles]
    for path in sorted(directory.rglob("*.dtb")):
        with suppress(OSError, InputError):
            blob = path.read_bytes()
            if any(name in blob for name in names):
                tree = _describe(blob, path.name)
                if set(tree.compatibles[:1]) & set(board.compatibles):
                    found[path] = tree
    return found


def trees_of_board(directory: Path, board: StockTree) -> list[Path]:
    """Return the trees that have the board's first compatible and its model."""
    return [path for path, tree in _related_trees(directory, board).items()
            if (tree.compatibles[0], tree.model) == (board.compatibles[0], board.model)]


def _named(directory: Path, name: str) -> list[Path]:
    """Search the subdirectories too, since Linux 6.5 moved the 32-bit trees into them."""
    return sorted(Path(parent, name) for parent, _, files in os.walk(directory) if name in files)


def find(system: System, board: StockTree, version: Optional[str]) -> Optional[Path]:
    """Return a kernel's stock tree for the board, or None if the kernel does not know the board."""
    if board.shared_path:
        return system.path(board.shared_path)
    directory = system.stock_directory(version) if version else None
    if not directory:
        # A self-built kernel may have this one tree. If it is a link, flash-kernel has made it.
        path = system.path(f"/boot/dtb-{version}")
        return path if path.is_file() and not path.is_symlink() else None
    named = _named(directory, board.name)
    if len(named) == 1:
        return named[0]

    # The file has been renamed, or it is a variant, such as evk-lvds.dtb, that this kernel lacks.
    related = list(_related_trees(directory, board))
    for candidates in ([path for path in related if path in named],
                       trees_of_board(directory, board),
                       [path for path in related if board.name.startswith(f"{path.stem}-")]):
        if len(candidates) == 1:
            return candidates[0]
    if related:
        raise InputError(f"Linux {version} has no {board.name}, and it is not clear which of these "
                         f"replaces it: {', '.join(map(str, related))}. Run install-dtb with the "
                         "right one, or remove that kernel", "no-stock-tree")
    return None


def kernel_that_owns(system: System, path: Path) -> Optional[str]:
    for version in system.kernels():
        directory = system.stock_directory(version)
        if directory and path.resolve().is_relative_to(directory.resolve()):
            return version
        if path == system.path(f"/boot/dtb-{version}") and not path.is_symlink():
            return version
    return None


def is_installed_tree(system: System, blob: bytes) -> bool:
    return any(path.read_bytes() == blob for path in system.path(TREES).rglob(TREE_NAME))


def _is_booted_tree(system: System, path: Path, blob: bytes) -> bool:
    """Such a tree may hold an earlier change, and the bootloader's additions."""
    if path.is_dir() or str(path.resolve()) in RUNNING_TREES:
        return True
    return is_installed_tree(system, blob)


def _running_kernel_first(system: System) -> list[str]:
    """The user has taken the paths in the options from the running tree."""
    running = os.uname().release
    return sorted(reversed(system.kernels()), key=lambda version: version != running)


def _look_up(system: System, board: StockTree, names: Sequence[str]) -> list[Path]:
    for version in _running_kernel_first(system):
        directory = system.stock_directory(version)
        trees = trees_of_board(directory, board) if directory else []
        if trees:
            return [path for path in trees if path.name in names] or trees
    return []


def _check_is_this_board(system: System, path: Path, given: list[str]) -> None:
    running = system.text(f"{RUNNING_TREES[1]}/compatible").split("\0")
    if running[0] and running[0] not in given and not set(given[:1]) & set(running):
        raise InputError(f"{path} is for {', '.join(given[:1]) or 'no board'}, but this board is "
                         f"{running[0]}, and might not boot with it. Give this board's tree, or "
                         "/sys/firmware/fdt to have it looked up", "wrong-board")


def _from_booted_tree(system: System, blob: bytes, known: Known) -> Path:
    if known.shared_path:
        return system.path(known.shared_path)
    if known.previous:
        for version in [*_running_kernel_first(system), None]:
            path = find(system, known.previous, version)
            if path:
                return path

    board = _describe(blob, "")
    trees = _look_up(system, board, known.names)
    if len(trees) == 1:
        return trees[0]
    advice = "Give the DTB that the bootloader loads as FILE"
    if trees:
        raise InputError(f"several stock trees match this board: {', '.join(map(str, trees))}. "
                         f"{advice}", "no-stock-tree")
    raise InputError(f"no installed kernel has a stock tree for this board (model "
                     f"{board.model!r}). {advice}", "no-stock-tree")


def _from_other_file(system: System, path: Path, blob: bytes) -> Path:
    """A copy of a kernel's tree stands for that tree. Any other file stands for itself."""
    for version in reversed(system.kernels()):
        directory = system.stock_directory(version)
        for tree in trees_of_board(directory, _describe(blob, "")) if directory else ():
            if tree.read_bytes() == blob:
                return tree
    return path


def identify(system: System, file: str, includes: Sequence[str],
             known: Known) -> tuple[StockTree, Path]:
    """Return the stock tree that the user's FILE stands for, and the file to start from."""
    path = Path(os.path.abspath(file))
    try:
        blob = source.load_blob(file, (), includes)
    except InputError as error:
        raise InputError(f"{file}: {error}", error.identifier) from error
    if not kernel_that_owns(system, path) and system.name_of(path) != known.shared_path:
        if _is_booted_tree(system, path, blob):
            path = _from_booted_tree(system, blob, known)
        else:
            path = _from_other_file(system, path, blob)

    name = system.name_of(path)
    blob = path.read_bytes() if path.is_file() else b""
    if not name or not blob.startswith(fdt.MAGIC):
        raise InputError(f"{path} is not a DTB of this system. Give the DTB that the bootloader "
                         "loads, or /sys/firmware/fdt to have it looked up", "no-stock-tree")
    is_shared = name == known.shared_path or not kernel_that_owns(system, path)
    board = _describe(blob, path.name, name if is_shared else "")
    _check_is_this_board(system, path, board.compatibles)
    return board, path


def read_overlay(word: str, includes: Sequence[str]) -> bytes:
    file = source.overlay_file(word)
    try:
        return source.read_blob(file, includes)
    except InputError as error:
        raise InputError(f"the overlay {file}: {error}", error.identifier) from error


def describe_overlay(system: System, word: str, blob: bytes, booted: Sequence[Path]) -> Overlay:
    """Convert the value of one --overlay option. booted are those that the bootloader loads."""
    file = source.overlay_file(word)
    parameters, path = word[len(file):], Path(os.path.abspath(file))
    was_booted = any(other.read_bytes() == blob for other in booted)

    name = system.name_of(path) or ""
    if not name.startswith(SYSTEM_DIRECTORIES) or path.read_bytes() != blob:
        return Overlay(path.name, parameters, pack(blob), was_booted)
    for version in sorted(system.kernels(), key=len, reverse=True):
        name = name.replace(version, "@VERSION@")
    return Overlay(name, parameters, "", was_booted)


def overlay_path(system: System, overlay: Overlay, version: Optional[str]) -> Path:
    path = system.path(overlay.path.replace("@VERSION@", version or ""))
    directory = system.stock_directory(version) if version else None
    if "@VERSION@" in overlay.path and directory and not path.exists():
        return next(iter(_named(directory, path.name)), path)
    return path


def with_overlays(system: System, blob: bytes, overlays: Sequence[Overlay],
                  version: Optional[str]) -> bytes:
    for overlay in overlays:
        if not overlay.copy:
            path = overlay_path(system, overlay, version)
            blob = source.with_overlay(blob, f"{path}{overlay.parameters}")
            continue
        with tempfile.TemporaryDirectory() as directory:
            path = Path(directory, os.path.basename(overlay.path))
            path.write_bytes(unpack(overlay.copy))
            blob = source.with_overlay(blob, f"{path}{overlay.parameters}")
    return blob
