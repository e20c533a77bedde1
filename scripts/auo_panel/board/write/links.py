# SPDX-License-Identifier: GPL-2.0-only
"""Makes the links of the video: from the controller to an output, and from there to the panel."""

from typing import Optional, Sequence

from .. import vendors
from ..vendors.vendor import Trait
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import fed_by
from ..wiring.link import PIXEL_MARKS
from ..wiring.outputs import Output
from .disable_option import InTheWay


def mark(edits: Edits, port: Node, number: int) -> None:
    edits.put(port, PIXEL_MARKS[number], [],
              f"Wire this channel to the {('odd', 'even')[number]} pixels' pins.")
    edits.delete(port, PIXEL_MARKS[1 - number])


def give_ports(edits: Edits, panel: Node, sources: Sequence[Node]) -> None:
    """The panel's side of one link or two, in the shape that the schema asks for"""
    ports = edits.add(panel, "ports" if len(sources) == 2 else "port")
    for number, source in enumerate(sources):
        port = edits.child(ports, "port", number) if len(sources) == 2 else ports
        if len(sources) == 2:
            mark(edits, port, number)
        edits.link(edits.add(port, "endpoint"), source)


def _feed_from_dsi(edits: Edits, bridge: Node) -> Optional[Node]:
    hosts = [node for node in edits.root.walk()
             if vendors.having(node, Trait.DSI_HOST) and "ports" in node.children]
    if len(hosts) != 1:
        return None
    [host] = hosts
    for rival in fed_by(host, 1):
        raise InTheWay(f"{host}, which must feed {bridge}, is in use by {rival}", rival)
    edits.put(edits.endpoint(bridge, 0), "data-lanes", [1, 2, 3, 4])
    edits.guesses.append(f"the tree did not say what feeds {bridge}, so that is taken to be four "
                         f"lanes of {host}")
    for vendor in vendors.ALL:
        vendor.set_dsi_host(edits, host)
    return edits.endpoint(host, 1)


def feed(edits: Edits, output: Output) -> None:
    """Links a controller to an output that the SoC's or the module's tree leaves without one."""
    device = output.device
    if vendors.having(device, Trait.DSI_BRIDGE):
        source = _feed_from_dsi(edits, device)
    else:
        source = vendors.first(vendor.feed(edits, device) for vendor in vendors.ALL)
    if source:
        edits.link(edits.endpoint(device, 0), source)
    else:
        edits.notes.append(f"The tree does not show which controller feeds {device}; you must "
                           "link one to its input.")
