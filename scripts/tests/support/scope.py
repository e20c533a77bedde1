# SPDX-License-Identifier: GPL-2.0-only
"""A made-up oscilloscope: signals with known times, and the layouts that real ones export."""

import math
import random
from bisect import bisect_right
from functools import cache


def rail(volts, *moves, tail=False):
    """Each move is the time at which it begins, its time from 10 % to 90 %, and where it goes."""
    spans = list(zip(moves, [*(start for start, *_ in moves[1:]), math.inf]))

    def at(ms):
        now = volts
        for (start, slope, goal), until in spans:
            if ms <= start:
                break
            gone = (min(ms, until) - start) / slope
            now += (goal - now) * (1 - 9 ** -gone if tail else min(0.8 * gone, 1))
        return now
    return at


def first_passes(slope, tail):
    """How long after its beginning a move has gone a tenth of its way"""
    return slope * (math.log(10 / 9, 9) if tail else 1 / 8)


def pin(*times, high=3.3, low=0):
    return lambda ms: high if bisect_right(times, ms) % 2 else low


def cycle(**changed):
    """B173HW02: rise 4, fall 4, T2 20.5, T3 250, T4 250, T5 20.5 and T7 576"""
    signals = {"VDD": rail(0, (0, 4, 3.3), (670, 4, 0), (1250, 4, 3.3)),
               "VIDEO": pin(25, 650, 1275), "LED_EN": pin(275, 400)} | changed
    return {line: signal for line, signal in signals.items() if signal}


class Shot:
    """The samples of one acquisition. Code is the converter's resolution."""

    def __init__(self, signals, step=1.25, start=-100, end=1400, noise=0.02, code=0.04, seed=1,
                 segments=(), peak_detect=False):
        draw = random.Random(seed)
        self.names, self.step = list(signals), step / 1000
        rows = 1 + peak_detect
        times = [start + n * step for start, end in segments or [(start, end)]
                 for n in range(round((end - start) / step) // rows * rows)]
        self.start, self.times = times[0] / 1000, [f"{ms / 1000:.9f}" for ms in times]
        cell = cache(lambda codes: f"{codes * code:.4g}")

        def column(signal):
            if not peak_detect:
                return [signal(ms) + draw.gauss(0, noise) for ms in times]
            bands = (sorted(signal(ms + (n + draw.random()) * step / 3) + draw.gauss(0, noise)
                            for n in range(6)) for ms in times[::2])
            return [volts for band in bands for volts in (band[0], band[-1])]
        self.columns = [[cell(round(volts / code)) for volts in column(signal)]
                        for signal in signals.values()]
        self.inputs = [f"CH{n + 1}" for n in range(len(signals))]
        self.map = "--map=" + ",".join(map("=".join, zip(self.names, self.inputs)))

    def rows(self, *before, end=""):
        return "".join(",".join(row) + end + "\n" for row in zip(*before, *self.columns))

    def each(self, text):
        return ",".join(text.format(name) for name in self.inputs)

    def plain(self):
        return ",".join(["Time (s)", *self.names]) + "\n" + self.rows(self.times)


def counted(shot):
    """Rigol DS1000Z and DS2000A. The count need not begin at 0."""
    return (f"X,{shot.each('{}')},Start,Increment,\n"
            f"Sequence,{shot.each('Volt')},{shot.start - 22 * shot.step:.9e},{shot.step:.9e}\n"
            + shot.rows(map(str, range(22, 22 + len(shot.times))), end=","))


def untimed(shot):
    """Rigol DHO"""
    return f"{shot.each('{}V')},t0 ={shot.start:.9e}, tInc = {shot.step:.9e},\n" + \
        shot.rows(end=",,")


def under_settings(shot):
    """Siglent. Its horizontal unit is the screen's, and not the column's."""
    return (f"Record Length,Analog:{len(shot.times)}\nSample Interval,CH1:{shot.step}\n"
            f"Vertical Units,{shot.each('{}:V')},\nHorizontal Units,ms,,,\n"
            f"Horizontal Scale,100.0,,,\nSource,{shot.each('{}')}\nSecond,{shot.each('Volt')}\n"
            + shot.rows(shot.times))


def unit_in_settings(shot):
    """Tektronix MDO"""
    return (f"Model,MADE-UP\n\nHorizontal Units,s,\nHorizontal Scale,0.2,\n"
            f"Vertical Units,{shot.each('V')}\n,,\nLabel,,\nTIME,{shot.each('{}')}\n"
            + shot.rows(shot.times))


def beside_settings(shot):
    """Tektronix TDS and TBS"""
    def file(name, column):
        margin = [f"Record Length,{len(column)}", f"Sample Interval,{shot.step}", ",", ",",
                  f"Source,{name}", "Vertical Units,V", "Horizontal Units,s", "Pt Fmt,Y"]
        return "".join(f"{setting},,  {time},  {volts},\n" for setting, time, volts in
                       zip(margin + [","] * len(column), shot.times, column))
    return {f"F000{n}.CSV": file(*pair) for n, pair in enumerate(zip(shot.inputs, shot.columns))}


def one_caption(shot):
    """LeCroy"""
    head = (f"MADE-UP,1,Waveform\nSegments,1,SegmentSize,{len(shot.times)}\n"
            "Segment,TrigTime,TimeSinceSegment1\n#1,02-Feb-2022 02:02:02,0   \nTime,Ampl\n")
    return {f"C{n + 1}--on--00000.txt": head + "".join(map("{},{}\n".format, shot.times, column))
            for n, column in enumerate(shot.columns)}


def numbered(shot):
    """Keysight. Its last row may be empty."""
    numbers = shot.each("{}").replace("CH", "")
    return (f"x-axis,{numbers}\nsecond,{shot.each('Volt')}\n" + shot.rows(shot.times) +
            f"{float(shot.times[-1]) + shot.step:.9f},{shot.each('')}\n")


def lettered(shot):
    """PicoScope, in German"""
    names = ",".join(f"Kanal {letter}" for letter in "ABCDEFGH"[:len(shot.names)])
    text = f"Zeit,{names}\n(ms),{shot.each('(V)')}\n\n" + \
        shot.rows(f"{float(time) * 1000:.6f}" for time in shot.times)
    return text.replace(",", ";").replace(".", ",")


def titled(shot):
    """GW Instek, with each channel's settings, times and values side by side"""
    settings = (f"Memory Length,{len(shot.times)}", "Source,{}", "Vertical Units,V",
                "Horizontal Units,S", "Horizontal Scale,0.1", f"Sampling Period,{shot.step}",
                "Mode,Detail", "Waveform Data,")
    columns = [cells for column in shot.columns for cells in (shot.times, column)]
    return "".join(line + ",\n" for line in (*map(shot.each, settings),
                                             *map(",".join, zip(*columns))))


def dated(shot, timed=True):
    """Yokogawa, whose last setting is the time of day"""
    settings = {"TraceName": '"{}   "', "VUnit": '"V   "', "HResolution": f"{shot.step:.6E}  ",
                "HOffset": f"{shot.start:.9E}", "HUnit": '"s   "', "Date": '"2022/02/02"',
                "Time": '"02:02:02.000  "'}
    head = "".join(f'"{key}"   ,{shot.each(value)}\n' for key, value in settings.items())
    times = shot.times if timed else [" "] * len(shot.times)
    return f'"Header Size",8\n{head}\n' + shot.rows(times)


def dated_without_times(shot):
    """Yokogawa, with its column of times left empty"""
    return dated(shot, timed=False)


def in_millivolts(shot, *before):
    return "".join(",".join([first, *(f"{1000 * float(cell):.2f}" for cell in cells)]) + "\n"
                   for first, *cells in zip(*before, *shot.columns))


def indexed(shot):
    """Owon. Its times begin at 0."""
    return (f"Channel\t\t  :,{shot.each('{}')}\nProbe attenuation\t:,{shot.each('10X')}\n"
            f"Time interval\t\t  :,{shot.step * 1e6:.2f}uS\n\n"
            f"index,{shot.each('{}_Voltage(mV)')}\n" +
            in_millivolts(shot, map(str, range(len(shot.times)))))


LAYOUTS = (counted, untimed, under_settings, unit_in_settings, beside_settings, one_caption,
           numbered, lettered, titled, dated, dated_without_times)
