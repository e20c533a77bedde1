# SPDX-License-Identifier: GPL-2.0-only
"""Cuts trees down to the nodes that check-board wrote, since dt-validate is slow on whole ones."""

import hashlib
from pathlib import Path

from auo_panel.board.tree import fdt

RESULTS, ORIGINALS = Path("for-the-schemas"), Path("originals")
EMPTY_DTB = bytes.fromhex("d00dfeed 00000038 00000038 00000038 00000028 00000011 00000010") + \
    bytes(28)


def keep_for_the_schemas(tops, name, directory=RESULTS):
    """Keeps these nodes whole, and of each that they may name only a stub."""
    whole = {node for top in tops for node in top.walk()}
    ancestry = {above for node in whole for above in node.lineage()}

    def properties(node):
        return {key: value for key, value in node.properties.items()
                if node in whole or key.startswith(("#", "phandle")) or
                node in ancestry and key == "interrupt-parent"}

    phandles = tops[0].root.by_phandle
    named = {phandles[cell] for node in ancestry for key, value in properties(node).items()
             if not len(value) % 4 and key[0] != "#"
             for cell in node.cells(key) if cell in phandles}
    kept = {above for node in whole | named for above in node.lineage()}

    def copy(node, parent):
        twin = fdt.Node(node.name, parent)
        twin.properties = properties(node)
        twin.children = {key if child in whole else f"stub-{number}": copy(child, twin)
                         for number, (key, child) in enumerate(node.children.items())
                         if child in kept}
        return twin

    blob = fdt.flatten(copy(tops[0].root, None), EMPTY_DTB)
    directory.mkdir(exist_ok=True)
    digest = hashlib.sha256(blob).hexdigest()[:12]
    if not any(directory.glob(f"*-{digest}.dtb")):
        (directory / f"{name}-{digest}.dtb").write_bytes(blob)
