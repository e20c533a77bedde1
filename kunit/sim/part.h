/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for the drivers of the simulated parts */
#ifndef SIM_PART_H
#define SIM_PART_H

#include <linux/mod_devicetable.h>

#include "tree.h"
#include "wires.h"

struct gpio_chip;
struct i2c_adapter;
struct i2c_algorithm;

#ifndef gpio_setter
#define gpio_setter(function) (function)
#endif

/* Defines sim_<part>_driver, which binds sim_<part>_probe() to "sim,<part>". */
#define SIM_PART_DRIVER(part, pm_ops, ...)					\
	struct platform_driver sim_##part##_driver = {				\
		.driver = {							\
			.name = "sim-" #part,					\
			.of_match_table = (const struct of_device_id[]) {	\
				{ .compatible = "sim," #part }, { }		\
			},							\
			.pm = pm_ops,						\
		},								\
		.probe = sim_##part##_probe,					\
		__VA_ARGS__							\
	}

/* gpio-chip.c */
struct gpio_chip *sim_gpio_chip(struct device *dev, unsigned int pins);
int sim_gpio_register(struct device *dev);

/* adapter.c */
u32 sim_i2c_functionality(struct i2c_adapter *adapter);
int sim_i2c_register(struct device *dev, const struct i2c_algorithm *algorithm);

#endif
