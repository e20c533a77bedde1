# SPDX-License-Identifier: GPL-2.0-only
"""What can be known of the clock that a board divides to make its pixel clock."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from math import ceil
from typing import Callable, Optional

from ..tree.edits import Edits
from ..tree.fdt import Node

MAX_DIVIDER = 64


class Rule(Enum):
    """What becomes of the clock that a mode asks for"""
    TUNED = auto()  # the driver sets the source to suit it
    EXACT = auto()  # it must be a whole fraction of the source
    ROUNDED_DOWN = auto()  # to a whole fraction of the source
    IGNORED = auto()  # the source alone decides


@dataclass(frozen=True)
class ClockSource:
    name: str
    rule: Rule
    hz: Optional[int] = None  # as the tree sets it
    step: Fraction = Fraction(1)  # every divider is a multiple of this
    table: tuple[int, ...] = ()  # the rates that its driver lists
    takes_any_rate: bool = False
    set_rate: Optional[Callable[[Edits, int], None]] = None
    other_displays: tuple[Node, ...] = ()  # that run from it
    fix: str = ""  # where set_rate cannot give one
    is_whole: bool = True  # False if the controller has another clock, which we cannot follow

    def pixel_khz(self, hz: int) -> list[int]:
        """What a mode may ask for at this rate. Rounded down, it would take the next divider."""
        count = 1 if self.rule is Rule.IGNORED else MAX_DIVIDER
        clocks = [hz / (1000 * self.step * times) for times in range(1, count + 1)]
        return [ceil(khz) for khz in clocks if self.rule is not Rule.EXACT or khz == int(khz)]

    def gives(self, khz: int) -> Optional[int]:
        """The panel's clock when a mode asks for khz; None if the dividers fall out of step"""
        made = self.pixel_khz(self.hz or 0)
        if self.rule is Rule.IGNORED:
            return made[0]
        if self.rule is Rule.EXACT:
            return khz if khz in made else None
        divider = ceil(Fraction(self.hz or 1, 1000 * khz))
        return None if divider % self.step else ceil(Fraction(self.hz or 0, 1000 * divider))
