# SPDX-License-Identifier: GPL-2.0-only
"""Reads what the running kernel shows in sysfs, debugfs and its log."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Optional

from ..common.datasheets import DATASHEETS, Datasheet
from .drm import CONNECTOR_TYPES

DRIVER = "panel-auo-notebook"
INVERTER_DRIVER = "ccfl-smbus-backlight"

TREE = Path("/sys/firmware/devicetree/base")
BUSES = Path("/sys/bus")
CLASSES = Path("/sys/class")
DEBUGFS = Path("/sys/kernel/debug")
KMSG = Path("/dev/kmsg")


def read(path: Path) -> str:
    """Return an attribute's value, or an empty string if it cannot be read."""
    try:
        return path.read_text(encoding="utf-8", errors="replace").strip("\0\n")
    except OSError:
        return ""


def driver_of(device: Path) -> Optional[str]:
    link = device / "driver"
    return link.resolve().name if link.exists() else None


@dataclass(frozen=True)
class Connector:
    """For card0-LVDS-1, card is "card0", kind is "LVDS" and number is 1."""
    path: Path
    card: str
    kind: str
    number: int

    @property
    def device(self) -> Path:
        return (self.path.parent / self.card / "device").resolve()

    @property
    def is_on(self) -> bool:
        return read(self.path / "enabled") == "enabled" and read(self.path / "dpms") == "On"


@dataclass(frozen=True)
class Panel:
    """node and device are directories in sysfs. driver is the name of the bound driver."""
    sheet: Datasheet
    node: Path
    device: Optional[Path] = None
    driver: Optional[str] = None

    @property
    def node_path(self) -> str:
        return f"/{self.node.relative_to(TREE)}"


class Aggregate(NamedTuple):
    """A device of the component framework, whose driver starts once all its components exist.

    components names those that the kernel has found. It does not name a missing one.
    """
    name: str
    components: list[str]


def _panels_at(node: Path, device: Optional[Path] = None) -> list[Panel]:
    if read(node / "status") not in ("", "ok", "okay"):
        return []
    compatibles = read(node / "compatible").split("\0")
    return [Panel(sheet, node.resolve(), device, driver_of(device) if device else None)
            for sheet in DATASHEETS if sheet.compatible in compatibles]


def panels_with_devices() -> list[Panel]:
    return [panel for bus in ("platform", "dp-aux")
            for device in sorted((BUSES / bus / "devices").glob("*"))
            for panel in _panels_at(device / "of_node", device.resolve())]


def panels_in_tree() -> list[Panel]:
    """This is slower, but also finds nodes for which the kernel has created no device."""
    return [panel for compatible in sorted(TREE.rglob("compatible"))
            for panel in _panels_at(compatible.parent)]


def devices_by_node() -> dict[str, list[Path]]:
    """Map the path of each device-tree node to the devices that were created for it."""
    devices: dict[str, list[Path]] = {}
    for link in BUSES.glob("*/devices/*/of_node"):
        node = os.path.relpath(link.resolve(), TREE)
        devices.setdefault(f"/{node}", []).append(link.parent.resolve())
    return devices


def connectors_of(panel: Panel) -> list[Connector]:
    """Return the best matches. The kernel does not show which connector a panel belongs to."""
    links = panel.device.glob("consumer:*/consumer") if panel.device else ()
    consumers = [link.resolve() for link in links]
    kind = "eDP" if panel.sheet.link == "edp" else "LVDS"
    size = "{}x{}".format(*panel.sheet.size)

    scores = {}
    for path in sorted((CLASSES / "drm").glob("card*-*")):
        name = re.fullmatch(r"(card\d+)-(\w+)-(\d+)", path.name)
        if not name or name[2] not in CONNECTOR_TYPES:
            continue
        connector = Connector(path, name[1], name[2], int(name[3]))
        has_size = size in read(path / "modes").split()
        if has_size or connector.kind == kind:
            scores[connector] = (has_size, connector.device in consumers, connector.kind == kind)
    return [connector for connector, score in scores.items() if score == max(scores.values())]


def backlight_of(panel: Panel) -> Optional[Path]:
    """Return the panel's own backlight device, or the external one that its node refers to."""
    reference = panel.node / "backlight"
    for backlight in (CLASSES / "backlight").glob("*"):
        node = (backlight / "device/of_node").resolve()
        if node == panel.node:
            return backlight
        phandle = node / "phandle"
        if reference.is_file() and phandle.is_file():
            if reference.read_bytes() == phandle.read_bytes():
                return backlight
    return None


def read_status_file(device: Path) -> str:
    """Raises OSError without root, or if debugfs is not mounted."""
    return (DEBUGFS / DRIVER / device.name / "status").read_text("utf-8", "replace")


def deferred_devices() -> dict[str, str]:
    """Map the name of each device whose probe is deferred to the reason. Empty without root."""
    rows = [line.partition("\t") for line in read(DEBUGFS / "devices_deferred").splitlines()]
    return {name: reason.strip() or "no reason given" for name, _, reason in rows}


def unbound_aggregates() -> list[Aggregate]:
    """Empty without root. Each file has a row for the aggregate, then one for each component."""
    directory = DEBUGFS / "device_component"
    aggregates = []
    for path in sorted(directory.iterdir()) if os.access(directory, os.R_OK) else ():
        rows = re.findall(r"^(\S+) +(bound|not bound)$", read(path), re.MULTILINE)
        if rows and rows[0][1] == "not bound":
            aggregates.append(Aggregate(rows[0][0], [name for name, _ in rows[1:]]))
    return aggregates


def read_log() -> list[str]:
    """Return the kernel messages of our two drivers. Raises OSError if that needs root."""
    lines: list[str] = []
    with open(KMSG, "rb", buffering=0) as kmsg:
        os.set_blocking(kmsg.fileno(), False)
        while True:
            try:
                record = kmsg.read(8192)
            except BrokenPipeError:
                # The kernel has overwritten the next record. Reading resumes at the oldest one.
                continue
            if not record:
                return lines
            text = record.decode(errors="replace").partition(";")[2].partition("\n")[0]
            if text.startswith((DRIVER, INVERTER_DRIVER)):
                lines.append(text)
