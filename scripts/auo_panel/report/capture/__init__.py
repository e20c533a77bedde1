# SPDX-License-Identifier: GPL-2.0-only
"""Reads the samples of an oscilloscope or a logic analyser, and finds the edges in them."""
