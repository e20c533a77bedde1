// SPDX-License-Identifier: GPL-2.0-only
/* Traces the lines' edges, and turns them into readings of the datasheet's intervals. */

#include <linux/device.h>
#include <linux/seq_file.h>

#include "meter.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define MS_LEN		24

static const char pin_cure[] = "a regulator, GPIO or PWM call was slow or failed; check its bus and the system load";

static const struct span {
	struct {
		u8 line;
		bool on;
	} from, to;
	const char *cure;
} spans[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME] = { { AUO_SUPPLY, false }, { AUO_SUPPLY, true },
		"give the regulator an off-on-delay-us, which applies to all of its consumers" },
	[AUO_VDD_TO_HPD] = { { AUO_SUPPLY, true }, { AUO_HPD, true }, "check the cable" },
	[AUO_VDD_TO_VIDEO] = { { AUO_SUPPLY, true }, { AUO_VIDEO, true },
		"specify a short startup-delay-us for VDD, speed up the transmitter, or add auo,prepare-after-transmitter" },
	[AUO_VLED_TO_PWM] = { { AUO_VLED, true }, { AUO_PWM, true }, pin_cure },
	[AUO_PWM_TO_LED_EN] = { { AUO_PWM, true }, { AUO_LED_EN, true }, pin_cure },
	[AUO_VIDEO_TO_LIGHT] = { { AUO_VIDEO, true }, { AUO_LIGHT, true }, pin_cure },
	[AUO_LED_EN_TO_PWM_OFF] = { { AUO_LED_EN, false }, { AUO_PWM, false }, pin_cure },
	[AUO_PWM_TO_VLED_OFF] = { { AUO_PWM, false }, { AUO_VLED, false }, pin_cure },
	[AUO_DARK_TO_VIDEO_OFF] = { { AUO_LIGHT, false }, { AUO_VIDEO, false }, pin_cure },
	[AUO_VIDEO_TO_VDD_OFF] = { { AUO_VIDEO, false }, { AUO_SUPPLY, false },
		"give the panel its own switched regulator, and use a transmitter that stops quickly" },
};

static const char *in_ms(char *text, s64 ns)
{
	struct timespec64 time = ns_to_timespec64(abs(ns));
	unsigned int us = time.tv_nsec / NSEC_PER_USEC;

	snprintf(text, MS_LEN, "%s%lld.%03u ms", ns < 0 ? "-" : "",
		 time.tv_sec * MSEC_PER_SEC + us / 1000, us % 1000);

	return text;
}

/* Puts @reading in words, by its bound that is nearer a limit. Returns whether it is beyond. */
static bool describe(const struct auo_meter *meter, enum auo_interval interval,
		     const struct auo_reading *reading, char *text, size_t size)
{
	const struct auo_delay *delay = &meter->lines->desc->delays[interval];
	ktime_t min = ms_to_ktime(delay->min_ms), max = ms_to_ktime(delay->max_ms);
	bool upper = max && (!min || max - reading->longest < reading->shortest - min);
	s64 margin = upper ? max - reading->longest : reading->shortest - min;
	bool certain = upper ? reading->shortest > max : reading->longest < min;
	const struct span *span = &spans[interval];
	char limit[MS_LEN], measured[MS_LEN], spare[MS_LEN];

	if (max)
		snprintf(limit, sizeof(limit), "%u to %u ms", delay->min_ms, delay->max_ms);
	else
		snprintf(limit, sizeof(limit), "%u ms or more", delay->min_ms);

	snprintf(text, size, "%-3s %s %s to %s %s: limit %s, measured %s or %s, margin %s%s",
		 delay->name, auo_line_names[span->from.line], span->from.on ? "on" : "off",
		 auo_line_names[span->to.line], span->to.on ? "on" : "off", limit,
		 in_ms(measured, upper ? reading->longest : reading->shortest),
		 upper ? "less" : "more", in_ms(spare, margin),
		 margin >= 0 ? "" : certain ? " BREACH" : " POSSIBLE BREACH");

	return margin < 0;
}

static struct auo_reading measure(struct auo_meter *meter, enum auo_interval interval,
				  const struct auo_edge *end)
{
	const struct auo_edge *start = &meter->start[interval];
	struct auo_reading reading = {
		.shortest = max_t(ktime_t, end->earliest - start->settled, 0),
		.longest = max_t(ktime_t, end->latest - start->earliest, 1),
	};
	char text[160];

	/* Video goes on past DRM's disable call, for all we know until VDD falls. */
	if (interval == AUO_VIDEO_TO_VDD_OFF)
		reading.shortest = 0;

	if (describe(meter, interval, &reading, text, sizeof(text)) &&
	    !test_and_set_bit(interval, &meter->logged))
		dev_warn(meter->lines->dev, "%s; %s\n", text, spans[interval].cure);

	return reading;
}

/* Traces a change of level, and ends and starts intervals with it. */
static void follow(struct auo_meter *meter, enum auo_line_id id, enum auo_level level,
		   struct auo_edge edge)
{
	const struct auo_desc *desc = meter->lines->desc;
	bool seen = edge.earliest && meter->level[id] == !level && level <= AUO_HIGH &&
		    !(id == AUO_PWM && meter->hides_pwm);
	unsigned int i;

	meter->level[id] = level;
	if (seen && id == AUO_SUPPLY && level == AUO_HIGH)
		memset(meter->reading, 0, AUO_LED_EN_TO_PWM_OFF * sizeof(*meter->reading));

	/* Power that ends without video is held to the same limit. */
	if (seen && id == AUO_SUPPLY && level == AUO_LOW && meter->start[AUO_VDD_TO_VIDEO].earliest)
		measure(meter, AUO_VDD_TO_VIDEO, &edge);

	if (seen && id != AUO_SUPPLY)
		trace_auo_panel_edge(dev_name(meter->lines->dev), desc->name, auo_line_names[id],
				     level, edge.latest, edge.latest - edge.earliest,
				     edge.settled - edge.latest);

	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		const struct span *span = &spans[i];

		/* An edge that we have missed may have ended a later run of the interval. */
		if (!seen && (span->to.line == id || span->from.line == id))
			meter->reading[i].longest = 0;

		if (span->to.line == id && span->to.on == level && seen && meter->start[i].earliest)
			meter->reading[i] = measure(meter, i, &edge);

		if (span->from.line == id && span->from.on == level && seen && desc->delays[i].name)
			meter->start[i] = edge;
		else if (span->from.line == id || span->to.line == id)
			meter->start[i].earliest = 0;
	}
}

static void watch(void *data, enum auo_line_id id, enum auo_level level, struct auo_edge edge)
{
	struct auo_meter *meter = data;
	unsigned int whole;

	spin_lock(&meter->lock);
	if (meter->level[id] != !level)
		edge.earliest = 0;
	follow(meter, id, level, edge);

	/* The light and the supply move with a part, or are renewed by one that was read afresh. */
	for (whole = AUO_NUM_LINES; whole < AUO_NUM_IDS; whole++) {
		enum auo_level now = auo_level(meter->lines, whole);

		if (!auo_is_part_of(id, whole) ||
		    (now == meter->level[whole] && (edge.earliest || now != level)))
			continue;

		if (now == AUO_HIGH)
			edge.settled = auo_edge(meter->lines, whole, true).settled;
		follow(meter, whole, now, edge);

		/* HPD is the panel's output, and goes with its supply. */
		if (whole == AUO_SUPPLY && now == AUO_LOW && meter->level[AUO_HPD] != AUO_TIED &&
		    meter->level[AUO_HPD] != AUO_LOW)
			follow(meter, AUO_HPD, AUO_LOW, edge);
	}
	spin_unlock(&meter->lock);
}

void auo_meter_init(struct auo_meter *meter, struct auo_lines *lines)
{
	unsigned int id;

	meter->lines = lines;
	spin_lock_init(&meter->lock);
	for (id = 0; id < AUO_NUM_IDS; id++)
		meter->level[id] = AUO_TIED;

	lines->watcher = meter;
	lines->watch = watch;
}

void auo_meter_show(struct auo_meter *meter, struct seq_file *s)
{
	char text[160];
	unsigned int i;

	spin_lock(&meter->lock);
	seq_puts(s, "last power-up:\n");
	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		if (i == AUO_LED_EN_TO_PWM_OFF)
			seq_puts(s, "last power-down:\n");
		if (!meter->reading[i].longest)
			continue;

		describe(meter, i, &meter->reading[i], text, sizeof(text));
		seq_printf(s, "  %s\n", text);
	}
	spin_unlock(&meter->lock);
}
