# SPDX-License-Identifier: GPL-2.0-only
"""The last step: changes a tree for the panel, and writes the change to a file."""
