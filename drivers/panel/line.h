/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's supplies and signals ("lines"): their levels, and when each last changed */
#ifndef AUO_LINE_H
#define AUO_LINE_H

#include <linux/ktime.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>

#include "desc.h"
#include "regulator.h"

struct gpio_desc;

/* How often to call a failing regulator, GPIO or PWM when giving up would violate a limit */
#define AUO_MAX_ATTEMPTS	3

/**
 * enum auo_line_id - the lines, and two groups of them
 * @AUO_VDD: the logic supply, from "power-supply"
 * @AUO_ENABLE: the load switch between that supply and the panel
 * @AUO_OVERDRIVE: the overdrive input
 * @AUO_SELFTEST: the self-test input
 * @AUO_HPD: the eDP panel's hot plug detect output
 * @AUO_VIDEO: the video signal, known only from DRM's enable and disable calls
 * @AUO_VLED: the backlight's supply
 * @AUO_PWM: the PWM input, or the external backlight that replaces it
 * @AUO_LED_EN: the backlight's enable input
 * @AUO_NUM_LINES: number of lines
 * @AUO_BACKLIGHT: group of VLED, PWM and LED_EN; it can be queried but not set
 * @AUO_SUPPLY: group of VDD and ENABLE, which is VDD as the panel sees it
 * @AUO_NUM_IDS: number of lines and groups
 */
enum auo_line_id {
	AUO_VDD,
	AUO_ENABLE,
	AUO_OVERDRIVE,
	AUO_SELFTEST,
	AUO_HPD,
	AUO_VIDEO,
	AUO_VLED,
	AUO_PWM,
	AUO_LED_EN,
	AUO_NUM_LINES,

	AUO_BACKLIGHT = AUO_NUM_LINES,
	AUO_SUPPLY,
	AUO_NUM_IDS
};

/**
 * enum auo_level - what is known about a line
 * @AUO_LOW: it is off
 * @AUO_HIGH: it is on
 * @AUO_UNKNOWN: it may be on or off, and may have changed just now
 * @AUO_UNWIRED: the driver cannot control it; within a group it counts as on
 */
enum auo_level { AUO_LOW, AUO_HIGH, AUO_UNKNOWN, AUO_UNWIRED };

/**
 * struct auo_edge - when a line changed, on the boot-time clock
 * @earliest: the change did not start before this; 0 if the change was not observed
 * @latest: the change had started by this time
 * @settled: the line had reached its new level by this time
 */
struct auo_edge {
	ktime_t earliest;
	ktime_t latest;
	ktime_t settled;
};

/**
 * struct auo_line - one supply or signal
 * @lines: the set that it belongs to
 * @regulator: the regulator that drives it, if any
 * @notifier: receives that regulator's events, also those that other consumers cause
 * @gpio: the GPIO that drives it, if any
 * @held: the driver's last call turned it on; callers serialise access
 * @caller: the task that is inside the driver's call to the regulator
 * @call_start: when that call began
 * @fall_start: when the regulator last announced that it would turn off
 * @level: its current level
 * @last_fall: when it last went low, or may have
 * @last_rise: when it last went high, or may have
 */
struct auo_line {
	struct auo_lines *lines;
	struct auo_regulator regulator;
	struct notifier_block notifier;
	struct gpio_desc *gpio;

	bool held;
	struct task_struct *caller;
	ktime_t call_start;
	ktime_t fall_start;

	enum auo_level level;
	struct auo_edge last_fall;
	struct auo_edge last_rise;
};

/**
 * struct auo_lines - all lines of one panel
 * @dev: the panel
 * @desc: its descriptor
 * @pwm_start_latency: how long the PWM may take to start after the call returns
 * @pwm_stop_latency: how long it may take to stop
 * @warned: a bit for each line whose read-back has been reported as wrong. The
 *	bit of %AUO_SUPPLY means that a shared VDD has been reported.
 * @lock: protects the levels and edges, which regulator events change too
 * @line: the lines, indexed by &enum auo_line_id
 * @observe: optional callback for every recorded level; it must change no line
 * @observer: first argument of @observe
 */
struct auo_lines {
	struct device *dev;
	const struct auo_desc *desc;
	ktime_t pwm_start_latency;
	ktime_t pwm_stop_latency;
	unsigned long warned;
	spinlock_t lock;	/* levels and edges */
	struct auo_line line[AUO_NUM_LINES];

	void (*observe)(void *observer, enum auo_line_id id, enum auo_level level,
			struct auo_edge edge);
	void *observer;
};

/* The names in the status file, the trace and the log */
extern const char * const auo_line_names[AUO_NUM_IDS];

void auo_lines_init(struct auo_lines *lines, struct device *dev, const struct auo_desc *desc);
int auo_line_get_regulator(struct auo_lines *lines, enum auo_line_id id, const char *name,
			   const struct auo_range *mv);
void auo_warn_shared_vdd(struct auo_lines *lines, const char *cause);

/* Queries. They use the recorded state, and do not access the hardware. */
bool auo_is_part_of(enum auo_line_id id, enum auo_line_id group);
enum auo_level auo_level(const struct auo_lines *lines, enum auo_line_id id);
struct auo_edge auo_last_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level to);
ktime_t auo_delay_end(struct auo_lines *lines, enum auo_line_id id, enum auo_level to,
		      enum auo_interval interval);
ktime_t auo_rise_time(const struct auo_lines *lines, enum auo_line_id id);

static inline enum auo_level auo_to_level(bool on)
{
	return on ? AUO_HIGH : AUO_LOW;
}

/* True if one level is high and the other is low */
static inline bool auo_are_opposite(enum auo_level a, enum auo_level b)
{
	return (a == AUO_LOW && b == AUO_HIGH) || (a == AUO_HIGH && b == AUO_LOW);
}

static inline bool auo_is_high(const struct auo_lines *lines, enum auo_line_id id)
{
	return auo_level(lines, id) == AUO_HIGH;
}

static inline bool auo_is_low(const struct auo_lines *lines, enum auo_line_id id)
{
	return auo_level(lines, id) == AUO_LOW;
}

/* True if auo_line_set() can switch the line */
static inline bool auo_is_wired(const struct auo_lines *lines, enum auo_line_id id)
{
	return lines->line[id].regulator.supply || lines->line[id].gpio;
}

/* Hardware access */
int auo_line_set(struct auo_lines *lines, enum auo_line_id id, bool on);
void auo_line_read(struct auo_lines *lines, enum auo_line_id id);
void auo_line_verify_high(struct auo_lines *lines, enum auo_line_id id);

/* Bookkeeping, for changes that do not go through auo_line_set() */
void auo_line_record_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level level,
			  ktime_t earliest);

/**
 * auo_line_reset_state() - record a level whose edge was not observed
 * @lines: the lines
 * @id: the line
 * @level: its level
 *
 * The line may have changed just now, so delays count from now.
 */
static inline void auo_line_reset_state(struct auo_lines *lines, enum auo_line_id id,
					enum auo_level level)
{
	auo_line_record_edge(lines, id, level, 0);
}

/**
 * auo_line_record_change() - record an edge, unless the line is already at that level
 * @lines: the lines
 * @id: the line
 * @level: its new level
 * @earliest: the change did not start before this time
 */
static inline void auo_line_record_change(struct auo_lines *lines, enum auo_line_id id,
					  enum auo_level level, ktime_t earliest)
{
	if (auo_level(lines, id) != level)
		auo_line_record_edge(lines, id, level, earliest);
}

#endif
