# SPDX-License-Identifier: GPL-2.0-only
"""Finds a device-tree node's driver in the running kernel, as a module or built in."""

import os
import re
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

# A module alias that matches a compatible, for any node name and device type
OF_ALIAS = r"of:N\*T\*C([^*\s]+)"


class Presence(Enum):
    IN_KERNEL = auto()
    """The driver is built in, or its module is loaded."""
    NOT_LOADED = auto()
    """Its module is installed, but not loaded."""
    MISSING = auto()
    """It is neither a module nor built in."""
    NO_MODULE = auto()
    """It is not a module, but may be built in. Only newer kernels list built-in compatibles."""
    NOT_KNOWN = auto()
    """The kernel's lists of modules are not installed."""


class Driver(NamedTuple):
    presence: Presence
    name: str = ""


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def _module_name(path: str) -> str:
    return Path(path).name.partition(".")[0].replace("-", "_")


def _match(aliases: dict[str, str], compatibles: Sequence[str]) -> Optional[str]:
    """Return the module for the first compatible that has an alias."""
    return next((aliases[name] for name in compatibles if name in aliases), None)


class Kernel:
    """The running kernel. Its module lists are read from MODULE_DIR, or from /lib/modules."""

    def __init__(self, sysfs: Path = Path("/sys")):
        self.sysfs = sysfs
        self.release = os.uname().release
        self.directory = Path(os.environ.get("MODULE_DIR") or "/lib/modules", self.release)

    @cached_property
    def _module_aliases(self) -> dict[str, str]:
        return dict(re.findall(rf"alias {OF_ALIAS} (\S+)", _read(self.directory / "modules.alias")))

    @cached_property
    def _built_in_aliases(self) -> dict[str, str]:
        entries = _read(self.directory / "modules.builtin.modinfo").replace("\0", "\n")
        return {compatible: module for module, compatible in
                re.findall(rf"^(\w+)\.alias={OF_ALIAS}$", entries, re.MULTILINE)}

    def _listed(self, file: str, modules: Sequence[str]) -> Optional[str]:
        """Return the first of these modules that is listed in the file."""
        if not modules:
            return None
        names = {_module_name(line.partition(":")[0])
                 for line in _read(self.directory / file).splitlines()}
        return next((name for name in map(_module_name, modules) if name in names), None)

    @cached_property
    def _bound(self) -> dict[str, str]:
        """Map the first compatible of each bound device to its driver's name."""
        return {_read(device / "of_node/compatible").partition("\0")[0]: device.parent.name
                for bus in ("platform", "i2c", "mipi-dsi", "amba")
                for device in self.sysfs.glob(f"bus/{bus}/drivers/*/*")
                if (device / "of_node").exists()}

    def _may_be_built_in(self, modules: Sequence[str], part_of: str) -> bool:
        """Decide this for a driver that driver_for() has not found."""
        # This kernel lists the compatibles of its built-in drivers.
        if self._built_in_aliases:
            return False
        # The driver's name is known, and it is not among the built-in modules.
        if modules and (self.directory / "modules.builtin").exists():
            return False
        # It would be part of a loadable module, and that module has no alias for it.
        return not (part_of and self._listed("modules.dep", [part_of]))

    def driver_for(self, compatibles: Sequence[str], modules: Sequence[str] = (),
                   part_of: str = "") -> Driver:
        """Find the driver for a node. Two optional hints help to avoid the answer NO_MODULE.

        modules: the possible names of the driver's module
        part_of: the larger module that contains the driver as a build option
        """
        name = (_match(self._built_in_aliases, compatibles) or
                self._listed("modules.builtin", modules))
        if name:
            return Driver(Presence.IN_KERNEL, name)
        name = _match(self._module_aliases, compatibles) or self._listed("modules.dep", modules)
        if name:
            is_loaded = (self.sysfs / "module" / name).exists()
            return Driver(Presence.IN_KERNEL if is_loaded else Presence.NOT_LOADED, name)
        if compatibles and compatibles[0] in self._bound:
            return Driver(Presence.IN_KERNEL, self._bound[compatibles[0]])

        if not (self.directory / "modules.alias").exists():
            return Driver(Presence.NOT_KNOWN)
        if self._may_be_built_in(modules, part_of):
            return Driver(Presence.NO_MODULE)
        return Driver(Presence.MISSING)
