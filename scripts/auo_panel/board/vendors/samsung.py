# SPDX-License-Identifier: GPL-2.0-only
"""Samsung Exynos SoCs, and Samsung's DSI host (DSIM), which the i.MX8M also uses."""

from dataclasses import replace
from fractions import Fraction
from typing import Optional

from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import input_lanes
from .analogix import ANALOGIX_CORE
from .chips import DSI_BITS_PER_PIXEL, Controller, Driver, PwmChip, Trait, Transmitter
from .clock_source import ClockSource, Rule
from .vendor import Place, Vendor

DSI_ESCAPE_HZ = 10_000_000
BURST_CLOCK = "samsung,burst-clock-frequency"
EXYNOS_DRM = Driver("exynosdrm", "DRM_EXYNOS")


class Samsung(Vendor):
    name = "Samsung"
    transmitters = {
        r"samsung,exynos5-dp": replace(
            ANALOGIX_CORE, name="Exynos eDP", driver=EXYNOS_DRM,
            properties="samsung,(color-space|color-depth|link-rate|lane-count)"),
    }
    controllers = {
        r"samsung,exynos\d+-fimd": Controller("samsung,(sysreg|invert-vclk)", driver=EXYNOS_DRM),
    }
    pwms = {
        r"samsung,.*-pwm":
            PwmChip({Trait.PWM_NO_READBACK, Trait.PWM_PULSES_AT_ZERO}, "pwm-samsung"),
    }
    properties = {
        Place.LANE_COUNT: ("samsung,lane-count",),
        Place.I2C_SPEED: ("samsung,i2c-max-bus-freq",),
    }
    lane_rates = {"samsung,link-rate": 270}

    def set_dsi_host(self, edits: Edits, host: Node) -> None:
        if host.matches(".*-dsim") and "samsung,esc-clock-frequency" not in host:
            edits.put(host, "samsung,esc-clock-frequency", [DSI_ESCAPE_HZ],
                      "The DSI host's driver fails to probe without this.")

    def clock_source(self, ends: list[Node], record: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        """A burst rate fixes the DSI clock, from which a bridge derives its LVDS clock."""
        if record.vendor or not record.dsi_lane_mbps or len(ends) < 3:
            return None
        host, lanes = ends[2].device, input_lanes(ends[1])
        if not lanes or not host.number(BURST_CLOCK):
            return None

        def set_rate(edits: Edits, hz: int) -> None:
            edits.put(host, BURST_CLOCK, [hz], "The bridge derives the LVDS clock from this.")

        # The DSIM's PLL is not modelled. That is safe, since this clock never counts as verified.
        return ClockSource("the DSI host's burst clock", Rule.IGNORED, host.number(BURST_CLOCK),
                           Fraction(DSI_BITS_PER_PIXEL, lanes), is_exact=lambda hz: True,
                           set_rate=set_rate, is_only_clock=False)
