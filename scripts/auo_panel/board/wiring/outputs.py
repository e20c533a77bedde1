# SPDX-License-Identifier: GPL-2.0-only
"""A board's LVDS and eDP outputs, disabled ones too, and whether each can carry a panel."""

import re
from dataclasses import dataclass
from typing import Iterator, Optional

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..vendors.vendor import Trait
from ..vendors.chips import Transmitter
from ..tree import names
from ..tree.fdt import Node
from ..tree.graph import is_channel, owner, ports_of, remote
from ..tree.specifiers import providers
from ..units import in_mhz
from .link import identify

LINKS = {"lvds": "LVDS", "edp": "eDP"}
LINK_WORDS = {"lvds": "lvds", "ldb": "lvds", "edp": "edp"}
NO_OUTPUT = {"panel", "connector", "decoder", "phy", "csi", "csi2", "camera", "hdmi", "regulator",
             "backlight", "mux", "audio"}
USB_C_HOPS = 3
VENDORS_WAY = ("--on cannot link {}. Give the maker's overlay for any panel there with --overlay, "
              "and your pins with --pins")


@dataclass(frozen=True)
class Output:
    device: Node
    holder: Node  # of the ports: the device, or one of its lvds-channel nodes
    transmitter: Transmitter
    link: str
    channels: int
    ports: tuple[int, ...]  # none where we do not know its binding
    is_second: bool = False  # the second channel by itself

    @property
    def name(self) -> str:
        """As --on takes it"""
        return names.shortest(self.device) + ":1" * self.is_second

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

    def is_sure(self, sheet: Datasheet) -> bool:
        """Whether we know enough of it to say that it can carry this panel, or that it cannot"""
        if (sheet.link == "edp") != (self.link == "edp"):
            return True
        return self.transmitter.is_understood and bool(
            sheet.link != "dual-lvds" or self.transmitter.max_channels or self.is_second)

    def why_not_wired(self, sheet: Datasheet) -> Optional[str]:
        """What rules out even a tree"""
        if (sheet.link == "edp") != (self.link == "edp"):
            return f"it sends {LINKS[self.link]}"
        if sheet.link == "dual-lvds" and self.channels < 2:
            return "it has one channel" if self.is_sure(sheet) else "we know of only one channel"
        return None

    def why_not(self, sheet: Datasheet) -> Optional[str]:
        slow, forced = self.transmitter.too_slow, self.transmitter.forced_khz
        return (self.why_not_wired(sheet) or slow and f"it {slow}" or
                (f"its driver forces {in_mhz(forced)} MHz on a channel"
                 if forced and not sheet.khz.allows(forced) else None))


def _unknown_link(device: Node, row: Transmitter) -> Optional[str]:
    """By its names. Cameras, PHYs and panels have such names too."""
    words = set(re.split(r"[-,_@ ]", " ".join([device.name, *device.compatibles]).lower()))
    if words & NO_OUTPUT or vendors.having(device, Trait.NO_OUTPUT):
        return None
    if row.link or not ports_of(device):
        return row.link
    is_sink = len(ports_of(device)) == 1 and "reg" not in device
    return None if is_sink else vendors.first(LINK_WORDS.get(word) for word in sorted(words))


def _leads_to_usb_c(device: Node) -> bool:
    """Through PHYs, multiplexers and retimers; port 0 is the output's own input."""
    ends = [end for number, port in ports_of(device).items() if number for end in port.walk()]
    reached = {*(owner(other) for end in ends if (other := remote(end))),
               *providers(device, "phys", "phy")}
    for _ in range(USB_C_HOPS):
        reached |= {owner(other) for node in reached - {device} for port in ports_of(node).values()
                    for end in port.walk() if (other := remote(end))}
    return any(node.is_a("usb-c-connector") for node in reached)


def _unlinkable(device: Node) -> Iterator[Output]:
    row = identify(device)
    link = row.link if row.is_understood else _unknown_link(device, row)
    if link == "lvds" or link and not _leads_to_usb_c(device):
        yield Output(device, device, row, link, row.max_channels or 1, ())
    for node, inner in (found for vendor in vendors.ALL for found in vendor.inner_outputs(device)):
        yield Output(node, node, inner, "lvds", inner.max_channels or 1, ())


def _of_device(device: Node) -> Iterator[Output]:
    binding = vendors.row_for(device, vendors.TRANSMITTERS)
    if not binding or not binding.output_ports:
        yield from _unlinkable(device)
        return

    row = identify(device)
    link, channels, ports = binding.link or "lvds", binding.max_channels or 1, binding.output_ports
    holders = list(filter(is_channel, device.children.values()))
    for holder in holders:
        second = holder.number("reg") == 1
        yield Output(device, holder, row, link, 1 if second else channels, ports[:1], second)
    if not holders:
        yield Output(device, device, row, link, channels, ports)
        if any(vendor.second_channel_works_alone(device) for vendor in vendors.ALL):
            yield Output(device, device, row, link, 1, ports[1:], True)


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
    others = " or ".join(output.name for output in outputs(root) if not output.ports)
    raise InputError(f"--on is {word!r}, allowed " + (
        ", ".join(output.name for output in every) or
        "an LVDS or eDP output that it can link, of which the tree has none") +
        names.lacking(root, name) + f". {VENDORS_WAY.format(others)}" * bool(others))
