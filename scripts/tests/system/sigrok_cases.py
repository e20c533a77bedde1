# SPDX-License-Identifier: GPL-2.0-only
"""Has sigrok-cli export the synthetic power cycle in each of its formats, and reads them back."""

import subprocess

from tests.support import power_cycle
from tests.support.power_cycle import ANALOGUE, LINES, LOGIC
from tests.support.report_case import ReportCase


class Sigrok(ReportCase):
    def sigrok(self, *arguments):
        return subprocess.run(["sigrok-cli", *arguments], cwd=self.directory, check=True,
                              stdout=subprocess.PIPE).stdout

    def make_session(self, channels, formats, rate):
        """Write in.sr, and return the arguments that make sigrok-cli read its source."""
        rows = [channels, *(row[1:] for row in power_cycle.rows(channels, rate))]
        (self.directory / "in.csv").write_text("".join(",".join(map(str, r)) + "\n" for r in rows))
        source = "-i", "in.csv", "-I", f"csv:column_formats={formats}:samplerate={rate}"
        self.sigrok(*source, "-o", "in.sr")
        return source

    def export(self, output_format, *options):
        return self.sigrok("-i", "in.sr", "-O", output_format, *options)

    def test_logic_channels(self):
        """At 400 kHz, libsigrok 0.5 counts 2 us for each 2.5 us."""
        for rate in 20000, 400000:
            self.make_session(LINES, "5l", rate)
            self.assert_times(self.report((self.directory / "in.sr").read_bytes()), LOGIC)
            for output_format in ("vcd", "csv", "csv:time=true", "csv:label=off:time=true",
                                  "csv:time=true:label=channel:dedup=true",
                                  "csv:value=;:label=channel"):
                with self.subTest(output_format, rate=rate):
                    self.assert_times(self.report(self.export(output_format)), LOGIC)

    def test_a_conversion_without_a_session(self):
        source = self.make_session(LINES, "5l", 20000)
        for output_format in "vcd", "csv", "csv:time=true:label=channel":
            with self.subTest(output_format):
                self.assert_times(self.report(self.sigrok(*source, "-O", output_format)), LOGIC)

    def test_a_csv_without_a_header_needs_the_rate(self):
        self.make_session(LINES, "5l", 20000)
        data = self.export("csv:header=false:label=channel")
        self.assert_error(self.report(data), "no-sample-rate")
        self.assert_times(self.report(data, "--samplerate=20k"), LOGIC)

    def test_analogue_rails(self):
        self.make_session(["VIDEO", "PWM", "LED_EN", "vdd", "vled"], "3l,2a", 20000)
        files = [self.export("vcd"), self.export("csv", "-C", "vdd"),
                 self.export("csv:time=true", "-C", "vled")]
        self.assert_times(self.report(files), ANALOGUE)
        self.assert_times(self.report((self.directory / "in.sr").read_bytes()), ANALOGUE)

        mixed = self.export("csv")
        if b"libsigrok 0.5" in mixed:
            self.assert_error(self.report(mixed), "garbled-csv")
        else:
            self.assert_times(self.report(mixed), ANALOGUE)
