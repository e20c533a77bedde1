// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs a panel with each read-back in turn stuck low, stuck high and failing.
 * The driver must still meet every limit that the wiring allows.
 */

#include "../fixture/fixture.h"

#define CYCLES	6

static const struct base_board {
	const char *compatible;
	struct sim_config config;
} base_boards[] = {
	{ "auo,b173hw02", { "every pin", .ddc = SIM_VEDID_ON_VDD } },
	{ "auo,b154ew01", { "PWM alone", .unwired = VLED_AND_LED_EN | LOAD_SWITCH } },
	{ "auo,b154ew01", { "VDD always on", .vdd = SIM_UNDESCRIBED,
			    .unwired = VLED_AND_LED_EN | LOAD_SWITCH } },
	{ "auo,b150xg02", { "load switch alone", .vdd = SIM_UNDESCRIBED,
			    .unwired = VLED_AND_LED_EN } },
	{ "auo,b173hw02", { "shared rails", .vdd = SIM_SHARED, .vled = SIM_SHARED,
			    .unwired = LOAD_SWITCH } },
	{ "auo,b173hw02", { "external backlight for the PWM only", .backlight = SIM_BL_EXTERNAL_PWM,
			    .unwired = LOAD_SWITCH, .bl_driver = SIM_BY_FIRMWARE } },
	{ "auo,b154ew01", { "pwm-backlight", .backlight = SIM_BL_EXTERNAL,
			    .unwired = VLED_AND_LED_EN | LOAD_SWITCH } },
	{ "auo,b156zan03", { "eDP" } },
	{ "auo,b156zan03", { "eDP, HPD by GPIO", .hpd = SIM_HPD_BY_GPIO, .platform_edp = true,
			     .unwired = VLED_AND_LED_EN | LOAD_SWITCH } },
};

static GENERATOR(each_misread)
{
	static struct sim_config config;
	static unsigned int n;
	int len;

	for (n = prev ? n + 1 : 0; n < ARRAY_SIZE(base_boards) * SIM_NUM_MISREADS; n++) {
		config = base_boards[n / SIM_NUM_MISREADS].config;
		config.sheet = datasheet_of(base_boards[n / SIM_NUM_MISREADS].compatible);
		config.misread = sim_nth_misread(n % SIM_NUM_MISREADS);

		/* The voltages are read once whatever the wiring, so one board is enough. */
		if (n >= SIM_NUM_MISREADS && (config.misread.readback == SIM_READ_VDD_VOLTAGE ||
					      config.misread.readback == SIM_READ_VLED_VOLTAGE))
			continue;
		if (!sim_misread_applies(&config))
			continue;

		len = scnprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, ", config.name);
		sim_describe_misread(config.misread, desc + len, KUNIT_PARAM_DESC_SIZE - len);
		return &config;
	}

	return NULL;
}

static bool has_misread(const struct sim_config *config, enum sim_readback readback,
			enum sim_read_fault fault)
{
	return config->misread.readback == readback && config->misread.fault == fault;
}

/*
 * The status file repeats the wrong read-backs, so only the real lines are
 * checked. Returns NULL if the probe fails.
 */
static struct sim_board *misreading_board(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	stop_verifying(board);
	board->video_needs_power = true;

	/* pwm-backlight acts on a wrong read-back in its own probe, before the panel's. */
	if (config->backlight == SIM_BL_EXTERNAL) {
		sim_add_up_to(board, SIM_PART_BACKLIGHT);
		sim_restart_record(board);
	}
	if (try_start(board))
		return board;

	/* The driver must trust a voltage reading that would damage the panel. */
	KUNIT_EXPECT_TRUE(test, has_misread(config, SIM_READ_VDD_VOLTAGE, SIM_STUCK_HIGH) ||
			  has_misread(config, SIM_READ_VLED_VOLTAGE, SIM_STUCK_HIGH));
	KUNIT_EXPECT_GT(test, logged(test, "mV, allowed"), 0);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	end_board(test, board);

	return NULL;
}

/* Only an HPD that never rises keeps the panel off, as it does with the in-tree driver. */
static void expect_backlight(struct kunit *test, struct sim_board *board)
{
	if (has_misread(&board->config, SIM_READ_HPD, SIM_STUCK_LOW))
		KUNIT_EXPECT_GT(test, logged(test, "HPD did not rise"), 0);
	else
		KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
}

static void turn_on(struct kunit *test, struct sim_board *board)
{
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	expect_backlight(test, board);
}

static void from_cold_through_sleep_and_cycles(struct kunit *test)
{
	struct sim_board *board = misreading_board(test, test->param_value);
	int cycle, rises;

	if (!board)
		return;

	/* No write from user space may turn the backlight on before the video. */
	rises = board->rises[SIM_BACKLIGHT];
	set_brightness(test, board, 5);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], rises);

	turn_on(test, board);
	set_brightness(test, board, 0);
	set_brightness(test, board, 1);
	sleep_system(test, 3);
	expect_backlight(test, board);

	/* The pauses end during and after the off-time, with the other consumer on and off. */
	for (cycle = 0; cycle < CYCLES; cycle++) {
		KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
		sim_sleep_ms(cycle % 3 * 300);
		if (cycle == 2)
			sim_consumer_switch(board, false);
		turn_on(test, board);
		if (cycle == 0)
			sim_consumer_switch(board, true);
	}
}

static void take_over(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = misreading_board(test, config);

	if (!board)
		return;

	sim_display_probe_modes(board);
	sim_sleep_ms(1000);
	turn_on(test, board);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
	switch_off(test, board);
	end_board(test, board);
}

static void from_boot_video(struct kunit *test)
{
	struct sim_config config = with_boot_splash(test->param_value);

	if (has_misread(&config, SIM_READ_VDD_VOLTAGE, SIM_STUCK_HIGH) ||
	    has_misread(&config, SIM_READ_VLED_VOLTAGE, SIM_STUCK_HIGH))
		kunit_skip(test, "the probe fails, so the panel stays as the bootloader left it");
	if (ON_LINUX_6_1 && config.backlight == SIM_BL_EXTERNAL &&
	    has_misread(&config, SIM_READ_PWM, SIM_STUCK_LOW))
		kunit_skip(test, "this kernel's pwm-backlight cannot stop a PWM that reads as off");

	take_over(test, &config);

	config.boot_high &= ~(BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN));
	config.boot_duty_ns = 0;
	take_over(test, &config);
}

static struct kunit_case readback_cases[] = {
	KUNIT_CASE_PARAM(from_cold_through_sleep_and_cycles, each_misread),
	KUNIT_CASE_PARAM(from_boot_video, each_misread),
	{ }
};

BOARD_SUITE(readback, readback_cases);
