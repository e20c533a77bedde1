/* SPDX-License-Identifier: GPL-2.0-only */
/* Register models of four SoCs' PWMs, and the waveforms that they produce */
#ifndef SIM_SOC_CHIPS_H
#define SIM_SOC_CHIPS_H

#include "config.h"

#define SOC_NUM_REGS	16
#define SOC_FIFO_LEN	4

/* In clock cycles. If @period is 0, the pin is constant and @high is its level. */
struct soc_wave {
	u64 period, high;
};

/**
 * struct soc_regs - the state of one PWM
 * @written: the registers, as the driver reads them back
 * @live: the register values in effect during this period, which can lag behind @written
 * @fifo: the i.MX's duty cycles for the coming periods
 * @queued: the number of entries in @fifo
 * @idles_high: the pin is high while disabled; for chips whose driver does not show the
 *	level
 */
struct soc_regs {
	u32 written[SOC_NUM_REGS];
	u32 live[SOC_NUM_REGS];
	u32 fifo[SOC_FIFO_LEN];
	unsigned int queued;
	bool idles_high;
};

/**
 * struct soc_chip - one kind of PWM
 * @compatible: the compatible that binds the in-tree driver
 * @hz: the rate of its clock
 * @boot: starts the PWM as a bootloader would, active for @duty of every @period cycles
 * @written: optional; applies the side effects of a write to register @reg
 * @reload: ends a period, and returns whether more changes are pending
 * @wave: returns the waveform at the pin
 */
struct soc_chip {
	const char *compatible;
	unsigned long hz;
	void (*boot)(struct soc_regs *regs, u32 duty, u32 period, bool inverted);
	void (*written)(struct soc_regs *regs, unsigned int reg);
	bool (*reload)(struct soc_regs *regs);
	struct soc_wave (*wave)(const struct soc_regs *regs);
};

const struct soc_chip *soc_chip_of(enum sim_pwm_kind kind);

#endif
