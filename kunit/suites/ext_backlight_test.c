// SPDX-License-Identifier: GPL-2.0-only
/* The in-tree pwm-backlight as an external backlight, and PWMs that are coarse or cannot be read */

#include "../fixture/fixture.h"

#define MOVE_THE_PINS	"T11 (PWM off to VLED off) cannot be met; move its power-supply"

static void pwm_backlight_with_pins_is_reported_once(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL));

	expect_text(test, shell(test, CAT_STATUS), "VLED: unknown\nPWM: on\nLED_EN: unknown\n");
	set_brightness(test, board, 0);
	expect_text(test, shell(test, CAT_STATUS), "LIGHT: off\n");
	set_brightness(test, board, 9);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, MOVE_THE_PINS), 1);
	KUNIT_EXPECT_TRUE(test, board->checker.violated & BIT(VLED_TO_PWM));
}

static void pins_in_panel_node_meet_every_limit(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM));

	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/class/backlight; ls; cd *; cat brightness;"
					     "echo 4 >bl_power; echo 0 >bl_power;"
					     "echo 0 >brightness; echo 7 >brightness"),
			   "slot0:pwm-backlight\n200\n");
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LED_EN], 3);
	KUNIT_EXPECT_EQ(test, logged(test, "<4>panel-auo"), 0);
}

static void backlight_works_alone_after_panel_unbinds(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL_PWM));
	struct backlight_device *bd = backlight_of(test, board);

	sim_remove(board, SIM_PART_PANEL);
	KUNIT_ASSERT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_PWM));
	KUNIT_ASSERT_EQ(test, backlight_disable(bd), 0);
}

static void waveform_out_of_range_is_reported(struct kunit *test)
{
	struct sim_board *board;

	allow_violation(test, PWM_DUTY);
	allow_violation(test, PWM_FREQUENCY);
	board = enabled_board(test, BOARD(b156zan03, .backlight = SIM_BL_EXTERNAL_PWM,
					  .period_ns = 10000, .min_duty_ppm = 16000));
	set_brightness(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->checker.violated, BIT(PWM_DUTY) | BIT(PWM_FREQUENCY));
	KUNIT_EXPECT_EQ(test, logged(test, "frequency is 100000 Hz, allowed 200 to 10000 Hz"), 1);
	KUNIT_EXPECT_EQ(test, logged(test, "minimum duty cycle is 1.6 %, allowed 5 %"), 1);
}

static void minimum_duty_is_found_anywhere_in_table(struct kunit *test)
{
	struct sim_board *board =
		new_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM));
	struct device_node *np = sim_node(board->np, "pwm-backlight");

	sim_prop_u32(board, np, "brightness-levels", 500, 0, 1000);
	sim_prop_u32(board, np, "num-interpolated-steps", 25);
	sim_prop_u32(board, np, "default-brightness-level", 1);
	start(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "minimum duty cycle is 2.0 %"), 1);
}

/*
 * With an inverted PWM, descending levels work while the backlight is on. But
 * off leaves the pin high.
 */
static void descending_levels_are_reported(struct kunit *test)
{
	struct sim_board *board =
		new_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM));
	struct device_node *np = sim_node(board->np, "pwm-backlight");
	struct fixture *fixture = test->priv;

	sim_prop_u32(board, np, "pwms", sim_node(board->np, "pwm")->phandle, 0, NSEC_PER_MSEC,
		     PWM_POLARITY_INVERSED);
	sim_prop_u32(board, np, "brightness-levels", 1000, 900, 500, 0);
	sim_prop_u32(board, np, "default-brightness-level", 2);
	sim_prop_drop(board, np, "num-interpolated-steps");
	fixture->allowed_violations = ~0UL;
	start(test, board);
	switch_on(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);

	/* Linux 6.1 disables the PWM instead, and this PWM then idles low. */
	KUNIT_EXPECT_EQ(test, board->checker.high, ON_LINUX_6_1 ? 0 : BIT(SIM_PWM));
	KUNIT_EXPECT_EQ(test, board->checker.violated & BIT(INPUT_WITHOUT_VDD),
			ON_LINUX_6_1 ? 0 : BIT(INPUT_WITHOUT_VDD));
	KUNIT_EXPECT_EQ(test, logged(test, "brightness-levels is descending"), 1);
	expect_text(test, shell(test, CAT_STATUS), "PWM: unknown\n");

	/* No driver can lower the pin, so do that here for the final checks. */
	sim_set(board, SIM_PWM, false);
}

static void led_en_tied_high_is_reported(struct kunit *test)
{
	enabled_board(test, BOARD(b156zan03, .unwired = BIT(SIM_LED_EN)));
	KUNIT_EXPECT_EQ(test, logged(test, "LED_EN is not switched, so T15 (PWM on to LED_EN on)"),
			1);
}

static void second_panel_ignores_backlight_in_use(struct kunit *test)
{
	struct sim_board *first = enabled_board(test,
						BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL));
	struct sim_board *second = new_board(test, BOARD(b154ew01, .backlight = SIM_BL_NONE));

	sim_prop_u32(second, second->panel_np, "backlight",
		     sim_node(first->np, "pwm-backlight")->phandle);
	start(test, second);
	KUNIT_EXPECT_EQ(test, logged(test, "backlight ignored: another panel"), 1);
	end_board(test, second);
	KUNIT_EXPECT_TRUE(test, sim_is_high(first, SIM_BACKLIGHT));
}

static void coarse_pwm_meets_minimum_duty(struct kunit *test)
{
	static const u32 steps[] = { 10, 16, 32, 100 };
	int i, level;

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		struct sim_board *board =
			enabled_board(test, BOARD(b173hw02, .pwm_steps = steps[i]));

		for (level = 40; level > 0; level--) {
			set_brightness(test, board, level);
			KUNIT_EXPECT_GE(test, board->duty_ns, 50000);
			sim_sleep_ms(2);
		}

		/* The duty cycle is also no higher than the first step above 5 %. */
		KUNIT_EXPECT_LT(test, board->duty_ns, 50000 + NSEC_PER_MSEC / steps[i]);
		count_edges_from_now(board);
		end_board(test, board);
	}
}

static void wrong_read_back_does_not_raise_duty(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02));

	board->pwm_reads_zero = true;
	set_brightness(test, board, 1);
	KUNIT_EXPECT_LT(test, board->duty_ns, 60000);
	KUNIT_EXPECT_EQ(test, logged(test, "does not read back what was set"), 1);
}

static void write_only_pwm_is_stopped_before_rails(struct kunit *test)
{
	static const unsigned long unwired[] = { 0, BIT(SIM_LED_EN), VLED_AND_LED_EN };
	int i;

	for (i = 0; i < ARRAY_SIZE(unwired); i++) {
		struct sim_config config =
			with_boot_splash(BOARD(b173hw02, .pwm = SIM_PWM_WRITE_ONLY,
					       .unwired = unwired[i]));
		struct sim_board *board = started_board(test, &config);

		KUNIT_EXPECT_EQ(test, board->checker.high,
				BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VIDEO));
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 0);
		end_board(test, board);
	}
}

/* pwm-mtk-disp keeps its clocks enabled only after a waveform has been applied. */
static void boot_waveform_is_applied_again(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b156zan03));
	struct sim_board *board = started_board(test, &config);

	KUNIT_EXPECT_EQ(test, board->pwm_applies, 1);
	KUNIT_EXPECT_EQ(test, board->duty_ns, config.boot_duty_ns);
	switch_on(test, board);
}

static struct kunit_case ext_backlight_cases[] = {
	KUNIT_CASE(pwm_backlight_with_pins_is_reported_once),
	KUNIT_CASE(pins_in_panel_node_meet_every_limit),
	KUNIT_CASE(backlight_works_alone_after_panel_unbinds),
	KUNIT_CASE(waveform_out_of_range_is_reported),
	KUNIT_CASE(minimum_duty_is_found_anywhere_in_table),
	KUNIT_CASE(descending_levels_are_reported),
	KUNIT_CASE(led_en_tied_high_is_reported),
	KUNIT_CASE(second_panel_ignores_backlight_in_use),
	KUNIT_CASE(coarse_pwm_meets_minimum_duty),
	KUNIT_CASE(wrong_read_back_does_not_raise_duty),
	KUNIT_CASE(write_only_pwm_is_stopped_before_rails),
	KUNIT_CASE(boot_waveform_is_applied_again),
	{ }
};

BOARD_SUITE(ext_backlight, ext_backlight_cases);
