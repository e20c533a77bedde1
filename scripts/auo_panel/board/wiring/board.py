# SPDX-License-Identifier: GPL-2.0-only
"""Board: everything that a device tree says about one panel's wiring."""

import re
from dataclasses import dataclass
from enum import Enum
from typing import Optional

from ...common.datasheets import DATASHEETS, Datasheet
from ..tree.fdt import Node, Pin
from .backlight import Backlight
from .link import AFTER_TRANSMITTER, Link, read_link
from .rails import Rail, read_rail

# Parts of a GPIO line's name that show its purpose
BACKLIGHT_LINE = re.compile(r"(?<![a-z])(bl|led)(en|(?![a-z]))|bkl|backl")
POWER_LINE = re.compile(r"pwr|power|vdd|vcc")


class Role(Enum):
    """What the panel's enable-gpios is connected to."""

    LOAD_SWITCH = "a load switch for VDD"
    LED_EN = "the backlight's enable pin"
    NOTHING = "neither VDD nor the backlight"


@dataclass(frozen=True)
class Board:
    node: Node
    sheet: Datasheet
    link: Link
    backlight: Backlight
    vdd: Rail
    vled: Rail
    is_known_path: bool  # another panel is enabled on this link, so the path is known to work

    @property
    def is_replacement(self) -> bool:
        """Whether the node describes another panel, which --panel replaces for this check."""
        return not self.node.is_a(self.sheet.compatible)

    @property
    def is_edp(self) -> bool:
        return self.sheet.link == "edp"

    @property
    def link_differs(self) -> bool:
        return self.link.kind == ("lvds" if self.is_edp else "edp")

    @property
    def channels_needed(self) -> int:
        return 2 if self.sheet.link == "dual-lvds" else 1

    @property
    def after_transmitter(self) -> bool:
        return AFTER_TRANSMITTER in self.node

    @property
    def vled_on_vdd(self) -> bool:
        return bool(self.vdd.switch) and self.vled.switch is self.vdd.switch

    @property
    def fallbacks(self) -> list[str]:
        """The node's other compatibles, through which an in-tree driver could bind to it."""
        if self.is_replacement:
            return []
        harmless = [self.sheet.compatible]
        # A TCON needs panel-lvds in the list. That driver's probe fails without data-mapping.
        if self.link.transmitter.needs_panel_lvds and "data-mapping" not in self.node:
            harmless.append("panel-lvds")
        return [name for name in self.node.compatibles if name not in harmless]

    @property
    def off_on_us_needed(self) -> int:
        return int(self.sheet.limits["OFF_TIME"].min_ms + self.sheet.fall_ms) * 1000

    @property
    def enable(self) -> Optional[Pin]:
        return self.node.gpio("enable")

    @property
    def enable_name(self) -> str:
        """The enable GPIO's line name, or else the name of the panel's only pin group."""
        if not self.enable or not self.enable.cells:
            return ""
        names = self.enable.provider.strings("gpio-line-names", keep_empty=True)
        line = self.enable.cells[0]
        if line < len(names) and names[line]:
            return names[line]
        group = self.node.follow("pinctrl-0") if len(self.node.cells("pinctrl-0")) == 1 else None
        return group.name if group else ""

    @property
    def enable_is_taken_twice(self) -> bool:
        return bool(self.enable and self.backlight.enable and
                    self.enable.line == self.backlight.enable.line)

    @property
    def enable_roles(self) -> list[Role]:
        """The roles that enable-gpios may have. The first is the one that is assumed."""
        name = self.enable_name.lower()
        if not self.enable:
            return [Role.NOTHING]
        is_named_led_en = not self.backlight.enable and BACKLIGHT_LINE.search(name)
        if self.enable_is_taken_twice or is_named_led_en:
            return [Role.LED_EN]
        if POWER_LINE.search(name):
            return [Role.LOAD_SWITCH]
        if self.backlight.enable:
            return [Role.LOAD_SWITCH, Role.NOTHING]
        return [Role.LOAD_SWITCH, Role.NOTHING, Role.LED_EN]


def _is_other_working_panel(node: Node, link: Link) -> bool:
    is_ours = node.is_a(*(sheet.compatible for sheet in DATASHEETS))
    return node.enabled and link.is_on and not is_ours


def read_board(node: Node, sheet: Datasheet, is_known_path: bool = False) -> Board:
    link, backlight = read_link(node), Backlight(node, node.follow("backlight"))
    own = (node, backlight.device)
    return Board(node, sheet, link, backlight,
                 read_rail(node.follow("power-supply"), own), read_rail(backlight.supply, own),
                 is_known_path or _is_other_working_panel(node, link))
