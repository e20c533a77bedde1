# SPDX-License-Identifier: GPL-2.0-only
"""Links the display controller to an output, and the output to the panel."""

from typing import Optional, Sequence

from .. import vendors
from ..vendors.vendor import Trait
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import devices_on_port
from ..wiring.link import PIXEL_PROPERTIES
from ..wiring.outputs import Output
from .disable_option import DeviceConflict


def mark_pixels(edits: Edits, port: Node, number: int) -> None:
    edits.put(port, PIXEL_PROPERTIES[number], [],
              f"Wire this channel to the {('odd', 'even')[number]} pixels' pins.")
    edits.delete(port, PIXEL_PROPERTIES[1 - number])


def add_panel_ports(edits: Edits, panel: Node, sources: Sequence[Node]) -> None:
    """Add the panel's ports as the binding requires them, and link them to the sources."""
    is_dual = len(sources) == 2
    container = edits.add(panel, "ports" if is_dual else "port")
    for number, source in enumerate(sources):
        port = container
        if is_dual:
            port = edits.child(container, "port", number)
            mark_pixels(edits, port, number)
        edits.link(edits.add(port, "endpoint"), source)


def _dsi_host_endpoint(edits: Edits, bridge: Node) -> Optional[Node]:
    hosts = [node for node in edits.root.walk()
             if vendors.having(node, Trait.DSI_HOST) and "ports" in node.children]
    if len(hosts) != 1:
        return None
    [host] = hosts
    users = devices_on_port(host, 1)
    if users:
        raise DeviceConflict(f"{host} must drive {bridge}, but is in use by {users[0]}", users[0])
    edits.put(edits.endpoint(bridge, 0), "data-lanes", [1, 2, 3, 4])
    edits.assumptions.append(f"the tree does not specify the input of {bridge}, so four lanes "
                             f"from {host} are assumed")
    for vendor in vendors.ALL:
        vendor.set_dsi_host(edits, host)
    return edits.endpoint(host, 1)


def link_controller(edits: Edits, output: Output) -> None:
    """Link a display controller to an output that has no input in the tree."""
    device = output.device
    if vendors.having(device, Trait.DSI_BRIDGE):
        source = _dsi_host_endpoint(edits, device)
    else:
        source = vendors.first(vendor.feed(edits, device) for vendor in vendors.ALL)
    if source:
        edits.link(edits.endpoint(device, 0), source)
    else:
        edits.note("link-controller", f"The tree does not specify which display controller drives "
                   f"{device}. Link one to its input port yourself.", device)
