# SPDX-License-Identifier: GPL-2.0-only
"""The printed form of what is found."""

from typing import Iterable

from .assessment import Assessment


def answer(assessments: Iterable[Assessment], verbose: bool = False) -> str:
    return "\n\n\n".join(map(str, assessments))
