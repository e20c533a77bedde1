/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_INVERTER_H
#define SIM_INVERTER_H

#include <linux/ktime.h>

struct sim_board;

enum sim_lamp_fault { SIM_LAMP_GOOD, SIM_LAMP_OUT, SIM_LAMP_SHORTED };

/**
 * struct sim_inverter - a MAX8709 or MAX8759, and its lamp
 * @code: the brightness register, as AUO's datasheets count it
 * @control: the control register's writable bits
 * @ambient_low: the minimum code when a MAX8759 follows its ambient light sensor
 * @ambient_high: the maximum code in that mode
 * @driving: the output is switched on
 * @since: when it was switched on
 * @strike_code: the lamp's brightness code at that moment
 * @peak_code: the largest code that the lamp has received while @driving
 * @latched: the fault that the chip has latched
 * @fault: set by a test: what is wrong with the lamp
 * @clean_periods: set by a test: the number of dimming periods without overcurrent between
 *	two periods in which a MAX8709 reports it
 * @ignores_pin: set by a test: a MAX8759's on/off pin is not connected
 * @ambient: set by a test: the sensor's reading, as a code
 * @dpst_percent: set by a test: the duty cycle at the DPST input; 100 by default
 * @start_up_ms: set by a test: how long the chip does not respond after its rail rises
 * @bus_error: set by a test: what every transfer returns
 * @status_reads: how often the status has been read while @driving
 * @strikes: how often the output has been switched on
 */
struct sim_inverter {
	u8 code;
	u8 control;
	u8 ambient_low;
	u8 ambient_high;
	bool driving;
	ktime_t since;
	u8 strike_code;
	u8 peak_code;
	enum sim_lamp_fault latched;
	enum sim_lamp_fault fault;
	unsigned int clean_periods;
	bool ignores_pin;
	u8 ambient;
	unsigned int dpst_percent;
	int start_up_ms;
	int bus_error;
	unsigned int status_reads;
	unsigned int strikes;
};

void sim_inverter_init(struct sim_board *board);
void sim_inverter_reset(struct sim_board *board);
u8 sim_inverter_output(const struct sim_board *board);

#endif
