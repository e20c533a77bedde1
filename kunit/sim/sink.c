// SPDX-License-Identifier: GPL-2.0-only
/* What answers in the panel: its EDID EEPROM, and its end of the AUX channel */

#include <linux/export.h>

#include <drm/display/drm_dp_helper.h>

#include "wires.h"

#define TRANSFER_US	200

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

/* DPCD 1.4, four lanes of 5.4 Gb/s; all else reads as 0. */
static void read_dpcd(unsigned int address, u8 *buf, size_t len)
{
	static const u8 capabilities[] = { DP_DPCD_REV_14, DP_LINK_BW_5_4, 4 };

	for (; len--; address++)
		*buf++ = address < sizeof(capabilities) ? capabilities[address] : 0;
}

ssize_t sim_sink_transfer(struct sim_board *board, struct drm_dp_aux_msg *msg)
{
	bool read = msg->request & DP_AUX_I2C_READ;

	sim_sleep_us(TRANSFER_US);
	board->aux_busy_us += TRANSFER_US;
	board->aux_transfers_while_off += !sim_is_powered(board);
	if (!sim_is_high(board, SIM_HPD))
		return -ETIMEDOUT;
	if (sim_call_fails(board))
		return -EIO;

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;
	if (msg->request & DP_AUX_NATIVE_WRITE) {
		if (read)
			read_dpcd(msg->address, msg->buffer, msg->size);
	} else if (msg->address != 0x50 ||
		   sim_eeprom_transfer(board, read, msg->buffer, msg->size)) {
		msg->reply = DP_AUX_I2C_REPLY_NACK;
	}

	return msg->size;
}
