// SPDX-License-Identifier: GPL-2.0-only
/* ccfl-smbus-backlight, against the two simulated chips */

#include "../fixture/fixture.h"

#define STRIKE_MS	1400
#define LAMP_LINES	(BIT(SIM_VLED) | BIT(SIM_LED_EN) | BIT(SIM_BACKLIGHT))

/* The codes are from AUO's datasheets and EDIDs. */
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
				    .backlight = SIM_BL_INVERTER, .unwired = unwired };
}

static struct sim_board *enabled_lamp(struct kunit *test, unsigned long unwired)
{
	struct sim_config config = config_for(test, unwired);

	return enabled_board(test, &config);
}

/* Returns a board whose inverter has one extra property, and has not probed yet. */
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

static void brightness_increases_over_every_code(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = enabled_lamp(test, 0);
	int level, step = (chip->brightest - chip->dimmest) / (chip->levels - 1);

	KUNIT_ASSERT_EQ(test, backlight_of(test, board)->props.max_brightness, chip->levels);

	for (level = 1; level <= chip->levels; level++) {
		set_brightness(test, board, level);
		KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest + (level - 1) * step);
	}
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 1);
	KUNIT_EXPECT_EQ(test, board->inverter.control, chip->levels == 256 ? 0x05 : 0x01);

	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static void probe_does_not_turn_lamp_on(struct kunit *test)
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

static void brightness_is_set_before_strike(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = enabled_lamp(test, 0);

	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->at_110_nits);

	/* Turning off removes the inverter's power, which resets its registers. */
	set_brightness(test, board, 1);
	switch_off(test, board);
	KUNIT_EXPECT_NE(test, board->inverter.code, chip->dimmest);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->dimmest);
}

static void registers_are_restored_after_power_loss(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_board *board = enabled_lamp(test, BIT(SIM_VLED));

	set_brightness(test, board, 1);
	switch_off(test, board);
	sim_inverter_reset(board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, chip->dimmest);

	sim_inverter_reset(board);
	set_brightness(test, board, 1);
	KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static void waits_for_slow_chip_with_timeout(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);
	ktime_t requested;

	set_brightness(test, board, 0);
	board->inverter.start_up_ms = 100;
	set_brightness(test, board, 5);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));

	set_brightness(test, board, 0);
	board->inverter.start_up_ms = 10000;
	requested = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(backlight_of(test, board), 5),
			-ENXIO);
	KUNIT_EXPECT_LT(test, us_since(requested), 110 * USEC_PER_MSEC);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VLED));
}

static void probe_waits_for_chip_start_up(struct kunit *test)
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
			   int value, int lowest, int highest)
{
	char message[64];

	KUNIT_EXPECT_FALSE(test, try_start(board));
	snprintf(message, sizeof(message), "%s is %d, allowed %d to %d", property, value, lowest,
		 highest);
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

static void max_brightness_limits_default_and_sysfs(struct kunit *test)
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

static void max_brightness_limits_boot_brightness(struct kunit *test)
{
	const struct chip *chip = test->param_value;
	struct sim_config cold = config_for(test, 0), config = with_boot_splash(&cold);
	struct sim_board *board = board_with(test, &config, "max-brightness", 1);

	start(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.code, chip->dimmest);
	KUNIT_EXPECT_EQ(test, backlight_of(test, board)->props.brightness, 1);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
}

static void supply_out_of_range_is_reported(struct kunit *test)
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

static void status_is_read_just_after_strike_time(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);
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

static void new_strike_restarts_strike_time(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);

	sim_sleep_ms(1000);
	set_brightness(test, board, 0);
	set_brightness(test, board, 5);
	sim_sleep_ms(STRIKE_MS - 2);
	KUNIT_EXPECT_EQ(test, board->inverter.status_reads, 0);
}

/* The lamp must turn off with any combination of pin and rail, and with the bus alone. */
static void expect_fault(struct kunit *test, enum sim_lamp_fault fault, const char *message,
			 const char *status)
{
	static const unsigned long unwired[] = {
		0, BIT(SIM_VLED), BIT(SIM_LED_EN), BIT(SIM_VLED) | BIT(SIM_LED_EN),
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(unwired); i++) {
		struct sim_board *board = enabled_lamp(test, unwired[i]);
		unsigned int strikes = board->inverter.strikes;

		board->inverter.fault = fault;
		sim_sleep_ms(STRIKE_MS + 200);
		KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);

		board->inverter.fault = SIM_LAMP_GOOD;
		set_brightness(test, board, 7);
		sim_sleep_ms(IDLE_MS);
		KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
		KUNIT_EXPECT_EQ(test, board->inverter.strikes, strikes);
		KUNIT_EXPECT_EQ(test, logged(test, message), i + 1);
		expect_status(test, status);

		/* Turning the display off and on clears the fault, and so does brightness 0. */
		if (i % 2) {
			switch_off(test, board);
			expect_status(test, status);
			switch_on(test, board);
		} else {
			set_brightness(test, board, 0);
			expect_status(test, status);
			set_brightness(test, board, 7);
		}
		sim_sleep_ms(IDLE_MS);
		KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
		expect_status(test, "lit\n");
		end_board(test, board);
	}
}

static void lamp_out_latches_until_next_off_and_on(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_OUT, "lamp out: it did not strike", "lamp-out\n");
}

static void overcurrent_latches_until_next_off_and_on(struct kunit *test)
{
	expect_fault(test, SIM_LAMP_SHORTED, "overcurrent: ", "overcurrent\n");
}

static void overcurrent_in_one_period_of_eight_is_detected(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b150xg02, .backlight = SIM_BL_INVERTER));
	int shift_ms;

	board->inverter.fault = SIM_LAMP_SHORTED;
	board->inverter.clean_periods = 7;

	/* Shift the strike time, so that the bad period falls at every phase of the reads. */
	for (shift_ms = 0; shift_ms < 40; shift_ms++) {
		set_brightness(test, board, 0);
		set_brightness(test, board, 5);
		board->inverter.since = ktime_sub_ms(board->inverter.since, shift_ms);
		sim_sleep_ms(STRIKE_MS + 200);
		KUNIT_EXPECT_FALSE_MSG(test, sim_is_high(board, SIM_BACKLIGHT), "at %d ms",
				       shift_ms);
	}
}

static void failed_read_does_not_hide_overcurrent(struct kunit *test)
{
	struct sim_board *board =
		enabled_board(test, BOARD(b150xg02, .backlight = SIM_BL_INVERTER));

	board->inverter.fault = SIM_LAMP_SHORTED;
	board->failing_call = board->calls + 1;
	sim_sleep_ms(IDLE_MS);
	expect_status(test, "overcurrent\n");
}

static void late_fault_is_detected_during_fade(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);
	int level;

	sim_sleep_ms(IDLE_MS);
	board->inverter.fault = SIM_LAMP_SHORTED;
	for (level = 1; level <= 17; level++) {
		set_brightness(test, board, level);
		sim_sleep_ms(100);
	}
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
	expect_status(test, "overcurrent\n");
}

static void turning_off_during_status_reads_is_no_fault(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);

	while (!board->inverter.status_reads && us_since(board->inverter.since) < 2 * USEC_PER_SEC)
		sim_sleep_us(100);

	set_brightness(test, board, 0);
	expect_status(test, "off\n");
	set_brightness(test, board, 5);
	sim_sleep_ms(200);
	expect_status(test, "striking\n");
}

static void lamp_stays_off_after_shutdown(struct kunit *test)
{
	struct sim_board *board = enabled_lamp(test, 0);
	struct device *dev = backlight_of(test, board)->dev.parent;

	dev->bus->shutdown(dev);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);

	set_brightness(test, board, 0);
	set_brightness(test, board, 5);
	KUNIT_EXPECT_EQ(test, board->checker.high & LAMP_LINES, 0);
}

static struct sim_board *enabled_lamp_ignoring_pin(struct kunit *test, unsigned long unwired)
{
	struct sim_board *board;

	board = new_board(test, BOARD(b154ew01, .backlight = SIM_BL_INVERTER, .unwired = unwired));
	board->inverter.ignores_pin = true;
	start(test, board);
	switch_on(test, board);

	return board;
}

static void bus_or_rail_stops_chip_that_ignores_pin(struct kunit *test)
{
	struct sim_board *board = enabled_lamp_ignoring_pin(test, BIT(SIM_VLED));

	switch_off(test, board);
	end_board(test, board);

	board = enabled_lamp_ignoring_pin(test, 0);
	board->inverter.bus_error = -ETIMEDOUT;
	switch_off(test, board);

	/* Only a read-back could show that the rail is really off, and it is not trusted. */
	expect_status(test, "unknown\n");
}

static void status_is_unknown_if_turning_off_fails(struct kunit *test)
{
	struct sim_board *board = enabled_lamp_ignoring_pin(test, BIT(SIM_VLED));
	struct backlight_device *bd = backlight_of(test, board);

	board->inverter.bus_error = -ETIMEDOUT;
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 0), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 0), -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, logged(test, "the lamp may still be lit"), 1);
	expect_status(test, "unknown\n");

	board->inverter.bus_error = 0;
	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
	expect_status(test, "off\n");
}

static void lamp_on_at_boot_with_pin_low_does_not_blink(struct kunit *test)
{
	struct sim_config config = with_boot_splash(BOARD(b154ew01, .backlight = SIM_BL_INVERTER));
	struct sim_board *board = new_board(test, &config);

	board->inverter.ignores_pin = true;
	sim_set(board, SIM_LED_EN, false);
	sim_sleep_ms(STRIKE_MS);
	start(test, board);
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->rises[SIM_BACKLIGHT], 0);
}

static void dead_bus_gives_error_but_lamp_turns_off(struct kunit *test)
{
	static const struct { int error; unsigned long unwired; } rows[] = {
		{ -ENXIO, BIT(SIM_VLED) }, { -ETIMEDOUT, BIT(SIM_LED_EN) },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct sim_board *board = enabled_lamp(test, rows[i].unwired);
		struct backlight_device *bd = backlight_of(test, board);

		board->inverter.bus_error = rows[i].error;
		KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(bd, 7), rows[i].error);
		sim_sleep_ms(IDLE_MS);
		expect_status(test, "unknown\n");
		switch_off(test, board);

		board->inverter.bus_error = 0;
		switch_on(test, board);
		end_board(test, board);
	}
}

static struct kunit_case inverter_cases[] = {
	KUNIT_CASE_PARAM(brightness_increases_over_every_code, chips_gen_params),
	KUNIT_CASE_PARAM(probe_does_not_turn_lamp_on, chips_gen_params),
	KUNIT_CASE_PARAM(brightness_is_set_before_strike, chips_gen_params),
	KUNIT_CASE_PARAM(registers_are_restored_after_power_loss, chips_gen_params),
	KUNIT_CASE_PARAM(waits_for_slow_chip_with_timeout, chips_gen_params),
	KUNIT_CASE_PARAM(probe_waits_for_chip_start_up, chips_gen_params),
	KUNIT_CASE_PARAM(default_brightness_must_be_in_range, chips_gen_params),
	KUNIT_CASE_PARAM(status_is_read_just_after_strike_time, chips_gen_params),
	KUNIT_CASE_PARAM(new_strike_restarts_strike_time, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_must_be_in_range, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_limits_default_and_sysfs, chips_gen_params),
	KUNIT_CASE_PARAM(max_brightness_limits_boot_brightness, chips_gen_params),
	KUNIT_CASE_PARAM(supply_out_of_range_is_reported, chips_gen_params),
	KUNIT_CASE_PARAM(lamp_out_latches_until_next_off_and_on, chips_gen_params),
	KUNIT_CASE_PARAM(overcurrent_latches_until_next_off_and_on, chips_gen_params),
	KUNIT_CASE_PARAM(late_fault_is_detected_during_fade, chips_gen_params),
	KUNIT_CASE_PARAM(turning_off_during_status_reads_is_no_fault, chips_gen_params),
	KUNIT_CASE_PARAM(lamp_stays_off_after_shutdown, chips_gen_params),
	KUNIT_CASE_PARAM(dead_bus_gives_error_but_lamp_turns_off, chips_gen_params),
	KUNIT_CASE(overcurrent_in_one_period_of_eight_is_detected),
	KUNIT_CASE(failed_read_does_not_hide_overcurrent),
	KUNIT_CASE(bus_or_rail_stops_chip_that_ignores_pin),
	KUNIT_CASE(status_is_unknown_if_turning_off_fails),
	KUNIT_CASE(lamp_on_at_boot_with_pin_low_does_not_blink),
	{ }
};

LAMP_SUITE(inverter, inverter_cases);
