# SPDX-License-Identifier: GPL-2.0-only
"""Qualcomm SoCs and PMICs."""

from .chips import READ, Controller, Driver, PwmChip, Trait, Transmitter
from .vendor import Vendor

MSM = Driver("msm", "DRM_MSM")


class Qualcomm(Vendor):
    name = "Qualcomm"
    transmitters = {
        r"qcom,\w+-e?dp": Transmitter(
            "Qualcomm eDP", "edp", READ, driver=MSM, stops_boot_video=True, needs_aux_bus=True,
            tunes_clock=True),
    }
    controllers = {r"qcom,(\w+-dpu|[\w-]+-dsi-ctrl)": Controller(driver=MSM)}
    pwms = {r"qcom,pm\w+-(lpg|pwm)": PwmChip({Trait.PWM_CANNOT_INVERT}, "leds-qcom-lpg")}
    other_drivers = {r"qcom,[\w-]+-mdp.|qcom,.*dsi-phy.*": MSM}
    traits = {Trait.UNREADABLE_REGULATORS: r".*-rpmh-regulators"}
