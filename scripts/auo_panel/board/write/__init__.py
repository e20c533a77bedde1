# SPDX-License-Identifier: GPL-2.0-only
"""Edits a tree for the panel, and writes the edits to a file."""
