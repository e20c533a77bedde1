# SPDX-License-Identifier: GPL-2.0-only
"""The devices that drive VLED, PWM and LED_EN, including boost drivers that would damage VLED."""

import functools
import re
from dataclasses import dataclass
from typing import Optional

from .. import vendors
from ..tree.fdt import Node, Pin
from ..vendors.chips import Trait
from ..vendors.vendor import Vendor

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

PPM = 1_000_000

# Without brightness-levels, pwm-backlight computes up to 4096 levels. The lowest is 1/36997.
DEFAULT_MIN_DUTY_PPM = 27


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


@dataclass(frozen=True)
class Pwm:
    pin: Pin
    owner: Node  # the node with the pwms property

    def having(self, trait: Trait) -> Optional[Vendor]:
        return vendors.having(self.pin.provider, trait)

    @property
    def kind(self) -> str:
        """The PWM's value in the output of --wiring. A "blind" one cannot be read back."""
        if self.having(Trait.PWM_CHOOSES_PERIOD):
            return "ec"
        return "blind" if self.having(Trait.PWM_NO_READBACK) else "plain"

    @property
    def period_cell(self) -> int:
        """The index of the period's cell. A single-channel controller may omit the channel."""
        return min(len(self.pin.cells), 2) - 1

    @property
    def period_ns(self) -> Optional[int]:
        """None for an embedded controller, whose firmware sets the period."""
        if self.kind == "ec":
            return None
        return self.pin.cells[self.period_cell] if self.pin.cells else 0

    @property
    def idles_active(self) -> bool:
        """Whether it is inverted but idles low, so that the panel's pin is high while it is off."""
        return bool(self.having(Trait.PWM_IDLES_LOW)) and any(self.pin.cells[2:])

    @property
    def hz(self) -> float:
        return 1e9 / self.period_ns if self.period_ns else 0


@dataclass(frozen=True)
class Backlight:
    panel: Node
    device: Optional[Node]  # the external backlight, from the panel's backlight property

    @property
    def is_pwm_backlight(self) -> bool:
        return bool(self.device and self.device.is_a("pwm-backlight"))

    @property
    def is_gpio(self) -> bool:
        return bool(self.device and self.device.is_a("gpio-backlight"))

    @property
    def leds(self) -> list[Node]:
        """The LEDs of a led-backlight."""
        phandles = self.device.cells("leds") if self.device else []
        return list(filter(None, map(self.panel.root.by_phandle.get, phandles)))

    @functools.cached_property
    def boost(self) -> Optional[Node]:
        """The boost driver that feeds the backlight. Without a backlight node, any one might."""
        if self.kind == "none":
            return next(iter(boost_drivers(self.panel.root)), None)
        for node in filter(None, [self.device, *self.leds]):
            if chip := boost_driver(node):
                return chip
        # An ordinary PMIC may have properties like a boost driver's, so use only the compatible.
        return self.supply.device if self.supply and is_chip(self.supply.device) else None

    def pwm_only_having(self, trait: Trait) -> Optional[Vendor]:
        """Like Pwm.having(), but only for a pwm-backlight that turns off by a 0 % duty cycle."""
        return self.pwm.having(trait) if self.pwm and self.kind == "dimmer" else None

    @property
    def is_inverter(self) -> bool:
        return bool(self.device and self.device.is_a("maxim,max8709", "maxim,max8759"))

    @property
    def pwm(self) -> Optional[Pwm]:
        for owner in filter(None, (self.panel, self.device)):
            pin = owner.pin("pwms")
            if pin:
                return Pwm(pin, owner)
        return None

    @property
    def external_supply(self) -> Optional[Node]:
        return self.device.follow("power-supply") if self.device else None

    @property
    def external_enable(self) -> Optional[Pin]:
        if self.device and self.is_gpio:
            return self.device.pin("gpios")
        return self.device.gpio("enable") if self.device else None

    @property
    def supply(self) -> Optional[Node]:
        return self.panel.follow("backlight-supply") or self.external_supply

    @property
    def enable(self) -> Optional[Pin]:
        return self.panel.gpio("backlight-enable") or self.external_enable

    @property
    def kind(self) -> str:
        """As in --wiring. A "dimmer" is a pwm-backlight with no supply and no enable GPIO."""
        if "pwms" in self.panel:
            return "pwms"
        if self.is_pwm_backlight:
            return "pwm-backlight" if self.external_supply or self.external_enable else "dimmer"
        if self.is_inverter:
            return "inverter"
        return "other" if self.device else "none"

    def delay_ms(self, name: str) -> int:
        return self.device.number(name) if self.device else 0

    @property
    def levels(self) -> list[int]:
        return self.device.cells("brightness-levels") if self.device else []

    @property
    def levels_descend(self) -> bool:
        """Whether brightness-levels is descending, so that 0 % is the brightest level."""
        return self.is_pwm_backlight and self.levels[:1] > self.levels[-1:]

    @property
    def min_duty_ppm(self) -> Optional[int]:
        """pwm-backlight's lowest duty cycle above 0. None if the levels descend or are all 0."""
        levels = self.levels
        if not self.device or not levels:
            return DEFAULT_MIN_DUTY_PPM
        if levels[0] > levels[-1] or not any(levels):
            return None
        steps = self.device.number("num-interpolated-steps") or 1
        # Level 0 is always off, so the table's first value counts only if it is the only one.
        values = levels[1:] or levels
        for low, high in zip(levels, levels[1:]):
            first_step = low + (high - low) // steps
            if not first_step and high and steps > 1:
                first_step = 1  # the first interpolated value that is not rounded down to 0
            values.append(first_step)
        return max(1, min(filter(None, values), default=1) * PPM // max(levels))
