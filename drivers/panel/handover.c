// SPDX-License-Identifier: GPL-2.0-only
/*
 * Starts from the state in which the bootloader has left the panel.
 *
 * Video cannot be sensed from here, and any read-back may be wrong. So a
 * picture is kept only if every sign shows one, and then by leaving it alone.
 * Otherwise the panel goes dark, and a VDD that may be on is never cut.
 */

#include <linux/device.h>

#include "sequence.h"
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

/* Reads every line, and returns the state that is safe whichever is wrong. Moves nothing. */
enum auo_state auo_look(struct auo_sequence *seq, bool at_probe)
{
	static const u8 readable[] = { AUO_VDD, AUO_ENABLE, AUO_VLED, AUO_LED_EN };
	static const u8 inputs[] = { AUO_OVERDRIVE, AUO_SELFTEST, AUO_LED_EN };
	enum auo_state found = seq->source.stops_boot_video ? AUO_BOOT_ENDING : AUO_BOOT_VIDEO;
	const struct auo_desc *desc = seq->lines.desc;
	const struct auo_rail *vled = &seq->lines.line[AUO_VLED].rail;
	const struct auo_rail *vdd = &seq->lines.line[AUO_VDD].rail;
	struct auo_lines *lines = &seq->lines;
	bool light_shows, lit;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(readable); i++)
		auo_line_sense(lines, readable[i]);
	auo_light_sense(&seq->light);

	light_shows = auo_is_high(lines, AUO_PWM) || auo_is_high(lines, AUO_LED_EN);
	if (auo_is_high(lines, AUO_VLED) && auo_is_low(lines, AUO_SUPPLY) && !vled->is_gpio)
		weigh(lines, AUO_VLED, light_shows || vled->boot_on);
	light_shows |= was_raised(lines, AUO_VLED);

	/* The regulator core has set a GPIO's rail itself, and cuts any that we do not hold. */
	if (auo_is_low(lines, AUO_VDD) && !(vdd->is_gpio && at_probe))
		weigh(lines, AUO_VDD, light_shows || (vdd->boot_on && at_probe));
	weigh(lines, AUO_ENABLE, light_shows);

	/* A VDD that is always on is no sign of video, and cannot be cut under it either. */
	if (auo_power_can_switch(&seq->power) ? !auo_power_is_on(&seq->power) : !light_shows)
		found = AUO_OFF;

	lit = at_probe && found == AUO_BOOT_VIDEO && auo_is_high(lines, AUO_LIGHT) &&
	      auo_level(lines, AUO_SUPPLY) != AUO_UNKNOWN;
	auo_line_assume(lines, AUO_VIDEO, found == AUO_OFF || lit ? lit : AUO_UNKNOWN);

	if (found == AUO_OFF && auo_is_high(lines, AUO_LIGHT))
		dev_warn(lines->dev,
			 "the backlight reads as on without VDD, so %s may not have been kept; if the bootloader lights the panel, give VDD regulator-boot-on\n",
			 auo_limits(desc, BIT(AUO_DARK_TO_VIDEO_OFF) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	if (found == AUO_BOOT_ENDING)
		dev_warn(lines->dev,
			 "the transmitter's driver stops the bootloader's video, so going dark; %s cannot be kept if it has probed already; have the bootloader switch the panel off\n",
			 auo_limits(desc, BIT(AUO_DARK_TO_VIDEO_OFF) | BIT(AUO_VIDEO_TO_VDD_OFF)));
	if (found != AUO_OFF && !lit && !auo_is_edp(desc) && auo_power_can_switch(&seq->power))
		dev_warn(lines->dev,
			 "VDD may be on for a bootloader's video, so going dark and keeping it; %s cannot be kept if no video runs\n",
			 auo_limits(desc, BIT(AUO_VDD_TO_VIDEO)));

	/* What is to go down is driven down, with its waits, whatever it reads. */
	for (i = 0; i < ARRAY_SIZE(inputs); i++)
		if (auo_is_wired(lines, inputs[i]) && !(lit && inputs[i] == AUO_LED_EN))
			auo_line_assume(lines, inputs[i], AUO_UNKNOWN);
	if (!lit && auo_light_exists(&seq->light) && (light_shows || auo_power_is_on(&seq->power)))
		auo_line_assume(lines, AUO_PWM, AUO_UNKNOWN);

	return found;
}

/* No step of the probe can defer after this, so a deferral never blinks a lit panel. */
int auo_take_over(struct auo_sequence *seq)
{
	struct auo_lines *lines = &seq->lines;
	enum auo_state found = auo_look(seq, true);
	ktime_t due = KTIME_MAX;
	int ret;

	/* A picture that only the dimmer shows may be dark, so the dimmer has to wait for video. */
	if (was_raised(lines, AUO_VLED) || was_raised(lines, AUO_LED_EN))
		due = 0;
	else if (was_raised(lines, AUO_VDD) || was_raised(lines, AUO_ENABLE))
		due = auo_after(lines, AUO_VIDEO, true, AUO_VIDEO_TO_LIGHT);

	ret = auo_light_start(&seq->light, auo_is_high(lines, AUO_VIDEO), due);
	if (ret)
		return ret;

	mutex_lock(&seq->lock);
	auo_begin(seq, found);
	mutex_unlock(&seq->lock);

	return devm_add_action_or_reset(lines->dev, auo_end, seq);
}
