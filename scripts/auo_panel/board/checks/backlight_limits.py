# SPDX-License-Identifier: GPL-2.0-only
"""The limits on the backlight's pins."""

from typing import Optional

from ...common.datasheets import Range
from ..units import in_volts
from ..vendors.vendor import Trait
from ..wiring.backlight import PPM
from ..wiring.board import Board, Role
from ...common.findings import Finding, worst
from .findings import passed, failed, unverified
from .link_limits import timing_is_known

PERIOD_NS = 1_000_000  # 1 kHz, typical for both LED panels
INVERTER_MV = Range(7500, 21000)  # the lamp supply of both of AUO's inverters
ORDERED_KINDS = ("gpio-backlight", "led-backlight", "zii,rave-sp-backlight")
BOOST_FIX = ("leave that chip's output unconnected, feed the light from a plain rail, and dim it "
              "with a PWM in pwms")


def levels_rise(board: Board) -> Finding:
    if not board.light.levels_fall:
        return passed()
    return failed("brightness-levels-descending", f"the brightness-levels of {board.light.device} fall, so "
                    '"off", which is a duty of 0, leaves the PWM pin high',
                    "make brightness-levels rise, and reverse the polarity in pwms")


def pwm_stops(board: Board) -> Finding:
    fix = f"move pwms from {board.light.device} to the panel, in place of backlight"
    if vendor := board.light.dimmer_having(Trait.PWM_REFUSES_ZERO):
        return failed("pwm-rejects-zero-duty", f"{vendor.name}'s PWM refuses a duty of 0, so a pwm-backlight "
                        "without pins of its own never stops it", fix)
    if vendor := board.light.dimmer_having(Trait.PWM_PULSES_AT_ZERO):
        return unverified("pwm-pulses-at-zero-duty", f"{vendor.name}'s PWM still pulses at a duty of 0, where a "
                         "pwm-backlight without pins of its own leaves it", fix)
    return levels_rise(board)


def _no_pwm(board: Board) -> Optional[Finding]:
    light = board.light
    if light.pwm and light.kind != "other":
        return None
    if light.boost:
        return unverified("backlight-unknown", f"{light.boost} has no such pins", BOOST_FIX)
    reason = f"we do not know how {light.device} drives the pins" if light.device else \
        "the tree describes no backlight"
    return unverified("backlight-unknown" if light.device else "backlight-missing", reason, "wire the PWM pin to a PWM, and name that in pwms")


def light_follows_video(board: Board, _: Role) -> Finding:
    light = board.light
    if light.kind == "none":
        return unverified("backlight-missing", "the tree describes no backlight, so the driver cannot "
                         "switch it", "describe it with pwms or backlight")
    if light.device and light.kind == "other" and not light.device.is_a(*ORDERED_KINDS):
        return unverified("backlight-unknown", f"we do not know how {light.device} switches the light",
                         BOOST_FIX if light.boost else
                         "check that it stays dark until it is enabled")
    is_switched = light.enable or not board.vled.always_on
    return worst(passed() if is_switched else pwm_stops(board), timing_is_known(board))


def vled_is_plain(board: Board) -> Finding:
    chip = board.light.boost
    return failed("vled-boosted", f"{chip} boosts it", BOOST_FIX) if chip else passed()


def inverter_supply(board: Board) -> Finding:
    """B154EW01 V9 has no inverter of its own, so only an SMBus inverter's range is certain."""
    rail = board.vled
    is_within = rail.is_within(INVERTER_MV)
    if not board.sheet.inverter or not rail.chain or board.light.boost or is_within:
        return passed()
    message = (f"the inverter's supply {rail.chain[0]} is {rail.volts}, and AUO's inverters need "
               f"{in_volts(INVERTER_MV)}")
    if is_within is None:
        return unverified("inverter-supply-unknown", message,
                          "measure the inverter's supply at the connector", rail.chain[0])
    identifier = "inverter-supply-high" if rail.is_above(INVERTER_MV) else "inverter-supply-low"
    fix = f"connect the inverter to a rail of {in_volts(INVERTER_MV)}"
    if board.light.is_inverter:
        return failed(identifier, message, fix, rail.chain[0])
    return unverified(identifier, message, f"{fix}, unless your inverter is made for this voltage",
                      rail.chain[0])


def vled_around_pwm(board: Board, _: Role) -> Finding:
    if board.vled.always_on or board.vled_on_vdd or not board.light.devices_supply:
        return _no_pwm(board) or (passed() if board.vled.always_on else pwm_stops(board))
    return _no_pwm(board) or failed(
        "pwm-backlight-vled-order", "pwm-backlight runs the PWM before it raises VLED and after it drops it",
        f"move power-supply from {board.light.device} to the panel, as backlight-supply")


def led_en_fix(board: Board) -> str:
    first = "wire the PWM pin to a PWM, name that in pwms, and " * (board.light.kind == "none")
    return f"{first}rename enable-gpios to backlight-enable-gpios"


def _led_en(board: Board, role: Role, rule: str, delay: str) -> Finding:
    light, limit = board.light, board.sheet.limits[rule]
    if role is Role.LED_EN:
        return failed("enable-gpio-is-led-en", "enable-gpios is LED_EN here, and so moves with VDD",
                        led_en_fix(board))
    if not light.enable:
        return unverified("led-en-missing", "no GPIO drives LED_EN; tied high, it cannot keep "
                         "this", "wire LED_EN to a GPIO, and name that in backlight-enable-gpios")
    ms = light.delay_ms(delay)
    if not light.devices_enable or limit.min_ms <= ms <= (limit.max_ms or ms):
        return pwm_stops(board)
    return failed("pwm-backlight-led-en-delay", f"pwm-backlight waits {ms} ms ({delay})",
                    f"move enable-gpios from {light.device} to the panel, as "
                    "backlight-enable-gpios")


def pwm_to_led_en(board: Board, role: Role) -> Finding:
    return _no_pwm(board) or _led_en(board, role, "PWM_TO_LED_EN", "post-pwm-on-delay-ms")


def led_en_to_pwm_off(board: Board, role: Role) -> Finding:
    return _no_pwm(board) or _led_en(board, role, "LED_EN_TO_PWM_OFF", "pwm-off-delay-ms")


def frequency(board: Board, _: Role) -> Finding:
    pwm, allowed, unknown = board.light.pwm, board.sheet.pwm_hz, _no_pwm(board)
    if unknown or not pwm or not allowed:
        return unknown or passed()
    if vendor := pwm.having(Trait.PWM_CHOOSES_PERIOD):
        return unverified("pwm-frequency-unknown", f"the {vendor.name}'s firmware sets it", "measure it")
    if allowed.allows(pwm.hz):
        return passed()
    return failed("pwm-frequency-out-of-range", f"a period of {pwm.period_ns} ns is {pwm.hz:.0f} Hz",
                    f"set the period in the pwms of {pwm.owner} to {PERIOD_NS}")


def duty(board: Board, _: Role) -> Finding:
    light, percent, unknown = board.light, board.sheet.min_duty_percent, _no_pwm(board)
    if unknown or light.kind == "pwms":
        return unknown or passed()
    if light.least_ppm is None:
        return worst(levels_rise(board), unverified(
            "brightness-levels-all-zero", f"the brightness-levels of {light.device} are all 0", "give it levels"))
    if light.least_ppm * 100 >= percent * PPM:
        return passed()
    return failed("pwm-duty-too-low", f"the lowest level is {light.least_ppm * 100 / PPM:.2g} %",
                    f"start the brightness-levels of {light.device} above {percent} %")
