# SPDX-License-Identifier: GPL-2.0-only
"""Predicts the errors that would fail the panel's probe, or defer it for ever."""

from typing import Iterator

from ...common.findings import Finding
from .. import vendors
from ..tree.fdt import Node
from ..units import in_volts
from ..vendors.chips import Trait
from ..wiring import video_path
from ..wiring.board import Board
from ..wiring.link import AFTER_TRANSMITTER, PIXEL_PROPERTIES
from .backlight_limits import PERIOD_NS
from .findings import failed
from .power_limits import voltage

ROTATIONS = (0, 90, 180, 270)


def forbidden_properties(board: Board) -> dict[str, str]:
    """Return each property of the panel's node that the driver rejects, with the reason."""
    node, sheet, transmitter = board.node, board.sheet, board.link.transmitter
    no_pin = f"{sheet.model} has no such pin"
    has_backlight = "pwms" in node or "backlight" in node
    rotation = node.number("rotation") if node.cells("rotation") else "empty"
    rules = (
        ("backlight", "pwms" in node, "use either it or pwms"),
        ("backlight-supply", not has_backlight, "it needs pwms or backlight"),
        ("backlight-enable-gpios", not has_backlight, "it needs pwms or backlight"),
        ("no-hpd", "hpd-gpios" in node, "use either it or hpd-gpios"),
        ("no-hpd", not board.is_edp, no_pin),
        ("hpd-gpios", not board.is_edp, no_pin),
        ("overdrive-gpios", not sheet.overdrive, no_pin),
        ("selftest-gpios", not sheet.selftest, no_pin),
        ("rotation", rotation not in ROTATIONS, f"it is {rotation}, allowed 0, 90, 180 or 270"),
        (AFTER_TRANSMITTER, board.is_edp, "it is for LVDS only"),
        (AFTER_TRANSMITTER, transmitter.rejects_prepare_after,
         f"it would start the {transmitter.name} before VDD is on"),
    )
    return {name: reason for name, applies, reason in rules if applies and name in node}


def _ports(board: Board) -> Iterator[Finding]:
    ports, model, count = board.link.ports, board.sheet.model, board.channels_needed
    if board.link.aux_bus and not board.is_edp:
        yield failed("aux-bus-not-allowed", f"aux-bus is not allowed: {model} is an LVDS panel.",
                     "connect the panel to an LVDS transmitter")
    if count in ports and "reg" in ports[count]:
        links = "one link" if count == 1 else "two links"
        yield failed("port-not-allowed", f"port@{count} is not allowed: {model} has {links}.",
                     f"delete port@{count}", port=count)
    if count == 1 or board.link.has_dual_channel_property and 1 not in ports:
        return
    for number, mark in enumerate(PIXEL_PROPERTIES):
        port, other_mark = ports.get(number), PIXEL_PROPERTIES[1 - number]
        if not port or not port.children or mark not in port or other_mark in port:
            yield failed("dual-link-port-invalid",
                         f"{model} needs port@{number}, with an endpoint and {mark}, and without "
                         f"{other_mark}.", f"add or correct port@{number}", port=number)
        elif number and "reg" not in port:
            yield failed("port-reg-missing",
                         f"port@{number} has no reg, so the kernel treats it as port 0.",
                         f"add reg = <{number}>", port=number)


def _supplies(board: Board) -> Iterator[Finding]:
    for name, pin, rail, allowed in (("power-supply", "VDD", board.vdd, board.sheet.vdd_mv),
                                     ("backlight-supply", "VLED", board.vled, board.sheet.vled_mv)):
        if name in board.node and allowed and rail.is_within(allowed) is False:
            yield failed("supply-out-of-range",
                         f"{name} is {rail.volts}, allowed {in_volts(allowed)}.",
                         voltage(pin, rail, allowed).fix, rail.chain[0], property=name)


def _pwm(board: Board) -> Iterator[Finding]:
    pwm, allowed = board.backlight.pwm, board.sheet.pwm_hz
    if not pwm or pwm.owner is not board.node:
        return
    cells, wanted = pwm.pin.cells, pwm.pin.provider.number("#pwm-cells")
    set_period = f"set the period in pwms of {pwm.owner} to {PERIOD_NS}"
    if len(cells) < wanted:
        yield failed("specifier-cells",
                     f"pwms has {len(cells)} cells after the phandle, but #pwm-cells is {wanted}.",
                     "add the missing cells", property="pwms")
    elif pwm.period_ns == 0:
        yield failed("pwm-period-zero", "pwms: the period must not be 0 ns.",
                     set_period if allowed else "use the period that the inverter needs")
    elif pwm.period_ns and allowed and not allowed.allows(pwm.hz):
        yield failed("pwm-frequency-out-of-range", f"pwms: a period of {pwm.period_ns} ns is "
                     f"{pwm.hz:.0f} Hz, allowed {allowed} Hz.", set_period, frequency_hz=pwm.hz)
    elif any(cells[2:]) and (vendor := pwm.having(Trait.PWM_CANNOT_INVERT)):
        yield failed("pwm-polarity-unsupported",
                     f"pwms asks for inverted polarity, which {vendor.name}'s PWM lacks.",
                     "connect the PWM without inversion, and clear the flag")


def panel_probe_errors(board: Board) -> list[Finding]:
    """Return the errors that the panel driver itself would report."""
    errors = [failed("property-not-allowed", f"{name} is not allowed: {reason}.",
                     f"correct or delete {name}", property=name)
              for name, reason in forbidden_properties(board).items()]
    errors += [*_ports(board), *_supplies(board), *_pwm(board)]
    if board.enable_is_taken_twice:
        errors.append(failed("enable-gpio-used-twice",
                             f"enable-gpios is {board.enable}, which the backlight also uses.",
                             "delete enable-gpios"))
    return errors


def disabled_nodes(board: Board) -> list[Node]:
    """Return the disabled nodes among the panel, its suppliers and its video path."""
    pins = (board.enable, board.backlight.enable, board.backlight.pwm and board.backlight.pwm.pin)
    endpoints = [end for port in board.link.ports.values() for end in port.children.values()]
    path = [node for output in board.link.outputs[:board.channels_needed]
            for node in video_path.needed(output)]
    needed = [board.node, *endpoints[:board.channels_needed], *path, board.backlight.device,
              *board.vdd.chain, *board.vled.chain, board.node.follow("ddc-i2c-bus"),
              *(pin.provider for pin in pins if pin)]
    return list(dict.fromkeys(ancestor for node in needed if node for ancestor in node.lineage()
                              if ancestor.strings("status") not in ([], ["okay"], ["ok"])))


def probe_errors(board: Board) -> list[Finding]:
    errors = panel_probe_errors(board)
    errors += [failed("node-disabled", f"{node} is disabled, so the display never starts.",
                      f'set status = "okay" in {node}', node) for node in disabled_nodes(board)]
    path = video_path.needed(board.link.source)
    return errors + [finding for vendor in vendors.ALL for finding in vendor.probe_errors(path)]
