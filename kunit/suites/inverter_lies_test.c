// SPDX-License-Identifier: GPL-2.0-only
/* ccfl-smbus-backlight alone, on suppliers and chips that misreport */

#include "../fixture/fixture.h"

#define CHECKED_MS	1600
#define LAMP_LINES	(BIT(SIM_VLED) | BIT(SIM_LED_EN) | BIT(SIM_LIGHT))
#define MAX_LEVEL	10

/* The bootloader's code is brighter than MAX_LEVEL on both chips. */
#define BOOT_CODE	0x88

static struct sim_config max8759(void)
{
	return *BOARD(b154ew01, .light = SIM_INVERTER, .boot_code = BOOT_CODE);
}

static struct sim_config max8709(void)
{
	return *BOARD(b150xg02, .light = SIM_INVERTER, .boot_code = BOOT_CODE);
}

static int level_of_lamp(struct sim_board *board)
{
	u8 code = sim_inverter_output(board);

	return board->config.sheet->inverter == MAX8709 ? 32 - code / 8 : code + 1;
}

/* With no panel there is no video, and the case stands in for the panel's calls. */
static struct sim_board *lone_inverter(struct kunit *test, const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	excuse(test, VIDEO_TO_LIGHT);
	board->inverter.ignores_pin = true;
	sim_prop_u32(board, sim_node(board->np, "smbus/inverter@2c"), "max-brightness", MAX_LEVEL);
	sim_add_up_to(board, SIM_PART_BACKLIGHT);

	return board;
}

static void live_with_lie(struct kunit *test, const struct sim_config *config)
{
	int complaints = logged(test, "no new strike") + logged(test, "cannot read the lamp");
	struct sim_board *board = lone_inverter(test, config);
	struct backlight_device *bd = backlight_of(test, board);

	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], 0);
	if (sim_is_high(board, SIM_LIGHT)) {
		KUNIT_EXPECT_FALSE(test, backlight_is_blank(bd));
		KUNIT_EXPECT_LE(test, level_of_lamp(board), MAX_LEVEL);
	}

	set_level(test, board, 7);
	KUNIT_EXPECT_EQ(test, backlight_enable(bd), 0);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
	KUNIT_EXPECT_EQ(test, level_of_lamp(board), 7);

	/* Only the status may put the lamp out, and neither that nor a failed read is silent. */
	sim_sleep_ms(CHECKED_MS);
	complaints = logged(test, "no new strike") + logged(test, "cannot read the lamp") -
		     complaints;
	if (config->lie.about != SIM_READ_LAMP_STATUS)
		KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
	else if (config->lie.how == SIM_FAILING || !sim_is_high(board, SIM_LIGHT))
		KUNIT_EXPECT_EQ(test, complaints, 1);

	KUNIT_EXPECT_EQ(test, backlight_disable(bd), 0);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
	end_board(test, board);
}

/* Each pair of a wiring and a state at boot leaves the driver other signs to go by. */
static void live_on_each_board(struct kunit *test, struct sim_config config)
{
	static const struct { unsigned long unwired, boot_high; } boards[] = {
		{ 0, 0 },
		{ 0, BIT(SIM_VLED) },
		{ 0, LAMP_LINES },
		{ BIT(SIM_LED_EN), LAMP_LINES },
		{ NO_GATES, 0 },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(boards); i++) {
		config.unwired = boards[i].unwired;
		config.boot_high = boards[i].boot_high;
		if (sim_can_tell(&config))
			live_with_lie(test, &config);
		KUNIT_ASSERT_NE_MSG(test, test->status, KUNIT_FAILURE, "on %s, board %d",
				    config.sheet->model, i);
	}
}

static GENERATOR(each_lie_to_an_inverter)
{
	static const unsigned long heard =
		BIT(SIM_READ_VLED) | BIT(SIM_READ_VLED_VOLTAGE) | BIT(SIM_READ_RAIL_EVENTS) |
		BIT(SIM_READ_LED_EN) | BIT(SIM_READ_DIRECTIONS) | BIT(SIM_READ_LAMP_CONTROL) |
		BIT(SIM_READ_LAMP_LEVEL) | BIT(SIM_READ_LAMP_STATUS);
	static struct sim_config config;
	static unsigned int n;

	config = max8759();
	for (n = prev ? n + 1 : 0; n < SIM_NUM_LIES; n++) {
		config.lie = sim_nth_lie(n);
		sim_name_lie(config.lie, desc, KUNIT_PARAM_DESC_SIZE);
		if ((heard & BIT(config.lie.about)) && sim_can_tell(&config))
			return &config.lie;
	}

	return NULL;
}

static void any_read_back_may_be_wrong(struct kunit *test)
{
	struct sim_config configs[] = { max8759(), max8709() };
	int i;

	for (i = 0; i < ARRAY_SIZE(configs); i++) {
		configs[i].lie = *(const struct sim_lie *)test->param_value;
		live_on_each_board(test, configs[i]);
	}
}

static void a_rail_may_be_unreadable_until_it_is_switched(struct kunit *test)
{
	struct sim_config config = max8759();

	config.rails_unread_at_first = true;
	config.no_boot_on = true;
	live_on_each_board(test, config);
}

static void a_rail_that_reads_off_is_no_proof_of_darkness(struct kunit *test)
{
	struct sim_config config = max8759();
	struct backlight_device *bd;
	struct sim_board *board;

	config.vled = SIM_SHARED;
	config.lie = (struct sim_lie){ SIM_READ_VLED, SIM_STUCK_LOW };
	board = lone_inverter(test, &config);
	bd = backlight_of(test, board);
	sim_neighbour(board, true);
	KUNIT_ASSERT_EQ(test, backlight_enable(bd), 0);

	board->inverter.bus_error = -ETIMEDOUT;
	KUNIT_EXPECT_EQ(test, backlight_disable(bd), -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "the lamp may still be lit"), 1);

	board->inverter.bus_error = 0;
	KUNIT_EXPECT_EQ(test, backlight_disable(bd), 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_LIGHT));
}

static struct kunit_case inverter_lies_cases[] = {
	KUNIT_CASE_PARAM(any_read_back_may_be_wrong, each_lie_to_an_inverter),
	KUNIT_CASE(a_rail_may_be_unreadable_until_it_is_switched),
	KUNIT_CASE(a_rail_that_reads_off_is_no_proof_of_darkness),
	{ }
};

LAMP_SUITE(inverter_lies, inverter_lies_cases);
