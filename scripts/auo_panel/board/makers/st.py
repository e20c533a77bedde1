# SPDX-License-Identifier: GPL-2.0-only
"""STMicroelectronics' SoCs."""

from .maker import Maker


class St(Maker):
    name = "ST"
    upstream = {r"st,stm32-(dsi|ltdc)": ""}
