# SPDX-License-Identifier: GPL-2.0-only
"""What else holds the PHYs and the controllers that a panel's video needs."""

from typing import Iterator, NamedTuple, Optional

from ..tree.fdt import Node, Pin
from ..tree.graph import is_live, remote, sharers
from ..tree.specifiers import specifiers
from .video_path import endpoints, inputs, needed, width


class TooSmall(NamedTuple):
    reason: str
    large: Optional[Node]  # the endpoint of a larger controller that could feed the transmitter too


def _is_same_phy(one: Pin, other: Pin) -> bool:
    """A vendor's tree may give one PHY a node for each of its uses, all at one address."""
    ours, its = one.provider, other.provider
    return one == other or (ours is not its and ours.parent is its.parent and "reg" in ours and
                            ours.properties["reg"] == its.properties.get("reg"))


def of_phys(output: Node) -> Iterator[tuple[Node, Node]]:
    """Each device of the path whose PHY another uses, with that other"""
    path = needed(output)
    for node in path:
        for phy in specifiers(node, "phys", "phy"):
            yield from ((node, rival) for rival in node.root.walk()
                        if "phys" in rival and rival not in path and rival.enabled and any(
                            _is_same_phy(phy, its) for its in specifiers(rival, "phys", "phy")))


def of_controller(output: Node) -> list[Node]:
    """The other displays on a port for which the path has no alternative"""
    ends = endpoints(output)
    return [rival for fed, source in zip(ends[::2], ends[2::2])
            if sum(map(is_live, inputs(fed))) == 1 for rival in sharers(source)]


def too_small(output: Node, pixels: int) -> Optional[TooSmall]:
    ends = endpoints(output)
    if not 0 < width(ends[-1]) < pixels:
        return None
    sources = map(remote, inputs(ends[-3]) if ends[2:] else ())
    large = next((end for end in sources if end and width(end) >= pixels), None)
    reason = f"{ends[-1].parent} makes lines of {width(ends[-1])} pixels at most, not of {pixels}"
    if large:
        held = " and ".join(map(str, sharers(large)))
        reason += f"; {large.parent} is large enough" + f", but is in use by {held}" * bool(held)
    return TooSmall(reason, large)
