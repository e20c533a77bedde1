# SPDX-License-Identifier: GPL-2.0-only
"""The first step: makes one tree of the files that the user has."""
