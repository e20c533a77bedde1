// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM calls a follower's panel_enabled as soon as enable has returned, and
 * promises it that the backlight is on by then.
 */

#include <linux/device.h>
#include <linux/of.h>

#include <drm/drm_panel.h>

#include "followers.h"

#ifndef auo_light_is_followed

/* These have a "panel" too, but send it video. */
static const char * const sources[] = { "samsung,exynos5-dp", "simple-framebuffer", NULL };

static int count_named_followers(const struct device_node *panel)
{
	struct device_node *np, *followed;
	int count = 0;

	for_each_node_with_property(np, "panel") {
		followed = of_parse_phandle(np, "panel", 0);
		count += followed == panel && of_device_is_available(np) &&
			 !of_device_compatible_match(np, sources);
		of_node_put(followed);
	}

	return count;
}

/* With &drm_panel.follower_lock held. One that has yet to probe may do so before the light. */
bool auo_light_is_followed(struct drm_panel *panel)
{
	int to_come = count_named_followers(panel->dev->of_node);
	struct drm_panel_follower *follower;

	list_for_each_entry(follower, &panel->followers, list) {
		if (follower->funcs->panel_enabled)
			return true;
		to_come--;
	}

	return to_come > 0;
}

#endif
