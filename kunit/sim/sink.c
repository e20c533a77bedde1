// SPDX-License-Identifier: GPL-2.0-only
/* The panel's side of the buses: its EDID EEPROM, AUX channel and main link */

#include <linux/export.h>

#include <drm/display/drm_dp_helper.h>

#include "wires.h"

#define TRANSFER_US		200
#define LANES			4
#define KBYTES_PER_RATE_STEP	27000

void sim_set_edid(struct sim_board *board, const u8 *edid, size_t len)
{
	struct sim_eeprom *eeprom = &board->eeprom;

	eeprom->len = min(len, sizeof(eeprom->data));
	memset(eeprom->data, 0xff, sizeof(eeprom->data));
	if (len)
		memcpy(eeprom->data, edid, eeprom->len);
}
EXPORT_SYMBOL_GPL(sim_set_edid);

int sim_eeprom_transfer(struct sim_board *board, bool read, u8 *buf, size_t len)
{
	struct sim_eeprom *eeprom = &board->eeprom;
	size_t i;

	if (!eeprom->len)
		return -ENXIO;

	if (!read && len)
		eeprom->offset = buf[0];

	for (i = 0; read && i < len; i++, eeprom->bytes_read++)
		buf[i] = eeprom->data[eeprom->offset++];

	return 0;
}

/* Sets the link up as a bootloader with a boot splash leaves it. */
void sim_sink_boot(struct sim_board *board)
{
	const struct timing *mode = board->config.sheet->modes;

	board->link = (struct sim_link){
		.rate = DP_LINK_BW_5_4, .lanes = LANES, .training = SIM_EQUALISED,
	};
	board->mode = (struct sim_mode){ mode->horizontal[0], mode->vertical[0], mode->khz, true };
}

/* Records what a host sends on @lanes lanes: a training @pattern, @video, or neither. */
void sim_sink_receive(struct sim_board *board, unsigned int lanes, unsigned int pattern, bool video)
{
	struct sim_link *link = &board->link;
	int lane_kbytes = link->rate * KBYTES_PER_RATE_STEP;

	link->pattern_sent = pattern;
	link->lanes_sent = lanes;
	if (lanes != link->lanes)
		link->training = SIM_UNTRAINED;

	/*
	 * The panel shows black unless it receives a valid mode on a trained
	 * link that is fast enough.
	 */
	board->chip.output = video && !pattern && link->training == SIM_EQUALISED &&
			     board->mode.is_valid &&
			     board->mode.khz * 3 * board->config.sheet->bpc / BITS_PER_BYTE <=
			     lane_kbytes * link->lanes;
	sim_update_video(board);
}

/* A training step succeeds if the host sends what it has announced in the DPCD. */
static u8 train(struct sim_link *link)
{
	bool matches = link->pattern && link->pattern == link->pattern_sent && link->lanes &&
		       link->lanes == link->lanes_sent && link->rate &&
		       link->rate <= DP_LINK_BW_5_4;

	if (matches && link->pattern == DP_TRAINING_PATTERN_1)
		link->training = SIM_CLOCK_RECOVERED;
	else if (matches && link->training != SIM_UNTRAINED)
		link->training = SIM_EQUALISED;

	if (link->training == SIM_EQUALISED)
		return DP_CHANNEL_EQ_BITS;

	return link->training == SIM_CLOCK_RECOVERED ? DP_LANE_CR_DONE : 0;
}

/* DPCD 1.4 with four lanes of 5.4 Gb/s. All other registers read as 0. */
static u8 read_dpcd(struct sim_link *link, unsigned int address)
{
	switch (address) {
	case DP_DPCD_REV:
		return DP_DPCD_REV_14;
	case DP_MAX_LINK_RATE:
		return DP_LINK_BW_5_4;
	case DP_MAX_LANE_COUNT:
		return LANES | DP_TPS3_SUPPORTED | DP_ENHANCED_FRAME_CAP;
	case DP_LANE_COUNT_SET:
		return link->lanes;
	case DP_LANE0_1_STATUS:
	case DP_LANE2_3_STATUS:
		return train(link) << 4 | train(link);
	case DP_LANE_ALIGN_STATUS_UPDATED:
		return link->training == SIM_EQUALISED ? DP_INTERLANE_ALIGN_DONE : 0;
	default:
		return 0;
	}
}

static void write_dpcd(struct sim_link *link, unsigned int address, u8 value)
{
	if (address == DP_LINK_BW_SET)
		link->rate = value;
	else if (address == DP_LANE_COUNT_SET)
		link->lanes = value & DP_LANE_COUNT_MASK;
	else if (address == DP_TRAINING_PATTERN_SET)
		link->pattern = value & DP_TRAINING_PATTERN_MASK;
}

static void transfer_dpcd(struct sim_link *link, bool read, unsigned int address, u8 *buf,
			  size_t len)
{
	for (; len--; address++, buf++)
		if (read)
			*buf = read_dpcd(link, address);
		else
			write_dpcd(link, address, *buf);
}

ssize_t sim_sink_transfer(struct sim_board *board, struct drm_dp_aux_msg *msg)
{
	bool read = msg->request & DP_AUX_I2C_READ;

	sim_sleep_us(TRANSFER_US);
	board->aux_busy_us += TRANSFER_US;
	if (!sim_is_powered(board))
		board->aux_transfers_while_off++;
	if (!sim_is_high(board, SIM_HPD))
		return -ETIMEDOUT;
	if (sim_call_fails(board))
		return -EIO;

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;
	if (msg->request & DP_AUX_NATIVE_WRITE)
		transfer_dpcd(&board->link, read, msg->address, msg->buffer, msg->size);
	else if (msg->address != 0x50 || sim_eeprom_transfer(board, read, msg->buffer, msg->size))
		msg->reply = DP_AUX_I2C_REPLY_NACK;

	return msg->size;
}
