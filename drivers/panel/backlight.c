// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sequences VLED, the brightness control and LED_EN.
 *
 * Requests come from user space, from the power sequence and from a timer. All
 * of them end in update_pins(), which moves the pins toward the current target.
 */

#include <linux/device.h>

#include "backlight.h"
#include "quirks.h"
#include "wait.h"

#define DEFAULT_LEVEL	200

/* How many periods a PWM with AUO_QUIRK_PWM_QUEUES may need to stop */
#define PWM_QUEUE_DEPTH	4

static int set_brightness(struct auo_backlight *bl, unsigned int level)
{
	unsigned int attempts = level ? 1 : AUO_MAX_ATTEMPTS;
	enum auo_level target = auo_to_level(level > 0);
	ktime_t start = ktime_get_boottime();
	int ret;

	do {
		if (bl->pwm.pwm)
			ret = auo_pwm_set(&bl->pwm, level);
		else
			ret = auo_ext_backlight_set(&bl->ext, level > 0);
	} while (ret && --attempts);

	if (!ret) {
		auo_line_record_change(bl->lines, AUO_PWM, target, start);
		return 0;
	}

	dev_err(bl->lines->dev,
		"cannot set the brightness to %u: %pe; check the PWM or backlight device\n",
		level, ERR_PTR(ret));

	/* The failed call may have changed the output anyway. */
	if (auo_level(bl->lines, AUO_PWM) != target)
		auo_line_reset_state(bl->lines, AUO_PWM, AUO_UNKNOWN);

	return ret;
}

/* Continues after an error, because any one of the pins turns the backlight off. */
static int turn_off(struct auo_backlight *bl)
{
	struct auo_lines *lines = bl->lines;
	int led_en_ret, pwm_ret, vled_ret;

	bl->on = false;
	hrtimer_cancel(&bl->timer);
	led_en_ret = auo_line_set(lines, AUO_LED_EN, false);

	if (!auo_is_low(lines, AUO_PWM))
		auo_sleep_until(auo_delay_end(lines, AUO_LED_EN, AUO_LOW, AUO_LED_EN_TO_PWM_OFF));
	pwm_ret = set_brightness(bl, 0);

	if (lines->line[AUO_VLED].held)
		auo_sleep_until(auo_delay_end(lines, AUO_PWM, AUO_LOW, AUO_PWM_TO_VLED_OFF));
	vled_ret = auo_line_set(lines, AUO_VLED, false);

	if (led_en_ret)
		return led_en_ret;
	if (pwm_ret)
		return pwm_ret;

	return vled_ret;
}

/*
 * Returns true once @step_at has come, or false if the step was left to the timer.
 * The long delay after the start of video uses the timer, so that it blocks no
 * caller and can be cancelled. After it, the short delays between pins sleep.
 */
static bool wait_or_schedule(struct auo_backlight *bl, ktime_t step_at)
{
	if (ktime_get_boottime() < min(step_at, bl->on_at)) {
		hrtimer_start(&bl->timer, step_at, HRTIMER_MODE_ABS);
		return false;
	}

	auo_sleep_until(step_at);

	return true;
}

/* If this is false, starting the PWM is the step that turns the backlight on. */
static bool led_en_is_last_step(const struct auo_backlight *bl)
{
	return auo_is_wired(bl->lines, AUO_LED_EN) && !auo_is_high(bl->lines, AUO_LED_EN);
}

/*
 * A step starts twice its minimum delay ahead of the next one. A late wake-up
 * then does not delay the backlight, and the maximum delays are still far away.
 */
static ktime_t lead_time(const struct auo_backlight *bl, enum auo_line_id id,
			 enum auo_interval to_next_step)
{
	return ktime_add_ms(auo_rise_time(bl->lines, id),
			    2 * bl->lines->desc->delays[to_next_step].min_ms);
}

static ktime_t planned_pwm_start(const struct auo_backlight *bl)
{
	if (!led_en_is_last_step(bl))
		return bl->on_at;

	return bl->on_at - lead_time(bl, AUO_PWM, AUO_PWM_TO_LED_EN);
}

static bool wait_for_vled_step(struct auo_backlight *bl)
{
	ktime_t planned = planned_pwm_start(bl) - lead_time(bl, AUO_VLED, AUO_VLED_TO_PWM);

	return wait_or_schedule(bl, planned);
}

static bool wait_for_pwm_step(struct auo_backlight *bl)
{
	ktime_t earliest = auo_delay_end(bl->lines, AUO_VLED, AUO_HIGH, AUO_VLED_TO_PWM);

	return wait_or_schedule(bl, max(planned_pwm_start(bl), earliest));
}

static bool wait_for_led_en_step(struct auo_backlight *bl)
{
	ktime_t earliest = auo_delay_end(bl->lines, AUO_PWM, AUO_HIGH, AUO_PWM_TO_LED_EN);

	if (!led_en_is_last_step(bl))
		return true;

	return wait_or_schedule(bl, max(bl->on_at, earliest));
}

/*
 * Takes the steps that are due: VLED, then the PWM, then LED_EN. The timer calls
 * this again for the remaining ones. Repeating a step changes nothing.
 */
static int turn_on(struct auo_backlight *bl, unsigned int level)
{
	int ret;

	/* A PWM that failed to stop earlier would turn the backlight on too soon. */
	if (auo_level(bl->lines, AUO_PWM) == AUO_UNKNOWN) {
		ret = set_brightness(bl, 0);
		if (ret)
			return ret;
	}

	if (!wait_for_vled_step(bl))
		return 0;
	ret = auo_line_set(bl->lines, AUO_VLED, true);
	if (ret)
		return ret;

	if (!wait_for_pwm_step(bl))
		return 0;
	ret = set_brightness(bl, level);
	if (ret)
		return ret;

	if (!wait_for_led_en_step(bl))
		return 0;
	ret = auo_line_set(bl->lines, AUO_LED_EN, true);
	if (ret)
		return ret;

	bl->on = true;

	return 0;
}

static unsigned int target_level(const struct auo_backlight *bl)
{
	if (!bl->allowed)
		return 0;
	if (!bl->pwm.pwm)
		return auo_ext_backlight_brightness(&bl->ext);

	/* Ignore fbdev's blank flag: DRM blanks the panel, and the flag would outlast a modeset. */
	return bl->bd->props.power ? 0 : bl->bd->props.brightness;
}

/* The caller holds the backlight device's update_lock. */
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

/* The caller holds the device's ops_lock, which keeps user space from changing the level. */
static void lock_and_update_pins(struct auo_backlight *bl)
{
	guard(mutex)(&bl->bd->update_lock);
	update_pins(bl);
}

/*
 * An external backlight is switched through the backlight core, so that its
 * bl_power shows the panel's state. The core then calls ext_update_status().
 */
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
	struct auo_backlight *bl = container_of(timer, struct auo_backlight, timer);

	queue_work(system_highpri_wq, &bl->work);

	return HRTIMER_NORESTART;
}

static bool is_fully_off(const struct auo_backlight *bl)
{
	const struct auo_lines *lines = bl->lines;

	return !bl->allowed && auo_is_low(lines, AUO_PWM) &&
	       (auo_is_low(lines, AUO_LED_EN) || !auo_is_wired(lines, AUO_LED_EN)) &&
	       !lines->line[AUO_VLED].held;
}

/**
 * auo_backlight_allow() - allow or forbid the backlight
 * @bl: the backlight
 * @allowed: true when video has just started, false when it is about to stop
 *
 * The brightness that user space sets takes effect only while the backlight is
 * allowed. Allowing it returns at once, and the backlight comes on after the
 * panel's delay. Forbidding it returns when the pins are off. Errors are logged.
 */
void auo_backlight_allow(struct auo_backlight *bl, bool allowed)
{
	const struct auo_delay *delays = bl->lines->desc->delays;
	struct backlight_device *bd = bl->bd;

	/* Do not call the PWM or the regulator needlessly: they may be suspended by now. */
	if (!bd || (!allowed && is_fully_off(bl)))
		return;

	mutex_lock(&bd->ops_lock);
	bl->allowed = allowed;
	bl->on_at = ktime_add_ms(ktime_get_boottime(), delays[AUO_VIDEO_TO_BACKLIGHT].min_ms);
	bl->on = false;
	apply_allowed(bl);
	mutex_unlock(&bd->ops_lock);

	if (!allowed)
		cancel_work_sync(&bl->work);
}

/**
 * auo_backlight_wait() - wait until an allowed backlight is on
 * @bl: the backlight
 *
 * At brightness 0, this waits until the backlight would have come on.
 */
void auo_backlight_wait(struct auo_backlight *bl)
{
	if (!bl->allowed || auo_is_high(bl->lines, AUO_BACKLIGHT))
		return;

	/* After on_at no step uses the timer, so one call takes all remaining steps. */
	auo_sleep_until(bl->on_at);
	step_work(&bl->work);
	auo_sleep_until(auo_last_edge(bl->lines, AUO_BACKLIGHT, AUO_HIGH).settled);
}

/**
 * auo_backlight_adopt() - take the backlight over from the bootloader
 * @bl: the backlight
 *
 * Without a boot splash, this turns all pins off in order. With one, it takes
 * over the panel's own PWM and leaves an external backlight alone.
 */
void auo_backlight_adopt(struct auo_backlight *bl)
{
	if (!bl->bd || (bl->allowed && !bl->pwm.pwm))
		return;

	guard(mutex)(&bl->bd->ops_lock);
	apply_allowed(bl);
}

/**
 * auo_backlight_set_suspended() - disable the PWM for system sleep, or enable it again
 * @bl: the backlight, which must be off
 * @suspended: true before sleep, false after it
 *
 * Some PWM drivers refuse to suspend while a channel is enabled.
 */
void auo_backlight_set_suspended(struct auo_backlight *bl, bool suspended)
{
	if (!bl->pwm.pwm)
		return;

	/* Some PWMs freeze when disabled, so let the last pulse finish first. */
	if (suspended)
		auo_sleep_until(auo_last_edge(bl->lines, AUO_PWM, AUO_LOW).settled);

	guard(mutex)(&bl->bd->update_lock);
	if (auo_pwm_apply(&bl->pwm, 0, !suspended))
		dev_err(bl->lines->dev,
			"cannot set the PWM to 0 %% for system sleep, so it may drive the unpowered panel; check the PWM controller\n");
}

/* If the period is not known, this is the longest that the panel allows. */
static u64 pwm_period_ns(const struct auo_backlight *bl)
{
	u32 min_hz = bl->lines->desc->pwm_hz.min;

	if (bl->pwm.pwm)
		return bl->pwm.state.period;
	if (bl->ext.period)
		return bl->ext.period;

	return min_hz ? NSEC_PER_SEC / min_hz : 0;
}

/**
 * auo_backlight_read_state() - record whether the brightness control reports being on
 * @bl: the backlight
 *
 * Also records how long the PWM takes to start and to stop. Changes no pin.
 */
void auo_backlight_read_state(struct auo_backlight *bl)
{
	struct auo_lines *lines = bl->lines;
	struct device *pwm_consumer;
	int level;

	if (!auo_backlight_exists(bl))
		return;

	if (bl->pwm.pwm) {
		pwm_consumer = lines->dev;
		level = auo_pwm_read_level(&bl->pwm);
	} else {
		pwm_consumer = bl->ext.provider;
		level = auo_ext_backlight_brightness(&bl->ext);
	}

	/* A PWM applies a new duty cycle at the end of the current period. */
	lines->pwm_start_latency = pwm_period_ns(bl);
	lines->pwm_stop_latency = lines->pwm_start_latency;
	if (auo_pwm_quirks(pwm_consumer->of_node) & AUO_QUIRK_PWM_QUEUES)
		lines->pwm_stop_latency *= PWM_QUEUE_DEPTH;

	auo_line_reset_state(lines, AUO_PWM, level < 0 ? AUO_UNKNOWN : auo_to_level(level > 0));
}

static int ext_update_status(struct auo_ext_backlight *ext)
{
	return update_pins(container_of(ext, struct auo_backlight, ext));
}

static int own_update_status(struct backlight_device *bd)
{
	struct auo_backlight *bl = bl_get_data(bd);

	/* User space can set the brightness before the registration has returned. */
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

/**
 * auo_backlight_register() - start to accept brightness requests from user space
 * @bl: the backlight
 * @has_splash: the backlight is on for a boot splash, and is to stay on
 * @on_at: with a splash, requests take effect from this time; 0 for at once
 *
 * Registers our own backlight device, or intercepts the external one. Changes no pin.
 *
 * Return: 0, or a negative error code.
 */
int auo_backlight_register(struct auo_backlight *bl, bool has_splash, ktime_t on_at)
{
	hrtimer_setup(&bl->timer, step_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	INIT_WORK(&bl->work, step_work);

	bl->allowed = has_splash;
	bl->on = has_splash && !on_at;
	bl->on_at = on_at;
	bl->bd = bl->ext.bd;

	if (bl->pwm.pwm)
		return register_own_device(bl);
	if (bl->ext.bd)
		return auo_ext_backlight_intercept(&bl->ext, ext_update_status);

	return 0;
}
