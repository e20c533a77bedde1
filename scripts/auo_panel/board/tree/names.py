# SPDX-License-Identifier: GPL-2.0-only
"""Finds nodes by the labels and paths that users and overlays specify."""

import difflib
import re
from typing import Optional

from .fdt import Node

LABEL = re.compile(r"[A-Za-z_]\w*")
MAX_CHOICES = 16


def labels(root: Node) -> dict[str, Node]:
    """Return the node of each label. A DTB has labels only if it was compiled with dtc -@."""
    symbols = root.children.get("__symbols__", Node("", None))
    return {label: node for label in filter(LABEL.fullmatch, symbols.properties)
            for path in symbols.strings(label)[:1] if (node := root.find(path))}


def label_of(root: Node) -> dict[Node, str]:
    return {node: label for label, node in reversed(labels(root).items())}


def shortest(node: Node) -> str:
    """Return the node's label, or its path if it has no label."""
    return label_of(node.root).get(node, node.path)


def find(root: Node, name: str) -> Optional[Node]:
    """Find a node by label or path. The source forms &label and &{/path} work too."""
    name = name.removeprefix("&").removeprefix("{").removesuffix("}")
    return root.find(name) if name.startswith("/") else labels(root).get(name)


def no_labels_hint(root: Node, name: str) -> str:
    """Return a sentence to append to an error, if name was not found for lack of labels."""
    if "/" in name or labels(root):
        return ""
    return ". The tree has no labels because it was compiled without dtc -@, so use a path"


def aliased(root: Node, name: str) -> Optional[Node]:
    """Return the node that /aliases has under this name."""
    aliases = root.children.get("aliases")
    return root.find(name) if aliases and name in aliases else None


def choices(name: str, nodes: list[Node]) -> str:
    """List nodes for an error message. Of a long list, keep the ones most similar to name."""
    known = label_of(nodes[0].root) if nodes else {}
    words = [known.get(node, node.path) for node in nodes]
    if len(words) > MAX_CHOICES:
        words = difflib.get_close_matches(name, words, MAX_CHOICES, 0) + ["..."]
    return ", ".join(words) or "none in this tree"
