// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulator's checker accepts edges exactly at the limits, and detects each
 * kind of violation.
 */

#include "../fixture/fixture.h"

struct step {
	int line;
	bool level;
	int ms;
};

/* A valid cycle of B173HW02, after VDD fell at 0 ms */
static const struct step good_record[] = {
	{ SIM_VDD, 1, 500 }, { SIM_VIDEO, 1, 550 }, { SIM_VLED, 1, 730 }, { SIM_PWM, 1, 740 },
	{ SIM_LED_EN, 1, 750 }, { SIM_BACKLIGHT, 1, 750 }, { SIM_LED_EN, 0, 1000 },
	{ SIM_BACKLIGHT, 0, 1000 }, { SIM_PWM, 0, 1010 }, { SIM_VLED, 0, 1020 },
	{ SIM_VIDEO, 0, 1200 }, { SIM_VDD, 0, 1250 },
};

static const struct mistake {
	const char *name;
	unsigned long violated;
	struct step moved[2];
} mistakes[] = {
	{ "none" },
	{ "off too briefly", BIT(OFF_TIME), { { SIM_VDD, 1, 499 }, { SIM_VIDEO, 1, 549 } } },
	{ "video late", BIT(VDD_TO_VIDEO) | BIT(VIDEO_TO_LIGHT), { { SIM_VIDEO, 1, 551 } } },
	{ "video before VDD", BIT(INPUT_WITHOUT_VDD), { { SIM_VIDEO, 1, 499 } } },
	{ "backlight early", BIT(VIDEO_TO_LIGHT), { { SIM_BACKLIGHT, 1, 749 } } },
	{ "PWM early", BIT(VLED_TO_PWM), { { SIM_PWM, 1, 739 } } },
	{ "PWM before VLED", BIT(VLED_TO_PWM), { { SIM_PWM, 1, 700 } } },
	{ "LED_EN early", BIT(PWM_TO_LED_EN), { { SIM_PWM, 1, 741 } } },
	{ "LED_EN late", BIT(PWM_TO_LED_EN), { { SIM_LED_EN, 1, 921 } } },
	{ "PWM off early", BIT(LED_EN_TO_PWM_OFF), { { SIM_PWM, 0, 1009 } } },
	{ "PWM off before LED_EN", BIT(LED_EN_TO_PWM_OFF), { { SIM_PWM, 0, 990 } } },
	{ "PWM off late", BIT(LED_EN_TO_PWM_OFF),
	  { { SIM_PWM, 0, 1181 }, { SIM_VLED, 0, 1191 } } },
	{ "VLED off early", BIT(PWM_TO_VLED_OFF), { { SIM_VLED, 0, 1019 } } },
	{ "video off early", BIT(DARK_TO_VIDEO_OFF), { { SIM_BACKLIGHT, 0, 1001 } } },
	{ "video off before backlight", BIT(DARK_TO_VIDEO_OFF), { { SIM_BACKLIGHT, 0, 1201 } } },
	{ "VDD off late", BIT(VIDEO_TO_VDD_OFF), { { SIM_VDD, 0, 1251 } } },
	{ "VDD off before video", BIT(INPUT_WITHOUT_VDD), { { SIM_VDD, 0, 1199 } } },
};

KUNIT_ARRAY_PARAM(mistakes, mistakes, ROW_NAME);

static int time_of(const struct step *step, const struct mistake *mistake)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(mistake->moved); i++)
		if (mistake->moved[i].ms && mistake->moved[i].line == step->line &&
		    mistake->moved[i].level == step->level)
			return mistake->moved[i].ms;

	return step->ms;
}

static void detects_misplaced_edge(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	struct checker c;
	int ms, i;

	checker_init(&c, BOARD(b173hw02)->sheet, LOAD_SWITCH, 0, 0);

	for (ms = 0; ms < 2000; ms++)
		for (i = 0; i < ARRAY_SIZE(good_record); i++)
			if (time_of(&good_record[i], mistake) == ms)
				checker_edge(&c, good_record[i].line, good_record[i].level,
					     ms_to_ktime(ms));

	KUNIT_EXPECT_EQ(test, c.violated, mistake->violated);
}

/* B154EW01: 400 ms off and 0 to 50 ms to video, between the 10 % and 90 % points */
static void accounts_for_rise_and_fall_times(struct kunit *test)
{
	static const struct { int ramp_us, vdd_us, video_us; unsigned long violated; } rows[] = {
		{ 10000, 410000, 420000 }, { 10000, 410000, 470000 },
		{ 10000, 409999, 420000, BIT(OFF_TIME) },
		{ 10000, 410000, 419999, BIT(INPUT_WITHOUT_VDD) },
		{ 10000, 410000, 470001, BIT(VDD_TO_VIDEO) },
		{ 500, 400500, 451000 }, { 500, 400500, 451001, BIT(VDD_TO_VIDEO) },
	};
	struct checker c;
	int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		checker_init(&c, BOARD(b154ew01)->sheet, LOAD_SWITCH, 0, 0);
		c.ramp = rows[i].ramp_us * NSEC_PER_USEC;
		checker_edge(&c, SIM_VDD, true, rows[i].vdd_us * NSEC_PER_USEC);
		checker_edge(&c, SIM_VIDEO, true, rows[i].video_us * NSEC_PER_USEC);
		KUNIT_EXPECT_EQ_MSG(test, c.violated, rows[i].violated, "row %d", i);
	}
}

static void detects_missing_video(struct kunit *test)
{
	struct checker c;

	checker_init(&c, BOARD(b154ew01)->sheet, LOAD_SWITCH, BIT(SIM_VDD), 0);
	checker_idle(&c, ms_to_ktime(50));
	KUNIT_EXPECT_EQ(test, c.violated, 0);
	checker_idle(&c, ms_to_ktime(51));
	KUNIT_EXPECT_EQ(test, c.violated, BIT(VDD_TO_VIDEO));
}

static void detects_hpd_violations(struct kunit *test)
{
	struct checker c;

	checker_init(&c, BOARD(b156zan03)->sheet, LOAD_SWITCH, BIT(SIM_VDD), 0);
	checker_edge(&c, SIM_VIDEO, true, ms_to_ktime(100));
	KUNIT_EXPECT_EQ(test, c.violated, BIT(VIDEO_BEFORE_HPD));
	checker_edge(&c, SIM_HPD, true, ms_to_ktime(201));
	KUNIT_EXPECT_EQ(test, c.violated, BIT(VIDEO_BEFORE_HPD) | BIT(VDD_TO_HPD));
}

static void detects_invalid_pwm(struct kunit *test)
{
	static const struct { u64 duty, period; unsigned long violated; } rows[] = {
		{ 50000, 1000000 }, { 49999, 1000000, BIT(PWM_DUTY) },
		{ 50000, 50000 }, { 49999, 49999, BIT(PWM_FREQUENCY) },
		{ 5000000, 10000000 }, { 5000000, 10000001, BIT(PWM_FREQUENCY) },
	};
	struct checker c;
	int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		checker_init(&c, BOARD(b173hw02)->sheet, LOAD_SWITCH, 0, 0);
		checker_pwm(&c, rows[i].duty, rows[i].period);
		KUNIT_EXPECT_EQ_MSG(test, c.violated, rows[i].violated, "row %d", i);
	}
}

static void detects_invalid_mode(struct kunit *test)
{
	struct drm_display_mode mode = {
		.clock = 65000,
		.hdisplay = 1024, .hsync_start = 1048, .hsync_end = 1184, .htotal = 1344,
		.vdisplay = 768, .vsync_start = 771, .vsync_end = 777, .vtotal = 806,
	};
	struct checker c;

	checker_init(&c, BOARD(b150xg02)->sheet, LOAD_SWITCH, 0, 0);
	checker_mode(&c, &mode);
	KUNIT_EXPECT_EQ(test, c.violated, 0);

	mode.clock = 67000;	/* a clock within its limits, but 61.8 Hz */
	checker_mode(&c, &mode);
	KUNIT_EXPECT_EQ(test, c.violated, BIT(VIDEO_TIMING));
}

static struct kunit_case checker_cases[] = {
	KUNIT_CASE_PARAM(detects_misplaced_edge, mistakes_gen_params),
	KUNIT_CASE(accounts_for_rise_and_fall_times),
	KUNIT_CASE(detects_missing_video),
	KUNIT_CASE(detects_hpd_violations),
	KUNIT_CASE(detects_invalid_pwm),
	KUNIT_CASE(detects_invalid_mode),
	{ }
};

BOARD_SUITE(checker, checker_cases);
