# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# A Debian system for QEMU's i.MX6 SABRE Lite, made from Debian's unmodified armhf packages.
# Source this file, and set $board to a directory for the system's files and logs.
#
# A complete Debian root takes many minutes to build and boot under emulation. So $board/root
# holds only the kernels, u-boot-menu and auo-panel, and the boot ends in the initramfs.
# shellcheck source=scripts/dev/demos/boot/debian.sh
. "$(dirname "${BASH_SOURCE[0]}")/debian.sh"
# shellcheck source=scripts/dev/demos/boot/qemu.sh
. "$scripts/dev/demos/boot/qemu.sh"

boot_scripts=$scripts/dev/demos/boot

# The example of getting-started.md. HDMI is disabled because its probe fails under QEMU, and the
# display controller would wait for it for ever.
VDD_GPIO=GPIO1_IO09
LED_EN_GPIO=GPIO2_IO00
PINS=VDD=/soc/bus@2000000/gpio@209c000:9@3.3V,VLED=12V,LED_EN=/soc/bus@2000000/gpio@20a0000:0
# shellcheck disable=SC2034
PANEL_OPTIONS=(--overlay pins.dtbo --panel b154ew01 --pins "$PINS" --disable /soc/hdmi@120000)

# Creates $board/root with Debian 13's u-boot-menu, our tools and pins.dtbo, but no kernel.
create_board() {
	local root=$board/root

	is_debian || die "this demo downloads Debian's armhf packages, so it runs only on Debian"
	need qemu-system-arm:qemu-system-arm qemu-user:qemu-arm cpio:cpio kmod:depmod fdisk:sfdisk \
		e2fsprogs:mke2fs gcc-arm-linux-gnueabihf:arm-linux-gnueabihf-gcc make:make python3 \
		linux-base device-tree-compiler:dtc
	download_debian 6.12

	rm -rf "$root"
	mkdir -p "$root"/{boot,dev,etc/default,tmp,var/lib,usr/{lib/modules,sbin,share}}
	ln -s usr/{bin,sbin,lib,lib64} "$root"
	cp -a /etc/alternatives "$root/etc"
	echo '/dev/sda1 / ext4 defaults 0 1' >"$root/etc/fstab"

	(cd "$debian_files/6.12" &&
		cp -a --parents etc/kernel usr/sbin/u-boot-update usr/share/u-boot-menu "$root")
	cat >"$root/etc/default/u-boot" <<-EOF
		U_BOOT_MENU_LABEL=Debian
		U_BOOT_TIMEOUT=1
		U_BOOT_PARAMETERS="console=ttymxc1,115200 quiet panic=-1"
	EOF
	DESTDIR=$root PREFIX=/usr "$scripts/packaging/tools" install >/dev/null
	dtc -o "$root/pins.dtbo" "$boot_scripts/pins.dtso"
}

# on_board COMMAND...: runs the command with $board/root as its root directory. The host's /usr
# supplies the shell and Python, read-only. This needs no privileges.
on_board() {
	# shellcheck disable=SC2016
	unshare --map-root-user --mount sh -ec '
		cd "$0"
		mount -t overlay overlay -o lowerdir=usr:/usr usr
		mount --rbind /dev dev
		exec chroot . env -i PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 "$@"' "$board/root" "$@"
}

# build_modules SERIES: cross-builds the drivers against Debian's headers, and installs them.
# Debian 13's headers ask for gcc-14, which older hosts lack, so CC is set explicitly.
build_modules() {
	local objects=$build/armmp-$1 release

	release=$(release_of "$1")
	mkdir -p "$objects"
	# Tests that run in parallel share the objects.
	(
		flock 9
		mirror "$objects"
		make -s -j"$jobs" -C "$debian_files/$1/usr/src/linux-headers-$release" \
			M="$objects" "${ARM[@]}" CC=arm-linux-gnueabihf-gcc KCFLAGS=-g0 modules
		install -m644 -Dt "$board/root/lib/modules/$release/updates" \
			"$objects"/drivers/*/*.ko
	) 9>"$objects.lock"
	depmod -b "$board/root" "$release"
}

# run_kernel_hooks postinst|postrm RELEASE: does what the kernel package's script of that name does.
run_kernel_hooks() {
	local action=configure

	[ "$1" = postinst ] || action=remove
	on_board env DEB_MAINT_PARAMS=$action run-parts --exit-on-error \
		--arg="$2" --arg="/boot/vmlinuz-$2" "/etc/kernel/$1.d"
}

# install_kernel SERIES: installs Debian's kernel and our modules, and runs the kernel hooks.
install_kernel() {
	local from=$debian_files/$1 release

	download_debian "$1"
	release=$(release_of "$1")
	cp "$from/boot/"{vmlinuz,config}"-$release" "$board/root/boot"
	install -Dm644 "$from$(stock_tree "$1")" "$board/root$(stock_tree "$1")"
	mkdir -p "$board/root/lib/modules/$release"
	cp "$from/lib/modules/$release"/modules.* "$board/root/lib/modules/$release"
	# Only the host reads the modules, so a link is enough, and it keeps the disk image small.
	ln -s "$from/lib/modules/$release/kernel" "$board/root/lib/modules/$release"
	build_modules "$1"

	# u-boot-update lists an initramfs only if the file exists. make_initramfs fills it.
	touch "$board/root/boot/initrd.img-$release"
	run_kernel_hooks postinst "$release"
}

# remove_kernel SERIES
remove_kernel() {
	local release

	release=$(release_of "$1")
	rm -r "$board/root"/{boot/*-,lib/modules/,usr/lib/linux-image-}"$release"
	run_kernel_hooks postrm "$release"
}

# make_initramfs RELEASE: packs busybox, ./init and exactly the modules that our initramfs hook
# lists. A successful boot therefore shows that the hook's list is complete.
make_initramfs() {
	local dir=$board/initramfs names file

	rm -rf "$dir"
	mkdir -p "$dir/lib/modules/$1"
	install -Dt "$dir/bin" "$debian_files/6.12/usr/bin/busybox"
	install "$boot_scripts/init" "$dir"

	mapfile -t names < <("$scripts/packaging/initramfs/list-modules" "$1" "$board/root")
	modprobe -d "$board/root" -S "$1" --ignore-install --show-depends --all "${names[@]}" |
		awk '$1 == "insmod" { print $2 }' | sort -u | xargs cp -t "$dir/lib/modules/$1"
	# Decompressing is much faster here than under emulation.
	for file in "$dir/lib/modules/$1"/*.xz; do
		[ ! -e "$file" ] || xz -d "$file"
	done
	cp "$board/root/lib/modules/$1"/modules.{builtin,builtin.modinfo,order} "$dir/lib/modules/$1"
	depmod -b "$dir" "$1"
	(cd "$dir" && find . | cpio --quiet -o -H newc -R 0:0) >"$board/root/boot/initrd.img-$1"
}

# Checks that the last boot turned the panel on. init loads modules only by their aliases.
check_panel_is_on() {
	section modules | grep -qx panel_auo_notebook || die "the driver did not load; see $console"
	section status | grep -qx 'LIGHT: on' || die "the backlight is off; see $console"
	[ "$(high_gpios | grep -cx -e $VDD_GPIO -e $LED_EN_GPIO)" = 2 ] ||
		die "$VDD_GPIO (VDD) or $LED_EN_GPIO (LED_EN) is low; see $board/monitor.log"

	# B154EW01's datasheet: at most 50 ms from VDD to video (T2), and at least 200 ms from
	# video to backlight (T5).
	section status | awk '
		/BREACH/ { violated = 1 }
		{ measured = $0; sub(/.* measured /, "", measured) }
		$1 == "T2" { t2_met = measured + 0 > 0 && measured + 0 <= 50 }
		$1 == "T5" { t5_met = measured + 0 >= 200 }
		END { exit violated || !t2_met || !t5_met }' ||
		die "a timing requirement was violated or was not measured; see $console"
	if section log | grep -E 'WARNING:.*panel|\[panel_auo_notebook\]|BUG:|Oops'; then
		die "the kernel logged a fault; see $console"
	fi
}
