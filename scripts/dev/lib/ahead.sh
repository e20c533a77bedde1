# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Builds the kernels for a long test run in the background, at low priority. Source this file.
# shellcheck source=scripts/dev/lib/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# In the order in which test-all needs them
AHEAD=(6.12:um 6.12:arm64-headers 6.12:arm-headers 6.12:clang-headers 6.12:vexpress-headers
	6.12:arm 6.1:um 6.1:arm64-headers newest:um newest:arm64-headers)

# in_background KERNEL:KIND...: builds in a separate process group, which print_totals kills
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

	# A background job cannot ask for a password, so its packages are installed here.
	# The first build starts early, because the cores are idle while apt works.
	"$scripts/dev/kernel/check-host"
	TEST_KERNEL=6.12 "$scripts/dev/kernel/kernel-source" >/dev/null
	in_background "${AHEAD[0]}"

	need clang:clang gcc-aarch64-linux-gnu gcc-arm-linux-gnueabihf libssl-dev
	TEST_KERNEL=6.1 "$scripts/dev/kernel/kernel-source" >/dev/null
	in_background "${AHEAD[@]}"
}
