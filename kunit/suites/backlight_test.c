// SPDX-License-Identifier: GPL-2.0-only
/* The panel driver's internal backlight device, which drives PWM, VLED and LED_EN */

#include "../fixture/fixture.h"

/* Returns 100 times the CIE 1976 lightness of a duty cycle, for a period of 1 ms. */
static int lightness(u64 duty_ns)
{
	u64 root = 0;

	while (root * root * root < duty_ns * 1000000)
		root++;

	return 116 * root / 100 - 1600;
}

static void brightness_steps_are_perceptually_even(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = enabled_board(test, &config);
	struct backlight_device *bd = backlight_of(test, board);
	int level, first, max = bd->props.max_brightness;
	u64 previous = 0;

	KUNIT_EXPECT_EQ(test, bd->props.scale, BACKLIGHT_SCALE_NON_LINEAR);
	KUNIT_EXPECT_GT(test, board->duty_ns, NSEC_PER_MSEC / 4);

	set_brightness(test, board, 1);
	first = lightness(board->duty_ns);
	KUNIT_EXPECT_LT(test, board->duty_ns, config.sheet->inverter ? 101000 : 60000);
	if (config.sheet->inverter)
		KUNIT_EXPECT_GE(test, board->duty_ns, NSEC_PER_MSEC / 10);

	/* The minimum is still met by a PWM that rounds down to one of 256 steps. */
	KUNIT_EXPECT_GE(test, board->duty_ns * 256 / NSEC_PER_MSEC * 100,
			256 * config.sheet->min_duty_percent);

	/* The checker also verifies each of these against the minimum duty cycle. */
	for (level = 1; level <= max; level++) {
		set_brightness(test, board, level);
		KUNIT_EXPECT_GT(test, board->duty_ns, previous);
		KUNIT_EXPECT_LT(test, abs(first + (10000 - first) * (level - 1) / (max - 1) -
					  lightness(board->duty_ns)), 20);
		previous = board->duty_ns;
	}
	KUNIT_EXPECT_EQ(test, board->duty_ns, NSEC_PER_MSEC);
}

static void brightness_change_is_immediate(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02));
	unsigned int edges = board->num_edges;
	ktime_t requested = ktime_get_boottime();
	u64 duty = board->duty_ns;

	set_brightness(test, board, 10);
	KUNIT_EXPECT_LT(test, us_since(requested), 100);
	KUNIT_EXPECT_LT(test, board->duty_ns, duty);
	KUNIT_EXPECT_EQ(test, board->num_edges, edges);
}

static void brightness_0_turns_off_in_order(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, test->param_value);
	ktime_t requested;

	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VLED));

	requested = ktime_get_boottime();
	set_brightness(test, board, 20);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_LE(test, us_since(requested), 30000 + SLACK_US);
}

static void brightness_set_after_enable_still_waits(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02));

	set_brightness(test, board, 0);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));

	sim_sleep_ms(50);
	set_brightness(test, board, 100);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	expect_delay(test, us_between(board, SIM_VIDEO, 1, SIM_BACKLIGHT, 1), 200);
}

static void sysfs_cannot_turn_on_backlight_of_off_panel(struct kunit *test)
{
	const char *sysfs_writes = "cd /sys/class/backlight/slot0*; echo 255 >brightness;"
			   "echo 4 >bl_power; echo 0 >bl_power; echo 77 >brightness";
	struct sim_board *board = started_board(test, test->param_value);

	shell(test, sysfs_writes);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_PWM], 0);

	switch_on(test, board);
	switch_off(test, board);
	shell(test, sysfs_writes);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_PWM], 1);
}

static GENERATOR(internal_and_external)
{
	static struct sim_config config;

	if (prev && config.backlight == SIM_BL_EXTERNAL)
		return NULL;

	config = *BOARD(b154ew01, .backlight = prev ? SIM_BL_EXTERNAL : SIM_BL_INTERNAL);
	strscpy(desc, prev ? "pwm-backlight" : "internal", KUNIT_PARAM_DESC_SIZE);

	return &config;
}

static void brightness_survives_blanking(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b156zan03));
	u64 duty;

	set_brightness(test, board, 123);
	duty = board->duty_ns;

	shell(test, "echo 4 >/sys/class/backlight/aux-slot0:edp/bl_power");
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	switch_off(test, board);
	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/class/backlight/aux-slot0:edp;"
					     "cat brightness actual_brightness; echo 0 >bl_power"),
			   "123\n123\n");

	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->duty_ns, duty);
}

static void modeset_overrides_fbdev_blanking(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02));
	struct backlight_device *bd = backlight_of(test, board);

	/* The backlight core does this to every device when any fbdev blanks. */
	bd->props.state |= BL_CORE_FBBLANK;
	KUNIT_ASSERT_EQ(test, backlight_update_status(bd), 0);
	switch_on(test, board);
}

static const struct sim_config pwm_kinds[] = {
	{ "well-behaved" },
	{ "floats", .pwm_idle = SIM_PWM_FLOATS_HIGH },
	{ "freezes", .pwm_idle = SIM_PWM_FREEZES },
	{ "ignores polarity", .pwm_idle = SIM_PWM_IGNORES_POLARITY },
	{ "inverted", .pwm_inverted = true },
	{ "inverted, floats", .pwm_idle = SIM_PWM_FLOATS_HIGH, .pwm_inverted = true },
	{ "inverted, freezes", .pwm_idle = SIM_PWM_FREEZES, .pwm_inverted = true },
	{ "inverted, ignores polarity", .pwm_idle = SIM_PWM_IGNORES_POLARITY,
	  .pwm_inverted = true },
};

KUNIT_ARRAY_PARAM(pwm_kinds, pwm_kinds, ROW_NAME);

/* With neither VLED nor LED_EN wired, only the PWM can turn the backlight off. */
static void turns_off_with_any_kind_of_pwm(struct kunit *test)
{
	struct sim_config config = *(const struct sim_config *)test->param_value;
	struct sim_board *board;

	config.sheet = BOARD(b173hw02)->sheet;
	config.unwired = BIT(SIM_VLED) | BIT(SIM_LED_EN);
	board = started_board(test, &config);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);

	switch_on(test, board);
	set_brightness(test, board, 1);
	KUNIT_EXPECT_LT(test, board->duty_ns, NSEC_PER_MSEC / 10);
	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	set_brightness(test, board, 255);
	switch_off(test, board);
}

static void pwm_frequency_must_be_in_range(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	const struct value_range *hz = &config.sheet->pwm_hz;
	u32 shortest = hz->max ? NSEC_PER_SEC / hz->max : 1000;
	u32 longest = hz->min ? NSEC_PER_SEC / hz->min : 50000000;
	const u32 periods[] = { shortest, longest, shortest - 1, longest + 1 };
	char range[32];
	int i;

	for (i = 0; i < ARRAY_SIZE(periods); i++) {
		struct sim_board *board = new_board(test, &config);
		bool allowed = i < 2 || !hz->max;

		sim_prop_u32(board, board->panel_np, "pwms", sim_node(board->np, "pwm")->phandle,
			     0, periods[i], 0);
		KUNIT_EXPECT_EQ_MSG(test, try_start(board), allowed, "%u ns", periods[i]);
		if (allowed) {
			switch_on(test, board);
			set_brightness(test, board, 1);
			KUNIT_EXPECT_EQ(test, board->pwm.period, periods[i]);
		}
		end_board(test, board);
	}

	snprintf(range, sizeof(range), "allowed %d to %d Hz", hz->min, hz->max);
	KUNIT_EXPECT_EQ(test, logged(test, range), hz->max ? 2 : 0);
}

static struct kunit_case backlight_cases[] = {
	KUNIT_CASE_PARAM(brightness_steps_are_perceptually_even, each_panel),
	KUNIT_CASE(brightness_change_is_immediate),
	KUNIT_CASE_PARAM(brightness_0_turns_off_in_order, each_wiring),
	KUNIT_CASE(brightness_set_after_enable_still_waits),
	KUNIT_CASE_PARAM(sysfs_cannot_turn_on_backlight_of_off_panel, internal_and_external),
	KUNIT_CASE(brightness_survives_blanking),
	KUNIT_CASE(modeset_overrides_fbdev_blanking),
	KUNIT_CASE_PARAM(turns_off_with_any_kind_of_pwm, pwm_kinds_gen_params),
	KUNIT_CASE_PARAM(pwm_frequency_must_be_in_range, each_panel),
	{ }
};

BOARD_SUITE(backlight, backlight_cases);
