// SPDX-License-Identifier: GPL-2.0-only
/* The panels behind in-tree bridge drivers */

#include <linux/module.h>

#include "../fixture/fixture.h"

#define T2		BIT(VDD_TO_VIDEO)
#define VIDEO_FIRST	BIT(INPUT_WITHOUT_VDD)

/* Violated if the transmitter's driver stops the bootloader's video before the panel probes */
#define CUT_SHORT	(BIT(DARK_TO_VIDEO_OFF) | BIT(VIDEO_TO_VDD_OFF))

#define FAST_RISE		"+startup-us=2000"

static const struct transmitter {
	const char *wiring;
	unsigned long violated;
	bool stops_boot_video;
	bool reloads;
} transmitters[] = {
	{ "bridge=fsl-ldb", .reloads = true },
	{ "bridge=fsl-ldb+panel=b173hw02", .reloads = true },
	{ "bridge=imx-ldb", .stops_boot_video = true },
	{ "bridge=imx-ldb+panel=b173hw02", .stops_boot_video = true },
	{ "bridge=lvds-codec", .stops_boot_video = true, .reloads = true },
	{ "bridge=lvds-codec-bare", VIDEO_FIRST, .reloads = true },
	{ "bridge=sn65dsi83", .stops_boot_video = true },
	{ "bridge=sn65dsi84+panel=b173hw02", .stops_boot_video = true },
	{ "bridge=sn65dsi84+i2c-khz=400", .stops_boot_video = true },
	{ "bridge=sn65dsi84+bridge-delay-us=130000", T2, true },
	{ "bridge=tc358775", T2, true },
	{ "bridge=tc358775+i2c-khz=400" FAST_RISE, T2, true },
	{ "bridge=tc358775+after-transmitter=1" FAST_RISE, T2, true },
	{ "bridge=tc358775+after-transmitter=1+i2c-khz=400" FAST_RISE, .stops_boot_video = true },
	{ "bridge=sn65dsi86+panel=b156zan03", .stops_boot_video = true },
	{ "bridge=sn65dsi86+panel=b156zan03+aux-bus=0+hpd=gpio", .stops_boot_video = true },
};

struct variant {
	const struct transmitter *row;
	bool console;
};

/* Each transmitter, without a console and with one */
static GENERATOR(each_transmitter)
{
	static struct variant variant;
	static unsigned int n;

	n = prev ? n + 1 : 0;
	if (n / 2 >= ARRAY_SIZE(transmitters))
		return NULL;

	variant = (struct variant){ &transmitters[n / 2], n % 2 };
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s%s", variant.row->wiring,
		 variant.console ? "+console=1" : "");

	return &variant;
}

static const struct transmitter *row_of(struct kunit *test)
{
	return ((const struct variant *)test->param_value)->row;
}

static struct sim_config config_of(struct kunit *test, const char *wiring)
{
	struct sim_config config;

	KUNIT_ASSERT_EQ(test, sim_parse_wiring(&config, wiring), 0);
	if (config.bridge_delay_us && !SIM_HAS_GPIO_DELAY)
		kunit_skip(test, "this kernel has no gpio-delay");
	if (config.after_transmitter && !SIM_HAS_PREPARE_PREV_FIRST)
		kunit_skip(test, "this kernel has no prepare_prev_first");

	return config;
}

enum boot_state { COLD_BOOT, BOOT_SPLASH };

static struct sim_board *board_of(struct kunit *test, enum boot_state boot)
{
	const struct variant *variant = test->param_value;
	struct sim_config config = config_of(test, variant->row->wiring);
	struct fixture *fixture = test->priv;

	config.console = variant->console;
	if (boot == BOOT_SPLASH)
		config = with_boot_splash(&config);
	fixture->allowed_violations = variant->row->violated;

	return new_board(test, &config);
}

static struct sim_board *enabled_behind_transmitter(struct kunit *test)
{
	struct sim_board *board = board_of(test, COLD_BOOT);

	start(test, board);
	switch_on(test, board);

	return board;
}

static void starts_cold_and_goes_off_and_on(struct kunit *test)
{
	struct sim_board *board = enabled_behind_transmitter(test);
	const struct transmitter *row = row_of(test);

	KUNIT_EXPECT_GT(test, sim_time_to_backlight(board), 0);
	switch_off(test, board);
	switch_on(test, board);
	switch_off(test, board);

	/* An expected violation is logged once, and nothing else is logged. */
	KUNIT_EXPECT_EQ(test, board->checker.violated, row->violated);
	KUNIT_EXPECT_EQ(test, logged(test, "BREACH") + logged(test, "cannot be met"),
			row->violated ? 1 : 0);

	if (!board->config.console && !(row->violated & VIDEO_FIRST))
		kunit_info(test, "times: %s %lld %lld\n", row->wiring,
			   us_between(board, SIM_VDD, 1, SIM_VIDEO, 1) -
			   ktime_to_us(board->checker.ramp),
			   us_between(board, SIM_VIDEO, 0, SIM_VDD, 0));
}

static void takes_over_boot_splash(struct kunit *test)
{
	struct sim_board *board = board_of(test, BOOT_SPLASH);
	struct fixture *fixture = test->priv;
	ktime_t probed;

	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(300);
	probed = ktime_get_boottime();
	if (!sim_is_high(board, SIM_VIDEO))
		fixture->allowed_violations |= CUT_SHORT;

	/* On an AUX bus, the panel's device is created only after the transmitter has probed. */
	if (board->config.bridge == SIM_SN65DSI86)
		fixture->allowed_violations |= BIT(DARK_TO_VIDEO_OFF);

	start(test, board);
	sim_sleep_ms(4000);

	if (!row_of(test)->stops_boot_video) {
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, board->num_edges, 0);
		return;
	}

	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(sim_edge_time(board, SIM_BACKLIGHT, false), probed),
			100);
	KUNIT_EXPECT_EQ(test, logged(test, "stops the bootloader's video"), 1);
	switch_on(test, board);
}

/* The panel probes first, and the first modeset comes just after the transmitter's probe. */
static void takes_over_before_transmitter_probes(struct kunit *test)
{
	struct sim_board *board = board_of(test, BOOT_SPLASH);
	int part;

	if (board->config.bridge == SIM_SN65DSI86 && !board->config.platform_edp)
		allow_violation(test, DARK_TO_VIDEO_OFF);

	sim_add_up_to(board, SIM_PART_DSI);
	shell(test, "echo 0 >/sys/bus/platform/drivers_autoprobe");
	sim_add_up_to(board, SIM_PART_PANEL);
	shell(test, "echo 1 >/sys/bus/platform/drivers_autoprobe");

	for (part = SIM_PART_PANEL; part >= SIM_PART_BRIDGE; part--) {
		if (board->parts[part])
			KUNIT_EXPECT_GE(test, device_attach(&board->parts[part]->dev), 0);

		/* VDD must stay on while the video runs. The checker verifies that. */
		if (part == SIM_PART_PANEL)
			sim_sleep_ms(1000);
	}

	/* The driver cannot see the pin change, and the GPIO's delay is part of the probe. */
	if (board->config.bridge_delay_us)
		allow_violation(test, VIDEO_TO_VDD_OFF);

	start(test, board);
	switch_on(test, board);
}

static void sleeps_and_wakes_with_video(struct kunit *test)
{
	struct sim_board *board = enabled_behind_transmitter(test);
	unsigned int rises = board->rises[SIM_VDD];
	int async;

	sim_sleep_ms(200);
	for (async = 0; async <= 1; async++) {
		shell(test, async ? "echo 1 >/sys/power/pm_async" : "echo 0 >/sys/power/pm_async");
		sleep_system(test, 3);
		KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
		KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_VIDEO));
		KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], ++rises);
	}
}

static void module_reloads_or_is_busy(struct kunit *test)
{
	struct sim_board *board = enabled_behind_transmitter(test);
	int round;

	for (round = 0; round < 2; round++) {
		switch_off(test, board);
		KUNIT_ASSERT_EQ(test, reload_driver(test), row_of(test)->reloads);
		switch_on(test, board);
	}
}

/* A bridge uses the panel from its own probe onwards, and the panel driver is not told. */
static void module_is_busy_before_first_mode_probe(struct kunit *test)
{
	struct sim_config config = config_of(test, "bridge=lvds-codec+light=inverter");
	struct sim_board *board = started_board(test, &config);

	KUNIT_EXPECT_FALSE(test, reload_driver(test));
	expect_text(test, shell(test, "! rmmod ccfl-smbus-backlight"), "is in use");
	switch_on(test, board);
}

static void boot_video_stops_property_turns_splash_off(struct kunit *test)
{
	struct sim_config config = config_of(test, "boot-picture=1");
	struct sim_board *board = new_board(test, &config);

	sim_prop_set(board, board->panel_np, "auo,boot-video-stops", "", 0);
	start(test, board);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));

	/* Stop the video, as a controller would at the end of its probe. */
	board->encoder_is_on = false;
	sim_set(board, SIM_VIDEO, false);
	sim_sleep_ms(100);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	switch_on(test, board);
}

static void late_prepare_is_refused_behind_sn65dsi84(struct kunit *test)
{
	struct sim_config config;

	KUNIT_ASSERT_EQ(test, sim_parse_wiring(&config, "bridge=sn65dsi84+after-transmitter=1"), 0);
	KUNIT_EXPECT_FALSE(test, try_start(new_board(test, &config)));
	KUNIT_EXPECT_GE(test, logged(test, "auo,prepare-after-transmitter is not allowed"), 1);
}

static struct kunit_case transmitter_cases[] = {
	KUNIT_CASE_PARAM(starts_cold_and_goes_off_and_on, each_transmitter),
	KUNIT_CASE_PARAM(takes_over_boot_splash, each_transmitter),
	KUNIT_CASE_PARAM(takes_over_before_transmitter_probes, each_transmitter),
	KUNIT_CASE_PARAM(sleeps_and_wakes_with_video, each_transmitter),
	KUNIT_CASE_PARAM(module_reloads_or_is_busy, each_transmitter),
	KUNIT_CASE(module_is_busy_before_first_mode_probe),
	KUNIT_CASE(boot_video_stops_property_turns_splash_off),
	KUNIT_CASE(late_prepare_is_refused_behind_sn65dsi84),
	{ }
};

BOARD_SUITE(transmitter, transmitter_cases);

MODULE_DESCRIPTION("The AUO notebook panels behind the kernel's bridge drivers");
MODULE_LICENSE("GPL");
