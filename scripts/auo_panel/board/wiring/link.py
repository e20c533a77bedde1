# SPDX-License-Identifier: GPL-2.0-only
"""The video link of a panel's node: who sends, on what, and how wide."""

from dataclasses import dataclass, replace
from typing import Optional, Union

from .. import vendors
from ..vendors.vendor import DualChannelProperty, Place, Trap, WrongMapping
from ..vendors.chips import UNKNOWN, Controller, Transmitter
from ..tree.fdt import Node
from ..tree.graph import input_lanes, ports_of, remote_of, stating
from . import video_path
from .i2c import Bus, bus_of
from .rails import read_rail

PIXEL_MARKS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
AFTER_TRANSMITTER = "auo,prepare-after-transmitter"
PANEL_POINTERS = vendors.properties(Place.PANEL_POINTER)


def source_of(panel: Node) -> Optional[Node]:
    """The transmitter's endpoint; or, in a binding older than the graph, its node"""
    for port in ports_of(panel).values():
        remote = remote_of(port)
        if remote:
            return remote
    # The aux-bus may belong to a device other than the transmitter.
    bus = panel.parent if panel.parent and panel.parent.name == "aux-bus" else None
    for node in panel.root.walk():
        if (any(name in node and node.points_to(name, panel) for name in PANEL_POINTERS) or
                bus and any(node.points_to(name, bus.device)
                            for name in vendors.properties(Place.AUX_POINTER))):
            return node
    return bus.device if bus else None


def identify(device: Node) -> Transmitter:
    pattern, row = next(((pattern, row) for pattern, row in vendors.TRANSMITTERS.items()
                         if device.matches(pattern)), ("", UNKNOWN))
    if not row.is_understood:
        return replace(row, name=(device.compatibles or ["transmitter"])[0])
    trees_vendor = vendors.vendor_of(device.root)
    for vendor in vendors.ALL:
        row = vendor.refine(device, row, trees_vendor)
    downstream = row.vendor or trees_vendor
    # A vendor's kernel may have changed any driver, so what was run or read does not count there.
    return replace(row, compatibles=f"{pattern}|{row.compatibles}", vendor=downstream,
                   evidence=None if downstream else row.evidence)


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
    def is_on(self) -> bool:
        return bool(self.device and self.device.enabled)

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
    def splitter(self) -> Optional[tuple[Node, DualChannelProperty]]:
        """What makes two channels behind one link of the graph, and the node that has it"""
        for its in (its for vendor in vendors.ALL for its in vendor.dual_channel_properties):
            node = self._stating(its.name)
            if node and (not its.for_two or node.strings(its.name) == [its.for_two]):
                return node, its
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
    def _chips(self) -> list[Union[Transmitter, Controller]]:
        """The records of the transmitter, and of the controller that feeds it."""
        if not self.source:
            return []
        first = video_path.endpoints(self.source)[-1].device
        controller = vendors.row_for(first, vendors.CONTROLLERS) or identify(first)
        return [self.transmitter, controller]

    @property
    def has_clock_gate(self) -> bool:
        """Whether a boot splash stops when the kernel gates unused clocks."""
        return any(chip.has_clock_gate for chip in self._chips)

    @property
    def stops_boot_video(self) -> bool:
        return any(chip.stops_boot_video for chip in self._chips) or any(
            self.device and f"{name}-gpios" in self.device
            for name in ("enable", "reset", "powerdown"))

    def _stating(self, name: str) -> Optional[Node]:
        return stating(self.source, name) if self.source else None

    @property
    def lanes(self) -> Optional[int]:
        node = self._stating("data-lanes")
        if node:
            return len(node.cells("data-lanes"))
        return next((node.number(name) for name in vendors.properties(Place.LANE_COUNT)
                     if (node := self._stating(name))), None)

    @property
    def dsi_lanes(self) -> Optional[int]:
        ends = video_path.endpoints(self.source) if self.source else []
        return input_lanes(ends[1]) if ends[1:] else None

    @property
    def lane_mbps(self) -> Optional[int]:
        node = self._stating("link-frequencies")
        if node:
            return int.from_bytes(node.properties["link-frequencies"][-8:], "big") // 10**6
        for name, unit in (row for vendor in vendors.ALL for row in vendor.lane_rates.items()):
            node = self._stating(name)
            if node:
                return node.number(name) * unit
        return None

    @property
    def wrong_mapping(self) -> Optional[WrongMapping]:
        source = self.source
        return vendors.first(vendor.wrong_mapping(source) for vendor in vendors.ALL) if source else None

    @property
    def traps(self) -> list[Trap]:
        return [trap for vendor in vendors.ALL if self.device
                for trap in vendor.traps(self.device, self.kind)]


def _sender(source: Node) -> Transmitter:
    """A transmitter inside a device has that device's driver, and a link of its own."""
    device, row = source.device, identify(source.device)
    return next((replace(row, name=inner.name, link=inner.link)
                 for vendor in vendors.ALL for node, inner in vendor.inner_outputs(device)
                 if node is not device and node in source.lineage()), row)


def read_link(panel: Node) -> Link:
    source = source_of(panel)
    transmitter = _sender(source) if source else replace(UNKNOWN, name="transmitter")
    aux_bus = bool(panel.parent and panel.parent.name == "aux-bus")
    kind, ports = transmitter.link, ports_of(panel)
    if aux_bus or not kind and panel.is_a("edp-panel"):
        kind = "edp"
    elif not kind and (panel.is_a("panel-lvds") or not transmitter.asks_panel and (
            "data-mapping" in panel or any(PIXEL_MARKS[0] in port for port in ports.values()))):
        kind = "lvds"
    return Link(source, transmitter, kind, ports, aux_bus)
