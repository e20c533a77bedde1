# SPDX-License-Identifier: GPL-2.0-only
"""Names the sources of --pins in the panel's node, and makes a regulator for each new rail."""

from typing import Optional

from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node
from .pins_option import RAILS, Source

PROPERTIES = {"VDD": "power-supply", "VLED": "backlight-supply", "PWM": "pwms",
              "LED_EN": "backlight-enable-gpios", "HPD": "hpd-gpios"}


def _state_voltage(edits: Edits, regulator: Node, mv: Optional[int]) -> None:
    if not mv:
        return
    stated = regulator.number("regulator-max-microvolt") // 1000
    if stated not in (0, mv):
        edits.notes.append(f"The tree had {regulator} at {stated / 1000:g} V. It now has the "
                           f"{mv / 1000:g} V that you measured.")
    for end in ("min", "max"):
        edits.put(regulator, f"regulator-{end}-microvolt", [1000 * mv])


def _rail(edits: Edits, role: str, source: Source) -> Node:
    if source.regulator:
        _state_voltage(edits, source.regulator, source.mv)
        return source.regulator
    node = edits.add(edits.root, f"regulator-panel-{role.lower()}")
    edits.put(node, "compatible", "regulator-fixed")
    edits.put(node, "regulator-name", f"PANEL_{role}", "" if source.mv else
              "Once you have measured this rail, state regulator-min-microvolt and "
              "regulator-max-microvolt.")
    _state_voltage(edits, node, source.mv)
    if not source.pin:
        edits.put(node, "regulator-always-on", [])
        return node
    edits.put(node, "gpio", pin_cells(source.pin))
    if not source.is_inverted:
        edits.put(node, "enable-active-high", [])
    return node


def connect(edits: Edits, panel: Node, sources: dict[str, Source]) -> None:
    for role in filter(sources.__contains__, PROPERTIES):
        source = sources[role]
        if role in RAILS:
            edits.put(panel, PROPERTIES[role], [_rail(edits, role, source)])
        elif source.pin:
            edits.put(panel, PROPERTIES[role], pin_cells(source.pin))
        if source.pin:
            edits.enable(source.pin.provider.lineage())
