# SPDX-License-Identifier: GPL-2.0-only
"""The former home of Transmitter."""

from .chips import Transmitter

__all__ = ["Transmitter"]
