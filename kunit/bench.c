// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lights each panel with this driver and with the stock ones, on the same
 * simulated board, and logs one "bench:" line for each run.
 */

#include <linux/module.h>

#include "sim/sim.h"

#define REST_MS	5000

enum driver { OURS, STOCK, STOCK_TUNED, NUM_DRIVERS };

static const char * const driver_names[NUM_DRIVERS] = { "ours", "stock", "tuned" };

static void use_stock_panel(struct sim_board *board)
{
	const struct datasheet *sheet = board->config.sheet;
	struct device_node *panel = board->panel_np;

	if (sheet->link == EDP) {
		sim_prop_string(board, panel, "compatible", "edp-panel");
		return;
	}

	sim_prop_string(board, panel, "compatible", "panel-lvds");
	sim_prop_string(board, panel, "data-mapping", "jeida-18");
	sim_prop_u32(board, panel, "width-mm", sheet->width_um / 1000);
	sim_prop_u32(board, panel, "height-mm", sheet->height_um / 1000);
	sim_set_panel_timing(board, &sheet->modes[0]);
}

/* pwm-backlight's two delays lie between PWM and LED_EN, and are all there is. */
static void tune_stock(struct sim_board *board)
{
	struct device_node *backlight = sim_node(board->np, "pwm-backlight");
	const struct limit *limits = board->config.sheet->limits;
	int on_ms = limits[VIDEO_TO_LIGHT].min_ms;

	/* panel-edp waits long enough for an unknown panel's picture by itself. */
	if (board->config.sheet->link == EDP)
		on_ms = limits[PWM_TO_LED_EN].min_ms;

	sim_prop_u32(board, backlight, "post-pwm-on-delay-ms", on_ms);
	sim_prop_u32(board, backlight, "pwm-off-delay-ms",
		     max(limits[DARK_TO_VIDEO_OFF].min_ms, limits[LED_EN_TO_PWM_OFF].min_ms));
	sim_prop_u32(board, sim_node(board->np, "vdd"), "off-on-delay-us",
		     limits[OFF_TIME].min_ms * USEC_PER_MSEC);
}

static void report(struct sim_board *board, enum driver driver, s64 to_light, s64 off_and_on)
{
	const struct datasheet *sheet = board->config.sheet;
	char broken[128] = "";
	int rule, len = 0;

	for_each_set_bit(rule, &board->checker.broken, NUM_RULES)
		len += scnprintf(broken + len, sizeof(broken) - len, " %s",
				 checker_rule_name(&board->checker, rule));

	pr_info("bench: %s %s %lld %d %lld %d%s\n", sheet->model, driver_names[driver],
		to_light, sheet->to_light_ms, off_and_on, sheet->off_and_on_ms, broken);
}

static int run(const struct datasheet *sheet, enum driver driver)
{
	const struct sim_config config = {
		.sheet = sheet,
		.light = driver == OURS ? SIM_OWN_PINS : SIM_PWM_BACKLIGHT,
		.unwired = BIT(SIM_ENABLE) | BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST),
		.timed = driver != OURS,
	};
	struct sim_board *board = sim_create(&config);
	s64 to_light, off_and_on;

	if (!board)
		return -ENODEV;

	if (driver != OURS)
		use_stock_panel(board);
	if (driver == STOCK_TUNED)
		tune_stock(board);

	/* Rest first, so that no driver pays for what it cannot know. */
	sim_sleep_ms(REST_MS);
	sim_add_up_to(board, SIM_PART_PANEL);
	if (board->connector)
		sim_display_probe_modes(board);

	sim_sleep_ms(REST_MS);
	to_light = sim_time_to_light(board);
	sim_sleep_ms(REST_MS);
	off_and_on = sim_time_to_light(board);
	sim_sleep_ms(REST_MS);
	sim_display_switch(board, false);
	sim_sleep_ms(REST_MS);

	checker_idle(&board->checker, ktime_get_boottime());
	report(board, driver, to_light, off_and_on);
	sim_destroy(board);

	return to_light < 0 || off_and_on < 0 ? -EIO : 0;
}

static int __init bench_init(void)
{
	const struct datasheet *sheet;
	int driver, ret = 0;

	for (sheet = datasheets; sheet->compatible; sheet++)
		for (driver = 0; !ret && driver < NUM_DRIVERS; driver++)
			ret = run(sheet, driver);

	return ret;
}
module_init(bench_init);

MODULE_DESCRIPTION("Compares the AUO panel driver with the stock ones");
MODULE_LICENSE("GPL");
