// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks video and PWM timings against a panel's limits. Pure functions.
 *
 * The panels use DE and ignore the sync signals. So the limits apply to the
 * totals, and the porches can be chosen freely.
 */

#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "desc.h"
#include "timing.h"

static bool is_in_range(const struct auo_range *range, u32 value)
{
	if (range->ends_only)
		return value == range->min || value == range->max;

	return value >= range->min && (!range->max || value <= range->max);
}

/* Saturates, so that an overflow cannot wrap around into the allowed range. */
static u32 total(u32 active, u32 front_porch, u32 sync, u32 back_porch)
{
	return min_t(u64, (u64)active + front_porch + sync + back_porch, U32_MAX);
}

static u32 htotal(const struct videomode *vm)
{
	return total(vm->hactive, vm->hfront_porch, vm->hsync_len, vm->hback_porch);
}

static u32 vtotal(const struct videomode *vm)
{
	return total(vm->vactive, vm->vfront_porch, vm->vsync_len, vm->vback_porch);
}

/* A DRM mode stores its clock in kHz, so finer differences do not count. */
static u32 khz(const struct videomode *vm)
{
	return vm->pixelclock / 1000;
}

/**
 * auo_timing_is_same() - check if a panel sees two timings as the same
 * @a: one timing
 * @b: the other timing
 *
 * Return: true if their clocks and totals are equal.
 */
bool auo_timing_is_same(const struct videomode *a, const struct videomode *b)
{
	return khz(a) == khz(b) && htotal(a) == htotal(b) && vtotal(a) == vtotal(b);
}

static bool check_range(const struct auo_range *range, u32 value, const char *what, char *reason)
{
	int len;

	if (is_in_range(range, value))
		return true;

	len = scnprintf(reason, AUO_REASON_LEN, "%s is %u, allowed %u", what,
			value, range->min);
	if (!range->max)
		scnprintf(reason + len, AUO_REASON_LEN - len, " or more");
	else if (range->max != range->min)
		scnprintf(reason + len, AUO_REASON_LEN - len, " %s %u",
			  range->ends_only ? "or" : "to", range->max);

	return false;
}

static bool check_equal(u32 allowed, u32 value, const char *what, char *reason)
{
	const struct auo_range range = { .min = allowed, .max = allowed };

	return check_range(&range, value, what, reason);
}

static bool check_even(u32 value, const char *what, char *reason)
{
	if (value % 2 == 0)
		return true;

	scnprintf(reason, AUO_REASON_LEN,
		  "%s is %u, but two channels need an even number", what, value);
	return false;
}

/* The clock and the totals have been checked, so the arithmetic cannot overflow. */
static bool check_refresh(const struct auo_desc *desc, const struct videomode *vm, char *reason)
{
	const char *what = "frame rate in mHz";
	u32 remainder, rounded_down, rounded_up;

	rounded_down = div_u64_rem(khz(vm) * 1000000ULL, htotal(vm) * vtotal(vm), &remainder);
	rounded_up = remainder ? rounded_down + 1 : rounded_down;

	/* Check both, so that no rate is rounded into the allowed range. */
	return check_range(&desc->refresh_millihz, rounded_down, what, reason) &&
	       check_range(&desc->refresh_millihz, rounded_up, what, reason);
}

/**
 * auo_timing_is_valid() - check a timing against a panel's limits
 * @desc: the panel
 * @vm: the timing, which may have any values
 * @reason: receives the first wrong quantity, with its value and allowed range
 *
 * Return: true if the panel may be driven with @vm.
 */
bool auo_timing_is_valid(const struct auo_desc *desc, const struct videomode *vm,
			 char reason[AUO_REASON_LEN])
{
	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK)) {
		scnprintf(reason, AUO_REASON_LEN,
			  "interlaced, doublescan and doubleclk are not allowed");
		return false;
	}

	if (!check_equal(desc->modes->hactive, vm->hactive, "hactive", reason) ||
	    !check_equal(desc->modes->vactive, vm->vactive, "vactive", reason) ||
	    !check_equal(1, vm->flags & DISPLAY_FLAGS_DE_LOW ? 0 : 1, "de-active", reason) ||
	    !check_range(&desc->clock_khz, khz(vm), "clock-frequency in kHz", reason) ||
	    !check_range(&desc->htotal, htotal(vm), "horizontal total", reason) ||
	    !check_range(&desc->vtotal, vtotal(vm), "vertical total", reason) ||
	    !check_refresh(desc, vm, reason))
		return false;

	return !desc->dual_link ||
	       (check_even(vm->hfront_porch, "hfront-porch", reason) &&
		check_even(vm->hsync_len, "hsync-len", reason) &&
		check_even(vm->hback_porch, "hback-porch", reason));
}

/**
 * auo_timing_is_per_channel() - detect a timing that describes only one LVDS channel
 * @desc: the panel
 * @vm: the timing
 *
 * A datasheet gives the values for one channel, but DRM needs them for both.
 *
 * Return: true if the panel has two channels, and @vm has half its width or clock.
 */
bool auo_timing_is_per_channel(const struct auo_desc *desc,
			       const struct videomode *vm)
{
	return desc->dual_link &&
	       (vm->hactive == desc->modes->hactive / 2 ||
		is_in_range(&desc->clock_khz, khz(vm) * 2));
}

/**
 * auo_pwm_period_is_valid() - check a PWM's period against a panel's frequency range
 * @desc: the panel
 * @period_ns: the period
 *
 * Return: true if it is within the range, or if the panel has none.
 */
bool auo_pwm_period_is_valid(const struct auo_desc *desc, u32 period_ns)
{
	const struct auo_range *hz = &desc->pwm_hz;

	return (u64)period_ns * hz->min <= NSEC_PER_SEC &&
	       (!hz->max || (u64)period_ns * hz->max >= NSEC_PER_SEC);
}

static const char * const interval_meanings[AUO_NUM_INTERVALS] = {
	[AUO_OFF_TIME] = "VDD off to VDD on",
	[AUO_VDD_TO_HPD] = "VDD on to HPD high",
	[AUO_VDD_TO_VIDEO] = "VDD on to video on",
	[AUO_VLED_TO_PWM] = "VLED on to PWM on",
	[AUO_PWM_TO_LED_EN] = "PWM on to LED_EN on",
	[AUO_VIDEO_TO_BACKLIGHT] = "video on to backlight on",
	[AUO_LED_EN_TO_PWM_OFF] = "LED_EN off to PWM off",
	[AUO_PWM_TO_VLED_OFF] = "PWM off to VLED off",
	[AUO_BACKLIGHT_TO_VIDEO_OFF] = "backlight off to video off",
	[AUO_VIDEO_TO_VDD_OFF] = "video off to VDD off",
};

/**
 * auo_format_limits() - list timing requirements for a log message
 * @desc: the panel
 * @limits: a bit for each &enum auo_interval; those that the panel lacks are left out
 * @text: buffer for the list
 *
 * The same T-number means different things on different panels, so each comes
 * with its meaning: "T2 (VDD on to video on) and T3 (video off to VDD off)".
 *
 * Return: @text, or a general phrase if the list is empty.
 */
const char *auo_format_limits(const struct auo_desc *desc, unsigned long limits,
			      char text[AUO_LIMITS_LEN])
{
	unsigned int i, len = 0;

	for (i = 0; i < AUO_NUM_INTERVALS; i++)
		if (!desc->delays[i].name)
			limits &= ~BIT(i);
	if (!limits)
		return "the inverter's timing";

	for_each_set_bit(i, &limits, AUO_NUM_INTERVALS) {
		if (len)
			len += scnprintf(text + len, AUO_LIMITS_LEN - len, "%s",
					 i == __fls(limits) ? " and " : ", ");
		len += scnprintf(text + len, AUO_LIMITS_LEN - len, "%s (%s)", desc->delays[i].name,
				 interval_meanings[i]);
	}

	return text;
}
