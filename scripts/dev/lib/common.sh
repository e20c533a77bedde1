# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Variables and functions for all shell scripts. Source this file.
set -euo pipefail

name=panel-auo-notebook
top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
scripts=$top/scripts
build=$top/build
cache=${KERNEL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/$name}
kernel=${TEST_KERNEL:-6.12}
jobs=$(nproc)
PATH=$PATH:/usr/sbin:/sbin:/usr/bin/core_perl
export PYTHONDONTWRITEBYTECODE=1

ARM=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-)
ARM64=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-)

# The commit of each release
declare -A RELEASED=([1.0.0]=4af5538 [1.1.0]=40783a0 [1.2.0]=4f4f586 [1.3.0]=5450763)

# A minimal system has a perl command, but not the modules that Kbuild uses.
KERNEL_TOOLS=(libc6-dev gcc:gcc make:make flex:flex bison:bison bc:bc perl:pod2usage)

# UML spends most of its time in the stack walker and the debug checks, so build those
# without KASAN.
WITHOUT_KASAN=(KASAN_SANITIZE_{extable,main,stacktrace,tree_lookup}.o=n
	KASAN_SANITIZE_{debugobjects,kmemleak,lockdep,spinlock_debug,trace_preemptirq}.o=n)

# The variables of our own make must not reach the kernel's make.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR ARCH CROSS_COMPILE

say() {
	echo "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "this command needs root, and sudo is not installed: $*"
	fi
}

# shellcheck source=scripts/dev/lib/distribution.sh
. "$scripts/dev/lib/distribution.sh"

# need_space DIR MEGABYTES
need_space() {
	local free

	free=$(df -Pm "$1" | awk 'NR == 2 { print $4 }')
	((free >= $2)) ||
		die "$1 has $free MB free, and $2 MB are needed; free some, or set KERNEL_CACHE=DIR"
}

# run_python MODULE ARGUMENT...: runs one of the Python helpers in scripts/dev
run_python() {
	PYTHONPATH=$scripts python3 -m "dev.$1" "${@:2}"
}

# Prints the datasheets' values for kunit/tables, which does not link the simulated board's EDIDs.
table_rows() {
	run_python c_table | grep -vF .edid
}

# released_tree VERSION: unpacks it in build/released/VERSION. Fails in a shallow clone or an export.
released_tree() {
	local dir=$build/released/$1

	rm -rf "$dir"
	git -C "$top" cat-file -e "${RELEASED[$1]}^{commit}" 2>/dev/null || return
	mkdir -p "$dir"
	git -C "$top" archive "${RELEASED[$1]}" | tar -xC "$dir"
}

# mirror DIR: links the sources into DIR, so that one checkout can be built for many kernels.
mirror() {
	mkdir -p "$1"
	find "$1" -xtype l -delete
	(cd "$top" && find Kbuild drivers kunit \
		\( -name '*.[ch]' -o -name '*.sh' -o -name Kbuild \) ! -name '*.mod.c' \
		-printf "$top/%p\t$1/%p\n") |
		while IFS=$'\t' read -r from to; do
			[ "$from" -ef "$to" ] || { mkdir -p "${to%/*}" && ln -sf "$from" "$to"; }
		done
}

# All scripts of one run append their results to one file. The outermost script prints the totals.
begin_checks() {
	mkdir -p "$build/logs"
	if [ -z "${VERDICTS:-}" ]; then
		VERDICTS=$(mktemp)
		export VERDICTS
		trap print_totals EXIT
	fi
}

print_totals() {
	local status=$? builder passed failed skipped

	for builder in ${BUILDERS:-}; do
		kill -- "-$builder" 2>/dev/null || true
	done
	passed=$(grep -c '^ok' "$VERDICTS" || true)
	failed=$(grep -c '^not ok' "$VERDICTS" || true)
	skipped=$(grep -c '^skipped' "$VERDICTS") || skipped=
	rm -f "$VERDICTS"
	[ "$status" = 0 ] || [ "$failed" != 0 ] || failed=1
	[ -z "$skipped" ] || echo "$skipped skipped"
	echo "$passed passed, $failed failed"
	exit $((failed != 0))
}

# check TITLE COMMAND...: runs it under set -e, and shows its output if it fails.
check() {
	local title=$1 log status

	shift
	log=$build/logs/${title//[^A-Za-z0-9.]/-}.log
	set +e
	(
		set -e
		"$@"
	) >"$log" 2>&1
	status=$?
	set -e

	if [ $status = 0 ]; then
		echo "ok - $title" | tee -a "$VERDICTS"
	else
		tail -n 40 "$log"
		echo "not ok - $title" | tee -a "$VERDICTS"
	fi
}

# skip TITLE REASON: records a check that cannot run here. It does not count as a pass.
skip() {
	echo "skipped - $1: $2" | tee -a "$VERDICTS"
}

# refuses COMMAND...: the command must fail. A plain ! would not stop the script under set -e.
refuses() {
	! "$@" || die "this should have failed: $*"
}
