// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's pwm-backlight, and PWMs that are coarse, blind or odd */

#include "../fixture/fixture.h"

#define MOVE_THE_PINS	"T11 (PWM off to VLED off) cannot be met; move its power-supply"

static void a_plain_pwm_backlight_is_named_once(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02, .light = SIM_PWM_BACKLIGHT));

	expect_text(test, shell(test, CAT_STATUS), "VLED: unknown\nPWM: on\nLED_EN: unknown\n");
	set_level(test, board, 0);
	expect_text(test, shell(test, CAT_STATUS), "LIGHT: off\n");
	set_level(test, board, 9);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, MOVE_THE_PINS), 1);
	KUNIT_EXPECT_TRUE(test, board->checker.broken & BIT(VLED_TO_PWM));
}

static void moving_two_lines_keeps_every_limit_and_the_device(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02, .light = SIM_DIMMER));

	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/class/backlight; ls; cd *; cat brightness;"
					     "echo 4 >bl_power; echo 0 >bl_power;"
					     "echo 0 >brightness; echo 7 >brightness"),
			   "slot0:pwm-backlight\n200\n");
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LED_EN], 3);
	KUNIT_EXPECT_EQ(test, logged(test, "<4>panel-auo"), 0);
}

static void the_device_is_its_own_again_after_unbinding(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b154ew01, .light = SIM_DIMMER));
	struct backlight_device *bd = backlight_of(test, board);

	sim_remove(board, SIM_PART_PANEL);
	KUNIT_ASSERT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_PWM));
	KUNIT_ASSERT_EQ(test, backlight_disable(bd), 0);
}

static void a_waveform_outside_the_limits_is_named(struct kunit *test)
{
	struct sim_board *board;

	excuse(test, PWM_DUTY);
	excuse(test, PWM_FREQUENCY);
	board = lit_board(test, BOARD(b156zan03, .light = SIM_DIMMER, .period_ns = 10000,
				      .least_ppm = 16000));
	set_level(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->checker.broken, BIT(PWM_DUTY) | BIT(PWM_FREQUENCY));
	KUNIT_EXPECT_EQ(test, logged(test, "frequency is 100000 Hz, allowed 200 to 10000 Hz"), 1);
	KUNIT_EXPECT_EQ(test, logged(test, "minimum duty cycle is 1.6 %, allowed 5 %"), 1);
}

static void the_least_duty_may_be_anywhere_in_the_table(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b173hw02, .light = SIM_DIMMER));
	struct device_node *np = sim_node(board->np, "pwm-backlight");

	sim_prop_u32(board, np, "brightness-levels", 500, 0, 1000);
	sim_prop_u32(board, np, "num-interpolated-steps", 25);
	sim_prop_u32(board, np, "default-brightness-level", 1);
	start(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "minimum duty cycle is 2.0 %"), 1);
}

/* With the PWM inverted too, the levels are right on a lit panel. Only off is wrong. */
static void falling_levels_are_named(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b173hw02, .light = SIM_DIMMER));
	struct device_node *np = sim_node(board->np, "pwm-backlight");
	struct fixture *fixture = test->priv;

	sim_prop_u32(board, np, "pwms", sim_node(board->np, "pwm")->phandle, 0, NSEC_PER_MSEC,
		     PWM_POLARITY_INVERSED);
	sim_prop_u32(board, np, "brightness-levels", 1000, 900, 500, 0);
	sim_prop_u32(board, np, "default-brightness-level", 2);
	sim_prop_drop(board, np, "num-interpolated-steps");
	fixture->excused = ~0UL;
	start(test, board);
	switch_on(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);

	/* Linux 6.1 disables the PWM instead, and this one then rests low. */
	KUNIT_EXPECT_EQ(test, board->checker.high, ON_LINUX_6_1 ? 0 : BIT(SIM_PWM));
	KUNIT_EXPECT_EQ(test, board->checker.broken & BIT(INPUT_WITHOUT_VDD),
			ON_LINUX_6_1 ? 0 : BIT(INPUT_WITHOUT_VDD));
	KUNIT_EXPECT_EQ(test, logged(test, "brightness-levels is descending"), 1);
	expect_text(test, shell(test, CAT_STATUS), "PWM: unknown\n");

	/* Nothing that the drivers can do lowers it. */
	sim_set(board, SIM_PWM, false);
}

static void led_en_tied_high_is_named(struct kunit *test)
{
	lit_board(test, BOARD(b156zan03, .unwired = BIT(SIM_LED_EN)));
	KUNIT_EXPECT_EQ(test, logged(test, "LED_EN is not switched, so T15 (PWM on to LED_EN on)"), 1);
}

static void a_second_panel_leaves_the_backlight_to_the_first(struct kunit *test)
{
	struct sim_board *first = lit_board(test, BOARD(b154ew01, .light = SIM_PWM_BACKLIGHT));
	struct sim_board *second = new_board(test, BOARD(b154ew01, .light = SIM_NO_BACKLIGHT));

	sim_prop_u32(second, second->panel_np, "backlight",
		     sim_node(first->np, "pwm-backlight")->phandle);
	start(test, second);
	KUNIT_EXPECT_EQ(test, logged(test, "backlight ignored: another panel"), 1);
	end_board(test, second);
	KUNIT_EXPECT_TRUE(test, sim_is_high(first, SIM_LIGHT));
}

static void a_coarse_pwm_keeps_the_least_duty(struct kunit *test)
{
	static const u32 steps[] = { 10, 16, 32, 100 };
	int i, level;

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		struct sim_board *board = lit_board(test, BOARD(b173hw02, .pwm_steps = steps[i]));

		for (level = 40; level > 0; level--) {
			set_level(test, board, level);
			KUNIT_EXPECT_GE(test, board->duty_ns, 50000);
			sim_sleep_ms(2);
		}

		/* And it is the first step above 5 %. */
		KUNIT_EXPECT_LT(test, board->duty_ns, 50000 + NSEC_PER_MSEC / steps[i]);
		count_edges_from_now(board);
		end_board(test, board);
	}
}

static void a_pwm_that_reads_back_nonsense_is_not_driven_up(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02));

	board->pwm_reads_zero = true;
	set_level(test, board, 1);
	KUNIT_EXPECT_LT(test, board->duty_ns, 60000);
	KUNIT_EXPECT_EQ(test, logged(test, "does not read back what was set"), 1);
}

static void a_blind_pwm_is_stopped_before_the_rails(struct kunit *test)
{
	static const unsigned long unwired[] = { 0, BIT(SIM_LED_EN), NO_GATES };
	int i;

	for (i = 0; i < ARRAY_SIZE(unwired); i++) {
		struct sim_config config = left_lit(BOARD(b173hw02, .pwm = SIM_PWM_BLIND,
							  .unwired = unwired[i]));
		struct sim_board *board = started_board(test, &config);

		KUNIT_EXPECT_EQ(test, board->checker.high,
				BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VIDEO));
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 0);
		end_board(test, board);
	}
}

/* pwm-mtk-disp holds its clocks only once it has applied a waveform. */
static void an_adopted_waveform_is_applied(struct kunit *test)
{
	struct sim_config config = left_lit(BOARD(b156zan03));
	struct sim_board *board = started_board(test, &config);

	KUNIT_EXPECT_EQ(test, board->pwm_applies, 1);
	KUNIT_EXPECT_EQ(test, board->duty_ns, config.boot_duty_ns);
	switch_on(test, board);
}

static struct kunit_case dimmer_cases[] = {
	KUNIT_CASE(a_plain_pwm_backlight_is_named_once),
	KUNIT_CASE(moving_two_lines_keeps_every_limit_and_the_device),
	KUNIT_CASE(the_device_is_its_own_again_after_unbinding),
	KUNIT_CASE(a_waveform_outside_the_limits_is_named),
	KUNIT_CASE(the_least_duty_may_be_anywhere_in_the_table),
	KUNIT_CASE(falling_levels_are_named),
	KUNIT_CASE(led_en_tied_high_is_named),
	KUNIT_CASE(a_second_panel_leaves_the_backlight_to_the_first),
	KUNIT_CASE(a_coarse_pwm_keeps_the_least_duty),
	KUNIT_CASE(a_pwm_that_reads_back_nonsense_is_not_driven_up),
	KUNIT_CASE(a_blind_pwm_is_stopped_before_the_rails),
	KUNIT_CASE(an_adopted_waveform_is_applied),
	{ }
};

BOARD_SUITE(dimmer, dimmer_cases);
