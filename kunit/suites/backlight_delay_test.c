// SPDX-License-Identifier: GPL-2.0-only
/*
 * The delay from video to backlight on: it blocks no caller, and can be
 * interrupted at any point.
 */

#include "../fixture/fixture.h"

#define BACKLIGHT_PINS	(BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN))

/* The minimum delays and the ramps are 10 ms each, so this step falls between any two edges. */
#define STEP_MS		7
#define STEPS		9

static int delay_ms(struct sim_board *board)
{
	return board->config.sheet->limits[VIDEO_TO_LIGHT].min_ms;
}

static void commit_returns_before_backlight_is_on(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = started_board(test, &config);
	ktime_t requested;

	sim_display_probe_modes(board);
	sim_sleep_ms(IDLE_MS);
	requested = ktime_get_boottime();
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	expect_delay(test, us_since(requested),
		     config.sheet->link == EDP ? SIM_HPD_MS : config.sheet->rise_ms);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));

	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));
	expect_delay(test, us_between(board, SIM_VIDEO, 1, SIM_BACKLIGHT, 1), delay_ms(board));
}

static void expect_backlight_stays_off(struct kunit *test, struct sim_board *board)
{
	unsigned int rises = board->rises[SIM_BACKLIGHT], calls = board->calls;

	KUNIT_EXPECT_EQ(test, board->checker.high & BACKLIGHT_PINS, 0);
	sim_sleep_ms(delay_ms(board) + 10);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], rises);
	KUNIT_EXPECT_EQ(test, board->checker.high & BACKLIGHT_PINS, 0);
	if (board->config.sheet->link != EDP)
		KUNIT_EXPECT_EQ(test, board->calls, calls);
}

/*
 * Pins that are high must go low in order. If the backlight never came on,
 * there is no delay before video off.
 */
static void by_disable(struct kunit *test, struct sim_board *board)
{
	const struct datasheet *sheet = board->config.sheet;
	ktime_t requested = ktime_get_boottime();
	unsigned int rises = board->rises[SIM_BACKLIGHT];

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	if (sim_edge_time(board, SIM_BACKLIGHT, false) < requested)
		KUNIT_EXPECT_LE(test, us_since(requested), SLACK_US + USEC_PER_MSEC *
				(sheet->limits[PWM_TO_VLED_OFF].min_ms + sheet->fall_ms));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], rises);
	expect_backlight_stays_off(test, board);
}

/* Setting the brightness does not block, and does not change when the backlight turns on. */
static void by_brightness(struct kunit *test, struct sim_board *board)
{
	ktime_t requested = ktime_get_boottime();

	set_brightness(test, board, 20);
	KUNIT_EXPECT_LT(test, us_since(requested), SLACK_US);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));
	expect_delay(test, us_between(board, SIM_VIDEO, 1, SIM_BACKLIGHT, 1), delay_ms(board));
	KUNIT_EXPECT_LT(test, board->duty_ns, NSEC_PER_MSEC / 5);
	set_brightness(test, board, 30);
}

static void by_brightness_0(struct kunit *test, struct sim_board *board)
{
	set_brightness(test, board, 0);
	expect_backlight_stays_off(test, board);
	set_brightness(test, board, 30);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static void by_brightness_0_and_back(struct kunit *test, struct sim_board *board)
{
	set_brightness(test, board, 0);
	set_brightness(test, board, 30);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
}

static void by_sleep(struct kunit *test, struct sim_board *board)
{
	sleep_system(test, 2);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
}

/* As with a controller that is not linked to the panel, and so may suspend after it */
static void by_panel_suspend(struct kunit *test, struct sim_board *board)
{
	struct device *panel = sim_panel_device(board);

	KUNIT_ASSERT_EQ(test, panel->driver->pm->suspend(panel), 0);
	expect_backlight_stays_off(test, board);
	KUNIT_ASSERT_EQ(test, panel->driver->pm->resume(panel), 0);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
}

static void bind_again(struct kunit *test, struct sim_board *board)
{
	KUNIT_ASSERT_EQ(test, device_attach(sim_panel_device(board)), 1);
	wait_for_device_probe();
	count_edges_from_now(board);
	switch_on(test, board);
}

static void by_unbinding(struct kunit *test, struct sim_board *board)
{
	device_release_driver(sim_panel_device(board));
	expect_backlight_stays_off(test, board);
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	bind_again(test, board);
}

static void by_shutdown(struct kunit *test, struct sim_board *board)
{
	struct device *panel = sim_panel_device(board);

	panel->bus->shutdown(panel);
	expect_backlight_stays_off(test, board);
	device_release_driver(panel);
	bind_again(test, board);
}

static const struct interruption {
	const char *name;
	void (*interrupt)(struct kunit *test, struct sim_board *board);
} interruptions[] = {
	{ "disable", by_disable },
	{ "brightness", by_brightness },
	{ "brightness 0", by_brightness_0 },
	{ "brightness 0 and back", by_brightness_0_and_back },
	{ "system sleep", by_sleep },
	{ "the panel's suspend", by_panel_suspend },
	{ "unbinding", by_unbinding },
	{ "shutdown", by_shutdown },
};

KUNIT_ARRAY_PARAM(interruptions, interruptions, ROW_NAME);

static void interrupt_each_step(struct kunit *test, const struct sim_config *config,
				unsigned long states)
{
	const struct interruption *row = test->param_value;
	struct sim_board *board = started_board(test, config);
	unsigned long seen = 0;
	int step;

	/* Interrupt at once, then in steps from before the first pin until after the last. */
	for (step = 0; step <= STEPS; step++) {
		int ms = step ? delay_ms(board) + 1 - (STEPS - step) * STEP_MS : 0;

		if (ms < 0)
			continue;

		KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
		sim_sleep_ms(ms);
		seen |= BIT(hweight_long(board->checker.high & BACKLIGHT_PINS));
		row->interrupt(test, board);
		switch_off(test, board);
	}

	KUNIT_EXPECT_EQ_MSG(test, seen & states, states,
			    "some stage of the power-up was not interrupted");
	end_board(test, board);
}

static void may_be_interrupted_at_each_step(struct kunit *test)
{
	interrupt_each_step(test, BOARD(b173hw02, .ddc = SIM_NO_DDC), GENMASK(3, 0));
	interrupt_each_step(test, BOARD(b156zan03), GENMASK(3, 1));
	interrupt_each_step(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM,
					.ddc = SIM_NO_DDC, .unwired = BIT(SIM_LED_EN)),
			    GENMASK(2, 0));
}

static struct kunit_case backlight_delay_cases[] = {
	KUNIT_CASE_PARAM(commit_returns_before_backlight_is_on, each_panel),
	KUNIT_CASE_PARAM(may_be_interrupted_at_each_step, interruptions_gen_params),
	{ }
};

BOARD_SUITE(backlight_delay, backlight_delay_cases);
