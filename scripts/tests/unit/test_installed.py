# SPDX-License-Identifier: GPL-2.0-only
"""make install-tools and remove-tools, and the installed command without its checkout."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from tests.support.boards import BOARD, volts

TOP = Path(__file__).resolve().parents[3]
TRACE = TOP / "kunit/released/traces/b173hw02.trace"


class Installed(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.home = Path(directory.name).resolve()
        self.prefix = self.home / "my tools"

    def call(self, *argv, **environment):
        return subprocess.run(argv, cwd=self.home, capture_output=True, text=True, env={
            "PATH": os.environ["PATH"], "HOME": str(self.home), **environment})

    def make(self, *argv, checkout=TOP):
        return self.call("make", "-sC", checkout, *argv)

    def files(self):
        return sorted(path for path in self.prefix.rglob("*") if not path.is_dir())

    def test_the_installed_command_runs_without_the_checkout(self):
        checkout = self.home / "checkout"
        shutil.copytree(TOP / "scripts", checkout / "scripts")
        shutil.copy(TOP / "Makefile", checkout)
        self.assertEqual(self.make("install-tools", "PREFIX=~/my tools",
                                   checkout=checkout).returncode, 0)
        shutil.rmtree(checkout)
        installed = self.files()
        (self.home / "good.dts").write_text(BOARD)
        (self.home / "bad.dts").write_text(BOARD + volts("vdd", 5000))

        for command, script, argv, status, words in (
            ("check-board", "check-board", ["good.dts"], 0, "B173HW02"),
            ("check-board", "check-board", ["bad.dts"], 1, "5 V"),
            ("check-display", "check-display", [], 2, "auo-panel"),
            ("report", "report.py", [TRACE], 0, "B173HW02"),
            ("report", "report.py", ["missing.txt"], 2, ""),
        ):
            with self.subTest(command, argv=argv):
                new = self.call(self.prefix / "bin/auo-panel", command, *argv)
                old = self.call(TOP / "scripts" / script, *argv, PYTHONDONTWRITEBYTECODE="1")
                self.assertEqual((new.returncode, old.returncode), (status, status), new.stderr)
                self.assertIn(words, new.stdout)
                self.assertIn(words, old.stdout)
        self.assertEqual(self.files(), installed)

    def test_install_replaces_old_files_and_remove_leaves_nothing(self):
        stale = self.prefix / "share/auo-panel/auo_panel/stale.py"
        stale.parent.mkdir(parents=True)
        stale.touch()
        self.assertIn("to your PATH", self.make("install-tools", f"PREFIX={self.prefix}").stdout)
        self.assertFalse(stale.exists())
        self.assertIn(self.prefix / "share/man/man1/auo-panel.1", self.files())
        self.assertEqual(self.make("remove-tools", f"PREFIX={self.prefix}").returncode, 0)
        self.assertEqual(self.files(), [])
        self.assertIn("is not installed", self.make("remove-tools", f"PREFIX={self.prefix}").stderr)

    def test_an_unwritable_prefix_is_reported(self):
        self.prefix.touch()
        self.assertIn("cannot write to", self.make("install-tools", f"PREFIX={self.prefix}").stderr)

    def test_the_version_matches_the_dkms_package(self):
        version = re.search('PACKAGE_VERSION="(.*)"',
                            (TOP / "scripts/packaging/dkms.conf").read_text())[1]
        self.assertEqual(self.call(TOP / "scripts/auo-panel", "--version").stdout,
                         f"auo-panel {version}\n")

    def test_an_unknown_command_lists_the_valid_ones(self):
        result = self.call(TOP / "scripts/auo-panel", "check")
        self.assertEqual(result.returncode, 2)
        self.assertIn("check-display", result.stderr)
