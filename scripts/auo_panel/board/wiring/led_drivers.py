# SPDX-License-Identifier: GPL-2.0-only
"""Recognises LED boost drivers, whose output voltage would damage a panel's VLED input."""

import re
from typing import Optional

from ..tree.fdt import Node

# From the bindings of Linux 6.12: all chips in leds/backlight/, and the backlight drivers in leds/
# and mfd/. scripts/tests/surveys/boards checks this list against leds/backlight/.
CHIPS = re.compile(
    r"arc,arc2c0608|kinetic,kt[dz]\d+|lltc,lt3593|mediatek,mt637\d-backlight|mps,mp3309c|"
    r"qcom,\w+-wled|richtek,rt4831-backlight|skyworks,sky81452(-backlight)?|ams,as3711-bl|"
    r"ti,(lm35(09|3\d)|lm36\d{2,3}a?|lp855\d|lp886\d)(-backlight)?|ti,tps65217-bl")
# In these, the backlight is a child node that has no compatible.
PMICS = re.compile(r"marvell,88pm860x|maxim,max8925|ti,tps65217|ams,as3711")
# Property names that only a chip that drives bare LED strings would have
SETTINGS = re.compile(r"\bovp\b|overvoltage|boost|(num|enabled|led)-strings|led-sources")


def is_chip(node: Node) -> bool:
    return any(map(CHIPS.fullmatch, node.compatibles))


def boost_driver(node: Node) -> Optional[Node]:
    """Return the boost driver that this backlight or LED node is, or belongs to."""
    chip = node.device if node.device.parent else node
    if is_chip(chip) or any(map(PMICS.fullmatch, chip.compatibles)):
        return chip
    if chip.is_a("pwm-backlight", "gpio-backlight", "led-backlight"):
        return None
    return chip if any(map(SETTINGS.search, [*chip.properties, *node.properties])) else None


def boost_drivers(root: Node) -> list[Node]:
    """Return all enabled boost drivers, whether or not the panel uses them."""
    return [node for node in root.walk() if is_chip(node) and node.enabled]
