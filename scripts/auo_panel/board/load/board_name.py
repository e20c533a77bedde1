# SPDX-License-Identifier: GPL-2.0-only
"""Decides whether an overlay is for a board, from its compatibles or else from its file name.

It is not enough that the overlay applies, because boards with the same SoC share most labels.
"""

import os
import re
from typing import Optional

from ..tree.fdt import Node

Words = list[str]

FUNCTION = re.compile(r"d?lvds\d?|edp\d?|oldi\d?|dsi\d?|panel|lcd\d*|display|overlay|enable")
# Overlay file names often omit these words of the board's name.
OPTIONAL = {"rdk", "base", "board", "wifi", "nonwifi"}
# Each of these words makes the name that of a different board.
MODELS = {"plus", "mini", "pro", "lite", "nano", "max", "ultra"}


def _words(name: str) -> Words:
    return [word for word in re.findall("[a-z0-9]+", name.lower()) if word not in OPTIONAL]


def _model(compatible: str) -> Words:
    return _words(compatible.rpartition(",")[2])


def _declared(overlay: Node) -> set[str]:
    """Return the compatibles in the overlay's root, its metadata, or a fragment for "/"."""
    candidates = [overlay, overlay.children.get("metadata"),
                  *(fragment.children.get("__overlay__") for fragment in overlay.children.values()
                    if fragment.strings("target-path") == ["/"])]
    return {name for node in candidates if node for name in node.compatibles if "," in name}


class BoardName:
    def __init__(self, root: Node, path: str):
        self.compatibles = root.compatibles or [""]
        self.soc = _model(self.compatibles[-1]) if self.compatibles[1:] else []
        self.file = _words(os.path.splitext(os.path.basename(path))[0])
        self.model = _model(self.compatibles[0])

    def _is_soc(self, word: str) -> bool:
        """Match the SoC or its family, whose name is shorter or ends in x, as in am62x."""
        return bool(re.search(r"\d", word)) and any(
            soc.startswith(word.rstrip("x")) or word.startswith(soc) for soc in self.soc)

    def _without_soc(self, words: Words) -> Words:
        return ["" if self._is_soc(word) else word for word in words]

    def _head(self, overlay: Node, name: str) -> tuple[Words, bool]:
        """Return the words of the file name that come before a function such as "lvds".

        The second value is false if the name has no such word.
        """
        parts = {word for node in overlay.walk() if "panel" in node.path or "backlight" in node
                 for compatible in node.compatibles for word in _model(compatible)[:1]}
        words = self._without_soc(_words(name))
        end: Optional[int] = next((at for at, word in enumerate(words)
                                   if FUNCTION.fullmatch(word) or word in parts), None)
        return words[:end], end is not None

    def owns(self, overlay: Node, name: str) -> bool:
        declared, ours, boards = _declared(overlay), set(self.compatibles), self.compatibles[:-1]
        if self.compatibles[0] in declared or declared <= ours and declared & set(boards):
            return True
        if declared - ours and not declared & set(boards):
            return False

        head, has_function = self._head(overlay, name)
        file, model = self._without_soc(self.file), self._without_soc(self.model)
        if MODELS & set(head) != MODELS & {*file, *model}:
            return False
        if any(file) and head[:len(file)] == file:
            return True
        # The name of a vendor or a related board may come first. A word with digits is
        # probably another SoC.
        for at, word in enumerate(head):
            if any(model) and head[at:at + len(model)] == model:
                return True
            if word not in file and re.search(r"\d", word):
                break
        # Accept the name of a board family, or no board name if the overlay declares the SoC.
        return has_function and set(head) <= {"", *file, *model} and (
            any(head) or declared == {self.compatibles[-1]})
