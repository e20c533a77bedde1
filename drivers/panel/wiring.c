// SPDX-License-Identifier: GPL-2.0-only
/* Warns at probe about wiring that cannot meet the panel's limits, or may give no image. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "panel.h"
#include "quirks.h"
#include "timing.h"

/*
 * Returns the lowest duty cycle of a pwm-backlight, in parts per million. Without
 * brightness-levels this is 0, because the default table starts close to 0.
 */
static u32 min_duty_ppm(struct device_node *np)
{
	int i, count = of_property_count_u32_elems(np, "brightness-levels");
	u32 level, previous = 0, lowest = 0, scale = 1, steps = 0;

	of_property_read_u32(np, "num-interpolated-steps", &steps);

	/* Entry 0 means off, but the interpolated steps next to it do not. */
	for (i = 0; i < count; i++, previous = level) {
		u32 low, step;

		of_property_read_u32_index(np, "brightness-levels", i, &level);
		scale = max(scale, level);
		if (!i)
			continue;

		low = min(previous, level);
		step = (max(previous, level) - low) / max(steps, 1U);
		lowest = min_not_zero(lowest, level);
		if (steps)
			lowest = min_not_zero(lowest, max(low + step, 1U));
	}

	return div_u64(lowest * 1000000ULL, scale);
}

static void check_waveform(struct auo_lines *lines, const struct auo_ext_backlight *ext)
{
	struct device_node *np = ext->provider->of_node;
	u32 period = ext->period, ppm = min_duty_ppm(np);
	const struct auo_desc *desc = lines->desc;

	if (!(auo_pwm_quirks(np) & AUO_QUIRK_PWM_UNITLESS) &&
	    !auo_pwm_period_is_valid(desc, period))
		dev_warn(lines->dev,
			 "the backlight's PWM frequency is %u Hz, allowed %u to %u Hz; change the period in its pwms\n",
			 (u32)NSEC_PER_SEC / period, desc->pwm_hz.min, desc->pwm_hz.max);

	if (!ext->levels_descend && ppm < desc->min_duty_permille * 1000)
		dev_warn(lines->dev,
			 "the backlight's minimum duty cycle is %u.%u %%, allowed %u %% or more; raise the lowest of its brightness-levels\n",
			 ppm / 10000, ppm / 1000 % 10, desc->min_duty_permille / 10);
}

static void check_ext_backlight(struct auo_lines *lines, const struct auo_ext_backlight *ext)
{
	const struct auo_desc *desc = lines->desc;
	unsigned long limits = AUO_BACKLIGHT_LIMITS | AUO_PIN_LIMITS;

	if (ext->levels_descend)
		dev_warn(lines->dev,
			 "brightness-levels is descending, so PWM stays high while VDD is off, and %s may not be met; use ascending levels and invert the polarity in pwms\n",
			 auo_limits(desc, limits));
	else if (ext->period && !ext->pwm_is_known)
		dev_warn(lines->dev,
			 "pwm-backlight cannot stop this PWM, so it keeps pulsing while VDD is off, and %s may not be met; move pwms to the panel's node\n",
			 auo_limits(desc, limits));
	else
		dev_info(lines->dev,
			 "backlight timing depends on %s, so %s cannot be verified; measure them with an oscilloscope, or, if that device uses a PWM, move its pwms to the panel's node\n",
			 dev_name(&ext->bd->dev),
			 auo_limits(desc, limits | BIT(AUO_VDD_TO_VIDEO)));

	if (ext->period && auo_is_led(desc))
		check_waveform(lines, ext);

	if (ext->has_pins && auo_is_led(desc))
		dev_warn(lines->dev,
			 "the backlight device switches VLED or LED_EN itself, so %s cannot be met; move its power-supply and enable-gpios to the panel's node, as backlight-supply and backlight-enable-gpios\n",
			 auo_limits(desc, AUO_PIN_LIMITS));
}

/* These problems violate no limit, but they leave the panel without an image. */
static void check_host(struct auo_sequence *seq)
{
	const struct auo_power *power = &seq->power;
	struct device *dev = seq->lines.dev;

	if ((seq->path.quirks & AUO_QUIRK_NEEDS_AUX_BUS) && !power->aux)
		dev_warn(dev,
			 "this eDP host needs the panel under its aux-bus node, so there may be no image; move the panel's node there\n");
	else if (seq->path.needs_hpd && !power->aux && (power->no_hpd || power->hpd_gpio))
		dev_warn(dev,
			 "this eDP host needs HPD on its own pin even with %s, so there may be no image; if that pin is not wired, add force-hpd to the host\n",
			 power->no_hpd ? "no-hpd" : "hpd-gpios");

	if (!auo_host_needs_panel_lvds(dev))
		return;

	if (!of_device_is_compatible(dev->of_node, "panel-lvds"))
		dev_warn(dev,
			 "this controller sends LVDS only if compatible ends in \"panel-lvds\", so there may be no image; add that, unless an encoder converts its RGB output to LVDS\n");
	if (of_find_property(dev->of_node, "data-mapping", NULL))
		dev_warn(dev,
			 "with data-mapping, panel-lvds can bind to this node and would not enforce the power sequence; remove data-mapping\n");
}

/**
 * auo_check_wiring() - log what is wrong with the wiring in the device tree
 * @seq: the sequence, after auo_of_parse()
 *
 * None of these problems fails the probe, because the panel may still work.
 */
void auo_check_wiring(struct auo_sequence *seq)
{
	const struct auo_ext_backlight *ext = &seq->backlight.ext;
	struct auo_lines *lines = &seq->lines;
	const struct auo_desc *desc = lines->desc;
	bool switched = auo_is_wired(lines, AUO_VDD) || auo_is_wired(lines, AUO_ENABLE);

	check_host(seq);

	if (!switched)
		auo_warn_shared_vdd(lines, "VDD is always on");

	if (ext->bd)
		check_ext_backlight(lines, ext);

	if (!auo_backlight_exists(&seq->backlight))
		dev_warn(lines->dev,
			 "no backlight is described, so the driver cannot enforce %s; add pwms or backlight\n",
			 auo_limits(desc, AUO_BACKLIGHT_LIMITS));
	else if (auo_is_led(desc) && !ext->has_pins && !auo_is_wired(lines, AUO_LED_EN))
		dev_warn(lines->dev,
			 "LED_EN is not switched, so %s cannot be met; wire it to a GPIO and add backlight-enable-gpios\n",
			 auo_limits(desc, AUO_LED_EN_LIMITS));

	if (seq->path.always_passes_video && switched)
		dev_warn(lines->dev,
			 "the LVDS encoder keeps sending video while VDD is off, so %s cannot be met; give it powerdown-gpios\n",
			 auo_limits(desc, AUO_VIDEO_LIMITS));

	if (seq->path.splits_pixels && !desc->dual_link)
		dev_warn(lines->dev,
			 "%s has one channel but the transmitter is set up for two, so it gets only every other pixel; remove fsl,dual-channel, dual-channel or duallvds from the transmitter\n",
			 desc->name);
}
