/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_BOOT_STATE_H
#define AUO_BOOT_STATE_H

#include "backlight.h"
#include "power.h"
#include "video-path.h"

bool auo_read_boot_state(struct auo_power *power, struct auo_backlight *backlight,
			 const struct auo_video_path *path, bool at_probe);
ktime_t auo_splash_dimmable_at(struct auo_lines *lines);

#endif
