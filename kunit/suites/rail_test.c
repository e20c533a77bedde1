// SPDX-License-Identifier: GPL-2.0-only
/* Rails that are slow, shared or always on, and regulators that specify their delays */

#include "../fixture/fixture.h"

#define CANNOT_MEET	"cannot be met"
#define T2_AND_T5	"T2 (VDD on to video on) and T5 (video off to VDD off)"

static struct sim_config wired(const struct datasheet *sheet, enum sim_rail vdd)
{
	return (struct sim_config){ .sheet = sheet, .vdd = vdd, .unwired = LOAD_SWITCH,
				    .ddc = SIM_NO_DDC };
}

/* Measures from the panel's probe, some time after the regulator has probed. */
static void off_on_delay_saves_first_off_time(struct kunit *test)
{
	struct sim_config config = wired(test->param_value, SIM_SWITCHED);
	struct sim_board *board;
	int expected_ms = config.sheet->insmod_to_light_ms;
	ktime_t loaded;

	config.startup_us = 2000;
	config.off_on_us = min_off_on_us(config.sheet);

	/* Once the system has slept, the regulator core's time stamp cannot be trusted. */
	if (ktime_mono_to_any(0, TK_OFFS_BOOT))
		expected_ms += config.off_on_us / USEC_PER_MSEC;

	config.platform_edp = true;
	config.hpd = config.sheet->link == EDP ? SIM_HPD_BY_GPIO : SIM_HPD_BY_HOST;
	board = new_board(test, &config);
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(IDLE_MS);

	loaded = ktime_get_boottime();
	start(test, board);
	switch_on(test, board);
	expect_delay(test, ktime_us_delta(sim_edge_time(board, SIM_BACKLIGHT, true), loaded),
		     expected_ms);
	end_board(test, board);

	/* Just after the regulator's probe, the core waits with VDD off. That is no violation. */
	enabled_board(test, &config);
	KUNIT_EXPECT_EQ(test, logged(test, "BREACH"), 0);
}

static void off_on_delay_without_fall_time_is_not_enough(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b154ew01, .off_on_us = 400000));

	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(100);
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_GE(test, board->checker.at[SIM_SUPPLY][1] - board->checker.start_time,
			510 * NSEC_PER_MSEC);
}

static void load_switch_gets_its_own_rise_time(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b154ew01, .startup_us = 2000,
							    .ddc = SIM_NO_DDC));

	expect_delay(test, us_between(board, SIM_ENABLE, 1, SIM_VIDEO, 1), 10);
}

static void always_on_rail_needs_no_off_time(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	enum sim_rail vdd;

	for (vdd = SIM_ALWAYS_ON; vdd <= SIM_UNDESCRIBED; vdd++) {
		struct sim_config config = wired(sheet, vdd);
		struct sim_board *board = enabled_board(test, &config);
		const char *status;

		expect_delay(test, sim_time_to_backlight(board), sheet->link == EDP ? 70 : 400);
		switch_off(test, board);
		status = shell(test, CAT_STATUS);
		expect_text(test, status, "VDD: on (always)\n");
		KUNIT_EXPECT_NULL(test, strstr(status, "VDD on to"));
		KUNIT_EXPECT_NULL(test, strstr(status, "VDD off"));
		end_board(test, board);
	}

	KUNIT_EXPECT_EQ(test, logged(test, "VDD is always on, so T"), 2);
}

static void off_time_starts_when_other_consumer_releases(struct kunit *test)
{
	struct sim_config config = wired(test->param_value, SIM_SHARED);
	struct sim_board *board = enabled_board(test, &config);

	sim_consumer_switch(board, true);
	switch_off(test, board);
	sim_sleep_ms(2000);
	sim_consumer_switch(board, false);
	sim_sleep_ms(50);
	switch_on(test, board);

	expect_delay(test, us_between(board, SIM_VDD, 0, SIM_VDD, 1),
		     config.sheet->limits[OFF_TIME].min_ms + 10);
	KUNIT_EXPECT_EQ(test, logged(test, "VDD stays on after the panel has released"), 1);
}

static void rail_that_stayed_on_needs_no_off_time(struct kunit *test)
{
	struct sim_config config = wired(BOARD(b173hw02)->sheet, SIM_SHARED);
	struct sim_board *board = enabled_board(test, &config);

	sim_consumer_switch(board, true);
	expect_delay(test, sim_time_to_backlight(board), 400);
	expect_delay(test, sim_time_to_backlight(board), 400);
	KUNIT_EXPECT_EQ(test, logged(test, "so " T2_AND_T5 " " CANNOT_MEET), 1);
}

static void violation_by_other_consumer_is_logged_once(struct kunit *test)
{
	struct sim_config config = wired(BOARD(b154ew01)->sheet, SIM_SHARED);
	struct sim_board *board = enabled_board(test, &config);
	int i;

	switch_off(test, board);
	for (i = 0; i < 3; i++) {
		sim_sleep_ms(110);
		sim_consumer_switch(board, true);
		sim_sleep_ms(20);
		sim_consumer_switch(board, false);
	}

	KUNIT_EXPECT_EQ(test, board->checker.violated, BIT(OFF_TIME));
	KUNIT_EXPECT_EQ(test, logged(test, "T4  VDD off to VDD on: limit 400 ms or more,"), 1);
	KUNIT_EXPECT_EQ(test, logged(test, " ms BREACH; give the regulator an off-on-delay-us"), 1);
}

static void load_switch_meets_every_limit_on_shared_rail(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02, .vdd = SIM_SHARED));

	sim_consumer_switch(board, true);
	expect_delay(test, sim_time_to_backlight(board), 920);
	switch_off(test, board);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, board->checker.violated, 0);
	KUNIT_EXPECT_EQ(test, logged(test, CANNOT_MEET), 0);
}

static void long_startup_delay_counts_toward_t2(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .startup_us = 200000,
							    .unwired = LOAD_SWITCH,
							    .ddc = SIM_VEDID_ON_VDD));

	/* No VDD pulse for reading the EDID could be short enough to meet T2. */
	sim_display_probe_modes(board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 0);

	allow_violation(test, VDD_TO_VIDEO);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->checker.violated, BIT(VDD_TO_VIDEO));
	KUNIT_EXPECT_EQ(test, logged(test, "T2  VDD on to VIDEO on: limit 0 to 50 ms,"), 1);
}

static void slow_supplier_counts_toward_edid_pulse(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .unwired = LOAD_SWITCH,
							    .ddc = SIM_VEDID_ON_VDD,
							    .ramp_us = SIM_FAST_US));

	board->call_us = 15000;
	board->eeprom.hang_ms = 1000;
	sim_display_probe_modes(board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
	KUNIT_EXPECT_LE(test, us_between(board, SIM_VDD, 1, SIM_VDD, 0), 50000);
}

static void violation_by_stalled_supplier_is_reported(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02));

	switch_on(test, board);
	set_brightness(test, board, 0);
	allow_violation(test, PWM_TO_LED_EN);
	board->call_us = 190000;
	set_brightness(test, board, 50);
	board->call_us = 0;
	KUNIT_EXPECT_EQ(test, board->checker.violated, BIT(PWM_TO_LED_EN));
	KUNIT_EXPECT_EQ(test, logged(test, "T9  PWM on to LED_EN on: limit 10 to 180 ms"), 1);

	/* Cycle once more, so that the final check sees measurements without the stall. */
	sim_time_to_backlight(board);
}

static void edp_holds_vdd_only_across_mode_change(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03));

	expect_delay(test, sim_time_to_backlight(board), 70);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
	KUNIT_EXPECT_EQ(test, board->hpd_waits, 1);

	switch_off(test, board);
	KUNIT_EXPECT_GE(test, us_between(board, SIM_VIDEO, 0, SIM_VDD, 0), 90000);
	KUNIT_EXPECT_LE(test, us_between(board, SIM_VIDEO, 0, SIM_VDD, 0), 120000);

	switch_on(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	sim_remove(board, SIM_PART_PANEL);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	KUNIT_EXPECT_LT(test, us_between(board, SIM_VIDEO, 0, SIM_VDD, 0), 20000);
}

static void edp_powered_at_boot_has_no_hpd_measurement(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03, .unwired = LOAD_SWITCH,
							    .boot_high = BIT(SIM_VDD)));

	expect_text(test, shell(test, CAT_STATUS), "HPD: unknown\n");
	sim_sleep_ms(IDLE_MS);
	switch_on(test, board);
	KUNIT_EXPECT_NULL(test, strstr(shell(test, CAT_STATUS), "T3"));
	KUNIT_EXPECT_EQ(test, logged(test, "BREACH"), 0);
}

static struct kunit_case rail_cases[] = {
	KUNIT_CASE_PARAM(off_on_delay_saves_first_off_time, each_panel),
	KUNIT_CASE(off_on_delay_without_fall_time_is_not_enough),
	KUNIT_CASE(load_switch_gets_its_own_rise_time),
	KUNIT_CASE_PARAM(always_on_rail_needs_no_off_time, each_panel),
	KUNIT_CASE_PARAM(off_time_starts_when_other_consumer_releases, each_panel),
	KUNIT_CASE(rail_that_stayed_on_needs_no_off_time),
	KUNIT_CASE(violation_by_other_consumer_is_logged_once),
	KUNIT_CASE(load_switch_meets_every_limit_on_shared_rail),
	KUNIT_CASE(long_startup_delay_counts_toward_t2),
	KUNIT_CASE(slow_supplier_counts_toward_edid_pulse),
	KUNIT_CASE(violation_by_stalled_supplier_is_reported),
	KUNIT_CASE(edp_holds_vdd_only_across_mode_change),
	KUNIT_CASE(edp_powered_at_boot_has_no_hpd_measurement),
	{ }
};

BOARD_SUITE(rail, rail_cases);
