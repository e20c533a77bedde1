# SPDX-License-Identifier: GPL-2.0-only
"""Parade bridges."""

from .chips import READ, SLOW_DSI_INPUT, UNKNOWN_LVDS, Trait, Transmitter
from .vendor import Vendor


class Parade(Vendor):
    name = "Parade"
    transmitters = {
        r"parade,ps8640": Transmitter("PS8640", "edp", READ, too_slow=SLOW_DSI_INPUT),
        r"parade,ps862[25]": UNKNOWN_LVDS,
    }
    traits = {Trait.INPUT_ON_PORT_0: r"parade,ps8640"}
