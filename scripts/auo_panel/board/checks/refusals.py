# SPDX-License-Identifier: GPL-2.0-only
"""What would fail the driver's probe, or keep it from ever running."""

from typing import Iterator

from ...common.findings import Finding
from .. import vendors
from ..vendors.vendor import Trait
from ..tree.fdt import Node
from ..units import in_volts
from ..wiring import video_path
from ..wiring.board import Board
from ..wiring.link import AFTER_TRANSMITTER, PIXEL_MARKS
from .findings import failed

ROTATIONS = (0, 90, 180, 270)


def forbidden_properties(board: Board) -> dict[str, str]:
    """Each property of the node that the driver refuses, with the reason"""
    node, sheet, no_pin = board.node, board.sheet, f"{board.sheet.model} has no such pin"
    dimmed = "pwms" in node or "backlight" in node
    rules = (
        ("backlight", "pwms" in node, "use either it or pwms"),
        ("backlight-supply", not dimmed, "it needs pwms or backlight"),
        ("backlight-enable-gpios", not dimmed, "it needs pwms or backlight"),
        ("no-hpd", "hpd-gpios" in node, "use either it or hpd-gpios"),
        ("no-hpd", not board.is_edp, no_pin),
        ("hpd-gpios", not board.is_edp, no_pin),
        ("overdrive-gpios", not sheet.overdrive, no_pin),
        ("selftest-gpios", not sheet.selftest, no_pin),
        ("rotation", node.number("rotation", -1) not in ROTATIONS,
         f"it is {node.number('rotation', -1)}, allowed 0, 90, 180 or 270"
         if node.cells("rotation") else "it has no value, allowed 0, 90, 180 or 270"),
        (AFTER_TRANSMITTER, board.is_edp, "it is for LVDS only"),
        (AFTER_TRANSMITTER, board.link.transmitter.refuses_after,
         f"it would start the {board.link.transmitter.name} before VDD"),
    )
    return {name: reason for name, broken, reason in rules if broken and name in node}


def _ports(board: Board) -> Iterator[Finding]:
    ports, model = board.link.ports, board.sheet.model
    if board.link.aux_bus and not board.is_edp:
        yield failed("aux-bus-not-allowed", f"aux-bus is not allowed: {model} is an LVDS panel.")
    if board.channels_needed in ports and "reg" in ports[board.channels_needed]:
        yield failed("port-not-allowed", f"port@{board.channels_needed} is not allowed: {model} takes {board.channels_needed}.", port=board.channels_needed)
    if board.channels_needed == 1 or board.link.split_by_ldb and 1 not in ports:
        return
    for number, mark in enumerate(PIXEL_MARKS):
        port = ports.get(number)
        if not port or not port.children or mark not in port or PIXEL_MARKS[1 - number] in port:
            yield failed("dual-link-port-invalid", f"{model} needs port@{number} with an endpoint and {mark} alone.", port=number)
        elif number and "reg" not in port:
            yield failed("port-reg-missing", f"port@{number} needs reg = <{number}>, or the kernel takes it for port 0.", port=number)


def _values(board: Board) -> Iterator[Finding]:
    node, sheet, pwm = board.node, board.sheet, board.light.pwm
    for name, rail, allowed in (("power-supply", board.vdd, sheet.vdd_mv),
                                ("backlight-supply", board.vled, sheet.vled_mv)):
        if name in node and allowed and rail.is_within(allowed) is False:
            yield failed("supply-out-of-range", f"{name} is {rail.volts}, allowed {in_volts(allowed)}.", property=name)
    if pwm and pwm.owner is node:
        wanted = pwm.pin.provider.number("#pwm-cells")
        if len(pwm.pin.cells) < wanted:
            yield failed("specifier-cells", f"pwms has {len(pwm.pin.cells)} cells after the phandle, but #pwm-cells is "
                   f"{wanted}.", property="pwms")
        elif pwm.period_ns == 0:
            yield failed("pwm-period-zero", "pwms: the period must not be 0 ns.")
        elif pwm.period_ns and sheet.pwm_hz and not sheet.pwm_hz.allows(pwm.hz):
            yield failed("pwm-frequency-out-of-range", f"pwms: a period of {pwm.period_ns} ns is {pwm.hz:.0f} Hz, allowed "
                   f"{sheet.pwm_hz} Hz.", frequency_hz=pwm.hz)
        elif (vendor := pwm.having(Trait.PWM_CANNOT_INVERT)) and any(pwm.pin.cells[2:]):
            yield failed("pwm-polarity-unsupported", f"pwms asks for an inverted polarity, which {vendor.name}'s PWM does not have.")
    if board.enable_is_taken_twice:
        yield failed("enable-gpio-used-twice", f"enable-gpios is {board.enable}, which the backlight takes too.")


def disabled_nodes(board: Board) -> list[Node]:
    """The panel and what it depends on, where they are switched off"""
    pins = (board.enable, board.light.enable, board.light.pwm and board.light.pwm.pin)
    ends = [end for port in board.link.ports.values() for end in port.children.values()]
    path = [node for output in board.link.outputs[:board.channels_needed]
            for node in video_path.needed(output)]
    needed = [board.node, *ends[:board.channels_needed], *path, board.light.device,
              *board.vdd.chain, *board.vled.chain, board.node.follow("ddc-i2c-bus"),
              *(pin.provider for pin in pins if pin)]
    return list(dict.fromkeys(above for node in needed if node for above in node.lineage()
                              if above.strings("status") not in ([], ["okay"], ["ok"])))


def probe_failures(board: Board) -> list[Finding]:
    return [*(failed("property-not-allowed", f"{name} is not allowed: {reason}.", property=name)
              for name, reason in forbidden_properties(board).items()),
            *_ports(board), *_values(board)]


def refusals(board: Board) -> list[Finding]:
    found, off = probe_failures(board), list(map(str, disabled_nodes(board)))
    if off:
        found.append(failed("node-disabled", f"{', '.join(off)} {'are' if off[1:] else 'is'} disabled, so the panel never "
                     f"comes up; give {'each' if off[1:] else 'it'} status = \"okay\".", subject=off[0]))
    path = video_path.needed(board.link.source)
    return found + [failed("drm-device-disabled", reason) if isinstance(reason, str) else reason
                    for vendor in vendors.ALL for reason in vendor.refusals(path)]
