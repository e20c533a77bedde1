// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels' descriptors. Data only.
 *
 * Which two edges a T-number lies between is inferred, except for
 * B156ZAN03.4's T1 to T12, which its datasheet defines in words.
 */

#include <linux/media-bus-format.h>
#include <linux/module.h>

#include <drm/drm_connector.h>

#include "desc.h"

/* Active, front porch, sync and back porch: horizontal, then vertical */
#define AUO_MODE(khz, ha, hf, hs, hb, va, vf, vs, vb, sync) {			\
	.pixelclock = (khz) * 1000,						\
	.hactive = ha, .hfront_porch = hf, .hsync_len = hs, .hback_porch = hb,	\
	.vactive = va, .vfront_porch = vf, .vsync_len = vs, .vback_porch = vb,	\
	.flags = sync,								\
}

#define NH_NV	(DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW)
#define PH_NV	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW)

static const struct videomode b154ew01_modes[] = {
	AUO_MODE(68900, 1280, 21, 32, 75, 800, 4, 4, 8, NH_NV),
};

static const struct auo_delay b154ew01_delays[AUO_NUM_INTERVALS] = {
	[AUO_VDD_TO_VIDEO]		= { "T2", 0, 50 },
	[AUO_VIDEO_TO_VDD_OFF]		= { "T3", 0, 50 },
	[AUO_OFF_TIME]			= { "T4", 400 },
	[AUO_VIDEO_TO_BACKLIGHT]	= { "T5", 200 },
	[AUO_BACKLIGHT_TO_VIDEO_OFF]	= { "T6", 200 },
};

static const struct auo_desc b154ew01 = {
	.name = "B154EW01",
	.modes = b154ew01_modes,
	.num_modes = ARRAY_SIZE(b154ew01_modes),
	.clock_khz = { 50000, 80000 },	/* version VC; V9 allows 85 MHz */
	.htotal = { 1302, 1700 },
	.vtotal = { 803, 832 },
	.refresh_millihz = { 50000 },
	.width_mm = 331,
	.height_mm = 207,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.vdd_mv = { 3000, 3600 },
	.min_duty_permille = 100,	/* inferred: AUO's own inverters go no lower */
	.level1_permille = 100,
	.max_ramp_ms = 10,		/* T1, T7 */
	.delays = b154ew01_delays,
};

static const struct videomode b150xg02_modes[] = {
	AUO_MODE(65000, 1024, 24, 136, 160, 768, 3, 6, 29, NH_NV),
};

static const struct auo_desc b150xg02 = {
	.name = "B150XG02",
	.modes = b150xg02_modes,
	.num_modes = ARRAY_SIZE(b150xg02_modes),
	.clock_khz = { 50000, 68000 },
	.htotal = { 1206, 1648 },	/* stricter than its minimum blanking of 90 */
	.vtotal = { 771, 895 },
	.refresh_millihz = { 55000, 61000 },
	.width_mm = 304,
	.height_mm = 228,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.has_selftest = true,
	.vdd_mv = { 3000, 3600 },
	.min_duty_permille = 100,	/* inferred: AUO's own inverters go no lower */
	.level1_permille = 100,
	.max_ramp_ms = 10,		/* inferred, like the delays */
	.delays = b154ew01_delays,	/* inferred: same vendor, year and interface */
};

/* The datasheet counts one channel; DRM counts both. */
static const struct videomode b173hw02_modes[] = {
	/* What V1 panels report (Linux Hardware Project, CC BY 4.0) */
	AUO_MODE(141500, 1920, 48, 100, 40, 1080, 3, 6, 29, NH_NV),
	/* The datasheet's typical totals, which give 63.1 Hz; the porches are our choice */
	AUO_MODE(149800, 1920, 48, 100, 32, 1080, 3, 6, 41, NH_NV),
};

static const struct auo_delay b173hw02_delays[AUO_NUM_INTERVALS] = {
	[AUO_VDD_TO_VIDEO]		= { "T2", 0, 50 },
	[AUO_VIDEO_TO_BACKLIGHT]	= { "T3", 200 },
	[AUO_BACKLIGHT_TO_VIDEO_OFF]	= { "T4", 200 },
	[AUO_VIDEO_TO_VDD_OFF]		= { "T5", 0, 50 },
	[AUO_OFF_TIME]			= { "T7", 500 },
	[AUO_VLED_TO_PWM]		= { "T8", 10 },
	[AUO_PWM_TO_LED_EN]		= { "T9", 10, 180 },
	[AUO_LED_EN_TO_PWM_OFF]		= { "T10", 10, 180 },
	[AUO_PWM_TO_VLED_OFF]		= { "T11", 10 },
};

static const struct auo_desc b173hw02 = {
	.name = "B173HW02",
	.modes = b173hw02_modes,
	.num_modes = ARRAY_SIZE(b173hw02_modes),
	.clock_khz = { 100000, 170000 },
	.htotal = { 1980, U16_MAX },	/* no maximum except DRM's */
	.vtotal = { 1088, 1680 },
	.refresh_millihz = { 50000 },
	.width_mm = 382,
	.height_mm = 215,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.dual_link = true,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 7000, 21000 },
	.pwm_hz = { 100, 20000 },
	.min_duty_permille = 50,
	.level1_permille = 55,		/* for a PWM of 256 steps that rounds down */
	.max_ramp_ms = 10,		/* T1, T6, T12 */
	.delays = b173hw02_delays,
};

static const struct videomode b156zan03_modes[] = {
	AUO_MODE(533300, 3840, 48, 32, 80, 2160, 3, 5, 54, PH_NV),
	/* 48 Hz, from the datasheet's EDID */
	AUO_MODE(533300, 3840, 48, 32, 80, 2160, 3, 5, 608, PH_NV),
};

static const struct auo_delay b156zan03_delays[AUO_NUM_INTERVALS] = {
	[AUO_VDD_TO_HPD]		= { "T3", 0, 200 },
	[AUO_VIDEO_TO_BACKLIGHT]	= { "T8", 50 },	/* the image takes T7 to appear */
	[AUO_BACKLIGHT_TO_VIDEO_OFF]	= { "T9", 0 },
	[AUO_VIDEO_TO_VDD_OFF]		= { "T10", 0, 500 },
	[AUO_OFF_TIME]			= { "T12", 500 },
	[AUO_VLED_TO_PWM]		= { "T14", 10 },
	[AUO_PWM_TO_LED_EN]		= { "T15", 10 },
	[AUO_LED_EN_TO_PWM_OFF]		= { "T16", 10 },
	[AUO_PWM_TO_VLED_OFF]		= { "T17", 10 },
};

static const struct auo_desc b156zan03 = {
	.name = "B156ZAN03.4",
	.modes = b156zan03_modes,
	.num_modes = ARRAY_SIZE(b156zan03_modes),
	.clock_khz = { 530634, 535966 },	/* inferred: 533.3 MHz, 0.5 % either way */
	.htotal = { 4000, 4000 },
	.vtotal = { 2222, 2776, .ends_only = true },
	.width_mm = 344,
	.height_mm = 194,
	.bpc = 8,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X24,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.connector_type = DRM_MODE_CONNECTOR_eDP,
	.has_overdrive = true,
	.has_selftest = true,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 5000, 21000 },
	.pwm_hz = { 200, 10000 },
	.min_duty_permille = 50,
	.level1_permille = 55,		/* for a PWM of 256 steps that rounds down */
	.max_ramp_ms = 10,		/* T1, T11, T13, T18 */
	.delays = b156zan03_delays,
};

const struct of_device_id auo_of_match[] = {
	{ .compatible = "auo,b150xg02", .data = &b150xg02 },
	{ .compatible = "auo,b154ew01", .data = &b154ew01 },
	{ .compatible = "auo,b156zan03", .data = &b156zan03 },
	{ .compatible = "auo,b173hw02", .data = &b173hw02 },
	{ }
};
MODULE_DEVICE_TABLE(of, auo_of_match);
