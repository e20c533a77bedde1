# SPDX-License-Identifier: GPL-2.0-only
"""What the running kernel shows of our panels in sysfs, debugfs and its log."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from ..common.datasheets import DATASHEETS, Datasheet
from .drm import CONNECTOR_TYPES

DRIVER = "panel-auo-notebook"
TREE = Path("/sys/firmware/devicetree/base")
DEBUGFS = Path("/sys/kernel/debug")


def read(path: Path) -> str:
    """An attribute's value, which is empty if it is not there"""
    try:
        return path.read_text(encoding="utf-8", errors="replace").strip("\0\n")
    except OSError:
        return ""


@dataclass(frozen=True)
class Connector:
    path: Path
    card: str
    kind: str
    number: int

    @property
    def device(self) -> Path:
        return (self.path.parent / self.card / "device").resolve()

    @property
    def is_on(self) -> bool:
        return (read(self.path / "enabled"), read(self.path / "dpms")) == ("enabled", "On")


@dataclass(frozen=True)
class Panel:
    sheet: Datasheet
    node: Path
    device: Optional[Path] = None

    @property
    def driver(self) -> Optional[str]:
        return driver_of(self.device) if self.device else None


def driver_of(device: Path) -> Optional[str]:
    return (device / "driver").resolve().name if (device / "driver").exists() else None


def _panels_at(node: Path, device: Optional[Path] = None) -> list[Panel]:
    names = read(node / "compatible").split("\0")
    return [Panel(sheet, node.resolve(), device) for sheet in DATASHEETS
            if sheet.compatible in names and read(node / "status") in ("", "ok", "okay")]


def panels() -> list[Panel]:
    """The devices; or else the nodes that have not become one, which take longer to find"""
    return [panel for bus in ("platform", "dp-aux")
            for device in sorted(Path("/sys/bus", bus, "devices").glob("*"))
            for panel in _panels_at(device / "of_node", device.resolve())] or \
        [panel for name in sorted(TREE.rglob("compatible")) for panel in _panels_at(name.parent)]


def devices_by_node() -> dict[str, list[Path]]:
    """By the node's path in the tree"""
    found: dict[str, list[Path]] = {}
    for link in Path("/sys/bus").glob("*/devices/*/of_node"):
        node = os.path.relpath(link.resolve(), TREE)
        found.setdefault(f"/{node}", []).append(link.parent.resolve())
    return found


def connectors(panel: Panel) -> list[Connector]:
    """Those that fit the panel best. The kernel does not tell which connector a panel is behind."""
    consumers = [link.resolve() for link in panel.device.glob("consumer:*/consumer")] \
        if panel.device else []
    kind = "eDP" if panel.sheet.link == "edp" else "LVDS"
    fits = {}
    for path in sorted(Path("/sys/class/drm").glob("card*-*")):
        name = re.fullmatch(r"(card\d+)-(\w+)-(\d+)", path.name)
        if not name or name[2] not in CONNECTOR_TYPES:
            continue
        connector = Connector(path, name[1], name[2], int(name[3]))
        has_size = "{}x{}".format(*panel.sheet.size) in read(path / "modes").split()
        if has_size or connector.kind == kind:
            fits[connector] = (has_size, connector.device in consumers, connector.kind == kind)
    return [connector for connector, fit in fits.items() if fit == max(fits.values())]


def backlight(panel: Panel) -> Optional[Path]:
    """The panel's own, or the one that its node names"""
    named = panel.node / "backlight"
    for light in Path("/sys/class/backlight").glob("*"):
        node = (light / "device/of_node").resolve()
        if node == panel.node or named.is_file() and (node / "phandle").is_file() and \
                named.read_bytes() == (node / "phandle").read_bytes():
            return light
    return None


def status(device: Path) -> str:
    """Raises OSError without root or debugfs."""
    return (DEBUGFS / DRIVER / device.name / "status").read_text("utf-8", "replace")


def why_deferred(device: Path) -> Optional[str]:
    for line in read(DEBUGFS / "devices_deferred").splitlines():
        name, _, reason = line.partition("\t")
        if name == device.name:
            return reason.strip()
    return None


def log() -> list[str]:
    """What our drivers have logged. Raises OSError where that needs root."""
    lines = []
    with open("/dev/kmsg", "rb", buffering=0) as kmsg:
        os.set_blocking(kmsg.fileno(), False)
        while record := kmsg.read(8192):
            text = record.decode(errors="replace").partition(";")[2].partition("\n")[0]
            if text.startswith((DRIVER, "ccfl-smbus")):
                lines.append(text)
    return lines
