/* SPDX-License-Identifier: GPL-2.0-only */
/* Wrong read-backs: a supplier reports a value that differs from the real state of the lines. */
#ifndef SIM_MISREAD_H
#define SIM_MISREAD_H

#include <linux/types.h>

struct sim_config;

enum sim_readback {
	SIM_READ_NOTHING,
	SIM_READ_VDD,		/* regulator_is_enabled() */
	SIM_READ_VLED,
	SIM_READ_VDD_VOLTAGE,
	SIM_READ_VLED_VOLTAGE,
	SIM_READ_RAIL_EVENTS,	/* stuck low means that neither rail sends events */
	SIM_READ_ENABLE,	/* a GPIO's level */
	SIM_READ_OVERDRIVE,
	SIM_READ_SELFTEST,
	SIM_READ_LED_EN,
	SIM_READ_HPD,		/* by GPIO, or by the AUX host */
	SIM_READ_DIRECTIONS,	/* of all GPIOs; stuck low means input */
	SIM_READ_PWM,		/* stuck low means disabled, stuck high means 100 % */
	SIM_READ_BACKLIGHT,	/* the state in which an external backlight registers */
	SIM_READ_BRIGHTNESS,	/* an external backlight's get_brightness() */
	SIM_READ_LAMP_CONTROL,	/* an inverter's register reads as all zeroes or all ones */
	SIM_READ_LAMP_LEVEL,
	SIM_READ_LAMP_STATUS,
	SIM_NUM_READBACKS
};

enum sim_read_fault { SIM_STUCK_LOW, SIM_STUCK_HIGH, SIM_FAILING, SIM_NUM_READ_FAULTS };

struct sim_misread {
	enum sim_readback readback;
	enum sim_read_fault fault;
};

#define SIM_NUM_MISREADS	((SIM_NUM_READBACKS - 1) * SIM_NUM_READ_FAULTS)

struct sim_misread sim_nth_misread(unsigned int n);
void sim_describe_misread(struct sim_misread misread, char *text, size_t size);
bool sim_misread_applies(const struct sim_config *config);
int sim_read_back(const struct sim_config *config, enum sim_readback readback, int actual,
		  int high);

#endif
