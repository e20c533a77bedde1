# SPDX-License-Identifier: GPL-2.0-only
"""What can be known of a maker. Each maker's file derives from Maker, and states what it knows."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Callable, Iterable, NamedTuple, Optional, Union

from ..tree.edits import Edits
from ..tree.fdt import Node, Pin
from .clock_source import ClockSource
from .transmitter import Transmitter

Function = Union[int, str]  # of a pad


class Trait(Enum):
    """What a compatible says of a device"""
    RELAY = auto()  # its port 0 is an input; on a controller that may be another output
    DSI_HOST = auto()
    DSI_BRIDGE = auto()  # --on may link it to the board's only DSI host
    PARALLEL = auto()  # it has a parallel RGB output
    OTHER_LINK = auto()  # its output is neither LVDS nor eDP
    NO_OUTPUT = auto()  # its name is like a transmitter's, but no panel can hang on it
    BLIND_PWM = auto()  # its driver has no get_state in Linux 6.12
    IDLE_LOW_PWM = auto()  # while it is disabled, it is low whatever its polarity
    PWM_REFUSES_ZERO = auto()  # as its duty
    PWM_PULSES_AT_ZERO = auto()
    PWM_CANNOT_INVERT = auto()
    PWM_CHOOSES_PERIOD = auto()  # its one cell is the channel
    ONE_CHANNEL_PWM = auto()
    PWM_GROUP_BY_CHANNEL = auto()  # one node has all the channels, each with its own pin group
    GPIO_BANK = auto()  # of 32 lines
    BLIND_REGULATORS = auto()  # they cannot be read until they have been switched


class Place(Enum):
    """What a maker's own property is"""
    PANEL_POINTER = auto()  # names the panel, in a binding older than the graph
    AUX_POINTER = auto()  # names the device that has the transmitter's aux-bus
    DDC_POINTER = auto()
    LANE_COUNT = auto()
    I2C_SPEED = auto()
    # These are patterns, and add to those of judge/known.py.
    IMPLIED = auto()
    REGULATOR = auto()
    PLUMBING = auto()
    PHY = auto()


class Socket(NamedTuple):
    """How --on links a panel to a transmitter"""
    link: str
    channels: int
    ports: tuple[int, ...]  # of each channel that has its own


class Splitter(NamedTuple):
    """A property that makes two channels behind one link of the graph"""
    name: str
    for_two: Optional[str] = None  # its values, unless it is a flag
    for_one: Optional[str] = None


class WrongMapping(NamedTuple):
    """A transmitter's own setting that overrides the panel's 18 bits"""
    node: Node
    reason: str
    fix: str
    width_property: str


class Trap(NamedTuple):
    """A node that must be disabled, or the vendor's kernel does harm"""
    node: Node
    what: str  # in a clause
    reason: str  # in whole sentences
    comment: str  # for the result


class Driver(NamedTuple):
    """In a mainline kernel"""
    module: str
    option: str  # of its configuration
    is_part: bool = False  # the module exists without that option too


class Banks(NamedTuple):
    """How a GPIO controller's lines are named, as in PB2"""
    first: str
    size: int


@dataclass(frozen=True)
class Pad:
    name: str
    as_gpio: tuple[Function, ...]
    is_automatic: bool  # the GPIO's driver sets the function when the line is asked for


class VideoPads(NamedTuple):
    """Pads that a transmitter shares with other functions"""
    is_its: Callable[[Node], bool]  # of a pin group
    group: str  # what to add, where the tree has none


class Vendor:
    """Every maker is asked of every node, so a method must first see that the node is its own."""

    name = ""  # as messages call it

    # By a pattern for the compatible. The first row that matches counts.
    transmitters: dict[str, Transmitter] = {}
    sockets: dict[str, Socket] = {}
    upstream: dict[str, str] = {}  # what comes before a transmitter, with its own properties
    widths: dict[str, tuple[int, ...]] = {}  # a controller's most pixels in a line, or each port's
    drivers: dict[str, Driver] = {}

    traits: dict[Trait, str] = {}  # patterns for compatibles
    properties: dict[Place, tuple[str, ...]] = {}
    splitters: tuple[Splitter, ...] = ()
    lane_rates: dict[str, int] = {}  # properties, with their units in Mb/s
    power_properties: dict[str, str] = {}  # what they do to VDD under the vendor's panel driver
    bridges: dict[tuple[str, str], str] = {}  # to recommend, by the output and the panel's link
    undescribed: dict[str, str] = {}  # the link that Linux 6.12's tree of a SoC leaves out
    platforms: dict[str, str] = {}  # the names of SoCs in overlay_map.dtb, by a pattern

    # The vendor's kernel

    def is_vendors_tree(self, root: Node) -> bool:
        """By nodes that mainline's trees never have"""
        return False

    def foreign_display(self, root: Node) -> Optional[str]:
        """What has the display in a kernel without DRM panels, and the way out"""
        return None

    def rival_driver(self, root: Node) -> Optional[str]:
        """A driver that takes the controller in place of DRM's"""
        return None

    def traps(self, transmitter: Node, link: Optional[str]) -> Iterable[Trap]:
        return ()

    # The video

    def refine(self, device: Node, row: Transmitter, vendor: Optional[str]) -> Transmitter:
        """The row, corrected by what the node and the tree's vendor show"""
        return row

    def wrong_mapping(self, source: Node) -> Optional[WrongMapping]:
        return None

    def refusals(self, path: list[Node]) -> Iterable[str]:
        """What else keeps the devices of the path from making a display"""
        return ()

    def inner_outputs(self, device: Node) -> Iterable[tuple[Node, Transmitter]]:
        """The transmitters inside a device that have no compatible of their own"""
        return ()

    def has_lone_second_channel(self, device: Node) -> bool:
        """Whether the port of its second channel can carry a panel by itself"""
        return False

    def set_channels(self, edits: Edits, device: Node, row: Transmitter, is_split: bool) -> None:
        """Sets an LVDS transmitter up. is_split is for two channels behind one link."""

    def drop_channel(self, edits: Edits, kept: Node, spare: Node) -> None:
        """Of two endpoints that fed one panel, the spare one no longer does."""

    def set_hpd(self, edits: Edits, device: Node, panel: Node, is_gpio: bool) -> None:
        """Sets an eDP transmitter up. is_gpio is for a panel that has hpd-gpios."""

    def set_dsi_host(self, edits: Edits, host: Node) -> None:
        """Gives a host that had no display what its driver needs."""

    def feed(self, edits: Edits, device: Node) -> Optional[Node]:
        """A controller's endpoint, for a transmitter that the tree leaves without an input"""
        return None

    # The pixel clock

    def clock_source(self, ends: list[Node], row: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        """ends are the endpoints of the path, from the transmitter's output to the controller's."""
        return None

    # GPIOs and pads

    def banks(self, controller: Node) -> Optional[Banks]:
        return None

    def pad_of(self, gpio: Pin) -> Optional[Pad]:
        return None

    def pad_functions(self, group: Node) -> dict[str, Function]:
        """What a pin group sets, by the pad's name"""
        return {}

    def claims_pads(self, group: Node) -> bool:
        """Whether the driver refuses a GPIO whose pad this group has"""
        return False

    def video_pads(self, transmitter: Node) -> Optional[VideoPads]:
        return None

    def blind_pad(self, panel: Node) -> Optional[str]:
        """A note, if the panel's pin groups keep a GPIO from being read back"""
        return None
