// SPDX-License-Identifier: GPL-2.0-only
/* The order of power, video and light. Any call is safe in any state. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/pm.h>

#include "followers.h"
#include "handover.h"
#include "sequence.h"
#include "timing.h"
#include "wait.h"

/* Long enough for a change of mode, and well within T10 */
#define MODE_CHANGE_MS		100

/* Short enough that VDD follows the bootloader's video within its limit */
#define SOURCE_POLL_MS		10

static bool drm_holds_it(const struct auo_sequence *seq)
{
	return seq->state == AUO_PREPARED || seq->state == AUO_ENABLED;
}

static void time_out_in(struct auo_sequence *seq, unsigned int ms)
{
	cancel_delayed_work(&seq->timeout);
	schedule_delayed_work(&seq->timeout, msecs_to_jiffies(ms));
}

/* Returns when video may stop. */
static void go_dark(struct auo_sequence *seq)
{
	auo_light_allow(&seq->light, false);

	if (!auo_is_low(&seq->lines, AUO_VIDEO))
		auo_sleep_until(auo_after(&seq->lines, AUO_LIGHT, false, AUO_DARK_TO_VIDEO_OFF));
}

/* For video that ends without DRM's disable call, at a time that we do not know */
static void lose_video(struct auo_sequence *seq)
{
	go_dark(seq);

	if (!auo_is_low(&seq->lines, AUO_VIDEO))
		auo_line_assume(&seq->lines, AUO_VIDEO, AUO_LOW);
}

static void power_down(struct auo_sequence *seq)
{
	lose_video(seq);
	cancel_delayed_work(&seq->timeout);
	auo_power_off(&seq->power);
	seq->state = AUO_OFF;

	/* A quick bootloader would cut the off-time short. VDD's bus may be down by now. */
	if (system_state == SYSTEM_RESTART)
		auo_sleep_until(auo_power_rested_at(&seq->power));
}

static void power_down_regardless(struct auo_sequence *seq)
{
	if (!auo_is_low(&seq->lines, AUO_VIDEO) && auo_power_can_switch(&seq->power))
		dev_warn(seq->lines.dev,
			 "turning VDD off while video may still be running, so %s cannot be met; let the display driver set a mode and turn the display off first\n",
			 auo_limits(seq->lines.desc, BIT(AUO_VIDEO_TO_VDD_OFF)));

	power_down(seq);
}

/* Lets go of the panel. One that makes its own black video keeps VDD for @ms. */
void auo_stand_by(struct auo_sequence *seq, unsigned int ms)
{
	lockdep_assert_held(&seq->lock);

	if (!auo_is_edp(seq->lines.desc) || !seq->awake) {
		power_down(seq);
		return;
	}

	lose_video(seq);
	auo_line_set(&seq->lines, AUO_SELFTEST, false);
	auo_line_set(&seq->lines, AUO_OVERDRIVE, false);
	seq->state = AUO_STANDBY;
	time_out_in(seq, ms);
}

static int power_up(struct auo_sequence *seq)
{
	bool shows_picture = auo_is_high(&seq->lines, AUO_VIDEO);
	int ret;

	cancel_delayed_work(&seq->timeout);
	ret = auo_power_on(&seq->power);

	/* A bootloader's video keeps its VDD whatever HPD says, and its picture whatever fails. */
	if (ret == -ETIMEDOUT && seq->state == AUO_BOOT_VIDEO)
		ret = 0;
	if (!ret && !shows_picture)
		ret = auo_line_set(&seq->lines, AUO_OVERDRIVE, true);
	ret = ret ?: auo_line_set(&seq->lines, AUO_SELFTEST, seq->selftest);
	if (ret && !shows_picture) {
		power_down_regardless(seq);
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
	if (seq->state == AUO_GONE)
		return -ENODEV;
	if (seq->state == AUO_BOOT_ENDING)
		auo_stand_by(seq, MODE_CHANGE_MS);

	return drm_holds_it(seq) ? 0 : power_up(seq);
}

/* The light comes by itself, and a failure there is only logged. Only a follower waits for it. */
int auo_enable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (!drm_holds_it(seq)) {
		dev_err(seq->lines.dev, "the display driver enabled the panel without a successful prepare, so the backlight stays off; look for an earlier error, or fix that driver\n");
		return -EINVAL;
	}

	if (seq->state == AUO_PREPARED) {
		auo_line_note(&seq->lines, AUO_VIDEO, true, seq->prepared_at);
		auo_light_allow(&seq->light, seq->awake);
		seq->state = AUO_ENABLED;
	}
	if (auo_light_is_followed(panel))
		auo_light_wait(&seq->light);

	return 0;
}

/* The way down reports no error: DRM would take the panel to be on, and skip the next way up. */
int auo_disable(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (drm_holds_it(seq)) {
		go_dark(seq);
		seq->prepared_at = ktime_get_boottime();
		auo_line_note(&seq->lines, AUO_VIDEO, false, seq->prepared_at);
		seq->state = AUO_PREPARED;
	}

	return 0;
}

int auo_unprepare(struct drm_panel *panel)
{
	struct auo_sequence *seq = container_of(panel, struct auo_sequence, panel);

	guard(mutex)(&seq->lock);
	if (drm_holds_it(seq))
		auo_stand_by(seq, MODE_CHANGE_MS);

	return 0;
}

static bool boot_video_has_stopped(const struct auo_sequence *seq)
{
	return auo_is_low(&seq->lines, AUO_VIDEO) || auo_source_stopper_is_bound(&seq->source);
}

static void time_out(struct work_struct *work)
{
	struct auo_sequence *seq = container_of(work, struct auo_sequence, timeout.work);

	guard(mutex)(&seq->lock);

	/* If it is pending again, this run is left over from an earlier state. */
	if (seq->state == AUO_STANDBY && !delayed_work_pending(&seq->timeout))
		power_down(seq);
	else if (seq->state == AUO_BOOT_ENDING && boot_video_has_stopped(seq))
		auo_stand_by(seq, MODE_CHANGE_MS);
	else if (seq->state == AUO_BOOT_ENDING)
		time_out_in(seq, SOURCE_POLL_MS);
}

int auo_set_selftest(struct auo_sequence *seq, bool on)
{
	int ret = 0;

	guard(mutex)(&seq->lock);
	if (drm_holds_it(seq) || auo_is_high(&seq->lines, AUO_VIDEO))
		ret = auo_line_set(&seq->lines, AUO_SELFTEST, on);
	if (!ret)
		seq->selftest = on;

	return ret;
}

static enum auo_state look(struct auo_sequence *seq, bool at_probe)
{
	if (!auo_look(&seq->power, &seq->light, &seq->source, at_probe))
		return AUO_OFF;

	if (auo_is_low(&seq->lines, AUO_VIDEO) ||
	    seq->source.boot_video == AUO_BOOT_VIDEO_STOPS_IN_PROBE)
		return AUO_BOOT_ENDING;

	return AUO_BOOT_VIDEO;
}

/* Starts from the state that look() has found. */
static void begin(struct auo_sequence *seq, enum auo_state found)
{
	struct auo_lines *lines = &seq->lines;

	lockdep_assert_held(&seq->lock);
	seq->state = found;

	/* A count keeps a rail on, and lets us switch it off. It raises one that has misread. */
	auo_line_set(lines, AUO_VDD, found != AUO_OFF && auo_is_high(lines, AUO_VDD));
	if (auo_is_high(lines, AUO_VLED) && auo_level(lines, AUO_VIDEO) == AUO_UNKNOWN)
		auo_sleep_until(auo_edge(lines, AUO_SUPPLY, true).settled);
	auo_line_set(lines, AUO_VLED, auo_is_high(lines, AUO_VLED));
	auo_power_found(&seq->power);
	auo_light_take(&seq->light);

	/* A controller may stop the video in its own probe, as soon as ours has returned. */
	if (found == AUO_OFF)
		power_down(seq);
	else if (!auo_is_high(lines, AUO_VIDEO))
		go_dark(seq);
	if (found == AUO_BOOT_ENDING)
		time_out_in(seq, SOURCE_POLL_MS);
}

/* The controller has normally switched the panel off. If it is still to come, VDD is left to it. */
static int auo_suspend(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	seq->awake = false;
	seq->from_disk = false;

	if (drm_holds_it(seq))
		auo_light_allow(&seq->light, false);
	else
		power_down_regardless(seq);
	auo_light_sleep(&seq->light, true);

	return 0;
}

/* Forgets what sleep has made doubtful, before any controller resumes. Calls no supplier. */
static int auo_wake(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	if (auo_is_high(&seq->lines, AUO_VIDEO)) {
		auo_line_assume(&seq->lines, AUO_VIDEO, AUO_UNKNOWN);
		dev_warn(dev,
			 "the display driver left the panel on during system sleep, so %s cannot be met if the video stopped; turn the display off before suspending\n",
			 auo_limits(seq->lines.desc,
				    BIT(AUO_VIDEO_TO_LIGHT) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	}

	return 0;
}

static int auo_wake_from_disk(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	auo_wake(dev);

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
		begin(seq, look(seq, false));
	} else if (seq->state == AUO_OFF && auo_power_is_on(&seq->power)) {
		/* A PMIC may cut a rail in sleep and tell no one. */
		auo_line_sense(&seq->lines, AUO_VDD);
		auo_power_found(&seq->power);
	}

	auo_light_sleep(&seq->light, false);

	/* Video that nobody stopped may have outlived a sleep, but not a power-off. */
	if (seq->state == AUO_ENABLED && (!seq->from_disk || auo_is_high(&seq->lines, AUO_VIDEO)))
		auo_light_allow(&seq->light, true);

	return 0;
}

const struct dev_pm_ops auo_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(auo_suspend, auo_resume)
	.resume_early = pm_sleep_ptr(auo_wake),
	.restore_early = pm_sleep_ptr(auo_wake_from_disk),
};

/* Running video keeps its VDD: the controller may yet stop it, or both end together. */
void auo_shutdown(struct auo_sequence *seq)
{
	guard(mutex)(&seq->lock);
	seq->awake = false;

	if (seq->state == AUO_OFF || seq->state == AUO_STANDBY)
		power_down(seq);
	else
		go_dark(seq);
}

/* Switches everything off for good. The PWM stays at 0 %, which is surely dark. */
void auo_end(void *data)
{
	struct auo_sequence *seq = data;

	mutex_lock(&seq->lock);
	power_down_regardless(seq);
	seq->state = AUO_GONE;
	mutex_unlock(&seq->lock);

	cancel_delayed_work_sync(&seq->timeout);
}

/* No step of the probe can defer after this, so a deferral never blinks a lit panel. */
int auo_take_over(struct auo_sequence *seq)
{
	struct auo_lines *lines = &seq->lines;
	enum auo_state found = look(seq, true);
	int ret;

	ret = auo_light_start(&seq->light, auo_is_high(lines, AUO_VIDEO),
			      auo_found_light_is_due(lines));
	if (ret)
		return ret;

	mutex_lock(&seq->lock);
	begin(seq, found);
	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lines->dev, auo_end, seq);
}

void auo_sequence_init(struct auo_sequence *seq, struct device *dev, const struct auo_desc *desc)
{
	auo_lines_init(&seq->lines, dev, desc);
	seq->power.lines = &seq->lines;
	seq->light.lines = &seq->lines;
	seq->awake = true;
	mutex_init(&seq->lock);
	INIT_DELAYED_WORK(&seq->timeout, time_out);
}
