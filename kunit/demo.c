// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts one panel on the simulated board for user space to drive. debugfs's
 * auo-demo gives the board's record, in the words of the driver's tracepoint.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "sim/sim.h"

static char *compatible = "";
module_param(compatible, charp, 0);
MODULE_PARM_DESC(compatible, "The panel");

static char *edid = "";
module_param(edid, charp, 0);
MODULE_PARM_DESC(edid, "Its EDID in hex, if not the datasheet's");

static int record_show(struct seq_file *s, void *unused)
{
	struct sim_board *board = s->private;
	unsigned int i;

	for (i = 0; i < min_t(unsigned int, board->num_edges, SIM_MAX_EDGES); i++)
		seq_printf(s, "sim_edge: panel=simulated model=%s line=%s level=%d boottime_ns=%lld\n",
			   board->config.sheet->model, sim_line_names[board->edges[i].line],
			   board->edges[i].level, board->edges[i].at);

	checker_idle(&board->checker, ktime_get_boottime());
	if (board->checker.broken)
		seq_printf(s, "breach: %s\n", board->checker.first);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(record);

static int __init demo_init(void)
{
	struct sim_config config = {
		.sheet = datasheet_of(compatible),
		.unwired = BIT(SIM_ENABLE) | BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST),
	};
	size_t len = strlen(edid) / 2;
	u8 bytes[2 * SIM_EDID_LEN];
	struct sim_board *board;

	if (!config.sheet || len > sizeof(bytes) || hex2bin(bytes, edid, len))
		return -EINVAL;

	config.light = config.sheet->inverter ? SIM_INVERTER : SIM_OWN_PINS;
	config.ddc = len || config.sheet->edid ? SIM_VEDID_ALWAYS_ON : SIM_NO_DDC;
	board = sim_create(&config);
	if (!board)
		return -ENODEV;

	if (len)
		sim_set_edid(board, bytes, len);

	sim_add_up_to(board, SIM_PART_PANEL);
	debugfs_create_file("auo-demo", 0444, NULL, board, &record_fops);

	return 0;
}
module_init(demo_init);

MODULE_DESCRIPTION("One simulated AUO panel, for make demo");
MODULE_LICENSE("GPL");
