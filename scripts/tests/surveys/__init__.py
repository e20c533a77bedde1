# SPDX-License-Identifier: GPL-2.0-only
"""Surveys that run check-board on the kernel's own device trees."""
