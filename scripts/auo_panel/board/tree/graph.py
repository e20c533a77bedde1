# SPDX-License-Identifier: GPL-2.0-only
"""Ports and endpoints, and the links between them."""

import re
from typing import Optional

from .fdt import Node
from .specifiers import cells_of


def is_disabled(node: Node) -> bool:
    """Return whether the node's own status disables it. Its ancestors are ignored."""
    return node.strings("status") not in ([], ["okay"], ["ok"])


def remote(endpoint: Node) -> Optional[Node]:
    """Return the remote endpoint. A broken link gives None, as it may be another display's."""
    linked = len(endpoint.properties.get("remote-endpoint", b"")) == 4
    return endpoint.root.by_phandle.get(endpoint.number("remote-endpoint")) if linked else None


def is_live(endpoint: Node) -> bool:
    other = remote(endpoint)
    return bool(other and other.enabled and endpoint.enabled)


def _port_number(port: Node) -> int:
    """Some trees omit reg, so fall back to the unit address."""
    address = re.fullmatch(r"port@([0-9a-f]{1,8})", port.name)
    return port.number("reg", int(address[1], 16) if address else 0)


def ports_of(node: Node) -> dict[int, Node]:
    holder = node.children.get("ports", node)
    ports = {_port_number(port): port for name, port in holder.children.items()
             if name.partition("@")[0] == "port"}
    # A vendor's tree may have an endpoint directly under ports.
    is_bare = not ports and holder is not node and any(
        "remote-endpoint" in end for end in holder.children.values())
    return {0: holder} if is_bare else ports


def remote_of(port: Node) -> Optional[Node]:
    """Return the port's remote endpoint. If there are several, prefer an enabled one."""
    ends = [end for end in port.children.values() if "remote-endpoint" in end]
    ends.sort(key=lambda end: end.strings("status") == ["disabled"])
    return ends[0].follow("remote-endpoint") if ends else None


def owner(end: Node) -> Node:
    """Return the node that has this endpoint. It may be a placeholder without a compatible."""
    return next(node for node in end.lineage() if not re.match("port|endpoint", node.name) or
                "compatible" in node)


def devices_on_port(holder: Node, number: int) -> list[Node]:
    """Return the enabled devices that are linked to this port."""
    port = ports_of(holder).get(number)
    return [other.device for end in (port.children.values() if port else ())
            if (other := remote(end)) and other.enabled]


def is_channel(node: Node) -> bool:
    """Some LVDS transmitters have a subnode with its own ports for each channel."""
    return node.name.startswith("lvds-channel")


def nearest_with(end: Node, name: str) -> Optional[Node]:
    """Return the first node that has this property, from the endpoint up to its device."""
    for node in end.lineage():
        if name in node:
            return node
        if node is end.device:
            break
    return None


def other_devices_on_port(end: Node) -> list[Node]:
    """Return the other enabled devices that are linked to this endpoint's port."""
    return [owner(remote(other) or other) for other in (end.parent or end).children.values()
            if other is not end and is_live(other)]


def input_lanes(end: Node) -> Optional[int]:
    return len(cells_of(end, "data-lanes")) or None
