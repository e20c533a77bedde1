# SPDX-License-Identifier: GPL-2.0-only
"""The video link of a panel's node: who sends, on what, and how wide."""

import re
from dataclasses import dataclass, replace
from typing import Optional

from .fdt import Node
from .i2c import Bus, bus_of
from .kernels import vendor_of
from .rails import read_rail
from .transmitters import (BARE_ENCODER, ENCODER, IMX_LDB, NXP_IMX8MP_LDB, NXP_LDB, ROCKCHIP_LVDS,
                           TRANSMITTERS, UNKNOWN, Transmitter)

PIXEL_MARKS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
AFTER_TRANSMITTER = "auo,prepare-after-transmitter"
PANEL_POINTERS = ("nvidia,panel", "fsl,panel", "rockchip,panel")


def _port_number(port: Node) -> int:
    """TI's trees leave reg out, and go by the name."""
    address = re.fullmatch(r"port@([0-9a-f]{1,8})", port.name)
    return port.number("reg", int(address[1], 16) if address else 0)


def ports_of(node: Node) -> dict[int, Node]:
    holder = node.children.get("ports", node)
    ports = {_port_number(port): port for name, port in holder.children.items()
             if name.partition("@")[0] == "port"}
    # Rockchip's trees may have an endpoint straight under ports.
    is_bare = not ports and holder is not node and any(
        "remote-endpoint" in end for end in holder.children.values())
    return {0: holder} if is_bare else ports


def remote_of(port: Node) -> Optional[Node]:
    """Of several endpoints, one that is switched on"""
    ends = [end for end in port.children.values() if "remote-endpoint" in end]
    ends.sort(key=lambda end: end.strings("status") == ["disabled"])
    return ends[0].follow("remote-endpoint") if ends else None


def source_of(panel: Node) -> Optional[Node]:
    """The transmitter's endpoint; or, in a binding older than the graph, its node"""
    for port in ports_of(panel).values():
        remote = remote_of(port)
        if remote:
            return remote
    # Tegra's aux-bus belongs to a device other than the transmitter.
    bus = panel.parent if panel.parent and panel.parent.name == "aux-bus" else None
    for node in panel.root.walk():
        if (any(name in node and node.points_to(name, panel) for name in PANEL_POINTERS) or
                bus and node.points_to("nvidia,dpaux", bus.device)):
            return node
    return bus.device if bus else None


def _in_vendors_binding(device: Node, row: Transmitter) -> Transmitter:
    """These share their compatibles with mainline's drivers, and only their nodes differ."""
    if row is not IMX_LDB and (device.is_a("fsl,imx8mp-ldb-nxp") or any(
            name.startswith("lvds-channel") for name in device.children)):
        is_8mp = device.is_a("fsl,imx8mp-ldb", "fsl,imx8mp-ldb-nxp")
        return NXP_IMX8MP_LDB if is_8mp else replace(NXP_LDB, max_channels=row.max_channels)
    if row.name == ROCKCHIP_LVDS.name and ("dual-channel" in device or vendor_of(device.root)):
        return replace(ROCKCHIP_LVDS, max_channels=row.max_channels)
    return BARE_ENCODER if row is ENCODER and not device.gpio("powerdown") else row


def identify(device: Node) -> Transmitter:
    pattern, row = next(((pattern, row) for pattern, row in TRANSMITTERS.items()
                         if any(re.fullmatch(pattern, name) for name in device.compatibles)),
                        ("", UNKNOWN))
    if not row.is_understood:
        return replace(row, name=(device.compatibles or ["transmitter"])[0])
    row = _in_vendors_binding(device, row)
    vendor = row.vendor or vendor_of(device.root)
    if device.strings("rockchip,output") == ["rgb"]:
        row = replace(row, link=None)
    # A vendor's kernel may have changed any driver, so what was run or read does not count there.
    return replace(row, compatibles=f"{pattern}|{row.compatibles}", vendor=vendor,
                   evidence=None if vendor else row.evidence)


def _enable_delay_us(device: Node) -> int:
    """A gpio-delay takes the line, the rise and the fall as its cells."""
    for function in ("enable", "reset", "powerdown"):
        pin = device.gpio(function)
        if pin and pin.provider.is_a("gpio-delay") and len(pin.cells) == 3:
            return pin.cells[1]
    return 0


@dataclass(frozen=True)
class Link:
    source: Optional[Node]
    transmitter: Transmitter
    kind: Optional[str]  # "lvds", "edp", or None if the tree does not tell
    ports: dict[int, Node]
    aux_bus: bool

    @property
    def device(self) -> Optional[Node]:
        return self.source.device if self.source else None

    @property
    def outputs(self) -> list[Node]:
        """The source of each channel"""
        return list(dict.fromkeys(filter(None, [self.source,
                                                *map(remote_of, self.ports.values())])))

    @property
    def devices(self) -> set[Node]:
        """Two channels may have a transmitter each."""
        return {output.device for output in self.outputs}

    @property
    def splitter(self) -> Optional[tuple[Node, str]]:
        """The node and the property that make two channels behind one link of the graph"""
        for name in ("fsl,dual-channel", "dual-channel", "rockchip,output"):
            node = self._stating(name)
            if node and (name != "rockchip,output" or node.strings(name) == ["duallvds"]):
                return node, name
        return None

    @property
    def split_by_ldb(self) -> bool:
        return bool(self.splitter)

    @property
    def channels(self) -> int:
        return 2 if self.split_by_ldb or 1 in self.ports else 1

    @property
    def bus(self) -> Optional[Bus]:
        """Only where the transmitter's time depends on it"""
        return bus_of(self.device) if self.device and any(self.transmitter.start_ms) else None

    @property
    def supplies_us(self) -> int:
        """What the transmitter's own switched rails take to rise"""
        device = self.device
        rails = [read_rail(device.root.by_phandle.get(device.number(name)), ())
                 for name in device.properties if name.endswith("-supply")] if device else []
        return sum(rail.rise_us for rail in rails if not rail.always_on)

    @property
    def delay_us(self) -> int:
        return _enable_delay_us(self.device) if self.device else 0

    @property
    def stops_boot_video(self) -> bool:
        return self.transmitter.model == IMX_LDB.model or any(
            self.device and f"{name}-gpios" in self.device
            for name in ("enable", "reset", "powerdown"))

    def _stating(self, name: str) -> Optional[Node]:
        """The endpoint, or the nearest node above it in the transmitter, with this property"""
        for node in self.source.lineage() if self.source else ():
            if name in node:
                return node
            if node is self.device:
                break
        return None

    @property
    def lanes(self) -> Optional[int]:
        node = self._stating("data-lanes")
        if node:
            return len(node.cells("data-lanes"))
        node = self._stating("samsung,lane-count")
        return node.number("samsung,lane-count") if node else None

    @property
    def lane_mbps(self) -> Optional[int]:
        node = self._stating("link-frequencies")
        if node:
            return int.from_bytes(node.properties["link-frequencies"][-8:], "big") // 10**6
        for name, unit in (("max-linkrate-mhz", 1), ("samsung,link-rate", 270)):
            node = self._stating(name)
            if node:
                return node.number(name) * unit
        return None

    @property
    def wrong_mapping(self) -> Optional[Node]:
        """An LDB channel that overrides the panel. JEIDA's first three pairs are the 18 bits."""
        node = self._stating("fsl,data-mapping")
        if node and node.strings("fsl,data-mapping") == ["spwg"]:
            return node if node.number("fsl,data-width") == 24 else None
        return None


def read_link(panel: Node) -> Link:
    source = source_of(panel)
    transmitter = identify(source.device) if source else replace(UNKNOWN, name="transmitter")
    aux_bus = bool(panel.parent and panel.parent.name == "aux-bus")
    kind, ports = transmitter.link, ports_of(panel)
    if aux_bus or not kind and panel.is_a("edp-panel"):
        kind = "edp"
    elif not kind and (panel.is_a("panel-lvds") or not transmitter.asks_panel and (
            "data-mapping" in panel or any(PIXEL_MARKS[0] in port for port in ports.values()))):
        kind = "lvds"
    return Link(source, transmitter, kind, ports, aux_bus)
