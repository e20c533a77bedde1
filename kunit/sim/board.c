// SPDX-License-Identifier: GPL-2.0-only
/* Builds boards, and plugs their devices in and out. */

#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/slab.h>

#include "sim.h"

static struct sim_board *slots[2];

struct sim_board *sim_board_of(struct device *dev)
{
	return slots[slots[1] && slots[1]->np == dev->of_node->parent];
}

static struct device_node *part_node(struct sim_board *board, enum sim_part part)
{
	static const char * const names[SIM_NUM_PARTS] = {
		"gpio", "pwm", "vdd", "vled", "ddc", [SIM_PART_DISPLAY] = "display",
	};

	if (part == SIM_PART_DISPLAY && board->config.no_display)
		return NULL;
	if (names[part])
		return sim_node(board->np, names[part]);

	if (part == SIM_PART_PANEL && board->panel_np->parent == board->np)
		return board->panel_np;
	if (part == SIM_PART_PANEL)
		return sim_node(board->np, "edp");

	if (board->config.light == SIM_PWM_BACKLIGHT)
		return sim_node(board->np, "pwm-backlight");

	return board->config.light == SIM_INVERTER ? sim_node(board->np, "smbus") : NULL;
}

/* Returns once all that can probe has probed. */
void sim_add(struct sim_board *board, enum sim_part part)
{
	struct device_node *np = part_node(board, part);

	if (np && !board->parts[part])
		board->parts[part] = of_platform_device_create(np, NULL, NULL);

	wait_for_device_probe();
}
EXPORT_SYMBOL_GPL(sim_add);

void sim_add_up_to(struct sim_board *board, enum sim_part last)
{
	int part;

	for (part = 0; part <= last; part++)
		sim_add(board, part);
}
EXPORT_SYMBOL_GPL(sim_add_up_to);

void sim_remove(struct sim_board *board, enum sim_part part)
{
	/* The controller keeps its bridge in the panel's memory. */
	if (part == SIM_PART_PANEL)
		sim_remove(board, SIM_PART_DISPLAY);

	if (board->parts[part])
		of_platform_device_destroy(&board->parts[part]->dev, NULL);

	board->parts[part] = NULL;
}
EXPORT_SYMBOL_GPL(sim_remove);

/* The device of the panel's node, bound or not. The board holds the reference. */
struct device *sim_panel_device(struct sim_board *board)
{
	struct device *dev = &board->parts[SIM_PART_PANEL]->dev;

	if (dev->of_node == board->panel_np)
		return dev;

	dev = device_find_child(dev, board->panel_np, (void *)device_match_of_node);
	put_device(dev);

	return dev;
}
EXPORT_SYMBOL_GPL(sim_panel_device);

/* Makes a board with its device tree, and no devices yet. */
struct sim_board *sim_create(const struct sim_config *config)
{
	unsigned int slot = !!slots[0];
	struct sim_board *board;

	if (slots[slot])
		return NULL;

	board = kzalloc(sizeof(*board), GFP_KERNEL);
	if (!board)
		return NULL;

	board->config = *config;
	board->slot = slot;
	board->np = sim_node(of_root, slot ? "slot1" : "slot0");
	if (!board->np) {
		kfree(board);
		return NULL;
	}

	slots[slot] = board;
	sim_tree_build(board);
	sim_wires_init(board);
	sim_set_edid(board, config->sheet->edid, config->sheet->edid ? SIM_EDID_LEN : 0);

	return board;
}
EXPORT_SYMBOL_GPL(sim_create);

void sim_destroy(struct sim_board *board)
{
	int part;

	for (part = SIM_NUM_PARTS - 1; part >= 0; part--)
		sim_remove(board, part);

	hrtimer_cancel(&board->hpd_timer);
	sim_tree_restore(board);
	slots[board->slot] = NULL;
	kfree(board);
}
EXPORT_SYMBOL_GPL(sim_destroy);

static struct platform_driver * const sim_drivers[] = {
	&sim_gpio_driver, &sim_pwm_driver, &sim_rail_driver, &sim_ddc_driver,
	&sim_smbus_driver, &sim_display_driver,
};

static int __init sim_init(void)
{
	/* Without an owner, the eDP transmitter passes for another module's, as most are. */
	return platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers)) ?:
	       __platform_driver_register(&sim_edp_driver, NULL);
}
module_init(sim_init);

MODULE_DESCRIPTION("A simulated board for the AUO notebook panels");
MODULE_LICENSE("GPL");
