# SPDX-License-Identifier: GPL-2.0-only
"""The third step: holds the wiring to the datasheet, and to what the drivers need."""
