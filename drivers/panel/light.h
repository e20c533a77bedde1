/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_LIGHT_H
#define AUO_LIGHT_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "line.h"
#include "pwm.h"
#include "separate.h"

/* The backlight: VLED and LED_EN, around something that dims */
struct auo_light {
	struct auo_lines *lines;
	struct auo_pwm pwm;		/* what dims, where the node has "pwms" */
	struct auo_separate separate;	/* or where it has "backlight" */
	struct backlight_device *bd;	/* ours or that one, if any; its locks guard all */

	bool allowed;			/* the panel may be lit */
	ktime_t due;			/* from this time on */
	bool lit;			/* every pin is up, and a level only dims */
	struct hrtimer timer;		/* marks the next step on the way up */
	struct work_struct work;	/* takes it */
};

static inline bool auo_light_exists(const struct auo_light *light)
{
	return light->separate.bd || light->pwm.pwm;
}

void auo_light_sense(struct auo_light *light);
int auo_light_start(struct auo_light *light, bool lit, ktime_t due);
void auo_light_take(struct auo_light *light);
void auo_light_allow(struct auo_light *light, bool allowed);
void auo_light_wait(struct auo_light *light);
void auo_light_sleep(struct auo_light *light, bool asleep);

#endif
