# SPDX-License-Identifier: GPL-2.0-only
"""Detects an overlay whose raw phandles now point to other nodes than were meant.

An overlay for a tree without labels must refer to nodes by their phandles, and dtc numbers these
again in each build. So check-board adds a record to such an overlay:

    auo-overlay-phandles {
        phandle-1a = "/soc/gpio@20a0000";
    };

It is an ordinary child of the root node, so every overlay loader copies it to the merged tree.
It has no compatible, so it gets no device and no binding applies to it.
"""

import re
from typing import Iterator, Optional

from ...common.datasheets import DATASHEETS
from ...common.findings import Finding, Status
from . import names
from .fdt import Node
from .specifiers import cells_of

RECORD_NODE = "auo-overlay-phandles"
RECORD_PROPERTY = re.compile(r"phandle-([0-9a-f]{1,8})")
GPIO_PROPERTY = re.compile(r"([\w-]+-)?gpios?")
OTHER_REFERENCE = re.compile(r".*-supply|pwms|backlight|remote-endpoint|pinctrl-\d+|"
                             r"assigned-clocks")
FIX = ("stop loading the overlay. Run auo-panel install-dtb with this kernel's stock tree "
       "instead, which also handles later kernel upgrades")


def record_property(phandle: int) -> str:
    return f"phandle-{phandle:x}"


def _recorded_paths(root: Node) -> dict[int, str]:
    record = root.children.get(RECORD_NODE)
    if not record:
        return {}
    return {int(match[1], 16): "".join(record.strings(name))
            for name in record.properties if (match := RECORD_PROPERTY.fullmatch(name))}


def _first_target(node: Node, name: str) -> Optional[Node]:
    cells = cells_of(node, name)
    return node.root.by_phandle.get(cells[0]) if cells else None


def _moved_phandles(root: Node) -> Iterator[Finding]:
    for phandle, meant in sorted(_recorded_paths(root).items()):
        node = root.by_phandle.get(phandle)
        if node and node.path == meant:
            continue
        yield Finding(
            "stale-overlay", Status.FAILED,
            f"the overlay is stale: it uses phandle {phandle:#x} for {meant}, but in this tree "
            f"that is {node or 'no node'}, so the wrong pins or devices may be driven", FIX,
            meant, {"phandle": phandle, "meant": meant, "found": node.path if node else None})


def _missing_kind(name: str, target: Node) -> Optional[str]:
    """Return what the target of this property should be, if it is something else."""
    if name == "remote-endpoint" and not target.name.startswith("endpoint"):
        return "an endpoint"
    if name == "pwms" and "#pwm-cells" not in target:
        return "a PWM"
    if GPIO_PROPERTY.fullmatch(name) and not {"gpio-controller", "#gpio-cells"} & set(
            target.properties):
        return "a GPIO controller"
    return None


def _panel_nodes(root: Node) -> Iterator[Node]:
    """Yield each enabled AUO panel, its subnodes and its regulators."""
    compatibles = [sheet.compatible for sheet in DATASHEETS]
    for panel in root.walk():
        if panel.is_a(*compatibles) and panel.enabled:
            yield from panel.walk()
            for name in ("power-supply", "backlight-supply"):
                if regulator := _first_target(panel, name):
                    yield regulator


def _wrong_references(root: Node) -> Iterator[Finding]:
    """A raw phandle is used only in a tree without labels, so a labelled target is skipped."""
    labelled = names.label_of(root)
    for node in dict.fromkeys(_panel_nodes(root)):
        for name in node.properties:
            target = _first_target(node, name)
            if target and target not in labelled and (kind := _missing_kind(name, target)):
                yield Finding(
                    "wrong-reference", Status.FAILED,
                    f"{name} of {node} points to {target}, which is not {kind}. The usual cause "
                    "is a stale overlay that was written for another kernel's tree", FIX,
                    node.path, {"property": name, "found": target.path})


def stale_findings(root: Node) -> list[Finding]:
    """Check a merged tree. If this finds anything, no other reference can be trusted.

    Overlays from before version 1.4.0 have no record. Such an overlay is detected only if one of
    the panel's references points to the wrong kind of node.
    """
    return list(_moved_phandles(root)) or list(_wrong_references(root))


def unrecorded_findings(before: Node, after: Node, overlay: str) -> list[Finding]:
    """Return a note if the overlay that turned before into after has unrecorded raw phandles."""
    old_properties = {node.path: node.properties for node in before.walk()}
    labelled = {node.phandle for node in names.label_of(before)}
    unchecked = set(before.by_phandle) - labelled - set(_recorded_paths(after))
    paths = set()
    for node in after.walk():
        for name, value in node.properties.items():
            if old_properties.get(node.path, {}).get(name) == value:
                continue
            if GPIO_PROPERTY.fullmatch(name) or OTHER_REFERENCE.fullmatch(name):
                target = _first_target(node, name)
                if target and target.phandle in unchecked:
                    paths.add(target.path)
    if not paths:
        return []
    return [Finding(
        "unrecorded-phandles", Status.NOTE,
        f"{overlay} uses raw phandles and does not record which nodes it meant, so it may be "
        f"stale. In this tree they point to {', '.join(sorted(paths))}",
        "compare these nodes with your wiring, or replace the overlay by running auo-panel "
        "install-dtb", overlay)]
