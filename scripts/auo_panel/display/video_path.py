# SPDX-License-Identifier: GPL-2.0-only
"""Explains why a panel has no DRM connector, by finding the devices that have no driver."""

from dataclasses import replace
from typing import Iterator, Optional

from ..board import vendors
from ..board.tree.fdt import Node, read_directory
from ..board.tree.graph import is_disabled, ports_of, remote, remote_of
from ..board.tree.specifiers import cells_of
from ..board.wiring.link import source_of
from ..board.wiring.video_path import endpoints, needed
from ..common.findings import Finding, Status
from ..common.kernel_drivers import Driver, Kernel, Presence
from . import system
from .deadline import TREE_WALK_S, begin_step

# An Allwinner pipeline's devices have their outputs on this port.
PIPELINE_OUTPUT_PORT = 1


class Devices:
    """The running kernel's devices and drivers, looked up by device-tree node."""

    def __init__(self) -> None:
        begin_step("read devices_deferred in debugfs")
        self.deferred = system.deferred_devices()
        begin_step("list the devices in sysfs", TREE_WALK_S)
        self.by_node = system.devices_by_node()
        self.kernel = Kernel()

    def _find_driver(self, node: Node) -> tuple[Driver, str]:
        """Also return what a kernel must be built with to have this driver."""
        # A downstream kernel's drivers have other names than those in the table.
        known = None if vendors.vendor_of(node.root) else vendors.lookup(node, vendors.DRIVERS)
        if not known:
            driver = self.kernel.driver_for(node.compatibles)
            return driver, f'the driver for "{node.compatibles[0]}"'
        if known.is_part:
            driver = self.kernel.driver_for(node.compatibles, part_of=known.module)
        else:
            driver = self.kernel.driver_for(node.compatibles, [known.module])
        return driver, f"CONFIG_{known.option}"

    def _why_unbound(self, driver: Driver, option: str) -> tuple[str, str, str]:
        """Return the end of a finding's id, the reason and the fix."""
        other_kernel = f"Boot a kernel that is built with {option}."
        return {
            Presence.NOT_LOADED: (
                "module-not-loaded", f"its module, {driver.name}, is not loaded",
                f"Run 'sudo modprobe {driver.name}', then read the kernel log."),
            Presence.MISSING: ("driver-missing", "the kernel has none", other_kernel),
            Presence.NO_MODULE: (
                "no-module", "the kernel has none, unless a built-in one has failed to probe",
                f"{other_kernel} If this kernel is, its log gives the reason."),
            Presence.IN_KERNEL: (
                "probe-failed",
                f"the kernel has {driver.name}, but its probe has failed or is deferred",
                "Find the reason with 'sudo dmesg'."),
            Presence.NOT_KNOWN: (
                "no-module-list", f"{self.kernel.directory} has no list of modules to search",
                "Install this kernel's modules, and run 'sudo depmod'."),
        }[driver.presence]

    def check(self, node: Node, topic: str) -> Optional[Finding]:
        """Return a finding, whose id starts with topic, if the node has no driver."""
        name = f"{node} ({node.compatibles[0]})"
        # A node has several devices if its driver adds auxiliary ones, as the SN65DSI86's does.
        devices = self.by_node.get(node.path, [])
        for device in devices:
            if reason := self.deferred.get(device.name):
                return Finding(f"{topic}-deferred", Status.FAILED,
                               f"{name} has no driver yet: its probe is deferred ({reason})",
                               "Fix any other fault first. Then enable the supplier that it waits "
                               "for, and load that supplier's driver.",
                               node.path, {"reason": reason})
        if any(system.driver_of(device) for device in devices):
            return None

        driver, option = self._find_driver(node)
        if not devices and driver.presence is not Presence.MISSING:
            return Finding(f"{topic}-no-device", Status.UNKNOWN,
                           f"the kernel has created no device for {name}",
                           "Its parent needs a driver first.", node.path)
        kind, reason, fix = self._why_unbound(driver, option)
        return Finding(f"{topic}-{kind}", Status.FAILED, f"{name} has no driver: {reason}", fix,
                       node.path, {"module": driver.name or None, "requires": option})

    def nodes_named(self, device_name: str) -> list[str]:
        """Return the node path of each device that has this name."""
        return [path for path, devices in self.by_node.items()
                if any(device.name == device_name for device in devices)]


def _upstream_nodes(panel: Node) -> list[Node]:
    """Return the nodes that the video passes or needs, from the panel to the controller."""
    nodes: list[Node] = []
    output = source_of(panel)
    while output and output not in nodes:
        nodes += needed(output)
        # needed() stops at an unknown bridge. A chip on I2C is never the controller, so go on.
        last = endpoints(output)[-1].device
        is_on_i2c = last.parent and last.parent.name.startswith("i2c")
        output = remote_of(ports_of(last)[0]) if is_on_i2c and 0 in ports_of(last) else None
    return list(dict.fromkeys(nodes))


def _check_path(path: list[Node], devices: Devices) -> Iterator[Finding]:
    # A bus needs no driver if its child already has a device.
    buses = {bus for node in path if node.path in devices.by_node for bus in node.lineage()[1:]}
    for node in path:
        if is_disabled(node):
            yield Finding("video-path-disabled", Status.FAILED, f"{node} is disabled",
                          'Give it status = "okay".', node.path)
        elif node.parent and node.enabled and node.compatibles and node not in buses:
            if finding := devices.check(node, "video-path"):
                yield finding


def _targets(node: Node, name: str) -> list[Node]:
    by_phandle = node.root.by_phandle
    return [by_phandle[cell] for cell in cells_of(node, name) if cell in by_phandle]


def _linked_devices(port: Node) -> list[Node]:
    return [other.device for endpoint in port.walk()
            if (other := remote(endpoint)) and endpoint.enabled]


def _needs_driver(node: Node) -> bool:
    """Buses, and connectors such as hdmi-connector, work without a driver."""
    if not node.compatibles or node.is_a("simple-bus"):
        return False
    return not node.compatibles[0].endswith("-connector")


def _possible_components(aggregate: Node, devices: Devices) -> list[Node]:
    """Work out the components from the tree, as the controllers' drivers do."""
    # i.MX and Rockchip list the CRTCs' ports. The CRTCs and their encoders are the components.
    nodes = []
    for port in _targets(aggregate, "ports"):
        nodes += [port.device, *_linked_devices(port)]

    # Allwinner lists the start of each pipeline. Everything downstream is a component.
    pending = _targets(aggregate, "allwinner,pipelines")
    while pending:
        node = pending.pop(0)
        if node not in nodes and node.enabled:
            nodes.append(node)
            if output := ports_of(node).get(PIPELINE_OUTPUT_PORT):
                pending += _linked_devices(output)

    # Rockchip also waits for encoders that have no endpoint, and adds a device link to each.
    suppliers = {link.resolve() for device in devices.by_node[aggregate.path]
                 for link in device.glob("supplier:*/supplier")}
    nodes += [node for node in aggregate.root.walk()
              if suppliers.intersection(devices.by_node.get(node.path, []))]

    return [node for node in dict.fromkeys(nodes) if node.enabled and _needs_driver(node)]


def _check_aggregate(aggregate: system.Aggregate, panel: Node, path: list[Node],
                     devices: Devices) -> Iterator[Finding]:
    """debugfs shows a missing component only as "(unknown)", so look for it in the tree."""
    nodes = [node for node_path in devices.nodes_named(aggregate.name)
             if (node := panel.root.find(node_path))]
    components = [component for node in nodes for component in _possible_components(node, devices)]

    # Sound cards and other display controllers use the component framework too.
    members = {node.path for node in nodes + components}
    members.update(node_path for name in aggregate.components
                   for node_path in devices.nodes_named(name))
    if members.isdisjoint(node.path for node in path):
        return

    yield Finding("controller-not-bound", Status.FAILED,
                  f"{aggregate.name} waits for a component, and drives no display until all of "
                  "its components have probed",
                  "Fix each device that is reported here. If there is none, look for a failed "
                  f"probe in the kernel log and in {system.DEBUGFS}/devices_deferred.",
                  aggregate.name)
    for node in components:
        if node is not panel and node not in path:
            if finding := devices.check(node, "component"):
                yield replace(finding, fix=f"{finding.fix} If you do not need this device, give "
                              'it status = "disabled" instead.')


def check(panel: system.Panel) -> Iterator[Finding]:
    begin_step("follow the video path in the device tree", TREE_WALK_S)
    node = read_directory(system.TREE).find(panel.node_path)
    if not node:
        return
    path = _upstream_nodes(node)
    devices = Devices()
    yield from _check_path(path, devices)

    # This read waits for a lock that is held while a controller binds and sets its first mode.
    begin_step("read device_component in debugfs")
    aggregates = system.unbound_aggregates()
    begin_step("look for the controller's missing component", TREE_WALK_S)
    for aggregate in aggregates:
        yield from _check_aggregate(aggregate, node, path, devices)
