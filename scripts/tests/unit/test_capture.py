# SPDX-License-Identifier: GPL-2.0-only
"""Captures in the forms of analysers that cannot run here; scripts/tests/system/captures has sigrok's."""

import io
import random
import re
import tempfile
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree
from zipfile import ZipFile

from auo_panel.report import command
from auo_panel.common import userfile

from tests.support import power_cycle
from tests.support.power_cycle import ANALOGUE, LOGIC, ON_MS

LINES = list(ON_MS)
MIXED = ["vdd", "VIDEO", "vled", "PWM", "LED_EN"]


def changes(rows):
    rows = list(rows)
    return [rows[0], *(b for a, b in zip(rows, rows[1:]) if a[1:] != b[1:]), rows[-1]]


CHANGES = changes(power_cycle.rows(LINES))
SAMPLES = list(power_cycle.rows(MIXED))


def csv(rows=CHANGES, names=LINES, clock="Time [s]", time=lambda us: f"{us / 1e6:.9f}", comma=","):
    return "".join(comma.join(row) + "\n" for row in (
        [clock, *names], *([time(us), *map(str, values)] for us, *values in rows)))


def cycle(channels=LINES, **on_ms):
    return csv(changes(power_cycle.rows(channels, on_ms=ON_MS | on_ms)), channels)


def vcd(rows=CHANGES, names=LINES):
    codes = "#$b1r"
    text = "$timescale\n  100ns\n$end\n$scope module top $end\n$var wire 4 % bus [3:0] $end\n"
    for code, name in zip(codes, names):
        text += f"$var {'real 64' if name.islower() else 'wire 1'} {code} {name} $end\n"
    text += "$upscope $end\n$enddefinitions $end\n$dumpvars x$ b0101 % $end\n$comment #9 1$ $end\n"
    for before, row in zip([[None] * 6, *rows], rows):
        text += f"#{row[0] * 10:.0f}\n" + "".join(
            f"r{value} {code}\n" if name.islower() else f"{value}{code}\n"
            for code, name, old, value in zip(codes, names, before[1:], row[1:]) if old != value)
    return text


def zipped(name, text):
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        archive.writestr(name, text)
    return data.getvalue()


def measured(output):
    """Each T-number's times in a printed table"""
    found = {}
    for name, ms in re.findall(r"^ *[\d.]+  (\w+) .{43} *(-?[\d.]+) ", output, re.M):
        found.setdefault(name, []).append(float(ms))
    return found


class Case(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def run_on(self, files, *options, panel="b173hw02"):
        """One file's contents, a list of them, or a dict of them by name"""
        if not isinstance(files, dict):
            files = files if isinstance(files, list) else [files]
            files = {f"{number}.vcd": data for number, data in enumerate(files)}
        paths = []
        for name, data in files.items():
            paths.append(self.directory / name)
            paths[-1].write_bytes(data if isinstance(data, bytes) else data.encode())
        output = io.StringIO()
        argv = ["report.py", *map(str, paths), f"--panel={panel}", *options]
        with mock.patch("sys.argv", argv), redirect_stdout(output), redirect_stderr(output):
            return command.main(), output.getvalue()

    def assert_times(self, result, expected):
        """To within the last blanking or period, which belongs to either side of a stop"""
        status, output = result
        self.assertEqual(status, 0, output)
        found = measured(output)
        self.assertEqual(set(found), set(expected))
        for name, times in found.items():
            for ms in times:
                delta = {"T11": 0.91, "T5": 0.11}.get(name, 0.11)
                self.assertAlmostEqual(ms, expected[name], delta=delta, msg=name)

    def assert_says(self, result, status, pattern):
        self.assertRegex(result[1], pattern)
        self.assertEqual(result[0], status, result[1])


class Forms(Case):
    def test_every_form_gives_one_table(self):
        expected = self.run_on(csv())
        self.assert_times(expected, LOGIC)
        in_ms = csv(clock="Time (ms)", time=lambda us: f"{us / 1000}", comma=";")
        for name, data, *options in (
            ("VCD", vcd()),
            ("Logic 1", csv(clock="Time[s]", comma=", ")),
            ("dates", csv(time=lambda us: f"2025-03-01T10:00:{us / 1e6:012.9f}+01:00")),
            ("decimal commas", in_ms.replace(".", ",")),
            ("quoted commas", re.sub(r"[^;\n]+", r'"\g<0>"', in_ms).replace(".", ",")
             .replace(";", ",")),
            ("tabs", csv(comma="\t").replace(".", ",")),
            ("spaces", csv(comma="  ")),
            ("a title, and empty rows", "sep=,\nRun 2, 5 May\n\n" + csv().replace("\n", ",\n,,\n")),
            ("units in the cells", csv(clock="Time", time=lambda us: f"{us / 1000} ms")),
            ("a row of units", csv(clock="Time").replace("\n", "\n(s),(V),(V),(V),(V),(V)\n", 1)),
            ("a column of remarks", csv().replace("\n", ",seen\n")),
            ("other units", csv().replace("\n", "\ns,bit,bit,bit,bit,bit\n", 1)),
            ("no unit", csv(clock="Time", time=str), "--time-unit=us"),
            ("sample numbers", csv(clock="Sample", time=lambda us: f"{us / 100:.0f}"),
             "--samplerate=10kHz"),
            ("groups of digits", csv(clock="Times", time=lambda us: f"{us / 1000:.3f} 000 ms")),
            ("pin names", csv(names=["LCD_VCC", "DE", "BL PWR", "s_pwmin", "BL_Enable"])),
            ("mapped", csv(names=["D0", "PWM", "Channel 2", "D3", "LED_EN"]),
             "--map=VDD=D0,video=PWM", "--map=VLED=Channel 2,PWM=D3"),
            ("active low", csv([[*row[:-1], 1 - row[-1]] for row in CHANGES]),
             "--map=LED_EN=~LED_EN"),
            *((encoding, csv(clock="Time [µs]", time=str).replace("\n", end).encode(encoding))
              for encoding, end in (("cp1252", "\r\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n"),
                                    ("utf-16-be", "\n"), ("utf-32", "\n"))),
        ):
            with self.subTest(name), mock.patch.object(userfile, "BLOCK", 4099):
                self.assertEqual(self.run_on(data, *options), expected)

    def test_analogue_rails_in_every_form(self):
        rails = [[us, vdd, vled] for us, vdd, _, vled, *_ in SAMPLES]
        side_by_side = zip(csv(rails, ["VDD", "VLED"]).splitlines(),
                           csv().splitlines() + [""] * len(rails))
        for name, files in (
            ("one file", csv(SAMPLES)),
            ("two files", [csv(), csv(rails, ["VDD", "VLED"])]),
            ("two clocks", "".join(f"{left},{right}\n" for left, right in side_by_side)),
            ("mV", [csv([[us, a * 1000, b] for us, a, b in rails], ["VDD [mV]", "VLED"]), vcd()]),
            ("VCD", vcd(SAMPLES, MIXED)),
        ):
            with self.subTest(name):
                self.assert_times(self.run_on(files), ANALOGUE)

    def test_bad_files_are_refused_with_the_cause(self):
        good = csv()
        for data, cause, *options in (
            (b"", "it is empty"), (b"PK\x03\x04", "zip file that is cut short"),
            (zipped("xl/workbook.xml", ""), "a spreadsheet.*export it as CSV"),
            (zipped("metadata", "[device 1]\nprobe1=VDD"), "no sample rate"),
            (zipped("metadata", "[device 1]\nprobe1=VDD"), "damaged: no probe 1", "--samplerate=9"),
            (bytes(range(256)) * 9, "neither a trace, a VCD, nor a CSV.*it is binary"),
            ("Dear Ann,\nhello\n", "it begins 'Dear Ann,'"),
            (csv(clock="Time"), "line 2: the time 0.000000000 has no unit; give --time-unit"),
            (csv(clock="Zeit"), "neither times nor a sample rate, only 'Zeit', 'VDD'"),
            (good, "'fast', allowed 1 Hz", "--samplerate=fast"),
            (good.replace(".", ","), "line 2: it has 7 cells.*decimal commas"),
            (good.replace("0.020000000,1", "\n0.020000000,on"), "line 4: VDD is 'on', allowed"),
            (good.replace("0.020000000,1", "0.020000000,nan"), "line 3: VDD is 'nan'"),
            (good.replace("0.020000000,1", "0.020000000,X"), r"line 3: VDD has no data \(X\)"),
            (good.replace("0.000000000,0", "0,n/a"), "line 2: VDD is 'n/a'"),
            (good.replace("0.000000000", "about 0"), "line 2: Time is 'about 0'"),
            (good.replace("0.020000000", "9"), "line 4: time runs backwards"),
            (good[:-5], "it has 4 cells, and the header 6"),
            (good.split("\n", 1)[1], "does not name its channels.*--time-unit"),
            (csv(names="abcde"), "--map VDD=D0.*'a', 'b'"),
            (csv(names=["VDD"] * 5), "VDD could be channel 'VDD#1', 'VDD#2'"),
            (good, "wants channel 'D9'", "--map=VDD=D9"),
            (good, "'D0=VDD', allowed LINE=CHANNEL", "--map=D0=VDD"),
            (csv(CHANGES[:1] * 2), "none of VDD, VIDEO.* goes on or off"),
            (csv([[0, 0], [9, 3300], [99, 3300]], ["VDD"]), "3300 V; .* --volt-unit mV"),
            (vcd()[:150], r"no \$enddefinitions"),
            (vcd().replace("100ns", "1 day"), r"\$timescale is '1 day'"),
            (vcd().replace("#200000\n", "#2x\n"), "line 21: '#2x' is neither"),
            (vcd() + "x#\n", "'VDD' is unknown"),
            (vcd(), "has 4 bits, allowed 1", "--map=HPD=bus [3:0]"),
        ):
            with self.subTest(cause):
                self.assert_says(self.run_on(data, *options), 2, cause)
        self.assert_says(self.run_on(vcd(), panel=""), 2, "needs --panel")

    def test_the_drawing_never_replaces_the_capture(self):
        self.assert_says(self.run_on(vcd(), f"-o{self.directory}/0"), 0, "Left .*0.vcd alone")
        self.assertEqual((self.directory / "0.vcd").read_text(), vcd())
        self.assertIn("T7 560.0", ElementTree.parse(self.directory / "0.svg").getroot().itertext())


class Signals(Case):
    def test_each_breach(self):
        for on_ms, pattern in (
            ({"VDD": [(20, 740), (1230, 1500)]}, r"T7 .* 490.00 +-10.00  BREACH"),
            ({"LED_EN": [(235, 480)]}, r"T9 .* 5.00 +-5.00  BREACH"),
            ({"PWM": [(230, 488)]}, r"T10 .* 8.00 +-2.00  BREACH"),
            ({"VIDEO": []}, r"T3 .*out of order"),
            ({"VDD": [(0, 1500)]}, r"T5 +VIDEO off, no VDD off .* 600.00 .*BREACH"),
            ({"VIDEO": [(40, 720)]}, r"T2 +VDD on, no VIDEO on .* 99.90 .*BREACH"),
            ({"LED_EN": [(260, 480), (800, 900)]}, "breach: LED_EN is on while VDD is off"),
        ):
            with self.subTest(pattern):
                self.assert_says(self.run_on(cycle(**on_ms)), 1, pattern)

    def test_a_pwm_that_stops_between_pulses_has_the_benefit(self):
        result = self.run_on(cycle(PWM=[(230, 491)], VLED=[(200, 501)]))
        self.assert_says(result, 0, r"T10 .* 11.00 +1.00\n(.*\n)*note: PWM stops within 800 us")

    def test_lines_that_were_not_probed_are_not_measured(self):
        result = self.run_on(cycle(["VDD", "PWM"]))
        self.assert_times(result, {"T7": 560})
        self.assertEqual(result[1].count("not measured: no channel for"), 8)
        self.assert_says(self.run_on(cycle(["VDD", "VIDEO"]), panel="b156zan03"), 0,
                         "T3 .*not measured: no channel for HPD")

    def test_a_capture_may_begin_and_end_among_pulses(self):
        for first_us, last_us, names in (300500, 1399000, "T10 T11 T4 T5 T7 T2"), \
                (0, 399500, "T2 T8 T9 T3"):
            rows = changes(r for r in power_cycle.rows(LINES) if first_us <= r[0] <= last_us)
            self.assert_times(self.run_on(csv(rows)), {name: LOGIC[name] for name in names.split()})

    def test_video_may_rest_high_or_never_pulse(self):
        self.assert_times(self.run_on(csv([[us, a, 1 - b, *c] for us, a, b, *c in CHANGES])), LOGIC)
        steady = "Time [ms],VDD,VIDEO\n0,0,0\n10,1,0\n30,1,1\n90,1,0\n99,0,0\n200,0,0\n"
        self.assert_times(self.run_on(steady), {"T2": 20, "T5": 9})

    def test_the_pwms_frequency_and_duty(self):
        for period, high, status, pattern in (
            (1000, 60, 0, "note: .* 1000 Hz.*\nnote: .* 6.0 %"), (10000, 600, 0, "note: .* 100 Hz"),
            (1000, 50, 1, "may be broken: .* 5.0 %"),
            (1000, 40, 1, "breach: .* 4.0 %"), (40, 20, 1, "breach: .* 25000 Hz"),
            (20000, 2000, 1, "breach: .* 50 Hz"),
        ):
            pulses = [[100000 + n * period + late, level] for n in range(9)
                      for late, level in ((0, 1), (high, 0))]
            with self.subTest(pattern):
                self.assert_says(self.run_on(csv([[0, 0], *pulses, [999999, 0]], ["PWM"])),
                                 status, pattern)

    def test_noise_and_overshoot_do_not_move_the_edges(self):
        noise = random.Random(1)
        rows = [[us, *(value * volts + noise.uniform(-0.03, 0.03)
                       for value, volts in zip(values, (1, 1.8, 1, 3.3, 5)))]
                for us, *values in SAMPLES]
        rows[260][1], rows[300][1] = 3.55, 3.05
        self.assert_times(self.run_on(csv(rows)), ANALOGUE)

    def test_what_only_a_voltage_shows(self):
        for points, pattern in (
            ([(0, 0), (10, 0), (12, 5), (99, 5)], "breach: VDD is 5.00 V when on"),
            ([(0, 0), (10, 0), (30, 3.3), (99, 3.3)], r"rise .* 16.00 +-6.00  BREACH"),
            ([(0, 0), (10, 0), (10.25, 3.3), (99, 3.3)], r"rise .* BREACH"),
            ([(0, 3.3), (100, 3.3), (150, 0), (199, 0)], r"fall .* 40.00 +-30.00  BREACH"),
            ([(0, 3.3), (10, 3.3), (12, 1), (700, 1), (702, 3.3), (999, 3.3)], r"T7 .* 0.00 .*BR"),
        ):
            with self.subTest(pattern):
                rows = [[ms * 1000, volts] for ms, volts in points]
                self.assert_says(self.run_on(csv(rows, ["VDD"])), 1, pattern)

    def test_chatter_is_one_edge(self):
        chatter = "Time [ms],VDD\n0,1\n10,0\n10.1,1\n10.2,0\n600,1\n600.1,0\n600.2,1\n700,1\n"
        self.assert_times(self.run_on(chatter), {"T7": 589.8})
