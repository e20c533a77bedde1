# SPDX-License-Identifier: GPL-2.0-only
"""Tells whether an overlay is for a board, by what it declares or else by its file's name.

That it applies tells nothing, since the boards of one SoC share most of their labels.
"""

import os
import re
from typing import Optional

from ..tree.fdt import Node

Words = list[str]

FUNCTION = re.compile(r"d?lvds\d?|edp\d?|oldi\d?|dsi\d?|panel|lcd\d*|display|overlay|enable")
# A board's overlays often leave these words of its name out.
OPTIONAL = {"rdk", "base", "board", "wifi", "nonwifi"}
# With one of these, it is another board's name.
MODELS = {"plus", "mini", "pro", "lite", "nano", "max", "ultra"}


def _words(name: str) -> Words:
    return [word for word in re.findall("[a-z0-9]+", name.lower()) if word not in OPTIONAL]


def _model(compatible: str) -> Words:
    return _words(compatible.rpartition(",")[2])


def _declared(overlay: Node) -> set[str]:
    """In its root, in a metadata node, or in a fragment for the tree's root"""
    places = [overlay, overlay.children.get("metadata"),
              *(fragment.children.get("__overlay__") for fragment in overlay.children.values()
                if fragment.strings("target-path") == ["/"])]
    return {name for node in places if node for name in node.compatibles if "," in name}


class BoardName:
    def __init__(self, root: Node, path: str):
        self.compatibles = root.compatibles or [""]
        self.soc = _model(self.compatibles[-1]) if self.compatibles[1:] else []
        self.file = _words(os.path.splitext(os.path.basename(path))[0])
        self.model = _model(self.compatibles[0])

    def _is_soc(self, word: str) -> bool:
        """A family's name is a part of its members', or ends in x for them."""
        return bool(re.search(r"\d", word)) and any(
            soc.startswith(word.rstrip("x")) or word.startswith(soc) for soc in self.soc)

    def _plain(self, words: Words) -> Words:
        return ["" if self._is_soc(word) else word for word in words]

    def _head(self, overlay: Node, name: str) -> tuple[Words, bool]:
        """The words before the first that says what the overlay does, and whether one does"""
        parts = {word for node in overlay.walk() if "panel" in node.path or "backlight" in node
                 for its in node.compatibles for word in _model(its)[:1]}
        words = self._plain(_words(name))
        end: Optional[int] = next((at for at, word in enumerate(words)
                                   if FUNCTION.fullmatch(word) or word in parts), None)
        return words[:end], end is not None

    def owns(self, overlay: Node, name: str) -> bool:
        declared, ours, boards = _declared(overlay), set(self.compatibles), self.compatibles[:-1]
        if self.compatibles[0] in declared or declared <= ours and declared & set(boards):
            return True
        if declared - ours and not declared & set(boards):
            return False

        head, is_whole = self._head(overlay, name)
        file, model = self._plain(self.file), self._plain(self.model)
        if MODELS & set(head) != MODELS & {*file, *model}:
            return False
        if any(file) and head[:len(file)] == file:
            return True
        # A maker's name may come first, or a sister board's; another SoC's, with its digits, not.
        for at, word in enumerate(head):
            if any(model) and head[at:at + len(model)] == model:
                return True
            if word not in file and re.search(r"\d", word):
                break
        # It names a family of boards, or it names none and declares the SoC.
        return is_whole and set(head) <= {"", *file, *model} and (
            any(head) or declared == {self.compatibles[-1]})
