/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_BACKLIGHT_H
#define AUO_BACKLIGHT_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "line.h"
#include "pwm.h"
#include "ext-backlight.h"

/* The backlight: VLED and LED_EN, around something that dims */
struct auo_backlight {
	struct auo_lines *lines;
	struct auo_pwm pwm;		/* what dims, where the node has "pwms" */
	struct auo_ext_backlight ext;	/* or where it has "backlight" */
	struct backlight_device *bd;	/* ours or that one, if any; its locks guard all */

	bool allowed;			/* the panel may be lit */
	ktime_t on_at;			/* from this time on */
	bool on;			/* every pin is up, and a level only dims */
	struct hrtimer timer;		/* marks the next step on the way up */
	struct work_struct work;	/* takes it */
};

static inline bool auo_backlight_exists(const struct auo_backlight *bl)
{
	return bl->ext.bd || bl->pwm.pwm;
}

void auo_backlight_read_state(struct auo_backlight *bl);
int auo_backlight_register(struct auo_backlight *bl, bool on, ktime_t on_at);
void auo_backlight_adopt(struct auo_backlight *bl);
void auo_backlight_allow(struct auo_backlight *bl, bool allowed);
void auo_backlight_wait(struct auo_backlight *bl);
void auo_backlight_set_suspended(struct auo_backlight *bl, bool asleep);

#endif
