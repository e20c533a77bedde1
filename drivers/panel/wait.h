/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_WAIT_H
#define AUO_WAIT_H

#include <linux/delay.h>
#include <linux/ktime.h>

#define AUO_SLEEP_SLACK_US	50
#define AUO_POLL_US		250

/**
 * auo_sleep_until() - sleep until a deadline, unless it has passed
 * @deadline: a time on the boot-time clock, which keeps running during suspend
 */
static inline void auo_sleep_until(ktime_t deadline)
{
	s64 ns = deadline - ktime_get_boottime();
	unsigned long us;

	if (ns <= 0)
		return;

	us = ktime_to_us(ns) + 1;
	usleep_range(us, us + AUO_SLEEP_SLACK_US);
}

#endif
