// SPDX-License-Identifier: GPL-2.0-only
/* ccfl-smbus-backlight without a panel, on suppliers and chips whose read-backs are wrong */

#include "../fixture/fixture.h"

#define CHECKED_MS	1600
#define LAMP_LINES	(BIT(SIM_VLED) | BIT(SIM_LED_EN) | BIT(SIM_BACKLIGHT))
#define MAX_LEVEL	10

/* The bootloader's code is brighter than MAX_LEVEL on both chips. */
#define BOOT_CODE	0x88

static struct sim_config max8759(void)
{
	return *BOARD(b154ew01, .backlight = SIM_BL_INVERTER, .boot_code = BOOT_CODE);
}

static struct sim_config max8709(void)
{
	return *BOARD(b150xg02, .backlight = SIM_BL_INVERTER, .boot_code = BOOT_CODE);
}

static int lamp_brightness(struct sim_board *board)
{
	u8 code = sim_inverter_output(board);

	return board->config.sheet->inverter == MAX8709 ? 32 - code / 8 : code + 1;
}

/* Without a panel there is no video, and the case makes the panel driver's calls itself. */
static struct sim_board *inverter_without_panel(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	allow_violation(test, VIDEO_TO_LIGHT);
	board->inverter.ignores_pin = true;
	sim_prop_u32(board, sim_node(board->np, "smbus/inverter@2c"), "max-brightness", MAX_LEVEL);
	sim_add_up_to(board, SIM_PART_BACKLIGHT);

	return board;
}

static void run_with_misread(struct kunit *test, const struct sim_config *config)
{
	int warnings = logged(test, "no new strike") + logged(test, "cannot read the lamp");
	struct sim_board *board = inverter_without_panel(test, config);
	struct backlight_device *bd = backlight_of(test, board);

	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], 0);
	if (sim_is_high(board, SIM_BACKLIGHT)) {
		KUNIT_EXPECT_FALSE(test, backlight_is_blank(bd));
		KUNIT_EXPECT_LE(test, lamp_brightness(board), MAX_LEVEL);
	}

	set_brightness(test, board, 7);
	KUNIT_EXPECT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, lamp_brightness(board), 7);

	/* Only a wrong status may turn the lamp off. That, or a failed read, must be logged. */
	sim_sleep_ms(CHECKED_MS);
	warnings = logged(test, "no new strike") + logged(test, "cannot read the lamp") -
		   warnings;
	if (config->misread.readback != SIM_READ_LAMP_STATUS)
		KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	else if (config->misread.fault == SIM_FAILING || !sim_is_high(board, SIM_BACKLIGHT))
		KUNIT_EXPECT_EQ(test, warnings, 1);

	KUNIT_EXPECT_EQ(test, backlight_disable(bd), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
	end_board(test, board);
}

/* Each combination of wiring and boot state gives the driver different read-backs to rely on. */
static void run_on_each_board(struct kunit *test, struct sim_config config)
{
	static const struct { unsigned long unwired, boot_high; } boards[] = {
		{ 0, 0 },
		{ 0, BIT(SIM_VLED) },
		{ 0, LAMP_LINES },
		{ BIT(SIM_LED_EN), LAMP_LINES },
		{ VLED_AND_LED_EN, 0 },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		config.unwired = boards[i].unwired;
		config.boot_high = boards[i].boot_high;
		if (sim_misread_applies(&config))
			run_with_misread(test, &config);
		KUNIT_ASSERT_NE_MSG(test, test->status, KUNIT_FAILURE, "on %s, board %d",
				    config.sheet->model, i);
	}
}

static GENERATOR(each_inverter_misread)
{
	static const unsigned long relevant =
		BIT(SIM_READ_VLED) | BIT(SIM_READ_VLED_VOLTAGE) | BIT(SIM_READ_RAIL_EVENTS) |
		BIT(SIM_READ_LED_EN) | BIT(SIM_READ_DIRECTIONS) | BIT(SIM_READ_LAMP_CONTROL) |
		BIT(SIM_READ_LAMP_LEVEL) | BIT(SIM_READ_LAMP_STATUS);
	static struct sim_config config;
	static unsigned int n;

	config = max8759();
	for (n = prev ? n + 1 : 0; n < SIM_NUM_MISREADS; n++) {
		config.misread = sim_nth_misread(n);
		sim_describe_misread(config.misread, desc, KUNIT_PARAM_DESC_SIZE);
		if ((relevant & BIT(config.misread.readback)) && sim_misread_applies(&config))
			return &config.misread;
	}

	return NULL;
}

static void any_read_back_may_be_wrong(struct kunit *test)
{
	struct sim_config configs[] = { max8759(), max8709() };
	int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++) {
		configs[i].misread = *(const struct sim_misread *)test->param_value;
		run_on_each_board(test, configs[i]);
	}
}

static void rail_may_be_unreadable_until_switched(struct kunit *test)
{
	struct sim_config config = max8759();

	config.rails_unreadable_at_boot = true;
	config.no_boot_on = true;
	run_on_each_board(test, config);
}

static void rail_reading_off_does_not_prove_lamp_off(struct kunit *test)
{
	struct sim_config config = max8759();
	struct backlight_device *bd;
	struct sim_board *board;

	config.vled = SIM_SHARED;
	config.misread = (struct sim_misread){ SIM_READ_VLED, SIM_STUCK_LOW };
	board = inverter_without_panel(test, &config);
	bd = backlight_of(test, board);
	sim_consumer_switch(board, true);
	KUNIT_ASSERT_EQ(test, backlight_enable(bd), 0);

	board->inverter.bus_error = -ETIMEDOUT;
	KUNIT_EXPECT_EQ(test, backlight_disable(bd), -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "the lamp may still be lit"), 1);

	board->inverter.bus_error = 0;
	KUNIT_EXPECT_EQ(test, backlight_disable(bd), 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static struct kunit_case inverter_readback_cases[] = {
	KUNIT_CASE_PARAM(any_read_back_may_be_wrong, each_inverter_misread),
	KUNIT_CASE(rail_may_be_unreadable_until_switched),
	KUNIT_CASE(rail_reading_off_does_not_prove_lamp_off),
	{ }
};

LAMP_SUITE(inverter_readback, inverter_readback_cases);
