# SPDX-License-Identifier: GPL-2.0-only
"""A panel's video link: the transmitter, the type of link, and its channels or lanes."""

from dataclasses import dataclass, replace
from typing import Optional, Union

from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import input_lanes, ports_of, remote_of, nearest_with
from ..vendors.chips import UNKNOWN, Controller, Transmitter
from ..vendors.vendor import DualChannelProperty, Place, UnsafeNode, WrongMapping
from . import video_path
from .i2c import Bus, bus_of
from .rails import read_rail

PIXEL_PROPERTIES = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
AFTER_TRANSMITTER = "auo,prepare-after-transmitter"
PANEL_POINTERS = vendors.properties(Place.PANEL_POINTER)
AUX_POINTERS = vendors.properties(Place.AUX_POINTER)
# The GPIOs with which a bridge's driver stops the chip
CONTROL_GPIOS = ("enable", "reset", "powerdown")


def _aux_bus_of(panel: Node) -> Optional[Node]:
    return panel.parent if panel.parent and panel.parent.name == "aux-bus" else None


def source_of(panel: Node) -> Optional[Node]:
    """Return the transmitter's endpoint, or its node in a binding older than the OF graph."""
    for port in ports_of(panel).values():
        if remote := remote_of(port):
            return remote
    bus = _aux_bus_of(panel)
    for node in panel.root.walk():
        if any(name in node and node.points_to(name, panel) for name in PANEL_POINTERS):
            return node
        # The aux-bus may belong to a device other than the transmitter.
        if bus and any(node.points_to(name, bus.device) for name in AUX_POINTERS):
            return node
    return bus.device if bus else None


def identify(device: Node) -> Transmitter:
    """Return the record for a transmitter's node, adjusted to that node and its tree."""
    pattern, record = next(((pattern, record) for pattern, record in vendors.TRANSMITTERS.items()
                            if device.matches(pattern)), ("", UNKNOWN))
    if not record.is_understood:
        return replace(record, name=(device.compatibles or ["transmitter"])[0])
    tree_vendor = vendors.vendor_of(device.root)
    for vendor in vendors.ALL:
        record = vendor.refine(device, record, tree_vendor)
    # A downstream kernel may have changed any driver, so evidence from mainline does not apply.
    downstream = record.vendor or tree_vendor
    return replace(record, compatibles=f"{pattern}|{record.compatibles}", vendor=downstream,
                   evidence=None if downstream else record.evidence)


@dataclass(frozen=True)
class Link:
    source: Optional[Node]  # see source_of()
    transmitter: Transmitter
    kind: Optional[str]  # "lvds", "edp", or None if the tree does not show it
    ports: dict[int, Node]  # the panel's
    aux_bus: bool  # the panel is on an AUX bus

    @property
    def device(self) -> Optional[Node]:
        """The transmitter's node."""
        return self.source.device if self.source else None

    @property
    def is_on(self) -> bool:
        return bool(self.device and self.device.enabled)

    @property
    def outputs(self) -> list[Node]:
        """The transmitter's endpoint for each channel."""
        ends = [self.source, *map(remote_of, self.ports.values())]
        return list(dict.fromkeys(filter(None, ends)))

    @property
    def devices(self) -> set[Node]:
        """The transmitters' nodes. Each of two channels may have its own."""
        return {output.device for output in self.outputs}

    def _node_with(self, name: str) -> Optional[Node]:
        """Return the transmitter's endpoint, port or node that has this property."""
        return nearest_with(self.source, name) if self.source else None

    @property
    def dual_channel_property(self) -> Optional[tuple[Node, DualChannelProperty]]:
        """The node and the property that select two channels behind a single graph link."""
        for vendor in vendors.ALL:
            for option in vendor.dual_channel_properties:
                node = self._node_with(option.name)
                if node and (not option.for_two or node.strings(option.name) == [option.for_two]):
                    return node, option
        return None

    @property
    def has_dual_channel_property(self) -> bool:
        return bool(self.dual_channel_property)

    @property
    def channels(self) -> int:
        return 2 if self.dual_channel_property or 1 in self.ports else 1

    @property
    def bus(self) -> Optional[Bus]:
        """The transmitter's I2C bus, if its start time depends on the bus speed."""
        start = self.transmitter.start_ms
        if not self.device or start.ms_at_100_khz == start.ms_at_400_khz:
            return None
        return bus_of(self.device)

    @property
    def supplies_us(self) -> int:
        """The total rise time of the transmitter's own switched supplies."""
        device = self.device
        if not device:
            return 0
        rails = [read_rail(device.root.by_phandle.get(device.number(name)), ())
                 for name in device.properties if name.endswith("-supply")]
        return sum(rail.rise_us for rail in rails if not rail.always_on)

    @property
    def delay_us(self) -> int:
        """The delay of a gpio-delay on the transmitter's control GPIO."""
        if not self.device:
            return 0
        for pin in map(self.device.gpio, CONTROL_GPIOS):
            # The cells are the line, the rise delay and the fall delay.
            if pin and pin.provider.is_a("gpio-delay") and len(pin.cells) == 3:
                return pin.cells[1]
        return 0

    @property
    def _chips(self) -> list[Union[Transmitter, Controller]]:
        """The records of the transmitter, and of the controller at the start of the path."""
        if not self.source:
            return []
        first = video_path.endpoints(self.source)[-1].device
        controller = vendors.lookup(first, vendors.CONTROLLERS)
        return [self.transmitter, controller or identify(first)]

    @property
    def stops_boot_video(self) -> bool:
        """Whether a driver on the path is known to stop a boot splash when it probes."""
        if self.device and any(f"{name}-gpios" in self.device for name in CONTROL_GPIOS):
            return True
        return any(chip.stops_boot_video for chip in self._chips)

    @property
    def has_clock_gate(self) -> bool:
        """Whether a boot splash is known to stop when the kernel gates unused clocks."""
        return any(chip.has_clock_gate for chip in self._chips)

    @property
    def lanes(self) -> Optional[int]:
        """The number of eDP lanes."""
        if node := self._node_with("data-lanes"):
            return len(node.cells("data-lanes"))
        for name in vendors.properties(Place.LANE_COUNT):
            if node := self._node_with(name):
                return node.number(name)
        return None

    @property
    def lane_mbps(self) -> Optional[int]:
        """The maximum rate of an eDP lane."""
        if node := self._node_with("link-frequencies"):
            return int.from_bytes(node.properties["link-frequencies"][-8:], "big") // 10**6
        for vendor in vendors.ALL:
            for name, unit_mbps in vendor.lane_rates.items():
                if node := self._node_with(name):
                    return node.number(name) * unit_mbps
        return None

    @property
    def dsi_lanes(self) -> Optional[int]:
        """The number of lanes of a bridge's DSI input."""
        ends = video_path.endpoints(self.source) if self.source else []
        return input_lanes(ends[1]) if len(ends) > 1 else None

    @property
    def wrong_mapping(self) -> Optional[WrongMapping]:
        source = self.source
        if not source:
            return None
        return vendors.first(vendor.wrong_mapping(source) for vendor in vendors.ALL)

    @property
    def unsafe_nodes(self) -> list[UnsafeNode]:
        if not self.device:
            return []
        return [node for vendor in vendors.ALL
                for node in vendor.unsafe_nodes(self.device, self.kind)]


def _transmitter_of(source: Node) -> Transmitter:
    """A transmitter inside a device has its own name and link, but that device's driver."""
    device, record = source.device, identify(source.device)
    for vendor in vendors.ALL:
        for node, inner in vendor.inner_outputs(device):
            if node is not device and node in source.lineage():
                return replace(record, name=inner.name, link=inner.link)
    return record


def _link_kind(panel: Node, transmitter: Transmitter) -> Optional[str]:
    if _aux_bus_of(panel):
        return "edp"
    if transmitter.link:
        return transmitter.link
    if panel.is_a("edp-panel"):
        return "edp"
    if panel.is_a("panel-lvds"):
        return "lvds"
    if transmitter.needs_panel_lvds:
        return None
    is_dual = any(PIXEL_PROPERTIES[0] in port for port in ports_of(panel).values())
    return "lvds" if is_dual or "data-mapping" in panel else None


def read_link(panel: Node) -> Link:
    source = source_of(panel)
    transmitter = _transmitter_of(source) if source else replace(UNKNOWN, name="transmitter")
    return Link(source, transmitter, _link_kind(panel, transmitter), ports_of(panel),
                bool(_aux_bus_of(panel)))
