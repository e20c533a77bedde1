// SPDX-License-Identifier: GPL-2.0-only
/* A 100 kHz I2C bus with the panel's EDID EEPROM on it */

#include <linux/i2c.h>

#include "part.h"
#include "parts.h"

#define EEPROM_ADDRESS	0x50
#define BYTE_US		90

static bool eeprom_is_powered(struct sim_board *board)
{
	if (board->config.sheet->link == EDP)
		return sim_is_high(board, SIM_HPD);

	return board->config.ddc == SIM_VEDID_ALWAYS_ON ||
	       checker_supply_is_up(&board->checker, ktime_get_boottime());
}

static int sim_ddc_message(struct sim_board *board, struct i2c_msg *msg)
{
	sim_sleep_us(BYTE_US);
	if (msg->addr != EEPROM_ADDRESS || !eeprom_is_powered(board))
		return -ENXIO;

	if (board->eeprom.hang_ms) {
		sim_sleep_ms(board->eeprom.hang_ms);
		return -ETIMEDOUT;
	}

	sim_sleep_us(msg->len * BYTE_US);
	if (!eeprom_is_powered(board))
		return -EIO;

	return sim_eeprom_transfer(board, msg->flags & I2C_M_RD, msg->buf, msg->len);
}

static int sim_ddc_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_board *board = i2c_get_adapdata(adapter);
	int i, ret;

	if (sim_call_fails(board))
		return -ENXIO;

	for (i = 0; i < count; i++) {
		ret = sim_ddc_message(board, &msgs[i]);
		if (ret)
			return ret;
	}

	return count;
}

static const struct i2c_algorithm sim_ddc_algorithm = {
	.master_xfer = sim_ddc_xfer,
	.functionality = sim_i2c_functionality,
};

static int sim_ddc_probe(struct platform_device *pdev)
{
	return sim_i2c_register(&pdev->dev, &sim_ddc_algorithm);
}

SIM_PART_DRIVER(ddc, NULL);
