# SPDX-License-Identifier: GPL-2.0-only
"""The changes to a tree that put the backlight's pins in order, and its PWM in range."""

from ..checks import backlight_limits
from ...common.findings import Status
from ..vendors.vendor import Trait
from ..tree.edits import Cells, Edits, pin_cells
from ..tree.specifiers import groups_of
from ..wiring.board import Board, Role

FULL_SCALE = 65535
DEFAULT_STEPS, DEFAULT_LEVEL = 255, 200


def _pwm_must_move(board: Board) -> bool:
    """These PWMs do not rest at a duty of 0, which is all that a dimmer without pins asks."""
    light = board.light
    is_dimmer = light.kind == "dimmer" or light.kind == "pwm-backlight" and bool(board.sheet.pwm_hz)
    return is_dimmer and light.pwm is not None and any(
        map(light.pwm.having, (Trait.PWM_REFUSES_ZERO, Trait.PWM_PULSES_AT_ZERO)))


def _lines(board: Board, edits: Edits) -> None:
    node, light = board.node, board.light
    why = "The panel puts VLED and LED_EN in order, and the backlight only dims."
    if board.enable and board.enable_roles == [Role.LED_EN] and light.kind != "none":
        edits.delete(node, "enable-gpios", "enable-gpio", why="This pin is the backlight's enable.")
        if not light.enable:
            edits.put(node, "backlight-enable-gpios", pin_cells(board.enable))
    if not light.device or light.kind != "pwm-backlight" or not board.sheet.pwm_hz:
        return
    if light.supply:
        edits.put(node, "backlight-supply", [light.supply], why)
    if light.enable:
        edits.put(node, "backlight-enable-gpios", pin_cells(light.enable),
                  "" if light.supply else why)
    if not _pwm_must_move(board):
        edits.delete(light.device, "power-supply", "enable-gpios", "enable-gpio",
                     "post-pwm-on-delay-ms", "pwm-off-delay-ms", why="These are the panel's now.")


def _take_pwm(board: Board, edits: Edits, cells: Cells) -> None:
    node, device = board.node, board.light.device
    edits.put(node, "pwms", cells, "Only the panel's own driver can stop this PWM.")
    edits.delete(node, "backlight")
    if device:
        edits.disable(device, "The panel dims itself.")
        if groups_of(device):
            edits.put(node, "pinctrl-names", "default")
            edits.put(node, "pinctrl-0", [*groups_of(node), *groups_of(device)])


def _can_mirror(board: Board) -> bool:
    """Falling levels give the same light once they rise and the PWM's polarity is reversed."""
    pwm = board.light.pwm
    return bool(board.light.levels_fall and pwm and len(pwm.pin.cells) == 3)


def _waveform(board: Board, edits: Edits) -> None:
    pwm, why = board.light.pwm, ""
    if not pwm or not pwm.pin.cells:
        return
    cells = pin_cells(pwm.pin)
    if len(pwm.pin.cells) == 2 and pwm.pin.provider.number("#pwm-cells") == 3:
        cells, why = [*cells, 0], "The PWM takes a third cell, for its polarity."
    if board.sheet.pwm_hz and \
            backlight_limits.frequency(board, Role.NOTHING).status is Status.FAILED:
        cells[1 + pwm.period_cell] = backlight_limits.PERIOD_NS
        why = f"1 kHz; the panel takes {board.sheet.pwm_hz} Hz."
    if _can_mirror(board):
        cells[3] = pwm.pin.cells[2] ^ 1
        why += " The polarity is reversed, so that a duty of 0 is dark."
    if _pwm_must_move(board):
        _take_pwm(board, edits, cells)
    elif why:
        edits.put(pwm.owner, "pwms", cells, why.strip())


def _levels(board: Board, edits: Edits) -> None:
    light, percent = board.light, board.sheet.min_duty_percent
    levels = light.levels or [0, 1]
    if not light.pwm or not light.device or _pwm_must_move(board):
        return
    if _can_mirror(board):
        levels = [max(levels) - level for level in levels]
        edits.put(light.device, "brightness-levels", [*levels], "They rise now.")
    elif light.levels_fall:
        return
    if board.sheet.pwm_hz and backlight_limits.duty(board, Role.NOTHING).status is Status.FAILED:
        # Half a percent more, for a PWM that rounds down
        floor = -(-FULL_SCALE * (2 * percent + 1) // 200)
        edits.put(light.device, "brightness-levels",
                  [floor + level * (FULL_SCALE - floor) // max(levels) for level in levels],
                  f"From just above {percent} % up. Level 0 is still off.")
        if not light.levels:
            edits.put(light.device, "num-interpolated-steps", [DEFAULT_STEPS])
            edits.put(light.device, "default-brightness-level", [DEFAULT_LEVEL])


def fix_light(board: Board, edits: Edits) -> None:
    for step in (_lines, _waveform, _levels):
        step(board, edits)
