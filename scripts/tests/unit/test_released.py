# SPDX-License-Identifier: GPL-2.0-only
"""The earlier versions' traces, captures, trees and overlays give what they gave then."""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from unittest import mock

from auo_panel.report import command

from tests.support.boards import BoardCase, Result

INPUTS = Path(__file__).resolve().parents[3] / "kunit/released"
CHANNELS = {"counted.csv": "VDD=CH1,VIDEO=CH2,LED_EN=CH3",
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


def limits(answer):
    """Each limit that is settled, with whether it is kept"""
    return set(re.findall(r"^  (kept|NOT KEPT) +([^,\n]+)", answer, re.MULTILINE))


class Released(BoardCase):
    def stored(self, pattern, count):
        paths = sorted(INPUTS.glob(pattern))
        self.assertEqual(len(paths), count)
        return paths

    def test_traces(self):
        for path in self.stored("**/traces/*.trace", 11):
            with self.subTest(str(path.relative_to(INPUTS))):
                status, now = reported(path)
                then = rows(path.with_suffix(".report").read_text())
                self.assertTrue(then)
                self.assertEqual((status, rows(now)), (0, then))

    def test_captures(self):
        for path in self.stored("**/captures/*.report", 9):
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
                cured = Result(self.save(path.read_text() + path.with_suffix(".dtsi").read_text()))
                self.assertEqual(cured.status, 0, cured.out + cured.err)

    def test_results_keep_their_limits(self):
        boards = INPUTS / "format-3/boards"
        appended = self.save((boards / "a20.dts").read_text() + (boards / "a20.dtsi").read_text())
        for name, status, argv in (
            ("imx8mp", 0, [boards / "imx8mp.dts", "--overlay", boards / "imx8mp.dtbo"]),
            ("a20", 1, [boards / "a20.dts", "--overlay", boards / "a20.dtso"]),
            ("a20", 1, [appended]),
            ("rk3588", 0, [boards / "rk3588.dtb"]),
        ):
            with self.subTest(argv[-1].name):
                then = limits((boards / f"{name}.answer").read_text())
                now = Result(*argv, "--verbose")
                self.assertTrue(then)
                self.assertEqual((now.status, then - limits(now.out)), (status, set()), now.out)
