# SPDX-License-Identifier: GPL-2.0-only
"""Names each device between the controller and the panel that has no driver, and says why."""

from pathlib import Path
from typing import Iterator, Optional

from ..board import vendors
from ..board.tree.fdt import Node
from ..board.tree.graph import is_off, ports_of, remote_of
from ..board.wiring.link import source_of
from ..board.wiring.video_path import endpoints, needed
from ..common.kernel_drivers import Driver, Kernel, Presence
from . import machine
from .findings import Finding, Verdict

TOPIC = "video path"


def _read_tree(directory: Path, parent: Optional[Node] = None) -> Node:
    node = Node(directory.name if parent else "", parent)
    for entry in sorted(directory.iterdir()):
        if entry.is_dir():
            node.children[entry.name] = _read_tree(entry, node)
        elif not entry.name.startswith("security-"):
            node.properties[entry.name] = entry.read_bytes()
    return node


def _upstream(panel: Node) -> list[Node]:
    """Through bridges that check-board does not know, too: a chip on I2C is no controller."""
    nodes: list[Node] = []
    output = source_of(panel)
    while output and output not in nodes:
        nodes += needed(output)
        last = endpoints(output)[-1].device
        is_on_i2c = last.parent and last.parent.name.startswith("i2c")
        output = remote_of(ports_of(last)[0]) if is_on_i2c and 0 in ports_of(last) else None
    return list(dict.fromkeys(nodes))


def _look_up(node: Node, kernel: Kernel) -> tuple[Driver, str]:
    """With what a kernel must be built with. A vendor's drivers have names of their own."""
    known = None if vendors.vendor_of(node.root) else vendors.row_for(node, vendors.DRIVERS)
    if not known:
        return kernel.driver_for(node.compatibles), f'the driver for "{node.compatibles[0]}"'
    found = kernel.driver_for(node.compatibles, part_of=known.module) if known.is_part else \
        kernel.driver_for(node.compatibles, [known.module])
    return found, f"CONFIG_{known.option}"


def _why_unbound(node: Node, kernel: Kernel) -> tuple[str, str]:
    (presence, name), option = _look_up(node, kernel)
    other_kernel = f"Boot a kernel that is built with {option}."
    return {
        Presence.NOT_LOADED: (f"its module, {name}, is not loaded",
                              f"Run 'sudo modprobe {name}', and see what the log says."),
        Presence.MISSING: ("the kernel has none", other_kernel),
        Presence.NO_MODULE: ("the kernel has none, unless a built-in one has failed to probe",
                             f"{other_kernel} If this one is, its log gives the reason."),
        Presence.IN_KERNEL: (f"the kernel has {name}, but its probe has failed or is deferred",
                             "Run this as root, and read the kernel's log."),
        Presence.NOT_KNOWN: (f"{kernel.directory} has no list of modules to look for one in",
                             "Install this kernel's modules, and run 'sudo depmod'."),
    }[presence]


def _judge(node: Node, devices: list[Path], kernel: Kernel) -> Optional[Finding]:
    """A node may have several devices, as when a bridge's driver adds one for each of its jobs."""
    named = f"{node} ({node.compatibles[0]})"
    for reason in map(machine.why_deferred, devices):
        if reason is not None:
            return Finding(TOPIC, f"{named} has no driver yet: its probe is deferred "
                           f"({reason or 'no reason given'})", Verdict.WRONG,
                           "Cure any other fault first. Then enable the supplier that it "
                           "waits for, and load that supplier's driver.")
    if any(map(machine.driver_of, devices)):
        return None
    if not devices and _look_up(node, kernel)[0].presence is not Presence.MISSING:
        return Finding(TOPIC, f"{named} has not become a device", Verdict.NOT_KNOWN,
                       "Its parent needs a driver first.")
    why, fix = _why_unbound(node, kernel)
    return Finding(TOPIC, f"{named} has no driver: {why}", Verdict.WRONG, fix)


def judge(panel: machine.Panel) -> Iterator[Finding]:
    """From the panel to the controller"""
    node = _read_tree(machine.TREE).find(f"/{panel.node.relative_to(machine.TREE)}")
    path = _upstream(node) if node else []
    devices, kernel = machine.devices_by_node(), Kernel()

    # A bus whose child has become a device has done its job, with or without a driver.
    buses = {above for each in path if each.path in devices for above in each.lineage()[1:]}
    for each in path:
        if is_off(each):
            yield Finding(TOPIC, f"{each} is disabled", Verdict.WRONG, 'Give it status = "okay".')
        elif each.parent and each.enabled and each.compatibles and each not in buses:
            if finding := _judge(each, devices.get(each.path, []), kernel):
                yield finding
