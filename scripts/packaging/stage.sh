# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Definitions that the packages and the install scripts share. Source this file.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../dev/lib/common.sh"

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$scripts/packaging/dkms.conf")
umask 022

INITRAMFS_HOOK=/usr/share/initramfs-tools/hooks/$name
INITRAMFS_HELPERS=/usr/lib/$name
DRACUT_MODULE=/usr/lib/dracut/modules.d/50$name

# fill_template FILE [VERSION]: prints a file of this directory with @VERSION@ replaced.
fill_template() {
	sed "s/@VERSION@/${2:-$version}/" "$scripts/packaging/$1"
}

# stage_dkms ROOT: installs the initramfs hooks and the drivers' sources, without build products.
stage_dkms() {
	local dir=$1/usr/src/$name-$version

	install -D "$scripts/packaging/initramfs/hook" "$1$INITRAMFS_HOOK"
	install -Dt "$1$DRACUT_MODULE" "$scripts/packaging/initramfs/module-setup.sh"
	install -Dt "$1$INITRAMFS_HELPERS" "$scripts/packaging/initramfs/list-modules"
	install -m644 -t "$1$INITRAMFS_HELPERS" "$scripts"/packaging/initramfs/*.awk
	install -Dt "$dir" "$scripts/packaging/initramfs/refresh-initramfs"
	install -m644 -t "$dir" "$scripts/packaging/dkms.conf"
	(cd "$top" && find Kbuild drivers ! -name '*.mod.c' ! -name '*sim.*h' \
		\( -name Kbuild -o -name '*.[ch]' -o -name '*.sh' \) -exec install -Dm644 {} "$dir"/{} \;)
}
