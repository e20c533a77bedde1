// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns each panel on with this driver and with the in-tree drivers, on the
 * same simulated board. Logs one "bench:" line for each run.
 */

#include <linux/module.h>

#include "../sim/board.h"

#define IDLE_MS		5000

enum driver { THIS_DRIVER, IN_TREE, IN_TREE_WITH_DELAYS, NUM_DRIVERS };

static const char * const driver_names[NUM_DRIVERS] = { "this", "in-tree", "in-tree+delays" };

static void use_in_tree_panel(struct sim_board *board)
{
	const struct datasheet *sheet = board->config.sheet;
	struct device_node *panel = board->panel_np;

	if (sheet->link == EDP) {
		sim_prop_string(board, panel, "compatible", "edp-panel");
		return;
	}

	sim_prop_string(board, panel, "compatible", "panel-lvds");
	sim_describe_for_panel_lvds(board);
}

/* pwm-backlight has only two delay properties, and both are between PWM and LED_EN. */
static void add_delay_properties(struct sim_board *board)
{
	struct device_node *backlight = sim_node(board->np, "pwm-backlight");
	const struct datasheet *sheet = board->config.sheet;
	const struct limit *limits = sheet->limits;
	int on_ms = limits[VIDEO_TO_LIGHT].min_ms;
	struct device_node *vdd = sim_node(board->np, "vdd");

	/* For an unknown panel, panel-edp's own delay before the backlight is long enough. */
	if (sheet->link == EDP)
		on_ms = limits[PWM_TO_LED_EN].min_ms;

	sim_prop_u32(board, backlight, "post-pwm-on-delay-ms", on_ms);
	sim_prop_u32(board, backlight, "pwm-off-delay-ms",
		     max(limits[DARK_TO_VIDEO_OFF].min_ms, limits[LED_EN_TO_PWM_OFF].min_ms));

	/* The in-tree drivers leave the rise and fall times to the regulators. */
	sim_prop_u32(board, vdd, "off-on-delay-us", min_off_on_us(sheet));
	sim_prop_u32(board, vdd, "startup-delay-us", board->config.startup_us ?: SIM_SLOW_US);
}

/* Returns a board whose regulators have been off for so long that no off-time is pending. */
static struct sim_board *idle_board(const struct datasheet *sheet, enum driver driver,
				    bool has_delays)
{
	const struct sim_config config = {
		.sheet = sheet,
		.backlight = driver == THIS_DRIVER ? SIM_BL_INTERNAL : SIM_BL_EXTERNAL,
		.unwired = BIT(SIM_ENABLE) | BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST),
		.has_panel_timing = driver != THIS_DRIVER,
		.ddc = SIM_NO_DDC,
		.startup_us = has_delays ? SIM_SPECIFIED_RISE_US : 0,
		.off_on_us = has_delays ? min_off_on_us(sheet) : 0,
	};
	struct sim_board *board = sim_create(&config);

	if (!board)
		return NULL;

	if (driver != THIS_DRIVER)
		use_in_tree_panel(board);
	if (driver == IN_TREE_WITH_DELAYS)
		add_delay_properties(board);

	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(IDLE_MS);

	return board;
}

/*
 * Measures from the driver's probe, with a regulator that specifies its delays.
 * On eDP, @edid_us of the result is spent reading the EDID.
 */
static s64 time_from_insmod(const struct datasheet *sheet, enum driver driver, int *edid_us)
{
	struct sim_board *board = idle_board(sheet, driver, true);
	ktime_t loaded = ktime_get_boottime();
	s64 us;

	if (!board)
		return -1;

	sim_add(board, SIM_PART_PANEL);
	sim_display_switch(board, true);
	sim_wait_for_backlight(board);
	us = ktime_us_delta(sim_edge_time(board, SIM_BACKLIGHT, true), loaded);
	*edid_us = board->aux_busy_us;
	if (driver == THIS_DRIVER && board->checker.violated)
		us = -1;
	sim_destroy(board);

	return us;
}

static int run(const struct datasheet *sheet, enum driver driver)
{
	int edid_us = 0;
	s64 to_modeset, to_backlight, off_and_on;
	s64 from_insmod = time_from_insmod(sheet, driver, &edid_us);
	struct sim_board *board = idle_board(sheet, driver, false);
	char violations[128];
	ktime_t start;

	if (!board)
		return -ENODEV;

	sim_add(board, SIM_PART_PANEL);
	if (board->connector)
		sim_display_probe_modes(board);

	sim_sleep_ms(IDLE_MS);
	start = ktime_get_boottime();
	sim_display_switch(board, true);
	to_modeset = ktime_us_delta(ktime_get_boottime(), start);
	sim_wait_for_backlight(board);
	to_backlight = ktime_us_delta(sim_edge_time(board, SIM_BACKLIGHT, true), start);

	sim_sleep_ms(IDLE_MS);
	off_and_on = sim_time_to_backlight(board);
	sim_sleep_ms(IDLE_MS);
	sim_display_switch(board, false);
	sim_sleep_ms(IDLE_MS);

	checker_idle(&board->checker, ktime_get_boottime());
	pr_info("bench: %s %s %lld %d %lld %d %lld %d %lld %d %s %d\n", sheet->model,
		driver_names[driver], to_modeset,
		sheet->to_light_ms - sheet->limits[VIDEO_TO_LIGHT].min_ms, to_backlight,
		sheet->to_light_ms, off_and_on, sheet->off_and_on_ms, from_insmod,
		sheet->insmod_to_light_ms,
		checker_list_violations(&board->checker, violations, sizeof(violations)), edid_us);
	sim_destroy(board);

	return to_backlight < 0 || off_and_on < 0 || from_insmod < 0 ? -EIO : 0;
}

static int __init bench_init(void)
{
	const struct datasheet *sheet;
	int driver, ret;

	for (sheet = datasheets; sheet->compatible; sheet++) {
		for (driver = 0; driver < NUM_DRIVERS; driver++) {
			ret = run(sheet, driver);
			if (ret)
				return ret;
		}
	}

	return 0;
}
module_init(bench_init);

MODULE_DESCRIPTION("Compares the AUO panel driver with the in-tree drivers");
MODULE_LICENSE("GPL");
