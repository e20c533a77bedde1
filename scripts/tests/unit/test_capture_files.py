# SPDX-License-Identifier: GPL-2.0-only
"""The file formats of captures. tests/system/captures has the files that sigrok-cli writes."""

import io
import re
from itertools import repeat
from unittest import mock
from zipfile import ZIP_BZIP2

from auo_panel.common import progress, userfile
from auo_panel.common.errors import InputError

from tests.support import power_cycle, scope
from tests.support.power_cycle import ANALOGUE, LOGIC, MIXED
from tests.support.report_case import ReportCase
from tests.support.report_files import CHANGES, csv, session, vcd, zip_file

SAMPLES = list(power_cycle.rows(MIXED))
THREE = scope.Acquisition(scope.cycle())
ONE = scope.Acquisition({"VDD": scope.cycle()["VDD"]})
TRUE_TIMES = {"rise": 4, "fall": 4, "T2": 20.5, "T3": 250, "T4": 250, "T5": 20.5, "T7": 576}


def in_ms(us):
    return f"{us / 1000}"


def with_cell(acquisition, row, column, cell):
    rows = [line.split(",") for line in acquisition.csv().splitlines()]
    rows[row + 1][column + 1] = cell
    return "\n".join(map(",".join, rows))


class AnalyserFiles(ReportCase):
    def test_every_form_gives_the_same_result(self):
        expected = self.report(csv())
        self.assert_times(expected, LOGIC)
        semicolons = csv(time_caption="Time (ms)", time=in_ms, separator=";")
        grouped = csv(time_caption="Time (us)", time=lambda us: f"{us:,.1f}", separator=";")
        for name, data, *options in (
            ("VCD", vcd()),
            ("Saleae Logic 1", csv(time_caption="Time[s]", separator=", ")),
            ("dates", csv(time=lambda us: f"2025-03-01T10:00:{us / 1e6:012.9f}+01:00")),
            ("decimal commas", semicolons.replace(".", ",")),
            ("quoted commas", re.sub(r"[^;\n]+", r'"\g<0>"', semicolons).replace(".", ",")
             .replace(";", ",")),
            ("tabs", csv(separator="\t").replace(".", ",")),
            ("spaces", csv(separator="  ")),
            ("title and empty rows", "sep=,\nRun 2, 5 May\n\n" + csv().replace("\n", ",\n,,\n")),
            ("units in the cells", csv(time_caption="Time", time=lambda us: f"{us / 1000} ms")),
            ("row of units", csv(time_caption="Time").replace("\n", f"\n(s){',(V)' * 5}\n", 1)),
            ("column of remarks", csv().replace("\n", ",seen\n")),
            ("other units", csv().replace("\n", "\ns,bit,bit,bit,bit,bit\n", 1)),
            ("no unit", csv(time_caption="Time", time=str), "--time-unit=us"),
            ("sample numbers", csv(time_caption="Sample", time=lambda us: f"{us / 100:.0f}"),
             "--samplerate=10kHz"),
            ("digit groups", csv(time_caption="Times", time=lambda us: f"{us / 1000:.3f} 000 ms")),
            ("1,000.0", grouped), ("1.000,0", grouped.translate(str.maketrans(",.", ".,"))),
            ("1'000.0", grouped.replace(",", "'")),
            ("no-break spaces", grouped.replace(",", "\u202f").replace(" (", "\xa0(")),
            ("pin names", csv(names=["LCD_VCC", "DE", "BL PWR", "s_pwmin", "BL_Enable"])),
            ("mapped", csv(names=["D0", "PWM", "Channel 2", "PS_ON", "LED_EN"]),
             "--map=VDD=D0,video=PWM", "--map=VLED=Channel 2,PWM=PS_ON"),
            ("active low", csv([[*row[:-1], 1 - row[-1]] for row in CHANGES]),
             "--map=LED_EN=~LED_EN"),
            *((encoding, csv(time_caption="Time [µs]", time=str).replace("\n", end)
               .encode(encoding))
              for encoding, end in (("cp1252", "\r\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n"),
                                    ("utf-16-be", "\n"), ("utf-32", "\n"))),
        ):
            with self.subTest(name), mock.patch.object(userfile, "BLOCK", 4099):
                report = self.report(data, *options)
                self.assertEqual(report, expected, str(report))

    def test_analogue_rails_in_every_form(self):
        rails = [[us, vdd, vled] for us, vdd, _, vled, *_ in SAMPLES]
        side_by_side = zip(csv(rails, ["VDD", "VLED"]).splitlines(),
                           csv().splitlines() + [""] * len(rails))
        for name, files in (
            ("one file", csv(SAMPLES)),
            ("two files", [csv(), csv(rails, ["VDD", "VLED"])]),
            ("two time columns", "".join(f"{left},{right}\n" for left, right in side_by_side)),
            ("mV", [csv([[us, a * 1000, b] for us, a, b in rails], ["VDD [mV]", "VLED"]), vcd()]),
            ("VCD", vcd(SAMPLES, MIXED)),
        ):
            with self.subTest(name):
                self.assert_times(self.report(files), ANALOGUE)

    def test_a_list_of_changes_lasts_as_long_as_its_header_specifies(self):
        text = "; Sample rate: 1 MHz\n; Sample count: {} Samples\nTime(s), VDD, VIDEO\n" \
            "0,0,0\n0.01,1,0\n0.03,1,1\n0.6,1,0\n"
        self.assert_finding(self.report(text.format("2.5 M")), "interval", "failed", "T5",
                            at_ms=(2500, 0.01))
        self.assert_times(self.report(text.format("640 k")), {"T2": 20})

    def test_an_indented_key_in_a_session_is_not_a_continuation(self):
        data = session("samplerate = 10 kHz\nprobe1 = VDD\n trigger1 = 1\nprobe2 = VIDEO\n",
                       bytes([0] * 100 + [1] * 200 + [3] * 100))
        self.assert_times(self.report(data), {"T2": 20})

    def test_a_pixel_clock_in_a_session_is_timed_exactly(self):
        data = session("samplerate = 10 MHz\nprobe1 = VDD\nprobe2 = VIDEO\n",
                       b"\0" * 9 + b"\1" * 200000 + b"\3\1" * 50000 + b"\1" * 300000 + b"\0" * 9)
        times = self.report(data).times()
        self.assertEqual(times["T2"], [20])
        self.assertAlmostEqual(times["T5"][0], 30, delta=0.025)


class OscilloscopeFiles(ReportCase):
    def test_every_layout_gives_the_same_result(self):
        expected = self.report(THREE.csv())
        self.assert_times(expected, TRUE_TIMES)
        rows = THREE.rows(THREE.times)
        for name, files, *options in (
            *((layout.__name__, layout(THREE)) for layout in scope.LAYOUTS),
            ("remarks", scope.siglent(THREE).replace("\n", ",seen\n")),
            ("no captions", rows, "--time-unit=s"),
            ("numeric title", "2025\nTime (s),CH1,CH2,CH3\n" + rows),
            ("wrong rate in a comment", "#Sample rate: 1e6Hz\nTime (s),CH1,CH2,CH3\n" + rows),
        ):
            with self.subTest(name):
                self.assertEqual(self.report(files, THREE.map, *options), expected)

    def test_a_unit_in_a_caption_overrides_the_options(self):
        expected = self.report(ONE.csv())
        rows = scope.in_millivolts(ONE, (f"{float(time) * 1000:.3f}" for time in ONE.times))
        for captions in (
            "Time in milliseconds,VDD in millivolts", "t/ms,VDD/mV", "time_ms,VDD_mV",
            "Time (ms since trigger),VDD (mV DC)", "Time [msec] rel.,[mV] VDD", "TimeMs,VDDmV",
            "Time in ms from the trigger,mV VDD", '"Time, ms","VDD (10x, mV)"', "time-ms,VDD: mV",
            "Milliseconds,VDD {milli-volts}", "Zeit in Millisekunden,VDD milli volts",
        ):
            with self.subTest(captions):
                report = self.report(f"{captions}\n{rows}", "--time-unit=s", "--volt-unit=V")
                self.assertEqual(report, expected, str(report))
        self.assert_times(self.report(scope.owon_hds(THREE), THREE.map, "--volt-unit=V"),
                          TRUE_TIMES)

    def test_a_scale_in_a_caption_is_not_its_unit(self):
        for caption in "CH1 (500 mV/div)", "CH1 500 mV/div":
            self.assert_verdict(self.report(ONE.csv().replace("VDD", caption),
                                            f"--map=VDD={caption}"), "pass")

    def test_hantek(self):
        rows, options = scope.in_millivolts(ONE, ONE.times), (ONE.map, "--time-unit=s")
        for header in ("#timebase=8000(ps),#voltbase=1000(uV)\n\n",
                       "#timebase=8000(ps)\n,#voltbase=1000(uV)\n#size=1200\n"):
            self.assert_error(self.report(header + rows, *options), "no-volt-unit")
            self.assertEqual(self.report(header + rows, *options, "--volt-unit=mV"),
                             self.report(ONE.csv()))

    def test_a_footer_is_ignored_but_not_text_among_the_samples(self):
        for footer in "End of data", "\nTotal,1200\nMean,1.7,1.7,0.3\n":
            with self.subTest(footer), mock.patch.object(userfile, "BLOCK", 4099):
                report = self.report(THREE.csv() + footer)
                self.assert_times(report, TRUE_TIMES)
                self.assert_finding(report, "footer-ignored", "note")
        text = THREE.csv() + "Pause\n"
        with mock.patch.object(userfile, "BLOCK", len(text)):
            self.assert_error(self.report(text + "9,0,0,0\n"), "cell-count", "line 1202")

    def test_a_nan_or_a_missing_row_widens_the_step(self):
        report = self.report(with_cell(THREE, 500, 1, "NaN"))
        self.assert_times(report, TRUE_TIMES)
        self.assert_finding(report, "missing-samples", "note", "VIDEO")
        self.assert_finding(report, "sample-step", "note", step_ms=2.5)
        self.assert_times(self.report(with_cell(THREE, 0, 0, "nan")), TRUE_TIMES)
        lines = THREE.csv().splitlines(keepends=True)
        self.assert_finding(self.report("".join(lines[:500] + lines[503:])), "sample-step", "note",
                            step_ms=5)

    def test_times_and_adc_codes_are_never_read_as_volts(self):
        text = scope.gw_instek(ONE)
        for files, *options in (
            ({"vdd.csv": text.replace("Source", "Input")},),
            (ONE.rows(ONE.times), "--samplerate=800", ONE.map),
            ("; Sample rate: 1 MHz\n" + csv(time_caption="Zeit"),),
        ):
            self.assert_error(self.report(files, *options), "unrecognised-times")
        self.assert_error(self.report(text[:text.index("-0.1")] + "0,\n82,\n" * 9, ONE.map),
                          "adc-codes")

    def test_rounded_times_do_not_set_the_rate(self):
        for start_us, step_us, high in (1290000, 10, 3.3), (990000, 10, 1), (-1020000, 8, 3.3):
            rows = [[start_us + n * step_us, high if n % 4 < 2 else 0] for n in range(4000)]
            with self.subTest(start_us), mock.patch.object(userfile, "BLOCK", 25000):
                report = self.report(csv(rows, ["PWM"], time=lambda us: f"{us / 1e6:.4E}"))
                self.assert_finding(report, "sample-step", "note", step_ms=(step_us / 1000, 5e-5))
                hz = 250000 / step_us
                self.assert_finding(report, "pwm-frequency", "failed", measured_hz=(hz, hz / 100))

    def test_a_cell_that_is_over_range_is_a_clipped_sample(self):
        for cell in "∞", "Infinity", "9.9E+37", "1e20", "Over range":
            for column, status, line in (1, "note", "VIDEO"), (0, "unknown", "VDD"):
                with self.subTest(cell):
                    report = self.report(with_cell(THREE, 100, column, cell))
                    self.assert_finding(report, "clipped", status, line, at_ms=25)
                    self.assertEqual(report.times()["T3"], [250])

    def test_a_signal_that_is_always_clipped_still_switches(self):
        acquisition = scope.Acquisition(scope.cycle())
        acquisition.columns[1] = ["∞" if float(cell) > 2 else cell
                                  for cell in acquisition.columns[1]]
        self.assert_times(self.report(acquisition.csv()), TRUE_TIMES)


class ChannelNames(ReportCase):
    def test_similar_names_can_be_told_apart(self):
        for names, vdd, video in ((["X+", "X-"], "X+", "X-"), (["a", "A"], "a", "A"),
                                  (["V in", "V in"], "V in#1", "V in#2")):
            data = csv([[0, 0, 0], [10000, 1, 0], [30000, 1, 1], [40000, 1, 1]], names)
            with self.subTest(video):
                self.assert_times(self.report(data, f"--map=VDD={vdd},VIDEO={video}"), {"T2": 20})

    def test_file_names_identify_channels_with_the_same_caption(self):
        files = scope.lecroy(THREE)
        self.assert_error(self.report(files), "channel-not-found", "'C2--on--00000'")
        self.assert_error(self.report(files, "--map=VDD=Ampl"), "ambiguous-channel", "'C1--on")
        self.assert_times(self.report(files, "--map=VDD=C1--on--00000,VIDEO=C2,LED_EN=3"),
                          TRUE_TIMES)
        renamed = dict(zip(("vdd.csv", "de.csv", "bl_en.csv"), files.values()))
        self.assert_times(self.report(renamed), TRUE_TIMES)
        pair = dict.fromkeys(("a.csv", "b.csv"), scope.rigol_ds1000z(THREE))
        self.assert_times(self.report(pair, "--map=VDD=a:CH1,VIDEO=b:CH2,LED_EN=b.csv:CH3"),
                          TRUE_TIMES)


class BadInput(ReportCase):
    def test_the_error_gives_the_cause(self):
        good = csv()
        no_samples = zip_file({"metadata": "[device 1]\nprobe1=VDD"})
        for data, identifier, word, *options in (
            (b"", "empty-file", "0.txt"), (b"PK\x03\x04", "unknown-format", "zip"),
            (zip_file({"xl/workbook.xml": ""}), "unknown-format", "spreadsheet"),
            (no_samples, "no-sample-rate", "--samplerate"),
            (no_samples, "damaged-file", "probe 1", "--samplerate=9"),
            (bytes(range(256)) * 9, "unknown-format", "binary"),
            ("Shopping list\nmilk\n", "unknown-format", "'Shopping list'"),
            (csv(time_caption="Time"), "no-time-unit", "line 2"),
            (csv(time_caption="Zeit"), "no-sample-rate", "'Zeit', 'VDD'"),
            (good, "bad-sample-rate", "'fast'", "--samplerate=fast"),
            (good.replace(".", ","), "cell-count", "decimal commas"),
            (good.replace("0.020000000,1", "\n0.020000000,on"), "bad-cell", "line 4: VDD is 'on'"),
            (good.replace("0.020000000,1", "0.020000000,X"), "gap-in-channel", "line 3: VDD"),
            (good.replace("0.020000000,", "NaN,"), "bad-cell", "line 3: Time is 'NaN'"),
            (good.replace("0.000000000,0", "0,n/a"), "bad-cell", "line 2: VDD is 'n/a'"),
            (good.replace("0.000000000", "about 0"), "bad-cell", "line 2: Time is 'about 0'"),
            (good.replace("0.000000000", "-1e30"), "bad-cell", "-1e30"),
            (good.replace("0.020000000", "9"), "time-backwards", "line 4"),
            (csv(time=lambda us: f"{0.02 - us / 1e6:.6f}"), "time-counts-down", "0.020000"),
            ("Time (ms);VDD\n0;0\n999;1\n1,000;1\n", "thousands-separator", "line 4"),
            ("Time (ms);VDD (mV)\n0;0\n1;660\n2;3,300\n", "thousands-separator", "line 4"),
            (good[:-5], "cell-count", "4 cells"),
            (good.split("\n", 1)[1], "no-captions", "--time-unit"),
            (csv(names="abcde"), "channel-not-found", "'a', 'b'"),
            (csv(names=["VDD"] * 5), "ambiguous-channel", "'VDD#1', 'VDD#2'"),
            (good, "channel-not-found", "'D9'", "--map=VDD=D9"),
            (good, "bad-map", "'D0=VDD'", "--map=D0=VDD"),
            (csv(CHANGES[:1] * 2), "no-edges", "VDD, VIDEO"),
            (csv([[0, 0], [9, 3300], [99, 3300]], ["VDD"]), "no-volt-unit", "3300 V"),
            (vcd()[:150], "damaged-file", "$enddefinitions"),
            (vcd().replace("100ns", "1 day"), "damaged-file", "'1 day'"),
            (vcd().replace("#200000\n", "#2x\n"), "damaged-file", "line 21: '#2x'"),
            (vcd() + "x#\n", "gap-in-channel", "'VDD'"),
            (vcd(), "bad-map", "4 bits", "--map=HPD=bus [3:0]"),
        ):
            with self.subTest(identifier, word=word):
                self.assert_error(self.report(data, *options), identifier, word)

    def test_input_beyond_a_limit_is_refused(self):
        rate = "samplerate = 1 MHz\n"
        for name, data, identifier in (
            ("20,000 digits", csv().replace("0.020000000", "1" * 20000), "too-large"),
            ("2,000 digits", csv().replace("0.020000000", "1" * 2000 + "x"), "bad-cell"),
            ("VCD time", vcd().replace("#200000", "#" + "1" * 20000), "damaged-file"),
            ("comments", "; a\n" * 20000 + csv(), "unknown-format"),
            ("analogue samples", session(rate + "analog1 = VDD", bytes(8 << 20), "analog-1-1"),
             "too-large"),
            ("bzip2", session(rate + "probe1 = VDD", bytes(999), compression=ZIP_BZIP2),
             "too-large"),
            ("logic changes", session(rate + "probe1 = PWM", b"\0\1" * (1 << 20)), "too-large"),
        ):
            with self.subTest(name):
                self.assert_error(self.report(data), identifier)

    def test_endless_blank_lines_are_refused(self):
        with mock.patch.object(userfile, "_blocks", return_value=repeat(b"\n" * 65536, 99)), \
                self.assertRaises(InputError) as caught:
            list(userfile.pieces("pipe"))
        self.assertEqual(caught.exception.identifier, "too-large")

    def test_a_missing_panel_is_reported_before_the_file_is_read(self):
        for data in THREE.csv(), scope.rigol_dho(THREE), vcd(), session("", b"\0"):
            with mock.patch.object(userfile, "BLOCK", 2048), \
                    mock.patch.object(progress, "show") as blocks:
                self.assert_error(self.report(data, panel=""), "no-panel")
            self.assertLessEqual(blocks.call_count, 1)


class Progress(ReportCase):
    def test_only_a_long_task_on_a_terminal_shows_progress(self):
        path = self.directory / "big.csv"
        path.write_text(ONE.csv())
        for is_terminal, delay_s, expected in (
            (True, 0, "\rReading big.csv: 0 %\x1b[K\r\x1b[K"), (False, 0, ""), (True, 999, ""),
        ):
            stderr = io.StringIO()
            stderr.isatty = lambda: is_terminal
            with mock.patch("sys.stderr", stderr), \
                    mock.patch.object(progress, "INITIAL_DELAY_S", delay_s), progress.enabled():
                list(userfile.pieces(path))
            self.assertEqual(stderr.getvalue(), expected)
