// SPDX-License-Identifier: GPL-2.0-only
/* Traces the lines' edges, measures the datasheet's intervals, and logs violations. */

#include <linux/device.h>
#include <linux/seq_file.h>

#include "monitor.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define MS_LEN		24
#define LINE_LEN	160

/* The intervals before this one belong to a power-up. */
#define FIRST_POWER_DOWN_INTERVAL	AUO_LED_EN_TO_PWM_OFF

struct transition {
	enum auo_line_id line;
	enum auo_level level;
};

#define RISE(id)	{ id, AUO_HIGH }
#define FALL(id)	{ id, AUO_LOW }

static const struct interval_def {
	struct transition from;
	struct transition to;
} interval_defs[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME]			= { FALL(AUO_SUPPLY), RISE(AUO_SUPPLY) },
	[AUO_VDD_TO_HPD]		= { RISE(AUO_SUPPLY), RISE(AUO_HPD) },
	[AUO_VDD_TO_VIDEO]		= { RISE(AUO_SUPPLY), RISE(AUO_VIDEO) },
	[AUO_VLED_TO_PWM]		= { RISE(AUO_VLED), RISE(AUO_PWM) },
	[AUO_PWM_TO_LED_EN]		= { RISE(AUO_PWM), RISE(AUO_LED_EN) },
	[AUO_VIDEO_TO_BACKLIGHT]	= { RISE(AUO_VIDEO), RISE(AUO_BACKLIGHT) },
	[AUO_LED_EN_TO_PWM_OFF]		= { FALL(AUO_LED_EN), FALL(AUO_PWM) },
	[AUO_PWM_TO_VLED_OFF]		= { FALL(AUO_PWM), FALL(AUO_VLED) },
	[AUO_BACKLIGHT_TO_VIDEO_OFF]	= { FALL(AUO_BACKLIGHT), FALL(AUO_VIDEO) },
	[AUO_VIDEO_TO_VDD_OFF]		= { FALL(AUO_VIDEO), FALL(AUO_SUPPLY) },
};

/* What to do about a violation. The driver's own delays meet the other intervals. */
static const char * const fixes[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME] =
		"give the regulator an off-on-delay-us, which applies to all of its consumers",
	[AUO_VDD_TO_HPD] = "check the cable",
	[AUO_VDD_TO_VIDEO] =
		"specify a short startup-delay-us for VDD, speed up the transmitter, or add auo,prepare-after-transmitter",
	[AUO_VIDEO_TO_VDD_OFF] =
		"give the panel its own switched regulator, and use a transmitter that stops quickly",
};

static const char *fix_for(enum auo_interval interval)
{
	if (fixes[interval])
		return fixes[interval];

	return "a regulator, GPIO or PWM call was slow or failed; check its bus and the CPU load";
}

static const char *on_or_off(enum auo_level level)
{
	return level == AUO_HIGH ? "on" : "off";
}

static const char *format_ms(char text[MS_LEN], s64 ns)
{
	struct timespec64 time = ns_to_timespec64(abs(ns));
	unsigned int us = time.tv_nsec / NSEC_PER_USEC;

	snprintf(text, MS_LEN, "%s%lld.%03u ms", ns < 0 ? "-" : "",
		 time.tv_sec * MSEC_PER_SEC + us / 1000, us % 1000);

	return text;
}

/*
 * Formats one line of the status file, with the bound that is closer to its limit.
 * Returns true if that bound violates the limit. Scripts parse this format.
 */
static bool format_measurement(const struct auo_monitor *monitor, enum auo_interval interval,
			       const struct auo_measurement *result, char text[LINE_LEN])
{
	const struct auo_delay *delay = &monitor->lines->desc->delays[interval];
	ktime_t min = ms_to_ktime(delay->min_ms), max = ms_to_ktime(delay->max_ms);
	const struct interval_def *def = &interval_defs[interval];
	char limit_text[MS_LEN], bound_text[MS_LEN], margin_text[MS_LEN];
	const char *direction, *verdict = "";
	s64 bound, margin;
	bool certain;

	if (max && (!min || max - result->longest < result->shortest - min)) {
		bound = result->longest;
		direction = "less";
		margin = max - bound;
		certain = result->shortest > max;
	} else {
		bound = result->shortest;
		direction = "more";
		margin = bound - min;
		certain = result->longest < min;
	}

	if (margin < 0)
		verdict = certain ? " BREACH" : " POSSIBLE BREACH";

	if (max)
		snprintf(limit_text, MS_LEN, "%u to %u ms", delay->min_ms, delay->max_ms);
	else
		snprintf(limit_text, MS_LEN, "%u ms or more", delay->min_ms);

	snprintf(text, LINE_LEN, "%-3s %s %s to %s %s: limit %s, measured %s or %s, margin %s%s",
		 delay->name, auo_line_names[def->from.line], on_or_off(def->from.level),
		 auo_line_names[def->to.line], on_or_off(def->to.level), limit_text,
		 format_ms(bound_text, bound), direction, format_ms(margin_text, margin), verdict);

	return margin < 0;
}

/* Measures a running interval that ends with @end, and logs its first violation. */
static struct auo_measurement measure(struct auo_monitor *monitor, enum auo_interval interval,
				      const struct auo_edge *end)
{
	const struct auo_edge *start = &monitor->start[interval];
	struct auo_measurement result = {
		.shortest = max_t(ktime_t, end->earliest - start->settled, 0),
		.longest = max_t(ktime_t, end->latest - start->earliest, 1),
	};
	char text[LINE_LEN];

	/* Video continues after DRM's disable call, possibly until VDD turns off. */
	if (interval == AUO_VIDEO_TO_VDD_OFF)
		result.shortest = 0;

	if (format_measurement(monitor, interval, &result, text) &&
	    !test_and_set_bit(interval, &monitor->warned))
		dev_warn(monitor->lines->dev, "%s; %s\n", text, fix_for(interval));

	return result;
}

static bool is_running(const struct auo_monitor *monitor, enum auo_interval interval)
{
	return monitor->start[interval].earliest;
}

static bool involves(enum auo_interval interval, enum auo_line_id id)
{
	return interval_defs[interval].from.line == id || interval_defs[interval].to.line == id;
}

/* The line changed at an unknown time, which invalidates every interval that involves it. */
static void handle_missed_edge(struct auo_monitor *monitor, enum auo_line_id id)
{
	unsigned int i;

	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		if (involves(i, id)) {
			monitor->result[i].longest = 0;
			monitor->start[i].earliest = 0;
		}
	}
}

static void handle_supply_edge(struct auo_monitor *monitor, enum auo_level level,
			       const struct auo_edge *edge)
{
	/* A new power-up begins, so forget the results of the last one. */
	if (level == AUO_HIGH)
		memset(monitor->result, 0, FIRST_POWER_DOWN_INTERVAL * sizeof(*monitor->result));

	/* The limit from VDD on to video also applies if VDD turns off without any video. */
	if (level == AUO_LOW && is_running(monitor, AUO_VDD_TO_VIDEO))
		measure(monitor, AUO_VDD_TO_VIDEO, edge);
}

/* Traces an edge, ends the intervals that lead to it, and starts those that begin with it. */
static void handle_edge(struct auo_monitor *monitor, enum auo_line_id id, enum auo_level level,
			const struct auo_edge *edge)
{
	const struct auo_desc *desc = monitor->lines->desc;
	bool observed = edge->earliest && auo_are_opposite(monitor->level[id], level);
	unsigned int i;

	monitor->level[id] = level;
	if (!observed || (id == AUO_PWM && monitor->pwm_is_unknown)) {
		handle_missed_edge(monitor, id);
		return;
	}

	/* The trace has VDD and ENABLE, so it does not need their group. */
	if (id == AUO_SUPPLY)
		handle_supply_edge(monitor, level, edge);
	else
		trace_auo_panel_edge(dev_name(monitor->lines->dev), desc->name, auo_line_names[id],
				     level == AUO_HIGH, edge->latest, edge->latest - edge->earliest,
				     edge->settled - edge->latest);

	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		const struct interval_def *def = &interval_defs[i];

		if (def->to.line == id && def->to.level == level && is_running(monitor, i))
			monitor->result[i] = measure(monitor, i, edge);

		if (def->from.line == id && def->from.level == level && desc->delays[i].name)
			monitor->start[i] = *edge;
		else if (involves(i, id))
			monitor->start[i].earliest = 0;
	}
}

/* One of the group's lines has been recorded at @line_level. */
static void update_group(struct auo_monitor *monitor, enum auo_line_id group,
			 enum auo_level line_level, struct auo_edge edge)
{
	enum auo_level level = auo_level(monitor->lines, group);
	enum auo_level hpd = monitor->level[AUO_HPD];

	/* If the line's edge was missed, the group may have had one too. */
	bool may_have_changed = !edge.earliest && level == line_level;

	if (level == monitor->level[group] && !may_have_changed)
		return;

	if (level == AUO_HIGH)
		edge.settled = auo_last_edge(monitor->lines, group, AUO_HIGH).settled;
	handle_edge(monitor, group, level, &edge);

	/* HPD is an output of the panel, so it falls with the panel's supply. */
	if (group == AUO_SUPPLY && level == AUO_LOW && hpd != AUO_UNWIRED && hpd != AUO_LOW)
		handle_edge(monitor, AUO_HPD, AUO_LOW, &edge);
}

static void observe(void *data, enum auo_line_id id, enum auo_level level, struct auo_edge edge)
{
	struct auo_monitor *monitor = data;
	unsigned int group;

	spin_lock(&monitor->lock);
	if (!auo_are_opposite(monitor->level[id], level))
		edge.earliest = 0;
	handle_edge(monitor, id, level, &edge);

	for (group = AUO_NUM_LINES; group < AUO_NUM_IDS; group++)
		if (auo_is_part_of(id, group))
			update_group(monitor, group, level, edge);
	spin_unlock(&monitor->lock);
}

/**
 * auo_monitor_init() - start to observe a panel's lines
 * @monitor: zeroed structure
 * @lines: the lines, before any level has been recorded
 */
void auo_monitor_init(struct auo_monitor *monitor, struct auo_lines *lines)
{
	unsigned int id;

	monitor->lines = lines;
	spin_lock_init(&monitor->lock);
	for (id = 0; id < AUO_NUM_IDS; id++)
		monitor->level[id] = AUO_UNWIRED;

	lines->observer = monitor;
	lines->observe = observe;
}

/**
 * auo_monitor_show() - print the last power-up's and power-down's measurements
 * @monitor: the monitor
 * @s: the status file
 */
void auo_monitor_show(struct auo_monitor *monitor, struct seq_file *s)
{
	char text[LINE_LEN];
	unsigned int i;

	spin_lock(&monitor->lock);
	seq_puts(s, "last power-up:\n");
	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		if (i == FIRST_POWER_DOWN_INTERVAL)
			seq_puts(s, "last power-down:\n");
		if (!monitor->result[i].longest)
			continue;

		format_measurement(monitor, i, &monitor->result[i], text);
		seq_printf(s, "  %s\n", text);
	}
	spin_unlock(&monitor->lock);
}
