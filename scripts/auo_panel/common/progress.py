# SPDX-License-Identifier: GPL-2.0-only
"""One line on a terminal that says how far long work has got."""

import sys
from contextlib import contextmanager
from time import monotonic
from typing import Iterator, Optional

QUIET_S = 2.0
REFRESH_S = 0.2
_due: Optional[float] = None
_drawn = False


def show(what: str, done: float, total: float) -> None:
    """A pipe has a total of 0."""
    global _due, _drawn
    if _due is not None and monotonic() >= _due:
        amount = f"{100 * done / total:.0f} %" if total else f"{done / 1e6:.0f} MB"
        words = "".join(filter(str.isprintable, what))[:60]
        print(f"\r{words}: {amount}\x1b[K", end="", file=sys.stderr, flush=True)
        _due, _drawn = monotonic() + REFRESH_S, True


@contextmanager
def shown() -> Iterator[None]:
    """Allows the line meanwhile, and wipes it afterwards."""
    global _due, _drawn
    _due = monotonic() + QUIET_S if sys.stderr.isatty() else None
    try:
        yield
    finally:
        if _drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        _due, _drawn = None, False
