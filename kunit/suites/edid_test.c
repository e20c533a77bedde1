// SPDX-License-Identifier: GPL-2.0-only
/* Reading the EDID, and choosing modes from its timings */

#include <drm/drm_property.h>

#include "../fixture/fixture.h"

#define FALLBACK	"using the built-in modes"

static const struct timing b154ew01_vc[] = {
	{ 71110, { 1280, 21, 32, 107 }, { 800, 4, 4, 15 } },
	{ 59260, { 1280, 21, 32, 107 }, { 800, 4, 4, 15 } },
};

static struct sim_board *board_with(struct kunit *test, const struct sim_config *config,
				    const u8 *edid)
{
	struct sim_board *board = started_board(test, config);

	sim_set_edid(board, edid, SIM_EDID_LEN);

	return board;
}

static void edid_is_read_once_and_published(struct kunit *test)
{
	const struct sim_config *config = test->param_value;
	bool edp = config->sheet->link == EDP;
	struct drm_property_blob *blob;
	struct sim_board *board;
	u8 edid[SIM_EDID_LEN];
	unsigned int bytes;

	edid_for(config->sheet, edid);
	board = board_with(test, config, edid);
	KUNIT_EXPECT_GT(test, sim_display_probe_modes(board), 0);
	bytes = board->eeprom.bytes_read;

	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_EQ(test, sim_left_on(board), 0);
	KUNIT_EXPECT_GT(test, sim_display_probe_modes(board), 0);
	KUNIT_EXPECT_EQ(test, board->eeprom.bytes_read, bytes);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], !sim_vdd_is_tied(config) &&
			(edp || config->ddc == SIM_VEDID_ON_VDD));

	blob = board->connector->edid_blob_ptr;
	if (!edp && config->ddc == SIM_NO_DDC) {
		KUNIT_EXPECT_NULL(test, blob);
		KUNIT_EXPECT_EQ(test, logged(test, FALLBACK), 1);
		return;
	}

	KUNIT_ASSERT_NOT_NULL(test, blob);
	KUNIT_ASSERT_EQ(test, blob->length, sizeof(edid));
	KUNIT_EXPECT_EQ(test, memcmp(blob->data, edid, sizeof(edid)), 0);
	KUNIT_EXPECT_EQ(test, logged(test, FALLBACK), 0);
}

static void edp_stays_powered_for_first_modeset(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));

	/* The EDID's second timing gives a size of 293 x 165 mm, which must be ignored. */
	expect_table_modes(test, board);
	sim_sleep_ms(500);
	expect_delay(test, sim_time_to_backlight(board), 50);

	sim_sleep_ms(IDLE_MS);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
}

static void edp_powered_at_boot_still_waits_for_hpd(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03, .hpd = SIM_NO_HPD,
							    .boot_high = BIT(SIM_VDD),
							    .unwired = LOAD_SWITCH));
	ktime_t probed = ktime_get_boottime();

	expect_table_modes(test, board);
	KUNIT_EXPECT_GE(test, us_since(probed), 200 * USEC_PER_MSEC);
}

static void edid_selects_modes_of_revision(struct kunit *test)
{
	struct sim_board *board = board_with(test, BOARD(b154ew01), edid_b154ew01_vc);

	expect_modes(test, board, b154ew01_vc, 2);
	expect_modes(test, board, b154ew01_vc, 2);
	end_board(test, board);

	expect_table_modes(test, board_with(test, BOARD(b154ew01), edid_b154ew01_v9));
}

/* B173HW02 V0's timings (Linux Hardware Project, CC BY 4.0); 40 Hz is too slow. */
static void unknown_revision_offers_only_valid_timings(struct kunit *test)
{
	const struct timing at_60_hz = { 140000, { 1920, 48, 32, 100 }, { 1080, 3, 1, 18 } };
	const struct timing at_40_hz = { 93330, { 1920, 48, 32, 100 }, { 1080, 3, 1, 18 } };
	u8 edid[SIM_EDID_LEN];

	edid_for(BOARD(b173hw02)->sheet, edid);
	edid[10] = 0x42;	/* an unknown product code */
	edid[20] = 0xb5;	/* 10 bits per colour, which must be ignored */
	edid[19] = 4;
	edid_put_timing(edid, 0, &at_40_hz);
	edid_put_timing(edid, 1, &at_60_hz);
	edid_put_timing(edid, 2, &at_60_hz);

	expect_modes(test, board_with(test, BOARD(b173hw02), edid), &at_60_hz, 1);
}

static void only_detailed_timings_are_used(struct kunit *test)
{
	const struct timing detailed = { 62000, { 1024, 24, 136, 136 }, { 768, 3, 6, 23 } };
	u8 edid[SIM_EDID_LEN];

	memcpy(edid, edid_b150xg02_v3, sizeof(edid));
	edid[36] = 0x08;	/* established 1024 x 768 at 60 Hz, which is within the limits */
	edid_put_timing(edid, 0, &detailed);

	expect_modes(test, board_with(test, BOARD(b150xg02), edid), &detailed, 1);
}

static const struct bad_edid {
	const char *name;
	unsigned int len;
	int fill;		/* the value of every byte, or -1 for a real EDID */
	int offset, value;
	bool fix_checksum;
} bad_edids[] = {
	{ "absent", 0, -1 },
	{ "truncated", 64, -1 },
	{ "corrupt", 128, -1, 60, 0x55 },
	{ "all ones", 128, 0xff, 0, 0xff },
	{ "all zeroes", 128, 0 },
	{ "clock too fast", 128, -1, 55, 0x30, true },
	{ "interlaced", 128, -1, 71, 0x98, true },
	{ "no sync pulse", 128, -1, 63, 0, true },
};

KUNIT_ARRAY_PARAM(bad_edids, bad_edids, ROW_NAME);

static void expect_fallback(struct kunit *test, enum sim_ddc ddc, unsigned int power_cycles)
{
	const struct bad_edid *row = test->param_value;
	struct sim_board *board = started_board(test, BOARD(b154ew01, .ddc = ddc));
	u8 edid[SIM_EDID_LEN];
	int i;

	memcpy(edid, edid_b154ew01_v9, sizeof(edid));
	if (row->fill >= 0)
		memset(edid, row->fill, sizeof(edid));
	edid[row->offset] = row->value;
	if (row->fix_checksum)
		edid_fix_checksum(edid);
	sim_set_edid(board, edid, row->len);

	for (i = 0; i < 3; i++)
		expect_table_modes(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], power_cycles);

	switch_on(test, board);
	expect_table_modes(test, board);
	KUNIT_EXPECT_EQ(test, logged(test, FALLBACK), 1);
}

/* The driver retries with VDD on only if the EEPROM does not respond at all. */
static void bad_edid_falls_back_to_builtin_modes(struct kunit *test)
{
	const struct bad_edid *row = test->param_value;

	expect_fallback(test, SIM_VEDID_ALWAYS_ON, row->len ? 0 : 1);
}

static void bad_edid_on_vdd_costs_one_power_cycle(struct kunit *test)
{
	expect_fallback(test, SIM_VEDID_ON_VDD, 1);
}

static void hung_bus_does_not_extend_vdd_pulse(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b154ew01, .ddc = SIM_VEDID_ON_VDD));

	board->eeprom.hang_ms = 1000;
	expect_table_modes(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], 1);
	KUNIT_EXPECT_LE(test, us_between(board, SIM_VDD, 1, SIM_VDD, 0), 50000);

	/* The driver reads again when the panel is on, because that needs no extra power cycle. */
	board->eeprom.hang_ms = 0;
	switch_on(test, board);
	expect_modes(test, board, b154ew01_vc, 2);
}

static void dead_edp_panel_is_not_powered_at_every_probe(struct kunit *test)
{
	struct sim_board *board = started_board(test, BOARD(b156zan03));
	unsigned int power_cycles;

	board->hpd_failures = 100;
	expect_table_modes(test, board);
	power_cycles = board->rises[SIM_VDD];
	expect_table_modes(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VDD], power_cycles);
}

static void edid_of_another_panel_is_reported(struct kunit *test)
{
	expect_table_modes(test, board_with(test, BOARD(b173hw02), edid_b154ew01_v9));
	KUNIT_EXPECT_EQ(test, logged(test, "<4>panel-auo-notebook slot0:dual: the EDID describes"),
			1);
	KUNIT_EXPECT_EQ(test, logged(test, "describes AUO 0x1974 \"B154EW01 V9\", 1280x800"), 1);
	KUNIT_EXPECT_EQ(test, logged(test, "but compatible specifies B173HW02, 1920x1080"), 1);
}

static struct kunit_case edid_cases[] = {
	KUNIT_CASE_PARAM(edid_is_read_once_and_published, each_wiring),
	KUNIT_CASE(edp_stays_powered_for_first_modeset),
	KUNIT_CASE(edp_powered_at_boot_still_waits_for_hpd),
	KUNIT_CASE(edid_selects_modes_of_revision),
	KUNIT_CASE(unknown_revision_offers_only_valid_timings),
	KUNIT_CASE(only_detailed_timings_are_used),
	KUNIT_CASE_PARAM(bad_edid_falls_back_to_builtin_modes, bad_edids_gen_params),
	KUNIT_CASE_PARAM(bad_edid_on_vdd_costs_one_power_cycle, bad_edids_gen_params),
	KUNIT_CASE(hung_bus_does_not_extend_vdd_pulse),
	KUNIT_CASE(dead_edp_panel_is_not_powered_at_every_probe),
	KUNIT_CASE(edid_of_another_panel_is_reported),
	{ }
};

BOARD_SUITE(edid, edid_cases);
