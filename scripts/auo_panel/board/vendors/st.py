# SPDX-License-Identifier: GPL-2.0-only
"""STMicroelectronics' SoCs."""

from .vendor import Driver, Vendor
from .transmitter import READ, Transmitter

LTDC = r"st,stm32(mp25\d)?-ltdc"


class St(Vendor):
    name = "ST"
    transmitters = {
        # It has no mapping for 18 bits, and JEIDA's first three pairs carry the same.
        r"st,stm32mp25\d?-lvds": Transmitter(
            "STM32MP25 LVDS", "lvds", READ, starts_early=True, stops_late=True, max_channels=2,
            data_mapping="jeida-24", tunes_clock=True, properties="access-controllers"),
    }
    upstream = {r"st,stm32(mp25\d)?-(dsi|ltdc)": "access-controllers"}
    widths = {LTDC: (2048,)}
    drivers = {r"st,stm32mp25\d?-lvds": Driver("lvds", "DRM_STM_LVDS"),
               LTDC: Driver("stm-drm", "DRM_STM")}
