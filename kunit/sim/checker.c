// SPDX-License-Identifier: GPL-2.0-only
/* Judges edges, PWM settings and modes. It shares no code with the driver. */

#include <linux/export.h>
#include <linux/kernel.h>

#include <drm/drm_modes.h>

#include "checker.h"

#define NEVER		(-3600 * NSEC_PER_SEC)
#define OUT_OF_ORDER	(-1)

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

static void breach(struct checker *c, enum sim_rule rule, s64 value)
{
	if (!c->broken)
		snprintf(c->first, sizeof(c->first), "%s broke %s with %lld", c->sheet->model,
			 checker_rule_name(c, rule), value);

	c->broken |= BIT(rule);
}

static bool is_high(const struct checker *c, int line)
{
	return c->high & BIT(line);
}

static bool is_wired(const struct checker *c, int line)
{
	return !(c->unwired & BIT(line));
}

/* How long @line has been at @level */
static s64 held(const struct checker *c, int line, bool level, ktime_t now)
{
	return is_high(c, line) == level ? now - c->at[line][level] : OUT_OF_ORDER;
}

static void at_most(struct checker *c, enum sim_rule rule, s64 ns)
{
	const struct limit *limit = &c->sheet->limits[rule];

	if (limit->name && ns > limit->max_ms * NSEC_PER_MSEC)
		breach(c, rule, ns);
}

static void between(struct checker *c, enum sim_rule rule, s64 ns)
{
	const struct limit *limit = &c->sheet->limits[rule];

	if (limit->name && ns < limit->min_ms * NSEC_PER_MSEC)
		breach(c, rule, ns);

	at_most(c, rule, ns);
}

/* An inverter is a device of its own: its pins are no inputs of the panel. */
static unsigned long inputs(const struct checker *c)
{
	unsigned long logic = BIT(SIM_ENABLE) | BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST) |
			      BIT(SIM_VIDEO);

	return logic | (c->sheet->pwm_hz.max ? BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN) : 0);
}

/* The upper limits, which time alone can break */
void checker_idle(struct checker *c, ktime_t now)
{
	if (is_high(c, SIM_VDD) && !is_high(c, SIM_VIDEO)) {
		if (c->at[SIM_VIDEO][0] > c->at[SIM_VDD][1])
			at_most(c, VIDEO_TO_VDD_OFF, held(c, SIM_VIDEO, 0, now));
		else
			at_most(c, VDD_TO_VIDEO, held(c, SIM_VDD, 1, now));
	}

	if (is_high(c, SIM_PWM) && is_wired(c, SIM_LED_EN) && !is_high(c, SIM_LED_EN)) {
		if (c->at[SIM_LED_EN][0] > c->at[SIM_PWM][1])
			at_most(c, LED_EN_TO_PWM_OFF, held(c, SIM_LED_EN, 0, now));
		else
			at_most(c, PWM_TO_LED_EN, held(c, SIM_PWM, 1, now));
	}
}
EXPORT_SYMBOL_GPL(checker_idle);

static void check_rise(struct checker *c, int line, ktime_t now)
{
	if ((inputs(c) & BIT(line)) && !is_high(c, SIM_VDD))
		breach(c, INPUT_WITHOUT_VDD, line);

	if (line == SIM_VDD)
		between(c, OFF_TIME, held(c, SIM_VDD, 0, now));
	else if (line == SIM_HPD)
		between(c, VDD_TO_HPD, held(c, SIM_VDD, 1, now));
	else if (line == SIM_VIDEO && c->sheet->link == EDP && !is_high(c, SIM_HPD))
		breach(c, VIDEO_BEFORE_HPD, OUT_OF_ORDER);
	else if (line == SIM_PWM && is_wired(c, SIM_VLED))
		between(c, VLED_TO_PWM, held(c, SIM_VLED, 1, now));
	else if (line == SIM_LED_EN)
		between(c, PWM_TO_LED_EN, held(c, SIM_PWM, 1, now));
	else if (line == SIM_LIGHT)
		between(c, VIDEO_TO_LIGHT, held(c, SIM_VIDEO, 1, now));
}

static void check_fall(struct checker *c, int line, ktime_t now)
{
	bool led_en_rose = is_high(c, SIM_LED_EN) || c->at[SIM_LED_EN][0] > c->at[SIM_PWM][1];

	if (line == SIM_VDD && (c->high & inputs(c)))
		breach(c, INPUT_WITHOUT_VDD, __ffs(c->high & inputs(c)));
	else if (line == SIM_VIDEO)
		between(c, DARK_TO_VIDEO_OFF, held(c, SIM_LIGHT, 0, now));
	else if (line == SIM_PWM && led_en_rose)
		between(c, LED_EN_TO_PWM_OFF, held(c, SIM_LED_EN, 0, now));
	else if (line == SIM_VLED)
		between(c, PWM_TO_VLED_OFF, held(c, SIM_PWM, 0, now));
}

void checker_edge(struct checker *c, int line, bool level, ktime_t now)
{
	checker_idle(c, now);

	if (level)
		check_rise(c, line, now);
	else
		check_fall(c, line, now);

	__assign_bit(line, &c->high, level);
	c->at[line][level] = now;
}
EXPORT_SYMBOL_GPL(checker_edge);

void checker_pwm(struct checker *c, u64 duty_ns, u64 period_ns)
{
	const struct span *hz = &c->sheet->pwm_hz;

	if (!duty_ns || !hz->max)
		return;

	if (duty_ns * 100 < period_ns * c->sheet->min_duty_percent)
		breach(c, PWM_DUTY, duty_ns);
	if (period_ns * hz->min > NSEC_PER_SEC || period_ns * hz->max < NSEC_PER_SEC)
		breach(c, PWM_FREQUENCY, period_ns);
}
EXPORT_SYMBOL_GPL(checker_pwm);

static bool in_span(const struct span *span, s64 value, s64 scale)
{
	return value >= span->min * scale && (span->max == NO_MAX || value <= span->max * scale);
}

bool mode_is_allowed(const struct datasheet *sheet, const struct drm_display_mode *mode)
{
	int channels = sheet->link == DUAL_LVDS ? 2 : 1;

	if (sheet->fixed_vtotals && mode->vtotal != sheet->vtotal.min &&
	    mode->vtotal != sheet->vtotal.max)
		return false;

	return mode->hdisplay == sheet->modes[0].across[0] &&
	       mode->vdisplay == sheet->modes[0].down[0] &&
	       mode->hdisplay <= mode->hsync_start && mode->hsync_start <= mode->hsync_end &&
	       mode->hsync_end <= mode->htotal &&
	       mode->vdisplay <= mode->vsync_start && mode->vsync_start <= mode->vsync_end &&
	       mode->vsync_end <= mode->vtotal &&
	       (mode->hsync_start | mode->hsync_end | mode->htotal) % channels == 0 &&
	       !(mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN)) &&
	       in_span(&sheet->khz, mode->clock, channels) &&
	       in_span(&sheet->htotal, mode->htotal, channels) &&
	       in_span(&sheet->vtotal, mode->vtotal, 1) &&
	       in_span(&sheet->hz, mode->clock * 1000LL, (s64)mode->htotal * mode->vtotal);
}
EXPORT_SYMBOL_GPL(mode_is_allowed);

void checker_mode(struct checker *c, const struct drm_display_mode *mode)
{
	if (!mode_is_allowed(c->sheet, mode))
		breach(c, VIDEO_TIMING, mode->clock);
}
EXPORT_SYMBOL_GPL(checker_mode);

/*
 * Starts from the worst history that fits @high: VDD has only just moved, and
 * so has all that is high, unless the panel shows a picture.
 */
void checker_init(struct checker *c, const struct datasheet *sheet,
		  unsigned long unwired, unsigned long high, ktime_t now)
{
	bool settled = (high & BIT(SIM_LIGHT)) && (high & BIT(SIM_VIDEO));
	int line;

	*c = (struct checker){ .sheet = sheet, .unwired = unwired, .high = high };

	for (line = 0; line < SIM_NUM_LINES; line++) {
		c->at[line][0] = NEVER;
		c->at[line][1] = NEVER;
		if (is_high(c, line))
			c->at[line][1] = settled ? NEVER / 2 : now;
	}

	if (!is_high(c, SIM_VDD))
		c->at[SIM_VDD][0] = now;
}
EXPORT_SYMBOL_GPL(checker_init);
