/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_CHECKER_H
#define SIM_CHECKER_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "datasheets.h"
#include "lines.h"

struct drm_display_mode;

/**
 * struct checker - holds a stream of edges to a datasheet
 * @sheet: the limits
 * @unwired: a bit for each line that is tied on, and has no edges
 * @ramp: a rail is switched at 10 % of a rise or 90 % of a fall, and takes
 *	this long to get to the other of the two
 * @vled_is_shared: VLED is then no input that has to be low without VDD
 * @high: a bit for each line that is switched on
 * @at: when each line was last switched off and on; negative for never
 * @start_time: when the record began
 * @last: how long each interval last took; negative if it has not been seen
 * @violated: a bit for each &enum sim_rule that has been broken
 * @first_violation: the first breach, in words
 */
struct checker {
	const struct datasheet *sheet;
	unsigned long unwired;
	ktime_t ramp;
	bool vled_is_shared;
	unsigned long high;
	ktime_t at[SIM_SUPPLY + 1][2];
	ktime_t start_time;
	s64 last[NUM_TIMED_RULES];
	unsigned long violated;
	char first_violation[96];
};

extern const char * const sim_line_names[SIM_NUM_LINES];

void checker_init(struct checker *c, const struct datasheet *sheet,
		  unsigned long unwired, unsigned long high, ktime_t now);
void checker_edge(struct checker *c, int line, bool level, ktime_t now);
ktime_t checker_ramp_time(const struct checker *c, int line);
bool checker_supply_is_up(const struct checker *c, ktime_t now);
void checker_idle(struct checker *c, ktime_t now);
void checker_pwm(struct checker *c, u64 duty_ns, u64 period_ns);
void checker_mode(struct checker *c, const struct drm_display_mode *mode);
const char *checker_rule_name(const struct checker *c, enum sim_rule rule);
const char *checker_list_violations(const struct checker *c, char *text, size_t size);
bool mode_is_allowed(const struct datasheet *sheet, const struct drm_display_mode *mode);

#endif
