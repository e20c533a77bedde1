# SPDX-License-Identifier: GPL-2.0-only
"""The Python package of the auo-panel command."""

__version__ = "1.4.0"
