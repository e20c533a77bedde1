// SPDX-License-Identifier: GPL-2.0-only
/* Fault injection: each supplier call fails in turn, and lines get stuck high */

#include <linux/module.h>
#include <linux/regulator/driver.h>

#include "../fixture/fixture.h"

#define BACKLIGHT_PINS	(BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN))

/* Whether the failing call has been made since the call count was @calls */
static bool failed_since(struct sim_board *board, unsigned int calls)
{
	return calls < board->failing_call && board->failing_call <= board->calls;
}

static void bind(struct kunit *test, struct sim_board *board)
{
	unsigned int calls = board->calls;

	if (try_start(board))
		return;

	KUNIT_ASSERT_TRUE(test, failed_since(board, calls));
	sim_remove(board, SIM_PART_PANEL);
	if (try_start(board))
		return;

	sim_remove(board, SIM_PART_PANEL);
	sim_remove(board, SIM_PART_BACKLIGHT);
	start(test, board);
}

static void turn_on(struct kunit *test, struct sim_board *board)
{
	unsigned int calls = board->calls;

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	if (sim_wait_for_backlight(board))
		return;

	/* The failed step has been undone, and the next attempt works. */
	KUNIT_ASSERT_TRUE(test, failed_since(board, calls));
	if (!sim_is_high(board, SIM_VIDEO))
		KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	KUNIT_EXPECT_EQ(test, sim_left_on(board) & BACKLIGHT_PINS, 0);
	switch_off(test, board);
	switch_on(test, board);
}

static void change_brightness(struct kunit *test, struct sim_board *board, unsigned int level)
{
	unsigned int calls = board->calls;

	if (backlight_device_set_brightness(backlight_of(test, board), level)) {
		KUNIT_ASSERT_TRUE(test, failed_since(board, calls));

		/* A failed power-up must not leave some of the pins high. */
		if (level && !sim_is_high(board, SIM_BACKLIGHT))
			KUNIT_EXPECT_EQ(test, sim_left_on(board) & BACKLIGHT_PINS, 0);

		set_brightness(test, board, level);
	}
	KUNIT_EXPECT_EQ(test, sim_is_high(board, SIM_BACKLIGHT), level > 0);
}

/*
 * Probes, uses and removes the panel while the @nth supplier call fails.
 * Returns whether there were that many calls.
 */
static bool run_with_fault(struct kunit *test, const struct sim_config *config, unsigned int nth)
{
	struct sim_board *board = new_board(test, config);
	unsigned int calls;
	bool failed;

	board->video_needs_power = true;
	board->hpd_ms = 1;
	sim_add_up_to(board, SIM_PART_DDC);
	calls = board->calls;
	board->failing_call = calls + nth;

	bind(test, board);
	KUNIT_EXPECT_GT(test, sim_display_probe_modes(board), 0);
	turn_on(test, board);

	/* With a boot splash, the backlight is on before the driver's delay has ended. */
	sim_sleep_ms(config->sheet->limits[VIDEO_TO_LIGHT].min_ms + 2);
	sim_consumer_switch(board, nth % 2);
	change_brightness(test, board, 0);
	change_brightness(test, board, 20);
	change_brightness(test, board, 30);
	switch_off(test, board);

	failed = failed_since(board, calls);
	board->failing_call = 0;
	count_edges_from_now(board);
	end_board(test, board);

	return failed;
}

static const struct fault_board {
	const char *name;
	const char *compatible;
	struct sim_config config;
	bool boot_splash;
} fault_boards[] = {
	{ "LVDS, own pins", "auo,b173hw02" },
	{ "LVDS, VEDID on VDD", "auo,b154ew01",
	  { .ddc = SIM_VEDID_ON_VDD, .unwired = BIT(SIM_LED_EN) } },
	{ "MAX8759", "auo,b154ew01", { .backlight = SIM_BL_INVERTER } },
	{ "MAX8709", "auo,b150xg02", { .backlight = SIM_BL_INVERTER, .unwired = BIT(SIM_VLED) } },
	{ "eDP on AUX", "auo,b156zan03" },
	{ "eDP, HPD by GPIO", "auo,b156zan03", { .hpd = SIM_HPD_BY_GPIO, .platform_edp = true } },
	{ "fast rail with startup delay", "auo,b173hw02",
	  { .startup_us = 2000, .ramp_us = SIM_FAST_US, .unwired = LOAD_SWITCH } },
	{ "always on", "auo,b173hw02", { .vdd = SIM_ALWAYS_ON, .unwired = LOAD_SWITCH } },
	{ "no power-supply", "auo,b154ew01", { .vdd = SIM_UNDESCRIBED } },
	{ "shared rails", "auo,b173hw02",
	  { .vdd = SIM_SHARED, .vled = SIM_SHARED, .unwired = LOAD_SWITCH } },
	{ "passed through", "auo,b154ew01", { .vdd = SIM_PASS_THROUGH, .unwired = LOAD_SWITCH } },
	{ "pwm-backlight for the PWM only", "auo,b173hw02", { .backlight = SIM_BL_EXTERNAL_PWM } },
	{ "write-only PWM", "auo,b173hw02", { .pwm = SIM_PWM_WRITE_ONLY } },
	{ "boot splash", "auo,b173hw02", .boot_splash = true },
	{ "boot splash, MAX8759", "auo,b154ew01", { .backlight = SIM_BL_INVERTER },
	  .boot_splash = true },
};

KUNIT_ARRAY_PARAM(fault_boards, fault_boards, ROW_NAME);

static void every_supplier_call_may_fail(struct kunit *test)
{
	const struct fault_board *row = test->param_value;
	struct sim_config config = row->boot_splash ? with_boot_splash(&row->config) : row->config;
	unsigned int nth = 1;

	config.sheet = datasheet_of(row->compatible);
	config.pmic_rails = true;

	while (run_with_fault(test, &config, nth)) {
		KUNIT_ASSERT_NE_MSG(test, test->status, KUNIT_FAILURE, "when call %u fails", nth);
		nth++;
	}

	KUNIT_EXPECT_GT(test, nth, 10);
	kunit_info(test, "faults injected: %u\n", nth - 1);
}

static const struct stuck_line {
	const char *name;
	int line;
	unsigned long unavoidable;
} stuck_lines[] = {
	{ "LED_EN", SIM_LED_EN, BIT(LED_EN_TO_PWM_OFF) | BIT(INPUT_WITHOUT_VDD) },
	{ "PWM", SIM_PWM, BIT(LED_EN_TO_PWM_OFF) | BIT(PWM_TO_VLED_OFF) | BIT(INPUT_WITHOUT_VDD) },
	{ "VLED", SIM_VLED, BIT(INPUT_WITHOUT_VDD) },
	{ "VDD", SIM_VDD, BIT(VIDEO_TO_VDD_OFF) },
};

KUNIT_ARRAY_PARAM(stuck_lines, stuck_lines, ROW_NAME);

static void stuck_line_does_not_block_power_down(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02, .pmic_rails = true));
	const struct stuck_line *row = test->param_value;
	struct fixture *fixture = test->priv;

	fixture->allowed_violations = row->unavoidable;
	board->stuck = BIT(row->line);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(row->line));
	KUNIT_EXPECT_GT(test, logged(test, "cannot s"), 0);

	/* After a failure, the driver does not know the line's level until it sets it again. */
	board->stuck = 0;
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	count_edges_from_now(board);
	switch_on(test, board);
	switch_off(test, board);
}

static void parent_supply_may_fail_after_rail_is_off(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b154ew01, .pmic_rails = true));

	/* Here the VLED regulator is the parent supply of VDD's regulator. */
	sim_prop_drop(board, board->panel_np, "backlight-supply");
	stop_verifying(board);
	sim_prop_u32(board, sim_node(board->np, "vdd"), "vin-supply",
		     sim_node(board->np, "vled")->phandle);
	sim_add(board, SIM_PART_GPIO);
	sim_add(board, SIM_PART_VLED);
	start(test, board);
	switch_on(test, board);

	board->stuck = BIT(SIM_VLED);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	board->stuck = 0;

	/* The regulator core still holds its reference on the parent. */
	KUNIT_ASSERT_EQ(test, regulator_disable(board->vdd->supply), 0);

	switch_on(test, board);
	KUNIT_EXPECT_TRUE(test, sim_is_powered(board));
	sim_remove(board, SIM_PART_PANEL);
	sim_remove(board, SIM_PART_VDD);
}

static struct kunit_case fault_cases[] = {
	KUNIT_CASE_PARAM(every_supplier_call_may_fail, fault_boards_gen_params),
	KUNIT_CASE_PARAM(stuck_line_does_not_block_power_down, stuck_lines_gen_params),
	KUNIT_CASE(parent_supply_may_fail_after_rail_is_off),
	{ }
};

BOARD_SUITE(fault, fault_cases);

MODULE_DESCRIPTION("Failing suppliers under the AUO notebook panels");
MODULE_LICENSE("GPL");
