# SPDX-License-Identifier: GPL-2.0-only
"""Helpers that build kernels and run the demos. They are not installed."""
