# SPDX-License-Identifier: GPL-2.0-only
"""install-dtb, remove-dtb and the kernel hook, on a root directory.

tests/system/bootloaders runs them with Debian's real bootloader packages.
"""

import base64
import errno
import json
import os
import shutil
import subprocess
import sys
import zlib
from unittest import mock

from auo_panel.board.tree import fdt
from tests.support.boards import Result
from tests.support.boot_system import (NEW, OLD, OPTIONS, PINS, SystemCase, board, compiled,
                                       panel_of, vdd_pin)

VDD = ("/gpio@1000", 1)
STORED = "var/lib/auo-panel/change.json"
OTHER_PINS = (*OPTIONS[:-1], PINS.replace("1000:1@", "2000:7@"))
OLD_PANEL = """
/ {
    lcd: lcd {
        compatible = "regulator-fixed"; gpio = <&gpio1 1 0>; enable-active-high;
        regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>;
    };
    screen: screen {
        compatible = "panel-lvds"; power-supply = <&lcd>;
        timing: panel-timing { clock-frequency = <65000000>; };
        port { screen_in: endpoint { remote-endpoint = <&tx_out>; }; };
    };
};
&tx { status = "okay"; };
&tx_out { remote-endpoint = <&screen_in>; };"""
REPLACE = ("--panel", "b154ew01")
PLUGIN = "/dts-v1/; /plugin/;"


def contents(path):
    return {node.path: node.properties for node in fdt.parse(path.read_bytes()).walk()}


class Installing(SystemCase):
    def test_the_tree_equals_the_one_that_check_board_writes(self):
        for change, options in (("", OPTIONS), (OLD_PANEL, REPLACE),
                                (OLD_PANEL, (*OTHER_PINS, "--disable", "/screen"))):
            with self.subTest(options=options):
                self.stock.write_bytes(board(change, flags=["-@"]))
                self.installed(base=options)
                expected = self.home / "expected.dtb"
                Result(self.stock, *options, "-o", expected)
                self.assertEqual(contents(self.tree(OLD)), contents(expected))

    def test_every_kernel_gets_its_own_tree(self):
        self.add_kernel(NEW, board("/ { newer; };", renumbered=True), "nxp/imx/acme.dtb")
        before = self.snapshot()
        text = self.installed().text
        for version in (OLD, NEW):
            self.assertEqual(vdd_pin(self.tree(version)), VDD)
            self.assertEqual("newer" in panel_of(self.tree(version)).root, version == NEW)
        after = self.snapshot()
        self.assertLess(before.items(), after.items())
        for path in after.keys() - before.keys():
            self.assertIn(str(path), text)
        self.assertIn("remove-dtb", text)

    def test_a_dry_run_changes_nothing(self):
        before = self.snapshot()
        self.assertIn(str(self.tree(OLD)), self.installed("--dry-run").text)
        self.assertEqual(self.snapshot(), before)
        self.installed()
        before = self.snapshot()
        self.assertIn(str(self.tree(OLD)), self.remove("--dry-run").text)
        self.assertEqual(self.snapshot(), before)

    def test_do_not_plug_it_in_is_refused(self):
        self.stock.write_bytes(board(OLD_PANEL.replace("3300000", "5000000")))
        before = self.snapshot()
        outcome = self.install(base=REPLACE)
        self.assertEqual((outcome.status, self.snapshot()), (1, before))
        self.assertIn("Do not plug it in", outcome.text)

    def test_other_pins_start_from_the_stock_tree(self):
        self.installed(base=OTHER_PINS)
        expected = self.tree(OLD).read_bytes()
        running = self.home / "running"
        (self.root / STORED).unlink()
        running.mkdir()
        (running / "compatible").write_bytes(b"acme,board\0fsl,imx8mp\0")
        (running / "model").write_bytes(b"Acme board\0")
        for file in (running, self.tree(OLD)):
            self.installed(file=file, base=OTHER_PINS)
            self.assertEqual(self.tree(OLD).read_bytes(), expected)
            self.installed()

    def test_an_ambiguous_board_is_refused(self):
        self.installed()
        (self.root / STORED).unlink()
        self.add_kernel(OLD, board("/ { variant; };"), "acme-camera.dtb")
        outcome = self.install(file=self.tree(OLD))
        self.assertEqual(outcome.error, "no-stock-tree")
        self.assertIn("acme-camera.dtb", outcome.text)

    def test_the_tree_of_another_board_is_refused(self):
        self.write("sys/firmware/devicetree/base/compatible", "acme,other\0fsl,imx8mp\0")
        self.assertEqual(self.install().error, "wrong-board")

    def test_a_failed_write_changes_nothing(self):
        self.add_kernel(NEW, board())
        self.installed()
        before = self.snapshot()
        full = OSError(errno.ENOSPC, "No space left on device")
        with mock.patch.object(os, "fsync", side_effect=[None, full]):
            self.assertEqual(self.install(base=OTHER_PINS).error, "cannot-write")
        with mock.patch.object(os, "fsync", side_effect=[None, KeyboardInterrupt]):
            self.assertEqual(self.install(base=OTHER_PINS).status, 130)
        self.assertEqual(self.snapshot(), before)

    def test_status_1_if_the_newest_kernel_would_boot_without_the_panel(self):
        stock = self.add_kernel(NEW, board('&pwm { compatible = "acme,timer"; };'))
        self.assertEqual(self.install().status, 1)
        self.assertEqual(self.tree(NEW).read_bytes(), stock.read_bytes())
        self.assertEqual(vdd_pin(self.tree(OLD)), VDD)

    def test_a_kernel_without_the_driver_is_reported(self):
        self.write(f"lib/modules/{OLD}/modules.alias", "alias of:N*T*Cauo,b101aw03 panel_simple\n")
        self.assertIn("no panel-auo-notebook module", self.installed().text)
        self.write(f"lib/modules/{OLD}/modules.alias", "alias of:N*T*Cauo,b154ew01 panel_auo\n")
        self.assertNotIn("no panel-auo-notebook module", self.installed().text)


class Upgrading(SystemCase):
    def upgrade(self, change="", name="acme.dtb"):
        stock = self.add_kernel(NEW, board(change, renumbered=True), name)
        outcome = self.hook(NEW)
        self.assertEqual(outcome.status, 0, outcome.text)
        return stock, outcome.text

    def assert_does_not_fit(self, change, culprit):
        with self.subTest(culprit):
            stock, text = self.upgrade(change)
            self.assertTrue(self.tree(NEW).read_bytes() == stock.read_bytes(), text)
            self.assertIn(culprit, text)
            self.assertIn("old panel's pins", text)
            self.assertIsNotNone(panel_of(self.tree(OLD)))

    def test_the_pins_stay_when_the_phandles_move(self):
        self.installed()
        self.upgrade()
        old, new = panel_of(self.tree(OLD)), panel_of(self.tree(NEW))
        self.assertEqual(old.root.find("/gpio@1000").phandle, new.root.find("/ccm").phandle)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)
        self.assertEqual(new.root.find("/tx").follow("assigned-clocks").path, "/ccm")

    def test_harmless_differences_fit(self):
        self.installed()
        for change in ('&gpio1 { compatible = "acme,new-gpio", "fsl,imx8mp-gpio"; };',
                       "&gpio1 { reg = <0x1000 0x100>; };",
                       '/ { led { gpios = <&gpio1 1 0>; status = "disabled"; }; };',
                       "/ { led { gpios = <&gpio1 9 0>; }; };"):
            with self.subTest(change):
                text = self.upgrade(change)[1]
                self.assertIsNotNone(panel_of(self.tree(NEW)), text)

    def test_a_pwm_may_gain_or_lose_its_flags_cell(self):
        two_cells = "&pwm { #pwm-cells = <2>; };"
        for old, new, count in ((two_cells, "", 3), ("", two_cells, 2)):
            self.stock.write_bytes(board(old))
            self.installed()
            period = panel_of(self.tree(OLD)).cells("pwms")[2]
            self.upgrade(new)
            self.assertEqual(panel_of(self.tree(NEW)).cells("pwms")[1:], [0, period, 0][:count])

    def test_an_inverted_pwm_needs_its_flags_cell(self):
        self.installed(base=(*OPTIONS[:-1], PINS.replace("PWM=", "PWM=~")))
        self.assert_does_not_fit("&pwm { #pwm-cells = <2>; };", "flags")

    def test_a_renamed_node_and_a_renamed_file_are_found(self):
        self.installed()
        self.add_kernel(NEW, board().replace(b"gpio@1000", b"bank@1000"), "acme-v1.dtb")
        self.hook(NEW)
        self.assertEqual(vdd_pin(self.tree(NEW)), ("/bank@1000", 1))

    def test_a_device_that_moved_to_a_new_bus_is_found(self):
        self.installed()
        self.upgrade("""/delete-node/ &gpio1; / { bus { ranges; gpio1: gpio@1000 {
            compatible = "fsl,imx8mp-gpio"; reg = <0x1000 4>; gpio-controller; #gpio-cells = <2>;
        }; }; };""")
        self.assertEqual(vdd_pin(self.tree(NEW)), ("/bus/gpio@1000", 1))

    def test_a_damaged_stock_tree_affects_only_its_kernel(self):
        self.installed()
        stock = self.add_kernel(NEW, board()[:200])
        self.assertEqual(self.hook(NEW).status, 0)
        self.assertEqual(self.tree(NEW).read_bytes(), stock.read_bytes())

    def test_a_self_built_kernel_with_one_tree(self):
        self.installed()
        self.write(f"boot/vmlinuz-{NEW}")
        self.write(f"boot/dtb-{NEW}", board(renumbered=True))
        self.hook(NEW)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)

    def test_a_change_that_no_longer_fits(self):
        self.installed()
        added = panel_of(self.tree(OLD)).name
        for change, culprit in (
            ("/ { /delete-node/ users; }; /delete-node/ &pwm;", "/pwm"),
            ('&gpio1 { compatible = "acme,expander"; };', "acme,expander"),
            ("&gpio1 { reg = <0x3000 4>; };", "/gpio@1000"),
            ("&pwm { #pwm-cells = <1>; };", "#pwm-cells"),
            ('&pwm { status = "disabled"; };', "/pwm"),
            ("/ { modem { reset-gpios = <&gpio1 1 0>; }; };", "/modem"),
            ("/ { fan { pwms = <&pwm 0 40000 0>; }; };", "/fan"),
            ("&pinctrl { uart: uartgrp { fsl,pins = <0x18 0x278 0 1 0 0x140>; }; };"
             '/ { serial { pinctrl-names = "default"; pinctrl-0 = <&uart>; }; };', "/serial"),
            ("&tx { assigned-clocks = <&ccm 7>, <&ccm 20>; };", "assigned-clock"),
            (f'/ {{ {added} {{ compatible = "acme,screen"; }}; }};', f"/{added}"),
            (OLD_PANEL.replace("gpio1 1", "gpio2 1"), "remote-endpoint"),
        ):
            self.assert_does_not_fit(change, culprit)

    def test_the_boards_own_wiring_must_stay(self):
        self.stock.write_bytes(board(OLD_PANEL))
        self.installed(base=REPLACE)
        self.upgrade(OLD_PANEL)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)
        self.assert_does_not_fit(OLD_PANEL.replace("gpio1 1", "gpio2 1"), "VDD")
        self.assert_does_not_fit(OLD_PANEL.replace("3300000", "5000000"), "damage")

    def test_a_new_timing_violation_is_reported_but_keeps_the_panel(self):
        self.stock.write_bytes(board(OLD_PANEL))
        self.installed(base=REPLACE)
        text = self.upgrade(OLD_PANEL + "/ { touch { vdd-supply = <&lcd>; }; };")[1]
        self.assertIn("/touch", text)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)

    def test_a_removed_kernel_leaves_no_file(self):
        self.installed()
        before = self.snapshot()
        self.upgrade("/ { newer; };")[0].unlink()
        (self.root / f"boot/vmlinuz-{NEW}").unlink()
        self.hook(NEW)
        self.assertEqual(self.snapshot(), before)
        self.assertFalse(self.tree(NEW).parent.exists())

    def test_a_kernel_that_does_not_know_the_board(self):
        self.installed()
        self.add_kernel(NEW, board('/ { compatible = "acme,other"; };'), "other.dtb")
        self.assertIn(NEW, self.hook(NEW).text)
        self.assertFalse(self.tree(NEW).exists())
        shutil.rmtree(self.root / "boot/auo-panel")
        self.installed()
        self.assertEqual(vdd_pin(self.root / "boot/auo-panel/board.dtb"), VDD)

    def test_format_1_still_applies(self):
        original = base64.b64encode(zlib.compress(board(OLD_PANEL))).decode()
        self.write(STORED, json.dumps({
            "format": 1,
            "stock": {"name": "acme.dtb", "compatibles": ["acme,board"], "model": "Acme board",
                      "shared_path": ""},
            "overlays": [],
            "change": {
                "original": original, "panels": {"/screen": "auo,b154ew01"},
                "removed": ["/screen/panel-timing"], "added": ["/marker"],
                "properties": {"/screen": {"compatible": b"auo,b154ew01\0".hex()},
                               "/lcd": {"gpio": ["/gpio@2000", 4, 0], "enable-active-high": None}},
            }}))
        self.upgrade(OLD_PANEL)
        nodes = contents(self.tree(NEW))
        self.assertEqual(vdd_pin(self.tree(NEW)), ("/gpio@2000", 4))
        self.assertIn("/marker", nodes)
        self.assertNotIn("/screen/panel-timing", nodes)
        self.assertNotIn("enable-active-high", nodes["/lcd"])

    def test_an_unreadable_stored_change_is_reported(self):
        self.installed()
        stored = json.loads((self.root / STORED).read_text())
        for text in ("", "[]", json.dumps({**stored, "format": 2}),
                     json.dumps({**stored, "change": {}}),
                     json.dumps(stored).replace('"shared_path": ""', '"shared_path": 5'),
                     json.dumps(stored).replace('"/pwm"', '"/none"'),
                     json.dumps(stored).replace('"status": "', '"status": "x')):
            self.write(STORED, text)
            self.assertEqual(self.hook(OLD).error, "stored-change")
        self.installed()
        self.assertEqual(self.hook(OLD).status, 0)

    def test_the_stored_program_runs_without_the_checkout(self):
        self.installed()
        self.add_kernel(NEW, board(renumbered=True))
        program = [sys.executable, "-BI", self.root / "var/lib/auo-panel/auo-panel.pyz"]
        subprocess.run([*program, "kernel-hook", "--root", self.root, NEW], check=True,
                       capture_output=True)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)


class VendorOverlays(SystemCase):
    def setUp(self):
        super().setUp()
        self.stock.write_bytes(board(flags=["-@"]))
        self.add_kernel(NEW, board(renumbered=True, flags=["-@"]))

    @staticmethod
    def overlay(more=""):
        return PLUGIN + OLD_PANEL.replace("/ {", f"&{{/}} {{ {more}", 1)

    def test_each_kernel_uses_its_own_copy(self):
        path = self.add_kernel(OLD, compiled(self.overlay()), "lvds.dtbo")
        self.add_kernel(NEW, compiled(self.overlay("newer;")), "nxp/lvds.dtbo")
        self.installed("--overlay", path, base=REPLACE)
        self.assertIn("newer", panel_of(self.tree(NEW)).root)
        self.assertNotIn("newer", panel_of(self.tree(OLD)).root)

    def test_a_users_file_is_stored(self):
        path = self.home / "lvds.dtso"
        path.write_text(self.overlay())
        self.installed("--overlay", path, base=REPLACE)
        path.unlink()
        self.tree(NEW).unlink()
        self.hook(NEW)
        self.assertEqual(vdd_pin(self.tree(NEW)), VDD)

    def test_raw_phandles_in_an_overlay_do_not_move_vdd(self):
        self.add_kernel(NEW, board("/ { users { all = <&gpio2 &gpio1>; }; };", flags=["-@"]))
        number = fdt.parse(self.stock.read_bytes()).find("/gpio@1000").phandle
        path = self.home / "old.dtso"
        path.write_text(self.overlay().replace("&gpio1", str(number)))
        self.assertEqual(self.install("--overlay", path, base=REPLACE).status, 1)
        self.assertIsNone(panel_of(self.tree(NEW)))

    def test_raw_phandles_in_an_overlay_do_not_move_another_devices_pin(self):
        self.add_kernel(NEW, board("/ { users { all = <&gpio2 &gpio1>; }; };", flags=["-@"]))
        number = fdt.parse(self.stock.read_bytes()).find("/gpio@1000").phandle
        path = self.home / "relay.dtso"
        path.write_text(PLUGIN + f"&{{/}} {{ relay {{ gpio = <{number} 9 0>; }}; }};")
        self.assertIn("/relay", self.install("--overlay", path).text)
        self.assertNotIn("/relay", contents(self.tree(NEW)))

    def test_an_overlay_of_the_menu_must_be_given_and_stays_in_the_stock_tree(self):
        self.write("usr/sbin/u-boot-update")
        path = self.write("boot/dtbo/nvme.dtbo", compiled(PLUGIN + "&{/} { nvme; };"))
        self.assertEqual(self.install().error, "unmerged-overlay")
        self.add_kernel(NEW, board('&pwm { compatible = "acme,timer"; };'))
        self.install("--overlay", path)
        self.assertIn("nvme", panel_of(self.tree(OLD)).root)
        self.assertIsNone(panel_of(self.tree(NEW)))
        self.assertIn("nvme", contents(self.tree(NEW))["/"])


class OtherSystems(SystemCase):
    def test_one_file_follows_the_newest_kernel_and_survives_removal(self):
        self.assertIn("fdt /boot/auo-panel/board.dtb", self.installed().text)
        path = self.root / "boot/auo-panel/board.dtb"
        stock = self.add_kernel(NEW, board("/ { newer; };"))
        self.hook(NEW)
        self.assertIn("newer", panel_of(path).root)
        self.assertEqual(self.remove().status, 0)
        self.assertEqual(path.read_bytes(), stock.read_bytes())
        self.assertEqual([other for other in self.snapshot() if "auo-panel" in str(other)], [path])

    def test_a_system_without_versioned_kernels(self):
        shutil.rmtree(self.root / "usr")
        (self.root / f"boot/vmlinuz-{OLD}").unlink()
        self.installed(file=self.write("boot/acme.dtb", board()))
        path = self.root / "boot/auo-panel/board.dtb"
        self.assertEqual(vdd_pin(path), VDD)
        self.installed(file=path, base=OTHER_PINS)
        self.assertEqual(vdd_pin(path), ("/gpio@2000", 7))

    def test_a_raspberry_pi_gets_the_tree_on_the_firmwares_partition(self):
        self.write("boot/firmware/config.txt")
        self.assertIn("device_tree=auo-panel/board.dtb", self.installed().text)
        self.assertEqual(vdd_pin(self.root / "boot/firmware/auo-panel/board.dtb"), VDD)

    def test_a_handwritten_menu_is_left_alone(self):
        self.write("usr/sbin/u-boot-update")
        self.write("boot/extlinux/extlinux.conf", "label mine\n")
        self.assertIn("fdt /boot/auo-panel/board.dtb", self.installed().text)
        self.assertFalse((self.root / "etc/u-boot-menu").exists())

    def test_secure_boot_is_refused(self):
        for name in ("usr/sbin/update-grub", "etc/grub.d/10_linux", "boot/grub/grub.cfg"):
            self.write(name)
        variable = "sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"
        self.write(variable, b"\6\0\0\0\1")
        self.assertEqual(self.install().error, "secure-boot")
        self.write(variable, b"\6\0\0\0\0")
        self.assertIn("update-grub", self.installed().text)

    def test_flash_kernel_must_still_recognise_the_board(self):
        self.write("usr/sbin/flash-kernel")
        self.write("etc/flash-kernel/db", "Machine: Acme board\nDTB-Id: acme/acme.dtb\n")
        self.write("sys/firmware/devicetree/base/model", "Acme board\0")
        overlay = self.write("boot/kit.dtbo", compiled(PLUGIN + '&{/} { model = "Acme kit"; };'))
        self.assertEqual(self.install("--overlay", overlay).error, "bootloader-setting")
        self.write("etc/flash-kernel/machine", "Acme board")
        self.installed("--overlay", overlay)
        self.assertEqual(vdd_pin(self.root / "etc/flash-kernel/dtbs/auo-panel/acme.dtb"), VDD)
        self.installed("--overlay", overlay, file=self.tree(OLD))

    def test_a_changed_tree_in_the_menus_directory_is_refused(self):
        self.write("usr/sbin/u-boot-update")
        self.write("etc/default/u-boot", "U_BOOT_FDT_DIR=/boot/my/")
        path = self.write(f"boot/my/{OLD}/acme.dtb", board("/ { mine; };"))
        self.assertEqual(self.install().error, "bootloader-setting")
        path.write_bytes(board())
        self.installed()

    def test_recovery_on_another_machine_restores_the_stock_trees(self):
        self.write("usr/sbin/u-boot-update")
        self.installed()
        self.write("boot/extlinux/extlinux.conf",
                   f"# u-boot-update\nfdt /boot/auo-panel/{OLD}/board.dtb\n")
        copy = self.write(f"boot/dtbs/{OLD}/acme.dtb", self.tree(OLD).read_bytes())
        boot = self.root / "boot"
        (boot / f"dtb-{OLD}").symlink_to(copy.relative_to(boot))

        boot.rename(self.home / "unmounted")
        boot.mkdir()
        self.assertEqual(self.remove().error, "boot-not-mounted")
        (self.home / "unmounted").rename(boot)
        self.assertEqual(self.remove().status, 0)
        for path in (self.tree(OLD), copy):
            self.assertEqual(path.read_bytes(), self.stock.read_bytes())

    def test_a_changed_copy_is_not_mistaken_for_the_kernels_tree(self):
        self.write("usr/sbin/u-boot-update")
        outcome = self.install(file=self.write("root/mine.dtb", board("/ { mine; };")))
        self.assertEqual(outcome.error, "no-stock-tree")
        self.installed(file=self.write("root/copy.dtb", board()))
