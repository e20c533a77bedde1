# SPDX-License-Identifier: GPL-2.0-only
"""A made-up power cycle of a B173HW02, as an analyser would sample it, and its true intervals."""

END_MS = 1400

# From where to where each line is on. A rail takes 5 ms, so 4 ms from 10 % to 90 %.
ON_MS = {
    "VDD": [(20, 740), (1300, 1500)], "VIDEO": [(40, 720), (1320, 1500)], "VLED": [(200, 520)],
    "PWM": [(230, 500)], "LED_EN": [(260, 480)],
}
VOLTS = {"VDD": 3.3, "VLED": 12}

# These follow from the above. Pulses are 1 ms apart, and DE has a blanking in every 20 ms.
LOGIC = {"T2": 20, "T8": 30, "T9": 30, "T3": 220, "T10": 20, "T11": 20, "T4": 240, "T5": 20,
         "T7": 560}
ANALOGUE = LOGIC | {"T2": 15.5, "T8": 25.5, "T11": 20.5, "T5": 20.5, "T7": 556,
                    "rise": 4, "fall": 4}


def sample(channel, us, on_ms=ON_MS):
    """A channel is a line, or a rail's name in lower case for its voltage."""
    line = channel.upper()
    if channel != line:
        level = sum(min(max((us / 1000 - edge) / 5, 0), 1) * sign
                    for span in on_ms[line] for edge, sign in zip(span, (1, -1)))
        return round(level * VOLTS[line], 4)
    if not any(start * 1000 <= us < end * 1000 for start, end in on_ms[line]):
        return 0
    if line == "PWM":
        return int(us % 1000 < 200)
    if line == "VIDEO":
        return int(us % 200 < 100 and us % 20000 < 19000)
    return 1


def rows(channels, hertz=10000, on_ms=ON_MS):
    """The time in microseconds, then each channel's sample"""
    for count in range(END_MS * hertz // 1000):
        us = count * 1000000 / hertz
        yield [us, *(sample(channel, us, on_ms) for channel in channels)]
