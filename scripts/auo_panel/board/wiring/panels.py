# SPDX-License-Identifier: GPL-2.0-only
"""Finds the nodes to check: those of our panels, or the one that a panel would replace."""

import re
from typing import Optional

from ...common.datasheets import DATASHEETS, Datasheet
from ...common.errors import InputError
from .. import vendors
from ..vendors.vendor import Trait
from ..tree.fdt import Node
from ..tree.graph import ports_of
from .board import shows_path
from .link import PIXEL_MARKS, identify, read_link

PANELS_CHILDREN = {"port", "ports", "panel-timing", "display-timings"}
NO_PANEL = re.compile(r"connector|regulator|backlight|(en|de)coder|parallel-display|"
                      r"gpio-(keys|leds)|touch(?!screen-panel)")


class NoPanel(InputError):
    """The tree is fine, but has no panel to judge."""


def sheet_of(node: Node) -> Optional[Datasheet]:
    return next((sheet for sheet in DATASHEETS if node.is_a(sheet.compatible)), None)


def _has_only_inputs(node: Node) -> bool:
    """A bridge has an output too."""
    ports = ports_of(node).values()
    return len(ports) == 1 or any(PIXEL_MARKS[0] in port for port in ports) and len(ports) == 2


def _looks_like_panel(node: Node) -> bool:
    """Panels share no compatible, so go by the node's name and shape."""
    if "compatible" not in node or not node.parent:
        return False
    names = " ".join([node.name] + node.compatibles)
    if "panel" in names or "backlight" in node:
        is_likely = "panel" in names or "reg" not in node
    else:
        # A camera's input may be called lvds too, so here the video must come from a transmitter.
        is_likely = (node.parent is node.root and _has_only_inputs(node) and
                     set(node.children) <= PANELS_CHILDREN and not identify(node).link and
                     bool(re.search("display|lcd|lvds|edp", node.name)) and
                     _has_display_source(node))
    return is_likely and not NO_PANEL.search(names) and not identify(node).is_understood and \
        not node.matches("|".join(vendors.UPSTREAM))


def _has_display_source(node: Node) -> bool:
    link = read_link(node)
    names = " ".join(link.device.compatibles) if link.device else ""
    return bool(link.kind or link.transmitter.is_understood or
                re.search("lcd|display|[-,](d[cu]|dss|ltdc|vop|ipu|dpi)\\b", names))


def _is_panel(node: Node) -> bool:
    """Not one on a bus of commands, nor one that says that it is parallel"""
    return "reg" not in node and _looks_like_panel(node) and not node.is_a("panel-dpi")


def _may_be_replaced(node: Node) -> bool:
    link = read_link(node)
    if link.device and vendors.having(link.device, Trait.OTHER_LINK):
        return False
    return bool(link.kind or link.source)


def replaceable(root: Node) -> list[Node]:
    """The LVDS and eDP panels. Failing those, any that an encoder outside the tree may feed."""
    nodes = [node for node in root.walk() if "compatible" in node and
             (sheet_of(node) or _is_panel(node) and node.enabled and _may_be_replaced(node)) and
             node.enabled]
    return [node for node in nodes if sheet_of(node) or read_link(node).kind] or nodes


def vendors_outputs(root: Node) -> list[str]:
    """The paths of the outputs on which the tree has a panel that is none of ours"""
    links = {node: read_link(node) for node in replaceable(root)}
    return [end.path for node, link in links.items() if shows_path(node, link)
            for end in link.outputs]


def _listed(nodes: list[Node]) -> str:
    return ", ".join(f"{node} ({node.compatibles[0]})" for node in nodes if node.compatibles)


def _none_found(root: Node) -> NoPanel:
    others = [node for node in root.walk() if _looks_like_panel(node)]
    disabled = [node for node in others if not node.enabled and _is_panel(node)]
    parallel = [node for node in others if node.enabled and node.is_a("panel-dpi")]
    rival = vendors.rival_driver(root)
    return NoPanel(
        "it has no enabled LVDS or eDP panel" +
        f"; --node can name one that is disabled: {_listed(disabled)}" * bool(disabled) +
        f"; --node can name a parallel one, if an encoder feeds it: {_listed(parallel)}" *
        bool(parallel) +
        f"; {rival}, so this driver needs a mainline kernel and its tree" * bool(rival))


def choose(root: Node, sheet: Optional[Datasheet],
           path: Optional[str]) -> list[tuple[Node, Datasheet]]:
    foreign = vendors.foreign_kernel(root)
    if foreign:
        raise InputError(foreign)
    if path:
        named = [node for node in root.walk() if node.path == path]
        nodes = [node for node in named if sheet_of(node) or _looks_like_panel(node)]
        if not nodes:
            raise InputError(f"--node is {path!r}, {'which is no panel; ' * bool(named)}allowed "
                             f"{_listed(replaceable(root)) or 'none'}")
    elif sheet:
        nodes = replaceable(root)
    else:
        nodes = [node for node in root.walk() if node.enabled and sheet_of(node)]

    if sheet and len(nodes) > 1:
        raise InputError(f"which panel would {sheet.model} replace? Name one with --node: "
                         f"{_listed(nodes)}")
    chosen = [(node, its) for node in nodes for its in [sheet or sheet_of(node)] if its]
    if chosen:
        return chosen

    others = nodes or replaceable(root)
    if not others:
        raise _none_found(root)
    names = ", ".join(sheet.compatible[4:] for sheet in DATASHEETS)
    raise InputError(f"it has {_listed(others)}, but none of this driver's panels; to try one in "
                     f"that place, give --panel (make's PANEL) with one of {names}")
