# SPDX-License-Identifier: GPL-2.0-only
"""Merge the stored change into a new kernel's tree, and delete the trees of removed kernels.

/etc/kernel/postinst.d/auo-panel and postrm.d/auo-panel run this. The bootloader's own hook runs
later, and updates its configuration.
"""

import argparse
import sys
import textwrap

from ..common import cli
from ..common.errors import InputError
from . import bootloaders, stored, trees
from .system import System


def _say(text: str) -> None:
    print(textwrap.fill(cli.printable(f"auo-panel: {text}"), 100, subsequent_indent="  ",
                        break_long_words=False, break_on_hyphens=False), file=sys.stderr)


def refresh(system: System, version: str) -> int:
    # dpkg may unpack several kernels before it runs the hooks of the first.
    versions = [kernel for kernel in system.kernels()
                if kernel == version or not trees.is_installed(system, kernel)]
    made = []
    if versions:
        installation = stored.load(system)
        if not installation:
            raise InputError(f"{stored.PATH} is missing. Run auo-panel install-dtb or remove-dtb",
                             "stored-change")
        made = [trees.make(system, installation, kernel) for kernel in versions]
    loaders = bootloaders.in_use(system)
    tree_files, loader_files = trees.files(system, made, loaders)
    system.store(system.differences({**tree_files, **loader_files}))

    for tree in made:
        if tree.has_panel:
            _say(f"merged the panel into the device tree of Linux {tree.version}")
        for warning in tree.warnings():
            _say(f"warning: {warning}")
    for loader in loaders:
        for note in loader.notes():
            _say(f"warning: {note}")
    return cli.EXIT_OK


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("version", help="the kernel that was installed or removed")
    parser.add_argument("--root", metavar="DIR", default="/", help="the system's root directory")
    args = parser.parse_args()
    return cli.run("auo-panel", lambda: refresh(System(args.root), args.version))


if __name__ == "__main__":
    sys.exit(main())
