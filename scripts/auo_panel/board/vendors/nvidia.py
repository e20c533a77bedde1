# SPDX-License-Identifier: GPL-2.0-only
"""NVIDIA's Tegra SoCs."""

from .vendor import Driver, Vendor, Place, Trait
from .transmitter import READ, Transmitter


class Nvidia(Vendor):
    name = "NVIDIA"
    transmitters = {
        r"nvidia,tegra[23]0-dc": Transmitter("Tegra RGB", None, READ,
                                             properties="nvidia,(head|panel|ddc-i2c-bus)"),
        r"nvidia,tegra\d+-sor": Transmitter("Tegra SOR", "edp", READ, needs_vdd=True,
                                            properties="nvidia,(dpaux|panel)"),
    }
    upstream = {r"nvidia,tegra[23]0-dc": r"nvidia,head"}
    drivers = {r"nvidia,tegra\d+-(dc|sor)": Driver("tegra-drm", "DRM_TEGRA")}
    traits = {Trait.PARALLEL: r"nvidia,tegra[23]0-dc", Trait.BLIND_PWM: r"nvidia,tegra\d+-pwm"}
    properties = {Place.PANEL_POINTER: ("nvidia,panel",), Place.AUX_POINTER: ("nvidia,dpaux",),
                  Place.DDC_POINTER: ("nvidia,ddc-i2c-bus",)}
