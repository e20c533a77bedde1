# SPDX-License-Identifier: GPL-2.0-only
"""Facts that the user should know, but that do not change the verdict."""

from typing import Iterator

from ...common.findings import Finding
from .. import vendors
from ..units import in_volts
from ..vendors.chips import Trait
from ..wiring.board import Board
from ..wiring.backlight import boost_drivers
from ..wiring.rails import is_fixed
from .backlight_limits import INVERTER_MV
from .findings import note
from .line_conflicts import ddc_users
from .panel_timing import timing_fault


def _other_devices(board: Board) -> Iterator[Finding]:
    root = board.node.root
    if others := ddc_users(board):
        yield note("ddc-bus-shared",
                   f"The DDC bus is shared with {', '.join(map(str, others))}. Both use address "
                   "0x50, so either may get the other's EDID. The panel also works without "
                   "ddc-i2c-bus.", others[0])
    # If one feeds the backlight, it is reported as a hazard.
    if not board.backlight.boost:
        for chip in boost_drivers(root):
            yield note("led-boost-driver-present",
                       f"{chip} is a boost driver for bare LED strings. Make sure that its output "
                       "does not reach the panel's connector.", chip)
    if conflict := vendors.competing_driver(root):
        yield note("vendor-display-driver", f"{conflict}; it must be disabled.")


def _splash_video(board: Board) -> Finding:
    link = board.link
    if link.stops_boot_video or "auo,boot-video-stops" in board.node:
        return note("splash-stops", "A boot splash ends when the display drivers load, so the "
                    "backlight is off until the first modeset.", link.device)
    if link.has_clock_gate:
        return note("splash-clock-gated", "The kernel gates the unused display clock before "
                    "modules load, which stops a boot splash. To keep the splash, see "
                    "boot-splash.md in the manual.", link.device)
    # The eDP panel generates black video by itself.
    colour = "black" if board.is_edp else "white"
    return note("splash-may-stop", "If a boot splash stops when the display drivers load, add "
                f"auo,boot-video-stops. Otherwise the panel stays {colour}, with its backlight on.",
                link.device)


def _splash_backlight(board: Board) -> Iterator[Finding]:
    backlight = board.backlight
    if backlight.leds or backlight.pwm and backlight.pwm.kind == "blind":
        device = "led-backlight" if backlight.leds else "the PWM"
        message = (f"The state of {device} cannot be read back, so a boot splash flickers when the "
                   "driver takes over.")
        if board.vdd.boot_on and backlight.is_pwm_backlight and backlight.enable and \
                not backlight.external_enable:
            message += " pwm-backlight stops the PWM when it probes, while LED_EN is still high."
        yield note("splash-blinks", message, backlight.device)
    if backlight.device and backlight.device.is_a("zii,rave-sp-backlight"):
        yield note("backlight-registers-on",
                   f"{backlight.device} always registers as on, so the first modeset takes as long "
                   "as if the backlight had been on.", backlight.device)


def _splash_power(board: Board) -> Iterator[Finding]:
    off_at_boot = [rail.switch for rail in (board.vdd, board.vled)
                   if rail.switch and not rail.always_on and not rail.boot_on]
    if any(map(is_fixed, off_at_boot)):
        yield note("splash-needs-boot-on",
                   "If the bootloader turns the panel on, add regulator-boot-on to its switched "
                   "regulators. Otherwise Linux turns them off in the wrong order.")
    if board.enable or board.node.gpio("backlight-enable"):
        for message in filter(None, (vendor.unreadable_pad(board.node) for vendor in vendors.ALL)):
            yield note("gpio-state-unknown", message)
    switch = board.vdd.switch
    if (switch and switch in off_at_boot and
            vendors.having(switch.device, Trait.UNREADABLE_REGULATORS)):
        yield note("regulator-state-unknown",
                   f"The state of {switch} cannot be read until it has been switched, so the first "
                   "modeset waits for the whole VDD off-time.", switch)


def _panel_node(board: Board) -> Iterator[Finding]:
    if fault := timing_fault(board):
        yield note("panel-timing-ignored", f"The driver ignores panel-timing and uses the panel's "
                   f"own mode, because {fault}.")
    has_fallback = len(board.node.compatibles) > 1
    if board.is_replacement and has_fallback and not board.link.transmitter.needs_panel_lvds:
        yield note("replace-compatible",
                   f"Replace the whole compatible list. If {board.node.compatibles[-1]} stays in "
                   "it, an in-tree driver may bind to the panel.")
    if board.sheet.pwm_hz:
        yield note("logic-level-unknown", "The PWM and LED_EN pins need 2.5 V or more. A tree does "
                   "not specify a pin's voltage, so measure it.")
    elif not board.backlight.is_inverter and not board.backlight.boost:
        yield note("needs-inverter",
                   f"{board.sheet.model} has a CCFL lamp. It needs an inverter, never an LED "
                   f"driver. AUO's inverters need a supply of {in_volts(INVERTER_MV)}.")


def find_notes(board: Board) -> list[Finding]:
    return [*_other_devices(board), _splash_video(board), *_splash_power(board),
            *_splash_backlight(board), *_panel_node(board)]
