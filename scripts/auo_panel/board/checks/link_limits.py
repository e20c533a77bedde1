# SPDX-License-Identifier: GPL-2.0-only
"""Whether the board's link is of the kind and the width that the panel takes."""

from typing import Optional

from ..vendors.chips import Transmitter
from ..wiring.board import Board, Role
from ...common.findings import Finding
from .findings import passed, failed, unverified

NAMES = {"single-lvds": "single LVDS, 18 bits", "dual-lvds": "dual LVDS, 18 bits",
         "edp": "eDP, 4 lanes of 5.4 Gb/s"}
EDP_LANES, EDP_MBPS = 4, 5400
OTHER_BOARD = "use another transmitter"
PROBE = "capture VDD and the video with a logic analyser, and give that to auo-panel report"


def is_encoder(transmitter: Transmitter) -> bool:
    return (transmitter.model or "").startswith("lvds-codec")


def unfixable_sequence(transmitter: Transmitter) -> Optional[str]:
    """Return why no wiring can make this transmitter meet the power sequence, if that is so."""
    # An encoder's power-down pin fixes its order.
    if is_encoder(transmitter):
        return None
    if transmitter.starts_early:
        return "starts video before VDD is on"
    if transmitter.stops_late:
        return "stops video only after VDD is off"
    if transmitter.needs_vdd:
        return "reads the panel before VDD is on"
    return None


def timing_is_known(board: Board) -> Finding:
    """Whether the transmitter's driver is one whose order was run or read"""
    transmitter = board.link.transmitter
    if transmitter.evidence and not board.link_differs:
        return passed()
    whose = f"{transmitter.vendor}'s own driver" if transmitter.vendor else "its driver"
    return unverified("transmitter-timing-unknown", transmitter.caveat or f"we do not know when {whose} starts "
                     f"and stops the {transmitter.name}", PROBE)


def _edp(board: Board) -> Finding:
    link = board.link
    if link.transmitter.too_slow:
        return failed("transmitter-too-slow", f"the {link.transmitter.name} {link.transmitter.too_slow}",
                        OTHER_BOARD)
    if (link.lanes or EDP_LANES) < EDP_LANES:
        return failed("edp-too-few-lanes", f"{link.device} has {link.lanes} of them",
                        "wire all four lanes, and list them in data-lanes")
    if (link.lane_mbps or EDP_MBPS) < EDP_MBPS:
        return failed("edp-link-rate-too-low", f"{link.device} stops at {link.lane_mbps} Mb/s",
                        "raise that in its node, if the transmitter and the board can bear it")
    if link.transmitter.needs_vdd and not board.vdd.always_on and not board.vdd.shared:
        return failed("transmitter-needs-vdd", f"the {link.transmitter.name} reads the panel before VDD is on",
                        "give VDD regulator-always-on, at the price of the limits on VDD")
    if not link.lanes or not link.lane_mbps:
        return unverified("edp-link-unknown", "the tree does not state both the lanes and their rate",
                         "look them up in the board's manual")
    return passed()


def _lvds(board: Board) -> Finding:
    link = board.link
    if link.channels < board.channels_needed:
        return failed("lvds-channel-missing", "the board has one channel",
                        OTHER_BOARD if link.transmitter.max_channels == 1 else
                        "wire a second channel, if the transmitter has one, and describe it")
    if link.channels > board.channels_needed:
        return failed("lvds-extra-channel", "the board splits the pixels over two channels",
                        f"delete {link.splitter[1].name} from {link.splitter[0]}" if link.splitter
                        else "use the first channel alone, and delete port@1")
    if mapping := link.wrong_mapping:
        return failed("lvds-wrong-mapping", f"{mapping.node} {mapping.reason}", mapping.fix)
    if link.transmitter.link != "lvds" and not link.transmitter.asks_panel or is_encoder(
            link.transmitter):
        return unverified("lvds-mapping-unknown", "the tree does not show which bits reach the first three pairs",
                         "check on the schematic that they are the upper six of each colour")
    if link.channels == 2 and link.transmitter.max_channels == 1 and len(link.devices) == 1:
        return failed("lvds-channel-missing", f"the {link.transmitter.name} has one channel", OTHER_BOARD)
    return passed()


def link_fits(board: Board, _: Role) -> Finding:
    if board.link_differs:
        return failed("link-type-mismatch", f"the board sends {'LVDS' if board.is_edp else 'eDP'}", OTHER_BOARD)
    narrow = board.link.channels != board.channels_needed
    if not board.link.kind and not narrow and board.link.transmitter.asks_panel:
        return unverified("link-type-unknown", "the TCON sends parallel RGB unless the panel's compatible also "
                         "names panel-lvds", "add that, if the panel hangs on the TCON's LVDS pins")
    if not board.link.kind and not narrow:
        return unverified("link-type-unknown", f"the tree does not say what the {board.link.transmitter.name} "
                         "sends; it may be parallel RGB", "look it up on the schematic")
    return _edp(board) if board.is_edp else _lvds(board)


def forced_clock(board: Board, _: Role) -> Finding:
    transmitter = board.link.transmitter
    khz = transmitter.forced_khz or 0
    reason = f"{transmitter.vendor}'s own driver forces {khz / 1000:g} MHz on each channel"
    if board.sheet.khz.allows(khz):
        return passed(reason)
    return failed("pixel-clock-forced", reason, "use mainline's driver and binding for the "
                    f"{transmitter.name}, or change that clock in {transmitter.vendor}'s")
