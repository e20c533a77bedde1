# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds for User-Mode Linux and boots it. Source it.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=scripts/dev/lib/borrowed.sh
. "$scripts/dev/lib/borrowed.sh"

KERNEL_WARNING='WARNING:|BUG:|KASAN|UBSAN|ODEBUG|Kernel panic|Oops|Call Trace|unreferenced object|OF: ERROR'

# Added to the kernel's command line by uml_boot
kernel_arguments=()

# host_library SOURCE: builds a library to preload into UML, and prints its path.
host_library() {
	local library

	library=$build/$(basename "$1" .c).so
	mkdir -p "$build"
	[ "$library" -nt "$1" ] ||
		gcc -O2 -Wall -Werror -shared -fPIC -o "$library" "$1" -ldl || return
	echo "$library"
}

# Sets three variables: uml_dir is the kernel's build directory, preload is the library that
# the host preloads into it, and modules is the directory in which our modules are built.
uml_prepare() {
	uml_dir=${UML_DIR:-$("$scripts/dev/kernel/build-kernel" um)}
	need device-tree-compiler:dtc kmod:insmod libdrm-tests:modetest python3:python3
	preload=$(host_library "$scripts/dev/kernel/pad-xstate.c")
	modules=$build/um-$(cksum <<<"$uml_dir" | cut -d' ' -f1)
}

# Prints the user's TEST_KERNEL, or else one that can run both eDP host drivers.
kernel_for_edp_hosts() {
	if [ -z "${TEST_KERNEL:-}" ] && is_debian; then
		echo newest
	else
		echo "${TEST_KERNEL:-}"
	fi
}

# uml_build DIR [MAKE ARGUMENT...]: builds the drivers with the same Kbuild file as users
uml_build() {
	local dir=$1

	shift
	mirror "$dir"
	make -s -j"$jobs" -C "$uml_dir" ARCH=um M="$dir" W=1 KCFLAGS=-Werror "$@" >&2
}

# Builds the simulated board and its device tree.
uml_build_board() {
	local rows table=$modules/kunit/sim/datasheets.inc

	rows=$(run_python c_table)
	mkdir -p "${table%/*}"
	cmp -s - "$table" <<<"$rows" || echo "$rows" >"$table"
	uml_build "$modules" M="$modules/kunit"
	build_borrowed
	cpp -nostdinc -undef -P -x assembler-with-cpp "$top/kunit/sim/board.dts" |
		dtc -q -@ -o "$modules/board.dtb"
}

# Builds the drivers and the board, unless the calling script has already done so.
uml_build_all() {
	[ "${UML_BUILT:-}" != "$modules" ] || return 0

	uml_build "$modules"
	uml_build_board
	export UML_BUILT=$modules
}

# uml_boot OUT DRIVERS JOB [NAME=VALUE...]: runs scripts/dev/kernel/guest/JOB, with OUT as its
# working directory. Fails if the job does, or if the kernel logs a warning.
uml_boot() {
	local out=$1 drivers=$2 job=$3 memory=(mem=1G)

	# Setting up 1 GB and kmemleak would take a quarter of a short job's time.
	case $job in
	check-display | demo | example | halt | tables) memory=(mem=256M kmemleak=off) ;;
	esac

	shift 3
	rm -rf "$out"
	mkdir -p "$out"
	touch "$out/job.log"
	printf '%q\n' "DRIVERS=$drivers/drivers" "BOARD=$modules/kunit" "$@" \
		"$scripts/dev/kernel/guest/$job" >"$out/job"

	timeout --foreground -k 5 900 env LD_PRELOAD="$preload" \
		"$uml_dir/linux" "${memory[@]}" rootfstype=hostfs ro \
		time-travel=inf-cpu dtb="$modules/board.dtb" uml_dir="$out" con=null con0=null,fd:1 \
		console=tty0 loglevel=7 kunit.enable=1 kunit.autorun=1 "${kernel_arguments[@]}" \
		init="$scripts/dev/kernel/guest/init" OUT="$out" \
		</dev/null >"$out/console.log" 2>&1 || true

	# Two warnings are not ours. 6.1's UML logs an RCU warning before any module is loaded.
	# The in-tree panel-edp, which we run for comparison, warns of every unknown panel.
	if sed -e '0,/^The job begins/d' -e '/WARNING:.*panel-edp\.c/,/end trace/d' \
		"$out/console.log" | cat - "$out/job.log" |
		grep -aE -A 12 "$KERNEL_WARNING" >"$out/warnings.log"; then
		head -n 30 "$out/warnings.log" >&2
		say "The kernel logged a warning; see $out/console.log"
		return 1
	elif [ ! -e "$out/done" ]; then
		tail "$out/console.log" "$out/job.log" >&2
		say "The $job job did not finish; see $out"
		return 1
	fi
}
