// SPDX-License-Identifier: GPL-2.0-only
/* Moves single rails and signals, and keeps the time of every edge. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "panel.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define SLEEP_SLACK_US	50
#define POLL_US		250

const char * const auo_line_names[AUO_NUM_LINES] = {
	[AUO_VDD] = "VDD",
	[AUO_ENABLE] = "ENABLE",
	[AUO_OVERDRIVE] = "OVERDRIVE",
	[AUO_SELFTEST] = "SELFTEST",
	[AUO_HPD] = "HPD",
	[AUO_VIDEO] = "VIDEO",
	[AUO_VLED] = "VLED",
	[AUO_PWM] = "PWM",
	[AUO_LED_EN] = "LED_EN",
	[AUO_LIGHT] = "LIGHT",
};

const struct auo_span auo_spans[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME]		= { { AUO_VDD, false }, { AUO_VDD, true } },
	[AUO_VDD_TO_HPD]	= { { AUO_VDD, true }, { AUO_HPD, true } },
	[AUO_VDD_TO_VIDEO]	= { { AUO_VDD, true }, { AUO_VIDEO, true } },
	[AUO_VLED_TO_PWM]	= { { AUO_VLED, true }, { AUO_PWM, true } },
	[AUO_PWM_TO_LED_EN]	= { { AUO_PWM, true }, { AUO_LED_EN, true } },
	[AUO_VIDEO_TO_LIGHT]	= { { AUO_VIDEO, true }, { AUO_LIGHT, true } },
	[AUO_LED_EN_TO_PWM_OFF]	= { { AUO_LED_EN, false }, { AUO_PWM, false } },
	[AUO_PWM_TO_VLED_OFF]	= { { AUO_PWM, false }, { AUO_VLED, false } },
	[AUO_DARK_TO_VIDEO_OFF]	= { { AUO_LIGHT, false }, { AUO_VIDEO, false } },
	[AUO_VIDEO_TO_VDD_OFF]	= { { AUO_VIDEO, false }, { AUO_VDD, false } },
};

static ktime_t edge_time(const struct auo_lines *lines, struct auo_edge edge)
{
	return lines->line[edge.line].edge[edge.on];
}

bool auo_line_is_wired(const struct auo_panel *p, enum auo_line_id id)
{
	return p->lines.line[id].supply || p->lines.line[id].gpio;
}

bool auo_line_is_on(const struct auo_panel *p, enum auo_line_id id)
{
	return READ_ONCE(p->lines.line[id].on);
}

/* A switch that the board does not let us move is tied on. */
bool auo_line_passes(const struct auo_panel *p, enum auo_line_id id)
{
	return !auo_line_is_wired(p, id) || auo_line_is_on(p, id);
}

static void measure(struct auo_lines *lines, enum auo_line_id id, bool on,
		    ktime_t now)
{
	unsigned int i;

	/* A new power-up: forget the last one. */
	if (id == AUO_VDD && on)
		memset(lines->measured, 0, AUO_LED_EN_TO_PWM_OFF * sizeof(ktime_t));

	for (i = 0; i < AUO_NUM_INTERVALS; i++) {
		const struct auo_span *span = &auo_spans[i];
		ktime_t from = edge_time(lines, span->from);

		/* Only the first such edge after the start ends an interval. */
		if (span->to.line == id && span->to.on == on &&
		    from > edge_time(lines, span->to))
			lines->measured[i] = max_t(ktime_t, now - from, 1);
	}
}

/* Records that a line has just moved. */
void auo_line_note(struct auo_panel *p, enum auo_line_id id, bool on)
{
	struct auo_line *line = &p->lines.line[id];
	ktime_t now;

	if (line->on == on)
		return;

	now = ktime_get_boottime();

	spin_lock(&p->lines.lock);
	measure(&p->lines, id, on, now);
	line->edge[on] = now;
	WRITE_ONCE(line->on, on);
	spin_unlock(&p->lines.lock);

	trace_auo_panel_edge(dev_name(p->dev), p->desc->name, auo_line_names[id],
			     on, now);
}

/* If only the rail's parent fails, the rail is off and our count is gone. */
static int disable_supply(struct regulator *supply)
{
	int ret = regulator_disable(supply);

	return ret && regulator_is_enabled(supply) ? ret : 0;
}

static int drive(struct auo_line *line, bool on, unsigned int tries)
{
	int ret;

	do {
		/* Unlike gpiod_set_value(), this reports errors on every kernel. */
		if (line->gpio)
			ret = gpiod_direction_output(line->gpio, on);
		else if (on)
			ret = regulator_enable(line->supply);
		else
			ret = disable_supply(line->supply);
	} while (ret && --tries);

	return ret;
}

/* Does nothing to a line that is not wired, or is there already. */
int auo_line_set(struct auo_panel *p, enum auo_line_id id, bool on)
{
	struct auo_line *line = &p->lines.line[id];
	int ret;

	if (!auo_line_is_wired(p, id) || line->on == on)
		return 0;

	ret = drive(line, on, on ? 1 : AUO_TRIES);
	if (ret)
		dev_err(p->dev, "cannot switch %s %s: %pe\n", auo_line_names[id],
			on ? "on" : "off", ERR_PTR(ret));
	else
		auo_line_note(p, id, on);

	return ret;
}

/* Returns the level that the hardware has, or an error. Moves nothing. */
int auo_line_sense(struct auo_panel *p, enum auo_line_id id)
{
	struct auo_line *line = &p->lines.line[id];

	if (line->gpio)
		return gpiod_get_value_cansleep(line->gpio);

	return line->supply ? regulator_is_enabled(line->supply) : 0;
}

/* Takes charge of a line at the level that it has, without an edge. */
int auo_line_adopt(struct auo_panel *p, enum auo_line_id id, bool on)
{
	struct auo_line *line = &p->lines.line[id];
	int ret = 0;

	if (line->gpio || (line->supply && on))
		ret = drive(line, on, AUO_TRIES);

	/* A rail that we hold no count on is not ours to switch off. */
	line->on = on && !(ret && line->supply);

	return ret;
}

/* The earliest time at which @interval may end */
ktime_t auo_interval_end(const struct auo_panel *p, enum auo_interval interval)
{
	return ktime_add_ms(edge_time(&p->lines, auo_spans[interval].from),
			    p->desc->delays[interval].min_ms);
}

void auo_sleep_until(ktime_t deadline)
{
	s64 ns = deadline - ktime_get_boottime();
	u32 us;

	if (ns <= 0)
		return;

	/* No wait here comes near the 4 s that 32 bits hold. */
	us = DIV_ROUND_UP((u32)ns, 1000);
	usleep_range(us, us + SLEEP_SLACK_US);
}

/* Sleeps for what is left of @interval, counted from the edge that began it. */
void auo_wait(const struct auo_panel *p, enum auo_interval interval)
{
	auo_sleep_until(auo_interval_end(p, interval));
}

/* Returns what @test does once that is not 0, or 0 once @deadline has passed. */
int auo_poll(int (*test)(void *data), void *data, ktime_t deadline)
{
	bool late;
	int ret;

	for (;;) {
		late = ktime_get_boottime() > deadline;
		ret = test(data);
		if (ret || late)
			return ret;

		usleep_range(POLL_US, POLL_US + SLEEP_SLACK_US);
	}
}
