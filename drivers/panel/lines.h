/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_LINES_H
#define AUO_LINES_H

#include <linux/ktime.h>
#include <linux/spinlock.h>

#include "desc.h"

struct auo_panel;
struct gpio_desc;
struct regulator;

enum auo_line_id {
	AUO_VDD,
	AUO_ENABLE,
	AUO_OVERDRIVE,
	AUO_SELFTEST,
	AUO_HPD,
	AUO_VIDEO,	/* known only through DRM's enable and disable calls */
	AUO_VLED,
	AUO_PWM,
	AUO_LED_EN,
	AUO_LIGHT,	/* no pin: the outcome of the three above, or of "backlight" */
	AUO_NUM_LINES
};

/**
 * struct auo_line - a rail or signal
 * @supply: the regulator that drives it, if one does
 * @gpio: the GPIO that drives it, if one does
 * @on: its state; for a @supply, also whether we hold an enable count
 * @edge: when it last fell and last rose, on the boot-time clock; 0 for never
 */
struct auo_line {
	struct regulator *supply;
	struct gpio_desc *gpio;
	bool on;
	ktime_t edge[2];
};

/**
 * struct auo_lines - the state and the recent past of a panel's lines
 * @lock: lets debugfs take a consistent copy. Whoever drives a line holds a
 *	mutex of its own, and reads that line without @lock.
 * @line: indexed by &enum auo_line_id
 * @measured: the last length of each &enum auo_interval; 0 for none
 */
struct auo_lines {
	spinlock_t lock;	/* for debugfs */
	struct auo_line line[AUO_NUM_LINES];
	ktime_t measured[AUO_NUM_INTERVALS];
};

struct auo_edge {
	u8 line;
	bool on;
};

struct auo_span {
	struct auo_edge from, to;
};

/* How often a supplier is asked, where giving up would break a limit */
#define AUO_TRIES	3

extern const char * const auo_line_names[AUO_NUM_LINES];
extern const struct auo_span auo_spans[AUO_NUM_INTERVALS];

bool auo_line_is_wired(const struct auo_panel *p, enum auo_line_id id);
bool auo_line_is_on(const struct auo_panel *p, enum auo_line_id id);
bool auo_line_passes(const struct auo_panel *p, enum auo_line_id id);
int auo_line_sense(struct auo_panel *p, enum auo_line_id id);
int auo_line_adopt(struct auo_panel *p, enum auo_line_id id, bool on);
int auo_line_set(struct auo_panel *p, enum auo_line_id id, bool on);
void auo_line_note(struct auo_panel *p, enum auo_line_id id, bool on);

ktime_t auo_interval_end(const struct auo_panel *p, enum auo_interval interval);
void auo_sleep_until(ktime_t deadline);
void auo_wait(const struct auo_panel *p, enum auo_interval interval);
int auo_poll(int (*test)(void *data), void *data, ktime_t deadline);

#endif
