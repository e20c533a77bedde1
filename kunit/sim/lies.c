// SPDX-License-Identifier: GPL-2.0-only
/* Lists the lies, and tells the one that a board is built with. */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>

#include "config.h"
#include "lines.h"

/* @n is below SIM_NUM_LIES. */
struct sim_lie sim_nth_lie(unsigned int n)
{
	return (struct sim_lie){ 1 + n / SIM_NUM_FALSEHOODS, n % SIM_NUM_FALSEHOODS };
}
EXPORT_SYMBOL_GPL(sim_nth_lie);

void sim_name_lie(struct sim_lie lie, char *text, size_t size)
{
	static const char * const about[SIM_NUM_READBACKS] = {
		"nothing", "VDD", "VLED", "VDD's voltage", "VLED's voltage", "the rails' events",
		"ENABLE", "OVERDRIVE", "SELFTEST", "LED_EN", "HPD", "the GPIOs' directions", "PWM",
		"the backlight's first state", "the backlight's brightness",
		"the inverter's control", "the inverter's level", "the inverter's status",
	};
	static const char * const how[] = { "stuck low", "stuck high", "failing" };

	snprintf(text, size, "%s %s", about[lie.about], how[lie.how]);
}
EXPORT_SYMBOL_GPL(sim_name_lie);

/* Whether the board has the read-back that its lie is about, and that can go wrong in this way */
bool sim_can_tell(const struct sim_config *config)
{
	bool separate = config->light != SIM_OWN_PINS && config->light != SIM_NO_BACKLIGHT;
	bool has_light = config->light != SIM_NO_BACKLIGHT;
	unsigned long wired = ~config->unwired;

	switch (config->lie.about) {
	case SIM_READ_VDD:
	case SIM_READ_VDD_VOLTAGE:
		return config->vdd != SIM_UNNAMED;
	case SIM_READ_VLED:
	case SIM_READ_VLED_VOLTAGE:
		return has_light && (wired & BIT(SIM_VLED)) && config->vled != SIM_UNNAMED &&
		       config->vled != SIM_ON_VDD;
	case SIM_READ_RAIL_EVENTS:
		return config->lie.how == SIM_STUCK_LOW;
	case SIM_READ_ENABLE:
		return wired & BIT(SIM_ENABLE);
	case SIM_READ_OVERDRIVE:
		return (wired & BIT(SIM_OVERDRIVE)) && config->sheet->overdrive;
	case SIM_READ_SELFTEST:
		return (wired & BIT(SIM_SELFTEST)) && config->sheet->selftest;
	case SIM_READ_LED_EN:
		return has_light && (wired & BIT(SIM_LED_EN));
	case SIM_READ_HPD:
		return config->sheet->link == EDP && config->hpd != SIM_NO_HPD;
	case SIM_READ_PWM:
		return sim_has_pwm(config) && config->pwm != SIM_PWM_BLIND &&
		       !sim_has_soc_pwm(config);
	case SIM_READ_BACKLIGHT:
		return separate && config->lie.how != SIM_FAILING;
	case SIM_READ_BRIGHTNESS:
		return sim_has_stock_light(config) && config->backlight == SIM_BY_FIRMWARE;
	case SIM_READ_LAMP_CONTROL ... SIM_READ_LAMP_STATUS:
		return config->light == SIM_INVERTER;
	default:
		return true;
	}
}
EXPORT_SYMBOL_GPL(sim_can_tell);

/* What a supplier answers: @truth, or else 0, @high or an error */
int sim_report(const struct sim_config *config, enum sim_readback about, int truth, int high)
{
	if (!about || config->lie.about != about)
		return truth;

	return config->lie.how == SIM_FAILING ? -EIO : config->lie.how == SIM_STUCK_HIGH ? high : 0;
}
