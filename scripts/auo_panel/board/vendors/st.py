# SPDX-License-Identifier: GPL-2.0-only
"""STMicroelectronics SoCs."""

from .chips import READ, Controller, Driver, Transmitter
from .vendor import Vendor


class St(Vendor):
    name = "ST"
    transmitters = {
        # It has no 18-bit mapping, but the first three pairs of JEIDA-24 carry the same bits.
        r"st,stm32mp25\d?-lvds": Transmitter(
            "STM32MP25 LVDS", "lvds", READ, driver=Driver("lvds", "DRM_STM_LVDS"),
            starts_early=True, stops_late=True, data_mapping="jeida-24", max_channels=2,
            swaps_channels=True, tunes_clock=True, properties="access-controllers"),
        r"st,stih407-dvo": Transmitter(
            "STi DVO", None,
            caveat="the STi DVO driver never calls the panel's prepare(), so the panel stays off"),
    }
    controllers = {
        r"st,stm32(mp25\d)?-ltdc":
            Controller("access-controllers", (2048,), Driver("stm-drm", "DRM_STM")),
        r"st,stm32(mp25\d)?-dsi": Controller("access-controllers"),
    }
