/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_METER_H
#define AUO_METER_H

#include "line.h"

struct seq_file;

/**
 * struct auo_reading - the bounds of one interval, as it last ran
 * @shortest: it took at least this long
 * @longest: and at most this long; 0 if it has not been measured
 */
struct auo_reading {
	ktime_t shortest;
	ktime_t longest;
};

/* Watches a panel's lines. Nothing waits on it. */
struct auo_meter {
	struct auo_lines *lines;
	bool hides_pwm;			/* the dimmer is not known to be a PWM that obeys */

	spinlock_t lock;		/* all below */
	unsigned long logged;		/* a bit for each interval named as breached */
	enum auo_level level[AUO_NUM_IDS];
	struct auo_edge start[AUO_NUM_INTERVALS];	/* of each interval that runs */
	struct auo_reading reading[AUO_NUM_INTERVALS];
};

void auo_meter_init(struct auo_meter *meter, struct auo_lines *lines);
void auo_meter_show(struct auo_meter *meter, struct seq_file *s);

#endif
