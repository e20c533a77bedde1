# SPDX-License-Identifier: GPL-2.0-only
"""Qualcomm's SoCs."""

from .maker import Maker, Trait
from .transmitter import READ, Transmitter


class Qualcomm(Maker):
    name = "Qualcomm"
    transmitters = {r"qcom,\w+-e?dp": Transmitter("Qualcomm eDP", "edp", READ)}
    upstream = {r"qcom,(\w+-dpu|[\w-]+-dsi-ctrl)": ""}
    traits = {Trait.BLIND_REGULATORS: r".*-rpmh-regulators"}
