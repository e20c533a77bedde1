// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that can fail and misreport, as one in a PMIC can */

#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "part.h"
#include "parts.h"

struct sim_rail_state {
	struct sim_board *board;
	struct notifier_block first, second, *listeners;
	bool switched;
};

static bool is_vdd(struct regulator_dev *rdev)
{
	return rdev_get_id(rdev) == SIM_VDD;
}

static bool bus_is_down(struct sim_board *board)
{
	if (board->rail_bus_is_down)
		board->late_transfers++;

	return board->rail_bus_is_down;
}

static int sim_rail_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_rail_state *rail = rdev_get_drvdata(rdev);
	int ret;

	if (bus_is_down(rail->board))
		return -ESHUTDOWN;

	ret = sim_drive(rail->board, rdev_get_id(rdev), on);
	if (ret)
		return ret;

	rail->switched = true;
	return 0;
}

static int sim_rail_enable(struct regulator_dev *rdev)
{
	return sim_rail_switch(rdev, true);
}

static int sim_rail_disable(struct regulator_dev *rdev)
{
	return sim_rail_switch(rdev, false);
}

static int sim_rail_is_enabled(struct regulator_dev *rdev)
{
	struct sim_rail_state *rail = rdev_get_drvdata(rdev);
	struct sim_board *board = rail->board;
	bool on = sim_is_high(board, rdev_get_id(rdev));

	if (bus_is_down(board))
		return -ESHUTDOWN;
	if (sim_call_fails(board))
		return -EIO;
	if (board->config.rails_unreadable_at_boot && !rail->switched)
		return -EINVAL;

	/*
	 * The regulator core also reads the state before it enables a rail, and
	 * only then holds the lock with a context. Do not give it a false "on"
	 * or an error, because then no consumer could turn the rail on.
	 */
	if (rdev->mutex.ctx && board->config.misread.fault != SIM_STUCK_LOW)
		return on;

	return sim_read_back(&board->config, is_vdd(rdev) ? SIM_READ_VDD : SIM_READ_VLED, on, 1);
}

static int sim_rail_get_voltage(struct regulator_dev *rdev)
{
	struct sim_rail_state *rail = rdev_get_drvdata(rdev);
	const struct sim_config *config = &rail->board->config;
	int vdd_mv = config->vdd_mv ?: 3300, vled_mv = config->vled_mv ?: 12000;
	int uv = (is_vdd(rdev) ? vdd_mv : vled_mv) * 1000;

	/* The core rejects a wrong voltage at registration, when there are no consumers yet. */
	if (list_empty(&rdev->consumer_list))
		return uv;

	return sim_read_back(config, is_vdd(rdev) ? SIM_READ_VDD_VOLTAGE : SIM_READ_VLED_VOLTAGE,
			     uv, 2 * uv);
}

static const struct regulator_ops sim_rail_ops = {
	.enable = sim_rail_enable,
	.disable = sim_rail_disable,
	.is_enabled = sim_rail_is_enabled,
	.get_voltage = sim_rail_get_voltage,
};

static const struct regulator_desc vdd_desc = {
	.name = "vdd",
	.supply_name = "vin",
	.id = SIM_VDD,
	.ops = &sim_rail_ops,
};

static const struct regulator_desc vled_desc = {
	.name = "vled",
	.id = SIM_VLED,
	.ops = &sim_rail_ops,
};

/*
 * To suppress events, two notifiers are placed at the head of the chain.
 * (NOTIFY_STOP cannot be used, because it would veto a disable.) The first one
 * ends the chain after the second. The second one restores it, when the caller
 * has already read the NULL link.
 */
static int hide_listeners(struct notifier_block *nb, unsigned long event, void *data)
{
	struct sim_rail_state *rail = container_of(nb, struct sim_rail_state, first);

	rail->listeners = rcu_replace_pointer(rail->second.next, NULL, true);

	return NOTIFY_DONE;
}

static int restore_listeners(struct notifier_block *nb, unsigned long event, void *data)
{
	rcu_assign_pointer(nb->next, container_of(nb, struct sim_rail_state, second)->listeners);

	return NOTIFY_DONE;
}

static int suppress_events(struct sim_rail_state *rail, struct regulator_dev *rdev)
{
	int ret;

	rail->first.notifier_call = hide_listeners;
	rail->first.priority = INT_MAX;
	ret = blocking_notifier_chain_register(&rdev->notifier, &rail->first);
	if (ret)
		return ret;

	rail->second.notifier_call = restore_listeners;
	rail->second.priority = INT_MAX;
	return blocking_notifier_chain_register(&rdev->notifier, &rail->second);
}

static int sim_rail_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	bool is_vled = of_node_name_eq(dev->of_node, "vled");
	const struct regulator_desc *desc = is_vled ? &vled_desc : &vdd_desc;
	struct sim_rail_state *rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);
	struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, desc),
		.driver_data = rail,
	};
	struct regulator_dev *rdev;

	if (!rail)
		return -ENOMEM;

	rail->board = sim_board_of(dev);
	rdev = devm_regulator_register(dev, desc, &config);
	if (IS_ERR(rdev))
		return PTR_ERR(rdev);

	if (is_vdd(rdev))
		rail->board->vdd = rdev;

	return rail->board->config.no_rail_events ? suppress_events(rail, rdev) : 0;
}

static void sim_rail_shutdown(struct platform_device *pdev)
{
	struct sim_board *board = sim_board_of(&pdev->dev);

	board->rail_bus_is_down = board->config.rails_on_i2c;
}

SIM_PART_DRIVER(rail, NULL, .shutdown = sim_rail_shutdown);
