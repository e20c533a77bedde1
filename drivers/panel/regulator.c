// SPDX-License-Identifier: GPL-2.0-only
/* Finds the regulator that really switches a supply, and reads its properties. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "regulator.h"

static bool is_fixed(struct device_node *np)
{
	return of_device_is_compatible(np, "regulator-fixed");
}

/* A fixed regulator without a GPIO follows its parent, but always reads as on. */
static bool has_no_switch(struct device_node *np)
{
	return is_fixed(np) && !of_find_property(np, "gpio", NULL) &&
	       !of_find_property(np, "gpios", NULL);
}

static void read_properties(struct auo_regulator *regulator, struct device_node *np)
{
	regulator->is_gpio = is_fixed(np) || of_device_is_compatible(np, "regulator-gpio");
	if (regulator->is_gpio)
		of_property_read_u32(np, "startup-delay-us", &regulator->rise_us);
	if (is_fixed(np))
		of_property_read_u32(np, "off-on-delay-us", &regulator->off_on_us);
	of_property_read_u32(np, "regulator-enable-ramp-delay", &regulator->rise_us);
	regulator->boot_on = of_property_read_bool(np, "regulator-boot-on");
}

static void put_supply(void *supply)
{
	regulator_put(supply);
}

static int get_parent_supply(struct auo_regulator *regulator, struct device *dev,
			     struct device_node *np)
{
	regulator->supply = regulator_get_optional(np->fwnode.dev, "vin");
	if (IS_ERR(regulator->supply))
		return PTR_ERR(regulator->supply);

	return devm_add_action_or_reset(dev, put_supply, regulator->supply);
}

/* Uses the regulator at @np, or its nearest ancestor that has a switch. */
static int find_switch(struct auo_regulator *regulator, struct device *dev, struct device_node *np)
{
	struct device_node *parent;
	int ret;

	if (of_property_read_bool(np, "regulator-always-on")) {
		regulator->supply = NULL;
		return 0;
	}

	if (!has_no_switch(np)) {
		read_properties(regulator, np);
		return 0;
	}

	parent = of_parse_phandle(np, "vin-supply", 0);
	if (!parent) {
		regulator->supply = NULL;
		return 0;
	}

	ret = get_parent_supply(regulator, dev, np);
	if (!ret)
		ret = find_switch(regulator, dev, parent);
	of_node_put(parent);

	return ret;
}

/**
 * auo_regulator_get() - get one of the panel's supplies, and check its voltage
 * @regulator: zeroed structure to fill in
 * @dev: the panel
 * @name: the supply's name, without "-supply"
 * @min_mv: the minimum voltage
 * @max_mv: the maximum voltage, or 0 to accept any
 *
 * A supply that the node leaves out is assumed to be always on. Switches nothing.
 *
 * Return: 0, or a negative error code.
 */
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

	/* A plain switch may not know its voltage, which is no error. */
	mv = regulator_get_voltage(supply) / 1000;
	if (mv > 0 && max_mv && (mv < min_mv || mv > max_mv))
		return dev_err_probe(dev, -EINVAL, "%s is %d mV, allowed %u to %u mV\n",
				     property, mv, min_mv, max_mv);

	regulator->supply = supply;
	np = of_parse_phandle(dev->of_node, property, 0);
	if (!np)
		return 0;

	ret = find_switch(regulator, dev, np);
	of_node_put(np);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the parent of %s\n", property);

	return 0;
}
