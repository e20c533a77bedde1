// SPDX-License-Identifier: GPL-2.0-only
/* ccfl-smbus-backlight, against the two simulated chips */

#include "fixture.h"

#define STRIKE_MS	1400

/* The codes are those of AUO's datasheets and EDIDs. */
static const struct chip {
	const char *name;
	const char *compatible;
	int levels;
	u8 dimmest, brightest, at_110_nits;
} chips[] = {
	{ "MAX8759", "auo,b154ew01", 256, 0x00, 0xff, 0xa4 },
	{ "MAX8709", "auo,b150xg02", 32, 0xf8, 0x00, 0x60 },
};

KUNIT_ARRAY_PARAM(chips, chips, ROW_NAME);

static struct sim_config config_for(struct kunit *test, unsigned long unwired)
{
	const struct chip *chip = test->param_value;

	return (struct sim_config){ .sheet = datasheet_of(chip->compatible),
				    .light = SIM_INVERTER, .unwired = unwired };
}

static struct sim_board *lit_lamp(struct kunit *test, unsigned long unwired)
{
	struct sim_config config = config_for(test, unwired);

	return lit_board(test, &config);
}

static void expect_status(struct kunit *test, const char *status)
{
	KUNIT_EXPECT_STREQ(test, shell(test, "cat /sys/class/backlight/*-002c/device/lamp_status"),
			   status);
}

static void larger_is_brighter_over_every_code(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = lit_lamp(test, 0);
	int level, step = (chip->brightest - chip->dimmest) / (chip->levels - 1);

	KUNIT_ASSERT_EQ(test, backlight_of(test, board)->props.max_brightness, chip->levels);

	for (level = 1; level <= chip->levels; level++) {
		set_level(test, board, level);
		KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest + (level - 1) * step);
	}
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 1);
	KUNIT_EXPECT_EQ(test, board->inverter.control, chip->levels == 256 ? 0x05 : 0x01);

	set_level(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_LIGHT));
}

static void probe_does_not_light_the_lamp(struct kunit *test)
{
	static const unsigned long unwired[] = { 0, BIT(SIM_VLED), BIT(SIM_LED_EN) };
	int i;

	for (i = 0; i < ARRAY_SIZE(unwired); i++) {
		struct sim_config config = config_for(test, unwired[i]);
		struct sim_board *board = new_board(test, &config);

		sim_add_up_to(board, SIM_PART_BACKLIGHT);
		shell(test, "cd /sys/class/backlight/*-002c; echo 0 >bl_power; echo 9 >brightness");
		KUNIT_EXPECT_EQ(test, board->num_edges, 0);
		end_board(test, board);
	}
}

static void the_level_is_set_before_the_strike(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = lit_lamp(test, 0);

	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->at_110_nits);

	/* The rail goes down in between, and the registers with it. */
	set_level(test, board, 1);
	switch_off(test, board);
	KUNIT_EXPECT_NE(test, board->inverter.code, chip->dimmest);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->dimmest);
}

static void power_lost_unnoticed_is_made_good(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = lit_lamp(test, BIT(SIM_VLED));

	set_level(test, board, 1);
	switch_off(test, board);
	sim_inverter_reset(board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->dimmest);

	sim_inverter_reset(board);
	set_level(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
}

static void waits_for_a_slow_chip_but_not_for_ever(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);
	ktime_t asked;

	set_level(test, board, 0);
	board->inverter.start_up_ms = 100;
	set_level(test, board, 5);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));

	set_level(test, board, 0);
	board->inverter.start_up_ms = 10000;
	asked = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(backlight_of(test, board), 5),
			-ENXIO);
	KUNIT_EXPECT_LT(test, us_since(asked), 110 * USEC_PER_MSEC);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VLED));
}

static void probe_waits_for_a_rail_that_has_just_risen(struct kunit *test)
{
	struct sim_config config = config_for(test, 0);
	struct sim_board *board;

	config.boot_high = BIT(SIM_VLED);
	board = new_board(test, &config);
	board->inverter.start_up_ms = 100;
	start(test, board);
	KUNIT_EXPECT_EQ(test, board->checker.high, 0);
}

static void default_brightness_must_be_in_range(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config config = config_for(test, 0);
	struct sim_board *board = new_board(test, &config);
	struct device_node *np = sim_node(board->np, "smbus/inverter@2c");
	char message[64];

	sim_prop_u32(board, np, "default-brightness", chip->levels + 1);
	KUNIT_EXPECT_FALSE(test, try_start(board));
	snprintf(message, sizeof(message), "default-brightness is %d, allowed 0 to %d",
		 chip->levels + 1, chip->levels);
	KUNIT_EXPECT_EQ(test, logged(test, message), 1);
	end_board(test, board);

	board = new_board(test, &config);
	sim_prop_u32(board, np, "default-brightness", chip->levels);
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->brightest);
}

static void the_status_is_read_once_after_the_striking_time(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);

	KUNIT_EXPECT_LT(test, us_since(board->inverter.since), SLACK_US);
	sim_sleep_ms(STRIKE_MS - 2);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, 0);
	expect_status(test, "striking\n");

	sim_sleep_ms(60000);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, 1);
	expect_status(test, "lit\n");

	switch_off(test, board);
	expect_status(test, "off\n");
}

static void a_new_strike_gets_its_whole_time(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);

	sim_sleep_ms(1000);
	set_level(test, board, 0);
	set_level(test, board, 5);
	sim_sleep_ms(STRIKE_MS - 2);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, 0);
}

static void expect_fault(struct kunit *test, enum sim_lamp_fault fault, const char *message,
			 const char *status)
{
	/* With the rail always on, losing power cannot be what clears the latch. */
	struct sim_board *board = lit_lamp(test, BIT(SIM_VLED));

	board->inverter.fault = fault;
	sim_sleep_ms(60000);
	KUNIT_EXPECT_EQ(test, logged(test, message), 1);
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 1);
	expect_status(test, status);

	board->inverter.fault = SIM_LAMP_GOOD;
	switch_off(test, board);
	expect_status(test, status);
	switch_on(test, board);
	sim_sleep_ms(REST_MS);
	expect_status(test, "lit\n");
}

static void lamp_out_is_reported_and_cleared(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_OUT, "lamp out: it did not strike", "lamp-out\n");
}

static void overcurrent_is_reported_and_cleared(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_SHORTED, "overcurrent: the inverter", "overcurrent\n");
}

static void a_dead_bus_is_an_error_but_the_lamp_goes_off(struct kunit *test)
{
	static const struct { int error; unsigned long unwired; } rows[] = {
		{ -ENXIO, BIT(SIM_VLED) }, { -ETIMEDOUT, BIT(SIM_LED_EN) },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct sim_board *board = lit_lamp(test, rows[i].unwired);
		struct backlight_device *bd = backlight_of(test, board);

		board->inverter.bus_error = rows[i].error;
		KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 7), rows[i].error);
		sim_sleep_ms(REST_MS);
		expect_status(test, "unknown\n");
		switch_off(test, board);

		board->inverter.bus_error = 0;
		switch_on(test, board);
		end_board(test, board);
	}
}

static struct kunit_case inverter_cases[] = {
	KUNIT_CASE_PARAM(larger_is_brighter_over_every_code, chips_gen_params),
	KUNIT_CASE_PARAM(probe_does_not_light_the_lamp, chips_gen_params),
	KUNIT_CASE_PARAM(the_level_is_set_before_the_strike, chips_gen_params),
	KUNIT_CASE_PARAM(power_lost_unnoticed_is_made_good, chips_gen_params),
	KUNIT_CASE_PARAM(waits_for_a_slow_chip_but_not_for_ever, chips_gen_params),
	KUNIT_CASE_PARAM(probe_waits_for_a_rail_that_has_just_risen, chips_gen_params),
	KUNIT_CASE_PARAM(default_brightness_must_be_in_range, chips_gen_params),
	KUNIT_CASE_PARAM(the_status_is_read_once_after_the_striking_time, chips_gen_params),
	KUNIT_CASE_PARAM(a_new_strike_gets_its_whole_time, chips_gen_params),
	KUNIT_CASE_PARAM(lamp_out_is_reported_and_cleared, chips_gen_params),
	KUNIT_CASE_PARAM(overcurrent_is_reported_and_cleared, chips_gen_params),
	KUNIT_CASE_PARAM(a_dead_bus_is_an_error_but_the_lamp_goes_off, chips_gen_params),
	{ }
};

BOARD_SUITE(inverter, inverter_cases);
