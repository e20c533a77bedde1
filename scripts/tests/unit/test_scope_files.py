# SPDX-License-Identifier: GPL-2.0-only
"""Oscilloscopes' layouts, the names of channels, sessions, and files that we wrote ourselves."""

import io
import re
from pathlib import Path
from unittest import mock
from zipfile import ZipFile

from auo_panel.common import progress, userfile

from tests.support import scope
from tests.unit.test_capture import Case, csv, measured, vcd
from tests.unit.test_report import GOOD, trace

SHOT = scope.Shot(scope.cycle())
ONE = scope.Shot({"VDD": scope.cycle()["VDD"]})
TRUE = {"rise": 4, "fall": 4, "T2": 20.5, "T3": 250, "T4": 250, "T5": 20.5, "T7": 576}


def session(metadata, logic):
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        archive.writestr("metadata", "[device 1]\nunitsize = 1\n" + metadata)
        archive.writestr("logic-1", logic)
    return data.getvalue()


class Layouts(Case):
    def test_every_layout_gives_one_answer(self):
        expected = self.run_on(SHOT.plain())
        self.assert_times(expected, TRUE)
        bare = SHOT.rows(SHOT.times)
        for name, files, *options in (
            *((layout.__doc__, layout(SHOT)) for layout in scope.LAYOUTS),
            ("remarks", scope.under_settings(SHOT).replace("\n", ",seen\n")),
            ("no captions", bare, "--time-unit=s"),
            ("a title that is a number", "2025\nTime (s),CH1,CH2,CH3\n" + bare),
            ("a rate that is not the rows'", "#Sample rate: 1e6Hz\nTime (s),CH1,CH2,CH3\n" + bare),
        ):
            with self.subTest(name):
                self.assertEqual(self.run_on(files, SHOT.map, *options), expected)

    def test_millivolts_are_said_by_the_caption_or_else_by_the_option(self):
        self.assert_times(self.run_on(scope.indexed(SHOT), SHOT.map, "--volt-unit=V"), TRUE)
        hantek = "#timebase=8000(ps),#voltbase=1000(uV)\n\n" + scope.in_millivolts(ONE, ONE.times)
        options = ONE.map, "--time-unit=s"
        self.assert_says(self.run_on(hantek, *options), 2, "--volt-unit mV")
        self.assertEqual(self.run_on(hantek, *options, "--volt-unit=mV"), self.run_on(ONE.plain()))

    def test_times_and_codes_are_never_read_as_volts(self):
        text = scope.titled(ONE)
        nameless = {"vdd.csv": text.replace("Source", "Input")}
        self.assert_says(self.run_on(nameless), 2, "holds times")
        self.assert_says(self.run_on(ONE.rows(ONE.times), "--samplerate=800", ONE.map), 2,
                         "'CH1' only rises")
        self.assert_says(self.run_on("; Sample rate: 1 MHz\n" + csv(clock="Zeit")), 2,
                         "'Zeit' only rises")
        codes = text[:text.index("-0.1")] + "0,\n82,\n" * 9
        self.assert_says(self.run_on(codes, ONE.map), 2, "the converter's codes")

    def test_rounded_times_do_not_set_the_rate(self):
        for start_us, step_us, high in (1290000, 10, 3.3), (990000, 10, 1), (-1020000, 8, 3.3):
            rows = [[start_us + n * step_us, high * (n % 4 < 2)] for n in range(4000)]
            with self.subTest(start_us), mock.patch.object(userfile, "BLOCK", 25000):
                result = self.run_on(csv(rows, ["PWM"], time=lambda us: f"{us / 1e6:.4E}"))
                self.assert_says(result, 1, f"step is {step_us} us")
                for hertz in re.search(r"breach: .* runs at (.*) Hz", result[1])[1].split("to"):
                    self.assertAlmostEqual(int(hertz) * step_us / 250000, 1, delta=0.01)

    def test_a_list_of_changes_lasts_as_long_as_its_header_says(self):
        text = "; Sample rate: 1 MHz\n; Sample count: {} Samples\nTime(s), VDD, VIDEO\n" \
            "0,0,0\n0.01,1,0\n0.03,1,1\n0.6,1,0\n"
        self.assert_says(self.run_on(text.format("2.5 M")), 1, "2500.0  T5 .* BREACH")
        self.assert_times(self.run_on(text.format("640 k")), {"T2": 20})

    def test_a_missing_row_widens_the_step(self):
        lines = SHOT.plain().splitlines(keepends=True)
        self.assert_says(self.run_on("".join(lines[:500] + lines[503:])), 0, "step is 5 ms")

    def test_a_cell_that_is_over_range_is_clipped(self):
        for cell in "∞", "Infinity", "9.9E+37", "Over range":
            for column, status, kind in (1, 0, "note: VIDEO"), (0, 1, "may be broken: VDD"):
                shot = scope.Shot(scope.cycle())
                shot.columns[column][100] = cell
                with self.subTest(cell):
                    result = self.run_on(shot.plain())
                    self.assert_says(result, status, kind + " is over .* at 25.0 ms")
                    self.assertEqual(measured(result[1])["T3"], [250])

    def test_a_signal_that_is_always_clipped_still_switches(self):
        shot = scope.Shot(scope.cycle())
        shot.columns[1] = ["∞" if float(cell) > 2 else cell for cell in shot.columns[1]]
        self.assert_times(self.run_on(shot.plain()), TRUE)


class Names(Case):
    def test_any_two_channels_can_be_told_apart(self):
        for names, vdd, video in (["X+", "X-"], "X+", "X-"), (["a", "A"], "a", "A"), \
                (["V in", "V in"], "V in#1", "V in#2"):
            data = csv([[0, 0, 0], [10000, 1, 0], [30000, 1, 1], [40000, 1, 1]], names)
            with self.subTest(video):
                self.assert_times(self.run_on(data, f"--map=VDD={vdd},VIDEO={video}"), {"T2": 20})

    def test_files_name_the_channels_whose_captions_repeat(self):
        files = scope.one_caption(SHOT)
        self.assert_says(self.run_on(files), 2, "channels are 'C1--on--00000', 'C2--on--00000'")
        self.assert_says(self.run_on(files, "--map=VDD=Ampl"), 2, "could be channel 'C1--on")
        self.assert_times(self.run_on(files, "--map=VDD=C1--on--00000,VIDEO=C2,LED_EN=3"), TRUE)
        self.assert_times(self.run_on(dict(zip(("vdd.csv", "de.csv", "bl_en.csv"),
                                               files.values()))), TRUE)
        pair = dict.fromkeys(("a.csv", "b.csv"), scope.counted(SHOT))
        self.assert_times(self.run_on(pair, "--map=VDD=a:CH1,VIDEO=b:CH2,LED_EN=b.csv:CH3"), TRUE)


class Sessions(Case):
    def test_an_indented_line_is_a_key_of_its_own(self):
        data = session("samplerate = 10 kHz\nprobe1 = VDD\n trigger1 = 1\nprobe2 = VIDEO\n",
                       bytes([0] * 100 + [1] * 200 + [3] * 100))
        self.assert_times(self.run_on(data), {"T2": 20})

    def test_a_pixel_clock_is_timed_to_its_ends(self):
        data = session("samplerate = 10 MHz\nprobe1 = VDD\nprobe2 = VIDEO\n",
                       b"\0" * 9 + b"\1" * 200000 + b"\3\1" * 50000 + b"\1" * 300000 + b"\0" * 9)
        found = measured(self.run_on(data)[1])
        self.assertEqual(found["T2"], [20])
        self.assertAlmostEqual(found["T5"][0], 30, delta=0.025)


class Size(Case):
    def test_a_missing_panel_is_said_before_the_file_is_read(self):
        for data in SHOT.plain(), scope.untimed(SHOT), vcd(), session("", b"\0"):
            with mock.patch.object(userfile, "BLOCK", 2048), \
                    mock.patch.object(progress, "show") as blocks:
                self.assert_says(self.run_on(data, panel=""), 2, "a capture needs --panel")
            self.assertLessEqual(blocks.call_count, 1)

    def test_only_long_work_on_a_terminal_shows_progress(self):
        for is_terminal, quiet_s, shown in (True, 0, True), (False, 0, False), (True, 999, False):
            error = io.StringIO()
            error.isatty = lambda: is_terminal
            (self.directory / "big.csv").write_text(SHOT.plain())
            with mock.patch("sys.stderr", error), mock.patch.object(progress, "QUIET_S", quiet_s), \
                    progress.shown():
                list(userfile.pieces(self.directory / "big.csv"))
            self.assertEqual(error.getvalue(), "\rReading big.csv: 0 %\x1b[K\r\x1b[K" * shown)


class OurOwn(Case):
    def written(self, data):
        status, output = self.run_on(data, f"-o{self.directory}/out")
        return (status, output[:output.index("Wrote")]), (self.directory / "out.vcd").read_text()

    def test_the_vcd_of_a_trace_gives_its_verdict(self):
        for lines in trace(GOOD), trace("VDD-0/0/10 VDD+505/0/0"), trace(GOOD) + ["breach: $end"]:
            answer, text = self.written("\n".join(lines))
            self.assertEqual(self.run_on(text.replace("\n", "\r\n")), answer)

    def test_a_vcd_that_was_changed_is_not_trusted(self):
        _, text = self.written(SHOT.plain())
        for old, new in ("\n1a\n", "\n0a\n"), ('"VDD"', '"VCC"'), ("true", "[["), ("0, 0,", '"",'):
            with self.subTest(new):
                self.assert_says(self.run_on(text.replace(old, new)), 2, "changed after")
        self.assert_says(self.run_on(text, panel="b154ew01"), 2, "of B173HW02, not of B154EW01")

    def test_a_vcd_of_the_earlier_releases_still_passes(self):
        """Both wrote this for kunit/released/traces/b173hw02.trace, which is at its limits."""
        result = self.run_on(Path(__file__).parents[1].joinpath("data/released.vcd").read_text())
        self.assert_says(result, 0, "T2 .* 0.00 +50.00\n")
        self.assertEqual(len(measured(result[1])), 9)
