// SPDX-License-Identifier: GPL-2.0-only
/* Checks that the panel's bus format, orientation and modes reach the host correctly. */

#include <linux/media-bus-format.h>

#include <drm/drm_atomic.h>
#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "../fixture/fixture.h"

/* The register bits that select 24 bits per pixel and JEIDA order, from the in-tree drivers */
static const struct transmitter {
	const char *name;
	enum sim_bridge bridge;
	u8 reg, bit_24bpp, bit_jeida;
} transmitters[] = {
	{ "i.MX8MP LDB", SIM_FSL_LDB, 0x5c, BIT(5), BIT(6) },
	{ "i.MX6 LDB", SIM_IMX_LDB, 0x08, BIT(5), BIT(6) },
	{ "SN65DSI83", SIM_SN65DSI83, 0x18, BIT(3), BIT(1) },
};

KUNIT_ARRAY_PARAM(transmitters, transmitters, ROW_NAME);

/* Returns the transmitter's two format bits while an image is shown. */
static u8 format_bits_for(struct kunit *test, const char *mapping, unsigned int bpc)
{
	const struct transmitter *row = test->param_value;
	struct sim_board *board = new_board(test, BOARD(b154ew01, .bridge = row->bridge));
	u8 bits;

	if (mapping)
		sim_prop_string(board, board->panel_np, "data-mapping", mapping);
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->connector->display_info.bpc, bpc);
	bits = board->chip.regs[row->reg] & (row->bit_24bpp | row->bit_jeida);
	end_board(test, board);

	return bits;
}

static void jeida_24_is_sent_only_on_request(struct kunit *test)
{
	const struct transmitter *row = test->param_value;

	KUNIT_EXPECT_EQ(test, format_bits_for(test, "jeida-24", 8),
			row->bit_24bpp | row->bit_jeida);
	KUNIT_EXPECT_EQ(test, format_bits_for(test, "jeida-18", 6) & row->bit_24bpp, 0);
	KUNIT_EXPECT_EQ(test, format_bits_for(test, NULL, 6) & row->bit_24bpp, 0);
	KUNIT_EXPECT_EQ(test, logged(test, "data-mapping"), 0);
}

static void unsupported_data_mapping_is_reported(struct kunit *test)
{
	const struct transmitter *row = test->param_value;

	KUNIT_EXPECT_EQ(test, format_bits_for(test, "vesa-24", 6) & row->bit_24bpp, 0);
	KUNIT_EXPECT_EQ(test, logged(test, "data-mapping ignored: it is vesa-24, allowed jeida-18"),
			1);
}

static void data_mapping_is_ignored_on_edp(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b156zan03));

	sim_prop_string(board, board->panel_np, "data-mapping", "jeida-24");
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->connector->display_info.bus_formats[0],
			MEDIA_BUS_FMT_RGB888_1X24);
	KUNIT_EXPECT_EQ(test, logged(test, "it is jeida-24, allowed none on eDP"), 1);
}

static const struct edge {
	const char *name;
	int pixelclk_active, de_active;		/* -1 leaves the property out */
	u32 flag;
} edges[] = {
	{ "none", -1, -1, 0 },
	{ "rising", 1, -1, DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE },
	{ "falling", 0, 1, DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE },
	{ "falling, in a timing with DE low", 0, 0, DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE },
};

KUNIT_ARRAY_PARAM(edges, edges, ROW_NAME);

static void clock_edge_reaches_transmitter(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b154ew01, .bridge = SIM_FSL_LDB,
							.has_panel_timing = true));
	struct device_node *timing = sim_node(board->panel_np, "panel-timing");
	u32 syncs = DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE | DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE;
	const struct edge *row = test->param_value;
	struct drm_bridge *ldb;

	sim_set_panel_timing(board, board->config.sheet->modes);
	if (row->pixelclk_active >= 0)
		sim_prop_u32(board, timing, "pixelclk-active", row->pixelclk_active);
	if (row->de_active >= 0)
		sim_prop_u32(board, timing, "de-active", row->de_active);
	start(test, board);
	switch_on(test, board);

	ldb = list_first_entry(&board->connector->state->best_encoder->bridge_chain,
			       struct drm_bridge, chain_node);
	KUNIT_EXPECT_EQ(test, drm_priv_to_bridge_state(ldb->base.state)->output_bus_cfg.flags &
			~syncs, row->flag | DRM_BUS_FLAG_DE_HIGH);
}

/* The orientation that user space sees */
static int orientation_property(struct drm_connector *connector)
{
	const struct drm_object_properties *properties = connector->base.properties;
	int i;

	for (i = 0; i < properties->count; i++)
		if (!strcmp(properties->properties[i]->name, "panel orientation"))
			return properties->values[i];

	return DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
}

static void rotation_is_set_on_unregistered_connector(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b150xg02, .no_display = true));
	struct drm_connector *connector = bare_connector(test);

	sim_prop_u32(board, board->panel_np, "rotation", 180);
	start(test, board);
	mutex_lock(&connector->dev->mode_config.mutex);
	drm_panel_get_modes(panel_of(test, board), connector);
	mutex_unlock(&connector->dev->mode_config.mutex);

	KUNIT_EXPECT_EQ(test, orientation_property(connector),
			DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
	KUNIT_EXPECT_EQ(test, logged(test, "rotation"), 0);
}

/* Up to Linux 6.12, imx-ldb creates its own connector, and registers it before any mode probe. */
static void rotation_without_property_is_reported(struct kunit *test)
{
	struct sim_board *board = new_board(test, BOARD(b150xg02, .bridge = SIM_IMX_LDB));
	bool has_property;

	sim_prop_u32(board, board->panel_np, "rotation", 90);
	start(test, board);
	has_property = orientation_property(board->connector) ==
		       DRM_MODE_PANEL_ORIENTATION_RIGHT_UP;
	sim_display_probe_modes(board);
	sim_display_probe_modes(board);

	KUNIT_EXPECT_EQ(test, board->connector->display_info.panel_orientation,
			DRM_MODE_PANEL_ORIENTATION_RIGHT_UP);
	KUNIT_EXPECT_EQ(test, logged(test, "video=LVDS-1:panel_orientation=right_side_up"),
			has_property ? 0 : 1);
}

static const struct video_option {
	const char *option;
	const char *reason;	/* NULL if B154EW01 accepts the mode */
} video_options[] = {
	{ "1024x768@75", "hactive is 1024, allowed 1280" },
	{ "1280x800@75", "allowed 50000 to 80000" },
	{ "1280x800" },
	{ "1280x800@60" },
	{ "1280x800MR@55" },	/* not in the driver's list, but within the limits */
	{ "panel_orientation=upside_down" },
};

KUNIT_ARRAY_PARAM(video_options, video_options, ROW_NAME);

static void video_option_out_of_range_is_reported_once(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01));
	struct drm_connector *connector = board->connector;
	const struct video_option *row = test->param_value;
	bool parsed;

	parsed = drm_mode_parse_command_line_for_connector(row->option, connector,
							   &connector->cmdline_mode);
	KUNIT_ASSERT_TRUE(test, parsed);
	sim_display_probe_modes(board);
	sim_display_probe_modes(board);

	KUNIT_EXPECT_EQ(test, logged(test, "video= asks for"), row->reason ? 1 : 0);
	if (row->reason)
		KUNIT_EXPECT_EQ(test, logged(test, row->reason), 1);
}

/* The controller drives the panel directly, and has an Allwinner TCON's compatible. */
static struct sim_board *board_with_tcon(struct kunit *test, bool fallback)
{
	static const char tcon[] = "allwinner,sun7i-a20-tcon0\0sim,display";
	static const char both[] = "auo,b154ew01\0panel-lvds";
	struct sim_board *board = new_board(test, BOARD(b154ew01, .has_panel_timing = true,
							.backlight = SIM_BL_NONE));

	sim_prop_set(board, sim_node(board->np, "display"), "compatible", tcon, sizeof(tcon));
	sim_set_panel_timing(board, board->config.sheet->modes);
	if (fallback)
		sim_prop_set(board, board->panel_np, "compatible", both, sizeof(both));

	return board;
}

static void allwinner_without_fallback_is_reported(struct kunit *test)
{
	start(test, board_with_tcon(test, false));
	KUNIT_EXPECT_EQ(test, logged(test, "only if compatible ends in \"panel-lvds\""), 1);
}

static void fallback_without_data_mapping_binds_our_driver(struct kunit *test)
{
	struct sim_board *board = board_with_tcon(test, true);

	start(test, board);
	KUNIT_EXPECT_STREQ(test, sim_panel_device(board)->driver->name, "panel-auo-notebook");
	KUNIT_EXPECT_EQ(test, logged(test, "no image"), 0);
}

static void allwinner_with_data_mapping_is_reported(struct kunit *test)
{
	struct sim_board *board = board_with_tcon(test, true);

	sim_describe_for_panel_lvds(board);
	start(test, board);
	KUNIT_ASSERT_TRUE(test, reload_driver(test));
	KUNIT_EXPECT_EQ(test, logged(test, "enforced; remove the node's data-mapping"), 1);
}

static struct kunit_case host_side_cases[] = {
	KUNIT_CASE_PARAM(jeida_24_is_sent_only_on_request, transmitters_gen_params),
	KUNIT_CASE_PARAM(unsupported_data_mapping_is_reported, transmitters_gen_params),
	KUNIT_CASE(data_mapping_is_ignored_on_edp),
	KUNIT_CASE_PARAM(clock_edge_reaches_transmitter, edges_gen_params),
	KUNIT_CASE(rotation_is_set_on_unregistered_connector),
	KUNIT_CASE(rotation_without_property_is_reported),
	KUNIT_CASE_PARAM(video_option_out_of_range_is_reported_once, video_options_gen_params),
	KUNIT_CASE(allwinner_without_fallback_is_reported),
	KUNIT_CASE(fallback_without_data_mapping_binds_our_driver),
	KUNIT_CASE(allwinner_with_data_mapping_is_reported),
	{ }
};

BOARD_SUITE(host_side, host_side_cases);
