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
 * @high: a bit for each line that is high
 * @at: when each line last fell and last rose; negative for never
 * @broken: a bit for each &enum sim_rule that has been broken
 * @first: the first breach, in words
 */
struct checker {
	const struct datasheet *sheet;
	unsigned long unwired;
	unsigned long high;
	ktime_t at[SIM_NUM_LINES][2];
	unsigned long broken;
	char first[96];
};

extern const char * const sim_line_names[SIM_NUM_LINES];

void checker_init(struct checker *c, const struct datasheet *sheet,
		  unsigned long unwired, unsigned long high, ktime_t now);
void checker_edge(struct checker *c, int line, bool level, ktime_t now);
void checker_idle(struct checker *c, ktime_t now);
void checker_pwm(struct checker *c, u64 duty_ns, u64 period_ns);
void checker_mode(struct checker *c, const struct drm_display_mode *mode);
const char *checker_rule_name(const struct checker *c, enum sim_rule rule);
bool mode_is_allowed(const struct datasheet *sheet, const struct drm_display_mode *mode);

#endif
