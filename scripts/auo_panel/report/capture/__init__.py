# SPDX-License-Identifier: GPL-2.0-only
"""Turns an oscilloscope's or a logic analyser's files into a record: first samples, then edges."""
