# SPDX-License-Identifier: GPL-2.0-only
"""Runs of check-board over the kernel's own device trees."""
