// SPDX-License-Identifier: GPL-2.0-only
/* Power-up and power-down through atomic commits: order, speed and HPD */

#include <drm/display/drm_dp_helper.h>

#include "../fixture/fixture.h"

#define HPD_MAX_MS	200

static void delays_are_within_2_ms_of_minimum(struct kunit *test)
{
	struct sim_board *board = started_board(test, test->param_value);
	const struct sim_config *config = &board->config;
	const struct datasheet *sheet = config->sheet;
	int to_light_ms = sheet->to_light_ms, off_and_on_ms = sheet->off_and_on_ms;
	bool stays_on = sim_vdd_is_tied(config) && (config->unwired & LOAD_SWITCH);

	if (sheet->link == EDP) {
		unsigned long skipped = config->unwired & VLED_AND_LED_EN;

		if (config->backlight == SIM_BL_EXTERNAL)
			skipped = VLED_AND_LED_EN;

		/* No long delay hides these steps, so each pin that is skipped saves 10 ms. */
		off_and_on_ms -= 10 * hweight_long(skipped);
		if (config->hpd == SIM_NO_HPD)
			to_light_ms += sheet->rise_ms + HPD_MAX_MS - SIM_HPD_MS;
		if (stays_on)
			to_light_ms -= SIM_HPD_MS;
	} else if (stays_on) {
		to_light_ms -= sheet->rise_ms;
		off_and_on_ms -= sheet->fall_ms + sheet->limits[OFF_TIME].min_ms + sheet->rise_ms;
	} else if (config->startup_us) {
		to_light_ms = sheet->insmod_to_light_ms;
		off_and_on_ms = sheet->limits[DARK_TO_VIDEO_OFF].min_ms +
				config->off_on_us / USEC_PER_MSEC + to_light_ms;
	}

	sim_display_probe_modes(board);
	sim_sleep_ms(IDLE_MS);

	expect_delay(test, sim_time_to_backlight(board), to_light_ms);
	expect_delay(test, sim_time_to_backlight(board), off_and_on_ms);
	switch_off(test, board);
}

static void first_off_time_counts_from_probe(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = new_board(test, &config);
	int off_ms = config.sheet->limits[OFF_TIME].min_ms + config.sheet->fall_ms;
	ktime_t before, after;

	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(IDLE_MS);
	before = ktime_get_boottime();
	start(test, board);
	after = ktime_get_boottime();
	sim_sleep_ms(100);
	switch_on(test, board);

	KUNIT_EXPECT_GE(test, board->edges[0].at, ktime_add_ms(before, off_ms));
	KUNIT_EXPECT_LE(test, board->edges[0].at, ktime_add_ms(after, off_ms + 2));
}

static void time_at_brightness_0_counts_toward_delay(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02));

	set_brightness(test, board, 0);
	sim_sleep_ms(120);
	switch_off(test, board);
	expect_delay(test, us_between(board, SIM_BACKLIGHT, 0, SIM_VIDEO, 0), 200);
}

static void enable_gpio_switches_together_with_vdd(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b154ew01));

	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_ENABLE], 1);
	expect_delay(test, us_between(board, SIM_VDD, 1, SIM_ENABLE, 1), 0);
	expect_delay(test, us_between(board, SIM_ENABLE, 0, SIM_VDD, 0), 0);
}

static void backlight_is_optional(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b150xg02, .backlight = SIM_BL_NONE));

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VIDEO));
	switch_off(test, board);
}

/* Counts the drivers' timers and work items that run, using the kernel's trace events. */
static int callbacks_in_a_minute(struct kunit *test)
{
	static const char command[] =
		"cd /sys/kernel/tracing; echo >trace;"
		"echo timer_expire_entry hrtimer_expire_entry workqueue_execute_start >set_event;"
		"sleep 60; echo >set_event;"
		"grep -c -e panel_auo_notebook -e ccfl_smbus_backlight trace || true";
	int count = -1;

	KUNIT_EXPECT_EQ(test, kstrtoint(shell(test, command), 10, &count), 0);

	return count;
}

static void nothing_runs_in_steady_state(struct kunit *test)
{
	struct sim_board *ccfl = enabled_board(test, BOARD(b154ew01, .backlight = SIM_BL_INVERTER));
	struct sim_board *edp = enabled_board(test, BOARD(b156zan03, .hpd = SIM_HPD_BY_GPIO));
	unsigned int calls;

	/* The inverter reads its status once, which proves that the counting works. */
	KUNIT_EXPECT_EQ(test, callbacks_in_a_minute(test), 1);

	calls = ccfl->calls + edp->calls;
	KUNIT_EXPECT_EQ(test, callbacks_in_a_minute(test), 0);
	KUNIT_EXPECT_EQ(test, ccfl->calls + edp->calls, calls);

	switch_off(test, ccfl);
	switch_off(test, edp);
	calls = ccfl->calls + edp->calls;
	KUNIT_EXPECT_EQ(test, callbacks_in_a_minute(test), 0);
	KUNIT_EXPECT_EQ(test, ccfl->calls + edp->calls, calls);
}

static const struct sim_config hpd_sources[] = {
	{ "the AUX host" },
	{ "a GPIO", .hpd = SIM_HPD_BY_GPIO },
	{ "a GPIO, as a platform device", .hpd = SIM_HPD_BY_GPIO, .platform_edp = true },
};

KUNIT_ARRAY_PARAM(hpd_sources, hpd_sources, ROW_NAME);

static struct sim_board *idle_edp_board(struct kunit *test)
{
	struct sim_config config = *(const struct sim_config *)test->param_value;
	struct sim_board *board;

	config.sheet = BOARD(b156zan03)->sheet;
	board = started_board(test, &config);
	board->video_needs_power = true;
	sim_display_probe_modes(board);
	sim_sleep_ms(IDLE_MS);
	board->rises[SIM_VDD] = 0;

	return board;
}

static void continues_as_soon_as_hpd_is_high(struct kunit *test)
{
	static const int hpd_ms[] = { 16, 33, 209 };
	struct sim_board *board = idle_edp_board(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(hpd_ms); i++) {
		board->hpd_ms = hpd_ms[i];
		switch_on(test, board);
		expect_delay(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1), hpd_ms[i]);
		switch_off(test, board);
	}
}

static void power_cycle_recovers_missing_hpd(struct kunit *test)
{
	struct sim_board *board = idle_edp_board(test);

	board->hpd_failures = 2;
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 3);
}

/* The panel bridge calls enable even if prepare has failed. */
static void missing_hpd_leaves_panel_off(struct kunit *test)
{
	struct sim_board *board = idle_edp_board(test);

	board->hpd_failures = 100;
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 3);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VLED], 0);
	KUNIT_EXPECT_EQ(test, logged(test, "HPD did not rise within 200 ms"), 1);

	board->hpd_failures = 0;
	switch_off(test, board);
	switch_on(test, board);
}

static void unreadable_hpd_waits_200_ms(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03, .platform_edp = true,
							    .ddc = SIM_NO_DDC));

	expect_delay(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1), 10 + HPD_MAX_MS);
}

static void hpd_gpio_may_belong_to_deferred_bridge(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03, .platform_edp = true,
							    .ddc = SIM_NO_DDC,
							    .hpd = SIM_HPD_BY_BRIDGE_GPIO));

	expect_delay(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1), SIM_HPD_MS);

	/* The bridge may unbind and bind again while the panel stays bound. */
	device_release_driver(&board->parts[SIM_PART_DISPLAY]->dev);
	sim_sleep_ms(EDP_HOLD_MS);
	KUNIT_ASSERT_EQ(test, device_attach(&board->parts[SIM_PART_DISPLAY]->dev), 1);
	switch_on(test, board);
	expect_delay(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1), SIM_HPD_MS);
}

static void aux_fails_at_once_while_the_panel_is_off(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));
	u8 byte;

	KUNIT_EXPECT_EQ(test, drm_dp_dpcd_readb(board->aux, DP_DPCD_REV, &byte), -EBUSY);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, drm_dp_dpcd_readb(board->aux, DP_DPCD_REV, &byte), 1);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, drm_dp_dpcd_readb(board->aux, DP_DPCD_REV, &byte), -EBUSY);
	KUNIT_EXPECT_EQ(test, board->aux_transfers_while_off, 0);
}

static struct kunit_case sequence_cases[] = {
	KUNIT_CASE_PARAM(delays_are_within_2_ms_of_minimum, each_wiring),
	KUNIT_CASE_PARAM(first_off_time_counts_from_probe, each_panel),
	KUNIT_CASE(time_at_brightness_0_counts_toward_delay),
	KUNIT_CASE(enable_gpio_switches_together_with_vdd),
	KUNIT_CASE(backlight_is_optional),
	KUNIT_CASE(nothing_runs_in_steady_state),
	KUNIT_CASE_PARAM(continues_as_soon_as_hpd_is_high, hpd_sources_gen_params),
	KUNIT_CASE_PARAM(power_cycle_recovers_missing_hpd, hpd_sources_gen_params),
	KUNIT_CASE_PARAM(missing_hpd_leaves_panel_off, hpd_sources_gen_params),
	KUNIT_CASE(unreadable_hpd_waits_200_ms),
	KUNIT_CASE(hpd_gpio_may_belong_to_deferred_bridge),
	KUNIT_CASE(aux_fails_at_once_while_the_panel_is_off),
	{ }
};

BOARD_SUITE(sequence, sequence_cases);
