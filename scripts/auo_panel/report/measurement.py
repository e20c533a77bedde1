# SPDX-License-Identifier: GPL-2.0-only
"""A measured value with its uncertainty. Each verdict on a limit comes from status()."""

import math
from typing import NamedTuple, Optional

from ..common.findings import Status


class Measurement(NamedTuple):
    """The true value lies between low and high. A bound that is not known is infinite."""

    value: float
    low: float
    high: float

    @staticmethod
    def around(value: float, uncertainty: float) -> "Measurement":
        return Measurement(value, value - uncertainty, value + uncertainty)

    def including(self, value: float) -> "Measurement":
        """Widen the uncertainty, so that this value is possible too."""
        return Measurement(self.value, min(self.low, value), max(self.high, value))

    def status(self, minimum: float = -math.inf, maximum: float = math.inf) -> Status:
        """Return OK if all possible values meet the limit, and FAILED if none does."""
        if minimum <= self.low and self.high <= maximum:
            return Status.OK
        if self.high < minimum or maximum < self.low:
            return Status.FAILED
        return Status.UNKNOWN

    def as_values(self, unit: str, minimum: float = -math.inf,
                  maximum: float = math.inf) -> dict[str, Optional[float]]:
        """Return the figures for --json. An infinite figure becomes null."""
        figures = {"measured": self.value, "low": self.low, "high": self.high,
                   "minimum": minimum, "maximum": maximum}
        return {f"{name}_{unit}": round(figure, 6) if math.isfinite(figure) else None
                for name, figure in figures.items()}
