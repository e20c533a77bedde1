// SPDX-License-Identifier: GPL-2.0-only
/* System sleep: suspend, resume and restore from hibernation. */

#include <linux/device.h>
#include <linux/pm.h>

#include "sequence.h"
#include "timing.h"

static int auo_suspend(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	seq->awake = false;
	seq->hibernated = false;

	/*
	 * Normally the controller has already turned the panel off. If it
	 * suspends after us, its video still runs, so leave VDD to its unprepare.
	 */
	if (auo_is_prepared(seq))
		auo_backlight_allow(&seq->backlight, false);
	else
		auo_force_power_down(seq);
	auo_backlight_set_suspended(&seq->backlight, true);

	return 0;
}

/* Runs before any controller resumes. Regulators, GPIOs and PWMs may still be suspended. */
static int auo_resume_early(struct device *dev)
{
	unsigned long limits = BIT(AUO_VIDEO_TO_BACKLIGHT) | BIT(AUO_VIDEO_TO_VDD_OFF);
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	if (auo_is_high(&seq->lines, AUO_VIDEO)) {
		auo_line_reset_state(&seq->lines, AUO_VIDEO, AUO_UNKNOWN);
		dev_warn(dev,
			 "the display driver left the panel on during system sleep, so %s cannot be met if the video stopped; turn the display off before suspending\n",
			 auo_limits(seq->lines.desc, limits));
	}

	return 0;
}

static int auo_restore_early(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	auo_resume_early(dev);

	guard(mutex)(&seq->lock);
	seq->hibernated = true;
	auo_power_restore(&seq->power);

	return 0;
}

static int auo_resume(struct device *dev)
{
	struct auo_sequence *seq = dev_get_drvdata(dev);

	guard(mutex)(&seq->lock);
	seq->awake = true;

	if (seq->state == AUO_OFF && seq->hibernated) {
		auo_sequence_restore(seq);
	} else if (seq->state == AUO_OFF && auo_power_is_on(&seq->power)) {
		/* A PMIC may turn a regulator off during sleep, without an event. */
		auo_line_read(&seq->lines, AUO_VDD);
		auo_power_sync_state(&seq->power);
	}

	auo_backlight_set_suspended(&seq->backlight, false);

	/* Video that was never stopped may survive a suspend, but not hibernation. */
	if (seq->state == AUO_ENABLED && (!seq->hibernated || auo_is_high(&seq->lines, AUO_VIDEO)))
		auo_backlight_allow(&seq->backlight, true);

	return 0;
}

const struct dev_pm_ops auo_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(auo_suspend, auo_resume)
	.resume_early = pm_sleep_ptr(auo_resume_early),
	.restore_early = pm_sleep_ptr(auo_restore_early),
};
