# SPDX-License-Identifier: GPL-2.0-only
"""Finds other users of the video path's PHYs and controller, and a controller that is too small."""

from itertools import product
from typing import Iterator, NamedTuple, Optional

from ..tree.fdt import Node, Pin
from ..tree.graph import is_live, remote, other_devices_on_port
from ..tree.specifiers import specifiers
from .video_path import endpoints, inputs, needed, width


class TooSmall(NamedTuple):
    reason: str
    large: Optional[Node]  # the endpoint of a larger controller that can also feed the transmitter


def _is_same_phy(one: Pin, other: Pin) -> bool:
    """A downstream tree may have several nodes for one PHY, all at the same address."""
    first, second = one.provider, other.provider
    if first is second:
        return one == other
    return (first.parent is second.parent and "reg" in first and
            first.properties["reg"] == second.properties.get("reg"))


def of_phys(output: Node) -> Iterator[tuple[Node, Node]]:
    """Yield pairs of a device on the path, and another enabled device that uses its PHY."""
    path = needed(output)
    others = [node for node in output.root.walk()
              if "phys" in node and node not in path and node.enabled]
    for node in path:
        for phy, other in product(specifiers(node, "phys", "phy"), others):
            if any(_is_same_phy(phy, used) for used in specifiers(other, "phys", "phy")):
                yield node, other


def of_controller(output: Node) -> list[Node]:
    """Return the other displays on a controller's port that this path cannot avoid."""
    ends = endpoints(output)
    return [other for fed, source in zip(ends[::2], ends[2::2])
            if sum(map(is_live, inputs(fed))) == 1 for other in other_devices_on_port(source)]


def too_small(output: Node, pixels: int) -> Optional[TooSmall]:
    ends = endpoints(output)
    if not 0 < width(ends[-1]) < pixels:
        return None
    sources = map(remote, inputs(ends[-3]) if ends[2:] else ())
    large = next((end for end in sources if end and width(end) >= pixels), None)
    reason = (f"{ends[-1].parent} supports a width of at most {width(ends[-1])} pixels, but the "
              f"panel has {pixels}")
    if large:
        reason += f"; {large.parent} supports that width"
        if users := other_devices_on_port(large):
            reason += f", but is in use by {' and '.join(map(str, users))}"
    return TooSmall(reason, large)
