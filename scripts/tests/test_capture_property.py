#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Runs unit/test_capture_property.py under the path that earlier releases documented."""

import sys
import unittest
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    unittest.main("tests.unit.test_capture_property")
