# SPDX-License-Identifier: GPL-2.0-only
"""What -o writes, in the form that the file's suffix asks for, and what is said of it."""

import contextlib
import os
from typing import Iterator, Optional, Sequence

from ...common.errors import InputError
from ..checks.assessment import Assessment
from ...common.findings import Finding, Status
from ..checks.findings import unverified
from ..load import source
from ..tree import fdt, names
from ..tree.edits import Edits
from ..wiring.board import Board, read_board
from ..wrap import item
from . import clock, fixes, dts
from .remake import by_copies, without_deletions

FORMS = {".dtso": "overlay", ".dtbo": "overlay", ".dtb": "tree"}


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def form_of(path: str) -> str:
    return FORMS.get(_suffix(path), "fragment")


def why_no_fragment(board: Board) -> Optional[str]:
    if board.link_differs:
        return "the board's link is of another kind"
    if board.link.channels < board.channels_needed:
        return "the tree shows no second LVDS channel"
    return None


def _faults(after: Assessment) -> list[str]:
    return after.hazards + after.refusals + [
        f"{verdict.title}: {verdict.finding.message}. Cure: {verdict.finding.fix}."
        for verdict in (*after.verdicts, *after.needs) if verdict.finding.status is Status.FAILED]


def _left(edits: Edits) -> list[Finding]:
    return [unverified("path", guess, "check that on the schematic") for guess in edits.guesses] + [
        unverified("multiplexing", "pin multiplexing is left to add",
                  "first add what is listed below")] * bool(edits.to_do)


class Result:
    """Cures the boards in memory, so whatever reads them as they were must come first."""

    def __init__(self, edits: Edits, boards: Sequence[Board], form: str, khz: Optional[int] = None):
        self.edits, self.form = edits, form
        for board in boards:
            fixes.fix(board, edits, clock.choose(edits, board, khz))
        nodes = [board.node for board in boards]
        homes = {board.node: edits.child(board.link.device, "aux-bus") for board in boards
                 if board.link.device and board.link.transmitter.needs_aux_bus and
                 not board.link.aux_bus}
        copies = by_copies(edits, without_deletions(edits, nodes) if form == "overlay" else [],
                           homes)
        edits.apply()
        self.after = [Assessment(read_board(copies.get(board.node, board.node), board.sheet,
                                            board.is_vendors_path), _left(edits))
                      for board in boards]
        self.writer = dts.Overlay(edits) if form == "overlay" else dts.Fragment(edits)
        if isinstance(self.writer, dts.Overlay) and self.writer.by_number:
            edits.notes.append(
                f"The tree has no label for {self.writer.by_number[0]}, so the overlay names nodes "
                "by their phandles. It fits this very DTB alone, with no overlay but those given "
                "here; write it again for any other.")

    def follows(self, overlays: Sequence[str], path: Optional[str]) -> None:
        """Notes that the result builds on these overlays."""
        order = ", then ".join(map(os.path.basename, overlays))
        if overlays and self.form == "overlay":
            stem = os.path.splitext(os.path.basename(path or "panel"))[0]
            self.edits.notes.append(f"Load the overlays in this order: {order}, then {stem}.dtbo.")
        elif overlays and self.form == "fragment":
            self.edits.notes.append(f"It must come after the source of {order}.")

    def remarks(self) -> Iterator[str]:
        for title, texts in ((f"About the {self.form}", self.edits.notes),
                             ("Pin multiplexing that you must still add", self.edits.to_do)):
            if texts:
                yield "\n".join([title, *map(item, texts)])

    def outlook(self) -> Iterator[str]:
        for after in self.after:
            left = ", ".join(verdict.rule for verdict in (*after.verdicts, *after.needs)
                             if verdict.finding.status is Status.FAILED)
            if after.is_wrong:
                state = ("still has faults" + ", which its first comment lists" *
                         (self.form == "fragment") + f" ({left})" * bool(left))
            elif self.edits.doubts:
                state = f"is right only if it does without {', '.join(self.edits.doubts)}"
            else:
                state = "has no known fault" + "".join(f", but a picture is not certain, as "
                                                       f"{need.finding.message}"
                                                       for need in after.needs[:1])
            yield f"With the {self.form}, {after.board.node} {state}."

    def text(self) -> str:
        panels = " and ".join(f"{after.board.sheet.model} at {after.board.node}"
                              for after in self.after)
        is_overlay = self.form == "overlay"
        head = [f"{panels}, written by check-board." +
                " Append this to the board's source." * (not is_overlay) +
                " The tree needs no change." * (not self.edits), *self.edits.notes,
                *(f"Check on the schematic: {guess}." for guess in self.edits.guesses)]
        for title, texts in (("Pin multiplexing that you must still add:", self.edits.to_do),
                             (f"What this {self.form} cannot cure:",
                              [fault for after in self.after for fault in _faults(after)])):
            head += [title, *texts] if texts else []
        blocks = self.writer.blocks()
        if is_overlay:
            blocks = ["/dts-v1/;\n/plugin/;", *(blocks or ["&{/} {\n};"])]
        return "\n\n".join(["\n".join(dts.comment("\n\n".join(head))), *blocks]) + "\n"

    def _content(self, suffix: str, base: bytes) -> bytes:
        if suffix == ".dtb":
            root = self.edits.root
            symbols, alive = root.children.get("__symbols__"), names.labels(root)
            if symbols and self.edits.removed:
                symbols.properties = {label: symbols.properties[label] for label in alive
                                      if alive[label] not in self.edits.added}
            return fdt.flatten(root, base)
        text = self.text().encode("ascii", "replace")
        return source.run(["dtc", "-q", "-I", "dts", "-O", "dtb", "-"], text) \
            if suffix == ".dtbo" else text

    def save(self, path: str, base: bytes) -> None:
        """base is the DTB that the tree was read from."""
        data = self._content(_suffix(path), base)
        try:
            with open(path, "wb") as file:
                file.write(data)
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from error


def _may_be_included(path: str, directories: Sequence[str]) -> bool:
    """A source near the tree's, other than an earlier result"""
    if _suffix(path) not in (".dts", ".dtsi", ".h") or not os.path.isfile(path):
        return False
    with contextlib.suppress(OSError), open(path, "rb") as file:
        if b"check-board." in file.read(400):
            return False
    return any(_is_inside(path, directory) for directory in directories)


def _is_inside(path: str, directory: str) -> bool:
    return os.path.realpath(path).startswith(os.path.join(os.path.realpath(directory), ""))


def refuse_inputs(path: str, inputs: Sequence[str], includes: Sequence[str]) -> None:
    """A file inside /proc/device-tree, or any folder that is the input, counts too."""
    directories = [*includes, *(os.path.dirname(other) for other in inputs)]
    if includes and _may_be_included(path, directories):
        raise InputError(f"-o is {path}, which the input may include; name another file")
    for other in filter(os.path.exists, inputs):
        if os.path.exists(path) and os.path.samefile(path, other) or _is_inside(path, other):
            raise InputError(f"-o is {path}, which is an input; name another file")
