/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_PWM_H
#define AUO_PWM_H

#include <linux/pwm.h>

struct auo_desc;

#define AUO_MAX_LEVEL	255

/* The PWM in "pwms". The backlight core serialises its calls. */
struct auo_pwm {
	struct device *dev;
	const struct auo_desc *desc;
	struct pwm_device *pwm;		/* NULL where the node has no "pwms" */
	struct pwm_state state;		/* the period and polarity in the device tree */
	unsigned long quirks;
	struct pwm_state boot_state;		/* what it said it made before our first call */
	unsigned int boot_level;	/* the level nearest to that */
	unsigned int level;		/* above AUO_MAX_LEVEL before our first call */
	unsigned int level1_permille;	/* level 1, raised if the PWM rounds it too low */
	unsigned int verified;		/* the lowest level read back; 0 to read no more */
};

int auo_pwm_get(struct auo_pwm *pwm, struct device *dev, const struct auo_desc *desc);
int auo_pwm_read_level(struct auo_pwm *pwm);
int auo_pwm_set(struct auo_pwm *pwm, unsigned int level);
int auo_pwm_apply(struct auo_pwm *pwm, unsigned int level, bool enabled);

#endif
