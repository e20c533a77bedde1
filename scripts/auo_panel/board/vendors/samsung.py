# SPDX-License-Identifier: GPL-2.0-only
"""Samsung's Exynos SoCs, and the DSI host that the i.MX8M has too."""

from dataclasses import replace
from fractions import Fraction
from typing import Optional

from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.graph import input_lanes
from .analogix import ANALOGIX_CORE
from .clock_source import ClockSource, Rule
from .vendor import Driver, Vendor, Place, Trait
from .transmitter import DSI_BITS, Transmitter

DSI_ESCAPE_HZ = 10_000_000
BURST = "samsung,burst-clock-frequency"


class Samsung(Vendor):
    name = "Samsung"
    transmitters = {
        r"samsung,exynos5-dp": replace(
            ANALOGIX_CORE, properties="samsung,(color-space|color-depth|link-rate|lane-count)"),
    }
    upstream = {r"samsung,exynos\d+-fimd": r"samsung,(sysreg|invert-vclk)"}
    drivers = {r"samsung,exynos\d+-(dp|fimd)": Driver("exynosdrm", "DRM_EXYNOS")}
    traits = {Trait.BLIND_PWM: r"samsung,.*-pwm", Trait.PWM_PULSES_AT_ZERO: r"samsung,.*"}
    properties = {Place.LANE_COUNT: ("samsung,lane-count",),
                  Place.I2C_SPEED: ("samsung,i2c-max-bus-freq",)}
    lane_rates = {"samsung,link-rate": 270}

    def set_dsi_host(self, edits: Edits, host: Node) -> None:
        if host.matches(".*-dsim") and "samsung,esc-clock-frequency" not in host:
            edits.put(host, "samsung,esc-clock-frequency", [DSI_ESCAPE_HZ],
                      "The driver does not probe without this.")

    def clock_source(self, ends: list[Node], row: Transmitter,
                     channels: int) -> Optional[ClockSource]:
        """A burst rate holds the DSI clock still, and with it a bridge's LVDS clock."""
        if row.vendor or not row.dsi_lane_mbps or len(ends) < 3:
            return None
        host, lanes = ends[2].device, input_lanes(ends[1])
        if not lanes or not host.number(BURST):
            return None
        return ClockSource(
            "the DSI host's burst clock", Rule.IGNORED, host.number(BURST),
            Fraction(DSI_BITS, lanes), takes_any_rate=True, is_whole=False,
            set_rate=lambda edits, hz: edits.put(host, BURST, [hz], "The bridge divides this."))
