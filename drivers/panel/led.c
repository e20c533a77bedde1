// SPDX-License-Identifier: GPL-2.0-only
/* The backlight device for the panel's own VLED, PWM and LED_EN pins. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/math64.h>

#include "panel.h"
#include "timing.h"

#define MAX_LEVEL	255
#define DEFAULT_LEVEL	200
#define ROOT_SCALE	1000U

static u32 cube(u32 root)
{
	return root * root * root;
}

/*
 * The eye sees about the cube root of the luminance (CIE 1976 lightness), so
 * the levels are even steps in that root, from the least duty to 100 %.
 */
static u32 level_to_duty(const struct auo_panel *p, unsigned int level, u32 period)
{
	/* Half a percent more, for a PWM of 256 steps that rounds down */
	u32 least = cube(ROOT_SCALE) / 200 * (2 * p->desc->min_duty_percent + 1);
	u32 root = 0;

	if (!level)
		return 0;

	while (cube(root) < least)
		root++;
	root += (ROOT_SCALE - root) * (level - 1) / (MAX_LEVEL - 1);

	return DIV_ROUND_UP_ULL((u64)period * cube(root), cube(ROOT_SCALE));
}

static void note_light(struct auo_panel *p)
{
	auo_line_note(p, AUO_LIGHT, auo_line_is_on(p, AUO_PWM) &&
		      auo_line_passes(p, AUO_VLED) && auo_line_passes(p, AUO_LED_EN));
}

static int apply_pwm(struct auo_panel *p, unsigned int level, bool enabled)
{
	unsigned int tries = level ? 1 : AUO_TRIES;
	struct pwm_state state = p->led.state;
	int ret;

	state.duty_cycle = level_to_duty(p, level, state.period);
	state.enabled = enabled;

	do {
		ret = pwm_apply_might_sleep(p->led.pwm, &state);
	} while (ret && --tries);

	if (ret) {
		dev_err(p->dev, "cannot set the PWM to level %u: %pe\n", level,
			ERR_PTR(ret));
		return ret;
	}

	p->led.pwm_level = level;
	auo_line_note(p, AUO_PWM, level);
	note_light(p);

	return 0;
}

/* Off is 0 % duty: a disabled PWM may float, freeze or forget its polarity. */
static int set_pwm(struct auo_panel *p, unsigned int level)
{
	return level == p->led.pwm_level ? 0 : apply_pwm(p, level, true);
}

static int set_gate(struct auo_panel *p, enum auo_line_id id, bool on)
{
	int ret = auo_line_set(p, id, on);

	note_light(p);

	return ret;
}

/* Carries on past a pin that will not move: any one of them makes it dark. */
static int led_down(struct auo_panel *p)
{
	int led_en, pwm, vled;

	led_en = set_gate(p, AUO_LED_EN, false);

	auo_wait(p, AUO_LED_EN_TO_PWM_OFF);
	pwm = set_pwm(p, 0);

	if (auo_line_is_on(p, AUO_VLED))
		auo_wait(p, AUO_PWM_TO_VLED_OFF);
	vled = set_gate(p, AUO_VLED, false);

	return led_en ?: pwm ?: vled;
}

static int led_up(struct auo_panel *p)
{
	const struct auo_delay *delays = p->desc->delays;
	ktime_t light_at = auo_interval_end(p, AUO_VIDEO_TO_LIGHT);
	ktime_t pwm_at = light_at;
	int ret;

	/*
	 * Each step starts twice its least time ahead of the next. So a late
	 * wake-up does not delay the light, and the upper limits stay far off.
	 * Where LED_EN is not ours to raise, the PWM is what lights the panel.
	 */
	if (!auo_line_passes(p, AUO_LED_EN))
		pwm_at = ktime_sub_ms(light_at, 2 * delays[AUO_PWM_TO_LED_EN].min_ms);

	auo_sleep_until(ktime_sub_ms(pwm_at, 2 * delays[AUO_VLED_TO_PWM].min_ms));
	ret = set_gate(p, AUO_VLED, true);
	if (ret)
		return ret;

	auo_sleep_until(max(pwm_at, auo_interval_end(p, AUO_VLED_TO_PWM)));
	ret = set_pwm(p, p->led.level);
	if (ret || auo_line_passes(p, AUO_LED_EN))
		return ret;

	auo_sleep_until(max(light_at, auo_interval_end(p, AUO_PWM_TO_LED_EN)));

	return set_gate(p, AUO_LED_EN, true);
}

/* Brings the pins to what @allowed and @level ask for. */
static int settle(struct auo_panel *p)
{
	int ret;

	if (!p->led.allowed || !p->led.level)
		return led_down(p);

	if (auo_line_is_on(p, AUO_LIGHT))
		return set_pwm(p, p->led.level);

	/* A PWM that would not stop earlier must not light the panel early. */
	ret = set_pwm(p, 0);
	if (!ret)
		ret = led_up(p);
	if (ret)
		led_down(p);

	return ret;
}

/* Opens or closes the window in which user space's level takes effect. */
int auo_led_allow(struct auo_panel *p, bool allowed)
{
	int ret;

	mutex_lock(&p->led.lock);
	p->led.allowed = allowed;
	ret = settle(p);
	mutex_unlock(&p->led.lock);

	return ret;
}

/* Holds the PWM of a dark panel at 0 %, or disables it. */
int auo_led_hold_pwm(struct auo_panel *p, bool hold)
{
	int ret;

	if (!p->led.pwm)
		return 0;

	mutex_lock(&p->led.lock);

	/* Let the last period run out, for a PWM that freezes where it is. */
	if (!hold)
		auo_sleep_until(p->lines.line[AUO_PWM].edge[false] + p->led.state.period);

	ret = apply_pwm(p, 0, hold);
	mutex_unlock(&p->led.lock);

	return ret;
}

static int auo_led_update_status(struct backlight_device *bd)
{
	struct auo_panel *p = bl_get_data(bd);
	int ret = 0;

	/* DRM blanks us. fbdev's blank flag would outlast the next modeset. */
	mutex_lock(&p->led.lock);
	p->led.level = bd->props.power ? 0 : bd->props.brightness;
	if (p->led.allowed)
		ret = settle(p);
	mutex_unlock(&p->led.lock);

	return ret;
}

static const struct backlight_ops auo_led_ops = {
	.update_status = auo_led_update_status,
};

/* Returns the level that the PWM runs at, or 0 if it does not. Moves nothing. */
unsigned int auo_led_sense(struct auo_panel *p)
{
	unsigned int level = 1;
	struct pwm_state now;
	u32 period, duty;

	if (!p->led.pwm)
		return 0;

	pwm_get_state(p->led.pwm, &now);
	period = now.period;
	duty = now.duty_cycle;
	if (now.polarity != p->led.state.polarity)
		duty = period - duty;
	if (!now.enabled || !duty)
		return 0;

	while (level < MAX_LEVEL && level_to_duty(p, level, period) < duty)
		level++;

	/* Leave a waveform within the limits untouched; settle() mends another. */
	if (auo_pwm_period_fits(p->desc, period) &&
	    duty * 100ULL >= (u64)period * p->desc->min_duty_percent)
		p->led.pwm_level = level;
	else
		p->led.pwm_level = UINT_MAX;

	return level;
}

/* @running_level is that of a panel that is lit already, or 0. */
int auo_led_register(struct auo_panel *p, unsigned int running_level)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = MAX_LEVEL,
		.brightness = running_level ?: DEFAULT_LEVEL,
	};
	struct backlight_device *bd;

	if (!p->led.pwm)
		return 0;

	p->led.level = props.brightness;
	bd = devm_backlight_device_register(p->dev, dev_name(p->dev), p->dev, p,
					    &auo_led_ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(p->dev, PTR_ERR(bd), "cannot register the backlight\n");

	return 0;
}
