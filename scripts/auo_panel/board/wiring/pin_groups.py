# SPDX-License-Identifier: GPL-2.0-only
"""What a tree's pin groups do to the SoC's pads, as far as its maker's file tells."""

import re
from typing import Optional

from .. import vendors
from ..vendors.vendor import Function, Pad
from ..tree.fdt import Node, Pin


def functions(group: Node) -> dict[str, Function]:
    """By the pad's name"""
    return {pad: function for vendor in vendors.ALL
            for pad, function in vendor.pad_functions(group).items()}


def pad_of(gpio: Pin) -> Optional[Pad]:
    return vendors.first(vendor.pad_of(gpio) for vendor in vendors.ALL)


def claims_pads(group: Node) -> bool:
    return any(vendor.claims_pads(group) for vendor in vendors.ALL)


def is_on_a_bus(controller: Node) -> bool:
    """An expander's pins have no other function."""
    return any(re.match("i2c|spi|spmi", node.name) for node in controller.lineage()[1:])
