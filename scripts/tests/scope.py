# SPDX-License-Identifier: GPL-2.0-only
"""A made-up oscilloscope: signals with known times, and the layouts that real ones export."""

import math
import random


def rail(volts, *moves, tail=False):
    """Each move is the time at which it begins, its time from 10 % to 90 %, and where it goes."""
    def at(ms):
        now = volts
        for (start, slope, goal), (until, *_) in zip(moves, [*moves[1:], [math.inf]]):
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
    return lambda ms: high if sum(ms >= time for time in times) % 2 else low


def cycle(**changed):
    """B173HW02: rise 4, fall 4, T2 20.5, T3 250, T4 250, T5 20.5 and T7 576"""
    signals = {"VDD": rail(0, (0, 4, 3.3), (670, 4, 0), (1250, 4, 3.3)),
               "VIDEO": pin(25, 650, 1275), "LED_EN": pin(275, 400)} | changed
    return {line: signal for line, signal in signals.items() if signal}


class Shot:
    """The samples of one acquisition. Code is the converter's resolution."""

    def __init__(self, signals, step=1.25, start=-100, end=1400, noise=0.02, code=0.04, seed=1):
        draw = random.Random(seed)
        self.names, self.start, self.step = list(signals), start / 1000, step / 1000
        times = [start + n * step for n in range(round((end - start) / step))]
        self.times = [f"{ms / 1000:.9f}" for ms in times]
        self.columns = [[f"{round((signal(ms) + draw.gauss(0, noise)) / code) * code:.4g}"
                         for ms in times] for signal in signals.values()]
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


LAYOUTS = (counted, untimed, under_settings, unit_in_settings, beside_settings, one_caption,
           numbered, lettered)
