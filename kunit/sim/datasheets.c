// SPDX-License-Identifier: GPL-2.0-only
/*
 * One row for each panel, typed in from the datasheets apart from the driver's
 * tables. scripts/datasheets.py reads the names, sizes and limits from here,
 * so keep them one to a line.
 */

#include <linux/export.h>
#include <linux/string.h>

#include "datasheets.h"

const struct datasheet datasheets[] = {
	{
		.compatible = "auo,b154ew01",
		.model = "B154EW01",
		.link = SINGLE_LVDS,
		.bpc = 6,
		.width_um = 331200, .height_um = 207000, .pitch_nm = 258800,
		.modes[0] = { 68900, { 1280, 21, 32, 75 }, { 800, 4, 4, 8 }, 600 },
		.khz = { 50000, 80000 },
		.htotal = { 1302, 1700 },
		.vtotal = { 803, 832 },
		.hz = { 50, NO_MAX },
		.limits[VDD_TO_VIDEO] = { "T2", 0, 50 },
		.limits[VIDEO_TO_VDD_OFF] = { "T3", 0, 50 },
		.limits[OFF_TIME] = { "T4", 400, NO_MAX },
		.limits[VIDEO_TO_LIGHT] = { "T5", 200, NO_MAX },
		.limits[DARK_TO_VIDEO_OFF] = { "T6", 200, NO_MAX },
		.to_light_ms = 200, .off_and_on_ms = 800,
		.inverter = MAX8759,
		.edid = edid_b154ew01_vc,
	}, {
		.compatible = "auo,b150xg02",
		.model = "B150XG02",
		.link = SINGLE_LVDS,
		.bpc = 6,
		.width_um = 304100, .height_um = 228100, .pitch_nm = 297000,
		.modes[0] = { 65000, { 1024, 24, 136, 160 }, { 768, 3, 6, 29 }, 600 },
		.khz = { 50000, 68000 },
		.htotal = { 1206, 1648 },
		.vtotal = { 771, 895 },
		.hz = { 55, 61 },
		/* Inferred: B154EW01's */
		.limits[VDD_TO_VIDEO] = { "T2", 0, 50 },
		.limits[VIDEO_TO_VDD_OFF] = { "T3", 0, 50 },
		.limits[OFF_TIME] = { "T4", 400, NO_MAX },
		.limits[VIDEO_TO_LIGHT] = { "T5", 200, NO_MAX },
		.limits[DARK_TO_VIDEO_OFF] = { "T6", 200, NO_MAX },
		.to_light_ms = 200, .off_and_on_ms = 800,
		.inverter = MAX8709,
		.selftest = true,
		.edid = edid_b150xg02_v3,
	}, {
		.compatible = "auo,b173hw02",
		.model = "B173HW02",
		.link = DUAL_LVDS,
		.bpc = 6,
		.width_um = 381888, .height_um = 214812, .pitch_nm = 198900,
		/* Reported by V1 panels (Linux Hardware Project, CC BY 4.0) */
		.modes[0] = { 141500, { 1920, 48, 100, 40 }, { 1080, 3, 6, 29 }, 600 },
		.modes[1] = { 2 * 74900, { 1920, 48, 100, 32 }, { 1080, 3, 6, 41 }, 631 },
		.khz = { 50000, 85000 },
		.htotal = { 990, NO_MAX },
		.vtotal = { 1088, 1680 },
		.hz = { 50, NO_MAX },
		.limits[VDD_TO_VIDEO] = { "T2", 0, 50 },
		.limits[VIDEO_TO_LIGHT] = { "T3", 200, NO_MAX },
		.limits[DARK_TO_VIDEO_OFF] = { "T4", 200, NO_MAX },
		.limits[VIDEO_TO_VDD_OFF] = { "T5", 0, 50 },
		.limits[OFF_TIME] = { "T7", 500, NO_MAX },
		.limits[VLED_TO_PWM] = { "T8", 10, NO_MAX },
		.limits[PWM_TO_LED_EN] = { "T9", 10, 180 },
		.limits[LED_EN_TO_PWM_OFF] = { "T10", 10, 180 },
		.limits[PWM_TO_VLED_OFF] = { "T11", 10, NO_MAX },
		.to_light_ms = 200, .off_and_on_ms = 900,
		.pwm_hz = { 100, 20000 },
		.min_duty_percent = 5,
	}, {
		.compatible = "auo,b156zan03",
		.model = "B156ZAN03.4",
		.link = EDP,
		.bpc = 8,
		.width_um = 344218, .height_um = 193622, .pitch_nm = 89640,
		.hsync_positive = true,
		.modes[0] = { 533300, { 3840, 48, 32, 80 }, { 2160, 3, 5, 54 }, 600 },
		.modes[1] = { 533300, { 3840, 48, 32, 80 }, { 2160, 3, 5, 608 }, 480 },
		/* The tolerance is inferred */
		.khz = { 533300 - 533300 / 200, 533300 + 533300 / 200 },
		.htotal = { 4000, 4000 },
		.vtotal = { 2222, 2776 },
		.fixed_vtotals = true,
		.hz = { 47, 61 },
		.limits[VDD_TO_HPD] = { "T3", 0, 200 },
		.limits[VIDEO_TO_LIGHT] = { "T8", 50, NO_MAX },
		.limits[DARK_TO_VIDEO_OFF] = { "T9", 0, NO_MAX },
		.limits[VIDEO_TO_VDD_OFF] = { "T10", 0, 500 },
		.limits[OFF_TIME] = { "T12", 500, NO_MAX },
		.limits[VLED_TO_PWM] = { "T14", 10, NO_MAX },
		.limits[PWM_TO_LED_EN] = { "T15", 10, NO_MAX },
		.limits[LED_EN_TO_PWM_OFF] = { "T16", 10, NO_MAX },
		.limits[PWM_TO_VLED_OFF] = { "T17", 10, NO_MAX },
		.to_light_ms = 130, .off_and_on_ms = 650,
		.pwm_hz = { 200, 10000 },
		.min_duty_percent = 5,
		.overdrive = true, .selftest = true,
		.edid = edid_b156zan03_4,
	},
	{ }
};
EXPORT_SYMBOL_GPL(datasheets);

const struct datasheet *datasheet_of(const char *compatible)
{
	const struct datasheet *sheet;

	for (sheet = datasheets; sheet->compatible; sheet++)
		if (!strcmp(sheet->compatible, compatible))
			return sheet;

	return NULL;
}
EXPORT_SYMBOL_GPL(datasheet_of);
