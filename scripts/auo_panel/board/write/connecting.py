# SPDX-License-Identifier: GPL-2.0-only
"""Writes the sources from --pins to the panel node, and adds a regulator for each new rail."""

from typing import Optional

from ..tree.edits import Edits, pin_cells
from ..tree.fdt import Node
from .pins_option import RAILS, Source

PROPERTIES = {"VDD": "power-supply", "VLED": "backlight-supply", "PWM": "pwms",
              "LED_EN": "backlight-enable-gpios", "HPD": "hpd-gpios"}


def _set_voltage(edits: Edits, regulator: Node, mv: Optional[int]) -> None:
    if not mv:
        return
    old_mv = regulator.number("regulator-max-microvolt") // 1000
    if old_mv not in (0, mv):
        edits.note("voltage-changed", f"The tree specified {old_mv / 1000:g} V for {regulator}. "
                   f"It now specifies the {mv / 1000:g} V that you measured.", regulator)
    for end in ("min", "max"):
        edits.put(regulator, f"regulator-{end}-microvolt", [1000 * mv])


def _rail(edits: Edits, role: str, source: Source) -> Node:
    if source.regulator:
        _set_voltage(edits, source.regulator, source.mv)
        return source.regulator
    node = edits.add(edits.root, f"regulator-panel-{role.lower()}")
    edits.put(node, "compatible", "regulator-fixed")
    edits.put(node, "regulator-name", f"PANEL_{role}", "" if source.mv else
              "Measure this rail, and then add regulator-min-microvolt and "
              "regulator-max-microvolt.")
    _set_voltage(edits, node, source.mv)
    if not source.pin:
        edits.put(node, "regulator-always-on", [])
        return node
    edits.put(node, "gpio", pin_cells(source.pin))
    if not source.is_inverted:
        edits.put(node, "enable-active-high", [])
    return node


def connect(edits: Edits, panel: Node, sources: dict[str, Source]) -> None:
    for role, name in PROPERTIES.items():
        source = sources.get(role)
        if not source:
            continue
        if role in RAILS:
            edits.put(panel, name, [_rail(edits, role, source)])
        elif source.pin:
            edits.put(panel, name, pin_cells(source.pin))
        if source.pin:
            edits.enable(source.pin.provider.lineage())
