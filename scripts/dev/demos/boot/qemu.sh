# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Boots the board under QEMU, and reads the results. board.sh sources this file.

# The data register of GPIO1 to GPIO7. The direction register follows each one.
GPIO_BANKS=(0x209c000 0x20a0000 0x20a4000 0x20a8000 0x20ac000 0x20b0000 0x20b4000)

# Limit for one boot. It is far above the usual time, so that a busy machine does not fail.
BOOT_TIMEOUT_S=900

# make_disk DIR IMAGE: writes a disk image whose only partition holds the files of DIR.
make_disk() {
	rm -f "$2"
	truncate -s 128M "$2"
	echo 'start=2048, type=linux, bootable' | sfdisk --quiet "$2"
	mke2fs -q -t ext4 -E offset=$((2048 * 512)) -d "$1" "$2" 127M
}

# run_qemu LAST_LINE MONITOR_COMMANDS QEMU_ARGUMENT...: runs QEMU until $console has a line that
# matches LAST_LINE. Then it runs the monitor commands, and prints their output.
#
# With -icount the guest's clock counts instructions, so the host's load does not change the times
# that the driver measures.
run_qemu() {
	: >"$console"
	{
		# The empty line ends this loop if QEMU has exited.
		until grep -aq "$1" "$console"; do
			echo || exit 0
			sleep 1
		done
		printf '%s\nquit\n' "$2"
	} | timeout --foreground $BOOT_TIMEOUT_S qemu-system-arm -icount shift=4,sleep=off \
		-nic none -display none -monitor stdio -no-reboot "${@:3}" 2>"$board/qemu.log" || true
	sed -i 's/\r//g' "$console"
	grep -aq "$1" "$console" ||
		die "the emulated board did not finish; see $console and $board/qemu.log"
}

# boot_board NAME: boots the default entry of the board's extlinux.conf, and sets $console to the
# log of the serial console, $board/NAME.log.
boot_board() {
	local u_boot=$debian_files/6.12/usr/lib/u-boot/mx6qsabrelite/u-boot-dtb.imx image

	for image in "$board"/root/boot/initrd.img-*; do
		make_initramfs "${image##*/initrd.img-}"
	done
	make_disk "$board/root" "$board/disk.img"

	# The loader devices do the job of the boot ROM, which QEMU does not emulate.
	console=$board/$1.log
	run_qemu '^== end' "$(printf 'xp /2wx %s\n' "${GPIO_BANKS[@]}")" \
		-M sabrelite -smp 1 -m 1G -serial null -serial file:"$console" \
		-device loader,addr=0x177ff400,force-raw=on,file="$u_boot" \
		-device loader,addr=0x17800000,cpu-num=0 \
		-drive if=none,id=disk,format=raw,file="$board/disk.img" \
		-device usb-storage,bus=usb-bus.1,drive=disk >"$board/monitor.log"
}

# section NAME: prints one section of the report that ./init wrote in the last boot.
section() {
	sed -n "/^== $1\$/,/^== /{/^== /!p}" "$console"
}

# Prints the GPIOs that were driven high at the end of the last boot. The values come from QEMU's
# registers, so they do not depend on what a driver believes.
high_gpios() {
	local bank=0 data direction line

	tr -d '\r' <"$board/monitor.log" | grep -aE '^[0-9a-f]+: 0x' |
		while read -r _ data direction; do
			bank=$((bank + 1))
			for line in {0..31}; do
				if (((data & direction) >> line & 1)); then
					printf 'GPIO%d_IO%02d\n' $bank "$line"
				fi
			done
		done
}
