# SPDX-License-Identifier: GPL-2.0-only
"""A synthetic power cycle of a B173HW02, as an analyser would sample it, and its true intervals."""

END_MS = 1400

# When each line is on. A rail's ramp takes 5 ms, which is 4 ms from 10 % to 90 %.
ON_MS = {
    "VDD": [(20, 740), (1300, 1500)], "VIDEO": [(40, 720), (1320, 1500)], "VLED": [(200, 520)],
    "PWM": [(230, 500)], "LED_EN": [(260, 480)],
}
VOLTS = {"VDD": 3.3, "VLED": 12}

# A name in lower case selects a rail's voltage instead of its logic level.
LINES = list(ON_MS)
MIXED = ["vdd", "VIDEO", "vled", "PWM", "LED_EN"]

# The intervals in ms, with the rails on logic channels and on analogue channels
LOGIC = {"T2": 20, "T8": 30, "T9": 30, "T3": 220, "T10": 20, "T11": 20, "T4": 240, "T5": 20,
         "T7": 560}
ANALOGUE = LOGIC | {"T2": 15.5, "T8": 25.5, "T11": 20.5, "T5": 20.5, "T7": 556,
                    "rise": 4, "fall": 4}


def _ramp(ms):
    return min(max(ms / 5, 0), 1)


def sample(channel, us, on_ms=ON_MS):
    """The PWM runs at 1 kHz. VIDEO is a DE signal with a vertical blanking every 20 ms."""
    line, ms = channel.upper(), us / 1000
    if channel != line:
        level = sum(_ramp(ms - start) - _ramp(ms - end) for start, end in on_ms[line])
        return round(level * VOLTS[line], 4)
    if not any(start <= ms < end for start, end in on_ms[line]):
        return 0
    if line == "PWM":
        return int(us % 1000 < 200)
    if line == "VIDEO":
        return int(us % 200 < 100 and us % 20000 < 19000)
    return 1


def rows(channels, rate=10000, on_ms=ON_MS):
    """Yield the time in microseconds, followed by each channel's sample."""
    for count in range(END_MS * rate // 1000):
        us = count * 1000000 / rate
        yield [us, *(sample(channel, us, on_ms) for channel in channels)]
