# SPDX-License-Identifier: GPL-2.0-only
"""The driver of each device on the video's path, and whether the running kernel has it."""

import functools
from pathlib import Path
from typing import Optional

from ...common.kernel_drivers import Kernel, Presence
from .. import vendors
from ..vendors.vendor import Driver
from ..tree.fdt import Node
from ..wiring import video_path
from ..wiring.board import Board
from ...common.findings import Finding, worst
from .findings import passed, failed, unverified

RUNNING_BOARD = Path("/proc/device-tree/compatible")
NOT_LOOKED = "No kernel was searched for them; check-board does that when it runs on this board."


def running_kernel(root: Node) -> Optional[Kernel]:
    """Only on the board that the tree is for. An overlay may put a name of its own first."""
    try:
        running = RUNNING_BOARD.read_text(encoding="ascii", errors="replace").split("\0")
    except OSError:
        return None
    is_same = root.is_a(running[0]) or any(name in running for name in root.compatibles[:1])
    return Kernel() if is_same else None


def _name(device: Node, driver: Optional[Driver]) -> str:
    if not driver:
        return f"the driver of {device.compatibles[0]}"
    return f"{driver.module} (CONFIG_{driver.option})"


class Drivers:
    def __init__(self, board: Board):
        root = board.node.root
        # A vendor's drivers have names of their own.
        table = {} if board.link.transmitter.vendor else vendors.DRIVERS
        self.needed = {device: vendors.row_for(device, table)
                       for device in video_path.devices(board.link.outputs)}
        self.kernel = running_kernel(root)

    def _look_up(self, kernel: Kernel, device: Node) -> Finding:
        driver = self.needed[device]
        name = _name(device, driver)
        presence, _ = kernel.driver_for(
            device.compatibles, [driver.module] if driver and not driver.is_part else [],
            driver.module if driver and driver.is_part else "")
        if presence is Presence.MISSING:
            return failed("driver-missing", f"Linux {kernel.release} lacks {name}, which {device} needs",
                            f"install or build a kernel that has {name}", device)
        if presence is Presence.NO_MODULE:
            return unverified("driver-unknown", f"Linux {kernel.release} has no module for {device}, and "
                             "does not list what is built in",
                             f"see in its configuration that it has {name}", device)
        if presence is Presence.NOT_KNOWN:
            return unverified("driver-unknown", f"{kernel.directory} has no modules.alias to find drivers in",
                             "install the running kernel's modules, and run depmod", device)
        return passed()

    @functools.cached_property
    def findings(self) -> list[Finding]:
        """One for each device; none unless this is that board"""
        kernel = self.kernel
        return [self._look_up(kernel, device) for device in self.needed] if kernel else []

    def __str__(self) -> str:
        names = ", ".join(f"{_name(device, driver)} for {device.name}"
                          for device, driver in self.needed.items())
        if not self.kernel:
            return f"{names}. {NOT_LOOKED}"
        return f"{names}." + f" Linux {self.kernel.release}, which runs here, has them all." * (
            worst(*self.findings) == passed())
