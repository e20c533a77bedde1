/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_TIMING_H
#define AUO_TIMING_H

#include <linux/types.h>

struct auo_desc;
struct videomode;

#define AUO_REASON_LEN	96

bool auo_timing_fits(const struct auo_desc *desc, const struct videomode *vm,
		     char reason[AUO_REASON_LEN]);
bool auo_timing_is_per_channel(const struct auo_desc *desc,
			       const struct videomode *vm);
bool auo_pwm_period_fits(const struct auo_desc *desc, u64 period_ns);

#endif
