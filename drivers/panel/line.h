/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's rails and signals: their levels, and when each last moved */
#ifndef AUO_LINE_H
#define AUO_LINE_H

#include <linux/ktime.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>

#include "desc.h"
#include "regulator.h"

struct gpio_desc;

/* How often a supplier is asked, where giving up would break a limit */
#define AUO_MAX_ATTEMPTS	3

enum auo_line_id {
	AUO_VDD,
	AUO_ENABLE,
	AUO_OVERDRIVE,
	AUO_SELFTEST,
	AUO_HPD,
	AUO_VIDEO,	/* known only through DRM's enable and disable calls */
	AUO_VLED,
	AUO_PWM,	/* or whatever else dims the backlight */
	AUO_LED_EN,
	AUO_NUM_LINES,

	/* These have no pin, and can only be asked about. */
	AUO_BACKLIGHT = AUO_NUM_LINES,	/* VLED, PWM and LED_EN together */
	AUO_SUPPLY,			/* VDD behind the load switch that ENABLE closes */
	AUO_NUM_IDS
};

/**
 * enum auo_level - what is known of a line
 * @AUO_LOW: it is off
 * @AUO_HIGH: it is on
 * @AUO_UNKNOWN: it may be either, and may have moved just now
 * @AUO_UNWIRED: the board gives us no hold on it; a switch like that is closed
 */
enum auo_level { AUO_LOW, AUO_HIGH, AUO_UNKNOWN, AUO_UNWIRED };

/**
 * struct auo_edge - when a line moved, on the boot-time clock
 * @earliest: it did not start to move before this; 0 if it was only found at its level
 * @latest: it had started by this
 * @settled: it had arrived by this
 */
struct auo_edge {
	ktime_t earliest;
	ktime_t latest;
	ktime_t settled;
};

/* One rail or signal */
struct auo_line {
	struct auo_lines *lines;
	struct auo_regulator regulator;		/* the regulator that drives it, if one does */
	struct notifier_block notifier;	/* hears of its switching, whoever asks */
	struct gpio_desc *gpio;		/* or the GPIO */

	bool held;			/* our last call raised it; callers serialise */
	struct task_struct *caller;	/* the task that is in a call of ours to the rail */
	ktime_t call_start;			/* when that call began */
	ktime_t fall_start;		/* when the rail was last about to go off */

	enum auo_level level;
	struct auo_edge edge[2];	/* its last fall and its last rise */
};

/* All of one panel's lines */
struct auo_lines {
	struct device *dev;
	const struct auo_desc *desc;
	ktime_t pwm_latency[2];		/* how long the PWM may take to stop, and to start */
	unsigned long warned;		/* a bit for each line in doubt; SUPPLY's if shared */
	spinlock_t lock;		/* the edges, which other consumers change too */
	struct auo_line line[AUO_NUM_LINES];

	/* Is told of every level that is recorded, and changes nothing. May be NULL. */
	void (*observe)(void *observer, enum auo_line_id id, enum auo_level level,
		      struct auo_edge edge);
	void *observer;
};

extern const char * const auo_line_names[AUO_NUM_IDS];

void auo_lines_init(struct auo_lines *lines, struct device *dev, const struct auo_desc *desc);
int auo_line_get_regulator(struct auo_lines *lines, enum auo_line_id id, const char *name,
		      const struct auo_range *mv);
void auo_warn_shared_vdd(struct auo_lines *lines, const char *cause);

/* Asking */
bool auo_is_part_of(enum auo_line_id id, enum auo_line_id group);
enum auo_level auo_level(const struct auo_lines *lines, enum auo_line_id id);
struct auo_edge auo_edge(struct auo_lines *lines, enum auo_line_id id, bool on);
ktime_t auo_delay_end(struct auo_lines *lines, enum auo_line_id id, bool on, enum auo_interval wait);
ktime_t auo_rise_time(const struct auo_lines *lines, enum auo_line_id id);

static inline bool auo_is_high(const struct auo_lines *lines, enum auo_line_id id)
{
	return auo_level(lines, id) == AUO_HIGH;
}

static inline bool auo_is_low(const struct auo_lines *lines, enum auo_line_id id)
{
	return auo_level(lines, id) == AUO_LOW;
}

static inline bool auo_is_wired(const struct auo_lines *lines, enum auo_line_id id)
{
	return lines->line[id].regulator.supply || lines->line[id].gpio;
}

/* Moving a line, reading it back, or telling of one that something else moves */
int auo_line_set(struct auo_lines *lines, enum auo_line_id id, bool on);
void auo_line_read(struct auo_lines *lines, enum auo_line_id id);
void auo_line_verify_high(struct auo_lines *lines, enum auo_line_id id);
void auo_line_record_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level level,
		     ktime_t earliest);

/* The line is at @level, and may have got there just now. */
static inline void auo_line_reset_state(struct auo_lines *lines, enum auo_line_id id,
				   enum auo_level level)
{
	auo_line_record_edge(lines, id, level, 0);
}

/* The line has gone to @on since @earliest, unless it was there already. */
static inline void auo_line_record_change(struct auo_lines *lines, enum auo_line_id id, bool on,
				 ktime_t earliest)
{
	if (auo_level(lines, id) != on)
		auo_line_record_edge(lines, id, on, earliest);
}

#endif
