# SPDX-License-Identifier: GPL-2.0-only
"""Wraps text for the terminal without breaking a path or an option."""

import textwrap

WIDTH = 100


def wrapped(text: str, head: str = "") -> str:
    """Start the first line with head, and indent the other lines by its length."""
    return textwrap.fill(text, WIDTH, initial_indent=head, subsequent_indent=" " * len(head),
                         break_long_words=False, break_on_hyphens=False)


def item(text: str) -> str:
    return wrapped(text, "  - ")
