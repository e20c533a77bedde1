# SPDX-License-Identifier: GPL-2.0-only
"""The record types for transmitters, display controllers and PWM controllers.

Each chip has one record, in its vendor's file. tests/unit/test_chip_records.py checks the driver's
quirk table, the simulator's models and the manual's tables against these records.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Optional

from ...common.datasheets import Datasheet

# The evidence for a transmitter's power sequence
RUN = "its driver was run on the simulated board"
READ = "based on its driver's source; not run"

DSI_BITS_PER_PIXEL = 24
SLOW_DSI_INPUT = "has a DSI input that is in practice too slow for a 533 MHz pixel clock"


class Trait(Enum):
    """A fact about a device that follows from its compatible."""

    INPUT_ON_PORT_0 = auto()  # on a display controller, port 0 may be an output instead
    DSI_HOST = auto()
    DSI_BRIDGE = auto()  # --on may link it to the board's only DSI host
    PARALLEL = auto()  # it has a parallel RGB output
    OTHER_LINK = auto()  # its output is neither LVDS nor eDP
    NO_OUTPUT = auto()  # it is named like a transmitter, but cannot drive a panel
    GPIO_BANK = auto()  # a GPIO controller with 32 lines
    UNREADABLE_REGULATORS = auto()  # their state cannot be read until they have been switched

    # These belong in a PwmChip.
    PWM_NO_READBACK = auto()  # its driver has no get_state() in Linux 6.12
    PWM_IDLES_LOW = auto()  # while disabled it is low, even with inverted polarity
    PWM_QUEUES = auto()  # it queues up to four duty cycles, and applies one in each period
    PWM_REFUSES_ZERO = auto()  # its driver rejects a duty cycle of 0 %
    PWM_PULSES_AT_ZERO = auto()  # it still sends a short pulse at 0 %
    PWM_CANNOT_INVERT = auto()
    PWM_CHOOSES_PERIOD = auto()  # firmware sets the period; the only cell is the channel
    ONE_CHANNEL_PWM = auto()
    PWM_GROUP_BY_CHANNEL = auto()  # one node has all channels, each with its own pin group


class Driver(NamedTuple):
    """A driver in the mainline kernel."""

    module: str
    option: str  # its Kconfig symbol, without CONFIG_
    is_part: bool = False  # the option adds to a module that also exists without it


class StartTime(NamedTuple):
    """The time from the panel's prepare() to video, measured at two I2C bus speeds."""

    ms_at_100_khz: float
    ms_at_400_khz: float

    def ms(self, hz: float) -> float:
        """Return the time at any bus speed. Transfers scale with the speed, and sleeps do not."""
        transfers_ms = (self.ms_at_100_khz - self.ms_at_400_khz) * 4 / 3
        return self.ms_at_100_khz + transfers_ms * (100_000 / hz - 1)


@dataclass(frozen=True)
class Transmitter:
    """The chip or SoC block that sends LVDS or eDP to the panel."""

    name: str
    link: Optional[str]  # "lvds" or "edp"; None if it may also send parallel RGB
    evidence: Optional[str] = None  # RUN or READ; None if its power sequence is unknown
    model: Optional[str] = None  # its value of BRIDGE=; only --wiring may depend on this
    driver: Optional[Driver] = None
    vendor: Optional[str] = None  # set if the driver is this vendor's downstream one
    caveat: Optional[str] = None  # what is known, if there is no evidence
    is_understood: bool = True  # False if the link is only guessed from its compatible

    # Power sequence
    start_ms: StartTime = StartTime(0, 0)
    start_after_ms: Optional[StartTime] = None  # with auo,prepare-after-transmitter
    starts_early: bool = False  # it sends video before the panel's prepare()
    stops_late: bool = False  # it sends video after the panel's unprepare()
    # auo,prepare-after-transmitter would start its clock before VDD
    rejects_prepare_after: bool = False
    stops_boot_video: bool = False  # its driver's probe stops a boot splash
    has_clock_gate: bool = False  # a splash stops when the kernel gates its unused clock
    needs_vdd: bool = False  # it reads the panel's DPCD before prepare()
    is_encoder: bool = False  # a parallel-to-LVDS encoder that only has a power-down pin

    # What it needs in the panel's node
    needs_panel_lvds: bool = False  # it sends LVDS only if the node is compatible with panel-lvds
    needs_aux_bus: bool = False  # its driver finds the panel only under aux-bus
    needs_own_hpd: bool = False  # HPD must reach its own pin; no-hpd and hpd-gpios do not help
    can_force_hpd: bool = False  # HPD must reach its own pin, unless it has force-hpd
    data_mapping: Optional[str] = None  # the mapping to use, because it has no 18-bit one
    reads_mapping: bool = False  # its driver reads data-mapping from the node itself
    broken_in: str = ""  # a Linux version in which its driver never enables a panel

    # Link and pixel clock
    max_channels: Optional[int] = None  # of LVDS
    is_paired: bool = False  # a companion transmitter sends the second channel
    swaps_channels: Optional[bool] = None  # it can send the odd pixels on its second channel
    output_ports: tuple[int, ...] = ()  # the port of each channel; empty if --on cannot link it
    too_slow: Optional[str] = None  # why it cannot drive B156ZAN03.4
    max_khz: tuple[int, ...] = ()  # its driver's maximum, with one channel and with two
    tunes_clock: bool = False  # its driver tunes a dedicated PLL to any mode
    forced_khz: Optional[int] = None  # its driver uses this clock on each channel for every mode
    dsi_lane_mbps: Optional[int] = None  # the maximum rate of its DSI input

    # Patterns for the names that its node may have, in addition to the common ones
    compatibles: str = ""
    properties: str = ""
    children: str = ""

    def unavoidable_violation(self, sheet: Datasheet) -> Optional[str]:
        """Describe a violation that no wiring or device tree can fix, as a clause after "it"."""
        if self.is_encoder:
            return None
        if self.starts_early:
            return "sends video to the panel before VDD is on"
        if self.stops_late:
            return "still sends video to the panel after VDD is off"
        if self.needs_vdd:
            return "reads from the panel before VDD is on, so VDD can never be switched off"
        fastest_ms = (self.start_after_ms or self.start_ms).ms_at_400_khz
        limit = sheet.limits.get("VDD_TO_VIDEO")
        if limit and limit.max_ms and fastest_ms > limit.max_ms:
            return (f"takes {fastest_ms:g} ms or more to start, and {limit.name} (VDD to video) "
                    f"allows {limit.max_ms:g} ms")
        return None


UNKNOWN = Transmitter("", None, is_understood=False)
UNKNOWN_LVDS = replace(UNKNOWN, link="lvds")
UNKNOWN_EDP = replace(UNKNOWN, link="edp")


@dataclass(frozen=True)
class Controller:
    """A display controller, or a device between it and the transmitter, such as a DSI host."""

    properties: str = ""  # a pattern for its own property names
    max_widths: tuple[int, ...] = ()  # pixels in a line: one value, or one for each port
    driver: Optional[Driver] = None
    stops_boot_video: bool = False  # its driver resets it before it looks for the panel
    has_clock_gate: bool = False  # a splash stops when the kernel gates its unused clock


@dataclass(frozen=True)
class PwmChip:
    """A PWM controller."""

    traits: set[Trait]
    driver: str = ""  # its name in the manual's table; empty if only get_state() was looked up
    model: Optional[str] = None  # its register model in the simulator
