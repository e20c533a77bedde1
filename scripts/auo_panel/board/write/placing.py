# SPDX-License-Identifier: GPL-2.0-only
"""Puts a panel on one of a board's outputs, from its pins alone."""

from ...common.datasheets import Datasheet
from ...common.errors import InputError
from .. import vendors
from ..checks.hazards import stray_rails
from ..tree import names
from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import sharers
from ..wiring import conflicts, video_path
from ..wiring.outputs import Output, outputs
from ..wiring.panels import replaceable
from . import links, pins_option
from .connecting import connect
from .fixes import name_panel
from .disable_option import InTheWay
from .multiplexing import Multiplexing


def _neighbours(output: Output, sheet: Datasheet) -> list[Output]:
    """The other channel, unless it can go on with a display of its own"""
    return [other for other in outputs(output.device) if other != output and (
        sheet.link == "dual-lvds" or other.holder is output.holder)]


def _make_way(edits: Edits, output: Output, sheet: Datasheet, unwanted: list[Node]) -> list[Node]:
    """Disables the output's old panel with its backlight, and what the owner has named."""
    root, others = edits.root, _neighbours(output, sheet)
    sinks = dict.fromkeys(sink for its in (output, *others) for sink in its.sinks)
    panels = replaceable(root) if sinks else []
    for sink in sinks:
        if sink not in panels and sink not in unwanted:
            raise InTheWay(f"--on is {output.name}, which is in use by {sink}", sink)
    lights = [light for sink in sinks if (light := sink.follow("backlight")) and light.enabled and
              not any(node.points_to("backlight", light) and node.enabled and node not in sinks
                      for node in root.walk())]
    channels = [other.holder for other in others
                if other.holder is not output.holder and other.holder.enabled]
    gone = list(dict.fromkeys([*sinks, *lights, *channels, *unwanted]))
    for node in gone:
        edits.disable(node, "It makes way for the panel.")
    if gone:
        edits.notes.append(f"It disables {', '.join(map(str, gone))}.")
    return gone


def _refuse_rivals(source: Node, sheet: Datasheet, unwanted: list[Node]) -> None:
    for node in video_path.needed(source):
        if node in unwanted:
            raise InputError(f"--disable is {names.shortest(node)}, which the panel needs")
    for node, rival in conflicts.of_phys(source):
        raise InTheWay(f"the PHY of {node} is in use by {rival}", rival)
    found = conflicts.too_small(source, sheet.size[0])
    if found and found.large:
        # The small controller is taken if the large one is busy, or if it alone feeds the output.
        small_input = video_path.endpoints(source)[-2]
        raise InTheWay(found.reason, next(iter(sharers(found.large)), small_input))


def _video(edits: Edits, output: Output, sheet: Datasheet, unwanted: list[Node]) -> Node:
    is_dual = sheet.link == "dual-lvds"
    sources = [edits.endpoint(output.holder, number) for number in output.ports[:1 + is_dual]]
    for vendor in vendors.ALL if output.link == "lvds" else ():
        vendor.set_channels(edits, output.device, output.transmitter, is_dual and len(sources) == 1)
    has_bus = output.transmitter.needs_aux_bus or "aux-bus" in output.device.children
    panel = edits.add(edits.child(output.device, "aux-bus") if has_bus else edits.root, "panel")
    name_panel(edits, panel, sheet.compatible, output.transmitter.asks_panel)
    links.give_ports(edits, panel, sources)
    edits.apply()
    if not video_path.inputs(sources[0]):
        links.feed(edits, output)
        edits.apply()
    _refuse_rivals(sources[0], sheet, unwanted)
    edits.enable(video_path.needed(sources[0]) + sources)
    edits.apply()
    return panel


def place(edits: Edits, sheet: Datasheet, output: Output, pins: dict[str, str],
          unwanted: list[Node]) -> Node:
    """Only adds and changes, so that an overlay can say it all. Returns the panel's node."""
    root = edits.root
    reason = output.why_not_wired(sheet)
    if reason:
        raise InputError(f"--on is {output.name}, which cannot carry {sheet.model}, as {reason}")

    warnings = stray_rails(root)
    gone = _make_way(edits, output, sheet, unwanted)
    edits.apply()
    panel = _video(edits, output, sheet, unwanted)
    edits.replaced.update((panel, old) for old in gone[:1] if old not in unwanted)
    sources = pins_option.resolve(panel, pins, sheet)
    if "PWM" not in pins and pins.keys() & {"VLED", "LED_EN"}:
        raise InputError(pins_option.NEEDS_PWM)
    pins_option.refuse_used(panel, pins, sources)
    connect(edits, panel, sources)
    for vendor in vendors.ALL if output.link == "edp" else ():
        vendor.set_hpd(edits, output.device, panel, "HPD" in sources)
    edits.apply()
    multiplexing = Multiplexing(edits, panel, gone)
    multiplexing.video(output.device)
    multiplexing.sources(sources)
    edits.notes += warnings
    return panel
