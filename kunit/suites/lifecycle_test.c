// SPDX-License-Identifier: GPL-2.0-only
/* System sleep, unbinding, reloading, a second panel, and calls in any order */

#include <drm/display/drm_dp_helper.h>

#include "../fixture/fixture.h"

#define ASLEEP_S	4

/* The board's PWM refuses to suspend while it is enabled. */
static void sleeps_while_on_and_while_off(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, test->param_value);
	u64 duty = board->duty_ns;
	u8 code = board->inverter.code;

	sleep_system(test, ASLEEP_S);
	if (!sim_vdd_is_tied(&board->config))
		KUNIT_EXPECT_GT(test, us_between(board, SIM_VDD, 0, SIM_VDD, 1), 2 * USEC_PER_SEC);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_EQ(test, board->duty_ns, duty);
	KUNIT_EXPECT_EQ(test, board->inverter.code, code);

	switch_off(test, board);
	board->num_edges = 0;
	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	switch_on(test, board);
}

static void time_asleep_counts_as_off_time(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = enabled_board(test, &config);
	const struct datasheet *sheet = config.sheet;
	int needed_ms = sheet->limits[DARK_TO_VIDEO_OFF].min_ms + sheet->to_light_ms;
	ktime_t awake = ktime_get();

	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));

	/* This clock stops in suspend. Suspending itself takes some tens of ms. */
	KUNIT_EXPECT_LT(test, ktime_ms_delta(ktime_get(), awake), needed_ms + 150);
}

static void freezing_pwm_is_low_during_sleep(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03, .pwm_idle = SIM_PWM_FREEZES,
						       .unwired = BIT(SIM_VLED) | BIT(SIM_LED_EN)));

	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_GT(test, us_between(board, SIM_BACKLIGHT, 0, SIM_BACKLIGHT, 1),
			2 * USEC_PER_SEC);
}

static void power_for_edid_ends_before_sleep(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));

	sim_display_probe_modes(board);
	KUNIT_ASSERT_TRUE(test, sim_is_powered(board));
	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_LT(test, us_between(board, SIM_VDD, 1, SIM_VDD, 0), USEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
}

/*
 * UML cannot hibernate, so call the PM callbacks directly, and imitate the
 * kernel that loads the hibernation image.
 */
static void restore_meets_off_time(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .unwired = LOAD_SWITCH,
					   .startup_us = 2000, .off_on_us = 510000 };
	struct sim_board *board = enabled_board(test, &config);
	struct device *panel = sim_panel_device(board);

	switch_off(test, board);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->freeze(panel), 0);
	sim_sleep_ms(IDLE_MS);
	sim_set(board, SIM_VDD, true);
	sim_sleep_ms(20);
	sim_set(board, SIM_VDD, false);
	count_edges_from_now(board);

	/* A controller that is not linked to the panel may resume first. */
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore_early(panel), 0);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore(panel), 0);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
}

static void restore_lowers_lines_left_high_by_bootloader(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01));
	struct device *panel = sim_panel_device(board);

	KUNIT_ASSERT_EQ(test, panel->driver->pm->freeze(panel), 0);
	sim_set(board, SIM_LED_EN, true);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore_early(panel), 0);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore(panel), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	count_edges_from_now(board);
	switch_on(test, board);
}

/* Without a controller, the test calls the panel and switches the video itself. */
static struct drm_panel *turn_on_directly(struct kunit *test, struct sim_board *board)
{
	struct drm_panel *panel = panel_of(test, board);

	drm_panel_prepare(panel);
	sim_set(board, SIM_VIDEO, true);
	drm_panel_enable(panel);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));

	return panel;
}

static void turn_off_directly(struct kunit *test, struct sim_board *board)
{
	drm_panel_disable(panel_of(test, board));
	sim_set(board, SIM_VIDEO, false);
	drm_panel_unprepare(panel_of(test, board));
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
}

static void vdd_stays_on_if_controller_does_not_suspend(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .no_display = true));

	turn_on_directly(test, board);
	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], 2);
	KUNIT_EXPECT_EQ(test, logged(test, "left the panel on during system sleep, so T3 "), 1);
	turn_off_directly(test, board);
}

static void unbinding_while_on_powers_down_in_order(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, test->param_value);

	device_release_driver(sim_panel_device(board));
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);

	/* The controller comes back with the panel. */
	KUNIT_ASSERT_EQ(test, device_attach(sim_panel_device(board)), 1);
	wait_for_device_probe();
	switch_on(test, board);
}

/* Nothing can stop this video, so VDD must turn off while it runs. All other limits are met. */
static void unbinding_with_running_video_turns_vdd_off(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .no_display = true));

	allow_violation(test, INPUT_WITHOUT_VDD);
	turn_on_directly(test, board);
	device_release_driver(sim_panel_device(board));

	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_VIDEO));
	expect_delay(test, us_between(board, SIM_BACKLIGHT, 0, SIM_VDD, 0), 200);
	KUNIT_EXPECT_EQ(test, logged(test, "turning VDD off while video"), 1);
	sim_set(board, SIM_VIDEO, false);
}

/* msm removes its AUX bus while it unbinds the controller; a link would deadlock that. */
static void no_link_to_controller_that_may_remove_panel(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));
	struct list_head *consumers = &sim_panel_device(board)->links.consumers;
	struct device_driver *host = board->aux->dev->driver;

	host->owner = board->parts[SIM_PART_DISPLAY]->dev.driver->owner;
	sim_display_probe_modes(board);
	sim_sleep_ms(100);
	host->owner = NULL;
	KUNIT_EXPECT_TRUE(test, list_empty(consumers));
	KUNIT_EXPECT_FALSE(test, reload_driver(test));
}

static void immediate_reload_meets_off_time(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .ddc = SIM_NO_DDC };
	struct sim_board *board = enabled_board(test, &config);

	KUNIT_ASSERT_TRUE(test, reload_driver(test));
	KUNIT_ASSERT_LT(test, us_since(sim_edge_time(board, SIM_VDD, false)), 300 * USEC_PER_MSEC);

	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 2);
}

static void two_panels_are_independent(struct kunit *test)
{
	struct sim_board *first = enabled_board(test, BOARD(b173hw02));
	struct sim_board *second = enabled_board(test, BOARD(b173hw02));
	unsigned int edges = second->num_edges;
	u64 duty = second->duty_ns;

	set_brightness(test, first, 1);
	switch_off(test, first);
	KUNIT_EXPECT_EQ(test, second->num_edges, edges);
	KUNIT_EXPECT_EQ(test, second->duty_ns, duty);

	/* The second panel's off-time must not delay the first. */
	sim_sleep_ms(IDLE_MS);
	switch_off(test, second);
	expect_delay(test, sim_time_to_backlight(first), 210);

	end_board(test, second);
	KUNIT_EXPECT_TRUE(test, sim_is_high(first, SIM_BACKLIGHT));
}

enum call { PREPARE, ENABLE, DISABLE, UNPREPARE, NUM_CALLS };

/* Calls the driver directly, bypassing DRM's checks. Video runs while the panel is prepared. */
static void make_call(struct sim_board *board, struct drm_panel *panel, enum call call)
{
	switch (call) {
	case PREPARE:
		panel->funcs->prepare(panel);
		sim_set(board, SIM_VIDEO, true);
		break;
	case ENABLE:
		if (!panel->funcs->enable(panel))
			sim_wait_for_backlight(board);
		break;
	case DISABLE:
		panel->funcs->disable(panel);
		break;
	default:
		if (!sim_is_high(board, SIM_BACKLIGHT))
			sim_set(board, SIM_VIDEO, false);
		panel->funcs->unprepare(panel);
		sim_set(board, SIM_VIDEO, false);
	}
}

/* Tries every sequence of four calls, one after another. */
static void calls_in_any_order_are_harmless(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .no_display = true };
	struct sim_board *board = started_board(test, &config);
	struct drm_panel *panel = panel_of(test, board);
	bool powered = false, enabled = false;
	int run, i;

	for (run = 0; run < NUM_CALLS * NUM_CALLS * NUM_CALLS * NUM_CALLS; run++) {
		for (i = 0; i < 4; i++) {
			enum call call = run >> (2 * i) & 3;
			bool cuts_video = enabled && call == UNPREPARE;

			KUNIT_ASSERT_EQ_MSG(test, board->checker.violated, 0, "%s",
					    board->checker.first_violation);
			make_call(board, panel, call);

			/* Unprepare without disable leaves the controller's video running. */
			if (cuts_video)
				board->checker.violated &= ~BIT(INPUT_WITHOUT_VDD);

			powered = call == PREPARE || (powered && call != UNPREPARE);
			enabled = powered && (call == ENABLE || (enabled && call == PREPARE));
			if (!powered && config.sheet->link == EDP)
				sim_sleep_ms(EDP_HOLD_MS);
			KUNIT_ASSERT_EQ(test, sim_is_powered(board), powered);
			KUNIT_ASSERT_EQ(test, sim_is_high(board, SIM_BACKLIGHT), enabled);
		}
	}
}

static struct kunit_case lifecycle_cases[] = {
	KUNIT_CASE_PARAM(sleeps_while_on_and_while_off, each_wiring),
	KUNIT_CASE_PARAM(time_asleep_counts_as_off_time, each_panel),
	KUNIT_CASE(freezing_pwm_is_low_during_sleep),
	KUNIT_CASE(power_for_edid_ends_before_sleep),
	KUNIT_CASE_PARAM(restore_meets_off_time, each_panel),
	KUNIT_CASE(restore_lowers_lines_left_high_by_bootloader),
	KUNIT_CASE(vdd_stays_on_if_controller_does_not_suspend),
	KUNIT_CASE_PARAM(unbinding_while_on_powers_down_in_order, each_wiring),
	KUNIT_CASE(unbinding_with_running_video_turns_vdd_off),
	KUNIT_CASE(no_link_to_controller_that_may_remove_panel),
	KUNIT_CASE_PARAM(immediate_reload_meets_off_time, each_panel),
	KUNIT_CASE(two_panels_are_independent),
	KUNIT_CASE_PARAM(calls_in_any_order_are_harmless, each_panel),
	{ }
};

BOARD_SUITE(lifecycle, lifecycle_cases);
