# SPDX-License-Identifier: GPL-2.0-only
"""What a picture needs beyond the limits, and what the list of outputs may deny."""

import os
from unittest import mock

from auo_panel.board.checks import drivers

from tests.support.stock_boards import (CELLS, IMX8MP, OFF, PINS, RK3588, SN65DSI84, StockCase,
                                        board, end, port)
from tests.support.boards import (BOARD, EDP, FED, ONE_PORT, PWM_BACKLIGHT, SHOWN, SN65, Result,
                                  transmitter)

ON = 'status = "okay";'
NEEDS = "What a picture needs"
SINGLE = ONE_PORT + """&panel { compatible = "auo,b154ew01"; };
&odd { /delete-property/ dual-lvds-odd-pixels; };"""
HOGS = f"""&gpio {{ to-tv {{ gpio-hog; gpios = <12 0>; output-high; }};
    to-lvds {{ gpio-hog; gpios = <12 0>; output-low; {OFF} }}; }};"""
PHYS = """/ { one: phy@1 { reg = <1>; #phy-cells = <1>; }; two: tv-phy@1 { reg = <%d>;
    #phy-cells = <1>; }; tv { phys = <%s>; }; }; &tx { phys = <&one 0>; };"""
SHARED = """/ { tv { port { tv_in: endpoint { remote-endpoint = <&second>; }; }; }; };
&lcdif { port { second: endpoint@1 { remote-endpoint = <&tv_in>; }; }; };"""
PADS = """/ { iomuxc: pinctrl { compatible = "fsl,imx8mp-iomuxc";
    pins: pins { fsl,pins = <0 0 0 5 0 0>, <4 0 0 5 0 0>, <8 0 0 %d 0 0>; }; }; };
&gpio { gpio-ranges = <&iomuxc 0 0 8>; }; &%s { pinctrl-0 = <&pins>; };"""
IMX6 = FED + transmitter("fsl,imx6q-ldb", "clocks = <&ccm 40>;") + """/ { ccm: ccm {
    #clock-cells = <1>; assigned-clocks = <&ccm 33>, <&ccm 34>;
    assigned-clock-parents = <&ccm %d>, <&ccm %d>; }; };"""
THEIRS = '&panel { compatible = "acme,glass"; };'
ACME = '&lcdif { compatible = "nvidia,tegra20-dc"; };'


def lanes(numbers):
    return SN65 + f"&tx_in {{ data-lanes = <{numbers}>; }};"


def mapping(name):
    return f'&panel {{ data-mapping = "{name}"; }};'


# The change; words of what is surely lacking
FAULTS = (
    (transmitter("ti,sn65dsi84"), "the bridge /i2c/bridge has no input"),
    (lanes("1 2"), "needs four lanes of DSI, and it has 2, for 83.333 MHz at most"),
    (SINGLE + lanes("1"), "needs two lanes"),
    (SHOWN + "&crtc_out { remote-endpoint = <&in0>; };", "does not lead back to /i2c/bridge"),
    (SHOWN + "&out1 { /delete-property/ remote-endpoint; };", "does not lead back to /panel"),
    (SHOWN.replace("990500", "1039500"), "runs at 1039.5 MHz, which cannot make 141.5 MHz"),
    (SINGLE + SN65 + "&dsi { samsung,burst-clock-frequency = <600000000>; };", "gives 100 MHz"),
    (SINGLE.replace("b154ew01", "b150xg02") + IMX6 % (172, 172), "make PLL5 the LDB's parent"),
    (SHOWN + PHYS % (2, "&one 0"), "the PHY of /i2c/bridge is in use by /tv"),
    (SHOWN + PHYS % (1, "&two 0"), "the PHY of /i2c/bridge is in use by /tv"),
    (EDP + FED + '&lcdif { compatible = "rockchip,rk3576-vop-lit"; };', "1920 pixels at most"),
    (EDP + transmitter("qcom,sc7280-edp"), "unless the panel is under aux-bus"),
    (SINGLE + transmitter("st,stm32mp25-lvds"), 'needs data-mapping = "jeida-24"'),
    (SINGLE + transmitter("rockchip,px30-lvds") + mapping("vesa-24"), "vesa-24 gives false"),
)
# The change; words of the doubt
DOUBTS = (
    ("", "begins at /i2c/bridge"),
    (SHOWN + ACME, "begins at /lcdif"),
    (FED, "does not show that the board can make 141.5 MHz"),
    (IMX6 % (172, 195), "does not show that the board can make"),
    (SHOWN + "&tx { assigned-clocks = <&ccm 20>, <&ccm 174>; "
     "assigned-clock-parents = <0>, <&ccm 56>; };", "does not show that the board can make"),
    (SN65 + "&tx_in { /delete-property/ data-lanes; };", "does not give the DSI lanes"),
    (SHOWN + HOGS, "/gpio/to-tv has a disabled twin, /gpio/to-lvds"),
    (SHOWN + "/ { sel-hog-grp { fsl,pins = <0 0 0 5 0 0>; }; };", "uses the pin group sel-hog-grp"),
    (SHOWN + SHARED, "shares its only controller with /tv"),
    (SHOWN + PADS % (1, "pwm"), "no pin group makes GPIO 2 of /gpio a GPIO"),
    (SHOWN + PADS % (5, "panel"), None),
    (SHOWN + PADS % (5, "vdd"), "/pwm has no pin group"),
    (EDP, "only a panel under aux-bus"),
    (EDP + "&panel { hpd-gpios = <&gpio 5 0>; };", "does not show HPD on its pin"),
    (EDP + "&panel { no-hpd; };", "does not show HPD on its pin"),
    (SINGLE + transmitter("rockchip,px30-lvds"), "lights no panel in Linux 7.3"),
    (SHOWN, None), (SHOWN + PHYS % (2, "&one 1"), None), (SHOWN + PHYS % (2, "&two 0"), None),
    (IMX6 % (195, 195), None), (IMX6 % (172, 172), None),
)
VOPS = board(f"""
    tv: tv {{ compatible = "test,hdmi"; port {{ {end("a", "b")} }}; }};
    vop {{ compatible = "rockchip,rk3576-vop";
           port {{ {end("b", "a", name="endpoint@0")} {end("c", "d", name="endpoint@1")} }}; }};
    small: small {{ compatible = "rockchip,rk3576-vop-lit"; {OFF} port {{ {end("e", "f")} }}; }};
    tx: edp {{ compatible = "rockchip,rk3576-edp"; {OFF} ports {{ {CELLS} {port(
        0, end("d", "c", OFF, "endpoint@0") + end("f", "e", OFF, "endpoint@1"))} }}; }};""")
DP = f"""dp: dp {{ compatible = "qcom,sc7280-dp"; {port(1, end("a", "b"))} }};
    phy {{ {port(0, end("b", "a"))} {port(1, end("c", "d"))} }};
    plug {{ compatible = "%s"; port {{ {end("d", "c")} }}; }};"""
# The nodes and the panel; words of the list
OUTPUTS = (
    ('dss { compatible = "ti,am625-dss"; oldi-transmitters { tx: oldi@0 { }; }; };', "b173hw02",
     "tx (LVDS: TI OLDI, two channels with its companion) can carry B173HW02. - --on cannot link "
     "tx. Give the maker's overlay"),
    ('dss { compatible = "ti,am625-dss"; };', "b173hw02", "/dss (LVDS: TI OLDI"),
    ('dss { compatible = "ti,am62a7-dss"; };', "b154ew01", "no LVDS or eDP output"),
    ('lvds { compatible = "renesas,r8a774c0-lvds"; };', "b173hw02", "companion) can carry"),
    ('lvds { compatible = "renesas,r8a7795-lvds"; };', "b173hw02", "as it has one channel"),
    ('lvds { compatible = "rockchip,rk3568-lvds"; };', "b173hw02", "may carry B173HW02"),
    ('tx { compatible = "acme,soc-ldb"; };', "b173hw02", "that we do not know) may carry"),
    (f'edp@1 {{ compatible = "acme,x9"; reg = <1>; {port(0)} }};', "b156zan03", "/edp@1 (eDP"),
    ('phy { compatible = "acme,phy-lvds"; };', "b154ew01", "no LVDS or eDP output"),
    (DP % "usb-c-connector", "b156zan03", "no LVDS or eDP output"),
    (DP % "test,socket", "b156zan03", "dp (eDP: Qualcomm eDP) can carry"),
)


class Picture(StockCase):
    def test_what_surely_fails_is_a_fault(self):
        for change, words in FAULTS:
            with self.subTest(words):
                result = self.check(change)
                self.assertIn(words, result.text.partition("LACKING")[2].partition("not shown")[0] +
                              result.section("Next:"))
                self.assertEqual(result.status, 1)

    def test_what_the_tree_does_not_settle_is_a_doubt(self):
        for change, words in DOUBTS:
            with self.subTest(words or change):
                result = self.check(change)
                self.assertTrue(result.out.startswith("Safe to try" if words else "Go ahead"),
                                result.out)
                self.assertIn(words or "", result.section(NEEDS))
                self.assertEqual(result.status, 0)

    def test_the_vendors_path_is_shown_but_for_its_clock_and_lanes(self):
        for change, start in ((SHOWN + ACME + HOGS + SHARED + PADS % (1, "vdd"), "Go ahead"),
                              (FED, "Safe to try"), (lanes("1 2"), "Mend this: no picture"),
                              (SHOWN.replace("990500", "506800"), "Mend this: no picture")):
            with self.subTest(change):
                result = self.check(change + THEIRS, "--panel", "b173hw02")
                self.assertEqual(result.out[:len(start)], start)

    def test_what_a_result_guesses_or_leaves_is_a_doubt(self):
        self.place(SN65DSI84, "b154ew01")
        self.assertRegex(self.words, "^Safe to try.*taken to be four lanes of /dsi")
        on_a_bus = IMX8MP + "/ { i2c { io: io { gpio-controller; #gpio-cells = <2>; }; }; };"
        for vdd, start in (("io:0", "Go ahead"), ("gpio2:5", "Safe to try")):
            self.place(on_a_bus, "b173hw02", pins=f"VDD={vdd}@3.3V,VLED=12V,LED_EN=io:1,PWM=pwm2")
            self.assertEqual(self.words[:len(start)], start)

    def test_three_lanes_get_a_slower_timing(self):
        self.run_on(BOARD + lanes("1 2 3"), "-o", self.directory / "fix.dtbo")
        timing = self.applied(self.directory / "fix.dtbo").find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 3 * 10**9 // 24)

    def test_on_refuses_what_another_display_holds(self):
        twin = RK3588 + """&phy { reg = <7>; }; / { its: tv-phy { reg = <7>; #phy-cells = <0>; }; };
            &hdmi { status = "okay"; phys = <&its>; };"""
        for text, words in (
                (twin, "is in use by /hdmi; add --disable hdmi"),
                (VOPS, "/vop/port is large enough, but is in use by /tv; add --disable tv"),
                (VOPS + f"&tv {{ {OFF} }}; &small {{ {ON} }}; &f {{ {ON} }};",
                 "is large enough; add --disable f")):
            with self.subTest(words):
                self.assert_refused(self.run_on(text, "--panel", "b156zan03", "--on", "tx",
                                                "--pins", PINS), words)
                root = self.place(text, "b156zan03", *words.split()[-2:])
                self.assertTrue(root.find("/vop").enabled)
                self.assertNotIn("LACKING", self.words)

    def test_falling_levels_are_mirrored(self):
        self.run_on(BOARD + PWM_BACKLIGHT + """&bl { pwms = <&pwm 0 1000000 1>;
            brightness-levels = <100 50 0>; };""" + SINGLE, "-o", self.directory / "fix.dtbo")
        light = self.applied(self.directory / "fix.dtbo").find("/backlight")
        self.assertEqual((light.cells("brightness-levels"), light.cells("pwms")[3]),
                         ([0, 50, 100], 0))

    def test_the_list_denies_nothing_that_a_board_can_do(self):
        for nodes, panel, words in OUTPUTS:
            with self.subTest(nodes):
                self.assert_refused(self.run_on(board(nodes), "--panel", panel), words)
        self.assert_refused(self.run_on(board(OUTPUTS[0][0]), "--panel", "b154ew01", "--on", "tx"),
                            "--on cannot link tx. Give the maker's overlay")


class Drivers(StockCase):
    def on_board(self, name, **files):
        directory = self.directory / os.uname().release
        directory.mkdir(exist_ok=True)
        for file, text in files.items():
            (directory / f"modules.{file}").write_text(text)
        with mock.patch.object(drivers, "RUNNING_BOARD", self.save(f"{name}\0", "compatible")), \
                mock.patch.dict(os.environ, MODULE_DIR=str(self.directory)):
            return Result(self.save(BOARD + SHOWN))

    def test_they_are_looked_up_on_that_board_alone(self):
        lcdif = "alias of:N*T*Cfsl,imx8mp-lcdif imx_lcdif\n"
        for name, files, start, words, status in (
                ("test,board", {}, "Safe to try", "has no modules.alias", 0),
                ("test,board", {"alias": lcdif}, "Safe to try", "no module for /i2c/bridge", 0),
                ("test,board", {"builtin": ""}, "Mend this", "build a kernel that has fsl-ldb "
                 "(CONFIG_DRM_FSL_LDB)", 1),
                ("test,other", {}, "Go ahead", "imx-lcdif (CONFIG_DRM_IMX_LCDIF) for lcdif. No "
                 "kernel was searched", 0),
                ("test,board", {"builtin": "kernel/fsl-ldb.ko\n"}, "Go ahead", "has them all", 0)):
            with self.subTest(words):
                result = self.on_board(name, **files)
                self.assertEqual((result.out[:len(start)], result.status), (start, status))
                self.assertIn(words, result.text)
