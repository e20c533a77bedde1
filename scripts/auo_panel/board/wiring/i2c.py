# SPDX-License-Identifier: GPL-2.0-only
"""The speed of the I2C bus that a chip is on."""

from typing import NamedTuple, Optional

from .. import vendors
from ..vendors.vendor import Place
from ..tree.fdt import Node

STANDARD_HZ = 100_000  # what a controller's driver takes where the tree states nothing
FAST_HZ = 400_000
MAX_MUXES = 8
DESELECTS = 0xfffffffe  # MUX_IDLE_DISCONNECT


class Bus(NamedTuple):
    node: Node
    hz: Optional[float]  # None where the tree does not tell


def _behind(bus: Node) -> Optional[Node]:
    """The bus that a multiplexer's channel, or a gate, hangs on"""
    mux = bus.parent
    if "compatible" in bus or not mux:
        return None
    if mux.name == "i2c-mux" and "compatible" not in mux:
        mux = mux.device
    if "i2c-parent" in mux:
        return mux.follow("i2c-parent")
    is_channel = "reg" in bus or bus.name in ("i2c-gate", "i2c-arb")
    return mux.parent if is_channel and "reg" in mux and "clock-frequency" not in bus and \
        not mux.is_a("simple-bus") else None


def _hz(bus: Node) -> Optional[float]:
    if bus.is_a("i2c-gpio"):
        # The delay is half a period.
        delay_us = bus.number("i2c-gpio,delay-us") or (
            50 if "i2c-gpio,scl-output-only" in bus else 5)
        return 500_000 / delay_us
    # A controller may keep its devices in a child, beside others that are not on the bus.
    controller = bus.parent if bus.name == "i2c-bus" and bus.parent else bus
    for name in (*vendors.properties(Place.I2C_SPEED), "clock-frequency"):
        if name in controller:
            return controller.number(name) or None
    names = " ".join([controller.name, *controller.compatibles])
    is_remote = any(word in names for word in ("tunnel", "demux"))
    return STANDARD_HZ if ("i2c" in names or "iic" in names) and not is_remote else None


def bus_of(chip: Node) -> Bus:
    bus = chip.parent or chip
    for _ in range(MAX_MUXES):
        above = _behind(bus)
        if not above:
            return Bus(bus, _hz(bus))
        # Such a multiplexer adds transfers of its own to each of the chip's.
        if "i2c-mux-idle-disconnect" in bus.device or bus.device.number("idle-state") == DESELECTS:
            break
        bus = above
    return Bus(bus, None)
