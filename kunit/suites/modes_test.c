// SPDX-License-Identifier: GPL-2.0-only
/* Checks the built-in modes, as a connector receives them, against the datasheets. */

#include <linux/media-bus-format.h>

#include <drm/drm_device.h>
#include <drm/drm_edid.h>

#include "../fixture/fixture.h"

/* Returns a board that has no EDID, after probing its modes. */
static struct sim_board *table_board(struct kunit *test, const struct datasheet *sheet)
{
	const struct sim_config config = { .sheet = sheet, .ddc = SIM_NO_DDC,
					   .platform_edp = true };
	struct sim_board *board = started_board(test, &config);

	expect_table_modes(test, board);

	return board;
}

static void modes_meet_limits_and_refresh_rates(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct sim_board *board = table_board(test, sheet);
	const struct timing *timing = sheet->modes;
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &board->connector->modes, head) {
		const int *v = timing->vertical;
		int lines = v[0] + v[1] + v[2] + v[3];
		int line_hz = mode->clock * 1000 / mode->htotal;

		KUNIT_EXPECT_TRUE(test, mode_is_allowed(sheet, mode));
		KUNIT_EXPECT_EQ(test, DIV_ROUND_CLOSEST(line_hz * 10, mode->vtotal),
				timing->decihertz);
		KUNIT_EXPECT_LT(test, abs(line_hz - lines * timing->decihertz / 10),
				line_hz / 1000);
		KUNIT_EXPECT_EQ(test, mode->flags, DRM_MODE_FLAG_NVSYNC |
				(sheet->hsync_positive ? DRM_MODE_FLAG_PHSYNC :
							 DRM_MODE_FLAG_NHSYNC));
		timing++;
	}
}

static void size_matches_the_pixel_pitch(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct drm_connector *connector = table_board(test, sheet)->connector;
	struct drm_display_mode *mode = list_first_entry(&connector->modes, typeof(*mode), head);

	KUNIT_EXPECT_EQ(test, mode->width_mm,
			DIV_ROUND_CLOSEST(mode->hdisplay * sheet->pitch_nm, 1000000));
	KUNIT_EXPECT_EQ(test, mode->height_mm,
			DIV_ROUND_CLOSEST(mode->vdisplay * sheet->pitch_nm, 1000000));
}

static void link_can_carry_the_modes(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct drm_connector *connector = table_board(test, sheet)->connector;
	const struct drm_display_info *info = &connector->display_info;
	bool edp = sheet->link == EDP;
	struct drm_display_mode *mode;

	KUNIT_EXPECT_EQ(test, connector->connector_type,
			edp ? DRM_MODE_CONNECTOR_eDP : DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0],
			edp ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);

	list_for_each_entry(mode, &connector->modes, head) {
		int pair_kbps = 7 * mode->clock / (sheet->link == DUAL_LVDS ? 2 : 1);
		int pixel_kbps = mode->clock * 3 * info->bpc;

		if (edp) {
			/* Four lanes, 8b/10b */
			KUNIT_EXPECT_LE(test, pixel_kbps, 4 * 5400000 / 10 * 8);
			KUNIT_EXPECT_GT(test, pixel_kbps, 4 * 2700000 / 10 * 8);
		} else {
			/* Three pairs of seven bits carry the colours, two syncs and DE. */
			KUNIT_EXPECT_EQ(test, 3 * info->bpc + 3, 3 * 7);
			KUNIT_EXPECT_GE(test, pair_kbps, 7 * sheet->khz.min);
			KUNIT_EXPECT_LE(test, pair_kbps, 7 * sheet->khz.max);
		}
	}
}

/* The datasheet's typical figures are 74.9 MHz and 1050 clocks for each channel. */
static void b173hw02_counts_both_channels(struct kunit *test)
{
	struct drm_connector *connector = table_board(test, BOARD(b173hw02)->sheet)->connector;
	struct drm_display_mode *mode = list_last_entry(&connector->modes, typeof(*mode), head);

	KUNIT_EXPECT_EQ(test, mode->clock, 2 * 74900);
	KUNIT_EXPECT_EQ(test, mode->hdisplay, 2 * 960);
	KUNIT_EXPECT_EQ(test, mode->htotal, 2 * 1050);
	KUNIT_EXPECT_EQ(test, mode->vtotal, 1130);

	list_for_each_entry(mode, &connector->modes, head)
		KUNIT_EXPECT_EQ(test, (mode->hsync_start | mode->hsync_end | mode->htotal) % 2, 0);
}

static const struct sheet_edid {
	const char *name;
	const char *compatible;
	const u8 *edid;
} sheet_edids[] = {
	{ "B150XG02 V3", "auo,b150xg02", edid_b150xg02_v3 },
	{ "B154EW01 V9", "auo,b154ew01", edid_b154ew01_v9 },
	{ "B156ZAN03.4", "auo,b156zan03", edid_b156zan03_4 },
};

KUNIT_ARRAY_PARAM(sheet_edids, sheet_edids, ROW_NAME);

static void builtin_modes_match_decoded_edid(struct kunit *test)
{
	const struct sheet_edid *row = test->param_value;
	struct drm_connector *ours = table_board(test, datasheet_of(row->compatible))->connector;
	struct drm_connector *bare = bare_connector(test);
	struct drm_display_mode *mode, *decoded;
	int count;

	mutex_lock(&bare->dev->mode_config.mutex);
	count = drm_add_edid_modes(bare, (struct edid *)row->edid);
	mutex_unlock(&bare->dev->mode_config.mutex);

	decoded = list_first_entry(&bare->probed_modes, typeof(*mode), head);
	list_for_each_entry(mode, &ours->modes, head) {
		KUNIT_ASSERT_GT(test, count--, 0);
		KUNIT_EXPECT_TRUE(test, drm_mode_equal(mode, decoded));
		decoded = list_next_entry(decoded, head);
	}
	KUNIT_EXPECT_EQ(test, count, 0);
}

static struct kunit_case modes_cases[] = {
	KUNIT_CASE_PARAM(modes_meet_limits_and_refresh_rates, each_panel),
	KUNIT_CASE_PARAM(size_matches_the_pixel_pitch, each_panel),
	KUNIT_CASE_PARAM(link_can_carry_the_modes, each_panel),
	KUNIT_CASE(b173hw02_counts_both_channels),
	KUNIT_CASE_PARAM(builtin_modes_match_decoded_edid, sheet_edids_gen_params),
	{ }
};

BOARD_SUITE(modes, modes_cases);
