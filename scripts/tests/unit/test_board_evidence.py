# SPDX-License-Identifier: GPL-2.0-only
"""check-board reports each name that it does not know, and the affected limits are unverified."""

from auo_panel.board.tree import fdt
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import read_board

from tests.support.board_parts import PMIC_VDD, PWM_ONLY_BACKLIGHT
from tests.support.boards import BOARD, CONTROLLER, EDP, BoardCase, backlight, transmitter
from tests.support.unknown_properties import check_unknown_property, parts
from tests.support.wirings import WIRINGS

# Groups of B173HW02's limits
ALL = "T10 T11 T2 T3 T4 T5 T7 T8 T9 VDD VLED duty frequency input-without-VDD link"
POWER = "T2 T5 T7 input-without-VDD"
VDD = "T2 T5 T7 VDD input-without-VDD"
BACKLIGHT = "T10 T11 T3 T4 T8 T9 VLED duty frequency input-without-VDD"
VIDEO = "T2 T3 T4 T5 input-without-VDD link"

PARENT_SETS_VOLTAGE = """/ { up: up { compatible = "regulator-fixed";
    regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>; }; };
&vdd { vin-supply = <&up>; /delete-property/ regulator-max-microvolt; };"""
PHY = "/ { phy: phy { #phy-cells = <0>; }; }; &tx { phys = <&phy>; };"

# Each row: a board that meets every limit, a change that adds an unknown name, the path of its
# node, the name, and the limits that become unverified
PROPERTIES = (
    ("", "&panel { acme,magic; };", "/panel", "acme,magic", ALL),
    ("", "&panel { vcc-supply = <&vled>; };", "/panel", "vcc-supply", ALL),
    ("", "&panel { reset-gpios = <&gpio 9 1>; };", "/panel", "reset-gpios", ALL),
    ("", "&panel { power-invert; };", "/panel", "power-invert", POWER),
    ("", "&in1 { swap; };", "/panel/ports/port@1/endpoint", "swap", "link"),
    ("", "&vdd { acme,boost; };", "/regulator-lcd", "acme,boost", VDD),
    (PARENT_SETS_VOLTAGE, "&up { regulator-microvolt-offset = <9>; };", "/up",
     "regulator-microvolt-offset", "VDD"),
    (PMIC_VDD, "&asleep { regulator-on-in-suspend; };", "/pmic/ldo/regulator-state-mem",
     "regulator-on-in-suspend", POWER),
    (PMIC_VDD, "&ldo { startup-delay-us = <1>; };", "/pmic/ldo", "startup-delay-us", VDD),
    ("", "&vled { acme,boost; };", "/regulator-led", "acme,boost", "T11 T8 VLED input-without-VDD"),
    (PWM_ONLY_BACKLIGHT, "&bl { turn-on-delay-ms = <9>; };", "/backlight", "turn-on-delay-ms",
     BACKLIGHT),
    ("", "&tx { rockchip,data-swap; };", "/i2c/bridge", "rockchip,data-swap", VIDEO),
    ("", "&out1 { swap; };", "/i2c/bridge/port@2/endpoint", "swap", VIDEO),
    ("", "&tx { fsl,dual-channel; };", "/i2c/bridge", "fsl,dual-channel", VIDEO),
    (CONTROLLER, "&lcdif { acme,late; };", "/lcdif", "acme,late", VIDEO),
    (PHY, "&phy { lane-swap; };", "/phy", "lane-swap", "link"),
)
COMPATIBLES = (
    ("", '&vdd { compatible = "acme,switch", "regulator-fixed"; };', "/regulator-lcd",
     "acme,switch", VDD),
    ("", '&tx { compatible = "acme,ldb", "fsl,imx8mp-ldb"; };', "/i2c/bridge", "acme,ldb", VIDEO),
    (CONTROLLER, '&lcdif { compatible = "acme,crtc"; };', "/lcdif", "acme,crtc", VIDEO),
)
CHILDREN = (
    ("", "&panel { touch { }; };", "/panel", "touch", ALL),
    # This suggests a downstream driver that never calls the panel's.
    (transmitter("ti,sn65dsi84"), "&tx { display-timings { }; };", "/i2c/bridge",
     "display-timings", VIDEO),
)


class UnknownNames(BoardCase):
    def check_rows(self, identifier, rows):
        for board, change, path, name, limits in rows:
            with self.subTest(change):
                before, after = self.check(board), self.check(board + change)
                self.assertEqual(before.limit_names("ok"), ALL)
                self.assertEqual(after.limit_names("unknown"), limits)
                self.assertEqual(after.status, before.status)
                after.find(identifier, subject=path, name=name)

    def test_unknown_property(self):
        self.check_rows("unknown-property", PROPERTIES)

    def test_unknown_compatible(self):
        self.check_rows("unknown-compatible", COMPATIBLES)

    def test_unknown_child(self):
        self.check_rows("unknown-child", CHILDREN)

    def test_properties_that_only_describe_the_old_panel_are_known(self):
        result = self.check("""&panel { width-mm = <1>; bus-format = <1>;
            data-mapping = "vesa-24"; prepare-delay-ms = <120>; display-timings { t { }; };
            touch { status = "disabled"; }; };""")
        self.assertEqual(result.limit_names("ok"), ALL)

    def test_supply_of_an_unknown_backlight_is_not_assumed_to_be_vled(self):
        result = self.check(EDP + backlight('compatible = "acme,glow"; power-supply = <&vled>;'))
        self.assertIn("VLED", result.limit_names("unknown").split())
        self.assertEqual(result.verdict, "measure-first")

    def test_unknown_property_never_improves_a_result(self):
        for name, (change, *_) in {**WIRINGS, "fed": (CONTROLLER,)}.items():
            with self.subTest(name):
                root = fdt.parse(self.compiled(BOARD + change))
                board = read_board(*panels.choose(root, None, None)[0])
                check_unknown_property(board, parts(board))
