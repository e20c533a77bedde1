# SPDX-License-Identifier: GPL-2.0-only
"""The part of check-board that changes a tree, and writes the change to a file."""
