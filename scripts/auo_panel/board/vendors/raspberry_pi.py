# SPDX-License-Identifier: GPL-2.0-only
"""Raspberry Pi's boards, and Broadcom's SoCs."""

import re
from typing import Iterator, Optional

from ..tree.fdt import Node, enabled_matching
from .vendor import Driver, Vendor, Trait


class RaspberryPi(Vendor):
    name = "Raspberry Pi"
    upstream = {r"brcm,bcm27\d\d-dsi[01]|brcm,bcm2835-(dsi[01]|dpi)|raspberrypi,rp1d[ps]i": ""}
    drivers = {r"brcm,bcm2\d+-(dsi[01]|dpi)": Driver("vc4", "DRM_VC4")}
    traits = {Trait.BLIND_PWM: r"brcm,(bcm2835|bcm7038|kona)-pwm"}
    platforms = {"bcm2712": "bcm2712", "bcm2711": "bcm2711",
                 "bcm27(08|09|10)|bcm283[5-7]": "bcm2835"}

    def is_vendors_tree(self, root: Node) -> bool:
        return "__overrides__" in root.children and bool(
            re.search("brcm,bcm2|raspberrypi,", " ".join(root.compatibles)))

    def foreign_display(self, root: Node) -> Optional[str]:
        return next((f"{node} leaves the display to Raspberry Pi's firmware; load the overlay "
                     "vc4-kms-v3d in place of vc4-fkms-v3d"
                     for node in enabled_matching(root, r"raspberrypi,rpi-firmware-kms.*")), None)

    def refusals(self, path: list[Node]) -> Iterator[str]:
        if not any(node.matches("brcm,.*") for node in path):
            return
        for node in path[0].root.walk():
            if node.matches(r"brcm,bcm2\d+-vc\d") and not node.enabled:
                yield (f"{node} is disabled, so there is no DRM device; load the overlay "
                       "vc4-kms-v3d.")
                return
