# SPDX-License-Identifier: GPL-2.0-only
"""Finds a device-tree node's driver in the running kernel, as a module or built in."""

import os
import re
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Optional, Sequence

# The alias of a node with this compatible, whatever its name and its type
OF_ALIAS = r"of:N\*T\*C([^*\s]+)"


class Presence(Enum):
    IN_KERNEL = auto()
    """Built in, or a module that is loaded"""
    NOT_LOADED = auto()
    MISSING = auto()
    NO_MODULE = auto()
    """But it may be built in: only newer kernels list the compatibles of such drivers."""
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
    """The module for the first compatible that has one"""
    return next((aliases[name] for name in compatibles if name in aliases), None)


class Kernel:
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
        names = {_module_name(line.partition(":")[0])
                 for line in _read(self.directory / file).splitlines()} if modules else set()
        return next((name for name in map(_module_name, modules) if name in names), None)

    @cached_property
    def _bound(self) -> dict[str, str]:
        """The drivers at work, by their devices' first compatibles"""
        return {_read(device / "of_node/compatible").partition("\0")[0]: device.parent.name
                for bus in ("platform", "i2c", "mipi-dsi", "amba")
                for device in self.sysfs.glob(f"bus/{bus}/drivers/*/*")
                if (device / "of_node").exists()}

    def driver_for(self, compatibles: Sequence[str], modules: Sequence[str] = (),
                   part_of: str = "") -> Driver:
        """Either hint can settle NO_MODULE.

        modules: the names that the driver is known by
        part_of: the larger module of which it is an option
        """
        if name := _match(self._built_in_aliases, compatibles) or \
                self._listed("modules.builtin", modules):
            return Driver(Presence.IN_KERNEL, name)
        if name := _match(self._module_aliases, compatibles) or \
                self._listed("modules.dep", modules):
            is_loaded = (self.sysfs / "module" / name).exists()
            return Driver(Presence.IN_KERNEL if is_loaded else Presence.NOT_LOADED, name)
        if compatibles and compatibles[0] in self._bound:
            return Driver(Presence.IN_KERNEL, self._bound[compatibles[0]])

        if not (self.directory / "modules.alias").exists():
            return Driver(Presence.NOT_KNOWN)
        cannot_be_built_in = (self._built_in_aliases or
                              modules and (self.directory / "modules.builtin").exists() or
                              part_of and self._listed("modules.dep", [part_of]))
        return Driver(Presence.MISSING if cannot_be_built_in else Presence.NO_MODULE)
