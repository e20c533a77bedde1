# SPDX-License-Identifier: GPL-2.0-only
"""Lists a board's LVDS and eDP outputs, including disabled ones, and the panels they can drive."""

import re
from dataclasses import dataclass
from typing import Iterator, Optional

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..tree import names
from ..tree.fdt import Node
from ..tree.graph import is_channel, owner, ports_of, remote
from ..tree.specifiers import providers
from ..units import in_mhz
from ..vendors.chips import Trait, Transmitter
from .link import identify

LINKS = {"lvds": "LVDS", "edp": "eDP"}
# Words in the name or the compatible of an unknown device that suggest or rule out an output
LINK_WORDS = {"lvds": "lvds", "ldb": "lvds", "edp": "edp"}
NON_OUTPUT_WORDS = {"panel", "connector", "decoder", "phy", "csi", "csi2", "camera", "hdmi",
                    "regulator", "backlight", "mux", "audio"}
USB_C_HOPS = 3
VENDORS_WAY = ("--on cannot connect a panel to {}. Instead, give --overlay the board vendor's "
               "overlay for any panel on that output, and give your wiring with --pins")


@dataclass(frozen=True)
class Output:
    device: Node
    holder: Node  # the node that has the ports: the device, or one of its lvds-channel nodes
    transmitter: Transmitter
    link: str
    channels: int
    ports: tuple[int, ...]  # empty if its binding is unknown, so that --on cannot link it
    is_second: bool = False  # the device's second channel, used alone

    @property
    def name(self) -> str:
        """The output's name for --on."""
        name = names.shortest(self.device)
        return f"{name}:1" if self.is_second else name

    def endpoint(self, number: int) -> Optional[Node]:
        """Return endpoint 0 of a port, which is the one that the drivers use."""
        port = ports_of(self.holder).get(number)
        if not port:
            return None
        return next((end for end in port.children.values() if not end.number("reg")), None)

    @property
    def sinks(self) -> list[Node]:
        """The enabled devices that are linked to this output."""
        remotes = (remote(end) for end in map(self.endpoint, self.ports) if end)
        return [node for node in dict.fromkeys(map(owner, filter(None, remotes)))
                if node.enabled and "compatible" in node]

    def _link_differs(self, sheet: Datasheet) -> bool:
        return (sheet.link == "edp") != (self.link == "edp")

    def is_sure(self, sheet: Datasheet) -> bool:
        """Whether enough is known to say if this output can drive the panel."""
        if self._link_differs(sheet):
            return True
        return self.transmitter.is_understood and bool(
            sheet.link != "dual-lvds" or self.transmitter.max_channels or self.is_second)

    def why_not_wired(self, sheet: Datasheet) -> Optional[str]:
        """Say why the panel cannot even be linked to this output in a tree."""
        if self._link_differs(sheet):
            return f"it sends {LINKS[self.link]}"
        if sheet.link == "dual-lvds" and self.channels < 2:
            if self.is_sure(sheet):
                return "it has only one LVDS channel"
            return "it is not known to have a second LVDS channel"
        return None

    def why_not(self, sheet: Datasheet) -> Optional[str]:
        """Say why this output cannot drive the panel."""
        if reason := self.why_not_wired(sheet):
            return reason
        if self.transmitter.too_slow:
            return f"it {self.transmitter.too_slow}"
        forced_khz = self.transmitter.forced_khz
        if forced_khz and not sheet.khz.allows(forced_khz):
            return f"its driver forces {in_mhz(forced_khz)} MHz on each channel"
        return None


def _guess_link(device: Node, record: Transmitter) -> Optional[str]:
    """Guess from an unknown device's names, which cameras, PHYs and panels may have too."""
    words = set(re.split(r"[-,_@ ]", " ".join([device.name, *device.compatibles]).lower()))
    if words & NON_OUTPUT_WORDS or vendors.having(device, Trait.NO_OUTPUT):
        return None
    if record.link or not ports_of(device):
        return record.link
    is_sink = len(ports_of(device)) == 1 and "reg" not in device
    return None if is_sink else vendors.first(LINK_WORDS.get(word) for word in sorted(words))


def _linked_devices(port: Node) -> set[Node]:
    return {owner(other) for end in port.walk() if (other := remote(end))}


def _leads_to_usb_c(device: Node) -> bool:
    """Follow a DisplayPort output through PHYs, multiplexers and retimers."""
    reached = set(providers(device, "phys", "phy"))
    for number, port in ports_of(device).items():
        if number != 0:  # port 0 is the input
            reached |= _linked_devices(port)
    for _ in range(USB_C_HOPS):
        for node in reached - {device}:
            for port in ports_of(node).values():
                reached |= _linked_devices(port)
    return any(node.is_a("usb-c-connector") for node in reached)


def _unlinkable_outputs(device: Node) -> Iterator[Output]:
    record = identify(device)
    link = record.link if record.is_understood else _guess_link(device, record)
    if link == "lvds" or (link and not _leads_to_usb_c(device)):
        yield Output(device, device, record, link, record.max_channels or 1, ())
    for vendor in vendors.ALL:
        for node, inner in vendor.inner_outputs(device):
            yield Output(node, node, inner, "lvds", inner.max_channels or 1, ())


def _outputs_of(device: Node) -> Iterator[Output]:
    # The binding follows from the compatible alone, so this uses the record before refine().
    binding = vendors.lookup(device, vendors.TRANSMITTERS)
    if not binding or not binding.output_ports:
        yield from _unlinkable_outputs(device)
        return

    record, ports = identify(device), binding.output_ports
    link, channels = binding.link or "lvds", binding.max_channels or 1
    holders = list(filter(is_channel, device.children.values()))
    for holder in holders:
        is_second = holder.number("reg") == 1
        yield Output(device, holder, record, link, 1 if is_second else channels, ports[:1],
                     is_second)
    if not holders:
        yield Output(device, device, record, link, channels, ports)
        if any(vendor.second_channel_works_alone(device) for vendor in vendors.ALL):
            yield Output(device, device, record, link, 1, ports[1:], is_second=True)


def outputs(root: Node) -> list[Output]:
    return [output for node in root.walk() if "compatible" in node for output in _outputs_of(node)]


def _is_named(output: Output, node: Node, channel: str) -> bool:
    if node is output.device:
        return (channel or "0") == ("1" if output.is_second else "0")
    parts = {output.holder, ports_of(output.holder).get(output.ports[0])} - {output.device}
    return not channel and not parts.isdisjoint(node.lineage())


def find(root: Node, word: str) -> Output:
    """Return the output for --on.

    word is a device, with ":1" for its second channel, or one of its channels, ports or endpoints.
    """
    name, _, channel = word.partition(":")
    node, found = names.find(root, name), outputs(root)
    linkable = [output for output in found if output.ports]
    for output in reversed(linkable):
        if node and _is_named(output, node, channel):
            return output

    allowed = (", ".join(output.name for output in linkable) or
               "a supported LVDS or eDP output, but the tree has none")
    message = f"--on is {word!r}, allowed {allowed}{names.no_labels_hint(root, name)}"
    if unlinkable := [output.name for output in found if not output.ports]:
        message += f". {VENDORS_WAY.format(' or '.join(unlinkable))}"
    raise InputError(message, "unknown-output")
