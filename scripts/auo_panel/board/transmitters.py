# SPDX-License-Identifier: GPL-2.0-only
"""What is known of each transmitter. Data only."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Optional

from .kernels import NXP, ROCKCHIP

RUN = "run on the simulated board"
READ = "its driver was read, not run"


class Start(NamedTuple):
    """The time from prepare to video, as measured at two speeds of the I2C bus"""
    ms_at_100_khz: float
    ms_at_400_khz: float

    def ms(self, hz: float) -> float:
        """The driver's sleeps take the same time at any speed, and its transfers do not."""
        transfers_ms = (self.ms_at_100_khz - self.ms_at_400_khz) * 4 / 3
        return self.ms_at_100_khz + transfers_ms * (100_000 / hz - 1)


@dataclass(frozen=True)
class Transmitter:
    name: str
    link: Optional[str]  # "lvds" or "edp"; None where it may be parallel RGB
    evidence: Optional[str] = None  # for the order and the times; None if they are not known
    model: Optional[str] = None  # on the simulated board
    start_ms: Start = Start(0, 0)
    start_after_ms: Optional[Start] = None  # with auo,prepare-after-transmitter
    starts_early: bool = False  # video runs before prepare
    stops_late: bool = False  # and after unprepare
    refuses_after: bool = False  # auo,prepare-after-transmitter would start its PLL before VDD
    too_slow: Optional[str] = None  # for B156ZAN03.4
    needs_vdd: bool = False  # it talks to the panel before prepare
    asks_panel: bool = False  # it sends LVDS only to a node that is compatible with panel-lvds
    caveat: Optional[str] = None
    max_channels: Optional[int] = None  # of LVDS
    vendor: Optional[str] = None  # whose own driver it is, if not mainline's
    forced_khz: Optional[int] = None  # on each channel, whatever the mode asks for
    # Patterns for what it understands beyond known.py
    compatibles: str = ""
    properties: str = ""
    children: str = ""
    is_understood: bool = True  # False where its name only hints at its link


_SN65DSI83 = Transmitter("SN65DSI83", "lvds", RUN, "sn65dsi83", Start(34.1, 28.8),
                         refuses_after=True, max_channels=1)
_FSL_LDB = Transmitter("i.MX8MP, i.MX93 or i.MX6SX LDB", "lvds", RUN, "fsl-ldb", max_channels=1)
_ANALOGIX = Transmitter("Analogix eDP", "edp", READ)
_RCAR = Transmitter("R-Car LVDS", "lvds", READ, properties="renesas,companion")
_ROCKCHIP = Transmitter("Rockchip LVDS", "lvds", READ, max_channels=1, properties="rockchip,output")
_IN_PRACTICE = "does not reach 533 MHz in practice"
_LDB_CHANNELS = r"fsl,(dual-channel|data-mapping|data-width|panel|auxldb)|ddc-i2c-bus"
_HBR = "stops at 2.7 Gb/s"

UNKNOWN = Transmitter("", None, is_understood=False)
ENCODER = Transmitter("LVDS encoder", "lvds", RUN, "lvds-codec", max_channels=1,
                      compatibles=r"ti,(ds90c18[57]|sn75lvds83)|doestek,dtc34lm85am|onnn,fin3385",
                      properties="pclk-sample")
BARE_ENCODER = replace(ENCODER, name="LVDS encoder without powerdown-gpios",
                       model="lvds-codec-bare", starts_early=True, stops_late=True)
IMX_LDB = Transmitter("i.MX6 or i.MX53 LDB", "lvds", RUN, "imx-ldb", max_channels=2,
                      properties=_LDB_CHANNELS, children="display-timings")
NXP_LDB = Transmitter("i.MX8 or i.MX9 LDB", "lvds", vendor=NXP, properties=_LDB_CHANNELS)
NXP_IMX8MP_LDB = replace(NXP_LDB, name="i.MX8MP LDB", max_channels=2, forced_khz=74250)
ROCKCHIP_LVDS = replace(_ROCKCHIP, evidence=None, vendor=ROCKCHIP, max_channels=None,
                        properties="rockchip,output|dual-channel")

# By a pattern for the compatible. The first row that matches counts.
TRANSMITTERS = {
    r"fsl,imx(6q|53)-ldb": IMX_LDB,
    r"fsl,imx8mp-ldb(-nxp)?": replace(_FSL_LDB, max_channels=2),
    r"fsl,imx(93|6sx)-ldb": _FSL_LDB,
    r"fsl,imx8q(m|xp)-ldb": Transmitter("i.MX8QM or i.MX8QXP LDB", "lvds", max_channels=2),
    r"lvds-encoder|thine,thc63lvdm83d": ENCODER,
    r"ti,sn65dsi83": _SN65DSI83,
    r"ti,sn65dsi84": replace(_SN65DSI83, name="SN65DSI84", model="sn65dsi84", max_channels=2),
    r"toshiba,tc3587[67]5": Transmitter("TC358775", "lvds", RUN, "tc358775", Start(91.5, 77.8),
                                        Start(58.5, 44.7), max_channels=2, properties="stby-gpios"),
    r"rockchip,rk3288-lvds": replace(_ROCKCHIP, max_channels=2),
    r"rockchip,px30-lvds": _ROCKCHIP,
    r"rockchip,rk3\d+-lvds": ROCKCHIP_LVDS,
    r"renesas,r8a7(799[05]|74c0)-lvds": replace(_RCAR, name="R-Car D3 or E3 LVDS", stops_late=True),
    r"renesas,r8a7\w+-lvds": _RCAR,
    r"nvidia,tegra[23]0-dc": Transmitter("Tegra RGB", None, READ,
                                         properties="nvidia,(head|panel|ddc-i2c-bus)"),
    r"allwinner,sun\w+-\w+-tcon(-lcd)?": Transmitter(
        "Allwinner TCON", None, READ, starts_early=True, stops_late=True, asks_panel=True,
        max_channels=1, properties="allwinner,tcon-channel"),
    r"ti,(am6\w+|j7\w+)-dss": Transmitter(
        "TI DSS", None, caveat="its driver sends video to an unpowered panel in Linux 6.12, and "
        "keeps the order in 7.3", properties="ti,am65x-oldi-io-ctrl"),
    r"nxp,ptn3460|parade,ps862[25]|toshiba,tc358764|.*-(lvds|ldb|oldi)":
        replace(UNKNOWN, link="lvds"),

    r"ti,sn65dsi86": Transmitter("SN65DSI86", "edp", RUN, "sn65dsi86", too_slow=_IN_PRACTICE,
                                 properties="gpio-controller|suspend-gpios"),
    r"parade,ps8640": Transmitter("PS8640", "edp", READ, too_slow=_IN_PRACTICE),
    r"mediatek,mt\d+-e?dp-tx": Transmitter("MediaTek eDP", "edp", READ,
                                           properties="max-linkrate-mhz"),
    r"qcom,\w+-e?dp": Transmitter("Qualcomm eDP", "edp", READ),
    r"rockchip,rk3288-dp|rockchip,rk3399-edp": replace(_ANALOGIX, too_slow=_HBR),
    r"rockchip,rk3568-edp": Transmitter("RK3568 eDP", "edp", too_slow=_HBR, vendor=ROCKCHIP),
    r"rockchip,rk35(88|76)-edp": Transmitter("RK3588 or RK3576 eDP", "edp",
                                             properties="disable-audio"),
    r"samsung,exynos5-dp": replace(
        _ANALOGIX, properties="samsung,(color-space|color-depth|link-rate|lane-count)"),
    r"nvidia,tegra\d+-sor": Transmitter("Tegra SOR", "edp", READ, needs_vdd=True,
                                        properties="nvidia,(dpaux|panel)"),
    r"analogix,anx7625": Transmitter("ANX7625", "edp", too_slow="stops at 300 MHz",
                                     properties="analogix,lane[01]-swing"),
    r"analogix,anx6345|.*-e?dp": replace(UNKNOWN, link="edp"),
}

# Their output is known to be neither LVDS nor eDP.
OTHER_LINKS = (r"lvds-decoder|fsl,imx-parallel-display|.*[-,]dsi[m\d]?(-.*)?|"
               r"toshiba,tc35876[28]")
