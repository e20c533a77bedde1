# SPDX-License-Identifier: GPL-2.0-only
"""Implements --on: adds a panel to one of the board's outputs."""

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..checks.hazards import overvoltage_rails
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import other_devices_on_port
from ..wiring import conflicts, video_path
from ..wiring.outputs import Output, outputs
from ..wiring.panels import replaceable
from . import links, pins_option
from .connecting import connect
from .fixes import set_compatible
from .disable_option import DeviceConflict, refuse_disabling
from .multiplexing import Multiplexing


def _tied_channels(output: Output, sheet: Datasheet) -> list[Output]:
    """Return the transmitter's other channel, unless it can still drive its own display."""
    return [other for other in outputs(output.device) if other != output and (
        sheet.link == "dual-lvds" or other.holder is output.holder)]


def _free_output(edits: Edits, output: Output, sheet: Datasheet,
                 unwanted: list[Node]) -> list[Node]:
    """Disable the old panel, its backlight and the nodes of --disable. Return all of these."""
    root, others = edits.root, _tied_channels(output, sheet)
    sinks = dict.fromkeys(sink for channel in (output, *others) for sink in channel.sinks)
    panels = replaceable(root) if sinks else []
    for sink in sinks:
        if sink not in panels and sink not in unwanted:
            raise DeviceConflict(f"--on is {output.name}, which is in use by {sink}", sink)
    backlights = []
    for sink in sinks:
        backlight = sink.follow("backlight")
        if backlight and backlight.enabled and not any(
                node.points_to("backlight", backlight) and node.enabled and node not in sinks
                for node in root.walk()):
            backlights.append(backlight)
    channels = [other.holder for other in others
                if other.holder is not output.holder and other.holder.enabled]
    disabled = list(dict.fromkeys([*sinks, *backlights, *channels, *unwanted]))
    for node in disabled:
        edits.disable(node, "This device conflicts with the new panel.")
    if disabled:
        edits.note("nodes-disabled", f"The change disables {', '.join(map(str, disabled))}.")
    return disabled


def _refuse_conflicts(source: Node, sheet: Datasheet, unwanted: list[Node]) -> None:
    refuse_disabling(video_path.needed(source), unwanted)
    for node, user in conflicts.of_phys(source):
        raise DeviceConflict(f"the PHY of {node} is in use by {user}", user)
    found = conflicts.too_small(source, sheet.size[0])
    if found and found.large:
        # The small controller was chosen because the large one is busy or is not linked.
        small_input = video_path.endpoints(source)[-2]
        conflicting = next(iter(other_devices_on_port(found.large)), small_input)
        raise DeviceConflict(found.reason, conflicting)


def _add_panel(edits: Edits, output: Output, sheet: Datasheet, unwanted: list[Node]) -> Node:
    """Add the panel node, link it to the output, and enable the whole video path."""
    is_dual = sheet.link == "dual-lvds"
    channels = 2 if is_dual else 1
    sources = [edits.endpoint(output.holder, number) for number in output.ports[:channels]]
    if output.link == "lvds":
        splits_one_port = is_dual and len(sources) == 1
        for vendor in vendors.ALL:
            vendor.set_channels(edits, output.device, output.transmitter, splits_one_port)
    has_bus = output.transmitter.needs_aux_bus or "aux-bus" in output.device.children
    panel = edits.add(edits.child(output.device, "aux-bus") if has_bus else edits.root, "panel")
    set_compatible(edits, panel, sheet.compatible, output.transmitter.needs_panel_lvds)
    links.add_panel_ports(edits, panel, sources)
    edits.apply()
    if not video_path.inputs(sources[0]):
        links.link_controller(edits, output)
        edits.apply()
    _refuse_conflicts(sources[0], sheet, unwanted)
    edits.enable(video_path.needed(sources[0]) + sources)
    edits.apply()
    return panel


def place(edits: Edits, sheet: Datasheet, output: Output, pins: dict[str, str],
          unwanted: list[Node]) -> Node:
    """Return the new panel node. Nothing is deleted, so an overlay can express every edit."""
    root = edits.root
    reason = output.why_not_wired(sheet)
    if reason:
        raise InputError(f"--on is {output.name}, which cannot drive {sheet.model}: {reason}",
                         "unsuitable-output")

    warnings = overvoltage_rails(root)
    disabled = _free_output(edits, output, sheet, unwanted)
    edits.apply()
    panel = _add_panel(edits, output, sheet, unwanted)
    if disabled and disabled[0] not in unwanted:
        edits.replaced[panel] = disabled[0]
    sources = pins_option.resolve(panel, pins, sheet)
    if "PWM" not in pins and pins.keys() & {"VLED", "LED_EN"}:
        raise InputError(pins_option.NEEDS_PWM, "missing-pin")
    pins_option.refuse_used(panel, pins, sources)
    connect(edits, panel, sources)
    if output.link == "edp":
        for vendor in vendors.ALL:
            vendor.set_hpd(edits, output.device, panel, "HPD" in sources)
    edits.apply()
    multiplexing = Multiplexing(edits, panel, disabled)
    multiplexing.video(output.device)
    multiplexing.sources(sources)
    edits.notes += warnings
    return panel
