# SPDX-License-Identifier: GPL-2.0-only
"""The input formats that check-board reads, its errors for other files, and its size limits."""

import gzip
import random
import subprocess
import sys
from pathlib import Path
from unittest import mock

from auo_panel.board.load import compiler
from auo_panel.board.tree import fdt

from tests.support.boards import BOARD, PWM_BACKLIGHT, BoardCase, Result, volts

AUO_PANEL = Path(__file__).resolve().parents[2] / "auo-panel"
OVERLAY = "/dts-v1/; /plugin/; " + volts("vdd", 5000)
SECOND = """/ { second { compatible = "panel-lvds"; }; };"""


class FileCase(BoardCase):
    def assert_error(self, result, identifier, value=""):
        self.assertEqual((result.status, result.out, result.error), (2, "", identifier), result.err)
        self.assertIn(value, result.err)


class Files(FileCase):
    def test_every_format_gives_the_same_output(self):
        blob, live = self.compiled(BOARD), self.directory / "base"
        for node in fdt.parse(blob).walk():
            directory = live / node.path[1:]
            directory.mkdir()
            for name, value in {"name": node.name.partition("@")[0].encode() + b"\0",
                                **node.properties}.items():
                (directory / name).write_bytes(value)
        (self.directory / "device-tree").symlink_to(live)

        expected = self.check().out
        self.assertIn("B173HW02", expected)
        self.assertEqual(Result(self.directory / "device-tree").out, expected)
        for form in (blob, blob + bytes(4096), BOARD.encode("utf-16"), BOARD.encode("utf-8-sig"),
                     BOARD.replace("\n", "\r\n"), BOARD.replace("    ", "\xa0"),
                     ("/* \xe9\n#include <x> */" + BOARD).encode("cp1252")):
            self.assertEqual(Result(self.save(form, "any name")).out, expected)

    def test_overlays(self):
        with_symbols = self.save(self.compiled(BOARD, "-@"), "board.dtb")
        for overlay in (OVERLAY, self.compiled(OVERLAY)):
            path = self.save(overlay, "overlay")
            self.assertEqual(Result(with_symbols, "--overlay", path).limit_names("failed"), "VDD")
        self.assert_error(Result(self.save(self.compiled(BOARD)), "--overlay", path),
                          "overlay-does-not-apply", "dtc -@")
        self.assert_error(Result(with_symbols, "--overlay", with_symbols), "not-an-overlay")

    def test_an_unusable_file_gets_an_error_with_the_cause(self):
        for data, identifier, value in (
                (b"", "not-a-tree", ""),
                (b"hello", "not-a-tree", "/dts-v1/"),
                (bytes(range(256)), "not-a-tree", "/dts-v1/"),
                (gzip.compress(self.compiled(BOARD)), "not-a-tree", "gzip"),
                ("/dts-v1/; / { images { }; configurations { }; };", "not-a-tree", "FIT"),
                (self.compiled(BOARD)[:300], "damaged-tree", ""),
                (b"\xd0\x0d\xfe\xed", "damaged-tree", ""),
                (BOARD.replace("\n", '\n#include "soc.dtsi"\n', 1), "needs-includes", "line 2"),
                (BOARD + '/include/ "more.dtsi"', "needs-includes", "/include/"),
                (BOARD.replace("<2>", "<TWO>", 1), "compile-error", "line 4"),
                (OVERLAY, "overlay-as-tree", "--overlay"),
                ("/dts-v1/; / { };", "no-panel", ""),
                (BOARD + "&panel { power-supply = <999>; };", "bad-property", "0x3e7"),
                (BOARD + '&panel { rotation = "90"; };', "bad-property", "rotation")):
            with self.subTest(identifier=identifier, value=value):
                self.assert_error(Result(self.save(data)), identifier, value)
        self.assert_error(Result(self.directory / "absent"), "cannot-read")
        self.assert_error(Result(self.directory), "not-a-tree")

    def test_a_regulator_that_supplies_itself_is_refused(self):
        result = self.check("&vdd { vin-supply = <&vdd>; };")
        self.assertEqual(result.status, 2)
        self.assertIn("/regulator-lcd", result.err)

    def test_a_syntax_error_early_in_a_large_source_is_reported(self):
        """dtc exits long before it has read the source, which would cause SIGPIPE in a pipe."""
        padding = "&panel { label = \"padding\"; };\n" * 10000
        for first_line, line in (("", "line 5"), ("#define TWO 2 2 +", "line 5"),
                                 ("#error stop", "line 1")):
            path = self.save(first_line + "\n" + BOARD.replace("<2>", "<TWO>", 1) + padding)
            done = subprocess.run([sys.executable, AUO_PANEL, "check-board", path, "-I",
                                   self.directory], capture_output=True, text=True, check=False)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (2, 1), done.stderr)
            self.assertIn(line, done.stderr)

    def test_choosing_the_panel(self):
        for change, argv, hint in (
                ("", ("--panel", "b999"), "b154ew01"),
                ('&panel { compatible = "panel-lvds"; };', (), "--panel"),
                ('&panel { status = "disabled"; };', (), "/panel"),
                (SECOND, ("--panel", "b154ew01"), "/second"),
                ("", ("--node", "/pane"), "/panel")):
            result = self.check(change, *argv)
            self.assertEqual((result.status, result.out), (2, ""))
            self.assertIn(hint, result.err)
        chosen = self.check(SECOND, "--panel", "b154ew01", "--node", "/second")
        self.assertEqual([panel.board.node.path for panel in chosen.evaluation.assessments],
                         ["/second"])
        both = self.check(SECOND.replace("panel-lvds", "auo,b150xg02"))
        self.assertEqual(both.verdict, "measure-first")
        self.assertRegex(both.out, "(?s)B150XG02 at /second.*B173HW02 at /panel")

    def test_a_damaged_tree_never_causes_a_traceback(self):
        blob, dice, seen = self.compiled(BOARD + PWM_BACKLIGHT), random.Random(1), set()
        output = self.directory / "fix.dtsi"
        for _ in range(1000):
            damaged = bytearray(blob)
            for _ in range(dice.randint(1, 4)):
                damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 2, 3, dice.randrange(256)))
            seen.add(Result(self.save(bytes(damaged)), "-o", output).status)
            output.unlink(missing_ok=True)
        self.assertLessEqual({1, 2}, seen)


class Limits(FileCase):
    """The expected values are the limits that check-board.md lists."""

    def test_a_file_over_16_mib(self):
        self.assert_error(Result(self.save(bytes((16 << 20) + 1))), "too-large", "16 MiB")
        self.assert_error(Result("/dev/zero"), "too-large", "16 MiB")

    def test_a_deep_tree_or_a_long_name(self):
        for body, limit in (("a {" * 70 + "};" * 70, "64"), ("a" * 256 + " { };", "255"),
                            ("a" * 256 + ";", "255")):
            self.assert_error(Result(self.save(f"/dts-v1/; / {{ {body} }};")), "too-large", limit)

    def test_too_many_nodes_or_properties(self):
        root = fdt.Node("", None)
        root.children = {f"n{number}": fdt.Node("", root) for number in range(30000)}
        self.assert_error(Result(self.save(fdt.flatten(root))), "too-large", "30000")
        node = fdt.Node("", root)
        node.properties = {f"p{number}": b"" for number in range(10)}
        root.children = {f"n{number}": node for number in range(20001)}
        self.assert_error(Result(self.save(fdt.flatten(root))), "too-large", "200000")

    def test_a_source_with_too_many_statements(self):
        properties = "".join(f"p{number};" for number in range(100000))
        self.assert_error(Result(self.save(f"/dts-v1/; / {{ {properties} }};")), "too-large",
                          "100000")

    def test_a_directory_that_contains_itself(self):
        self.save("test,board", "compatible")
        (self.directory / "loop").symlink_to(".")
        self.assertEqual(Result(self.directory).status, 2)

    def test_a_source_that_grows_without_end(self):
        macros = "".join(f"#define M{level + 1} M{level} M{level} M{level} M{level}\n"
                         for level in range(20))
        for text in ('/dts-v1/; / { data = /incbin/("/dev/zero"); };',
                     f"#define M0 {'x' * 1000}\n{macros}M20\n"):
            with mock.patch.object(compiler, "MAX_MEMORY", 64 << 20):
                self.assert_error(Result(self.save(text), "-I", self.directory), "too-large")

    def test_a_source_that_includes_itself(self):
        for text in ('#include "board.dts"\n', '/include/ "board.dts"\n'):
            self.assert_error(Result(self.save(text), "-I", self.directory), "compile-error")

    def test_a_number_with_20000_digits(self):
        number = "9" * 20000
        for pins in (f"VDD=gpio:{number}", f"VDD={number}V", f"PWM=pwm:{number}"):
            result = self.check("", "--pins", pins)
            self.assert_error(result, "bad-pin")
            self.assertLess(len(result.err), 1000)
