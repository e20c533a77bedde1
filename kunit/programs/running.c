// SPDX-License-Identifier: GPL-2.0-only
/*
 * Provides a running board for check-display while this module is loaded. The
 * kernel sets the mode, as a console does, so the DRM device has no master.
 */

#include <linux/module.h>

#include "../sim/board.h"

static char *wiring = "";
module_param(wiring, charp, 0);
MODULE_PARM_DESC(wiring, "The board's wiring; see sim/wiring.c");

static bool off;
module_param(off, bool, 0);
MODULE_PARM_DESC(off, "Leave the display off");

static bool stock;
module_param(stock, bool, 0);
MODULE_PARM_DESC(stock, "Bind the in-tree panel-lvds driver through a fallback compatible");

static bool lamp_out;
module_param(lamp_out, bool, 0);
MODULE_PARM_DESC(lamp_out, "The lamp is not connected");

static struct sim_board *board;

static int get_edges(char *text, const struct kernel_param *param)
{
	return sprintf(text, "%u\n", board ? board->num_edges : 0);
}

static const struct kernel_param_ops edges_ops = { .get = get_edges };
module_param_cb(edges, &edges_ops, NULL, 0444);
MODULE_PARM_DESC(edges, "The number of edges that the board has recorded");

static int __init running_init(void)
{
	struct sim_config config;
	int ret;

	if (sim_parse_wiring(&config, wiring))
		return -EINVAL;

	config.has_panel_timing = stock;
	board = sim_create(&config);
	if (!board)
		return -ENODEV;

	if (stock) {
		char names[64];
		int len = scnprintf(names, sizeof(names), "%s%cpanel-lvds",
				    config.sheet->compatible, 0);

		sim_describe_for_panel_lvds(board);
		sim_prop_set(board, board->panel_np, "compatible", names, len + 1);
	}
	if (lamp_out)
		board->inverter.fault = SIM_LAMP_OUT;

	sim_add_up_to(board, SIM_PART_PANEL);
	ret = off ? 0 : sim_display_switch(board, true);
	if (ret)
		sim_destroy(board);

	return ret;
}
module_init(running_init);

static void __exit running_exit(void)
{
	sim_destroy(board);
}
module_exit(running_exit);

MODULE_DESCRIPTION("A simulated board with its display on, for the test of check-display");
MODULE_LICENSE("GPL");
