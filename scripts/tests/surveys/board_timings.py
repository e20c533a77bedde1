# SPDX-License-Identifier: GPL-2.0-only
"""Gives each panel-timing that --clock writes to the real driver, on the simulated board."""

import sys
from pathlib import Path

from auo_panel.board.load import source

from tests.support.boards import BOARD, EDP, NO_BACKLIGHT, ONE_PORT, Result, transmitter

# In MHz: both ends of each panel's usable range, and clocks that real boards generate
CLOCKS = {
    "b154ew01": (ONE_PORT + NO_BACKLIGHT, "52.276 60 65 71.429 74.25 80"),
    "b150xg02": (ONE_PORT + NO_BACKLIGHT, "51.141 55.5 64.8 68"),
    "b173hw02": (transmitter("fsl,imx6q-ldb"), "107.712 130 148.5 154.286 170"),
    "b156zan03": (EDP, "530.634 534 535.966"),
}
NAMES = ["clock-frequency", *(axis + name for axis in "hv"
                              for name in ("active", "front-porch", "sync-len", "back-porch"))]
# The control case: the driver must reject a clock that is 1 kHz too fast.
TOO_FAST = "panel=b154ew01@80001,1280,100,100,120,800,10,10,12"


def wirings():
    print(TOO_FAST)
    for panel, (change, clocks) in CLOCKS.items():
        Path("timed.dts").write_text(BOARD + change)
        for mhz in clocks.split():
            result = Result("timed.dts", "--panel", panel, "--clock", mhz, "-o", "timed.dtb")
            assert not result.error, result.err
            [timing] = [node for node in source.load("timed.dtb").walk()
                        if node.name == "panel-timing"]
            hz, *values = map(timing.number, NAMES)
            assert hz == round(float(mhz) * 1e6)
            print(f"panel={panel}@{hz // 1000},{','.join(map(str, values))}")


def compare(path):
    outcomes = {line.split()[0]: line.split()[1:]
                for line in Path(path).read_text().splitlines() if "@" in line}
    assert outcomes.pop(TOO_FAST) == ["ignored"]
    assert list(outcomes.values()) == [["lit"]] * sum(
        len(clocks.split()) for _, clocks in CLOCKS.values()), outcomes


if __name__ == "__main__":
    {"wirings": wirings, "compare": compare}[sys.argv[1]](*sys.argv[2:])
