# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Downloads Debian's armhf kernels, headers and U-Boot into the cache. board.sh sources this file.
# shellcheck source=scripts/dev/lib/archive.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../lib/archive.sh"

debian_files=$cache/debian-armhf
declare -A SUITE_OF_SERIES=([6.1]=bookworm [6.12]=trixie)

# newest_release SERIES: prints the newest armmp kernel of that series in the current archive.
newest_release() {
	apt-cache "${apt_options[@]}" pkgnames "linux-headers-$1." |
		sed -nE 's/^linux-headers-([^-]+(-[0-9]+)?-armmp)$/\1/p' | sort -V | tail -n 1
}

# prepare_cross_build SERIES: adapts the headers that are being unpacked.
#
# Debian's headers expect to be in /usr/src on an armhf machine. Kbuild's helper programs must be
# the armhf ones, run by qemu-user, because the amd64 modpost misreads 32-bit device tables.
prepare_cross_build() {
	local series=$1 headers tool

	headers=$(echo "$debian_files/$series.partial"/usr/src/linux-headers-*-armmp)
	sed -i "s| /usr/src/| $debian_files/$series/usr/src/|" "$headers/Makefile"
	# Without a vmlinux, Kbuild skips BTF, which would need pahole.
	rm -f "$headers/vmlinux"

	mv "$headers"/scripts/mod/modpost{.real-lsb-32,}
	for tool in basic/fixdep genksyms/genksyms mod/modpost recordmcount; do
		mv "$headers/scripts/$tool"{,.armhf}
		cat >"$headers/scripts/$tool" <<-EOF
			#!/bin/sh
			exec qemu-arm -L "$debian_files/$series" "\$0.armhf" "\$@"
		EOF
		chmod +x "$headers/scripts/$tool"
	done
}

# download_debian SERIES: unpacks that kernel and the other packages of its Debian release into
# $debian_files/SERIES, unless they are there already.
download_debian() (
	series=$1
	partial=$debian_files/$series.partial
	mkdir -p "$debian_files"
	exec 9>"$debian_files/$series.lock"
	flock 9
	[ ! -d "$debian_files/$series" ] || exit 0

	say "Downloading Debian's armhf Linux $series and U-Boot into $debian_files/$series"
	need_space "$debian_files" 600
	rm -rf "$partial"
	use_archive armhf "$partial/apt" "${SUITE_OF_SERIES[$series]}"
	release=$(newest_release "$series")
	[ -n "$release" ] || die "Debian ${SUITE_OF_SERIES[$series]} offers no armmp kernel $series"
	kbuild=$(apt-cache "${apt_options[@]}" depends "linux-headers-$release" |
		grep -o 'linux-kbuild-.*')

	unpack_packages "$partial" "linux-"{image,headers}"-$release" "$kbuild" \
		"linux-headers-${release%-armmp}-common" libc6 busybox-static \
		u-boot-imx u-boot-sunxi u-boot-menu
	[ -e "$partial/lib" ] || ln -s usr/lib "$partial/lib"
	prepare_cross_build "$series"
	rm -rf "$partial/apt"
	echo "$release" >"$partial/release"
	mv "$partial" "$debian_files/$series"
)

# release_of SERIES: prints the kernel's full version, as "uname -r" would.
release_of() {
	cat "$debian_files/$1/release"
}

# stock_tree SERIES: prints the path of the kernel's own device tree on the board.
stock_tree() {
	echo "/usr/lib/linux-image-$(release_of "$1")/imx6q-sabrelite.dtb"
}
