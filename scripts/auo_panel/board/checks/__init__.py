# SPDX-License-Identifier: GPL-2.0-only
"""The checks of a panel's wiring against its datasheet and against what the drivers need."""
