# SPDX-License-Identifier: GPL-2.0-only
"""--pins without --on, which replaces the panel of a vendor's overlay."""

import subprocess

from auo_panel.board.tree import fdt

from tests.support.boards import BOARD, EDP, ONE_PORT, Result, transmitter
from tests.support.stock_boards import StockCase, end, peer
from tests.support.vendor_overlay import STOCK, VENDOR

FIRST, SECOND = "/serialiser/ports/port@1", "/serialiser/ports/port@2"


def our_panel(root):
    [panel] = fdt.enabled_matching(root, "auo,.*")
    return panel


class Rewiring(StockCase):
    def ask(self, panel, pins, *argv, vendor=VENDOR, flags=("-@",)):
        self.vendor = self.save(self.compiled(vendor, *flags), "vendor.dtbo")
        self.said = self.run_on(STOCK, "--overlay", self.vendor, "--panel", panel, "--pins", pins,
                                *argv, "-o", self.directory / "panel.dtbo")
        return self.said

    def rewired(self, *argv, **options):
        """Return the panel node after fdtoverlay has applied both overlays."""
        self.assertEqual(self.ask(*argv, **options).err, "")
        whole = self.directory / "whole.dtb"
        subprocess.run(["fdtoverlay", "-i", self.base, "-o", whole, self.vendor,
                        self.directory / "panel.dtbo"], check=True)
        self.root = fdt.parse(whole.read_bytes())
        self.assertFalse(fdt.enabled_matching(self.root, "acme,glass"))
        return our_panel(self.root)

    def test_the_pins_change_and_the_video_path_does_not(self):
        for flags in (("-@",), ()):
            panel = self.rewired("b173hw02", "VDD=gpio:11@3.3V,VLED=12V,LED_EN=gpio:12,PWM=pwm:1",
                                 flags=flags)
            self.assertEqual(self.said.status, 0, self.said.out)
            self.assertRegex(self.said.find("overlay-order").message, "vendor.dtbo.*panel.dtbo")
            self.assertEqual([peer(self.root, f"{panel}/ports/port@{at}/endpoint") for at in "01"],
                             [FIRST, SECOND])
            self.assertEqual(peer(self.root, "/crtc/port/endpoint"), "/serialiser/ports/port@0")
            self.assertTrue(self.root.find("/gpio/steer").enabled)
            self.assertEqual(self.root.find("/serialiser").cells("assigned-clock-rates"),
                             [480000000])
            self.assertEqual(panel.follow("power-supply").pin("gpio").cells, (11, 0))
            self.assertIn("regulator-always-on", panel.follow("backlight-supply"))
            self.assertEqual(panel.gpio("backlight-enable").cells, (12, 0))
            self.assertEqual(panel.pin("pwms").cells, (1, 1000000, 0))
            self.assertFalse(self.root.find("/backlight").enabled)

    def test_a_single_channel_panel_gets_the_first_channel_and_the_old_clock_edge(self):
        panel = self.rewired("b154ew01", "VDD=gpio:11@3.3V")
        self.assertEqual(peer(self.root, f"{panel}/port/endpoint"), FIRST)
        self.assertEqual(panel.children["panel-timing"].cells("pixelclk-active"), [0])
        self.assertEqual(panel.children["panel-timing"].cells("hactive"), [1280])
        self.assertNotIn("panel-timing-ignored", self.said.ids())

    def test_an_oldi_loses_its_companion(self):
        oldis = VENDOR[:VENDOR.index("&tx")] + f"""&tx {{
            status = "okay"; port {{ {end("b", "a")} }};
            oldi@0 {{ ti,companion-oldi = <&second>; port {{ {end("out0", "in1")} }}; }};
            second: oldi@1 {{ port {{ {end("out1", "in0")} }}; }};
        }};"""
        self.rewired("b154ew01", "VDD=gpio:11@3.3V", vendor=oldis)
        self.assertEqual(self.root.find("/serialiser/oldi@0").cells("ti,companion-oldi"), [0])
        self.assertFalse(self.root.find("/serialiser/oldi@1").enabled)

    def test_an_omitted_pin_is_not_changed(self):
        panel = self.rewired("b173hw02", "PWM=pwm:1")
        self.assertEqual(panel.follow("power-supply").path, "/regulator-lcd")
        self.assertEqual(panel.follow("backlight-supply").path, "/regulator-12v")
        self.assertEqual(panel.gpio("backlight-enable").cells, (1, 0))
        self.assertEqual(panel.follow("pinctrl-0").name, "light")
        self.assertEqual(self.said.status, 1)
        self.assertIn("VDD", self.said.limit_names("failed").split())

        panel = self.rewired("b173hw02", "LED_EN=gpio:12")
        self.assertEqual(panel.gpio("backlight-enable").cells, (12, 0))
        self.assertEqual(panel.follow("backlight").pin("pwms").cells, (0, 1000000, 0))
        self.assertNotIn("enable-gpios", panel.follow("backlight"))

    def test_the_vendors_own_pins_can_be_specified(self):
        panel = self.rewired("b173hw02", "VDD=gpio:0@3.3V,VLED=~gpio:8,LED_EN=~gpio:1,PWM=pwm:0")
        self.assertEqual(panel.follow("power-supply").path, "/regulator-lcd")
        self.assertEqual(panel.follow("power-supply").number("regulator-max-microvolt"), 3300000)
        self.assertEqual(self.said.find("voltage-changed").subject, "/regulator-lcd")
        self.assertEqual(self.said.find("polarity-changed").subject, "LED_EN")
        self.assertNotIn("pinmux-to-do", self.said.ids())
        self.assertEqual(self.said.status, 0)

        panel = self.rewired("b173hw02", "VDD=~gpio:0@3.3V", "--disable", "lcd_rail")
        self.assertNotIn("enable-active-high", panel.follow("power-supply"))
        self.assertFalse(self.root.find("/regulator-lcd").enabled)

    def test_the_findings_are_the_same_before_and_after_the_overlay_is_written(self):
        self.ask("b173hw02", "VDD=gpio:0@3.3V")
        tree = (self.base, "--overlay", self.vendor)
        unwritten = Result(*tree, "--panel", "b173hw02", "--pins", "VDD=gpio:0@3.3V")
        self.assertIn("overlay-order", unwritten.ids())
        for result in (unwritten, Result(*tree, "--overlay", self.directory / "panel.dtbo")):
            self.assertEqual(result.verdict, self.said.verdict)
            self.assertEqual(result.ids(category="image"), self.said.ids(category="image"))

    def test_refusals(self):
        boost = VENDOR.replace('"pwm-backlight"', '"ti,lp8556"')
        for panel, argv, vendor, identifier, value in (
                ("b173hw02", "VDD=~gpio:0", VENDOR, "bad-pin", "VDD=lcd_rail"),
                ("b173hw02", "VDD=gpio:1", VENDOR, "pin-in-use", "/backlight"),
                ("b173hw02", "VDD=gpio:10", VENDOR, "pin-in-use", "/gpio/steer"),
                ("b173hw02", "VDD=gpio:11 --disable crtc", VENDOR, "node-is-needed", "crtc"),
                ("b173hw02", "PWM=pwm:1", boost, "missing-pin", "VLED"),
                ("b173hw02", "VLED=12V", boost, "missing-pin", "PWM"),
                ("b156zan03", "VDD=gpio:11", VENDOR, "link-unsuitable", "/display")):
            with self.subTest(argv):
                self.assert_refused(self.ask(panel, *argv.split(), vendor=vendor), value)
                self.assertEqual(self.said.error, identifier)
                self.assertFalse((self.directory / "panel.dtbo").exists())


class Hosts(StockCase):
    """Requirements of some transmitters on the panel node, checked in each output form."""

    def panels(self, change):
        for name in ("fix.dtbo", "fix.dtb", "fix.dtsi"):
            path = self.directory / name
            self.run_on(BOARD + change, "-o", path)
            self.root = self.applied(path) if name == "fix.dtbo" else fdt.parse(
                path.read_bytes() if name == "fix.dtb" else
                self.compiled(BOARD + change + path.read_text()))
            yield our_panel(self.root)

    def test_qualcomms_panel_moves_under_aux_bus(self):
        for panel in self.panels(EDP + transmitter("qcom,sc7280-edp")):
            self.assertEqual(panel.path, "/i2c/bridge/aux-bus/panel")
            self.assertEqual(peer(self.root, "/i2c/bridge/port@1/endpoint"),
                             f"{panel}/ports/port@0")
            self.assertEqual(panel.follow("power-supply").path, "/regulator-lcd")

    def test_mediatek_needs_hpd_on_its_own_pin(self):
        for hpd in ("no-hpd", "hpd-gpios = <&gpio 5 0>"):
            for panel in self.panels(EDP + f"&panel {{ {hpd}; }};"):
                self.assertFalse({"no-hpd", "hpd-gpios"} & set(panel.properties))
        self.assertEqual(Result(self.base, "--pins", "HPD=gpio:6").error, "bad-pin")

    def test_the_stm32mp25_gets_jeida_24(self):
        for panel in self.panels(ONE_PORT + transmitter("st,stm32mp25-lvds") + """&panel {
                compatible = "auo,b154ew01"; data-mapping = "vesa-24"; };"""):
            self.assertEqual(panel.strings("data-mapping"), ["jeida-24"])
