# SPDX-License-Identifier: GPL-2.0-only
"""The commands install-dtb and remove-dtb."""

import argparse
import os
import shlex
import shutil
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Iterable, Mapping, Optional, Sequence

from ..board.checks.assessment import Verdict
from ..board.command import add_arguments
from ..board.evaluation import Evaluation, NoPanelError, evaluate
from ..board.output import text
from ..board.tree import fdt
from ..board.write.result import Result
from ..common import cli
from ..common.errors import InputError
from ..common.wrap import wrapped
from . import bootloaders, change, stock, stored, trees
from .bootloaders import Bootloader, FlashKernel, Manual, UBootMenu
from .stored import Installation, Overlay, StockTree
from .system import File, Files, System, template, tree_path

HOOKS = ("/etc/kernel/postinst.d/auo-panel", "/etc/kernel/postrm.d/auo-panel")

# update-grub overwrites grub.cfg in place, and would truncate it on a full file system.
SPARE_BYTES = 1 << 20

INSTALL_HELP = """\
Add the panel to the device tree of every installed kernel, and of later ones,
and make the bootloader load it. The options are those of check-board."""
INSTALL_EPILOG = """\
examples:
  See what would be written, for a panel in place of the one that the board has:
    auo-panel install-dtb /proc/device-tree --panel b154ew01 --dry-run
  Add a panel to a board that has none:
    sudo auo-panel install-dtb /sys/firmware/fdt --panel b154ew01 --on lvds_bridge \\
        --pins VDD=gpio1:10@3.3V,VLED=12V,LED_EN=gpio1:11,PWM=pwm2:0

exit status:
  0 if the newest kernel will boot with the panel, 1 if the tree could damage
  the panel or does not fit that kernel, 2 after an error"""
REMOVE_HELP = "Undo install-dtb, so that every kernel boots its stock device tree again."
REMOVE_EPILOG = """\
examples:
  sudo auo-panel remove-dtb
  auo-panel remove-dtb --dry-run --root /mnt/sdcard

exit status:
  0 on success, 2 after an error"""


def _paragraph(words: str) -> None:
    print("\n" + wrapped(words))


class Actions:
    """Changes the system and prints each change. In a dry run it only prints."""

    def __init__(self, args: argparse.Namespace):
        self.system = System(args.root)
        self.is_dry_run: bool = args.dry_run
        if not self.is_dry_run and not os.access(self.system.path("/etc"), os.W_OK):
            raise InputError(f"cannot write to {self.system.path('/etc')}. Use sudo, or add "
                             "--dry-run to see what would be done", "cannot-write")

    def store(self, files: Files) -> None:
        files = self.system.differences(files)
        if not self.is_dry_run:
            self.system.store(files)
        written, removed = ("Would write", "Would remove") if self.is_dry_run else ("Wrote",
                                                                                    "Removed")
        for name, file in files.items():
            print(written if file else removed, self.system.path(name))

    @property
    def runs_commands(self) -> bool:
        return self.system.is_running and not self.is_dry_run

    def run(self, command: list[str]) -> None:
        if self.is_dry_run:
            print("Would run", shlex.join(command))
        elif self.system.is_running:
            print("Running", shlex.join(command), flush=True)
            self.system.run(command)
        else:
            print(f"Run this inside {self.system.root}: {shlex.join(command)}")

    def rebuild_initramfs(self, versions: Iterable[str]) -> None:
        """The DKMS package's hook chooses the modules of the initramfs from the tree."""
        scripts = sorted(self.system.root.glob("usr/src/panel-auo-notebook-*/refresh-initramfs"))
        for version in versions if scripts else ():
            try:
                self.run([str(self.system.name_of(scripts[-1])), version])
            except InputError as error:
                print(f"Warning: the initramfs of Linux {version} was not rebuilt, so the panel "
                      f"may stay dark until the root file system is mounted. {error}")


def _choose_stock_tree(system: System, args: argparse.Namespace,
                       loaders: Sequence[Bootloader]) -> tuple[StockTree, Path]:
    names, shared_path = [], ""
    for loader in loaders:
        if isinstance(loader, UBootMenu):
            names.append(os.path.basename(loader.tree_setting()))
            shared_path = loader.shared_tree()
        elif isinstance(loader, FlashKernel):
            names.append(loader.tree_name())
    previous = None
    with suppress(InputError):
        previous = stored.load(system)

    known = stock.Known(names, shared_path, previous.stock if previous else None)
    board, path = stock.identify(system, args.file, args.include, known)
    if board.shared_path not in ("", shared_path) and not isinstance(loaders[0], Manual):
        for directory in filter(None, map(system.stock_directory, reversed(system.kernels()))):
            for tree in stock.trees_of_board(directory, board):
                raise InputError(f"{loaders[0].name} boots each kernel's own tree, and {path} "
                                 f"differs from those. Give {tree} instead, and any changes of "
                                 "your own with --overlay", "no-stock-tree")
    return board, path


def _vendor_overlays(system: System, args: argparse.Namespace, tree: Path,
                     loaders: Sequence[Bootloader]) -> list[Overlay]:
    version = stock.kernel_that_owns(system, tree) or "".join(system.kernels()[-1:])
    booted = [path for loader in loaders if isinstance(loader, UBootMenu)
              for path in loader.overlays(version)]
    blobs = [stock.read_overlay(word, args.include) for word in args.overlay]
    for path in booted:
        if path.read_bytes() not in blobs:
            raise InputError(f"U-Boot's menu loads the overlay {path}, but will load no overlays "
                             f"once the tree is installed. To keep it, add --overlay {path}. If it "
                             "is an earlier overlay for this panel, delete it", "unmerged-overlay")
    return [stock.describe_overlay(system, word, blob, booted)
            for word, blob in zip(args.overlay, blobs)]


def _check_space(system: System, files: Files) -> None:
    needed = SPARE_BYTES + sum(len(file.data) for name, file in system.differences(files).items()
                               if file and name.startswith("/boot/"))
    free = shutil.disk_usage(system.path("/boot")).free
    if free < needed:
        raise InputError(f"{system.path('/boot')} has {free >> 10} KiB free, and "
                         f"{(needed >> 10) + 1} KiB are needed. Nothing was changed. Remove an old "
                         "kernel, and try again", "no-space")


def _update_bootloader(actions: Actions, loader: Bootloader) -> None:
    state = ("The system still boots, but may boot without the panel. Fix that and run install-dtb "
             "again, or run remove-dtb")
    try:
        for command in loader.commands(is_removal=False):
            actions.run(command)
    except InputError as error:
        raise InputError(f"{error}\n{state}", error.identifier) from error
    if actions.runs_commands and loader.generated and not loader.loads_our_trees():
        raise InputError(f"{loader.generated} does not load the new trees, so another setting of "
                         f"{loader.name} overrides them. {state}", "bootloader-setting")


def _print_manual_steps(loader: Manual, has_overlays: bool) -> None:
    _paragraph("No supported bootloader was found. Add the line that suits yours, and keep a copy "
               "of the file that you change:")
    for place, line in loader.lines_to_add():
        print(f"  {place}:\n    {line}")
    if has_overlays:
        _paragraph("Also stop the bootloader from loading the overlays that you gave with "
                   "--overlay. They are already merged, and would undo the change.")


def _warn_of_missing_driver(system: System, version: str, compatibles: Iterable[str]) -> None:
    modules = f"/lib/modules/{version}"
    aliases = system.text(f"{modules}/modules.alias")
    if (aliases and not all(f"C{compatible}" in aliases for compatible in compatibles) and
            "panel-auo-notebook" not in system.text(f"{modules}/modules.builtin")):
        _paragraph(f"Warning: Linux {version} has no panel-auo-notebook module. The display "
                   "controller will wait for it, and all its outputs will stay dark. Install the "
                   "driver and that kernel's headers before you reboot.")


def _write(actions: Actions, installation: Installation, loaders: Sequence[Bootloader]) -> int:
    system = actions.system
    made = [trees.make(system, installation, version) for version in system.kernels()]
    made = made or [trees.make(system, installation, None)]
    warnings = [warning for tree in made for warning in tree.warnings()]
    if not any(tree.has_panel for tree in made):
        raise InputError("\n".join(["no kernel's tree can take the panel, so nothing was changed.",
                                    *warnings]), "does-not-fit")

    # In this order, a run that is interrupted never leaves a reference to a missing file.
    tree_files, loader_files = trees.files(system, made, loaders)
    files = dict(tree_files)
    files[stored.PATH] = File(stored.encode(installation))
    files[stored.PROGRAM_PATH] = File(stored.program())
    for hook in HOOKS:
        files[hook] = File(template("kernel-hook").encode(), 0o755)
    files.update(loader_files)
    _check_space(system, files)
    print()
    actions.store(files)
    merged = [tree.version for tree in made if tree.has_panel and tree.version]
    for loader in loaders:
        _update_bootloader(actions, loader)
    actions.rebuild_initramfs(merged)

    for warning in warnings + [note for loader in loaders for note in loader.notes()]:
        _paragraph(f"Warning: {warning}")
    for version in merged:
        _warn_of_missing_driver(system, version, installation.change.panels.values())
    if isinstance(loaders[0], Manual):
        _print_manual_steps(loaders[0], bool(installation.overlays))

    if actions.is_dry_run:
        _paragraph("This was a dry run. Nothing was changed.")
    else:
        root = "" if system.is_running else f" --root {shlex.quote(str(system.root))}"
        print("\nAfter the next boot, check the panel with: sudo auo-panel check-display\n"
              f"To undo this, run: sudo auo-panel remove-dtb{root}")
    newest = [tree for tree in made if tree.blob][-1]
    return cli.EXIT_OK if newest.has_panel else cli.EXIT_FAILED


def _panels(result: Result) -> dict[str, str]:
    return {panel.board.node.path: panel.board.sheet.compatible for panel in result.after}


def _evaluate(args: argparse.Namespace, path: Path) -> Evaluation:
    args.file = str(path)
    try:
        return evaluate(args, "tree")
    except NoPanelError as error:
        raise InputError(f"{path}: {error.reason}. To find the options that add one, run: "
                         f"auo-panel check-board {shlex.quote(str(path))}",
                         error.identifier) from error
    except InputError as error:
        raise InputError(f"{path}: {error}", error.identifier) from error


def _install(args: argparse.Namespace) -> int:
    actions = Actions(args)
    system = actions.system
    loaders = bootloaders.in_use(system)
    board, path = _choose_stock_tree(system, args, loaders)
    overlays = _vendor_overlays(system, args, path, loaders)

    evaluation = _evaluate(args, path)
    model = "".join(fdt.parse(evaluation.blob).strings("model"))
    for loader in loaders:
        loader.check(replace(board, model=model))

    result = evaluation.result
    print(text.format_assessments(result.after if result else evaluation.assessments, args.verbose),
          *(finding.message for finding in evaluation.unfixable),
          *text.output_notes("tree", evaluation.output_notes), sep="\n\n")
    if not result or any(panel.verdict is Verdict.DO_NOT_PLUG_IN for panel in result.after):
        _paragraph("Nothing was installed. Fix the fault above first.")
        return cli.EXIT_FAILED

    print(f"\nThe stock tree is {path}.")
    edits = change.record(evaluation.blob, result.edits, _panels(result))
    return _write(actions, Installation(board, overlays, edits), loaders)


def _stock_files(system: System, versions: Mapping[str, Optional[str]]) -> Files:
    """Given the kernel version of each merged tree, return the stock trees that can be found."""
    files = {}
    for name, version in versions.items():
        with suppress(InputError, OSError):
            installation = stored.load(system)
            blob = trees.stock_blob(system, installation, version) if installation else None
            if blob:
                files[name] = File(blob)
    return files


def _reset_bootloader(actions: Actions, loader: Bootloader) -> None:
    actions.store(dict.fromkeys(loader.own_files()))
    try:
        for command in loader.commands(is_removal=True) if loader.is_in_use() else ():
            actions.run(command)
    except InputError as error:
        advice = ("The merged trees were kept, so the system still boots. Fix that, and run "
                  "remove-dtb again")
        raise InputError("\n".join([str(error), *loader.notes(), advice]),
                         error.identifier) from error


def _trees_still_loaded(actions: Actions) -> dict[str, Optional[str]]:
    """Return the kernel version of each tree that a bootloader may load even now."""
    system = actions.system
    versions = [version for version in system.kernels() if system.path(tree_path(version)).exists()]
    loaded: dict[str, Optional[str]] = {}
    for loader in bootloaders.automatic(system):
        if actions.is_dry_run and system.is_running and loader.is_in_use():
            continue  # its update command would have removed the references
        if isinstance(loader, FlashKernel):
            loaded.update(loader.copies() if not actions.runs_commands else {})
        elif loader.loads_our_trees():
            loaded.update({tree_path(version): version for version in versions})
    manual = Manual(system)
    if manual.is_in_use():
        loaded[manual.path] = versions[-1] if versions else None
    return loaded


def _remove(args: argparse.Namespace) -> int:
    actions = Actions(args)
    system = actions.system
    loaders = bootloaders.automatic(system)
    hook_files = [*HOOKS, stored.PATH, stored.PROGRAM_PATH]
    own_files = hook_files + [name for loader in loaders for name in loader.own_files()]
    tree_files = trees.installed(system)
    if not any(system.path(name).exists() for name in own_files + tree_files):
        print("install-dtb has not been run on this system, so there is nothing to remove.")
        return cli.EXIT_OK
    if not any(system.path("/boot").iterdir()):
        raise InputError(f"{system.path('/boot')} is empty, so nothing was changed. Mount it, and "
                         "run remove-dtb again", "boot-not-mounted")

    # The trees are deleted last, when no bootloader refers to them any more.
    for loader in loaders:
        _reset_bootloader(actions, loader)
    loaded = _trees_still_loaded(actions)
    replacements = _stock_files(system, loaded)
    actions.store(replacements)
    actions.store(dict.fromkeys([name for name in tree_files if name not in loaded] + hook_files))

    for name in loaded:
        if name not in replacements:
            _paragraph(f"Warning: {system.path(name)} still has the panel, because its stock tree "
                       "was not found. The bootloader may load it. Copy the stock tree over it.")
        elif "/auo-panel/" in name:
            _paragraph(f"The bootloader may still load {system.path(name)}, so it is replaced by "
                       "the stock tree. It will not be updated. Delete it once nothing loads it.")
    if actions.is_dry_run:
        _paragraph("This was a dry run. Nothing was changed.")
    else:
        _paragraph(f"Warning: Disconnect the panel before the next boot. {trees.OLD_PINS}")
    return cli.EXIT_OK


def _parser(description: str, epilog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, epilog=epilog,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--dry-run", action="store_true",
                        help="print what would be done, and change nothing")
    parser.add_argument("--root", metavar="DIR", default="/",
                        help="change the system in this directory, such as a mounted SD card")
    return parser


def install_main(argv: Optional[Sequence[str]] = None) -> int:
    parser = _parser(INSTALL_HELP, INSTALL_EPILOG)
    parser.add_argument("file", metavar="FILE",
                        help="the board's stock DTB, or /sys/firmware/fdt or /proc/device-tree to "
                        "have it looked up")
    add_arguments(parser)
    args = parser.parse_args(argv)
    return cli.run("install-dtb", lambda: _install(args))


def remove_main(argv: Optional[Sequence[str]] = None) -> int:
    args = _parser(REMOVE_HELP, REMOVE_EPILOG).parse_args(argv)
    return cli.run("remove-dtb", lambda: _remove(args))
