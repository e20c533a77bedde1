# SPDX-License-Identifier: GPL-2.0-only
"""A board's LVDS and eDP outputs, disabled ones too, and whether each can carry a panel."""

from dataclasses import dataclass
from typing import Iterator, Optional

from ...datasheets import Datasheet, InputError
from .. import makers
from ..makers.transmitter import Transmitter
from ..tree import names
from ..tree.fdt import Node
from ..tree.graph import is_channel, owner, ports_of, remote
from ..units import in_mhz
from .link import identify

LINKS = {"lvds": "LVDS", "edp": "eDP"}


@dataclass(frozen=True)
class Output:
    device: Node
    holder: Node  # of the ports: the device, or one of its lvds-channel nodes
    link: str
    channels: int
    ports: tuple[int, ...]  # none where we do not know its binding
    is_second: bool = False  # the second channel by itself

    @property
    def name(self) -> str:
        """As --on takes it"""
        return names.shortest(self.device) + ":1" * self.is_second

    @property
    def transmitter(self) -> Transmitter:
        return identify(self.device)

    def endpoint(self, number: int) -> Optional[Node]:
        """The drivers look for endpoint 0."""
        port = ports_of(self.holder).get(number)
        return next((end for end in (port.children.values() if port else ())
                     if not end.number("reg")), None)

    @property
    def sinks(self) -> list[Node]:
        """The enabled devices that it feeds"""
        remotes = (remote(end) for end in map(self.endpoint, self.ports) if end)
        return [node for node in dict.fromkeys(map(owner, filter(None, remotes)))
                if node.enabled and "compatible" in node]

    def why_not_wired(self, sheet: Datasheet) -> Optional[str]:
        """What rules out even a tree"""
        if (sheet.link == "edp") != (self.link == "edp"):
            return f"it sends {LINKS[self.link]}"
        if sheet.link == "dual-lvds" and self.channels < 2:
            return "it has one channel"
        return None

    def why_not(self, sheet: Datasheet) -> Optional[str]:
        slow, forced = self.transmitter.too_slow, self.transmitter.forced_khz
        return (self.why_not_wired(sheet) or slow and f"it {slow}" or
                (f"its driver forces {in_mhz(forced)} MHz on a channel"
                 if forced and not sheet.khz.allows(forced) else None))


def _of_device(device: Node) -> Iterator[Output]:
    kind = makers.first(socket for pattern, socket in makers.SOCKETS.items()
                        if device.matches(pattern))
    if not kind:
        known = identify(device)
        if known.link and known.evidence:
            yield Output(device, device, known.link, known.max_channels or 1, ())
        return

    link, channels, ports = kind
    holders = list(filter(is_channel, device.children.values()))
    for holder in holders:
        second = holder.number("reg") == 1
        yield Output(device, holder, link, 1 if second else channels, ports[:1], second)
    if not holders:
        yield Output(device, device, link, channels, ports)
        if any(maker.has_lone_second_channel(device) for maker in makers.ALL):
            yield Output(device, device, link, 1, ports[1:], True)


def outputs(root: Node) -> list[Output]:
    return [output for node in root.walk() if "compatible" in node for output in _of_device(node)]


def find(root: Node, word: str) -> Output:
    """By its device, with :1 for the second channel; or by a channel, a port or an endpoint"""
    name, _, channel = word.partition(":")
    node, every = names.find(root, name), [output for output in outputs(root) if output.ports]
    for output in reversed(every) if node else ():
        port = ports_of(output.holder).get(output.ports[0])
        if node is output.device:
            if (channel or "0") == str(int(output.is_second)):
                return output
        elif node and not channel and {output.holder, port} & {*node.lineage()} - {output.device}:
            return output
    raise InputError(f"--on is {word!r}, allowed " + (
        ", ".join(output.name for output in every) or
        "an LVDS or eDP output that we know, of which it has none") + names.lacking(root, name))
