/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_BACKLIGHT_H
#define AUO_BACKLIGHT_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "ext-backlight.h"
#include "line.h"
#include "pwm.h"

/**
 * struct auo_backlight - VLED, LED_EN and one brightness control
 * @lines: the panel's lines
 * @pwm: the brightness control, if the node has "pwms"
 * @ext: the brightness control, if the node has "backlight"
 * @bd: our own or the external backlight device, or NULL. Its locks protect
 *	the members below.
 * @allowed: video is running, so the backlight may be on
 * @on_at: the earliest time at which it may come on
 * @on: all pins are on, so a new level only has to change the brightness
 * @timer: expires when the next step of turning on is due
 * @work: takes that step
 */
struct auo_backlight {
	struct auo_lines *lines;
	struct auo_pwm pwm;
	struct auo_ext_backlight ext;
	struct backlight_device *bd;

	bool allowed;
	ktime_t on_at;
	bool on;
	struct hrtimer timer;
	struct work_struct work;
};

/* True if the node describes a brightness control */
static inline bool auo_backlight_exists(const struct auo_backlight *bl)
{
	return bl->ext.bd || bl->pwm.pwm;
}

void auo_backlight_read_state(struct auo_backlight *bl);
int auo_backlight_register(struct auo_backlight *bl, bool has_splash, ktime_t on_at);
void auo_backlight_adopt(struct auo_backlight *bl);
void auo_backlight_allow(struct auo_backlight *bl, bool allowed);
void auo_backlight_wait(struct auo_backlight *bl);
void auo_backlight_set_suspended(struct auo_backlight *bl, bool suspended);

#endif
