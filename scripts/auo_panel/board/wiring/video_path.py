# SPDX-License-Identifier: GPL-2.0-only
"""Follows the video from a transmitter's output back to the display controller."""

import re
from typing import Iterable, Iterator, Optional

from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import is_channel, is_disabled, ports_of, remote, other_devices_on_port
from ..tree.specifiers import providers
from ..vendors.chips import Trait

# These nodes have no ports. Their drivers combine the controllers into one DRM device.
SUBSYSTEMS = re.compile(r"(\w+),.*display-(subsystem|engine)")
MAX_HOPS = 12


def inputs(output: Node) -> list[Node]:
    """Return the linked input endpoints that can feed this output endpoint."""
    channel = next(filter(is_channel, output.lineage()), None)
    if channel:
        ports = list(ports_of(channel).values())
    elif vendors.having(output.device, Trait.INPUT_ON_PORT_0):
        ports = [port for number, port in ports_of(output.device).items() if number == 0]
    else:
        return []
    return [end for port in ports if port not in output.lineage()
            for end in port.children.values() if remote(end)]


def width(end: Node) -> int:
    """Return the maximum width in pixels of a controller's endpoint, or 0 if it is unknown."""
    controller = vendors.lookup(end.device, vendors.CONTROLLERS)
    if not controller or not controller.max_widths:
        return 0
    widths = controller.max_widths
    return widths[min((end.parent or end).number("reg"), len(widths) - 1)]


def _preference(end: Node) -> tuple[bool, bool, int, int]:
    """Sort key for inputs: prefer one that is enabled, then an unshared one, then a wide one."""
    source = remote(end) or end
    return (any(map(is_disabled, (end, *source.lineage()))),
            bool(other_devices_on_port(source)),
            -width(source),
            sum(map(is_disabled, {*end.lineage(), *source.lineage()})))


def endpoints(output: Node) -> list[Node]:
    """Return the endpoints from this output to the controller, using each device's best input."""
    path = [output]
    while len(path) < 2 * MAX_HOPS and (choices := inputs(path[-1])):
        end = min(choices, key=_preference)
        path += [end, remote(end) or end]
    return path


def devices(outputs: Iterable[Node]) -> list[Node]:
    """Return the transmitters, the bridges, the controller and their PHYs."""
    ends = [end for output in outputs for end in endpoints(output)]
    phys = [phy for end in ends for node in end.lineage() for phy in providers(node, "phys", "phy")]
    return [device for device in dict.fromkeys(node.device for node in ends + phys)
            if device.parent and device.compatibles]


def _suppliers(node: Node) -> Iterator[Node]:
    yield from providers(node, "phys", "phy")
    yield from providers(node, "iommus", "iommu")


def _subsystems(controller: Node) -> Iterable[Node]:
    prefixes = {name.partition(",")[0] for name in controller.compatibles}
    found = [node for node in controller.root.children.values() for name in node.compatibles[:1]
             if (match := SUBSYSTEMS.fullmatch(name)) and match[1] in prefixes]
    return found if len(found) == 1 else ()


def needed(output: Optional[Node]) -> list[Node]:
    """Return every node that must be enabled for video to reach this output."""
    if not output:
        return []
    path = endpoints(output)
    nodes = [node for end in path for node in end.lineage()]
    nodes += [above for node in nodes for supplier in _suppliers(node)
              for above in supplier.lineage()]
    return list(dict.fromkeys([*nodes, *_subsystems(path[-1].device)]))
