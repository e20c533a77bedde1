# SPDX-License-Identifier: GPL-2.0-only
"""Plain LVDS encoders, and naming patterns that many vendors share."""

from dataclasses import replace
from typing import Optional

from ..tree.fdt import Node
from .chips import RUN, UNKNOWN_EDP, UNKNOWN_LVDS, Driver, Trait, Transmitter
from .vendor import Vendor

ENCODER = Transmitter(
    "LVDS encoder", "lvds", RUN, model="lvds-codec", driver=Driver("lvds-codec", "DRM_LVDS_CODEC"),
    is_encoder=True, max_channels=1, properties="pclk-sample",
    compatibles=r"ti,(ds90c18[57]|sn75lvds83)|doestek,dtc34lm85am|onnn,fin3385")
BARE_ENCODER = replace(ENCODER, name="LVDS encoder without powerdown-gpios",
                       model="lvds-codec-bare", starts_early=True, stops_late=True)


class Generic(Vendor):
    transmitters = {
        r"lvds-encoder|thine,thc63lvdm83d": ENCODER,
        r".*-(lvds|ldb|oldi)": UNKNOWN_LVDS,
        r".*-e?dp": UNKNOWN_EDP,
    }
    traits = {
        Trait.INPUT_ON_PORT_0:
            r".*[-,](ldb|lvds|e?dp|e?dp-tx|dsim?|dsi-ctrl|tcon.*|drc)|lvds-encoder",
        Trait.DSI_HOST: r".*[-,](dsim?|dsi[01]|dsi-ctrl|dsi2)",
        Trait.PARALLEL: r".*[-,](dpi|tilcdc|ltdc|hlcdc-display-controller|parallel-display|dss|"
                        r"tcon(-lcd)?|pl11.)",
        Trait.OTHER_LINK: r"lvds-decoder|.*[-,]dsi[m\d]?(-.*)?",
    }
    bridges = {
        ("parallel", "single-lvds"):
            "an LVDS encoder, such as the SN75LVDS83, with its power-down pin on a GPIO",
    }

    def refine(self, device: Node, record: Transmitter, vendor: Optional[str]) -> Transmitter:
        return BARE_ENCODER if record.is_encoder and not device.gpio("powerdown") else record
