# SPDX-License-Identifier: GPL-2.0-only
"""Raspberry Pi boards and Broadcom SoCs."""

import re
from typing import Iterator, Optional

from ...common.findings import Finding, Status
from ..tree.fdt import Node, enabled_matching
from .chips import Controller, Driver, PwmChip, Trait
from .vendor import Vendor

VC4_OUTPUT = r"brcm,bcm2\d+-(dsi[01]|dpi)"


class RaspberryPi(Vendor):
    name = "Raspberry Pi"
    controllers = {
        VC4_OUTPUT: Controller(driver=Driver("vc4", "DRM_VC4")),
        # The Raspberry Pi 5 has its outputs in the RP1. Each is a DRM device that needs no vc4.
        r"raspberrypi,rp1d[ps]i": Controller(),
    }
    pwms = {
        r"brcm,bcm2835-pwm": PwmChip({Trait.PWM_NO_READBACK}, "pwm-bcm2835"),
        r"brcm,(bcm7038|kona)-pwm": PwmChip({Trait.PWM_NO_READBACK}),
    }
    traits = {
        Trait.DSI_HOST: r"raspberrypi,rp1dsi",
        Trait.OTHER_LINK: r"raspberrypi,rp1dsi",
        Trait.PARALLEL: r"raspberrypi,rp1dpi",
    }
    platforms = {"bcm2712": "bcm2712", "bcm2711": "bcm2711",
                 "bcm27(08|09|10)|bcm283[5-7]": "bcm2835"}

    def is_downstream_tree(self, root: Node) -> bool:
        return "__overrides__" in root.children and bool(
            re.search("brcm,bcm2|raspberrypi,", " ".join(root.compatibles)))

    def non_drm_display(self, root: Node) -> Optional[str]:
        for node in enabled_matching(root, r"raspberrypi,rpi-firmware-kms.*"):
            return (f"{node} lets the Raspberry Pi's firmware drive the display. Load the "
                    "vc4-kms-v3d overlay instead of vc4-fkms-v3d")
        return None

    def probe_errors(self, path: list[Node]) -> Iterator[Finding]:
        if not any(node.matches(VC4_OUTPUT) for node in path):
            return
        for node in path[0].root.walk():
            if node.matches(r"brcm,bcm2\d+-vc\d") and not node.enabled:
                yield Finding("drm-device-disabled", Status.FAILED,
                              f"{node} is disabled, so there is no DRM device. Load the "
                              "vc4-kms-v3d overlay.", subject=str(node))
                return
