#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The same as "auo-panel report"."""

import sys

from auo_panel.report.command import main

if __name__ == "__main__":
    sys.exit(main())
