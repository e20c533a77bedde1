# SPDX-License-Identifier: GPL-2.0-only
"""Wraps what is printed of a change."""

import textwrap

WIDTH = 100


def item(text: str, head: str = "  - ") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=head, subsequent_indent=" " * len(head),
                         break_long_words=False, break_on_hyphens=False)
