# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Builds the kernel's own drivers that its Kconfig does not offer for UML. uml.sh sources it.

# borrowed_drivers SOURCE: the modules that this kernel has in a form that the board can run
borrowed_drivers() {
	local features

	features=$("$top/drivers/compat/features-sim.sh" "$1")
	echo fsl-ldb imx-ldb pwm-{imx27,rcar,rockchip,tegra}
	[[ $features == *COMPAT_NO_MTK_AUX_BUS* ]] || echo mtk_dp
	[[ $features == *COMPAT_OLD_ANALOGIX* ]] || echo analogix_dp
}

# link_borrowed SOURCE DIR
link_borrowed() {
	local drm=$1/drivers/gpu/drm

	ln -sft "$2" "$1"/drivers/pwm/pwm-{imx27,rcar,rockchip,tegra}.c "$drm/bridge/fsl-ldb.c" \
		"$drm"/bridge/analogix/analogix_dp_{core,reg}.{c,h} "$drm"/mediatek/mtk_dp{.c,_reg.h}

	# The i.MX6's driver has moved between kernels.
	find "$drm/imx" \( -name imx-ldb.c -o -name imx-drm.h \) -exec ln -sft "$2" {} +
}

# make_borrowed MODULE...
make_borrowed() {
	make -s -j"$jobs" -C "$uml_dir" ARCH=um M="$modules/kunit/borrowed" BORROWED="$*" \
		KBUILD_EXTRA_SYMBOLS="$modules/kunit/Module.symvers"
}

# One that cannot be built is named and left out, and the boards that need it are skipped.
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
