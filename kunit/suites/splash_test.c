// SPDX-License-Identifier: GPL-2.0-only
/* Boot splashes whose video stops: controllers that reset, and clocks that are gated */

#include <linux/clk-provider.h>

#include "../fixture/fixture.h"

#define ASSUMPTION	"keeping the boot splash on the assumption"

/* The longest time from the end of video to VDD off, on every LVDS panel */
#define VIDEO_TO_VDD_OFF_MS	50

/* Makes a node look like @compatible, while the simulator's driver still binds to it. */
static void disguise(struct sim_board *board, const char *node, const char *compatible)
{
	char list[64];
	int len = scnprintf(list, sizeof(list), "%s%csim,%s", compatible, '\0', node);

	sim_prop_set(board, sim_node(board->np, node), "compatible", list, len + 1);
}

static struct sim_board *splash_board(struct kunit *test, const struct sim_config *wiring)
{
	struct sim_config config = with_boot_splash(wiring);

	return new_board(test, &config);
}

/* The video has stopped before the panel's driver could do anything about it. */
static void allow_early_stop(struct kunit *test)
{
	allow_violation(test, DARK_TO_VIDEO_OFF);
	allow_violation(test, VIDEO_TO_VDD_OFF);
}

static void expect_panel_off_then_image(struct kunit *test, struct sim_board *board, int after_ms)
{
	sim_sleep_ms(after_ms);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
	KUNIT_EXPECT_EQ(test, logged(test, ASSUMPTION), 0);
	switch_on(test, board);
}

static void expect_splash_kept(struct kunit *test, struct sim_board *board)
{
	start(test, board);
	sim_sleep_ms(IDLE_MS);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	KUNIT_EXPECT_EQ(test, logged(test, ASSUMPTION), 1);
}

enum panel_link {
	LINK_DIRECT,
	LINK_THROUGH_ENCODER,	/* an lvds-codec that has no GPIO to stop it */
	LINK_FROM_SUBNODE,	/* the output is a sub-node without a device */
	LINK_BY_PHANDLE,	/* that sub-node has nvidia,panel instead of a graph link */
};

static const struct controller {
	const char *name;
	const char *compatible;
	enum panel_link link;
} controllers[] = {
	{ "tidss", "ti,am625-dss", LINK_DIRECT },
	{ "tidss, OLDI", "ti,am625-dss", LINK_FROM_SUBNODE },
	{ "Tegra, graph", "nvidia,tegra20-dc", LINK_FROM_SUBNODE },
	{ "Tegra, nvidia,panel", "nvidia,tegra30-dc", LINK_BY_PHANDLE },
	{ "Allwinner TCON", "allwinner,sun8i-a33-tcon", LINK_DIRECT },
	{ "Rockchip VOP, encoder", "rockchip,rk3288-vop", LINK_THROUGH_ENCODER },
	{ "i.MX8MP LCDIF, encoder", "fsl,imx8mp-lcdif", LINK_THROUGH_ENCODER },
	{ "unknown, sub-node, auo,boot-video-stops", NULL, LINK_FROM_SUBNODE },
};

KUNIT_ARRAY_PARAM(controllers, controllers, ROW_NAME);

static struct sim_board *board_with_resetting_controller(struct kunit *test)
{
	const struct controller *row = test->param_value;
	struct sim_config config = *BOARD(b154ew01, .controller_resets = true);
	struct device_node *input, *subnode;
	struct sim_board *board;

	if (row->link == LINK_THROUGH_ENCODER) {
		config.bridge = SIM_BARE_LVDS_CODEC;
		allow_violation(test, INPUT_WITHOUT_VDD);
	}

	board = splash_board(test, &config);
	input = sim_node(board->panel_np, "port/endpoint");
	subnode = sim_node(board->np, "display/outputs/output");

	if (row->link == LINK_FROM_SUBNODE) {
		sim_prop_u32(board, input, "remote-endpoint",
			     sim_node(subnode, "port/endpoint")->phandle);
	} else if (row->link == LINK_BY_PHANDLE) {
		sim_prop_drop(board, input, "remote-endpoint");
		sim_prop_u32(board, subnode, "nvidia,panel", board->panel_np->phandle);
	}

	if (row->compatible)
		disguise(board, "display", row->compatible);
	else
		sim_prop_set(board, board->panel_np, "auo,boot-video-stops", "", 0);

	return board;
}

static void controller_resets_before_the_panel_probes(struct kunit *test)
{
	struct sim_board *board = board_with_resetting_controller(test);

	allow_early_stop(test);
	start(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "stops the bootloader's video"), 1);
	expect_panel_off_then_image(test, board, VIDEO_TO_VDD_OFF_MS);
}

static void probe(struct kunit *test, struct sim_board *board, enum sim_part part)
{
	if (board->parts[part])
		KUNIT_EXPECT_EQ(test, device_attach(&board->parts[part]->dev), 1);
}

/* In this order every limit can be met, so no violation is allowed. */
static void controller_resets_after_the_panel_probes(struct kunit *test)
{
	struct sim_board *board = board_with_resetting_controller(test);

	/* As at boot, every device exists before any of them has a driver. */
	sim_add_up_to(board, SIM_PART_DSI);
	shell(test, "echo 0 >/sys/bus/platform/drivers_autoprobe");
	sim_add_up_to(board, SIM_PART_PANEL);
	shell(test, "echo 1 >/sys/bus/platform/drivers_autoprobe");

	probe(test, board, SIM_PART_PANEL);
	probe(test, board, SIM_PART_BRIDGE);
	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, board->checker.high, BIT(SIM_VDD) | BIT(SIM_ENABLE) | BIT(SIM_VIDEO));

	probe(test, board, SIM_PART_DISPLAY);
	start(test, board);
	expect_panel_off_then_image(test, board, VIDEO_TO_VDD_OFF_MS);
}

static void qualcomm_edp_resets_for_the_panels_probe(struct kunit *test)
{
	struct sim_board *board = splash_board(test, BOARD(b156zan03));

	/* Without a graph link, the owner of the AUX bus counts as the transmitter. */
	sim_prop_drop(board, sim_node(board->panel_np, "port/endpoint"), "remote-endpoint");
	disguise(board, "edp", "qcom,sc7280-edp");

	allow_violation(test, DARK_TO_VIDEO_OFF);
	sim_add_up_to(board, SIM_PART_DISPLAY);
	sim_stop_boot_video(board);
	start(test, board);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	expect_panel_off_then_image(test, board, 500);	/* T10 */
}

static const struct clocked {
	const char *name;
	enum sim_bridge bridge;
	const char *node;		/* the node that uses the clock */
	const char *controller;
} clocked[] = {
	{ "i.MX8MP LDB", SIM_FSL_LDB, "encoder" },
	{ "i.MX6SX LCDIF, behind an LDB", SIM_FSL_LDB, "display", "fsl,imx6sx-lcdif" },
	{ "i.MX6UL LCDIF", SIM_NO_BRIDGE, "display", "fsl,imx6sx-lcdif" },
};

KUNIT_ARRAY_PARAM(clocked, clocked, ROW_NAME);

static void connect_clock(struct sim_board *board, const char *node)
{
	sim_prop_u32(board, sim_node(board->np, node), "clocks",
		     sim_node(board->np, "clock")->phandle);
}

static struct sim_board *board_with_clock(struct kunit *test)
{
	const struct clocked *row = test->param_value;
	struct sim_board *board = splash_board(test, BOARD(b154ew01, .bridge = row->bridge,
							   .video_clock = true));

	connect_clock(board, row->node);
	if (row->controller)
		disguise(board, "display", row->controller);

	return board;
}

static void gated_clock_turns_the_panel_off(struct kunit *test)
{
	struct sim_board *board = board_with_clock(test);

	/* This is the call that clk_disable_unused() makes. */
	allow_early_stop(test);
	clk_gate_ops.disable(board->video_clock);
	KUNIT_ASSERT_FALSE(test, sim_is_high(board, SIM_VIDEO));

	start(test, board);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	expect_text(test, shell(test, CAT_STATUS), "VIDEO: off\n");
	KUNIT_EXPECT_EQ(test, logged(test, "its video clock is gated"), 1);
	expect_panel_off_then_image(test, board, VIDEO_TO_VDD_OFF_MS);
}

/* As with clk_ignore_unused: the gate is open, although the clock has no user. */
static void running_clock_keeps_the_splash(struct kunit *test)
{
	expect_splash_kept(test, board_with_clock(test));
}

/* A clock that cannot be read, such as an i.MX7's, is reported as off while it runs. */
static void unreadable_clock_keeps_the_splash(struct kunit *test)
{
	static const char imx7[] = "fsl,imx7d-lcdif\0fsl,imx6sx-lcdif\0sim,display";
	struct sim_board *board = splash_board(test, BOARD(b154ew01));
	struct device_node *provider = sim_node(board->np, "clock");
	struct clk_hw *hw = clk_hw_register_fixed_rate(NULL, "unreadable", NULL, 0, 68900000);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, hw);
	KUNIT_EXPECT_FALSE(test, clk_hw_is_enabled(hw));
	KUNIT_EXPECT_EQ(test, of_clk_add_hw_provider(provider, of_clk_hw_simple_get, hw), 0);
	connect_clock(board, "display");
	sim_prop_set(board, sim_node(board->np, "display"), "compatible", imx7, sizeof(imx7));
	expect_splash_kept(test, board);

	of_clk_del_provider(provider);
	clk_hw_unregister_fixed_rate(hw);
}

static void assumption_is_logged_only_for_a_splash(struct kunit *test)
{
	end_board(test, enabled_board(test, BOARD(b173hw02)));
	KUNIT_EXPECT_EQ(test, logged(test, "auo,boot-video-stops"), 0);

	expect_splash_kept(test, splash_board(test, BOARD(b173hw02)));
	KUNIT_EXPECT_EQ(test, logged(test, "auo,boot-video-stops"), 1);
}

static struct kunit_case splash_cases[] = {
	KUNIT_CASE_PARAM(controller_resets_before_the_panel_probes, controllers_gen_params),
	KUNIT_CASE_PARAM(controller_resets_after_the_panel_probes, controllers_gen_params),
	KUNIT_CASE(qualcomm_edp_resets_for_the_panels_probe),
	KUNIT_CASE_PARAM(gated_clock_turns_the_panel_off, clocked_gen_params),
	KUNIT_CASE_PARAM(running_clock_keeps_the_splash, clocked_gen_params),
	KUNIT_CASE(unreadable_clock_keeps_the_splash),
	KUNIT_CASE(assumption_is_logged_only_for_a_splash),
	{ }
};

BOARD_SUITE(splash, splash_cases);
