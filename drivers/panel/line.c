// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switches the supplies and signals, and records the times that delays count from.
 *
 * The driver's own calls always set the recorded level. Regulator events add
 * what other consumers do. If a read-back disagrees with the record, the next
 * delay is waited in full.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>
#include <linux/sched.h>

#include "line.h"
#include "timing.h"

/* The regulator core may sleep longer than the specified rise time: by a quarter, plus this. */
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

/**
 * auo_is_part_of() - check if a line belongs to a group
 * @id: the line
 * @group: a group, or a line, which counts as a group of one
 *
 * Return: true if it does.
 */
bool auo_is_part_of(enum auo_line_id id, enum auo_line_id group)
{
	if (group == AUO_SUPPLY)
		return id == AUO_VDD || id == AUO_ENABLE;
	if (group == AUO_BACKLIGHT)
		return id == AUO_VLED || id == AUO_PWM || id == AUO_LED_EN;

	return id == group;
}

/**
 * auo_level() - get the recorded level of a line or group
 * @lines: the lines
 * @id: the line or group
 *
 * Return: the level. A group is low as soon as one of its lines is low.
 */
enum auo_level auo_level(const struct auo_lines *lines, enum auo_line_id id)
{
	unsigned int part, levels = 0;

	for (part = 0; part < AUO_NUM_LINES; part++)
		if (auo_is_part_of(part, id))
			levels |= BIT(READ_ONCE(lines->line[part].level));

	if (levels & BIT(AUO_LOW))
		return AUO_LOW;
	if (levels & BIT(AUO_UNKNOWN))
		return AUO_UNKNOWN;
	if (levels & BIT(AUO_HIGH))
		return AUO_HIGH;

	return AUO_UNWIRED;
}

static struct auo_edge earliest_fall(const struct auo_lines *lines, enum auo_line_id group)
{
	struct auo_edge edge = { .settled = KTIME_MAX };
	unsigned int id;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		const struct auo_line *line = &lines->line[id];

		if (auo_is_part_of(id, group) && line->level == AUO_LOW &&
		    line->last_fall.settled < edge.settled)
			edge = line->last_fall;
	}

	return edge;
}

static struct auo_edge latest_edge(const struct auo_lines *lines, enum auo_line_id group,
				   enum auo_level to)
{
	struct auo_edge edge = {};
	unsigned int id;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		const struct auo_line *line = &lines->line[id];
		const struct auo_edge *last = to == AUO_HIGH ? &line->last_rise : &line->last_fall;

		if (auo_is_part_of(id, group) && last->settled > edge.settled)
			edge = *last;
	}

	return edge;
}

/**
 * auo_last_edge() - get the last rise or fall of a line or group
 * @lines: the lines
 * @id: the line or group
 * @to: %AUO_HIGH for the rise, %AUO_LOW for the fall
 *
 * A group rises with its last line, and falls with the first line that is still low.
 *
 * Return: the edge, which is all zeroes if there has been none.
 */
struct auo_edge auo_last_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level to)
{
	struct auo_edge edge;

	spin_lock(&lines->lock);
	if (to == AUO_LOW && auo_is_low(lines, id))
		edge = earliest_fall(lines, id);
	else
		edge = latest_edge(lines, id, to);
	spin_unlock(&lines->lock);

	return edge;
}

/**
 * auo_delay_end() - get the time at which a minimum delay is over
 * @lines: the lines
 * @id: the line or group whose edge starts the delay
 * @to: the level after that edge
 * @interval: the delay
 *
 * If the line has failed to switch, the delay counts from now.
 *
 * Return: a time on the boot-time clock, which may be in the past.
 */
ktime_t auo_delay_end(struct auo_lines *lines, enum auo_line_id id, enum auo_level to,
		      enum auo_interval interval)
{
	ktime_t start;

	if (auo_are_opposite(auo_level(lines, id), to))
		start = ktime_get_boottime();
	else
		start = auo_last_edge(lines, id, to).settled;

	return ktime_add_ms(start, lines->desc->delays[interval].min_ms);
}

/* How long a line may still be changing after the call that switches it has returned */
static ktime_t settling_time(const struct auo_lines *lines, enum auo_line_id id, enum auo_level to)
{
	const struct auo_regulator *regulator = &lines->line[id].regulator;

	if (id == AUO_PWM)
		return to == AUO_HIGH ? lines->pwm_start_latency : lines->pwm_stop_latency;
	if (!auo_is_part_of(id, AUO_SUPPLY) && !regulator->supply)
		return 0;

	/* regulator_enable() has already waited for a rise time that the node specifies. */
	if (to == AUO_HIGH && regulator->rise_us)
		return 0;

	return ms_to_ktime(lines->desc->max_ramp_ms);
}

/**
 * auo_rise_time() - get the time that a line needs to turn on
 * @lines: the lines
 * @id: the line
 *
 * Return: the time from the start of auo_line_set() until the line is certainly high.
 */
ktime_t auo_rise_time(const struct auo_lines *lines, enum auo_line_id id)
{
	return ktime_add_us(settling_time(lines, id, AUO_HIGH), lines->line[id].regulator.rise_us);
}

/**
 * auo_line_record_edge() - record that a line has changed
 * @lines: the lines
 * @id: the line
 * @level: its new level; %AUO_UNKNOWN and %AUO_UNWIRED count as both a rise and a fall
 * @earliest: the change started between this time and now; 0 if it was not observed
 */
void auo_line_record_edge(struct auo_lines *lines, enum auo_line_id id, enum auo_level level,
			  ktime_t earliest)
{
	struct auo_line *line = &lines->line[id];
	ktime_t now = ktime_get_boottime();
	struct auo_edge fall = { .earliest = min(earliest, now), .latest = now };
	struct auo_edge rise = fall;

	fall.settled = now + settling_time(lines, id, AUO_LOW);
	rise.settled = now + settling_time(lines, id, AUO_HIGH);

	spin_lock(&lines->lock);
	if (level != AUO_HIGH)
		line->last_fall = fall;
	if (level != AUO_LOW)
		line->last_rise = rise;
	WRITE_ONCE(line->level, level);
	spin_unlock(&lines->lock);

	if (lines->observe)
		lines->observe(lines->observer, id, level, level == AUO_LOW ? fall : rise);
}

/**
 * auo_warn_shared_vdd() - warn, once, that the driver does not control VDD alone
 * @lines: the lines
 * @cause: what shows this; it becomes the start of the message
 */
void auo_warn_shared_vdd(struct auo_lines *lines, const char *cause)
{
	if (!test_and_set_bit(AUO_SUPPLY, &lines->warned))
		dev_warn(lines->dev,
			 "%s, so %s cannot be met; give the panel its own switched regulator, or a load switch in enable-gpios\n",
			 cause, auo_limits(lines->desc, AUO_VIDEO_LIMITS));
}

/*
 * The regulator core reports a rise only after it has waited for the off-on
 * delay and the rise time, so the start of the rise has to be estimated.
 */
static ktime_t estimate_rise_start(struct auo_lines *lines, enum auo_line_id id,
				   bool by_other_consumer)
{
	const struct auo_line *line = &lines->line[id];
	u32 max_wait_us = line->regulator.rise_us + line->regulator.rise_us / 4 + OVERSLEEP_US;
	ktime_t estimate = ktime_sub_us(ktime_get_boottime(), max_wait_us);
	struct auo_edge fall = auo_last_edge(lines, id, AUO_LOW);
	ktime_t off_on_end = ktime_add_us(fall.latest, line->regulator.off_on_us);

	/* If the fall was not observed, the off-on delay may have ended sooner. */
	if (!fall.earliest)
		off_on_end = min(off_on_end, estimate);

	return max(by_other_consumer ? estimate : line->call_start, off_on_end);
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

	auo_line_record_edge(lines, id, AUO_HIGH,
			     estimate_rise_start(lines, id, by_other_consumer));

	/* An eDP panel may be powered without video; an LVDS panel may not. */
	if (by_other_consumer && id == AUO_VDD && auo_is_high(lines, AUO_SUPPLY) &&
	    !auo_is_edp(lines->desc))
		auo_warn_shared_vdd(lines, "another consumer switches VDD on");

	return NOTIFY_OK;
}

static void unregister_notifier(void *data)
{
	struct auo_line *line = data;

	regulator_unregister_notifier(line->regulator.supply, &line->notifier);
}

/**
 * auo_line_get_regulator() - get a line's regulator, and subscribe to its events
 * @lines: the lines
 * @id: %AUO_VDD or %AUO_VLED
 * @name: the supply's name in the device tree, without "-supply"
 * @mv: the allowed voltage
 *
 * Return: 0, also if the supply cannot be switched, or a negative error code.
 */
int auo_line_get_regulator(struct auo_lines *lines, enum auo_line_id id, const char *name,
			   const struct auo_range *mv)
{
	struct auo_line *line = &lines->line[id];
	int ret;

	ret = auo_regulator_get(&line->regulator, lines->dev, name, mv->min, mv->max);
	if (ret)
		return ret;
	if (!line->regulator.supply)
		return 0;

	line->notifier.notifier_call = regulator_event;
	ret = regulator_register_notifier(line->regulator.supply, &line->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(lines->dev, unregister_notifier, line);
}

static enum auo_level read_back(struct auo_line *line)
{
	int value;

	if (line->gpio)
		value = gpiod_get_value_cansleep(line->gpio);
	else
		value = regulator_is_enabled(line->regulator.supply);

	return value < 0 ? AUO_UNKNOWN : auo_to_level(value);
}

/**
 * auo_line_read() - record the level that a line's regulator or GPIO reports
 * @lines: the lines
 * @id: the line; nothing happens if it is not wired
 */
void auo_line_read(struct auo_lines *lines, enum auo_line_id id)
{
	if (auo_is_wired(lines, id))
		auo_line_reset_state(lines, id, read_back(&lines->line[id]));
}

static void warn_read_back(struct auo_lines *lines, enum auo_line_id id, const char *problem)
{
	unsigned long limits = id == AUO_VLED ? AUO_VLED_LIMITS : AUO_VDD_LIMITS;

	if (!test_and_set_bit(id, &lines->warned))
		dev_warn(lines->dev,
			 "%s %s, so %s may not be met; check that its regulator or GPIO reports its true state\n",
			 auo_line_names[id], problem, auo_limits(lines->desc, limits));
}

/**
 * auo_line_verify_high() - read back a line that is recorded as high
 * @lines: the lines
 * @id: the line
 *
 * Warns if the line reads as low. The read-back replaces the recorded level,
 * unless the driver itself holds the line on. Reading a regulator also waits
 * for another consumer that is switching it.
 */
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

/* Marks the call, so that regulator_event() can tell it from another consumer's. */
static int call_regulator(struct auo_line *line, int (*call)(struct regulator *regulator))
{
	int ret;

	line->call_start = ktime_get_boottime();
	WRITE_ONCE(line->caller, current);
	ret = call(line->regulator.supply);
	WRITE_ONCE(line->caller, NULL);

	return ret;
}

static int enable_regulator(struct auo_lines *lines, enum auo_line_id id)
{
	struct auo_line *line = &lines->line[id];
	bool was_high;
	int ret;

	if (auo_is_high(lines, id))
		auo_line_verify_high(lines, id);

	was_high = auo_is_high(lines, id);
	ret = call_regulator(line, regulator_enable);

	if (!ret && auo_is_low(lines, id))
		warn_read_back(lines, id, "was already on, or its regulator sent no event");
	if (was_high && auo_last_edge(lines, id, AUO_HIGH).earliest >= line->call_start)
		warn_read_back(lines, id, "read as on when it was off");

	return ret;
}

static int disable_regulator(struct auo_lines *lines, enum auo_line_id id)
{
	struct auo_line *line = &lines->line[id];
	int ret;

	ret = call_regulator(line, regulator_disable);

	/* Without an event, the regulator counts as still on only if it also reads as on. */
	line->held = false;
	if (auo_is_high(lines, id))
		auo_line_verify_high(lines, id);

	/* If only its parent has failed, the regulator is off and our reference is gone. */
	if (!ret || auo_is_low(lines, id))
		return 0;

	line->held = true;

	return ret;
}

/*
 * Setting the direction reports errors on every kernel, but does not always set
 * the level: ti-sn65dsi86 ignores the call once the pin is an output.
 */
static int drive_gpio(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	struct gpio_desc *gpio = lines->line[id].gpio;
	int ret;

	ret = gpiod_direction_output(gpio, on);
	if (ret)
		return ret;

	/* If only this call fails, the first one may have changed the level. */
	ret = gpiod_set_value_cansleep(gpio, on);
	if (ret)
		auo_line_reset_state(lines, id, AUO_UNKNOWN);

	return ret;
}

static int drive_line(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	if (lines->line[id].gpio)
		return drive_gpio(lines, id, on);

	return on ? enable_regulator(lines, id) : disable_regulator(lines, id);
}

static bool needs_switching(const struct auo_lines *lines, enum auo_line_id id, bool on)
{
	const struct auo_line *line = &lines->line[id];

	if (!auo_is_wired(lines, id))
		return false;
	if (line->held != on)
		return true;

	/* The bootloader may have raised a GPIO, so drive it low unless it is known to be. */
	return !on && line->gpio && !auo_is_low(lines, id);
}

/**
 * auo_line_set() - switch a line, and record the edge
 * @lines: the lines
 * @id: the line; nothing happens if it is not wired
 * @on: whether to turn it on
 *
 * A regulator with other consumers may stay on, so ask auo_level() for the result.
 *
 * Return: 0, or a negative error code, which has been logged.
 */
int auo_line_set(struct auo_lines *lines, enum auo_line_id id, bool on)
{
	struct auo_line *line = &lines->line[id];
	unsigned int attempts = AUO_MAX_ATTEMPTS;
	ktime_t start = ktime_get_boottime();
	int ret;

	if (!needs_switching(lines, id, on))
		return 0;

	/* It is safe to give up on a line that is still off. */
	if (on && !auo_is_high(lines, id))
		attempts = 1;

	do {
		ret = drive_line(lines, id, on);
	} while (ret && --attempts);

	if (ret) {
		dev_err(lines->dev,
			"cannot switch %s %s: %pe; check its regulator or GPIO controller\n",
			auo_line_names[id], on ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	line->held = on;
	if (on || line->gpio)
		auo_line_record_change(lines, id, auo_to_level(on), start);

	return 0;
}

/**
 * auo_lines_init() - initialise a set of lines, all unwired
 * @lines: zeroed structure
 * @dev: the panel
 * @desc: its descriptor
 */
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
