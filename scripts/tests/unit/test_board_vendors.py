# SPDX-License-Identifier: GPL-2.0-only
"""Trees in the shapes of vendors' bindings."""

from auo_panel.board.checks.hazards import stray_rails
from auo_panel.board.tree import fdt

from tests.support.boards import BOARD, EDP, FED, ONE_PORT, BoardCase, Result, transmitter, volts

SIMPLE = '&panel { compatible = "simple-panel"; };'
NXP = ONE_PORT + """/delete-node/ &out0; &tx { channel: lvds-channel@0 {
    port@1 { reg = <1>; out0: endpoint { remote-endpoint = <&in0>; }; }; }; };"""
SPLITTERS = (
    (NXP + "&tx { fsl,dual-channel; };", "fsl,dual-channel"),
    (NXP + transmitter("fsl,imx8qxp-ldb", "fsl,dual-channel;"), "fsl,dual-channel"),
    (ONE_PORT + transmitter("rockchip,rk3288-lvds", "dual-channel;"), "dual-channel"),
    (ONE_PORT + transmitter("rockchip,rk3288-lvds", 'rockchip,output = "duallvds";'),
     "rockchip,output"),
)
ROCKCHIP = ONE_PORT + FED + transmitter("rockchip,rk3568-lvds") + """
&lcdif { compatible = "rockchip,rk3568-vop"; port { to_hdmi: endpoint@1 { }; }; };
/ { display-subsystem { route { logo: route-lvds { connect = <&crtc_out>; };
                                route-hdmi { connect = <&to_hdmi>; }; }; }; };"""
NO_LOGO = ROCKCHIP + '&logo { status = "disabled"; };'
NO_PANEL = "/delete-node/ &panel; /delete-node/ &tx;"
CAMERA = NO_PANEL + """/ {
    csi { compatible = "rockchip,rk3588-mipi-csi2";
          port { a: endpoint { remote-endpoint = <&b>; }; }; };
    rkcif-mipi-lvds { compatible = "rockchip,rkcif-mipi-lvds";
                      port { b: endpoint { remote-endpoint = <&a>; }; }; }; };"""
TREES = (
    ('/ { compatible = "brcm,bcm2711"; __overrides__ { }; };', "Raspberry Pi"),
    ("/ { display-subsystem { route { }; }; };", "Rockchip"),
    ('/ { compatible = "fsl,imx8mm"; sub { compatible = "fsl,imx-display-subsystem"; }; };', "NXP"),
)


class Vendors(BoardCase):
    def trial(self, change, panel, *argv):
        return self.check(change + SIMPLE, "--panel", panel, *argv)

    def test_two_channels_behind_one_link(self):
        for change, name in SPLITTERS:
            with self.subTest(change):
                single, dual = self.trial(change, "b154ew01"), self.trial(change, "b173hw02", "-v")
                self.assertEqual(single.limits("NOT KEPT"), "single")
                self.assertIn(f"delete {name} from /i2c/bridge", single.text)
                self.assertEqual(dual.status, 0)
                self.assertIn("dual", dual.limits("kept"))
                self.assertIn("channels=2", self.trial(change, "b173hw02", "--wiring").out)

    def test_a_transmitter_with_one_channel_cannot_make_two(self):
        self.assertIn("the SN65DSI83 has one channel", self.check(transmitter("ti,sn65dsi83")).text)

    def test_nxps_driver_forces_its_clock(self):
        for change in (NXP, NXP + transmitter("fsl,imx8mp-ldb-nxp")):
            result = self.trial(change, "b150xg02")
            self.assertEqual(result.limits("NOT KEPT"), "clock")
            self.assertRegex(result.text, r"50 to 68 MHz.* NXP's own driver forces 74.25 MHz")
            self.assertNotIn("run on the simulated board", result.text)
        self.assertEqual(self.trial(NXP, "b154ew01").status, 0)
        self.assertIn("no model", self.trial(NXP, "b154ew01", "--wiring").err)

    def test_under_a_vendors_kernel_no_driver_was_run(self):
        self.assertIn("run on the simulated board", self.check(transmitter("ti,sn65dsi84")).text)
        for change, vendor in TREES:
            with self.subTest(vendor):
                result = self.check(change + transmitter("ti,sn65dsi84"))
                self.assertIn(f"SN65DSI84 ({vendor}'s own driver, which was not run)", result.text)
                self.assertEqual(result.limits("not known"), "T2 T3 T4 T5 no")
                bare = self.check(change + transmitter("lvds-encoder"))
                self.assertEqual(bare.limits("NOT KEPT"), "T2 T5 no")

    def test_the_logo_route_of_this_panel_is_a_danger(self):
        for change in (ROCKCHIP, ROCKCHIP + "&logo { /delete-property/ connect; };"):
            result = self.trial(change, "b154ew01")
            self.assertRegex(result.text, "^Do not plug it in.*route-lvds status")
            self.assertNotIn("route-hdmi", result.out)
        self.assertEqual(self.trial(NO_LOGO, "b154ew01").status, 0)

    def test_an_endpoint_has_a_status_of_its_own(self):
        for label, path in (("tx_in", "/i2c/bridge/port@0/endpoint"),
                            ("in0", "/panel/ports/port@0/endpoint")):
            result = self.trial(NO_LOGO + f'&{label} {{ status = "disabled"; }};', "b154ew01")
            self.assertIn(f"{path} is disabled", result.section("would refuse"))

    def test_an_rk3568_is_too_slow_and_an_rk3588_may_do(self):
        edp = EDP + "&tx { /delete-property/ max-linkrate-mhz; };"
        self.assertIn("stops at 2.7 Gb/s",
                      self.check(edp + transmitter("rockchip,rk3568-edp")).text)
        self.assertEqual(self.check(edp + transmitter("rockchip,rk3588-edp")).status, 0)

    def test_an_endpoint_straight_under_ports(self):
        result = self.trial(ONE_PORT + transmitter("rockchip,rk3399-edp") + """/delete-node/ &odd;
            &panel { ports { in0: endpoint { remote-endpoint = <&out0>; }; }; };""", "b156zan03")
        self.assertEqual(result.limits("NOT KEPT"), "eDP")

    def test_ports_without_reg_are_two_channels(self):
        change = transmitter("ti,am625-dss") + """
            &odd { /delete-property/ reg; }; &even { /delete-property/ reg; };"""
        self.assertEqual(self.trial(change, "b154ew01").limits("NOT KEPT"), "single")
        self.assertIn("port@1 needs reg = <1>", self.trial(change, "b173hw02").text)

    def test_a_tcon_asks_for_panel_lvds(self):
        tcon = ONE_PORT + transmitter("allwinner,sun8i-a83t-tcon-lcd")
        ours = tcon + '&panel { compatible = "auo,b154ew01"%s; };'
        self.assertIn("sends parallel RGB unless", self.check(ours % "").text)
        self.assertNotRegex(self.check(ours % ', "panel-lvds"').text, "RGB|also names")
        self.assertIn("also names", self.check(ours % ', "panel-lvds"; data-mapping = "x"').text)

    def test_what_is_no_panel_is_not_taken_for_one(self):
        for change, node in ((CAMERA, "/rkcif-mipi-lvds"), (NO_PANEL, "/regulator-lcd"),
                             (NO_PANEL + """/ { ldb { compatible = "fsl,imx6q-ldb";
                              lvds-channel@0 { display-timings { }; }; }; };""",
                              "/ldb/lvds-channel@0")):
            with self.subTest(node):
                found = self.check(change, "--panel", "b154ew01")
                named = self.check(change, "--panel", "b154ew01", "--node", node)
                self.assertEqual((found.status, named.status), (2, 2))
                self.assertIn("no enabled LVDS or eDP panel", found.err)
                self.assertIn("which is no panel", named.err)

    def test_a_pi_needs_its_drm_overlay(self):
        pi = FED + TREES[0][0] + """&lcdif { compatible = "brcm,bcm2711-dsi1"; };
            / { gpu { compatible = "brcm,bcm2711-vc5"; status = "%s"; }; };"""
        self.assertEqual(self.check(pi % "okay").status, 0)
        self.assertIn("vc4-kms-v3d", self.check(pi % "disabled").section("would refuse"))

    def test_a_parallel_panel_is_offered(self):
        dpi = '&panel { compatible = "panel-dpi"; };'
        self.assertIn("a parallel one", self.check(dpi, "--panel", "b173hw02").err)
        self.assertEqual(self.check(dpi, "--panel", "b173hw02", "--node", "/panel").status, 0)

    def test_without_a_panel_a_5_v_rail_is_named(self):
        def rails(change):
            return " ".join(stray_rails(fdt.parse(self.compiled(BOARD + NO_PANEL + change))))

        self.assertEqual(rails('&vled { regulator-name = "lvds_bl"; };'), "")
        self.assertIn("/regulator-lcd is 5 V", rails(volts("vdd", 5000)))

    def test_a_kernel_without_drm_panels_is_said_to_be(self):
        for compatible, words in (("allwinner,sunxi-lcd0", "Allwinner's own display driver"),
                                  ("raspberrypi,rpi-firmware-kms-2711", "vc4-kms-v3d")):
            node = f'/ {{ lcd0: lcd0 {{ compatible = "{compatible}"; }}; }};'
            result = self.check(node)
            self.assertEqual(result.status, 2)
            self.assertRegex(result.err, f"a kernel without DRM panels.*{words}")
            self.assertEqual(self.check(node + '&lcd0 { status = "disabled"; };').status, 0)
        frame_buffer = '/ { fb { compatible = "fsl,mxc_sdc_fb"; }; };'
        self.assertIn("no DRM panels", Result(self.save(BOARD + NO_PANEL + frame_buffer)).err)
