# SPDX-License-Identifier: GPL-2.0-only
"""Writes the synthetic power cycle as a sigrok session: long_session FILE RATE SECONDS.

The backlight then stays on, with a PWM of 1 kHz. VIDEO changes at every sample, like a pixel clock.
"""

import sys
from functools import cache
from zipfile import ZIP_DEFLATED, ZipFile

from tests.support.power_cycle import ON_MS

SECOND_START_MS = {"VDD": 1300, "VIDEO": 1320, "VLED": 1480, "PWM": 1510, "LED_EN": 1540}
PART_MS = 100


@cache
def one_millisecond(lines, samples):
    def is_high(line, n):
        return line in lines and {"VIDEO": n % 2, "PWM": n < samples // 5}.get(line, True)
    return bytes(sum(is_high(line, n) << bit for bit, line in enumerate(ON_MS))
                 for n in range(samples))


def lines_on(ms):
    return tuple(line for line, ((start, end), *_) in ON_MS.items()
                 if start <= ms < end or ms >= SECOND_START_MS[line])


def write(path, rate, seconds):
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\ntotal probes={len(ON_MS)}\n"
                         f"samplerate={rate}\nunitsize=1\n" +
                         "".join(f"probe{n}={line}\n" for n, line in enumerate(ON_MS, 1)))
        for part, start in enumerate(range(0, seconds * 1000, PART_MS), 1):
            archive.writestr(f"logic-1-{part}", b"".join(
                one_millisecond(lines_on(ms), rate // 1000)
                for ms in range(start, start + PART_MS)))


if __name__ == "__main__":
    write(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
