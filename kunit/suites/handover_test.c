// SPDX-License-Identifier: GPL-2.0-only
/* Taking over the state that the bootloader leaves, with and without a boot splash */

#include <linux/module.h>

#include "../fixture/fixture.h"

#define POWERED	(BIT(SIM_VDD) | BIT(SIM_ENABLE))

/* The regulator core turns unused regulators off once, this long after boot. */
#define CLEAN_UP_S	30

/* A second board's unused rail shows that the clean-up has really run. */
static void wait_for_clean_up(struct kunit *test)
{
	struct sim_board *unused = new_board(test, BOARD(b156zan03, .boot_high = BIT(SIM_VDD)));

	sim_add_up_to(unused, SIM_PART_VDD);
	KUNIT_ASSERT_TRUE(test, sim_is_high(unused, SIM_VDD));
	sim_sleep_ms((CLEAN_UP_S + 10) * MSEC_PER_SEC);
	KUNIT_EXPECT_FALSE(test, sim_is_high(unused, SIM_VDD));
}

static void splash_survives_regulator_clean_up(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b173hw02));
	struct sim_board *board = started_board(test, &config);

	/* The clean-up skips a regulator that has a user. */
	KUNIT_EXPECT_STREQ(test, shell(test, "cd /sys/devices/platform;"
					     "cat slot0:v[dl]*/regulator/*/num_users"), "1\n1\n");

	/* If this case runs soon enough after boot, also check the real clean-up. */
	if (ktime_get_seconds() < CLEAN_UP_S - 1)
		wait_for_clean_up(test);

	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	switch_on(test, board);
}

/* pwm-backlight blinks during its own probe, so start recording after that. */
static struct sim_board *take_over(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	if (config->backlight == SIM_BL_EXTERNAL || config->backlight == SIM_BL_EXTERNAL_PWM) {
		sim_add_up_to(board, SIM_PART_BACKLIGHT);
		sim_restart_record(board);
	}
	start(test, board);

	return board;
}

static void splash_is_taken_over_without_an_edge(struct kunit *test)
{
	struct sim_config config = with_boot_splash(test->param_value);
	struct sim_board *board;
	ktime_t requested;
	u64 duty;

	if (config.pwm == SIM_PWM_WRITE_ONLY)
		kunit_skip(test, "this backlight must turn off; auo-ext_backlight tests that");

	board = take_over(test, &config);
	duty = config.boot_duty_ns * board->pwm.period / NSEC_PER_MSEC;
	sim_display_probe_modes(board);
	sim_sleep_ms(IDLE_MS);
	requested = ktime_get_boottime();
	switch_on(test, board);
	KUNIT_EXPECT_LT(test, us_since(requested), SLACK_US);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);

	/* pwm-backlight sets its own default level. */
	if (config.backlight == SIM_BL_INVERTER)
		KUNIT_EXPECT_EQ(test, board->inverter.code, config.boot_code);
	else if (config.backlight == SIM_BL_INTERNAL)
		KUNIT_EXPECT_EQ(test, board->duty_ns, duty);

	switch_off(test, board);
	switch_on(test, board);

	if (config.backlight == SIM_BL_INVERTER)
		KUNIT_EXPECT_EQ(test, board->inverter.code, config.boot_code);
	else if (config.backlight == SIM_BL_INTERNAL)
		KUNIT_EXPECT_LT(test, abs((s64)(board->duty_ns - duty)), duty / 50);
}

static void deferred_probe_does_not_disturb_splash(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b173hw02));
	struct sim_board *board = new_board(test, &config);
	int part;

	for (part = 0; part < SIM_NUM_PARTS; part++)
		if (part != SIM_PART_DDC)
			sim_add(board, part);

	KUNIT_EXPECT_NULL(test, sim_panel_device(board)->driver);
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
}

/* mtk_dp reads the panel's capabilities only when it is asked for HPD. */
static void aux_host_is_asked_for_hpd_during_splash(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b156zan03, .unwired = LOAD_SWITCH));
	struct sim_board *board = started_board(test, &config);

	board->failing_call = board->calls + 1;
	sim_display_probe_modes(board);
	KUNIT_EXPECT_EQ(test, board->hpd_waits, 1);

	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->hpd_waits, 2);
	expect_text(test, shell(test, CAT_STATUS), "HPD: on\n");
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
}

static void boot_duty_below_minimum_is_raised(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b156zan03));
	struct sim_board *board;

	config.boot_duty_ns = 20000;
	board = started_board(test, &config);
	KUNIT_EXPECT_GE(test, board->duty_ns, 50000);
	KUNIT_EXPECT_LT(test, board->duty_ns, 60000);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	switch_on(test, board);
}

static void boot_pwm_polarity_is_honoured(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b173hw02, .pwm_inverted = true));
	struct sim_board *board = new_board(test, &config);

	/* The same waveform, described with the opposite polarity */
	board->pwm.polarity = PWM_POLARITY_NORMAL;
	board->pwm.duty_cycle = NSEC_PER_MSEC - config.boot_duty_ns;
	start(test, board);

	switch_on(test, board);
	switch_off(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_LT(test, abs((s64)board->duty_ns - config.boot_duty_ns), 6000);
}

/*
 * As with regulator-boot-on and no boot splash. The driver cannot distinguish
 * this from running video with the backlight off.
 */
static void powered_without_video(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value, .boot_high = POWERED,
					   .ddc = SIM_NO_DDC };
	struct sim_board *board = started_board(test, &config);

	allow_violation(test, VDD_TO_VIDEO);
	sim_sleep_ms(IDLE_MS);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
	KUNIT_EXPECT_EQ(test, logged(test, "T2 (VDD on to video on) cannot be met if it is not"),
			config.sheet->link == EDP ? 0 : 1);
}

static void powered_with_video_and_backlight_off(struct kunit *test)
{
	const struct sim_config config = {
		.sheet = test->param_value,
		.boot_high = POWERED | BIT(SIM_VIDEO) | BIT(SIM_VLED) | BIT(SIM_PWM),
		.boot_duty_ns = 300000,
	};
	struct sim_board *board = started_board(test, &config);

	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 0);
	KUNIT_EXPECT_GT(test, board->duty_ns, NSEC_PER_MSEC / 4);
}

/* An unbound driver leaves its PWM enabled at 0 %, and an always-on VDD on. */
static void state_left_by_unbind_is_not_a_splash(struct kunit *test)
{
	enum sim_backlight_wiring backlight;

	for (backlight = SIM_BL_INTERNAL; backlight <= SIM_BL_NONE; backlight++) {
		const struct sim_config *config = BOARD(b154ew01, .backlight = backlight,
							.vdd = SIM_ALWAYS_ON,
							.unwired = LOAD_SWITCH | VLED_AND_LED_EN);
		struct sim_board *board = started_board(test, config);

		KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
		KUNIT_ASSERT_TRUE(test, reload_driver(test));
		expect_text(test, shell(test, CAT_STATUS), "VIDEO: off\n");
		end_board(test, board);
	}
}

static void backlight_without_vdd_is_turned_off(struct kunit *test)
{
	struct sim_config config = with_boot_splash(test->param_value);
	struct sim_board *board;

	if (sim_vdd_is_tied(&config) && (config.unwired & LOAD_SWITCH))
		kunit_skip(test, "this board always has VDD");

	config.boot_high &= ~(POWERED | BIT(SIM_VIDEO));
	board = take_over(test, &config);
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	if (config.backlight == SIM_BL_INTERNAL && config.pwm != SIM_PWM_WRITE_ONLY &&
	    !sim_vdd_is_tied(&config))
		KUNIT_EXPECT_EQ(test, logged(test, "the backlight reads as on without VDD"), 1);
	switch_on(test, board);
}

static struct kunit_case handover_cases[] = {
	KUNIT_CASE(splash_survives_regulator_clean_up),
	KUNIT_CASE_PARAM(splash_is_taken_over_without_an_edge, each_wiring),
	KUNIT_CASE(deferred_probe_does_not_disturb_splash),
	KUNIT_CASE(aux_host_is_asked_for_hpd_during_splash),
	KUNIT_CASE(boot_duty_below_minimum_is_raised),
	KUNIT_CASE(boot_pwm_polarity_is_honoured),
	KUNIT_CASE_PARAM(powered_without_video, each_panel),
	KUNIT_CASE_PARAM(powered_with_video_and_backlight_off, each_panel),
	KUNIT_CASE(state_left_by_unbind_is_not_a_splash),
	KUNIT_CASE_PARAM(backlight_without_vdd_is_turned_off, each_wiring),
	{ }
};

BOARD_SUITE(handover, handover_cases);

MODULE_DESCRIPTION("KUnit tests for the AUO notebook panels");
MODULE_LICENSE("GPL");
