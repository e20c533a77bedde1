// SPDX-License-Identifier: GPL-2.0-only
/* Mutated EDIDs, with their checksums repaired */

#include <linux/module.h>

#include <drm/drm_device.h>

#include "../fixture/fixture.h"

/* Most changes are in the first two timings, and are small enough to stay near a limit. */
static size_t mutate(struct rnd_state *random, u8 *edid)
{
	size_t blocks = random_below(random, 8) ? 1 : 2;
	int changes = 1 + random_below(random, 5);

	while (changes--) {
		u8 *byte;

		if (random_below(random, 4))
			byte = &edid[54 + random_below(random, 36)];
		else
			byte = &edid[8 + random_below(random, SIM_EDID_LEN - 8)];

		if (random_below(random, 2))
			*byte += random_below(random, 9) - 4;
		else
			*byte = random_below(random, 256);
	}

	if (blocks == 2) {
		edid[126] = 1;
		prandom_bytes_state(random, edid + SIM_EDID_LEN, SIM_EDID_LEN);
		edid[SIM_EDID_LEN] = random_below(random, 2) ? 0x02 : 0x70;	/* CTA, DisplayID */
		edid_fix_checksum(edid + SIM_EDID_LEN);
	}
	edid_fix_checksum(edid);

	return blocks * SIM_EDID_LEN;
}

/* Checks the probed modes, and removes them. */
static void check_probed_modes(struct kunit *test, const struct datasheet *sheet,
			       struct drm_connector *connector)
{
	struct drm_display_mode *mode, *next, *other;
	int preferred = 0;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		KUNIT_EXPECT_TRUE_MSG(test, mode_is_allowed(sheet, mode), DRM_MODE_FMT,
				      DRM_MODE_ARG(mode));
		if (mode->type & DRM_MODE_TYPE_PREFERRED)
			preferred++;

		list_del(&mode->head);
		list_for_each_entry(other, &connector->probed_modes, head)
			KUNIT_EXPECT_FALSE(test, drm_mode_equal(mode, other));
		drm_mode_destroy(connector->dev, mode);
	}

	KUNIT_EXPECT_EQ(test, preferred, 1);
	KUNIT_EXPECT_EQ(test, connector->display_info.bpc, sheet->bpc);
}

static void mutated_edid_never_yields_invalid_mode(struct kunit *test)
{
	unsigned long seed = (unsigned long)test->param_value;
	struct drm_connector *connector = bare_connector(test);
	struct sim_config config = {
		.no_display = true,
		.backlight = SIM_BL_NONE,
		.unwired = BIT(SIM_ENABLE) | BIT(SIM_OVERDRIVE) | BIT(SIM_SELFTEST),
	};
	int i, panels = 0;
	struct sim_board *board;
	struct rnd_state random;

	while (datasheets[panels].compatible)
		panels++;

	config.sheet = &datasheets[seed % panels];
	board = started_board(test, &config);
	board->hpd_ms = 0;
	prandom_seed_state(&random, seed);

	for (i = 0; i < BATCH_SIZE; i++) {
		u8 edid[2 * SIM_EDID_LEN];
		struct drm_panel *panel;

		edid_for(config.sheet, edid);
		sim_set_edid(board, edid, mutate(&random, edid));

		/* The driver reads an EDID once, so each needs a probe of its own. */
		device_release_driver(sim_panel_device(board));
		KUNIT_ASSERT_EQ(test, device_attach(sim_panel_device(board)), 1);
		panel = panel_of(test, board);

		mutex_lock(&connector->dev->mode_config.mutex);
		drm_panel_get_modes(panel, connector);
		check_probed_modes(test, config.sheet, connector);
		mutex_unlock(&connector->dev->mode_config.mutex);
	}

	/* Some of the mutated EDIDs must be usable, and some not. */
	KUNIT_EXPECT_GT(test, logged(test, "using the built-in modes"), 0);
	KUNIT_EXPECT_LT(test, logged(test, "using the built-in modes"), BATCH_SIZE);
}

static struct kunit_case fuzz_cases[] = {
	KUNIT_CASE_PARAM(mutated_edid_never_yields_invalid_mode, each_batch),
	{ }
};

BOARD_SUITE(fuzz, fuzz_cases);

MODULE_DESCRIPTION("10,000 mutated EDIDs for the AUO notebook panels");
MODULE_LICENSE("GPL");
