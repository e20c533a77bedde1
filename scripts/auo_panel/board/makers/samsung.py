# SPDX-License-Identifier: GPL-2.0-only
"""Samsung's Exynos SoCs, and the DSI host that the i.MX8M has too."""

from dataclasses import replace

from ..tree.edits import Edits
from ..tree.fdt import Node
from .analogix import ANALOGIX_CORE
from .maker import Maker, Place, Trait

DSI_ESCAPE_HZ = 10_000_000


class Samsung(Maker):
    name = "Samsung"
    transmitters = {
        r"samsung,exynos5-dp": replace(
            ANALOGIX_CORE, properties="samsung,(color-space|color-depth|link-rate|lane-count)"),
    }
    upstream = {r"samsung,exynos\d+-fimd": r"samsung,(sysreg|invert-vclk)"}
    traits = {Trait.BLIND_PWM: r"samsung,.*-pwm", Trait.PWM_PULSES_AT_ZERO: r"samsung,.*"}
    properties = {Place.LANE_COUNT: ("samsung,lane-count",),
                  Place.I2C_SPEED: ("samsung,i2c-max-bus-freq",)}
    lane_rates = {"samsung,link-rate": 270}

    def set_dsi_host(self, edits: Edits, host: Node) -> None:
        if host.matches(".*-dsim") and "samsung,esc-clock-frequency" not in host:
            edits.put(host, "samsung,esc-clock-frequency", [DSI_ESCAPE_HZ],
                      "The driver does not probe without this.")
