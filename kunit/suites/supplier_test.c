// SPDX-License-Identifier: GPL-2.0-only
/* Suppliers that behave as some of the kernel's own drivers do */

#include <linux/regulator/driver.h>

#include "../fixture/fixture.h"

#define POWERED		(BIT(SIM_VDD) | BIT(SIM_ENABLE))
#define DARK_VIDEO	(POWERED | BIT(SIM_VIDEO))

/* pwm-rcar */
static void a_pwm_that_refuses_zero_is_disabled(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02, .pwm = SIM_PWM_BLIND,
							.pwm_refuses_zero = true));

	set_level(test, board, 0);
	KUNIT_EXPECT_FALSE(test, board->pwm.enabled);
	set_level(test, board, 1);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "cannot"), 0);
}

static struct sim_board *on_a_samsung_pwm(struct kunit *test, enum sim_light light)
{
	static const char compatibles[] = "sim,pwm\0samsung,exynos4210-pwm";
	struct sim_board *board = new_board(test, BOARD(b173hw02, .light = light));

	sim_prop_set(board, sim_node(board->np, "pwm"), "compatible", compatibles,
		     sizeof(compatibles));
	start(test, board);
	switch_on(test, board);
	switch_off(test, board);

	return board;
}

/* pwm-samsung makes a pulse of one tick, and reports no error. */
static void a_pwm_that_pulses_at_zero_is_disabled_or_named(struct kunit *test)
{
	struct sim_board *board = on_a_samsung_pwm(test, SIM_OWN_PINS);

	KUNIT_EXPECT_FALSE(test, board->pwm.enabled);
	end_board(test, board);

	on_a_samsung_pwm(test, SIM_DIMMER);
	KUNIT_EXPECT_EQ(test, logged(test, "pwm-backlight cannot stop this PWM"), 1);
	expect_text(test, shell(test, CAT_STATUS), "PWM: unknown\n");
}

/* Nothing shows that pwm-backlight has dropped an error, but the panel's own pins do not care. */
static void a_backlight_that_does_not_obey_stops_no_pin(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02, .light = SIM_DIMMER,
							.backlight = SIM_BY_FIRMWARE));
	struct fixture *fixture = test->priv;

	fixture->excused = BIT(LED_EN_TO_PWM_OFF) | BIT(PWM_TO_VLED_OFF) | BIT(INPUT_WITHOUT_VDD);
	board->backlight_is_deaf = true;
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_PWM));
	KUNIT_EXPECT_EQ(test, logged(test, "T4 (backlight off to video off) cannot be verified"), 1);

	board->backlight_is_deaf = false;
	set_level(test, board, 1);
}

/* pwm-backlight registers as dark on a PWM that cannot be read, and stops it. */
static void a_backlight_that_registers_dark_costs_no_vdd(struct kunit *test)
{
	struct sim_config config = left_lit(BOARD(b154ew01, .light = SIM_PWM_BACKLIGHT,
						  .pwm = SIM_PWM_BLIND, .unwired = NO_GATES,
						  .ddc = SIM_VEDID_ON_VDD));
	struct sim_board *board = started_board(test, &config);

	sim_display_probe_modes(board);
	sim_sleep_ms(REST_MS);
	KUNIT_EXPECT_EQ(test, board->checker.high, DARK_VIDEO);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD] + board->moves[SIM_ENABLE], 0);
}

/* rave-sp-backlight */
static void a_backlight_that_registers_lit_still_waits_for_video(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .light = SIM_PWM_BACKLIGHT,
							    .backlight = SIM_BY_RAVE,
							    .vdd = SIM_ALWAYS_ON,
							    .unwired = NO_SWITCH));

	sim_sleep_ms(REST_MS);
	set_level(test, board, 7);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], 0);

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_light(board));
	expect_about(test, us_between(board, SIM_VIDEO, 1, SIM_LIGHT, 1), 200);
	count_edges_from_now(board);
}

static void a_backlight_that_heeds_only_bl_power_stays_dark(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b154ew01, .light = SIM_PWM_BACKLIGHT,
							.backlight = SIM_BY_RAVE));

	switch_off(test, board);
	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/class/backlight/*; echo 0 >bl_power;"
					     "echo 7 >brightness; cat bl_power brightness"),
			   "0\n7\n");
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], 1);
}

/* 6.12's AUX bus gives its devices no links to their suppliers. */
static void a_backlight_that_is_unbound_goes_dark_in_order(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b156zan03, .light = SIM_DIMMER,
							.unlinked = true));

	sim_remove(board, SIM_PART_BACKLIGHT);
	KUNIT_ASSERT_NOT_NULL(test, sim_panel_device(board)->driver);
	KUNIT_EXPECT_EQ(test, sim_left_on(board), DARK_VIDEO | BIT(SIM_OVERDRIVE));
	KUNIT_EXPECT_EQ(test, logged(test, "the backlight's driver is being unbound"), 1);

	switch_off(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_FALSE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VLED], 1);
}

/* gpio-rcar, pinctrl-bcm2835 and gpio-tegra */
static void a_deferral_frees_no_pin(struct kunit *test)
{
	static const enum sim_part late[] = { SIM_PART_DDC, SIM_PART_PWM, SIM_PART_BACKLIGHT };
	int i;

	for (i = 0; i < ARRAY_SIZE(late); i++) {
		struct sim_config config = left_lit(BOARD(b173hw02, .freed_gpios_fall = true,
							  .late = BIT(late[i]), .unlinked = true));
		struct sim_board *board;

		if (late[i] == SIM_PART_BACKLIGHT) {
			config.light = SIM_DIMMER;
			config.backlight = SIM_BY_FIRMWARE;
		}
		board = lit_board(test, &config);
		KUNIT_EXPECT_EQ(test, board->num_edges, 0);
		end_board(test, board);
	}
}

static void a_late_gpio_chip_frees_no_other_pin(struct kunit *test)
{
	struct sim_config config = left_lit(BOARD(b173hw02, .freed_gpios_fall = true,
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

/* A TI K3's pins that are set to PIN_OUTPUT, with a PWM that can be read and one that cannot */
static void outputs_that_read_low_keep_vdd(struct kunit *test)
{
	enum sim_pwm_kind pwm;

	for (pwm = SIM_PWM_PLAIN; pwm <= SIM_PWM_BLIND; pwm++) {
		struct sim_config config = left_lit(BOARD(b173hw02, .outputs_read_low = true,
							  .pwm = pwm, .ddc = SIM_VEDID_ON_VDD,
							  .unwired = BIT(SIM_VLED)));
		struct sim_board *board = started_board(test, &config);

		watch_board(board, false);
		sim_display_probe_modes(board);
		KUNIT_EXPECT_EQ(test, board->checker.high, DARK_VIDEO);
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD] + board->moves[SIM_ENABLE], 0);
		end_board(test, board);
	}

	KUNIT_EXPECT_EQ(test, logged(test, "ENABLE reads as off when it should be on, so T7 "), 2);
}

static void cycle_twice(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = lit_board(test, config);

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
	cycle_twice(test, BOARD(b150xg02, .light = SIM_INVERTER, .unwired = NO_SWITCH,
				.gpio_direction_sticks = true));
}

/* The regulator core sends no event for a rail that is on already. */
static void a_rail_raised_behind_the_core_keeps_its_off_time(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .fallible = true,
							    .unwired = NO_SWITCH,
							    .ddc = SIM_NO_DDC));

	sim_sleep_ms(REST_MS);
	watch_board(board, false);
	sim_set(board, SIM_VDD, true);
	switch_on(test, board);
	expect_text(test, shell(test, CAT_STATUS), "VDD: on\n");
	KUNIT_EXPECT_EQ(test, logged(test, "or its regulator sent no event, so T4 "), 1);

	expect_about(test, sim_time_to_light(board), board->config.sheet->off_and_on_ms);
}

/* qcom-rpmh-regulator, from cold and under a picture */
static void a_rail_that_cannot_be_read_at_first_lights(struct kunit *test)
{
	const struct sim_config cold = { .sheet = test->param_value, .fallible = true,
					 .rails_unread_at_first = true, .no_boot_on = true };
	const struct sim_config lit = left_lit(&cold);
	struct sim_board *board = lit_board(test, &cold);

	switch_off(test, board);
	end_board(test, board);

	board = lit_board(test, &lit);
	KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD] + board->moves[SIM_ENABLE], 0);
}

/* The core's clean-up cuts a rail that nobody holds. */
static void a_rail_found_on_without_boot_on_is_held(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b173hw02, .fallible = true,
							    .no_boot_on = true,
							    .boot_high = DARK_VIDEO));

	KUNIT_EXPECT_EQ(test, board->vdd->use_count, 1);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD] + board->moves[SIM_ENABLE], 0);
}

/* Some controllers stop the bootloader's video in their own probe. */
static void video_may_stop_once_a_doubtful_picture_is_put_out(struct kunit *test)
{
	struct sim_config config = left_lit(BOARD(b154ew01, .pwm = SIM_PWM_BLIND));
	struct sim_board *board = started_board(test, &config);

	sim_set(board, SIM_VIDEO, false);
	KUNIT_EXPECT_EQ(test, board->checker.broken, 0);

	excuse(test, VIDEO_TO_VDD_OFF);
	watch_board(board, false);
}

static void a_backlight_without_ops_yet_is_waited_for(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b173hw02, .light = SIM_DIMMER,
							.backlight = SIM_BY_FIRMWARE,
							.ops_come_late = true));

	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "no backlight is described"), 0);
}

static struct kunit_case supplier_cases[] = {
	KUNIT_CASE(a_pwm_that_refuses_zero_is_disabled),
	KUNIT_CASE(a_pwm_that_pulses_at_zero_is_disabled_or_named),
	KUNIT_CASE(a_backlight_that_does_not_obey_stops_no_pin),
	KUNIT_CASE(a_backlight_that_registers_dark_costs_no_vdd),
	KUNIT_CASE(a_backlight_that_registers_lit_still_waits_for_video),
	KUNIT_CASE(a_backlight_that_heeds_only_bl_power_stays_dark),
	KUNIT_CASE(a_backlight_that_is_unbound_goes_dark_in_order),
	KUNIT_CASE(a_deferral_frees_no_pin),
	KUNIT_CASE(a_late_gpio_chip_frees_no_other_pin),
	KUNIT_CASE(outputs_that_read_low_keep_vdd),
	KUNIT_CASE(panel_gpios_get_their_level_set),
	KUNIT_CASE(inverter_gpio_gets_its_level_set),
	KUNIT_CASE(a_rail_raised_behind_the_core_keeps_its_off_time),
	KUNIT_CASE_PARAM(a_rail_that_cannot_be_read_at_first_lights, each_panel),
	KUNIT_CASE(a_rail_found_on_without_boot_on_is_held),
	KUNIT_CASE(video_may_stop_once_a_doubtful_picture_is_put_out),
	KUNIT_CASE(a_backlight_without_ops_yet_is_waited_for),
	{ }
};

BOARD_SUITE(supplier, supplier_cases);
