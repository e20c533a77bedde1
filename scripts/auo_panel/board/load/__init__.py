# SPDX-License-Identifier: GPL-2.0-only
"""Loads the user's device tree and overlays, and merges them into one tree."""
