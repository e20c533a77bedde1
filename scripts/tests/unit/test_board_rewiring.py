# SPDX-License-Identifier: GPL-2.0-only
"""--pins without --on: our panel in place of the one that a maker's overlay brings."""

import subprocess

from auo_panel.board.tree import fdt

from tests.support.stock_boards import CELLS, OFF, StockCase, board, end, peer, port
from tests.support.boards import BOARD, EDP, ONE_PORT, Result, transmitter

# Nothing is known of this SoC.
STOCK = board(f"""
    clk: clock {{ #clock-cells = <1>; }};
    pinctrl {{ light_pins: light {{ }}; }};
    crtc: crtc {{ compatible = "acme,crtc"; {OFF} }};
    tx: serialiser {{ compatible = "acme,soc-lvds"; {OFF} }};""")
VENDOR = f"""/dts-v1/; /plugin/;
&{{/}} {{
    lcd_rail: regulator-lcd {{
        compatible = "regulator-fixed"; gpio = <&gpio 0 0>; enable-active-high;
        regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>;
    }};
    bl: backlight {{
        compatible = "pwm-backlight"; pwms = <&pwm 0 20000 0>; power-supply = <&v12>;
        enable-gpios = <&gpio 1 0>; pinctrl-0 = <&light_pins>;
    }};
    display {{
        compatible = "acme,glass"; power-supply = <&lcd_rail>; backlight = <&bl>;
        panel-timing {{ clock-frequency = <30000000>; pixelclk-active = <0>; }};
        ports {{ {CELLS} {port(0, "dual-lvds-even-pixels;" + end("in0", "out1"))}
                 {port(1, "dual-lvds-odd-pixels;" + end("in1", "out0"))} }};
    }};
}};
&gpio {{ steer {{ gpio-hog; gpios = <10 0>; output-high; }}; }};
&pwm {{ status = "okay"; }};
&crtc {{ status = "okay"; port {{ {end("a", "b")} }}; }};
&tx {{
    status = "okay"; assigned-clocks = <&clk 1>; assigned-clock-rates = <480000000>;
    ports {{ {CELLS} {port(0, end("b", "a"))} {port(1, end("out0", "in1"))}
             {port(2, end("out1", "in0"))} }};
}};"""
FIRST, SECOND = "/serialiser/ports/port@1", "/serialiser/ports/port@2"


def our_panel(root):
    [panel] = fdt.enabled_matching(root, "auo,.*")
    return panel


class Rewiring(StockCase):
    def ask(self, panel, pins, *argv, vendor=VENDOR, flags=("-@",)):
        self.vendor = self.save(self.compiled(vendor, *flags), "maker.dtbo")
        self.said = self.run_on(STOCK, "--overlay", self.vendor, "--panel", panel, "--pins", pins,
                                *argv, "-o", self.directory / "panel.dtbo")
        return self.said

    def rewired(self, *argv, **options):
        """Our panel's node, after fdtoverlay has loaded both overlays"""
        self.assertEqual(self.ask(*argv, **options).err, "")
        whole = self.directory / "whole.dtb"
        subprocess.run(["fdtoverlay", "-i", self.base, "-o", whole, self.vendor,
                        self.directory / "panel.dtbo"], check=True)
        self.root = fdt.parse(whole.read_bytes())
        self.assertFalse(fdt.enabled_matching(self.root, "acme,glass"))
        return our_panel(self.root)

    def test_the_path_stays_and_the_pins_are_ours(self):
        for flags in (("-@",), ()):
            panel = self.rewired("b173hw02", "VDD=gpio:11@3.3V,VLED=12V,LED_EN=gpio:12,PWM=pwm:1",
                                 flags=flags)
            self.assertEqual(self.said.status, 0, self.said.out)
            self.assertIn("in this order: maker.dtbo, then panel.dtbo", self.said.text)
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

    def test_one_channel_takes_the_first_and_the_edge_stays(self):
        panel = self.rewired("b154ew01", "VDD=gpio:11@3.3V")
        self.assertEqual(peer(self.root, f"{panel}/port/endpoint"), FIRST)
        self.assertEqual(panel.children["panel-timing"].cells("pixelclk-active"), [0])
        self.assertEqual(panel.children["panel-timing"].cells("hactive"), [1280])
        self.assertNotIn("ignores panel-timing", self.said.text)

    def test_an_oldi_loses_its_companion(self):
        oldis = VENDOR[:VENDOR.index("&tx")] + f"""&tx {{
            status = "okay"; port {{ {end("b", "a")} }};
            oldi@0 {{ ti,companion-oldi = <&second>; port {{ {end("out0", "in1")} }}; }};
            second: oldi@1 {{ port {{ {end("out1", "in0")} }}; }};
        }};"""
        self.rewired("b154ew01", "VDD=gpio:11@3.3V", vendor=oldis)
        self.assertEqual(self.root.find("/serialiser/oldi@0").cells("ti,companion-oldi"), [0])
        self.assertFalse(self.root.find("/serialiser/oldi@1").enabled)

    def test_a_pin_that_is_left_out_stays(self):
        panel = self.rewired("b173hw02", "PWM=pwm:1")
        self.assertEqual(panel.follow("power-supply").path, "/regulator-lcd")
        self.assertEqual(panel.follow("backlight-supply").path, "/regulator-12v")
        self.assertEqual(panel.gpio("backlight-enable").cells, (1, 0))
        self.assertEqual(panel.follow("pinctrl-0").name, "light")
        self.assertEqual(self.said.status, 1)
        self.assertIn("VDD is 5 V", self.said.text)

        panel = self.rewired("b173hw02", "LED_EN=gpio:12")
        self.assertEqual(panel.gpio("backlight-enable").cells, (12, 0))
        self.assertEqual(panel.follow("backlight").pin("pwms").cells, (0, 1000000, 0))
        self.assertNotIn("enable-gpios", panel.follow("backlight"))

    def test_the_vendors_own_pins_can_be_named(self):
        panel = self.rewired("b173hw02", "VDD=gpio:0@3.3V,VLED=~gpio:8,LED_EN=~gpio:1,PWM=pwm:0")
        self.assertEqual(panel.follow("power-supply").path, "/regulator-lcd")
        self.assertEqual(panel.follow("power-supply").number("regulator-max-microvolt"), 3300000)
        self.assertIn("had /regulator-lcd at 5 V", self.said.text)
        self.assertIn("LED_EN with the other polarity", self.said.text)
        self.assertNotIn("must still add", self.said.text)
        self.assertEqual(self.said.status, 0)

        panel = self.rewired("b173hw02", "VDD=~gpio:0@3.3V", "--disable", "lcd_rail")
        self.assertNotIn("enable-active-high", panel.follow("power-supply"))
        self.assertFalse(self.root.find("/regulator-lcd").enabled)

    def test_the_path_is_the_vendors_with_or_without_a_file(self):
        self.ask("b173hw02", "VDD=gpio:0@3.3V")
        tree = (self.base, "--overlay", self.vendor)
        unwritten = Result(*tree, "--panel", "b173hw02", "--pins", "VDD=gpio:0@3.3V")
        self.assertIn("About the overlay", unwritten.out)
        for result in (unwritten, Result(*tree, "--overlay", self.directory / "panel.dtbo")):
            self.assertEqual(result.section("What a picture needs"),
                             self.said.section("What a picture needs"))

    def test_refusals(self):
        boost = VENDOR.replace('"pwm-backlight"', '"ti,lp8556"')
        for panel, argv, vendor, words in (
                ("b173hw02", "VDD=~gpio:0", VENDOR, "Give VDD=lcd_rail if the tree is right"),
                ("b173hw02", "VDD=gpio:1", VENDOR, "in use by /backlight (enable-gpios)"),
                ("b173hw02", "VDD=gpio:10", VENDOR, "in use by /gpio/steer"),
                ("b173hw02", "VDD=gpio:11 --disable crtc", VENDOR, "which the panel needs"),
                ("b173hw02", "PWM=pwm:1", boost, "give VLED too"),
                ("b173hw02", "VLED=12V", boost, "give PWM too"),
                ("b156zan03", "VDD=gpio:11", VENDOR, "link is of another kind")):
            with self.subTest(argv):
                self.assert_refused(self.ask(panel, *argv.split(), vendor=vendor), words)
                self.assertFalse((self.directory / "panel.dtbo").exists())


class Hosts(StockCase):
    """What some hosts need of the panel's node, in each form of the result"""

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

    def test_mediatek_sees_hpd_itself(self):
        for hpd in ("no-hpd", "hpd-gpios = <&gpio 5 0>"):
            for panel in self.panels(EDP + f"&panel {{ {hpd}; }};"):
                self.assertFalse({"no-hpd", "hpd-gpios"} & set(panel.properties))
        self.assert_refused(Result(self.base, "--pins", "HPD=gpio:6"), "HPD is on its own pin")

    def test_the_stm32mp25_gets_jeida_24(self):
        for panel in self.panels(ONE_PORT + transmitter("st,stm32mp25-lvds") + """&panel {
                compatible = "auo,b154ew01"; data-mapping = "vesa-24"; };"""):
            self.assertEqual(panel.strings("data-mapping"), ["jeida-24"])
