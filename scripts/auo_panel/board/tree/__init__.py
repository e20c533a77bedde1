# SPDX-License-Identifier: GPL-2.0-only
"""A device tree as such: its nodes, names and graph, and changes to it."""
