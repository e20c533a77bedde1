/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_EXT_BACKLIGHT_H
#define AUO_EXT_BACKLIGHT_H

#include <linux/backlight.h>
#include <linux/notifier.h>

/* The device in "backlight", which another driver owns */
struct auo_ext_backlight {
	struct device *dev;		/* the panel */
	struct backlight_device *bd;	/* NULL where the node names none */
	struct device *provider;	/* its parent */
	struct backlight_ops ops;	/* stand in front of its own while we are bound */
	const struct backlight_ops *driver_ops;
	int (*changed)(struct auo_ext_backlight *ext);
	struct notifier_block unbinding;	/* hears that the provider is to lose its driver */
	bool gone;			/* it has */
	bool honours_blank;		/* it turns off without a brightness of 0 */
	bool has_pins;			/* its node has a supply or an enable GPIO */
	u32 period;			/* of its PWM, in ns, if it is a pwm-backlight */
	bool levels_descend;		/* its off, a duty of 0, is then the brightest */
	bool pwm_is_known;			/* it is one, and can stop that PWM */
};

int auo_ext_backlight_get(struct auo_ext_backlight *ext, struct device *dev);
int auo_ext_backlight_intercept(struct auo_ext_backlight *ext, int (*changed)(struct auo_ext_backlight *));

/* With the device's update lock held */
unsigned int auo_ext_backlight_brightness(const struct auo_ext_backlight *ext);
int auo_ext_backlight_set(struct auo_ext_backlight *ext, bool on);

#endif
