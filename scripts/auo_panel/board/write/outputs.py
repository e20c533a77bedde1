# SPDX-License-Identifier: GPL-2.0-only
"""A board's LVDS and eDP outputs, disabled ones too, and whether each can carry a panel."""

import re
from dataclasses import dataclass
from typing import Iterator, Optional

from ...datasheets import Datasheet, InputError
from .. import clock, video_path
from ..fdt import Node
from ..link import identify, ports_of
from ..transmitters import Transmitter
from . import names

# By a pattern for the compatible: the link, its channels, and the port of each that has its own
KINDS = {
    r"fsl,imx6q-ldb": ("lvds", 2, (4,)),
    r"fsl,imx53-ldb": ("lvds", 2, (2,)),
    r"fsl,imx8mp-ldb(-nxp)?": ("lvds", 2, (1, 2)),
    r"fsl,imx(93|6sx)-ldb": ("lvds", 1, (1,)),
    r"rockchip,rk3288-lvds": ("lvds", 2, (1,)),
    r"rockchip,\w+-lvds": ("lvds", 1, (1,)),
    r"rockchip,(rk3288-dp|\w+-edp)": ("edp", 1, (1,)),
    r"allwinner,(sun7i-a20-tcon0|sun8i-a[23]3-tcon|(sun8i-a83t|sun20i-d1)-tcon-lcd)":
        ("lvds", 1, (1,)),
    r"ti,sn65dsi83": ("lvds", 1, (2,)),
    r"ti,sn65dsi84": ("lvds", 2, (2, 3)),
}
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
        remotes = (video_path.remote(end) for end in map(self.endpoint, self.ports) if end)
        return list(dict.fromkeys(end.device for end in remotes if end and end.device.enabled))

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
                (f"its driver forces {clock.in_mhz(forced)} MHz on a channel"
                 if forced and not sheet.khz.allows(forced) else None))


def _of_device(device: Node) -> Iterator[Output]:
    kind = next((kind for pattern, kind in KINDS.items()
                 if any(re.fullmatch(pattern, name) for name in device.compatibles)), None)
    if not kind:
        known = identify(device)
        if known.link and known.evidence:
            yield Output(device, device, known.link, known.max_channels or 1, ())
        return

    link, channels, ports = kind
    holders = [node for node in device.children.values() if node.name.startswith("lvds-channel")]
    for holder in holders:
        second = holder.number("reg") == 1
        yield Output(device, holder, link, 1 if second else channels, ports[:1], second)
    if not holders:
        yield Output(device, device, link, channels, ports)
        if device.is_a("fsl,imx8mp-ldb"):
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
