// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns B156ZAN03.4 on behind the in-tree eDP host drivers, with this driver
 * and with panel-edp. Logs one "hosts:" line for each run.
 */

#include <linux/module.h>

#include "../sim/board.h"

#define IDLE_MS		5000

enum driver { THIS_DRIVER, IN_TREE };
enum regulator_delays { WITHOUT_DELAYS, WITH_DELAYS };

static const char * const hosts[] = { "mtk-dp", "analogix" };

/* Returns a board whose rails have been off for a long time, and whose host has not probed. */
static struct sim_board *idle_board(struct sim_config config, enum driver driver,
				    enum regulator_delays delays)
{
	struct sim_board *board;

	config.backlight = driver == IN_TREE ? SIM_BL_EXTERNAL : SIM_BL_INTERNAL;
	if (delays == WITH_DELAYS) {
		config.startup_us = SIM_SPECIFIED_RISE_US;
		config.off_on_us = min_off_on_us(config.sheet);
	}

	board = sim_create(&config);
	if (!board)
		return NULL;

	if (driver == IN_TREE)
		sim_prop_string(board, board->panel_np, "compatible", "edp-panel");
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(IDLE_MS);

	return board;
}

/* Turns the display on. Returns the microseconds from @start to a valid image, or -1. */
static s64 time_to_image(struct sim_board *board, ktime_t start)
{
	if (sim_display_switch(board, true) || !sim_wait_for_backlight(board) ||
	    !sim_shows_image(board))
		return -1;

	return ktime_us_delta(sim_edge_time(board, SIM_BACKLIGHT, true), start);
}

static ktime_t host_bound;

static int record_bind_time(struct notifier_block *nb, unsigned long event, void *data)
{
	struct device *dev = data;

	if (event == BUS_NOTIFY_BOUND_DRIVER && of_node_name_eq(dev->of_node, "host"))
		host_bound = ktime_get_boottime();

	return NOTIFY_DONE;
}

/*
 * Measures from the start of the host's probe. @probe_us is its duration,
 * including the panel's probe.
 */
static s64 time_to_first_image(struct sim_board *board, s64 *probe_us)
{
	struct notifier_block notifier = { .notifier_call = record_bind_time };
	ktime_t start_time = ktime_get_boottime();

	bus_register_notifier(&platform_bus_type, &notifier);
	sim_add(board, SIM_PART_PANEL);
	bus_unregister_notifier(&platform_bus_type, &notifier);
	*probe_us = ktime_us_delta(host_bound, start_time);

	return time_to_image(board, start_time);
}

static int run(const char *host, const struct sim_config *config, enum driver driver)
{
	struct sim_board *board = idle_board(*config, driver, WITHOUT_DELAYS);
	s64 probe, without_delays, first, from_off, off_and_on;
	unsigned long violated_without_delays;
	char violations[128];
	ktime_t start;

	if (!board)
		return -ENODEV;

	without_delays = time_to_first_image(board, &probe);
	violated_without_delays = board->checker.violated;
	sim_destroy(board);

	board = idle_board(*config, driver, WITH_DELAYS);
	if (!board)
		return -ENODEV;

	first = time_to_first_image(board, &probe);
	sim_display_switch(board, false);
	sim_sleep_ms(IDLE_MS);
	from_off = time_to_image(board, ktime_get_boottime());

	sim_sleep_ms(IDLE_MS);
	start = ktime_get_boottime();
	sim_display_switch(board, false);
	off_and_on = time_to_image(board, start);

	sim_display_switch(board, false);
	sim_sleep_ms(IDLE_MS);
	checker_idle(&board->checker, ktime_get_boottime());
	board->checker.violated |= violated_without_delays;
	pr_info("hosts: %s %s %lld %lld %lld %lld %lld %s\n", host,
		driver == IN_TREE ? "in-tree" : "this", probe, first, from_off, off_and_on,
		without_delays,
		checker_list_violations(&board->checker, violations, sizeof(violations)));
	sim_destroy(board);

	return 0;
}

static int __init bench_hosts_init(void)
{
	struct sim_config config;
	char wiring[48];
	int i, ret;

	for (i = 0; i < ARRAY_SIZE(hosts); i++) {
		snprintf(wiring, sizeof(wiring), "panel=b156zan03+bridge=%s", hosts[i]);
		if (sim_parse_wiring(&config, wiring))
			return -EINVAL;

		if (sim_missing_driver(&config)) {
			pr_info("hosts: %s skipped\n", hosts[i]);
			continue;
		}

		ret = run(hosts[i], &config, IN_TREE);
		if (ret)
			return ret;

		ret = run(hosts[i], &config, THIS_DRIVER);
		if (ret)
			return ret;
	}

	return 0;
}
module_init(bench_hosts_init);

MODULE_DESCRIPTION("Compares the AUO panel driver with panel-edp behind real eDP hosts");
MODULE_LICENSE("GPL");
