# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel report: checks a trace or a capture against the datasheet."""
