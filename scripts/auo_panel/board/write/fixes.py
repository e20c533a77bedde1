# SPDX-License-Identifier: GPL-2.0-only
"""Edits a tree so that the panel meets as many limits as the board's wiring allows."""

import re
from typing import Optional

from ...common.datasheets import Mode
from .. import vendors
from ..checks import known
from ..checks.power_limits import transmitter_ms
from ..checks.probe_errors import disabled_nodes, forbidden_properties
from ..checks.unknowns import IMPLIED, Unknown, unknowns
from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node
from ..tree.graph import remote, remote_of
from ..tree.specifiers import groups_of
from ..wiring.board import Board
from ..wiring.link import AFTER_TRANSMITTER, PIXEL_PROPERTIES
from ..wiring.rails import Rail, gpio_of, is_fixed
from . import links
from .backlight_fixes import fix_backlight
from .panel_timing import write_timing

ENDPOINT_PROPERTIES = ("remote-endpoint", "reg", "name", "phandle", "linux,phandle")
PANEL_RAIL_NAME = re.compile("lcd|lvds|panel|pnl|disp|edp|auo", re.IGNORECASE)
HPD = ("no-hpd", "hpd-gpios", "hpd-gpio")
ONE_CHANNEL = "The panel has one LVDS channel."
JEIDA_24 = "jeida-24"
IS_IMPLIED = "The driver knows these values from the compatible."


def set_compatible(edits: Edits, node: Node, compatible: str, is_behind_tcon: bool) -> None:
    if is_behind_tcon:
        edits.put(node, "compatible", (compatible, "panel-lvds"),
                  "Without panel-lvds, the TCON outputs parallel RGB. The in-tree panel-lvds "
                  "driver cannot bind to this node, because it has no data-mapping.")
    elif len(node.compatibles) > 1:
        edits.put(node, "compatible", compatible,
                  "No fallback compatible, because an in-tree driver could bind to it.")
    else:
        edits.put(node, "compatible", compatible)


def _data_mapping(board: Board) -> Optional[str]:
    """An existing jeida-24 is kept if the transmitter is unknown, since it may be required."""
    transmitter = board.link.transmitter
    if board.is_edp or transmitter.needs_panel_lvds:
        return None
    stays = board.node.strings("data-mapping") == [JEIDA_24] and not (
        board.is_replacement and transmitter.evidence)
    return transmitter.data_mapping or (JEIDA_24 if stays else None)


def _fix_hpd(board: Board, edits: Edits) -> None:
    transmitter, found = board.link.transmitter, [name for name in HPD if name in board.node]
    if found and transmitter.needs_own_hpd:
        edits.delete(board.node, *HPD, why="HPD must be wired to the transmitter.")
        edits.note("wire-hpd", f"The change deletes {found[0]}, because the {transmitter.name} "
                   "sends no video until it detects HPD. Wire HPD to the transmitter's HPD pin.")


def _rename_old_gpio_properties(board: Board, edits: Edits) -> None:
    node = board.node
    uses_hpd_gpio = board.is_edp and not board.link.transmitter.needs_own_hpd
    for name in node.properties:
        if not name.endswith("-gpio") or not re.fullmatch(known.PANEL, name):
            continue
        pin = node.pin(name)
        if pin:
            edits.delete(node, name, why=f"The binding calls this {name}s.")
            if f"{name}s" not in node and (name != "hpd-gpio" or uses_hpd_gpio):
                edits.put(node, f"{name}s", pin_cells(pin))


def _fix_panel_node(board: Board, edits: Edits) -> None:
    node = board.node
    set_compatible(edits, node, board.sheet.compatible,
                   board.link.kind == "lvds" and board.link.transmitter.needs_panel_lvds)
    edits.enable(disabled_nodes(board))
    for name, reason in forbidden_properties(board).items():
        edits.delete(node, name, why=f"The driver rejects this: {reason}.")
    mapping = _data_mapping(board)
    edits.delete(node, *(name for name in filter(IMPLIED.fullmatch, node.properties)
                         if name != "data-mapping" or not mapping), why=IS_IMPLIED)
    if mapping:
        edits.put(node, "data-mapping", mapping, "The transmitter has no 18-bit mapping. This one "
                  "sends the same bits on the first three LVDS pairs.")
    for name in filter(IMPLIED.fullmatch, node.children):
        edits.remove(node.children[name], "The driver knows the panel's modes.")
    _rename_old_gpio_properties(board, edits)
    for trap in board.link.unsafe_nodes:
        edits.disable(trap.node, trap.comment)


def _ports_match_binding(board: Board, count: int) -> bool:
    """The binding allows "port", or "ports" with a port@N per link. Each has one endpoint."""
    tops = [child for name, child in board.node.children.items() if name.startswith("port")]
    if [top.name for top in tops] == ["port"]:
        return count == 1 and list(tops[0].children) == ["endpoint"]
    if [top.name for top in tops] != ["ports"] or count != board.channels_needed:
        return False
    actual = [(name, port.cells("reg"), list(port.children))
              for name, port in sorted(tops[0].children.items())]
    return actual == [(f"port@{number}", [number], ["endpoint"]) for number in range(count)]


def _sources(board: Board) -> list[Node]:
    """Return the transmitter's endpoints for the panel, the one with the odd pixels first.

    A single-channel panel uses the transmitter's first channel.
    """
    ends = {port: end for _, port in sorted(board.link.ports.items()) if (end := remote_of(port))}
    if board.channels_needed == 1:
        return sorted(ends.values(), key=str)[:1]
    return [ends[port] for port in sorted(ends, key=lambda port: (
        board.is_replacement and PIXEL_PROPERTIES[1] in port))][:2]


def _clean_up_ports(edits: Edits, ports: dict[int, Node], is_dual: bool) -> None:
    for number, port in ports.items():
        if is_dual:
            links.mark_pixels(edits, port, number)
        else:
            edits.delete(port, *PIXEL_PROPERTIES, why=ONE_CHANNEL)
        for end in port.children.values():
            edits.delete(end, *(name for name in end.properties
                                if name not in ENDPOINT_PROPERTIES), why=IS_IMPLIED)


def _replace_ports(board: Board, edits: Edits, sources: list[Node]) -> None:
    old = [child for name, child in board.node.children.items() if name.startswith("port")]
    for top in old:
        edits.remove(top, "The ports are recreated in the form that the binding requires.")
    ends = {end for top in old for end in top.walk()}
    for end in board.node.root.walk():
        if end not in ends and remote(end) in ends:
            edits.delete(end, "remote-endpoint", why="The panel does not use this link.")
    links.add_panel_ports(edits, board.node, sources)


def _fix_graph(board: Board, edits: Edits) -> None:
    ports = dict(sorted(board.link.ports.items()))
    linked, sources = [end for port in ports.values() if (end := remote_of(port))], _sources(board)
    for spare in (end for end in linked if end not in sources):
        for vendor in vendors.ALL:
            vendor.drop_channel(edits, sources[0], spare)
    if not sources or _ports_match_binding(board, len(sources)) and sources == linked:
        _clean_up_ports(edits, ports, len(sources) == 2)
    else:
        _replace_ports(board, edits, sources)


def _fix_link(board: Board, edits: Edits) -> None:
    link = board.link
    if mapping := link.wrong_mapping:
        edits.put(mapping.node, mapping.width_property, [18], "The panel has three data pairs.")
    if board.channels_needed == 1 and link.dual_channel_property:
        node, splitter = link.dual_channel_property
        if splitter.for_one:
            edits.put(node, splitter.name, splitter.for_one, ONE_CHANNEL)
        else:
            edits.delete(node, splitter.name, why=ONE_CHANNEL)
    if link.transmitter.start_after_ms and not board.is_edp:
        edits.put(board.node, AFTER_TRANSMITTER, [],
                  f"Video then starts {transmitter_ms(board, True):g} ms after VDD, instead of "
                  f"{transmitter_ms(board, False):g} ms.")


def _is_dedicated_to_panel(rail: Rail) -> bool:
    """A tree may omit consumers, so the regulator must also be named after a display."""
    if not rail.switch or not gpio_of(rail.switch) or rail.other_consumers:
        return False
    names = [rail.switch.name, *rail.switch.strings("regulator-name")]
    return any(map(PANEL_RAIL_NAME.search, names))


def _fix_vdd(board: Board, edits: Edits) -> None:
    vdd, max_rise_us = board.vdd, board.sheet.rise_ms * 1000
    if board.link.transmitter.needs_vdd:
        return
    if not vdd.switch:
        return
    if _is_dedicated_to_panel(vdd):
        for regulator in vdd.chain:
            edits.delete(regulator, "regulator-always-on",
                         why="The driver must switch VDD. Check on the schematic that this rail "
                         "supplies nothing else.")
    elif vdd.always_on:
        return
    is_new_panel = board.is_replacement or board.node in edits.added
    if is_new_panel and not board.is_edp and not vdd.other_consumers:
        for regulator in vdd.chain:
            edits.delete(regulator, "regulator-boot-on", why="VDD must not rise long before video. "
                         "Remove this line if the bootloader shows a splash on the new panel.")
    if is_fixed(vdd.switch) and vdd.off_on_us < board.off_on_us_needed:
        edits.put(vdd.switch, "off-on-delay-us", [board.off_on_us_needed],
                  "The panel's minimum off time, plus the fall time of VDD.")
    if vdd.rise_us > max_rise_us and not board.is_edp:
        for name in ("regulator-enable-ramp-delay", "startup-delay-us"):
            if vdd.switch.number(name) > max_rise_us:
                edits.put(vdd.switch, name, [max_rise_us], "The datasheet's maximum rise time. A "
                          "longer delay would start the video late. Measure this rail's rise time.")


def _fix_pinctrl_names(board: Board, edits: Edits) -> None:
    pwm = board.backlight.pwm
    nodes = [board.node, board.backlight.device, board.link.device,
             pwm.pin.provider if pwm else None, *board.vdd.chain, *board.vled.chain]
    for node in filter(None, nodes):
        if groups_of(node) and "pinctrl-names" not in node:
            edits.put(node, "pinctrl-names", "default",
                      "Without this, the kernel does not apply pinctrl-0.")


def _is_deleted(edits: Edits, node: Node, name: str) -> bool:
    change = edits.properties.get(node, {}).get(name)
    if change and change[0] is None:
        return True
    return any(ancestor in edits.removed for ancestor in node.lineage())


def _note_unknowns(board: Board, edits: Edits, found: list[Unknown]) -> None:
    """Unknown properties of the panel node stay, or else the new tree would look safe."""
    for unknown in found:
        node, name = unknown.node, unknown.name
        if _is_deleted(edits, node, name):
            edits.note("unknown-deleted",
                       f"The change deletes {name} from {node}. It is unknown to check-board, and "
                       f"{unknown.effect}. Check that the panel does not need it.", name)
        elif node is board.node:
            edits.note("unknown-kept",
                       f"The change leaves {name} in the panel node. It is unknown to check-board, "
                       f"and {unknown.effect}. The driver ignores it and the binding does not "
                       "allow it, so delete it once you know that it is not needed.", name)
        else:
            continue
        edits.unknown_names.append(name)


def fix(board: Board, edits: Edits, timing: Optional[Mode] = None) -> None:
    found = unknowns(board)
    _fix_panel_node(board, edits)
    _fix_hpd(board, edits)
    _fix_link(board, edits)
    _fix_vdd(board, edits)
    _fix_pinctrl_names(board, edits)
    fix_backlight(board, edits)
    # These come last, because the nodes that they add are empty until the edits are applied.
    write_timing(board, edits, timing)
    _fix_graph(board, edits)
    _note_unknowns(board, edits, found)
