# SPDX-License-Identifier: GPL-2.0-only
"""Finds the speed of the I2C bus that a chip is on."""

from typing import NamedTuple, Optional

from .. import vendors
from ..tree.fdt import Node
from ..vendors.vendor import Place

STANDARD_HZ = 100_000  # the drivers' default if the tree has no clock-frequency
FAST_HZ = 400_000
MAX_MUXES = 8
MUX_IDLE_DISCONNECT = 0xfffffffe


class Bus(NamedTuple):
    node: Node
    hz: Optional[float]  # None if it is unknown


def _parent_bus(bus: Node) -> Optional[Node]:
    """If this bus is a multiplexer's channel or is behind a gate, return the parent bus."""
    mux = bus.parent
    if "compatible" in bus or not mux:
        return None
    if mux.name == "i2c-mux" and "compatible" not in mux:
        mux = mux.device
    if "i2c-parent" in mux:
        return mux.follow("i2c-parent")
    is_channel = "reg" in bus or bus.name in ("i2c-gate", "i2c-arb")
    is_i2c_mux = "reg" in mux and not mux.is_a("simple-bus")
    return mux.parent if is_channel and is_i2c_mux and "clock-frequency" not in bus else None


def _hz(bus: Node) -> Optional[float]:
    if bus.is_a("i2c-gpio"):
        default_us = 50 if "i2c-gpio,scl-output-only" in bus else 5
        half_period_us = bus.number("i2c-gpio,delay-us") or default_us
        return 500_000 / half_period_us
    # A controller that also has non-I2C children puts its I2C devices under i2c-bus.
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
        parent = _parent_bus(bus)
        if not parent:
            return Bus(bus, _hz(bus))
        # A multiplexer that disconnects when idle adds its own transfers to each of the chip's.
        mux = bus.device
        if "i2c-mux-idle-disconnect" in mux or mux.number("idle-state") == MUX_IDLE_DISCONNECT:
            break
        bus = parent
    return Bus(bus, None)
