# SPDX-License-Identifier: GPL-2.0-only
"""Checks that pin groups route the panel's GPIOs and its PWM to the SoC's pads."""

from typing import Iterator

from ...common.findings import Finding
from ..tree.fdt import Node, Pin
from ..tree.specifiers import applied_groups, groups_of
from ..wiring.board import Board
from ..wiring.pin_groups import functions, is_on_a_bus, pad_of
from ..wiring.rails import gpio_of
from .findings import unverified


def _has_unapplied_groups(node: Node) -> bool:
    return bool(groups_of(node)) and not applied_groups(node)


def unapplied_groups(board: Board) -> Iterator[Finding]:
    """The driver core applies only the pin state that pinctrl-names calls "default"."""
    pwm = board.backlight.pwm
    nodes = [board.node, board.vdd.switch, board.vled.switch, board.backlight.device,
             pwm.pin.provider if pwm else None]
    for node in dict.fromkeys(filter(None, nodes)):
        if _has_unapplied_groups(node):
            yield unverified("pinctrl-names-missing",
                             f"Linux never applies pinctrl-0 of {node}, which has no "
                             'pinctrl-names = "default"',
                             f'add pinctrl-names = "default" to {node}', node)


def _is_muxed_as_gpio(gpio: Pin, consumer: Node, groups: list[Node]) -> bool:
    if not gpio.cells or is_on_a_bus(gpio.provider):
        return True
    pad = pad_of(gpio)
    if not pad:
        # This SoC's pin groups cannot be decoded, so accept any group of the consumer.
        return bool(applied_groups(consumer))
    return pad.is_automatic or any(functions(group).get(pad.name) in pad.as_gpio
                                   for group in groups)


def _gpios(board: Board) -> list[tuple[Pin, Node]]:
    """Return each GPIO of the power sequence, with the node that requests it."""
    backlight = board.backlight
    gpios = [(gpio_of(rail.switch), rail.switch) for rail in (board.vdd, board.vled) if rail.switch]
    gpios.append((board.enable, board.node))
    if backlight.device and backlight.external_enable:
        gpios.append((backlight.enable, backlight.device))
    else:
        gpios.append((backlight.enable, board.node))
    return [(gpio, consumer) for gpio, consumer in gpios if gpio]


def missing_groups(board: Board) -> Iterator[Finding]:
    consumers = [node for node in board.node.root.walk() if "pinctrl-0" in node and node.enabled]
    # If no node has a pin group, Linux does not manage this board's pin multiplexing.
    if not any(map(groups_of, consumers)):
        return

    groups = [group for node in consumers for group in applied_groups(node)]
    for gpio, consumer in _gpios(board):
        if not _has_unapplied_groups(consumer) and not _is_muxed_as_gpio(gpio, consumer, groups):
            yield unverified("pinmux-gpio-missing", f"no pin group selects the GPIO function for "
                             f"{gpio}", f"add a pin group for it to {consumer}, with pinctrl-0 and "
                             'pinctrl-names = "default", unless the pad is a GPIO after reset',
                             consumer)

    pwm = board.backlight.pwm
    if not pwm or is_on_a_bus(pwm.pin.provider):
        return
    if not groups_of(pwm.pin.provider) and not applied_groups(pwm.owner):
        yield unverified("pinmux-pwm-missing", f"{pwm.pin.provider} has no pin group",
                         f"add a pin group to {pwm.pin.provider}, with pinctrl-0 and "
                         'pinctrl-names = "default", unless another node configures its pad',
                         pwm.pin.provider)
