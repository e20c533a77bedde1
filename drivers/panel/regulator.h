/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_REGULATOR_H
#define AUO_REGULATOR_H

#include <linux/types.h>

struct device;
struct regulator;

/**
 * struct auo_regulator - a supply, and what its device-tree node says about it
 * @supply: the regulator that switches it; NULL if nothing does
 * @rise_us: what regulator_enable() waits for the rise; 0 if none is stated
 * @off_on_us: what the regulator core keeps between off and on, for everyone
 * @is_gpio: the regulator core has set it, so that its word is no read-back
 * @boot_on: the bootloader is said to leave it on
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
