/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_CHECKER_H
#define SIM_CHECKER_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "datasheets.h"
#include "lines.h"

struct drm_display_mode;

/* The board's lines, and SIM_SUPPLY */
#define CHECKER_NUM_LINES	(SIM_SUPPLY + 1)

/**
 * struct checker - checks a sequence of edges against a datasheet
 * @sheet: the datasheet
 * @unwired: a bit for each line that is tied high, and so has no edges
 * @ramp: the rise or fall time of a rail. An edge is recorded at the start of the ramp (10 %
 *	of a rise, 90 % of a fall), and the ramp ends this much later.
 * @vled_is_shared: VLED has another consumer, so it may be on while VDD is off
 * @high: a bit for each line that is switched on
 * @at: when each line last fell (index 0) and rose (index 1); negative for never
 * @start_time: when checking started
 * @last: the latest measurement of each interval; negative if there is none
 * @violated: a bit for each &enum sim_rule that has been violated
 * @first_violation: a description of the first violation
 */
struct checker {
	const struct datasheet *sheet;
	unsigned long unwired;
	ktime_t ramp;
	bool vled_is_shared;
	unsigned long high;
	ktime_t at[CHECKER_NUM_LINES][2];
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
