# SPDX-License-Identifier: GPL-2.0-only
"""What to tell the owner of a board whose tree has no panel: its outputs."""

from typing import Iterator, Sequence

from ...common.datasheets import Datasheet
from .. import vendors
from ..checks.hazards import stray_rails
from ..vendors.vendor import Trait
from ..tree import names
from ..tree.fdt import Node
from ..wiring.outputs import LINKS, VENDORS_WAY, Output, outputs
from .text import item

BRIDGES = {key: bridge for vendor in vendors.ALL for key, bridge in vendor.bridges.items()}
UNDESCRIBED = {soc: link for vendor in vendors.ALL for soc, link in vendor.undescribed.items()}


def _models(sheets: Sequence[Datasheet]) -> str:
    return ", ".join(sheet.model for sheet in sheets)


def _is_ruled_out(output: Output, sheet: Datasheet) -> bool:
    return output.is_sure(sheet) and bool(output.why_not(sheet))


def _output(output: Output, sheets: Sequence[Datasheet]) -> str:
    row = output.transmitter
    facts = [row.name, "" if row.is_understood else "a transmitter that we do not know",
             "second channel" * output.is_second,
             ("two channels" + " with its companion" * row.is_paired) * (output.channels == 2),
             "" if output.holder.enabled else "disabled",
             *(f"feeds {sink}" for sink in output.sinks)]
    fitting = [sheet for sheet in sheets if output.is_sure(sheet) and not output.why_not(sheet)]
    perhaps = [sheet for sheet in sheets if not output.is_sure(sheet)]
    verdict = ", and ".join(f"{verb} carry {_models(some)}"
                            for verb, some in (("can", fitting), ("may", perhaps)) if some)
    if not verdict:
        closest = min(sheets, key=lambda sheet: bool(output.why_not_wired(sheet)))
        verdict = f"cannot carry {closest.model}, as {output.why_not(closest)}"
    return item(f"{output.name} ({LINKS[output.link]}: {', '.join(filter(None, facts))}) "
                f"{verdict}.")


def _bridges(root: Node, sheets: Sequence[Datasheet]) -> Iterator[str]:
    for kind, trait in (("DSI", Trait.DSI_HOST), ("parallel", Trait.PARALLEL)):
        nodes = [node for node in root.walk() if vendors.having(node, trait)]
        for link in dict.fromkeys(sheet.link for sheet in sheets) if nodes else ():
            models = _models([sheet for sheet in sheets if sheet.link == link])
            bridge = BRIDGES.get((kind, link))
            yield item(f"On its {kind} output ({', '.join(map(names.shortest, nodes))}), " + (
                f"{bridge} would do for {models}." if bridge else
                f"no bridge that we know can carry {models}."))


def listing(root: Node, sheets: Sequence[Datasheet]) -> list[str]:
    found = outputs(root)
    lines = ["Its outputs, of which the board may not bring every one to a connector:" if found
             else "It has no LVDS or eDP output that we know.",
             *(_output(output, sheets) for output in found)]
    unlinked = [output.name for output in found if any(
        not _is_ruled_out(output, sheet) and (not output.ports or output.why_not(sheet))
        for sheet in sheets)]
    lines += [item(VENDORS_WAY.format(" or ".join(unlinked)) + ".")] * bool(unlinked)
    lines += [item(f"This SoC has {link}, but its tree does not describe that. Linux 7.3's does.")
              for link in {link for name, link in UNDESCRIBED.items() if root.is_a(name)}
              if all(LINKS[output.link] != link for output in found)]
    if all(_is_ruled_out(output, sheet) for output in found for sheet in sheets):
        lines += _bridges(root, sheets)
    return lines + list(map(item, stray_rails(root)))
