# SPDX-License-Identifier: GPL-2.0-only
"""The output of -o in each form, the fixes that it makes, and the files that it may replace."""

import errno
import os
import re
from pathlib import Path
from unittest import mock

from auo_panel.board.tree import fdt

from tests.support.stock_boards import CELLS, IMX8MP, OFF, PINS, StockCase, end, peer, port
from tests.support.boards import BOARD, EDP, ONE_PORT, PWM_BACKLIGHT, Result, transmitter
from tests.support.vendor_overlay import VENDOR

RELEASED = Path(__file__).resolve().parents[3] / "kunit/released"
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
    """Return the properties of every enabled node, with paths in place of phandles."""
    def value(node, name):
        is_link = name.endswith(("-supply", "-gpios", "gpio", "pwms", "backlight", "-endpoint"))
        return (node.follow(name).path, node.cells(name)[1:]) if is_link else node.properties[name]

    return {node.path: {name: value(node, name) for name in node.properties if name != "phandle"}
            for node in root.walk()
            if node.enabled and node.name not in ("__symbols__", "auo-overlay-phandles")}


class Results(StockCase):
    def written(self, text, suffix, *argv, symbols=True):
        """Write this form, use it as the manual says, and return the resulting tree."""
        path = self.directory / f"result{suffix}"
        self.said = self.run_on(text, *argv, "-o", path, symbols=symbols)
        self.assertEqual(self.said.err, "")
        if suffix == ".dtso":
            path = self.save(self.compiled(path.read_text(), "-@"), "result.dtbo")
        if suffix.lower() in (".dtso", ".dtbo"):
            return self.applied(path)
        blob = path.read_bytes() if suffix == ".dtb" else self.compiled(text + path.read_text())
        return fdt.parse(self.save(blob, "whole.dtb").read_bytes())

    def assert_no_fault(self):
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
                    self.assertEqual("raw-phandles" in self.said.ids(),
                                     suffix.lower() in (".dtso", ".dtbo") and not symbols)

    def test_an_overlay_with_labels_works_on_another_build(self):
        self.written(BOARD + OLD_PANEL, ".dtbo", "--panel", "b173hw02")
        self.save(self.compiled(BOARD.replace("gpio: gpio", "new: first { }; gpio: gpio") +
                                "/ { more { x = <&new>; }; };" + OLD_PANEL, "-@"), "board.dtb")
        self.applied(self.directory / "result.dtbo")
        self.assert_no_fault()

    def test_every_form_replaces_a_panel(self):
        for panel in ("b173hw02", "b154ew01"):
            fragment = self.written(BOARD + OLD_PANEL, ".dtsi", "--panel", panel)
            self.assertEqual(content(self.written(BOARD + OLD_PANEL, ".dtb", "--panel", panel)),
                             content(fragment))
            self.assert_no_fault()
            for symbols in (True, False):
                root = self.written(BOARD + OLD_PANEL, ".dtso", "--panel", panel, symbols=symbols)
                self.assertEqual(self.said.status, 1)
                self.assert_no_fault()
                new = root.find("/panel-auo")
                self.assertFalse(root.find("/panel").enabled or root.find("/regulator-lcd").enabled)
                self.assertEqual(set(new.properties) - {"phandle"},
                                 set(fragment.find("/panel").properties) - {"phandle"})
                self.assertEqual(new.strings("label"), ['a "b" ??/'])

    def test_a_deletion_that_an_overlay_cannot_make_is_reported(self):
        split = ONE_PORT + transmitter("fsl,imx6q-ldb", "fsl,dual-channel;")
        self.written(BOARD + split, ".dtbo", "--panel", "b154ew01")
        self.assertIn("fsl,dual-channel",
                      self.said.find("cannot-delete", subject="/i2c/bridge").message)
        self.assertTrue(self.said.after[0].has_faults)
        self.written(BOARD + split, ".dtb", "--panel", "b154ew01")
        self.assert_no_fault()

    def test_the_whole_tree_keeps_its_reserved_memory(self):
        self.written(BOARD.replace("/ {", "/memreserve/ 0x1234000 0x5000; / {", 1), ".dtb")
        self.assertIn(bytes.fromhex("0000000001234000 0000000000005000"),
                      (self.directory / "result.dtb").read_bytes())

    def test_advice_refers_to_the_copy_of_a_replaced_panel(self):
        for suffix, node in ((".dtso", "/panel-auo"), (".dtsi", "/panel")):
            root = self.written(BOARD + OLD_PANEL, suffix, "--panel", "b173hw02", "--pins",
                                "LED_EN=gpio:5")
            step = self.said.find("pinmux-to-do", signal="LED_EN")
            self.assertEqual(step.subject, node)
            self.assertEqual(re.findall(r"/panel[\w-]*", step.message), [node])
            self.assertTrue(root.find(node).enabled)

    def test_a_missing_pinctrl_names_is_added(self):
        groups = """/ { one: one { }; two: two { }; };
            &panel { pinctrl-0 = <&one>; }; &pwm { pinctrl-0 = <&two>; };"""
        for suffix, node in ((".dtso", "/panel-auo"), (".dtsi", "/panel")):
            root = self.written(BOARD + OLD_PANEL + groups, suffix, "--panel", "b173hw02")
            for path in (node, "/pwm"):
                self.assertEqual(root.find(path).strings("pinctrl-names"), ["default"])

    def test_a_fragment_enables_the_whole_path_and_disables_the_splash_route(self):
        root = self.written(BOARD + EDP + VOP + LOGO, ".dtsi")
        self.assertEqual([node.path for node in root.walk() if not node.enabled],
                         ["/display-subsystem/route/route-edp"])
        self.assert_no_fault()

    def test_unknown_properties_are_reported(self):
        odd = OLD_PANEL + """&in0 { acme,swap; };
            &panel { power-invert; reset-gpios = <&gpio 4 1>; init-table { }; };"""
        for suffix in (".dtso", ".dtsi"):
            self.written(BOARD + odd, suffix, "--panel", "b173hw02")
            header = (self.directory / f"result{suffix}").read_text().partition("*/")[0]
            for identifier, names in (
                    ("unknown-kept", {"power-invert", "reset-gpios", "init-table"}),
                    ("unknown-deleted", {"acme,swap"})):
                self.assertEqual({note.subject for note in self.said.select(identifier)}, names)
                for name in names:
                    self.assertIn(name, header)
            self.assertEqual(Result(self.directory / "whole.dtb").limit_names("ok"), "")

    def test_ports_are_rewritten_to_match_the_binding(self):
        for change, panel, ends in (
                (WITHOUT_REG, "b173hw02", ("ports/port@0", "ports/port@1")),
                (WITHOUT_REG, "b154ew01", ("port",)), (BARE_PORTS, "b154ew01", ("port",))):
            for suffix, node in ((".dtsi", "/panel"), (".dtb", "/panel"), (".dtbo", "/panel-auo")):
                with self.subTest(panel=panel, suffix=suffix):
                    root = self.written(BOARD + change, suffix, "--panel", panel)
                    self.assertEqual([peer(root, f"{node}/{name}/endpoint") for name in ends],
                                     ["/i2c/bridge/port@1", "/i2c/bridge/port@2"][:len(ends)])
                    self.assert_no_fault()

    def test_a_pwm_that_rejects_a_duty_cycle_of_0_moves_to_the_panel(self):
        rcar = """&pwm { compatible = "renesas,pwm-rcar"; };
            / { group: group { }; }; &bl { pinctrl-0 = <&group>; };"""
        root = self.written(BOARD + PWM_BACKLIGHT + rcar, ".dtsi")
        self.assertEqual(root.find("/panel").pin("pwms").cells, (0, 1000000, 0))
        self.assertEqual(root.find("/panel").follow("pinctrl-0").name, "group")
        self.assertFalse(root.find("/backlight").enabled)
        self.assert_no_fault()

    def test_a_missing_pwm_polarity_cell_is_added(self):
        root = self.written(BOARD + PWM_BACKLIGHT + "&bl { pwms = <&pwm 0 1000000>; };", ".dtsi")
        self.assertEqual(root.find("/backlight").pin("pwms").cells, (0, 1000000, 0))
        self.assert_no_fault()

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
            output = self.directory / "fix.dtsi"
            result = self.run_on(text, "--panel", "b150xg02", *argv, "-o", output)
            self.assertEqual(result.status, 2)
            self.assertFalse(output.exists())


class Overwriting(StockCase):
    def assert_kept(self, path, *argv):
        before = path.read_bytes()
        result = Result(self.base, *argv, "-o", path)
        self.assertEqual((result.status, result.out, result.error), (2, "", "would-overwrite"))
        self.assertEqual(path.read_bytes(), before)

    def assert_replaced(self, path):
        before = path.read_bytes()
        self.assertEqual(Result(self.base, "-o", path).err, "")
        self.assertNotEqual(path.read_bytes(), before)

    def setUp(self):
        super().setUp()
        self.run_on(BOARD + "&vdd { off-on-delay-us = <1>; };")

    def test_an_input_is_never_replaced(self):
        overlay = self.directory / "x.dtso"
        Result(self.base, "-o", overlay)
        os.link(self.base, self.directory / "hard.dtb")
        (self.directory / "soft.dtbo").symlink_to(self.base)
        for name in ("board.dtb", "hard.dtb", "soft.dtbo", "x.dtso"):
            self.assert_kept(self.directory / name, "--overlay", overlay)
        self.assertEqual(Result(self.directory, "-o", self.directory / "new").error,
                         "would-overwrite")

    def test_a_file_from_elsewhere_is_never_replaced(self):
        fragment = self.directory / "fix.dtsi"
        Result(self.base, "-o", fragment)
        for name, data in (
                ("board.dts", BOARD), ("appended.dts", BOARD + fragment.read_text()),
                ("prepended.dts", fragment.read_text() + BOARD),
                ("mine.dtsi", "/* Not written by check-board. */"), ("notes", "My notes"),
                ("vendor.dtso", VENDOR), ("vendor.dtbo", self.compiled(VENDOR)),
                ("uart.dtbo", self.compiled('/dts-v1/; /plugin/; &uart { status = "okay"; };')),
                ("stock.dtb", self.compiled(IMX8MP)), ("cut.dtb", self.compiled(IMX8MP)[:100])):
            with self.subTest(name):
                self.assert_kept(self.save(data, name))

    def test_an_earlier_output_is_replaced(self):
        other = self.save(BOARD + '&pwm { status = "disabled"; }; &vdd { off-on-delay-us = '
                          '<600000>; };', "other.dts")
        for name in ("x.dtsi", "x.dts", "x.dtso", "x.dtbo", "x.dtb"):
            with self.subTest(name):
                Result(other, "-o", self.directory / name)
                self.assert_replaced(self.directory / name)
        self.assert_replaced(self.save((self.directory / "x.dtsi").read_text().replace(
            "\n", "\r\n").encode("utf-16"), "windows.dtsi"))
        self.assert_replaced(self.save("", "empty"))

    def test_the_output_of_every_release_is_replaced(self):
        paths = [path for pattern in ("*.dtsi", "*.dtso", "*.dtbo", "*.dtb")
                 for path in RELEASED.rglob(pattern) if path.name != "unlabelled.dtb"]  # an input
        self.assertGreaterEqual(len(paths), 9)
        for path in paths:
            with self.subTest(path.name):
                self.assert_replaced(self.save(path.read_bytes(), f"old{path.suffix}"))

    def test_a_failed_write_leaves_the_old_file(self):
        path = self.directory / "x.dtbo"
        Result(self.base, "-o", path)
        before = path.read_bytes()
        with mock.patch("os.fsync", side_effect=OSError(errno.ENOSPC, "No space left on device")):
            result = Result(self.base, "--clock", "148.5", "-o", path)
        self.assertEqual((result.status, result.error), (2, "cannot-write"))
        self.assertEqual(path.read_bytes(), before)
