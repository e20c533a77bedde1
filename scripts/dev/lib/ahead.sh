# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds the kernels of a long run with whatever time its tests leave on the cores. Source it.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# In the order in which test-all comes to them
AHEAD=(6.12:um 6.12:arm64-headers 6.12:arm-headers 6.12:clang-headers 6.12:vexpress-headers
	6.12:arm 6.1:um 6.1:arm64-headers newest:um newest:arm64-headers)

# in_background KERNEL:KIND...: in a process group of its own, which sum_up ends
in_background() {
	local item

	set -m
	for item; do
		TEST_KERNEL=${item%:*} nice -n 19 "$scripts/dev/kernel/build-kernel" "${item#*:}" || true
	done </dev/null &>>"$build/logs/ahead.log" &
	set +m
	export BUILDERS="${BUILDERS:-} $!"
}

# Call it after begin_checks. A test that needs a kernel waits for its lock; if the build
# failed here, the test builds it again and shows why.
build_ahead() {
	[ -z "${BUILDERS:-}" ] || return 0
	say "Building the kernels in the background; the log is $build/logs/ahead.log"
	rm -f "$build/logs/ahead.log"

	# Nothing in the background can ask for a password, so what it needs is installed here.
	# The first kernel starts as soon as it can, since installing leaves the cores idle.
	"$scripts/dev/kernel/check-host"
	TEST_KERNEL=6.12 "$scripts/dev/kernel/kernel-source" >/dev/null
	in_background "${AHEAD[0]}"

	need clang:clang gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf libssl-dev
	TEST_KERNEL=6.1 "$scripts/dev/kernel/kernel-source" >/dev/null
	in_background "${AHEAD[@]}"
}
