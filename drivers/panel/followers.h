/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_FOLLOWERS_H
#define AUO_FOLLOWERS_H

#include <linux/types.h>

struct drm_panel;

/* On a kernel without panel_enabled, this is predefined as false. */
#ifndef auo_follower_needs_backlight
bool auo_follower_needs_backlight(struct drm_panel *panel);
#endif

#endif
