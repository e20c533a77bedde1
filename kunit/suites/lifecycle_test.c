// SPDX-License-Identifier: GPL-2.0-only
/* System sleep, unbinding, reloading, a second panel, and calls in any order */

#include <drm/display/drm_dp_helper.h>

#include "../fixture/fixture.h"

#define ASLEEP_S	4

/* The board's PWM refuses to suspend while it is enabled. */
static void sleeps_while_on_and_while_off(struct kunit *test)
{
	struct sim_board *board = lit_board(test, test->param_value);
	u64 duty = board->duty_ns;
	u8 code = board->inverter.code;

	sleep_system(test, ASLEEP_S);
	if (!sim_vdd_is_tied(&board->config))
		KUNIT_EXPECT_GT(test, us_between(board, SIM_VDD, 0, SIM_VDD, 1), 2 * USEC_PER_SEC);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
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
	struct sim_board *board = lit_board(test, &config);
	const struct datasheet *sheet = config.sheet;
	int needed_ms = sheet->limits[DARK_TO_VIDEO_OFF].min_ms + sheet->to_light_ms;
	ktime_t awake = ktime_get();

	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));

	/* This clock stops in suspend. Suspending itself takes some tens of ms. */
	KUNIT_EXPECT_LT(test, ktime_ms_delta(ktime_get(), awake), needed_ms + 150);
}

static void a_freezing_pwm_sleeps_dark(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b156zan03, .pwm_idle = SIM_PWM_FREEZES,
						       .unwired = BIT(SIM_VLED) | BIT(SIM_LED_EN)));

	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_GT(test, us_between(board, SIM_LIGHT, 0, SIM_LIGHT, 1), 2 * USEC_PER_SEC);
}

static void power_for_the_edid_ends_before_sleep(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));

	sim_display_probe_modes(board);
	KUNIT_ASSERT_TRUE(test, sim_is_powered(board));
	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_LT(test, us_between(board, SIM_VDD, 1, SIM_VDD, 0), USEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
}

/* UML cannot hibernate, so this plays the callbacks and the kernel that loads the image. */
static void a_restore_keeps_the_off_time(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .unwired = NO_SWITCH,
					   .startup_us = 2000, .off_on_us = 510000 };
	struct sim_board *board = lit_board(test, &config);
	struct device *panel = sim_panel_device(board);

	switch_off(test, board);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->freeze(panel), 0);
	sim_sleep_ms(REST_MS);
	sim_set(board, SIM_VDD, true);
	sim_sleep_ms(20);
	sim_set(board, SIM_VDD, false);
	count_edges_from_now(board);

	/* A controller that is not linked to the panel may come first. */
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore_early(panel), 0);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->restore(panel), 0);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
}

static void a_restore_drops_what_the_bootloader_raised(struct kunit *test)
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

/* With no controller, a test is its own, and moves the video itself. */
static struct drm_panel *light_by_hand(struct kunit *test, struct sim_board *board)
{
	struct drm_panel *panel = panel_of(test, board);

	drm_panel_prepare(panel);
	sim_set(board, SIM_VIDEO, true);
	drm_panel_enable(panel);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_light(board));

	return panel;
}

static void darken_by_hand(struct kunit *test, struct sim_board *board)
{
	drm_panel_disable(panel_of(test, board));
	sim_set(board, SIM_VIDEO, false);
	drm_panel_unprepare(panel_of(test, board));
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
}

static void keeps_vdd_for_a_controller_that_has_not_suspended(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .no_display = true));

	light_by_hand(test, board);
	sleep_system(test, ASLEEP_S);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], 2);
	KUNIT_EXPECT_EQ(test, logged(test, "left the panel on during system sleep, so T3 "), 1);
	darken_by_hand(test, board);
}

static void unbinding_while_lit_powers_down_in_order(struct kunit *test)
{
	struct sim_board *board = lit_board(test, test->param_value);

	device_release_driver(sim_panel_device(board));
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);

	/* The controller comes back with the panel. */
	KUNIT_ASSERT_EQ(test, device_attach(sim_panel_device(board)), 1);
	wait_for_device_probe();
	switch_on(test, board);
}

/* Nothing can stop this video, so VDD has to go under it; all else holds. */
static void unbinding_under_unstoppable_video_does_what_it_can(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .no_display = true));

	excuse(test, INPUT_WITHOUT_VDD);
	light_by_hand(test, board);
	device_release_driver(sim_panel_device(board));

	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_VIDEO));
	expect_about(test, us_between(board, SIM_LIGHT, 0, SIM_VDD, 0), 200);
	KUNIT_EXPECT_EQ(test, logged(test, "turning VDD off while video"), 1);
	sim_set(board, SIM_VIDEO, false);
}

/* msm removes its AUX bus while it unbinds the controller; a link would deadlock that. */
static void is_not_linked_to_a_controller_that_may_remove_it(struct kunit *test)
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

static void reloading_at_once_keeps_the_off_time(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .ddc = SIM_NO_DDC };
	struct sim_board *board = lit_board(test, &config);

	KUNIT_ASSERT_TRUE(test, reload_driver(test));
	KUNIT_ASSERT_LT(test, us_since(sim_edge_time(board, SIM_VDD, false)), 300 * USEC_PER_MSEC);

	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 2);
}

static void two_panels_are_independent(struct kunit *test)
{
	struct sim_board *first = lit_board(test, BOARD(b173hw02));
	struct sim_board *second = lit_board(test, BOARD(b173hw02));
	unsigned int edges = second->num_edges;
	u64 duty = second->duty_ns;

	set_level(test, first, 1);
	switch_off(test, first);
	KUNIT_EXPECT_EQ(test, second->num_edges, edges);
	KUNIT_EXPECT_EQ(test, second->duty_ns, duty);

	/* One panel's off-time is not the other's. */
	sim_sleep_ms(REST_MS);
	switch_off(test, second);
	expect_about(test, sim_time_to_light(first), 210);

	end_board(test, second);
	KUNIT_EXPECT_TRUE(test, sim_is_high(first, SIM_LIGHT));
}

enum call { PREPARE, ENABLE, DISABLE, UNPREPARE, NUM_CALLS };

/* Calls the driver past DRM's guards, with video for as long as it has power. */
static void make_call(struct sim_board *board, struct drm_panel *panel, enum call call)
{
	switch (call) {
	case PREPARE:
		panel->funcs->prepare(panel);
		sim_set(board, SIM_VIDEO, true);
		break;
	case ENABLE:
		if (!panel->funcs->enable(panel))
			sim_wait_for_light(board);
		break;
	case DISABLE:
		panel->funcs->disable(panel);
		break;
	default:
		if (!sim_is_high(board, SIM_LIGHT))
			sim_set(board, SIM_VIDEO, false);
		panel->funcs->unprepare(panel);
		sim_set(board, SIM_VIDEO, false);
	}
}

/* Every run of four calls, one after the other */
static void calls_in_any_order_are_harmless(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .no_display = true };
	struct sim_board *board = started_board(test, &config);
	struct drm_panel *panel = panel_of(test, board);
	bool powered = false, lit = false;
	int run, i;

	for (run = 0; run < NUM_CALLS * NUM_CALLS * NUM_CALLS * NUM_CALLS; run++) {
		for (i = 0; i < 4; i++) {
			enum call call = run >> (2 * i) & 3;
			bool cuts_video = lit && call == UNPREPARE;

			KUNIT_ASSERT_EQ_MSG(test, board->checker.broken, 0, "%s",
					    board->checker.first);
			make_call(board, panel, call);

			/* Unprepare without disable leaves the controller's video running. */
			if (cuts_video)
				board->checker.broken &= ~BIT(INPUT_WITHOUT_VDD);

			powered = call == PREPARE || (powered && call != UNPREPARE);
			lit = powered && (call == ENABLE || (lit && call == PREPARE));
			if (!powered && config.sheet->link == EDP)
				sim_sleep_ms(HOLD_MS);
			KUNIT_ASSERT_EQ(test, sim_is_powered(board), powered);
			KUNIT_ASSERT_EQ(test, sim_is_high(board, SIM_LIGHT), lit);
		}
	}
}

static struct kunit_case lifecycle_cases[] = {
	KUNIT_CASE_PARAM(sleeps_while_on_and_while_off, each_wiring),
	KUNIT_CASE_PARAM(time_asleep_counts_as_off_time, each_panel),
	KUNIT_CASE(a_freezing_pwm_sleeps_dark),
	KUNIT_CASE(power_for_the_edid_ends_before_sleep),
	KUNIT_CASE_PARAM(a_restore_keeps_the_off_time, each_panel),
	KUNIT_CASE(a_restore_drops_what_the_bootloader_raised),
	KUNIT_CASE(keeps_vdd_for_a_controller_that_has_not_suspended),
	KUNIT_CASE_PARAM(unbinding_while_lit_powers_down_in_order, each_wiring),
	KUNIT_CASE(unbinding_under_unstoppable_video_does_what_it_can),
	KUNIT_CASE(is_not_linked_to_a_controller_that_may_remove_it),
	KUNIT_CASE_PARAM(reloading_at_once_keeps_the_off_time, each_panel),
	KUNIT_CASE(two_panels_are_independent),
	KUNIT_CASE_PARAM(calls_in_any_order_are_harmless, each_panel),
	{ }
};

BOARD_SUITE(lifecycle, lifecycle_cases);
