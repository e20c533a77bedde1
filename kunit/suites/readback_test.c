// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's life with each read-back in turn stuck low, stuck high and failing.
 * The board may break no limit that its wiring would have let it keep.
 */

#include "../fixture/fixture.h"

#define CYCLES	6

static const struct liar {
	const char *compatible;
	struct sim_config config;
} liars[] = {
	{ "auo,b173hw02", { "every pin", .ddc = SIM_VEDID_ON_VDD } },
	{ "auo,b154ew01", { "PWM alone", .unwired = NO_GATES | NO_SWITCH } },
	{ "auo,b154ew01", { "VDD always on", .vdd = SIM_UNNAMED,
			    .unwired = NO_GATES | NO_SWITCH } },
	{ "auo,b150xg02", { "load switch alone", .vdd = SIM_UNNAMED, .unwired = NO_GATES } },
	{ "auo,b173hw02", { "shared rails", .vdd = SIM_SHARED, .vled = SIM_SHARED,
			    .unwired = NO_SWITCH } },
	{ "auo,b173hw02", { "a separate dimmer", .light = SIM_DIMMER, .unwired = NO_SWITCH,
			    .backlight = SIM_BY_FIRMWARE } },
	{ "auo,b154ew01", { "pwm-backlight", .light = SIM_PWM_BACKLIGHT,
			    .unwired = NO_GATES | NO_SWITCH } },
	{ "auo,b156zan03", { "eDP" } },
	{ "auo,b156zan03", { "eDP, HPD by GPIO", .hpd = SIM_HPD_BY_GPIO, .platform_edp = true,
			     .unwired = NO_GATES | NO_SWITCH } },
};

static GENERATOR(each_lie)
{
	static struct sim_config config;
	static unsigned int n;
	int len;

	for (n = prev ? n + 1 : 0; n < ARRAY_SIZE(liars) * SIM_NUM_LIES; n++) {
		config = liars[n / SIM_NUM_LIES].config;
		config.sheet = datasheet_of(liars[n / SIM_NUM_LIES].compatible);
		config.lie = sim_nth_lie(n % SIM_NUM_LIES);

		/* These are read once, whatever else is wired. */
		if (n >= SIM_NUM_LIES && (config.lie.about == SIM_READ_VDD_VOLTAGE ||
					  config.lie.about == SIM_READ_VLED_VOLTAGE))
			continue;
		if (!sim_can_tell(&config))
			continue;

		len = scnprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s, ", config.name);
		sim_name_lie(config.lie, desc + len, KUNIT_PARAM_DESC_SIZE - len);
		return &config;
	}

	return NULL;
}

static bool says(const struct sim_config *config, enum sim_readback about, enum sim_falsehood how)
{
	return config->lie.about == about && config->lie.how == how;
}

/* The status file repeats what it is told, so only the wires are judged. NULL if it is refused. */
static struct sim_board *lying_board(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	watch_board(board, false);
	board->cautious_controller = true;

	/* pwm-backlight acts on a lie at its own probe, before the panel's driver is there. */
	if (config->light == SIM_PWM_BACKLIGHT) {
		sim_add_up_to(board, SIM_PART_BACKLIGHT);
		sim_restart_record(board);
	}
	if (try_start(board))
		return board;

	/* A voltage that would harm the panel has to be believed. */
	KUNIT_EXPECT_TRUE(test, says(config, SIM_READ_VDD_VOLTAGE, SIM_STUCK_HIGH) ||
			  says(config, SIM_READ_VLED_VOLTAGE, SIM_STUCK_HIGH));
	KUNIT_EXPECT_GT(test, logged(test, "mV, allowed"), 0);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	end_board(test, board);

	return NULL;
}

/* Only an HPD that never rises keeps the panel dark, as it does under the stock driver. */
static void expect_light(struct kunit *test, struct sim_board *board)
{
	if (says(&board->config, SIM_READ_HPD, SIM_STUCK_LOW))
		KUNIT_EXPECT_GT(test, logged(test, "HPD did not rise"), 0);
	else
		KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
}

static void show(struct kunit *test, struct sim_board *board)
{
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	expect_light(test, board);
}

static void from_cold_through_sleep_and_cycles(struct kunit *test)
{
	struct sim_board *board = lying_board(test, test->param_value);
	int cycle, rises;

	if (!board)
		return;

	/* Nothing that user space writes may light it before the video. */
	rises = board->rises[SIM_LIGHT];
	set_level(test, board, 5);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], rises);

	show(test, board);
	set_level(test, board, 0);
	set_level(test, board, 1);
	sleep_system(test, 3);
	expect_light(test, board);

	/* The pauses end inside the off-time and after it, with the neighbour on and off. */
	for (cycle = 0; cycle < CYCLES; cycle++) {
		KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
		sim_sleep_ms(cycle % 3 * 300);
		if (cycle == 2)
			sim_neighbour(board, false);
		show(test, board);
		if (cycle == 0)
			sim_neighbour(board, true);
	}
}

static void take_over(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = lying_board(test, config);

	if (!board)
		return;

	sim_display_probe_modes(board);
	sim_sleep_ms(1000);
	show(test, board);
	KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD] + board->moves[SIM_ENABLE], 0);
	switch_off(test, board);
	end_board(test, board);
}

static void from_a_bootloaders_video(struct kunit *test)
{
	struct sim_config config = left_lit(test->param_value);

	if (says(&config, SIM_READ_VDD_VOLTAGE, SIM_STUCK_HIGH) ||
	    says(&config, SIM_READ_VLED_VOLTAGE, SIM_STUCK_HIGH))
		kunit_skip(test, "a panel that is refused stays as the bootloader left it");
	if (ON_LINUX_6_1 && config.light == SIM_PWM_BACKLIGHT &&
	    says(&config, SIM_READ_PWM, SIM_STUCK_LOW))
		kunit_skip(test, "this kernel's pwm-backlight cannot stop a PWM that reads as off");

	take_over(test, &config);

	config.boot_high &= ~(BIT(SIM_VLED) | BIT(SIM_PWM) | BIT(SIM_LED_EN));
	config.boot_duty_ns = 0;
	take_over(test, &config);
}

static struct kunit_case readback_cases[] = {
	KUNIT_CASE_PARAM(from_cold_through_sleep_and_cycles, each_lie),
	KUNIT_CASE_PARAM(from_a_bootloaders_video, each_lie),
	{ }
};

BOARD_SUITE(readback, readback_cases);
