// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replaces the simulated board's panel with the example under /released, turns
 * it on and off twice, and logs what the board recorded.
 */

#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "../sim/board.h"

static char *wiring = "";
module_param(wiring, charp, 0);
MODULE_PARM_DESC(wiring, "The board that the example describes");

static void add_devices(struct device_node *parent)
{
	struct device_node *np;

	for_each_child_of_node(parent, np) {
		if (of_find_property(np, "compatible", NULL))
			of_platform_device_create(np, NULL, NULL);
		else
			add_devices(np);

		wait_for_device_probe();
	}
}

static int cycle(struct sim_board *board)
{
	int ret = sim_display_switch(board, true);

	if (ret)
		return ret;

	sim_sleep_ms(1000);

	return sim_display_switch(board, false);
}

static int __init example_init(void)
{
	struct device_node *out = sim_node(of_root, "slot0/display/port/endpoint");
	struct device_node *in = of_graph_get_remote_endpoint(out);
	struct drm_display_mode *mode;
	struct sim_config config;
	struct sim_board *board;
	int ret;

	ret = sim_parse_wiring(&config, wiring);
	if (ret)
		return ret;

	board = sim_create(&config);
	if (!board)
		return -EINVAL;

	board->panel_np = of_graph_get_port_parent(in);
	sim_prop_u32(board, out, "remote-endpoint", in->phandle);

	/* An example with its own regulator or inverter uses the pins of the board's one. */
	sim_add_up_to(board, SIM_PART_DDC);
	if (sim_node(of_root, "released/host/regulator-panel"))
		sim_remove(board, SIM_PART_VDD);
	if (!sim_node(of_root, "released/host/i2c"))
		sim_add(board, SIM_PART_BACKLIGHT);
	sim_add(board, SIM_PART_DISPLAY);
	add_devices(sim_node(of_root, "released"));

	for (int i = 0; i < 2; i++) {
		ret = cycle(board);
		if (ret)
			return ret;
	}

	sim_sleep_ms(1000);
	checker_idle(&board->checker, ktime_get_boottime());
	mode = list_first_entry(&board->connector->modes, struct drm_display_mode, head);
	pr_info("example: %s, %s, turned on %u times, ends %s, %s\n", mode->name,
		board->connector->display_info.panel_orientation ==
		DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP ? "rotated" : "upright",
		board->rises[SIM_BACKLIGHT], sim_is_high(board, SIM_VDD) ? "on" : "off",
		board->checker.violated ? board->checker.first_violation : "no violation");

	return 0;
}
module_init(example_init);

MODULE_DESCRIPTION("An example panel node on the simulated board");
MODULE_LICENSE("GPL");
