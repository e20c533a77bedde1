/* SPDX-License-Identifier: GPL-2.0-only */
/* Register models of the SoCs' eDP hosts. Only AUX transfers take simulated time. */
#ifndef SIM_HOST_CHIPS_H
#define SIM_HOST_CHIPS_H

#include "wires.h"

#define HOST_REGISTER_BYTES	0x4100

struct host {
	struct sim_board *board;
	u32 regs[HOST_REGISTER_BYTES / sizeof(u32)];
	u8 reply[16];		/* data of the last AUX read, for hosts that use a FIFO */
	unsigned int cursor;
};

/**
 * struct host_chip - one kind of host
 * @boot: sets the registers as a bootloader with a boot splash leaves them
 * @read: returns a register's value
 * @write: writes a register, and tells the panel what the main link now carries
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
