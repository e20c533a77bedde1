// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts VLED, the dimmer and LED_EN in order. Whether user space, the sequence
 * or the timer asks, refresh() moves the pins toward what is wanted now.
 */

#include <linux/device.h>

#include "backlight.h"
#include "quirks.h"
#include "wait.h"

#define DEFAULT_LEVEL	200

static int set_brightness(struct auo_backlight *bl, unsigned int level)
{
	unsigned int tries = level ? 1 : AUO_MAX_ATTEMPTS;
	ktime_t call_start = ktime_get_boottime();
	int ret;

	do {
		ret = bl->pwm.pwm ? auo_pwm_set(&bl->pwm, level) :
				       auo_ext_backlight_set(&bl->ext, level);
	} while (ret && --tries);

	if (!ret) {
		auo_line_record_change(bl->lines, AUO_PWM, level, call_start);
		return 0;
	}

	dev_err(bl->lines->dev, "cannot set the brightness to %u: %pe; check the PWM or backlight device\n", level,
		ERR_PTR(ret));

	/* It may have got half way. */
	if (auo_level(bl->lines, AUO_PWM) != !!level)
		auo_line_reset_state(bl->lines, AUO_PWM, AUO_UNKNOWN);

	return ret;
}

/* Carries on past a pin that will not move: any one of them makes it dark. */
static int turn_off(struct auo_backlight *bl)
{
	struct auo_lines *lines = bl->lines;
	int led_en, pwm, vled;

	bl->on = false;
	hrtimer_cancel(&bl->timer);
	led_en = auo_line_set(lines, AUO_LED_EN, false);

	if (!auo_is_low(lines, AUO_PWM))
		auo_sleep_until(auo_delay_end(lines, AUO_LED_EN, false, AUO_LED_EN_TO_PWM_OFF));
	pwm = set_brightness(bl, 0);

	if (lines->line[AUO_VLED].held)
		auo_sleep_until(auo_delay_end(lines, AUO_PWM, false, AUO_PWM_TO_VLED_OFF));
	vled = auo_line_set(lines, AUO_VLED, false);

	return led_en ?: pwm ?: vled;
}

/*
 * Returns whether the time has come for a step. The wait for the video is left
 * to the timer, so that it holds up no caller and can be called off.
 */
static bool wait_or_schedule(struct auo_backlight *bl, ktime_t step)
{
	if (ktime_get_boottime() < min(step, bl->on_at)) {
		hrtimer_start(&bl->timer, step, HRTIMER_MODE_ABS);
		return false;
	}

	auo_sleep_until(step);

	return true;
}

/* Takes the steps that are due. One that has been taken before moves nothing. */
static int turn_on(struct auo_backlight *bl, unsigned int level)
{
	struct auo_lines *lines = bl->lines;
	const struct auo_delay *delays = lines->desc->delays;
	bool gated = auo_is_wired(lines, AUO_LED_EN) && !auo_is_high(lines, AUO_LED_EN);
	ktime_t pwm_at = bl->on_at, vled_at;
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
	ret = auo_level(lines, AUO_PWM) == AUO_UNKNOWN ? set_brightness(bl, 0) : 0;
	if (ret || !wait_or_schedule(bl, vled_at))
		return ret;

	ret = auo_line_set(lines, AUO_VLED, true);
	if (ret || !wait_or_schedule(bl, max(pwm_at, auo_delay_end(lines, AUO_VLED, true, AUO_VLED_TO_PWM))))
		return ret;

	ret = set_brightness(bl, level);
	if (ret || (gated && !wait_or_schedule(bl, max(bl->on_at, auo_delay_end(lines, AUO_PWM, true,
								     AUO_PWM_TO_LED_EN)))))
		return ret;

	ret = auo_line_set(lines, AUO_LED_EN, true);
	bl->on = !ret;

	return ret;
}

static unsigned int target_level(const struct auo_backlight *bl)
{
	if (!bl->allowed)
		return 0;
	if (!bl->pwm.pwm)
		return auo_ext_backlight_brightness(&bl->ext);

	/* DRM blanks our own device. fbdev's blank flag would outlast the next modeset. */
	return bl->bd->props.power ? 0 : bl->bd->props.brightness;
}

/* With the device's update lock held */
static int update_pins(struct auo_backlight *bl)
{
	unsigned int level = target_level(bl);
	int ret;

	if (!level)
		return turn_off(bl);
	if (bl->on)
		return set_brightness(bl, level);

	ret = turn_on(bl, level);
	if (ret)
		turn_off(bl);

	return ret;
}

/* With its ops lock held, under which user space changes the level */
static void lock_and_update_pins(struct auo_backlight *bl)
{
	guard(mutex)(&bl->bd->update_lock);
	update_pins(bl);
}

/* A separate device shows the panel's state in bl_power, and comes back to refresh(). */
static void apply_allowed(struct auo_backlight *bl)
{
	if (bl->pwm.pwm || !bl->bd->ops)
		lock_and_update_pins(bl);
	else if (bl->allowed)
		backlight_enable(bl->bd);
	else
		backlight_disable(bl->bd);
}

static void step_work(struct work_struct *work)
{
	struct auo_backlight *bl = container_of(work, struct auo_backlight, work);

	guard(mutex)(&bl->bd->ops_lock);
	if (bl->allowed && !bl->on)
		lock_and_update_pins(bl);
}

static enum hrtimer_restart step_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct auo_backlight, timer)->work);

	return HRTIMER_NORESTART;
}

/*
 * Opens the window in which user space's level takes effect, or closes it. The
 * light follows when video has run long enough from now; dark is at once.
 */
void auo_backlight_allow(struct auo_backlight *bl, bool allowed)
{
	struct auo_lines *lines = bl->lines;
	struct backlight_device *bd = bl->bd;
	bool is_down = !bl->allowed && auo_is_low(lines, AUO_PWM) &&
		       (auo_is_low(lines, AUO_LED_EN) || !auo_is_wired(lines, AUO_LED_EN)) &&
		       !lines->line[AUO_VLED].held;

	/* A dark panel's suppliers may be asleep by now. */
	if (!bd || (!allowed && is_down))
		return;

	mutex_lock(&bd->ops_lock);
	bl->allowed = allowed;
	bl->on_at = ktime_add_ms(ktime_get_boottime(),
				  lines->desc->delays[AUO_VIDEO_TO_BACKLIGHT].min_ms);
	bl->on = false;
	apply_allowed(bl);
	mutex_unlock(&bd->ops_lock);

	if (!allowed)
		cancel_work_sync(&bl->work);
}

/* Returns once the light is on, or would be at a level other than 0. */
void auo_backlight_wait(struct auo_backlight *bl)
{
	if (!bl->allowed || auo_is_high(bl->lines, AUO_BACKLIGHT))
		return;

	/* From then on no step is left to the timer. */
	auo_sleep_until(bl->on_at);
	step_work(&bl->work);
	auo_sleep_until(auo_edge(bl->lines, AUO_BACKLIGHT, true).settled);
}

/* Brings every pin of a dark panel down in order, or takes our PWM over once its time is due. */
void auo_backlight_adopt(struct auo_backlight *bl)
{
	if (!bl->bd || (bl->allowed && !bl->pwm.pwm))
		return;

	guard(mutex)(&bl->bd->ops_lock);
	apply_allowed(bl);
}

/* For a dark panel. Some PWM drivers refuse to suspend while a channel is enabled. */
void auo_backlight_set_suspended(struct auo_backlight *bl, bool asleep)
{
	if (!bl->pwm.pwm)
		return;

	/* Let the last period run out, for a PWM that freezes where it is. */
	if (asleep)
		auo_sleep_until(auo_edge(bl->lines, AUO_PWM, false).settled);

	guard(mutex)(&bl->bd->update_lock);
	if (auo_pwm_apply(&bl->pwm, 0, !asleep))
		dev_err(bl->lines->dev, "cannot set the PWM to 0 %% for system sleep, so it may drive the unpowered panel; check the PWM controller\n");
}

/* Takes the dimmer's word for whether it runs. Moves nothing. */
void auo_backlight_read_state(struct auo_backlight *bl)
{
	struct auo_lines *lines = bl->lines;
	struct device *owner = bl->ext.provider ?: lines->dev;
	u32 hz = lines->desc->pwm_hz.min;
	int level;

	if (!auo_backlight_exists(bl))
		return;

	/* A PWM takes a new duty when its period ends, which may be the longest allowed. */
	lines->pwm_latency[true] = bl->pwm.state.period ?: bl->ext.period ?:
			       hz ? NSEC_PER_SEC / hz : 0;
	lines->pwm_latency[false] = lines->pwm_latency[true] *
				(auo_pwm_quirks(owner->of_node) & AUO_QUIRK_PWM_QUEUES ? 4 : 1);

	level = bl->pwm.pwm ? auo_pwm_read_level(&bl->pwm) : auo_ext_backlight_brightness(&bl->ext);
	auo_line_reset_state(lines, AUO_PWM, level < 0 ? AUO_UNKNOWN : level > 0);
}

static int ext_update_status(struct auo_ext_backlight *ext)
{
	return update_pins(container_of(ext, struct auo_backlight, ext));
}

static int own_update_status(struct backlight_device *bd)
{
	struct auo_backlight *bl = bl_get_data(bd);

	/* User space may be here before the registration has returned. */
	bl->bd = bd;

	return update_pins(bl);
}

static int register_own_device(struct auo_backlight *bl)
{
	static const struct backlight_ops ops = { .update_status = own_update_status };
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = AUO_MAX_LEVEL,
		.brightness = bl->allowed ? bl->pwm.boot_level : DEFAULT_LEVEL,
	};
	struct device *dev = bl->lines->dev;
	struct backlight_device *bd;

	bd = devm_backlight_device_register(dev, dev_name(dev), dev, bl, &ops, &props);
	if (IS_ERR(bd))
		return dev_err_probe(dev, PTR_ERR(bd), "cannot register the backlight\n");

	bl->bd = bd;

	return 0;
}

/* Takes user space's requests from now on. Moves nothing, nor does a @lit panel before @due. */
int auo_backlight_register(struct auo_backlight *bl, bool on, ktime_t on_at)
{
	hrtimer_setup(&bl->timer, step_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	INIT_WORK(&bl->work, step_work);

	bl->allowed = on;
	bl->on = on && !on_at;
	bl->on_at = on_at;
	bl->bd = bl->ext.bd;

	if (bl->pwm.pwm)
		return register_own_device(bl);

	return bl->bd ? auo_ext_backlight_intercept(&bl->ext, ext_update_status) : 0;
}
