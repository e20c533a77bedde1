// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds video and PWM timings to a panel's limits. Pure functions.
 *
 * The panels follow DE and ignore the syncs, so the limits bind the totals
 * and leave the porches free.
 */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include <video/videomode.h>

#include <drm/drm_modes.h>

#include "desc.h"
#include "timing.h"

static bool within(const struct auo_range *range, u64 value, const char *what,
		   char *reason)
{
	int len;

	if (auo_in_range(range, value))
		return true;

	len = scnprintf(reason, AUO_REASON_LEN, "%s is %llu, allowed %u", what,
			value, range->min);
	if (!range->max)
		scnprintf(reason + len, AUO_REASON_LEN - len, " or more");
	else if (range->max != range->min)
		scnprintf(reason + len, AUO_REASON_LEN - len, " %s %u",
			  range->ends_only ? "or" : "to", range->max);

	return false;
}

static bool exactly(u32 allowed, u32 value, const char *what, char *reason)
{
	const struct auo_range range = { allowed, allowed, true };

	return within(&range, value, what, reason);
}

static bool even(u32 value, const char *what, char *reason)
{
	if (value % 2 == 0)
		return true;

	scnprintf(reason, AUO_REASON_LEN,
		  "%s is %u, but two channels need an even number", what, value);
	return false;
}

static bool refresh_fits(const struct auo_desc *desc, u64 hz, u64 pixels,
			 char *reason)
{
	const struct auo_range *range = &desc->refresh_millihz;
	const char *what = "frame rate in mHz";

	/* Round both ways, so that no rate is rounded into the range. */
	return within(range, div64_u64(hz * 1000, pixels), what, reason) &&
	       within(range, DIV64_U64_ROUND_UP(hz * 1000, pixels), what, reason);
}

/**
 * auo_timing_fits() - hold a timing to a panel's limits
 * @desc: the panel
 * @vm: the timing, which may hold any values
 * @reason: takes the first quantity at fault, its value and its range
 *
 * Return: whether the panel may be driven with @vm.
 */
bool auo_timing_fits(const struct auo_desc *desc, const struct videomode *vm,
		     char reason[AUO_REASON_LEN])
{
	u64 htotal = (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
	u64 vtotal = (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
	u64 khz = vm->pixelclock / 1000;	/* all that a DRM mode keeps */

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK)) {
		scnprintf(reason, AUO_REASON_LEN,
			  "interlaced, doublescan and doubleclk are not allowed");
		return false;
	}

	if (!exactly(desc->modes->hdisplay, vm->hactive, "hactive", reason) ||
	    !exactly(desc->modes->vdisplay, vm->vactive, "vactive", reason) ||
	    !exactly(1, !(vm->flags & DISPLAY_FLAGS_DE_LOW), "de-active", reason) ||
	    !within(&desc->clock_khz, khz, "clock-frequency in kHz", reason) ||
	    !within(&desc->htotal, htotal, "horizontal total", reason) ||
	    !within(&desc->vtotal, vtotal, "vertical total", reason) ||
	    !refresh_fits(desc, khz * 1000, htotal * vtotal, reason))
		return false;

	return !desc->dual_link ||
	       (even(vm->hfront_porch, "hfront-porch", reason) &&
		even(vm->hsync_len, "hsync-len", reason) &&
		even(vm->hback_porch, "hback-porch", reason));
}

/* Whether @vm has the width or the clock of one channel of a dual link */
bool auo_timing_is_per_channel(const struct auo_desc *desc,
			       const struct videomode *vm)
{
	return desc->dual_link &&
	       (vm->hactive == desc->modes->hdisplay / 2 ||
		auo_in_range(&desc->clock_khz, vm->pixelclock / 1000 * 2));
}

bool auo_pwm_period_fits(const struct auo_desc *desc, u64 period_ns)
{
	return period_ns &&
	       auo_in_range(&desc->pwm_hz, div64_u64(NSEC_PER_SEC, period_ns)) &&
	       auo_in_range(&desc->pwm_hz, DIV64_U64_ROUND_UP(NSEC_PER_SEC, period_ns));
}
