// SPDX-License-Identifier: GPL-2.0-only
/*
 * The register maps of Maxim's MAX8709 and MAX8759.
 *
 * AUO does not say which chips its B150XG02 V3 and B154EW01 VC inverters use.
 * These two are inferred from the documented behaviour, and untested on hardware.
 */

#include <linux/bitfield.h>
#include <linux/bits.h>

#include "ccfl-smbus.h"

#define MAX8709_CONTROL		0x02
#define   MAX8709_FOLLOW_PIN	BIT(0)
#define   MAX8709_FORCE_OFF	BIT(2)
#define   MAX8709_CURRENT_OK	BIT(6)
#define   MAX8709_LAMP_OK	BIT(7)
#define MAX8709_DIMMING		0xaa
#define   MAX8709_DIM		GENMASK(7, 3)
#define MAX8709_LEVELS		32
#define MAX8709_PERIOD_US	5000

#define MAX8759_BRIGHTNESS	0x00
#define MAX8759_CONTROL		0x01
#define   MAX8759_LAMP_ON	BIT(0)
#define   MAX8759_FROM_PWM	BIT(1)
#define   MAX8759_NO_DPST	BIT(2)
#define   MAX8759_FROM_SENSOR	BIT(3)
#define MAX8759_STATUS		0x02
#define   MAX8759_FAULT		BIT(0)
#define   MAX8759_OVERCURRENT	BIT(2)
#define   MAX8759_LAMP_LIT	BIT(3)
#define MAX8759_AMBIENT		0x04
#define MAX8759_AMBIENT_MIN	0x05
#define MAX8759_AMBIENT_MAX	0x06
#define MAX8759_LEVELS		256

static u8 max8709_level_to_code(unsigned int level)
{
	return FIELD_PREP(MAX8709_DIM, MAX8709_LEVELS - level);
}

static unsigned int max8709_code_to_level(u8 code)
{
	return MAX8709_LEVELS - FIELD_GET(MAX8709_DIM, code);
}

static enum ccfl_status max8709_decode_status(u8 value)
{
	if (!(value & MAX8709_CURRENT_OK))
		return CCFL_OVERCURRENT;

	return value & MAX8709_LAMP_OK ? CCFL_LIT : CCFL_LAMP_OUT;
}

static const struct ccfl_mode max8709_modes[] = {
	{ "smbus", MAX8709_FOLLOW_PIN, CCFL_FROM_LEVEL },
	{ }
};

const struct ccfl_chip ccfl_max8709 = {
	.levels = MAX8709_LEVELS,
	.default_level = 20,
	.level_reg = MAX8709_DIMMING,
	.control_reg = MAX8709_CONTROL,
	.status_reg = MAX8709_CONTROL,
	.control_off = MAX8709_FOLLOW_PIN | MAX8709_FORCE_OFF,
	.switch_bit = MAX8709_FORCE_OFF,
	.modes = max8709_modes,
	.pin_stops_lamp = true,
	.overcurrent_us = MAX8709_PERIOD_US,
	.level_to_code = max8709_level_to_code,
	.code_to_level = max8709_code_to_level,
	.decode_status = max8709_decode_status,
};

static u8 max8759_level_to_code(unsigned int level)
{
	return level - 1;
}

static unsigned int max8759_code_to_level(u8 code)
{
	return code + 1;
}

static enum ccfl_status max8759_decode_status(u8 value)
{
	if (value & MAX8759_OVERCURRENT)
		return CCFL_OVERCURRENT;
	if (value & MAX8759_FAULT)
		return CCFL_LAMP_OUT;

	return value & MAX8759_LAMP_LIT ? CCFL_LIT : CCFL_LAMP_OUT;
}

static const struct ccfl_mode max8759_modes[] = {
	{ "smbus", MAX8759_LAMP_ON | MAX8759_NO_DPST, CCFL_FROM_LEVEL },
	{ "smbus-dpst", MAX8759_LAMP_ON, CCFL_FROM_LEVEL },
	{ "ambient", MAX8759_LAMP_ON | MAX8759_FROM_SENSOR | MAX8759_NO_DPST, CCFL_FROM_SENSOR },
	{ "ambient-dpst", MAX8759_LAMP_ON | MAX8759_FROM_SENSOR, CCFL_FROM_SENSOR },
	{ "pwm", MAX8759_LAMP_ON | MAX8759_FROM_PWM | MAX8759_NO_DPST, CCFL_FROM_PWM },
	{ }
};

static const struct ccfl_sensor max8759_sensor = {
	.reading_reg = MAX8759_AMBIENT,
	.min_reg = MAX8759_AMBIENT_MIN,
	.max_reg = MAX8759_AMBIENT_MAX,
};

/* pin_stops_lamp is not set: AUO lists an on/off pin, but Maxim's datasheet describes none. */
const struct ccfl_chip ccfl_max8759 = {
	.levels = MAX8759_LEVELS,
	.default_level = 165,
	.level_reg = MAX8759_BRIGHTNESS,
	.control_reg = MAX8759_CONTROL,
	.status_reg = MAX8759_STATUS,
	.control_off = MAX8759_NO_DPST,
	.switch_bit = MAX8759_LAMP_ON,
	.mode_bits = MAX8759_FROM_PWM | MAX8759_NO_DPST | MAX8759_FROM_SENSOR,
	.modes = max8759_modes,
	.sensor = &max8759_sensor,
	.level_to_code = max8759_level_to_code,
	.code_to_level = max8759_code_to_level,
	.decode_status = max8759_decode_status,
};
