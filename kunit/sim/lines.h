/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated board's lines. The device tree uses them as GPIO numbers. */
#ifndef SIM_LINES_H
#define SIM_LINES_H

#define SIM_VDD		0
#define SIM_ENABLE	1
#define SIM_OVERDRIVE	2
#define SIM_SELFTEST	3
#define SIM_HPD		4
#define SIM_VIDEO	5
#define SIM_VLED	6	/* or an inverter's rail */
#define SIM_PWM		7
#define SIM_LED_EN	8	/* or an inverter's on/off pin */
#define SIM_BACKLIGHT	9
#define SIM_NUM_LINES	10
#define SIM_SUPPLY	10	/* not a pin: VDD after the load switch that ENABLE controls */

#endif
