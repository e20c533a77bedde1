# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock: the panel's range, what a tree shows of the board's, and a timing for one."""

import re
from decimal import Decimal
from typing import Iterator

from ...datasheets import Datasheet, InputError, Mode, Range
from .. import makers
from ..makers.maker import Clocks
from ..tree.specifiers import assigned_rates, specifiers
from ..units import in_mhz
from ..wiring import video_path
from ..wiring.board import Board

BEST_HZ = 60
BUS_CLOCK = re.compile("axi|apb|ahb|[ahp]clk|bus|iface")


def _channels(sheet: Datasheet) -> int:
    return 2 if sheet.link == "dual-lvds" else 1


def khz_range(sheet: Datasheet) -> Range:
    """For both channels together, as DRM counts"""
    return Range(sheet.khz.least * _channels(sheet), (sheet.khz.most or 0) * _channels(sheet))


def usable_khz(sheet: Datasheet) -> Range:
    """Below this, even the least totals fall short of the least frame rate."""
    least = sheet.hz.least * sheet.htotal.least * _channels(sheet) * sheet.vtotal.least
    return Range(max(khz_range(sheet).least, -(-least // 1000)), khz_range(sheet).most)


def _span(khz: Range) -> str:
    return f"{in_mhz(khz.least)} to {in_mhz(khz.most or 0)} MHz"


def parse_khz(text: str) -> int:
    found = re.fullmatch(r"\s*([0-9]{1,12}(?:[.,][0-9]{0,12})?)\s*(?:mhz)?\s*", text, re.IGNORECASE)
    if not found:
        raise InputError(f"--clock is {text!r}, allowed a number of MHz, such as 74.25")
    return round(Decimal(found[1].replace(",", ".")) * 1000)


def _porches(pattern: tuple[int, ...], total: int, step: int) -> tuple[int, ...]:
    """Shares the blanking out as the datasheet's mode does."""
    active, *blanks = pattern
    spare = (total - active) // step - len(blanks)
    weights = [blank // step - 1 for blank in blanks]
    front, sync = (step * (1 + spare * weight // sum(weights)) for weight in weights[:2])
    return active, front, sync, total - active - front - sync


def timing_at(sheet: Datasheet, khz: int) -> Mode:
    """As near 60 Hz as the limits allow; among equals, nearest to the datasheet's totals"""
    if not usable_khz(sheet).allows(khz):
        raise InputError(
            f"--clock is {in_mhz(khz)} MHz, allowed {_span(usable_khz(sheet))}: at any other, no "
            f"timing keeps the limits of {sheet.model}" +
            ". Count both channels together" * (_channels(sheet) == 2))
    step, typical = _channels(sheet), sheet.modes[0]
    heights = sheet.vtotal if sheet.fixed_vtotals else range(sheet.vtotal.least,
                                                             (sheet.vtotal.most or 0) + 1)
    totals = [(step * min(max(width, sheet.htotal.least), sheet.htotal.most or width +
                          sheet.htotal.least), height)
              for height in filter(None, heights)
              for below in [khz * 1000 // (BEST_HZ * step * height)]
              for width in (below, below + 1)]

    def hz(pair: tuple[int, int]) -> float:
        return khz * 1000 / (pair[0] * pair[1])

    width, height = min((pair for pair in totals if sheet.hz.allows(hz(pair))), key=lambda pair: (
        round(abs(hz(pair) - BEST_HZ), 2),
        abs(pair[0] - sum(typical.across)) + abs(pair[1] - sum(typical.down))))
    return Mode(khz, _porches(typical.across, width, step), _porches(typical.down, height, 1),
                round(10 * hz((width, height))))


def describe(mode: Mode) -> str:
    width, height = sum(mode.across), sum(mode.down)
    return (f"{in_mhz(mode.khz)} MHz with totals of {width} by {height}, which gives "
            f"{mode.khz * 1000 / (width * height):.2f} Hz")


def _that_fit(sheet: Datasheet, clocks: Clocks) -> str:
    fit = [khz for khz in clocks.khz if usable_khz(sheet).allows(khz)]
    return f"{clocks.origin} " + (
        " or ".join(f"{in_mhz(khz)} MHz (--clock {in_mhz(khz)})" for khz in fit) + "." if fit else
        "no clock in that range; change assigned-clock-rates.")


def _of_the_path(board: Board) -> Iterator[str]:
    forced = board.link.transmitter.forced_khz
    if forced:
        yield f"The transmitter's driver forces {in_mhz(forced * board.link.channels)} MHz."
        return
    path = [node for node in video_path.needed(board.link.source) if node.parent]
    known = makers.first(maker.clocks(path, board.channels_needed) for maker in makers.ALL)
    if known:
        yield _that_fit(board.sheet, known)
        return
    for node in path:
        named = dict(zip(specifiers(node, "clocks", "clock"), node.strings("clock-names")))
        rates = [f"{named.get(clock, 'a clock')} to {in_mhz(khz)} MHz"
                 for clock, khz in assigned_rates(node)
                 if not BUS_CLOCK.search(named.get(clock, ""))]
        if rates:
            yield f"{node} sets {', '.join(rates)}."
    for maker in makers.ALL:
        yield from maker.clock_notes(path)


def _of_the_timing(board: Board) -> Iterator[str]:
    timings = board.node.children.get("display-timings")
    for timing in [board.node.children.get("panel-timing"),
                   *(timings.children.values() if timings else ())][:2]:
        data = timing.properties.get("clock-frequency", b"") if timing else b""
        if timing and len(data) in (4, 12):
            hz = timing.cells("clock-frequency")[len(data) // 8]
            yield (f"The {'old panel ran at' if board.is_trial else 'tree asks for'} "
                   f"{in_mhz(hz / 1000)} MHz.")
            return


def lines(board: Board) -> list[str]:
    sheet = board.sheet
    shown = [*_of_the_timing(board), *_of_the_path(board)]
    return [f"{sheet.model} takes {_span(usable_khz(sheet))}" +
            " over both channels" * (_channels(sheet) == 2) +
            f"; its own mode has {in_mhz(sheet.modes[0].khz)}.",
            *(shown or ["The tree shows nothing of the board's clock."])]
