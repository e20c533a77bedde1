# SPDX-License-Identifier: GPL-2.0-only
"""Edits that let the driver sequence the backlight's pins, and bring the PWM into range."""

import math

from ..checks import backlight_limits
from ...common.findings import Status
from ..vendors.vendor import Trait
from ..tree.edits import Cells, Edits, pin_cells
from ..tree.specifiers import intended_groups
from ..wiring.board import Board, Role

FULL_SCALE = 65535
DEFAULT_STEPS, DEFAULT_LEVEL = 255, 200


def _pwm_must_move(board: Board) -> bool:
    """An external backlight turns off by a duty cycle of 0, which does not stop some PWMs."""
    backlight = board.backlight
    is_pwm_only = (backlight.kind == "dimmer" or
                   backlight.kind == "pwm-backlight" and bool(board.sheet.pwm_hz))
    return is_pwm_only and backlight.pwm is not None and any(
        map(backlight.pwm.having, (Trait.PWM_REFUSES_ZERO, Trait.PWM_PULSES_AT_ZERO)))


def _move_supply_and_enable(board: Board, edits: Edits) -> None:
    node, backlight = board.node, board.backlight
    why = "The panel driver sequences VLED and LED_EN. The backlight only sets the brightness."
    if board.enable and board.enable_roles == [Role.LED_EN] and backlight.kind != "none":
        edits.delete(node, "enable-gpios", "enable-gpio", why="This pin is LED_EN.")
        if not backlight.enable:
            edits.put(node, "backlight-enable-gpios", pin_cells(board.enable))
    if not backlight.device or backlight.kind != "pwm-backlight" or not board.sheet.pwm_hz:
        return
    if backlight.supply:
        edits.put(node, "backlight-supply", [backlight.supply], why)
    if backlight.enable:
        edits.put(node, "backlight-enable-gpios", pin_cells(backlight.enable),
                  "" if backlight.supply else why)
    if not _pwm_must_move(board):
        edits.delete(backlight.device, "power-supply", "enable-gpios", "enable-gpio",
                     "post-pwm-on-delay-ms", "pwm-off-delay-ms",
                     why="The panel driver now handles these.")


def _move_pwm_to_panel(board: Board, edits: Edits, cells: Cells) -> None:
    node, device = board.node, board.backlight.device
    edits.put(node, "pwms", cells, "This PWM does not stop at a duty cycle of 0, so the panel "
              "driver must control it.")
    edits.delete(node, "backlight")
    if device:
        edits.disable(device, "The panel driver now controls the PWM itself.")
        if intended_groups(device):
            edits.set_pin_groups(node, intended_groups(node) + intended_groups(device))


def _can_mirror(board: Board) -> bool:
    """Descending levels can be replaced by ascending ones if the PWM has a polarity cell."""
    pwm = board.backlight.pwm
    return bool(board.backlight.levels_descend and pwm and len(pwm.pin.cells) == 3)


def _fix_pwm(board: Board, edits: Edits) -> None:
    pwm, why = board.backlight.pwm, ""
    if not pwm or not pwm.pin.cells:
        return
    cells = pin_cells(pwm.pin)
    if len(pwm.pin.cells) == 2 and pwm.pin.provider.number("#pwm-cells") == 3:
        cells, why = [*cells, 0], "This PWM needs a third cell, for the polarity."
    if board.sheet.pwm_hz and \
            backlight_limits.frequency(board, Role.NOTHING).status is Status.FAILED:
        cells[1 + pwm.period_cell] = backlight_limits.PERIOD_NS
        why = f"1 kHz, because the panel accepts {board.sheet.pwm_hz} Hz."
    if _can_mirror(board):
        cells[3] = pwm.pin.cells[2] ^ 1
        why += " The polarity is inverted, so that a duty cycle of 0 turns the backlight off."
    if _pwm_must_move(board):
        _move_pwm_to_panel(board, edits, cells)
    elif why:
        edits.put(pwm.owner, "pwms", cells, why.strip())


def _fix_levels(board: Board, edits: Edits) -> None:
    backlight, percent = board.backlight, board.sheet.min_duty_percent
    levels = backlight.levels or [0, 1]
    if not backlight.pwm or not backlight.device or _pwm_must_move(board):
        return
    if _can_mirror(board):
        levels = [max(levels) - level for level in levels]
        edits.put(backlight.device, "brightness-levels", [*levels], "Changed to ascending order.")
    elif backlight.levels_descend:
        return
    if board.sheet.pwm_hz and backlight_limits.duty(board, Role.NOTHING).status is Status.FAILED:
        # Add half a percent, because the PWM may round the duty cycle down.
        lowest = math.ceil(FULL_SCALE * (percent + 0.5) / 100)
        edits.put(backlight.device, "brightness-levels",
                  [lowest + level * (FULL_SCALE - lowest) // max(levels) for level in levels],
                  f"The minimum duty cycle is {percent} %. Level 0 still means off.")
        if not backlight.levels:
            edits.put(backlight.device, "num-interpolated-steps", [DEFAULT_STEPS])
            edits.put(backlight.device, "default-brightness-level", [DEFAULT_LEVEL])


def fix_backlight(board: Board, edits: Edits) -> None:
    _move_supply_and_enable(board, edits)
    _fix_pwm(board, edits)
    _fix_levels(board, edits)
