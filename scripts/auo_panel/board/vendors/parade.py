# SPDX-License-Identifier: GPL-2.0-only
"""Parade's bridges."""

from .vendor import Vendor, Trait
from .transmitter import IN_PRACTICE, READ, UNKNOWN_LVDS, Transmitter


class Parade(Vendor):
    name = "Parade"
    transmitters = {
        r"parade,ps8640": Transmitter("PS8640", "edp", READ, too_slow=IN_PRACTICE),
        r"parade,ps862[25]": UNKNOWN_LVDS,
    }
    traits = {Trait.RELAY: r"parade,ps8640"}
