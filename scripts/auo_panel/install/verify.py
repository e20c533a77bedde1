# SPDX-License-Identifier: GPL-2.0-only
"""Checks that the panel is wired in a newly merged tree as it was in the original one."""

from collections import defaultdict
from typing import Iterator

from ..board.checks.assessment import Assessment, Verdict
from ..board.checks.line_conflicts import Line
from ..board.tree.fdt import Node
from ..board.tree.specifiers import groups_of
from ..board.tree.stale import stale_findings
from ..board.wiring.board import read_board
from ..board.wiring.line_users import channel_of, line_of
from ..board.wiring.pin_groups import functions, pad_of
from ..common import datasheets
from ..common.findings import Status
from .change import Change, Merge, Mismatch


def _assess(merge: Merge, path: str, compatible: str) -> Assessment:
    return Assessment(read_board(merge.find(path), datasheets.find(compatible)))


def _pin(line: Line) -> tuple[Node, object]:
    """Return the controller and the line or channel, without flags or period."""
    return channel_of(line.use.pin) if line.use.name == "pwms" else line_of(line.use.pin)


def _check_lines(old: Assessment, new: Assessment, merge: Merge) -> None:
    lines = {(line.label, *_pin(line)): line for line in new.lines}
    for line in old.lines:
        controller, number = _pin(line)
        same = lines.get((line.label, merge.find(controller.path), number))
        if not same:
            raise Mismatch(f"{line.label} is no longer on the same pin of {controller}")
        if len(same.others) > len(line.others):
            raise Mismatch(f"the pin of {line.label} is now also used by "
                           f"{' and '.join(map(str, same.others))}")


def _pad_claims(root: Node) -> dict[str, dict[Node, object]]:
    """Return, for each pad, the enabled nodes that multiplex it and the function that each sets."""
    claims: dict[str, dict[Node, object]] = defaultdict(dict)
    for node in root.walk():
        if "pinctrl-0" in node and node.enabled:
            for group in groups_of(node):
                for pad, function in functions(group).items():
                    claims[pad][node] = function
    return claims


def _pad_conflicts(panel: Assessment) -> Iterator[tuple[str, Node]]:
    """Yield each of the panel's pads that another node takes, with that node."""
    board = panel.board
    claims = _pad_claims(board.node.root)
    own = {board.node, board.link.device, *(line.use.node for line in panel.lines),
           *(line.use.pin.provider for line in panel.lines if line.use.name == "pwms")}
    for name, users in claims.items():
        if own.intersection(users):
            yield from ((name, node) for node in users if node not in own)
    for line in panel.lines:
        pad = pad_of(line.use.pin) if line.use.name != "pwms" else None
        if pad:
            yield from ((pad.name, node) for node, function in claims[pad.name].items()
                        if function not in pad.as_gpio)


def _check_panel(old: Assessment, new: Assessment, merge: Merge) -> None:
    if new.verdict is Verdict.DO_NOT_PLUG_IN:
        raise Mismatch(f"the merged tree could damage the panel: {new.summary.reason}")

    _check_lines(old, new, merge)
    known = {pad for pad, _ in _pad_conflicts(old)}
    for pad, node in _pad_conflicts(new):
        if pad not in known:
            raise Mismatch(f"the panel's pin {pad} is now taken by {node}")

    source = old.board.link.source
    if source and merge.find(source.path) is not new.board.link.source:
        raise Mismatch(f"the panel is no longer connected to {source}")


def _new_faults(old: Assessment, new: Assessment) -> list[str]:
    """Return the timing violations that only the new tree has. Any other new fault is a mismatch.

    The stock tree would violate the timing too, so that is no reason to boot it.
    """
    known = {(finding.id, finding.values.get("limit")) for finding in old.findings
             if finding.status is Status.FAILED}
    violations = []
    for finding in new.findings:
        if finding.status is not Status.FAILED or (
                finding.id, finding.values.get("limit")) in known:
            continue
        # That finding is about the running kernel, not about the one that this tree is for.
        if finding.values.get("requirement") == "drivers":
            continue
        if finding.values["category"] != "limit":
            raise Mismatch(f"the panel would not work: {finding.message.rstrip('.')}")
        violations.append(finding.message)
    return list(dict.fromkeys(violations))


def merge_and_verify(change: Change, blob: bytes) -> tuple[bytes, list[str]]:
    """Return blob with the change merged, and any new timing violations. May raise Mismatch."""
    original, merge = Merge(change, change.original), Merge(change, blob)
    for finding in stale_findings(merge.root):
        raise Mismatch(finding.message.rstrip("."))

    violations = []
    for path, compatible in change.panels.items():
        old, new = _assess(original, path, compatible), _assess(merge, path, compatible)
        _check_panel(old, new, merge)
        violations += _new_faults(old, new)
    return merge.blob, violations
