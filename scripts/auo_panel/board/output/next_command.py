# SPDX-License-Identifier: GPL-2.0-only
"""Suggests commands for a tree that has no panel. Each one can be run exactly as printed."""

import os
import re
import shlex
import sys
from typing import Iterator, NamedTuple, Optional, Sequence

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from ...common.wrap import item, wrapped
from .. import vendors
from ..load.overlay_search import merged_trees_for, overlays_for
from ..load.source import load_blob, with_overlay
from ..tree import fdt, names
from ..tree.edits import Edits
from ..wiring import outputs
from ..wiring.board import read_board
from ..wiring.outputs import LINKS
from ..wiring.panels import replaceable
from ..write.disable_option import DeviceConflict, unwanted_nodes
from ..write.placing import place
from ..write.result import why_link_is_unsuitable

MAX_TRIED = 32
MAX_DISABLED = 4


class Request(NamedTuple):
    """The arguments that the user gave, and the tree that was loaded from them."""

    file: str
    overlays: Sequence[str]
    includes: Sequence[str]
    blob: bytes
    sheets: Sequence[Datasheet]

    def command(self, sheet: Datasheet, *more: str) -> str:
        # Under auo-panel, argv[0] is the two words "auo-panel check-board", so it is not quoted.
        program = shlex.quote(sys.argv[0]) if os.path.exists(sys.argv[0]) else sys.argv[0]
        words = [f"./{self.file}" if self.file.startswith("-") else self.file,
                 *(f"--overlay={word}" for word in self.overlays),
                 *(f"-I{directory}" for directory in self.includes), *more]
        return f"    {program} {shlex.join(words)} --panel {sheet.compatible.removeprefix('auo,')}"


def _advice(first: str) -> str:
    return wrapped(f"{first} Add --pins with the pins that you wired (see --help). When the "
                   "verdict is good, run sudo auo-panel install-dtb with the same arguments.")


def _offers(path: str, request: Request, *options: str) -> Iterator[str]:
    """Describe each panel that path brings into request.blob, with the command to check it."""
    root = fdt.parse(request.blob)
    panels = [] if vendors.unsupported_kernel(root) else replaceable(root)
    for node in panels:
        boards = [read_board(node, sheet) for sheet in request.sheets]
        link = boards[0].link
        name_suggests_link = re.search("lvds|oldi|edp", os.path.basename(path))
        if not link.is_on or not link.kind and not name_suggests_link:
            continue
        details = f"{LINKS.get(link.kind or '', 'a panel')}: {link.transmitter.name}"
        if link.channels == 2:
            details += ", two channels"
        suitable = [board.sheet for board in boards if not why_link_is_unsuitable(board)]
        if not suitable:
            yield item(f"{path} ({details}) does not suit {boards[0].sheet.model}, because "
                       f"{why_link_is_unsuitable(boards[0])}.")
            continue
        yield item(f"{path} ({details}) suits {', '.join(sheet.model for sheet in suitable)}:")
        node_option = ["--node", node.path] if len(panels) > 1 else []
        yield request.command(suitable[0], *options, *node_option)


def _try_file(request: Request, path: str, is_overlay: bool) -> list[str]:
    if is_overlay:
        merged = request._replace(blob=with_overlay(request.blob, path))
        return list(_offers(path, merged, f"--overlay={path}"))
    blob = load_blob(path, request.overlays, request.includes)
    return list(_offers(path, request._replace(file=path, blob=blob)))


def with_an_overlay(request: Request) -> list[str]:
    """Return lines that offer the vendor's merged trees and overlays for this board."""
    root = fdt.parse(request.blob)
    candidates = [(path, False) for path in merged_trees_for(root, request.file)]
    candidates += [(path, True) for path in overlays_for(root, request.file)]
    lines, errors = [], []
    for path, is_overlay in candidates[:MAX_TRIED]:
        try:
            lines += _try_file(request, path, is_overlay)
        except InputError as error:
            if is_overlay:
                errors.append(str(error))
    if lines:
        lines = ["These files for this board describe a complete video path:", *lines,
                 _advice("That command checks the vendor's wiring.")]
    elif errors:
        lines = [item(f"This board has an overlay that does not apply ({errors[0]}).")]
    if len(candidates) > MAX_TRIED:
        lines.append(item(f"Only {MAX_TRIED} of this board's {len(candidates)} overlays and merged "
                          "trees were tried. Specify any other one with --overlay, or as FILE."))
    return lines


def _working_options(request: Request, output: str, sheet: Datasheet) -> Optional[list[str]]:
    """Return --on, with as many --disable options as it needs to succeed."""
    disabled: list[str] = []
    while len(disabled) <= MAX_DISABLED:
        root = fdt.parse(request.blob)
        try:
            place(Edits(root), sheet, outputs.find(root, output), {},
                  unwanted_nodes(root, disabled))
            return ["--on", output, *(word for name in disabled for word in ("--disable", name))]
        except DeviceConflict as error:
            disabled.append(names.shortest(error.node))
        except InputError:
            break
    return None


def on_an_output(request: Request) -> list[str]:
    """Return lines that offer --on. An unused output is preferred."""
    pairs = [(output, sheet) for output in outputs.outputs(fdt.parse(request.blob))
             for sheet in request.sheets if output.ports and not output.why_not(sheet)]
    pairs.sort(key=lambda pair: bool(pair[0].sinks))
    for output, sheet in pairs[:MAX_TRIED]:
        options = _working_options(request, output.name, sheet)
        if options:
            return [_advice("Without a vendor's overlay, this command connects the panel to an "
                            "output."), request.command(sheet, *options)]
    return []
