# SPDX-License-Identifier: GPL-2.0-only
"""NVIDIA Tegra SoCs."""

from .chips import READ, Controller, Driver, PwmChip, Trait, Transmitter
from .vendor import Place, Vendor

TEGRA_DRM = Driver("tegra-drm", "DRM_TEGRA")
DC_WITH_RGB = r"nvidia,tegra[23]0-dc"


class Nvidia(Vendor):
    name = "NVIDIA"
    transmitters = {
        DC_WITH_RGB: Transmitter("Tegra RGB", None, READ, driver=TEGRA_DRM, stops_boot_video=True,
                                 properties="nvidia,(head|panel|ddc-i2c-bus)"),
        r"nvidia,tegra\d+-sor": Transmitter("Tegra SOR", "edp", READ, driver=TEGRA_DRM,
                                            needs_vdd=True, properties="nvidia,(dpaux|panel)"),
    }
    controllers = {
        r"nvidia,tegra\d+-dc": Controller("nvidia,head", driver=TEGRA_DRM, stops_boot_video=True),
    }
    pwms = {
        r"nvidia,tegra\d+-pwm":
            PwmChip({Trait.PWM_NO_READBACK, Trait.PWM_CANNOT_INVERT}, "pwm-tegra", model="tegra"),
    }
    traits = {Trait.PARALLEL: DC_WITH_RGB}
    properties = {
        Place.PANEL_POINTER: ("nvidia,panel",),
        Place.AUX_POINTER: ("nvidia,dpaux",),
        Place.DDC_POINTER: ("nvidia,ddc-i2c-bus",),
    }
