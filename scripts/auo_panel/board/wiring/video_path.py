# SPDX-License-Identifier: GPL-2.0-only
"""Follows the video from a transmitter's output back to the display controller."""

import re
from typing import Iterable, Iterator, Optional

from .. import vendors
from ..vendors.chips import Trait
from ..tree.fdt import Node
from ..tree.graph import is_channel, is_off, ports_of, remote, sharers
from ..tree.specifiers import providers

# They have no port, but their drivers make one DRM device of the controllers.
SUBSYSTEMS = re.compile(r"(\w+),.*display-(subsystem|engine)")
MAX_HOPS = 12


def inputs(output: Node) -> list[Node]:
    """The linked endpoints that can feed this one"""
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
    """The most pixels in a line from this endpoint; 0 unless it is a known controller's"""
    controller = vendors.row_for(end.device, vendors.CONTROLLERS)
    if not controller or not controller.max_widths:
        return 0
    widths = controller.max_widths
    return widths[min((end.parent or end).number("reg"), len(widths) - 1)]


def _effort(end: Node) -> tuple[bool, bool, int, int]:
    """An input that works comes first, then one whose source has no other display."""
    source = remote(end) or end
    return (any(map(is_off, (end, *source.lineage()))), bool(sharers(source)), -width(source),
            sum(map(is_off, {*end.lineage(), *source.lineage()})))


def endpoints(output: Node) -> list[Node]:
    """From this output upstream, by the best input at each step"""
    path = [output]
    while len(path) < 2 * MAX_HOPS and (choices := inputs(path[-1])):
        end = min(choices, key=_effort)
        path += [end, remote(end) or end]
    return path


def devices(outputs: Iterable[Node]) -> list[Node]:
    """The transmitters, the bridges, the controller and their PHYs"""
    ends = [end for output in outputs for end in endpoints(output)]
    phys = [phy for end in ends for node in end.lineage() for phy in providers(node, "phys", "phy")]
    return [device for device in dict.fromkeys(node.device for node in ends + phys)
            if device.parent and device.compatibles]


def _helpers(node: Node) -> Iterator[Node]:
    yield from providers(node, "phys", "phy")
    yield from providers(node, "iommus", "iommu")


def _subsystems(controller: Node) -> Iterable[Node]:
    vendors = {name.partition(",")[0] for name in controller.compatibles}
    found = [node for node in controller.root.children.values() for name in node.compatibles[:1]
             if (match := SUBSYSTEMS.fullmatch(name)) and match[1] in vendors]
    return found if len(found) == 1 else ()


def needed(output: Optional[Node]) -> list[Node]:
    """The endpoints, transmitters, controller, PHYs and IOMMUs that the video passes or needs"""
    if not output:
        return []
    path = endpoints(output)
    nodes = [node for end in path for node in end.lineage()]
    nodes += [above for node in nodes for helper in _helpers(node) for above in helper.lineage()]
    return list(dict.fromkeys([*nodes, *_subsystems(path[-1].device)]))
