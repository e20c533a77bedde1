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
 * @ambient_low: a MAX8759's least code under its sensor
 * @ambient_high: its greatest
 * @driving: the output is switched on
 * @since: when it was switched on
 * @strike_code: the code that the lamp got at that moment
 * @peak_code: the largest code that it has got while @driving
 * @latched: a fault that the chip remembers
 * @fault: set by a test: what is wrong with the lamp
 * @clean_periods: set by a test: dimming periods between two that show a MAX8709's short
 * @ignores_pin: set by a test: a MAX8759's on/off pin leads nowhere
 * @ambient: set by a test: the sensor's reading, as a code
 * @dpst_percent: set by a test: the duty at the DPST input; 100 at first
 * @start_up_ms: set by a test: how long the chip is deaf after its rail rises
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
