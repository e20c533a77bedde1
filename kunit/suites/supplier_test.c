// SPDX-License-Identifier: GPL-2.0-only
/* Suppliers with the quirks of particular in-tree drivers */

#include <linux/regulator/driver.h>

#include "../fixture/fixture.h"

#define POWERED		(BIT(SIM_VDD) | BIT(SIM_ENABLE))
#define VIDEO_NO_BACKLIGHT	(POWERED | BIT(SIM_VIDEO))

/* As pwm-rcar does */
static void pwm_that_refuses_zero_is_disabled(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b173hw02, .pwm = SIM_PWM_WRITE_ONLY,
							    .pwm_refuses_zero = true));

	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, board->pwm.enabled);
	set_brightness(test, board, 1);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "cannot"), 0);
}

static struct sim_board *cycle_on_samsung_pwm(struct kunit *test,
					      enum sim_backlight_wiring backlight)
{
	static const char compatibles[] = "sim,pwm\0samsung,exynos4210-pwm";
	struct sim_board *board = new_board(test, BOARD(b173hw02, .backlight = backlight));

	sim_prop_set(board, sim_node(board->np, "pwm"), "compatible", compatibles,
		     sizeof(compatibles));
	start(test, board);
	switch_on(test, board);
	switch_off(test, board);

	return board;
}

/* At 0 %, pwm-samsung produces a pulse of one tick, and reports no error. */
static void pwm_that_pulses_at_zero_is_disabled_or_reported(struct kunit *test)
{
	struct sim_board *board = cycle_on_samsung_pwm(test, SIM_BL_INTERNAL);

	KUNIT_EXPECT_FALSE(test, board->pwm.enabled);
	end_board(test, board);

	cycle_on_samsung_pwm(test, SIM_BL_EXTERNAL_PWM);
	KUNIT_EXPECT_EQ(test, logged(test, "pwm-backlight cannot stop this PWM"), 1);
	expect_text(test, shell(test, CAT_STATUS), "PWM: unknown\n");
}

/* pwm-backlight discards errors silently. The panel driver must still lower its own pins. */
static void unresponsive_backlight_does_not_block_power_down(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM,
					  .bl_driver = SIM_BY_FIRMWARE));
	struct fixture *fixture = test->priv;

	fixture->allowed_violations = BIT(LED_EN_TO_PWM_OFF) | BIT(PWM_TO_VLED_OFF) |
				      BIT(INPUT_WITHOUT_VDD);
	board->backlight_ignores_updates = true;
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_PWM));
	KUNIT_EXPECT_EQ(test, logged(test, "T4 (backlight off to video off) cannot be verified"),
			1);

	board->backlight_ignores_updates = false;
	set_brightness(test, board, 1);
}

/* On a PWM that cannot be read, pwm-backlight registers as off, and stops the PWM. */
static void backlight_registered_as_off_does_not_cycle_vdd(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL,
							  .pwm = SIM_PWM_WRITE_ONLY,
							  .unwired = VLED_AND_LED_EN,
							  .ddc = SIM_VEDID_ON_VDD));
	struct sim_board *board = started_board(test, &config);

	sim_display_probe_modes(board);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, board->checker.high, VIDEO_NO_BACKLIGHT);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
}

/* As rave-sp-backlight does */
static void backlight_registered_as_on_still_waits_for_video(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL,
							    .bl_driver = SIM_BY_RAVE,
							    .vdd = SIM_ALWAYS_ON,
							    .unwired = LOAD_SWITCH));

	sim_sleep_ms(IDLE_MS);
	set_brightness(test, board, 7);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], 0);

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));
	expect_delay(test, us_between(board, SIM_VIDEO, 1, SIM_BACKLIGHT, 1), 200);
	count_edges_from_now(board);
}

static void backlight_that_honours_only_bl_power_stays_off(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL,
							    .bl_driver = SIM_BY_RAVE));

	switch_off(test, board);
	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/class/backlight/*; echo 0 >bl_power;"
					     "echo 7 >brightness; cat bl_power brightness"),
			   "0\n7\n");
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], 1);
}

/* 6.12's AUX bus gives its devices no links to their suppliers. */
static void unbinding_backlight_turns_it_off_in_order(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b156zan03, .backlight = SIM_BL_EXTERNAL_PWM,
					  .unlinked = true));

	sim_remove(board, SIM_PART_BACKLIGHT);
	KUNIT_ASSERT_NOT_NULL(test, sim_panel_device(board)->driver);
	KUNIT_EXPECT_EQ(test, sim_left_on(board), VIDEO_NO_BACKLIGHT | BIT(SIM_OVERDRIVE));
	KUNIT_EXPECT_EQ(test, logged(test, "the backlight's driver is being unbound"), 1);

	switch_off(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_FALSE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VLED], 1);
}

/* gpio-rcar, pinctrl-bcm2835 and gpio-tegra stop driving a pin when it is freed. */
static void deferred_probe_frees_no_gpio(struct kunit *test)
{
	static const enum sim_part late[] = { SIM_PART_DDC, SIM_PART_PWM, SIM_PART_BACKLIGHT };
	int i;

	for (i = 0; i < ARRAY_SIZE(late); i++) {
		struct sim_config config =
			with_boot_splash(BOARD(b173hw02, .freed_gpios_go_low = true,
					       .late = BIT(late[i]), .unlinked = true));
		struct sim_board *board;

		if (late[i] == SIM_PART_BACKLIGHT) {
			config.backlight = SIM_BL_EXTERNAL_PWM;
			config.bl_driver = SIM_BY_FIRMWARE;
		}
		board = enabled_board(test, &config);
		KUNIT_EXPECT_EQ(test, board->num_edges, 0);
		end_board(test, board);
	}
}

static void late_gpio_chip_frees_no_other_gpio(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b173hw02, .freed_gpios_go_low = true,
							  .unlinked = true));
	struct sim_board *board = new_board(test, &config);
	struct sim_board *other = new_board(test, BOARD(b154ew01));

	sim_prop_u32(board, board->panel_np, "backlight-enable-gpios",
		     sim_node(other->np, "gpio")->phandle, SIM_LED_EN, 0);
	KUNIT_EXPECT_FALSE(test, try_start(board));
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);

	sim_remove(board, SIM_PART_PANEL);
	sim_prop_u32(board, board->panel_np, "backlight-enable-gpios",
		     sim_node(board->np, "gpio")->phandle, SIM_LED_EN, 0);
	start(test, board);
	switch_on(test, board);
}

/* A TI K3's PIN_OUTPUT pins always read low. Try a readable and a write-only PWM. */
static void outputs_that_read_low_do_not_cycle_vdd(struct kunit *test)
{
	enum sim_pwm_kind pwm;

	for (pwm = SIM_PWM_PLAIN; pwm <= SIM_PWM_WRITE_ONLY; pwm++) {
		struct sim_config config =
			with_boot_splash(BOARD(b173hw02, .outputs_read_low = true,
					       .pwm = pwm, .ddc = SIM_VEDID_ON_VDD,
					       .unwired = BIT(SIM_VLED)));
		struct sim_board *board = started_board(test, &config);

		stop_verifying(board);
		sim_display_probe_modes(board);
		KUNIT_EXPECT_EQ(test, board->checker.high, VIDEO_NO_BACKLIGHT);
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE],
				0);
		end_board(test, board);
	}

	KUNIT_EXPECT_EQ(test, logged(test, "ENABLE reads as off when it should be on, so T7 "), 2);
}

static void cycle_twice(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = enabled_board(test, config);

	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LED_EN));
	switch_off(test, board);
	switch_on(test, board);
	switch_off(test, board);
}

/* ti-sn65dsi86 ignores direction_output() once the pin is an output. */
static void panel_gpios_get_their_level_set(struct kunit *test)
{
	cycle_twice(test, BOARD(b156zan03, .gpio_direction_sticks = true));
}

static void inverter_gpio_gets_its_level_set(struct kunit *test)
{
	cycle_twice(test, BOARD(b150xg02, .backlight = SIM_BL_INVERTER, .unwired = LOAD_SWITCH,
				.gpio_direction_sticks = true));
}

/* On an I2C expander, setting the direction can raise the pin before setting the level fails. */
static void half_failed_gpio_write_is_undone(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02));

	stop_verifying(board);
	board->set_fails = BIT(SIM_LED_EN);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LED_EN], 1);
	switch_off(test, board);
}

/* The regulator core sends no event for a rail that is on already. */
static void rail_turned_on_without_event_meets_off_time(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .pmic_rails = true,
							    .unwired = LOAD_SWITCH,
							    .ddc = SIM_NO_DDC));

	sim_sleep_ms(IDLE_MS);
	stop_verifying(board);
	sim_set(board, SIM_VDD, true);
	switch_on(test, board);
	expect_text(test, shell(test, CAT_STATUS), "VDD: on\n");
	KUNIT_EXPECT_EQ(test, logged(test, "or its regulator sent no event, so T4 "), 1);

	expect_delay(test, sim_time_to_backlight(board), board->config.sheet->off_and_on_ms);
}

/* As with qcom-rpmh-regulator, both from cold and with a boot splash */
static void rail_may_be_unreadable_at_boot(struct kunit *test)
{
	const struct sim_config cold = { .sheet = test->param_value, .pmic_rails = true,
					 .rails_unreadable_at_boot = true, .no_boot_on = true };
	const struct sim_config splash = with_boot_splash(&cold);
	struct sim_board *board = enabled_board(test, &cold);

	switch_off(test, board);
	end_board(test, board);

	board = enabled_board(test, &splash);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
}

/* The regulator core's clean-up turns off a rail that has no user. */
static void rail_on_without_boot_on_gets_a_reference(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .pmic_rails = true,
							    .no_boot_on = true,
							    .boot_high = VIDEO_NO_BACKLIGHT));

	KUNIT_EXPECT_EQ(test, board->vdd->use_count, 1);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
}

/* Some controllers stop the bootloader's video in their own probe. */
static void video_may_stop_after_unverified_splash_is_off(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b154ew01, .pwm = SIM_PWM_WRITE_ONLY));
	struct sim_board *board = started_board(test, &config);

	sim_set(board, SIM_VIDEO, false);
	KUNIT_EXPECT_EQ(test, board->checker.violated, 0);

	allow_violation(test, VIDEO_TO_VDD_OFF);
	stop_verifying(board);
}

static void probe_waits_for_backlight_ops(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM,
					  .bl_driver = SIM_BY_FIRMWARE,
					  .ops_set_late = true));

	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "no backlight is described"), 0);
}

static struct kunit_case supplier_cases[] = {
	KUNIT_CASE(pwm_that_refuses_zero_is_disabled),
	KUNIT_CASE(pwm_that_pulses_at_zero_is_disabled_or_reported),
	KUNIT_CASE(unresponsive_backlight_does_not_block_power_down),
	KUNIT_CASE(backlight_registered_as_off_does_not_cycle_vdd),
	KUNIT_CASE(backlight_registered_as_on_still_waits_for_video),
	KUNIT_CASE(backlight_that_honours_only_bl_power_stays_off),
	KUNIT_CASE(unbinding_backlight_turns_it_off_in_order),
	KUNIT_CASE(deferred_probe_frees_no_gpio),
	KUNIT_CASE(late_gpio_chip_frees_no_other_gpio),
	KUNIT_CASE(outputs_that_read_low_do_not_cycle_vdd),
	KUNIT_CASE(panel_gpios_get_their_level_set),
	KUNIT_CASE(inverter_gpio_gets_its_level_set),
	KUNIT_CASE(half_failed_gpio_write_is_undone),
	KUNIT_CASE(rail_turned_on_without_event_meets_off_time),
	KUNIT_CASE_PARAM(rail_may_be_unreadable_at_boot, each_panel),
	KUNIT_CASE(rail_on_without_boot_on_gets_a_reference),
	KUNIT_CASE(video_may_stop_after_unverified_splash_is_off),
	KUNIT_CASE(probe_waits_for_backlight_ops),
	{ }
};

BOARD_SUITE(supplier, supplier_cases);
