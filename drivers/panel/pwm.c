// SPDX-License-Identifier: GPL-2.0-only
/* The panel's own PWM: from a level to a waveform that is within the limits. */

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

/* No PWM is so coarse that this duty rounds below the least. */
#define SAFE_PERMILLE	250
#define RAISE_PERMILLE	10

static u32 cube(u32 root)
{
	return root * root * root;
}

/*
 * The eye sees about the cube root of the luminance (CIE 1976 lightness), so
 * the levels are even steps in that root, from the least duty to 100 %.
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

/* For how much of each period @state drives the panel's pin high */
static u32 high_time(const struct auo_pwm *pwm, const struct pwm_state *state)
{
	if (!state->enabled)
		return 0;

	return state->polarity == pwm->state.polarity ? state->duty_cycle :
							state->period - state->duty_cycle;
}

static bool duty_is_valid(const struct auo_pwm *pwm, const struct pwm_state *state)
{
	return high_time(pwm, state) * 1000ULL >= state->period * pwm->desc->min_duty_permille;
}

static bool period_is_valid(const struct auo_pwm *pwm, u32 period)
{
	return (pwm->quirks & AUO_QUIRK_PWM_UNITLESS) || auo_pwm_period_is_valid(pwm->desc, period);
}

int auo_pwm_apply(struct auo_pwm *pwm, unsigned int level, bool enabled)
{
	struct pwm_state state = pwm->state;
	int ret;

	state.duty_cycle = level_to_duty(pwm, level, state.period);
	state.enabled = enabled;

	if (pwm->level == NO_LEVEL) {
		/* A bootloader's waveform that is within the limits is left as it is. */
		if (level && level == pwm->boot_level && period_is_valid(pwm, pwm->boot_state.period) &&
		    duty_is_valid(pwm, &pwm->boot_state))
			state = pwm->boot_state;

		/*
		 * The core skips a state that it takes for the present one, so let
		 * this hint differ. It may be wrong, and some PWM drivers hold
		 * their clocks only once they have applied a waveform.
		 */
		state.usage_power = !pwm->pwm->state.usage_power;
	}

	ret = pwm_apply_might_sleep(pwm->pwm, &state);

	/* Only a disabled PWM is dark if it refuses 0 %, or makes a pulse of it. */
	if (!level && enabled && (ret ? ret == -EINVAL : pwm->quirks & AUO_QUIRK_PWM_LACKS_ZERO))
		return auo_pwm_apply(pwm, 0, false);
	if (!ret)
		pwm->level = level;

	return ret;
}

/* Raises the dimmest level until the duty that the PWM really makes is allowed. */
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

/* Level 0 is 0 % duty: a disabled PWM may float, freeze or forget its polarity. */
int auo_pwm_set(struct auo_pwm *pwm, unsigned int level)
{
	int ret;

	if (level == pwm->level)
		return 0;

	ret = auo_pwm_apply(pwm, level, true);

	return !ret && level && level < pwm->verified ? verify_min_duty(pwm, level) : ret;
}

/* Returns the level that the PWM says it runs at, or -ENODATA. Moves nothing. */
int auo_pwm_read_level(struct auo_pwm *pwm)
{
	struct pwm_state *now = &pwm->boot_state;
	unsigned int level = 0;

	pwm->level = NO_LEVEL;

	/* What the core knows from an earlier user is stale after hibernation. */
	if (pwm_get_state_hw(pwm->pwm, now)) {
		pwm_get_state(pwm->pwm, now);
		if (!now->period)
			return -ENODATA;
	}

	while (level < AUO_MAX_LEVEL && level_to_duty(pwm, level, now->period) < high_time(pwm, now))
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
		dev_warn(dev, "pwms: this PWM loses its inversion when disabled, so it drives the unpowered panel during system sleep; give its pin a sleep state in pinctrl\n");

	return 0;
}
