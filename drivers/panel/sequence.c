// SPDX-License-Identifier: GPL-2.0-only
/* The order of power, video and light. Any call is safe in any state. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/pm.h>

#include "followers.h"
#include "boot-state.h"
#include "sequence.h"
#include "timing.h"
#include "wait.h"

/* Long enough for a change of mode, and well within T10 */
#define MODE_CHANGE_MS		100

/* Short enough that VDD follows the bootloader's video within its limit */
#define STOPPER_POLL_MS		10

static bool is_prepared(const struct auo_sequence *seq)
{
	return seq->state == AUO_PREPARED || seq->state == AUO_ENABLED;
}

static void restart_timeout(struct auo_sequence *seq, unsigned int ms)
{
	cancel_delayed_work(&seq->timeout);
	schedule_delayed_work(&seq->timeout, msecs_to_jiffies(ms));
}

/* Returns when video may stop. */
static void backlight_off(struct auo_sequence *seq)
{
	auo_backlight_allow(&seq->backlight, false);

	if (!auo_is_low(&seq->lines, AUO_VIDEO))
		auo_sleep_until(auo_delay_end(&seq->lines, AUO_BACKLIGHT, false, AUO_BACKLIGHT_TO_VIDEO_OFF));
}

/* For video that ends without DRM's disable call, at a time that we do not know */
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

	/* A quick bootloader would cut the off-time short. VDD's bus may be down by now. */
	if (system_state == SYSTEM_RESTART)
		auo_sleep_until(auo_power_off_time_end(&seq->power));
}

static void force_power_down(struct auo_sequence *seq)
{
	if (!auo_is_low(&seq->lines, AUO_VIDEO) && auo_power_can_switch(&seq->power))
		dev_warn(seq->lines.dev,
			 "turning VDD off while video may still be running, so %s cannot be met; let the display driver set a mode and turn the display off first\n",
			 auo_limits(seq->lines.desc, BIT(AUO_VIDEO_TO_VDD_OFF)));

	power_down(seq);
}

/* Lets go of the panel. One that makes its own black video keeps VDD for @ms. */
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

static int power_up(struct auo_sequence *seq)
{
	bool has_splash = auo_is_high(&seq->lines, AUO_VIDEO);
	int ret;

	cancel_delayed_work(&seq->timeout);
	ret = auo_power_on(&seq->power);

	/* A bootloader's video keeps its VDD whatever HPD says, and its picture whatever fails. */
	if (ret == -ETIMEDOUT && seq->state == AUO_BOOT_VIDEO)
		ret = 0;
	if (!ret && !has_splash)
		ret = auo_line_set(&seq->lines, AUO_OVERDRIVE, true);
	ret = ret ?: auo_line_set(&seq->lines, AUO_SELFTEST, seq->selftest);
	if (ret && !has_splash) {
		force_power_down(seq);
		return ret;
	}

	seq->state = AUO_PREPARED;
	seq->prepared_at = ktime_get_boottime();

	return 0;
}

int auo_prepare(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (seq->state == AUO_REMOVED)
		return -ENODEV;
	if (seq->state == AUO_BOOT_ENDING)
		auo_release_power(seq, MODE_CHANGE_MS);

	return is_prepared(seq) ? 0 : power_up(seq);
}

/* The light comes by itself, and a failure there is only logged. Only a follower waits for it. */
int auo_enable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (!is_prepared(seq)) {
		dev_err(seq->lines.dev, "the display driver enabled the panel without a successful prepare, so the backlight stays off; look for an earlier error, or fix that driver\n");
		return -EINVAL;
	}

	if (seq->state == AUO_PREPARED) {
		auo_line_record_change(&seq->lines, AUO_VIDEO, true, seq->prepared_at);
		auo_backlight_allow(&seq->backlight, seq->awake);
		seq->state = AUO_ENABLED;
	}
	if (auo_follower_needs_backlight(panel))
		auo_backlight_wait(&seq->backlight);

	return 0;
}

/* The way down reports no error: DRM would take the panel to be on, and skip the next way up. */
int auo_disable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (is_prepared(seq)) {
		backlight_off(seq);
		seq->prepared_at = ktime_get_boottime();
		auo_line_record_change(&seq->lines, AUO_VIDEO, false, seq->prepared_at);
		seq->state = AUO_PREPARED;
	}

	return 0;
}

int auo_unprepare(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (is_prepared(seq))
		auo_release_power(seq, MODE_CHANGE_MS);

	return 0;
}

static bool boot_video_has_stopped(const struct auo_sequence *seq)
{
	return auo_is_low(&seq->lines, AUO_VIDEO) || auo_video_stopper_is_bound(&seq->path);
}

static void timeout_work(struct work_struct *work)
{
	struct auo_sequence *seq = container_of(work, struct auo_sequence, timeout.work);

	guard(mutex)(&seq->lock);

	/* If it is pending again, this run is left over from an earlier state. */
	if (seq->state == AUO_STANDBY && !delayed_work_pending(&seq->timeout))
		power_down(seq);
	else if (seq->state == AUO_BOOT_ENDING && boot_video_has_stopped(seq))
		auo_release_power(seq, MODE_CHANGE_MS);
	else if (seq->state == AUO_BOOT_ENDING)
		restart_timeout(seq, STOPPER_POLL_MS);
}

int auo_set_selftest(struct auo_sequence *seq, bool on)
{
	int ret = 0;

	guard(mutex)(&seq->lock);
	if (is_prepared(seq) || auo_is_high(&seq->lines, AUO_VIDEO))
		ret = auo_line_set(&seq->lines, AUO_SELFTEST, on);
	if (!ret)
		seq->selftest = on;

	return ret;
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

/* Starts from the state that look() has found. */
static void adopt_boot_state(struct auo_sequence *seq, enum auo_state boot_state)
{
	struct auo_lines *lines = &seq->lines;

	lockdep_assert_held(&seq->lock);
	seq->state = boot_state;

	/* A count keeps a rail on, and lets us switch it off. It raises one that has misread. */
	auo_line_set(lines, AUO_VDD, boot_state != AUO_OFF && auo_is_high(lines, AUO_VDD));
	if (auo_is_high(lines, AUO_VLED) && auo_level(lines, AUO_VIDEO) == AUO_UNKNOWN)
		auo_sleep_until(auo_edge(lines, AUO_SUPPLY, true).settled);
	auo_line_set(lines, AUO_VLED, auo_is_high(lines, AUO_VLED));
	auo_power_sync_state(&seq->power);
	auo_backlight_adopt(&seq->backlight);

	/* A controller may stop the video in its own probe, as soon as ours has returned. */
	if (boot_state == AUO_OFF)
		power_down(seq);
	else if (!auo_is_high(lines, AUO_VIDEO))
		backlight_off(seq);
	if (boot_state == AUO_BOOT_ENDING)
		restart_timeout(seq, STOPPER_POLL_MS);
}

/* The controller has normally switched the panel off. If it is still to come, VDD is left to it. */
static int auo_suspend(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	seq->awake = false;
	seq->from_disk = false;

	if (is_prepared(seq))
		auo_backlight_allow(&seq->backlight, false);
	else
		force_power_down(seq);
	auo_backlight_set_suspended(&seq->backlight, true);

	return 0;
}

/* Forgets what sleep has made doubtful, before any controller resumes. Calls no supplier. */
static int auo_resume_early(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	if (auo_is_high(&seq->lines, AUO_VIDEO)) {
		auo_line_reset_state(&seq->lines, AUO_VIDEO, AUO_UNKNOWN);
		dev_warn(dev,
			 "the display driver left the panel on during system sleep, so %s cannot be met if the video stopped; turn the display off before suspending\n",
			 auo_limits(seq->lines.desc,
				    BIT(AUO_VIDEO_TO_BACKLIGHT) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	}

	return 0;
}

static int auo_restore_early(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	auo_resume_early(dev);

	guard(mutex)(&seq->lock);
	seq->from_disk = true;
	auo_power_restore(&seq->power);

	return 0;
}

static int auo_resume(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	seq->awake = true;

	if (seq->state == AUO_OFF && seq->from_disk) {
		/* A boot kernel without this driver leaves the panel as the bootloader set it. */
		adopt_boot_state(seq, read_boot_state(seq, false));
	} else if (seq->state == AUO_OFF && auo_power_is_on(&seq->power)) {
		/* A PMIC may cut a rail in sleep and tell no one. */
		auo_line_read(&seq->lines, AUO_VDD);
		auo_power_sync_state(&seq->power);
	}

	auo_backlight_set_suspended(&seq->backlight, false);

	/* Video that nobody stopped may have outlived a sleep, but not a power-off. */
	if (seq->state == AUO_ENABLED && (!seq->from_disk || auo_is_high(&seq->lines, AUO_VIDEO)))
		auo_backlight_allow(&seq->backlight, true);

	return 0;
}

const struct dev_pm_ops auo_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(auo_suspend, auo_resume)
	.resume_early = pm_sleep_ptr(auo_resume_early),
	.restore_early = pm_sleep_ptr(auo_restore_early),
};

/* Running video keeps its VDD: the controller may yet stop it, or both end together. */
void auo_shutdown(struct auo_sequence *seq)
{
	guard(mutex)(&seq->lock);
	seq->awake = false;

	if (seq->state == AUO_OFF || seq->state == AUO_STANDBY)
		power_down(seq);
	else
		backlight_off(seq);
}

/* Switches everything off for good. The PWM stays at 0 %, which is surely dark. */
void auo_teardown(void *data)
{
	struct auo_sequence *seq = data;

	mutex_lock(&seq->lock);
	force_power_down(seq);
	seq->state = AUO_REMOVED;
	mutex_unlock(&seq->lock);

	cancel_delayed_work_sync(&seq->timeout);
}

/* No step of the probe can defer after this, so a deferral never blinks a lit panel. */
int auo_sequence_start(struct auo_sequence *seq)
{
	struct auo_lines *lines = &seq->lines;
	enum auo_state boot_state = read_boot_state(seq, true);
	int ret;

	ret = auo_backlight_register(&seq->backlight, auo_is_high(lines, AUO_VIDEO),
			      auo_splash_dimmable_at(lines));
	if (ret)
		return ret;

	mutex_lock(&seq->lock);
	adopt_boot_state(seq, boot_state);
	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lines->dev, auo_teardown, seq);
}

void auo_sequence_init(struct auo_sequence *seq, struct device *dev, const struct auo_desc *desc)
{
	auo_lines_init(&seq->lines, dev, desc);
	seq->power.lines = &seq->lines;
	seq->backlight.lines = &seq->lines;
	seq->awake = true;
	mutex_init(&seq->lock);
	INIT_DELAYED_WORK(&seq->timeout, timeout_work);
}
