/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AUO_FOLLOWERS_H
#define AUO_FOLLOWERS_H

#include <linux/types.h>

struct drm_panel;

/* Some kernels tell no follower of the light. */
#ifndef auo_light_is_followed
bool auo_light_is_followed(struct drm_panel *panel);
#endif

#endif
