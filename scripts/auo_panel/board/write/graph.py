# SPDX-License-Identifier: GPL-2.0-only
"""Makes the links of the video: from the controller to an output, and from there to the panel."""

import re
from typing import Optional, Sequence

from ...datasheets import InputError
from .. import video_path
from ..fdt import Node
from ..link import PIXEL_MARKS, ports_of
from . import names
from .edits import Edits
from .listing import DSI_HOST
from .outputs import Output

VOP2_EDP_ENDPOINTS = (3, 9)  # by these numbers the VOP's driver knows eDP 0 and 1
VOP2_4K_PORTS = {"rockchip,rk3588-vop": (2, 0, 1), "rockchip,rk3576-vop": (0,)}
DSI_ESCAPE_HZ = 10_000_000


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


def endpoint(edits: Edits, holder: Node, number: int, reg: int = 0) -> Node:
    """An endpoint of a port, where either may still be missing"""
    port = ports_of(holder).get(number)
    if not port:
        is_bare = "ports" not in holder.children and (
            ports_of(holder) or holder.name.startswith("lvds-channel"))
        port = edits.child(holder if is_bare else edits.child(holder, "ports"), "port", number)
    numbered = reg or port.children or "#address-cells" in port
    ends = [end for end in port.children.values() if end.number("reg") == reg]
    return ends[0] if ends else edits.child(port, "endpoint", reg if numbered else None)


def _busy(holder: Node, number: int) -> list[Node]:
    port = ports_of(holder).get(number)
    return [other.device for end in (port.children.values() if port else ())
            if (other := video_path.remote(end)) and other.enabled]


def _feed_from_dsi(edits: Edits, bridge: Node) -> Optional[Node]:
    hosts = [node for node in edits.root.walk() if any(map(DSI_HOST.fullmatch, node.compatibles))
             and "ports" in node.children]
    if len(hosts) != 1:
        return None
    [host] = hosts
    for rival in _busy(host, 1):
        raise InputError(f"{host}, which must feed {bridge}, is in use by {rival}; add --disable "
                         f"{names.shortest(rival)}")
    edits.put(endpoint(edits, bridge, 0), "data-lanes", [1, 2, 3, 4])
    edits.notes.append(f"The tree did not say what feeds {bridge}. It is taken to be four lanes "
                       f"of {host}; check that on the schematic.")
    if host.compatibles[0].endswith("-dsim") and "samsung,esc-clock-frequency" not in host:
        edits.put(host, "samsung,esc-clock-frequency", [DSI_ESCAPE_HZ],
                  "The driver does not probe without this.")
    return endpoint(edits, host, 1)


def _feed_from_vop2(edits: Edits, edp: Node) -> Optional[Node]:
    nodes = list(edits.root.walk())
    twins = sorted((node for node in nodes if node.compatibles == edp.compatibles), key=str)
    for vop, numbers in ((node, numbers) for node in nodes
                         for name, numbers in VOP2_4K_PORTS.items() if node.is_a(name)):
        number = min(numbers, key=lambda number: bool(_busy(vop, number)))
        for rival in _busy(vop, number):
            edits.notes.append(f"The panel shares video port {number} with {rival}, so only one of "
                               "them can be on at a time.")
        return endpoint(edits, vop, number, VOP2_EDP_ENDPOINTS[min(twins.index(edp), 1)])
    return None


def feed(edits: Edits, output: Output) -> None:
    """Links a controller to an output that the SoC's or the module's tree leaves without one."""
    device = output.device
    if device.is_a("ti,sn65dsi83", "ti,sn65dsi84"):
        source = _feed_from_dsi(edits, device)
    elif device.is_a("fsl,imx6sx-ldb"):
        source = next((endpoint(edits, node, 0) for node in edits.root.walk()
                       if node.is_a("fsl,imx6sx-lcdif")), None)
    elif any(re.fullmatch("rockchip,rk35(88|76)-edp", name) for name in device.compatibles):
        source = _feed_from_vop2(edits, device)
    else:
        source = None
    if source:
        edits.link(endpoint(edits, device, 0), source)
    else:
        edits.notes.append(f"The tree does not show which controller feeds {device}; you must "
                           "link one to its input.")
