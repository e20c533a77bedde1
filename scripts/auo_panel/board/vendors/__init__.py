# SPDX-License-Identifier: GPL-2.0-only
"""One file for each maker of SoCs or bridges, and the questions that the steps put to them all.

Every file in this folder is found by itself. maker.py says what one may hold.
"""

import functools
import pkgutil
import re
from importlib import import_module
from typing import Iterable, Optional, TypeVar

from ..tree.fdt import Node
from .generic import Generic
from .vendor import Vendor, Place, Trait

Answer = TypeVar("Answer")

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

# Generic's patterns are the widest, so they come last.
ALL = [kind() for kind in sorted(Vendor.__subclasses__(),
                                 key=lambda kind: (kind is Generic, kind.__name__))]
TRANSMITTERS = {pattern: row for vendor in ALL for pattern, row in vendor.transmitters.items()}
SOCKETS = {pattern: row for vendor in ALL for pattern, row in vendor.sockets.items()}
UPSTREAM = {pattern: own for vendor in ALL for pattern, own in vendor.upstream.items()}
WIDTHS = {pattern: widths for vendor in ALL for pattern, widths in vendor.widths.items()}
DRIVERS = {pattern: driver for vendor in ALL for pattern, driver in vendor.drivers.items()}


def first(answers: Iterable[Optional[Answer]]) -> Optional[Answer]:
    """That of the first maker who has one"""
    return next(filter(None, answers), None)


def row_for(node: Node, table: dict[str, Answer]) -> Optional[Answer]:
    """The first whose pattern matches one of the node's compatibles"""
    return first(row for pattern, row in table.items() if node.matches(pattern))


@functools.lru_cache(maxsize=None)
def _having(compatible: str, trait: Trait) -> Optional[Vendor]:
    return first(vendor for vendor in ALL
                 if trait in vendor.traits and re.fullmatch(vendor.traits[trait], compatible))


def having(node: Node, trait: Trait) -> Optional[Vendor]:
    """The node's maker, if the node has this trait"""
    return first(_having(name, trait) for name in node.compatibles)


@functools.lru_cache(maxsize=None)
def properties(place: Place) -> tuple[str, ...]:
    return tuple(name for vendor in ALL for name in vendor.properties.get(place, ()))


def vendor_of(root: Node) -> Optional[str]:
    """None for mainline, and for a vendor's tree that does not give itself away"""
    return first(vendor.name for vendor in ALL if vendor.is_vendors_tree(root))


def foreign_kernel(root: Node) -> Optional[str]:
    """Why no DRM panel's driver can work under the kernel that this tree is for"""
    found = first(vendor.foreign_display(root) for vendor in ALL)
    return found and ("it is for a kernel without DRM panels, so this driver cannot work there: " +
                      found)


def rival_driver(root: Node) -> Optional[str]:
    return first(vendor.rival_driver(root) for vendor in ALL)
