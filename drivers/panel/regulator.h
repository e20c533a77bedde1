/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_REGULATOR_H
#define AUO_REGULATOR_H

#include <linux/types.h>

struct device;
struct regulator;

/**
 * struct auo_regulator - a supply, and what its device-tree node specifies
 * @supply: the regulator that switches it, or NULL if it is always on
 * @rise_us: how long regulator_enable() waits for the rise; 0 if not specified
 * @off_on_us: the minimum off-time that the regulator core enforces for all consumers
 * @is_gpio: a GPIO switches it. Its driver has set that pin, so its state is certain.
 * @boot_on: it has regulator-boot-on
 */
struct auo_regulator {
	struct regulator *supply;
	u32 rise_us;
	u32 off_on_us;
	bool is_gpio;
	bool boot_on;
};

int auo_regulator_get(struct auo_regulator *regulator, struct device *dev, const char *name,
		      u32 min_mv, u32 max_mv);

#endif
