# SPDX-License-Identifier: GPL-2.0-only
"""Finds the nodes to check: this driver's panels, or the panel that --panel would replace."""

import re
from typing import Optional

from ...common.datasheets import DATASHEETS, Datasheet
from ...common.errors import InputError
from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import ports_of
from ..vendors.chips import Trait
from .link import PIXEL_PROPERTIES, identify, read_link

MAX_PANELS = 64  # checking a panel reads the whole tree, so this bounds the run time
PANEL_CHILDREN = {"port", "ports", "panel-timing", "display-timings"}
NOT_A_PANEL = re.compile(r"connector|regulator|backlight|(en|de)coder|parallel-display|"
                         r"gpio-(keys|leds)|touch(?!screen-panel)")
DISPLAY_NAME = re.compile(r"display|lcd|lvds|edp")
DISPLAY_SOURCE = re.compile(r"lcd|display|[-,](d[cu]|dss|ltdc|vop|ipu|dpi)\b")


class NoPanel(InputError):
    """The tree is valid, but has no panel to check."""


def sheet_of(node: Node) -> Optional[Datasheet]:
    return next((sheet for sheet in DATASHEETS if node.is_a(sheet.compatible)), None)


def _has_only_inputs(node: Node) -> bool:
    """A panel has one port, or two for dual-channel LVDS. A bridge also has an output."""
    ports = ports_of(node).values()
    is_dual = len(ports) == 2 and any(PIXEL_PROPERTIES[0] in port for port in ports)
    return len(ports) == 1 or is_dual


def _has_display_source(node: Node) -> bool:
    link = read_link(node)
    compatibles = " ".join(link.device.compatibles) if link.device else ""
    return bool(link.kind or link.transmitter.is_understood or DISPLAY_SOURCE.search(compatibles))


def _looks_like_panel(node: Node) -> bool:
    """Panels have no common compatible, so guess from the node's names and structure."""
    if "compatible" not in node or not node.parent:
        return False
    names = " ".join([node.name, *node.compatibles])
    if "panel" in names:
        is_likely = True
    elif "backlight" in node:
        is_likely = "reg" not in node
    else:
        # A camera input may be called "lvds" too, so the source must be a display device.
        is_likely = (node.parent is node.root and _has_only_inputs(node) and
                     set(node.children) <= PANEL_CHILDREN and not identify(node).link and
                     bool(DISPLAY_NAME.search(node.name)) and
                     _has_display_source(node))
    return (is_likely and not NOT_A_PANEL.search(names) and not identify(node).is_understood and
            not vendors.lookup(node, vendors.CONTROLLERS))


def _may_be_lvds_or_edp(node: Node) -> bool:
    """Exclude panels on a control bus, such as DSI or SPI, and explicitly parallel ones."""
    return "reg" not in node and _looks_like_panel(node) and not node.is_a("panel-dpi")


def _is_replaceable(node: Node) -> bool:
    if not _may_be_lvds_or_edp(node) or not node.enabled:
        return False
    link = read_link(node)
    if link.device and vendors.having(link.device, Trait.OTHER_LINK):
        return False
    return bool(link.kind or link.source)


def _refuse_too_many(root: Node) -> None:
    """Count the nodes that may be panels by their names alone, which is fast."""
    count = 0
    for node in root.walk():
        if node.parent is root and DISPLAY_NAME.search(node.name):
            count += 1
        elif "compatible" in node and node.enabled and (
                sheet_of(node) or "backlight" in node or
                "panel" in " ".join([node.name, *node.compatibles])):
            count += 1
    if count > MAX_PANELS:
        raise InputError(f"the tree has {count} nodes that may be panels, allowed at most "
                         f"{MAX_PANELS}", "too-large")


def _own_panels(root: Node) -> list[Node]:
    return [node for node in root.walk() if sheet_of(node) and node.enabled]


def replaceable(root: Node) -> list[Node]:
    """Return the LVDS and eDP panels, or else any that may be behind an encoder not in the tree."""
    _refuse_too_many(root)
    nodes = [node for node in root.walk() if "compatible" in node and
             ((sheet_of(node) and node.enabled) or _is_replaceable(node))]
    return [node for node in nodes if sheet_of(node) or read_link(node).kind] or nodes


def _listed(nodes: list[Node]) -> str:
    return ", ".join(f"{node} ({node.compatibles[0]})" for node in nodes if node.compatibles)


def _no_panel_error(root: Node) -> NoPanel:
    others = [node for node in root.walk() if _looks_like_panel(node)]
    parts = ["the tree has no enabled LVDS or eDP panel"]
    if disabled := [node for node in others if not node.enabled and _may_be_lvds_or_edp(node)]:
        parts.append(f"use --node to select a disabled one: {_listed(disabled)}")
    if parallel := [node for node in others if node.enabled and node.is_a("panel-dpi")]:
        parts.append("use --node to select a parallel panel, if an LVDS encoder drives it: " +
                     _listed(parallel))
    if driver := vendors.competing_driver(root):
        parts.append(f"{driver}, so use a mainline kernel and its device tree")
    return NoPanel("; ".join(parts), "no-panel")


def _panel_at(root: Node, path: str) -> Node:
    node = next((node for node in root.walk() if node.path == path), None)
    if node and (sheet_of(node) or _looks_like_panel(node)):
        return node
    problem = "which is not a panel" if node else "which does not exist"
    raise InputError(f"--node is {path!r}, {problem}; allowed "
                     f"{_listed(replaceable(root)) or 'none'}", "unknown-node")


def choose(root: Node, sheet: Optional[Datasheet],
           path: Optional[str]) -> list[tuple[Node, Datasheet]]:
    """Return each node to check, with its datasheet. sheet is --panel, and path is --node."""
    if reason := vendors.unsupported_kernel(root):
        raise InputError(reason, "unsupported-kernel")
    _refuse_too_many(root)
    if path:
        nodes = [_panel_at(root, path)]
    elif sheet:
        nodes = replaceable(root)
    else:
        nodes = _own_panels(root)

    if sheet and len(nodes) > 1:
        raise InputError("the tree has several panels; use --node to select the one that "
                         f"{sheet.model} replaces: {_listed(nodes)}", "several-panels")
    chosen = [(node, datasheet) for node in nodes if (datasheet := sheet or sheet_of(node))]
    if chosen:
        return chosen

    others = nodes or replaceable(root)
    if not others:
        raise _no_panel_error(root)
    names = ", ".join(known.compatible.removeprefix("auo,") for known in DATASHEETS)
    raise InputError(f"the tree has {_listed(others)}, but none of this driver's panels. To check "
                     f"a replacement, set --panel (PANEL= with make) to one of {names}",
                     "other-panel")
