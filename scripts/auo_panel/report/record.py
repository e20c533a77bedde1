# SPDX-License-Identifier: GPL-2.0-only
"""The edges of a panel's signals, read from a trace or from a capture."""

from dataclasses import dataclass, field, replace
from typing import Collection, Iterator, Mapping, Optional, Union

from ..common.datasheets import Datasheet
from ..common.findings import Finding, Status

NS_PER_MS = 1_000_000
LINES = "VDD ENABLE OVERDRIVE SELFTEST HPD VIDEO VLED PWM LED_EN LIGHT".split()
RAILS = "VDD", "VLED"
MAX_EDGES = 20_000  # for each line of a capture
FOREVER_NS = 1 << 62

Values = Mapping[str, Union[str, float, None]]


@dataclass(frozen=True)
class Edge:
    """A line starts to change at ns, and reaches its new level slope_ns later.

    The VCD that -o writes stores the fields in this order, so add new ones at the end.
    """

    ns: int
    line: str
    level: bool
    slope_ns: int = 0
    # The change may have started this much earlier, and may have ended this much later.
    early_ns: int = 0
    settle_ns: int = 0
    # Where pulses stop: the time until the next pulse would have been due
    pulse_gap_ns: int = 0
    # The sample step. A capture sees an edge up to one step late.
    step_ns: int = 0
    # How far noise or missed pulses may have moved each end of the slope, in either direction
    start_error_ns: int = 0
    end_error_ns: int = 0
    slope_is_measured: bool = False
    # For a rail on a logic input: the longest ramp on which the input's threshold may lie
    ramp_ns: int = 0

    @property
    def earliest_start_ns(self) -> int:
        return self.ns - self.early_ns

    @property
    def latest_end_ns(self) -> int:
        return self.ns + self.slope_ns + self.settle_ns

    def with_error(self, ns: int) -> "Edge":
        return replace(self, start_error_ns=self.start_error_ns + ns,
                       end_error_ns=self.end_error_ns + ns)

    def __str__(self) -> str:
        return f"{self.line} {'on' if self.level else 'off'}"


@dataclass
class Record:
    """All that one trace or capture shows of one panel."""

    panel: str
    sheet: Datasheet
    edges: list[Edge]
    zero_ns: int = 0
    enable_is_load_switch: bool = True
    # Results other than the intervals, which are measured from the edges
    findings: list[Finding] = field(default_factory=list)

    # The remaining fields are empty for a trace.
    # The initial level of each line that was probed
    probed: dict[str, bool] = field(default_factory=dict)
    # The time of each line's last sample
    end_ns: dict[str, int] = field(default_factory=dict)
    # The times between the segments of a segmented capture
    segment_gaps: list[tuple[int, int]] = field(default_factory=list)
    # How long an undersampled PWM may have run without a pulse being seen
    pwm_missed_ns: int = 0

    def add(self, identifier: str, status: Status, subject: str, message: str, fix: str = "",
            limit: str = "", values: Optional[Values] = None) -> None:
        """Add a finding. If it is about one of the panel's limits, limit is that limit's name."""
        all_values = dict(values or {})
        if limit:
            all_values["limit"] = limit
        self.findings.append(Finding(identifier, status, message, fix, subject, all_values))

    def ms(self, ns: int) -> float:
        return (ns - self.zero_ns) / NS_PER_MS

    def time_text(self, ns: int) -> str:
        return f"{self.ms(ns):.1f} ms"

    def switches(self, line: str) -> bool:
        return any(edge.line == line for edge in self.edges)

    def initial_levels(self) -> dict[str, bool]:
        """Return the initial level of each line that was probed or has an edge."""
        levels = {edge.line: not edge.level for edge in reversed(self.edges)} | self.probed
        return {line: levels[line] for line in LINES if line in levels}

    def without(self, lines: Collection[str]) -> "Record":
        """Return the record as it would be if these lines had not been probed."""
        return replace(self, edges=[edge for edge in self.edges if edge.line not in lines],
                       probed={line: level for line, level in self.probed.items()
                               if line not in lines})

    def with_derived_line(self, name: str, inputs: Collection[str]) -> "Record":
        """Add a line that is on while all inputs are on. An unprobed input counts as on."""
        levels = {line: level for line, level in self.initial_levels().items() if line in inputs}
        probed = dict(self.probed)
        if probed and levels:
            probed[name] = all(levels.values())
        return replace(self, edges=list(_derive(self.edges, levels, name)), probed=probed)

    def backlight_pins(self) -> list[str]:
        """Return the probed lines that must all be on for the backlight to be on."""
        pins = ["LED_EN"]
        if self.sheet.pwm_hz:
            pins.append("VLED")
            if self.pwm_missed_ns < FOREVER_NS:
                pins.append("PWM")
        return [pin for pin in pins if pin in self.probed]

    def with_backlight_from_pins(self) -> "Record":
        """Derive LIGHT, for a capture that has LED_EN and no photodiode."""
        if "LIGHT" in self.probed or "LED_EN" not in self.probed:
            return self
        return self.with_derived_line("LIGHT", self.backlight_pins())

    def after_load_switch(self) -> "Record":
        """Return the record with VDD as the panel receives it."""
        if self.enable_is_load_switch:
            return self.with_derived_line("VDD", ("VDD", "ENABLE"))
        return self


def _derive(edges: list[Edge], levels: dict[str, bool], name: str) -> Iterator[Edge]:
    """Yield the edges, and those of the logical AND of the lines in levels."""
    rises: dict[str, Edge] = {}
    for edge in edges:
        if edge.line != name:
            yield edge
        if edge.line not in levels:
            continue

        levels[edge.line] = edge.level
        if edge.level:
            rises[edge.line] = edge
        if not all(level for line, level in levels.items() if line != edge.line):
            continue
        if not edge.level:
            yield replace(edge, line=name)
            continue

        # Another input may still be rising.
        start = max(rise.earliest_start_ns for rise in rises.values())
        end = max(rise.ns + rise.slope_ns for rise in rises.values())
        latest_end = max(rise.latest_end_ns for rise in rises.values())
        yield replace(edge, line=name, slope_ns=end - edge.ns, early_ns=edge.ns - start,
                      settle_ns=latest_end - end, slope_is_measured=False)
