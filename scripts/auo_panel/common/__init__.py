# SPDX-License-Identifier: GPL-2.0-only
"""Code that more than one command uses."""
