# SPDX-License-Identifier: GPL-2.0-only
"""The Vendor base class. Each vendor's file derives from it and overrides what applies."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Callable, Iterable, NamedTuple, Optional, Union

from ...common.findings import Finding
from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from .chips import Controller, Driver, PwmChip, Trait, Transmitter
from .clock_source import ClockSource

__all__ = ["Banks", "Driver", "DualChannelProperty", "Function", "Pad", "Place", "Trait",
           "UnsafeNode", "Vendor", "VideoPads", "WrongMapping"]

Function = Union[int, str]  # a pad's mux setting


class Place(Enum):
    """The role of a vendor-specific property."""

    PANEL_POINTER = auto()  # a phandle to the panel, in a binding older than the OF graph
    AUX_POINTER = auto()  # a phandle to the device that has the transmitter's aux-bus
    DDC_POINTER = auto()
    LANE_COUNT = auto()
    I2C_SPEED = auto()
    # The rest are patterns. They extend the lists of known property names in checks/.
    IMPLIED = auto()
    REGULATOR = auto()
    PLUMBING = auto()
    PHY = auto()


class DualChannelProperty(NamedTuple):
    """A transmitter's property that selects two LVDS channels behind a single graph link."""

    name: str
    for_two: Optional[str] = None  # its value for two channels; None if it is a boolean property
    for_one: Optional[str] = None


class WrongMapping(NamedTuple):
    """A setting of the transmitter that overrides the panel's 18-bit data mapping."""

    node: Node
    reason: str
    fix: str
    width_property: str


class UnsafeNode(NamedTuple):
    """A node that must be disabled, because it makes the vendor's kernel do harm."""

    node: Node
    what: str  # the harm, as a clause
    reason: str  # the explanation, in full sentences
    comment: str  # for the generated overlay


class Banks(NamedTuple):
    """How a GPIO controller groups its lines in names such as PB2."""

    first: str  # the letter of the first bank
    size: int


@dataclass(frozen=True)
class Pad:
    name: str
    as_gpio: tuple[Function, ...]  # the mux settings that make it a GPIO
    is_automatic: bool  # the GPIO driver sets the mux when the line is requested


class VideoPads(NamedTuple):
    """Pads that a transmitter shares with other functions."""

    is_for_video: Callable[[Node], bool]  # whether a pin group assigns them to the transmitter
    group: str  # a description of the group to add, if the tree has none


class Vendor:
    """Callers ask every vendor about every node, so a method must ignore other vendors' nodes."""

    name = ""  # for messages

    # Each key is a pattern for a compatible. The first one that matches is used.
    transmitters: dict[str, Transmitter] = {}
    controllers: dict[str, Controller] = {}
    pwms: dict[str, PwmChip] = {}
    other_drivers: dict[str, Driver] = {}  # of devices on the video path that have no record
    platforms: dict[str, str] = {}  # the SoC's name in overlay_map.dtb

    traits: dict[Trait, str] = {}  # a pattern for the compatibles that have each trait
    properties: dict[Place, tuple[str, ...]] = {}
    dual_channel_properties: tuple[DualChannelProperty, ...] = ()
    lane_rates: dict[str, int] = {}  # properties for the eDP lane rate, with their unit in Mb/s
    power_properties: dict[str, str] = {}  # what each does to VDD in the downstream panel driver
    bridges: dict[tuple[str, str], str] = {}  # the one to recommend, by SoC output and panel link
    undescribed: dict[str, str] = {}  # by SoC, an output that its tree in Linux 6.12 lacks

    # Downstream kernels

    def is_downstream_tree(self, root: Node) -> bool:
        """Recognise this vendor's own trees, by nodes that mainline's never have."""
        return False

    def non_drm_display(self, root: Node) -> Optional[str]:
        """If the tree is for a kernel without DRM panels, say what drives the display instead."""
        return None

    def competing_driver(self, root: Node) -> Optional[str]:
        """Describe a driver that would take the display controller away from DRM."""
        return None

    def unsafe_nodes(self, transmitter: Node, link: Optional[str]) -> Iterable[UnsafeNode]:
        return ()

    # The video path

    def refine(self, device: Node, record: Transmitter, vendor: Optional[str]) -> Transmitter:
        """Adjust a record to the device's node. vendor is set if the tree is a downstream one."""
        return record

    def wrong_mapping(self, source: Node) -> Optional[WrongMapping]:
        return None

    def probe_errors(self, path: list[Node]) -> Iterable[Finding]:
        """Give vendor-specific reasons why the devices on this path would not form a display."""
        return ()

    def inner_outputs(self, device: Node) -> Iterable[tuple[Node, Transmitter]]:
        """List the transmitters inside a device that have no compatible of their own."""
        return ()

    def second_channel_works_alone(self, device: Node) -> bool:
        """Whether a single-channel panel can be linked to the second channel's port."""
        return False

    def is_secondary(self, transmitter: Node) -> bool:
        """Whether this is the second one of a pair of transmitters."""
        return False

    def set_channels(self, edits: Edits, device: Node, record: Transmitter, is_split: bool) -> None:
        """Configure an LVDS transmitter. is_split asks for two channels behind one graph link."""

    def drop_channel(self, edits: Edits, kept: Node, spare: Node) -> None:
        """Reconfigure for one channel. Both endpoints fed the panel, and now only kept does."""

    def set_hpd(self, edits: Edits, device: Node, panel: Node, is_gpio: bool) -> None:
        """Configure an eDP transmitter's HPD. is_gpio is true if the panel has hpd-gpios."""

    def set_dsi_host(self, edits: Edits, host: Node) -> None:
        """Add the properties that a previously unused DSI host needs in order to probe."""

    def feed(self, edits: Edits, device: Node) -> Optional[Node]:
        """Return a controller's endpoint for a transmitter that has no input in the tree."""
        return None

    # The pixel clock

    def clock_source(self, ends: list[Node], record: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        """ends lists the path's endpoints, from the transmitter's output to the controller's."""
        return None

    # GPIOs and pads

    def banks(self, controller: Node) -> Optional[Banks]:
        return None

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        return None

    def pad_functions(self, group: Node) -> dict[str, Function]:
        """Return the mux setting of each pad in a pin group, by the pad's name."""
        return {}

    def claims_pads(self, group: Node) -> bool:
        """Whether the pin controller rejects a GPIO request for a pad in this group."""
        return False

    def video_pads(self, transmitter: Node) -> Optional[VideoPads]:
        return None

    def unreadable_pad(self, panel: Node) -> Optional[str]:
        """Return a note if the panel's pin groups prevent a GPIO from being read back."""
        return None
