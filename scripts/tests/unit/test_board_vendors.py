# SPDX-License-Identifier: GPL-2.0-only
"""Vendor-specific bindings and downstream kernels."""

from dataclasses import replace
from unittest import mock

from auo_panel.board import vendors

from tests.support.boards import (CONTROLLER, EDP, ONE_PORT, SINGLE, SN65, BoardCase, transmitter,
                                  volts)

SIMPLE = '&panel { compatible = "simple-panel"; };'
NXP = ONE_PORT + """/delete-node/ &out0; &tx { channel: lvds-channel@0 {
    port@1 { reg = <1>; out0: endpoint { remote-endpoint = <&in0>; }; }; }; };"""
DUAL_CHANNEL = (
    (NXP + "&tx { fsl,dual-channel; };", "fsl,dual-channel"),
    (NXP + transmitter("fsl,imx8qxp-ldb", "fsl,dual-channel;"), "fsl,dual-channel"),
    (ONE_PORT + transmitter("rockchip,rk3288-lvds", "dual-channel;"), "dual-channel"),
    (ONE_PORT + transmitter("rockchip,rk3288-lvds", 'rockchip,output = "duallvds";'),
     "rockchip,output"),
)
ROCKCHIP = ONE_PORT + CONTROLLER + transmitter("rockchip,rk3568-lvds") + """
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
DOWNSTREAM_TREES = (
    ('/ { compatible = "brcm,bcm2711"; __overrides__ { }; };', "Raspberry Pi"),
    ("/ { display-subsystem { route { }; }; };", "Rockchip"),
    ('/ { compatible = "fsl,imx8mm"; sub { compatible = "fsl,imx-display-subsystem"; }; };', "NXP"),
)
PI_WITHOUT_VC4 = """/ { compatible = "brcm,bcm2712";
    gpu: gpu { compatible = "brcm,bcm2712-vc6"; status = "disabled"; }; };"""
PI5_DSI = PI_WITHOUT_VC4 + """/ { pcie { compatible = "brcm,bcm2712-pcie";
    rp1_dsi: dsi { compatible = "raspberrypi,rp1dsi"; }; }; };"""
INPUTS = "input-without-VDD"


class VendorCase(BoardCase):
    def trial(self, change, panel, *argv):
        """Check a panel in place of another vendor's."""
        return self.check(change + SIMPLE, "--panel", panel, *argv)


class Bindings(VendorCase):
    def test_two_channels_behind_one_link(self):
        for change, name in DUAL_CHANNEL:
            with self.subTest(change):
                single, dual = self.trial(change, "b154ew01"), self.trial(change, "b173hw02")
                self.assertEqual(single.limit_names("failed"), "link")
                self.assertIn(name, single.find("lvds-extra-channel").fix)
                self.assertEqual(dual.status, 0)
                self.assertIn("link", dual.limit_names("ok"))
                self.assertIn("channels=2", self.trial(change, "b173hw02", "--wiring").out)

    def test_single_channel_transmitter_cannot_send_two(self):
        self.check(transmitter("ti,sn65dsi83")).find("lvds-channel-missing", status="failed")

    def test_disabled_endpoint_is_reported(self):
        for label, path in (("tx_in", "/i2c/bridge/port@0/endpoint"),
                            ("in0", "/panel/ports/port@0/endpoint")):
            result = self.trial(NO_LOGO + f'&{label} {{ status = "disabled"; }};', "b154ew01")
            result.find("node-disabled", subject=path)

    def test_rk3568_edp_is_too_slow_but_rk3588_is_not(self):
        edp = EDP + "&tx { /delete-property/ max-linkrate-mhz; };"
        self.check(edp + transmitter("rockchip,rk3568-edp")).find("transmitter-too-slow")
        self.assertEqual(self.check(edp + transmitter("rockchip,rk3588-edp")).status, 0)

    def test_endpoint_directly_under_ports(self):
        result = self.trial(ONE_PORT + transmitter("rockchip,rk3399-edp") + """/delete-node/ &odd;
            &panel { ports { in0: endpoint { remote-endpoint = <&out0>; }; }; };""", "b156zan03")
        result.find("transmitter-too-slow")

    def test_ports_without_reg_are_two_channels(self):
        change = transmitter("ti,am625-dss") + """
            &odd { /delete-property/ reg; }; &even { /delete-property/ reg; };"""
        self.trial(change, "b154ew01").find("lvds-extra-channel")
        self.trial(change, "b173hw02").find("port-reg-missing", port=1)

    def test_tcon_needs_panel_lvds_without_data_mapping(self):
        tcon = ONE_PORT + transmitter("allwinner,sun8i-a83t-tcon-lcd")
        board = tcon + '&panel { compatible = "auo,b154ew01"%s; };'
        relevant = {"link-type-unknown", "fallback-compatible"}
        for more, expected in (("", {"link-type-unknown"}), (', "panel-lvds"', set()),
                               (', "panel-lvds"; data-mapping = "x"', {"fallback-compatible"})):
            self.assertEqual(self.check(board % more).ids() & relevant, expected)

    def test_both_compatibles_of_the_a20s_tcon_are_known(self):
        result = self.check(SINGLE + """&tx {
            compatible = "allwinner,sun7i-a20-tcon0", "allwinner,sun7i-a20-tcon"; };""")
        self.assertNotIn("unknown-compatible", result.ids())
        result.find("transmitter-unsuitable")

    def test_other_devices_are_not_mistaken_for_a_panel(self):
        for change, node in ((CAMERA, "/rkcif-mipi-lvds"), (NO_PANEL, "/regulator-lcd"),
                             (NO_PANEL + """/ { ldb { compatible = "fsl,imx6q-ldb";
                              lvds-channel@0 { display-timings { }; }; }; };""",
                              "/ldb/lvds-channel@0")):
            with self.subTest(node):
                found = self.check(change, "--panel", "b154ew01")
                named = self.check(change, "--panel", "b154ew01", "--node", node)
                self.assertEqual((found.status, found.error), (2, "no-panel"))
                self.assertEqual((named.status, named.error), (2, "unknown-node"))

    def test_parallel_panel_needs_the_node_option(self):
        dpi = '&panel { compatible = "panel-dpi"; };'
        result = self.check(dpi, "--panel", "b173hw02")
        self.assertEqual(result.error, "no-panel")
        self.assertIn("/panel (panel-dpi)", result.err)
        self.assertEqual(self.check(dpi, "--panel", "b173hw02", "--node", "/panel").status, 0)

    def test_5_v_panel_rail_is_reported_in_a_tree_without_a_panel(self):
        backlight_rail = self.check(NO_PANEL + '&vled { regulator-name = "lvds_bl"; };')
        self.assertNotIn("panel-rail-overvoltage", backlight_rail.ids())
        self.check(NO_PANEL + volts("vdd", 5000)).find("panel-rail-overvoltage",
                                                       subject="/regulator-lcd")


class RaspberryPi(VendorCase):
    def test_dsi_of_a_pi_4_needs_vc4(self):
        pi4 = SN65 + PI_WITHOUT_VC4 + '&dsi { compatible = "brcm,bcm2711-dsi1"; };'
        self.check(pi4).find("drm-device-disabled", subject="/gpu")
        self.assertEqual(self.check(pi4 + '&gpu { status = "okay"; };').status, 0)

    def test_dsi_of_a_pi_5_does_not_need_vc4(self):
        result = self.check(SN65 + PI5_DSI + """/delete-node/ &dsi;
            &rp1_dsi { port { dsi_out: endpoint { remote-endpoint = <&tx_in>; }; }; };""")
        self.assertNotIn("drm-device-disabled", result.ids())
        self.assertEqual(result.status, 0)

    def test_bridge_is_suggested_for_a_pi_5(self):
        result = self.check(NO_PANEL + PI5_DSI, "--panel", "b154ew01")
        self.assertIn("SN65DSI83", result.find("bridge-suggested").message)


class BootSplash(VendorCase):
    def test_edp_hosts_stop_the_splash_and_have_models(self):
        for compatible, model in (("mediatek,mt8195-edp-tx", "mtk-dp"),
                                  ("rockchip,rk3588-edp", "analogix")):
            board = EDP + transmitter(compatible)
            result = self.check(board)
            result.find("splash-stops")
            self.assertNotIn("transmitter-timing-unknown", result.ids())
            self.assertIn(f"+bridge={model}", self.check(board, "--wiring").out)

    def test_controller_behind_a_bridge_stops_the_splash(self):
        board = SINGLE + CONTROLLER + transmitter("lvds-encoder") + '&lcdif { compatible = "%s"; };'
        for compatible in ("rockchip,rk3288-vop", "ti,am625-dss", "nvidia,tegra20-dc"):
            self.check(board % compatible).find("splash-stops")
        self.assertNotIn("splash-stops", self.check(board % "rockchip,rk3588-vop").ids())

    def test_advice_does_not_depend_on_the_simulators_models(self):
        boards = ("", SN65, EDP, SINGLE + transmitter("lvds-encoder"),
                  SINGLE + transmitter("toshiba,tc358775"))
        expected = [self.check(board).out for board in boards]
        without_models = {pattern: replace(record, model=None)
                          for pattern, record in vendors.TRANSMITTERS.items()}
        with mock.patch.dict(vendors.TRANSMITTERS, without_models):
            self.assertNotIn("bridge=", self.check("", "--wiring").out)
            self.assertEqual([self.check(board).out for board in boards], expected)


class DownstreamKernels(VendorCase):
    def test_nxps_ldb_driver_forces_its_clock(self):
        for change in (NXP, NXP + transmitter("fsl,imx8mp-ldb-nxp")):
            result = self.trial(change, "b150xg02")
            self.assertEqual(result.limit_names("failed"), "clock")
            self.assertIn("74.25 MHz", result.find("pixel-clock-forced").message)
            result.find("transmitter-timing-unknown")
        self.assertEqual(self.trial(NXP, "b154ew01").status, 0)
        wiring = self.trial(NXP, "b154ew01", "--wiring")
        self.assertNotIn("bridge=", wiring.out)
        self.assertIn("/panel", wiring.err)

    def test_mainline_evidence_does_not_apply_to_a_downstream_tree(self):
        self.assertEqual(self.check(SN65).limit_names("unknown"), "")
        for change, vendor in DOWNSTREAM_TREES:
            with self.subTest(vendor):
                result = self.check(change + SN65)
                self.assertIn(vendor, result.find("transmitter-timing-unknown").message)
                self.assertEqual(result.limit_names("unknown"), f"T2 T3 T4 T5 {INPUTS}")
                # A known fault still counts.
                encoder = self.check(change + transmitter("lvds-encoder"))
                self.assertEqual(encoder.limit_names("failed"), f"T2 T5 {INPUTS}")

    def test_rockchips_logo_route_to_this_panel_is_a_hazard(self):
        for change in (ROCKCHIP, ROCKCHIP + "&logo { /delete-property/ connect; };"):
            result = self.trial(change, "b154ew01")
            self.assertEqual(result.verdict, "do-not-plug-it-in")
            self.assertEqual([finding.subject for finding in result.select("vendor-node-unsafe")],
                             ["/display-subsystem/route/route-lvds"])
        self.assertEqual(self.trial(NO_LOGO, "b154ew01").status, 0)

    def test_tree_for_a_kernel_without_drm_panels_is_refused(self):
        for compatible in ("allwinner,sunxi-lcd0", "raspberrypi,rpi-firmware-kms-2711"):
            node = f'/ {{ lcd0: lcd0 {{ compatible = "{compatible}"; }}; }};'
            result = self.check(node)
            self.assertEqual((result.status, result.error), (2, "unsupported-kernel"))
            self.assertIn("/lcd0", result.err)
            self.assertEqual(self.check(node + '&lcd0 { status = "disabled"; };').status, 0)
        frame_buffer = '/ { mxcfb { compatible = "fsl,mxc_sdc_fb"; }; };'
        self.assertIn("/mxcfb", self.check(NO_PANEL + frame_buffer).err)
