# SPDX-License-Identifier: GPL-2.0-only
"""The commands to run next, on a tree that has no panel. Each runs as it is printed."""

import os
import re
import shlex
import sys
import textwrap
import time
from typing import Iterator, NamedTuple, Optional, Sequence

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..load.overlay_search import overlays_for
from ..load.source import with_overlay
from ..tree import fdt, names
from ..tree.edits import Edits
from ..wiring import outputs
from ..wiring.board import read_board
from ..wiring.outputs import LINKS
from ..wiring.panels import replaceable
from ..write.disable_option import InTheWay, unwanted_nodes
from ..write.placing import place
from ..write.result import why_no_fragment
from .text import WIDTH, item

SEARCH_S = 3  # of the CPU's time
MAX_DISABLED = 4


class Request(NamedTuple):
    """What the user has asked already"""
    file: str
    overlays: Sequence[str]
    includes: Sequence[str]
    blob: bytes
    sheets: Sequence[Datasheet]

    def command(self, sheet: Datasheet, *more: str) -> str:
        # auo-panel gives its commands a name of two words.
        program = shlex.quote(sys.argv[0]) if os.path.exists(sys.argv[0]) else sys.argv[0]
        words = [f"./{self.file}" if self.file.startswith("-") else self.file,
                 *(f"--overlay={word}" for word in self.overlays),
                 *(f"-I{directory}" for directory in self.includes), *more]
        return f"    {program} {shlex.join(words)} --panel {sheet.compatible[4:]}"


def _advice(first: str) -> str:
    return textwrap.fill(f"{first} Add the pins that you wire with --pins, which --help explains, "
                         "and -o panel.dtbo to write the overlay.", WIDTH, break_on_hyphens=False)


def _offers(request: Request, path: str) -> Iterator[str]:
    root = fdt.parse(with_overlay(request.blob, path))
    panels = [] if vendors.foreign_kernel(root) else replaceable(root)
    for node in panels:
        boards = [read_board(node, sheet) for sheet in request.sheets]
        link = boards[0].link
        is_named = re.search("lvds|oldi|edp", os.path.basename(path))
        if not link.is_on or not link.kind and not is_named:
            continue
        fits = [board for board in boards if not why_no_fragment(board)]
        what = (f"{path} ({LINKS.get(link.kind or '', 'a panel')}: {link.transmitter.name}" +
                ", two channels" * (link.channels == 2) + ")")
        if not fits:
            yield item(f"{what} is not for {boards[0].sheet.model}, as "
                       f"{why_no_fragment(boards[0])}.")
            continue
        yield item(f"{what} has a link for {', '.join(board.sheet.model for board in fits)}:")
        yield request.command(fits[0].sheet, f"--overlay={path}",
                              *["--node", node.path] * (len(panels) > 1))


def with_an_overlay(request: Request) -> list[str]:
    root, start = fdt.parse(request.blob), time.process_time()
    lines, skipped, broken = [], 0, []
    for path in overlays_for(root, request.file):
        if time.process_time() - start > SEARCH_S:
            skipped += 1
            continue
        try:
            lines += list(_offers(request, path))
        except InputError as error:
            broken.append(str(error))
    if lines:
        lines = ["These overlays are for this board, and bring the whole path of the video:",
                 *lines, _advice("That judges the maker's wiring.")]
    elif broken:
        lines = [item(f"This board has an overlay that does not apply ({broken[0]}).")]
    return lines + [item(f"{skipped} more of its overlays were not tried, for want of time; "
                         "--overlay takes any of them.")] * bool(skipped)


def _words_for(request: Request, output: str, sheet: Datasheet) -> Optional[list[str]]:
    """What it takes for --on to succeed, found by trying"""
    disabled: list[str] = []
    while len(disabled) <= MAX_DISABLED:
        root = fdt.parse(request.blob)
        try:
            place(Edits(root), sheet, outputs.find(root, output), {},
                  unwanted_nodes(root, disabled))
            return ["--on", output, *(word for name in disabled for word in ("--disable", name))]
        except InTheWay as error:
            disabled.append(names.shortest(error.node))
        except InputError:
            break
    return None


def on_an_output(request: Request) -> list[str]:
    fits = [(output, sheet) for output in outputs.outputs(fdt.parse(request.blob))
            for sheet in request.sheets if output.ports and not output.why_not(sheet)]
    for output, sheet in sorted(fits, key=lambda fit: bool(fit[0].sinks)):
        words = _words_for(request, output.name, sheet)
        if words:
            return [_advice("Without an overlay of the maker's, this puts the panel on an output."),
                    request.command(sheet, *words)]
    return []
