# SPDX-License-Identifier: GPL-2.0-only
"""What breaks no limit as far as the tree shows, but is worth knowing."""

from typing import Iterator

from ...common.findings import Finding
from .. import vendors
from .findings import note
from .line_conflicts import ddc_users
from .panel_timing import timing_fault
from ..vendors.vendor import Trait
from ..wiring.board import Board
from ..wiring.led_drivers import boost_drivers
from ..wiring.rails import is_fixed


def _hand_over(board: Board) -> Iterator[Finding]:
    light = board.light
    if board.link.stops_boot_video or "auo,boot-video-stops" in board.node:
        yield note("splash-stops", "A bootloader's picture ends when the transmitter's driver loads, so the panel "
               "goes dark until the first modeset.")
    elif not board.link.transmitter.model:
        yield note("splash-may-stop", "If the transmitter's driver stops a bootloader's picture, add "
               "auo,boot-video-stops, or the panel stays lit and white.")
    if any(rail.switch and is_fixed(rail.switch) and not rail.always_on and not rail.boot_on
           for rail in (board.vdd, board.vled)):
        yield note("splash-needs-boot-on", "If the bootloader lights the panel, give its switched rails regulator-boot-on, "
               "or they fall out of order.")
    if light.pwm and light.pwm.kind == "blind" or light.leds:
        what = "led-backlight" if light.leds else "The PWM"
        yield note("splash-blinks", f"{what} cannot be read back, so a bootloader's picture blinks at hand-over." + (
            " pwm-backlight stops the PWM as it probes, while LED_EN is still high." *
            bool(board.vdd.boot_on and light.is_stock_pwm and light.enable and
                 not light.devices_enable)))
    if light.device and light.device.is_a("zii,rave-sp-backlight"):
        yield note("backlight-registers-on", f"{light.device} registers as lit whatever the hardware does, so the first modeset "
               "waits as if it were.")
    if board.enable or board.node.gpio("backlight-enable"):
        for message in filter(None, (vendor.blind_pad(board.node) for vendor in vendors.ALL)):
            yield note("gpio-state-unknown", message)
    switch = board.vdd.switch
    if switch and not board.vdd.always_on and not board.vdd.boot_on and vendors.having(
            switch.device, Trait.BLIND_REGULATORS):
        yield note("regulator-state-unknown", f"{switch} cannot be read until it has been switched, so the first modeset waits "
               "out the off-time.", switch)


def _neighbours(board: Board) -> Iterator[Finding]:
    others = ddc_users(board)
    if others:
        yield note("ddc-bus-shared", f"The DDC bus also serves {', '.join(map(str, others))}. Both answer at 0x50, so "
               "either may be given the other's EDID. The panel works without ddc-i2c-bus.", others[0])
    for chip in boost_drivers(board.node.root) if not board.light.boost else ():
        yield note("led-boost-driver-present", f"{chip} is a boost driver for bare LED strings. Make sure that its output is not "
               "on the panel's connector.", chip)
    if rival := vendors.rival_driver(board.node.root):
        yield note("vendor-display-driver", f"{rival}; it must be disabled.")


def notes(board: Board) -> Iterator[Finding]:
    yield from _neighbours(board)
    yield from _hand_over(board)
    fault = timing_fault(board)
    if fault:
        yield note("panel-timing-ignored", f"The driver ignores panel-timing: {fault}.")
    if board.is_trial and len(board.node.compatibles) > 1 and not board.link.transmitter.asks_panel:
        yield note("fallback-compatible", f"Replace the whole compatible list: with {board.node.compatibles[-1]} left in it, "
               "a stock driver may take the node.")
    if board.sheet.pwm_hz:
        yield note("logic-level-unknown", "The PWM and LED_EN need 2.5 V or more, and a tree does not give a pin's voltage.")
    elif not board.light.is_inverter and not board.light.boost:
        yield note("needs-inverter", f"{board.sheet.model} has a CCFL lamp. It needs an inverter, never an LED driver.")
