# SPDX-License-Identifier: GPL-2.0-only
"""The earlier versions' traces, captures and fragments give what they gave then."""

import io
import re
from contextlib import redirect_stdout
from pathlib import Path
from unittest import mock

from auo_panel import report

from .test_board_fixture import BoardCase, Result

INPUTS = Path(__file__).resolve().parents[2] / "kunit/released"


def reported(*argv):
    out = io.StringIO()
    with redirect_stdout(out), mock.patch("sys.argv", ["report", *map(str, argv)]):
        return report.main(), out.getvalue()


def rows(table):
    return re.findall(r"^ *[\d.]+  \w+ .*", table, re.MULTILINE)


def intervals(table):
    """Each measured row's name and time"""
    return re.findall(r"^ *[\d.]+  (\w+) .*? (\d+\.\d\d) +-?\d+\.\d\d", table, re.MULTILINE)


class Released(BoardCase):
    def stored(self, pattern, count):
        paths = sorted(INPUTS.glob(pattern))
        self.assertEqual(len(paths), count)
        return paths

    def test_traces(self):
        for path in self.stored("**/traces/*.trace", 7):
            with self.subTest(str(path.relative_to(INPUTS))):
                status, now = reported(path)
                then = rows(path.with_suffix(".report").read_text())
                self.assertTrue(then)
                self.assertEqual((status, rows(now)), (0, then))

    def test_captures(self):
        for path in self.stored("**/captures/*.report", 6):
            with self.subTest(path.stem):
                then = path.read_text()
                status, now = reported(path.with_suffix(""), "--panel", "b173hw02")
                self.assertEqual(status, int("BREACH" in then))
                self.assertTrue(intervals(then))
                self.assertEqual(intervals(now), intervals(then))

    def test_fragments_still_cure_their_trees(self):
        for path in self.stored("**/trees/*.dts", 3):
            with self.subTest(path.name):
                self.assertEqual(Result(path, "--panel", path.stem).status, 1)
                cured = Result(self.save(path.read_text() + path.with_suffix(".dtsi").read_text()))
                self.assertEqual(cured.status, 0, cured.out + cured.err)
