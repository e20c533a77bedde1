// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the panel over as the bootloader left it.
 *
 * Video cannot be sensed from here, so it is inferred from the backlight: a
 * bootloader that has begun to set the light up has started video first.
 */

#include <linux/backlight.h>
#include <linux/bits.h>
#include <linux/device.h>

#include "panel.h"

/* Returns a bit for each line that is on, or an error. Moves nothing. */
static int sense_lines(struct auo_panel *p)
{
	int id, level, found = 0;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		level = auo_line_sense(p, id);
		if (level < 0)
			return dev_err_probe(p->dev, level, "cannot read the state of %s\n",
					     auo_line_names[id]);
		if (level)
			found |= BIT(id);
	}

	return found;
}

static bool found_passing(struct auo_panel *p, int found, enum auo_line_id id)
{
	return (found & BIT(id)) || !auo_line_is_wired(p, id);
}

static bool found_light(struct auo_panel *p, int found)
{
	if (p->backlight)
		return !backlight_is_blank(p->backlight);

	return (found & BIT(AUO_PWM)) && found_passing(p, found, AUO_VLED) &&
	       found_passing(p, found, AUO_LED_EN);
}

static int adopt_lines(struct auo_panel *p, int found)
{
	int id, ret, first = 0;

	for (id = 0; id < AUO_NUM_LINES; id++) {
		ret = auo_line_adopt(p, id, found & BIT(id));
		if (ret && !first)
			first = dev_err_probe(p->dev, ret, "cannot take %s over\n",
					      auo_line_names[id]);
	}

	/* VDD may have moved just now, for all we know. */
	p->lines.line[AUO_VDD].edge[!!(found & BIT(AUO_VDD))] = ktime_get_boottime();

	return first;
}

static void stop_sequence(void *p)
{
	auo_sequence_stop(p);
}

/*
 * This comes after every step of the probe that can defer, so that a deferral
 * never blinks a lit panel.
 */
int auo_take_over(struct auo_panel *p)
{
	bool powered, lit, has_video;
	unsigned int level;
	int found, ret;

	found = sense_lines(p);
	if (found < 0)
		return found;

	level = auo_led_sense(p);
	if (level)
		found |= BIT(AUO_PWM);
	if (found_light(p, found))
		found |= BIT(AUO_LIGHT);

	/* With no backlight to go by, assume that someone is looking. */
	powered = (found & BIT(AUO_VDD)) && found_passing(p, found, AUO_ENABLE);
	lit = powered && ((found & BIT(AUO_LIGHT)) || (!p->backlight && !p->led.pwm));
	has_video = lit || (found & BIT(AUO_LED_EN)) ||
		    (p->led.pwm && pwm_is_enabled(p->led.pwm));
	if (lit)
		found |= BIT(AUO_VIDEO);

	ret = auo_led_register(p, lit ? level : 0);
	if (ret)
		return ret;

	ret = devm_add_action(p->dev, stop_sequence, p);
	if (ret)
		return ret;

	ret = adopt_lines(p, found);
	if (ret)
		return ret;

	auo_tell_aux(p, powered);
	p->selftest = powered && (found & BIT(AUO_SELFTEST));
	p->enabled = lit;
	if (lit)
		return p->led.pwm ? auo_led_allow(p, true) : 0;

	/* Only an eDP panel may stay powered without video. */
	if (powered && (has_video || auo_is_edp(p)))
		auo_disable(p);
	else
		auo_unprepare(p);

	/* Found dark, a separate backlight could still be lit through bl_power. */
	ret = backlight_disable(p->backlight);
	if (ret)
		return dev_err_probe(p->dev, ret, "cannot switch the backlight off\n");

	return auo_led_hold_pwm(p, true);
}
