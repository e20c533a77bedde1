# SPDX-License-Identifier: GPL-2.0-only
"""Parses --disable, and suggests it where it would help."""

from typing import Iterable, Sequence

from ...common.errors import InputError
from ..tree import names
from ..tree.fdt import Node
from ..wiring import video_path
from ..wiring.link import read_link


class DeviceConflict(InputError):
    """Another device uses an output, a controller or a PHY that the panel needs."""

    def __init__(self, reason: str, node: Node):
        super().__init__(f"{reason}; add --disable {names.shortest(node)}", "device-in-the-way")
        self.node = node


def unwanted_nodes(root: Node, words: Sequence[str]) -> list[Node]:
    nodes = []
    for name in words:
        node = names.find(root, name)
        if not node or not node.parent:
            raise InputError(f"--disable is {name!r}, which is not the label or path of a node" +
                             names.no_labels_hint(root, name), "bad-option")
        nodes.append(node)
    return nodes


def needed_by(panel: Node) -> set[Node]:
    """Return the nodes that must stay enabled for the panel to work."""
    return {*panel.lineage(), *(node for output in read_link(panel).outputs
                                for node in video_path.needed(output))}


def refuse_disabling(needed: Iterable[Node], unwanted: list[Node]) -> None:
    for node in needed:
        if node in unwanted:
            raise InputError(f"--disable is {names.shortest(node)}, but the panel needs that node",
                             "node-is-needed")


def or_disable(node: Node, panel: Node) -> str:
    """Return a clause that suggests --disable, unless the panel needs this node."""
    return "" if node in needed_by(panel) else f", or add --disable {names.shortest(node)}"
