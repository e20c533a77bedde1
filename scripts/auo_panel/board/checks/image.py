# SPDX-License-Identifier: GPL-2.0-only
"""Checks what an image needs in addition to the datasheet's limits."""

from typing import Iterable, Iterator, Optional, Sequence

from ...common.findings import Finding, Status
from .. import vendors
from ..tree.fdt import Node
from ..tree.graph import is_live, owner, remote, remote_of
from ..tree.names import shortest
from ..tree.specifiers import groups_of
from ..wiring import conflicts, video_path
from ..wiring.board import Board
from ..wiring.line_users import gpio_uses, line_of
from ..wiring.link import PIXEL_PROPERTIES
from ..wiring.pin_groups import functions
from . import board_clock, pinmux
from .backlight_limits import inverter_supply
from .drivers import Drivers
from .findings import Check, failed, unverified

USE_VENDOR_OVERLAY = "start from the board vendor's overlay for any panel on this output"
TITLES = {
    "video-path": "a video path from a display controller",
    "dsi-lanes": "enough DSI lanes",
    "pixel-clock": "a pixel clock that the board generates and its drivers accept",
    "controller-size": "a display controller that supports the panel's width",
    "shared-hardware": "a PHY, a multiplexer and a controller that no other device uses",
    "host": "what the transmitter's driver needs in the panel's node",
    "pinmux": "pin multiplexing",
    "inverter-supply": "a supply for the inverter",
    "drivers": "a driver for each device on the video path",
}


def _upstream_links(board: Board, output: Node) -> Iterator[Finding]:
    endpoints = video_path.endpoints(output)
    for source, sink in zip(endpoints[::2], [board.node, *endpoints[1::2]]):
        other = remote(source)
        # In a binding older than the OF graph, the source is the device and has no endpoint.
        if source is not owner(source) and not (other and owner(other) is owner(sink)):
            yield failed("endpoint-mismatch", f"{source} does not link back to {owner(sink)}",
                         f"correct remote-endpoint in {source}", source)
    if not video_path.width(endpoints[-1]):
        first = endpoints[-1].device
        yield unverified("controller-unknown", f"the video path begins at {first}, which is not a "
                         "display controller that is known to support the panel's width",
                         USE_VENDOR_OVERLAY, first)


def _video_path(board: Board) -> Iterator[Finding]:
    transmitter = board.link.transmitter
    if transmitter.broken_in and not transmitter.vendor:
        yield unverified("transmitter-driver-broken",
                         f"in Linux {transmitter.broken_in}, the driver of the {transmitter.name} "
                         "never enables a panel",
                         f"use a kernel other than {transmitter.broken_in}", board.link.device)
    if not board.link.outputs:
        yield unverified("transmitter-missing", "no transmitter is linked to the panel",
                         "add a port to the panel's node, and link it to the transmitter")
    for output in board.link.outputs:
        # A DSI bridge's driver waits for its host for ever. In a SoC, the input may be implied.
        if transmitter.dsi_lane_mbps and not video_path.inputs(output):
            report = unverified if board.is_known_path else failed
            yield report("bridge-input-missing", f"the bridge {output.device} has no input",
                         f"link a DSI host to its port@0, or {USE_VENDOR_OVERLAY}", output.device)
        elif not board.is_known_path:
            yield from _upstream_links(board, output)


def _controller_size(board: Board) -> Iterator[Finding]:
    source = board.link.source
    conflict = conflicts.too_small(source, board.sheet.size[0]) if source else None
    if not conflict:
        return
    if conflict.large and is_live(conflict.large):
        yield unverified("controller-in-use", conflict.reason, "disable that other display")
    else:
        yield failed("controller-too-small", conflict.reason,
                     "connect the transmitter to a larger display controller")


def _alternative_hogs(root: Node) -> Iterator[Finding]:
    """A board may set a video multiplexer by enabling one of two GPIO hogs for the same line."""
    hogs = [use for use in gpio_uses(root) if "gpio-hog" in use.node]
    for enabled in (hog for hog in hogs if hog.node.enabled):
        for disabled in (hog for hog in hogs if not hog.node.enabled):
            if line_of(enabled.pin) == line_of(disabled.pin):
                yield unverified(
                    "gpio-hog-alternative",
                    f"the GPIO hog {enabled.node} has a disabled alternative for the same line, "
                    f"{disabled.node}, so that line may route the video elsewhere",
                    "check on the schematic what that line selects, and enable the other hog if "
                    f"necessary; or {USE_VENDOR_OVERLAY}", enabled.node)


def _missing_hogs(root: Node) -> Iterator[Finding]:
    """A board may have only the pin group of such a hog, and leave the hog to an overlay."""
    groups = [node for node in root.walk() if "hog" in node.name and functions(node)]
    used = {group for node in root.walk() for group in groups_of(node)} if groups else set()
    for group in groups:
        if group not in used:
            yield unverified("gpio-hog-missing", f"nothing uses the pin group {group.name}, so a "
                             "GPIO hog that routes the video may be missing",
                             f"check on the schematic what its pads do, or {USE_VENDOR_OVERLAY}",
                             group)


def _shared_hardware(board: Board) -> Iterator[Finding]:
    if board.is_known_path or not board.link.source:
        return
    for device, other in conflicts.of_phys(board.link.source):
        yield failed("phy-in-use", f"the PHY of {device} is in use by {other}",
                     f"disable {shortest(other)}", other)
    for other in conflicts.of_controller(board.link.source):
        yield unverified("controller-shared", f"the panel shares its only display controller with "
                         f"{other}, so only one of them can be on at a time",
                         f"disable {shortest(other)}", other)
    yield from _alternative_hogs(board.node.root)
    yield from _missing_hogs(board.node.root)


def _edp_host(board: Board) -> Iterator[Finding]:
    node, link, transmitter = board.node, board.link, board.link.transmitter
    move = f"move the panel's node to {link.device}/aux-bus/panel, as -o does"
    is_aux_panel = link.aux_bus and node.parent and any(
        name.partition("@")[0] == "panel" for name in node.parent.children)
    if transmitter.needs_own_hpd:
        needs_hpd = f"the {transmitter.name} sends video only after it has seen HPD itself"
        if "no-hpd" in node or node.gpio("hpd"):
            yield unverified("host-needs-hpd",
                             f"{needs_hpd}, and the tree does not connect HPD to it",
                             "connect HPD to the host's own pin, and delete no-hpd and hpd-gpios")
        elif not link.aux_bus:
            yield unverified("host-needs-aux-bus", f"{needs_hpd}, and only a panel under aux-bus "
                             "can ask it to wait for HPD", move)
    elif transmitter.needs_aux_bus and not is_aux_panel:
        yield failed("host-needs-aux-bus", f"the driver of the {transmitter.name} assumes "
                     "DisplayPort unless aux-bus has a node that is named panel", move)


def _lvds_host(board: Board) -> Iterator[Finding]:
    transmitter, mapping = board.link.transmitter, "".join(board.node.strings("data-mapping")[:1])
    if transmitter.data_mapping and mapping != transmitter.data_mapping:
        yield failed("host-needs-data-mapping",
                     f"the driver of the {transmitter.name} has no 18-bit data mapping",
                     f'add data-mapping = "{transmitter.data_mapping}" to the panel, as -o does')
    elif transmitter.reads_mapping and mapping and not mapping.startswith("jeida"):
        yield failed("host-misreads-data-mapping",
                     f"the driver of the {transmitter.name} reads the panel's data-mapping itself, "
                     f"and {mapping} gives wrong colours on three data pairs",
                     "delete data-mapping, as -o does")


def _is_companion(device: Node, other: Node) -> bool:
    """Whether device is the second of a pair of transmitters, and other is the first."""
    if any(vendor.is_secondary(other) for vendor in vendors.ALL):
        return False
    return any(other.points_to(name, device) for name in other.properties if "companion" in name)


def _is_second_channel(endpoint: Node, other: Node) -> bool:
    if endpoint.device is not other.device:
        return _is_companion(endpoint.device, other.device)

    def addresses(node: Node) -> list[int]:
        """The reg of each channel and port above an endpoint, outermost first."""
        ancestors = node.lineage()[1:]
        return [ancestor.number("reg") for ancestor in reversed(ancestors)
                if node.device in ancestor.lineage()[1:]]

    return addresses(endpoint) > addresses(other)


def _source_of_pixels(board: Board, mark: str) -> Optional[Node]:
    return next((remote_of(port) for port in board.link.ports.values() if mark in port), None)


def _channel_order(board: Board) -> Iterator[Finding]:
    transmitter = board.link.transmitter
    odd, even = (_source_of_pixels(board, mark) for mark in PIXEL_PROPERTIES)
    if board.channels_needed == 1 or not odd or not even or not _is_second_channel(odd, even):
        return
    crossed = f"the panel's odd pixels come from the second channel of the {transmitter.name}"
    fix = ("connect the first channel to the panel's odd pixels, both in the cable and in the "
           "tree's remote-endpoint properties")
    if transmitter.swaps_channels is None or transmitter.vendor:
        yield unverified("lvds-channels-crossed", f"{crossed}, whose driver may be unable to swap "
                         "the channels", fix, board.link.device)
    elif not transmitter.swaps_channels:
        yield failed("lvds-channels-crossed", f"{crossed}, whose driver cannot swap the channels",
                     fix, board.link.device)


def _pinmux(board: Board, left_to_user: list[Finding]) -> list[Finding]:
    if board.is_known_path:
        return left_to_user
    # A generated overlay lists the missing groups in more detail than missing_groups() can.
    return [*pinmux.unapplied_groups(board), *(left_to_user or pinmux.missing_groups(board))]


def check_requirements(board: Board, drivers: Drivers,
                       open_points: Sequence[Finding]) -> list[Check]:
    """Return the requirements for an image that are not met, or that cannot be verified."""
    if board.link_differs:
        return []
    link = board.link
    pinmux_points = [finding for finding in open_points if finding.id.startswith("pinmux")]
    has_dsi_input = (link.transmitter.dsi_lane_mbps and link.source and
                     video_path.inputs(link.source))

    # The verdict quotes the first finding. Pin multiplexing leads because it can affect the power
    # sequence, and the pixel clock is last because only a running panel may be able to verify it.
    results: list[tuple[str, Iterable[Finding]]] = [
        ("pinmux", _pinmux(board, pinmux_points)),
        ("inverter-supply", [inverter_supply(board)]),
        ("shared-hardware", _shared_hardware(board)),
        ("video-path", [finding for finding in open_points if finding not in pinmux_points]),
        ("host", _edp_host(board) if board.is_edp else _lvds_host(board)),
        ("host", _channel_order(board)),
        ("drivers", drivers.findings),
        ("controller-size", _controller_size(board)),
        ("video-path", _video_path(board)),
        ("dsi-lanes", [board_clock.check_dsi_lanes(board)] if has_dsi_input else []),
        ("pixel-clock", [board_clock.check_pixel_clock(board)]),
    ]
    return [Check(name, TITLES[name], finding) for name, findings in results
            for finding in dict.fromkeys(findings) if finding.status is not Status.OK]
