# SPDX-License-Identifier: GPL-2.0-only
"""Amlogic's SoCs."""

from .vendor import Vendor


class Amlogic(Vendor):
    name = "Amlogic"
    upstream = {r"amlogic,meson-\w+-(vpu|dw-mipi-dsi)": r"amlogic,canvas"}
