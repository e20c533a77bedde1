# SPDX-License-Identifier: GPL-2.0-only
"""Recognises the boost converters that drive bare strings of LEDs."""

import re
from typing import Optional

from ..tree.fdt import Node

# From the bindings of Linux 6.12: all the chips of leds/backlight, and those of leds and mfd
# that are made for a backlight. scripts/tests/surveys/boards holds the list to the first folder.
CHIPS = re.compile(
    r"arc,arc2c0608|kinetic,kt[dz]\d+|lltc,lt3593|mediatek,mt637\d-backlight|mps,mp3309c|"
    r"qcom,\w+-wled|richtek,rt4831-backlight|skyworks,sky81452(-backlight)?|ams,as3711-bl|"
    r"ti,(lm35(09|3\d)|lm36\d{2,3}a?|lp855\d|lp886\d)(-backlight)?|ti,tps65217-bl")
# Their backlight is a child without a compatible.
PMICS = re.compile(r"marvell,88pm860x|maxim,max8925|ti,tps65217|ams,as3711")
# Only a chip that makes the strings' voltage or sinks their current has such settings.
SETTINGS = re.compile(r"\bovp\b|overvoltage|boost|(num|enabled|led)-strings|led-sources")


def is_chip(node: Node) -> bool:
    return "compatible" in node and any(map(CHIPS.fullmatch, node.compatibles))


def boost_driver(node: Node) -> Optional[Node]:
    """The chip, if this backlight or LED is one or is part of one"""
    chip = node.device if node.device.parent else node
    if is_chip(chip) or any(map(PMICS.fullmatch, chip.compatibles)):
        return chip
    is_generic = chip.is_a("pwm-backlight", "gpio-backlight", "led-backlight")
    settings = [*chip.properties, *node.properties]
    return chip if not is_generic and any(map(SETTINGS.search, settings)) else None


def boost_drivers(root: Node) -> list[Node]:
    """Every enabled chip of the list, whatever it may light"""
    return [node for node in root.walk() if is_chip(node) and node.enabled]
