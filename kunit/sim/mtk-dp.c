// SPDX-License-Identifier: GPL-2.0-only
/* Register model of the MT8195's eDP host, based on facts from the in-tree driver */

#include <linux/bitfield.h>

#include <drm/display/drm_dp_helper.h>

#include "host-chips.h"

#define POWER			0x2000
#define   POWER_LANES		GENMASK(1, 0)
#define ENCODER			0x3000
#define   ENCODER_LOG2_LANES	GENMASK(1, 0)
#define   ENCODER_MUTED		BIT(2)
#define   ENCODER_OBEYS_MUTE	BIT(3)
#define STREAM_WIDTH		0x3020
#define STREAM_HEIGHT		0x3024
#define PATTERN			0x3400
#define   PATTERN_BITS		GENMASK(15, 12)
#define HPD			0x3414
#define   HPD_HIGH		BIT(2)
#define IDLE			0x3580
#define   IDLE_LANES		GENMASK(11, 8)
#define AUX_FIFO		0x3620
#define   AUX_FIFO_POP		BIT(8)
#define AUX_REPLY		0x3624
#define AUX_RECEIVER		0x3628
#define   AUX_RECEIVER_IDLE	BIT(0)
#define AUX_OPTIONS		0x362c
#define   AUX_ADDRESS_ONLY	BIT(0)
#define AUX_START		0x3630
#define   AUX_SEND		BIT(3)
#define AUX_EVENTS		0x3640
#define   AUX_TIMED_OUT		BIT(0)
#define   AUX_ANSWERED		BIT(6)
#define AUX_REQUEST		0x3644
#define AUX_ADDRESS_LOW		0x3648
#define AUX_ADDRESS_HIGH	0x364c
#define AUX_LENGTH		0x3650
#define   AUX_LENGTH_LESS_ONE	GENMASK(15, 12)
#define AUX_WRITE_DATA		0x3708	/* two bytes in each register */

static void mtk_boot(struct host *host)
{
	const struct timing *mode = host->board->config.sheet->modes;

	*host_reg(host, POWER) = POWER_LANES;
	*host_reg(host, ENCODER) = ENCODER_OBEYS_MUTE | FIELD_PREP(ENCODER_LOG2_LANES, 2);
	*host_reg(host, STREAM_WIDTH) = mode->horizontal[0];
	*host_reg(host, STREAM_HEIGHT) = mode->vertical[0];
}

/* Inferred from how panel-edp reads its EDID: AUX works in every power state except off. */
static void send_aux(struct host *host)
{
	struct drm_dp_aux_msg msg = {
		.address = *host_reg(host, AUX_ADDRESS_HIGH) << 16 |
			   *host_reg(host, AUX_ADDRESS_LOW),
		.request = *host_reg(host, AUX_REQUEST),
		.buffer = host->reply,
	};
	bool answered;
	int i;

	if (!(*host_reg(host, AUX_OPTIONS) & AUX_ADDRESS_ONLY))
		msg.size = FIELD_GET(AUX_LENGTH_LESS_ONE, *host_reg(host, AUX_LENGTH)) + 1;
	for (i = 0; i < msg.size; i++)
		host->reply[i] = host_reg(host, AUX_WRITE_DATA)[i / 2] >> (i % 2 * BITS_PER_BYTE);

	answered = *host_reg(host, POWER) && sim_sink_transfer(host->board, &msg) >= 0;
	*host_reg(host, AUX_EVENTS) = answered ? AUX_ANSWERED : AUX_TIMED_OUT;
	*host_reg(host, AUX_REPLY) = msg.reply;
	host->cursor = 0;
}

static void drive_lanes(struct host *host)
{
	const struct timing *mode = host->board->config.sheet->modes;
	u32 encoder = *host_reg(host, ENCODER);
	bool driven = *host_reg(host, POWER) == POWER_LANES &&
		      !(*host_reg(host, IDLE) & IDLE_LANES);
	bool video = (encoder & (ENCODER_OBEYS_MUTE | ENCODER_MUTED)) == ENCODER_OBEYS_MUTE &&
		     *host_reg(host, STREAM_WIDTH) == mode->horizontal[0] &&
		     *host_reg(host, STREAM_HEIGHT) == mode->vertical[0];

	sim_sink_receive(host->board, driven ? BIT(FIELD_GET(ENCODER_LOG2_LANES, encoder)) : 0,
			 ffs(FIELD_GET(PATTERN_BITS, *host_reg(host, PATTERN))), video);
}

static u32 mtk_read(struct host *host, unsigned int offset)
{
	if (offset == HPD)
		return host_sees_hpd(host) ? HPD_HIGH : 0;

	return offset == AUX_RECEIVER ? AUX_RECEIVER_IDLE : *host_reg(host, offset);
}

static void mtk_write(struct host *host, unsigned int offset, u32 value)
{
	if (offset == AUX_START && (value & AUX_SEND))
		send_aux(host);
	else if (offset == AUX_FIFO && (value & AUX_FIFO_POP))
		*host_reg(host, offset) = host->reply[host->cursor++ % sizeof(host->reply)];
	else if (offset == AUX_EVENTS)
		*host_reg(host, offset) &= ~value;
	else
		*host_reg(host, offset) = value;

	drive_lanes(host);
}

const struct host_chip mtk_dp_chip = { mtk_boot, mtk_read, mtk_write };
