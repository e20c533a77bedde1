# SPDX-License-Identifier: GPL-2.0-only
"""The limits on the supply voltages, and on the timing between VDD and the video."""

from ...common.datasheets import Range
from ...common.findings import Finding, worst
from ..units import in_volts
from ..wiring.board import Board, Role
from ..wiring.i2c import FAST_HZ, STANDARD_HZ
from ..wiring.link import AFTER_TRANSMITTER
from ..wiring.rails import Rail, is_fixed
from .backlight_limits import led_en_fix, pwm_stops
from .findings import failed, passed, unverified
from .link_limits import CAPTURE_SEQUENCE, USE_ANOTHER_TRANSMITTER, transmitter_timing

MEASURE_RAIL = "measure it at the connector before you plug the panel in"
ADD_LOAD_SWITCH = "add a load switch for the panel alone, and specify its GPIO in enable-gpios"
VDD_NEVER_OFF = "VDD is never turned off"


def voltage(name: str, rail: Rail, allowed: Range) -> Finding:
    """name is "VDD" or "VLED"."""
    is_within = rail.is_within(allowed)
    if is_within:
        return passed()
    if not rail.chain:
        return unverified(f"{name.lower()}-voltage-unknown",
                          f"the tree specifies no regulator for {name}", MEASURE_RAIL)
    regulator = rail.chain[0]
    if is_within is None:
        return unverified(f"{name.lower()}-voltage-unknown", f"{regulator} is {rail.volts}",
                          MEASURE_RAIL, regulator)
    return failed(f"{name.lower()}-out-of-range", f"{regulator} is {rail.volts}",
                  f"connect {name} to a rail of {in_volts(allowed)}, or correct the tree if it "
                  "already is", regulator, minimum_mv=allowed.minimum, maximum_mv=allowed.maximum)


def _driver_controls_vdd(board: Board, role: Role) -> Finding:
    vdd = board.vdd
    if role is Role.LOAD_SWITCH or not vdd.always_on and not vdd.shared:
        return passed()
    if vdd.shared:
        return failed("vdd-shared", f"{vdd.other_consumers[0]} shares VDD and can keep it on",
                      ADD_LOAD_SWITCH, vdd.other_consumers[0])
    if not vdd.chain:
        return failed("vdd-always-on", "the panel has no power-supply, so VDD is always on",
                      f"specify VDD's regulator in power-supply, or {ADD_LOAD_SWITCH}")
    if vdd.kept_on_by in vdd.other_consumers:
        return failed("vdd-always-on", f"{vdd.kept_on_by} is always on, and keeps {vdd.switch} on "
                      "too", ADD_LOAD_SWITCH, vdd.kept_on_by)
    if vdd.switch and not vdd.other_consumers:
        return failed("vdd-always-on", f"{vdd.kept_on_by} is always on",
                      "delete its regulator-always-on, if it supplies only the panel",
                      vdd.kept_on_by)
    return failed("vdd-always-on", f"{vdd.chain[0]} is always on", ADD_LOAD_SWITCH, vdd.chain[0])


def _wrong_order(board: Board, identifier: str, behaviour: str) -> Finding:
    transmitter = board.link.transmitter
    if transmitter.is_encoder:
        fix = "connect the encoder's power-down pin to a GPIO, and specify it in powerdown-gpios"
    else:
        fix = f"{USE_ANOTHER_TRANSMITTER}, or change the order in its driver"
    return failed(identifier, f"the {transmitter.name} {behaviour}", fix, board.link.device)


def _starts_after_vdd(board: Board) -> Finding:
    if board.link.transmitter.starts_early and not board.link_differs:
        return _wrong_order(board, "transmitter-starts-early", "starts video before VDD is on")
    return transmitter_timing(board)


def _stops_before_vdd(board: Board) -> Finding:
    if board.link.transmitter.stops_late and not board.link_differs:
        return _wrong_order(board, "transmitter-stops-late", "stops video only after VDD is off")
    return transmitter_timing(board)


def transmitter_ms(board: Board, after: bool) -> float:
    """Return the time from prepare() to video. after selects auo,prepare-after-transmitter."""
    link = board.link
    times = link.transmitter.start_ms
    if after and link.transmitter.start_after_ms:
        times = link.transmitter.start_after_ms
    bus_hz = link.bus.hz if link.bus else None
    return times.ms(bus_hz or STANDARD_HZ) + link.delay_us / 1000


def _slow_start_fix(board: Board, rise_ms: float, maximum_ms: float) -> str:
    transmitter, bus = board.link.transmitter, board.link.bus
    if transmitter.unavoidable_violation(board.sheet):
        return USE_ANOTHER_TRANSMITTER

    steps = []
    if transmitter.start_after_ms and not board.after_transmitter:
        steps.append(f"add {AFTER_TRANSMITTER}")
    is_fast_bus_enough = False
    if bus and bus.hz and bus.hz < FAST_HZ:
        steps.append(f"run {bus.node} at 400 kHz")
        is_fast_bus_enough = rise_ms + transmitter.start_ms.ms(FAST_HZ) <= maximum_ms
    if not is_fast_bus_enough:
        steps.append("specify VDD's rise time in startup-delay-us, which must be 2 ms or less")
    return ", and ".join(steps)


def _late_video(board: Board, rise_ms: float, start_ms: float, maximum_ms: float) -> Finding:
    """Explain why VDD's rise time and the transmitter's start time exceed the maximum."""
    link, allowed_rise_ms = board.link, board.sheet.rise_ms
    # The interval starts when VDD has really risen, which may be as late as the datasheet allows.
    is_certain = max(rise_ms - allowed_rise_ms, 0) + start_ms > maximum_ms
    report = failed if is_certain else unverified

    if rise_ms > allowed_rise_ms and allowed_rise_ms + start_ms <= maximum_ms:
        return report("vdd-startup-delay-long",
                      f"{board.vdd.switch} waits {rise_ms:g} ms for VDD to rise",
                      f"specify the true rise time there; the maximum is {allowed_rise_ms} ms",
                      board.vdd.switch, delay_ms=rise_ms)
    if link.delay_us:
        return report("transmitter-enable-delayed",
                      f"with its gpio-delay, the transmitter takes {start_ms:g} ms to start",
                      "remove the RC delay from the transmitter's enable pin, and delete the "
                      "gpio-delay", link.device, delay_ms=start_ms)
    message = f"the {link.transmitter.name} takes {start_ms:.0f} ms to start"
    if link.bus and link.bus.hz and link.bus.hz < FAST_HZ:
        message += f" with its I2C bus at {link.bus.hz / 1000:g} kHz"
    return report("transmitter-starts-late", message, _slow_start_fix(board, rise_ms, maximum_ms),
                  link.device, delay_ms=start_ms)


def _starts_in_time(board: Board, role: Role) -> Finding:
    link, maximum_ms = board.link, board.sheet.limits["VDD_TO_VIDEO"].max_ms or 0
    if link.bus and not link.bus.hz:
        return unverified("transmitter-i2c-speed-unknown",
                          f"the start time of the {link.transmitter.name} depends on the speed of "
                          f"{link.bus.node}, which the tree does not specify", CAPTURE_SEQUENCE,
                          link.bus.node)

    # The driver waits for the datasheet's maximum rise time, unless VDD's switch specifies one.
    rise_ms: float = board.sheet.rise_ms
    if board.vdd.rise_us and role is not Role.LOAD_SWITCH:
        rise_ms = board.vdd.rise_us / 1000
    start_ms, supplies_ms = transmitter_ms(board, board.after_transmitter), link.supplies_us / 1000
    if rise_ms + start_ms > maximum_ms:
        return _late_video(board, rise_ms, start_ms, maximum_ms)
    if rise_ms + start_ms + supplies_ms > maximum_ms:
        return unverified("transmitter-supply-slow",
                          f"the supplies of the {link.transmitter.name} take {supplies_ms:g} ms to "
                          "rise", "keep those supplies always on", link.device)
    return passed()


def _not_boot_on(board: Board, role: Role) -> Finding:
    if not board.vdd.boot_on or role is Role.LOAD_SWITCH:
        return passed()
    return unverified("vdd-boot-on", "regulator-boot-on turns VDD on long before video starts, "
                      "unless the bootloader shows a boot splash",
                      "delete regulator-boot-on if there is no boot splash", board.vdd.switch)


# worst() returns the first of equally severe findings. The transmitter comes first in the next two
# checks, because adding a load switch behind an unsuitable transmitter would make things worse.

def vdd_to_video(board: Board, role: Role) -> Finding:
    return worst(_starts_after_vdd(board), _driver_controls_vdd(board, role),
                 _starts_in_time(board, role), _not_boot_on(board, role))


def video_to_vdd_off(board: Board, role: Role) -> Finding:
    return worst(_stops_before_vdd(board), _driver_controls_vdd(board, role))


def vdd_can_be_off(board: Board, role: Role) -> bool:
    return role is Role.LOAD_SWITCH or not board.vdd.always_on


def no_video_without_vdd(board: Board, role: Role) -> Finding:
    if not vdd_can_be_off(board, role):
        return passed(VDD_NEVER_OFF)
    return worst(_starts_after_vdd(board), _stops_before_vdd(board))


def _pwm_idles_low(board: Board) -> Finding:
    pwm = board.backlight.pwm
    if not pwm or not pwm.idles_active:
        return passed()
    return unverified("pwm-idles-high",
                      f"{pwm.pin.provider} ignores its inverted polarity while it is disabled, as "
                      "it is during system sleep, so the panel's PWM pin may go high",
                      "add a pinctrl sleep state that keeps the panel's pin low, or connect the "
                      "PWM without inversion", pwm.pin.provider)


def no_input_without_vdd(board: Board, role: Role) -> Finding:
    findings = [no_video_without_vdd(board, role)]
    # A CCFL panel's backlight pins belong to the inverter, so they are not inputs of the panel.
    if board.sheet.pwm_hz and vdd_can_be_off(board, role):
        findings += [pwm_stops(board), _pwm_idles_low(board)]
        if role is Role.LED_EN and not board.vdd.rise_us:
            findings.append(failed("enable-gpio-is-led-en",
                                   "enable-gpios raises LED_EN while VDD is still rising",
                                   led_en_fix(board)))
    return worst(*findings)


def off_time(board: Board, role: Role) -> Finding:
    vdd, needed_us = board.vdd, board.off_on_us_needed
    if not vdd_can_be_off(board, role):
        return passed(VDD_NEVER_OFF)
    # The driver enforces the off-time for itself. Only the regulator can do so for other consumers.
    if role is Role.LOAD_SWITCH or not vdd.shared or vdd.off_on_us >= needed_us:
        return passed()

    fix = ADD_LOAD_SWITCH
    if vdd.switch and is_fixed(vdd.switch):
        fix = f"add off-on-delay-us = <{needed_us}> to {vdd.switch}"
    if vdd.off_on_us >= needed_us - board.sheet.fall_ms * 1000:
        return unverified("vdd-off-delay-short", "off-on-delay-us leaves no time for VDD to fall",
                          fix, vdd.switch)
    return failed("vdd-shared", f"{vdd.other_consumers[0]} can turn VDD on again too soon", fix,
                  vdd.other_consumers[0])


def vdd_to_hpd(board: Board, _: Role) -> Finding:
    if board.node.gpio("hpd") or board.link.aux_bus and "no-hpd" not in board.node:
        return passed()
    return passed("the driver cannot read HPD, so it waits for the maximum time")
