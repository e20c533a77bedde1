// SPDX-License-Identifier: GPL-2.0-only
/* Mistakes in the device tree, and suppliers that probe late */

#include <linux/fwnode.h>

#include "../fixture/fixture.h"

#define DROP		-1
#define GPIO		-2	/* the value is one of the board's GPIOs */
#define PWM		-3	/* the board's PWM; cells[] holds the cell count and the period */

static const struct mistake {
	const char *name;
	const char *compatible;
	const char *node;	/* relative to the panel's node */
	const char *property;
	int count;
	u32 cells[3];
	const char *message;
} mistakes[] = {
	{ "pwms and backlight", "auo,b173hw02", NULL, "backlight", 1, { 0 },
	  "backlight is not allowed: use either it or pwms" },
	{ "VLED without pwms", "auo,b173hw02", NULL, "pwms", DROP, {},
	  "backlight-supply is not allowed: it needs pwms or backlight" },
	{ "two PWM cells", "auo,b173hw02", NULL, "pwms", PWM, { 2, 1000000 },
	  "pwms has 2 cells after the phandle, but #pwm-cells is 3" },
	{ "no PWM period", "auo,b154ew01", NULL, "pwms", PWM, { 3, 0 },
	  "pwms: the period must not be 0 ns" },
	{ "PWM too fast", "auo,b156zan03", NULL, "pwms", PWM, { 3, 40000 },
	  "pwms: a period of 40000 ns is 25000 Hz, allowed 200 to 10000 Hz" },
	{ "HPD on LVDS", "auo,b150xg02", NULL, "hpd-gpios", GPIO, {},
	  "hpd-gpios is not allowed: this panel has no such pin" },
	{ "no-hpd on LVDS", "auo,b150xg02", NULL, "no-hpd", 0, {}, "no-hpd is not allowed" },
	{ "overdrive on B150XG02", "auo,b150xg02", NULL, "overdrive-gpios", GPIO, {},
	  "overdrive-gpios is not allowed" },
	{ "self-test on B173HW02", "auo,b173hw02", NULL, "selftest-gpios", GPIO, {},
	  "selftest-gpios is not allowed" },
	{ "a late prepare on eDP", "auo,b156zan03", NULL, "auo,prepare-after-transmitter", 0, {},
	  "auo,prepare-after-transmitter is not allowed: it is for the LVDS panels" },
	{ "rotation", "auo,b154ew01", NULL, "rotation", 1, { 45 },
	  "rotation is 45, allowed 0, 90, 180 or 270" },
	{ "empty rotation", "auo,b154ew01", NULL, "rotation", 0, {}, "rotation has no value" },
	{ "port not marked", "auo,b173hw02", "ports/port@1", "dual-lvds-even-pixels", DROP, {},
	  "port@1 is not marked; B173HW02 needs port@0 with dual-lvds-odd-pixels" },
	{ "even pixels first", "auo,b173hw02", "ports/port@0", "dual-lvds-even-pixels", 0, {},
	  "port@0 is marked for the other pixels" },
	{ "no second port", "auo,b173hw02", "ports/port@1", "reg", 1, { 2 }, "port@1 is missing" },
};

KUNIT_ARRAY_PARAM(mistakes, mistakes, ROW_NAME);

static void expect_refusal(struct kunit *test, struct sim_board *board, const char *message)
{
	KUNIT_EXPECT_FALSE(test, try_start(board));
	KUNIT_EXPECT_EQ_MSG(test, logged(test, message), 1, "%s", message);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
}

static void mistake_is_reported_and_changes_no_line(struct kunit *test)
{
	const struct mistake *row = test->param_value;
	const struct sim_config config = { .sheet = datasheet_of(row->compatible) };
	struct sim_board *board = new_board(test, &config);
	struct device_node *np = row->node ? sim_node(board->panel_np, row->node) : board->panel_np;
	const u32 pwm[] = { sim_node(board->np, "pwm")->phandle, 0, row->cells[1], 0 };

	if (row->count == DROP)
		sim_prop_drop(board, np, row->property);
	else if (row->count == GPIO)
		sim_prop_u32(board, np, row->property, sim_node(board->np, "gpio")->phandle,
			     SIM_HPD, 0);
	else if (row->count == PWM)
		sim_prop_cells(board, np, row->property, pwm, 1 + row->cells[0]);
	else
		sim_prop_cells(board, np, row->property, row->cells, row->count);

	expect_refusal(test, board, row->message);
}

static const struct wrong_link {
	const char *name;
	const char *wired_for;
	const char *compatible;
	const char *message;
} wrong_links[] = {
	{ "dual panel, one port", "auo,b154ew01", "auo,b173hw02", "port@0 is not marked" },
	{ "single panel, two ports", "auo,b173hw02", "auo,b154ew01", "port@1 is not allowed" },
	{ "LVDS panel, AUX bus", "auo,b156zan03", "auo,b154ew01", "aux-bus is not allowed" },
};

KUNIT_ARRAY_PARAM(wrong_links, wrong_links, ROW_NAME);

static void link_type_must_match_panel(struct kunit *test)
{
	const struct wrong_link *row = test->param_value;
	const struct sim_config config = { .sheet = datasheet_of(row->wired_for),
					   .unwired = BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST) };
	struct sim_board *board = new_board(test, &config);

	sim_prop_string(board, board->panel_np, "compatible", row->compatible);
	expect_refusal(test, board, row->message);
}

static const struct splitter {
	const char *name;
	const char *value;
} splitters[] = { { "fsl,dual-channel" }, { "dual-channel" }, { "rockchip,output", "duallvds" } };

KUNIT_ARRAY_PARAM(splitters, splitters, ROW_NAME);

static struct sim_board *board_with_splitter(struct kunit *test, const struct sim_config *config)
{
	const struct splitter *row = test->param_value;
	struct sim_board *board = new_board(test, config);

	sim_prop_set(board, sim_node(board->np, "display"), row->name, row->value ?: "",
		     row->value ? strlen(row->value) + 1 : 0);
	start(test, board);

	return board;
}

static void transmitter_may_split_one_link_in_two(struct kunit *test)
{
	switch_on(test, board_with_splitter(test, BOARD(b173hw02, .channels = 1)));
	KUNIT_EXPECT_EQ(test, logged(test, "has one channel"), 0);

	board_with_splitter(test, BOARD(b154ew01));
	KUNIT_EXPECT_EQ(test, logged(test, "B154EW01 has one channel"), 1);
}

static void unavailable_hpd_gpio_waits_maximum_time(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b156zan03, .platform_edp = true,
							.hpd = SIM_HPD_BY_GPIO, .ddc = SIM_NO_DDC));

	sim_prop_u32(board, board->panel_np, "hpd-gpios", sim_node(board->np, "gpio")->phandle,
		     SIM_LED_EN, 0);
	start(test, board);
	switch_on(test, board);
	expect_delay(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1), 210);
	KUNIT_EXPECT_EQ(test, logged(test, "cannot get hpd-gpios"), 1);
}

static void hpd_gpios_excludes_no_hpd(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b156zan03, .hpd = SIM_HPD_BY_GPIO));

	sim_prop_set(board, board->panel_np, "no-hpd", "", 0);
	expect_refusal(test, board, "hpd-gpios is not allowed: use either it or no-hpd");
}

static void supply_voltage_must_be_in_range(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b173hw02));

	sim_prop_u32(board, board->panel_np, "power-supply", sim_node(board->np, "vled")->phandle);
	expect_refusal(test, board, "power-supply is 12000 mV, allowed 3000 to 3600");
	end_board(test, board);

	board = new_board(test, BOARD(b173hw02));
	sim_prop_u32(board, board->panel_np, "backlight-supply",
		     sim_node(board->np, "vdd")->phandle);
	expect_refusal(test, board, "backlight-supply is 3300 mV, allowed 7000 to 21000");
}

static void rotation_reaches_the_connector(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b150xg02));

	sim_prop_u32(board, board->panel_np, "rotation", 180);
	start(test, board);
	sim_display_probe_modes(board);
	KUNIT_EXPECT_EQ(test, board->connector->display_info.panel_orientation,
			DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
}

static const struct late_supplier {
	const char *name;
	enum sim_part part;
	const char *node;
} late_suppliers[] = {
	{ "power-supply", SIM_PART_VDD, "vdd" },
	{ "backlight-supply", SIM_PART_VLED, "vled" },
	{ "enable-gpios", SIM_PART_GPIO, "gpio" },
	{ "pwms", SIM_PART_PWM, "pwm" },
	{ "ddc-i2c-bus", SIM_PART_DDC, "ddc" },
	{ "backlight", SIM_PART_BACKLIGHT, "pwm-backlight" },
};

KUNIT_ARRAY_PARAM(late_suppliers, late_suppliers, ROW_NAME);

static void deferred_probe_reports_missing_supplier(struct kunit *test)
{
	const struct late_supplier *row = test->param_value;
	enum sim_backlight_wiring backlight =
		row->part == SIM_PART_BACKLIGHT ? SIM_BL_EXTERNAL : SIM_BL_INTERNAL;
	struct sim_board *board = new_board(test, BOARD(b154ew01, .pmic_rails = true,
							.backlight = backlight));
	char line[80];
	int part;

	sim_prop_drop(board, sim_node(board->np, "vdd"), "gpio");
	sim_prop_drop(board, sim_node(board->np, "vled"), "gpio");
	for (part = 0; part < SIM_NUM_PARTS; part++)
		if (part != row->part)
			sim_add(board, part);

	/* Otherwise fw_devlink would defer the probe and report the supplier itself. */
	fw_devlink_purge_absent_suppliers(&sim_node(board->np, row->node)->fwnode);
	KUNIT_EXPECT_LE(test, device_attach(sim_panel_device(board)), 0);

	snprintf(line, sizeof(line), "slot0:single\tpanel-auo-notebook: cannot get %s\n",
		 row->name);
	expect_text(test, shell(test, "cat /sys/kernel/debug/devices_deferred"), line);

	start(test, board);
	switch_on(test, board);
}

/* udev loads the module by the alias that the device announces. */
static void module_alias_matches_device(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = started_board(test, &config);
	char command[400];

	snprintf(command, sizeof(command),
		 "set -f; alias=$(cat /sys/bus/%s/devices/%s/modalias);"
		 "for pattern in $(modinfo -F alias /dev/panel.ko); do\n"
		 "case $alias in $pattern) echo found;; esac; done",
		 sim_panel_device(board)->bus->name, dev_name(sim_panel_device(board)));
	expect_text(test, shell(test, command), "found");
}

static void in_tree_driver_bound_by_fallback_is_reported(struct kunit *test)
{
	static const char both[] = "auo,b154ew01\0panel-lvds";
	struct sim_board *board = new_board(test, BOARD(b154ew01, .has_panel_timing = true,
							.backlight = SIM_BL_NONE));
	struct device_node *np = board->panel_np;

	sim_prop_set(board, np, "compatible", both, sizeof(both));
	sim_prop_string(board, np, "data-mapping", "jeida-18");
	sim_prop_u32(board, np, "width-mm", 331);
	sim_prop_u32(board, np, "height-mm", 207);
	sim_set_panel_timing(board, board->config.sheet->modes);
	start(test, board);

	KUNIT_ASSERT_TRUE(test, reload_driver(test));
	KUNIT_EXPECT_EQ(test, logged(test, "panel-lvds has bound to /slot0/single-timed"), 1);
}

static struct kunit_case probe_cases[] = {
	KUNIT_CASE_PARAM(mistake_is_reported_and_changes_no_line, mistakes_gen_params),
	KUNIT_CASE_PARAM(link_type_must_match_panel, wrong_links_gen_params),
	KUNIT_CASE_PARAM(transmitter_may_split_one_link_in_two, splitters_gen_params),
	KUNIT_CASE(unavailable_hpd_gpio_waits_maximum_time),
	KUNIT_CASE(hpd_gpios_excludes_no_hpd),
	KUNIT_CASE(supply_voltage_must_be_in_range),
	KUNIT_CASE(rotation_reaches_the_connector),
	KUNIT_CASE_PARAM(deferred_probe_reports_missing_supplier, late_suppliers_gen_params),
	KUNIT_CASE_PARAM(module_alias_matches_device, each_panel),
	KUNIT_CASE(in_tree_driver_bound_by_fallback_is_reported),
	{ }
};

BOARD_SUITE(probe, probe_cases);
