// SPDX-License-Identifier: GPL-2.0-only
/* A minimal replacement for Rockchip's glue around the Analogix core, as on an RK3588 */

#include <linux/component.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm_runtime.h>

#include <drm/bridge/analogix_dp.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_encoder.h>
#include <drm/drm_panel.h>

struct glue {
	struct analogix_dp_plat_data data;
	struct analogix_dp_device *core;
};

static int glue_bind(struct device *dev, struct device *master, void *drm)
{
	struct drm_encoder *encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_TMDS,
							       NULL);
	struct glue *glue = dev_get_drvdata(dev);
	int ret;

	if (IS_ERR(encoder))
		return PTR_ERR(encoder);

	encoder->possible_crtcs = 1;
	glue->data.encoder = encoder;

	ret = analogix_dp_bind(glue->core, drm);
	if (ret)
		return ret;

	return PTR_ERR_OR_ZERO(drm_bridge_connector_init(drm, encoder));
}

static void glue_unbind(struct device *dev, struct device *master, void *drm)
{
	struct glue *glue = dev_get_drvdata(dev);

	analogix_dp_unbind(glue->core);
}

static const struct component_ops glue_ops = {
	.bind = glue_bind,
	.unbind = glue_unbind,
};

static int glue_probe(struct platform_device *pdev)
{
	struct glue *glue = devm_kzalloc(&pdev->dev, sizeof(*glue), GFP_KERNEL);

	if (!glue)
		return -ENOMEM;

	platform_set_drvdata(pdev, glue);
	glue->data.dev_type = RK3588_EDP;
	glue->data.ops = &glue_ops;
	glue->core = analogix_dp_probe(&pdev->dev, &glue->data);
	if (IS_ERR(glue->core))
		return PTR_ERR(glue->core);

	return analogix_dp_finish_probe(glue->core);
}

static void glue_remove(struct platform_device *pdev)
{
	struct glue *glue = platform_get_drvdata(pdev);

	component_del(&pdev->dev, &glue_ops);
	drm_panel_put(glue->data.panel);
}

static int glue_suspend(struct device *dev)
{
	struct glue *glue = dev_get_drvdata(dev);

	return analogix_dp_suspend(glue->core);
}

static int glue_resume(struct device *dev)
{
	struct glue *glue = dev_get_drvdata(dev);

	return analogix_dp_resume(glue->core);
}

static DEFINE_RUNTIME_DEV_PM_OPS(glue_pm, glue_suspend, glue_resume, NULL);

static const struct of_device_id glue_match[] = {
	{ .compatible = "rockchip,rk3588-edp" },
	{ }
};

static struct platform_driver glue_driver = {
	.driver = {
		.name = "sim-rockchip-edp",
		.of_match_table = glue_match,
		.pm = &glue_pm,
	},
	.probe = glue_probe,
	.remove = glue_remove,
};
module_platform_driver(glue_driver);
