// SPDX-License-Identifier: GPL-2.0-only
/* Enumerates the wrong read-backs, and applies the one that a board is configured with. */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>

#include "config.h"
#include "lines.h"

/* @n must be less than SIM_NUM_MISREADS. */
struct sim_misread sim_nth_misread(unsigned int n)
{
	return (struct sim_misread){ 1 + n / SIM_NUM_READ_FAULTS, n % SIM_NUM_READ_FAULTS };
}
EXPORT_SYMBOL_GPL(sim_nth_misread);

void sim_describe_misread(struct sim_misread misread, char *text, size_t size)
{
	static const char * const readback[SIM_NUM_READBACKS] = {
		"nothing", "VDD", "VLED", "VDD's voltage", "VLED's voltage", "the rails' events",
		"ENABLE", "OVERDRIVE", "SELFTEST", "LED_EN", "HPD", "the GPIOs' directions", "PWM",
		"the backlight's initial state", "the backlight's brightness",
		"the inverter's control", "the inverter's level", "the inverter's status",
	};
	static const char * const fault[] = { "stuck low", "stuck high", "failing" };

	snprintf(text, size, "%s %s", readback[misread.readback], fault[misread.fault]);
}
EXPORT_SYMBOL_GPL(sim_describe_misread);

/*
 * Whether the board has the configured read-back, and that read-back can have
 * the configured fault
 */
bool sim_misread_applies(const struct sim_config *config)
{
	bool is_external = config->backlight != SIM_BL_INTERNAL && config->backlight != SIM_BL_NONE;
	bool has_backlight = config->backlight != SIM_BL_NONE;
	unsigned long wired = ~config->unwired;

	switch (config->misread.readback) {
	case SIM_READ_VDD:
	case SIM_READ_VDD_VOLTAGE:
		return config->vdd != SIM_UNDESCRIBED;
	case SIM_READ_VLED:
	case SIM_READ_VLED_VOLTAGE:
		return has_backlight && (wired & BIT(SIM_VLED)) &&
		       config->vled != SIM_UNDESCRIBED && config->vled != SIM_ON_VDD;
	case SIM_READ_RAIL_EVENTS:
		return config->misread.fault == SIM_STUCK_LOW;
	case SIM_READ_ENABLE:
		return wired & BIT(SIM_ENABLE);
	case SIM_READ_OVERDRIVE:
		return (wired & BIT(SIM_OVERDRIVE)) && config->sheet->overdrive;
	case SIM_READ_SELFTEST:
		return (wired & BIT(SIM_SELFTEST)) && config->sheet->selftest;
	case SIM_READ_LED_EN:
		return has_backlight && (wired & BIT(SIM_LED_EN));
	case SIM_READ_HPD:
		return config->sheet->link == EDP && config->hpd != SIM_NO_HPD;
	case SIM_READ_PWM:
		return sim_has_pwm(config) && config->pwm != SIM_PWM_WRITE_ONLY &&
		       !sim_has_soc_pwm(config);
	case SIM_READ_BACKLIGHT:
		return is_external && config->misread.fault != SIM_FAILING;
	case SIM_READ_BRIGHTNESS:
		return sim_has_generic_backlight(config) && config->bl_driver == SIM_BY_FIRMWARE;
	case SIM_READ_LAMP_CONTROL ... SIM_READ_LAMP_STATUS:
		return config->backlight == SIM_BL_INVERTER;
	default:
		return true;
	}
}
EXPORT_SYMBOL_GPL(sim_misread_applies);

/* Returns the value that a supplier reports: @actual, or for a wrong read-back 0, @high or -EIO. */
int sim_read_back(const struct sim_config *config, enum sim_readback readback, int actual, int high)
{
	if (!readback || config->misread.readback != readback)
		return actual;

	switch (config->misread.fault) {
	case SIM_FAILING:
		return -EIO;
	case SIM_STUCK_HIGH:
		return high;
	default:
		return 0;
	}
}
