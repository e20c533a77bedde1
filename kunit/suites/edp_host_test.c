// SPDX-License-Identifier: GPL-2.0-only
/* B156ZAN03.4 behind the kernel's own eDP host drivers, with the stock panel-edp as a control */

#include <drm/display/drm_dp.h>

#include "../fixture/fixture.h"

#define DARK_WITHIN_MS	20

static const struct variant {
	const char *name;
	enum sim_bridge host;
	bool stock;
} variants[] = {
	{ "MediaTek", SIM_MTK_DP },
	{ "Rockchip", SIM_ANALOGIX },
	{ "MediaTek, panel-edp", SIM_MTK_DP, true },
	{ "Rockchip, panel-edp", SIM_ANALOGIX, true },
};

KUNIT_ARRAY_PARAM(variants, variants, ROW_NAME);

#define HOSTED(...)	BOARD(b156zan03, .unwired = NO_SWITCH | BIT(SIM_OVERDRIVE), __VA_ARGS__)

static const struct variant *variant_of(struct kunit *test)
{
	return test->param_value;
}

/* Of the control, only the picture is asked. */
static struct sim_board *hosted_board(struct kunit *test, const struct sim_config *wiring)
{
	const struct variant *variant = variant_of(test);
	struct fixture *fixture = test->priv;
	struct sim_config config = *wiring;
	struct sim_board *board;

	config.bridge = variant->host;
	config.light = variant->stock ? SIM_PWM_BACKLIGHT : SIM_OWN_PINS;
	board = new_board(test, &config);
	if (!variant->stock)
		return board;

	fixture->excused = ~0UL;
	sim_prop_string(board, board->panel_np, "compatible", "edp-panel");
	sim_prop_u32(board, board->panel_np, "hpd-absent-delay-ms", 200);

	return board;
}

static void expect_picture(struct kunit *test, struct sim_board *board)
{
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_TRUE(test, sim_shows_picture(board));
	KUNIT_EXPECT_EQ(test, board->mode.width, 3840);
	KUNIT_EXPECT_EQ(test, board->mode.height, 2160);
	KUNIT_EXPECT_EQ(test, board->mode.khz, 533300);
	KUNIT_EXPECT_EQ(test, board->link.lanes, 4);
	KUNIT_EXPECT_EQ(test, board->link.rate, DP_LINK_BW_5_4);
}

static void show(struct kunit *test, struct sim_board *board)
{
	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	expect_picture(test, board);
}

/* The first picture, one at once after it, and one after a rest */
static void show_thrice(struct kunit *test, struct sim_board *board)
{
	show(test, board);
	KUNIT_EXPECT_GT(test, sim_time_to_light(board), 0);
	expect_picture(test, board);

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	sim_sleep_ms(2 * REST_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_powered(board));
	show(test, board);
	KUNIT_EXPECT_EQ(test, board->pictures, 3);
}

static void starts_cold(struct kunit *test)
{
	show_thrice(test, hosted_board(test, HOSTED()));
}

static void starts_cold_under_a_console(struct kunit *test)
{
	show_thrice(test, hosted_board(test, HOSTED(.console = true)));
}

static void waits_for_a_slow_hpd(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	board->hpd_ms = 195;
	show_thrice(test, board);
}

static void wakes_from_sleep(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	show(test, board);
	sim_sleep_ms(200);
	sleep_system(test, 3);
	expect_picture(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 2);
}

/* The control is built in, so it is only kept from probing. */
static void is_loaded_last(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());
	bool stock = variant_of(test)->stock;

	shell(test, stock ? "echo 0 >/sys/bus/dp-aux/drivers_autoprobe" :
			    "rmmod panel-auo-notebook");
	KUNIT_EXPECT_FALSE(test, try_start(board));
	sim_sleep_ms(REST_MS);
	shell(test, stock ? "cd /sys/bus/dp-aux; echo 1 >drivers_autoprobe;"
			    "ls devices >drivers_probe" :
			    "insmod /dev/panel.ko");
	show_thrice(test, board);
}

/* HPD reaches the host too. But panel-edp does not ask it, so MediaTek's never learns the link. */
static void show_without_asking(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = hosted_board(test, config);

	if (!variant_of(test)->stock || board->config.bridge != SIM_MTK_DP) {
		show_thrice(test, board);
		return;
	}

	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
}

static void shows_with_no_hpd(struct kunit *test)
{
	show_without_asking(test, HOSTED(.hpd = SIM_NO_HPD));
}

static void shows_with_no_hpd_and_the_hosts_pin_tied_high(struct kunit *test)
{
	show_without_asking(test, HOSTED(.hpd = SIM_NO_HPD, .host_hpd = SIM_HOST_HPD_TIED_HIGH));
}

static void shows_with_hpd_gpios(struct kunit *test)
{
	show_without_asking(test, HOSTED(.hpd = SIM_HPD_BY_GPIO));
}

static void follows_a_bootloaders_picture(struct kunit *test)
{
	struct sim_config config = left_lit(HOSTED());
	struct sim_board *board = hosted_board(test, &config);

	excuse(test, DARK_TO_VIDEO_OFF);
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(300);
	start(test, board);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));

	if (!variant_of(test)->stock) {
		KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_LIGHT));
		KUNIT_EXPECT_LE(test, us_between(board, SIM_VIDEO, 0, SIM_LIGHT, 0),
				DARK_WITHIN_MS * USEC_PER_MSEC);
		KUNIT_EXPECT_EQ(test, logged(test, "but T9 (backlight off to video off) and T10"), 1);
	}

	show(test, board);
}

/* The rest is for this driver alone. */
static GENERATOR(each_host)
{
	const struct variant *next = prev ? (const struct variant *)prev + 1 : variants;

	if (next->stock)
		return NULL;

	name_of_row(next, desc);

	return next;
}

static void stays_dark_and_says_why(struct kunit *test, enum sim_hpd hpd, const char *cause)
{
	struct sim_board *board = hosted_board(test, HOSTED(.hpd = hpd,
							    .host_hpd = SIM_HOST_HPD_TIED_LOW));

	start(test, board);
	sim_display_switch(board, true);
	KUNIT_EXPECT_FALSE(test, sim_wait_for_light(board));
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	KUNIT_EXPECT_GT(test, logged(test, cause), 0);
	end_board(test, board);
}

static void a_host_without_hpd_is_named(struct kunit *test)
{
	stays_dark_and_says_why(test, SIM_NO_HPD, "no-hpd is not enough");
	stays_dark_and_says_why(test, SIM_HPD_BY_GPIO, "hpd-gpios is not enough");
	KUNIT_EXPECT_GT(test, logged(test, "wire HPD to the host"), 0);
}

static void force_hpd_cures_it_on_rockchip(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_ANALOGIX, .hpd = SIM_NO_HPD,
							 .host_hpd = SIM_HOST_HPD_TIED_LOW));

	sim_prop_set(board, sim_node(board->np, "host"), "force-hpd", "", 0);
	show(test, board);
}

/* With force-hpd the host reports HPD at once. After a slow VDD, that looks like a real HPD. */
static void force_hpd_waits_the_whole_t3(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_ANALOGIX,
							 .startup_us = 40000));

	board->hpd_ms = 190;
	sim_prop_set(board, sim_node(board->np, "host"), "force-hpd", "", 0);
	show(test, board);
	KUNIT_EXPECT_GE(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1),
			board->config.sheet->limits[VDD_TO_HPD].max_ms * USEC_PER_MSEC);
}

/* It may reset itself as late as the modeset, so VDD has to stay until then. */
static void a_bootloaders_picture_off_rockchips_aux_bus_goes_dark(struct kunit *test)
{
	struct sim_config config = left_lit(HOSTED(.bridge = SIM_ANALOGIX, .platform_edp = true,
						   .hpd = SIM_HPD_BY_GPIO));
	struct sim_board *board = started_board(test, &config);

	excuse(test, VIDEO_TO_VDD_OFF);
	sim_sleep_ms(REST_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_LIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "T10 (video off to VDD off) cannot be met unless"), 1);
	show(test, board);
	KUNIT_EXPECT_EQ(test, board->moves[SIM_VDD], 0);
	KUNIT_EXPECT_EQ(test, logged(test, "needs HPD on its own pin even with hpd-gpios"), 1);
}

static void mediatek_needs_the_panel_on_its_aux_bus(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_MTK_DP,
							 .platform_edp = true));

	/* The driver has only DRM's word that video runs. */
	watch_board(board, false);
	excuse(test, VIDEO_TO_LIGHT);
	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
	KUNIT_EXPECT_EQ(test, logged(test, "needs the panel under its aux-bus"), 1);
}

/* With no EDID, panel-edp gets DRM's 1024 x 768, which the panel must not take for a picture. */
static void shows_its_own_mode_without_an_edid(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	sim_set_edid(board, NULL, 0);
	if (!variant_of(test)->stock) {
		show(test, board);
		return;
	}

	/* An older one does not even bind. */
	if (try_start(board)) {
		KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
		KUNIT_EXPECT_EQ(test, board->mode.width, 1024);
	}
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
}

static struct kunit_case edp_host_cases[] = {
	KUNIT_CASE_PARAM(starts_cold, variants_gen_params),
	KUNIT_CASE_PARAM(starts_cold_under_a_console, each_host),
	KUNIT_CASE_PARAM(waits_for_a_slow_hpd, variants_gen_params),
	KUNIT_CASE_PARAM(wakes_from_sleep, variants_gen_params),
	KUNIT_CASE_PARAM(is_loaded_last, variants_gen_params),
	KUNIT_CASE_PARAM(shows_with_no_hpd, variants_gen_params),
	KUNIT_CASE_PARAM(shows_with_no_hpd_and_the_hosts_pin_tied_high, each_host),
	KUNIT_CASE_PARAM(shows_with_hpd_gpios, variants_gen_params),
	KUNIT_CASE_PARAM(follows_a_bootloaders_picture, variants_gen_params),
	KUNIT_CASE_PARAM(shows_its_own_mode_without_an_edid, variants_gen_params),
	KUNIT_CASE_PARAM(a_host_without_hpd_is_named, each_host),
	KUNIT_CASE(force_hpd_cures_it_on_rockchip),
	KUNIT_CASE(force_hpd_waits_the_whole_t3),
	KUNIT_CASE(a_bootloaders_picture_off_rockchips_aux_bus_goes_dark),
	KUNIT_CASE(mediatek_needs_the_panel_on_its_aux_bus),
	{ }
};

BOARD_SUITE(edp_host, edp_host_cases);
