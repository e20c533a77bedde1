# SPDX-License-Identifier: GPL-2.0-only
"""The earlier releases' traces, captures, trees and overlays give the same results today."""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from unittest import mock

from auo_panel.report import command

from tests.support.boards import BoardCase, Result

INPUTS = Path(__file__).resolve().parents[3] / "kunit/released"
CHANNELS = {"counted.csv": "VDD=CH1,VIDEO=CH2,LED_EN=CH3",
            "late-video.csv": "VDD=CH1,VIDEO=CH2,LED_EN=CH3",
            "early-light.csv": "VDD=Kanal A,VIDEO=Kanal B,LED_EN=Kanal C"}


def reported(*argv):
    out = io.StringIO()
    with redirect_stdout(out), mock.patch("sys.argv", ["report", *map(str, argv)]):
        return command.main(), out.getvalue()


def rows(table):
    return re.findall(r"^ *[\d.]+  \w+ .*", table, re.MULTILINE)


def intervals(table):
    """Each measured row's name and time"""
    return re.findall(r"^ *[\d.]+  (\w+) .*? (\d+\.\d\d) +-?\d+\.\d\d", table, re.MULTILINE)


def released_limits(output):
    """Return the T-numbers and supplies that an earlier release reported as met or violated."""
    found = re.findall(r"^  (kept|NOT KEPT) +(T\d+|VDD|VLED),", output, re.MULTILINE)
    return {("ok" if label == "kept" else "failed", name) for label, name in found}


class Released(BoardCase):
    def stored(self, pattern, count):
        paths = sorted(INPUTS.glob(pattern))
        self.assertEqual(len(paths), count)
        return paths

    def appended(self, source, fragment):
        return self.save(source.read_text() + fragment.read_text(), source.name)

    def test_traces(self):
        for path in self.stored("**/traces/*.trace", 15):
            with self.subTest(str(path.relative_to(INPUTS))):
                status, now = reported(path)
                then = rows(path.with_suffix(".report").read_text())
                self.assertTrue(then)
                self.assertEqual((status, rows(now)), (0, then))

    def test_captures(self):
        for path in self.stored("**/captures/*.report", 12):
            with self.subTest(path.stem):
                then = path.read_text()
                channels = ["--map", CHANNELS[path.stem]] if path.stem in CHANNELS else []
                status, now = reported(path.with_suffix(""), "--panel", "b173hw02", *channels)
                self.assertEqual(status, int("BREACH" in then))
                self.assertTrue(intervals(then))
                self.assertEqual(intervals(now), intervals(then))

    def test_fragments_still_fix_their_trees(self):
        for path in self.stored("**/trees/*.dts", 3):
            with self.subTest(path.name):
                self.assertEqual(Result(path, "--panel", path.stem).status, 1)
                fixed = Result(self.appended(path, path.with_suffix(".dtsi")))
                self.assertEqual(fixed.status, 0, fixed.out + fixed.err)

    def test_generated_trees_meet_the_same_limits(self):
        v3, v4 = INPUTS / "format-3/boards", INPUTS / "format-4/boards"
        imx8mp, a20 = v3 / "imx8mp.dts", v3 / "a20.dts"
        for output, status, argv in (
            (v3 / "imx8mp.answer", 0, [imx8mp, "--overlay", v3 / "imx8mp.dtbo"]),
            (v3 / "a20.answer", 1, [a20, "--overlay", v3 / "a20.dtso"]),
            (v3 / "a20.answer", 1, [self.appended(a20, v3 / "a20.dtsi")]),
            (v3 / "rk3588.answer", 0, [v3 / "rk3588.dtb"]),
            (v4 / "imx8mp.answer", 0, [v4 / "imx8mp.dtb"]),
            (v4 / "imx8mp.answer", 0, [imx8mp, "--overlay", v4 / "imx8mp.dtbo"]),
            (v4 / "imx8mp.answer", 0, [imx8mp, "--overlay", v4 / "imx8mp.dtso"]),
            (v4 / "imx8mp.answer", 0, [self.appended(imx8mp, v4 / "imx8mp.dtsi")]),
            (v4 / "imx8mp.answer", 0, [v4 / "unlabelled.dtb", "--overlay", v4 / "phandles.dtbo"]),
        ):
            with self.subTest(str(argv[-1])):
                then = released_limits(output.read_text())
                result = Result(*argv)
                now = {(finding.status.value, finding.values["limit"])
                       for finding in result.select(category="limit")}
                self.assertTrue(then)
                self.assertEqual((result.status, then - now), (status, set()), result.out)
