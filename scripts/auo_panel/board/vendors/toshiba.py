# SPDX-License-Identifier: GPL-2.0-only
"""Toshiba's DSI bridges."""

from .vendor import Driver, Vendor, Trait
from .transmitter import RUN, UNKNOWN_LVDS, Start, Transmitter


class Toshiba(Vendor):
    name = "Toshiba"
    transmitters = {
        r"toshiba,tc3587[67]5": Transmitter(
            "TC358775", "lvds", RUN, "tc358775", Start(91.5, 77.8), Start(58.5, 44.7),
            max_channels=2, properties="stby-gpios"),
        r"toshiba,tc358764": UNKNOWN_LVDS,
    }
    drivers = {r"toshiba,tc3587[67]5": Driver("tc358775", "DRM_TOSHIBA_TC358775")}
    traits = {Trait.RELAY: r"toshiba,tc3587.5", Trait.OTHER_LINK: r"toshiba,tc35876[28]"}
