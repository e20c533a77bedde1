#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: features-sim.sh KERNEL_SOURCE
# Prints the flags of features.sh, and those that only the simulated board and the tests need.

"$(dirname "$0")/features.sh" "$1"
cd "$1" || exit

has() {
	grep -qs "$1" "$2"
}

has pwmchip_alloc include/linux/pwm.h || echo -DCOMPAT_NO_PWMCHIP_ALLOC
has drm_atomic_commit_alloc include/drm/drm_atomic.h || echo -DCOMPAT_ATOMIC_STATE
has kunit_array_gen_params include/kunit/test.h || echo -DCOMPAT_GENERATOR_WITHOUT_TEST
! has 'char \*date;' include/drm/drm_drv.h || echo -DCOMPAT_DRIVER_DATE
has 'int[[:space:]]*(\*set)' include/linux/gpio/driver.h || echo -DCOMPAT_VOID_GPIO_SET
has fwnode_set_flag include/linux/fwnode.h || echo -DCOMPAT_FWNODE_FLAGS_ARE_MASKS
has hex2bin include/linux/hex.h || echo -DCOMPAT_NO_HEX_H
has gpio-delay drivers/gpio/gpio-aggregator.c || echo -DCOMPAT_NO_GPIO_DELAY
! has devm_imx_drm_legacy_bridge include/drm/bridge/imx.h || echo -DCOMPAT_IMX_LEGACY_BRIDGE
has wait_hpd_asserted drivers/gpu/drm/mediatek/mtk_dp.c || echo -DCOMPAT_NO_MTK_AUX_BUS
has analogix_dp_finish_probe include/drm/bridge/analogix_dp.h || echo -DCOMPAT_OLD_ANALOGIX
has touch_work_lockdep_map kernel/workqueue.c || echo -DCOMPAT_IDLE_WORK_IS_A_LOCK
sed -n '/^struct drm_panel \*of_drm_find_panel/,/^}/p' drivers/gpu/drm/drm_panel.c |
	has drm_panel_get - || echo -DCOMPAT_FIND_PANEL_TAKES_NO_REFERENCE
