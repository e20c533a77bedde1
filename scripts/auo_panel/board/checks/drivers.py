# SPDX-License-Identifier: GPL-2.0-only
"""The driver of each device on the video path, and whether the running kernel has it."""

from pathlib import Path
from typing import Optional

from ...common.findings import Finding, Status
from ...common.kernel_drivers import Kernel, Presence
from .. import vendors
from ..tree.fdt import Node
from ..vendors.chips import Driver
from ..wiring import video_path
from ..wiring.board import Board
from .findings import failed, passed, unverified

RUNNING_BOARD = Path("/proc/device-tree/compatible")


def running_kernel(root: Node) -> Optional[Kernel]:
    """Return the running kernel if this machine is the board that the tree describes."""
    try:
        running = RUNNING_BOARD.read_text(encoding="ascii", errors="replace").split("\0")
    except OSError:
        return None
    # An overlay may have put its own compatible first, in either tree.
    is_same = root.is_a(running[0]) or any(name in running for name in root.compatibles[:1])
    return Kernel() if is_same else None


def _name(device: Node, driver: Optional[Driver]) -> str:
    if not driver:
        return f"the driver of {device.compatibles[0]}"
    return f"{driver.module} (CONFIG_{driver.option})"


def _look_up(kernel: Kernel, device: Node, driver: Optional[Driver]) -> Finding:
    if not driver:
        presence, _ = kernel.driver_for(device.compatibles, [], "")
    elif driver.is_part:
        presence, _ = kernel.driver_for(device.compatibles, [], driver.module)
    else:
        presence, _ = kernel.driver_for(device.compatibles, [driver.module], "")

    name = _name(device, driver)
    if presence is Presence.MISSING:
        return failed("driver-missing",
                      f"Linux {kernel.release} lacks {name}, which {device} needs",
                      f"install or build a kernel that has {name}", device)
    if presence is Presence.NO_MODULE:
        return unverified("driver-unknown", f"Linux {kernel.release} has no module for {device}, "
                          "and does not list its built-in drivers",
                          f"check in the kernel's configuration that it has {name}", device)
    if presence is Presence.NOT_KNOWN:
        return unverified("driver-unknown",
                          f"{kernel.directory} has no modules.alias, so no driver can be looked up",
                          "install the running kernel's modules, and run depmod", device)
    return passed()


class Drivers:
    def __init__(self, board: Board):
        # A downstream kernel's drivers have other names.
        table = {} if board.link.transmitter.vendor else vendors.DRIVERS
        self.needed = {device: vendors.lookup(device, table)
                       for device in video_path.devices(board.link.outputs)}
        self.kernel = running_kernel(board.node.root)
        self.findings: list[Finding] = []
        if self.kernel:
            self.findings = [_look_up(self.kernel, device, driver)
                             for device, driver in self.needed.items()]

    def __str__(self) -> str:
        names = ", ".join(f"{_name(device, driver)} for {device.name}"
                          for device, driver in self.needed.items())
        if not self.kernel:
            return f"{names}. To check that the kernel has them, run check-board on the board."
        if all(finding.status is Status.OK for finding in self.findings):
            return f"{names}. The running kernel, Linux {self.kernel.release}, has them all."
        return f"{names}."
