# SPDX-License-Identifier: GPL-2.0-only
"""Reads --disable, and advises it where it would help."""

from typing import Sequence

from ...common.errors import InputError
from ..tree import names
from ..tree.fdt import Node
from ..wiring import video_path
from ..wiring.link import read_link


class InTheWay(InputError):
    """A device holds what the panel needs."""

    def __init__(self, reason: str, node: Node):
        super().__init__(f"{reason}; add --disable {names.shortest(node)}")
        self.node = node


def unwanted_nodes(root: Node, words: Sequence[str]) -> list[Node]:
    nodes = []
    for name in words:
        node = names.find(root, name)
        if not node or not node.parent:
            raise InputError(f"--disable is {name!r}, allowed a node's label or path" +
                             names.lacking(root, name))
        nodes.append(node)
    return nodes


def needed_by(panel: Node) -> set[Node]:
    """What --disable cannot name"""
    return {*panel.lineage(), *(node for output in read_link(panel).outputs
                                for node in video_path.needed(output))}


def or_disable(node: Node, panel: Node) -> str:
    """To end the advice on a pin that this node has"""
    return "" if node in needed_by(panel) else f", or add --disable {names.shortest(node)}"
