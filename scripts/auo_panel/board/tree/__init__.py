# SPDX-License-Identifier: GPL-2.0-only
"""Generic device tree handling: nodes, labels, the graph, and edits."""
