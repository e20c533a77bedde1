# SPDX-License-Identifier: GPL-2.0-only
"""What can be known of a transmitter."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Optional

RUN = "run on the simulated board"
READ = "its driver was read, not run"
DSI_BITS = 24  # of a pixel
IN_PRACTICE = "does not reach 533 MHz in practice"


class Start(NamedTuple):
    """The time from prepare to video, as measured at two speeds of the I2C bus"""
    ms_at_100_khz: float
    ms_at_400_khz: float

    def ms(self, hz: float) -> float:
        """The driver's sleeps take the same time at any speed, and its transfers do not."""
        transfers_ms = (self.ms_at_100_khz - self.ms_at_400_khz) * 4 / 3
        return self.ms_at_100_khz + transfers_ms * (100_000 / hz - 1)


@dataclass(frozen=True)
class Transmitter:
    name: str
    link: Optional[str]  # "lvds" or "edp"; None where it may be parallel RGB
    evidence: Optional[str] = None  # for the order and the times; None if they are not known
    model: Optional[str] = None  # on the simulated board
    start_ms: Start = Start(0, 0)
    start_after_ms: Optional[Start] = None  # with auo,prepare-after-transmitter
    starts_early: bool = False  # video runs before prepare
    stops_late: bool = False  # and after unprepare
    refuses_after: bool = False  # auo,prepare-after-transmitter would start its PLL before VDD
    stops_boot_video: bool = False  # as its driver loads
    too_slow: Optional[str] = None  # for B156ZAN03.4
    needs_vdd: bool = False  # it talks to the panel before prepare
    asks_panel: bool = False  # it sends LVDS only to a node that is compatible with panel-lvds
    needs_aux_bus: bool = False  # it finds the panel only there
    needs_own_hpd: bool = False  # it must see HPD itself, so neither no-hpd nor hpd-gpios will do
    data_mapping: Optional[str] = None  # that it needs in the panel's node, for want of 18 bits
    reads_mapping: bool = False  # it takes data-mapping from the panel's node itself
    most_khz: tuple[int, ...] = ()  # that its driver accepts, with one channel and with two
    tunes_clock: bool = False  # its driver sets a PLL of its own to any mode's clock
    dsi_lane_mbps: Optional[int] = None  # of its input, whose clock it divides for the LVDS
    dark_in: str = ""  # a kernel in which its driver loses the panel
    caveat: Optional[str] = None
    max_channels: Optional[int] = None  # of LVDS
    is_paired: bool = False  # a companion sends the second channel
    vendor: Optional[str] = None  # whose own driver it is, if not mainline's
    forced_khz: Optional[int] = None  # on each channel, whatever the mode asks for
    # Patterns for what it understands beyond judge/known.py
    compatibles: str = ""
    properties: str = ""
    children: str = ""
    is_understood: bool = True  # False where its name only hints at its link


UNKNOWN = Transmitter("", None, is_understood=False)
UNKNOWN_LVDS = replace(UNKNOWN, link="lvds")
UNKNOWN_EDP = replace(UNKNOWN, link="edp")
