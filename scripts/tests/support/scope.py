# SPDX-License-Identifier: GPL-2.0-only
"""A simulated oscilloscope: signals with known timing, and the CSV layouts of real instruments."""

import math
import random
from bisect import bisect_right
from functools import cache

LOGIC_THRESHOLD = 1.4  # V


def rail(volts, *moves, rc=False):
    """Return a rail that starts at volts, as a function of the time in ms.

    Each move is its start time, its time from 10 % to 90 %, and its final voltage.
    It is a linear ramp, or an RC curve if rc is set.
    """
    spans = list(zip(moves, [*(start for start, *_ in moves[1:]), math.inf]))

    def voltage(ms):
        now = volts
        for (start, slope_ms, final), end in spans:
            if ms <= start:
                break
            elapsed = (min(ms, end) - start) / slope_ms
            now += (final - now) * (1 - 9 ** -elapsed if rc else min(0.8 * elapsed, 1))
        return now
    return voltage


def time_to_10_percent(slope_ms, rc):
    return slope_ms * (math.log(10 / 9, 9) if rc else 1 / 8)


def pin(*times, high=3.3, low=0):
    """Return a pin that starts low, and toggles at each of the times."""
    return lambda ms: high if bisect_right(times, ms) % 2 else low


def pwm(hz, percent, start=0, end=math.inf, high=3.3):
    def voltage(ms):
        return high if start <= ms < end and (ms - start) * hz / 1000 % 1 < percent / 100 else 0
    return voltage


def data_enable(is_on, line_ms=0.014893):
    """Return DE for the times when is_on: high for 87 % of each line, and low between frames."""
    def voltage(ms):
        return is_on(ms) if ms / line_ms % 1 < 0.87 and ms % 16.667 < 16.1 else 0
    return voltage


def with_overshoot(signal, rise_ms, fraction):
    """Return the signal as an overcompensated probe shows it."""
    def voltage(ms):
        if ms < rise_ms:
            return signal(ms)
        return signal(ms) * (1 + fraction * math.exp((rise_ms - ms) / 0.1))
    return voltage


def photodiode(is_on, ripple=0.0, swing=0.5):
    """The room's lights add a level of their own, with ripple at 100 Hz."""
    return lambda ms: 0.3 + ripple * math.sin(ms * math.pi / 5) + (swing if is_on(ms) else 0)


def during(start, end, volts, signal):
    """Return the signal, replaced by a fixed voltage for a time."""
    return lambda ms: volts if start <= ms < end else signal(ms)


def cycle(**changed):
    """A good cycle of B173HW02: rise 4, fall 4, T2 20.5, T3 250, T4 250, T5 20.5 and T7 576."""
    signals = {"VDD": rail(0, (0, 4, 3.3), (670, 4, 0), (1250, 4, 3.3)),
               "VIDEO": pin(25, 650, 1275), "LED_EN": pin(275, 400)} | changed
    return {line: signal for line, signal in signals.items() if signal}


class Acquisition:
    """The samples of one capture. Times are in ms, and lsb is the ADC's resolution in volts.

    mode is "sample", "peak" or "high-resolution". Lines in logic are on logic inputs.
    """

    def __init__(self, signals, step=1.25, start=-100, end=1400, noise=0.02, lsb=0.04, seed=1,
                 segments=(), mode="sample", logic=()):
        rng = random.Random(seed)
        self.names, self.step = list(signals), step / 1000
        rows = 2 if mode == "peak" else 1
        times = [start + n * step for start, end in segments or [(start, end)]
                 for n in range(round((end - start) / step) // rows * rows)]
        self.start, self.times = times[0] / 1000, [f"{ms / 1000:.9f}" for ms in times]
        cell = cache(lambda code: f"{code * lsb:.4g}")

        def voltages(signal):
            if mode == "sample":
                return [signal(ms) + rng.gauss(0, noise) for ms in times]
            if mode == "high-resolution":
                return [sum(signal(ms - (n + rng.random()) * step / 8) for n in range(8)) / 8 +
                        rng.gauss(0, noise) for ms in times]
            pairs = (sorted(signal(ms + (n + rng.random()) * step / 3) + rng.gauss(0, noise)
                            for n in range(6)) for ms in times[::2])
            return [volts for pair in pairs for volts in (pair[0], pair[-1])]

        def column(line):
            if line in logic:
                return ["1" if signals[line](ms) > LOGIC_THRESHOLD else "0" for ms in times]
            return [cell(round(volts / lsb)) for volts in voltages(signals[line])]

        self.columns = [column(line) for line in signals]
        self.inputs = [f"CH{n + 1}" for n in range(len(signals))]
        self.map = "--map=" + ",".join(map("=".join, zip(self.names, self.inputs)))

    def rows(self, *first_columns, end=""):
        return "".join(",".join(row) + end + "\n" for row in zip(*first_columns, *self.columns))

    def each(self, text):
        """Return one cell for each input, with its name in place of {}."""
        return ",".join(text.format(name) for name in self.inputs)

    def csv(self):
        return ",".join(["Time (s)", *self.names]) + "\n" + self.rows(self.times)


def rigol_ds1000z(scope):
    """The rows are numbered, not always from 0. The DS2000A does the same."""
    return (f"X,{scope.each('{}')},Start,Increment,\n"
            f"Sequence,{scope.each('Volt')},{scope.start - 22 * scope.step:.9e},{scope.step:.9e}\n"
            + scope.rows(map(str, range(22, 22 + len(scope.times))), end=","))


def rigol_dho(scope):
    """There is no time column. The start and the step follow the captions."""
    return f"{scope.each('{}V')},t0 ={scope.start:.9e}, tInc = {scope.step:.9e},\n" + \
        scope.rows(end=",,")


def siglent(scope):
    """The horizontal unit in the settings is that of the screen, not of the time column."""
    return (f"Record Length,Analog:{len(scope.times)}\nSample Interval,CH1:{scope.step}\n"
            f"Vertical Units,{scope.each('{}:V')},\nHorizontal Units,ms,,,\n"
            f"Horizontal Scale,100.0,,,\nSource,{scope.each('{}')}\nSecond,{scope.each('Volt')}\n"
            + scope.rows(scope.times))


def tektronix_mdo(scope):
    """Only the settings give the units."""
    return (f"Model,MADE-UP\n\nHorizontal Units,s,\nHorizontal Scale,0.2,\n"
            f"Vertical Units,{scope.each('V')}\n,,\nLabel,,\nTIME,{scope.each('{}')}\n"
            + scope.rows(scope.times))


def tektronix_tds(scope):
    """One file for each channel, with the settings to the left of the samples."""
    def file(name, column):
        margin = [f"Record Length,{len(column)}", f"Sample Interval,{scope.step}", ",", ",",
                  f"Source,{name}", "Vertical Units,V", "Horizontal Units,s", "Pt Fmt,Y"]
        return "".join(f"{setting},,  {time},  {volts},\n" for setting, time, volts in
                       zip(margin + [","] * len(column), scope.times, column))
    return {f"F000{n}.CSV": file(*pair) for n, pair in enumerate(zip(scope.inputs, scope.columns))}


def lecroy(scope):
    """One file for each channel, all with the same caption."""
    head = (f"MADE-UP,1,Waveform\nSegments,1,SegmentSize,{len(scope.times)}\n"
            "Segment,TrigTime,TimeSinceSegment1\n#1,02-Feb-2022 02:02:02,0   \nTime,Ampl\n")
    return {f"C{n + 1}--on--00000.txt": head + "".join(map("{},{}\n".format, scope.times, column))
            for n, column in enumerate(scope.columns)}


def keysight(scope):
    """The last row may have no samples."""
    numbers = scope.each("{}").replace("CH", "")
    return (f"x-axis,{numbers}\nsecond,{scope.each('Volt')}\n" + scope.rows(scope.times) +
            f"{float(scope.times[-1]) + scope.step:.9f},{scope.each('')}\n")


def picoscope_german(scope):
    """The units have their own row, and the numbers have decimal commas."""
    names = ",".join(f"Kanal {letter}" for letter in "ABCDEFGH"[:len(scope.names)])
    text = f"Zeit,{names}\n(ms),{scope.each('(V)')}\n\n" + \
        scope.rows(f"{float(time) * 1000:.6f}" for time in scope.times)
    return text.replace(",", ";").replace(".", ",")


def gw_instek(scope):
    """Each channel has its own columns of settings, times and values."""
    settings = (f"Memory Length,{len(scope.times)}", "Source,{}", "Vertical Units,V",
                "Horizontal Units,S", "Horizontal Scale,0.1", f"Sampling Period,{scope.step}",
                "Mode,Detail", "Waveform Data,")
    columns = [cells for column in scope.columns for cells in (scope.times, column)]
    return "".join(line + ",\n" for line in (*map(scope.each, settings),
                                             *map(",".join, zip(*columns))))


def yokogawa(scope, timed=True):
    """The last setting is the time of day."""
    settings = {"TraceName": '"{}   "', "VUnit": '"V   "', "HResolution": f"{scope.step:.6E}  ",
                "HOffset": f"{scope.start:.9E}", "HUnit": '"s   "', "Date": '"2022/02/02"',
                "Time": '"02:02:02.000  "'}
    head = "".join(f'"{key}"   ,{scope.each(value)}\n' for key, value in settings.items())
    times = scope.times if timed else [" "] * len(scope.times)
    return f'"Header Size",8\n{head}\n' + scope.rows(times)


def yokogawa_without_times(scope):
    """The time column is present, but empty."""
    return yokogawa(scope, timed=False)


def in_millivolts(scope, *first_columns):
    return "".join(",".join([first, *(f"{1000 * float(cell):.2f}" for cell in cells)]) + "\n"
                   for first, *cells in zip(*first_columns, *scope.columns))


def owon_hds(scope):
    """The rows are numbered from 0, and the values are in mV."""
    return (f"Channel\t\t  :,{scope.each('{}')}\nProbe attenuation\t:,{scope.each('10X')}\n"
            f"Time interval\t\t  :,{scope.step * 1e6:.2f}uS\n\n"
            f"index,{scope.each('{}_Voltage(mV)')}\n" +
            in_millivolts(scope, map(str, range(len(scope.times)))))


LAYOUTS = (rigol_ds1000z, rigol_dho, siglent, tektronix_mdo, tektronix_tds, lecroy, keysight,
           picoscope_german, gw_instek, yokogawa, yokogawa_without_times)
