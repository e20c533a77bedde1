// SPDX-License-Identifier: GPL-2.0-only
/* Names, once at probe, the limits that this wiring cannot keep, and why it may stay dark. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "panel.h"
#include "timing.h"

/* In millionths, by pwm-backlight's binding. Its default table starts next to 0. */
static u32 dimmest_ppm(struct device_node *np)
{
	int i, count = of_property_count_u32_elems(np, "brightness-levels");
	u32 level, before = 0, least = 0, scale = 1, steps = 0;

	of_property_read_u32(np, "num-interpolated-steps", &steps);

	/* The first entry is off, but the steps that lead away from it are not. */
	for (i = 0; i < count; i++, before = level) {
		u32 low, step;

		of_property_read_u32_index(np, "brightness-levels", i, &level);
		scale = max(scale, level);
		if (!i)
			continue;

		low = min(before, level);
		step = (max(before, level) - low) / max(steps, 1U);
		least = min_not_zero(least, level);
		if (steps)
			least = min_not_zero(least, low + step ?: 1);
	}

	return div_u64(least * 1000000ULL, scale);
}

static void check_waveform(struct auo_lines *lines, const struct auo_separate *separate)
{
	struct device_node *np = separate->provider->of_node;
	u32 period = separate->period, ppm = dimmest_ppm(np);
	const struct auo_desc *desc = lines->desc;

	if (!(auo_pwm_quirks(np) & AUO_PWM_UNITLESS) && !auo_pwm_period_fits(desc, period))
		dev_warn(lines->dev,
			 "the backlight's frequency is %u Hz, allowed %u to %u Hz; change the period in its pwms\n",
			 (u32)NSEC_PER_SEC / period, desc->pwm_hz.min, desc->pwm_hz.max);

	if (!separate->levels_fall && ppm < desc->min_duty_permille * 1000)
		dev_warn(lines->dev,
			 "the backlight's least duty is %u.%u %%, allowed %u %% or more; raise its brightness-levels\n",
			 ppm / 10000, ppm / 1000 % 10, desc->min_duty_permille / 10);
}

static void check_separate(struct auo_lines *lines, const struct auo_separate *separate)
{
	const struct auo_desc *desc = lines->desc;
	unsigned long limits = AUO_LIGHT_LIMITS | AUO_PIN_LIMITS;

	if (separate->levels_fall)
		dev_warn(lines->dev,
			 "brightness-levels falls, so off leaves the PWM pin high: inputs low without VDD cannot be kept, and %s may not be; make the levels rise, and flip the polarity in pwms\n",
			 auo_limits(desc, limits));
	else if (separate->period && !separate->shows_pwm)
		dev_warn(lines->dev,
			 "pwm-backlight cannot stop this PWM, which pulses on without VDD, so %s may not be kept; move pwms to the panel\n",
			 auo_limits(desc, limits));
	else
		dev_info(lines->dev, "%s rest on the word of %s\n",
			 auo_limits(desc, limits | BIT(AUO_VDD_TO_VIDEO)),
			 dev_name(&separate->bd->dev));

	if (separate->period && auo_is_led(desc))
		check_waveform(lines, separate);

	if (separate->has_pins && auo_is_led(desc))
		dev_warn(lines->dev,
			 "the backlight switches its own pins, so %s cannot be kept; move its power-supply and enable-gpios to the panel, as backlight-supply and backlight-enable-gpios\n",
			 auo_limits(desc, AUO_PIN_LIMITS));
}

/* A dark panel breaks no limit, but its owner has to hear why it is dark. */
static void check_host(struct auo_sequence *seq)
{
	const struct auo_power *power = &seq->power;
	struct device *dev = seq->lines.dev;

	if (seq->source.needs_aux_bus && !power->aux)
		dev_warn(dev,
			 "no picture may come: this host learns the link only from a panel under its aux-bus; move the node there\n");
	else if (seq->source.needs_hpd && !power->aux && (power->no_hpd || power->hpd_gpio))
		dev_warn(dev,
			 "no picture may come: even with %s this host has to see HPD itself; if its own pin is not wired, give it force-hpd\n",
			 power->no_hpd ? "no-hpd" : "hpd-gpios");

	if (!auo_source_needs_fallback(dev))
		return;

	if (!of_device_is_compatible(dev->of_node, "panel-lvds"))
		dev_warn(dev,
			 "no picture may come: this host sends LVDS only if compatible ends in \"panel-lvds\"; add that, unless a chip makes the LVDS from its RGB\n");
	if (of_find_property(dev->of_node, "data-mapping", NULL))
		dev_warn(dev,
			 "data-mapping lets panel-lvds take the node, which does not keep its limits; remove it\n");
}

void auo_check_wiring(struct auo_sequence *seq)
{
	const struct auo_separate *separate = &seq->light.separate;
	struct auo_lines *lines = &seq->lines;
	const struct auo_desc *desc = lines->desc;
	bool switched = auo_is_wired(lines, AUO_VDD) || auo_is_wired(lines, AUO_ENABLE);

	check_host(seq);

	if (!switched)
		auo_name_shared_vdd(lines, "VDD is always on");

	if (separate->bd)
		check_separate(lines, separate);

	if (!auo_light_exists(&seq->light))
		dev_warn(lines->dev,
			 "no backlight is described, so %s are left to the board; add pwms or backlight\n",
			 auo_limits(desc, AUO_LIGHT_LIMITS));
	else if (auo_is_led(desc) && !separate->has_pins && !auo_is_wired(lines, AUO_LED_EN))
		dev_warn(lines->dev,
			 "LED_EN is not switched, so %s cannot be kept; wire it to a GPIO, and name that in backlight-enable-gpios\n",
			 auo_limits(desc, AUO_LED_EN_LIMITS));

	if (seq->source.is_ungated && switched)
		dev_warn(lines->dev,
			 "the LVDS encoder passes video on while VDD is off, so %s cannot be kept; give it powerdown-gpios\n",
			 auo_limits(desc, AUO_VIDEO_LIMITS));

	if (seq->source.splits_pixels && !desc->dual_link)
		dev_warn(lines->dev,
			 "%s has one channel, so remove fsl,dual-channel, dual-channel or duallvds from the transmitter\n",
			 desc->name);
}
