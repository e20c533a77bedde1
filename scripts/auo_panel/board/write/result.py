# SPDX-License-Identifier: GPL-2.0-only
"""Generates the output of -o, in the form that the file's suffix selects."""

import os
import re
from dataclasses import replace
from typing import Optional, Sequence

from ...common.files import write_file
from ...common.findings import Finding
from ..checks.assessment import Assessment
from ..checks.findings import unverified
from ..load.compiler import compile_generated
from ..tree import fdt, names
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..wiring.board import Board, read_board
from . import dts, fixes, panel_timing
from .overwrite import OVERLAY_MARKER
from .node_copies import replace_with_copies, nodes_needing_copies

FORMS = {".dtso": "overlay", ".dtbo": "overlay", ".dtb": "tree"}
PATH = re.compile(r"/[\w,.+@/-]*\w")


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def form_of(path: str) -> str:
    return FORMS.get(_suffix(path), "fragment")


def why_link_is_unsuitable(board: Board) -> Optional[str]:
    """Return the reason why no edit can make the panel work on this link, if there is one."""
    if board.link_differs:
        return "the board's output is not the panel's type (LVDS or eDP)"
    if board.link.channels < board.channels_needed:
        return "the tree has no second LVDS channel"
    return None


def _open_points(edits: Edits) -> list[Finding]:
    """Return what was assumed or left to the user, which the edited tree does not show."""
    findings = [unverified("video-path-assumed", assumption, "check that on the schematic")
                for assumption in edits.assumptions]
    if edits.to_do:
        findings.append(unverified("pinmux-incomplete", "a pin group is missing or must be changed",
                                   "add the pin groups that are listed below",
                                   subject=edits.to_do[0].subject))
    return findings


def _redirect_to_copies(edits: Edits, copies: dict[Node, Node]) -> None:
    """Advice must refer to the copy of a node, because the original is now disabled."""
    paths = {old.path: new.path for old, new in copies.items()}

    def redirected(text: str) -> str:
        return PATH.sub(lambda match: paths.get(match[0], match[0]), text)

    edits.to_do = [replace(step, message=redirected(step.message), subject=redirected(step.subject))
                   for step in edits.to_do]


class Result:
    """The edits for one or more panels, and an assessment of each panel with the edits applied.

    This modifies the boards' tree, so assess the original boards first.
    """

    def __init__(self, edits: Edits, boards: Sequence[Board], form: str, khz: Optional[int] = None):
        self.edits, self.form = edits, form
        for board in boards:
            fixes.fix(board, edits, panel_timing.choose_timing(edits, board, khz))
        copies = self._replace_nodes(boards)
        edits.apply()
        self.after = [Assessment(read_board(copies.get(board.node, board.node), board.sheet),
                                 _open_points(edits)) for board in boards]
        self.writer = dts.Overlay(edits) if form == "overlay" else dts.Fragment(edits)
        if isinstance(self.writer, dts.Overlay) and self.writer.by_number:
            edits.note("raw-phandles",
                       f"The tree has no label for {self.writer.by_number[0]}, so the overlay uses "
                       "raw phandles. It is valid only for this exact DTB and the same other "
                       "overlays. After a kernel upgrade it may drive the wrong pins; auo-panel "
                       "install-dtb avoids that.")

    def _replace_nodes(self, boards: Sequence[Board]) -> dict[Node, Node]:
        """Move panels under aux-bus where needed, and work around an overlay's lack of deletion."""
        edits, parents = self.edits, {}
        for board in boards:
            link = board.link
            if link.device and link.transmitter.needs_aux_bus and not link.aux_bus:
                parents[board.node] = edits.child(link.device, "aux-bus")
        nodes = []
        if self.form == "overlay":
            nodes = nodes_needing_copies(edits, [board.node for board in boards])
        copies = replace_with_copies(edits, nodes, parents)
        _redirect_to_copies(edits, copies)
        return copies

    def follows(self, overlays: Sequence[str], path: Optional[str]) -> None:
        """Add a note that the output must be applied after these overlays."""
        order = ", then ".join(map(os.path.basename, overlays))
        if overlays and self.form == "overlay":
            stem = os.path.splitext(os.path.basename(path or "panel"))[0]
            self.edits.note("overlay-order",
                            f"Load the overlays in this order: {order}, then {stem}.dtbo.")
        elif overlays and self.form == "fragment":
            self.edits.note("overlay-order",
                            f"This fragment must come after the source of {order}.")

    def findings(self) -> list[Finding]:
        """Return the notes about the output, followed by the pin multiplexing to add."""
        return self.edits.notes + self.edits.to_do

    def advice(self, path: str) -> str:
        """Return the next step after the output has been written to path."""
        if self.edits.to_do:
            return ("Next: add the pin multiplexing that is listed above, as overlays.md in the "
                    "manual shows. Then install the change with sudo auo-panel install-dtb.")
        return ("Next: to boot with this change, also after kernel upgrades, run sudo auo-panel "
                f"install-dtb with the same arguments but without -o. To use {path} by hand, see "
                "overlays.md in the manual.")

    def _header(self) -> str:
        """overwrite.SOURCE_HEADER recognises the first sentence, so do not change it."""
        panels = " and ".join(f"{after.board.sheet.model} at {after.board.node}"
                              for after in self.after)
        first = f"{panels}, written by check-board."
        if self.form != "overlay":
            first += " Append this to the board's source."
        if not self.edits:
            first += " The tree needs no change."
        paragraphs = [first, *(finding.message for finding in self.edits.notes),
                      *(f"Check on the schematic: {assumption}."
                        for assumption in self.edits.assumptions)]
        if self.edits.to_do:
            paragraphs.append("Pin multiplexing that you must still add:")
            paragraphs += [step.message for step in self.edits.to_do]
        faults = [fault for after in self.after for fault in after.faults()]
        if faults:
            paragraphs += [f"What this {self.form} cannot fix:", *faults]
        return "\n".join(dts.comment("\n\n".join(paragraphs)))

    def text(self) -> str:
        """Return the source of the overlay or the fragment."""
        blocks = self.writer.blocks()
        if self.form == "overlay":
            # Loaders reject an overlay that has no fragment.
            blocks = ["/dts-v1/;\n/plugin/;", f'/ {{\n\t{OVERLAY_MARKER} = "check-board";\n}};',
                      *(blocks or ["&{/} {\n};"])]
        return "\n\n".join([self._header(), *blocks]) + "\n"

    def _whole_tree(self, base: bytes) -> bytes:
        root = self.edits.root
        symbols, labels = root.children.get("__symbols__"), names.labels(root)
        if symbols and self.edits.removed:
            # Drop the labels of deleted nodes, even if a new node has taken the same path.
            symbols.properties = {label: symbols.properties[label] for label, node in labels.items()
                                  if node not in self.edits.added}
        return fdt.flatten(root, base)

    def save(self, path: str, base: bytes) -> None:
        """base is the DTB that the tree was read from."""
        if _suffix(path) == ".dtb":
            data = self._whole_tree(base)
        else:
            data = self.text().encode("ascii", "replace")
        if _suffix(path) == ".dtbo":
            data = compile_generated(data)
        write_file(path, data)
