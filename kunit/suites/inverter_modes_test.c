// SPDX-License-Identifier: GPL-2.0-only
/* A MAX8759's dimming modes, as selected in sysfs */

#include "../fixture/fixture.h"

#define SH(command)	shell(test, "cd /sys/class/backlight/*-002c; " command)
#define REFUSED(command) SH("if " command "; then exit 1; fi")

#define B154EW01_VC	BOARD(b154ew01, .backlight = SIM_BL_INVERTER)

/* The output for code 100 in the register, 200 from the sensor, and 50 % at the DPST input */
static const struct mode {
	const char *name;
	u8 output;
} modes[] = {
	{ "smbus", 100 }, { "smbus-dpst", 50 }, { "ambient", 200 }, { "ambient-dpst", 100 },
	{ "pwm", 127 },
};

KUNIT_ARRAY_PARAM(modes, modes, ROW_NAME);

static struct sim_board *with_inputs(struct sim_board *board)
{
	board->inverter.ambient = 200;
	board->inverter.dpst_percent = 50;

	return board;
}

static void select_mode(struct kunit *test, const struct mode *mode)
{
	char command[80];

	snprintf(command, sizeof(command), "cd /sys/class/backlight/*-002c; echo %s >dimming_mode",
		 mode->name);
	shell(test, command);
}

static void expect_output(struct kunit *test, struct sim_board *board, u8 code)
{
	KUNIT_EXPECT_TRUE(test, sim_is_high(board, SIM_BACKLIGHT));
	KUNIT_EXPECT_EQ(test, sim_inverter_output(board), code);
}

static void sysfs_lists_the_modes(struct kunit *test)
{
	struct sim_board *board = started_board(test, B154EW01_VC);

	KUNIT_EXPECT_STREQ(test, SH("cat dimming_mode"),
			   "[smbus] smbus-dpst ambient ambient-dpst pwm\n");
	REFUSED("echo ambi >dimming_mode");
	KUNIT_EXPECT_EQ(test, logged(test, "dimming_mode is \"ambi\", allowed [smbus] smbus-"), 1);
	KUNIT_EXPECT_STREQ(test, SH("printf ambient >dimming_mode; cat dimming_mode"),
			   "smbus smbus-dpst [ambient] ambient-dpst pwm\n");
	KUNIT_EXPECT_EQ(test, board->rises[SIM_VLED], 0);
	end_board(test, board);

	started_board(test, BOARD(b150xg02, .backlight = SIM_BL_INVERTER));
	REFUSED("echo ambient >dimming_mode");
	KUNIT_EXPECT_STREQ(test, SH("cat dimming_mode; find . -name 'ambient*'"), "[smbus]\n");
}

static void mode_applies_at_once_and_preserves_brightness(struct kunit *test)
{
	struct sim_board *board = with_inputs(enabled_board(test, B154EW01_VC));
	const struct mode *mode = test->param_value;
	int actual = 0;

	select_mode(test, mode);
	set_brightness(test, board, 101);
	expect_output(test, board, mode->output);
	KUNIT_EXPECT_EQ(test, kstrtoint(SH("cat actual_brightness"), 10, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, mode->output + 1);

	SH("echo smbus >dimming_mode");
	expect_output(test, board, 100);
	select_mode(test, mode);
	expect_output(test, board, mode->output);
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 1);
}

static void mode_survives_blanking_sleep_and_power_loss(struct kunit *test)
{
	struct sim_board *board = with_inputs(started_board(test, B154EW01_VC));
	const struct mode *mode = test->param_value;

	set_brightness(test, board, 101);
	select_mode(test, mode);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, mode->output);

	switch_off(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, mode->output);

	sleep_system(test, 4);
	KUNIT_ASSERT_TRUE(test, sim_wait_for_backlight(board));
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 3);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, mode->output);

	sim_inverter_reset(board);
	set_brightness(test, board, 101);
	expect_output(test, board, mode->output);

	set_brightness(test, board, 0);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_BACKLIGHT));
}

static void sensor_is_readable_only_while_lamp_is_on(struct kunit *test)
{
	struct sim_board *board = with_inputs(enabled_board(test, B154EW01_VC));

	KUNIT_EXPECT_STREQ(test, SH("cat ambient_light_level"), "201\n");
	board->inverter.bus_error = -ETIMEDOUT;
	expect_text(test, REFUSED("cat ambient_light_level"), "timed out");
	board->inverter.bus_error = 0;

	switch_off(test, board);
	expect_text(test, REFUSED("cat ambient_light_level"), "No data");
}

static void ambient_limits_clamp_the_sensor(struct kunit *test)
{
	struct sim_board *board = with_inputs(enabled_board(test, B154EW01_VC));

	KUNIT_EXPECT_STREQ(test, SH("cat ambient_min ambient_max"), "1\n256\n");
	SH("echo 49 >ambient_min; echo ambient >dimming_mode; echo 121 >ambient_max");
	expect_output(test, board, 0x78);

	REFUSED("echo 122 >ambient_min");
	REFUSED("echo 0 >ambient_min");
	REFUSED("echo 48 >ambient_max");
	REFUSED("echo 257 >ambient_max");
	REFUSED("echo dim >ambient_max");
	KUNIT_EXPECT_EQ(test, logged(test, "ambient_min is \"122\", allowed 1 to 121"), 1);
	KUNIT_EXPECT_EQ(test, logged(test, "ambient_max is \"dim\", allowed 49 to 256"), 1);
	KUNIT_EXPECT_STREQ(test, SH("cat ambient_min ambient_max"), "49\n121\n");

	switch_off(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.strike_code, 0x78);
	board->inverter.ambient = 0;
	expect_output(test, board, 0x30);
}

static struct sim_board *board_with_max_brightness(struct kunit *test,
						   const struct sim_config *config)
{
	struct sim_board *board = new_board(test, config);

	sim_prop_u32(board, sim_node(board->np, "smbus/inverter@2c"), "max-brightness", 249);
	board->inverter.ambient = 0xff;

	return board;
}

static void no_mode_exceeds_max_brightness(struct kunit *test)
{
	struct sim_board *board = board_with_max_brightness(test, B154EW01_VC);

	start(test, board);
	SH("echo ambient >dimming_mode; cat max_brightness >brightness");
	switch_on(test, board);
	SH("for mode in $(tr -d '[]' <dimming_mode); do echo $mode >dimming_mode; done");
	REFUSED("echo pwm >dimming_mode");
	REFUSED("echo 250 >ambient_max");
	KUNIT_EXPECT_EQ(test, board->inverter.peak_code, 0xf8);
}

static void boot_mode_is_replaced(struct kunit *test)
{
	struct sim_config config = with_boot_splash(B154EW01_VC);
	struct sim_board *board = board_with_max_brightness(test, &config);

	/* The lamp is on in ambient mode. Its brightness must not change. */
	board->inverter.control = 0x0d;
	board->inverter.ambient = 0x30;
	sim_sleep_ms(IDLE_MS);
	start(test, board);
	board->inverter.ambient = 0xff;
	expect_output(test, board, 0x30);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->num_edges, 0);
	end_board(test, board);

	/* The lamp is off in ambient mode, and the rail is never switched off. */
	board = board_with_max_brightness(test, BOARD(b154ew01, .backlight = SIM_BL_INVERTER,
						      .unwired = BIT(SIM_VLED)));
	board->inverter.control = 0x0c;
	start(test, board);
	switch_on(test, board);
	KUNIT_EXPECT_EQ(test, board->inverter.peak_code, 0xa4);
}

static void failed_mode_change_is_undone(struct kunit *test)
{
	struct sim_board *board = with_inputs(enabled_board(test, B154EW01_VC));
	unsigned int nth;

	sim_sleep_ms(IDLE_MS);
	SH("echo ambient >dimming_mode");

	/* A mode change writes the brightness, the mode, and the brightness again. */
	for (nth = 1; nth <= 3; nth++) {
		board->failing_call = board->calls + nth;
		REFUSED("echo smbus >dimming_mode");
		expect_text(test, SH("cat dimming_mode"), "[ambient]");
		expect_output(test, board, 200);
	}
}

static void mode_change_does_not_strike_after_fault(struct kunit *test)
{
	struct sim_board *board = enabled_board(test, B154EW01_VC);

	board->inverter.fault = SIM_LAMP_OUT;
	sim_sleep_ms(IDLE_MS);
	SH("echo ambient >dimming_mode; echo 100 >ambient_max");
	KUNIT_EXPECT_EQ(test, board->inverter.strikes, 1);
	KUNIT_EXPECT_FALSE(test, sim_is_high(board, SIM_VLED));
}

static struct kunit_case inverter_modes_cases[] = {
	KUNIT_CASE(sysfs_lists_the_modes),
	KUNIT_CASE_PARAM(mode_applies_at_once_and_preserves_brightness, modes_gen_params),
	KUNIT_CASE_PARAM(mode_survives_blanking_sleep_and_power_loss, modes_gen_params),
	KUNIT_CASE(sensor_is_readable_only_while_lamp_is_on),
	KUNIT_CASE(ambient_limits_clamp_the_sensor),
	KUNIT_CASE(no_mode_exceeds_max_brightness),
	KUNIT_CASE(boot_mode_is_replaced),
	KUNIT_CASE(failed_mode_change_is_undone),
	KUNIT_CASE(mode_change_does_not_strike_after_fault),
	{ }
};

LAMP_SUITE(inverter_modes, inverter_modes_cases);
