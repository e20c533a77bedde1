# SPDX-License-Identifier: GPL-2.0-only
"""Reduces trees to the nodes that check-board wrote, because dt-validate is slow on whole trees."""

import hashlib
from pathlib import Path

from auo_panel.board.tree import fdt

GENERATED, ORIGINALS = Path("generated"), Path("originals")
EMPTY_DTB = bytes.fromhex("d00dfeed 00000038 00000038 00000038 00000028 00000011 00000010") + \
    bytes(28)


def keep_for_validation(tops, name, directory=GENERATED):
    """Save a DTB with these nodes in full, and a stub for each node that they may refer to."""
    whole = {node for top in tops for node in top.walk()}
    ancestry = {ancestor for node in whole for ancestor in node.lineage()}

    def properties(node):
        return {key: value for key, value in node.properties.items()
                if node in whole or key.startswith(("#", "phandle")) or
                node in ancestry and key == "interrupt-parent"}

    phandles = tops[0].root.by_phandle
    referenced = {phandles[cell] for node in ancestry for key, value in properties(node).items()
                  if not len(value) % 4 and key[0] != "#"
                  for cell in node.cells(key) if cell in phandles}
    kept = {ancestor for node in whole | referenced for ancestor in node.lineage()}

    def copy(node, parent):
        duplicate = fdt.Node(node.name, parent)
        duplicate.properties = properties(node)
        duplicate.children = {key if child in whole else f"stub-{number}": copy(child, duplicate)
                              for number, (key, child) in enumerate(node.children.items())
                              if child in kept}
        return duplicate

    blob = fdt.flatten(copy(tops[0].root, None), EMPTY_DTB)
    # Many boards give the same reduced tree, and validating it once is enough.
    directory.mkdir(exist_ok=True)
    digest = hashlib.sha256(blob).hexdigest()[:12]
    if not any(directory.glob(f"*-{digest}.dtb")):
        (directory / f"{name}-{digest}.dtb").write_bytes(blob)
