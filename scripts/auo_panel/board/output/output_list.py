# SPDX-License-Identifier: GPL-2.0-only
"""What to tell the owner of a board whose tree has no panel: its outputs."""

from typing import Iterator, Sequence

from ...common.datasheets import Datasheet
from ...common.findings import Finding
from .. import vendors
from ..checks.findings import note
from ..checks.link_limits import unfixable_sequence
from ..checks.hazards import overvoltage_rails
from ..vendors.vendor import Trait
from ..tree import names
from ..tree.fdt import Node
from ..wiring.outputs import LINKS, VENDORS_WAY, Output, outputs

BRIDGES = {key: bridge for vendor in vendors.ALL for key, bridge in vendor.bridges.items()}
UNDESCRIBED = {soc: link for vendor in vendors.ALL for soc, link in vendor.undescribed.items()}


def _models(sheets: Sequence[Datasheet]) -> str:
    return ", ".join(sheet.model for sheet in sheets)


def _is_ruled_out(output: Output, sheet: Datasheet) -> bool:
    return output.is_sure(sheet) and bool(output.why_not(sheet) or
                                          unfixable_sequence(output.transmitter))


def _output(output: Output, sheets: Sequence[Datasheet]) -> Finding:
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
    identifier = "output-suitable" if fitting else "output-possible" if perhaps else "output-unsuitable"
    if (fitting or perhaps) and (reason := unfixable_sequence(row)):
        identifier = "output-violates-sequence"
        verdict = (f"can never meet the power sequence of {_models(fitting + perhaps)}, whatever "
                   f"the wiring: it {reason}")
    return note(identifier, f"{output.name} ({LINKS[output.link]}: {', '.join(filter(None, facts))}) "
                f"{verdict}.", output.holder, name=output.name, panels=_models(fitting or perhaps))


def _bridges(root: Node, sheets: Sequence[Datasheet]) -> Iterator[Finding]:
    for kind, trait in (("DSI", Trait.DSI_HOST), ("parallel", Trait.PARALLEL)):
        nodes = [node for node in root.walk() if vendors.having(node, trait)]
        for link in dict.fromkeys(sheet.link for sheet in sheets) if nodes else ():
            models = _models([sheet for sheet in sheets if sheet.link == link])
            bridge = BRIDGES.get((kind, link))
            yield note("bridge-suggested" if bridge else "bridge-unavailable", f"On its {kind} output ({', '.join(map(names.shortest, nodes))}), " + (
                f"{bridge} would do for {models}." if bridge else
                f"no bridge that we know can carry {models}."), nodes[0], bridge=bridge, panels=models)


def listing(root: Node, sheets: Sequence[Datasheet]) -> list[Finding]:
    found = outputs(root)
    lines = [_output(output, sheets) for output in found] or [
        note("no-outputs", "It has no LVDS or eDP output that we know.")]
    unlinked = [output.name for output in found if any(
        not _is_ruled_out(output, sheet) and (not output.ports or output.why_not(sheet))
        for sheet in sheets)]
    lines += [note("output-needs-vendor-overlay", VENDORS_WAY.format(" or ".join(unlinked)) + ".")] * bool(unlinked)
    lines += [note("output-not-described", f"This SoC has {link}, but its tree does not describe that. Linux 7.3's does.")
              for link in {link for name, link in UNDESCRIBED.items() if root.is_a(name)}
              if all(LINKS[output.link] != link for output in found)]
    if all(_is_ruled_out(output, sheet) for output in found for sheet in sheets):
        lines += _bridges(root, sheets)
    return lines + overvoltage_rails(root)
