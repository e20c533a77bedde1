# SPDX-License-Identifier: GPL-2.0-only
"""Tells whose kernel a tree was written for, by nodes that mainline's trees never have."""

import re
from typing import Optional

from .fdt import Node

NXP, ROCKCHIP, RASPBERRY_PI = "NXP", "Rockchip", "Raspberry Pi"


def vendor_of(root: Node) -> Optional[str]:
    """None for mainline, and for a vendor's tree that does not give itself away"""
    nodes, board = root.children.values(), " ".join(root.compatibles)
    if "__overrides__" in root.children and re.search("brcm,bcm2|raspberrypi,", board):
        return RASPBERRY_PI
    if root.find("/display-subsystem/route") or any(
            node.is_a("rockchip,fiq-debugger") for node in nodes):
        return ROCKCHIP
    if any(node.is_a("fsl,mxc_sdc_fb") or node.is_a("fsl,imx-display-subsystem") and
           re.search("fsl,imx[89]", board) for node in nodes):
        return NXP
    return None
