// SPDX-License-Identifier: GPL-2.0-only
/* Checks the mode calculations on both sides of each datasheet limit. */

#include <linux/time64.h>

#include "../../drivers/panel/timing.h"
#include "panels.h"

static int sum(const int *parts)
{
	return parts[0] + parts[1] + parts[2] + parts[3];
}

static bool is_within(const struct value_range *limits, s64 value, s64 unit)
{
	return value >= limits->min * unit &&
	       (limits->max == NO_MAX || value <= limits->max * unit);
}

/* Whether the datasheet allows a timing. This avoids division, so nothing is rounded. */
static bool is_allowed(const struct datasheet *sheet, int khz, int htotal, int vtotal)
{
	if (sheet->fixed_vtotals && vtotal != sheet->vtotal.min && vtotal != sheet->vtotal.max)
		return false;

	return is_within(&sheet->khz, khz, channels(sheet)) &&
	       is_within(&sheet->vtotal, vtotal, 1) &&
	       is_within(&sheet->htotal, htotal, channels(sheet)) &&
	       htotal % channels(sheet) == 0 &&
	       is_within(&sheet->hz, khz * 1000LL, (s64)htotal * vtotal);
}

/* Expects the driver to agree with the datasheet, and returns whether the timing is allowed. */
static bool expect_verdict(struct kunit *test, int khz, int htotal, int vtotal)
{
	const struct datasheet *sheet = test->param_value;
	bool allowed = is_allowed(sheet, khz, htotal, vtotal);
	char reason[AUO_REASON_LEN] = "";
	struct videomode vm = {
		.pixelclock = khz * 1000UL,
		.hactive = sheet->modes->horizontal[0],
		.hback_porch = htotal - sheet->modes->horizontal[0],
		.vactive = sheet->modes->vertical[0],
		.vback_porch = vtotal - sheet->modes->vertical[0],
	};

	KUNIT_EXPECT_EQ_MSG(test, auo_timing_is_valid(desc_of(test), &vm, reason), allowed,
			    "%d kHz, %d by %d: %s", khz, htotal, vtotal, reason);
	return allowed;
}

#define NUM_SAMPLES 7

/* Samples 0 to 2 are around the minimum, 3 to 5 are around the maximum, and 6 is typical. */
static int sample(const struct value_range *limits, int unit, int typical, int i)
{
	int offset = i % 3 - 1;

	if (i == NUM_SAMPLES - 1)
		return typical;
	if (i < 3)
		return limits->min * unit + offset;
	if (limits->max == NO_MAX)
		return 2 * typical + offset;
	return limits->max * unit + offset;
}

/* Returns how many of the clocks were allowed. */
static int try_clocks(struct kunit *test, int htotal, int vtotal)
{
	const struct datasheet *sheet = test->param_value;
	const int rates[] = { sheet->hz.min, min(sheet->hz.max, 120) };
	int i, allowed = 0;

	for (i = 0; i < NUM_SAMPLES; i++) {
		int khz = sample(&sheet->khz, channels(sheet), sheet->modes->khz, i);

		if (expect_verdict(test, khz, htotal, vtotal))
			allowed++;
	}

	/* Three clocks around each limit of the refresh rate */
	for (i = 0; i < 3 * ARRAY_SIZE(rates); i++) {
		int khz = htotal * vtotal * rates[i / 3] / 1000 + i % 3 - 1;

		if (expect_verdict(test, khz, htotal, vtotal))
			allowed++;
	}

	return allowed;
}

static void limits_match_datasheet_at_every_corner(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	int typical_htotal = sum(sheet->modes->horizontal);
	int typical_vtotal = sum(sheet->modes->vertical);
	int h, v, allowed = 0;

	for (h = 0; h < NUM_SAMPLES; h++) {
		int htotal = sample(&sheet->htotal, channels(sheet), typical_htotal, h);

		for (v = 0; v < NUM_SAMPLES; v++) {
			int vtotal = sample(&sheet->vtotal, 1, typical_vtotal, v);

			allowed += try_clocks(test, htotal, vtotal);
		}
	}

	KUNIT_EXPECT_GT(test, allowed, 0);
}

static void builtin_modes_are_valid(struct kunit *test)
{
	const struct auo_desc *desc = desc_of(test);
	char reason[AUO_REASON_LEN] = "";
	int i;

	for (i = 0; i < desc->num_modes; i++)
		KUNIT_EXPECT_TRUE_MSG(test, auo_timing_is_valid(desc, &desc->modes[i], reason),
				      "%s", reason);
}

/* Makes one member of the first mode invalid, and expects a reason that contains the text. */
#define EXPECT_REJECTION(member, value, ...) do {					\
	struct videomode vm = as_videomode(sheet->modes);			\
	char reason[AUO_REASON_LEN] = "", expected[AUO_REASON_LEN];		\
										\
	vm.member = (value);							\
	snprintf(expected, sizeof(expected), __VA_ARGS__);				\
	KUNIT_EXPECT_FALSE(test, auo_timing_is_valid(desc_of(test), &vm, reason)); \
	KUNIT_EXPECT_TRUE_MSG(test, strstr(reason, expected), "%s", reason);	\
} while (0)

static void rejection_gives_value_and_range(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	EXPECT_REJECTION(hactive, 640, "hactive is 640, allowed %d", sheet->modes->horizontal[0]);
	EXPECT_REJECTION(vactive, 480, "vactive is 480, allowed %d", sheet->modes->vertical[0]);
	EXPECT_REJECTION(pixelclock, 25000000, "is 25000, allowed %d to %d",
			 sheet->khz.min * channels(sheet), sheet->khz.max * channels(sheet));
	EXPECT_REJECTION(flags, DISPLAY_FLAGS_INTERLACED, "interlaced");
	EXPECT_REJECTION(flags, DISPLAY_FLAGS_DE_LOW, "de-active is 0, allowed 1");
}

static void totals_do_not_wrap_into_range(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct videomode wide = as_videomode(sheet->modes), tall = wide;
	char reason[AUO_REASON_LEN];

	wide.hfront_porch += BIT(31);
	wide.hback_porch += BIT(31);
	KUNIT_EXPECT_FALSE(test, auo_timing_is_valid(desc_of(test), &wide, reason));

	tall.vfront_porch += BIT(31);
	tall.vback_porch += BIT(31);
	KUNIT_EXPECT_FALSE(test, auo_timing_is_valid(desc_of(test), &tall, reason));
}

static void modes_are_compared_by_clock_and_totals(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct videomode vm = as_videomode(sheet->modes);
	struct videomode shifted = vm, faster = vm, wider = vm, taller = vm;

	shifted.hfront_porch += 2;
	shifted.hback_porch -= 2;
	faster.pixelclock += 1000;
	wider.hsync_len++;
	taller.vsync_len++;

	KUNIT_EXPECT_TRUE(test, auo_timing_is_same(&vm, &shifted));
	KUNIT_EXPECT_FALSE(test, auo_timing_is_same(&vm, &faster));
	KUNIT_EXPECT_FALSE(test, auo_timing_is_same(&vm, &wider));
	KUNIT_EXPECT_FALSE(test, auo_timing_is_same(&vm, &taller));
}

static void per_channel_timing_is_recognised(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct auo_desc *desc = desc_of(test);
	struct videomode vm = as_videomode(sheet->modes), narrow = vm, slow = vm;

	narrow.hactive /= 2;
	slow.pixelclock /= 2;

	KUNIT_EXPECT_FALSE(test, auo_timing_is_per_channel(desc, &vm));
	KUNIT_EXPECT_EQ(test, auo_timing_is_per_channel(desc, &narrow), channels(sheet) == 2);
	KUNIT_EXPECT_EQ(test, auo_timing_is_per_channel(desc, &slow), channels(sheet) == 2);
}

/* A CCFL panel's datasheet leaves the frequency to the inverter. */
static void pwm_period_limits_are_exact(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct auo_desc *desc = desc_of(test);
	bool any = !sheet->pwm_hz.max;
	u32 shortest = DIV_ROUND_UP(NSEC_PER_SEC, sheet->pwm_hz.max ?: 100000);
	u32 longest = NSEC_PER_SEC / (sheet->pwm_hz.min ?: 1);

	KUNIT_EXPECT_TRUE(test, auo_pwm_period_is_valid(desc, shortest));
	KUNIT_EXPECT_TRUE(test, auo_pwm_period_is_valid(desc, longest));
	KUNIT_EXPECT_EQ(test, auo_pwm_period_is_valid(desc, shortest - 1), any);
	KUNIT_EXPECT_EQ(test, auo_pwm_period_is_valid(desc, longest + 1), any);
}

static struct kunit_case timing_cases[] = {
	PANEL_CASE(builtin_modes_are_valid),
	PANEL_CASE(limits_match_datasheet_at_every_corner),
	PANEL_CASE(rejection_gives_value_and_range),
	PANEL_CASE(totals_do_not_wrap_into_range),
	PANEL_CASE(modes_are_compared_by_clock_and_totals),
	PANEL_CASE(per_channel_timing_is_recognised),
	PANEL_CASE(pwm_period_limits_are_exact),
	{ }
};

static struct kunit_suite timing_suite = {
	.name = "auo-timing",
	.test_cases = timing_cases,
};

kunit_test_suite(timing_suite);
