# SPDX-License-Identifier: GPL-2.0-only
"""check-board on a board without a panel: the list of outputs, --on and --pins."""

import random

from auo_panel.board.tree import fdt

from tests.support.stock_boards import (IMX6, IMX8MP, IMX93, NXP, OFF, PINS, RK3288, RK3588,
                                        SN65DSI84, TCON, StockCase, board, end, peer)
from tests.support.boards import BOARD, PWM_BACKLIGHT, Result

LDB = "/blk-ctrl/bridge"

# The board, the panel and --on; what must come on besides the PWM; the ports that feed the panel
PLACES = (
    (IMX8MP, "b173hw02", "tx", f"/lcdif {LDB}", f"{LDB}/ports/port@1 {LDB}/ports/port@2"),
    (IMX8MP, "b154ew01", LDB, f"/lcdif {LDB}", f"{LDB}/ports/port@1"),
    (IMX8MP, "b154ew01", "tx:1", f"/lcdif {LDB}", f"{LDB}/ports/port@2"),
    (IMX8MP, "b154ew01", "&ch1", f"/lcdif {LDB}", f"{LDB}/ports/port@2"),
    (IMX93, "b150xg02", "tx", f"/lcdif {LDB}", f"{LDB}/ports/port@1"),
    (NXP, "b173hw02", "tx", "/lcdif /phy /ldb /ldb/lvds-channel@0", "/ldb/lvds-channel@0/port@1"),
    (IMX6, "b173hw02", "tx", "/ldb /ldb/lvds-channel@0", "/ldb/lvds-channel@0/port@4"),
    (IMX6, "b154ew01", "/ldb/lvds-channel@1", "/ldb /ldb/lvds-channel@1",
     "/ldb/lvds-channel@1/port@4"),
    (RK3288, "b173hw02", "tx", "/display-subsystem /iommu /vopb /lvds", "/lvds/ports/port@1"),
    (RK3588, "b156zan03", "tx", "/phy /vop /edp@2", "/edp@2/ports/port@1"),
    (TCON, "b154ew01", "tx", "/display-engine", "/tcon/ports/port@1"),
    (SN65DSI84, "b173hw02", "tx", "/lcdif /dsi /i2c /i2c/bridge",
     "/i2c/bridge/ports/port@2 /i2c/bridge/ports/port@3"),
)
BAD_PINS = (
    ("VDD=gpio:8", "in use by /regulator-12v (gpio). If that is the panel's rail, give VDD=v12"),
    ("VDD=gpio:9", "in use by /gpio/hog (gpio-hog)"),
    ("PWM=pwm:3", "in use by /fan (pwms). Choose another pin, or add --disable fan"),
    ("VDD=gpio2:1", "in use by /serial (pin group serial)"),
    ("VDD=gpio:2,PWM=pwm,LED_EN=LCD_PWR", "in use as VDD"),
    ("VDD=gpio:16", "the line is '16', allowed 0 to 15"),
    ("VDD=gpio2:-1", "allowed 0 to 31"),
    ("VDD=gpi0:1", "the GPIO controller is 'gpi0', allowed gpio, gpio2"),
    ("VDD=twice", "give one of gpio:3, gpio:4"),
    ("VDD=uart", "or a regulator: v12"),
    ("VDD=~v12", "states its polarity"),
    ("PWM=pwm,LED_EN=v12", "allowed CONTROLLER:LINE or a name from gpio-line-names"),
    ("PWM=gpio:1", "the PWM is 'gpio', allowed pwm, pwm2"),
    ("PWM=pwm2:1", "the channel is '1', allowed 0"),
    ("LED_EN=gpio:1", "give PWM too"),
    ("HPD=gpio:1", "B173HW02 has no such pin"),
    ("VCC=gpio:1", "allowed VDD, VLED, LED_EN, PWM, HPD"),
    ("VDD=", "each with = and its pin"),
    ("VDD=gpio:1,vdd=gpio:2", "VDD twice"),
)


def switched_on(before, after):
    return {node.path for node in before.walk()
            if "status" in node and not node.enabled and after.find(node.path).enabled}


class Listing(StockCase):
    def test_each_output_with_its_verdict(self):
        for text, panel, words in (
                (IMX8MP, "b173hw02", "two channels, disabled) can carry B173HW02"),
                (IMX8MP, "b173hw02", "second channel, disabled) cannot carry B173HW02, as it has"),
                (IMX8MP, "b156zan03", "cannot carry B156ZAN03.4, as it sends LVDS"),
                (NXP, "b150xg02", "cannot carry B150XG02, as its driver forces 74.25 MHz"),
                (RK3588.replace("3588", "3399"), "b156zan03", "as it stops at 2.7 Gb/s"),
                (board('dsi { compatible = "brcm,bcm2711-dsi1"; };'), "b173hw02", "SN65DSI84"),
                (board('dsi { compatible = "brcm,bcm2711-dsi1"; };'), "b156zan03", "no bridge"),
                (board('dpi { compatible = "brcm,bcm2835-dpi"; };'), "b154ew01", "LVDS encoder"),
                (board('csi { compatible = "rockchip,rkcif-mipi-lvds"; };'), "b154ew01",
                 "no LVDS or eDP output"),
                (IMX6 + '&v12 { regulator-name = "lvds"; };', "b150xg02", "regulator-12v is 12 V")):
            with self.subTest(words):
                self.assert_refused(self.run_on(text, "--panel", panel), words)


class Placing(StockCase):
    def test_each_output_gets_its_whole_path_and_no_more(self):
        for text, panel, on, enabled, ports in PLACES:
            with self.subTest(panel=panel, on=on, path=enabled):
                root = self.place(text, panel, on=on)
                self.assertEqual(switched_on(fdt.parse(self.base.read_bytes()), root),
                                 {"/pwm", *enabled.split()})
                ends = [node.path for node in root.find("/panel").walk() if node.name == "endpoint"]
                self.assertEqual(sorted(peer(root, end) for end in ends), ports.split())
                judged = Result(self.directory / "whole.dtb")
                self.assertEqual(judged.status, self.said.status)
                for title in ("Limits:", "The datasheet's limits", "Where each pin comes from"):
                    self.assertEqual(self.said.section(title), judged.section(title))
                self.assertEqual(judged.status, int(text == TCON), judged.out)

    def test_what_each_driver_asks_for(self):
        self.assertIn("fsl,dual-channel", self.place(IMX6, "b173hw02").find("/ldb"))
        self.assertNotIn("fsl,dual-channel", self.place(IMX6, "b154ew01").find("/ldb"))
        for panel, output in (("b173hw02", "duallvds"), ("b154ew01", "lvds")):
            self.assertEqual(self.place(RK3288, panel).find("/lvds").strings("rockchip,output"),
                             [output])

        root = self.place(TCON, "b154ew01")
        self.assertEqual(root.find("/panel").compatibles, ["auo,b154ew01", "panel-lvds"])
        self.assertEqual(peer(root, "/tcon/ports/port@1/endpoint@0"), "/panel/port")

        root = self.place(SN65DSI84, "b154ew01")
        self.assertEqual(peer(root, "/dsi/ports/port@1/endpoint"), "/i2c/bridge/ports/port@0")
        self.assertEqual(root.find("/i2c/bridge/ports/port@0/endpoint").cells("data-lanes"),
                         [1, 2, 3, 4])
        self.assertIn("samsung,esc-clock-frequency", root.find("/dsi"))

    def test_rk3588_gets_a_video_port_a_pll_and_hpd(self):
        root = self.place(RK3588, "b156zan03")
        edp, panel = root.find("/edp@2"), root.find("/panel")
        self.assertEqual(peer(root, "/vop/ports/port@2/endpoint@9"), "/edp@2/ports/port@0")
        self.assertEqual(edp.number("assigned-clock-rates") %
                         panel.children["panel-timing"].number("clock-frequency"), 0)
        self.assertTrue("force-hpd" in edp and "no-hpd" in panel)

        busy = RK3588 + '&hdmi { status = "okay"; };'
        self.assert_refused(self.run_on(busy, "--panel", "b156zan03", "--on", "tx"),
                            "PHY of /edp@2 is in use by /hdmi; add --disable hdmi")
        self.assertFalse(self.place(busy, "b156zan03", "--disable", "hdmi").find("/hdmi").enabled)
        root = self.place(busy + "&hdmi { /delete-property/ phys; };", "b156zan03",
                          pins="HPD=gpio:4")
        self.assertEqual(peer(root, "/vop/ports/port@0/endpoint@9"), "/edp@2/ports/port@0")
        self.assertEqual(root.find("/panel").gpio("hpd").cells, (4, 0))

    def test_each_way_to_name_a_pin(self):
        root = self.place(IMX8MP, "b173hw02",
                          pins="vdd=~LCD_PWR, VLED=VCC_12V,LED_EN=~a, b,PWM=~/pwm:2")
        panel = root.find("/panel")
        vdd = panel.follow("power-supply")
        self.assertEqual((vdd.pin("gpio").cells, "enable-active-high" in vdd), ((2, 1), False))
        self.assertEqual(vdd.number("off-on-delay-us"), 510000)
        self.assertEqual(panel.follow("backlight-supply").path, "/regulator-12v")
        self.assertEqual(panel.gpio("backlight-enable").cells, (5, 1))
        self.assertEqual(panel.pin("pwms").cells, (2, 1000000, 1))
        self.assertIn("Measure first", self.words)

        vdd = self.place(TCON, "b154ew01", pins="VDD=pio:PH7").find("/regulator-panel-vdd")
        self.assertEqual((vdd.pin("gpio").cells, "enable-active-high" in vdd), ((7, 7, 0), True))

    def test_a_stated_voltage_is_judged(self):
        self.place(IMX8MP, "b173hw02", pins="VDD=gpio:0@3.3V,VLED=12V,LED_EN=gpio:1,PWM=pwm")
        self.assertNotIn("Measure first", self.words)
        self.place(IMX8MP, "b173hw02", pins="VDD=gpio:0@5V")
        self.assertEqual(self.said.status, 1)
        self.assertIn("VDD is 5 V", self.words)

    def test_bad_words_write_nothing(self):
        overlay = self.directory / "panel.dtbo"
        rows = [(IMX8MP, f"--on tx --pins {pins}", words) for pins, words in BAD_PINS] + [
            (IMX8MP, "--on uart", "--on is 'uart', allowed tx, tx:1"),
            (IMX8MP, "--on tx:1", "cannot carry B173HW02, as it has one channel"),
            (RK3588, "--on tx", "cannot carry B173HW02, as it sends eDP"),
            (IMX8MP, "--pins VDD=gpio:1", "it has no enabled LVDS or eDP panel"),
            (IMX8MP, "--disable fan", "needs --on or --pins"),
            (IMX8MP, "--on tx --disable /lcdif", "which the panel needs"),
            (IMX8MP, "--on tx --disable nothing", "--disable is 'nothing'"),
            (SN65DSI84, "--on tx --pins VDD=gpio:7", "/bridge (enable-gpios). Choose another pin")]
        for text, argv, words in rows:
            with self.subTest(argv):
                self.assert_refused(self.run_on(text, "--panel", "b173hw02", *argv.split(), "-o",
                                                overlay), words)
                self.assertFalse(overlay.exists())
        self.assert_refused(self.run_on(IMX8MP, "--panel", "b173hw02", "--on", "tx", symbols=False),
                            "no labels")

    def test_pin_groups(self):
        root = self.place(IMX8MP, "b173hw02", pins="VDD=gpio2:0,LED_EN=gpio2:2,PWM=pwm2")
        self.assertEqual(root.find("/regulator-panel-vdd").follow("pinctrl-0").name, "sparegrp")
        self.assertEqual(root.find("/pwm@30670000").follow("pinctrl-0").name, "pwm2grp")
        self.assertNotIn("pinctrl-0", root.find("/panel"))
        left = self.words.partition("must still add")[2]
        self.assertIn("LED_EN: add a pin group that sets the pad with mux register 0x48 to "
                      "function 5", left)
        self.assertNotIn("VDD:", left)

        self.place(IMX8MP, "b173hw02", pins="LED_EN=gpio2:3,PWM=pwm2")
        self.assertIn("the pin group pwm2grp gives it to the PWM", self.words)
        root = self.place(TCON, "b154ew01", pins="VDD=pio:PH7")
        self.assertEqual(root.find("/tcon").follow("pinctrl-0").name, "lvds-pins")
        self.assertNotIn("must still add", self.words)
        self.place(TCON + "/delete-node/ &lvds;", "b154ew01")
        self.assertIn('function = "lvds0" and the pins PD0 to PD9', self.words)

    def test_the_old_panel_makes_way_with_its_backlight(self):
        root = self.place(BOARD + PWM_BACKLIGHT, "b154ew01", pins="VDD=vdd,LED_EN=gpio:2,PWM=pwm")
        self.assertFalse(root.find("/panel").enabled or root.find("/backlight").enabled)
        self.assertTrue(root.find("/panel-auo").enabled)
        self.assertEqual(self.said.status, 0)

    def test_a_placeholder_does_not_hold_the_output(self):
        root = self.place(IMX8MP + f"""
            / {{ panel-lvds {{ {OFF} port {{ {end("stub", "ch1")} }}; }}; }};
            &ch1 {{ remote-endpoint = <&stub>; }};""", "b173hw02")
        self.assertEqual(peer(root, f"{LDB}/ports/port@2/endpoint"), "/panel/ports/port@1")

    def test_damage_never_ends_in_a_traceback(self):
        dice, seen = random.Random(1), set()
        for text, panel, on, *_ in PLACES:
            blob = self.compiled(text, "-@")
            for _ in range(25):
                damaged = bytearray(blob)
                for _ in range(dice.randint(1, 3)):
                    damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 3, dice.randrange(256)))
                argv = ["--on", on, "--pins", PINS] * (dice.random() < 0.8)
                seen.add(Result(self.save(bytes(damaged)), "--panel", panel, *argv, "-o",
                                self.directory / dice.choice(("x.dtso", "x.dtb"))).status)
        self.assertLessEqual({0, 2}, seen)
