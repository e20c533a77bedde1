// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts one panel on the simulated board, for user space to drive. The debugfs
 * file auo-demo lists the edges that the board has recorded, with the same
 * field names as the driver's tracepoint.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include <drm/display/drm_dp_helper.h>

#include "../sim/board.h"

static char *compatible = "";
module_param(compatible, charp, 0);
MODULE_PARM_DESC(compatible, "The panel, with its usual backlight and EDID");

static char *wiring = "";
module_param(wiring, charp, 0);
MODULE_PARM_DESC(wiring, "The board's wiring; see sim/wiring.c");

static char *edid = "";
module_param(edid, charp, 0);
MODULE_PARM_DESC(edid, "The panel's EDID in hex, if not the datasheet's");

static int record_show(struct seq_file *s, void *unused)
{
	struct sim_board *board = s->private;
	char violations[128];
	unsigned int i;

	for (i = 0; i < min_t(unsigned int, board->num_edges, SIM_MAX_EDGES); i++)
		seq_printf(s, "sim_edge: panel=simulated model=%s line=%s level=%d boottime_ns=%lld slope_ns=%lld\n",
			   board->config.sheet->model, sim_line_names[board->edges[i].line],
			   board->edges[i].level, board->edges[i].at,
			   checker_ramp_time(&board->checker, board->edges[i].line));

	seq_printf(s, "modeset: returned %lld ms before the backlight turned on\n",
		   ktime_ms_delta(sim_edge_time(board, SIM_BACKLIGHT, true), board->modeset_done));

	seq_printf(s, "image: %dx%d at %d kHz", board->mode.width, board->mode.height,
		   board->mode.khz);
	if (sim_has_edp_host(&board->config))
		seq_printf(s, " over %d trained lanes of %d Mb/s", board->link.lanes,
			   drm_dp_bw_code_to_link_rate(board->link.rate) / 100);
	seq_printf(s, ", shown %u times\n", board->images_shown);

	checker_idle(&board->checker, ktime_get_boottime());
	if (board->checker.violated)
		seq_printf(s, "breach: %s\n",
			   checker_list_violations(&board->checker, violations,
						   sizeof(violations)));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(record);

static int __init demo_init(void)
{
	const struct datasheet *sheet = datasheet_of(compatible);
	size_t len = strlen(edid) / 2;
	u8 bytes[2 * SIM_EDID_LEN];
	struct sim_config config;
	struct sim_board *board;
	char text[512] = "";

	/* A wiring that specifies its panel is complete, and needs no defaults. */
	if (sheet && !strstr(wiring, "panel="))
		snprintf(text, sizeof(text), "panel=%s+light=%s+ddc=%s+",
			 compatible + strlen("auo,"), sheet->inverter ? "inverter" : "pwms",
			 len || sheet->edid ? "always-on" : "none");
	strlcat(text, wiring, sizeof(text));

	if (sim_parse_wiring(&config, text) || len > sizeof(bytes) || hex2bin(bytes, edid, len))
		return -EINVAL;

	if (sim_missing_driver(&config)) {
		pr_info("auo-demo: skipped, since %s is not built for this kernel\n",
			sim_missing_driver(&config));
		return 0;
	}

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
