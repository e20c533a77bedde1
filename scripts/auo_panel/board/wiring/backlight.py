# SPDX-License-Identifier: GPL-2.0-only
"""Who drives VLED, the PWM and LED_EN, and with what waveform."""

import functools
from dataclasses import dataclass
from typing import Optional

from .. import vendors
from ..vendors.vendor import Vendor, Trait
from ..tree.fdt import Node, Pin
from .led_drivers import boost_driver, boost_drivers, is_chip

PPM = 1_000_000

# Without a table, pwm-backlight makes up to 4096 levels of equal lightness; the first is 1/36997.
DEFAULT_LEAST_PPM = 27


@dataclass(frozen=True)
class Pwm:
    pin: Pin
    owner: Node

    def having(self, trait: Trait) -> Optional[Vendor]:
        return vendors.having(self.pin.provider, trait)

    @property
    def kind(self) -> str:
        if self.having(Trait.PWM_CHOOSES_PERIOD):
            return "ec"
        return "blind" if self.having(Trait.PWM_NO_READBACK) else "plain"

    @property
    def period_cell(self) -> int:
        """A chip with one output may leave the output's number out."""
        return min(len(self.pin.cells), 2) - 1

    @property
    def period_ns(self) -> Optional[int]:
        """None on an embedded controller, which chooses its own"""
        if self.kind == "ec":
            return None
        return self.pin.cells[self.period_cell] if self.pin.cells else 0

    @property
    def idles_active(self) -> bool:
        return bool(self.having(Trait.PWM_IDLES_LOW)) and any(self.pin.cells[2:])

    @property
    def hz(self) -> float:
        return 1e9 / self.period_ns if self.period_ns else 0


@dataclass(frozen=True)
class Backlight:
    panel: Node
    device: Optional[Node]

    @property
    def is_stock_pwm(self) -> bool:
        return bool(self.device and self.device.is_a("pwm-backlight"))

    @property
    def is_gpio(self) -> bool:
        return bool(self.device and self.device.is_a("gpio-backlight"))

    @property
    def leds(self) -> list[Node]:
        """Those of a led-backlight"""
        phandles = self.device.cells("leds") if self.device else []
        return list(filter(None, map(self.panel.root.by_phandle.get, phandles)))

    @functools.cached_property
    def boost(self) -> Optional[Node]:
        """A boost driver that feeds the light. Where the panel names no light, any may."""
        if self.kind == "none":
            return next(iter(boost_drivers(self.panel.root)), None)
        # A PMIC's rail may well have such settings as a boost driver has, so only its name counts.
        rails = [node.device for node in filter(None, [self.supply]) if is_chip(node.device)]
        chips = [*map(boost_driver, filter(None, [self.device, *self.leds])), *rails]
        return next(filter(None, chips), None)

    def dimmer_having(self, trait: Trait) -> Optional[Vendor]:
        """Of the PWM, if pwm-backlight has no pins and so darkens by a duty of 0"""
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
    def devices_supply(self) -> Optional[Node]:
        return self.device.follow("power-supply") if self.device else None

    @property
    def devices_enable(self) -> Optional[Pin]:
        if self.device and self.is_gpio:
            return self.device.pin("gpios")
        return self.device.gpio("enable") if self.device else None

    @property
    def supply(self) -> Optional[Node]:
        return self.panel.follow("backlight-supply") or self.devices_supply

    @property
    def enable(self) -> Optional[Pin]:
        return self.panel.gpio("backlight-enable") or self.devices_enable

    @property
    def kind(self) -> str:
        if "pwms" in self.panel:
            return "pwms"
        if self.is_stock_pwm:
            return "pwm-backlight" if self.devices_supply or self.devices_enable else "dimmer"
        if self.is_inverter:
            return "inverter"
        return "other" if self.device else "none"

    def delay_ms(self, name: str) -> int:
        return self.device.number(name) if self.device else 0

    @property
    def levels(self) -> list[int]:
        return self.device.cells("brightness-levels") if self.device else []

    @property
    def levels_fall(self) -> bool:
        """A duty of 0 is then the brightest level."""
        return self.is_stock_pwm and self.levels[:1] > self.levels[-1:]

    @property
    def least_ppm(self) -> Optional[int]:
        """pwm-backlight's least duty above 0; None where a falling table hints at an inversion"""
        levels = self.levels
        if not self.device or not levels:
            return DEFAULT_LEAST_PPM
        if levels[0] > levels[-1] or not any(levels):
            return None
        steps = self.device.number("num-interpolated-steps") or 1
        # Level 0 is off whatever the table says, so each stretch counts from its first step.
        firsts = [low + (high - low) // steps or min(high, 1) * (steps > 1)
                  for low, high in zip(levels, levels[1:])]
        return max(1, min(filter(None, firsts + levels[1:] or levels), default=1) * PPM //
                   max(levels))
