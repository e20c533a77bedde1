/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs a case once for each datasheet, and finds the driver's descriptor for that panel. */
#ifndef TABLES_PANELS_H
#define TABLES_PANELS_H

#include <kunit/test.h>
#include <linux/string.h>

#include "../../drivers/panel/desc.h"
#include "../sim/datasheets.h"

static const struct datasheet sheets[] = {
#include "datasheets.inc"
};

static inline void name_sheet(const struct datasheet *sheet, char *name)
{
	strscpy(name, sheet->model, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(sheets, sheets, name_sheet);

#define PANEL_CASE(function) KUNIT_CASE_PARAM(function, sheets_gen_params)

static inline const struct auo_desc *desc_of(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct of_device_id *match = auo_of_match;

	while (match->data && strcmp(match->compatible, sheet->compatible))
		match++;

	KUNIT_ASSERT_NOT_NULL(test, match->data);
	return match->data;
}

/* A datasheet gives the timing of one channel, while the driver counts both. */
static inline int channels(const struct datasheet *sheet)
{
	return sheet->link == DUAL_LVDS ? 2 : 1;
}

static inline struct videomode as_videomode(const struct timing *timing)
{
	return (struct videomode){
		.pixelclock = timing->khz * 1000UL,
		.hactive = timing->horizontal[0], .hfront_porch = timing->horizontal[1],
		.hsync_len = timing->horizontal[2], .hback_porch = timing->horizontal[3],
		.vactive = timing->vertical[0], .vfront_porch = timing->vertical[1],
		.vsync_len = timing->vertical[2], .vback_porch = timing->vertical[3],
	};
}

#endif
