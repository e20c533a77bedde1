# SPDX-License-Identifier: GPL-2.0-only
"""What check-board does not understand is named, and takes "kept" away."""

from auo_panel.board.tree import fdt
from auo_panel.board.wiring import panels
from auo_panel.board.wiring.board import read_board

from tests.surveys.board_evidence import check_strangers, parts
from tests.support.boards import BOARD, EDP, FED, PWM_BACKLIGHT, BoardCase, light, transmitter
from tests.unit.test_board_verdicts import WIRINGS

ALL = "PWM PWM T10 T11 T2 T3 T4 T5 T7 T8 T9 VDD VLED dual no"
VDD = "T2 T5 T7 VDD no"
LIGHT = "PWM PWM T10 T11 T3 T4 T8 T9 VLED no"
VIDEO = "T2 T3 T4 T5 dual no"
DIMMER = PWM_BACKLIGHT + """
&bl { /delete-property/ power-supply; /delete-property/ enable-gpios; };
&panel { backlight-supply = <&vled>; backlight-enable-gpios = <&gpio 2 0>; };"""
FROM_ABOVE = """/ { up: up { compatible = "regulator-fixed"; regulator-max-microvolt = <3300000>;
    regulator-min-microvolt = <3300000>; }; };
&vdd { vin-supply = <&up>; /delete-property/ regulator-max-microvolt; };"""
LDO = """/ { pmic { ldo: ldo { regulator-min-microvolt = <3300000>;
    regulator-max-microvolt = <3300000>; asleep: regulator-state-mem { }; }; }; };
&panel { power-supply = <&ldo>; };"""

# A board that keeps every limit; the stranger; its name; the limits that are then not known
STRANGERS = (
    ("", "&panel { acme,magic; };", "/panel: the property acme,magic", ALL),
    ("", "&panel { touch { }; };", "/panel: the child touch", ALL),
    ("", "&panel { vcc-supply = <&vled>; };", "vcc-supply, which may be a rail", ALL),
    ("", "&panel { reset-gpios = <&gpio 9 1>; };", "reset-gpios, which may move a pin", ALL),
    ("", "&panel { power-invert; };", "power-invert, which makes Rockchip's", "T2 T5 T7 no"),
    ("", "&in1 { swap; };", "port@1/endpoint: the property swap", "dual"),
    ("", "&vdd { acme,boost; };", "/regulator-lcd: the property acme,boost", VDD),
    ("", '&vdd { compatible = "acme,switch", "regulator-fixed"; };', "compatible acme,switch", VDD),
    (FROM_ABOVE, "&up { regulator-microvolt-offset = <9>; };", "/up: the property", "VDD"),
    (LDO, "&asleep { regulator-on-in-suspend; };", "during sleep", "T2 T5 T7 no"),
    (LDO, "&ldo { startup-delay-us = <1>; };", "the property startup-delay-us", VDD),
    ("", "&vled { acme,boost; };", "which may change VLED", "T11 T8 VLED no"),
    (DIMMER, "&bl { turn-on-delay-ms = <9>; };", "/backlight: the property turn-on", LIGHT),
    ("", "&tx { rockchip,data-swap; };", "/i2c/bridge: the property rockchip,data-swap", VIDEO),
    ("", "&out1 { swap; };", "port@2/endpoint: the property swap", VIDEO),
    ("", "&tx { fsl,dual-channel; };", "the property fsl,dual-channel", VIDEO),
    ("", '&tx { compatible = "acme,ldb", "fsl,imx8mp-ldb"; };', "compatible acme,ldb", VIDEO),
    (FED, "&lcdif { acme,late; };", "/lcdif: the property acme,late", VIDEO),
    (FED, '&lcdif { compatible = "acme,crtc"; };', "/lcdif: the compatible acme,crtc", VIDEO),
    ("/ { phy: phy { #phy-cells = <0>; }; }; &tx { phys = <&phy>; };", "&phy { lane-swap; };",
     "/phy: the property lane-swap", "dual"),
)


class Evidence(BoardCase):
    def test_a_stranger_is_named_and_its_limits_are_not_known(self):
        for board, stranger, words, limits in STRANGERS:
            with self.subTest(stranger):
                self.assertIn("15 kept", self.check(board).out)
                result = self.check(board + stranger)
                self.assertEqual((result.status, result.limits("not known")), (0, limits))
                self.assertIn(words, result.section("\nWhat is not understood"))

    def test_what_the_compatible_implies_is_understood(self):
        self.assertIn("15 kept", self.check("""&panel { width-mm = <1>; bus-format = <1>;
            data-mapping = "vesa-24"; prepare-delay-ms = <120>; display-timings { t { }; };
            touch { status = "disabled"; }; };""").out)

    def test_an_unknown_backlight_does_not_pass_its_supply_off_as_vled(self):
        result = self.check(EDP + light('compatible = "acme,glow"; power-supply = <&vled>;'))
        self.assertIn("VLED", result.limits("not known"))
        self.assertIn("Measure first: the tree does not settle VLED", result.out)

    def test_a_vendors_properties_do_not_pass_for_mainlines_driver(self):
        result = self.check(transmitter("ti,sn65dsi84",
                                        "ti,lvds-format = <2>; display-timings { };"))
        self.assertIn("display-timings, which suggests a driver", result.text)
        self.assertEqual(result.limits("not known"), VIDEO)

    def test_no_unknown_property_makes_a_limit_kept(self):
        for name, (change, *_) in {**WIRINGS, "fed": (FED,)}.items():
            with self.subTest(name):
                root = fdt.parse(self.compiled(BOARD + change))
                board = read_board(*panels.choose(root, None, None)[0])
                check_strangers(board, parts(board))
