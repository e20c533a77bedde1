# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Device-tree helpers. Source this file.

# compile_dts KERNEL_SOURCE IN OUT [CPP_OPTION...]: with symbols, so that overlays apply to it
compile_dts() {
	cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I "$1/scripts/dtc/include-prefixes" \
		"${@:4}" "$2" | dtc -q -@ -o "$3"
}

# manual_example PAGE NAME: prints the page's code block that is marked "dts NAME"
manual_example() {
	sed -n "/^\`\`\`dts $2\$/,/^\`\`\`\$/ { /^\`\`\`/!p }" "$1" | grep .
}
