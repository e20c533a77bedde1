#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Holds a record of a panel's lines to the datasheet, and draws it."""

import sys

from auo_panel.report.command import main

if __name__ == "__main__":
    sys.exit(main())
