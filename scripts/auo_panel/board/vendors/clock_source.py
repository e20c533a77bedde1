# SPDX-License-Identifier: GPL-2.0-only
"""The PLL or other clock from which a board derives its pixel clock."""

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from math import ceil
from typing import Callable, Optional

from ..tree.edits import Edits
from ..tree.fdt import Node

MAX_DIVIDER = 64


class Rule(Enum):
    """How the pixel clock follows from the clock that a mode requests."""

    TUNED = auto()  # the driver tunes the source to the request
    EXACT = auto()  # the request must be the source's rate divided by an integer
    ROUNDED_DOWN = auto()  # the divider gives the highest rate that is not above the request
    NEAREST = auto()  # the divider gives the rate that is nearest to the request
    IGNORED = auto()  # the source's rate alone sets the pixel clock


def _nearest_divider(source_hz: int, requested_hz: Fraction) -> int:
    """Like CLK_DIVIDER_ROUND_CLOSEST, this compares the rates and prefers the lower one."""
    above = max(1, ceil(source_hz / requested_hz))
    return min(above, max(1, above - 1),
               key=lambda divider: abs(Fraction(source_hz, divider) - requested_hz))


@dataclass(frozen=True)
class ClockSource:
    name: str
    rule: Rule
    hz: Optional[int] = None  # the rate that the tree sets; None if it is unknown
    step: Fraction = Fraction(1)  # the total divider must be a multiple of this
    table: tuple[int, ...] = ()  # the rates in its driver's table
    # Whether its driver generates a rate exactly; None if it is limited to the table
    is_exact: Optional[Callable[[int], bool]] = None
    set_rate: Optional[Callable[[Edits, int], None]] = None
    other_displays: tuple[Node, ...] = ()  # enabled displays that use the same source
    others_can_retune: bool = False  # a modeset on one of them may change the source's rate
    fix: str = ""  # advice for the case that set_rate cannot help
    is_only_clock: bool = True  # False if the controller also has a clock that is not checked

    @property
    def misses_its_rate(self) -> bool:
        """Whether the tree sets a rate that the driver may only approximate."""
        return bool(self.hz and self.is_exact and not self.is_exact(self.hz))

    def pixel_khz(self, hz: int) -> list[int]:
        """Return the clocks that a mode may request while the source runs at hz."""
        count = 1 if self.rule is Rule.IGNORED else MAX_DIVIDER
        clocks = [hz / (1000 * self.step * multiple) for multiple in range(1, count + 1)]
        if self.rule is Rule.EXACT:
            return [int(khz) for khz in clocks if khz.denominator == 1]
        if self.rule is Rule.NEAREST:
            return [round(khz) for khz in clocks]
        # Round up, since a request just below the true rate would select the next divider.
        return [ceil(khz) for khz in clocks]

    def actual_khz(self, khz: int) -> Optional[int]:
        """Return the pixel clock that results from a request, or None if no valid one does."""
        if not self.hz:
            return None
        if self.rule is Rule.IGNORED:
            return self.pixel_khz(self.hz)[0]
        if self.rule is Rule.EXACT:
            return khz if khz in self.pixel_khz(self.hz) else None
        if self.rule is Rule.ROUNDED_DOWN:
            divider = ceil(Fraction(self.hz, 1000 * khz))
            return ceil(Fraction(self.hz, 1000 * divider))

        # The pixel clock and the LVDS bit clock have a divider each, and the two must match.
        divider = _nearest_divider(self.hz, Fraction(1000 * khz))
        if divider != self.step * _nearest_divider(self.hz, 1000 * khz * self.step):
            return None
        return round(Fraction(self.hz, 1000 * divider))
