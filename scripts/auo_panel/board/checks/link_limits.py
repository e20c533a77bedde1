# SPDX-License-Identifier: GPL-2.0-only
"""Checks that the board's link has the type, the width and the speed that the panel needs."""

from ...common.findings import Finding
from ..wiring.board import Board, Role
from .findings import failed, passed, unverified

TITLES = {"single-lvds": "single LVDS, 18 bits", "dual-lvds": "dual LVDS, 18 bits",
          "edp": "eDP, 4 lanes of 5.4 Gb/s"}
EDP_LANES, EDP_MBPS = 4, 5400
USE_ANOTHER_TRANSMITTER = "use another transmitter"
CAPTURE_SEQUENCE = ("with the panel unplugged, capture VDD and the video with a logic analyser, "
                    "and check the capture with auo-panel report")


def transmitter_timing(board: Board) -> Finding:
    """Pass only if the transmitter's driver was run or read, so that its order is known."""
    transmitter = board.link.transmitter
    if transmitter.evidence and not board.link_differs:
        return passed()
    driver = f"{transmitter.vendor}'s downstream driver" if transmitter.vendor else "its driver"
    message = transmitter.caveat or (f"it is not known when the {transmitter.name} starts and "
                                     f"stops video under {driver}")
    return unverified("transmitter-timing-unknown", message, CAPTURE_SEQUENCE, board.link.device)


def _edp(board: Board) -> Finding:
    link, transmitter, device = board.link, board.link.transmitter, board.link.device
    if transmitter.too_slow:
        return failed("transmitter-too-slow", f"the {transmitter.name} {transmitter.too_slow}",
                      USE_ANOTHER_TRANSMITTER, device)
    if link.lanes and link.lanes < EDP_LANES:
        return failed("edp-too-few-lanes", f"{device} has only {link.lanes} of the 4 lanes",
                      "connect all four lanes, and list them in data-lanes", device,
                      lanes=link.lanes)
    if link.lane_mbps and link.lane_mbps < EDP_MBPS:
        return failed("edp-link-rate-too-low", f"{device} is limited to {link.lane_mbps} Mb/s",
                      "raise the link rate in its node, if the transmitter and the board support "
                      "that", device, lane_mbps=link.lane_mbps)
    if transmitter.needs_vdd and not board.vdd.always_on and not board.vdd.shared:
        return failed("transmitter-needs-vdd",
                      f"the {transmitter.name} reads from the panel before VDD is on",
                      "add regulator-always-on to VDD, which violates the power sequence", device)
    if not link.lanes or not link.lane_mbps:
        return unverified("edp-link-unknown",
                          "the tree does not specify both the number of lanes and their rate",
                          "look them up in the board's manual", device)
    return passed()


def _lvds(board: Board) -> Finding:
    link, transmitter, device = board.link, board.link.transmitter, board.link.device
    if link.channels < board.channels_needed:
        fix = "connect a second channel, if the transmitter has one, and add it to the tree"
        if transmitter.max_channels == 1:
            fix = USE_ANOTHER_TRANSMITTER
        return failed("lvds-channel-missing", "the board has only one LVDS channel", fix, device)
    if link.channels > board.channels_needed:
        fix = "use only the first channel, and delete the panel's port@1"
        if link.dual_channel_property:
            node, dual_channel = link.dual_channel_property
            fix = f"delete {dual_channel.name} from {node}"
        return failed("lvds-extra-channel", "the board splits the pixels over two channels", fix,
                      device)
    if mapping := link.wrong_mapping:
        return failed("lvds-wrong-mapping", f"{mapping.node} {mapping.reason}", mapping.fix,
                      mapping.node)
    if transmitter.is_encoder or transmitter.link != "lvds" and not transmitter.needs_panel_lvds:
        return unverified("lvds-mapping-unknown",
                          "the tree does not show which bits reach the first three data pairs",
                          "check on the schematic that they are the upper six bits of each colour",
                          device)
    if link.channels == 2 and transmitter.max_channels == 1 and len(link.devices) == 1:
        return failed("lvds-channel-missing", f"the {transmitter.name} has only one channel",
                      USE_ANOTHER_TRANSMITTER, device)
    return passed()


def link_fits(board: Board, _: Role) -> Finding:
    link = board.link
    if board.link_differs:
        return failed("link-type-mismatch", f"the board sends {'LVDS' if board.is_edp else 'eDP'}",
                      USE_ANOTHER_TRANSMITTER, link.device)
    if link.kind or link.channels != board.channels_needed:
        return _edp(board) if board.is_edp else _lvds(board)
    if link.transmitter.needs_panel_lvds:
        return unverified("link-type-unknown", "the TCON sends parallel RGB unless the panel's "
                          "compatible also lists panel-lvds",
                          "add panel-lvds if the panel is connected to the TCON's LVDS pins",
                          link.device)
    return unverified("link-type-unknown", f"the tree does not say what the "
                      f"{link.transmitter.name} sends; it may be parallel RGB",
                      "look the signal type up on the schematic", link.device)


def forced_clock(board: Board, _: Role) -> Finding:
    transmitter = board.link.transmitter
    khz = transmitter.forced_khz or 0
    message = f"{transmitter.vendor}'s downstream driver forces {khz / 1000:g} MHz on each channel"
    if board.sheet.khz.allows(khz):
        return passed(message)
    return failed("pixel-clock-forced", message,
                  f"use mainline's driver and binding for the {transmitter.name}, or change that "
                  f"clock in {transmitter.vendor}'s driver", board.link.device, clock_khz=khz)
