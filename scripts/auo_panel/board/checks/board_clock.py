# SPDX-License-Identifier: GPL-2.0-only
"""Checks that a board can generate the pixel clock, and chooses one that it can."""

from math import ceil
from typing import Iterator, NamedTuple, Optional

from ...common.datasheets import Mode, Range
from ...common.errors import InputError
from ...common.findings import Finding, worst
from .. import vendors
from ..units import in_mhz, mhz_range
from ..vendors.chips import DSI_BITS_PER_PIXEL
from ..vendors.clock_source import ClockSource, Rule
from ..wiring import video_path
from ..wiring.board import Board
from .clock import timing_at, usable_khz
from .findings import failed, passed, unverified
from .panel_timing import preferred_mode, timing_fault

LANE_COUNTS = ("one", "two", "three", "four")
TOLERANCE_KHZ = 10  # so that --clock 69.14 selects 69.143 MHz
MEASURE = "run auo-panel check-display when the panel is on, to measure the actual clock"


class Plan(NamedTuple):
    khz: int
    source_hz: Optional[int] = None  # the source's new rate, if it must change


def source_of(board: Board) -> Optional[ClockSource]:
    """Return the source of the pixel clock, or None if it is unknown."""
    output, transmitter = board.link.source, board.link.transmitter
    if not output:
        return None
    if transmitter.forced_khz:
        return ClockSource(f"the fixed clock of {transmitter.vendor}'s downstream driver",
                           Rule.IGNORED, 1000 * transmitter.forced_khz * board.channels_needed,
                           fix="use the mainline driver and its binding")
    if transmitter.tunes_clock and not transmitter.vendor:
        return ClockSource(f"the PLL of the {transmitter.name}", Rule.TUNED)
    ends = video_path.endpoints(output)
    return vendors.first(vendor.clock_source(ends, transmitter, board.channels_needed)
                         for vendor in vendors.ALL)


def edid_may_choose_mode(board: Board) -> bool:
    """Without a valid panel-timing, the driver prefers the EDID's mode to the datasheet's."""
    has_timing = "panel-timing" in board.node.children and not timing_fault(board)
    return not has_timing and ("ddc-i2c-bus" in board.node or board.link.aux_bus)


def _driver_max_khz(board: Board) -> Optional[int]:
    limits = board.link.transmitter.max_khz[:board.channels_needed]
    return limits[-1] if limits else None


def _dsi_max_khz(board: Board) -> Optional[int]:
    mbps, lanes = board.link.transmitter.dsi_lane_mbps, board.link.dsi_lanes
    return 1000 * mbps * lanes // DSI_BITS_PER_PIXEL if mbps and lanes else None


def _allowed_khz(board: Board) -> range:
    """Return the clocks that both the panel and the video path accept. There may be none."""
    minimum, maximum = usable_khz(board.sheet)
    limits = filter(None, (maximum, _driver_max_khz(board), _dsi_max_khz(board)))
    return range(minimum, min(limits) + 1)


def _too_fast(board: Board, khz: int) -> Optional[str]:
    maximum = _driver_max_khz(board)
    if maximum and khz > maximum:
        return f"the driver of {board.link.device} accepts at most {in_mhz(maximum)} MHz"
    return None


def timing_for(board: Board, khz: int) -> Mode:
    """Return the timing for --clock. Raise InputError if the panel or the driver rejects it."""
    if reason := _too_fast(board, khz):
        allowed = Range(usable_khz(board.sheet).minimum, _driver_max_khz(board))
        raise InputError(f"--clock is {in_mhz(khz)} MHz, allowed {mhz_range(allowed)}: {reason}",
                         "clock-out-of-range")
    return timing_at(board.sheet, khz)


def _candidate_rates(source: ClockSource, khz: int) -> Iterator[list[int]]:
    """Yield groups of rates for the source, from the least intrusive choice to the most."""
    if source.hz and not source.misses_its_rate:
        yield [source.hz]
    yield list(source.table)
    if source.is_exact:
        nearby = range(khz - TOLERANCE_KHZ, khz + TOLERANCE_KHZ + 1)
        yield list(filter(source.is_exact, (int(1000 * near * source.step) for near in nearby)))


def plan(board: Board, khz: Optional[int] = None) -> Plan:
    """Choose a pixel clock that the board can generate, changing its source's rate if needed.

    The clock is within TOLERANCE_KHZ of khz, or else as near to the preferred mode as possible.
    If there is no such clock, this returns the one that was wanted, and the check then fails.
    """
    source, allowed = source_of(board), _allowed_khz(board)
    wanted = khz or preferred_mode(board).khz
    if not allowed:
        return Plan(wanted)
    if not khz:
        wanted = min(wanted, allowed[-1])
    if not source or source.rule is Rule.TUNED:
        return Plan(wanted)
    for rates in _candidate_rates(source, wanted):
        choices = [(abs(clock - wanted), clock, hz)
                   for hz in rates for clock in source.pixel_khz(hz)
                   if clock in allowed and (not khz or abs(clock - khz) <= TOLERANCE_KHZ)]
        if choices:
            _, clock, hz = min(choices)
            return Plan(clock, None if hz == source.hz else hz)
    return Plan(wanted)


def check_dsi_lanes(board: Board) -> Finding:
    """Check the lanes of a bridge's DSI input."""
    link, khz, maximum = board.link, preferred_mode(board).khz, _dsi_max_khz(board)
    if not maximum or not link.dsi_lanes:
        return unverified(
            "dsi-lanes-unknown", f"the tree does not specify the DSI lanes of {link.device}",
            "count the lanes on the schematic, and list them in data-lanes of the bridge's input "
            "endpoint", link.device)
    if khz <= maximum:
        return passed(f"{link.dsi_lanes} DSI lanes support up to {in_mhz(maximum)} MHz")
    needed = min(ceil(khz * link.dsi_lanes / maximum), len(LANE_COUNTS))
    fix = f"wire {LANE_COUNTS[needed - 1]} lanes, and list them in data-lanes"
    if usable_khz(board.sheet).minimum <= maximum:
        fix += ", or use -o to generate a slower timing"
    return failed("dsi-lanes-too-few",
                  f"at {in_mhz(khz)} MHz the bridge {link.device} needs {LANE_COUNTS[needed - 1]} "
                  f"DSI lanes, but it has {link.dsi_lanes}, enough for {in_mhz(maximum)} MHz",
                  fix, link.device, lanes=link.dsi_lanes, needed_lanes=needed, maximum_khz=maximum)


def _fix(board: Board, source: Optional[ClockSource], otherwise: str) -> str:
    """Say what -o would change about the clock, or else give other advice."""
    khz, hz = plan(board)
    if source and hz:
        return f"use -o without --clock, which sets {source.name} to {in_mhz(hz / 1000)} MHz"
    if khz != preferred_mode(board).khz:
        return f"use -o without --clock, which generates a timing for {in_mhz(khz)} MHz"
    return source.fix if source and source.fix else otherwise


def _unknown(mode: Mode, fix: str) -> Finding:
    return unverified("clock-unknown", "the tree does not show that the board can generate a "
                      f"pixel clock of {in_mhz(mode.khz)} MHz", fix, clock_khz=mode.khz)


def _check_rate(board: Board, source: ClockSource, mode: Mode) -> Finding:
    """Check the clock that the source gives, assuming that nothing else changes its rate."""
    wanted = f"{in_mhz(mode.khz)} MHz"
    if source.rule is Rule.TUNED:
        return passed(f"its driver tunes {source.name} to {wanted}")
    if not source.hz:
        return _unknown(mode, _fix(board, source, MEASURE))

    rate = f"{in_mhz(source.hz / 1000)} MHz"
    khz = source.actual_khz(mode.khz)
    pixels = sum(mode.horizontal) * sum(mode.vertical)
    if not (khz and usable_khz(board.sheet).allows(khz) and
            board.sheet.hz.allows(1000 * khz / pixels)):
        outcome = f"would be {in_mhz(khz)} MHz instead of" if khz else "cannot be"
        return failed("clock-unreachable",
                      f"{source.name} runs at {rate}, so the pixel clock {outcome} {wanted}",
                      _fix(board, source, "use another clock"), clock_khz=mode.khz,
                      source_hz=source.hz, actual_khz=khz)
    if source.misses_its_rate:
        return unverified(
            "clock-pll-inexact", f"the driver of {source.name} may not generate exactly {rate}, "
            "and the display controller would then retune it and break the LVDS clock",
            _fix(board, source, "use another clock"), clock_khz=mode.khz, source_hz=source.hz)
    if not source.is_only_clock:
        return unverified(
            "clock-unknown", f"{source.name} suits the panel, but the tree does not show that the "
            f"display controller can generate {wanted}", MEASURE, clock_khz=mode.khz)
    if edid_may_choose_mode(board):
        return unverified(
            "clock-from-edid", f"the panel's EDID may ask for a clock other than {wanted}, which "
            f"{source.name} may not provide at {rate}",
            "add a panel-timing node, as -o does", clock_khz=mode.khz, source_hz=source.hz)
    return passed(f"{source.name} runs at {rate}, which gives {in_mhz(khz)} MHz")


def _check_other_displays(source: ClockSource) -> Finding:
    if not source.others_can_retune or not source.other_displays:
        return passed()
    others = " and ".join(map(str, source.other_displays))
    return unverified(
        "clock-pll-shared",
        f"{others} can retune {source.name}, which would change the panel's pixel clock",
        f"disable {others}, or run auo-panel check-display while all displays are on",
        source.other_displays[0])


def check_pixel_clock(board: Board) -> Finding:
    """Check that the board generates the preferred mode's clock, and that the clock stays fixed."""
    mode, source = preferred_mode(board), source_of(board)
    if reason := _too_fast(board, mode.khz):
        return failed("clock-too-fast", f"the mode needs {in_mhz(mode.khz)} MHz, but {reason}",
                      _fix(board, source, "use a slower timing"), board.link.device,
                      clock_khz=mode.khz, maximum_khz=_driver_max_khz(board))
    if not source:
        return _unknown(mode, MEASURE)
    return worst(_check_rate(board, source, mode), _check_other_displays(source))
