# SPDX-License-Identifier: GPL-2.0-only
"""The command to run next, on a tree that has no panel."""

import shlex
from typing import Sequence

from ...datasheets import Datasheet
from ..tree.fdt import Node
from ..wiring.outputs import Output, outputs


def _command(words: Sequence[str], output: Output, sheet: Datasheet) -> str:
    pins = "VDD=GPIO:LINE" + ",VLED=GPIO:LINE" * bool(sheet.pwm_hz) + ",LED_EN=GPIO:LINE,PWM=PWM:0"
    return (f"    {words[0]} {shlex.join(words[1:])} --panel {sheet.compatible[4:]} "
            f"--on {shlex.quote(output.name)} --pins {pins} -o panel.dtbo")


def on_an_output(root: Node, sheets: Sequence[Datasheet], words: Sequence[str]) -> list[str]:
    """words begin the command: the program, and the arguments that name the tree."""
    fits = [(output, sheet) for output in outputs(root) for sheet in sheets
            if output.ports and not output.why_not(sheet)]
    if not fits:
        return []
    return ["Next, name the pins that you wire in place of GPIO:LINE and PWM:0:",
            _command(words, *min(fits, key=lambda fit: bool(fit[0].sinks)))]
