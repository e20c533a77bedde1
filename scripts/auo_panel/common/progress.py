# SPDX-License-Identifier: GPL-2.0-only
"""Shows the progress of a long task on one line of the terminal."""

import sys
from contextlib import contextmanager
from time import monotonic
from typing import Iterator, Optional

INITIAL_DELAY_S = 2.0
REFRESH_S = 0.2
_next_update: Optional[float] = None
_is_visible = False


def show(task: str, done: float, total: float) -> None:
    """Update the line if that is due. For a pipe, whose size is unknown, total is 0."""
    global _next_update, _is_visible
    if _next_update is not None and monotonic() >= _next_update:
        amount = f"{100 * done / total:.0f} %" if total else f"{done / 1e6:.0f} MB"
        label = "".join(filter(str.isprintable, task))[:60]
        print(f"\r{label}: {amount}\x1b[K", end="", file=sys.stderr, flush=True)
        _next_update, _is_visible = monotonic() + REFRESH_S, True


@contextmanager
def enabled() -> Iterator[None]:
    """Let show() print inside this block, and erase its line at the end."""
    global _next_update, _is_visible
    _next_update = monotonic() + INITIAL_DELAY_S if sys.stderr.isatty() else None
    try:
        yield
    finally:
        if _is_visible:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        _next_update, _is_visible = None, False
