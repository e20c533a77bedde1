# SPDX-License-Identifier: GPL-2.0-only
"""The second step: reads from a tree how a panel is wired, or could be."""
