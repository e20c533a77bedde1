/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_TIMING_H
#define AUO_TIMING_H

#include <linux/types.h>

struct auo_desc;
struct videomode;

#define AUO_REASON_LEN	96
#define AUO_LIMITS_LEN	224

bool auo_timing_is_same(const struct videomode *a, const struct videomode *b);
bool auo_timing_is_valid(const struct auo_desc *desc, const struct videomode *vm,
			 char reason[AUO_REASON_LEN]);
bool auo_timing_is_per_channel(const struct auo_desc *desc,
			       const struct videomode *vm);
bool auo_pwm_period_is_valid(const struct auo_desc *desc, u32 period_ns);
const char *auo_format_limits(const struct auo_desc *desc, unsigned long limits,
			      char text[AUO_LIMITS_LEN]);

/* auo_format_limits() with a buffer that lasts until the end of the enclosing block */
#define auo_limits(desc, limits)	auo_format_limits(desc, limits, (char[AUO_LIMITS_LEN]) {})

#endif
