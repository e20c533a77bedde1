// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence: the order of VDD, video and backlight.
 *
 * DRM drivers do not all call a panel in the documented order, so every
 * callback is safe in every state.
 */

#include <linux/device.h>
#include <linux/kernel.h>

#include "boot-state.h"
#include "followers.h"
#include "sequence.h"
#include "timing.h"
#include "wait.h"

/*
 * How long an eDP panel keeps VDD after unprepare: enough for a mode change,
 * and well within T10 (video off to VDD off).
 */
#define MODE_CHANGE_MS		100

/*
 * How often to check whether the driver that stops the bootloader's video has
 * probed. An LVDS panel needs VDD off within 50 ms after that.
 */
#define STOPPER_POLL_MS		10

static void restart_timeout(struct auo_sequence *seq, unsigned int ms)
{
	cancel_delayed_work(&seq->timeout);
	schedule_delayed_work(&seq->timeout, msecs_to_jiffies(ms));
}

/* Returns when the backlight has been off long enough for the video to stop. */
static void backlight_off(struct auo_sequence *seq)
{
	auo_backlight_allow(&seq->backlight, false);

	if (!auo_is_low(&seq->lines, AUO_VIDEO))
		auo_sleep_until(auo_delay_end(&seq->lines, AUO_BACKLIGHT, AUO_LOW,
					      AUO_BACKLIGHT_TO_VIDEO_OFF));
}

/* Also covers video that ends without DRM's disable call, at an unknown time. */
static void end_video(struct auo_sequence *seq)
{
	backlight_off(seq);

	if (!auo_is_low(&seq->lines, AUO_VIDEO))
		auo_line_reset_state(&seq->lines, AUO_VIDEO, AUO_LOW);
}

static void power_down(struct auo_sequence *seq)
{
	end_video(seq);
	cancel_delayed_work(&seq->timeout);
	auo_power_off(&seq->power);
	seq->state = AUO_OFF;

	/*
	 * A fast bootloader would turn VDD on again within the off-time. Do not
	 * read the regulator back while waiting: its bus may be shut down by now.
	 */
	if (system_state == SYSTEM_RESTART)
		auo_sleep_until(auo_power_off_time_end(&seq->power));
}

/**
 * auo_force_power_down() - turn the panel off, with a warning if video may still run
 * @seq: the sequence; the caller holds its lock
 */
void auo_force_power_down(struct auo_sequence *seq)
{
	if (!auo_is_low(&seq->lines, AUO_VIDEO) && auo_power_can_switch(&seq->power))
		dev_warn(seq->lines.dev,
			 "turning VDD off while video may still be running, so %s cannot be met; let the display driver set a mode and turn the display off first\n",
			 auo_limits(seq->lines.desc, BIT(AUO_VIDEO_TO_VDD_OFF)));

	power_down(seq);
}

/**
 * auo_release_power() - turn the panel off after its video has stopped
 * @seq: the sequence; the caller holds its lock
 * @ms: how long an eDP panel keeps VDD
 *
 * An eDP panel shows black by itself without video, so it can stay powered in
 * case a modeset follows. That saves the off-time. An LVDS panel turns off at once.
 */
void auo_release_power(struct auo_sequence *seq, unsigned int ms)
{
	lockdep_assert_held(&seq->lock);

	if (!auo_is_edp(seq->lines.desc) || !seq->awake) {
		power_down(seq);
		return;
	}

	end_video(seq);
	auo_line_set(&seq->lines, AUO_SELFTEST, false);
	auo_line_set(&seq->lines, AUO_OVERDRIVE, false);
	seq->state = AUO_STANDBY;
	restart_timeout(seq, ms);
}

static int raise_supply_and_inputs(struct auo_sequence *seq, bool has_splash)
{
	int ret;

	ret = auo_power_on(&seq->power);

	/* The bootloader's video may be running, so keep VDD on even if HPD stays low. */
	if (ret == -ETIMEDOUT && seq->state == AUO_BOOT_VIDEO)
		ret = 0;
	if (ret)
		return ret;

	if (!has_splash) {
		ret = auo_line_set(&seq->lines, AUO_OVERDRIVE, true);
		if (ret)
			return ret;
	}

	return auo_line_set(&seq->lines, AUO_SELFTEST, seq->selftest);
}

static int power_up(struct auo_sequence *seq)
{
	bool has_splash = auo_is_high(&seq->lines, AUO_VIDEO);
	int ret;

	cancel_delayed_work(&seq->timeout);

	/* A panel that shows a boot splash works, so no error is a reason to turn it off. */
	ret = raise_supply_and_inputs(seq, has_splash);
	if (ret && !has_splash) {
		auo_force_power_down(seq);
		return ret;
	}

	seq->state = AUO_PREPARED;
	seq->prepared_at = ktime_get_boottime();

	return 0;
}

/**
 * auo_prepare() - &drm_panel_funcs.prepare: turn VDD on, and wait until video may start
 * @panel: the panel
 *
 * Return: 0, or a negative error code after turning the panel off again.
 */
int auo_prepare(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (seq->state == AUO_REMOVED)
		return -ENODEV;
	if (auo_is_prepared(seq))
		return 0;

	/* DRM is running, so the bootloader's video has stopped by now. */
	if (seq->state == AUO_BOOT_ENDING)
		auo_release_power(seq, MODE_CHANGE_MS);

	return power_up(seq);
}

/**
 * auo_enable() - &drm_panel_funcs.enable: start the delay until the backlight comes on
 * @panel: the panel
 *
 * Waits for the backlight only if a panel follower needs it. A backlight error
 * is logged, but not returned.
 *
 * Return: 0, or -EINVAL if the panel is not prepared.
 */
int auo_enable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (!auo_is_prepared(seq)) {
		dev_err(seq->lines.dev,
			"the display driver enabled the panel without a successful prepare, so the backlight stays off; look for an earlier error, or fix that driver\n");
		return -EINVAL;
	}

	if (seq->state == AUO_PREPARED) {
		auo_line_record_change(&seq->lines, AUO_VIDEO, AUO_HIGH, seq->prepared_at);
		auo_backlight_allow(&seq->backlight, seq->awake);
		seq->state = AUO_ENABLED;
	}
	if (auo_follower_needs_backlight(panel))
		auo_backlight_wait(&seq->backlight);

	return 0;
}

/**
 * auo_disable() - &drm_panel_funcs.disable: turn the backlight off, and wait until video may stop
 * @panel: the panel
 *
 * Return: always 0. After an error, DRM would assume that the panel is still
 * enabled, and would skip the next enable.
 */
int auo_disable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (auo_is_prepared(seq)) {
		backlight_off(seq);
		seq->prepared_at = ktime_get_boottime();
		auo_line_record_change(&seq->lines, AUO_VIDEO, AUO_LOW, seq->prepared_at);
		seq->state = AUO_PREPARED;
	}

	return 0;
}

/**
 * auo_unprepare() - &drm_panel_funcs.unprepare: turn VDD off
 * @panel: the panel
 *
 * Return: always 0, for the same reason as auo_disable().
 */
int auo_unprepare(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (auo_is_prepared(seq))
		auo_release_power(seq, MODE_CHANGE_MS);

	return 0;
}

static void timeout_work(struct work_struct *work)
{
	struct auo_sequence *seq = container_of(work, struct auo_sequence, timeout.work);

	guard(mutex)(&seq->lock);

	if (seq->state == AUO_STANDBY) {
		/* If the work is pending again, this run belongs to an earlier timeout. */
		if (!delayed_work_pending(&seq->timeout))
			power_down(seq);
	} else if (seq->state == AUO_BOOT_ENDING) {
		if (auo_is_low(&seq->lines, AUO_VIDEO) || auo_video_stopper_is_bound(&seq->path))
			auo_release_power(seq, MODE_CHANGE_MS);
		else
			restart_timeout(seq, STOPPER_POLL_MS);
	}
}

/**
 * auo_set_selftest() - set the panel's self-test input
 * @seq: the sequence
 * @on: the level; while the panel is off, it is stored for the next power-up
 *
 * Return: 0, or a negative error code.
 */
int auo_set_selftest(struct auo_sequence *seq, bool on)
{
	int ret;

	guard(mutex)(&seq->lock);
	if (auo_is_prepared(seq) || auo_is_high(&seq->lines, AUO_VIDEO)) {
		ret = auo_line_set(&seq->lines, AUO_SELFTEST, on);
		if (ret)
			return ret;
	}

	seq->selftest = on;

	return 0;
}

static enum auo_state read_boot_state(struct auo_sequence *seq, bool at_probe)
{
	if (!auo_read_boot_state(&seq->power, &seq->backlight, &seq->path, at_probe))
		return AUO_OFF;

	if (auo_is_low(&seq->lines, AUO_VIDEO) ||
	    seq->path.boot_video == AUO_BOOT_VIDEO_STOPS_IN_PROBE)
		return AUO_BOOT_ENDING;

	return AUO_BOOT_VIDEO;
}

static void adopt_boot_state(struct auo_sequence *seq, enum auo_state boot_state)
{
	struct auo_lines *lines = &seq->lines;

	lockdep_assert_held(&seq->lock);
	seq->state = boot_state;

	/*
	 * Take a reference on each regulator that is already on, so that we can
	 * turn it off later. A regulator may report on while it is really off,
	 * and the reference then turns it on. So unless there is a splash, wait
	 * for VDD to settle before taking VLED.
	 */
	auo_line_set(lines, AUO_VDD, boot_state != AUO_OFF && auo_is_high(lines, AUO_VDD));
	if (auo_is_high(lines, AUO_VLED) && boot_state != AUO_OFF && !auo_is_high(lines, AUO_VIDEO))
		auo_sleep_until(auo_last_edge(lines, AUO_SUPPLY, AUO_HIGH).settled);
	auo_line_set(lines, AUO_VLED, auo_is_high(lines, AUO_VLED));
	auo_power_sync_state(&seq->power);
	auo_backlight_adopt(&seq->backlight);

	/* Wait here, because a controller may stop the video as soon as our probe returns. */
	if (boot_state == AUO_OFF)
		power_down(seq);
	else if (!auo_is_high(lines, AUO_VIDEO))
		backlight_off(seq);

	if (boot_state == AUO_BOOT_ENDING)
		restart_timeout(seq, STOPPER_POLL_MS);
}

/**
 * auo_sequence_restore() - take the panel over again after hibernation
 * @seq: the sequence; the caller holds its lock
 *
 * A boot kernel without this driver leaves the panel as the bootloader set it.
 */
void auo_sequence_restore(struct auo_sequence *seq)
{
	adopt_boot_state(seq, read_boot_state(seq, false));
}

/**
 * auo_shutdown() - turn off what can be turned off at power-off, reboot or kexec
 * @seq: the sequence
 *
 * VDD stays on while video may run. Either the controller still stops the
 * video, or both end together when the machine does.
 */
void auo_shutdown(struct auo_sequence *seq)
{
	guard(mutex)(&seq->lock);
	seq->awake = false;

	if (seq->state == AUO_OFF || seq->state == AUO_STANDBY)
		power_down(seq);
	else
		backlight_off(seq);
}

/**
 * auo_teardown() - turn the panel off for good, at unbind or restart
 * @seq: the sequence
 *
 * The PWM stays enabled at 0 %, because a disabled PWM may float high.
 */
void auo_teardown(struct auo_sequence *seq)
{
	mutex_lock(&seq->lock);
	auo_force_power_down(seq);
	seq->state = AUO_REMOVED;
	mutex_unlock(&seq->lock);

	cancel_delayed_work_sync(&seq->timeout);
}

static void teardown_action(void *seq)
{
	auo_teardown(seq);
}

/**
 * auo_sequence_start() - take the panel over from the bootloader
 * @seq: the sequence, with all of its regulators, GPIOs and PWMs acquired
 *
 * The probe must not defer after this call. Undoing it turns the panel off,
 * which would make a boot splash blink.
 *
 * Return: 0, or a negative error code.
 */
int auo_sequence_start(struct auo_sequence *seq)
{
	enum auo_state boot_state = read_boot_state(seq, true);
	struct auo_lines *lines = &seq->lines;
	int ret;

	ret = auo_backlight_register(&seq->backlight, auo_is_high(lines, AUO_VIDEO),
				     auo_splash_dimmable_at(lines));
	if (ret)
		return ret;

	mutex_lock(&seq->lock);
	adopt_boot_state(seq, boot_state);
	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lines->dev, teardown_action, seq);
}

/**
 * auo_sequence_init() - initialise a sequence, without accessing the hardware
 * @seq: zeroed structure, except for &auo_sequence.panel
 * @dev: the panel
 * @desc: its descriptor
 */
void auo_sequence_init(struct auo_sequence *seq, struct device *dev, const struct auo_desc *desc)
{
	auo_lines_init(&seq->lines, dev, desc);
	seq->power.lines = &seq->lines;
	seq->backlight.lines = &seq->lines;
	seq->awake = true;
	mutex_init(&seq->lock);
	INIT_DELAYED_WORK(&seq->timeout, timeout_work);
}
