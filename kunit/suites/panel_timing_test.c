// SPDX-License-Identifier: GPL-2.0-only
/* The "panel-timing" node, with timings on both sides of each panel's limits */

#include "../fixture/fixture.h"

#define B150(khz, hback, vback) \
	"auo,b150xg02", { khz, { 1024, 24, 136, hback }, { 768, 1, 1, vback } }
#define B154(khz, hback, vback) \
	"auo,b154ew01", { khz, { 1280, 8, 8, hback }, { 800, 1, 1, vback } }
#define B156(khz, hback, vback) \
	"auo,b156zan03", { khz, { 3840, 48, 32, hback }, { 2160, 3, 5, vback } }
#define B173(khz, hback, vback) \
	"auo,b173hw02", { khz, { 1920, 20, 20, hback }, { 1080, 2, 2, vback } }

static const struct override {
	const char *name;
	const char *compatible;
	struct timing timing;
	const char *reason;
} overrides[] = {
	{ "B150XG02, minimum totals", B150(55000, 22, 1) },
	{ "B150XG02, fastest clock", B150(68000, 160, 125) },
	{ "B150XG02, longest line", B150(68000, 464, 1), "mHz is 53517, allowed 55000 to 61000" },
	{ "B150XG02, blanking of 181", B150(55000, 21, 1), "total is 1205, allowed 1206 to 1648" },
	{ "B150XG02, too many lines", B150(68000, 160, 126), "total is 896, allowed 771 to 895" },
	{ "B150XG02, 74.25 MHz", B150(74250, 160, 36), "kHz is 74250, allowed 50000 to 68000" },
	{ "B150XG02, just over 61 Hz", B150(66080, 160, 36), "mHz is 61001, allowed 55000 to" },
	{ "B154EW01, 74.25 MHz", B154(74250, 204, 23) },
	{ "B154EW01, minimum totals", B154(52276, 6, 1) },
	{ "B154EW01, maximum totals", B154(80000, 404, 30) },
	{ "B154EW01, under 50 Hz", B154(52275, 6, 1), "mHz is 49999, allowed 50000 or more" },
	{ "B154EW01, V9's clock", B154(80001, 404, 30), "kHz is 80001, allowed 50000 to 80000" },
	{ "B154EW01, long line", B154(80000, 405, 30), "total is 1701, allowed 1302 to 1700" },
	{ "B154EW01, too many lines", B154(80000, 404, 31), "total is 833, allowed 803 to 832" },
	{ "B154EW01, 16-bit wrap", B154(68900, 65536 + 112, 14), "horizontal total is 66944" },
	{ "B154EW01, 32-bit wrap", "auo,b154ew01",
	  { 68900, { 1280, -1, 32, 97 }, { 800, 4, 4, 8 } }, "horizontal total is 4294967295" },
	{ "B154EW01, another size", "auo,b154ew01",
	  { 68900, { 1280, 21, 32, 75 }, { 768, 4, 4, 40 } }, "vactive is 768, allowed 800" },
	{ "B156ZAN03.4, slow clock", B156(530634, 80, 54) },
	{ "B156ZAN03.4, 48 Hz", B156(535966, 80, 608) },
	{ "B156ZAN03.4, too fast", B156(535967, 80, 54), "is 535967, allowed 530634 to 535966" },
	{ "B156ZAN03.4, long line", B156(533300, 82, 54), "total is 4002, allowed 4000" },
	{ "B156ZAN03.4, 50 Hz", B156(533300, 80, 498), "total is 2666, allowed 2222 or 2776" },
	{ "B173HW02, 148.5 MHz", B173(148500, 240, 41) },
	{ "B173HW02, minimum totals", B173(170000, 20, 4) },
	{ "B173HW02, short line", B173(148500, 18, 41), "total is 1978, allowed 1980 to" },
	{ "B173HW02, too few lines", B173(148500, 240, 3), "total is 1087, allowed 1088 to 1680" },
	{ "B173HW02, too fast", B173(170001, 240, 41), "kHz is 170001, allowed 100000 to 170000" },
	{ "B173HW02, under 50 Hz", B173(120000, 240, 41), "mHz is 48484, allowed 50000 or more" },
	{ "B173HW02, odd porch", B173(148500, 241, 41), "hback-porch is 241, but two channels" },
	{ "B173HW02, one channel's clock", B173(74250, 240, 41), "this is a per-channel timing" },
	{ "B173HW02, one channel", "auo,b173hw02",
	  { 74900, { 960, 24, 50, 16 }, { 1080, 3, 6, 41 } },
	  "hactive is 960, allowed 1920; this is a per-channel timing" },
};

KUNIT_ARRAY_PARAM(overrides, overrides, ROW_NAME);

static struct sim_board *board_with_timing(struct kunit *test, const char *compatible,
					   const struct timing *timing, enum sim_ddc ddc)
{
	const struct sim_config config = { .sheet = datasheet_of(compatible),
					   .has_panel_timing = true,
					   .platform_edp = true, .ddc = ddc };
	struct sim_board *board = new_board(test, &config);

	sim_set_panel_timing(board, timing);

	return board;
}

static void is_accepted_only_within_limits(struct kunit *test)
{
	const struct override *row = test->param_value;
	struct sim_board *board =
		board_with_timing(test, row->compatible, &row->timing, SIM_NO_DDC);
	struct drm_display_mode *first;

	start(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, "panel-timing ignored"), row->reason ? 1 : 0);

	if (row->reason) {
		KUNIT_EXPECT_EQ_MSG(test, logged(test, row->reason), 1, "%s", row->reason);
		expect_table_modes(test, board);
		return;
	}

	switch_on(test, board);
	first = list_first_entry(&board->connector->modes, typeof(*first), head);
	expect_timing(test, first, &row->timing);
	KUNIT_EXPECT_TRUE(test, first->flags & DRM_MODE_FLAG_NVSYNC);
}

static void is_preferred_over_edid_and_listed_once(struct kunit *test)
{
	const struct timing expected[] = {
		{ 59260, { 1280, 40, 40, 80 }, { 800, 4, 4, 15 } },
		{ 71110, { 1280, 21, 32, 107 }, { 800, 4, 4, 15 } },
	};
	struct sim_board *board =
		board_with_timing(test, "auo,b154ew01", expected, SIM_VEDID_ALWAYS_ON);

	start(test, board);
	expect_modes(test, board, expected, 2);
}

static const struct bad_property {
	const char *name;
	int value;		/* -1 removes the property */
	const char *message;
} bad_properties[] = {
	{ "de-active", 0, "de-active is 0, allowed 1" },
	{ "interlaced", 1, "interlaced, doublescan and doubleclk are not allowed" },
	{ "hsync-len", -1, "panel-timing ignored: a property is missing" },
};

KUNIT_ARRAY_PARAM(bad_properties, bad_properties, ROW_NAME);

static void invalid_node_is_ignored(struct kunit *test)
{
	const struct timing timing = { 74250, { 1280, 8, 8, 204 }, { 800, 1, 1, 23 } };
	struct sim_board *board = board_with_timing(test, "auo,b154ew01", &timing, SIM_NO_DDC);
	struct device_node *np = sim_node(board->panel_np, "panel-timing");
	const struct bad_property *bad_property = test->param_value;

	if (bad_property->value < 0)
		sim_prop_drop(board, np, bad_property->name);
	else
		sim_prop_u32(board, np, bad_property->name, bad_property->value);

	start(test, board);
	expect_table_modes(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, bad_property->message), 1);
}

static struct kunit_case panel_timing_cases[] = {
	KUNIT_CASE_PARAM(is_accepted_only_within_limits, overrides_gen_params),
	KUNIT_CASE(is_preferred_over_edid_and_listed_once),
	KUNIT_CASE_PARAM(invalid_node_is_ignored, bad_properties_gen_params),
	{ }
};

BOARD_SUITE(panel_timing, panel_timing_cases);
