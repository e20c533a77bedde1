# SPDX-License-Identifier: GPL-2.0-only
"""Reads the running device tree, and checks it for a stale overlay."""

from pathlib import Path
from typing import Optional

from ..board.tree.fdt import Node
from ..board.tree.stale import stale_findings
from ..common.errors import InputError
from ..common.findings import Finding, Status
from . import system


def _read_node(directory: Path, parent: Optional[Node]) -> Node:
    node = Node(directory.name if parent else "", parent)
    for entry in sorted(directory.iterdir()):
        if entry.is_dir():
            node.children[entry.name] = _read_node(entry, node)
        # Only root may read the security-* properties.
        elif not entry.name.startswith("security-"):
            node.properties[entry.name] = entry.read_bytes()
    return node


def read() -> Node:
    return _read_node(system.TREE, None)


def check_overlay() -> list[Finding]:
    try:
        return stale_findings(read())
    except (OSError, InputError) as error:
        return [Finding("overlay-unchecked", Status.SKIPPED,
                        f"the running device tree cannot be read: {error}")]
