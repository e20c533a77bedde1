# SPDX-License-Identifier: GPL-2.0-only
"""Lists a board's LVDS and eDP outputs, for a tree that has no panel."""

from typing import Iterator, Sequence

from ...common.datasheets import Datasheet
from ...common.findings import Finding
from .. import vendors
from ..checks.findings import note
from ..checks.hazards import overvoltage_rails
from ..tree import names
from ..tree.fdt import Node
from ..vendors.chips import Trait
from ..wiring.outputs import LINKS, VENDORS_WAY, Output, outputs

BRIDGES = {key: bridge for vendor in vendors.ALL for key, bridge in vendor.bridges.items()}
UNDESCRIBED = {soc: link for vendor in vendors.ALL for soc, link in vendor.undescribed.items()}


def _models(sheets: Sequence[Datasheet]) -> str:
    return ", ".join(sheet.model for sheet in sheets)


def _is_ruled_out(output: Output, sheet: Datasheet) -> bool:
    return output.is_sure(sheet) and bool(output.why_not(sheet))


def _description(output: Output) -> str:
    transmitter = output.transmitter
    facts = [transmitter.name]
    if not transmitter.is_understood:
        facts.append("an unknown transmitter")
    if output.is_second:
        facts.append("second channel")
    if output.channels == 2:
        facts.append("two channels with its companion" if transmitter.is_paired else "two channels")
    if not output.holder.enabled:
        facts.append("disabled")
    facts += [f"feeds {sink}" for sink in output.sinks]
    return f"{output.name} ({LINKS[output.link]}: {', '.join(facts)})"


def _suitability(output: Output, sheets: Sequence[Datasheet]) -> Finding:
    def report(identifier: str, statement: str, panels: Sequence[Datasheet]) -> Finding:
        return note(identifier, f"{_description(output)} {statement}.", output.holder,
                    name=output.name, panels=_models(panels))

    suitable = [sheet for sheet in sheets if output.is_sure(sheet) and not output.why_not(sheet)]
    possible = [sheet for sheet in sheets if not output.is_sure(sheet)]
    if not suitable and not possible:
        closest = min(sheets, key=lambda sheet: bool(output.why_not_wired(sheet)))
        return report("output-unsuitable",
                      f"cannot drive {closest.model}, because {output.why_not(closest)}", [])

    candidates = suitable + possible
    if violation := output.transmitter.unavoidable_violation(candidates[0]):
        return report("output-violates-sequence",
                      f"can never meet the power sequence of {_models(candidates)}, whatever the "
                      f"wiring: it {violation}", candidates)
    if not suitable:
        return report("output-possible", f"may be able to drive {_models(possible)}", possible)
    statement = f"can drive {_models(suitable)}"
    if possible:
        statement += f", and may be able to drive {_models(possible)}"
    return report("output-suitable", statement, suitable)


def _needs_vendor_overlay(output: Output, sheets: Sequence[Datasheet]) -> bool:
    """Whether the output may suit a panel, although --on cannot connect one to it."""
    return any(not _is_ruled_out(output, sheet) and (not output.ports or output.why_not(sheet))
               for sheet in sheets)


def _undescribed(root: Node, found: Sequence[Output]) -> Iterator[Finding]:
    for link in sorted({link for soc, link in UNDESCRIBED.items() if root.is_a(soc)}):
        if all(LINKS[output.link] != link for output in found):
            yield note("output-not-described", f"This SoC has an {link} output, but this tree does "
                       "not describe it. The tree in Linux 7.3 does.", root)


def _bridges(root: Node, sheets: Sequence[Datasheet]) -> Iterator[Finding]:
    """Suggest a bridge chip for the SoC's DSI or parallel output."""
    for kind, trait in (("DSI", Trait.DSI_HOST), ("parallel", Trait.PARALLEL)):
        nodes = [node for node in root.walk() if vendors.having(node, trait)]
        if not nodes:
            continue
        where = f"On the {kind} output ({', '.join(map(names.shortest, nodes))})"
        for link in dict.fromkeys(sheet.link for sheet in sheets):
            models = _models([sheet for sheet in sheets if sheet.link == link])
            if bridge := BRIDGES.get((kind, link)):
                yield note("bridge-suggested", f"{where}, {bridge} can drive {models}.", nodes[0],
                           bridge=bridge, panels=models)
            else:
                yield note("bridge-unavailable", f"{where}, no known bridge can drive {models}.",
                           nodes[0], panels=models)


def listing(root: Node, sheets: Sequence[Datasheet]) -> list[Finding]:
    found = outputs(root)
    findings = [_suitability(output, sheets) for output in found]
    has_usable_output = any(finding.id in ("output-suitable", "output-possible")
                            for finding in findings)
    if not found:
        findings.append(note("no-outputs", "The tree has no known LVDS or eDP output.", root))
    if unlinked := [output for output in found if _needs_vendor_overlay(output, sheets)]:
        message = VENDORS_WAY.format(" or ".join(output.name for output in unlinked))
        findings.append(note("output-needs-vendor-overlay", f"{message}.", unlinked[0].holder))
    findings += _undescribed(root, found)
    if not has_usable_output:
        findings += _bridges(root, sheets)
    return findings + overvoltage_rails(root)
