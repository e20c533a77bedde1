// SPDX-License-Identifier: GPL-2.0-only
/* The panel's own PWM: converts a brightness level to a waveform within the panel's limits. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/property.h>

#include "desc.h"
#include "pwm.h"
#include "quirks.h"
#include "timing.h"

#define NO_LEVEL	(AUO_MAX_LEVEL + 1)
#define ROOT_SCALE	1000U

/* No real PWM is so coarse that it rounds this duty cycle below the panel's minimum. */
#define SAFE_PERMILLE	250
#define RAISE_PERMILLE	10

static u32 cube(u32 root)
{
	return root * root * root;
}

/*
 * Perceived lightness is about the cube root of the luminance (CIE 1976). So the
 * levels are equal steps of that root, from the minimum duty cycle to 100 %.
 */
static u32 level_to_duty(const struct auo_pwm *pwm, unsigned int level, u32 period)
{
	u32 root = 0;

	if (!level)
		return 0;

	while (cube(root) < cube(ROOT_SCALE) / 1000 * pwm->level1_permille)
		root++;
	root += (ROOT_SCALE - root) * (level - 1) / (AUO_MAX_LEVEL - 1);

	return DIV_ROUND_UP_ULL((u64)period * cube(root), cube(ROOT_SCALE));
}

/* How long @state drives the panel's pin high in each period, in ns */
static u32 high_time(const struct auo_pwm *pwm, const struct pwm_state *state)
{
	if (!state->enabled)
		return 0;

	if (state->polarity != pwm->state.polarity)
		return state->period - state->duty_cycle;

	return state->duty_cycle;
}

static bool duty_is_valid(const struct auo_pwm *pwm, const struct pwm_state *state)
{
	return high_time(pwm, state) * 1000ULL >= state->period * pwm->desc->min_duty_permille;
}

static bool period_is_valid(const struct auo_pwm *pwm, u32 period)
{
	if (pwm->quirks & AUO_QUIRK_PWM_UNITLESS)
		return true;

	return auo_pwm_period_is_valid(pwm->desc, period);
}

/**
 * auo_pwm_apply() - program the PWM, even if the level has not changed
 * @pwm: the PWM
 * @level: 0 to %AUO_MAX_LEVEL
 * @enabled: false to disable the PWM
 *
 * Return: 0, or a negative error code.
 */
int auo_pwm_apply(struct auo_pwm *pwm, unsigned int level, bool enabled)
{
	struct pwm_state state = pwm->state;
	int ret;

	state.duty_cycle = level_to_duty(pwm, level, state.period);
	state.enabled = enabled;

	if (pwm->level == NO_LEVEL) {
		/* Keep the bootloader's waveform if it is within the limits. */
		if (level && level == pwm->boot_level &&
		    period_is_valid(pwm, pwm->boot_state.period) &&
		    duty_is_valid(pwm, &pwm->boot_state))
			state = pwm->boot_state;

		/*
		 * The PWM core skips a state that equals its cached one, so change
		 * this harmless hint. The cache may be wrong, and some PWM drivers
		 * hold their clocks only after they have applied a waveform.
		 */
		state.usage_power = !pwm->pwm->state.usage_power;
	}

	ret = pwm_apply_might_sleep(pwm->pwm, &state);

	/* A PWM that rejects 0 %, or still pulses at 0 %, has to be disabled instead. */
	if (!level && enabled &&
	    (ret == -EINVAL || (!ret && (pwm->quirks & AUO_QUIRK_PWM_LACKS_ZERO))))
		return auo_pwm_apply(pwm, 0, false);
	if (ret)
		return ret;

	pwm->level = level;

	return 0;
}

/* Raises the duty cycle of level 1 until the PWM's real output meets the panel's minimum. */
static int verify_min_duty(struct auo_pwm *pwm, unsigned int level)
{
	const struct auo_range *hz = &pwm->desc->pwm_hz;
	struct pwm_state real = {};
	int ret;

	while (!pwm_get_state_hw(pwm->pwm, &real) && real.period) {
		if (pwm->verified == NO_LEVEL && !period_is_valid(pwm, real.period))
			dev_warn(pwm->dev,
				 "pwms: the PWM actually runs at %u Hz, allowed %u to %u Hz; choose another period\n",
				 (u32)NSEC_PER_SEC / (u32)real.period, hz->min, hz->max);

		pwm->verified = level;
		if (duty_is_valid(pwm, &real))
			return 0;

		pwm->level1_permille += RAISE_PERMILLE;
		if (pwm->level1_permille > SAFE_PERMILLE) {
			dev_warn(pwm->dev,
				 "pwms: the PWM does not read back what was set, so the minimum duty cycle cannot be verified; measure it at brightness 1\n");
			pwm->level1_permille = pwm->desc->level1_permille;
			pwm->verified = 0;
			return auo_pwm_apply(pwm, level, true);
		}

		ret = auo_pwm_apply(pwm, level, true);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * auo_pwm_set() - set the brightness level
 * @pwm: the PWM
 * @level: 0 to %AUO_MAX_LEVEL
 *
 * Level 0 leaves the PWM enabled at 0 %, because a disabled PWM may float, freeze or
 * lose its polarity.
 *
 * Return: 0, or a negative error code.
 */
int auo_pwm_set(struct auo_pwm *pwm, unsigned int level)
{
	int ret;

	if (level == pwm->level)
		return 0;

	ret = auo_pwm_apply(pwm, level, true);
	if (ret)
		return ret;

	if (level && level < pwm->verified)
		return verify_min_duty(pwm, level);

	return 0;
}

/**
 * auo_pwm_read_level() - read the bootloader's waveform, without changing it
 * @pwm: the PWM
 *
 * Return: the closest brightness level, or -ENODATA if the PWM cannot be read.
 */
int auo_pwm_read_level(struct auo_pwm *pwm)
{
	struct pwm_state *now = &pwm->boot_state;
	unsigned int level = 0;

	pwm->level = NO_LEVEL;

	/* Prefer the hardware: the PWM core's cached state is stale after hibernation. */
	if (pwm_get_state_hw(pwm->pwm, now)) {
		pwm_get_state(pwm->pwm, now);
		if (!now->period)
			return -ENODATA;
	}

	while (level < AUO_MAX_LEVEL &&
	       level_to_duty(pwm, level, now->period) < high_time(pwm, now))
		level++;
	pwm->boot_level = level;

	return level;
}

static int report_get_error(struct device *dev, int err)
{
	struct device_node *chip = of_parse_phandle(dev->of_node, "pwms", 0);
	int given = device_property_count_u32(dev, "pwms") - 1;
	u32 wanted;
	int ret;

	ret = of_property_read_u32(chip, "#pwm-cells", &wanted);
	of_node_put(chip);

	if (!ret && given != wanted)
		return dev_err_probe(dev, err,
				     "pwms has %d cells after the phandle, but #pwm-cells is %u\n",
				     given, wanted);

	return dev_err_probe(dev, err, "cannot get pwms\n");
}

/**
 * auo_pwm_get() - get the PWM in "pwms", and check its period
 * @pwm: zeroed structure to fill in
 * @dev: the panel
 * @desc: its descriptor
 *
 * Return: 0, or a negative error code.
 */
int auo_pwm_get(struct auo_pwm *pwm, struct device *dev, const struct auo_desc *desc)
{
	u32 period;

	pwm->dev = dev;
	pwm->desc = desc;
	pwm->level1_permille = desc->level1_permille;
	pwm->verified = NO_LEVEL;
	pwm->quirks = auo_pwm_quirks(dev->of_node);

	pwm->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->pwm))
		return report_get_error(dev, PTR_ERR(pwm->pwm));

	pwm_init_state(pwm->pwm, &pwm->state);
	period = pwm->state.period;

	if (!period)
		return dev_err_probe(dev, -EINVAL, "pwms: the period must not be 0 ns\n");

	if (!period_is_valid(pwm, period))
		return dev_err_probe(dev, -EINVAL,
				     "pwms: a period of %u ns is %u Hz, allowed %u to %u Hz\n",
				     period, (u32)NSEC_PER_SEC / period, desc->pwm_hz.min,
				     desc->pwm_hz.max);

	if ((pwm->quirks & AUO_QUIRK_PWM_IDLES_LOW) && pwm->state.polarity == PWM_POLARITY_INVERSED)
		dev_warn(dev,
			 "pwms: this PWM loses its inversion when disabled, so it drives the unpowered panel during system sleep; give its pin a sleep state in pinctrl\n");

	return 0;
}
