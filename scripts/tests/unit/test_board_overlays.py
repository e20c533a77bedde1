# SPDX-License-Identifier: GPL-2.0-only
"""Overlays as vendors ship them, and sources that need their includes."""

import random
import subprocess

from auo_panel.board.load import source
from auo_panel.board.tree import fdt

from tests.support.boards import BOARD, BoardCase, Result, volts

PLUGIN = "/dts-v1/; /plugin/; "
PI = """/ { compatible = "brcm,bcm2711"; aliases { bus = "/i2c"; };
    __overrides__ { baud = <&i2c>, "clock-frequency:0"; }; };"""
KNOBS = PLUGIN + """/ {
    fragment@0 { target = <&chip>; __dormant__ { woken; }; };
    frag: fragment@1 { target = <&i2c>; bus: __overlay__ {
        chip: chip@10 { reg = <0x10>; cells = <1 2>; flag; host = <&bus>; }; }; };
    fragment@2 { target-path = "bus/chip"; __overlay__ { awake; }; };
    __overrides__ {
        cell = <&chip>, "cells:4"; short = <&chip>, "cells;0"; far = <&chip>, "more.2";
        text = <&chip>, "text"; state = <&chip>, "status"; mac = <&chip>, "mac[";
        flag = <&chip>, "flag?"; unflag = <&chip>, "flag!"; address = <&chip>, "reg:0", <0>, "-2";
        both = <&chip>, "text=fixed", <&chip>, "cells:0=", <7>, <&chip>, "cells:4=0x10";
        table = <&chip>, "text{a=alpha,b='b, c',c}", <&chip>, "cells:0{a=", <5>, "=6}";
        wake = <0>, "=0!2"; elsewhere = <&frag>, "target:0=", <&pwm>, <0>, "-2";
    }; };"""

# The parameters; the chip's path; its properties, of which None must be missing
PARAMETERS = (
    ("", "/i2c/chip@10", {"cells": b"\0\0\0\1\0\0\0\2", "woken": None, "awake": b""}),
    ("cell=0x20,short=258,far=on", "/i2c/chip@10",
     {"cells": b"\1\2\0\1\0\0\0\x20", "more": b"\0\0\1"}),
    ("text=hi,state=off,mac=01:ff", "/i2c/chip@10",
     {"text": b"hi\0", "status": b"disabled\0", "mac": b"\1\xff"}),
    ("flag=no", "/i2c/chip@10", {"flag": None}),
    ("unflag", "/i2c/chip@10", {"flag": None}),
    ("address=44", "/i2c/chip@2c", {"reg": b"\0\0\0\x2c"}),
    ("both", "/i2c/chip@10", {"text": b"fixed\0", "cells": b"\0\0\0\7\0\0\0\x10"}),
    ("table=a", "/i2c/chip@10", {"text": b"alpha\0", "cells": b"\0\0\0\5\0\0\0\2"}),
    ("table=b", "/i2c/chip@10", {"text": b"b, c\0", "cells": b"\0\0\0\6\0\0\0\2"}),
    ("table=c", "/i2c/chip@10", {"text": b"c\0"}),
    ("wake", "/i2c/chip@10", {"woken": b"", "awake": None}),
    ("elsewhere", "/pwm/chip@10", {"flag": b""}),
    ("baud=10000", "/i2c", {"clock-frequency": b"\0\0\x27\x10"}),
)


class Overlays(BoardCase):
    def setUp(self):
        super().setUp()
        self.base = self.save(self.compiled(BOARD + PI, "-@"), "base.dtb")
        self.knobs = self.save(self.compiled(KNOBS, "-@"), "knobs.dtbo")

    def merged(self, *overlays):
        return source.load(str(self.base), list(map(str, overlays)))

    def test_parameters(self):
        for words, path, expected in PARAMETERS:
            with self.subTest(words):
                found = self.merged(f"{self.knobs},{words}").find(path).properties
                self.assertEqual({name: found.get(name) for name in expected}, expected)

    def test_a_wrong_parameter_is_named_with_what_is_allowed(self):
        for words, message in (("colour=red", "no parameter 'colour', allowed address, both"),
                               ("cell=many", "cell: it is 'many', allowed on, off or a number"),
                               ("far=256", "a number of 8 bits"), ("mac=xy", "hexadecimal"),
                               ("table=z", "table: it is 'z', allowed 'a', 'b', 'c'")):
            result = Result(self.base, "--overlay", f"{self.knobs},{words}")
            self.assertEqual(result.status, 2)
            self.assertIn(message, result.err)

    def test_a_node_that_is_labelled_again_keeps_its_references(self):
        again = self.save(PLUGIN + """/ { fragment@0 { target = <&pwm>; a: __overlay__ { }; };
            fragment@1 { target-path = "/"; __overlay__ { b: gpio { }; fan { pins = <&b>; }; }; };
            };""", "a,b.dtso")
        root = self.merged(again, self.knobs)
        for node, name, path in (("/panel", "pwms", "/pwm"), ("/regulator-lcd", "gpio", "/gpio"),
                                 ("/fan", "pins", "/gpio"), ("/i2c/chip", "host", "/i2c")):
            self.assertEqual(root.find(node).follow(name).path, path)

    def test_a_plain_overlay_gives_what_fdtoverlay_gives(self):
        base = self.save(self.compiled(BOARD.replace(";", "; /memreserve/ 0x10 0x20;", 1), "-@"))
        overlay = self.save(self.compiled(PLUGIN + """&{/} { new: new { pwms = <&pwm 1 2 3>; }; };
            &panel { backlight = <&new>; };""", "-@"), "plain.dtbo")
        ours = self.save(source.load_blob(str(base), [str(overlay)]), "ours")
        subprocess.run(["fdtoverlay", "-i", base, "-o", base, overlay], check=True)
        self.assertEqual(*(subprocess.check_output(["dtc", "-qs", "-Idtb", "-Odts", path])
                           for path in (ours, base)))

    def test_a_missing_target_is_named(self):
        overlay = self.save(PLUGIN + "&{/panel-lvds} { };", "lost.dtso")
        self.assertIn("it changes /panel-lvds, which the board's tree lacks",
                      Result(self.base, "--overlay", overlay).err)

    def test_the_map_chooses_the_overlay_for_this_pi(self):
        self.save(self.compiled("""/dts-v1/; / { any { bcm2711 = "knobs,wake"; };
            new { bcm2712; }; };"""), "overlay_map.dtb")
        root = self.merged(f"{self.save(b'', 'any.dtbo')},text=hi")
        self.assertLessEqual({"woken", "text"}, set(root.find("/i2c/chip").properties))
        self.assertIn("not for the bcm2711",
                      Result(self.base, "--overlay", self.save(b"", "new.dtbo")).err)

    def test_includes(self):
        (self.directory / "include").mkdir()
        self.save("#define LINE 0\n", "include/lines.h")
        self.save(BOARD.replace("&gpio 0", "&gpio LINE"), "soc.dtsi")
        board = self.save('#include <lines.h>\r\n#include "soc.dtsi"\r\n'.encode("utf-16"))
        self.save(volts("vdd", 5000), "include/hot.dtsi")
        overlay = self.save(PLUGIN + '\n/include/ "hot.dtsi"', "hot.dtso")
        directory = self.directory / "include"
        self.assertIn("15 kept", Result(board, "-I", directory).out)
        self.assertIn("VDD is 5 V", Result(board, "-I", directory, "--overlay", overlay).out)
        self.assertIn("name their folders with -I", Result(board).err)
        self.assertRegex(Result(board, "-I", self.directory).err, "line 1.*lines.h: No such file")
        self.assertIn("allowed a folder", Result(board, "-I", board).err)

    def test_a_damaged_overlay_never_ends_in_a_traceback(self):
        blob, dice, seen = self.knobs.read_bytes(), random.Random(1), set()
        for _ in range(200):
            damaged = bytearray(blob)
            damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 255, dice.randrange(256)))
            word = f"{self.save(bytes(damaged))},{dice.choice(PARAMETERS)[0]}"
            seen.add(Result(self.base, "--overlay", word).status)
        self.assertLessEqual({0, 2}, seen)

    def test_a_tree_survives_being_written(self):
        blob = self.base.read_bytes()
        before, after = fdt.parse(blob), fdt.parse(fdt.flatten(fdt.parse(blob), blob))
        self.assertEqual(*([(node.path, node.properties) for node in root.walk()]
                           for root in (before, after)))
