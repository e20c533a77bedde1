# SPDX-License-Identifier: GPL-2.0-only
"""Lontium bridges."""

from .chips import READ, Driver, StartTime, Trait, Transmitter
from .vendor import Vendor


class Lontium(Vendor):
    name = "Lontium"
    transmitters = {
        # The start time counts only the driver's sleeps, so it is a minimum.
        r"lontium,lt9211": Transmitter(
            "LT9211", "lvds", READ, driver=Driver("lontium-lt9211", "DRM_LONTIUM_LT9211"),
            start_ms=StartTime(220, 220), max_channels=2, swaps_channels=True),
    }
    traits = {Trait.INPUT_ON_PORT_0: r"lontium,lt9211"}
