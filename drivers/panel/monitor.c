// SPDX-License-Identifier: GPL-2.0-only
/* Traces the lines' edges, and turns them into readings of the datasheet's intervals. */

#include <linux/device.h>
#include <linux/seq_file.h>

#include "monitor.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define MS_LEN		24

static const char slow_call_fix[] = "a regulator, GPIO or PWM call was slow or failed; check its bus and the system load";

static const struct interval_def {
	struct {
		u8 line;
		bool on;
	} from, to;
	const char *fix;
} interval_defs[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME] = { { AUO_SUPPLY, false }, { AUO_SUPPLY, true },
		"give the regulator an off-on-delay-us, which applies to all of its consumers" },
	[AUO_VDD_TO_HPD] = { { AUO_SUPPLY, true }, { AUO_HPD, true }, "check the cable" },
	[AUO_VDD_TO_VIDEO] = { { AUO_SUPPLY, true }, { AUO_VIDEO, true },
		"specify a short startup-delay-us for VDD, speed up the transmitter, or add auo,prepare-after-transmitter" },
	[AUO_VLED_TO_PWM] = { { AUO_VLED, true }, { AUO_PWM, true }, slow_call_fix },
	[AUO_PWM_TO_LED_EN] = { { AUO_PWM, true }, { AUO_LED_EN, true }, slow_call_fix },
	[AUO_VIDEO_TO_BACKLIGHT] = { { AUO_VIDEO, true }, { AUO_BACKLIGHT, true }, slow_call_fix },
	[AUO_LED_EN_TO_PWM_OFF] = { { AUO_LED_EN, false }, { AUO_PWM, false }, slow_call_fix },
	[AUO_PWM_TO_VLED_OFF] = { { AUO_PWM, false }, { AUO_VLED, false }, slow_call_fix },
	[AUO_BACKLIGHT_TO_VIDEO_OFF] = { { AUO_BACKLIGHT, false }, { AUO_VIDEO, false }, slow_call_fix },
	[AUO_VIDEO_TO_VDD_OFF] = { { AUO_VIDEO, false }, { AUO_SUPPLY, false },
		"give the panel its own switched regulator, and use a transmitter that stops quickly" },
};

static const char *format_ms(char *text, s64 ns)
{
	struct timespec64 time = ns_to_timespec64(abs(ns));
	unsigned int us = time.tv_nsec / NSEC_PER_USEC;

	snprintf(text, MS_LEN, "%s%lld.%03u ms", ns < 0 ? "-" : "",
		 time.tv_sec * MSEC_PER_SEC + us / 1000, us % 1000);

	return text;
}

/* Puts @reading in words, by its bound that is nearer a limit. Returns whether it is beyond. */
static bool format_measurement(const struct auo_monitor *monitor, enum auo_interval interval,
		     const struct auo_measurement *result, char *text, size_t size)
{
	const struct auo_delay *delay = &monitor->lines->desc->delays[interval];
	ktime_t min = ms_to_ktime(delay->min_ms), max = ms_to_ktime(delay->max_ms);
	bool upper = max && (!min || max - result->longest < result->shortest - min);
	s64 margin = upper ? max - result->longest : result->shortest - min;
	bool certain = upper ? result->shortest > max : result->longest < min;
	const struct interval_def *interval_def = &interval_defs[interval];
	char limit[MS_LEN], measured[MS_LEN], spare[MS_LEN];

	if (max)
		snprintf(limit, sizeof(limit), "%u to %u ms", delay->min_ms, delay->max_ms);
	else
		snprintf(limit, sizeof(limit), "%u ms or more", delay->min_ms);

	snprintf(text, size, "%-3s %s %s to %s %s: limit %s, measured %s or %s, margin %s%s",
		 delay->name, auo_line_names[interval_def->from.line], interval_def->from.on ? "on" : "off",
		 auo_line_names[interval_def->to.line], interval_def->to.on ? "on" : "off", limit,
		 format_ms(measured, upper ? result->longest : result->shortest),
		 upper ? "less" : "more", format_ms(spare, margin),
		 margin >= 0 ? "" : certain ? " BREACH" : " POSSIBLE BREACH");

	return margin < 0;
}

static struct auo_measurement measure(struct auo_monitor *monitor, enum auo_interval interval,
				  const struct auo_edge *end)
{
	const struct auo_edge *start = &monitor->start[interval];
	struct auo_measurement result = {
		.shortest = max_t(ktime_t, end->earliest - start->settled, 0),
		.longest = max_t(ktime_t, end->latest - start->earliest, 1),
	};
	char text[160];

	/* Video goes on past DRM's disable call, for all we know until VDD falls. */
	if (interval == AUO_VIDEO_TO_VDD_OFF)
		result.shortest = 0;

	if (format_measurement(monitor, interval, &result, text, sizeof(text)) &&
	    !test_and_set_bit(interval, &monitor->warned))
		dev_warn(monitor->lines->dev, "%s; %s\n", text, interval_defs[interval].fix);

	return result;
}

/* Traces a change of level, and ends and starts intervals with it. */
static void handle_edge(struct auo_monitor *monitor, enum auo_line_id id, enum auo_level level,
		   struct auo_edge edge)
{
	const struct auo_desc *desc = monitor->lines->desc;
	bool seen = edge.earliest && monitor->level[id] == !level && level <= AUO_HIGH &&
		    !(id == AUO_PWM && monitor->pwm_is_unknown);
	unsigned int i;

	monitor->level[id] = level;
	if (seen && id == AUO_SUPPLY && level == AUO_HIGH)
		memset(monitor->result, 0, AUO_LED_EN_TO_PWM_OFF * sizeof(*monitor->result));

	/* Power that ends without video is held to the same limit. */
	if (seen && id == AUO_SUPPLY && level == AUO_LOW && monitor->start[AUO_VDD_TO_VIDEO].earliest)
		measure(monitor, AUO_VDD_TO_VIDEO, &edge);

	if (seen && id != AUO_SUPPLY)
		trace_auo_panel_edge(dev_name(monitor->lines->dev), desc->name, auo_line_names[id],
				     level, edge.latest, edge.latest - edge.earliest,
				     edge.settled - edge.latest);

	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		const struct interval_def *interval_def = &interval_defs[i];

		/* An edge that we have missed may have ended a later run of the interval. */
		if (!seen && (interval_def->to.line == id || interval_def->from.line == id))
			monitor->result[i].longest = 0;

		if (interval_def->to.line == id && interval_def->to.on == level && seen && monitor->start[i].earliest)
			monitor->result[i] = measure(monitor, i, &edge);

		if (interval_def->from.line == id && interval_def->from.on == level && seen && desc->delays[i].name)
			monitor->start[i] = edge;
		else if (interval_def->from.line == id || interval_def->to.line == id)
			monitor->start[i].earliest = 0;
	}
}

static void observe(void *data, enum auo_line_id id, enum auo_level level, struct auo_edge edge)
{
	struct auo_monitor *monitor = data;
	unsigned int group;

	spin_lock(&monitor->lock);
	if (monitor->level[id] != !level)
		edge.earliest = 0;
	handle_edge(monitor, id, level, edge);

	/* The light and the supply move with a part, or are renewed by one that was read afresh. */
	for (group = AUO_NUM_LINES; group < AUO_NUM_IDS; group++) {
		enum auo_level now = auo_level(monitor->lines, group);

		if (!auo_is_part_of(id, group) ||
		    (now == monitor->level[group] && (edge.earliest || now != level)))
			continue;

		if (now == AUO_HIGH)
			edge.settled = auo_edge(monitor->lines, group, true).settled;
		handle_edge(monitor, group, now, edge);

		/* HPD is the panel's output, and goes with its supply. */
		if (group == AUO_SUPPLY && now == AUO_LOW && monitor->level[AUO_HPD] != AUO_UNWIRED &&
		    monitor->level[AUO_HPD] != AUO_LOW)
			handle_edge(monitor, AUO_HPD, AUO_LOW, edge);
	}
	spin_unlock(&monitor->lock);
}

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

void auo_monitor_show(struct auo_monitor *monitor, struct seq_file *s)
{
	char text[160];
	unsigned int i;

	spin_lock(&monitor->lock);
	seq_puts(s, "last power-up:\n");
	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		if (i == AUO_LED_EN_TO_PWM_OFF)
			seq_puts(s, "last power-down:\n");
		if (!monitor->result[i].longest)
			continue;

		format_measurement(monitor, i, &monitor->result[i], text, sizeof(text));
		seq_printf(s, "  %s\n", text);
	}
	spin_unlock(&monitor->lock);
}
