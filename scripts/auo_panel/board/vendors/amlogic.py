# SPDX-License-Identifier: GPL-2.0-only
"""Amlogic SoCs."""

from .chips import Controller
from .vendor import Vendor


class Amlogic(Vendor):
    name = "Amlogic"
    controllers = {r"amlogic,meson-\w+-(vpu|dw-mipi-dsi)": Controller("amlogic,canvas")}
