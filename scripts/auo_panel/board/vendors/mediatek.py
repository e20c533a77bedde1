# SPDX-License-Identifier: GPL-2.0-only
"""MediaTek's SoCs."""

from .vendor import Driver, Vendor, Trait
from .transmitter import READ, Transmitter


class MediaTek(Vendor):
    name = "MediaTek"
    transmitters = {
        r"mediatek,mt\d+-e?dp-tx": Transmitter(
            "MediaTek eDP", "edp", READ, needs_aux_bus=True, needs_own_hpd=True, tunes_clock=True,
            properties="max-linkrate-mhz"),
    }
    upstream = {r"mediatek,mt\d+-(dsi|dp-intf|dpi)": r"mediatek,gce-client-reg"}
    drivers = {r"mediatek,mt\d+-e?dp-tx": Driver("mtk_dp", "DRM_MEDIATEK_DP"),
               r"mediatek,mt\d+-(dsi|dp-intf|dpi)": Driver("mediatek-drm", "DRM_MEDIATEK")}
    traits = {Trait.BLIND_PWM: r"mediatek,mt\d+-pwm"}
    lane_rates = {"max-linkrate-mhz": 1}
