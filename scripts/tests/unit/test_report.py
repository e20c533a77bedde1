# SPDX-License-Identifier: GPL-2.0-only
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from auo_panel.report import meter
from auo_panel.report import waveform
from auo_panel.common.errors import InputError
from auo_panel.report.command import table, verdict
from auo_panel.report.trace import parse

REPORT = Path(__file__).parents[2] / "report.py"

# B173HW02 at its very limits: line, + or -, and the time in ms
GOOD = ("VDD+0 VIDEO+50 VLED+230 PWM+240 LED_EN+250 LIGHT+250 LED_EN-500 LIGHT-500 PWM-510 "
        "VLED-520 VIDEO-700 VDD-750 VDD+1250")


def trace(steps, model="B173HW02", panel="panel"):
    """A step may end in /SLOPE, as the board records it, or in /EARLY/SETTLE, as the driver."""
    events = [re.split(r"([+-])", step) for step in steps.split()]
    lines = ["# tracer: nop"]
    for line, sign, times in sorted(events, key=lambda event: int(event[2].split("/")[0])):
        ns, *spans = (int(ms) * 1000000 for ms in times.split("/"))
        fields = ("", " slope_ns={}", " early_ns={} settle_ns={}")[len(spans)].format(*spans)
        lines.append(f" X-7 [001] ..... 9.1: auo_panel_edge: panel={panel} model={model} line="
                     f"{line} level={sign == '+':d} boottime_ns={ns + 9000000000}{fields}")
    return lines


def measured(steps, model="B173HW02"):
    return meter.measure(parse(trace(steps, model))[0])


def broken(steps, model="B173HW02"):
    return [interval.limit.name for interval in measured(steps, model) if not interval.holds]


class Measuring(unittest.TestCase):
    def test_every_interval_and_margin(self):
        self.assertEqual([(i.limit.name, i.ms, i.margin_ms) for i in measured(GOOD)], [
            ("T2", 50, 0), ("T8", 10, 0), ("T9", 10, 0), ("T3", 200, 0), ("T10", 10, 0),
            ("T11", 10, 0), ("T4", 200, 0), ("T5", 50, 0), ("T7", 500, 0)])

    def test_each_breach(self):
        for old, new, names in (
            ("VIDEO+50", "VIDEO+51", ["T2", "T3"]), ("VLED+230", "VLED+231", ["T8"]),
            ("VLED+230", "VLED+245", ["T8"]), ("LED_EN+250", "LED_EN+421", ["T9"]),
            ("PWM-510", "PWM-490", ["T10"]), ("VLED-520", "VLED-519", ["T11"]),
            ("LIGHT-500", "LIGHT-501", ["T4"]), ("VDD-750", "VDD-690", ["T5"]),
            ("VDD+1250", "VDD+1249", ["T7"]),
        ):
            with self.subTest(new):
                self.assertEqual(broken(GOOD.replace(old, new)), names)

    def test_power_for_the_edid_alone(self):
        self.assertEqual(broken(GOOD + " VDD-1300"), [])
        self.assertEqual(broken(GOOD + " VDD-1301"), ["T2"])

    def test_video_needs_hpd_or_its_longest_time(self):
        self.assertEqual(broken("VDD+0 HPD+80 VIDEO+81", "B156ZAN03.4"), [])
        self.assertEqual(broken("VDD+0 VIDEO+200", "B156ZAN03.4"), [])
        self.assertEqual(broken("VDD+0 VIDEO+70 HPD+80", "B156ZAN03.4"), ["T3"])

    def test_a_trace_may_begin_with_a_lit_panel(self):
        names = [i.limit.name for i in measured(GOOD[GOOD.index("LED_EN-"):]) if i.holds]
        self.assertEqual(names, ["T10", "T11", "T4", "T5", "T7"])

    def test_damaged_traces_are_refused(self):
        good = trace(GOOD)
        for lines, cause in (
            (good[:1], "no auo_panel_edge events"),
            (good[:3] + [good[3][:-22]], "line 4 is not a whole event"),
            (good + ["CPU:0 [LOST 3 EVENTS]"], "lost events"),
            (good + good, "time runs backwards"),
            (trace(GOOD, "B999"), "'B999', allowed"),
        ):
            with self.subTest(cause), self.assertRaisesRegex(InputError, cause):
                parse(lines)


def results(steps, model="B173HW02"):
    return [(i.limit.name, i.ms, "ok" if i.holds else "breach" if i.certain else "possible")
            for i in measured(steps, model)]


class SlopesAndDoubts(unittest.TestCase):
    def test_an_interval_lies_between_the_slopes(self):
        self.assertEqual(results("VDD+0/10 VIDEO+60/0 VIDEO-100/0 VDD-150/10 VDD+659/10"),
                         [("T2", 50, "ok"), ("T5", 50, "ok"), ("T7", 499, "breach")])
        self.assertEqual(results("VDD+0/10 VIDEO+4/0"), [("T2", -6, "breach")])

    def test_the_drivers_doubt_is_taken_at_its_worst(self):
        for steps, result in (
            ("VDD-0/0/10 VDD+512/2/0", ("T7", 500, "ok")),
            ("VDD-0/0/10 VDD+511/2/0", ("T7", 499, "possible")),
            ("VDD-1/1/10 VDD+500/2/0", ("T7", 487, "possible")),
            ("VDD-1/1/10 VDD+499/2/0", ("T7", 486, "breach")),
            ("VDD+2/2/10 VIDEO+50/38/0", ("T2", 50, "ok")),
            ("VDD+2/2/10 VIDEO+50/39/0", ("T2", -1, "possible")),
            ("VDD+2/2/10 VIDEO+70/8/0", ("T2", 70, "possible")),
            ("VDD+2/2/10 VIDEO+70/7/0", ("T2", 70, "breach")),
            ("VDD+0/0/10 VDD-3/1/10", ("T2", 3, "ok")),
        ):
            with self.subTest(steps):
                self.assertEqual(results(steps), [result])

    def test_hpd_cannot_be_early(self):
        self.assertEqual(results("VDD+0/0/10 HPD+80/80/0", "B156ZAN03.4"), [("T3", 80, "ok")])

    def test_the_table_tells_doubt_from_certainty(self):
        record = parse(trace("VDD-0/0/10 VDD+505/0/0 VIDEO+600/0/0"))[0]
        intervals = meter.measure(record)
        self.assertRegex(table(record, intervals), r"-5.00  POSSIBLE BREACH\n.*-45.00  BREACH$")
        for count, lead in (2, "Breach: .* 2 of the panel's 19"), (1, "In doubt: .* 1 of .* was"):
            self.assertRegex(verdict(record, intervals[:count]).text, lead)

    def test_a_load_switch_is_part_of_the_supply(self):
        self.assertEqual(
            results("VDD+0/2 ENABLE+100/10 VIDEO+120/0 VIDEO-200/0 ENABLE-210/10 VDD-400/2 "
                    "VDD+700/30 ENABLE+720/1 VIDEO+735/0"),
            [("T2", 10, "ok"), ("T5", 10, "ok"), ("T7", 500, "ok"), ("T2", 5, "ok")])
        self.assertEqual(results("ENABLE+0/10 VIDEO+61/0"), [("T2", 51, "breach")])

    def test_a_trace_without_spans_is_measured_on_vdd_alone(self):
        self.assertEqual(results("VDD+0 ENABLE+5 VIDEO+20"), [("T2", 20, "ok")])

    def test_lines_that_never_move_break_nothing(self):
        for line, names in ("PWM", "T2 T3 T4 T5 T7"), ("VDD", "T8 T9 T3 T10 T11 T4"):
            found = results(re.sub(line + r"\S+", "", GOOD))
            self.assertEqual([(name, verdict) for name, _, verdict in found],
                             [(name, "ok") for name in names.split()])

    def test_a_shared_rail_may_move_unseen(self):
        self.assertEqual(broken("VDD+0/0/0 VIDEO+9 VIDEO-20 VDD+900 VIDEO+909"), [])
        self.assertEqual(broken("VDD-0/0/0 VIDEO+900 VIDEO-950 VDD-960"), [])

    def test_a_slope_is_drawn_as_one(self):
        record = parse(trace("VDD+0/9 VIDEO+13/0"))[0]
        picture = waveform.svg(record, meter.measure(record))
        (rise, top), (edge, same) = re.findall(r'H([\d.]+)L([\d.]+) \d+H[\d.]+" ', picture)
        self.assertLess(float(rise), float(top))
        self.assertEqual(edge, same)


class Output(unittest.TestCase):
    def test_the_gravest_verdict_leads(self):
        lines = trace(GOOD) + trace(GOOD + " VDD-1400", panel="second")
        run = subprocess.run([REPORT, "/dev/stdin"], input="\n".join(lines), text=True,
                             capture_output=True)
        self.assertRegex(run.stdout, r"^Breach: .*\n.*second(.*\n)*No breach .* 9 of .* 19")

    def test_vcd(self):
        text = waveform.vcd(parse(trace("VDD+0 VIDEO+5 VIDEO-9"))[0])
        self.assertIn("$var wire 1 b VIDEO $end", text)
        self.assertTrue(text.endswith("#0\n0a\n0b\n#10000\n1a\n#15000\n1b\n#19000\n0b\n#29000\n"))

    def test_exit_status_and_files(self):
        for lines, status, files in (
            (trace(GOOD), 0, ["w.svg", "w.vcd"]),
            (trace(GOOD + " VDD-1400"), 1, ["w.svg", "w.vcd"]),
            (trace(GOOD) + ["breach: B173HW02 broke duty with 9"], 1, ["w.svg", "w.vcd"]),
            (trace(GOOD) + trace(GOOD, panel="<a\x01"), 0,
             ["w--a-.svg", "w--a-.vcd", "w-panel.svg", "w-panel.vcd"]),
            (["hello"], 2, []),
        ):
            with self.subTest(lines[-1]), tempfile.TemporaryDirectory() as name:
                directory = Path(name)
                (directory / "trace").write_text("\r\n".join(lines), encoding="utf-16")
                run = subprocess.run([REPORT, directory / "trace", "-o", directory / "w"],
                                     capture_output=True)
                self.assertEqual(run.returncode, status)
                self.assertEqual(sorted(path.name for path in directory.glob("w*")), files)
                for path in directory.glob("*.svg"):
                    self.assertIn("T7 500.0", ElementTree.parse(path).getroot().itertext())
