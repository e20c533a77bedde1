# SPDX-License-Identifier: GPL-2.0-only
"""The forms of file that check-board reads, and what it says to the others."""

import gzip
import random

from auo_panel.board.tree import fdt

from tests.support.boards import BOARD, PWM_BACKLIGHT, BoardCase, Result, volts

OVERLAY = "/dts-v1/; /plugin/; " + volts("vdd", 5000)
SECOND = """/ { second { compatible = "panel-lvds"; }; };"""


class Files(BoardCase):
    def assert_unusable(self, result, words):
        self.assertEqual((result.status, result.out), (2, ""))
        self.assertIn(words, result.err)

    def test_every_form_gives_one_result(self):
        blob, live = self.compiled(BOARD), self.directory / "base"
        for node in fdt.parse(blob).walk():
            directory = live / node.path[1:]
            directory.mkdir()
            for name, value in {"name": node.name.partition("@")[0].encode() + b"\0",
                                **node.properties}.items():
                (directory / name).write_bytes(value)
        (self.directory / "device-tree").symlink_to(live)

        expected = self.check().out
        self.assertIn("15 kept", expected)
        self.assertEqual(Result(self.directory / "device-tree").out, expected)
        for form in (blob, blob + bytes(4096), BOARD.encode("utf-16"), BOARD.encode("utf-8-sig"),
                     BOARD.replace("\n", "\r\n"), BOARD.replace("    ", "\xa0"),
                     ("/* \xe9\n#include <x> */" + BOARD).encode("cp1252")):
            self.assertEqual(Result(self.save(form, "any name")).out, expected)

    def test_overlays(self):
        with_symbols = self.save(self.compiled(BOARD, "-@"), "board.dtb")
        for overlay in (OVERLAY, self.compiled(OVERLAY)):
            path = self.save(overlay, "overlay")
            self.assertIn("VDD is 5 V", Result(with_symbols, "--overlay", path).out)
        self.assert_unusable(Result(self.save(self.compiled(BOARD)), "--overlay", path), "dtc -@")
        self.assert_unusable(Result(with_symbols, "--overlay", with_symbols), "no overlay")

    def test_other_files_get_their_cause(self):
        for data, words in (
                (b"", "empty"), (b"hello", "no /dts-v1/"), (bytes(range(256)), "no /dts-v1/"),
                (gzip.compress(self.compiled(BOARD)), "gzip"),
                (self.compiled(BOARD)[:300], "damaged DTB"), (b"\xd0\x0d\xfe\xed", "damaged DTB"),
                (bytes((16 << 20) + 1), "larger than 16 MiB"),
                (BOARD.replace("\n", '\n#include "soc.dtsi"\n', 1), "line 2 has #include"),
                (BOARD + '/include/ "more.dtsi"', "needs its includes"),
                (BOARD.replace("<2>", "<TWO>", 1), "line 4"), (OVERLAY, "--overlay"),
                ("/dts-v1/; / { images { }; configurations { }; };", "FIT image"),
                ("/dts-v1/; / {" + "a {" * 70 + "};" * 71, "nested"),
                ("/dts-v1/; / { };", "no enabled LVDS or eDP panel"),
                (BOARD + "&panel { power-supply = <999>; };", "0x3e7"),
                (BOARD + '&panel { rotation = "90"; };', "rotation is 3 bytes"),
                (BOARD + "&vdd { vin-supply = <&vdd>; };", "circle")):
            with self.subTest(words):
                self.assert_unusable(Result(self.save(data)), words)
        self.assert_unusable(Result(self.directory / "absent"), "No such file")
        self.assert_unusable(Result(self.directory), "holds no device tree")

    def test_choosing_the_panel(self):
        self.assert_unusable(self.check("", "--panel", "b999"), "allowed b154ew01")
        self.assert_unusable(self.check('&panel { compatible = "panel-lvds"; };'), "--panel")
        self.assert_unusable(self.check('&panel { status = "disabled"; };'), "disabled: /panel")
        self.assert_unusable(self.check(SECOND, "--panel", "b154ew01"), "/second (panel-lvds)")
        self.assert_unusable(self.check("", "--node", "/pane"), "allowed /panel")
        chosen = self.check(SECOND, "--panel", "b154ew01", "--node", "/second")
        self.assertIn("at /second", chosen.out)
        both = self.check(SECOND.replace("panel-lvds", "auo,b150xg02"))
        self.assertRegex(both.out, "(?s)^Measure first.*B150XG02 at /second.*Safe to.*at /panel")

    def test_the_fragment_never_replaces_the_tree(self):
        result = self.check("", "-o", self.directory / "board.dts")
        self.assertEqual((result.status, (self.directory / "board.dts").read_text()), (2, BOARD))

    def test_damage_never_ends_in_a_traceback(self):
        blob, dice, seen = self.compiled(BOARD + PWM_BACKLIGHT), random.Random(1), set()
        for _ in range(1000):
            damaged = bytearray(blob)
            for _ in range(dice.randint(1, 4)):
                damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 2, 3, dice.randrange(256)))
            seen.add(Result(self.save(bytes(damaged)), "-o", self.directory / "fix.dtsi").status)
        self.assertLessEqual({1, 2}, seen)
