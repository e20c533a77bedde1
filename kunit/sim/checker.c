// SPDX-License-Identifier: GPL-2.0-only
/* Checks edges, PWM settings and modes against a datasheet. It shares no code with the driver. */

#include <linux/export.h>
#include <linux/kernel.h>

#include <drm/drm_modes.h>

#include "checker.h"

#define NEVER		(-3600 * NSEC_PER_SEC)
#define OUT_OF_ORDER	(-1)
#define RAILS		(BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VLED) | BIT(SIM_SUPPLY))

const char * const sim_line_names[SIM_NUM_LINES] = {
	"VDD", "ENABLE", "OVERDRIVE", "SELFTEST", "HPD", "VIDEO", "VLED", "PWM", "LED_EN", "LIGHT",
};
EXPORT_SYMBOL_GPL(sim_line_names);

const char *checker_rule_name(const struct checker *c, enum sim_rule rule)
{
	static const char * const names[NUM_RULES] = {
		[VIDEO_BEFORE_HPD] = "video-before-HPD",
		[INPUT_WITHOUT_VDD] = "input-without-VDD",
		[PWM_DUTY] = "duty",
		[PWM_FREQUENCY] = "frequency",
		[VIDEO_TIMING] = "timing",
	};

	return rule < NUM_TIMED_RULES ? c->sheet->limits[rule].name : names[rule];
}
EXPORT_SYMBOL_GPL(checker_rule_name);

/* Returns the names of the violated rules, separated by commas, or "none". */
const char *checker_list_violations(const struct checker *c, char *text, size_t size)
{
	int rule, len = 0;

	for_each_set_bit(rule, &c->violated, NUM_RULES)
		len += scnprintf(text + len, size - len, "%s%s", len ? "," : "",
				 checker_rule_name(c, rule));

	return len ? text : "none";
}
EXPORT_SYMBOL_GPL(checker_list_violations);

static void add_violation(struct checker *c, enum sim_rule rule, s64 value)
{
	if (!c->violated)
		snprintf(c->first_violation, sizeof(c->first_violation), "%s violated %s with %lld",
			 c->sheet->model, checker_rule_name(c, rule), value);

	c->violated |= BIT(rule);
}

static bool is_wired(const struct checker *c, int line)
{
	return !(c->unwired & BIT(line));
}

static bool is_high(const struct checker *c, int line)
{
	unsigned long switches = BIT(SIM_VDD) | BIT(SIM_ENABLE);

	if (line == SIM_SUPPLY)
		return ((c->high | c->unwired) & switches) == switches;

	return c->high & BIT(line);
}

ktime_t checker_ramp_time(const struct checker *c, int line)
{
	return BIT(line) & RAILS ? c->ramp : 0;
}
EXPORT_SYMBOL_GPL(checker_ramp_time);

/* Returns how long @line has been at @level. For a rail, this starts at the end of the ramp. */
static s64 time_at_level(const struct checker *c, int line, bool level, ktime_t now)
{
	if (is_high(c, line) != level)
		return OUT_OF_ORDER;

	return now - c->at[line][level] - checker_ramp_time(c, line);
}

bool checker_supply_is_up(const struct checker *c, ktime_t now)
{
	return time_at_level(c, SIM_SUPPLY, 1, now) >= 0;
}

static void check_maximum(struct checker *c, enum sim_rule rule, s64 ns)
{
	const struct limit *limit = &c->sheet->limits[rule];

	if (limit->name && ns > limit->max_ms * NSEC_PER_MSEC)
		add_violation(c, rule, ns);
}

static void check_range(struct checker *c, enum sim_rule rule, s64 ns)
{
	const struct limit *limit = &c->sheet->limits[rule];

	if (limit->name && ns < limit->min_ms * NSEC_PER_MSEC)
		add_violation(c, rule, ns);

	check_maximum(c, rule, ns);
}

/* Returns the panel's inputs, which must be low without VDD. An inverter's pins do not count. */
static unsigned long inputs(const struct checker *c)
{
	unsigned long logic = BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST) | BIT(SIM_VIDEO);

	if (!c->sheet->pwm_hz.max)
		return logic;

	return logic | BIT(SIM_PWM) | BIT(SIM_LED_EN) | (c->vled_is_shared ? 0 : BIT(SIM_VLED));
}

/* Checks the maximum times, which can be violated without any edge. */
void checker_idle(struct checker *c, ktime_t now)
{
	if (is_high(c, SIM_SUPPLY) && !is_high(c, SIM_VIDEO)) {
		if (c->at[SIM_VIDEO][0] > c->at[SIM_SUPPLY][1])
			check_maximum(c, VIDEO_TO_VDD_OFF, time_at_level(c, SIM_VIDEO, 0, now));
		else
			check_maximum(c, VDD_TO_VIDEO, time_at_level(c, SIM_SUPPLY, 1, now));
	}

	if (is_high(c, SIM_PWM) && is_wired(c, SIM_LED_EN) && !is_high(c, SIM_LED_EN)) {
		if (c->at[SIM_LED_EN][0] > c->at[SIM_PWM][1])
			check_maximum(c, LED_EN_TO_PWM_OFF, time_at_level(c, SIM_LED_EN, 0, now));
		else
			check_maximum(c, PWM_TO_LED_EN, time_at_level(c, SIM_PWM, 1, now));
	}
}
EXPORT_SYMBOL_GPL(checker_idle);

/* The edges that start and end each interval */
static const struct {
	int from, from_level, to, to_level;
} intervals[NUM_TIMED_RULES] = {
	[OFF_TIME] = { SIM_SUPPLY, 0, SIM_SUPPLY, 1 },
	[VDD_TO_HPD] = { SIM_SUPPLY, 1, SIM_HPD, 1 },
	[VDD_TO_VIDEO] = { SIM_SUPPLY, 1, SIM_VIDEO, 1 },
	[VLED_TO_PWM] = { SIM_VLED, 1, SIM_PWM, 1 },
	[PWM_TO_LED_EN] = { SIM_PWM, 1, SIM_LED_EN, 1 },
	[VIDEO_TO_LIGHT] = { SIM_VIDEO, 1, SIM_BACKLIGHT, 1 },
	[LED_EN_TO_PWM_OFF] = { SIM_LED_EN, 0, SIM_PWM, 0 },
	[PWM_TO_VLED_OFF] = { SIM_PWM, 0, SIM_VLED, 0 },
	[DARK_TO_VIDEO_OFF] = { SIM_BACKLIGHT, 0, SIM_VIDEO, 0 },
	[VIDEO_TO_VDD_OFF] = { SIM_VIDEO, 0, SIM_SUPPLY, 0 },
};

/* An interval is measured only at the first end edge after a recorded start edge. */
static void measure(struct checker *c, int line, bool level, ktime_t now)
{
	int rule;

	for (rule = 0; rule < NUM_TIMED_RULES; rule++) {
		ktime_t start = c->at[intervals[rule].from][intervals[rule].from_level];

		if (intervals[rule].to == line && intervals[rule].to_level == level &&
		    start > c->start_time && start >= c->at[line][level])
			c->last[rule] = time_at_level(c, intervals[rule].from,
						      intervals[rule].from_level, now);
	}
}

static void check_rise(struct checker *c, int line, ktime_t now)
{
	if ((inputs(c) & BIT(line)) && !checker_supply_is_up(c, now))
		add_violation(c, INPUT_WITHOUT_VDD, line);

	if (line == SIM_SUPPLY)
		check_range(c, OFF_TIME, time_at_level(c, SIM_SUPPLY, 0, now));
	else if (line == SIM_HPD)
		check_maximum(c, VDD_TO_HPD, time_at_level(c, SIM_SUPPLY, 1, now));
	else if (line == SIM_VIDEO && c->sheet->link == EDP && !is_high(c, SIM_HPD))
		add_violation(c, VIDEO_BEFORE_HPD, OUT_OF_ORDER);
	else if (line == SIM_PWM && is_wired(c, SIM_VLED))
		check_range(c, VLED_TO_PWM, time_at_level(c, SIM_VLED, 1, now));
	else if (line == SIM_LED_EN)
		check_range(c, PWM_TO_LED_EN, time_at_level(c, SIM_PWM, 1, now));
	else if (line == SIM_BACKLIGHT)
		check_range(c, VIDEO_TO_LIGHT, time_at_level(c, SIM_VIDEO, 1, now));
}

static void check_fall(struct checker *c, int line, ktime_t now)
{
	bool led_en_rose = is_high(c, SIM_LED_EN) || c->at[SIM_LED_EN][0] > c->at[SIM_PWM][1];
	unsigned long driven = c->high;

	/* VLED still counts as driven until it has finished falling. */
	if (time_at_level(c, SIM_VLED, 0, now) < 0)
		driven |= BIT(SIM_VLED);

	if (line == SIM_SUPPLY && (driven & inputs(c)))
		add_violation(c, INPUT_WITHOUT_VDD, __ffs(driven & inputs(c)));
	else if (line == SIM_VIDEO)
		check_range(c, DARK_TO_VIDEO_OFF, time_at_level(c, SIM_BACKLIGHT, 0, now));
	else if (line == SIM_PWM && led_en_rose)
		check_range(c, LED_EN_TO_PWM_OFF, time_at_level(c, SIM_LED_EN, 0, now));
	else if (line == SIM_VLED)
		check_range(c, PWM_TO_VLED_OFF, time_at_level(c, SIM_PWM, 0, now));
}

static void check_and_record(struct checker *c, int line, bool level, ktime_t now)
{
	if (level)
		check_rise(c, line, now);
	else
		check_fall(c, line, now);

	measure(c, line, level, now);
	c->at[line][level] = now;
}

void checker_edge(struct checker *c, int line, bool level, ktime_t now)
{
	int other = line == SIM_VDD ? SIM_ENABLE : SIM_VDD;

	checker_idle(c, now);

	if ((line == SIM_VDD || line == SIM_ENABLE) && (is_high(c, other) || !is_wired(c, other)))
		check_and_record(c, SIM_SUPPLY, level, now);
	check_and_record(c, line, level, now);

	__assign_bit(line, &c->high, level);
}
EXPORT_SYMBOL_GPL(checker_edge);

void checker_pwm(struct checker *c, u64 duty_ns, u64 period_ns)
{
	const struct value_range *hz = &c->sheet->pwm_hz;

	if (!duty_ns || !hz->max)
		return;

	if (duty_ns * 100 < period_ns * c->sheet->min_duty_percent)
		add_violation(c, PWM_DUTY, duty_ns);
	if (period_ns * hz->min > NSEC_PER_SEC || period_ns * hz->max < NSEC_PER_SEC)
		add_violation(c, PWM_FREQUENCY, period_ns);
}
EXPORT_SYMBOL_GPL(checker_pwm);

static bool is_within(const struct value_range *limits, s64 value, s64 scale)
{
	return value >= limits->min * scale &&
	       (limits->max == NO_MAX || value <= limits->max * scale);
}

bool mode_is_allowed(const struct datasheet *sheet, const struct drm_display_mode *mode)
{
	int channels = sheet->link == DUAL_LVDS ? 2 : 1;

	if (sheet->fixed_vtotals && mode->vtotal != sheet->vtotal.min &&
	    mode->vtotal != sheet->vtotal.max)
		return false;

	return mode->hdisplay == sheet->modes[0].horizontal[0] &&
	       mode->vdisplay == sheet->modes[0].vertical[0] &&
	       mode->hdisplay <= mode->hsync_start && mode->hsync_start <= mode->hsync_end &&
	       mode->hsync_end <= mode->htotal &&
	       mode->vdisplay <= mode->vsync_start && mode->vsync_start <= mode->vsync_end &&
	       mode->vsync_end <= mode->vtotal &&
	       (mode->hsync_start | mode->hsync_end | mode->htotal) % channels == 0 &&
	       !(mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN)) &&
	       is_within(&sheet->khz, mode->clock, channels) &&
	       is_within(&sheet->htotal, mode->htotal, channels) &&
	       is_within(&sheet->vtotal, mode->vtotal, 1) &&
	       is_within(&sheet->hz, mode->clock * 1000LL, (s64)mode->htotal * mode->vtotal);
}
EXPORT_SYMBOL_GPL(mode_is_allowed);

void checker_mode(struct checker *c, const struct drm_display_mode *mode)
{
	if (!mode_is_allowed(c->sheet, mode))
		add_violation(c, VIDEO_TIMING, mode->clock);
}
EXPORT_SYMBOL_GPL(checker_mode);

/*
 * Starts with the worst-case history for the lines in @high. VDD and every high
 * line are assumed to have just changed, unless the panel shows an image.
 */
void checker_init(struct checker *c, const struct datasheet *sheet,
		  unsigned long unwired, unsigned long high, ktime_t now)
{
	bool settled = (high & BIT(SIM_BACKLIGHT)) && (high & BIT(SIM_VIDEO));
	int line;

	*c = (struct checker){
		.sheet = sheet,
		.unwired = unwired,
		.high = high,
		.start_time = now,
	};
	memset(c->last, 0xff, sizeof(c->last));

	for (line = 0; line < CHECKER_NUM_LINES; line++) {
		c->at[line][0] = NEVER;
		c->at[line][1] = NEVER;
		if (is_high(c, line))
			c->at[line][1] = settled ? NEVER / 2 : now;
	}

	if (!is_high(c, SIM_SUPPLY))
		c->at[SIM_SUPPLY][0] = now;
}
EXPORT_SYMBOL_GPL(checker_init);
