# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Builds in-tree drivers that Kconfig does not offer for UML, as modules. Sourced by uml.sh.

# borrowed_drivers SOURCE: prints the drivers of this kernel that the simulated board supports.
borrowed_drivers() {
	local features

	features=$("$top/drivers/compat/features-sim.sh" "$1")
	echo fsl-ldb imx-ldb pwm-{imx27,rcar,rockchip,tegra}
	[[ $features == *COMPAT_NO_MTK_AUX_BUS* ]] || echo mtk_dp
	[[ $features == *COMPAT_OLD_ANALOGIX* ]] || echo analogix_dp
}

# link_borrowed SOURCE DIR: links the drivers' source files into DIR.
link_borrowed() {
	local drm=$1/drivers/gpu/drm

	ln -sft "$2" "$1"/drivers/pwm/pwm-{imx27,rcar,rockchip,tegra}.c "$drm/bridge/fsl-ldb.c" \
		"$drm"/bridge/analogix/analogix_dp_{core,reg}.{c,h} "$drm"/mediatek/mtk_dp{.c,_reg.h}

	# The i.MX6 driver's directory differs between kernels.
	find "$drm/imx" \( -name imx-ldb.c -o -name imx-drm.h \) -exec ln -sft "$2" {} +
}

# make_borrowed MODULE...: builds the given modules.
make_borrowed() {
	make -s -j"$jobs" -C "$uml_dir" ARCH=um M="$modules/kunit/borrowed" BORROWED="$*" \
		KBUILD_EXTRA_SYMBOLS="$modules/kunit/Module.symvers"
}

# A driver that fails to build is reported and left out. The tests that need it are skipped.
build_borrowed() {
	local dir=$modules/kunit/borrowed source names driver

	source=$(realpath "$uml_dir/source")
	read -ra names < <(borrowed_drivers "$source" | xargs)
	link_borrowed "$source" "$dir"
	rm -f "$dir"/*.failed
	! make_borrowed "${names[@]}" &>"$dir/build.log" || return 0

	for driver in "${names[@]}"; do
		if make_borrowed "$driver" &>"$dir/$driver.failed"; then
			rm "$dir/$driver.failed"
		else
			rm -f "$dir/$driver.ko"
			say "Skipping this kernel's $driver, which cannot be built; see $dir/$driver.failed"
		fi
	done
}
