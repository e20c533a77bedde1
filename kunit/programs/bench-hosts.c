// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lights B156ZAN03.4 behind the kernel's own eDP hosts, with this driver and
 * with panel-edp, and logs one "hosts:" line for each run.
 */

#include <linux/module.h>

#include "../sim/board.h"

#define REST_MS		5000

static const char * const hosts[] = { "mtk-dp", "analogix" };

/* The rails have been off for long, and the host has yet to probe. */
static struct sim_board *resting_board(struct sim_config config, bool stock, bool stated)
{
	struct sim_board *board;

	config.light = stock ? SIM_PWM_BACKLIGHT : SIM_OWN_PINS;
	config.startup_us = stated ? SIM_STATED_RISE_US : 0;
	config.off_on_us = stated ? stated_off_on_us(config.sheet) : 0;
	board = sim_create(&config);
	if (!board)
		return NULL;

	if (stock)
		sim_prop_string(board, board->panel_np, "compatible", "edp-panel");
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(REST_MS);

	return board;
}

/* Switches on, and returns the microseconds from @asked to the panel's own picture, or -1. */
static s64 time_to_picture(struct sim_board *board, ktime_t asked)
{
	if (sim_display_switch(board, true) || !sim_wait_for_light(board) ||
	    !sim_shows_picture(board))
		return -1;

	return ktime_us_delta(sim_edge_time(board, SIM_LIGHT, true), asked);
}

static ktime_t host_bound;

static int note_binding(struct notifier_block *nb, unsigned long event, void *data)
{
	struct device *dev = data;

	if (event == BUS_NOTIFY_BOUND_DRIVER && of_node_name_eq(dev->of_node, "host"))
		host_bound = ktime_get_boottime();

	return NOTIFY_DONE;
}

/* From the start of the host's probe, which takes @probe_us with the panel's inside it */
static s64 time_to_first_picture(struct sim_board *board, s64 *probe_us)
{
	struct notifier_block watcher = { .notifier_call = note_binding };
	ktime_t began = ktime_get_boottime();

	bus_register_notifier(&platform_bus_type, &watcher);
	sim_add(board, SIM_PART_PANEL);
	bus_unregister_notifier(&platform_bus_type, &watcher);
	*probe_us = ktime_us_delta(host_bound, began);

	return time_to_picture(board, began);
}

static int run(const char *host, const struct sim_config *config, bool stock)
{
	struct sim_board *board = resting_board(*config, stock, false);
	s64 probe, unstated, first, from_rest, off_and_on;
	unsigned long broken_unstated;
	char broken[128];
	ktime_t asked;

	if (!board)
		return -ENODEV;

	unstated = time_to_first_picture(board, &probe);
	broken_unstated = board->checker.broken;
	sim_destroy(board);

	board = resting_board(*config, stock, true);
	if (!board)
		return -ENODEV;

	first = time_to_first_picture(board, &probe);
	sim_display_switch(board, false);
	sim_sleep_ms(REST_MS);
	from_rest = time_to_picture(board, ktime_get_boottime());

	sim_sleep_ms(REST_MS);
	asked = ktime_get_boottime();
	sim_display_switch(board, false);
	off_and_on = time_to_picture(board, asked);

	sim_display_switch(board, false);
	sim_sleep_ms(REST_MS);
	checker_idle(&board->checker, ktime_get_boottime());
	board->checker.broken |= broken_unstated;
	pr_info("hosts: %s %s %lld %lld %lld %lld %lld %s\n", host, stock ? "stock" : "ours", probe,
		first, from_rest, off_and_on, unstated,
		checker_list(&board->checker, broken, sizeof(broken)));
	sim_destroy(board);

	return 0;
}

static int __init bench_hosts_init(void)
{
	struct sim_config config;
	char wiring[48];
	int i, ret = 0;

	for (i = 0; !ret && i < ARRAY_SIZE(hosts); i++) {
		snprintf(wiring, sizeof(wiring), "panel=b156zan03+bridge=%s", hosts[i]);
		if (sim_parse_wiring(&config, wiring))
			return -EINVAL;

		if (sim_missing_driver(&config))
			pr_info("hosts: %s skipped\n", hosts[i]);
		else
			ret = run(hosts[i], &config, true) ?: run(hosts[i], &config, false);
	}

	return ret;
}
module_init(bench_hosts_init);

MODULE_DESCRIPTION("Compares the AUO panel driver with panel-edp behind real eDP hosts");
MODULE_LICENSE("GPL");
