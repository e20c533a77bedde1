// SPDX-License-Identifier: GPL-2.0-only
/* A display controller that scans nothing out. Its encoder moves the VIDEO line. */

#include <linux/export.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "part.h"

struct sim_display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
};

static struct sim_display *display_of(struct drm_device *drm)
{
	return container_of(drm, struct sim_display, drm);
}

static void start_video(struct drm_encoder *encoder)
{
	struct sim_board *board = sim_board_of(encoder->dev->dev);

	if (board->cautious_controller && !sim_is_powered(board))
		return;

	checker_mode(&board->checker, &display_of(encoder->dev)->crtc.state->mode);
	sim_set(board, SIM_VIDEO, true);
}

static void stop_video(struct drm_encoder *encoder)
{
	sim_set(sim_board_of(encoder->dev->dev), SIM_VIDEO, false);
}

static const struct drm_encoder_helper_funcs encoder_helpers = {
	.enable = start_video,
	.disable = stop_video,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static void show_nothing(struct drm_plane *plane, struct drm_atomic_state *state)
{
}

/* As on most controllers, taking the picture away switches the output off. */
static int check_plane(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_crtc *crtc = drm_atomic_get_old_plane_state(state, plane)->crtc;

	if (!crtc || drm_atomic_get_new_plane_state(state, plane)->fb)
		return 0;

	return drm_atomic_get_new_crtc_state(state, crtc)->enable ? -EINVAL : 0;
}

static const struct drm_plane_helper_funcs plane_helpers = {
	.atomic_check = check_plane,
	.atomic_update = show_nothing,
};

static const struct drm_plane_funcs plane_funcs = {
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static const struct drm_crtc_helper_funcs crtc_helpers;

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_config = drm_atomic_helper_set_config,
	.destroy = drm_crtc_cleanup,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
	.fb_create = drm_gem_fb_create,
};

DEFINE_DRM_GEM_FOPS(sim_fops);

static const struct drm_driver sim_drm_driver = {
	.name = "auo-sim",
	.desc = "Simulated display controller",
	.date = "0",
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &sim_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static int build_pipeline(struct sim_display *display, struct drm_bridge *panel)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	struct drm_device *drm = &display->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;

	ret = drm_universal_plane_init(drm, &display->plane, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL, &crtc_funcs,
					NULL) ?:
	      drm_encoder_init(drm, &display->encoder, &encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&display->plane, &plane_helpers);
	drm_crtc_helper_add(&display->crtc, &crtc_helpers);
	drm_encoder_helper_add(&display->encoder, &encoder_helpers);
	display->encoder.possible_crtcs = 1;

	ret = drm_bridge_attach(&display->encoder, panel, NULL, 0);

	/* Not every kernel's panel bridge does this by itself. */
	return ret ?: drm_panel_bridge_set_orientation(drm_panel_bridge_connector(panel), panel);
}

static void stop_display(void *data)
{
	struct drm_device *drm = data;

	drm_dev_unregister(drm);
	drm_atomic_helper_shutdown(drm);
	sim_board_of(drm->dev)->connector = NULL;
}

static int sim_display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct drm_bridge *panel = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	struct sim_board *board = sim_board_of(dev);
	struct sim_display *display;
	int ret;

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	ret = board->config.hpd == SIM_HPD_BY_BRIDGE_GPIO ? sim_gpio_register(dev) : 0;
	if (ret)
		return ret;

	display = devm_drm_dev_alloc(dev, &sim_drm_driver, struct sim_display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	ret = build_pipeline(display, panel);
	if (ret)
		return ret;

	drm_mode_config_reset(&display->drm);
	ret = drm_dev_register(&display->drm, 0);
	if (ret)
		return ret;

	board->connector = drm_panel_bridge_connector(panel);
	platform_set_drvdata(pdev, &display->drm);

	return devm_add_action_or_reset(dev, stop_display, &display->drm);
}

/* As a GETCONNECTOR call does; the result is in the connector's list of modes. */
int sim_display_probe_modes(struct sim_board *board)
{
	struct drm_connector *connector = board->connector;
	int count;

	mutex_lock(&connector->dev->mode_config.mutex);
	count = connector->funcs->fill_modes(connector, 4096, 4096);
	mutex_unlock(&connector->dev->mode_config.mutex);

	return count;
}
EXPORT_SYMBOL_GPL(sim_display_probe_modes);

static int commit(struct drm_connector *connector, struct drm_atomic_state *state, bool on)
{
	struct drm_crtc *crtc = &display_of(connector->dev)->crtc;
	struct drm_connector_state *connector_state;
	struct drm_crtc_state *crtc_state;
	struct drm_display_mode *mode;
	int ret;

	connector_state = drm_atomic_get_connector_state(state, connector);
	if (IS_ERR(connector_state))
		return PTR_ERR(connector_state);

	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	mode = list_first_entry(&connector->modes, struct drm_display_mode, head);
	crtc_state->active = on;
	ret = drm_atomic_set_mode_for_crtc(crtc_state, on ? mode : NULL) ?:
	      drm_atomic_set_crtc_for_connector(connector_state, on ? crtc : NULL);

	return ret ?: drm_atomic_commit(state);
}

/* One atomic commit: to the preferred mode, or off. */
int sim_display_switch(struct sim_board *board, bool on)
{
	struct drm_connector *connector = board->connector;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	int ret;

	if (!connector || (list_empty(&connector->modes) && !sim_display_probe_modes(board)))
		return -ENODEV;

	state = drm_atomic_state_alloc(connector->dev);
	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;

	while ((ret = commit(connector, state, on)) == -EDEADLK) {
		drm_atomic_state_clear(state);
		drm_modeset_backoff(&ctx);
	}

	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}
EXPORT_SYMBOL_GPL(sim_display_switch);

/*
 * Switches the panel off, if it is on, and then on. Returns the microseconds
 * from the first request to the light, or a negative number if none came.
 */
s64 sim_time_to_light(struct sim_board *board)
{
	ktime_t start = ktime_get_boottime();

	if (sim_display_switch(board, false) || sim_display_switch(board, true))
		return -1;

	return ktime_us_delta(sim_edge_time(board, SIM_LIGHT, true), start);
}
EXPORT_SYMBOL_GPL(sim_time_to_light);

static int sim_display_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int sim_display_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_display_pm, sim_display_suspend, sim_display_resume);

SIM_PART_DRIVER(display, &sim_display_pm);
