# SPDX-License-Identifier: GPL-2.0-only
"""All that is found about one board."""

from typing import Sequence

from ..wiring.board import Board
from .drivers import Drivers
from ...common.findings import Finding, Status
from .hazards import dangers
from .limits import Verdict, verdicts
from .line_conflicts import line_refusals, lines_of
from .image import needs
from .refusals import refusals
from .unknowns import unknowns


class Assessment:
    def __init__(self, board: Board, left: Sequence[Finding] = ()):
        """left is what the writer of a result has guessed, or has left to the owner."""
        self.board = board
        self.lines = lines_of(board)
        self.unknowns = unknowns(board)
        self.dangers = dangers(board)
        self.refusals = [*refusals(board), *line_refusals(board, self.lines)]
        self.verdicts = verdicts(board, self.lines, self.unknowns)
        self.drivers = Drivers(board)
        self.needs = needs(board, self.drivers, left)

    @property
    def hazards(self) -> list[str]:
        return list(map(str, self.dangers))

    def having(self, status: Status) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.finding.status is status]

    def lacking(self, status: Status) -> list[Finding]:
        """What a picture needs, and surely or perhaps does not get"""
        return [need.finding for need in self.needs if need.finding.status is status]

    @property
    def is_wrong(self) -> bool:
        return bool(self.dangers or self.refusals or self.having(Status.FAILED) or
                    self.lacking(Status.FAILED))
