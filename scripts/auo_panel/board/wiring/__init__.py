# SPDX-License-Identifier: GPL-2.0-only
"""Reads from a device tree how a panel is wired, and where one could be connected."""
