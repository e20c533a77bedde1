# SPDX-License-Identifier: GPL-2.0-only
"""What is not understood on the panel, its rails, its backlight and the path of its video."""

import re
from dataclasses import dataclass
from typing import Iterator

from ...common.findings import Finding
from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import is_off
from ..tree.specifiers import providers
from ..wiring import video_path
from ..wiring.board import Board
from ..wiring.link import identify
from ..wiring.rails import Rail, is_fixed
from . import known
from .findings import BACKLIGHT, INPUTS, POWER, VIDEO, VLED_ORDER, unverified

IMPLIED = re.compile(known.IMPLIED)
EVERYTHING = POWER | VIDEO | BACKLIGHT | {"VDD", "VLED"}

# What a few names are known to do under other drivers
MEANINGS = (
    *((name, what, POWER) for vendor in vendors.ALL for name, what in vendor.power_properties.items()),
    (r".*gpios?", "may move a pin that this driver leaves alone", None),
    (r".*-supply", "may be a rail that this driver does not switch", None),
    (r"display-timings", "suggests a driver that takes its mode from there, and never calls a "
     "panel's", None),
    (r"regulator-on-in-suspend", "may keep the rail up during sleep", POWER | VLED_ORDER),
)


@dataclass(frozen=True)
class Unknown:
    node: Node
    name: str
    kind: str  # "property", "child" or "compatible"
    what: str  # it may do, as a clause
    touches: frozenset[str]  # the rules that it could change

    @property
    def finding(self) -> Finding:
        return unverified(f"unknown-{self.kind}", f"the {self.kind} {self.name} {self.what}",
                          subject=self.node, name=self.name)


@dataclass(frozen=True)
class _Part:
    """One part of the wiring, and what a stranger in it could do"""
    what: str
    touches: frozenset[str]

    def stranger(self, node: Node, name: str, kind: str) -> Unknown:
        return Unknown(node, name, kind, self.what, self.touches)

    def search(self, node: Node, properties: str, children: str = "") -> Iterator[Unknown]:
        for name in node.properties:
            if not re.fullmatch(f"{known.ANY_NODE}|{properties}", name):
                yield self.stranger(node, name, "property")
        for name, child in node.children.items():
            if not re.fullmatch(children, name.partition("@")[0]) and not is_off(child):
                yield self.stranger(node, name, "child")

    def compatibles(self, node: Node, pattern: str) -> Iterator[Unknown]:
        return (self.stranger(node, name, "compatible") for name in node.compatibles
                if not re.fullmatch(pattern, name))


def _explained(unknown: Unknown) -> Unknown:
    for pattern, what, touches in MEANINGS:
        if unknown.kind != "compatible" and re.fullmatch(pattern, unknown.name):
            return Unknown(unknown.node, unknown.name, unknown.kind, what,
                           unknown.touches & (touches or EVERYTHING))
    return unknown


def _panel(board: Board) -> Iterator[Unknown]:
    node, link = board.node, _Part("may change the link", frozenset({"link"}))
    yield from map(_explained, _Part("may move a pin or a rail", EVERYTHING).search(
        node, f"{known.PANEL}|{known.IMPLIED}", r"ports?|panel-timing|display-timings"))
    for name, child in node.children.items():
        if name == "panel-timing":
            yield from link.search(child, known.TIMING)
        elif re.fullmatch(r"ports?(@.*)?", name):
            for part in child.walk():
                yield from link.search(part, known.GRAPH, known.GRAPH_NODES)


def _rail(rail: Rail, name: str, order: frozenset[str]) -> Iterator[Unknown]:
    for node in rail.chain + rail.feeds:
        part = _Part(f"may change {name}", frozenset({name}) | (order if node in rail.chain else
                                                                frozenset()))
        strangers = list(part.compatibles(node, "regulator-fixed"))
        yield from strangers or part.search(
            node, known.REGULATOR + f"|{known.FIXED_REGULATOR}" * is_fixed(node),
            known.SLEEP_STATES)
        # A fixed regulator has no states of its own, and one that is always on loses nothing.
        for state in node.children.values() if not is_fixed(node) and not rail.always_on else ():
            yield from map(_explained, part.search(state, "regulator-off-in-suspend"))


def _backlight(board: Board) -> Iterator[Unknown]:
    light, part = board.light, _Part("may change how the light is driven", BACKLIGHT | {"VLED"})
    if not light.device or light.boost:
        return
    strangers = list(part.compatibles(light.device, "|".join(known.BACKLIGHTS)))
    if not light.device.compatibles:
        strangers = [part.stranger(light.device.parent or light.device, light.device.name, "child")]
    yield from strangers or part.search(light.device, known.BACKLIGHTS[light.device.compatibles[0]])
    for led in light.leds:
        yield from list(part.compatibles(led.device, known.LED_CONTROLLERS)) or part.search(
            led, known.LED)


def _device(end: Node, properties: str, path: set[Node], part: _Part,
            children: str = "") -> Iterator[Unknown]:
    """From an endpoint up to its device. A DSI host may have the next bridge as its child."""
    for node in end.lineage()[:end.lineage().index(end.device) + 1]:
        if node.parent:
            yield from (_explained(found) for found in part.search(
                node, f"{known.PLUMBING}|{known.GRAPH}|{properties}",
                f"{known.PATH_NODES}|{children}")
                if found.kind != "child" or node.children[found.name] not in path)


def _video(board: Board) -> Iterator[Unknown]:
    link, part = board.link, _Part("may change the video or its timing", VIDEO)
    ends = list(dict.fromkeys(end for output in link.outputs
                              for end in video_path.endpoints(output)))
    path = {node for end in ends for node in end.lineage()}
    for end in ends:
        device = end.device
        if device in link.devices:
            row = identify(device)
            if not row.is_understood:
                yield from part.compatibles(device, "")
                continue
            yield from part.compatibles(device, row.compatibles)
            yield from _device(end, "|".join([known.TRANSMITTER, row.properties,
                                              known.EDP_TRANSMITTER * (row.link == "edp")]),
                               path | {board.node}, part, row.children)
        else:
            yield from list(part.compatibles(device, "|".join(vendors.UPSTREAM))) or _device(
                end, "|".join(own for pattern, own in vendors.UPSTREAM.items()
                              if device.matches(pattern)), path, part)
    for node in path:
        for phy in providers(node, "phys", "phy"):
            yield from _Part("may change the link", frozenset({"link"})).search(
                phy, f"{known.PLUMBING}|{known.PHY}", r"port|.*phy.*")


def unknowns(board: Board) -> list[Unknown]:
    vled = VLED_ORDER | INPUTS if board.sheet.pwm_hz else BACKLIGHT - INPUTS
    found = [*_panel(board), *_rail(board.vdd, "VDD", POWER), *_rail(board.vled, "VLED", vled),
             *_backlight(board), *_video(board)]
    return sorted(dict.fromkeys(found), key=lambda unknown: (unknown.node is not board.node,
                                                             unknown.node.path))
