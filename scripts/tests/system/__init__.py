# SPDX-License-Identifier: GPL-2.0-only
"""Tests that run a kernel or another real program."""
