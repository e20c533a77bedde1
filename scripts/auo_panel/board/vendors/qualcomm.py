# SPDX-License-Identifier: GPL-2.0-only
"""Qualcomm's SoCs."""

from .vendor import Driver, Vendor, Trait
from .transmitter import READ, Transmitter


class Qualcomm(Vendor):
    name = "Qualcomm"
    transmitters = {r"qcom,\w+-e?dp": Transmitter(
        "Qualcomm eDP", "edp", READ, needs_aux_bus=True, tunes_clock=True)}
    upstream = {r"qcom,(\w+-dpu|[\w-]+-dsi-ctrl)": ""}
    drivers = {r"qcom,[\w-]+-(e?dp|dpu|mdp.|dsi-ctrl)|qcom,.*dsi-phy.*": Driver("msm", "DRM_MSM")}
    traits = {Trait.BLIND_REGULATORS: r".*-rpmh-regulators"}
