/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_EXT_BACKLIGHT_H
#define AUO_EXT_BACKLIGHT_H

#include <linux/backlight.h>
#include <linux/notifier.h>

/**
 * struct auo_ext_backlight - the device in the "backlight" property
 * @dev: the panel
 * @bd: the backlight device, or NULL if there is none
 * @provider: its parent, which another driver is bound to
 * @ops: a copy of @driver_ops with our update_status, installed while we are bound
 * @driver_ops: that driver's own operations
 * @changed: called instead of that driver's update_status
 * @unbinding: notifies us before @provider loses its driver
 * @gone: @provider has lost its driver
 * @honours_blank: the driver turns off without a brightness of 0
 * @has_pins: its node has its own supply or enable GPIO
 * @period: the PWM's period in ns for a pwm-backlight, otherwise 0
 * @levels_descend: brightness-levels is descending, so a duty cycle of 0 is the brightest
 * @pwm_is_known: it is a pwm-backlight that really stops its PWM when it is off
 */
struct auo_ext_backlight {
	struct device *dev;
	struct backlight_device *bd;
	struct device *provider;
	struct backlight_ops ops;
	const struct backlight_ops *driver_ops;
	int (*changed)(struct auo_ext_backlight *ext);
	struct notifier_block unbinding;
	bool gone;
	bool honours_blank;
	bool has_pins;
	u32 period;
	bool levels_descend;
	bool pwm_is_known;
};

int auo_ext_backlight_get(struct auo_ext_backlight *ext, struct device *dev);
int auo_ext_backlight_intercept(struct auo_ext_backlight *ext,
				int (*changed)(struct auo_ext_backlight *ext));
unsigned int auo_ext_backlight_brightness(const struct auo_ext_backlight *ext);
int auo_ext_backlight_set(struct auo_ext_backlight *ext, bool on);

#endif
