# SPDX-License-Identifier: GPL-2.0-only
"""The changes to a tree that make the best of its wiring."""

import re
from typing import Optional

from ...common.datasheets import Mode
from .. import vendors
from ..checks import known
from ..checks.power_limits import transmitter_ms
from ..checks.refusals import disabled_nodes, forbidden_properties
from ..checks.unknowns import IMPLIED, Unknown, unknowns
from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node
from ..tree.graph import remote, remote_of
from ..wiring.board import Board
from ..wiring.link import AFTER_TRANSMITTER, PIXEL_MARKS
from ..wiring.rails import Rail, gpio_of, is_fixed
from . import links
from .backlight_fixes import fix_light
from .panel_timing import give_timing

ENDPOINT_PROPERTIES = ("remote-endpoint", "reg", "name", "phandle", "linux,phandle")
PANELS_RAIL = re.compile("lcd|lvds|panel|pnl|disp|edp|auo", re.IGNORECASE)
HPD = ("no-hpd", "hpd-gpios", "hpd-gpio")
JEIDA_24 = "jeida-24"
IS_IMPLIED = "The compatible implies what these said."


def name_panel(edits: Edits, node: Node, compatible: str, is_behind_tcon: bool) -> None:
    if is_behind_tcon:
        edits.put(node, "compatible", (compatible, "panel-lvds"),
                  "Without panel-lvds, the TCON sends parallel RGB. The stock driver of that name "
                  "cannot take a node that has no data-mapping.")
    else:
        edits.put(node, "compatible", compatible, "With a fallback beside it, a stock driver "
                  "could take the node." if len(node.compatibles) > 1 else "")


def _mapping(board: Board) -> Optional[str]:
    """Of a transmitter that we do not know, JEIDA-24 may be the only mapping that suits."""
    transmitter = board.link.transmitter
    if board.is_edp or transmitter.asks_panel:
        return None
    stays = board.node.strings("data-mapping") == [JEIDA_24] and not (
        board.is_trial and transmitter.evidence)
    return transmitter.data_mapping or (JEIDA_24 if stays else None)


def _hpd(board: Board, edits: Edits) -> None:
    transmitter, found = board.link.transmitter, [name for name in HPD if name in board.node]
    if found and transmitter.needs_own_hpd:
        edits.delete(board.node, *HPD, why="The transmitter must see HPD itself.")
        edits.notes.append(f"It deletes {found[0]}, since the {transmitter.name} sends no video "
                           "unless it sees HPD itself. Wire HPD to its own pin.")


def _node(board: Board, edits: Edits) -> None:
    node = board.node
    name_panel(edits, node, board.sheet.compatible,
               board.link.kind == "lvds" and board.link.transmitter.asks_panel)
    edits.enable(disabled_nodes(board))
    for name, reason in forbidden_properties(board).items():
        edits.delete(node, name, why=f"The driver refuses this: {reason}.")
    mapping = _mapping(board)
    edits.delete(node, *(name for name in filter(IMPLIED.fullmatch, node.properties)
                         if name != "data-mapping" or not mapping), why=IS_IMPLIED)
    if mapping:
        edits.put(node, "data-mapping", mapping, "The transmitter has no mapping for 18 bits. This "
                  "one carries the same bits on the first three pairs.")
    for name in filter(IMPLIED.fullmatch, node.children):
        edits.remove(node.children[name], "The driver has the panel's own modes.")
    for name in node.properties:
        pin = node.pin(name) if name.endswith("-gpio") and re.fullmatch(known.PANEL, name) else None
        if pin:
            edits.delete(node, name, why=f"The schema knows this as {name}s.")
            if f"{name}s" not in node and (name != "hpd-gpio" or board.is_edp and
                                           not board.link.transmitter.needs_own_hpd):
                edits.put(node, f"{name}s", pin_cells(pin))
    for trap in board.link.traps:
        edits.disable(trap.node, trap.comment)


def _has_the_schemas_shape(board: Board, count: int) -> bool:
    """One port, or ports with a numbered port for each link; and one endpoint in each"""
    tops = [child for name, child in board.node.children.items() if name.startswith("port")]
    if [top.name for top in tops] == ["port"]:
        return count == 1 and list(tops[0].children) == ["endpoint"]
    return [top.name for top in tops] == ["ports"] and count == board.channels_needed and [
        (name, port.cells("reg"), list(port.children))
        for name, port in sorted(tops[0].children.items())
    ] == [(f"port@{number}", [number], ["endpoint"]) for number in range(count)]


def _sources(board: Board) -> list[Node]:
    """One channel is the transmitter's first. Of two, the old panel's odd one stays the odd one."""
    ends = {port: end for _, port in sorted(board.link.ports.items()) if (end := remote_of(port))}
    if board.channels_needed == 1:
        return sorted(ends.values(), key=str)[:1]
    return [ends[port] for port in sorted(ends, key=lambda port: (
        board.is_trial and PIXEL_MARKS[1] in port))][:2]


def _graph(board: Board, edits: Edits) -> None:
    ports = dict(sorted(board.link.ports.items()))
    linked, sources = [end for port in ports.values() if (end := remote_of(port))], _sources(board)
    for spare in (end for end in linked if end not in sources):
        for vendor in vendors.ALL:
            vendor.drop_channel(edits, sources[0], spare)
    if _has_the_schemas_shape(board, len(sources)) and sources == linked or not sources:
        for number, port in ports.items():
            if len(sources) == 2:
                links.mark(edits, port, number)
            else:
                edits.delete(port, *PIXEL_MARKS, why="The panel has one link.")
            for end in port.children.values():
                edits.delete(end, *(name for name in end.properties
                                    if name not in ENDPOINT_PROPERTIES), why=IS_IMPLIED)
        return

    old = [child for name, child in board.node.children.items() if name.startswith("port")]
    for top in old:
        edits.remove(top, "The ports are made again, as the schema asks for them.")
    ends = {end for top in old for end in top.walk()}
    for end in board.node.root.walk():
        if end not in ends and remote(end) in ends:
            edits.delete(end, "remote-endpoint", why="The panel does not take this link.")
    links.give_ports(edits, board.node, sources)


def _link(board: Board, edits: Edits) -> None:
    link = board.link
    if mapping := link.wrong_mapping:
        edits.put(mapping.node, mapping.width_property, [18], "The panel has three pairs.")
    if board.channels_needed == 1 and link.splitter:
        node, splitter = link.splitter
        if splitter.for_one:
            edits.put(node, splitter.name, splitter.for_one, "The panel takes one channel.")
        else:
            edits.delete(node, splitter.name, why="The panel takes one channel.")
    if link.transmitter.start_after_ms and not board.is_edp:
        edits.put(board.node, AFTER_TRANSMITTER, [],
                  f"Video then follows VDD after {transmitter_ms(board, True):g} ms, not "
                  f"{transmitter_ms(board, False):g}.")


def _is_the_panels_alone(rail: Rail) -> bool:
    """A tree need not list every consumer, so the rail's name must say so too."""
    return bool(rail.switch and gpio_of(rail.switch) and not rail.neighbours and PANELS_RAIL.search(
        " ".join([rail.switch.name, *rail.switch.strings("regulator-name")])))


def _rails(board: Board, edits: Edits) -> None:
    vdd, slope_us = board.vdd, board.sheet.rise_ms * 1000
    if board.link.transmitter.needs_vdd:
        return
    freed = _is_the_panels_alone(vdd)
    for regulator in vdd.chain if freed else ():
        edits.delete(regulator, "regulator-always-on",
                     why="The driver must switch VDD. Check on the schematic that this rail "
                     "feeds nothing else.")
    if vdd.always_on and not freed or not vdd.switch:
        return
    if (board.is_trial or board.node in edits.added) and not board.is_edp and not vdd.neighbours:
        for regulator in vdd.chain:
            edits.delete(regulator, "regulator-boot-on", why="VDD must not rise long before video. "
                         "Leave this line out if the bootloader shows a picture on the new panel.")
    if is_fixed(vdd.switch) and vdd.off_on_us < board.off_on_us_needed:
        edits.put(vdd.switch, "off-on-delay-us", [board.off_on_us_needed],
                  "The off-time and the fall; the regulator then keeps them for every consumer.")
    if vdd.rise_us > slope_us and not board.is_edp:
        for name in ("regulator-enable-ramp-delay", "startup-delay-us"):
            if vdd.switch.number(name) > slope_us:
                edits.put(vdd.switch, name, [slope_us], "A longer wait delays the video. The "
                          "datasheet allows no slower rise; measure that this rail keeps it.")


def _own_up(board: Board, edits: Edits, strange: list[Unknown]) -> None:
    """What is not understood in the panel's own node stays, or the result would seem safe."""
    for unknown in strange:
        node, name = unknown.node, unknown.name
        if edits.properties.get(node, {}).get(name, ((), ""))[0] is None or any(
                gone in node.lineage() for gone in edits.removed):
            edits.notes.append(f"It deletes {name} from {node}. That is not understood, and "
                               f"{unknown.what}; check that the panel does without it.")
        elif node is board.node:
            edits.notes.append(f"It leaves {name} in {node}. That is not understood, and "
                               f"{unknown.what}. The driver ignores it and the schema objects, so "
                               "delete it once you know that the panel does without it.")
        else:
            continue
        edits.doubts.append(name)


def fix(board: Board, edits: Edits, timing: Optional[Mode] = None) -> None:
    strange = unknowns(board)
    for step in (_node, _hpd, _link, _rails, fix_light):
        step(board, edits)
    # These two add nodes, which are empty until the edits are applied.
    give_timing(board, edits, timing)
    _graph(board, edits)
    _own_up(board, edits, strange)
