# SPDX-License-Identifier: GPL-2.0-only
"""The limits on the backlight: its order relative to video, VLED, LED_EN and the PWM."""

from typing import Optional

from ...common.datasheets import Range
from ...common.findings import Finding, worst
from ..units import in_volts
from ..vendors.chips import Trait
from ..wiring.backlight import PPM
from ..wiring.board import Board, Role
from .findings import failed, passed, unverified
from .link_limits import transmitter_timing

PERIOD_NS = 1_000_000  # 1 kHz, the typical frequency of both LED panels
INVERTER_MV = Range(7500, 21000)  # the lamp supply of both of AUO's inverters
# These drivers turn the backlight on and off only when the panel asks them to.
SWITCHABLE_BACKLIGHTS = ("gpio-backlight", "led-backlight", "zii,rave-sp-backlight")
BOOST_FIX = ("leave the boost driver's output unconnected, supply the backlight from an ordinary "
             "rail, and control the brightness with a PWM in the panel's pwms")


def _levels_ascend(board: Board) -> Finding:
    device = board.backlight.device
    if not board.backlight.levels_descend:
        return passed()
    return failed("brightness-levels-descending",
                  f"brightness-levels of {device} is descending, so the PWM pin stays high while "
                  "the backlight is off",
                  "use ascending brightness-levels, and invert the polarity in pwms", device)


def pwm_stops(board: Board) -> Finding:
    """Check that the PWM pin is low while the backlight is off."""
    device = board.backlight.device
    fix = f"move pwms from {device} to the panel's node, and delete its backlight property"
    if vendor := board.backlight.pwm_only_having(Trait.PWM_REFUSES_ZERO):
        return failed("pwm-rejects-zero-duty",
                      f"{vendor.name}'s PWM rejects a duty cycle of 0 %, so a pwm-backlight with "
                      "no supply or GPIO of its own never stops it", fix, device)
    if vendor := board.backlight.pwm_only_having(Trait.PWM_PULSES_AT_ZERO):
        return unverified("pwm-pulses-at-zero-duty",
                          f"{vendor.name}'s PWM still pulses at a duty cycle of 0 %, which is how "
                          "a pwm-backlight with no supply or GPIO of its own turns off",
                          fix, device)
    return _levels_ascend(board)


def _without_pwm(board: Board) -> Optional[Finding]:
    """Return why the limits on the PWM cannot be verified, or None if they can."""
    backlight = board.backlight
    if backlight.pwm and backlight.kind != "other":
        return None
    if backlight.boost:
        return unverified("backlight-unknown",
                          f"the boost driver {backlight.boost} has no PWM or LED_EN output",
                          BOOST_FIX, backlight.boost)
    fix = "connect the panel's PWM pin to a PWM output, and specify it in pwms"
    if backlight.device:
        return unverified("backlight-unknown", f"it is not known how {backlight.device} drives "
                          "the backlight's pins", fix, backlight.device)
    return unverified("backlight-missing", "the tree describes no backlight", fix)


def backlight_follows_video(board: Board, _: Role) -> Finding:
    backlight, device = board.backlight, board.backlight.device
    if backlight.kind == "none":
        return unverified("backlight-missing",
                          "the tree describes no backlight, so the driver cannot switch it",
                          "add pwms or backlight to the panel's node")
    if device and backlight.kind == "other" and not device.is_a(*SWITCHABLE_BACKLIGHTS):
        fix = BOOST_FIX if backlight.boost else "check that it stays off until it is enabled"
        return unverified("backlight-unknown",
                          f"it is not known how {device} switches the backlight", fix, device)
    if backlight.enable or not board.vled.always_on:
        return transmitter_timing(board)
    return worst(pwm_stops(board), transmitter_timing(board))


def vled_not_boosted(board: Board) -> Finding:
    if chip := board.backlight.boost:
        return failed("vled-boosted", f"VLED comes from the boost driver {chip}", BOOST_FIX, chip)
    return passed()


def inverter_supply(board: Board) -> Finding:
    """B154EW01 V9 comes without an inverter, so the range is certain only for an SMBus one."""
    rail = board.vled
    is_within = rail.is_within(INVERTER_MV)
    if not board.sheet.inverter or not rail.chain or board.backlight.boost or is_within:
        return passed()

    regulator, allowed = rail.chain[0], in_volts(INVERTER_MV)
    message = (f"the inverter's supply {regulator} is {rail.volts}, and AUO's inverters need "
               f"{allowed}")
    if is_within is None:
        return unverified("inverter-supply-unknown", message,
                          "measure the inverter's supply at the connector", regulator)
    identifier = "inverter-supply-high" if rail.is_above(INVERTER_MV) else "inverter-supply-low"
    fix = f"connect the inverter to a rail of {allowed}"
    if board.backlight.is_inverter:
        return failed(identifier, message, fix, regulator)
    return unverified(identifier, message, f"{fix}, unless your inverter is made for {rail.volts}",
                      regulator)


def vled_around_pwm(board: Board, _: Role) -> Finding:
    """Check that VLED is on before the PWM starts, and until after it stops."""
    device = board.backlight.device
    if unknown := _without_pwm(board):
        return unknown
    if board.vled.always_on:
        return passed()
    if board.vled_on_vdd or not board.backlight.external_supply:
        return pwm_stops(board)
    return failed("pwm-backlight-vled-order",
                  "pwm-backlight starts the PWM before it turns VLED on, and stops it after it "
                  "turns VLED off",
                  f"move power-supply from {device} to the panel's node, as backlight-supply",
                  device)


def led_en_fix(board: Board) -> str:
    rename = "rename enable-gpios to backlight-enable-gpios"
    if board.backlight.kind == "none":
        return f"connect the panel's PWM pin to a PWM output, specify it in pwms, and {rename}"
    return rename


def _led_en(board: Board, role: Role, rule: str, delay_property: str) -> Finding:
    backlight, limit = board.backlight, board.sheet.limits[rule]
    if unknown := _without_pwm(board):
        return unknown
    if role is Role.LED_EN:
        return failed("enable-gpio-is-led-en",
                      "enable-gpios drives LED_EN on this board, so LED_EN switches with VDD",
                      led_en_fix(board))
    if not backlight.enable:
        return unverified("led-en-missing",
                          "no GPIO drives LED_EN; if it is tied high, it violates this limit",
                          "connect LED_EN to a GPIO, and specify it in backlight-enable-gpios")
    ms = backlight.delay_ms(delay_property)
    if not backlight.external_enable or limit.min_ms <= ms <= (limit.max_ms or ms):
        return pwm_stops(board)
    return failed("pwm-backlight-led-en-delay", f"pwm-backlight waits {ms} ms ({delay_property})",
                  f"move enable-gpios from {backlight.device} to the panel's node, as "
                  "backlight-enable-gpios", backlight.device, delay_ms=ms)


def pwm_to_led_en(board: Board, role: Role) -> Finding:
    return _led_en(board, role, "PWM_TO_LED_EN", "post-pwm-on-delay-ms")


def led_en_to_pwm_off(board: Board, role: Role) -> Finding:
    return _led_en(board, role, "LED_EN_TO_PWM_OFF", "pwm-off-delay-ms")


def frequency(board: Board, _: Role) -> Finding:
    pwm, allowed = board.backlight.pwm, board.sheet.pwm_hz
    if unknown := _without_pwm(board):
        return unknown
    if not pwm or not allowed:
        return passed()
    if vendor := pwm.having(Trait.PWM_CHOOSES_PERIOD):
        return unverified("pwm-frequency-unknown",
                          f"the firmware of the {vendor.name} sets the PWM frequency",
                          "measure the PWM frequency", pwm.pin.provider)
    if allowed.allows(pwm.hz):
        return passed()
    return failed("pwm-frequency-out-of-range",
                  f"a period of {pwm.period_ns} ns is {pwm.hz:.0f} Hz",
                  f"set the period in pwms of {pwm.owner} to {PERIOD_NS}", pwm.owner,
                  frequency_hz=pwm.hz)


def duty(board: Board, _: Role) -> Finding:
    backlight, percent = board.backlight, board.sheet.min_duty_percent
    device = backlight.device
    if unknown := _without_pwm(board):
        return unknown
    # With pwms in its own node, the panel driver enforces the minimum.
    if backlight.kind == "pwms":
        return passed()
    if backlight.min_duty_ppm is None:
        return worst(_levels_ascend(board), unverified(
            "brightness-levels-all-zero", f"every entry in brightness-levels of {device} is 0",
            "give it ascending levels", device))
    if backlight.min_duty_ppm * 100 >= percent * PPM:
        return passed()
    lowest = backlight.min_duty_ppm * 100 / PPM
    return failed("pwm-duty-too-low", f"the lowest brightness level is {lowest:.2g} %",
                  f"start brightness-levels of {device} above {percent} %", device,
                  duty_percent=lowest)
