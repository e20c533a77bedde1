// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that can fail, as one in a PMIC can */

#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "part.h"
#include "parts.h"

static int sim_rail_enable(struct regulator_dev *rdev)
{
	return sim_drive(rdev_get_drvdata(rdev), rdev_get_id(rdev), true);
}

static int sim_rail_disable(struct regulator_dev *rdev)
{
	return sim_drive(rdev_get_drvdata(rdev), rdev_get_id(rdev), false);
}

static int sim_rail_is_enabled(struct regulator_dev *rdev)
{
	struct sim_board *board = rdev_get_drvdata(rdev);

	return sim_call_fails(board) ? -EIO : sim_is_high(board, rdev_get_id(rdev));
}

static const struct regulator_ops sim_rail_ops = {
	.enable = sim_rail_enable,
	.disable = sim_rail_disable,
	.is_enabled = sim_rail_is_enabled,
};

static const struct regulator_desc sim_rails[] = {
	{ .name = "vdd", .supply_name = "vin", .id = SIM_VDD, .ops = &sim_rail_ops,
	  .n_voltages = 1, .fixed_uV = 3300000 },
	{ .name = "vled", .id = SIM_VLED, .ops = &sim_rail_ops,
	  .n_voltages = 1, .fixed_uV = 12000000 },
};

static int sim_rail_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct regulator_desc *desc = &sim_rails[of_node_name_eq(dev->of_node, "vled")];
	struct sim_board *board = sim_board_of(dev);
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, desc),
		.driver_data = board,
	};
	struct regulator_dev *rdev;

	rdev = devm_regulator_register(dev, desc, &config);
	if (desc->id == SIM_VDD)
		board->vdd = rdev;

	return PTR_ERR_OR_ZERO(rdev);
}

SIM_PART_DRIVER(rail, NULL);
