// SPDX-License-Identifier: GPL-2.0-only
/*
 * Moves the rails and signals, and keeps the times that the waits count from.
 *
 * Our own calls always set a level. A regulator's events add what its other
 * consumers do, and a read-back that disagrees makes the next wait a whole one.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>

#include "line.h"
#include "timing.h"

/* The regulator core may oversleep a stated rise by a quarter, and by this. */
#define OVERSLEEP_US	1000

const char * const auo_line_names[AUO_NUM_IDS] = {
	[AUO_VDD] = "VDD",
	[AUO_ENABLE] = "ENABLE",
	[AUO_OVERDRIVE] = "OVERDRIVE",
	[AUO_SELFTEST] = "SELFTEST",
	[AUO_HPD] = "HPD",
	[AUO_VIDEO] = "VIDEO",
	[AUO_VLED] = "VLED",
	[AUO_PWM] = "PWM",
	[AUO_LED_EN] = "LED_EN",
	[AUO_BACKLIGHT] = "LIGHT",
	[AUO_SUPPLY] = "VDD",
};

bool auo_is_part_of(enum auo_line_id id, enum auo_line_id group)
{
	if (group == AUO_SUPPLY)
		return id == AUO_VDD || id == AUO_ENABLE;
	if (group == AUO_BACKLIGHT)
		return id == AUO_VLED || id == AUO_PWM || id == AUO_LED_EN;

	return id == group;
}

/* One low part is enough to keep the light or the supply off. */
enum auo_level auo_level(const struct auo_lines *lines, enum auo_line_id id)
{
	unsigned int part, levels = 0;

	for (part = 0; part < AUO_NUM_LINES; part++)
		if (auo_is_part_of(part, id))
			levels |= BIT(READ_ONCE(lines->line[part].level));

	if (levels & BIT(AUO_LOW))
		return AUO_LOW;

	return levels & BIT(AUO_UNKNOWN) ? AUO_UNKNOWN : __ffs(levels);
}

/* The light and the supply rose with their last part, and fell with the first that is still low. */
struct auo_edge auo_edge(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	struct auo_edge edge = {};
	unsigned int part;
	bool by_first;

	spin_lock(&lines->lock);
	by_first = !on && auo_is_low(lines, id);
	edge.settled = by_first ? KTIME_MAX : 0;

	for (part = 0; part < AUO_NUM_LINES; part++) {
		const struct auo_line *line = &lines->line[part];

		if (auo_is_part_of(part, id) &&
		    (by_first ? line->level == AUO_LOW && line->edge[on].settled < edge.settled :
				line->edge[on].settled > edge.settled))
			edge = line->edge[on];
	}
	spin_unlock(&lines->lock);

	return edge;
}

/* When @wait is over, counted from the line's edge to @on. One that would not move gets it all. */
ktime_t auo_delay_end(struct auo_lines *lines, enum auo_line_id id, bool on, enum auo_interval wait)
{
	ktime_t from = auo_level(lines, id) == !on ? ktime_get_boottime() :
						     auo_edge(lines, id, on).settled;

	return ktime_add_ms(from, lines->desc->delays[wait].min_ms);
}

/* How long a line may go on moving after the supplier's call. The core waits out a stated rise. */
static ktime_t settling_time(const struct auo_lines *lines, enum auo_line_id id, bool on)
{
	bool is_rail = auo_is_part_of(id, AUO_SUPPLY) || lines->line[id].regulator.supply;

	if (is_rail && !(on && lines->line[id].regulator.rise_us))
		return ms_to_ktime(lines->desc->max_ramp_ms);

	return id == AUO_PWM ? lines->pwm_latency[on] : 0;
}

/* From the start of auo_line_set() until the line is surely up */
ktime_t auo_rise_time(const struct auo_lines *lines, enum auo_line_id id)
{
	return ktime_add_us(settling_time(lines, id, true), lines->line[id].regulator.rise_us);
}

void auo_line_record_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level level,
		     ktime_t earliest)
{
	struct auo_line *line = &lines->line[id];
	ktime_t now = ktime_get_boottime();
	struct auo_edge fall = { min(earliest, now), now, now + settling_time(lines, id, false) };
	struct auo_edge rise = { min(earliest, now), now, now + settling_time(lines, id, true) };

	spin_lock(&lines->lock);
	if (level != AUO_HIGH)
		line->edge[false] = fall;
	if (level != AUO_LOW)
		line->edge[true] = rise;
	WRITE_ONCE(line->level, level);
	spin_unlock(&lines->lock);

	if (lines->observe)
		lines->observe(lines->observer, id, level, level == AUO_LOW ? fall : rise);
}

void auo_warn_shared_vdd(struct auo_lines *lines, const char *cause)
{
	if (!test_and_set_bit(AUO_SUPPLY, &lines->warned))
		dev_warn(lines->dev,
			 "%s, so %s cannot be met; give the panel its own switched regulator, or a load switch in enable-gpios\n",
			 cause, auo_limits(lines->desc, AUO_VIDEO_LIMITS));
}

/* The core tells of a rise only after it has waited the off-on delay and the rise. */
static ktime_t estimate_rise_start(struct auo_lines *lines, enum auo_line_id id, bool by_other_consumer)
{
	const struct auo_line *line = &lines->line[id];
	u32 waited_us = line->regulator.rise_us + line->regulator.rise_us / 4 + OVERSLEEP_US;
	ktime_t guess = ktime_sub_us(ktime_get_boottime(), waited_us);
	struct auo_edge fall = auo_edge(lines, id, false);
	ktime_t allowed = ktime_add_us(fall.latest, line->regulator.off_on_us);

	return max(by_other_consumer ? guess : line->call_start, fall.earliest ? allowed : min(allowed, guess));
}

/* Runs under the regulator's lock, so rises and falls arrive in order. */
static int regulator_event(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct auo_line *line = container_of(nb, struct auo_line, notifier);
	bool by_other_consumer = READ_ONCE(line->caller) != current;
	struct auo_lines *lines = line->lines;
	enum auo_line_id id = line - lines->line;

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		line->fall_start = ktime_get_boottime();
	if (event & REGULATOR_EVENT_DISABLE)
		auo_line_record_edge(lines, id, AUO_LOW, line->fall_start);
	if (!(event & REGULATOR_EVENT_ENABLE))
		return NOTIFY_OK;

	auo_line_record_edge(lines, id, AUO_HIGH, estimate_rise_start(lines, id, by_other_consumer));
	if (by_other_consumer && id == AUO_VDD && auo_is_high(lines, AUO_SUPPLY) && !auo_is_edp(lines->desc))
		auo_warn_shared_vdd(lines, "another consumer switches VDD on");

	return NOTIFY_OK;
}

static void unregister_notifier(void *data)
{
	struct auo_line *line = data;

	regulator_unregister_notifier(line->regulator.supply, &line->notifier);
}

int auo_line_get_regulator(struct auo_lines *lines, enum auo_line_id id, const char *name,
		      const struct auo_range *mv)
{
	struct auo_line *line = &lines->line[id];
	int ret = auo_regulator_get(&line->regulator, lines->dev, name, mv->min, mv->max);

	if (ret || !line->regulator.supply)
		return ret;

	line->notifier.notifier_call = regulator_event;

	return regulator_register_notifier(line->regulator.supply, &line->notifier) ?:
	       devm_add_action_or_reset(lines->dev, unregister_notifier, line);
}

static enum auo_level read_back(struct auo_line *line)
{
	int level = line->gpio ? gpiod_get_value_cansleep(line->gpio) :
				 regulator_is_enabled(line->regulator.supply);

	return level < 0 ? AUO_UNKNOWN : level > 0;
}

/* Takes the supplier's word for the level. Moves nothing. */
void auo_line_read(struct auo_lines *lines, enum auo_line_id id)
{
	if (auo_is_wired(lines, id))
		auo_line_reset_state(lines, id, read_back(&lines->line[id]));
}

static void warn_read_back(struct auo_lines *lines, enum auo_line_id id, const char *how)
{
	unsigned long limits = id == AUO_VLED ? AUO_VLED_LIMITS : AUO_VDD_LIMITS;

	if (!test_and_set_bit(id, &lines->warned))
		dev_warn(lines->dev,
			 "%s %s, so %s may not be met; check that its regulator or GPIO reports its true state\n",
			 auo_line_names[id], how, auo_limits(lines->desc, limits));
}

/* Reads back a line that should be high. This waits for a switching that is under way. */
void auo_line_verify_high(struct auo_lines *lines, enum auo_line_id id)
{
	struct auo_line *line = &lines->line[id];
	bool was_high = auo_is_high(lines, id);
	enum auo_level level;

	if (!auo_is_wired(lines, id))
		return;

	level = read_back(line);
	if (!was_high || !auo_is_high(lines, id) || level == AUO_HIGH)
		return;

	if (level == AUO_LOW)
		warn_read_back(lines, id, "reads as off when it should be on");
	if (!line->held)
		auo_line_reset_state(lines, id, level);
}

static int drive_regulator(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	struct auo_line *line = &lines->line[id];
	bool was_high;
	int ret;

	if (on && auo_is_high(lines, id))
		auo_line_verify_high(lines, id);

	was_high = auo_is_high(lines, id);
	line->call_start = ktime_get_boottime();
	WRITE_ONCE(line->caller, current);
	ret = on ? regulator_enable(line->regulator.supply) : regulator_disable(line->regulator.supply);
	WRITE_ONCE(line->caller, NULL);

	if (on && !ret && auo_is_low(lines, id))
		warn_read_back(lines, id, "was already on, or its regulator sent no event");
	if (on && was_high && auo_edge(lines, id, true).earliest >= line->call_start)
		warn_read_back(lines, id, "read as on when it was off");
	if (on)
		return ret;

	/* With no event, it has stayed on only if it also reads so. */
	line->held = false;
	if (auo_is_high(lines, id))
		auo_line_verify_high(lines, id);

	/* If only the rail's parent has failed, the rail is off and our count is gone. */
	line->held = ret && !auo_is_low(lines, id);

	return line->held ? ret : 0;
}

/*
 * Setting the direction reports errors on every kernel, but does not always set
 * the level: ti-sn65dsi86 ignores the call once the pin is an output.
 */
static int drive_gpio(struct gpio_desc *gpio, bool on)
{
	int ret;

	ret = gpiod_direction_output(gpio, on);
	if (ret)
		return ret;

	return gpiod_set_value_cansleep(gpio, on);
}

/* A rail that others use may be on already, or stay on: ask for its level. */
int auo_line_set(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	unsigned int attempts = on && !auo_is_high(lines, id) ? 1 : AUO_MAX_ATTEMPTS;
	struct auo_line *line = &lines->line[id];
	ktime_t call_start = ktime_get_boottime();
	int ret;

	/* A GPIO that is not known to be low is lowered, whoever raised it. */
	if (!auo_is_wired(lines, id) ||
	    (line->held == on && (on || !line->gpio || auo_is_low(lines, id))))
		return 0;

	do {
		ret = line->gpio ? drive_gpio(line->gpio, on) : drive_regulator(lines, id, on);
	} while (ret && --attempts);

	if (ret) {
		dev_err(lines->dev, "cannot switch %s %s: %pe; check its regulator or GPIO controller\n", auo_line_names[id],
			on ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	line->held = on;
	if (on || line->gpio)
		auo_line_record_change(lines, id, on, call_start);

	return 0;
}

void auo_lines_init(struct auo_lines *lines, struct device *dev, const struct auo_desc *desc)
{
	unsigned int id;

	lines->dev = dev;
	lines->desc = desc;
	spin_lock_init(&lines->lock);

	for (id = 0; id < AUO_NUM_LINES; id++) {
		lines->line[id].lines = lines;
		lines->line[id].level = AUO_UNWIRED;
	}
}
