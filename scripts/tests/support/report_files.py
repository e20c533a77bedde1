# SPDX-License-Identifier: GPL-2.0-only
"""Writes traces, and the files of a logic analyser, for the tests of auo-panel report."""

import io
import re
from zipfile import ZIP_DEFLATED, ZipFile

from tests.support import power_cycle
from tests.support.power_cycle import LINES, ON_MS

# A B173HW02 exactly at its limits. Each step is a line, + or -, and the time in ms.
AT_LIMITS = ("VDD+0 VIDEO+50 VLED+230 PWM+240 LED_EN+250 LIGHT+250 LED_EN-500 LIGHT-500 PWM-510 "
             "VLED-520 VIDEO-700 VDD-750 VDD+1250")
TIMING_FIELDS = {0: "", 1: " slope_ns={}", 2: " early_ns={} settle_ns={}"}


def trace(steps, model="B173HW02", panel="panel"):
    """A step may end in /SLOPE, as from the simulator, or in /EARLY/SETTLE, as from the driver."""
    events = [re.split(r"([+-])", step) for step in steps.split()]
    text = "# tracer: nop\n"
    for line, sign, times in sorted(events, key=lambda event: int(event[2].split("/")[0])):
        ns, *timing = (int(ms) * 1000000 for ms in times.split("/"))
        text += (f" X-7 [001] ..... 9.1: auo_panel_edge: panel={panel} model={model} line={line} "
                 f"level={sign == '+':d} boottime_ns={ns + 9000000000}"
                 f"{TIMING_FIELDS[len(timing)].format(*timing)}\n")
    return text


def only_changes(rows):
    rows = list(rows)
    return [rows[0], *(b for a, b in zip(rows, rows[1:]) if a[1:] != b[1:]), rows[-1]]


CHANGES = only_changes(power_cycle.rows(LINES))


def csv(rows=CHANGES, names=LINES, time_caption="Time [s]", time=lambda us: f"{us / 1e6:.9f}",
        separator=","):
    """Each row is a time in microseconds, and the channels' values."""
    table = [[time_caption, *names], *([time(us), *map(str, values)] for us, *values in rows)]
    return "".join(separator.join(row) + "\n" for row in table)


def cycle_csv(channels=LINES, **on_ms):
    """Return the standard power cycle, with other on-times for some lines."""
    return csv(only_changes(power_cycle.rows(channels, on_ms=ON_MS | on_ms)), channels)


def vcd(rows=CHANGES, names=LINES):
    """The codes and the comment are chosen to look like times and values."""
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


def zip_file(members, compression=ZIP_DEFLATED):
    data = io.BytesIO()
    with ZipFile(data, "w", compression) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return data.getvalue()


def session(metadata, samples, member="logic-1", compression=ZIP_DEFLATED):
    return zip_file({"metadata": "[device 1]\nunitsize = 1\n" + metadata, member: samples},
                    compression)
