// SPDX-License-Identifier: GPL-2.0-only
/* Finds the regulator that really switches a supply. Moves nothing. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "regulator.h"

static bool is_fixed(struct device_node *np)
{
	return of_device_is_compatible(np, "regulator-fixed");
}

/* Such a regulator only passes on what its parent does, and reads as on regardless. */
static bool has_no_switch(struct device_node *np)
{
	return is_fixed(np) && !of_find_property(np, "gpio", NULL) &&
	       !of_find_property(np, "gpios", NULL);
}

static void put_supply(void *supply)
{
	regulator_put(supply);
}

/* Takes the regulator at @np, or the nearest one above it that has a switch. */
static int find_switch(struct auo_regulator *regulator, struct device *dev, struct device_node *np)
{
	struct device_node *parent;
	int ret;

	if (of_property_read_bool(np, "regulator-always-on")) {
		regulator->supply = NULL;
		return 0;
	}

	if (!has_no_switch(np)) {
		regulator->is_gpio = is_fixed(np) || of_device_is_compatible(np, "regulator-gpio");
		if (regulator->is_gpio)
			of_property_read_u32(np, "startup-delay-us", &regulator->rise_us);
		if (is_fixed(np))
			of_property_read_u32(np, "off-on-delay-us", &regulator->off_on_us);
		of_property_read_u32(np, "regulator-enable-ramp-delay", &regulator->rise_us);
		regulator->boot_on = of_property_read_bool(np, "regulator-boot-on");
		return 0;
	}

	regulator->supply = NULL;
	parent = of_parse_phandle(np, "vin-supply", 0);
	if (!parent)
		return 0;

	regulator->supply = regulator_get_optional(np->fwnode.dev, "vin");
	ret = PTR_ERR_OR_ZERO(regulator->supply) ?:
	      devm_add_action_or_reset(dev, put_supply, regulator->supply) ?:
	      find_switch(regulator, dev, parent);
	of_node_put(parent);

	return ret;
}

/* A supply that the node leaves out is always on. @max_mv is 0 for any voltage. */
int auo_regulator_get(struct auo_regulator *regulator, struct device *dev, const char *name,
		 u32 min_mv, u32 max_mv)
{
	struct regulator *supply = devm_regulator_get_optional(dev, name);
	struct device_node *np;
	char property[32];
	int mv, ret;

	if (supply == ERR_PTR(-ENODEV))
		return 0;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s\n", property);

	/* A plain switch need not know its voltage. */
	mv = regulator_get_voltage(supply) / 1000;
	if (mv > 0 && max_mv && (mv < min_mv || mv > max_mv))
		return dev_err_probe(dev, -EINVAL, "%s is %d mV, allowed %u to %u\n",
				     property, mv, min_mv, max_mv);

	regulator->supply = supply;
	np = of_parse_phandle(dev->of_node, property, 0);
	ret = np ? find_switch(regulator, dev, np) : 0;
	of_node_put(np);

	return ret ? dev_err_probe(dev, ret, "cannot get the parent of %s\n", property) : 0;
}
