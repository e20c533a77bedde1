/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_PWM_H
#define AUO_PWM_H

#include <linux/pwm.h>

struct auo_desc;

#define AUO_MAX_LEVEL	255

/**
 * struct auo_pwm - the PWM in the panel's "pwms", protected by the backlight's update_lock
 * @dev: the panel
 * @desc: its descriptor
 * @pwm: the PWM, or NULL if the node has no "pwms"
 * @state: the period and polarity from the device tree
 * @quirks: the PWM controller's mask of &enum auo_quirk
 * @boot_state: the waveform that the PWM reported before our first call
 * @boot_level: the brightness level closest to that waveform
 * @level: the current level; above %AUO_MAX_LEVEL before our first call
 * @level1_permille: the duty cycle of level 1, raised if the PWM rounds it below the limit
 * @verified: the lowest level whose duty cycle has been read back; 0 stops the reading
 */
struct auo_pwm {
	struct device *dev;
	const struct auo_desc *desc;
	struct pwm_device *pwm;
	struct pwm_state state;
	unsigned long quirks;
	struct pwm_state boot_state;
	unsigned int boot_level;
	unsigned int level;
	unsigned int level1_permille;
	unsigned int verified;
};

int auo_pwm_get(struct auo_pwm *pwm, struct device *dev, const struct auo_desc *desc);
int auo_pwm_read_level(struct auo_pwm *pwm);
int auo_pwm_set(struct auo_pwm *pwm, unsigned int level);
int auo_pwm_apply(struct auo_pwm *pwm, unsigned int level, bool enabled);

#endif
