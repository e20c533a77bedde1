# SPDX-License-Identifier: GPL-2.0-only
"""The code behind check-display, which runs on the board."""
