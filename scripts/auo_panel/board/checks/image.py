# SPDX-License-Identifier: GPL-2.0-only
"""What a picture needs beyond the datasheet's limits, and whether the tree shows it."""

from typing import Iterable, Iterator, Sequence

from ..tree.fdt import Node, Pin
from ..tree.graph import is_live, owner, remote, remote_of
from ..tree.names import shortest
from ..tree.specifiers import groups_of
from ..wiring import conflicts, video_path
from ..wiring.board import Board
from ..wiring.line_users import gpio_uses, line_of
from ..wiring.link import PIXEL_MARKS
from ..wiring.pin_groups import functions, is_on_a_bus, pad_of
from ..wiring.rails import gpio_of
from . import board_clock
from .backlight_limits import inverter_supply
from .drivers import Drivers
from ...common.findings import Finding, Status
from .findings import Check, failed, unverified

VENDORS_WAY = "start from the overlay that the board's maker ships for any panel on this output"
TITLES = {
    "video-path": "a path from a display controller",
    "dsi-lanes": "enough DSI lanes",
    "pixel-clock": "a pixel clock that the board makes and its drivers accept",
    "controller-size": "a controller that is large enough",
    "shared-hardware": "a PHY, a multiplexer and a controller that nothing else holds",
    "host": "what the host needs of the panel's node",
    "pinmux": "pin multiplexing",
    "inverter-supply": "the inverter's supply",
    "drivers": "a driver for each device on the path",
}


def _unfed(board: Board, output: Node) -> Iterator[Finding]:
    """A DSI bridge's driver waits for its host for ever. Inside a SoC, the input may be implied."""
    device = output.device
    if board.link.transmitter.dsi_lane_mbps and not video_path.inputs(output):
        judge = unverified if board.is_vendors_path else failed
        yield judge("bridge-input-missing", f"the bridge {device} has no input",
                    f"link a DSI host to its port@0, or {VENDORS_WAY}", device)


def _path(board: Board) -> Iterator[Finding]:
    row = board.link.transmitter
    if row.dark_in and not row.vendor:
        yield unverified("transmitter-driver-broken", f"the {row.name} lights no panel in Linux {row.dark_in}",
                        "use another kernel than that")
    if not board.link.outputs:
        yield unverified("transmitter-missing", "no transmitter is linked to the panel",
                        "give the panel a port that leads to one")
    for output in board.link.outputs:
        ends, unfed = video_path.endpoints(output), list(_unfed(board, output))
        yield from unfed
        if unfed or board.is_vendors_path:
            continue
        for source, sink in zip(ends[::2], [board.node, *ends[1::2]]):
            other = remote(source)
            if source is not owner(source) and not (other and owner(other) is owner(sink)):
                yield failed("endpoint-mismatch", f"{source} does not lead back to {owner(sink)}",
                               "correct its remote-endpoint", source)
        if not video_path.width(ends[-1]):
            yield unverified("controller-unknown", f"the video's path begins at {ends[-1].device}, which we do "
                            "not know as a display controller that is large enough", VENDORS_WAY, ends[-1].device)


def _size(board: Board) -> Iterator[Finding]:
    found = conflicts.too_small(board.link.source, board.sheet.size[0]) if board.link.source else None
    if found and found.large and is_live(found.large):
        yield unverified("controller-in-use", found.reason, "disable that other display")
    elif found:
        yield failed("controller-too-small", found.reason, "feed the transmitter from a larger controller")


def _hogs(root: Node) -> Iterator[Finding]:
    """A board steers a multiplexer with one of two hogs on its line."""
    hogs = [use for use in gpio_uses(root) if "gpio-hog" in use.node]
    for on, off in ((on, off) for on in hogs for off in hogs
                    if on.node.enabled and not off.node.enabled):
        if line_of(on.pin) == line_of(off.pin):
            yield unverified("gpio-hog-alternative", f"the hog {on.node} has a disabled twin, {off.node}, so its "
                            "line may steer the video elsewhere", "see on the schematic what that "
                            f"line steers, and swap the two hogs if need be; or {VENDORS_WAY}", on.node)


def _absent_hogs(root: Node) -> Iterator[Finding]:
    """Or it leaves the hog to an overlay, and has only its pin group."""
    groups = [node for node in root.walk() if "hog" in node.name and functions(node)]
    used = {group for node in root.walk() for group in groups_of(node)} if groups else set()
    for group in (group for group in groups if group not in used):
        yield unverified("gpio-hog-missing", f"nothing uses the pin group {group.name}, so a hog that steers "
                        "the video may be missing",
                        f"see on the schematic what its pads do, or {VENDORS_WAY}", group)


def _free(board: Board) -> Iterator[Finding]:
    if board.is_vendors_path or not board.link.source:
        return
    for device, rival in conflicts.of_phys(board.link.source):
        yield failed("phy-in-use", f"the PHY of {device} is in use by {rival}",
                       f"disable {shortest(rival)}", rival)
    for rival in conflicts.of_controller(board.link.source):
        yield unverified("controller-shared", f"the panel shares its only controller with {rival}, so only one "
                        "of them can be on at a time", f"disable {shortest(rival)}", rival)
    yield from _hogs(board.node.root)
    yield from _absent_hogs(board.node.root)


def _edp_host(board: Board) -> Iterator[Finding]:
    node, link, row = board.node, board.link, board.link.transmitter
    move = f"move the panel's node to {link.device}/aux-bus/panel, as -o does"
    if row.needs_own_hpd:
        reads = f"the {row.name} sends video only once it has seen HPD itself"
        if "no-hpd" in node or node.gpio("hpd"):
            yield unverified("host-needs-hpd", f"{reads}, and the tree does not show HPD on its pin",
                            "wire HPD to the host's own pin, and delete no-hpd and hpd-gpios")
        elif not link.aux_bus:
            yield unverified("host-needs-aux-bus", f"{reads}, and only a panel under aux-bus can ask it to look",
                            move)
    elif row.needs_aux_bus and not (link.aux_bus and node.parent and any(
            name.partition("@")[0] == "panel" for name in node.parent.children)):
        yield failed("host-needs-aux-bus", f"the driver of the {row.name} takes its port for DisplayPort "
                       "unless the panel is under aux-bus, with the name panel", move)


def _lvds_host(board: Board) -> Iterator[Finding]:
    row, mapping = board.link.transmitter, "".join(board.node.strings("data-mapping")[:1])
    if row.data_mapping and mapping != row.data_mapping:
        yield failed("host-needs-data-mapping", f"the driver of the {row.name} has no mapping for 18 bits, so the "
                       f'panel needs data-mapping = "{row.data_mapping}"',
                       "give the panel that, as -o does")
    elif row.reads_mapping and mapping and not mapping.startswith("jeida"):
        yield failed("host-misreads-data-mapping", f"the driver of the {row.name} reads the panel's data-mapping "
                       f"itself, and {mapping} gives false colours on three pairs",
                       "delete data-mapping, as -o does")


def applied_groups(node: Node) -> list[Node]:
    return groups_of(node) if "default" in node.strings("pinctrl-names") else []


def _is_multiplexed(gpio: Pin, user: Node, groups: list[Node]) -> bool:
    """Where we cannot read the SoC's pin groups, any group of the GPIO's user will do."""
    if not gpio.cells or is_on_a_bus(gpio.provider):
        return True
    pad = pad_of(gpio)
    if not pad:
        return bool(applied_groups(user))
    return pad.is_automatic or any(functions(group).get(pad.name) in pad.as_gpio
                                   for group in groups)


def _has_unnamed_state(node: Node) -> bool:
    return bool(groups_of(node)) and not applied_groups(node)


def _pinctrl_names(board: Board) -> Iterator[Finding]:
    """The driver core applies only the pin state that pinctrl-names calls "default"."""
    pwm = board.light.pwm
    nodes = [board.node, board.vdd.switch, board.vled.switch, board.light.device,
             pwm.pin.provider if pwm else None]
    for node in dict.fromkeys(filter(None, nodes)):
        if _has_unnamed_state(node):
            yield unverified("pinctrl-names-missing", f"Linux never applies the pin groups of {node}, "
                             'because its pinctrl-names has no "default" state',
                             f'add pinctrl-names = "default" to {node}', node)


def _channel_order(end: Node, other: Node) -> tuple[bool, list[int]]:
    """Return a sort key that puts a transmitter's first LVDS channel before its second."""
    is_secondary = "ti,secondary-oldi" in end.device
    is_companion = any(other.device.points_to(name, end.device)
                       for name in other.device.properties if "companion" in name)
    numbers = [node.number("reg") for node in reversed(end.lineage()[1:])
               if end.device in node.lineage()[1:]]
    return is_secondary or is_companion and "ti,secondary-oldi" not in other.device, numbers


def _crossed_channels(board: Board) -> Iterator[Finding]:
    link, transmitter = board.link, board.link.transmitter
    odd, even = (next((remote_of(port) for port in link.ports.values() if mark in port), None)
                 for mark in PIXEL_MARKS)
    if board.channels_needed == 1 or not odd or not even or getattr(transmitter, "swaps_channels", False):
        return
    if _channel_order(odd, even) <= _channel_order(even, odd):
        return
    crossed = f"the panel's odd pixels come from the second channel of the {transmitter.name}"
    fix = ("connect the first channel to the panel's odd pixels, both in the cable and in the "
           "tree's remote-endpoint properties")
    if transmitter.is_understood and not transmitter.vendor:
        yield failed("lvds-channels-crossed", f"{crossed}, whose driver cannot swap the channels",
                     fix, link.device)
    else:
        yield unverified("lvds-channels-crossed", f"{crossed}, whose driver may be unable to swap "
                         "the channels", fix, link.device)


def _multiplexing(board: Board) -> Iterator[Finding]:
    root, light = board.node.root, board.light
    if board.is_vendors_path:
        return
    consumers = [node for node in root.walk() if "pinctrl-0" in node and node.enabled]
    if not any(map(groups_of, consumers)):
        return
    groups = [group for node in consumers for group in applied_groups(node)]
    users = [(gpio_of(rail.switch), rail.switch) for rail in (board.vdd, board.vled) if rail.switch]
    users += [(board.enable, board.node),
              (light.enable, light.devices_enable and light.device or board.node)]
    for gpio, user in users:
        if gpio and not _has_unnamed_state(user) and not _is_multiplexed(gpio, user, groups):
            yield unverified("pinmux-gpio-missing", f"no pin group makes {gpio} a GPIO",
                            f"unless it is one from reset, add a group to pinctrl-0 of {user}", user)
    pwm = light.pwm
    if pwm and not (is_on_a_bus(pwm.pin.provider) or groups_of(pwm.pin.provider) or
                    applied_groups(pwm.owner)):
        yield unverified("pinmux-pwm-missing", f"{pwm.pin.provider} has no pin group",
                        "unless another node has its pad, add a group to its pinctrl-0", pwm.pin.provider)


def needs(board: Board, drivers: Drivers, left: Sequence[Finding]) -> list[Check]:
    """Return the requirements for an image that are not met, or cannot be verified."""
    if board.link_differs:
        return []
    link = board.link
    pinmux_left = [finding for finding in left if finding.id.startswith(("pinmux", "multiplex"))]
    has_dsi_input = link.transmitter.dsi_lane_mbps and link.source and video_path.inputs(link.source)
    found: list[tuple[str, Iterable[Finding]]] = [
        ("shared-hardware", _free(board)),
        ("video-path", [finding for finding in left if finding not in pinmux_left]),
        ("pinmux", pinmux_left),
        ("pinmux", [] if board.is_vendors_path else _pinctrl_names(board)),
        ("inverter-supply", [inverter_supply(board)]),
        ("host", _crossed_channels(board)),
        ("host", _edp_host(board) if board.is_edp else _lvds_host(board)),
        ("drivers", drivers.findings),
        ("controller-size", _size(board)),
        ("video-path", _path(board)),
        ("pinmux", [] if pinmux_left else _multiplexing(board)),
        ("dsi-lanes", [board_clock.enough_lanes(board)] if has_dsi_input else []),
        ("pixel-clock", [board_clock.can_be_made(board)]),
    ]
    return [Check(name, TITLES[name], finding) for name, findings in found
            for finding in dict.fromkeys(findings) if finding.status is not Status.OK]
