# SPDX-License-Identifier: GPL-2.0-only
"""Has sigrok-cli write the made-up power cycle in each of its ways, and reads it back."""

import subprocess

from tests.support import power_cycle
from tests.support.power_cycle import ANALOGUE, LOGIC
from tests.unit.test_capture import LINES, MIXED, Case


class Sigrok(Case):
    def sigrok(self, *arguments):
        return subprocess.run(["sigrok-cli", *arguments], cwd=self.directory, check=True,
                              stdout=subprocess.PIPE).stdout

    def record(self, channels, formats, hertz):
        rows = [channels, *(row[1:] for row in power_cycle.rows(channels, hertz))]
        (self.directory / "in.csv").write_text("".join(",".join(map(str, r)) + "\n" for r in rows))
        source = "-i", "in.csv", "-I", f"csv:column_formats={formats}:samplerate={hertz}"
        self.sigrok(*source, "-o", "in.sr")
        return source

    def export(self, form, *more):
        return self.sigrok("-i", "in.sr", "-O", form, *more)

    def test_logic(self):
        """At 400 kHz, libsigrok 0.5 counts 2 us for each 2.5 us."""
        for hertz in 20000, 400000:
            self.record(LINES, "5l", hertz)
            self.assert_times(self.run_on((self.directory / "in.sr").read_bytes()), LOGIC)
            for form in ("vcd", "csv", "csv:time=true", "csv:time=true:label=channel:dedup=true",
                         "csv:label=off:time=true", "csv:value=;:label=channel"):
                with self.subTest(form, hertz=hertz):
                    self.assert_times(self.run_on(self.export(form)), LOGIC)

    def test_a_conversion_without_a_session(self):
        source = self.record(LINES, "5l", 20000)
        for form in "vcd", "csv", "csv:time=true:label=channel":
            with self.subTest(form):
                self.assert_times(self.run_on(self.sigrok(*source, "-O", form)), LOGIC)

    def test_without_a_header_the_rate_must_be_given(self):
        self.record(LINES, "5l", 20000)
        bare = self.export("csv:header=false:label=channel")
        self.assert_says(self.run_on(bare), 2, "give --samplerate")
        self.assert_times(self.run_on(bare, "--samplerate=20k"), LOGIC)

    def test_analogue_rails(self):
        self.record([*MIXED[1::2], "LED_EN", *MIXED[:4:2]], "3l,2a", 20000)
        files = [self.export("vcd"), self.export("csv", "-C", "vdd"),
                 self.export("csv:time=true", "-C", "vled")]
        self.assert_times(self.run_on(files), ANALOGUE)
        self.assert_times(self.run_on((self.directory / "in.sr").read_bytes()), ANALOGUE)

        mixed = self.export("csv")
        if b"libsigrok 0.5" in mixed:
            self.assert_says(self.run_on(mixed), 2, "garbles a CSV")
        else:
            self.assert_times(self.run_on(mixed), ANALOGUE)
