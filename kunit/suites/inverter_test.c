// SPDX-License-Identifier: GPL-2.0-only
/* ccfl-smbus-backlight, against the two simulated chips */

#include "../fixture/fixture.h"

#define STRIKE_MS	1400
#define LAMP_LINES	(BIT(SIM_VLED) | BIT(SIM_LED_EN) | BIT(SIM_LIGHT))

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

/* A board whose inverter is yet to probe, with one more property */
static struct sim_board *board_with(struct kunit *test, const struct sim_config *config,
				    const char *property, u32 value)
{
	struct sim_board *board = new_board(test, config);

	sim_prop_u32(board, sim_node(board->np, "smbus/inverter@2c"), property, value);

	return board;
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

static void expect_refusal(struct kunit *test, struct sim_board *board, const char *property,
			   int value, int least, int most)
{
	char message[64];

	KUNIT_EXPECT_FALSE(test, try_start(board));
	snprintf(message, sizeof(message), "%s is %d, allowed %d to %d", property, value, least,
		 most);
	KUNIT_EXPECT_EQ(test, logged(test, message), 1);
	end_board(test, board);
}

static void default_brightness_must_be_in_range(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config config = config_for(test, 0);
	struct sim_board *board;

	board = board_with(test, &config, "default-brightness", chip->levels + 1);
	expect_refusal(test, board, "default-brightness", chip->levels + 1, 0, chip->levels);

	board = board_with(test, &config, "default-brightness", 11);
	sim_prop_u32(board, sim_node(board->np, "smbus/inverter@2c"), "max-brightness", 10);
	expect_refusal(test, board, "default-brightness", 11, 0, 10);

	board = board_with(test, &config, "default-brightness", chip->levels);
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->brightest);
}

static void max_brightness_must_be_in_range(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config config = config_for(test, 0);
	struct sim_board *board;

	board = board_with(test, &config, "max-brightness", 0);
	expect_refusal(test, board, "max-brightness", 0, 1, chip->levels);

	board = board_with(test, &config, "max-brightness", chip->levels + 1);
	expect_refusal(test, board, "max-brightness", chip->levels + 1, 1, chip->levels);

	board = new_board(test, &config);
	sim_prop_set(board, sim_node(board->np, "smbus/inverter@2c"), "max-brightness", "\x09", 1);
	KUNIT_EXPECT_FALSE(test, try_start(board));
	KUNIT_EXPECT_EQ(test, logged(test, "max-brightness must be one 32-bit cell"), 1);
}

static void max_brightness_binds_the_default_and_the_user(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config config = config_for(test, 0);
	struct sim_board *board = board_with(test, &config, "max-brightness", 1);

	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(backlight_of(test, board), 2),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->dimmest);
	KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest);
}

static void max_brightness_dims_the_bootloaders_lamp(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config dark = config_for(test, 0), config = left_lit(&dark);
	struct sim_board *board = board_with(test, &config, "max-brightness", 1);

	start(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest);
	KUNIT_EXPECT_EQ(test, backlight_of(test, board)->props.brightness, 1);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
}

static void a_supply_out_of_range_is_warned_of(struct kunit *test)
{
	static const struct { u32 mv; int warnings_so_far; } rows[] = {
		{ 7500, 0 }, { 21000, 0 }, { 7499, 1 }, { 21001, 2 },
	};
	struct sim_config config = config_for(test, 0);
	int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct sim_board *board = new_board(test, &config);
		struct device_node *rail = sim_node(board->np, "vled");

		sim_prop_u32(board, rail, "regulator-min-microvolt", rows[i].mv * 1000);
		sim_prop_u32(board, rail, "regulator-max-microvolt", rows[i].mv * 1000);
		start(test, board);
		switch_on(test, board);
		KUNIT_EXPECT_EQ(test, logged(test, "allowed 7500 to 21000 mV"),
				rows[i].warnings_so_far);
		end_board(test, board);
	}
	KUNIT_EXPECT_EQ(test, logged(test, "power-supply is 7499 mV"), 1);
}

static void the_status_is_read_just_after_the_striking_time(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);
	unsigned int reads;

	KUNIT_EXPECT_LT(test, us_since(board->inverter.since), SLACK_US);
	sim_sleep_ms(STRIKE_MS - 2);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, 0);
	expect_status(test, "striking\n");

	sim_sleep_ms(200);
	reads = board->inverter.status_reads;
	KUNIT_EXPECT_GT(test, reads, 0);
	expect_status(test, "lit\n");

	sim_sleep_ms(60000);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, reads);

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

/* The pin, the rail and the bus must each do it alone. */
static void expect_fault(struct kunit *test, enum sim_lamp_fault fault, const char *message,
			 const char *status)
{
	static const unsigned long unwired[] = {
		0, BIT(SIM_VLED), BIT(SIM_LED_EN), BIT(SIM_VLED) | BIT(SIM_LED_EN),
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(unwired); i++) {
		struct sim_board *board = lit_lamp(test, unwired[i]);
		unsigned int strikes = board->inverter.strikes;

		board->inverter.fault = fault;
		sim_sleep_ms(STRIKE_MS + 200);
		KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);

		board->inverter.fault = SIM_LAMP_GOOD;
		set_level(test, board, 7);
		sim_sleep_ms(REST_MS);
		KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
		KUNIT_EXPECT_EQ(test, board->inverter.strikes, strikes);
		KUNIT_EXPECT_EQ(test, logged(test, message), i + 1);
		expect_status(test, status);

		/* Either way of switching off and on will do. */
		if (i % 2) {
			switch_off(test, board);
			expect_status(test, status);
			switch_on(test, board);
		} else {
			set_level(test, board, 0);
			expect_status(test, status);
			set_level(test, board, 7);
		}
		sim_sleep_ms(REST_MS);
		KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
		expect_status(test, "lit\n");
		end_board(test, board);
	}
}

static void lamp_out_switches_off_until_off_and_on(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_OUT, "lamp out: it did not strike", "lamp-out\n");
}

static void overcurrent_switches_off_until_off_and_on(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_SHORTED, "overcurrent: ", "overcurrent\n");
}

static void overcurrent_in_one_period_of_eight_is_caught(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b150xg02, .light = SIM_INVERTER));
	int shift_ms;

	board->inverter.fault = SIM_LAMP_SHORTED;
	board->inverter.clean_periods = 7;

	/* Backdating the strike moves the bad period through every phase of the reads. */
	for (shift_ms = 0; shift_ms < 40; shift_ms++) {
		set_level(test, board, 0);
		set_level(test, board, 5);
		board->inverter.since = ktime_sub_ms(board->inverter.since, shift_ms);
		sim_sleep_ms(STRIKE_MS + 200);
		KUNIT_EXPECT_FALSE_MSG(test, sim_is_high(board, SIM_LIGHT), "at %d ms", shift_ms);
	}
}

static void a_failed_read_hides_no_overcurrent(struct kunit *test)
{
	struct sim_board *board = lit_board(test, BOARD(b150xg02, .light = SIM_INVERTER));

	board->inverter.fault = SIM_LAMP_SHORTED;
	board->failing_call = board->calls + 1;
	sim_sleep_ms(REST_MS);
	expect_status(test, "overcurrent\n");
}

static void a_late_fault_is_found_even_during_a_fade(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);
	int level;

	sim_sleep_ms(REST_MS);
	board->inverter.fault = SIM_LAMP_SHORTED;
	for (level = 1; level <= 17; level++) {
		set_level(test, board, level);
		sim_sleep_ms(100);
	}
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
	expect_status(test, "overcurrent\n");
}

static void switching_off_amid_the_reads_is_no_fault(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);

	while (!board->inverter.status_reads && us_since(board->inverter.since) < 2 * USEC_PER_SEC)
		sim_sleep_us(100);

	set_level(test, board, 0);
	expect_status(test, "off\n");
	set_level(test, board, 5);
	sim_sleep_ms(200);
	expect_status(test, "striking\n");
}

static void power_off_puts_the_lamp_out_for_good(struct kunit *test)
{
	struct sim_board *board = lit_lamp(test, 0);
	struct device *dev = backlight_of(test, board)->dev.parent;

	dev->bus->shutdown(dev);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);

	set_level(test, board, 0);
	set_level(test, board, 5);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
}

static struct sim_board *lit_ignoring_the_pin(struct kunit *test, unsigned long unwired)
{
	struct sim_board *board;

	board = new_board(test, BOARD(b154ew01, .light = SIM_INVERTER, .unwired = unwired));
	board->inverter.ignores_pin = true;
	start(test, board);
	switch_on(test, board);

	return board;
}

static void the_bus_or_the_rail_stops_a_chip_that_ignores_its_pin(struct kunit *test)
{
	struct sim_board *board = lit_ignoring_the_pin(test, BIT(SIM_VLED));

	switch_off(test, board);
	end_board(test, board);

	board = lit_ignoring_the_pin(test, 0);
	board->inverter.bus_error = -ETIMEDOUT;
	switch_off(test, board);

	/* Nothing but a read-back could show that the rail has really fallen. */
	expect_status(test, "unknown\n");
}

static void a_lamp_that_may_be_lit_is_not_called_off(struct kunit *test)
{
	struct sim_board *board = lit_ignoring_the_pin(test, BIT(SIM_VLED));
	struct backlight_device *bd = backlight_of(test, board);

	board->inverter.bus_error = -ETIMEDOUT;
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 0), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 0), -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "the lamp may still be lit"), 1);
	expect_status(test, "unknown\n");

	board->inverter.bus_error = 0;
	set_level(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_LIGHT));
	expect_status(test, "off\n");
}

static void a_lamp_left_lit_with_its_pin_low_does_not_blink(struct kunit *test)
{
	struct sim_config config = left_lit(BOARD(b154ew01, .light = SIM_INVERTER));
	struct sim_board *board = new_board(test, &config);

	board->inverter.ignores_pin = true;
	sim_set(board, SIM_LED_EN, false);
	sim_sleep_ms(STRIKE_MS);
	start(test, board);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_LIGHT));
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_LIGHT], 0);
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
	KUNIT_CASE_PARAM(the_status_is_read_just_after_the_striking_time, chips_gen_params),
	KUNIT_CASE_PARAM(a_new_strike_gets_its_whole_time, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_must_be_in_range, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_binds_the_default_and_the_user, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_dims_the_bootloaders_lamp, chips_gen_params),
	KUNIT_CASE_PARAM(a_supply_out_of_range_is_warned_of, chips_gen_params),
	KUNIT_CASE_PARAM(lamp_out_switches_off_until_off_and_on, chips_gen_params),
	KUNIT_CASE_PARAM(overcurrent_switches_off_until_off_and_on, chips_gen_params),
	KUNIT_CASE_PARAM(a_late_fault_is_found_even_during_a_fade, chips_gen_params),
	KUNIT_CASE_PARAM(switching_off_amid_the_reads_is_no_fault, chips_gen_params),
	KUNIT_CASE_PARAM(power_off_puts_the_lamp_out_for_good, chips_gen_params),
	KUNIT_CASE_PARAM(a_dead_bus_is_an_error_but_the_lamp_goes_off, chips_gen_params),
	KUNIT_CASE(overcurrent_in_one_period_of_eight_is_caught),
	KUNIT_CASE(a_failed_read_hides_no_overcurrent),
	KUNIT_CASE(the_bus_or_the_rail_stops_a_chip_that_ignores_its_pin),
	KUNIT_CASE(a_lamp_that_may_be_lit_is_not_called_off),
	KUNIT_CASE(a_lamp_left_lit_with_its_pin_low_does_not_blink),
	{ }
};

LAMP_SUITE(inverter, inverter_cases);
