# SPDX-License-Identifier: GPL-2.0-only
"""All that a tree says about one panel's wiring."""

import re
from dataclasses import dataclass
from enum import Enum
from typing import Optional

from ...common.datasheets import DATASHEETS, Datasheet
from ..tree.fdt import Node, Pin
from .backlight import Backlight
from .link import AFTER_TRANSMITTER, Link, read_link
from .rails import Rail, read_rail


class Role(Enum):
    """What the panel's enable-gpios does on the board"""
    LOAD_SWITCH = "a load switch for VDD"
    LED_EN = "the backlight's enable"
    NOTHING = "neither of these"


@dataclass(frozen=True)
class Board:
    node: Node
    sheet: Datasheet
    link: Link
    light: Backlight
    vdd: Rail
    vled: Rail
    is_vendors_path: bool  # another panel hung on this link, so the board's maker has shown it

    @property
    def is_trial(self) -> bool:
        """The node names another panel, and we ask what if it named this one."""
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
        """Without data-mapping, panel-lvds cannot take a node that names it for a TCON's sake."""
        harmless = [self.sheet.compatible] + ["panel-lvds"] * (
            self.link.transmitter.asks_panel and "data-mapping" not in self.node)
        return [] if self.is_trial else [name for name in self.node.compatibles
                                         if name not in harmless]

    @property
    def off_on_us_needed(self) -> int:
        return int(self.sheet.limits["OFF_TIME"].min_ms + self.sheet.fall_ms) * 1000

    @property
    def enable(self) -> Optional[Pin]:
        return self.node.gpio("enable")

    @property
    def enable_name(self) -> str:
        """The line's name; failing that, the name of the panel's only pin group"""
        if not self.enable or not self.enable.cells:
            return ""
        names = self.enable.provider.strings("gpio-line-names", keep_empty=True)
        if any(names[self.enable.cells[0]:self.enable.cells[0] + 1]):
            return names[self.enable.cells[0]]
        group = self.node.follow("pinctrl-0") if len(self.node.cells("pinctrl-0")) == 1 else None
        return group.name if group else ""

    @property
    def enable_is_taken_twice(self) -> bool:
        return bool(self.enable and self.light.enable and
                    self.enable.line == self.light.enable.line)

    @property
    def enable_roles(self) -> list[Role]:
        """Each role that the tree leaves possible; the first is what the driver takes it for."""
        name = self.enable_name.lower()
        if not self.enable:
            return [Role.NOTHING]
        if self.enable_is_taken_twice or not self.light.enable and re.search(
                r"(?<![a-z])(bl|led)(en|(?![a-z]))|bkl|backl", name):
            return [Role.LED_EN]
        if re.search("pwr|power|vdd|vcc", name):
            return [Role.LOAD_SWITCH]
        return [Role.LOAD_SWITCH, Role.NOTHING] + ([] if self.light.enable else [Role.LED_EN])


def shows_path(node: Node, link: Link) -> bool:
    """Whether it is another maker's panel, at work on its link"""
    return node.enabled and link.is_on and not node.is_a(*(its.compatible for its in DATASHEETS))


def read_board(node: Node, sheet: Datasheet, is_vendors_path: bool = False) -> Board:
    link, light = read_link(node), Backlight(node, node.follow("backlight"))
    own = (node, light.device)
    return Board(node, sheet, link, light,
                 read_rail(node.follow("power-supply"), own), read_rail(light.supply, own),
                 is_vendors_path or shows_path(node, link))
