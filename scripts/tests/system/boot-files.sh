# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The initramfs and U-Boot's menu, made by Debian's own tools. scripts/tests/system/packages sources it.

MODULES=(ccfl-smbus-backlight panel-auo-notebook)

# An empty file stands for each kernel's first initramfs. The next ones are small, and so quick.
boot_with_initramfs_tools() {
	local release

	printf '%s\n' MODULES=list COMPRESS=gzip COMPRESSLEVEL=1 >/etc/initramfs-tools/conf.d/small
	for release in "${releases[@]}"; do
		cp "/lib/modules/$release/build/.config" "/boot/config-$release"
		: >"/boot/initrd.img-$release"
	done
	lister=lsinitramfs
}

boot_with_dracut() {
	local omitted

	dpkg --force-depends --purge initramfs-tools &>/dev/null
	omitted=$(find /usr/lib/dracut/modules.d -mindepth 1 -maxdepth 1 -printf '%f ' |
		sed -E 's/\<[0-9]{2}//g')
	printf '%s\n' "omit_dracutmodules+=' $omitted '" compress=cat early_microcode=no \
		>/etc/dracut.conf.d/small.conf
	lister=lsinitrd
}

# initramfs_holds RELEASE [MODULE...]: these of ours, and no other
initramfs_holds() {
	"$lister" "/boot/initrd.img-$1" >/tmp/initramfs.txt
	[ "$(grep -oE '(ccfl-smbus-backlight|panel-auo-notebook)\.ko' /tmp/initramfs.txt |
		sed 's/\.ko//' | sort | xargs)" = "${*:2}" ]
}

# each_initramfs_holds [MODULE...]: and before one is asked for, there is none.
each_initramfs_holds() {
	local release

	for release in "${releases[@]}"; do
		if [ -n "${lister:-}" ]; then
			initramfs_holds "$release" "$@"
		else
			[ ! -e "/boot/initrd.img-$release" ]
		fi
	done
}

# advice_fills_the_initramfs TOOL: runs the lines that make install prints for that tool
advice_fills_the_initramfs() {
	local release=${releases[-1]}

	make KDIR="/lib/modules/$release/build" modules_install | tee /tmp/advice.txt
	grep "^  .*sudo .*$1" /tmp/advice.txt | sed 's/sudo //' | sh -ex
	initramfs_holds "$release" "${MODULES[@]}"

	rm -rf "/lib/modules/$release/updates" /etc/initramfs-tools/modules /etc/dracut.conf.d/auo.conf
	depmod "$release"
	: >"/boot/initrd.img-$release"
}

# menu_has_the_overlay PATH: in the entry of a kernel that comes later
menu_has_the_overlay() {
	mkdir -p /boot/dtbo
	touch /boot/dtbo/panel.dtbo /boot/vmlinuz-99.0-later
	/etc/kernel/postinst.d/zz-u-boot-menu 99.0-later
	grep -A 4 'linux .*/vmlinuz-99.0-later' /boot/extlinux/extlinux.conf |
		grep -E "^\s*fdtoverlays +$1$"
}

overlay_outlives_an_upgrade() {
	menu_has_the_overlay /boot/dtbo/panel.dtbo

	mount -t tmpfs tmpfs /boot
	grep -o 'U_BOOT_FDT_OVERLAYS_DIR=[^`]*' Documentation/how-to/installing.md >>/etc/default/u-boot
	menu_has_the_overlay /dtbo/panel.dtbo
}
