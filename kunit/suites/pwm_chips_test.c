// SPDX-License-Identifier: GPL-2.0-only
/* In-tree PWM and backlight drivers, checked by the waveform at the panel's pin */

#include "../fixture/fixture.h"

/* The longest period that both LED panels allow, which makes a late edge easiest to detect */
#define SLOW_NS		5000000

/* Long enough for an i.MX to empty its FIFO of four duty cycles */
#define SETTLE_MS	25

#define EXTERNAL_PWM(...)	{ .backlight = SIM_BL_EXTERNAL_PWM, __VA_ARGS__ }

static const struct row {
	const char *name;
	struct sim_config config;
} rows[] = {
	{ "pwm-imx27", { .pwm = SIM_PWM_IMX27 } },
	{ "pwm-imx27, inverted", { .pwm = SIM_PWM_IMX27, .pwm_inverted = true } },
	{ "pwm-rockchip", { .pwm = SIM_PWM_ROCKCHIP } },
	{ "pwm-rockchip, inverted", { .pwm = SIM_PWM_ROCKCHIP, .pwm_inverted = true } },
	{ "pwm-tegra", { .pwm = SIM_PWM_TEGRA } },
	{ "pwm-rcar", { .pwm = SIM_PWM_RCAR } },
	{ "pwm-backlight on pwm-imx27", EXTERNAL_PWM(.pwm = SIM_PWM_IMX27) },
	{ "pwm-backlight on pwm-rockchip", EXTERNAL_PWM(.pwm = SIM_PWM_ROCKCHIP) },
	{ "pwm-backlight on pwm-tegra", EXTERNAL_PWM(.pwm = SIM_PWM_TEGRA) },
	{ "pwm-backlight with pins on pwm-rcar",
	  { .backlight = SIM_BL_EXTERNAL, .pwm = SIM_PWM_RCAR } },
	{ "gpio-backlight", EXTERNAL_PWM(.bl_driver = SIM_BY_GPIO_BACKLIGHT) },
	{ "led-backlight", EXTERNAL_PWM(.bl_driver = SIM_BY_LED_BACKLIGHT) },
};

KUNIT_ARRAY_PARAM(rows, rows, ROW_NAME);

static struct sim_config config_for(struct kunit *test, const char *compatible)
{
	struct sim_config config = ((const struct row *)test->param_value)->config;

	config.sheet = datasheet_of(compatible);
	config.period_ns = SLOW_NS;

	return config;
}

/*
 * The trace records a PWM edge when it is requested, but the i.MX and Rockchip
 * PWMs produce it later.
 */
static struct sim_board *board_for(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	if (config->pwm == SIM_PWM_IMX27 || config->pwm == SIM_PWM_ROCKCHIP)
		stop_verifying(board);

	return board;
}

static struct sim_board *enabled_from_cold(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = board_for(test, config);

	start(test, board);
	switch_on(test, board);

	return board;
}

/* The panel driver cannot control what its suppliers' probes do, so start recording after them. */
static struct sim_board *taken_over(struct kunit *test, const struct sim_config *cold)
{
	struct sim_config config = with_boot_splash(cold);
	struct sim_board *board = board_for(test, &config);

	sim_add_up_to(board, SIM_PART_BACKLIGHT);
	sim_sleep_ms(SETTLE_MS);
	sim_restart_record(board);
	start(test, board);

	return board;
}

/* Returns the duty cycle in permille. The period must be within 1 % of the device tree's. */
static int duty_at(struct kunit *test, struct sim_board *board, unsigned int level)
{
	u32 period = board->config.period_ns;

	set_brightness(test, board, level);
	sim_sleep_ms(SETTLE_MS);
	if (!sim_has_pwm(&board->config))
		return sim_is_high(board, SIM_PWM) ? 1000 : 0;

	KUNIT_EXPECT_LE(test, board->pwm.period, period + period / 100);
	KUNIT_EXPECT_GE(test, board->pwm.period, period - period / 100);

	return board->duty_ns * 1000 / board->pwm.period;
}

static void expect_dimming(struct kunit *test, struct sim_board *board)
{
	int max = backlight_of(test, board)->props.max_brightness;
	int lowest = duty_at(test, board, 1);

	KUNIT_EXPECT_GE(test, lowest, board->config.sheet->min_duty_percent * 10);
	if (max > 1)
		KUNIT_EXPECT_GT(test, duty_at(test, board, max / 2), lowest);
	KUNIT_EXPECT_GE(test, duty_at(test, board, max), 995);

	set_brightness(test, board, 0);
	sim_sleep_ms(SETTLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, duty_at(test, board, 1), lowest);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static void turns_on_dims_and_sleeps(struct kunit *test)
{
	struct sim_config config = config_for(test, "auo,b173hw02");
	bool idles_high = config.pwm == SIM_PWM_IMX27 && config.pwm_inverted;
	struct sim_board *board;

	/* There, leds-pwm stays enabled during sleep, and the plain PWM refuses to suspend. */
	if (ON_LINUX_6_1 && config.bl_driver == SIM_BY_LED_BACKLIGHT)
		config.pwm = SIM_PWM_ROCKCHIP;

	board = enabled_from_cold(test, &config);
	expect_dimming(test, board);

	/* A disabled i.MX PWM is low, and the buffer inverts that. Only pinctrl can fix it. */
	KUNIT_EXPECT_EQ(test, logged(test, "give its pin a sleep state"), idles_high ? 1 : 0);
	if (idles_high)
		return;

	sleep_system(test, 2);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	switch_off(test, board);
	sleep_system(test, 2);
	switch_on(test, board);
}

/* A PWM changes at the end of a period, whenever in the period the change is requested. */
static void switches_at_any_phase(struct kunit *test)
{
	struct sim_config config = config_for(test, "auo,b156zan03");
	struct sim_board *board = enabled_from_cold(test, &config);
	int ms;

	for (ms = 0; ms < SLOW_NS / NSEC_PER_MSEC; ms++) {
		sim_sleep_ms(SETTLE_MS + ms);
		set_brightness(test, board, 0);
		sim_sleep_ms(SETTLE_MS + ms);
		set_brightness(test, board, 1);
	}
	sim_sleep_ms(SETTLE_MS);
	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], ms + 1);
}

static void takes_over_running_waveform(struct kunit *test)
{
	struct sim_config config = config_for(test, "auo,b173hw02");
	bool write_only = config.pwm == SIM_PWM_TEGRA || config.pwm == SIM_PWM_RCAR;
	bool on_led = config.bl_driver == SIM_BY_LED_BACKLIGHT;
	bool keeps_running = on_led || (ON_LINUX_6_1 && write_only &&
					config.backlight == SIM_BL_EXTERNAL_PWM);
	struct sim_board *board;

	/* led-backlight keeps the bootloader's period. */
	if (on_led)
		config.period_ns = NSEC_PER_MSEC;

	/* These backlights cannot stop a waveform that they did not start. */
	if (keeps_running) {
		allow_violation(test, PWM_TO_LED_EN);
		allow_violation(test, LED_EN_TO_PWM_OFF);
		allow_violation(test, PWM_TO_VLED_OFF);
	}

	board = taken_over(test, &config);
	if (keeps_running && !on_led)
		stop_verifying(board);
	sim_sleep_ms(IDLE_MS);
	switch_on(test, board);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD] + board->edge_count[SIM_ENABLE], 0);
	if (keeps_running)
		KUNIT_EXPECT_GT(test, logged(test, "T11"), 0);
	else if (!write_only)
		KUNIT_EXPECT_EQ(test, board->num_edges, 0);

	expect_dimming(test, board);
	switch_off(test, board);
}

/* Without LED_EN, there is no delay between the last duty cycle change and the stop. */
static void stops_while_duty_cycles_are_queued(struct kunit *test)
{
	struct sim_board *board = enabled_from_cold(test, BOARD(b173hw02, .pwm = SIM_PWM_IMX27,
								.period_ns = SLOW_NS,
								.unwired = BIT(SIM_LED_EN)));
	int level;

	for (level = 100; level > 96; level--)
		set_brightness(test, board, level);
	switch_off(test, board);
}

/*
 * After Linux 6.1, pwm-backlight requests 0 % and ignores the error, so the
 * panel driver cannot stop this PWM.
 */
static void unstoppable_pwm_backlight_on_rcar_is_reported(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b173hw02, .backlight = SIM_BL_EXTERNAL_PWM,
					  .pwm = SIM_PWM_RCAR));

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high, ON_LINUX_6_1 ? 0 : BIT(SIM_PWM));
	KUNIT_EXPECT_GT(test, logged(test, "T11"), 0);
	expect_text(test, shell(test, CAT_STATUS), "PWM: unknown");

	allow_violation(test, LED_EN_TO_PWM_OFF);
	allow_violation(test, PWM_TO_VLED_OFF);
	allow_violation(test, INPUT_WITHOUT_VDD);
	sim_remove(board, SIM_PART_PANEL);
	sim_set(board, SIM_PWM, false);
}

static struct kunit_case pwm_chips_cases[] = {
	KUNIT_CASE_PARAM(turns_on_dims_and_sleeps, rows_gen_params),
	KUNIT_CASE_PARAM(switches_at_any_phase, rows_gen_params),
	KUNIT_CASE_PARAM(takes_over_running_waveform, rows_gen_params),
	KUNIT_CASE(stops_while_duty_cycles_are_queued),
	KUNIT_CASE(unstoppable_pwm_backlight_on_rcar_is_reported),
	{ }
};

BOARD_SUITE(pwm_chips, pwm_chips_cases);
