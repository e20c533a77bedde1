# SPDX-License-Identifier: GPL-2.0-only
"""One line of check-display's answer"""

import textwrap
from enum import Enum
from typing import NamedTuple


class Verdict(Enum):
    FINE = ""
    WRONG = "WRONG: "
    NOT_KNOWN = "not known: "
    SKIPPED = "skipped: "


class Finding(NamedTuple):
    topic: str
    text: str
    verdict: Verdict = Verdict.FINE
    fix: str = ""

    def __str__(self) -> str:
        rows = [(self.topic, self.verdict.value + self.text)]
        if self.fix:
            rows.append(("", f"cure: {self.fix}"))
        return "\n".join(textwrap.fill(text, 100, initial_indent=f"  {topic:13}",
                                       subsequent_indent=" " * 15, break_on_hyphens=False,
                                       break_long_words=False) for topic, text in rows)
