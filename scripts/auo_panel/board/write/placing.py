# SPDX-License-Identifier: GPL-2.0-only
"""Puts a panel on one of a board's outputs, from its pins alone."""

from typing import Sequence

from ...datasheets import Datasheet, InputError
from .. import makers
from ..judge.hazards import stray_rails
from ..tree import names
from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node
from ..tree.specifiers import groups_of, providers
from ..wiring import video_path
from ..wiring.outputs import Output, outputs
from ..wiring.panels import replaceable
from . import links, pins_option
from .cures import name_panel
from .multiplexing import Multiplexing
from .pins_option import Source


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
            raise InputError(f"--on is {output.name}, which is in use by {sink}; add --disable "
                             f"{names.shortest(sink)}")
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


def _refuse_shared_phys(path: list[Node], unwanted: list[Node]) -> None:
    for node in path:
        if node in unwanted:
            raise InputError(f"--disable is {names.shortest(node)}, which the panel needs")
        for phy in providers(node, "phys", "phy"):
            for rival in node.root.walk():
                if "phys" in rival and rival not in path and rival.enabled and \
                        phy in providers(rival, "phys", "phy"):
                    raise InputError(f"the PHY of {node} is in use by {rival}; add --disable "
                                     f"{names.shortest(rival)}")


def _video(edits: Edits, output: Output, sheet: Datasheet, unwanted: list[Node]) -> Node:
    is_dual = sheet.link == "dual-lvds"
    sources = [edits.endpoint(output.holder, number) for number in output.ports[:1 + is_dual]]
    for maker in makers.ALL if output.link == "lvds" else ():
        maker.set_channels(edits, output.device, output.transmitter, is_dual and len(sources) == 1)
    panel = edits.add(output.device.children.get("aux-bus", edits.root), "panel")
    name_panel(edits, panel, sheet.compatible, output.transmitter.asks_panel)
    links.give_ports(edits, panel, sources)
    edits.apply()
    if not video_path.inputs(sources[0]):
        links.feed(edits, output)
        edits.apply()
    path = video_path.needed(sources[0])
    _refuse_shared_phys(path, unwanted)
    edits.enable(path + sources)
    edits.apply()
    return panel


def _rail(edits: Edits, role: str, source: Source) -> Node:
    if source.regulator:
        return source.regulator
    node = edits.add(edits.root, f"regulator-panel-{role.lower()}")
    edits.put(node, "compatible", "regulator-fixed")
    edits.put(node, "regulator-name", f"PANEL_{role}", "" if source.mv else
              "Once you have measured this rail, state regulator-min-microvolt and "
              "regulator-max-microvolt.")
    for end in ("min", "max") if source.mv else ():
        edits.put(node, f"regulator-{end}-microvolt", [1000 * (source.mv or 0)])
    if not source.pin:
        edits.put(node, "regulator-always-on", [])
        return node
    edits.put(node, "gpio", pin_cells(source.pin))
    if not source.is_inverted:
        edits.put(node, "enable-active-high", [])
    return node


def _pins(edits: Edits, panel: Node, output: Output, sources: dict[str, Source],
          gone: list[Node]) -> None:
    lines = {}
    for role, name in (("VDD", "power-supply"), ("VLED", "backlight-supply"), ("PWM", "pwms"),
                       ("LED_EN", "backlight-enable-gpios"), ("HPD", "hpd-gpios")):
        source = sources.get(role, Source())
        is_rail = role in pins_option.RAILS and role in sources
        user = _rail(edits, role, source) if is_rail else panel
        if user is not panel:
            edits.put(panel, name, [user])
        elif source.pin:
            edits.put(panel, name, pin_cells(source.pin))
        if source.pin:
            edits.enable(source.pin.provider.lineage())
            if role != "PWM":
                lines[role] = source.pin, user
    for maker in makers.ALL if output.link == "edp" else ():
        maker.set_hpd(edits, output.device, panel, "HPD" in sources)
    edits.apply()

    multiplexing = Multiplexing(edits, [group for node in gone for group in groups_of(node)])
    pwm = sources.get("PWM", Source()).pin
    multiplexing.video(output.device)
    if pwm:
        multiplexing.pwm(pwm)
    multiplexing.gpios(lines, pwm.provider if pwm else None)
    edits.apply()


def place(edits: Edits, sheet: Datasheet, output: Output, pins: dict[str, str],
          disable: Sequence[str] = ()) -> Node:
    """Only adds and changes, so that an overlay can say it all. Returns the panel's node."""
    root, unwanted = edits.root, []
    reason = output.why_not_wired(sheet)
    if reason:
        raise InputError(f"--on is {output.name}, which cannot carry {sheet.model}, as {reason}")
    for name in disable:
        node = names.find(root, name)
        if not node or not node.parent:
            raise InputError(f"--disable is {name!r}, allowed a node's label or path" +
                             names.lacking(root, name))
        unwanted.append(node)

    warnings = stray_rails(root)
    gone = _make_way(edits, output, sheet, unwanted)
    edits.apply()
    panel = _video(edits, output, sheet, unwanted)
    _pins(edits, panel, output, pins_option.resolve(root, pins, sheet), gone)
    edits.notes += warnings
    return panel
