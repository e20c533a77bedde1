/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_MONITOR_H
#define AUO_MONITOR_H

#include "line.h"

struct seq_file;

/**
 * struct auo_measurement - the bounds of one interval, as it last ran
 * @shortest: it took at least this long
 * @longest: and at most this long; 0 if it has not been measured
 */
struct auo_measurement {
	ktime_t shortest;
	ktime_t longest;
};

/* Watches a panel's lines. Nothing waits on it. */
struct auo_monitor {
	struct auo_lines *lines;
	bool pwm_is_unknown;			/* the dimmer is not known to be a PWM that obeys */

	spinlock_t lock;		/* all below */
	unsigned long warned;		/* a bit for each interval named as breached */
	enum auo_level level[AUO_NUM_IDS];
	struct auo_edge start[AUO_NUM_INTERVALS];	/* of each interval that runs */
	struct auo_measurement result[AUO_NUM_INTERVALS];
};

void auo_monitor_init(struct auo_monitor *monitor, struct auo_lines *lines);
void auo_monitor_show(struct auo_monitor *monitor, struct seq_file *s);

#endif
