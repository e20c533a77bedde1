# SPDX-License-Identifier: GPL-2.0-only
"""Finds unknown names in the nodes of the panel, its supplies, its backlight and its video path."""

import re
from dataclasses import dataclass, replace
from typing import Iterable, Iterator

from ...common.findings import Finding
from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import is_disabled
from ..tree.specifiers import providers
from ..wiring import video_path
from ..wiring.board import Board
from ..wiring.link import identify
from ..wiring.rails import Rail, is_fixed
from . import known
from .findings import BACKLIGHT, INPUTS, POWER, VIDEO, VLED_ORDER, unverified

IMPLIED = re.compile(known.IMPLIED)
ALL_RULES = POWER | VIDEO | BACKLIGHT | {"VDD", "VLED"}

# What some names do under other drivers: a pattern, the effect, and the rules that it can affect
KNOWN_EFFECTS = (
    *((name, effect, POWER) for vendor in vendors.ALL
      for name, effect in vendor.power_properties.items()),
    (r".*gpios?", "may control a pin that this driver does not drive", ALL_RULES),
    (r".*-supply", "may be a supply that this driver does not switch", ALL_RULES),
    (r"display-timings", "suggests a driver that reads its mode from there, and never calls a "
     "panel driver", ALL_RULES),
    (r"regulator-on-in-suspend", "may keep the rail on during system sleep", POWER | VLED_ORDER),
)


@dataclass(frozen=True)
class Unknown:
    node: Node
    name: str
    kind: str  # "property", "child" or "compatible"
    effect: str  # what it may do, as a clause
    affected_rules: frozenset[str]

    @property
    def finding(self) -> Finding:
        return unverified(f"unknown-{self.kind}", f"the {self.kind} {self.name} {self.effect}",
                          subject=self.node, name=self.name)


@dataclass(frozen=True)
class _Part:
    """One part of the wiring, with the effect that an unknown name in it may have."""

    effect: str
    affected_rules: frozenset[str]

    def unknown(self, node: Node, name: str, kind: str) -> Unknown:
        return Unknown(node, name, kind, self.effect, self.affected_rules)

    def search(self, node: Node, properties: str, children: str = "") -> list[Unknown]:
        """Return the properties and the enabled children that do not match these patterns."""
        found = [self.unknown(node, name, "property") for name in node.properties
                 if not re.fullmatch(f"{known.ANY_NODE}|{properties}", name)]
        return found + [self.unknown(node, name, "child") for name, child in node.children.items()
                        if not re.fullmatch(children, name.partition("@")[0]) and
                        not is_disabled(child)]

    def compatibles(self, node: Node, pattern: str) -> list[Unknown]:
        return [self.unknown(node, name, "compatible") for name in node.compatibles
                if not re.fullmatch(pattern, name)]


LINK = _Part("may change the link", frozenset({"link"}))
VIDEO_PATH = _Part("may change the video or its timing", VIDEO)


def _with_known_effect(unknown: Unknown) -> Unknown:
    for pattern, effect, rules in KNOWN_EFFECTS:
        if unknown.kind != "compatible" and re.fullmatch(pattern, unknown.name):
            return replace(unknown, effect=effect, affected_rules=unknown.affected_rules & rules)
    return unknown


def _panel(node: Node) -> Iterator[Unknown]:
    part = _Part("may control a pin or a supply", ALL_RULES)
    yield from map(_with_known_effect, part.search(node, f"{known.PANEL}|{known.IMPLIED}",
                                                   r"ports?|panel-timing|display-timings"))
    for name, child in node.children.items():
        if name == "panel-timing":
            yield from LINK.search(child, known.TIMING)
        elif re.fullmatch(r"ports?(@.*)?", name):
            for graph_node in child.walk():
                yield from LINK.search(graph_node, known.GRAPH, known.GRAPH_NODES)


def _rail(rail: Rail, name: str, timing_rules: frozenset[str]) -> Iterator[Unknown]:
    for node in rail.chain + rail.feeds:
        # A regulator upstream of the switch can affect the voltage, but not the timing.
        rules = timing_rules | {name} if node in rail.chain else frozenset({name})
        part = _Part(f"may change {name}", rules)
        properties = known.REGULATOR
        if is_fixed(node):
            properties += f"|{known.FIXED_REGULATOR}"
        yield from (part.compatibles(node, "regulator-fixed") or
                    part.search(node, properties, known.SLEEP_STATES))
        # A fixed regulator ignores sleep states, and they do not matter if the rail is always on.
        if not is_fixed(node) and not rail.always_on:
            for state in node.children.values():
                yield from map(_with_known_effect, part.search(state, "regulator-off-in-suspend"))


def _backlight(board: Board) -> Iterator[Unknown]:
    device = board.backlight.device
    if not device or board.backlight.boost:
        return
    part = _Part("may change how the backlight is driven", BACKLIGHT | {"VLED"})
    if device.compatibles:
        yield from (part.compatibles(device, "|".join(known.BACKLIGHTS)) or
                    part.search(device, known.BACKLIGHTS[device.compatibles[0]]))
    else:
        yield part.unknown(device.parent or device, device.name, "child")
    for led in board.backlight.leds:
        yield from (part.compatibles(led.device, known.LED_CONTROLLERS) or
                    part.search(led, known.LED))


def _up_to_device(endpoint: Node, properties: str, children: str,
                  path: set[Node]) -> Iterator[Unknown]:
    """Search an endpoint and its ancestors, up to and including its device."""
    lineage = endpoint.lineage()
    for node in lineage[:lineage.index(endpoint.device) + 1]:
        if not node.parent:
            continue
        for unknown in VIDEO_PATH.search(node, f"{known.PLUMBING}|{known.GRAPH}|{properties}",
                                         f"{known.PATH_NODES}|{children}"):
            # The next device on the path may be a child, as a bridge is of its DSI host.
            if unknown.kind != "child" or node.children[unknown.name] not in path:
                yield _with_known_effect(unknown)


def _transmitter(endpoint: Node, path: set[Node]) -> Iterator[Unknown]:
    record = identify(endpoint.device)
    if not record.is_understood:
        yield from VIDEO_PATH.compatibles(endpoint.device, "")
        return
    properties = f"{known.TRANSMITTER}|{record.properties}"
    if record.link == "edp":
        properties += f"|{known.EDP_TRANSMITTER}"
    yield from VIDEO_PATH.compatibles(endpoint.device, record.compatibles)
    yield from _up_to_device(endpoint, properties, record.children, path)


def _controller(endpoint: Node, path: set[Node]) -> Iterable[Unknown]:
    device = endpoint.device
    properties = "|".join(record.properties for pattern, record in vendors.CONTROLLERS.items()
                          if device.matches(pattern))
    return (VIDEO_PATH.compatibles(device, "|".join(vendors.CONTROLLERS)) or
            _up_to_device(endpoint, properties, "", path))


def _video_path(board: Board) -> Iterator[Unknown]:
    endpoints = list(dict.fromkeys(endpoint for output in board.link.outputs
                                   for endpoint in video_path.endpoints(output)))
    path = {node for endpoint in endpoints for node in endpoint.lineage()}
    for endpoint in endpoints:
        if endpoint.device in board.link.devices:
            yield from _transmitter(endpoint, path | {board.node})
        else:
            yield from _controller(endpoint, path)
    for phy in (phy for node in path for phy in providers(node, "phys", "phy")):
        yield from LINK.search(phy, f"{known.PLUMBING}|{known.PHY}", r"port|.*phy.*")


def unknowns(board: Board) -> list[Unknown]:
    """Return the unknown names, starting with those in the panel's own node."""
    vled_rules = VLED_ORDER | INPUTS if board.sheet.pwm_hz else BACKLIGHT - INPUTS
    found = [*_panel(board.node), *_rail(board.vdd, "VDD", POWER),
             *_rail(board.vled, "VLED", vled_rules), *_backlight(board), *_video_path(board)]
    return sorted(dict.fromkeys(found),
                  key=lambda unknown: (unknown.node is not board.node, unknown.node.path))
