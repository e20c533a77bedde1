# SPDX-License-Identifier: GPL-2.0-only
"""Toshiba DSI bridges."""

from .chips import RUN, UNKNOWN_LVDS, Driver, StartTime, Trait, Transmitter
from .vendor import Vendor


class Toshiba(Vendor):
    name = "Toshiba"
    transmitters = {
        r"toshiba,tc3587[67]5": Transmitter(
            "TC358775", "lvds", RUN, model="tc358775",
            driver=Driver("tc358775", "DRM_TOSHIBA_TC358775"),
            start_ms=StartTime(91.5, 77.8), start_after_ms=StartTime(58.5, 44.7),
            max_channels=2, swaps_channels=False, properties="stby-gpios"),
        r"toshiba,tc358764": UNKNOWN_LVDS,
    }
    traits = {Trait.INPUT_ON_PORT_0: r"toshiba,tc3587.5", Trait.OTHER_LINK: r"toshiba,tc35876[28]"}
