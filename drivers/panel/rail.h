/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_RAIL_H
#define AUO_RAIL_H

#include <linux/types.h>

struct device;
struct regulator;

/**
 * struct auo_rail - a supply, and what its device-tree node says about it
 * @supply: the regulator that switches it; NULL if nothing does
 * @rise_us: what regulator_enable() waits for the rise; 0 if none is stated
 * @off_on_us: what the regulator core keeps between off and on, for everyone
 * @is_gpio: the regulator core has set it, so that its word is no read-back
 * @boot_on: the bootloader is said to leave it on
 */
struct auo_rail {
	struct regulator *supply;
	u32 rise_us;
	u32 off_on_us;
	bool is_gpio;
	bool boot_on;
};

int auo_rail_get(struct auo_rail *rail, struct device *dev, const char *name,
		 u32 min_mv, u32 max_mv);

#endif
