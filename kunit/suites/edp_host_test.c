// SPDX-License-Identifier: GPL-2.0-only
/* B156ZAN03.4 behind the in-tree eDP host drivers, with panel-edp for comparison */

#include <drm/display/drm_dp.h>

#include "../fixture/fixture.h"

#define BACKLIGHT_OFF_WITHIN_MS	20

static const struct variant {
	const char *name;
	enum sim_bridge host;
	bool in_tree;
} variants[] = {
	{ "MediaTek", SIM_MTK_DP },
	{ "Rockchip", SIM_ANALOGIX },
	{ "MediaTek, panel-edp", SIM_MTK_DP, true },
	{ "Rockchip, panel-edp", SIM_ANALOGIX, true },
};

KUNIT_ARRAY_PARAM(variants, variants, ROW_NAME);

#define HOSTED(...)	BOARD(b156zan03, .unwired = LOAD_SWITCH | BIT(SIM_OVERDRIVE), __VA_ARGS__)

static const struct variant *variant_of(struct kunit *test)
{
	return test->param_value;
}

/* panel-edp only has to show an image; its timing violations are ignored. */
static struct sim_board *hosted_board(struct kunit *test, const struct sim_config *wiring)
{
	const struct variant *variant = variant_of(test);
	struct fixture *fixture = test->priv;
	struct sim_config config = *wiring;
	struct sim_board *board;

	config.bridge = variant->host;
	config.backlight = variant->in_tree ? SIM_BL_EXTERNAL : SIM_BL_INTERNAL;
	board = new_board(test, &config);
	if (!variant->in_tree)
		return board;

	fixture->allowed_violations = ~0UL;
	sim_prop_string(board, board->panel_np, "compatible", "edp-panel");
	sim_prop_u32(board, board->panel_np, "hpd-absent-delay-ms", 200);

	return board;
}

static void expect_image(struct kunit *test, struct sim_board *board)
{
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_TRUE(test, sim_shows_image(board));
	KUNIT_EXPECT_EQ(test, board->mode.width, 3840);
	KUNIT_EXPECT_EQ(test, board->mode.height, 2160);
	KUNIT_EXPECT_EQ(test, board->mode.khz, 533300);
	KUNIT_EXPECT_EQ(test, board->link.lanes, 4);
	KUNIT_EXPECT_EQ(test, board->link.rate, DP_LINK_BW_5_4);
}

static void start_and_expect_image(struct kunit *test, struct sim_board *board)
{
	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	expect_image(test, board);
}

/* Expects an image at first, after an immediate off and on, and after a long time off. */
static void expect_three_images(struct kunit *test, struct sim_board *board)
{
	start_and_expect_image(test, board);
	KUNIT_EXPECT_GT(test, sim_time_to_backlight(board), 0);
	expect_image(test, board);

	KUNIT_ASSERT_EQ(test, sim_display_switch(board, false), 0);
	sim_sleep_ms(2 * IDLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_powered(board));
	start_and_expect_image(test, board);
	KUNIT_EXPECT_EQ(test, board->images_shown, 3);
}

static void starts_cold(struct kunit *test)
{
	expect_three_images(test, hosted_board(test, HOSTED()));
}

static void starts_cold_with_console(struct kunit *test)
{
	expect_three_images(test, hosted_board(test, HOSTED(.console = true)));
}

static void waits_for_slow_hpd(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	board->hpd_ms = 195;
	expect_three_images(test, board);
}

static void resumes_from_sleep(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	start_and_expect_image(test, board);
	sim_sleep_ms(200);
	sleep_system(test, 3);
	expect_image(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 2);
}

/* panel-edp is built in and cannot be unloaded, so its probe is held back instead. */
static void works_when_loaded_last(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());
	bool in_tree = variant_of(test)->in_tree;

	shell(test, in_tree ? "echo 0 >/sys/bus/dp-aux/drivers_autoprobe" :
			      "rmmod panel-auo-notebook");
	KUNIT_EXPECT_FALSE(test, try_start(board));
	sim_sleep_ms(IDLE_MS);
	shell(test, in_tree ? "cd /sys/bus/dp-aux; echo 1 >drivers_autoprobe;"
			    "ls devices >drivers_probe" :
			    "insmod /dev/panel.ko");
	expect_three_images(test, board);
}

/*
 * HPD is also wired to the host. But panel-edp does not ask the host for it, so
 * MediaTek's driver never reads the link's capabilities.
 */
static void expect_image_without_host_hpd(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = hosted_board(test, config);

	if (!variant_of(test)->in_tree || board->config.bridge != SIM_MTK_DP) {
		expect_three_images(test, board);
		return;
	}

	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
}

static void works_with_no_hpd(struct kunit *test)
{
	expect_image_without_host_hpd(test, HOSTED(.hpd = SIM_NO_HPD));
}

static void works_with_no_hpd_and_host_pin_tied_high(struct kunit *test)
{
	expect_image_without_host_hpd(test, HOSTED(.hpd = SIM_NO_HPD,
						   .host_hpd = SIM_HOST_HPD_TIED_HIGH));
}

static void works_with_hpd_gpios(struct kunit *test)
{
	expect_image_without_host_hpd(test, HOSTED(.hpd = SIM_HPD_BY_GPIO));
}

static void takes_over_from_boot_splash(struct kunit *test)
{
	struct sim_config config = with_boot_splash(HOSTED());
	struct sim_board *board = hosted_board(test, &config);

	allow_violation(test, DARK_TO_VIDEO_OFF);
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_sleep_ms(300);
	start(test, board);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));

	if (!variant_of(test)->in_tree) {
		KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
		KUNIT_EXPECT_LE(test, us_between(board, SIM_VIDEO, 0, SIM_BACKLIGHT, 0),
				BACKLIGHT_OFF_WITHIN_MS * USEC_PER_MSEC);
		KUNIT_EXPECT_EQ(test, logged(test, "but T9 (backlight off to video off) and T10"),
				1);
	}

	start_and_expect_image(test, board);
}

/* The remaining cases test only this driver. */
static GENERATOR(each_host)
{
	const struct variant *next = prev ? (const struct variant *)prev + 1 : variants;

	if (next->in_tree)
		return NULL;

	name_of_row(next, desc);

	return next;
}

static void expect_panel_off_and_error(struct kunit *test, enum sim_hpd hpd, const char *cause)
{
	struct sim_board *board = hosted_board(test, HOSTED(.hpd = hpd,
							    .host_hpd = SIM_HOST_HPD_TIED_LOW));

	start(test, board);
	sim_display_switch(board, true);
	KUNIT_EXPECT_FALSE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	KUNIT_EXPECT_GT(test, logged(test, cause), 0);
	end_board(test, board);
}

static void host_without_hpd_is_reported(struct kunit *test)
{
	expect_panel_off_and_error(test, SIM_NO_HPD, "no-hpd is not enough");
	expect_panel_off_and_error(test, SIM_HPD_BY_GPIO, "hpd-gpios is not enough");
	KUNIT_EXPECT_GT(test, logged(test, "wire HPD to the host"), 0);
}

static void force_hpd_replaces_missing_hpd_on_rockchip(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_ANALOGIX, .hpd = SIM_NO_HPD,
							 .host_hpd = SIM_HOST_HPD_TIED_LOW));

	sim_prop_set(board, sim_node(board->np, "host"), "force-hpd", "", 0);
	start_and_expect_image(test, board);
}

/* With force-hpd the host reports HPD at once. After a slow VDD, that looks like a real HPD. */
static void force_hpd_waits_the_whole_t3(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_ANALOGIX,
							 .startup_us = 40000));

	board->hpd_ms = 190;
	sim_prop_set(board, sim_node(board->np, "host"), "force-hpd", "", 0);
	start_and_expect_image(test, board);
	KUNIT_EXPECT_GE(test, us_between(board, SIM_VDD, 1, SIM_VIDEO, 1),
			board->config.sheet->limits[VDD_TO_HPD].max_ms * USEC_PER_MSEC);
}

/* The host may reset as late as the first modeset, so VDD must stay on until then. */
static void rockchip_splash_without_aux_bus_is_turned_off(struct kunit *test)
{
	struct sim_config config =
		with_boot_splash(HOSTED(.bridge = SIM_ANALOGIX, .platform_edp = true,
					.hpd = SIM_HPD_BY_GPIO));
	struct sim_board *board = started_board(test, &config);

	allow_violation(test, VIDEO_TO_VDD_OFF);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "T10 (video off to VDD off) cannot be met unless"), 1);
	start_and_expect_image(test, board);
	KUNIT_EXPECT_EQ(test, board->edge_count[SIM_VDD], 0);
	KUNIT_EXPECT_EQ(test, logged(test, "needs HPD on its own pin even with hpd-gpios"), 1);
}

static void mediatek_without_aux_bus_is_reported(struct kunit *test)
{
	struct sim_board *board = new_board(test, HOSTED(.bridge = SIM_MTK_DP,
							 .platform_edp = true));

	/* The driver cannot know that there is no video, since DRM has enabled the panel. */
	stop_verifying(board);
	allow_violation(test, VIDEO_TO_LIGHT);
	start(test, board);
	KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
	KUNIT_EXPECT_EQ(test, logged(test, "needs the panel under its aux-bus"), 1);
}

/* Without an EDID, panel-edp gets DRM's default of 1024 x 768, which the panel cannot show. */
static void native_mode_works_without_edid(struct kunit *test)
{
	struct sim_board *board = hosted_board(test, HOSTED());

	sim_set_edid(board, NULL, 0);
	if (!variant_of(test)->in_tree) {
		start_and_expect_image(test, board);
		return;
	}

	/* On older kernels, panel-edp does not bind at all. */
	if (try_start(board)) {
		KUNIT_ASSERT_EQ(test, sim_display_switch(board, true), 0);
		KUNIT_EXPECT_EQ(test, board->mode.width, 1024);
	}
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VIDEO));
}

static struct kunit_case edp_host_cases[] = {
	KUNIT_CASE_PARAM(starts_cold, variants_gen_params),
	KUNIT_CASE_PARAM(starts_cold_with_console, each_host),
	KUNIT_CASE_PARAM(waits_for_slow_hpd, variants_gen_params),
	KUNIT_CASE_PARAM(resumes_from_sleep, variants_gen_params),
	KUNIT_CASE_PARAM(works_when_loaded_last, variants_gen_params),
	KUNIT_CASE_PARAM(works_with_no_hpd, variants_gen_params),
	KUNIT_CASE_PARAM(works_with_no_hpd_and_host_pin_tied_high, each_host),
	KUNIT_CASE_PARAM(works_with_hpd_gpios, variants_gen_params),
	KUNIT_CASE_PARAM(takes_over_from_boot_splash, variants_gen_params),
	KUNIT_CASE_PARAM(native_mode_works_without_edid, variants_gen_params),
	KUNIT_CASE_PARAM(host_without_hpd_is_reported, each_host),
	KUNIT_CASE(force_hpd_replaces_missing_hpd_on_rockchip),
	KUNIT_CASE(force_hpd_waits_the_whole_t3),
	KUNIT_CASE(rockchip_splash_without_aux_bus_is_turned_off),
	KUNIT_CASE(mediatek_without_aux_bus_is_reported),
	{ }
};

BOARD_SUITE(edp_host, edp_host_cases);
