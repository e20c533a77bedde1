/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers of the SoCs' eDP hosts. They take no time but that on the AUX channel. */
#ifndef SIM_HOST_CHIPS_H
#define SIM_HOST_CHIPS_H

#include "wires.h"

#define HOST_REGISTER_BYTES	0x4100

struct host {
	struct sim_board *board;
	u32 regs[HOST_REGISTER_BYTES / sizeof(u32)];
	u8 reply[16];		/* the data of the last AUX read, where no register holds it */
	unsigned int cursor;
};

/**
 * struct host_chip - one kind of host
 * @boot: sets the registers as a bootloader with a picture leaves them
 * @read: returns a register's value
 * @write: changes one, and tells the panel what the main link then carries
 */
struct host_chip {
	void (*boot)(struct host *host);
	u32 (*read)(struct host *host, unsigned int offset);
	void (*write)(struct host *host, unsigned int offset, u32 value);
};

extern const struct host_chip mtk_dp_chip, analogix_chip;

static inline u32 *host_reg(struct host *host, unsigned int offset)
{
	return &host->regs[offset / sizeof(u32)];
}

static inline bool host_sees_hpd(const struct host *host)
{
	enum sim_host_hpd pin = host->board->config.host_hpd;

	return pin == SIM_HOST_HPD_WIRED ? sim_is_high(host->board, SIM_HPD) :
					   pin == SIM_HOST_HPD_TIED_HIGH;
}

#endif
