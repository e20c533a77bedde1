# SPDX-License-Identifier: GPL-2.0-only
"""The labels and paths by which a user, or an overlay, names a node."""

import difflib
import re
from typing import Optional

from .fdt import Node

LABEL = re.compile(r"[A-Za-z_]\w*")
MAX_CHOICES = 10


def labels(root: Node) -> dict[str, Node]:
    """A tree has these only if it was compiled with dtc -@."""
    symbols = root.children.get("__symbols__", Node("", None))
    return {label: node for label in filter(LABEL.fullmatch, symbols.properties)
            for path in symbols.strings(label)[:1] if (node := root.find(path))}


def label_of(root: Node) -> dict[Node, str]:
    return {node: label for label, node in reversed(labels(root).items())}


def shortest(node: Node) -> str:
    return label_of(node.root).get(node, node.path)


def find(root: Node, name: str) -> Optional[Node]:
    """By label or path, in the ways of a device tree's source too"""
    name = name.removeprefix("&").removeprefix("{").removesuffix("}")
    return root.find(name) if name.startswith("/") else labels(root).get(name)


def lacking(root: Node, name: str) -> str:
    """To end a message on a name that was not found"""
    return "" if "/" in name or labels(root) else \
        ". The tree has no labels, since dtc made it without -@"


def choices(name: str, nodes: list[Node]) -> str:
    known = label_of(nodes[0].root) if nodes else {}
    words = [known.get(node, node.path) for node in nodes]
    if len(words) > MAX_CHOICES:
        words = difflib.get_close_matches(name, words, MAX_CHOICES, 0) + ["..."]
    return ", ".join(words) or "the tree has none"
