# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Builds and inspects the initramfs with Debian's own tools, for scripts/tests/system/packages.

MODULES=(ccfl-smbus-backlight panel-auo-notebook)

# Each kernel starts with an empty file as its initramfs. Minimal settings keep rebuilds fast.
use_initramfs_tools() {
	local release

	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 >/etc/initramfs-tools/conf.d/small
	for release in "${releases[@]}"; do
		cp "/lib/modules/$release/build/.config" "/boot/config-$release"
		: >"/boot/initrd.img-$release"
	done
	lister=lsinitramfs
}

use_dracut() {
	local omitted

	dpkg --force-depends --purge initramfs-tools &>/dev/null
	omitted=$(find /usr/lib/dracut/modules.d -mindepth 1 -maxdepth 1 -printf '%f ' |
		sed -E 's/\<[0-9]{2}//g')
	printf '%s\n' "omit_dracutmodules+=' $omitted '" compress=cat early_microcode=no \
		>/etc/dracut.conf.d/small.conf
	lister=lsinitrd
}

# initramfs_contains RELEASE [MODULE...]: checks that it has exactly these of our modules.
initramfs_contains() {
	"$lister" "/boot/initrd.img-$1" >/tmp/initramfs.txt
	[ "$(grep -oE '(ccfl-smbus-backlight|panel-auo-notebook)\.ko' /tmp/initramfs.txt |
		sed 's/\.ko//' | sort | xargs)" = "${*:2}" ]
}

# each_initramfs_contains [MODULE...]: before a use_* function has run, checks that no
# initramfs was created.
each_initramfs_contains() {
	local release

	for release in "${releases[@]}"; do
		if [ -n "${lister:-}" ]; then
			initramfs_contains "$release" "$@"
		else
			[ ! -e "/boot/initrd.img-$release" ]
		fi
	done
}

# printed_commands_add_the_modules TOOL: runs the commands that make install prints for TOOL.
printed_commands_add_the_modules() {
	local release=${releases[-1]}

	make KDIR="/lib/modules/$release/build" modules_install | tee /tmp/advice.txt
	grep "^  .*sudo .*$1" /tmp/advice.txt | sed 's/sudo //' | sh -ex
	initramfs_contains "$release" "${MODULES[@]}"

	make KDIR="/lib/modules/$release/build" uninstall
	refuses modinfo -k "$release" "$name"
	rm -f /etc/initramfs-tools/modules /etc/dracut.conf.d/auo.conf
	: >"/boot/initrd.img-$release"
}
