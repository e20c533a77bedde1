/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_SEPARATE_H
#define AUO_SEPARATE_H

#include <linux/backlight.h>
#include <linux/notifier.h>

/* The device in "backlight", which another driver owns */
struct auo_separate {
	struct device *dev;		/* the panel */
	struct backlight_device *bd;	/* NULL where the node names none */
	struct device *provider;	/* its parent */
	struct backlight_ops ops;	/* stand in front of its own while we are bound */
	const struct backlight_ops *its_ops;
	int (*changed)(struct auo_separate *separate);
	struct notifier_block unbinding;	/* hears that the provider is to lose its driver */
	bool gone;			/* it has */
	bool honours_blank;		/* it turns off without a brightness of 0 */
	bool has_pins;			/* its node has a supply or an enable GPIO */
	u32 period;			/* of its PWM, in ns, if it is a pwm-backlight */
	bool levels_fall;		/* its off, a duty of 0, is then the brightest */
	bool shows_pwm;			/* it is one, and can stop that PWM */
};

int auo_separate_get(struct auo_separate *separate, struct device *dev);
int auo_separate_follow(struct auo_separate *separate, int (*changed)(struct auo_separate *));

/* With the device's update lock held */
unsigned int auo_separate_level(const struct auo_separate *separate);
int auo_separate_dim(struct auo_separate *separate, bool lit);

#endif
