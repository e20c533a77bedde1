# SPDX-License-Identifier: GPL-2.0-only
"""Writes edits as device-tree source: a fragment to append, or an overlay."""

import re
import textwrap
from typing import Iterator, Union

from ...common.errors import InputError
from ..tree import names, stale
from ..tree.edits import Edits, Value, referred_to
from ..tree.fdt import Node

# dtc accepts a few more characters, but a name with those could open a comment.
WRITABLE = re.compile(r"[A-Za-z0-9,._+#@/-]+")


def _name(text: str) -> str:
    if not WRITABLE.fullmatch(text) or "//" in text:
        raise InputError(f"the name {text!r} cannot be written as source; allowed are letters, "
                         "digits and , . _ + # @ -", "bad-property")
    return text


def _string(text: str) -> str:
    return '"' + re.sub(r'["\\?]|[^ -~]', lambda found: f"\\x{ord(found[0]):02x}", text) + '"'


def comment(text: str) -> list[str]:
    """Return the lines of a comment, with anything that cpp or dtc would interpret broken up."""
    text = re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", text).replace("\\", "/ ")
    lines = [line for paragraph in text.split("\n")
             for line in textwrap.wrap(paragraph, 84, break_long_words=False,
                                       break_on_hyphens=False) or [""]]
    if len(lines) == 1:
        return [f"/* {lines[0]} */"] if text else []
    return ["/*", *(f" * {line}".rstrip() for line in lines), " */"]


def _braced(head: str, body: list[str]) -> list[str]:
    if body and not body[0]:
        body = body[1:]
    return [f"{head} {{", *(f"\t{line}" if line else "" for line in body), "};"]


class Fragment:
    """Refers to every node by its path, so the source needs no labels."""

    def __init__(self, edits: Edits):
        self.edits = edits
        self.new_labels: dict[Node, str] = {}

    def _target(self, node: Node) -> str:
        return f"&{{{_name(node.path)}}}"

    def _reference(self, node: Node) -> str:
        return self._target(node)

    def _cell(self, cell: Union[int, Node]) -> str:
        return self._reference(cell) if isinstance(cell, Node) else str(cell)

    def _property(self, name: str, value: Value) -> list[str]:
        if not value:
            return [f"{_name(name)};"]
        if isinstance(value, tuple):
            return [f"{_name(name)} = {', '.join(map(_string, value))};"]
        text = f"[{value.hex(' ')}]" if isinstance(value, bytes) else \
            f"<{' '.join(map(self._cell, value))}>"
        first, *rest = textwrap.wrap(text + ";", 70, break_long_words=False, break_on_hyphens=False)
        return [f"{_name(name)} = {first}", *(f"\t{line}" for line in rest)]

    def _is_nested(self, node: Node) -> bool:
        return node in self.edits.added or node in self.new_labels

    def _body(self, node: Node) -> Iterator[str]:
        for name, (value, why) in self.edits.properties.get(node, {}).items():
            yield from comment(why)
            if value is not None:
                yield from self._property(name, value)
            elif node not in self.edits.added:
                yield f"/delete-property/ {_name(name)};"
        for child in filter(self._is_nested, node.children.values()):
            label = f"{self.new_labels[child]}: " if child in self.new_labels else ""
            yield from ["", *comment(self.edits.added.get(child, "")),
                        *_braced(label + _name(child.name), list(self._body(child)))]

    def blocks(self) -> list[str]:
        """Deletions come first, in separate blocks, because a new node may reuse the name."""
        edits = self.edits
        blocks = [_braced(self._target(node.parent),
                          [*comment(why), f"/delete-node/ {_name(node.name)};"])
                  for node, why in edits.removed.items() if node.parent]
        tops = (next(above for above in node.lineage() if not self._is_nested(above))
                for node in (*edits.added, *edits.properties, *self.new_labels))
        blocks += [_braced(self._target(node), list(self._body(node)))
                   for node in dict.fromkeys(tops)]
        return ["\n".join(block) for block in blocks]


class Overlay(Fragment):
    """Refers to a node by its label, or else by its raw phandle, or else by a new label."""

    def __init__(self, edits: Edits):
        super().__init__(edits)
        self.labels = {node: label for node, label in names.label_of(edits.root).items()
                       if node not in edits.numbered}
        referred = dict.fromkeys(node for changes in edits.properties.values()
                                 for value, _ in changes.values() for node in referred_to(value))
        taken = set(names.labels(edits.root))
        for node in filter(edits.numbered.__contains__, referred):
            label = "auo_" + re.sub(r"\W", "_", node.name.partition("@")[0])
            label = next(free for number in range(len(taken) + 1)
                         if (free := f"{label}{number or ''}") not in taken)
            self.new_labels[node] = label
            taken.add(label)
        self.by_number = [node for node in referred
                          if node not in self.labels and node not in self.new_labels]

    def _phandle_record(self) -> str:
        paths = [f"{stale.record_property(node.phandle)} = {_string(node.path)};"
                 for node in self.by_number]
        why = comment("The node that each raw phandle above stands for. check-board and "
                      "check-display use this to detect that the overlay is stale.")
        return "\n".join(_braced("&{/}", [*why, *_braced(stale.RECORD_NODE, paths)]))

    def blocks(self) -> list[str]:
        blocks = super().blocks()
        if self.by_number:
            blocks.append(self._phandle_record())
        return blocks

    def _target(self, node: Node) -> str:
        return f"&{self.labels[node]}" if node in self.labels else super()._target(node)

    def _reference(self, node: Node) -> str:
        label = self.new_labels.get(node) or self.labels.get(node)
        return f"&{label}" if label else f"{node.phandle:#x}"
