// SPDX-License-Identifier: GPL-2.0-only
/* Register model of the RK3588's Analogix eDP host, based on facts from the in-tree driver */

#include <linux/bitfield.h>

#include <drm/display/drm_dp_helper.h>

#include "host-chips.h"

#define VIDEO			0x020
#define   VIDEO_ON		BIT(7)
#define POWER_DOWN		0x12c
#define   LANES_DOWN		GENMASK(3, 0)
#define EVENTS			0x3dc
#define   AUX_FAILED		BIT(0)
#define   AUX_DONE		BIT(1)
#define INPUT_CLOCK		0x600
#define   INPUT_CLOCK_RUNS	BIT(2)
#define SENSE			0x608
#define   SENSE_STREAM		BIT(2)
#define   SENSE_FORCE_HPD	GENMASK(5, 4)
#define   SENSE_HPD		BIT(6)
#define LANES			0x684
#define PATTERN			0x688
#define   PATTERN_NUMBER	GENMASK(1, 0)
#define PLL			0x6c0
#define   PLL_LOCKED		BIT(4)
#define AUX_STATUS		0x780
#define   AUX_TIMED_OUT		2
#define   AUX_I2C_REFUSED	8
#define AUX_COMMAND		0x794
#define   AUX_REQUEST		GENMASK(3, 0)
#define   AUX_LENGTH_LESS_ONE	GENMASK(7, 4)
#define AUX_ADDRESS		0x798	/* one byte per register, least significant first */
#define AUX_START		0x7a4
#define   AUX_SEND		BIT(0)
#define   AUX_ADDRESS_ONLY	BIT(1)
#define AUX_DATA		0x7c0	/* one byte per register */

static void analogix_boot(struct host *host)
{
	*host_reg(host, VIDEO) = VIDEO_ON;
	*host_reg(host, LANES) = 4;
}

static void send_aux(struct host *host, bool address_only)
{
	u32 *address = host_reg(host, AUX_ADDRESS), *data = host_reg(host, AUX_DATA);
	u32 command = *host_reg(host, AUX_COMMAND), status;
	struct drm_dp_aux_msg msg = {
		.address = address[2] << 16 | address[1] << 8 | address[0],
		.request = FIELD_GET(AUX_REQUEST, command),
		.size = address_only ? 0 : FIELD_GET(AUX_LENGTH_LESS_ONE, command) + 1,
		.buffer = host->reply,
	};
	int i;

	for (i = 0; i < msg.size; i++)
		host->reply[i] = data[i];

	if (sim_sink_transfer(host->board, &msg) < 0)
		status = AUX_TIMED_OUT;
	else
		status = msg.reply ? AUX_I2C_REFUSED : 0;

	for (i = 0; i < msg.size; i++)
		data[i] = host->reply[i];
	*host_reg(host, AUX_STATUS) = status;
	*host_reg(host, EVENTS) |= AUX_DONE | (status ? AUX_FAILED : 0);
}

static u32 analogix_read(struct host *host, unsigned int offset)
{
	bool has_input = host->board->crtc_is_on;
	u32 value = *host_reg(host, offset);

	switch (offset) {
	case INPUT_CLOCK:
		return has_input ? INPUT_CLOCK_RUNS : 0;
	case SENSE:
		value &= SENSE_FORCE_HPD;
		return value | (has_input ? SENSE_STREAM : 0) |
		       (value == SENSE_FORCE_HPD || host_sees_hpd(host) ? SENSE_HPD : 0);
	case PLL:
		return PLL_LOCKED;
	default:
		return value;
	}
}

static void analogix_write(struct host *host, unsigned int offset, u32 value)
{
	if (offset == AUX_START && (value & AUX_SEND))
		send_aux(host, value & AUX_ADDRESS_ONLY);
	else if (offset == EVENTS)
		*host_reg(host, offset) &= ~value;
	else
		*host_reg(host, offset) = value;

	sim_sink_receive(host->board,
			 *host_reg(host, POWER_DOWN) & LANES_DOWN ? 0 : *host_reg(host, LANES),
			 FIELD_GET(PATTERN_NUMBER, *host_reg(host, PATTERN)),
			 *host_reg(host, VIDEO) & VIDEO_ON);
}

const struct host_chip analogix_chip = { analogix_boot, analogix_read, analogix_write };
