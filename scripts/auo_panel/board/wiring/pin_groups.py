# SPDX-License-Identifier: GPL-2.0-only
"""Reads pin groups, for the SoCs whose format is known in vendors/."""

import re
from typing import Optional

from .. import vendors
from ..tree.fdt import Node, Pin
from ..vendors.vendor import Function, Pad


def functions(group: Node) -> dict[str, Function]:
    """Return the mux setting of each pad in the group, by the pad's name."""
    return {pad: function for vendor in vendors.ALL
            for pad, function in vendor.pad_functions(group).items()}


def pad_of(gpio: Pin) -> Optional[Pad]:
    return vendors.first(vendor.pad_of(gpio) for vendor in vendors.ALL)


def claims_pads(group: Node) -> bool:
    return any(vendor.claims_pads(group) for vendor in vendors.ALL)


def is_on_a_bus(controller: Node) -> bool:
    """Whether it is an I2C, SPI or SPMI device. The pins of such a chip need no multiplexing."""
    return any(re.match("i2c|spi|spmi", node.name) for node in controller.lineage()[1:])
