// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register models of the MAX8709 and MAX8759, based on their register maps. The
 * adapter supports only SMBus byte transfers. SIM_VLED is the inverter's rail,
 * and SIM_LED_EN is its on/off pin.
 */

#include <linux/export.h>
#include <linux/i2c.h>

#include "part.h"
#include "parts.h"

#define ADDRESS		0x2c
#define TRANSFER_US	300
#define STRIKE_MS	1400	/* the maximum in AUO's datasheets */
#define DIMMING_MS	5	/* one period of the lamp's burst dimming */

/* A MAX8759's control register */
#define LAMP_CTL	0x01
#define PWM_SEL		0x02
#define PWM_MD		0x04
#define ALS_CTL		0x08

static bool is_max8709(const struct sim_board *board)
{
	return board->config.sheet->inverter == MAX8709;
}

/* The power-on values */
void sim_inverter_reset(struct sim_board *board)
{
	board->inverter.code = is_max8709(board) ? 0x40 : 0xff;
	board->inverter.control = is_max8709(board) ? 0x01 : 0x00;
	board->inverter.ambient_low = 0x00;
	board->inverter.ambient_high = 0xff;
}
EXPORT_SYMBOL_GPL(sim_inverter_reset);

static bool is_switched_on(const struct sim_board *board)
{
	bool pin = sim_is_high_or_tied(board, SIM_LED_EN);
	u8 control = board->inverter.control;

	if (!is_max8709(board))
		return (pin || board->inverter.ignores_pin) && (control & LAMP_CTL);

	/* SHMD2 always shuts down; SHMD1 does if the pin is high, and SHMD0 if it is low. */
	return !(control & 0x04) && !(control & (pin ? 0x02 : 0x01));
}

/* Returns the lamp's brightness code, from the inputs that the chip's mode selects. */
u8 sim_inverter_output(const struct sim_board *board)
{
	const struct sim_inverter *inv = &board->inverter;
	unsigned int code = inv->code;

	if (is_max8709(board))
		return code;

	if (inv->control & ALS_CTL)
		code = max(min(inv->ambient, inv->ambient_high), inv->ambient_low);
	else if (inv->control & PWM_SEL)
		return 0xff * inv->dpst_percent / 100;

	return inv->control & PWM_MD ? code : code * inv->dpst_percent / 100;
}
EXPORT_SYMBOL_GPL(sim_inverter_output);

/* Updates the chip from its rail, pin and registers. Returns whether it drives the lamp. */
static bool drives_lamp(struct sim_board *board)
{
	struct sim_inverter *inv = &board->inverter;
	bool driving = sim_is_high_or_tied(board, SIM_VLED) && is_switched_on(board);

	if (!sim_is_high_or_tied(board, SIM_VLED))
		sim_inverter_reset(board);

	if (driving && !inv->driving) {
		inv->since = ktime_get_boottime();
		inv->strike_code = sim_inverter_output(board);
		inv->strikes++;
	}
	if (driving)
		inv->peak_code = max(inv->peak_code, sim_inverter_output(board));

	if (is_max8709(board) ? !driving : !(inv->control & LAMP_CTL))
		inv->latched = SIM_LAMP_GOOD;

	inv->driving = driving;

	return driving;
}

void sim_inverter_init(struct sim_board *board)
{
	sim_inverter_reset(board);
	board->inverter.dpst_percent = 100;
	if (board->config.backlight == SIM_BL_INVERTER)
		board->backlight_is_on = drives_lamp;

	if (board->config.boot_high & BIT(SIM_BACKLIGHT)) {
		board->inverter.code = board->config.boot_code;
		board->inverter.control = is_max8709(board) ? 0x01 : 0x05;
	}
}

/*
 * A MAX8709 keeps running with a shorted lamp, and reports overcurrent only
 * during the affected dimming periods. The first such period comes as late as
 * possible after the strike time.
 */
static bool shows_overcurrent(const struct sim_inverter *inv, int since_strike_ms)
{
	return inv->fault == SIM_LAMP_SHORTED &&
	       since_strike_ms / DIMMING_MS % (inv->clean_periods + 1) == inv->clean_periods;
}

static u8 read_status(struct sim_board *board)
{
	struct sim_inverter *inv = &board->inverter;
	int since_strike_ms = ktime_ms_delta(ktime_get_boottime(), inv->since) - STRIKE_MS;
	bool struck = inv->driving && since_strike_ms >= 0;

	if (inv->driving)
		inv->status_reads++;
	if (struck && !inv->latched && (inv->fault == SIM_LAMP_OUT || !is_max8709(board)))
		inv->latched = inv->fault;

	/* A MAX8709 that is shut down, even by its pin, reports a good lamp. */
	if (is_max8709(board))
		return (inv->latched ? 0 : 0x80) |
		       (struck && shows_overcurrent(inv, since_strike_ms) ? 0 : 0x40);

	if (inv->latched)
		return inv->latched == SIM_LAMP_SHORTED ? 0x05 : 0x01;

	return struck ? 0x08 : 0x00;
}

/* The identification registers are not modelled, because compatible parts may lack them. */
static int max8709_access(struct sim_board *board, bool read, u8 command, u8 *value)
{
	struct sim_inverter *inv = &board->inverter;

	if (command == 0x02 && read)
		*value = read_status(board) | 0x38 | inv->control;
	else if (command == 0x02)
		inv->control = *value & 0x07;
	else if (command != 0xa9 && command != 0xaa)
		return -EIO;
	else if (read)
		*value = inv->code | 0x03;	/* the low bits are not part of the code */
	else
		inv->code = *value & 0xf8;

	return 0;
}

static int max8759_read(struct sim_board *board, u8 command, u8 *value)
{
	struct sim_inverter *inv = &board->inverter;

	switch (command) {
	case 0x00:
		*value = sim_inverter_output(board);
		return 0;
	case 0x01:
		*value = inv->control;
		return 0;
	case 0x02:
		*value = read_status(board);
		return 0;
	case 0x04:
		/* The chip powers the sensor only while it runs. */
		*value = inv->driving ? inv->ambient : 0;
		return 0;
	case 0x05:
		*value = inv->ambient_low;
		return 0;
	case 0x06:
		*value = inv->ambient_high;
		return 0;
	default:
		return -EIO;
	}
}

static int max8759_write(struct sim_inverter *inv, u8 command, u8 value)
{
	switch (command) {
	case 0x00:
		/* Inferred worst case: the write is lost in modes that do not use the code. */
		if (!(inv->control & (ALS_CTL | PWM_SEL)))
			inv->code = value;
		return 0;
	case 0x01:
		inv->control = value & 0x3f;
		return 0;
	case 0x05:
		inv->ambient_low = value;
		return 0;
	case 0x06:
		inv->ambient_high = value;
		return 0;
	default:
		return -EIO;
	}
}

/* Applies the board's wrong read-back. A MAX8709 has status and control bits in one register. */
static int misreport(struct sim_board *board, u8 command, u8 *value)
{
	enum sim_readback readback = board->config.misread.readback;
	u8 bits = 0;
	int reported;

	if (readback == SIM_READ_LAMP_STATUS && command == 0x02)
		bits = is_max8709(board) ? 0xc0 : 0xff;
	else if (readback == SIM_READ_LAMP_CONTROL && command == (is_max8709(board) ? 0x02 : 0x01))
		bits = is_max8709(board) ? 0x07 : 0xff;
	else if (readback == SIM_READ_LAMP_LEVEL &&
		 (is_max8709(board) ? command >= 0xa9 : !command))
		bits = 0xff;

	if (!bits)
		return 0;

	reported = sim_read_back(&board->config, readback, 0, bits);
	*value = (*value & ~bits) | reported;

	return reported < 0 ? reported : 0;
}

static bool is_awake(struct sim_board *board)
{
	return sim_is_high_or_tied(board, SIM_VLED) &&
	       ktime_ms_delta(ktime_get_boottime(), sim_edge_time(board, SIM_VLED, true)) >=
	       board->inverter.start_up_ms;
}

static int sim_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int size, union i2c_smbus_data *data)
{
	struct sim_board *board = i2c_get_adapdata(adapter);
	bool read = direction == I2C_SMBUS_READ;
	int ret;

	if (size != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;

	sim_sleep_us(TRANSFER_US);
	if (sim_call_fails(board) || address != ADDRESS || !is_awake(board))
		return -ENXIO;
	if (board->inverter.bus_error)
		return board->inverter.bus_error;

	if (is_max8709(board))
		ret = max8709_access(board, read, command, &data->byte);
	else if (read)
		ret = max8759_read(board, command, &data->byte);
	else
		ret = max8759_write(&board->inverter, command, data->byte);

	sim_update_backlight(board);

	if (ret || !read)
		return ret;

	return misreport(board, command, &data->byte);
}

static u32 sim_smbus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_BYTE_DATA;
}

static const struct i2c_algorithm sim_smbus_algorithm = {
	.smbus_xfer = sim_smbus_xfer,
	.functionality = sim_smbus_functionality,
};

static int sim_smbus_probe(struct platform_device *pdev)
{
	return sim_i2c_register(&pdev->dev, &sim_smbus_algorithm);
}

SIM_PART_DRIVER(smbus, NULL);
