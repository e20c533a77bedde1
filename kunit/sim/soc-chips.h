/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWMs of four SoCs, as registers and the waveform that those make */
#ifndef SIM_SOC_CHIPS_H
#define SIM_SOC_CHIPS_H

#include "config.h"

#define SOC_NUM_REGS	16
#define SOC_FIFO_LEN	4

/* In cycles of the clock. With no @period the pin is steady, and @high is its level. */
struct soc_wave {
	u64 period, high;
};

/**
 * struct soc_regs - the state of one PWM
 * @written: the registers, as the driver reads them back
 * @live: what the counter works with in this period, where that can lag behind
 * @fifo: the i.MX's duties for the periods to come
 * @queued: how many of them there are
 * @idles_high: the level while disabled, where the driver does not tell it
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
 * @compatible: which binds the kernel's driver
 * @hz: the rate of its clock
 * @boot: starts it as a bootloader would, with an active time of @duty in @period cycles
 * @written: follows a write to register @reg, if more comes of that than its new value
 * @reload: ends a period, and returns whether more is waiting for the next
 * @wave: what the pin does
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
