# SPDX-License-Identifier: GPL-2.0-only
"""What is printed of the findings."""
