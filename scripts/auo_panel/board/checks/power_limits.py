# SPDX-License-Identifier: GPL-2.0-only
"""The limits between VDD and the video."""

from ...common.datasheets import Range
from ..units import in_volts
from ..wiring.board import Board, Role
from ..wiring.i2c import FAST_HZ, STANDARD_HZ
from ..wiring.link import AFTER_TRANSMITTER
from ..wiring.rails import Rail, is_fixed
from ...common.findings import Finding, worst
from .findings import passed, failed, unverified
from .backlight_limits import led_en_fix, pwm_stops
from .link_limits import PROBE, is_encoder, timing_is_known

MEASURE = "measure it at the connector before you plug the panel in"
OWN_SWITCH = "solder in a load switch for the panel alone, and name its GPIO in enable-gpios"


def voltage(name: str, rail: Rail, allowed: Range) -> Finding:
    within = rail.is_within(allowed)
    if within:
        return passed()
    if within is False:
        return failed(f"{name.lower()}-out-of-range", f"{rail.chain[0]} is {rail.volts}",
                        f"rewire {name} to a rail of {in_volts(allowed)}; if it has one already, "
                        "correct the tree")
    reason = f"{rail.chain[0]} is {rail.volts}" if rail.chain else f"the tree names no {name} rail"
    return unverified(f"{name.lower()}-voltage-unknown", reason, MEASURE)


def _uncontrolled(board: Board, role: Role) -> Finding:
    """Whether the driver decides when the panel's VDD rises and falls"""
    vdd = board.vdd
    if role is Role.LOAD_SWITCH or not vdd.always_on and not vdd.shared:
        return passed()
    if vdd.shared:
        return failed("vdd-shared", f"{vdd.neighbours[0]} can hold VDD on", OWN_SWITCH)
    if not vdd.chain:
        return failed("vdd-always-on", "there is no power-supply, so VDD is always on",
                        f"name VDD's switch in power-supply, or {OWN_SWITCH}")
    if vdd.held_on_by in vdd.neighbours:
        return failed("vdd-always-on", f"{vdd.held_on_by} is always on, and holds {vdd.switch} "
                        "on with it", OWN_SWITCH)
    if vdd.switch and not vdd.neighbours:
        return failed("vdd-always-on", f"{vdd.held_on_by} is always on",
                        "if it feeds the panel alone, delete its regulator-always-on")
    return failed("vdd-always-on", f"{vdd.chain[0]} is always on", OWN_SWITCH)


def _order(board: Board, wrong: bool, identifier: str, what: str) -> Finding:
    transmitter = board.link.transmitter
    if not wrong or board.link_differs:
        return timing_is_known(board)
    return failed(identifier, f"the {transmitter.name} {what}",
                    "wire its power-down pin to a GPIO, and name that in powerdown-gpios"
                    if is_encoder(transmitter) else "only a change to the transmitter's driver cures it")


def _starts_in_order(board: Board) -> Finding:
    return _order(board, board.link.transmitter.starts_early, "transmitter-starts-early",
                  "starts video before VDD")


def _stops_in_order(board: Board) -> Finding:
    return _order(board, board.link.transmitter.stops_late, "transmitter-stops-late",
                  "stops video only after VDD")


def transmitter_ms(board: Board, after: bool) -> float:
    link = board.link
    times = after and link.transmitter.start_after_ms or link.transmitter.start_ms
    return times.ms(link.bus and link.bus.hz or STANDARD_HZ) + link.delay_us / 1000


def _starts_in_time(board: Board, role: Role) -> Finding:
    maximum, slope = board.sheet.limits["VDD_TO_VIDEO"].max_ms or 0, board.sheet.rise_ms
    link, stated = board.link, role is not Role.LOAD_SWITCH and board.vdd.rise_us / 1000
    rise, late = stated or slope, transmitter_ms(board, board.after_transmitter)
    if link.bus and not link.bus.hz:
        return unverified("transmitter-i2c-speed-unknown", f"the {link.transmitter.name}'s time follows from its I2C "
                         f"bus, and the tree does not give the speed of {link.bus.node}", PROBE)
    if rise + late <= maximum < rise + late + link.supplies_us / 1000:
        return unverified("transmitter-supply-slow", f"the rails of the {link.transmitter.name} take "
                         f"{link.supplies_us / 1000:g} ms to rise", "keep those rails always on")
    if rise + late <= maximum:
        return passed()

    if rise > slope and slope + late <= maximum:
        cause, reason = "vdd-startup-delay-long", f"{board.vdd.switch} waits {rise:g} ms for VDD to rise"
        fix = f"state the true rise there, which must be {slope} ms at most"
    elif link.delay_us:
        cause, reason = "transmitter-enable-delayed", f"a gpio-delay makes video {late:g} ms late"
        fix = "remove the RC delay from the transmitter's enable pin, and its gpio-delay"
    else:
        cause, reason = "transmitter-starts-late", f"the {link.transmitter.name} takes {late:.0f} ms to start"
        fix = "state a rise of 2 ms or less in startup-delay-us"
        if link.bus and link.bus.hz and link.bus.hz < FAST_HZ:
            reason += f" with its I2C at {link.bus.hz / 1000:g} kHz"
            fix = f"run {link.bus.node} at 400 kHz" + f", and {fix}" * (
                rise + link.transmitter.start_ms.ms(FAST_HZ) > maximum)
        if link.transmitter.start_after_ms and not board.after_transmitter:
            fix = f"add {AFTER_TRANSMITTER}, {fix}"
    # The limit counts from the end of the true rise, which may take all of the datasheet's time.
    judge = failed if max(rise - slope, 0) + late > maximum else unverified
    return judge(cause, reason, fix)


def _boot_on(board: Board, role: Role) -> Finding:
    if not board.vdd.boot_on or role is Role.LOAD_SWITCH:
        return passed()
    return unverified("vdd-boot-on", "regulator-boot-on raises VDD long before the driver starts "
                     "video, unless the bootloader shows a picture",
                     "delete regulator-boot-on if the bootloader shows none")


def vdd_to_video(board: Board, role: Role) -> Finding:
    return worst(_starts_in_order(board), _uncontrolled(board, role),
                 _starts_in_time(board, role), _boot_on(board, role))


def video_to_vdd_off(board: Board, role: Role) -> Finding:
    return worst(_stops_in_order(board), _uncontrolled(board, role))


def no_video_without_vdd(board: Board, role: Role) -> Finding:
    if board.vdd.always_on and role is not Role.LOAD_SWITCH:
        return passed("VDD never falls")
    return worst(_starts_in_order(board), _stops_in_order(board))


def _pwm_idles(board: Board) -> Finding:
    pwm = board.light.pwm
    if not pwm or not pwm.idles_active:
        return passed()
    return unverified("pwm-idles-high", f"{pwm.pin.provider} forgets its inverted polarity while it "
                     "is disabled, as in sleep", "give its pin a sleep state in pinctrl that "
                     "leaves the panel's pin low, or wire it without the inversion")


def no_input_without_vdd(board: Board, role: Role) -> Finding:
    video, vdd = no_video_without_vdd(board, role), board.vdd
    if board.sheet.pwm_hz and (role is Role.LOAD_SWITCH or not vdd.always_on):
        video = worst(video, pwm_stops(board), _pwm_idles(board))
    if role is not Role.LED_EN or not board.sheet.pwm_hz or vdd.always_on or vdd.rise_us:
        return video
    return worst(video, failed("enable-gpio-is-led-en", "enable-gpios raises LED_EN while VDD still "
                                 "rises", led_en_fix(board)))


def off_time(board: Board, role: Role) -> Finding:
    vdd, needed = board.vdd, board.off_on_us_needed
    if role is Role.LOAD_SWITCH:
        return passed()
    if vdd.always_on:
        return passed("VDD never falls")
    if not vdd.shared or vdd.off_on_us >= needed:
        return passed()
    fix = f"give {vdd.switch} off-on-delay-us = <{needed}>" \
        if vdd.switch and is_fixed(vdd.switch) else OWN_SWITCH
    if vdd.off_on_us >= needed - board.sheet.fall_ms * 1000:
        return unverified("vdd-off-delay-short", "off-on-delay-us leaves no time for VDD's fall", fix)
    return failed("vdd-shared", f"{vdd.neighbours[0]} can raise VDD again too soon", fix)


def vdd_to_hpd(board: Board, _: Role) -> Finding:
    sensed = board.node.gpio("hpd") or board.link.aux_bus and "no-hpd" not in board.node
    return passed("" if sensed else "the driver cannot see HPD, so it waits the whole time")
