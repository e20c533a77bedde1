# SPDX-License-Identifier: GPL-2.0-only
"""What is known about each vendor's SoCs and bridges, and look-ups across all vendors.

To add a vendor, add a file with a subclass of vendor.Vendor. It is imported automatically.
"""

import functools
import pkgutil
import re
from importlib import import_module
from typing import Iterable, Optional, TypeVar

from ..tree.fdt import Node
from .chips import Trait
from .generic import Generic
from .vendor import Place, Vendor

T = TypeVar("T")

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

# Generic has the widest patterns, so it must come last.
ALL = [kind() for kind in sorted(Vendor.__subclasses__(),
                                 key=lambda kind: (kind is Generic, kind.__name__))]

# The keys of all these tables are patterns for compatibles.
TRANSMITTERS = {pattern: chip for vendor in ALL for pattern, chip in vendor.transmitters.items()}
CONTROLLERS = {pattern: chip for vendor in ALL for pattern, chip in vendor.controllers.items()}
PWMS = {pattern: chip for vendor in ALL for pattern, chip in vendor.pwms.items()}
DRIVERS = {
    **{pattern: chip.driver for pattern, chip in TRANSMITTERS.items() if chip.driver},
    **{pattern: chip.driver for pattern, chip in CONTROLLERS.items() if chip.driver},
    **{pattern: driver for vendor in ALL for pattern, driver in vendor.other_drivers.items()},
}


def first(results: Iterable[Optional[T]]) -> Optional[T]:
    """Return the first result that is not None or empty."""
    return next(filter(None, results), None)


def lookup(node: Node, table: dict[str, T]) -> Optional[T]:
    """Return the first entry whose pattern matches one of the node's compatibles."""
    return first(entry for pattern, entry in table.items() if node.matches(pattern))


@functools.lru_cache(maxsize=None)
def _vendor_with_trait(compatible: str, trait: Trait) -> Optional[Vendor]:
    for vendor in ALL:
        patterns = [pattern for pattern, pwm in vendor.pwms.items() if trait in pwm.traits]
        if trait in vendor.traits:
            patterns.append(vendor.traits[trait])
        if any(re.fullmatch(pattern, compatible) for pattern in patterns):
            return vendor
    return None


def having(node: Node, trait: Trait) -> Optional[Vendor]:
    """Return the node's vendor if the node has this trait, and None otherwise."""
    return first(_vendor_with_trait(compatible, trait) for compatible in node.compatibles)


@functools.lru_cache(maxsize=None)
def properties(place: Place) -> tuple[str, ...]:
    """Return all vendors' property names for one role."""
    return tuple(name for vendor in ALL for name in vendor.properties.get(place, ()))


def vendor_of(root: Node) -> Optional[str]:
    """Return the vendor's name if this is recognisably a tree for a downstream kernel."""
    return first(vendor.name for vendor in ALL if vendor.is_downstream_tree(root))


def unsupported_kernel(root: Node) -> Optional[str]:
    """If the tree is for a kernel without DRM panels, explain that."""
    reason = first(vendor.non_drm_display(root) for vendor in ALL)
    if not reason:
        return None
    return f"this tree is for a kernel that cannot use DRM panel drivers such as this one: {reason}"


def competing_driver(root: Node) -> Optional[str]:
    """Describe an enabled driver that would take the display controller away from DRM."""
    return first(vendor.competing_driver(root) for vendor in ALL)
