# SPDX-License-Identifier: GPL-2.0-only
"""The code behind auo-panel, the users' command."""

__version__ = "1.3.0"
