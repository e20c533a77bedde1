# SPDX-License-Identifier: GPL-2.0-only
"""Applying vendors' overlays, sources with includes, and the detection of stale overlays."""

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

# The parameters, the chip's path, and its expected properties. None means absent.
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

# A tree without labels. A kernel upgrade changes only the phandles, which are the arguments.
NUMBERED = """/dts-v1/; / {
    compatible = "test,board";
    gpio-a { gpio-controller; #gpio-cells = <2>; phandle = <%d>; };
    gpio-b { gpio-controller; #gpio-cells = <2>; phandle = <%d>; };
    pwm { compatible = "test,pwm"; #pwm-cells = <3>; phandle = <%d>; };
    lcdif { compatible = "fsl,imx8mp-lcdif"; port { a: endpoint { remote-endpoint = <&b>; }; }; };
    tx { compatible = "fsl,imx8mp-ldb"; status = "disabled";
        ports { port@0 { reg = <0>; b: endpoint { remote-endpoint = <&a>; }; };
                port@1 { reg = <1>; endpoint { }; }; }; };
};"""
PLACE = ("--panel", "b154ew01", "--on", "/tx", "--pins",
         "VDD=/gpio-a:1@3.3V,VLED=12V,LED_EN=/gpio-a:2,PWM=/pwm:0")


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

    def test_the_error_for_a_bad_parameter_says_what_is_allowed(self):
        for words, allowed in (("colour=red", "address, both"), ("cell=many", "32 bits"),
                               ("far=256", "8 bits"), ("far=" + "9" * 20000, "8 bits"),
                               ("mac=xy", "hexadecimal"), ("table=z", "'a', 'b', 'c'")):
            result = Result(self.base, "--overlay", f"{self.knobs},{words}")
            self.assertEqual((result.status, result.error), (2, "bad-parameter"))
            self.assertIn(allowed, result.err)

    def test_limits_of_an_overlay(self):
        fragment = 'target-path = "/"; __overlay__ { };'
        for body, argument, identifier in (
                ("".join(f"f{number} {{ {fragment} }};" for number in range(1001)), "",
                 "too-large"),
                (f'f {{ {fragment} }}; __overrides__ {{ p = "{"x" * 16384}"; }};', ",p",
                 "too-large"),
                (f'f {{ {fragment} }}; __fixups__ {{ pwm = "/f:target:{"9" * 20000}"; }};', "",
                 "damaged-overlay")):
            path = self.save(self.compiled(f"/dts-v1/; / {{ {body} }};"), "large.dtbo")
            self.assertEqual(Result(self.base, "--overlay", f"{path}{argument}").error, identifier)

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

    def test_a_missing_target_is_reported(self):
        overlay = self.save(PLUGIN + "&{/panel-lvds} { };", "lost.dtso")
        result = Result(self.base, "--overlay", overlay)
        self.assertEqual(result.error, "overlay-does-not-apply")
        self.assertIn("/panel-lvds", result.err)

    def test_the_map_chooses_the_overlay_for_this_pi(self):
        self.save(self.compiled("""/dts-v1/; / { any { bcm2711 = "knobs,wake"; };
            new { bcm2712; }; };"""), "overlay_map.dtb")
        root = self.merged(f"{self.save(b'', 'any.dtbo')},text=hi")
        self.assertLessEqual({"woken", "text"}, set(root.find("/i2c/chip").properties))
        result = Result(self.base, "--overlay", self.save(b"", "new.dtbo"))
        self.assertEqual(result.error, "overlay-does-not-apply")
        self.assertIn("bcm2711", result.err)

    def test_includes(self):
        (self.directory / "include").mkdir()
        self.save("#define LINE 0\n", "include/lines.h")
        self.save(BOARD.replace("&gpio 0", "&gpio LINE"), "soc.dtsi")
        board = self.save('#include <lines.h>\r\n#include "soc.dtsi"\r\n'.encode("utf-16"))
        self.save(volts("vdd", 5000), "include/hot.dtsi")
        overlay = self.save(PLUGIN + '\n/include/ "hot.dtsi"', "hot.dtso")
        directory = self.directory / "include"
        self.assertEqual(Result(board, "-I", directory).status, 0)
        with_overlay = Result(board, "-I", directory, "--overlay", overlay)
        self.assertEqual(with_overlay.limit_names("failed"), "VDD")
        self.assertEqual(Result(board).error, "needs-includes")
        self.assertRegex(Result(board, "-I", self.directory).err, "line 1.*lines.h: No such file")
        self.assertEqual(Result(board, "-I", board).error, "bad-option")

    def test_a_damaged_overlay_never_causes_a_traceback(self):
        blob, dice, seen = self.knobs.read_bytes(), random.Random(1), set()
        for _ in range(200):
            damaged = bytearray(blob)
            damaged[dice.randrange(len(blob))] = dice.choice((0, 1, 255, dice.randrange(256)))
            word = f"{self.save(bytes(damaged))},{dice.choice(PARAMETERS)[0]}"
            seen.add(Result(self.base, "--overlay", word).status)
        self.assertLessEqual({0, 2}, seen)

    def test_flattening_and_parsing_preserves_the_tree(self):
        blob = self.base.read_bytes()
        before, after = fdt.parse(blob), fdt.parse(fdt.flatten(fdt.parse(blob), blob))
        self.assertEqual(*([(node.path, node.properties) for node in root.walk()]
                           for root in (before, after)))


class StaleOverlays(BoardCase):
    def setUp(self):
        super().setUp()
        self.overlay = self.directory / "panel.dtbo"
        self.written = Result(self.tree(11, 12, 13), *PLACE, "-o", self.overlay)

    def tree(self, *phandles):
        return self.save(self.compiled(NUMBERED % phandles), "board.dtb")

    def both_routes(self, *phandles):
        """Check a tree with --overlay, and after fdtoverlay has merged the overlay."""
        tree, merged = self.tree(*phandles), self.directory / "merged.dtb"
        subprocess.run(["fdtoverlay", "-i", tree, "-o", merged, self.overlay], check=True)
        return Result(tree, "--overlay", self.overlay), Result(merged)

    def remove_the_record(self):
        """This gives the overlay that versions 1.2.0 and 1.3.0 wrote."""
        root = fdt.parse(self.overlay.read_bytes())
        for name in list(root.children):
            if root.find(f"/{name}/__overlay__/auo-overlay-phandles"):
                del root.children[name]
        self.overlay.write_bytes(fdt.flatten(root))

    def test_unchanged_phandles_are_accepted(self):
        self.assertIn("raw-phandles", self.written.ids())
        for gpio_b in (12, 20):
            for result in self.both_routes(11, gpio_b, 13):
                self.assertEqual(result.status, 0, result.out + result.err)
                self.assertNotIn("unrecorded-phandles", result.ids())

    def test_a_phandle_that_moved_is_reported(self):
        for phandles, meant, found in (((12, 11, 13), "/gpio-a", "/gpio-b"),
                                       ((11, 12, 30), "/pwm", None)):
            for result in self.both_routes(*phandles):
                self.assertEqual((result.status, result.verdict), (1, "do-not-plug-it-in"))
                [finding] = result.select("stale-overlay")
                self.assertEqual((finding.values["meant"], finding.values["found"]), (meant, found))
                self.assertIn(meant, result.out)

    def test_nothing_is_written_for_a_stale_tree(self):
        output = self.directory / "new.dtb"
        result = Result(self.tree(12, 11, 13), "--overlay", self.overlay, "-o", output)
        self.assertEqual((result.status, output.exists()), (1, False))

    def test_an_overlay_without_a_record_loads_with_a_note(self):
        self.remove_the_record()
        given, merged = self.both_routes(12, 11, 13)
        self.assertEqual((given.status, given.verdict), (0, merged.verdict))
        self.assertIn("/gpio-b", given.find("unrecorded-phandles").message)

    def test_an_overlay_without_a_record_that_points_to_the_wrong_kind_of_node(self):
        self.remove_the_record()
        for result in self.both_routes(13, 12, 11):
            self.assertEqual((result.status, result.verdict), (1, "do-not-plug-it-in"))
            self.assertEqual({finding.values["property"]
                              for finding in result.select("wrong-reference")},
                             {"gpio", "backlight-enable-gpios", "pwms"})
