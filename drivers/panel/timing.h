/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_TIMING_H
#define AUO_TIMING_H

#include <linux/types.h>

struct auo_desc;
struct videomode;

#define AUO_REASON_LEN	96

bool auo_timing_is_same(const struct videomode *a, const struct videomode *b);
bool auo_timing_fits(const struct auo_desc *desc, const struct videomode *vm,
		     char reason[AUO_REASON_LEN]);
bool auo_timing_is_per_channel(const struct auo_desc *desc,
			       const struct videomode *vm);
bool auo_pwm_period_fits(const struct auo_desc *desc, u32 period_ns);

/* The T-numbers of the intervals that have a bit in @limits, as "T2, T3 and T4" */
#define auo_limits(desc, limits)	auo_name_limits(desc, limits, (char[AUO_REASON_LEN]) {})
const char *auo_name_limits(const struct auo_desc *desc, unsigned long limits,
			    char text[AUO_REASON_LEN]);

#endif
