# SPDX-License-Identifier: GPL-2.0-only
"""Runs auo-panel report in the test's process, and checks its JSON output."""

import io
import json
import tempfile
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from auo_panel.report import command

EXIT_STATUS = {"pass": 0, "inconclusive": 1, "violation": 1, "error": 2}


class Report(NamedTuple):
    verdict: str
    findings: list
    panels: list

    def select(self, identifier, status=None, subject=None):
        return [finding for finding in self.findings if finding["id"] == identifier
                and status in (None, finding["status"]) and subject in (None, finding["subject"])]

    def times(self):
        """Return the measured times in ms, by T-number or by "rise" and "fall"."""
        found = {}
        for finding in self.select("interval"):
            name = finding["subject"].removesuffix(" time").split()[-1]
            found.setdefault(name, []).append(finding["values"]["measured_ms"])
        return found

    def __str__(self):
        return "\n".join([self.verdict, *(f"{f['status']} {f['id']} {f['subject']}: {f['message']}"
                                          for f in self.findings if f["status"] != "skipped")])


class ReportCase(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def run_command(self, files, *options, panel="b173hw02"):
        """Return the exit status, stdout and stderr.

        files is the contents of one file, a list of contents, or a dict of them by file name.
        """
        if not isinstance(files, dict):
            files = files if isinstance(files, list) else [files]
            files = {f"{number}.txt": data for number, data in enumerate(files)}
        for name, data in files.items():
            (self.directory / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        argv = ["report", *(str(self.directory / name) for name in files), f"--panel={panel}"]
        out, err = io.StringIO(), io.StringIO()
        with mock.patch("sys.argv", [*argv, *options]), redirect_stdout(out), redirect_stderr(err):
            return command.main(), out.getvalue(), err.getvalue()

    def report(self, files, *options, panel="b173hw02"):
        status, out, _ = self.run_command(files, "--json", *options, panel=panel)
        result = json.loads(out)
        self.assertEqual(status, EXIT_STATUS[result["verdict"]])
        return Report(result["verdict"], result["findings"], result.get("panels"))

    def report_and_reload(self, files, *options, panel="b173hw02"):
        """Also check that the VCD from -o gives the same result."""
        report = self.report(files, f"-o{self.directory}/out", *options, panel=panel)
        if report.verdict != "error":
            reloaded = self.report((self.directory / "out.vcd").read_text(), panel=panel)
            self.assertEqual(reloaded, report)
        return report

    def assert_verdict(self, report, verdict):
        self.assertEqual(report.verdict, verdict, str(report))

    def assert_finding(self, report, identifier, status, subject=None, **expected):
        """Each expected value is exact, or is a pair of a value and its tolerance."""
        def matches(value, wanted):
            if isinstance(wanted, tuple):
                return value is not None and abs(value - wanted[0]) <= wanted[1]
            return value == wanted

        found = [finding["values"] for finding in report.select(identifier, status, subject)]
        self.assertTrue(any(all(matches(values[key], wanted) for key, wanted in expected.items())
                            for values in found), f"no {status} {identifier} {expected} "
                                                  f"in {found}\n{report}")

    def assert_error(self, report, identifier, *words):
        """The message must contain each word, such as a line number or a value."""
        self.assertEqual([finding["id"] for finding in report.findings], [identifier], str(report))
        self.assert_verdict(report, "error")
        for word in words:
            self.assertIn(word, report.findings[0]["message"])

    def assert_times(self, report, expected):
        """T11 starts at the PWM's last pulse, so it may be out by the PWM's low time too."""
        self.assert_verdict(report, "pass")
        found = report.times()
        self.assertEqual(set(found), set(expected))
        for name, times in found.items():
            for ms in times:
                self.assertAlmostEqual(ms, expected[name], delta=0.91 if name == "T11" else 0.11,
                                       msg=name)
