# SPDX-License-Identifier: GPL-2.0-only
"""Analogix bridges, and the Analogix eDP core that other vendors use in their SoCs."""

from ..tree.edits import Edits
from ..tree.fdt import Node
from ..tree.specifiers import groups_of
from .chips import READ, UNKNOWN_EDP, Trait, Transmitter
from .vendor import Vendor

ANALOGIX_CORE = Transmitter("Analogix eDP", "edp", READ)


def force_hpd(edits: Edits, device: Node, panel: Node, is_gpio: bool) -> None:
    """Without force-hpd, the core's driver sends no video until its own HPD pin is high."""
    has_hpd_pin = groups_of(device) or device.gpio("hpd")
    if is_gpio or not has_hpd_pin:
        edits.put(device, "force-hpd", [],
                  "The tree does not show that HPD is wired to the transmitter's own pin.")
    elif "force-hpd" not in device:
        return
    if not is_gpio:
        edits.put(panel, "no-hpd", [])


class Analogix(Vendor):
    name = "Analogix"
    transmitters = {
        r"analogix,anx7625": Transmitter(
            "ANX7625", "edp", too_slow="supports a pixel clock of at most 300 MHz",
            properties="analogix,lane[01]-swing"),
        r"analogix,anx6345": UNKNOWN_EDP,
    }
    traits = {Trait.INPUT_ON_PORT_0: r"analogix,anx.*"}
