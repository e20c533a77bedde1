# SPDX-License-Identifier: GPL-2.0-only
"""Helpers for the surveys. The graph helpers share no code with check-board's on purpose."""

import re
from pathlib import Path

from auo_panel.board.checks.probe_errors import panel_probe_errors
from auo_panel.board.output.simulation import wiring_text
from auo_panel.board.tree import fdt

ROUND_TRIPS = Path("round-trips.json")


def in_tree_compatibles(tree):
    """Return the LVDS and eDP compatibles that mainline-trees has listed beside this tree."""
    return tree.with_name("compatibles").read_text().replace('"', "").split()


def _has_model(link):
    """The surveys boot Linux 6.12, which cannot run the Analogix model."""
    if link.transmitter.model in (None, "analogix"):
        return False
    # Without aux-bus, MediaTek's real driver sends no video, so no limit could be observed.
    return link.aux_bus or not link.transmitter.needs_aux_bus


def _wiring(board):
    if board.link_differs:
        return None
    if _has_model(board.link):
        return wiring_text(board)
    return wiring_text(board).replace(f"+bridge={board.link.transmitter.model}", "")


def summarize(assessment):
    """Return the results of an assessment in a form that can be stored as JSON."""
    board = assessment.board
    return {
        "verdict": assessment.verdict.value,
        "has_faults": assessment.has_faults,
        "hazards": [check.finding.id for check in assessment.hazards],
        "probe_failures": [finding.id for finding in panel_probe_errors(board)],
        "limits": {check.name: [check.finding.status.value, check.finding.id]
                   for check in assessment.limits},
        "wiring": _wiring(board),
        "has_model": _has_model(board.link),
    }


def copy_tree(node, parent=None):
    """This is much faster than parsing the DTB again."""
    copy = fdt.Node(node.name, parent)
    copy.properties = dict(node.properties)
    copy.children = {name: copy_tree(child, copy) for name, child in node.children.items()}
    return copy


def matches(node, pattern):
    return any(re.fullmatch(pattern, name) for name in node.compatibles)


def remote(endpoint):
    return endpoint.root.by_phandle.get(endpoint.number("remote-endpoint"))


def endpoints(device):
    return [node for node in device.walk() if node.device is device and remote(node)]


def graph(root, panel):
    """Return the enabled links as pairs of port names, independent of the panel's path."""
    def port_name(endpoint):
        if endpoint.device is panel:
            return f"panel {endpoint.parent.number('reg')}"
        return endpoint.parent.path

    return {(port_name(node), port_name(remote(node))) for node in root.walk()
            if "remote-endpoint" in node and remote(node) and node.enabled and
            remote(node).enabled and remote(remote(node)) is node}
