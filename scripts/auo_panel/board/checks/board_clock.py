# SPDX-License-Identifier: GPL-2.0-only
"""Which pixel clocks a board's drivers accept, and which the board can make."""

from math import ceil
from typing import NamedTuple, Optional

from ...common.datasheets import Mode, Range
from ...common.errors import InputError
from .. import vendors
from ..vendors.clock_source import ClockSource, Rule
from ..vendors.transmitter import DSI_BITS
from ..units import in_mhz
from ..wiring import video_path
from ..wiring.board import Board
from .clock import span, timing_at, usable_khz
from ...common.findings import Finding
from .findings import passed, failed, unverified
from .panel_timing import preferred_mode

LANES = ("one", "two", "three", "four")
NEAR_KHZ = 10  # --clock 69.14 means 69.143
MEASURE = "measure the true clock with auo-panel check-display once the panel is on"


class Plan(NamedTuple):
    khz: int
    source_hz: Optional[int] = None  # if the source needs another rate for it


def source_of(board: Board) -> Optional[ClockSource]:
    output, row = board.link.source, board.link.transmitter
    if not output:
        return None
    if row.forced_khz:
        return ClockSource(f"the clock that {row.vendor}'s own driver forces", Rule.IGNORED,
                           1000 * row.forced_khz * board.channels_needed,
                           fix="use mainline's driver and binding")
    if row.tunes_clock and not row.vendor:
        return ClockSource(f"the PLL of the {row.name}", Rule.TUNED)
    ends = video_path.endpoints(output)
    return vendors.first(vendor.clock_source(ends, row, board.channels_needed)
                        for vendor in vendors.ALL)


def _drivers_khz(board: Board) -> Optional[int]:
    maximum = board.link.transmitter.most_khz
    return maximum[:board.channels_needed][-1] if maximum else None


def _lanes_khz(board: Board) -> Optional[int]:
    mbps, lanes = board.link.transmitter.dsi_lane_mbps, board.link.dsi_lanes
    return 1000 * mbps * lanes // DSI_BITS if mbps and lanes else None


def _allowed(board: Board) -> Range:
    """By the panel and the path. It may be empty."""
    minimum, maximum = usable_khz(board.sheet)
    return Range(minimum, min(filter(None, (maximum, _drivers_khz(board), _lanes_khz(board)))))


def _too_fast(board: Board, khz: int) -> Optional[str]:
    maximum = _drivers_khz(board)
    return f"the driver of {board.link.device} stops at {in_mhz(maximum)} MHz" \
        if maximum and khz > maximum else None


def timing_for(board: Board, khz: int) -> Mode:
    """For --clock"""
    if reason := _too_fast(board, khz):
        allowed = Range(usable_khz(board.sheet).minimum, _drivers_khz(board))
        raise InputError(f"--clock is {in_mhz(khz)} MHz, allowed {span(allowed)}: {reason}")
    return timing_at(board.sheet, khz)


def plan(board: Board, khz: Optional[int] = None) -> Plan:
    """The clock nearest to the wanted one, from the source as it is or else at another rate.

    If khz is given, no other clock will do.
    """
    source, allowed = source_of(board), _allowed(board)
    wanted = khz or preferred_mode(board).khz
    if allowed.minimum > (allowed.maximum or 0):
        return Plan(wanted)
    wanted = khz or min(wanted, allowed.maximum or wanted)
    if not source or source.rule is Rule.TUNED:
        return Plan(wanted)
    for rates in ([source.hz] if source.hz else [], source.table,
                  [int(1000 * wanted * source.step)] * source.takes_any_rate):
        fits = [(abs(made - wanted), made, hz) for hz in rates for made in source.pixel_khz(hz)
                if allowed.allows(made) and (not khz or abs(made - khz) <= NEAR_KHZ)]
        if fits:
            _, made, hz = min(fits)
            return Plan(made, None if hz == source.hz else hz)
    return Plan(wanted)


def enough_lanes(board: Board) -> Finding:
    """Of a bridge's DSI input. The panel's own link is one of the datasheet's limits."""
    link, khz, maximum = board.link, preferred_mode(board).khz, _lanes_khz(board)
    if not maximum:
        return unverified("lanes", f"the tree does not give the DSI lanes of {link.device}",
                         "count them on the schematic, and list them in data-lanes of its input")
    if khz <= maximum:
        return passed(f"{link.dsi_lanes} carry {in_mhz(maximum)} MHz")
    lanes = link.dsi_lanes or 1
    needed = LANES[:ceil(khz * lanes / maximum)][-1]
    return failed("lanes", f"at {in_mhz(khz)} MHz the bridge {link.device} needs {needed} lanes "
                    f"of DSI, and it has {lanes}, for {in_mhz(maximum)} MHz at most",
                    f"wire {needed} lanes, and list them in data-lanes" +
                    "; or let -o write a slower timing" * (_allowed(board).minimum <= maximum))


def _fix(board: Board, source: Optional[ClockSource]) -> Optional[str]:
    """What a result would do about the clock"""
    khz, hz = plan(board)
    if hz and source:
        return f"let -o, without --clock, set {source.name} to {in_mhz(hz / 1000)} MHz"
    if khz != preferred_mode(board).khz:
        return f"let -o, without --clock, write a timing for {in_mhz(khz)} MHz"
    return None


def can_be_made(board: Board) -> Finding:
    mode, source = preferred_mode(board), source_of(board)
    asked = f"{in_mhz(mode.khz)} MHz"
    if reason := _too_fast(board, mode.khz):
        return failed("clock", f"the timing has {asked}, and {reason}",
                        _fix(board, source) or "use a slower timing")
    if source and source.rule is Rule.TUNED:
        return passed(f"its driver tunes {source.name} to {asked}")
    if not source or not source.hz:
        return unverified("clock", f"the tree does not show that the board can make {asked}",
                         source and (_fix(board, source) or source.fix) or MEASURE)

    khz = source.gives(mode.khz)
    origin = f"{source.name} runs at {in_mhz(source.hz / 1000)} MHz"
    if not khz or not usable_khz(board.sheet).allows(khz) or not board.sheet.hz.allows(
            1000 * khz / (sum(mode.horizontal) * sum(mode.vertical))):
        return failed("clock", origin + (f", which gives {in_mhz(khz)} MHz for {asked}" if khz
                                           else f", which cannot make {asked}"),
                        _fix(board, source) or source.fix or "use another clock")
    if not source.is_whole:
        return unverified("clock", f"{source.name} suits the panel, but the tree does not show "
                         f"that the controller can make {asked}", MEASURE)
    return passed(f"{origin}, which gives {in_mhz(khz)} MHz")
