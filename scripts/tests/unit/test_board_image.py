# SPDX-License-Identifier: GPL-2.0-only
"""What an image needs beyond the datasheet's limits, and the list of a board's outputs."""

import os
from unittest import mock

from auo_panel.board.checks import drivers

from tests.support.boards import (BOARD, COMPLETE_PATH, CONTROLLER, EDP, PWM_BACKLIGHT, SINGLE,
                                  SN65, Result, transmitter)
from tests.support.stock_boards import (CELLS, IMX8MP, OFF, PINS, RK3588, SN65DSI84, TCON,
                                        StockCase, board, end, port)

ON = 'status = "okay";'
HOGS = f"""&gpio {{ to-tv {{ gpio-hog; gpios = <12 0>; output-high; }};
    to-lvds {{ gpio-hog; gpios = <12 0>; output-low; {OFF} }}; }};"""
PHYS = """/ { one: phy@1 { reg = <1>; #phy-cells = <1>; }; two: tv-phy@1 { reg = <%d>;
    #phy-cells = <1>; }; tv { phys = <%s>; }; }; &tx { phys = <&one 0>; };"""
SHARED = """/ { tv { port { tv_in: endpoint { remote-endpoint = <&second>; }; }; }; };
&lcdif { port { second: endpoint@1 { remote-endpoint = <&tv_in>; }; }; };"""
PADS = """/ { iomuxc: pinctrl { compatible = "fsl,imx8mp-iomuxc";
    pins: pins { fsl,pins = <0 0 0 5 0 0>, <4 0 0 5 0 0>, <8 0 0 %d 0 0>; }; }; };
&gpio { gpio-ranges = <&iomuxc 0 0 8>; };
&%s { pinctrl-0 = <&pins>; pinctrl-names = "default"; };"""
CROSSED = """&out0 { remote-endpoint = <&in1>; }; &in1 { remote-endpoint = <&out0>; };
&out1 { remote-endpoint = <&in0>; }; &in0 { remote-endpoint = <&out1>; };"""
IMX6 = CONTROLLER + transmitter("fsl,imx6q-ldb", "clocks = <&ccm 40>;") + """/ { ccm: ccm {
    #clock-cells = <1>; assigned-clocks = <&ccm 33>, <&ccm 34>;
    assigned-clock-parents = <&ccm %d>, <&ccm %d>; }; };"""
VENDOR_PANEL = '&panel { compatible = "acme,glass"; };'
UNKNOWN_CONTROLLER = '&lcdif { compatible = "nvidia,tegra20-dc"; };'


def lanes(numbers):
    return SN65 + f"&tx_in {{ data-lanes = <{numbers}>; }};"


def mapping(name):
    return f'&panel {{ data-mapping = "{name}"; }};'


# Each row: the change, and what the failed finding must match
FAULTS = (
    (transmitter("ti,sn65dsi84"), {"identifier": "bridge-input-missing", "subject": "/i2c/bridge"}),
    (lanes("1 2"), {"requirement": "dsi-lanes"}),
    (SINGLE + lanes("1"), {"requirement": "dsi-lanes"}),
    (COMPLETE_PATH + "&crtc_out { remote-endpoint = <&in0>; };",
     {"identifier": "endpoint-mismatch", "subject": "/lcdif/port/endpoint"}),
    (COMPLETE_PATH + "&out1 { /delete-property/ remote-endpoint; };",
     {"identifier": "endpoint-mismatch", "subject": "/i2c/bridge/port@2/endpoint"}),
    (COMPLETE_PATH.replace("990500", "700000"), {"requirement": "pixel-clock"}),
    (SINGLE + SN65 + "&dsi { samsung,burst-clock-frequency = <600000000>; };",
     {"requirement": "pixel-clock"}),
    (SINGLE.replace("b154ew01", "b150xg02") + IMX6 % (172, 172), {"requirement": "pixel-clock"}),
    (COMPLETE_PATH + PHYS % (2, "&one 0"), {"identifier": "phy-in-use", "subject": "/tv"}),
    (COMPLETE_PATH + PHYS % (1, "&two 0"), {"identifier": "phy-in-use", "subject": "/tv"}),
    (EDP + CONTROLLER + '&lcdif { compatible = "rockchip,rk3576-vop-lit"; };',
     {"identifier": "controller-too-small"}),
    (EDP + transmitter("qcom,sc7280-edp"), {"identifier": "host-needs-aux-bus"}),
    (SINGLE + transmitter("st,stm32mp25-lvds"), {"identifier": "host-needs-data-mapping"}),
    (SINGLE + transmitter("rockchip,px30-lvds") + mapping("vesa-24"),
     {"identifier": "host-misreads-data-mapping"}),
    (COMPLETE_PATH + CROSSED, {"identifier": "lvds-channels-crossed", "subject": "/i2c/bridge"}),
)
# Each row: the change, and what the unverified finding must match
UNVERIFIED = (
    ("", {"identifier": "controller-unknown", "subject": "/i2c/bridge"}),
    (COMPLETE_PATH + UNKNOWN_CONTROLLER, {"identifier": "controller-unknown", "subject": "/lcdif"}),
    (CONTROLLER, {"requirement": "pixel-clock"}),
    (IMX6 % (172, 195), {"requirement": "pixel-clock"}),
    (COMPLETE_PATH + "&tx { assigned-clocks = <&ccm 20>, <&ccm 174>; "
     "assigned-clock-parents = <0>, <&ccm 56>; };", {"requirement": "pixel-clock"}),
    (SN65 + "&tx_in { /delete-property/ data-lanes; };", {"requirement": "dsi-lanes"}),
    (COMPLETE_PATH + HOGS, {"identifier": "gpio-hog-alternative", "subject": "/gpio/to-tv"}),
    (COMPLETE_PATH + "/ { sel-hog-grp { fsl,pins = <0 0 0 5 0 0>; }; };",
     {"identifier": "gpio-hog-missing", "subject": "/sel-hog-grp"}),
    (COMPLETE_PATH + SHARED, {"identifier": "controller-shared", "subject": "/tv"}),
    (COMPLETE_PATH + PADS % (1, "pwm"), {"identifier": "pinmux-gpio-missing", "subject": "/panel"}),
    (COMPLETE_PATH + PADS % (5, "vdd"), {"identifier": "pinmux-pwm-missing", "subject": "/pwm"}),
    (COMPLETE_PATH + PADS % (5, "panel") + "&panel { /delete-property/ pinctrl-names; };",
     {"identifier": "pinctrl-names-missing", "subject": "/panel"}),
    (COMPLETE_PATH + PADS % (5, "pwm") + '&pwm { pinctrl-names = "sleep"; };',
     {"identifier": "pinctrl-names-missing", "subject": "/pwm"}),
    (EDP, {"identifier": "host-needs-aux-bus"}),
    (EDP + "&panel { hpd-gpios = <&gpio 5 0>; };", {"identifier": "host-needs-hpd"}),
    (EDP + "&panel { no-hpd; };", {"identifier": "host-needs-hpd"}),
    (SINGLE + transmitter("rockchip,px30-lvds"), {"identifier": "transmitter-driver-broken"}),
)
VERIFIED = (COMPLETE_PATH, COMPLETE_PATH + PADS % (5, "panel"),
            COMPLETE_PATH + PHYS % (2, "&one 1"), COMPLETE_PATH + PHYS % (2, "&two 0"),
            IMX6 % (195, 195), IMX6 % (172, 172))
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
OLDI = 'dss { compatible = "ti,am625-dss"; oldi-transmitters { tx: oldi@0 { }; }; };'
# Each row: the nodes, the panel, and the id and the subject of the first finding
OUTPUTS = (
    (OLDI, "b173hw02", "output-suitable", "/dss/oldi-transmitters/oldi@0"),
    ('dss { compatible = "ti,am625-dss"; };', "b173hw02", "output-suitable", "/dss"),
    ('dss { compatible = "ti,am62a7-dss"; };', "b154ew01", "no-outputs", "/"),
    ('lvds { compatible = "renesas,r8a774c0-lvds"; };', "b173hw02", "output-violates-sequence",
     "/lvds"),
    ('lvds { compatible = "renesas,r8a7795-lvds"; };', "b173hw02", "output-unsuitable", "/lvds"),
    ('lvds { compatible = "rockchip,rk3568-lvds"; };', "b173hw02", "output-possible", "/lvds"),
    ('tx { compatible = "acme,soc-ldb"; };', "b173hw02", "output-possible", "/tx"),
    (f'edp@1 {{ compatible = "acme,x9"; reg = <1>; {port(0)} }};', "b156zan03", "output-possible",
     "/edp@1"),
    ('phy { compatible = "acme,phy-lvds"; };', "b154ew01", "no-outputs", "/"),
    (DP % "usb-c-connector", "b156zan03", "no-outputs", "/"),
    (DP % "test,socket", "b156zan03", "output-suitable", "/dp"),
)


class Image(StockCase):
    def test_a_requirement_that_is_not_met_is_a_fault(self):
        for change, filters in FAULTS:
            with self.subTest(change):
                result = self.check(change)
                result.find(status="failed", category="image", **filters)
                self.assertEqual(result.status, 1)

    def test_a_requirement_that_cannot_be_verified_gives_safe_to_try(self):
        for change, filters in UNVERIFIED:
            with self.subTest(change):
                result = self.check(change)
                result.find(status="unknown", category="image", **filters)
                self.assertEqual((result.verdict, result.status), ("safe-to-try", 0))

    def test_go_ahead_needs_every_requirement_to_be_met(self):
        for change in VERIFIED:
            with self.subTest(change):
                result = self.check(change)
                self.assertEqual(result.verdict, "go-ahead")
                self.assertEqual(result.ids(category="image"), set())

    def test_crossed_channels_are_accepted_only_if_the_transmitter_can_swap_them(self):
        self.assertEqual(self.check(SN65 + CROSSED).ids("failed"), set())
        self.check(transmitter("acme,serdes") + CROSSED).find("lvds-channels-crossed",
                                                              status="unknown")

    def test_the_path_to_a_vendors_panel_is_trusted_except_for_its_clock_and_lanes(self):
        for change, verdict in (
                (COMPLETE_PATH + UNKNOWN_CONTROLLER + HOGS + SHARED + PADS % (1, "vdd"),
                 "go-ahead"),
                (CONTROLLER, "safe-to-try"), (lanes("1 2"), "mend-this"),
                (COMPLETE_PATH.replace("990500", "506800"), "mend-this")):
            with self.subTest(change):
                result = self.check(change + VENDOR_PANEL, "--panel", "b173hw02")
                self.assertEqual(result.verdict, verdict)

    def test_an_assumed_dsi_host_is_unverified(self):
        self.place(SN65DSI84, "b154ew01")
        self.assertEqual(self.said.verdict, "safe-to-try")
        self.said.find(status="unknown", requirement="video-path")

    def test_pin_multiplexing_that_is_left_to_the_user_is_unverified(self):
        expander = IMX8MP + "/ { i2c { io: io { gpio-controller; #gpio-cells = <2>; }; }; };"
        for vdd, verdict in (("io:0", "go-ahead"), ("gpio2:5", "safe-to-try")):
            self.place(expander, "b173hw02", pins=f"VDD={vdd}@3.3V,VLED=12V,LED_EN=io:1,PWM=pwm2")
            self.assertEqual(self.said.verdict, verdict)

    def test_three_lanes_get_a_slower_timing(self):
        self.run_on(BOARD + lanes("1 2 3"), "-o", self.directory / "fix.dtbo")
        timing = self.applied(self.directory / "fix.dtbo").find("/panel/panel-timing")
        self.assertEqual(timing.number("clock-frequency"), 3 * 10**9 // 24)

    def test_on_refuses_hardware_that_another_display_uses(self):
        shared_phy = RK3588 + """&phy { reg = <7>; };
            / { tv_phy: tv-phy { reg = <7>; #phy-cells = <0>; }; };
            &hdmi { status = "okay"; phys = <&tv_phy>; };"""
        for text, obstacle in (
                (shared_phy, "hdmi"), (VOPS, "tv"),
                (VOPS + f"&tv {{ {OFF} }}; &small {{ {ON} }}; &f {{ {ON} }};", "f")):
            with self.subTest(obstacle):
                result = self.run_on(text, "--panel", "b156zan03", "--on", "tx", "--pins", PINS)
                self.assertEqual(result.status, 2)
                self.assertIn(f"--disable {obstacle}", result.err)

                root = self.place(text, "b156zan03", "--disable", obstacle)
                self.assertTrue(root.find("/vop").enabled)
                self.assertEqual(self.said.ids("failed", category="image"), set())

    def test_descending_brightness_levels_are_reversed(self):
        self.run_on(BOARD + PWM_BACKLIGHT + """&bl { pwms = <&pwm 0 1000000 1>;
            brightness-levels = <100 50 0>; };""" + SINGLE, "-o", self.directory / "fix.dtbo")
        backlight = self.applied(self.directory / "fix.dtbo").find("/backlight")
        self.assertEqual(backlight.cells("brightness-levels"), [0, 50, 100])
        self.assertEqual(backlight.cells("pwms")[3], 0)


class OutputList(StockCase):
    def test_an_output_is_ruled_out_only_if_it_is_known_to_be_unsuitable(self):
        for nodes, panel, identifier, subject in OUTPUTS:
            with self.subTest(nodes):
                result = self.run_on(board(nodes), "--panel", panel)
                first = result.select(category="board-output")[0]
                self.assertEqual((result.error, first.id, first.subject),
                                 ("no-panel", identifier, subject))

    def test_an_output_that_on_cannot_link_needs_the_vendors_overlay(self):
        self.run_on(board(OLDI), "--panel", "b173hw02").find("output-needs-vendor-overlay")
        result = self.run_on(board(OLDI), "--panel", "b154ew01", "--on", "tx")
        self.assertEqual(result.status, 2)
        self.assertIn("--overlay", result.err)

    def test_the_first_run_reports_a_transmitter_that_can_never_meet_the_limits(self):
        result = self.run_on(TCON, "--panel", "b154ew01")
        finding = result.find("output-violates-sequence", subject="/tcon")
        self.assertIn(finding.message, " ".join(result.err.split()))


class Drivers(StockCase):
    def check_on_board(self, compatible, **files):
        """Run as if on a board with this compatible and these files in /lib/modules."""
        directory = self.directory / os.uname().release
        directory.mkdir(exist_ok=True)
        for suffix, text in files.items():
            (directory / f"modules.{suffix}").write_text(text)
        running = self.save(f"{compatible}\0", "compatible")
        with mock.patch.object(drivers, "RUNNING_BOARD", running), \
                mock.patch.dict(os.environ, MODULE_DIR=str(self.directory)):
            return Result(self.save(BOARD + COMPLETE_PATH))

    def test_drivers_are_looked_up_only_on_the_board_that_the_tree_describes(self):
        lcdif = "alias of:N*T*Cfsl,imx8mp-lcdif imx_lcdif\n"
        # The files of each row stay in place for the rows after it.
        for compatible, files, verdict, expected in (
                ("test,board", {}, "safe-to-try",
                 {("driver-unknown", "/i2c/bridge"), ("driver-unknown", "/lcdif")}),
                ("test,board", {"alias": lcdif}, "safe-to-try",
                 {("driver-unknown", "/i2c/bridge")}),
                ("test,board", {"builtin": ""}, "mend-this", {("driver-missing", "/i2c/bridge")}),
                ("test,other", {}, "go-ahead", set()),
                ("test,board", {"builtin": "kernel/fsl-ldb.ko\n"}, "go-ahead", set())):
            with self.subTest(compatible=compatible, files=files):
                result = self.check_on_board(compatible, **files)
                found = result.select(requirement="drivers")
                self.assertEqual({(finding.id, finding.subject) for finding in found}, expected)
                self.assertEqual(result.verdict, verdict)
                self.assertIn("CONFIG_DRM_FSL_LDB", result.out)
