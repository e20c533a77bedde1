/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions that the board calls in its parts. No part calls another part. */
#ifndef SIM_PARTS_H
#define SIM_PARTS_H

#include "state.h"

extern struct platform_driver sim_gpio_driver, sim_pwm_driver, sim_rail_driver, sim_ddc_driver,
			      sim_smbus_driver, sim_edp_driver, sim_display_driver,
			      sim_consumer_driver, sim_pins_driver, sim_dsi_driver, sim_i2c_driver,
			      sim_syscon_driver, sim_backlight_driver;

/* clock.c */
void sim_clock_init(struct sim_board *board);
void sim_clock_exit(struct sim_board *board);

/* display.c */
void sim_display_detach(struct device *dev);

/* edp-host.c */
void sim_host_init(struct sim_board *board);

/* consumer.c */
void sim_consumer_switch(struct sim_board *board, bool on);

/* pwm.c */
void sim_pwm_init(struct sim_board *board);

/* soc-pwm.c */
void sim_soc_pwm_init(struct sim_board *board);
void sim_soc_pwm_exit(struct sim_board *board);

/* transmitter.c */
void sim_transmitter_build(struct sim_board *board);
void sim_transmitter_init(struct sim_board *board);
void sim_transmitter_detach(struct sim_board *board);

#endif
