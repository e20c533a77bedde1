// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM calls a panel follower's panel_enabled as soon as enable has returned, and
 * promises that the backlight is on by then. Without a follower, enable need not wait.
 */

#include <linux/device.h>
#include <linux/of.h>

#include <drm/drm_panel.h>

#include "followers.h"

#ifndef auo_follower_needs_backlight

/* These also have a "panel" property, but they are video sources and not followers. */
static const char * const video_sources[] = {
	"samsung,exynos5-dp",
	"simple-framebuffer",
	NULL
};

static int count_dt_followers(const struct device_node *panel)
{
	struct device_node *np, *followed;
	int count = 0;

	for_each_node_with_property(np, "panel") {
		followed = of_parse_phandle(np, "panel", 0);
		if (followed == panel && of_device_is_available(np) &&
		    !of_device_compatible_match(np, video_sources))
			count++;
		of_node_put(followed);
	}

	return count;
}

/**
 * auo_follower_needs_backlight() - check if enable has to wait for the backlight
 * @panel: the panel; the caller holds &drm_panel.follower_lock
 *
 * A follower that has not probed yet counts too, because it may do so before the
 * backlight is on.
 *
 * Return: true if a follower has, or may have, a panel_enabled callback.
 */
bool auo_follower_needs_backlight(struct drm_panel *panel)
{
	int not_probed = count_dt_followers(panel->dev->of_node);
	struct drm_panel_follower *follower;

	list_for_each_entry(follower, &panel->followers, list) {
		if (follower->funcs->panel_enabled)
			return true;
		not_probed--;
	}

	return not_probed > 0;
}

#endif
