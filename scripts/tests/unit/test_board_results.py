# SPDX-License-Identifier: GPL-2.0-only
"""What -o writes in each form, and what a fragment does to vendors' trees."""

import os

from auo_panel.board.tree import fdt

from tests.support.stock_boards import CELLS, IMX8MP, OFF, PINS, StockCase, end, peer, port
from tests.support.boards import BOARD, EDP, ONE_PORT, PWM_BACKLIGHT, Result, transmitter

OLD_PANEL = PWM_BACKLIGHT + """
&panel { compatible = "acme,glass", "panel-lvds"; data-mapping = "vesa-24"; width-mm = <100>;
         label = "a \\"b\\" ??/"; panel-timing { clock-frequency = <30000000>; }; };
&vdd { regulator-always-on; };"""
VOP = f"""
/ {{
    phy: phy {{ #phy-cells = <0>; {OFF} }};
    vop {{ compatible = "rockchip,rk3588-vop"; {OFF} port {{ {end("vout", "vin")} }}; }};
}};
&pwm {{ {OFF} }};
&tx {{ compatible = "rockchip,rk3588-edp"; /delete-property/ max-linkrate-mhz; phys = <&phy>;
       {OFF} {port(0, end("vin", "vout", OFF))} }};"""
LOGO = """/ { display-subsystem { route {
    route-edp { connect = <&vout>; };
    route-hdmi { connect = <&pwm>; };
}; }; };"""
NO_PORTS = "&panel { /delete-node/ ports; };"
BARE_PORTS = ONE_PORT + NO_PORTS + f"""&panel {{ ports {{ {end("bare", "out0")} }}; }};
&out0 {{ remote-endpoint = <&bare>; }};"""
WITHOUT_REG = NO_PORTS + f"""
&panel {{ port@0 {{ dual-lvds-odd-pixels; {end("x", "out0")} }};
          port@1 {{ dual-lvds-even-pixels; {end("y", "out1")} }}; }};
&out0 {{ remote-endpoint = <&x>; }};
&out1 {{ remote-endpoint = <&y>; }};"""


def content(root):
    """Every enabled node, with paths in place of phandles"""
    def value(node, name):
        is_link = name.endswith(("-supply", "-gpios", "gpio", "pwms", "backlight", "-endpoint"))
        return (node.follow(name).path, node.cells(name)[1:]) if is_link else node.properties[name]

    return {node.path: {name: value(node, name) for name in node.properties if name != "phandle"}
            for node in root.walk() if node.enabled and node.name != "__symbols__"}


class Results(StockCase):
    def written(self, text, suffix, *argv, symbols=True):
        """The whole tree, by the way that a user would take from this form"""
        path = self.directory / f"result{suffix}"
        self.said = self.run_on(text, *argv, "-o", path, symbols=symbols)
        self.assertEqual(self.said.err, "")
        self.words = " ".join(self.said.out.split())
        if suffix == ".dtso":
            path = self.save(self.compiled(path.read_text(), "-@"), "result.dtbo")
        if suffix.lower() in (".dtso", ".dtbo"):
            return self.applied(path)
        blob = path.read_bytes() if suffix == ".dtb" else self.compiled(text + path.read_text())
        return fdt.parse(self.save(blob, "whole.dtb").read_bytes())

    def assert_fine(self):
        result = Result(self.directory / "whole.dtb")
        self.assertEqual(result.status, 0, result.out + result.err)

    def test_every_form_places_the_same_panel(self):
        argv = ("--panel", "b173hw02", "--on", "/blk-ctrl/bridge", "--pins",
                PINS.replace("=gpio", "=/gpio").replace("=pwm", "=/pwm").replace("v12", "VCC_12V"))
        expected = content(self.written(IMX8MP, ".dtsi", *argv))
        self.assertIn("/panel", expected)
        for symbols in (True, False):
            for suffix in (".dtso", ".dtbo", ".DTBO", ".dtb", ""):
                with self.subTest(suffix=suffix, symbols=symbols):
                    self.assertEqual(content(self.written(IMX8MP, suffix, *argv, symbols=symbols)),
                                     expected)
                    self.assertEqual("this very DTB alone" in self.words,
                                     len(suffix) == 5 and not symbols)

    def test_an_overlay_by_labels_fits_another_build(self):
        self.written(BOARD + OLD_PANEL, ".dtbo", "--panel", "b173hw02")
        self.save(self.compiled(BOARD.replace("gpio: gpio", "new: first { }; gpio: gpio") +
                                "/ { more { x = <&new>; }; };" + OLD_PANEL, "-@"), "board.dtb")
        self.applied(self.directory / "result.dtbo")
        self.assert_fine()

    def test_every_form_replaces_a_panel(self):
        for panel in ("b173hw02", "b154ew01"):
            fragment = self.written(BOARD + OLD_PANEL, ".dtsi", "--panel", panel)
            self.assertEqual(content(self.written(BOARD + OLD_PANEL, ".dtb", "--panel", panel)),
                             content(fragment))
            self.assert_fine()
            for symbols in (True, False):
                root = self.written(BOARD + OLD_PANEL, ".dtso", "--panel", panel, symbols=symbols)
                self.assertEqual(self.said.status, 1)
                self.assert_fine()
                new = root.find("/panel-auo")
                self.assertFalse(root.find("/panel").enabled or root.find("/regulator-lcd").enabled)
                self.assertEqual(set(new.properties) - {"phandle"},
                                 set(fragment.find("/panel").properties) - {"phandle"})
                self.assertEqual(new.strings("label"), ['a "b" ??/'])

    def test_an_overlay_says_what_it_cannot_delete(self):
        split = ONE_PORT + transmitter("fsl,imx6q-ldb", "fsl,dual-channel;")
        self.written(BOARD + split, ".dtbo", "--panel", "b154ew01")
        self.assertIn("cannot delete fsl,dual-channel from /i2c/bridge", self.words)
        self.assertIn("still has faults (link)", self.words)
        self.written(BOARD + split, ".dtb", "--panel", "b154ew01")
        self.assert_fine()

    def test_the_whole_tree_keeps_its_reserved_memory(self):
        self.written(BOARD.replace("/ {", "/memreserve/ 0x1234000 0x5000; / {", 1), ".dtb")
        self.assertIn(bytes.fromhex("0000000001234000 0000000000005000"),
                      (self.directory / "result.dtb").read_bytes())

    def test_never_over_an_input(self):
        self.run_on(BOARD)
        before = self.base.read_bytes()
        overlay = self.save("/dts-v1/; /plugin/; &tx { };", "x.dtso")
        os.link(self.base, self.directory / "hard.dtb")
        (self.directory / "soft.dtbo").symlink_to(self.base)
        for name in ("board.dtb", "hard.dtb", "soft.dtbo", "x.dtso"):
            self.assert_refused(Result(self.base, "--overlay", overlay, "-o", self.directory / name),
                                "which is an input")
        self.assert_refused(Result(self.directory, "-o", self.directory / "new"), "which is an input")
        self.assertEqual(self.base.read_bytes(), before)
        part, whole = self.save(BOARD, "soc.dtsi"), self.save('/include/ "soc.dtsi"')
        self.assert_refused(Result(whole, "-I", self.directory, "-o", part), "may include")
        for _ in range(2):
            self.assertEqual(Result(whole, "-I", self.directory, "-o", f"{part}.dtsi").status, 0)

    def test_a_fragment_enables_the_whole_path_and_stops_the_logo(self):
        root = self.written(BOARD + EDP + VOP + LOGO, ".dtsi")
        self.assertEqual([node.path for node in root.walk() if not node.enabled],
                         ["/display-subsystem/route/route-edp"])
        self.assert_fine()

    def test_what_is_not_understood_is_named(self):
        odd = OLD_PANEL + """&in0 { acme,swap; };
            &panel { power-invert; reset-gpios = <&gpio 4 1>; init-table { }; };"""
        for suffix in (".dtso", ".dtsi"):
            self.written(BOARD + odd, suffix, "--panel", "b173hw02")
            text = " ".join((self.directory / f"result{suffix}").read_text().replace("*", "").split())
            for words in ("leaves power-invert", "leaves reset-gpios", "leaves init-table",
                          "deletes acme,swap"):
                self.assertIn(words, self.words)
                self.assertIn(words, text)
            self.assertNotIn("deletes width-mm", text)
            self.assertNotIn("has no known fault", self.words)
            self.assertIn("Limits: 0 kept", Result(self.directory / "whole.dtb").out)

    def test_ports_of_any_shape_become_the_schemas(self):
        for change, panel, ends in (
                (WITHOUT_REG, "b173hw02", ("ports/port@0", "ports/port@1")),
                (WITHOUT_REG, "b154ew01", ("port",)), (BARE_PORTS, "b154ew01", ("port",))):
            for suffix, node in ((".dtsi", "/panel"), (".dtb", "/panel"), (".dtbo", "/panel-auo")):
                with self.subTest(panel=panel, suffix=suffix):
                    root = self.written(BOARD + change, suffix, "--panel", panel)
                    self.assertEqual([peer(root, f"{node}/{name}/endpoint") for name in ends],
                                     ["/i2c/bridge/port@1", "/i2c/bridge/port@2"][:len(ends)])
                    self.assert_fine()

    def test_a_pwm_that_cannot_rest_at_0_goes_to_the_panel(self):
        rcar = """&pwm { compatible = "renesas,pwm-rcar"; };
            / { group: group { }; }; &bl { pinctrl-0 = <&group>; };"""
        root = self.written(BOARD + PWM_BACKLIGHT + rcar, ".dtsi")
        self.assertEqual(root.find("/panel").pin("pwms").cells, (0, 1000000, 0))
        self.assertEqual(root.find("/panel").follow("pinctrl-0").name, "group")
        self.assertFalse(root.find("/backlight").enabled)
        self.assert_fine()

    def test_a_short_pwms_gets_its_flags(self):
        root = self.written(BOARD + PWM_BACKLIGHT + "&bl { pwms = <&pwm 0 1000000>; };", ".dtsi")
        self.assertEqual(root.find("/backlight").pin("pwms").cells, (0, 1000000, 0))
        self.assert_fine()

    def test_a_tcon_still_sends_lvds(self):
        root = self.written(BOARD + ONE_PORT + OLD_PANEL +
                            transmitter("allwinner,sun8i-a83t-tcon-lcd"), ".dtsi", "--panel",
                            "b154ew01")
        self.assertEqual(root.find("/panel").compatibles, ["auo,b154ew01", "panel-lvds"])
        self.assertNotIn("data-mapping", root.find("/panel"))

    def test_no_other_node_becomes_a_panel(self):
        text = f"""/dts-v1/; / {{ ldb {{ compatible = "fsl,imx6q-ldb"; {CELLS}
            lvds-channel@0 {{ reg = <0>; display-timings {{ }}; }}; }}; }};"""
        for argv in ((), ("--node", "/ldb/lvds-channel@0"), ("--node", "/ldb")):
            result = self.run_on(text, "--panel", "b150xg02", *argv, "-o", self.directory / "fix.dtsi")
            self.assertEqual(result.status, 2)
            self.assertFalse((self.directory / "fix.dtsi").exists())
