# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel check-display, which runs on the board."""
