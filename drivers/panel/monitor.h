/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_MONITOR_H
#define AUO_MONITOR_H

#include "line.h"

struct seq_file;

/**
 * struct auo_measurement - bounds on how long an interval took the last time
 * @shortest: it took at least this long
 * @longest: it took at most this long; 0 if it has not been measured
 */
struct auo_measurement {
	ktime_t shortest;
	ktime_t longest;
};

/**
 * struct auo_monitor - measures the power sequence, without influencing it
 * @lines: the lines that it observes
 * @pwm_is_unknown: an external backlight controls PWM, and may not do as it is told
 * @lock: protects the members below
 * @warned: a bit for each &enum auo_interval whose violation has been logged
 * @level: the last level of each line and group
 * @start: the edge that started each running interval; &auo_edge.earliest is 0 otherwise
 * @result: the last measurement of each interval
 */
struct auo_monitor {
	struct auo_lines *lines;
	bool pwm_is_unknown;

	spinlock_t lock;	/* all below */
	unsigned long warned;
	enum auo_level level[AUO_NUM_IDS];
	struct auo_edge start[AUO_NUM_INTERVALS];
	struct auo_measurement result[AUO_NUM_INTERVALS];
};

void auo_monitor_init(struct auo_monitor *monitor, struct auo_lines *lines);
void auo_monitor_show(struct auo_monitor *monitor, struct seq_file *s);

#endif
