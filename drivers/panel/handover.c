// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out the state in which the bootloader has left the panel.
 *
 * Video cannot be sensed from here, and any read-back may be wrong. So a
 * picture is kept only if every sign shows one, and then by leaving it alone.
 * Otherwise the panel goes dark, and a VDD that may be on is never cut.
 */

#include <linux/device.h>

#include "handover.h"
#include "timing.h"

/* A rail may be on for another consumer, unless the tree says that the bootloader does it. */
static bool was_raised(struct auo_lines *lines, enum auo_line_id id)
{
	return auo_is_high(lines, id) && (lines->line[id].gpio || lines->line[id].rail.boot_on);
}

/*
 * Taking a switch for closed would skip the off-time, or close it; taking it for
 * open would let the EDID's pulse cut VDD. So one that @others belie is unknown.
 */
static void weigh(struct auo_lines *lines, enum auo_line_id id, bool others)
{
	if (auo_is_wired(lines, id) && auo_is_high(lines, id) != others)
		auo_line_assume(lines, id, AUO_UNKNOWN);
}

/*
 * Reads every line, and notes the levels that are safe whichever reading is
 * wrong. Returns whether a bootloader's video may run. Moves nothing.
 */
bool auo_look(struct auo_power *power, struct auo_light *light, const struct auo_source *source,
	      bool at_probe)
{
	static const u8 readable[] = { AUO_VDD, AUO_ENABLE, AUO_VLED, AUO_LED_EN };
	static const u8 inputs[] = { AUO_OVERDRIVE, AUO_SELFTEST, AUO_LED_EN };
	struct auo_lines *lines = power->lines;
	const struct auo_rail *vled = &lines->line[AUO_VLED].rail;
	const struct auo_rail *vdd = &lines->line[AUO_VDD].rail;
	const struct auo_desc *desc = lines->desc;
	bool light_shows, video, lit;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(readable); i++)
		auo_line_sense(lines, readable[i]);
	auo_light_sense(light);

	light_shows = auo_is_high(lines, AUO_PWM) || auo_is_high(lines, AUO_LED_EN);
	if (auo_is_high(lines, AUO_VLED) && auo_is_low(lines, AUO_SUPPLY) && !vled->is_gpio)
		weigh(lines, AUO_VLED, light_shows || vled->boot_on);
	light_shows |= was_raised(lines, AUO_VLED);

	/* The regulator core has set a GPIO's rail itself, and cuts any that we do not hold. */
	if (auo_is_low(lines, AUO_VDD) && !(vdd->is_gpio && at_probe))
		weigh(lines, AUO_VDD, light_shows || (vdd->boot_on && at_probe));
	weigh(lines, AUO_ENABLE, light_shows);

	/* A VDD that is always on is no sign of video, and cannot be cut under it either. */
	video = auo_power_can_switch(power) ? auo_power_is_on(power) : light_shows;

	lit = at_probe && video && !source->stops_boot_video && auo_is_high(lines, AUO_LIGHT) &&
	      auo_level(lines, AUO_SUPPLY) != AUO_UNKNOWN;
	auo_line_assume(lines, AUO_VIDEO, !video || lit ? lit : AUO_UNKNOWN);

	if (!video && auo_is_high(lines, AUO_LIGHT))
		dev_warn(lines->dev,
			 "the backlight reads as on without VDD, so %s may not have been kept; if the bootloader lights the panel, give VDD regulator-boot-on\n",
			 auo_limits(desc, BIT(AUO_DARK_TO_VIDEO_OFF) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	if (video && source->stops_in_probe)
		dev_warn(lines->dev,
			 "the transmitter's driver stops the bootloader's video, so going dark; %s cannot be kept if it has probed already; have the bootloader switch the panel off\n",
			 auo_limits(desc, BIT(AUO_DARK_TO_VIDEO_OFF) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	else if (video && source->stops_boot_video)
		dev_warn(lines->dev,
			 "the host stops the bootloader's video unseen, so going dark and keeping VDD; %s cannot be kept unless a modeset follows; have the bootloader switch the panel off\n",
			 auo_limits(desc, BIT(AUO_VIDEO_TO_VDD_OFF)));
	if (video && !lit && !auo_is_edp(desc) && auo_power_can_switch(power))
		dev_warn(lines->dev,
			 "VDD may be on for a bootloader's video, so going dark and keeping it; %s cannot be kept if no video runs\n",
			 auo_limits(desc, BIT(AUO_VDD_TO_VIDEO)));

	/* What is to go down is driven down, with its waits, whatever it reads. */
	for (i = 0; i < ARRAY_SIZE(inputs); i++)
		if (auo_is_wired(lines, inputs[i]) && !(lit && inputs[i] == AUO_LED_EN))
			auo_line_assume(lines, inputs[i], AUO_UNKNOWN);
	if (!lit && auo_light_exists(light) && (light_shows || auo_power_is_on(power)))
		auo_line_assume(lines, AUO_PWM, AUO_UNKNOWN);

	return video;
}

/* A picture that only the dimmer shows may be dark, so the dimmer has to wait for video. */
ktime_t auo_found_light_is_due(struct auo_lines *lines)
{
	if (was_raised(lines, AUO_VLED) || was_raised(lines, AUO_LED_EN))
		return 0;
	if (was_raised(lines, AUO_VDD) || was_raised(lines, AUO_ENABLE))
		return auo_after(lines, AUO_VIDEO, true, AUO_VIDEO_TO_LIGHT);

	return KTIME_MAX;
}
