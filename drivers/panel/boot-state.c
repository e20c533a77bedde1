// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds out in which state the bootloader has left the panel.
 *
 * The driver cannot sense video, and any read-back may be wrong. It keeps a
 * boot splash only if every sign points to one, and then changes nothing.
 * Otherwise it turns the backlight off, and keeps VDD on while video may run.
 */

#include <linux/device.h>

#include "boot-state.h"
#include "timing.h"

/* A regulator may be on for another consumer, so it counts only with regulator-boot-on. */
static bool set_by_bootloader(struct auo_lines *lines, enum auo_line_id id)
{
	const struct auo_line *line = &lines->line[id];

	return auo_is_high(lines, id) && (line->gpio || line->regulator.boot_on);
}

/*
 * Marks a line as unknown if its read-back disagrees with the other signs.
 * Wrongly assuming "on" would skip the off-time, or switch the line on.
 * Wrongly assuming "off" would let the EDID read cut VDD under running video.
 */
static void distrust_if_not(struct auo_lines *lines, enum auo_line_id id, bool expected_on)
{
	if (auo_is_wired(lines, id) && auo_is_high(lines, id) != expected_on)
		auo_line_reset_state(lines, id, AUO_UNKNOWN);
}

/* Reads all lines back. Returns true if any backlight pin suggests a boot splash. */
static bool read_lines(struct auo_backlight *backlight, bool at_probe)
{
	static const u8 readable[] = { AUO_VDD, AUO_ENABLE, AUO_VLED, AUO_LED_EN };
	struct auo_lines *lines = backlight->lines;
	const struct auo_regulator *vled = &lines->line[AUO_VLED].regulator;
	const struct auo_regulator *vdd = &lines->line[AUO_VDD].regulator;
	bool backlight_active;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(readable); i++)
		auo_line_read(lines, readable[i]);
	auo_backlight_read_state(backlight);

	backlight_active = auo_is_high(lines, AUO_PWM) || auo_is_high(lines, AUO_LED_EN);
	if (auo_is_high(lines, AUO_VLED) && auo_is_low(lines, AUO_SUPPLY) && !vled->is_gpio)
		distrust_if_not(lines, AUO_VLED, backlight_active || vled->boot_on);
	if (set_by_bootloader(lines, AUO_VLED))
		backlight_active = true;

	/* At probe, a GPIO regulator's state is certain: its driver has just set the pin. */
	if (auo_is_low(lines, AUO_VDD) && !(vdd->is_gpio && at_probe))
		distrust_if_not(lines, AUO_VDD, backlight_active || (vdd->boot_on && at_probe));
	distrust_if_not(lines, AUO_ENABLE, backlight_active);

	return backlight_active;
}

/* The next three functions decide on the level of VIDEO, and log the reason. */
static enum auo_level video_when_unpowered(struct auo_lines *lines)
{
	if (auo_is_high(lines, AUO_BACKLIGHT))
		dev_warn(lines->dev,
			 "the backlight reads as on without VDD, so %s may have been violated; if the bootloader turns the panel on, add regulator-boot-on to the VDD regulator\n",
			 auo_limits(lines->desc, AUO_VIDEO_STOP_LIMITS));

	return AUO_LOW;
}

static enum auo_level video_when_clock_is_off(struct auo_lines *lines)
{
	dev_warn(lines->dev,
		 "the panel is on but its video clock is gated, so %s may have been violated; turning the panel off; make the bootloader turn it off, or boot with clk_ignore_unused and pd_ignore_unused\n",
		 auo_limits(lines->desc, AUO_VIDEO_STOP_LIMITS));

	return AUO_LOW;
}

static enum auo_level video_when_powered(struct auo_power *power,
					 const struct auo_video_path *path, bool at_probe)
{
	struct auo_lines *lines = power->lines;

	switch (path->boot_video) {
	case AUO_BOOT_VIDEO_CONTINUES:
		if (!at_probe || !auo_is_high(lines, AUO_BACKLIGHT) ||
		    auo_level(lines, AUO_SUPPLY) == AUO_UNKNOWN)
			break;

		dev_info(lines->dev,
			 "keeping the boot splash on the assumption that its video is still running; if the panel is white or blank until the first modeset, add auo,boot-video-stops to its node\n");
		return AUO_HIGH;
	case AUO_BOOT_VIDEO_STOPS_IN_PROBE:
		dev_warn(lines->dev,
			 "the display driver stops the bootloader's video when it probes; turning the backlight off, but %s cannot be met if it has already probed; make the bootloader turn the panel off\n",
			 auo_limits(lines->desc, AUO_VIDEO_STOP_LIMITS));
		break;
	case AUO_BOOT_VIDEO_STOPS_LATER:
		dev_warn(lines->dev,
			 "the eDP host stops the bootloader's video at an unknown time; turning the backlight off and keeping VDD on, so %s cannot be met unless a modeset follows; make the bootloader turn the panel off\n",
			 auo_limits(lines->desc, BIT(AUO_VIDEO_TO_VDD_OFF)));
		break;
	}

	if (!auo_is_edp(lines->desc) && auo_power_can_switch(power))
		dev_warn(lines->dev,
			 "VDD is kept on with the backlight off, because the bootloader's video may be running; %s cannot be met if it is not running; if the bootloader shows no splash, make it leave VDD off and remove regulator-boot-on\n",
			 auo_limits(lines->desc, BIT(AUO_VDD_TO_VIDEO)));

	return AUO_UNKNOWN;
}

/* An input that is marked as unknown is driven low, with its delays, whatever it reads. */
static void distrust_inputs(struct auo_power *power, struct auo_backlight *backlight,
			    bool backlight_active)
{
	static const u8 inputs[] = { AUO_OVERDRIVE, AUO_SELFTEST };
	struct auo_lines *lines = power->lines;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(inputs); i++)
		if (auo_is_wired(lines, inputs[i]))
			auo_line_reset_state(lines, inputs[i], AUO_UNKNOWN);

	/* A boot splash keeps its backlight. */
	if (auo_is_high(lines, AUO_VIDEO))
		return;

	if (auo_is_wired(lines, AUO_LED_EN))
		auo_line_reset_state(lines, AUO_LED_EN, AUO_UNKNOWN);
	if (auo_backlight_exists(backlight) && (backlight_active || auo_power_is_on(power)))
		auo_line_reset_state(lines, AUO_PWM, AUO_UNKNOWN);
}

/**
 * auo_read_boot_state() - read the lines, and record levels that are safe to assume
 * @power: the logic supply
 * @backlight: the backlight
 * @path: the video path
 * @at_probe: true at probe, false after hibernation
 *
 * Changes no line. Records %AUO_VIDEO as high for a boot splash that is to be
 * kept, as low if no video can be running, and as unknown otherwise.
 *
 * Return: true if the bootloader may have left the panel powered.
 */
bool auo_read_boot_state(struct auo_power *power, struct auo_backlight *backlight,
			 const struct auo_video_path *path, bool at_probe)
{
	bool backlight_active = read_lines(backlight, at_probe);
	struct auo_lines *lines = power->lines;
	enum auo_level video;
	bool powered;

	/* A VDD that is always on says nothing about the bootloader. */
	powered = auo_power_can_switch(power) ? auo_power_is_on(power) : backlight_active;

	if (!powered)
		video = video_when_unpowered(lines);
	else if (at_probe && auo_video_clock_is_off(path))
		video = video_when_clock_is_off(lines);
	else
		video = video_when_powered(power, path, at_probe);

	auo_line_reset_state(lines, AUO_VIDEO, video);
	distrust_inputs(power, backlight, backlight_active);

	return powered;
}

/**
 * auo_splash_dimmable_at() - get the time from which a boot splash may be dimmed
 * @lines: the lines, after auo_read_boot_state()
 *
 * If only the PWM's read-back says that the backlight is on, it may really be
 * off. Setting a brightness would then turn it on, so that has to wait for video.
 *
 * Return: a time on the boot-time clock; 0 for at once, %KTIME_MAX for the first modeset.
 */
ktime_t auo_splash_dimmable_at(struct auo_lines *lines)
{
	if (set_by_bootloader(lines, AUO_VLED) || set_by_bootloader(lines, AUO_LED_EN))
		return 0;
	if (set_by_bootloader(lines, AUO_VDD) || set_by_bootloader(lines, AUO_ENABLE))
		return auo_delay_end(lines, AUO_VIDEO, AUO_HIGH, AUO_VIDEO_TO_BACKLIGHT);

	return KTIME_MAX;
}
