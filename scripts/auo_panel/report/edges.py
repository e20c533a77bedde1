# SPDX-License-Identifier: GPL-2.0-only
"""A record of a panel's lines, from a trace or from a capture."""

from dataclasses import dataclass, field, replace
from typing import Iterator, NamedTuple, Optional

from ..common.datasheets import Datasheet

NS_PER_MS = 1e6
LINES = "VDD ENABLE OVERDRIVE SELFTEST HPD VIDEO VLED PWM LED_EN LIGHT".split()
RAILS = "VDD", "VLED"
MAX_EDGES = 20_000  # of one line
FOR_EVER = 1 << 62
FREQUENCY, DUTY = "the PWM's frequency", "the PWM's duty"

# The kinds of finding, in the order in which they are printed
NOTE, KEPT, UNMEASURED, DOUBT, BREACH = KINDS = \
    "note", "kept", "not measured", "may be broken", "breach"


@dataclass(frozen=True)
class Edge:
    """A line begins to move at ns, and is at its level slope_ns later.

    The driver does not know that exactly: the line may have moved up to early_ns sooner, and may
    have taken until settle_ns after. Pulses that stop at ns are missed only lull_ns later.

    A capture sees an edge up to step_ns late. Noise may move its beginning by blur_ns either way,
    and its end by end_blur_ns.
    """
    ns: int
    line: str
    level: bool
    slope_ns: int = 0
    early_ns: int = 0
    settle_ns: int = 0
    lull_ns: int = 0
    step_ns: int = 0
    blur_ns: int = 0
    end_blur_ns: int = 0
    slope_is_seen: bool = False

    @property
    def first_ns(self) -> int:
        return self.ns - self.early_ns

    @property
    def last_ns(self) -> int:
        return self.ns + self.slope_ns + self.settle_ns

    def blurred(self, ns: int) -> "Edge":
        return replace(self, blur_ns=self.blur_ns + ns, end_blur_ns=self.end_blur_ns + ns)

    def __str__(self) -> str:
        return f"{self.line} {'on' if self.level else 'off'}"


class Finding(NamedTuple):
    """What a record shows besides its intervals"""
    kind: str
    text: str
    limit: str = ""  # that it has measured

    def __str__(self) -> str:
        return f"{NOTE if self.kind == KEPT else self.kind}: {self.text}"


@dataclass
class Record:
    panel: str
    sheet: Datasheet
    edges: list[Edge]
    zero_ns: int = 0
    enable_is_switch: bool = True

    # Only a capture knows the lines that never move, and when it stopped looking.
    probed: dict[str, bool] = field(default_factory=dict)
    end_ns: Optional[int] = None

    findings: list[Finding] = field(default_factory=list)

    # Where a capture is blind: between its segments, and for this long to an aliased PWM
    holes: list[tuple[int, int]] = field(default_factory=list)
    pwm_unseen_ns: int = 0

    def say(self, kind: str, text: str, limit: str = "") -> None:
        self.findings.append(Finding(kind, text, limit))

    def at(self, ns: int) -> str:
        return f"{(ns - self.zero_ns) / NS_PER_MS:.1f} ms"

    def first_levels(self) -> dict[str, bool]:
        """Each line that is probed or ever moves, at the level that it begins with."""
        levels = {edge.line: not edge.level for edge in reversed(self.edges)} | self.probed
        return {line: levels[line] for line in LINES if line in levels}

    def in_series(self, lines: set[str], name: str) -> "Record":
        """Adds a line that is on while all of these are. One that is not known counts as on."""
        levels = {line: level for line, level in self.first_levels().items() if line in lines}
        probed = {name: all(levels.values())} if self.probed and levels else {}
        return replace(self, edges=list(_in_series(self.edges, levels, name)),
                       probed=self.probed | probed)


def _in_series(edges: list[Edge], levels: dict[str, bool], name: str) -> Iterator[Edge]:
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

        # An earlier rise may still be under way.
        slope = max(rise.ns + rise.slope_ns for rise in rises.values()) - edge.ns
        yield Edge(edge.ns, name, True, slope,
                   early_ns=edge.ns - max(rise.first_ns for rise in rises.values()),
                   settle_ns=max(rise.last_ns for rise in rises.values()) - edge.ns - slope,
                   step_ns=edge.step_ns, blur_ns=edge.blur_ns, end_blur_ns=edge.end_blur_ns)
