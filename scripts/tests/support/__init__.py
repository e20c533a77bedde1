# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures and generators that the tests share."""
