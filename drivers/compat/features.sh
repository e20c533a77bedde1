#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Usage: features.sh KERNEL_SOURCE_OR_HEADERS
# Prints a compiler flag for each difference between that kernel and the one that
# the drivers are written for. No output means that compat.h is not needed.
# It searches the headers, because stable kernels get backports that a version test would miss.

include=$1/include

has() {
	grep -qsw "$1" "$include/$2"
}

has devm_drm_panel_alloc drm/drm_panel.h || echo -DCOMPAT_NO_PANEL_ALLOC
has drm_edid_connector_add_modes drm/drm_edid.h || echo -DCOMPAT_NO_EDID_ADD_MODES
has drm_dp_dpcd_set_powered drm/display/drm_dp_helper.h || echo -DCOMPAT_NO_DPCD_SET_POWERED
has pwm_apply_might_sleep linux/pwm.h || echo -DCOMPAT_NO_PWM_MIGHT_SLEEP
has BACKLIGHT_POWER_OFF linux/backlight.h || echo -DCOMPAT_NO_BACKLIGHT_POWER
has pwm_get_state_hw linux/pwm.h || echo -DCOMPAT_NO_PWM_GET_STATE_HW
has 'DEFINE_.*GUARD.*(mutex' linux/mutex.h || echo -DCOMPAT_NO_GUARD
has hrtimer_setup linux/hrtimer.h || echo -DCOMPAT_NO_HRTIMER_SETUP
has gpio_device_find_by_fwnode linux/gpio/driver.h || echo -DCOMPAT_NO_GPIO_DEVICE_FIND
! has 'device_node \*of_node' linux/gpio/driver.h || echo -DCOMPAT_GPIO_CHIP_HAS_OF_NODE
has 'int gpiod_set_value_cansleep' linux/gpio/consumer.h || echo -DCOMPAT_VOID_GPIOD_SET
has prepare_prev_first drm/drm_panel.h || echo -DCOMPAT_NO_PREPARE_PREV_FIRST
has panel_enabled drm/drm_panel.h || echo -DCOMPAT_NO_PANEL_ENABLED_FOLLOWERS
has drm_of_get_panel_orientation drm/drm_of.h || echo -DCOMPAT_ORIENTATION_IN_DRM_PANEL
! has probe_new linux/i2c.h || echo -DCOMPAT_I2C_PROBE_NEW
