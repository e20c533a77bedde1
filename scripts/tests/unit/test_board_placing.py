# SPDX-License-Identifier: GPL-2.0-only
"""check-board on a board without a panel: the list of outputs, --on and --pins."""

import random

from auo_panel.board.tree import fdt

from tests.support.stock_boards import (IMX6, IMX8MP, IMX93, NXP, OFF, PINS, RK3288, RK3588,
                                        SN65DSI84, TCON, StockCase, board, end, peer)
from tests.support.boards import BOARD, PWM_BACKLIGHT, Result

LDB = "/blk-ctrl/bridge"

# The board, the panel, --on, the nodes to enable besides the PWM, and the ports for the panel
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
# The value of --pins, the error's identifier, and what its message must contain
BAD_PINS = (
    ("VDD=gpio:8", "pin-in-use", "VDD=v12"),
    ("VDD=gpio:9", "pin-in-use", "/gpio/hog"),
    ("PWM=pwm:3", "pin-in-use", "--disable fan"),
    ("VDD=gpio2:1", "pin-in-use", "/serial"),
    ("VDD=gpio:2,PWM=pwm,LED_EN=LCD_PWR", "pin-in-use", "VDD"),
    ("VDD=gpio:16", "bad-pin", "0 to 15"),
    ("VDD=gpio2:-1", "bad-pin", "0 to 31"),
    ("VDD=gpi0:1", "bad-pin", "gpio, gpio2"),
    ("VDD=twice", "bad-pin", "gpio:3, gpio:4"),
    ("VDD=uart", "bad-pin", "v12"),
    ("VDD=~v12", "bad-pin", "VDD=~v12"),
    ("PWM=pwm,LED_EN=v12", "bad-pin", "CONTROLLER:LINE"),
    ("PWM=gpio:1", "bad-pin", "pwm, pwm2"),
    ("PWM=pwm2:1", "bad-pin", "'1'"),
    ("LED_EN=gpio:1", "missing-pin", "PWM"),
    ("HPD=gpio:1", "bad-pin", "B173HW02"),
    ("VCC=gpio:1", "bad-pin", "VDD, VLED, LED_EN, PWM, HPD"),
    ("VDD=", "bad-pin", "PIN=SOURCE"),
    ("VDD=gpio:1,vdd=gpio:2", "bad-pin", "VDD"),
)


def newly_enabled(before, after):
    return {node.path for node in before.walk()
            if "status" in node and not node.enabled and after.find(node.path).enabled}


class Listing(StockCase):
    def test_each_output_is_listed_with_its_suitability(self):
        dsi = board('dsi { compatible = "brcm,bcm2711-dsi1"; };')
        for text, panel, identifier, values in (
                (IMX8MP, "b173hw02", "output-suitable", {"name": "tx"}),
                (IMX8MP, "b173hw02", "output-unsuitable", {"name": "tx:1"}),
                (IMX8MP, "b156zan03", "output-unsuitable", {"name": "tx"}),
                (NXP, "b150xg02", "output-unsuitable", {}),
                (RK3588.replace("3588", "3399"), "b156zan03", "output-unsuitable", {"name": "tx"}),
                (dsi, "b173hw02", "bridge-suggested", {"subject": "/dsi"}),
                (dsi, "b156zan03", "bridge-unavailable", {"subject": "/dsi"}),
                (board('dpi { compatible = "brcm,bcm2835-dpi"; };'), "b154ew01",
                 "bridge-suggested", {"subject": "/dpi"}),
                (board('csi { compatible = "rockchip,rkcif-mipi-lvds"; };'), "b154ew01",
                 "no-outputs", {}),
                (IMX6 + '&v12 { regulator-name = "lvds"; };', "b150xg02",
                 "panel-rail-overvoltage", {"subject": "/regulator-12v"})):
            with self.subTest(panel=panel, identifier=identifier):
                result = self.run_on(text, "--panel", panel)
                self.assertEqual((result.status, result.error), (2, "no-panel"))
                self.assertTrue(result.select(identifier, **values), result.err)


class Placing(StockCase):
    def test_exactly_the_video_path_is_enabled(self):
        for text, panel, on, enabled, ports in PLACES:
            with self.subTest(panel=panel, on=on, path=enabled):
                root = self.place(text, panel, on=on)
                self.assertEqual(newly_enabled(fdt.parse(self.base.read_bytes()), root),
                                 {"/pwm", *enabled.split()})
                ends = [node.path for node in root.find("/panel").walk() if node.name == "endpoint"]
                self.assertEqual(sorted(peer(root, end) for end in ends), ports.split())
                merged = Result(self.directory / "whole.dtb")
                self.assertEqual(merged.status, self.said.status)
                self.assertEqual(merged.select(category="limit"),
                                 self.said.select(category="limit"))
                self.assertEqual(merged.status, 1 if text == TCON else 0, merged.out)

    def test_properties_that_each_transmitter_needs(self):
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
                            "--disable hdmi")
        self.assertFalse(self.place(busy, "b156zan03", "--disable", "hdmi").find("/hdmi").enabled)
        root = self.place(busy + "&hdmi { /delete-property/ phys; };", "b156zan03",
                          pins="HPD=gpio:4")
        self.assertEqual(peer(root, "/vop/ports/port@0/endpoint@9"), "/edp@2/ports/port@0")
        self.assertEqual(root.find("/panel").gpio("hpd").cells, (4, 0))

    def test_each_way_to_specify_a_pin(self):
        root = self.place(IMX8MP, "b173hw02",
                          pins="vdd=~LCD_PWR, VLED=VCC_12V,LED_EN=~a, b,PWM=~/pwm:2")
        panel = root.find("/panel")
        vdd = panel.follow("power-supply")
        self.assertEqual((vdd.pin("gpio").cells, "enable-active-high" in vdd), ((2, 1), False))
        self.assertEqual(vdd.number("off-on-delay-us"), 510000)
        self.assertEqual(panel.follow("backlight-supply").path, "/regulator-12v")
        self.assertEqual(panel.gpio("backlight-enable").cells, (5, 1))
        self.assertEqual(panel.pin("pwms").cells, (2, 1000000, 1))
        self.assertEqual(self.said.verdict, "measure-first")

        vdd = self.place(TCON, "b154ew01", pins="VDD=pio:PH7").find("/regulator-panel-vdd")
        self.assertEqual((vdd.pin("gpio").cells, "enable-active-high" in vdd), ((7, 7, 0), True))

    def test_a_measured_voltage_is_checked(self):
        self.place(IMX8MP, "b173hw02", pins="VDD=gpio:0@3.3V,VLED=12V,LED_EN=gpio:1,PWM=pwm")
        self.assertEqual(self.said.limit_names("unknown"), "")
        self.place(IMX8MP, "b173hw02", pins="VDD=gpio:0@5V")
        self.assertEqual(self.said.status, 1)
        self.assertIn("VDD", self.said.limit_names("failed").split())

    def test_bad_options_write_nothing(self):
        overlay = self.directory / "panel.dtbo"
        rows = [(IMX8MP, f"--on tx --pins {pins}", *error) for pins, *error in BAD_PINS] + [
            (IMX8MP, "--on uart", None, "tx, tx:1"),
            (IMX8MP, "--on tx:1", "unsuitable-output", "B173HW02"),
            (RK3588, "--on tx", "unsuitable-output", "eDP"),
            (IMX8MP, "--pins VDD=gpio:1", "no-panel", ""),
            (IMX8MP, "--disable fan", "bad-option", "--pins"),
            (IMX8MP, "--on tx --disable /lcdif", "node-is-needed", "/lcdif"),
            (IMX8MP, "--on tx --disable nothing", "bad-option", "'nothing'"),
            (SN65DSI84, "--on tx --pins VDD=gpio:7", "pin-in-use", "/bridge")]
        for text, argv, identifier, value in rows:
            with self.subTest(argv):
                result = self.run_on(text, "--panel", "b173hw02", *argv.split(), "-o", overlay)
                self.assert_refused(result, value)
                self.assertEqual(result.error, identifier or result.error)
                self.assertFalse(overlay.exists())
        self.assert_refused(self.run_on(IMX8MP, "--panel", "b173hw02", "--on", "tx", symbols=False),
                            "-@")

    def test_an_alias_is_accepted_only_if_it_is_unambiguous(self):
        text = IMX8MP + """/ {
            aliases { gpio1 = &gpio2; gpio3 = &bank; gpio4 = &named; expander = &gpio;
                      pwm1 = &pwm2; };
            bank: gpio@3 { compatible = "rockchip,gpio-bank"; gpio-controller; #gpio-cells = <2>; };
            named: gpio4@4 { gpio-controller; #gpio-cells = <2>; }; };"""

        def run(pins, symbols=False):
            return self.run_on(text, "--panel", "b154ew01", "--on", LDB, "--pins", pins,
                               symbols=symbols)

        for alias, path in (("gpio3", "/gpio@3"), ("gpio4", "/gpio4@4"), ("expander", "/gpio")):
            [after] = run(f"VDD={alias}:1").after
            self.assertEqual(after.board.node.follow("power-supply").follow("gpio").path, path)
        for pins, paths in (("VDD=gpio1:1", "/gpio, /gpio@30210000, /gpio@3, /gpio4@4"),
                            ("PWM=pwm1", "/pwm, /pwm@30670000")):
            result = run(pins)
            self.assertEqual(result.error, "ambiguous-alias")
            self.assert_refused(result, paths)
        self.assertEqual(run("VDD=gpio3:1", symbols=True).error, "bad-pin")

    def test_pin_groups(self):
        root = self.place(IMX8MP, "b173hw02", pins="VDD=gpio2:0,LED_EN=gpio2:2,PWM=pwm2")
        self.assertEqual(root.find("/regulator-panel-vdd").follow("pinctrl-0").name, "sparegrp")
        self.assertEqual(root.find("/pwm@30670000").follow("pinctrl-0").name, "pwm2grp")
        self.assertNotIn("pinctrl-0", root.find("/panel"))
        for path in ("/regulator-panel-vdd", "/pwm@30670000"):
            self.assertEqual(root.find(path).strings("pinctrl-names"), ["default"])
        [step] = self.said.select("pinmux-to-do")
        self.assertEqual((step.subject, step.values["signal"]), ("/panel", "LED_EN"))
        self.assertRegex(step.message, r"0x48\b.*\b5\b.*pinctrl-names")

        self.place(IMX8MP, "b173hw02", pins="LED_EN=gpio2:3,PWM=pwm2")
        self.assertIn("pwm2grp", self.said.find("pinmux-to-do", problem="pad-conflict").message)
        root = self.place(TCON, "b154ew01", pins="VDD=pio:PH7")
        self.assertEqual(root.find("/tcon").follow("pinctrl-0").name, "lvds-pins")
        self.assertNotIn("pinmux-to-do", self.said.ids())
        self.place(TCON + "/delete-node/ &lvds;", "b154ew01")
        self.assertRegex(self.said.find("pinmux-to-do", signal="LVDS").message, "lvds0.*PD0.*PD9")

    def test_a_pin_group_is_added_beside_other_pinctrl_states(self):
        sleep = '&pwm2 { pinctrl-names = "sleep"; pinctrl-0 = <&spare>; };'
        pwm = self.place(IMX8MP + sleep, "b173hw02", pins="PWM=pwm2").find("/pwm@30670000")
        self.assertEqual(pwm.strings("pinctrl-names"), ["sleep", "default"])
        self.assertEqual([pwm.follow(f"pinctrl-{state}").name for state in "01"],
                         ["sparegrp", "pwm2grp"])

    def test_the_old_panel_and_its_backlight_are_disabled(self):
        root = self.place(BOARD + PWM_BACKLIGHT, "b154ew01", pins="VDD=vdd,LED_EN=gpio:2,PWM=pwm")
        self.assertFalse(root.find("/panel").enabled or root.find("/backlight").enabled)
        self.assertTrue(root.find("/panel-auo").enabled)
        self.assertEqual(self.said.status, 0)

    def test_a_placeholder_does_not_occupy_the_output(self):
        root = self.place(IMX8MP + f"""
            / {{ panel-lvds {{ {OFF} port {{ {end("stub", "ch1")} }}; }}; }};
            &ch1 {{ remote-endpoint = <&stub>; }};""", "b173hw02")
        self.assertEqual(peer(root, f"{LDB}/ports/port@2/endpoint"), "/panel/ports/port@1")

    def test_a_damaged_tree_never_causes_a_traceback(self):
        dice, seen = random.Random(1), set()
        for text, panel, on, *_ in PLACES:
            blob = self.compiled(text, "-@")
            for _ in range(25):
                damaged = bytearray(blob)
                for _ in range(dice.randint(1, 3)):
                    damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 3, dice.randrange(256)))
                argv = ["--on", on, "--pins", PINS] if dice.random() < 0.8 else []
                output = self.directory / dice.choice(("x.dtso", "x.dtb"))
                seen.add(Result(self.save(bytes(damaged)), "--panel", panel, *argv, "-o",
                                output).status)
                output.unlink(missing_ok=True)
        self.assertLessEqual({0, 2}, seen)
