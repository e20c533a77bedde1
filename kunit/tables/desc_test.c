// SPDX-License-Identifier: GPL-2.0-only
/* Checks every value in the driver's panel descriptors against the datasheets. */

#include <linux/media-bus-format.h>

#include <drm/drm_mode.h>

#include "panels.h"

/* The driver uses 0 to mean that there is no maximum. */
static int driver_max(int limit)
{
	return limit == NO_MAX ? 0 : limit;
}

static bool is_same_range(const struct auo_range *range, const struct value_range *limits)
{
	return range->min == limits->min && range->max == driver_max(limits->max);
}

static void every_compatible_has_a_datasheet(struct kunit *test)
{
	size_t count = 0;

	while (auo_of_match[count].data)
		count++;

	KUNIT_EXPECT_EQ(test, count, ARRAY_SIZE(sheets));
}

static void modes_match_datasheet(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct auo_desc *desc = desc_of(test);
	int i;

	KUNIT_ASSERT_EQ(test, desc->num_modes, sheet->modes[1].khz ? 2 : 1);

	for (i = 0; i < desc->num_modes; i++) {
		const struct videomode *ours = &desc->modes[i], vm = as_videomode(&sheet->modes[i]);

		KUNIT_EXPECT_EQ(test, ours->pixelclock, vm.pixelclock);
		KUNIT_EXPECT_EQ(test, ours->hactive, vm.hactive);
		KUNIT_EXPECT_EQ(test, ours->hfront_porch, vm.hfront_porch);
		KUNIT_EXPECT_EQ(test, ours->hsync_len, vm.hsync_len);
		KUNIT_EXPECT_EQ(test, ours->hback_porch, vm.hback_porch);
		KUNIT_EXPECT_EQ(test, ours->vactive, vm.vactive);
		KUNIT_EXPECT_EQ(test, ours->vfront_porch, vm.vfront_porch);
		KUNIT_EXPECT_EQ(test, ours->vsync_len, vm.vsync_len);
		KUNIT_EXPECT_EQ(test, ours->vback_porch, vm.vback_porch);
		KUNIT_EXPECT_EQ(test, ours->flags, DISPLAY_FLAGS_VSYNC_LOW |
				(sheet->hsync_positive ? DISPLAY_FLAGS_HSYNC_HIGH :
							 DISPLAY_FLAGS_HSYNC_LOW));
	}
}

static void size_and_connector_match_datasheet(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct auo_desc *desc = desc_of(test);
	bool edp = sheet->link == EDP;

	KUNIT_EXPECT_STREQ(test, desc->name, sheet->model);
	KUNIT_EXPECT_EQ(test, desc->width_mm, DIV_ROUND_CLOSEST(sheet->width_um, 1000));
	KUNIT_EXPECT_EQ(test, desc->height_mm, DIV_ROUND_CLOSEST(sheet->height_um, 1000));
	KUNIT_EXPECT_EQ(test, desc->bpc, sheet->bpc);
	KUNIT_EXPECT_EQ(test, desc->connector_type,
			edp ? DRM_MODE_CONNECTOR_eDP : DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, desc->bus_format,
			edp ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);
	KUNIT_EXPECT_EQ(test, desc->dual_link, sheet->link == DUAL_LVDS);
	KUNIT_EXPECT_EQ(test, desc->has_overdrive, sheet->overdrive);
	KUNIT_EXPECT_EQ(test, desc->has_selftest, sheet->selftest);
}

static void supplies_and_pwm_match_datasheet(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct auo_desc *desc = desc_of(test);

	KUNIT_EXPECT_TRUE(test, is_same_range(&desc->vdd_mv, &sheet->vdd_mv));
	KUNIT_EXPECT_TRUE(test, is_same_range(&desc->vled_mv, &sheet->vled_mv));
	KUNIT_EXPECT_TRUE(test, is_same_range(&desc->pwm_hz, &sheet->pwm_hz));
	KUNIT_EXPECT_EQ(test, desc->max_ramp_ms, max(sheet->rise_ms, sheet->fall_ms));

	/* A CCFL panel's datasheet specifies no minimum duty cycle. */
	if (sheet->min_duty_percent)
		KUNIT_EXPECT_EQ(test, desc->min_duty_permille, 10 * sheet->min_duty_percent);
	KUNIT_EXPECT_GE(test, desc->level1_permille, desc->min_duty_permille);
}

static void delays_match_datasheet(struct kunit *test)
{
	static const enum auo_interval intervals[NUM_TIMED_RULES] = {
		[OFF_TIME] = AUO_OFF_TIME,
		[VDD_TO_HPD] = AUO_VDD_TO_HPD,
		[VDD_TO_VIDEO] = AUO_VDD_TO_VIDEO,
		[VLED_TO_PWM] = AUO_VLED_TO_PWM,
		[PWM_TO_LED_EN] = AUO_PWM_TO_LED_EN,
		[VIDEO_TO_LIGHT] = AUO_VIDEO_TO_BACKLIGHT,
		[LED_EN_TO_PWM_OFF] = AUO_LED_EN_TO_PWM_OFF,
		[PWM_TO_VLED_OFF] = AUO_PWM_TO_VLED_OFF,
		[DARK_TO_VIDEO_OFF] = AUO_BACKLIGHT_TO_VIDEO_OFF,
		[VIDEO_TO_VDD_OFF] = AUO_VIDEO_TO_VDD_OFF,
	};
	const struct datasheet *sheet = test->param_value;
	int rule;

	for (rule = 0; rule < NUM_TIMED_RULES; rule++) {
		const struct auo_delay *delay = &desc_of(test)->delays[intervals[rule]];
		const struct limit *limit = &sheet->limits[rule];
		const char *name = limit->name ?: "none";

		KUNIT_EXPECT_STREQ(test, delay->name ?: "none", name);
		KUNIT_EXPECT_EQ_MSG(test, delay->min_ms, limit->min_ms, "%s", name);
		KUNIT_EXPECT_EQ_MSG(test, delay->max_ms, driver_max(limit->max_ms), "%s", name);
	}
}

static struct kunit_case desc_cases[] = {
	KUNIT_CASE(every_compatible_has_a_datasheet),
	PANEL_CASE(modes_match_datasheet),
	PANEL_CASE(size_and_connector_match_datasheet),
	PANEL_CASE(supplies_and_pwm_match_datasheet),
	PANEL_CASE(delays_match_datasheet),
	{ }
};

static struct kunit_suite desc_suite = {
	.name = "auo-desc",
	.test_cases = desc_cases,
};

kunit_test_suite(desc_suite);
