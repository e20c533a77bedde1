// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller without pixel data. It drives the panel directly or
 * through a transmitter.
 */

#include <linux/component.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "modeset.h"
#include "part.h"
#include "parts.h"
#include "vblank.h"

#ifndef SIM_DRIVER_VERSION
#define SIM_DRIVER_VERSION .major = 1
#endif

struct sim_display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct sim_vblank vblank;
};

/* imx-ldb assumes that every CRTC state is an i.MX one, and writes past the base structure. */
struct sim_crtc_state {
	struct drm_crtc_state base;
	u32 imx[8];
};

static void start_video(struct drm_encoder *encoder)
{
	struct sim_board *board = sim_board_of(encoder->dev->dev);

	board->encoder_is_on = !board->video_needs_power || sim_is_powered(board);
	sim_update_video(board);
}

static void stop_video(struct drm_encoder *encoder)
{
	struct sim_board *board = sim_board_of(encoder->dev->dev);

	board->encoder_is_on = false;
	sim_update_video(board);
}

static const struct drm_encoder_helper_funcs encoder_helpers = {
	.enable = start_video,
	.disable = stop_video,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static void update_plane(struct drm_plane *plane, struct drm_atomic_commit *state)
{
}

/* As on most controllers, the CRTC cannot stay enabled when its framebuffer is removed. */
static int check_plane(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_crtc *crtc = drm_atomic_get_old_plane_state(state, plane)->crtc;

	if (!crtc || drm_atomic_get_new_plane_state(state, plane)->fb)
		return 0;

	return drm_atomic_get_new_crtc_state(state, crtc)->enable ? -EINVAL : 0;
}

static const struct drm_plane_helper_funcs plane_helpers = {
	.atomic_check = check_plane,
	.atomic_update = update_plane,
};

static const struct drm_plane_funcs plane_funcs = {
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static struct sim_vblank *vblank_of(struct drm_crtc *crtc)
{
	return &container_of(crtc, struct sim_display, crtc)->vblank;
}

/* There are no page flips, so a commit's event does not wait for a vblank. */
static int check_crtc(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	drm_atomic_get_new_crtc_state(state, crtc)->no_vblank = true;

	return 0;
}

static void start_scanout(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct sim_board *board = sim_board_of(crtc->dev->dev);
	const struct drm_display_mode *mode = &crtc->state->mode;

	checker_mode(&board->checker, mode);
	board->mode = (struct sim_mode){ mode->hdisplay, mode->vdisplay, mode->clock,
					 mode_is_allowed(board->config.sheet, mode) };
	board->crtc_is_on = true;
	sim_update_video(board);
	sim_vblank_start(vblank_of(crtc), crtc, board->config.max_khz);
}

static void stop_scanout(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct sim_board *board = sim_board_of(crtc->dev->dev);

	sim_vblank_stop(vblank_of(crtc));
	board->crtc_is_on = false;
	sim_update_video(board);
}

static const struct drm_crtc_helper_funcs crtc_helpers = {
	.atomic_check = check_crtc,
	.atomic_enable = start_scanout,
	.atomic_disable = stop_scanout,
};

static struct drm_crtc_state *duplicate_crtc_state(struct drm_crtc *crtc)
{
	struct sim_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);

	return &state->base;
}

/* The interrupt always runs. DRM ignores it while vblanks are disabled. */
static int enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static const struct drm_crtc_funcs crtc_funcs = {
	.enable_vblank = enable_vblank,
	.reset = drm_atomic_helper_crtc_reset,
	.atomic_duplicate_state = duplicate_crtc_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.set_config = drm_atomic_helper_set_config,
	.destroy = drm_crtc_cleanup,
};

static int timed_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock)
{
	struct sim_board *board = sim_board_of(drm->dev);
	bool was_on = board->crtc_is_on;
	int ret = drm_atomic_helper_commit(drm, state, nonblock);

	if (board->crtc_is_on && !was_on)
		board->modeset_done = ktime_get_boottime();

	return ret;
}

static const struct drm_mode_config_funcs mode_config_funcs = {
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = timed_commit,
	.fb_create = drm_gem_fb_create,
};

DEFINE_DRM_GEM_FOPS(sim_fops);

static const struct drm_driver sim_drm_driver = {
	.name = "auo-sim",
	.desc = "Simulated display controller",
	SIM_DRIVER_VERSION,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &sim_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

/* mtk_dp expects the controller to create the connector. */
static int attach_with_connector(struct drm_encoder *encoder, struct drm_bridge *next)
{
	int ret = drm_bridge_attach(encoder, next, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	struct drm_connector *connector;

	if (ret)
		return ret;

	connector = drm_bridge_connector_init(encoder->dev, encoder);

	if (IS_ERR(connector))
		return PTR_ERR(connector);

	return drm_connector_attach_encoder(connector, encoder);
}

static int attach(struct sim_display *display, struct drm_bridge *next)
{
	struct drm_encoder *encoder = &display->encoder;
	int ret;

	ret = drm_encoder_init(&display->drm, encoder, &encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	drm_encoder_helper_add(encoder, &encoder_helpers);
	encoder->possible_crtcs = 1;
	if (sim_board_of(display->drm.dev)->config.bridge == SIM_MTK_DP)
		return attach_with_connector(encoder, next);

	ret = drm_bridge_attach(encoder, next, NULL, 0);
	if (ret || !drm_bridge_is_panel(next))
		return ret;

	/* The panel bridge does not set the orientation by itself on every kernel. */
	return drm_panel_bridge_set_orientation(drm_panel_bridge_connector(next), next);
}

static int build_crtc(struct sim_display *display)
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
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL, &crtc_funcs,
					NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&display->plane, &plane_helpers);
	drm_crtc_helper_add(&display->crtc, &crtc_helpers);
	display->crtc.port = sim_node(drm->dev->of_node, "port");

	return sim_board_of(drm->dev)->config.vblanks ? drm_vblank_init(drm, 1) : 0;
}

/* If @next is NULL, a component provides the encoder and the connector. */
static int start_display(struct device *dev, struct drm_bridge *next)
{
	struct sim_board *board = sim_board_of(dev);
	struct sim_display *display;
	int ret;

	display = devm_drm_dev_alloc(dev, &sim_drm_driver, struct sim_display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	ret = build_crtc(display);
	if (ret)
		return ret;

	if (next)
		ret = attach(display, next);
	else
		ret = component_bind_all(dev, &display->drm);
	if (ret)
		return ret;

	drm_mode_config_reset(&display->drm);
	ret = drm_dev_register(&display->drm, 0);
	if (ret)
		return ret;

	board->connector = list_first_entry(&display->drm.mode_config.connector_list,
					    struct drm_connector, head);
	dev_set_drvdata(dev, &display->drm);
	if (board->config.console)
		sim_display_probe_modes(board);

	return 0;
}

static void stop_display(void *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);

	drm_dev_unregister(drm);
	drm_atomic_helper_shutdown(drm);
	sim_board_of(dev)->connector = NULL;
}

static int bind_master(struct device *dev)
{
	return start_display(dev, NULL);
}

static void unbind_master(struct device *dev)
{
	struct drm_connector *connector = sim_board_of(dev)->connector;

	stop_display(dev);

	/* If imx-ldb has its own connector, it frees it while DRM still uses it. */
	if (connector->funcs->destroy)
		connector->funcs->destroy(connector);

	component_unbind_all(dev, dev_get_drvdata(dev));
	dev_set_drvdata(dev, NULL);
}

static const struct component_master_ops master_ops = {
	.bind = bind_master,
	.unbind = unbind_master,
};

/* The component master must be removed before its device's managed resources are released. */
void sim_display_detach(struct device *dev)
{
	component_master_del(dev, &master_ops);
}

static int add_master(struct device *dev, const char *component)
{
	struct component_match *match = NULL;

	component_match_add(dev, &match, component_compare_of,
			    sim_node(sim_board_of(dev)->np, component));

	return component_master_add_with_match(dev, &master_ops, match);
}

static int sim_display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_board *board = sim_board_of(dev);
	struct drm_bridge *next;
	int ret;

	if (board->config.controller_resets)
		sim_stop_boot_video(board);

	if (board->config.bridge == SIM_IMX_LDB)
		return add_master(dev, "ldb");
	if (board->config.bridge == SIM_ANALOGIX)
		return add_master(dev, "host");

	if (sim_is_on_dsi(&board->config))
		next = devm_drm_of_get_bridge(dev, sim_node(board->np, "dsi"), 1, 0);
	else
		next = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	if (IS_ERR(next))
		return PTR_ERR(next);

	if (board->config.hpd == SIM_HPD_BY_BRIDGE_GPIO) {
		ret = sim_gpio_register(dev);
		if (ret)
			return ret;
	}

	ret = start_display(dev, next);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, stop_display, dev);
}

static void sim_display_shutdown(struct platform_device *pdev)
{
	struct sim_board *board = sim_board_of(&pdev->dev);

	if (board->connector && !board->config.no_shutdown_hook)
		drm_atomic_helper_shutdown(board->connector->dev);
}

static int sim_display_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int sim_display_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_display_pm, sim_display_suspend, sim_display_resume);

SIM_PART_DRIVER(display, &sim_display_pm, .shutdown = sim_display_shutdown);
