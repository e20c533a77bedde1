// SPDX-License-Identifier: GPL-2.0-only
/* Other users of the panel and its backlight: encoders, sysfs readers and panel followers */

#include <linux/of_platform.h>
#include <linux/workqueue.h>

#include "../fixture/fixture.h"

/* A second encoder is connected to the panel's second port, like R-Car's companion. */
static void reload_with_companion(struct kunit *test, bool fed_by_controller)
{
	struct sim_board *board = new_board(test, BOARD(b173hw02, .bridge = SIM_LVDS_CODEC));
	struct device_node *np = sim_node(board->np, "companion");
	struct device_node *out = sim_node(np, "port@1/endpoint");
	struct device_node *in = sim_node(board->panel_np, "ports/port@1/endpoint");
	struct platform_device *companion;

	sim_prop_drop(board, np, "status");
	sim_prop_u32(board, out, "remote-endpoint", in->phandle);
	sim_prop_u32(board, in, "remote-endpoint", out->phandle);
	if (fed_by_controller)
		sim_prop_u32(board, sim_node(np, "port@0/endpoint"), "remote-endpoint",
			     sim_node(board->np, "display/port/endpoint")->phandle);

	companion = of_platform_device_create(np, NULL, NULL);
	start(test, board);
	switch_on(test, board);
	switch_off(test, board);
	KUNIT_EXPECT_NOT_NULL(test, companion->dev.driver);

	/*
	 * The companion must be unbound while the module is unloaded, and bound
	 * again afterwards.
	 */
	sim_sleep_ms(100);
	KUNIT_EXPECT_STREQ(test,
			   shell(test, "cd /sys/devices/platform/*companion;"
				       "if ! rmmod panel-auo-notebook 2>/dev/null; then echo busy;"
				       "else [ -e driver ] || echo gone; insmod /dev/panel.ko; fi"),
			   fed_by_controller ? "gone\n" : "busy\n");
	wait_for_device_probe();
	KUNIT_EXPECT_NOT_NULL(test, companion->dev.driver);
	switch_on(test, board);

	of_platform_device_destroy(&companion->dev, NULL);
}

static void linked_companion_unbinds_with_panel(struct kunit *test)
{
	reload_with_companion(test, true);
}

static void unlinked_companion_blocks_rmmod(struct kunit *test)
{
	reload_with_companion(test, false);
}

struct reader {
	struct work_struct work;
	struct backlight_device *bd;
	int lowest;
};

/* Reads without a lock, as sysfs does. */
static void read_brightness(struct work_struct *work)
{
	struct reader *reader = container_of(work, struct reader, work);
	int ms;

	for (ms = 0; ms < 1000; ms += 5) {
		reader->lowest = min(reader->lowest, READ_ONCE(reader->bd->props.brightness));
		sim_sleep_ms(5);
	}
}

static void expect_brightness_unchanged_by_off(struct kunit *test, struct sim_board *board)
{
	struct reader reader = { .bd = backlight_of(test, board), .lowest = INT_MAX };

	/* The backlight's own delay makes the status file's bound on T6 loose. */
	stop_verifying(board);
	set_brightness(test, board, 17);
	INIT_WORK_ONSTACK(&reader.work, read_brightness);
	schedule_work(&reader.work);
	KUNIT_EXPECT_EQ(test, sim_display_switch(board, false), 0);
	flush_work(&reader.work);
	destroy_work_on_stack(&reader.work);

	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, reader.lowest, 17);
	end_board(test, board);
}

static void pwm_backlight_never_shows_brightness_0(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL,
							    .off_delay_ms = 200));

	expect_brightness_unchanged_by_off(test, board);
}

static void inverters_never_show_brightness_0(struct kunit *test)
{
	const struct sim_config *configs[] = {
		BOARD(b154ew01, .backlight = SIM_BL_INVERTER),
		BOARD(b150xg02, .backlight = SIM_BL_INVERTER),
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++) {
		struct sim_board *board = enabled_board(test, configs[i]);

		/* A slow GPIO keeps the inverter's driver busy while the reader looks. */
		board->call_us = 6000;
		expect_brightness_unchanged_by_off(test, board);
	}
}

static const struct backlight_kind {
	const char *name;
	enum sim_bl_driver bl_driver;
} backlight_kinds[] = {
	{ "brightness only", SIM_BY_BRIGHTNESS_ONLY },
	{ "power only", SIM_BY_POWER_ONLY },
	{ "state only", SIM_BY_STATE_ONLY },
};

KUNIT_ARRAY_PARAM(backlight_kinds, backlight_kinds, ROW_NAME);

static void unknown_backlight_turns_off(struct kunit *test)
{
	const struct backlight_kind *row = test->param_value;
	struct sim_board *board = enabled_board(test, BOARD(b154ew01, .backlight = SIM_BL_EXTERNAL,
							    .bl_driver = row->bl_driver));
	struct backlight_device *bd = backlight_of(test, board);

	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	set_brightness(test, board, 7);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));

	switch_off(test, board);
	KUNIT_EXPECT_EQ(test, bd->props.brightness, 7);

	/* An fbdev unblank clears the power and the state, although the panel is off. */
	KUNIT_EXPECT_EQ(test, backlight_enable(bd), 0);
	set_brightness(test, board, 8);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	switch_on(test, board);
}

#if SIM_HAS_PANEL_ENABLED

struct touchscreen {
	struct drm_panel_follower follower;
	struct sim_board *board;
	int calls_while_on, calls_while_off;
};

static int count_call(struct drm_panel_follower *follower)
{
	struct touchscreen *touch = container_of(follower, struct touchscreen, follower);

	if (sim_is_high(touch->board, SIM_BACKLIGHT))
		touch->calls_while_on++;
	else
		touch->calls_while_off++;

	return 0;
}

static const struct drm_panel_follower_funcs follows_backlight = { .panel_enabled = count_call };
static const struct drm_panel_follower_funcs follows_power = { .panel_prepared = count_call };

/* The DDC bus's device acts as the touchscreen. */
static struct sim_board *followed_board(struct kunit *test)
{
	const struct sim_config config = { .sheet = test->param_value };
	struct sim_board *board = started_board(test, &config);

	sim_prop_u32(board, sim_node(board->np, "ddc"), "panel", board->panel_np->phandle);

	return board;
}

static void follow(struct kunit *test, struct touchscreen *touch)
{
	KUNIT_ASSERT_EQ(test, drm_panel_add_follower(&touch->board->parts[SIM_PART_DDC]->dev,
						     &touch->follower), 0);
}

static void follower_is_called_after_backlight_is_on(struct kunit *test)
{
	struct touchscreen touch = { { &follows_backlight }, followed_board(test) };

	follow(test, &touch);
	KUNIT_EXPECT_EQ(test, sim_display_switch(touch.board, true), 0);
	KUNIT_EXPECT_LT(test, us_since(sim_edge_time(touch.board, SIM_BACKLIGHT, true)), SLACK_US);
	drm_panel_remove_follower(&touch.follower);

	KUNIT_EXPECT_EQ(test, touch.calls_while_on, 1);
	KUNIT_EXPECT_EQ(test, touch.calls_while_off, 0);
}

static void late_follower_is_called_after_backlight_is_on(struct kunit *test)
{
	struct touchscreen touch = { { &follows_backlight }, followed_board(test) };

	KUNIT_EXPECT_EQ(test, sim_display_switch(touch.board, true), 0);
	follow(test, &touch);
	drm_panel_remove_follower(&touch.follower);

	KUNIT_EXPECT_EQ(test, touch.calls_while_on, 1);
	KUNIT_EXPECT_EQ(test, touch.calls_while_off, 0);
}

static void power_follower_does_not_delay_modeset(struct kunit *test)
{
	struct touchscreen touch = { { &follows_power }, followed_board(test) };

	follow(test, &touch);
	KUNIT_EXPECT_EQ(test, sim_display_switch(touch.board, true), 0);
	KUNIT_EXPECT_LT(test, us_since(sim_edge_time(touch.board, SIM_VIDEO, true)), SLACK_US);
	drm_panel_remove_follower(&touch.follower);
}

static void simple_framebuffer_is_not_a_follower(struct kunit *test)
{
	struct sim_board *board = followed_board(test);

	sim_prop_string(board, sim_node(board->np, "ddc"), "compatible", "simple-framebuffer");
	KUNIT_EXPECT_EQ(test, sim_display_switch(board, true), 0);
	KUNIT_EXPECT_LT(test, us_since(sim_edge_time(board, SIM_VIDEO, true)), SLACK_US);
}

#endif

static struct kunit_case consumer_cases[] = {
	KUNIT_CASE(linked_companion_unbinds_with_panel),
	KUNIT_CASE(unlinked_companion_blocks_rmmod),
	KUNIT_CASE(pwm_backlight_never_shows_brightness_0),
	KUNIT_CASE(inverters_never_show_brightness_0),
	KUNIT_CASE_PARAM(unknown_backlight_turns_off, backlight_kinds_gen_params),
#if SIM_HAS_PANEL_ENABLED
	KUNIT_CASE_PARAM(follower_is_called_after_backlight_is_on, each_panel),
	KUNIT_CASE_PARAM(late_follower_is_called_after_backlight_is_on, each_panel),
	KUNIT_CASE_PARAM(power_follower_does_not_delay_modeset, each_panel),
	KUNIT_CASE_PARAM(simple_framebuffer_is_not_a_follower, each_panel),
#endif
	{ }
};

BOARD_SUITE(consumer, consumer_cases);
