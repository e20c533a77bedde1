// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register models of the SN65DSI83/84, TC358775 and SN65DSI86, based on facts
 * from the in-tree drivers. I2C transfers take their real time, but the chips
 * respond at once, so the measured times are best cases.
 */

#include <linux/i2c.h>
#include <linux/pm_runtime.h>

#include <drm/display/drm_dp_helper.h>

#include "part.h"
#include "parts.h"

#define BITS_PER_I2C_BYTE	9

/* Both TI chips */
#define TI_PLL_STATUS		0x0a
#define   TI_PLL_LOCKED		BIT(7)
#define TI_PLL_ENABLE		0x0d

#define DSI83_SOFT_RESET	0x09
#define DSI83_ERRORS		0xe5

#define DSI86_ID		"68ISD   "
#define DSI86_STREAM		0x5a
#define   DSI86_STREAM_ON	BIT(3)
#define DSI86_AUX_WRITE_DATA	0x64
#define DSI86_AUX_ADDRESS	0x74
#define DSI86_AUX_LENGTH	0x77
#define DSI86_AUX_COMMAND	0x78
#define   DSI86_AUX_SEND	BIT(0)
#define DSI86_AUX_READ_DATA	0x79
#define DSI86_LINK		0x96
#define   DSI86_LINK_NORMAL	0x01
#define   DSI86_LINK_TRAIN	0x0a
#define DSI86_AUX_STATUS	0xf4
#define   DSI86_AUX_TIMED_OUT	BIT(3)
#define   DSI86_AUX_REFUSED	BIT(6)

#define TC_LVDS_CONFIG		0x049c
#define   TC_LVDS_ON		BIT(0)

static void dsi83_write(struct sim_chip *chip, u8 reg, u8 value)
{
	if (reg == DSI83_ERRORS)
		chip->regs[reg] = 0;
	else if (reg == DSI83_SOFT_RESET || reg == TI_PLL_ENABLE)
		chip->output = value && reg == DSI83_SOFT_RESET && chip->regs[TI_PLL_ENABLE];
}

static void dsi86_send_aux(struct sim_board *board, u8 *regs)
{
	const u8 *address = &regs[DSI86_AUX_ADDRESS];
	struct drm_dp_aux_msg msg = {
		.address = address[0] << 16 | address[1] << 8 | address[2],
		.request = regs[DSI86_AUX_COMMAND] >> 4,
		.size = min_t(u8, regs[DSI86_AUX_LENGTH], DP_AUX_MAX_PAYLOAD_BYTES),
	};

	msg.buffer = &regs[msg.request & DP_AUX_I2C_READ ? DSI86_AUX_READ_DATA :
							   DSI86_AUX_WRITE_DATA];
	if (sim_sink_transfer(board, &msg) < 0)
		regs[DSI86_AUX_STATUS] = DSI86_AUX_TIMED_OUT;
	else if (msg.reply)
		regs[DSI86_AUX_STATUS] = DSI86_AUX_REFUSED;

	regs[DSI86_AUX_COMMAND] &= ~DSI86_AUX_SEND;
}

static void dsi86_write(struct sim_board *board, u8 reg, u8 value)
{
	u8 *regs = board->chip.regs;

	if (reg == DSI86_AUX_STATUS)
		regs[reg] = 0;
	else if (reg == DSI86_AUX_COMMAND && (value & DSI86_AUX_SEND))
		dsi86_send_aux(board, regs);
	else if (reg == DSI86_LINK && value == DSI86_LINK_TRAIN)
		regs[reg] = sim_is_high(board, SIM_HPD) ? DSI86_LINK_NORMAL : 0;

	board->chip.output = (regs[DSI86_STREAM] & DSI86_STREAM_ON) &&
			     regs[DSI86_LINK] == DSI86_LINK_NORMAL;
}

static u8 ti_read(struct sim_board *board, u8 reg)
{
	const u8 *regs = board->chip.regs;

	if (reg == TI_PLL_STATUS && regs[TI_PLL_ENABLE])
		return regs[reg] | TI_PLL_LOCKED;
	if (board->config.bridge == SIM_SN65DSI86 && reg < strlen(DSI86_ID))
		return DSI86_ID[reg];

	return regs[reg];
}

/* A message has the register address, then data. The address increments after each byte. */
static void ti_message(struct sim_board *board, struct i2c_msg *msg)
{
	struct sim_chip *chip = &board->chip;
	int i;

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			msg->buf[i] = ti_read(board, chip->cursor++);
		} else if (!i) {
			chip->cursor = msg->buf[0];
		} else {
			chip->regs[chip->cursor] = msg->buf[i];
			if (board->config.bridge == SIM_SN65DSI86)
				dsi86_write(board, chip->cursor++, msg->buf[i]);
			else
				dsi83_write(chip, chip->cursor++, msg->buf[i]);
		}
	}
}

/* A message has a 16-bit register address, then a little-endian word. */
static void tc_message(struct sim_board *board, struct i2c_msg *msg)
{
	if (msg->flags & I2C_M_RD)
		memset(msg->buf, 0, msg->len);
	else if (msg->len > 2 && (msg->buf[0] << 8 | msg->buf[1]) == TC_LVDS_CONFIG)
		board->chip.output = msg->buf[2] & TC_LVDS_ON;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct sim_board *board = i2c_get_adapdata(adapter);
	int i;

	for (i = 0; i < count; i++) {
		sim_sleep_us(DIV_ROUND_UP((1 + msgs[i].len) * BITS_PER_I2C_BYTE * 1000,
					  board->config.i2c_khz ?: 100));
		if (!board->chip.runs)
			return -ENXIO;

		if (board->config.bridge == SIM_TC358775)
			tc_message(board, &msgs[i]);
		else
			ti_message(board, &msgs[i]);

		sim_update_video(board);
	}

	return count;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static void allow_suspend(void *chip)
{
	pm_runtime_put_sync_suspend(chip);
}

static int prevent_suspend(struct device *dev, void *bus)
{
	if (!i2c_verify_client(dev))
		return device_for_each_child(dev, bus, prevent_suspend);

	pm_runtime_get_noresume(dev);

	return devm_add_action_or_reset(bus, allow_suspend, dev);
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	int ret = sim_i2c_register(&pdev->dev, &sim_i2c_algorithm);

	if (ret)
		return ret;
	if (SIM_MAY_AUTOSUSPEND)
		return 0;

	return prevent_suspend(&pdev->dev, &pdev->dev);
}

SIM_PART_DRIVER(i2c, NULL);
