// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts VLED, the dimmer and LED_EN in order. Whether user space, the sequence
 * or the timer asks, refresh() moves the pins toward what is wanted now.
 */

#include <linux/device.h>

#include "light.h"
#include "quirks.h"
#include "wait.h"

#define DEFAULT_LEVEL	200

static int dim(struct auo_light *light, unsigned int level)
{
	unsigned int tries = level ? 1 : AUO_TRIES;
	ktime_t called = ktime_get_boottime();
	int ret;

	do {
		ret = light->pwm.pwm ? auo_pwm_set(&light->pwm, level) :
				       auo_separate_dim(&light->separate, level);
	} while (ret && --tries);

	if (!ret) {
		auo_line_note(light->lines, AUO_PWM, level, called);
		return 0;
	}

	dev_err(light->lines->dev, "cannot set the brightness to %u: %pe; check the PWM or backlight device\n", level,
		ERR_PTR(ret));

	/* It may have got half way. */
	if (auo_level(light->lines, AUO_PWM) != !!level)
		auo_line_assume(light->lines, AUO_PWM, AUO_UNKNOWN);

	return ret;
}

/* Carries on past a pin that will not move: any one of them makes it dark. */
static int light_down(struct auo_light *light)
{
	struct auo_lines *lines = light->lines;
	int led_en, dimmer, vled;

	light->lit = false;
	hrtimer_cancel(&light->timer);
	led_en = auo_line_set(lines, AUO_LED_EN, false);

	if (!auo_is_low(lines, AUO_PWM))
		auo_sleep_until(auo_after(lines, AUO_LED_EN, false, AUO_LED_EN_TO_PWM_OFF));
	dimmer = dim(light, 0);

	if (lines->line[AUO_VLED].held)
		auo_sleep_until(auo_after(lines, AUO_PWM, false, AUO_PWM_TO_VLED_OFF));
	vled = auo_line_set(lines, AUO_VLED, false);

	return led_en ?: dimmer ?: vled;
}

/*
 * Returns whether the time has come for a step. The wait for the video is left
 * to the timer, so that it holds up no caller and can be called off.
 */
static bool reach(struct auo_light *light, ktime_t step)
{
	if (ktime_get_boottime() < min(step, light->due)) {
		hrtimer_start(&light->timer, step, HRTIMER_MODE_ABS);
		return false;
	}

	auo_sleep_until(step);

	return true;
}

/* Takes the steps that are due. One that has been taken before moves nothing. */
static int light_up(struct auo_light *light, unsigned int level)
{
	struct auo_lines *lines = light->lines;
	const struct auo_delay *delays = lines->desc->delays;
	bool gated = auo_is_wired(lines, AUO_LED_EN) && !auo_is_high(lines, AUO_LED_EN);
	ktime_t pwm_at = light->due, vled_at;
	int ret;

	/*
	 * Each step starts twice its least time ahead of the next. So a late
	 * wake-up does not delay the light, and the upper limits stay far off.
	 * Where LED_EN is not ours to raise, the PWM is what lights the panel.
	 */
	if (gated)
		pwm_at = ktime_sub_ms(pwm_at, 2 * delays[AUO_PWM_TO_LED_EN].min_ms) -
			 auo_rise_time(lines, AUO_PWM);
	vled_at = ktime_sub_ms(pwm_at, 2 * delays[AUO_VLED_TO_PWM].min_ms) -
		  auo_rise_time(lines, AUO_VLED);

	/* A dimmer that would not stop earlier must not light the panel early. */
	ret = auo_level(lines, AUO_PWM) == AUO_UNKNOWN ? dim(light, 0) : 0;
	if (ret || !reach(light, vled_at))
		return ret;

	ret = auo_line_set(lines, AUO_VLED, true);
	if (ret || !reach(light, max(pwm_at, auo_after(lines, AUO_VLED, true, AUO_VLED_TO_PWM))))
		return ret;

	ret = dim(light, level);
	if (ret || (gated && !reach(light, max(light->due, auo_after(lines, AUO_PWM, true,
								     AUO_PWM_TO_LED_EN)))))
		return ret;

	ret = auo_line_set(lines, AUO_LED_EN, true);
	light->lit = !ret;

	return ret;
}

static unsigned int wanted_level(const struct auo_light *light)
{
	if (!light->allowed)
		return 0;
	if (!light->pwm.pwm)
		return auo_separate_level(&light->separate);

	/* DRM blanks our own device. fbdev's blank flag would outlast the next modeset. */
	return light->bd->props.power ? 0 : light->bd->props.brightness;
}

/* With the device's update lock held */
static int refresh(struct auo_light *light)
{
	unsigned int level = wanted_level(light);
	int ret;

	if (!level)
		return light_down(light);
	if (light->lit)
		return dim(light, level);

	ret = light_up(light, level);
	if (ret)
		light_down(light);

	return ret;
}

/* With its ops lock held, under which user space changes the level */
static void lock_and_refresh(struct auo_light *light)
{
	guard(mutex)(&light->bd->update_lock);
	refresh(light);
}

/* A separate device shows the panel's state in bl_power, and comes back to refresh(). */
static void update(struct auo_light *light)
{
	if (light->pwm.pwm || !light->bd->ops)
		lock_and_refresh(light);
	else if (light->allowed)
		backlight_enable(light->bd);
	else
		backlight_disable(light->bd);
}

static void take_next_step(struct work_struct *work)
{
	struct auo_light *light = container_of(work, struct auo_light, work);

	guard(mutex)(&light->bd->ops_lock);
	if (light->allowed && !light->lit)
		lock_and_refresh(light);
}

static enum hrtimer_restart next_step_is_due(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct auo_light, timer)->work);

	return HRTIMER_NORESTART;
}

/*
 * Opens the window in which user space's level takes effect, or closes it. The
 * light follows when video has run long enough from now; dark is at once.
 */
void auo_light_allow(struct auo_light *light, bool allowed)
{
	struct auo_lines *lines = light->lines;
	struct backlight_device *bd = light->bd;
	bool is_down = !light->allowed && auo_is_low(lines, AUO_PWM) &&
		       (auo_is_low(lines, AUO_LED_EN) || !auo_is_wired(lines, AUO_LED_EN)) &&
		       !lines->line[AUO_VLED].held;

	/* A dark panel's suppliers may be asleep by now. */
	if (!bd || (!allowed && is_down))
		return;

	mutex_lock(&bd->ops_lock);
	light->allowed = allowed;
	light->due = ktime_add_ms(ktime_get_boottime(),
				  lines->desc->delays[AUO_VIDEO_TO_LIGHT].min_ms);
	light->lit = false;
	update(light);
	mutex_unlock(&bd->ops_lock);

	if (!allowed)
		cancel_work_sync(&light->work);
}

/* Returns once the light is on, or would be at a level other than 0. */
void auo_light_wait(struct auo_light *light)
{
	if (!light->allowed || auo_is_high(light->lines, AUO_LIGHT))
		return;

	/* From then on no step is left to the timer. */
	auo_sleep_until(light->due);
	take_next_step(&light->work);
	auo_sleep_until(auo_edge(light->lines, AUO_LIGHT, true).settled);
}

/* Brings every pin of a dark panel down in order, or takes our PWM over once its time is due. */
void auo_light_take(struct auo_light *light)
{
	if (!light->bd || (light->allowed && !light->pwm.pwm))
		return;

	guard(mutex)(&light->bd->ops_lock);
	update(light);
}

/* For a dark panel. Some PWM drivers refuse to suspend while a channel is enabled. */
void auo_light_sleep(struct auo_light *light, bool asleep)
{
	if (!light->pwm.pwm)
		return;

	/* Let the last period run out, for a PWM that freezes where it is. */
	if (asleep)
		auo_sleep_until(auo_edge(light->lines, AUO_PWM, false).settled);

	guard(mutex)(&light->bd->update_lock);
	if (auo_pwm_apply(&light->pwm, 0, !asleep))
		dev_err(light->lines->dev, "cannot set the PWM to 0 %% for system sleep, so it may drive the unpowered panel; check the PWM controller\n");
}

/* Takes the dimmer's word for whether it runs. Moves nothing. */
void auo_light_sense(struct auo_light *light)
{
	struct auo_lines *lines = light->lines;
	struct device *owner = light->separate.provider ?: lines->dev;
	u32 hz = lines->desc->pwm_hz.min;
	int level;

	if (!auo_light_exists(light))
		return;

	/* A PWM takes a new duty when its period ends, which may be the longest allowed. */
	lines->pwm_lag[true] = light->pwm.state.period ?: light->separate.period ?:
			       hz ? NSEC_PER_SEC / hz : 0;
	lines->pwm_lag[false] = lines->pwm_lag[true] *
				(auo_pwm_quirks(owner->of_node) & AUO_QUIRK_PWM_QUEUES ? 4 : 1);

	level = light->pwm.pwm ? auo_pwm_sense(&light->pwm) : auo_separate_level(&light->separate);
	auo_line_assume(lines, AUO_PWM, level < 0 ? AUO_UNKNOWN : level > 0);
}

static int separate_changed(struct auo_separate *separate)
{
	return refresh(container_of(separate, struct auo_light, separate));
}

static int own_changed(struct backlight_device *bd)
{
	struct auo_light *light = bl_get_data(bd);

	/* User space may be here before the registration has returned. */
	light->bd = bd;

	return refresh(light);
}

static int register_own(struct auo_light *light)
{
	static const struct backlight_ops ops = { .update_status = own_changed };
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_MAX_LEVEL,
		.brightness = light->allowed ? light->pwm.found_level : DEFAULT_LEVEL,
	};
	struct device *dev = light->lines->dev;
	struct backlight_device *bd;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, light, &ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	light->bd = bd;

	return 0;
}

/* Takes user space's requests from now on. Moves nothing, nor does a @lit panel before @due. */
int auo_light_start(struct auo_light *light, bool lit, ktime_t due)
{
	hrtimer_setup(&light->timer, next_step_is_due, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	INIT_WORK(&light->work, take_next_step);

	light->allowed = lit;
	light->lit = lit && !due;
	light->due = due;
	light->bd = light->separate.bd;

	if (light->pwm.pwm)
		return register_own(light);

	return light->bd ? auo_separate_follow(&light->separate, separate_changed) : 0;
}
