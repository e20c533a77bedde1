#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# dracut module: adds the kernel modules that the panel needs. An add_drivers line in dracut.conf
# would be a fixed list, and would report an error for each kernel that lacks one of them.

# An empty $hostonly includes modules that are not loaded now, as on the first installation.
# dracut sets $kernel and $dracutsysrootdir.
# shellcheck disable=SC2154
installkernel() {
	local module

	for module in $("$dracutsysrootdir"/usr/lib/panel-auo-notebook/list-modules "$kernel" \
		"$dracutsysrootdir"); do
		hostonly='' instmods "$module"
	done
	return 0
}
