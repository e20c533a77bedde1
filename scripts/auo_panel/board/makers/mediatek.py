# SPDX-License-Identifier: GPL-2.0-only
"""MediaTek's SoCs."""

from .maker import Maker, Trait
from .transmitter import READ, Transmitter


class MediaTek(Maker):
    name = "MediaTek"
    transmitters = {
        r"mediatek,mt\d+-e?dp-tx": Transmitter("MediaTek eDP", "edp", READ,
                                               properties="max-linkrate-mhz"),
    }
    upstream = {r"mediatek,mt\d+-(dsi|dp-intf|dpi)": r"mediatek,gce-client-reg"}
    traits = {Trait.BLIND_PWM: r"mediatek,mt\d+-pwm"}
    lane_rates = {"max-linkrate-mhz": 1}
