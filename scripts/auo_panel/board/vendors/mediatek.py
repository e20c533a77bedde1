# SPDX-License-Identifier: GPL-2.0-only
"""MediaTek SoCs."""

from .chips import RUN, Controller, Driver, PwmChip, Trait, Transmitter
from .vendor import Vendor


class MediaTek(Vendor):
    name = "MediaTek"
    transmitters = {
        r"mediatek,mt\d+-e?dp-tx": Transmitter(
            "MediaTek eDP", "edp", RUN, model="mtk-dp", driver=Driver("mtk_dp", "DRM_MEDIATEK_DP"),
            stops_boot_video=True, needs_aux_bus=True, needs_own_hpd=True, tunes_clock=True,
            properties="max-linkrate-mhz"),
    }
    controllers = {
        r"mediatek,mt\d+-(dsi|dp-intf|dpi)":
            Controller("mediatek,gce-client-reg", driver=Driver("mediatek-drm", "DRM_MEDIATEK")),
    }
    pwms = {
        r"mediatek,mt\d+-disp-pwm": PwmChip({Trait.PWM_CANNOT_INVERT}, "pwm-mtk-disp"),
        r"mediatek,mt\d+-pwm":
            PwmChip({Trait.PWM_NO_READBACK, Trait.PWM_CANNOT_INVERT}, "pwm-mediatek"),
    }
    lane_rates = {"max-linkrate-mhz": 1}
