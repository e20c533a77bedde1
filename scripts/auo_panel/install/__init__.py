# SPDX-License-Identifier: GPL-2.0-only
"""install-dtb and remove-dtb: boot each kernel with a device tree that describes the panel."""
